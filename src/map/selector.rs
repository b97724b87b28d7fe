//! How `wemi.toml` names fields. One that could never take effect is refused.

use serde::Deserialize;

use crate::read::marc::{Codes, Field};

/// `590`, `59X`, `590$ab`, or `998$e=n` for a field in which a subfield has that value.
#[derive(Clone, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(try_from = "String")]
pub(crate) struct Selector {
    tag: String,
    pub subfields: Option<String>,
    value: Option<String>,
}

impl Selector {
    /// Whether it names the field, if that is taken to have this tag.
    pub(super) fn selects(&self, tag: &str, field: Field<'_>) -> bool {
        let has_value = |(code, value): (char, &str)| {
            self.subfields
                .as_ref()
                .is_some_and(|codes| codes.contains(code))
                && self
                    .value
                    .as_ref()
                    .is_none_or(|wanted| is_value(wanted, value))
        };
        self.names(tag) && (self.subfields.is_none() || field.all_subfields().any(has_value))
    }

    /// The subfields that it names. With a value, it names the whole field.
    pub(super) fn codes(&self) -> Codes {
        match (&self.subfields, &self.value) {
            (Some(codes), None) => Codes::of(codes),
            _ => Codes::ALL,
        }
    }

    fn names(&self, tag: &str) -> bool {
        let is_numeric = self.tag.starts_with(|c: char| c.is_ascii_digit());
        let fits = |(own, other): (u8, u8)| {
            own.eq_ignore_ascii_case(&other) || is_numeric && own.eq_ignore_ascii_case(&b'x')
        };
        tag.len() == 3 && self.tag.bytes().zip(tag.bytes()).all(fits)
    }

    pub fn check_withheld(&self) -> Result<(), String> {
        match ["001", "003"].into_iter().find(|tag| self.names(tag)) {
            Some(tag) if self.subfields.is_none() => Err(format!(
                "{tag} cannot be withheld, since it identifies the record and is part of its IRI"
            )),
            _ => Ok(()),
        }
    }

    pub fn check_mapped(&self) -> Result<(), String> {
        if self.tag.starts_with("00") {
            return Err(format!("{} has no subfields to map", self.tag));
        }
        if self.value.is_some() {
            return Err("a field with a value can only be withheld or suppress its record".into());
        }
        Ok(())
    }
}

/// Whether a subfield has a value, in any case. A `*` stands for any ending.
pub(super) fn is_value(wanted: &str, value: &str) -> bool {
    let (wanted, value) = (wanted.to_lowercase(), value.to_lowercase());
    wanted
        .strip_suffix('*')
        .map_or(value == wanted, |start| value.starts_with(start))
}

impl TryFrom<String> for Selector {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (field, value) = match text.split_once('=') {
            Some((field, value)) => (field, Some(value.trim())),
            None => (&*text, None),
        };
        let plain = field.replace([' ', '$'], "");
        let is_plain = plain.bytes().all(|b| b.is_ascii_alphanumeric());
        let parts = plain.split_at_checked(3).filter(|(_, codes)| {
            let has_codes = !codes.is_empty();
            is_plain
                && field.contains('$') == has_codes
                && value.is_none_or(|it| has_codes && !it.is_empty())
        });
        let Some((tag, codes)) = parts else {
            return Err(format!(
                "\"{text}\" is no field; write it as \"590\", \"590$ab\" or \"998$e=n\""
            ));
        };
        if tag == "000" || tag.eq_ignore_ascii_case("LDR") {
            return Err("the leader is no field".into());
        }
        if tag.starts_with("00") && !codes.is_empty() {
            return Err(format!("{tag} has no subfields"));
        }
        Ok(Self {
            tag: tag.into(),
            subfields: (!codes.is_empty()).then(|| codes.into()),
            value: value.map(String::from),
        })
    }
}
