//! From entities to triples and back, and from triples to files.
//!
//! `mapping` turns a catalogue into a graph in IFLA's terms, and `recovery` goes the other way.
//! `retired` adds what the registry says of IRIs that are no longer in use. `crosswalk` restates a
//! graph in another vocabulary, and `write` streams one in each output format.

mod crosswalk;
mod mapping;
mod recovery;
mod retired;
pub(crate) mod write;

pub use self::crosswalk::Vocabulary;
pub use self::mapping::Mapping;
pub use self::write::Format;
