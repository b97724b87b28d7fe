//! The form that every attribute value is kept in.

use std::borrow::Cow;

use compact_str::CompactString;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::element::{Category, ValueType};
use super::{Attribute, Kind, ModelError};

pub(crate) fn normalize(text: &str) -> CompactString {
    composed(text).into()
}

pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    let text = text.trim();
    match text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        true => text.into(),
        false => text.nfc().collect(),
    }
}

/// Checks that an entity of this kind may have this attribute with this value.
pub(crate) fn check(kind: Kind, attribute: Attribute, value: &str) -> Result<(), ModelError> {
    let element = attribute
        .element(kind)
        .ok_or(ModelError::Attribute { kind, attribute })?;
    let expected = match element.category {
        Category::Attribute {
            value: ValueType::Year,
            ..
        } if !is_year(value) => "a year of four digits",
        Category::Attribute {
            value: ValueType::Iri,
            ..
        } if !is_iri(value) => "an absolute IRI without spaces",
        _ => return Ok(()),
    };
    Err(ModelError::Value {
        attribute,
        value: value.into(),
        expected,
    })
}

pub(crate) fn is_iri(value: &str) -> bool {
    is_plain_address(value) || oxiri::Iri::parse(value).is_ok()
}

/// Nearly every address is of this simple form, which needs no parser.
fn is_plain_address(value: &str) -> bool {
    let rest = value
        .strip_prefix("http://")
        .or_else(|| value.strip_prefix("https://"))
        .unwrap_or("");
    let is_plain = |byte: u8| {
        byte.is_ascii_alphanumeric()
            | matches!(byte, b'-' | b'.' | b'/' | b'_' | b'=' | b'?' | b'&')
    };
    rest.starts_with(|c: char| c.is_ascii_alphanumeric())
        && rest.bytes().fold(true, |all, byte| all & is_plain(byte))
}

/// Whether it is an IRI that a reader can safely follow.
pub(crate) fn is_web_address(value: &str) -> bool {
    is_plain_address(value)
        || oxiri::Iri::parse(value).is_ok_and(|iri| {
            let is_web = ["http", "https", "ftp"]
                .iter()
                .any(|web| iri.scheme().eq_ignore_ascii_case(web));
            is_web && iri.authority().is_some_and(|host| !host.is_empty())
        })
}

fn is_year(value: &str) -> bool {
    value.len() == 4 && value.bytes().all(|byte| byte.is_ascii_digit())
}
