//! The model's types as numbers, for `#[serde(with)]`. The numbers change between versions, so they
//! are only for temporary files.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Kind, Relationship, Role};

pub(crate) trait Numbered: Copy {
    fn number(self) -> usize;
    fn from_number(number: usize) -> Option<Self>;
}

pub(crate) fn serialize<S: Serializer>(value: &impl Numbered, out: S) -> Result<S::Ok, S::Error> {
    value.number().serialize(out)
}

pub(crate) fn deserialize<'a, T: Numbered, D: Deserializer<'a>>(input: D) -> Result<T, D::Error> {
    T::from_number(usize::deserialize(input)?).ok_or_else(|| D::Error::custom("unknown number"))
}

impl Numbered for Kind {
    fn number(self) -> usize {
        self as usize
    }

    fn from_number(number: usize) -> Option<Self> {
        Self::ALL.get(number).copied()
    }
}

impl Numbered for Relationship {
    fn number(self) -> usize {
        self as usize
    }

    fn from_number(number: usize) -> Option<Self> {
        Self::ALL.get(number).copied()
    }
}

impl Numbered for Role {
    fn number(self) -> usize {
        self.index()
    }

    fn from_number(number: usize) -> Option<Self> {
        Self::at(number)
    }
}

impl<T: Numbered> Numbered for Option<T> {
    fn number(self) -> usize {
        self.map_or(0, |value| value.number() + 1)
    }

    fn from_number(number: usize) -> Option<Self> {
        match number {
            0 => Some(None),
            _ => T::from_number(number - 1).map(Some),
        }
    }
}

/// An entity that is in no catalogue, and so has only a kind and attributes.
pub(crate) mod entity {
    use super::*;
    use crate::model::{Attributes, Entity};

    #[derive(Deserialize, Serialize)]
    struct Bare<A> {
        #[serde(with = "super")]
        kind: Kind,
        attributes: A,
    }

    pub(crate) fn serialize<S: Serializer>(entity: &Entity, out: S) -> Result<S::Ok, S::Error> {
        let (kind, attributes) = (entity.kind, &entity.attributes);
        Bare { kind, attributes }.serialize(out)
    }

    pub(crate) fn deserialize<'a, D: Deserializer<'a>>(input: D) -> Result<Entity, D::Error> {
        let Bare::<Attributes> { kind, attributes } = Bare::deserialize(input)?;
        Ok(Entity::unnamed(kind, attributes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_comes_back_from_its_number() {
        fn comes_back<T: Numbered + PartialEq>(value: T) -> bool {
            T::from_number(value.number()) == Some(value)
        }
        assert!(Kind::ALL.iter().copied().all(comes_back));
        assert!(Relationship::ALL.iter().copied().map(Some).all(comes_back));
        assert!(Role::all().all(comes_back) && comes_back(None::<Role>));
    }
}
