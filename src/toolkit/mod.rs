//! The public face of what the commands other than `build` do. Each part has a feature of its own.

#[cfg(feature = "assess")]
pub mod assess;
#[cfg(feature = "diff")]
pub mod diff;
#[cfg(feature = "harvest")]
pub mod harvest;
#[cfg(feature = "search")]
pub mod search;
#[cfg(feature = "server")]
pub mod server;
