//! The entity model of FRBR and FRAD. It knows no files, no MARC and no RDF.
//!
//! `element` is the vocabulary, generated from `ontology/elements.tsv`. A `Catalogue` holds
//! entities and refuses what that vocabulary does not allow. The other modules understand values.

mod attributes;
mod catalogue;
pub(crate) mod element;
mod entity;
mod error;
pub(crate) mod isbn;
pub(crate) mod label;
pub(crate) mod language;
pub(crate) mod rda;
mod role;
pub(crate) mod title;
pub(crate) mod value;
pub(crate) mod year;

pub(crate) use attributes::Attributes;
pub(crate) use catalogue::widen;
pub use catalogue::{Catalogue, EntityId};
pub use element::{Attribute, Kind, Relationship};
pub use entity::Entity;
pub(crate) use entity::{Link, Relation};
pub use error::ModelError;
pub use role::Role;

/// The rows of a built-in code list, less its header. Missing cells are empty.
pub(crate) fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    table.lines().skip(1).map(|line| {
        let mut cells = line.split('\t');
        std::array::from_fn(|_| cells.next().unwrap_or_default())
    })
}
