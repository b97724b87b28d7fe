//! What any stage may do with text. It knows no FRBR.
//!
//! `digest` hashes text in a way that lasts, `table` reads the built-in tables, and `prose` words
//! the numbers and suggestions in messages.

mod digest;
pub(crate) mod prose;
mod table;

pub(crate) use self::digest::{Digest, opaque_id, widen};
pub(crate) use self::table::rows;
