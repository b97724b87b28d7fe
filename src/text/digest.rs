//! Hashes and the ids made from them. Registries and baselines hold these, so their results must
//! never change.

use std::borrow::Cow;

use compact_str::CompactString;
use smallvec::SmallVec;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
use xxhash_rust::xxh3::xxh3_128;

/// A hash that is the same on every machine and in every version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
// With the alignment of a `u128`, a row that has one would often take 8 bytes more.
#[repr(Rust, packed(8))]
pub(crate) struct Digest(pub u128);

impl Digest {
    pub fn of(parts: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self::of_utf8(parts.into_iter().map(Utf8))
    }

    /// As [`Self::of`], for texts that are at hand as bytes.
    pub fn of_utf8(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut bytes = SmallVec::<[u8; 1024]>::new();
        for part in parts {
            bytes.extend_from_slice(part.as_ref());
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
        Self::of(parts.into_iter().map(|part| {
            if part.is_ascii() {
                part.into()
            } else {
                composed(part)
            }
        }))
    }

    /// A digest that ignores order and repeats.
    pub fn of_set(members: impl IntoIterator<Item = Self>) -> Self {
        let mut members: SmallVec<[Self; 8]> = members.into_iter().collect();
        members.sort_unstable();
        members.dedup();
        members.into_iter().fold(Self(0), Self::and)
    }

    pub fn and(self, other: Self) -> Self {
        Self(xxh3_128(
            [self.0.to_le_bytes(), other.0.to_le_bytes()].as_flattened(),
        ))
    }
}

struct Utf8<T>(T);

impl<T: AsRef<str>> AsRef<[u8]> for Utf8<T> {
    fn as_ref(&self) -> &[u8] {
        self.0.as_ref().as_bytes()
    }
}

/// 80 bits in Crockford's base 32, which has no letters that can be misread.
pub(crate) fn opaque_id(digest: Digest) -> CompactString {
    const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
    let digits: [u8; 16] =
        std::array::from_fn(|place| DIGITS[(digest.0 >> (5 * place)) as usize % 32]);
    CompactString::from_utf8(digits).unwrap_or_default()
}

/// A table takes some bits from each end of a hash.
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
