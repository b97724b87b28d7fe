//! A library's own rules from `wemi.toml`, and the fields in which library systems embed items.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::punctuation::{joined, separated};
use super::recast::{Copy, Recast};
use super::table::Column;
use crate::model::{Attribute, Kind};
use crate::read::marc::{Field, Record};
use crate::text::prose::nearest;

#[derive(Clone, Debug, Default)]
pub(crate) struct LocalRules {
    pub withhold: Vec<Selector>,
    pub fields: BTreeMap<Selector, Target>,
    pub items: BTreeMap<String, ItemRule<String>>,
    pub columns: BTreeMap<String, Column>,
}

/// `590` or `590$ab`.
#[derive(Clone, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(try_from = "String")]
pub(crate) struct Selector {
    pub tag: String,
    pub subfields: Option<String>,
}

/// `item.provenance`, or `note` for an attribute of the manifestation.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(try_from = "String")]
pub(crate) struct Target(pub Kind, pub Attribute);

/// The subfields that hold each part of an item.
#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct ItemRule<T> {
    pub location: T,
    pub call_number: T,
    pub barcode: T,
    pub note: T,
}

pub(crate) struct SystemItems {
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "only the reference page names it")
    )]
    pub system: &'static str,
    pub is_unimarc: bool,
    pub tag: &'static str,
    /// Others use the tag too, so the field must have one of these subfields.
    pub requires: &'static str,
    pub rule: ItemRule<&'static str>,
}

pub(crate) const SYSTEMS: &[SystemItems] = &[
    system("Koha", false, "952", "py", ["ac", "o", "p", "hz"]),
    system("Alma", false, "AVA", "bcdq", ["qbc", "d", "", "v"]),
    system("Koha", true, "995", "fk", ["bcde", "k", "f", "u"]),
    system("Sudoc and BnF", true, "930", "5", ["bc", "a", "", ""]),
    system("UNIMARC", true, "852", "abj", ["abc", "ghjk", "mp", "y"]),
    system(
        "UNIMARC holdings",
        true,
        "252",
        "abj",
        ["abc", "gjk", "m", "y"],
    ),
];

const fn system(
    system: &'static str,
    is_unimarc: bool,
    tag: &'static str,
    requires: &'static str,
    [location, call_number, barcode, note]: [&'static str; 4],
) -> SystemItems {
    let rule = ItemRule {
        location,
        call_number,
        barcode,
        note,
    };
    SystemItems {
        system,
        is_unimarc,
        tag,
        requires,
        rule,
    }
}

impl LocalRules {
    pub(super) fn apply(&self, record: &Record, is_unimarc: bool, recast: &mut Recast) {
        for field in record.fields() {
            for (selector, &Target(kind, attribute)) in &self.fields {
                if selector.tag == field.tag {
                    let codes = selector
                        .subfields
                        .as_deref()
                        .unwrap_or("abcdefghijklmnopqrstuvwxyz");
                    recast.state(kind, attribute, joined(field.values(codes)));
                }
            }
            let of_system = || {
                let is_its = |known: &&SystemItems| {
                    known.is_unimarc == is_unimarc
                        && known.tag.bytes().eq(field.tag.bytes())
                        && field.has(known.requires)
                };
                SYSTEMS
                    .iter()
                    .find(is_its)
                    .map(|known| known.rule.copy(field))
            };
            recast.copies.extend(
                self.items
                    .get(field.tag)
                    .map(|rule| rule.copy(field))
                    .or_else(of_system),
            );
        }
    }
}

impl<T: AsRef<str>> ItemRule<T> {
    pub(super) fn copy(&self, field: Field<'_>) -> Copy {
        let values = |codes: &T| field.values(codes.as_ref());
        Copy {
            location: separated(values(&self.location), ", "),
            call_number: joined(values(&self.call_number)),
            barcode: joined(values(&self.barcode)),
            note: joined(values(&self.note)),
        }
    }
}

impl TryFrom<String> for Selector {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let plain = text.replace([' ', '$'], "");
        match plain
            .split_at_checked(3)
            .filter(|_| plain.bytes().all(|b| b.is_ascii_alphanumeric()))
        {
            Some((tag, codes)) if text.contains('$') != codes.is_empty() => Ok(Self {
                tag: tag.into(),
                subfields: Some(codes.into()).filter(|_| !codes.is_empty()),
            }),
            _ => Err(format!(
                "\"{text}\" is no field; write it as \"590\" or \"590$ab\""
            )),
        }
    }
}

impl TryFrom<String> for Target {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (entity, key) = text.split_once('.').unwrap_or(("manifestation", &text));
        let kinds = [
            Kind::Work,
            Kind::Expression,
            Kind::Manifestation,
            Kind::Item,
        ];
        let kind = kinds
            .into_iter()
            .find(|kind| kind.key() == entity)
            .ok_or_else(|| {
                format!("\"{entity}\" is not work, expression, manifestation or item")
            })?;
        let own = || {
            Attribute::ALL
                .iter()
                .copied()
                .filter(|key| key.element(kind).is_some())
        };
        own()
            .find(|known| known.key() == key)
            .map(|found| Self(kind, found))
            .ok_or_else(|| {
                let advice = nearest(key, own().map(Attribute::key))
                    .map_or(format!("`wemi vocab --of {kind}` lists them"), |near| {
                        format!("did you mean `{near}`?")
                    });
                format!("{} has no attribute `{key}`; {advice}", kind.a_noun())
            })
    }
}
