//! Bytes to records. This knows file formats and nothing of FRBR.
//!
//! `compression` and `archive` unpack a file. `input` undoes its character encoding, and has `detect`
//! name its format.
//! MARC carriers give a `marc::Record`, spreadsheets a `table::Row`, and YAML and JSON a
//! `tree::Node`. RDF goes to a graph, with the `context`s that it names, which may lie in a `cache`.

mod archive;
pub(crate) mod cache;
pub(crate) mod charset;
mod compression;
mod context;
mod detect;
mod foreign;
mod input;
pub(crate) mod json;
mod lines;
pub(crate) mod marc;
pub(crate) mod rdf;
pub(crate) mod stray;
pub(crate) mod table;
pub(crate) mod tree;
pub(crate) mod yaml;

pub(crate) use compression::Unpacked;
pub(crate) use context::{Contexts, file_path};
pub use detect::InputFormat;
pub(crate) use detect::{NOT_READ, OTHER_XML};
pub(crate) use input::{Input, evident_encoding, interrupted};
