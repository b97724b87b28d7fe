//! A library's own rules from `wemi.toml`, and the fields in which library systems embed items.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::punctuation::{joined, separated};
use super::recast::{Copy, Recast};
use super::selector::Selector;
use super::table::Column;
use crate::model::{Attribute, Kind};
use crate::read::marc::{Field, Record};
use crate::text::prose::nearest;

#[derive(Clone, Debug, Default)]
pub(crate) struct LocalRules {
    pub withhold: Vec<Selector>,
    /// A record that has one of these is not published.
    pub suppress: Vec<Selector>,
    pub fields: BTreeMap<Selector, Target>,
    pub items: BTreeMap<String, ItemRule<String>>,
    pub columns: BTreeMap<String, Column>,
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
    /// Others use the tag too, so the field must have these indicators and one of these subfields.
    pub indicators: &'static str,
    pub requires: &'static str,
    pub rule: ItemRule<&'static str>,
}

pub(crate) const SYSTEMS: &[SystemItems] = &[
    SystemItems {
        indicators: "ff",
        ..system("FOLIO", false, "952", "abcdem", ["acd", "feg", "m", "jkl"])
    },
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
        indicators: "",
        requires,
        rule,
    }
}

impl LocalRules {
    /// Refuses a rule that could never take effect.
    pub fn check(&self) -> Result<(), String> {
        for selector in &self.withhold {
            selector
                .check_withheld()
                .map_err(|cause| format!("withhold: {cause}"))?;
        }
        for selector in self.fields.keys() {
            selector
                .check_mapped()
                .map_err(|cause| format!("[fields]: {cause}"))?;
        }
        for (tag, rule) in &self.items {
            if tag.len() != 3 || tag.starts_with("00") || tag.contains(['X', 'x']) {
                return Err(format!(
                    "[items.{tag}]: \"{tag}\" is not the tag of a data field"
                ));
            }
            if *rule == ItemRule::default() {
                return Err(format!("[items.{tag}] names no subfields"));
            }
        }
        Ok(())
    }

    pub(super) fn apply(&self, record: &Record, is_unimarc: bool, recast: &mut Recast) {
        for field in record.fields() {
            for (selector, &Target(kind, attribute)) in &self.fields {
                if selector.selects(field.tag, field) {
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
                        && field.content.starts_with(known.indicators)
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
            statements: Vec::new(),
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
