//! An entity's values in one string, since a catalogue has millions and most are short.
//!
//! Before each value stand its attribute and its length, as numbers of six bits to an ASCII byte.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Attribute;

/// Set in each byte of a number but the last.
const MORE: u8 = 0x40;

/// Up to this many bytes, a search through the values is quicker than an index of them.
const UNINDEXED: usize = 8192;

#[derive(Clone, Default, Deserialize, Serialize)]
pub(crate) struct Attributes {
    text: String,
    /// A bit for each attribute that is there, which several share. Most that are asked for are not.
    present: u64,
    /// Only for the rare entity with very many values, so that adding to it is not quadratic.
    #[serde(skip)]
    index: Option<Box<Index>>,
}

#[derive(Clone, Default)]
struct Index(hashbrown::HashSet<u128>);

impl PartialEq for Attributes {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Attributes {
    /// In the order they were added.
    pub fn iter(&self) -> impl Iterator<Item = (Attribute, &str)> + Clone {
        Self::unpack(&self.text)
    }

    pub fn values(&self, attribute: Attribute) -> impl Iterator<Item = &str> {
        let mut at = if self.present & bit(attribute) == 0 {
            self.text.len()
        } else {
            0
        };
        std::iter::from_fn(move || {
            loop {
                let (index, length) = (number(&self.text, &mut at)?, number(&self.text, &mut at)?);
                at += length;
                if index == attribute as usize {
                    return self.text.get(at - length..at);
                }
            }
        })
    }

    /// Adds a value that is not there yet.
    pub fn insert(&mut self, attribute: Attribute, value: &str) {
        if self.index.is_none() && self.text.len() > UNINDEXED {
            let digests = self
                .iter()
                .map(|(attribute, value)| digest(attribute, value));
            self.index = Some(Box::new(Index(digests.collect())));
        }
        let is_known = match &self.index {
            Some(index) => index.0.contains(&digest(attribute, value)),
            None => self.values(attribute).any(|known| known == value),
        };
        if !is_known {
            self.push(attribute, value);
        }
    }

    pub fn push(&mut self, attribute: Attribute, value: &str) {
        if let Some(index) = &mut self.index {
            index.0.insert(digest(attribute, value));
        }
        if self.text.capacity() - self.text.len() < value.len() + 8 {
            self.text.reserve(value.len() + 160);
        }
        for mut number in [attribute as usize, value.len()] {
            while number >= usize::from(MORE) {
                self.text.push(char::from(number as u8 & (MORE - 1) | MORE));
                number >>= 6;
            }
            self.text.push(char::from(number as u8));
        }
        self.text.push_str(value);
        self.present |= bit(attribute);
    }

    /// Adds all the values that [`Self::as_packed`] gave, even those that are there.
    pub fn append(&mut self, packed: &str) {
        for (attribute, _) in Self::unpack(packed) {
            self.present |= bit(attribute);
        }
        self.text.push_str(packed);
        self.index = None;
    }

    pub fn retain(&mut self, is_kept: impl Fn(Attribute, &str) -> bool) {
        if !self
            .iter()
            .all(|(attribute, value)| is_kept(attribute, value))
        {
            *self = self
                .iter()
                .filter(|&(attribute, value)| is_kept(attribute, value))
                .collect();
        }
    }

    /// A copy takes no more room than it needs, which an allocator need not grant by shrinking.
    pub fn compact(&mut self) {
        self.text = self.text.as_str().into();
        self.index = None;
    }

    /// Equal for the same values in the same order.
    pub fn as_packed(&self) -> &str {
        &self.text
    }

    fn unpack(packed: &str) -> impl Iterator<Item = (Attribute, &str)> + Clone {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (index, length) = (number(packed, &mut at)?, number(packed, &mut at)?);
            at += length;
            Some((*Attribute::ALL.get(index)?, packed.get(at - length..at)?))
        })
    }
}

#[inline]
fn number(packed: &str, at: &mut usize) -> Option<usize> {
    let (mut number, mut shift) = (0, 0);
    loop {
        let byte = *packed.as_bytes().get(*at)?;
        *at += 1;
        number |= usize::from(byte & (MORE - 1)) << shift;
        if byte < MORE {
            return Some(number);
        }
        shift += 6;
    }
}

fn digest(attribute: Attribute, value: &str) -> u128 {
    xxhash_rust::xxh3::xxh3_128_with_seed(value.as_bytes(), attribute as u64)
}

fn bit(attribute: Attribute) -> u64 {
    1 << (attribute as usize % 64)
}

impl<'a> FromIterator<(Attribute, &'a str)> for Attributes {
    fn from_iter<I: IntoIterator<Item = (Attribute, &'a str)>>(values: I) -> Self {
        let mut attributes = Self::default();
        for (attribute, value) in values {
            attributes.push(attribute, value);
        }
        attributes
    }
}

impl fmt::Debug for Attributes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn an_indexed_entity_keeps_each_value_once() {
        let mut attributes = Attributes::default();
        for number in (0..40_000).chain(0..40_000) {
            attributes.insert(Attribute::Note, &number.to_string());
        }
        attributes.insert(Attribute::Title, "7");
        assert!(attributes.index.is_some());
        assert_eq!(attributes.iter().count(), 40_001);
    }

    proptest! {
        #[test]
        fn any_values_come_back(values in prop::collection::vec((prop::sample::select(Attribute::ALL), "(?s).{0,70}|ä{2040,2050}"), 0..5)) {
            let values: Vec<_> = values.iter().map(|(attribute, value)| (*attribute, &**value)).collect();
            let attributes = Attributes::from_iter(values.clone());
            prop_assert_eq!(attributes.iter().collect::<Vec<_>>(), values);
        }
    }
}
