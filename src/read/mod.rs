//! Bytes to records. This knows file formats and nothing of FRBR.
//!
//! `input` opens a file, undoes gzip and character encodings, and has `detect` name its format.
//! MARC carriers give a `marc::Record`, YAML and JSON a `tree::Node`, and RDF goes to a graph.

mod context;
mod detect;
mod input;
pub(crate) mod iso2709;
pub(crate) mod json;
mod lines;
pub(crate) mod marc;
pub(crate) mod marcxml;
pub(crate) mod rdf;
pub(crate) mod tree;
pub(crate) mod yaml;

pub(crate) use context::Contexts;
pub use detect::InputFormat;
pub(crate) use input::{Input, interrupted};
