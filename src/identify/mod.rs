//! Mints the ids that end entities' IRIs.
//!
//! An id depends only on what identifies the entity, never on the other input or its order.
//! Published IRIs rest on these functions, so their results must not change.

use compact_str::{CompactString, format_compact};
use xxhash_rust::xxh3::xxh3_128;

use crate::map::RecordIdentity;

/// A hash that is the same on every machine and in every version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Digest(pub u128);

impl Digest {
    pub fn of(parts: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut bytes = Vec::with_capacity(128);
        for part in parts {
            bytes.extend_from_slice(part.as_ref().as_bytes());
            // No UTF-8 text has this byte.
            bytes.push(0xFF);
        }
        Self(xxh3_128(&bytes))
    }

    /// A digest that ignores order and repeats.
    pub fn of_set(members: impl IntoIterator<Item = Self>) -> Self {
        let mut members: Vec<Self> = members.into_iter().collect();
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
    (0..16).map(|place| char::from(DIGITS[(digest.0 >> (5 * place)) as usize % 32])).collect()
}

/// `003_001` where both are plain, so that people and entity files can name a record's
/// manifestation.
pub(crate) fn manifestation_id(identity: &RecordIdentity) -> CompactString {
    let is_plain = |text: &str| text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-');
    match identity {
        RecordIdentity::Number { agency, number } if is_plain(agency) && is_plain(number) => {
            if agency.is_empty() {
                number.clone()
            } else {
                format_compact!("{agency}_{number}")
            }
        }
        _ => opaque_id(record_digest(identity)),
    }
}

pub(crate) fn record_digest(identity: &RecordIdentity) -> Digest {
    match identity {
        RecordIdentity::Number { agency, number } => Digest::of([agency, number]),
        RecordIdentity::Other(number) => Digest::of([number]),
        RecordIdentity::Content(digest) => Digest(*digest),
    }
}
