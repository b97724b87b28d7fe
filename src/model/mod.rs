//! The entity model of FRBR and FRAD. It knows no files, no MARC and no RDF.
//!
//! `element` is the vocabulary, generated from `ontology/elements.tsv`. A `Catalogue` holds
//! entities and refuses what that vocabulary does not allow. The other modules understand values.

mod attributes;
mod catalogue;
pub(crate) mod compact;
pub(crate) mod element;
mod entity;
mod error;
mod following;
pub(crate) mod isbn;
pub(crate) mod label;
pub(crate) mod language;
pub(crate) mod rda;
mod role;
mod serialization;
pub(crate) mod title;
pub(crate) mod value;
pub(crate) mod year;

pub(crate) use attributes::Attributes;
pub use catalogue::{Catalogue, EntityId};
pub use element::{Attribute, Kind, Relationship};
pub use entity::Entity;
pub(crate) use entity::{Link, Relation};
pub use error::ModelError;
pub use role::Role;
