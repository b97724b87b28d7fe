//! One entity and what is said of it.

use std::sync::Arc;

use compact_str::CompactString;

use super::element::{Classes, Element};
use super::{Attribute, EntityId, Kind, Relationship, Role, value};
use crate::diagnostic::Location;

/// A work, a person, a place or one of the other entities, with its attributes.
///
/// [`Catalogue::add`](crate::Catalogue::add) checks the attributes against the kind.
#[derive(Clone, Debug)]
pub struct Entity {
    pub(crate) kind: Kind,
    pub(crate) id: CompactString,
    pub(crate) classes: Classes,
    pub(crate) attributes: Vec<(Attribute, CompactString)>,
    pub(crate) links: Vec<(Link, EntityId)>,
    pub(crate) origin: Option<Arc<Location>>,
}

/// A link as it is stated, before the kinds at its ends are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Relationship(Relationship),
    Role(Role),
}

/// A link that the model allows, in the direction that a catalogue keeps.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Link {
    Element(&'static Element),
    Role(Role),
}

impl Entity {
    /// An entity with no attributes. The `id` becomes the last part of its IRI.
    pub fn new(kind: Kind, id: impl AsRef<str>) -> Self {
        Self {
            kind,
            id: value::normalize(id.as_ref()),
            classes: kind.classes(),
            attributes: Vec::new(),
            links: Vec::new(),
            origin: None,
        }
    }

    /// Adds a value, trimmed and in Unicode NFC. A blank or repeated value is ignored.
    #[must_use]
    pub fn with(mut self, attribute: Attribute, value: impl AsRef<str>) -> Self {
        self.push(attribute, value.as_ref());
        self
    }

    /// What kind of entity this is.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The id, which is unique in its catalogue.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The values of an attribute, in the order they were added.
    pub fn values(&self, attribute: Attribute) -> impl Iterator<Item = &str> {
        self.attributes.iter().filter(move |(key, _)| *key == attribute).map(|(_, value)| &**value)
    }

    pub(crate) fn first(&self, attribute: Attribute) -> Option<&str> {
        self.values(attribute).next()
    }

    pub(crate) fn push(&mut self, attribute: Attribute, value: &str) {
        self.push_normalized(attribute, value::normalize(value));
    }

    pub(crate) fn push_normalized(&mut self, attribute: Attribute, value: CompactString) {
        if !value.is_empty() && !self.values(attribute).any(|known| known == value) {
            self.attributes.push((attribute, value));
        }
    }

    /// The entities that this one leads to by a relationship in its kept direction.
    pub(crate) fn targets(&self, relationship: Relationship) -> impl Iterator<Item = EntityId> {
        self.links.iter().filter_map(move |&(link, target)| {
            matches!(link, Link::Element(element) if element.key == relationship.key())
                .then_some(target)
        })
    }
}

impl From<Relationship> for Relation {
    fn from(relationship: Relationship) -> Self {
        Self::Relationship(relationship)
    }
}

impl From<Role> for Relation {
    fn from(role: Role) -> Self {
        Self::Role(role)
    }
}
