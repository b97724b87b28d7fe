//! The IRIs of what the model names, so that code on any RDF can show them without knowing FRBR.
//!
//! A [`Base`] makes the IRIs of entities. `namespace` has the prefixes, the IRIs of the vocabulary's
//! terms, and the labels that people read in place of the opaque ones.

mod base;
pub(crate) mod namespace;

pub use self::base::Base;
