//! The id and the digest that a record is known by. Published IRIs end in them.

use compact_str::{CompactString, format_compact};

use super::{RecordIdentity, Sort};
use crate::text::{Digest, opaque_id};

impl RecordIdentity {
    pub fn id(&self, sort: Sort) -> CompactString {
        match self {
            Self::Number { agency, number } if sort == Sort::Bibliographic => {
                numbered_id(agency, number)
            }
            _ => opaque_id(self.digest(sort)),
        }
    }

    pub fn digest(&self, sort: Sort) -> Digest {
        let digest = match self {
            Self::Number { agency, number } => Digest::of([agency, number]),
            Self::Other(number) => Digest::of([number]),
            Self::Content(digest) => Digest(*digest),
        };
        match sort {
            Sort::Bibliographic => digest,
            Sort::Authority => digest.and(Digest::of(["authority"])),
            Sort::Holdings => digest.and(Digest::of(["holdings"])),
        }
    }
}

/// `003_001` where both are plain, so that people and entity files can name a record's
/// manifestation.
pub(crate) fn numbered_id(agency: &str, number: &str) -> CompactString {
    let is_plain = |text: &str| text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-');
    if !is_plain(agency) || !is_plain(number) {
        opaque_id(Digest::of([agency, number]))
    } else if agency.is_empty() {
        number.into()
    } else {
        format_compact!("{agency}_{number}")
    }
}
