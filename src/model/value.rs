//! The form that every attribute value is kept in.

use compact_str::CompactString;
use unicode_normalization::UnicodeNormalization;

use super::element::{Category, ValueType};
use super::{Attribute, Kind, ModelError};

pub(crate) fn normalize(text: &str) -> CompactString {
    let text = text.trim();
    if text.is_ascii() { text.into() } else { text.nfc().collect() }
}

/// Checks that an entity of this kind may have this attribute with this value.
pub(crate) fn check(kind: Kind, attribute: Attribute, value: &str) -> Result<(), ModelError> {
    let element = attribute.element(kind).ok_or(ModelError::Attribute { kind, attribute })?;
    let expected = match element.category {
        Category::Attribute { value: ValueType::Year, .. } if !is_year(value) => {
            "a year of four digits"
        }
        Category::Attribute { value: ValueType::Iri, .. } if !is_iri(value) => {
            "an absolute IRI without spaces"
        }
        _ => return Ok(()),
    };
    Err(ModelError::Value { attribute, value: value.into(), expected })
}

pub(crate) fn is_iri(value: &str) -> bool {
    oxiri::Iri::parse(value).is_ok()
}

/// Whether it is an IRI that a reader can safely follow.
pub(crate) fn is_web_address(value: &str) -> bool {
    oxiri::Iri::parse(value).is_ok_and(|iri| {
        let is_web =
            ["http", "https", "ftp"].iter().any(|web| iri.scheme().eq_ignore_ascii_case(web));
        is_web && iri.authority().is_some_and(|host| !host.is_empty())
    })
}

fn is_year(value: &str) -> bool {
    value.len() == 4 && value.bytes().all(|byte| byte.is_ascii_digit())
}
