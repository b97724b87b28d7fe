//! An entity in serde's data model, in the form that entity files have.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Attribute, Entity, Kind, Relationship, value};

/// Writes `type`, `id` and the attributes. One with several values is a list.
///
/// Links belong to a [`Catalogue`](crate::Catalogue), and are not written.
///
/// ```
/// use wemi::{Attribute, Entity, Kind};
///
/// let play = Entity::new(Kind::Work, "kullervo").with(Attribute::Title, "Kullervo");
/// assert_eq!(
///     serde_json::to_string(&play)?,
///     r#"{"type":"work","id":"kullervo","title":"Kullervo"}"#
/// );
/// # Ok::<(), serde_json::Error>(())
/// ```
impl Serialize for Entity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut attributes = Vec::new();
        for (attribute, _) in self.attributes.iter() {
            if !attributes.contains(&attribute) {
                attributes.push(attribute);
            }
        }
        let mut map = serializer.serialize_map(Some(2 + attributes.len()))?;
        map.serialize_entry("type", self.kind.key())?;
        map.serialize_entry("id", self.id())?;
        for attribute in attributes {
            match self.values(attribute).collect::<Vec<_>>()[..] {
                [only] => map.serialize_entry(attribute.key(), only)?,
                ref several => map.serialize_entry(attribute.key(), several)?,
            }
        }
        map.end()
    }
}

/// Reads `type`, `id` and the attributes, and checks them against the model. A file whose entities
/// have links is for a [`Converter`](crate::Converter).
///
/// ```
/// use wemi::{Attribute, Entity};
///
/// let novel: Entity = serde_json::from_str(r#"{"title": 1984, "type": "work", "id": "w1"}"#)?;
/// assert!(novel.values(Attribute::Title).eq(["1984"]));
///
/// let slip = r#"{"type": "work", "id": "w1", "publisher": "Secker & Warburg"}"#;
/// assert!(serde_json::from_str::<Entity>(slip).is_err());
/// # Ok::<(), serde_json::Error>(())
/// ```
impl<'de> Deserialize<'de> for Entity {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(EntityVisitor)
    }
}

struct EntityVisitor;

impl<'de> Visitor<'de> for EntityVisitor {
    type Value = Entity;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an entity, as keys with values")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Entity, A::Error> {
        let (mut kind, mut id, mut attributes) = (None, None, Vec::new());
        while let Some(key) = map.next_key::<String>()? {
            match (&*key, Attribute::from_key(&key)) {
                ("type", _) => kind = Some(map.next_value::<Texts>()?.only(&key)?),
                ("id", _) => id = Some(map.next_value::<Texts>()?.only(&key)?),
                (_, Some(attribute)) => attributes.push((attribute, map.next_value::<Texts>()?)),
                _ if key == "roles" || Relationship::from_key(&key).is_some() => {
                    return Err(de::Error::custom(format_args!(
                        "`{key}` is a link, which an entity has only in a catalogue"
                    )));
                }
                _ => return Err(de::Error::custom(format_args!("unknown key `{key}`"))),
            }
        }
        let kind = kind.ok_or_else(|| de::Error::missing_field("type"))?;
        let kind = Kind::from_key(&kind.trim().to_lowercase().replace([' ', '-'], "_"))
            .ok_or_else(|| de::Error::custom(format_args!("unknown type `{kind}`")))?;
        let mut entity = Entity::new(kind, id.ok_or_else(|| de::Error::missing_field("id"))?);
        for (attribute, Texts(texts)) in attributes {
            for text in texts.iter().filter(|text| !text.trim().is_empty()) {
                value::check(kind, attribute, text.trim()).map_err(de::Error::custom)?;
                entity.push(attribute, text);
            }
        }
        Ok(entity)
    }
}

/// A value or a list of them. A whole number or a truth value is its text.
struct Texts(Vec<String>);

impl Texts {
    fn only<E: de::Error>(mut self, key: &str) -> Result<String, E> {
        let only = self.0.pop().filter(|_| self.0.is_empty());
        only.ok_or_else(|| E::custom(format_args!("an entity must have just one `{key}`")))
    }
}

impl<'de> Deserialize<'de> for Texts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextsVisitor)
    }
}

struct TextsVisitor;

impl<'de> Visitor<'de> for TextsVisitor {
    type Value = Texts;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text or a list of texts")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Texts, E> {
        Ok(Texts(vec![text.into()]))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Texts, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Texts, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> Result<Texts, E> {
        self.visit_str(&truth.to_string())
    }

    fn visit_unit<E: de::Error>(self) -> Result<Texts, E> {
        Ok(Texts(Vec::new()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Texts, A::Error> {
        let mut all = Vec::new();
        while let Some(Texts(texts)) = list.next_element()? {
            all.extend(texts);
        }
        Ok(Texts(all))
    }
}
