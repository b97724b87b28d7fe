//! From entities to triples, and from triples to files.
//!
//! `mapping` turns a catalogue into a [`Graph`], which keeps each `term` once and its triples
//! sorted. `recovery` goes the other way. `write` streams a graph in each output format.

mod base;
mod builder;
mod crosswalk;
mod graph;
mod mapping;
pub(crate) mod namespace;
mod parents;
mod recovery;
mod retired;
pub(crate) mod term;
mod terms;
pub(crate) mod write;

pub use base::Base;
pub(crate) use builder::GraphBuilder;
pub use crosswalk::Vocabulary;
pub use graph::Graph;
pub(crate) use graph::Id;
pub use mapping::Mapping;
pub(crate) use parents::Parents;
pub use write::Format;
