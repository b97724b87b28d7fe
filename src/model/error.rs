//! What the model refuses, and what it allows instead.

use std::fmt;

use super::{Attribute, Kind, Relationship, Role};

/// A statement that FRBR and FRAD do not allow. The message says what is allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are named for what they hold")]
pub enum ModelError {
    /// An entity of this kind has no such attribute.
    #[non_exhaustive]
    Attribute { kind: Kind, attribute: Attribute },
    /// The value does not have the form that the attribute needs.
    #[non_exhaustive]
    Value {
        attribute: Attribute,
        value: String,
        expected: &'static str,
    },
    /// The relationship does not link these kinds.
    #[non_exhaustive]
    Relationship {
        from: Kind,
        relationship: Relationship,
        to: Kind,
    },
    /// A role links a work, expression, manifestation or item to an agent, and these are not such.
    #[non_exhaustive]
    Role { from: Kind, role: Role, to: Kind },
    /// The catalogue already has an entity with this id.
    #[non_exhaustive]
    DuplicateId { id: String, kind: Kind },
    /// The entity's id is blank.
    BlankId,
    /// The [`EntityId`](crate::EntityId) comes from another catalogue.
    UnknownEntity,
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attribute { kind, attribute } => {
                let kinds = attribute
                    .elements()
                    .map(|element| element.domain.to_string());
                let kinds = kinds.collect::<Vec<_>>().join(", ");
                write!(
                    f,
                    "{} has no `{attribute}`; it is allowed on: {kinds}",
                    kind.a_noun()
                )
            }
            Self::Value {
                attribute,
                value,
                expected,
            } => {
                write!(f, "`{attribute}` must be {expected}, not \"{value}\"")
            }
            Self::Relationship {
                from,
                relationship,
                to,
            } => {
                let signatures = relationship.signatures().into_iter();
                let allowed = signatures.map(|(domain, range)| format!("{domain} to {range}"));
                write!(
                    f,
                    "`{relationship}` cannot link {} to {}; allowed: {}",
                    from.a_noun(),
                    to.a_noun(),
                    allowed.collect::<Vec<_>>().join(", ")
                )?;
                if (*from, *to) == (Kind::Name, Kind::Name) {
                    f.write_str(
                        " (a name gets its class from the entity whose `appellation` it is)",
                    )?;
                }
                Ok(())
            }
            Self::Role { from, role, to } => write!(
                f,
                "the role `{role}` cannot link {} to {}; allowed: a work, expression, \
                 manifestation or item to a person, family or corporate body",
                from.a_noun(),
                to.a_noun()
            ),
            Self::DuplicateId { id, kind } => {
                write!(f, "the id `{id}` already belongs to {}", kind.a_noun())
            }
            Self::BlankId => f.write_str("an entity needs an id that is not blank"),
            Self::UnknownEntity => f.write_str("the entity belongs to another catalogue"),
        }
    }
}

impl std::error::Error for ModelError {}

impl From<ModelError> for crate::Error {
    fn from(error: ModelError) -> Self {
        Self::data(error)
    }
}
