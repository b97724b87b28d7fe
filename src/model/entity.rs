//! One entity and what is said of it.

use std::sync::Arc;

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use super::attributes::Attributes;
use super::element::{Category, Classes, ELEMENTS, Element};
use super::{Attribute, EntityId, Kind, Relationship, Role, compact, value};
use crate::diagnostic::Location;

/// A work, a person, a place or one of the other entities, with its attributes.
///
/// [`Catalogue::add`](crate::Catalogue::add) checks the attributes against the kind.
#[derive(Clone, Debug)]
pub struct Entity {
    pub(crate) kind: Kind,
    pub(crate) id: CompactString,
    pub(crate) classes: Classes,
    pub(crate) attributes: Attributes,
    /// The serial of the catalogue that has it, and the places there of what it links to.
    pub(crate) catalogue: u32,
    pub(crate) links: Vec<(Stored, u32)>,
    pub(crate) origin: Option<Arc<Location>>,
}

/// A link as it is stated, before the kinds at its ends are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) enum Relation {
    Relationship(#[serde(with = "compact")] Relationship),
    Role(#[serde(with = "compact")] Role),
}

/// A link that the model allows, in the direction that a catalogue keeps.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Link {
    Element(&'static Element),
    Role(Role),
}

/// A [`Link`] in a quarter of the room.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stored {
    Element(u16),
    Role(Role),
}

impl Entity {
    /// An entity with no attributes. The `id` becomes the last part of its IRI.
    pub fn new(kind: Kind, id: impl AsRef<str>) -> Self {
        Self {
            id: value::normalize(id.as_ref()),
            ..Self::unnamed(kind, Attributes::default())
        }
    }

    /// An entity that has no id yet.
    pub(crate) fn unnamed(kind: Kind, attributes: Attributes) -> Self {
        Self {
            kind,
            id: CompactString::default(),
            classes: kind.classes(),
            attributes,
            catalogue: 0,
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
        self.attributes.values(attribute)
    }

    pub(crate) fn first(&self, attribute: Attribute) -> Option<&str> {
        self.values(attribute).next()
    }

    pub(crate) fn push(&mut self, attribute: Attribute, value: &str) {
        self.push_normalized(attribute, &value::composed(value));
    }

    pub(crate) fn push_normalized(&mut self, attribute: Attribute, value: &str) {
        if !value.is_empty() {
            self.attributes.insert(attribute, value);
        }
    }

    /// The entities that this one leads to by a relationship in its kept direction.
    pub(crate) fn targets(&self, relationship: Relationship) -> impl Iterator<Item = EntityId> {
        let is_it = move |link| match link {
            Link::Element(Element {
                category:
                    Category::Relationship {
                        relationship: own, ..
                    },
                ..
            }) => *own == relationship,
            _ => false,
        };
        self.links()
            .filter_map(move |(link, target)| is_it(link).then_some(target))
    }

    pub(crate) fn links(&self) -> impl Iterator<Item = (Link, EntityId)> {
        let catalogue = self.catalogue;
        self.links.iter().map(move |&(link, index)| {
            let link = match link {
                Stored::Element(element) => Link::Element(&ELEMENTS[usize::from(element)]),
                Stored::Role(role) => Link::Role(role),
            };
            (link, EntityId { catalogue, index })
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
