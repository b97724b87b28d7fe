//! Mints the ids that end entities' IRIs, and keeps them.
//!
//! A new id depends only on what identifies the entity, never on the order of the input. The
//! `registry` lists the ids that have been published, and `assign` gives them to the same entities
//! again. Registries hold these digests, so their results must not change.

mod assign;
mod registry;
mod settle;

use std::borrow::Cow;

use compact_str::{CompactString, format_compact};
use smallvec::SmallVec;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
use xxhash_rust::xxh3::xxh3_128;

pub(crate) use self::assign::{Cluster, WITNESSES};
pub use self::registry::Registry;
use crate::map::{Description, RecordIdentity, Sort};

/// A hash that is the same on every machine and in every version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Digest(pub u128);

impl Digest {
    pub fn of(parts: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut bytes = SmallVec::<[u8; 256]>::new();
        for part in parts {
            bytes.reserve(part.as_ref().len() + 1);
            bytes.extend_from_slice(part.as_ref().as_bytes());
            // No UTF-8 text has this byte.
            bytes.push(0xFF);
        }
        Self(xxh3_128(&bytes))
    }

    /// A digest of text, whichever way its accents are encoded.
    pub fn of_text<'a>(parts: impl IntoIterator<Item = &'a str>) -> Self {
        let composed = |part: &'a str| match is_nfc_quick(part.chars()) {
            IsNormalized::Yes => Cow::from(part),
            _ => Cow::from_iter(part.nfc()),
        };
        Self::of(
            parts
                .into_iter()
                .map(|part| if part.is_ascii() { part.into() } else { composed(part) }),
        )
    }

    /// A digest that ignores order and repeats.
    pub fn of_set(members: impl IntoIterator<Item = Self>) -> Self {
        let mut members: SmallVec<[Self; 8]> = members.into_iter().collect();
        members.sort_unstable();
        members.dedup();
        members.into_iter().fold(Self(0), Self::and)
    }

    pub fn and(self, other: Self) -> Self {
        Self(xxh3_128([self.0.to_le_bytes(), other.0.to_le_bytes()].as_flattened()))
    }
}

/// 80 bits in Crockford's base 32, which has no letters that can be misread.
pub(crate) fn opaque_id(digest: Digest) -> CompactString {
    const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
    let digits: [u8; 16] =
        std::array::from_fn(|place| DIGITS[(digest.0 >> (5 * place)) as usize % 32]);
    CompactString::from_utf8(digits).unwrap_or_default()
}

/// `003_001` where both are plain, so that people and entity files can name a record's
/// manifestation.
pub(crate) fn record_id(record: &Description) -> CompactString {
    let is_plain = |text: &str| text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-');
    match &record.identity {
        RecordIdentity::Number { agency, number }
            if record.sort == Sort::Bibliographic && is_plain(agency) && is_plain(number) =>
        {
            if agency.is_empty() {
                number.clone()
            } else {
                format_compact!("{agency}_{number}")
            }
        }
        _ => opaque_id(record_digest(record)),
    }
}

pub(crate) fn record_digest(record: &Description) -> Digest {
    let digest = match &record.identity {
        RecordIdentity::Number { agency, number } => Digest::of([agency, number]),
        RecordIdentity::Other(number) => Digest::of([number]),
        RecordIdentity::Content(digest) => Digest(*digest),
    };
    match record.sort {
        Sort::Bibliographic => digest,
        Sort::Authority => digest.and(Digest::of(["authority"])),
        Sort::Holdings => digest.and(Digest::of(["holdings"])),
    }
}
