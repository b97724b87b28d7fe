//! Everything that makes an outbound request: `harvest` from a library system, `push` to a store,
//! and an `endpoint` that answers queries and pages from one. All go through one `client`.

mod catalogue;
mod client;
mod credentials;
pub(crate) mod document;
mod endpoint;
pub(crate) mod harvest;
pub(crate) mod push;
mod refusal;
mod state;

pub(crate) use self::catalogue::RemoteCatalogue;
pub(crate) use self::client::{Address, Client};
pub(crate) use self::credentials::Credentials;
pub(crate) use self::endpoint::Endpoint;
