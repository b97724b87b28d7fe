//! One record or one entry of an entity file, to entities plus diagnostics. No I/O happens here,
//! and nothing is compared with another record.

mod description;
pub(crate) mod entities;
pub(crate) mod marc21;

pub(crate) use description::{Description, Draft, Evidence, RecordIdentity, Slot};
