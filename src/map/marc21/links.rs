//! Links out of the catalogue: $0, $1 and 856.

use std::fmt::Write;

use super::{MANIFESTATION, Mapper, WORK};
use crate::diagnostic::Diagnostic;
use crate::map::Slot;
use crate::map::punctuation::joined;
use crate::model::{Attribute, value};
use crate::read::marc::Field;

/// What stands before a control number, and before the same number in its IRI.
const NUMBER_IRIS: &[(&str, &str)] = &[
    ("(DE-588)", "https://d-nb.info/gnd/"),
    ("(OCoLC)fst", "http://id.worldcat.org/fast/"),
    ("(DLC)n", "http://id.loc.gov/authorities/names/n"),
    ("(DLC)sh", "http://id.loc.gov/authorities/subjects/sh"),
    ("(DLC)gf", "http://id.loc.gov/authorities/genreForms/gf"),
    ("(DNLM)D", "http://id.nlm.nih.gov/mesh/D"),
    ("(viaf)", "http://viaf.org/viaf/"),
    ("(isni)", "https://isni.org/isni/"),
];

/// How addresses are often written, and how their owners write them as identifiers.
const SPELLINGS: &[(&str, &str)] = &[
    ("https://id.loc.gov/", "http://id.loc.gov/"),
    (
        "https://id.worldcat.org/fast/",
        "http://id.worldcat.org/fast/",
    ),
    ("https://viaf.org/", "http://viaf.org/"),
    ("http://d-nb.info/", "https://d-nb.info/"),
    ("http://isni.org/", "https://isni.org/"),
    (
        "https://www.wikidata.org/entity/",
        "http://www.wikidata.org/entity/",
    ),
    (
        "https://www.wikidata.org/wiki/Q",
        "http://www.wikidata.org/entity/Q",
    ),
];

/// Words in 856 $3 that show the link to be about the resource and not to it.
const EXCERPTS: &[&str] = &[
    "contents",
    "description",
    "cover",
    "sample",
    "biographical",
    "inhalt",
];

impl Mapper<'_> {
    /// $0 names an authority record about the entity. Only $1 names the thing itself.
    pub(super) fn authority_links(&mut self, slot: Slot, field: Field<'_>) {
        field
            .values("0")
            .for_each(|number| self.authority_number(slot, field, number));
        // Czech libraries give the national authority number in $7.
        if let Some(number) = field.peek('7').filter(|number| is_national_number(number)) {
            self.drafts[slot.index()]
                .authority_numbers
                .push(number.into());
        }
        for address in field.values("1") {
            if let Some(iri) = self.identifying_iri(field, '1', address) {
                self.set(slot, Attribute::SameAs, &iri);
            }
        }
    }

    pub(super) fn authority_number(&mut self, slot: Slot, field: Field<'_>, number: &str) {
        let iri = self.authority_iri(field, number);
        if let Some(iri) = &iri {
            self.set(slot, Attribute::SeeAlso, iri);
        } else if looks_like_address(number) {
            return;
        }
        let number = value::normalize(&iri.unwrap_or_else(|| joined([number])));
        let numbers = &mut self.drafts[slot.index()].authority_numbers;
        if !numbers.contains(&number) {
            numbers.reserve_exact(1);
            numbers.push(number);
        }
    }

    pub(super) fn genre_links(&mut self, field: Field<'_>) {
        for number in field.values("0") {
            if let Some(iri) = self.authority_iri(field, number) {
                self.set(WORK, Attribute::Genre, &iri);
            }
        }
    }

    pub(super) fn electronic_locations(&mut self) {
        for field in self.record.all(["856"]) {
            let part = field.peek('3').map(str::to_lowercase);
            let is_resource = match (field.indicator(2), part) {
                ('2' | '3' | '4', _) => false,
                (_, None) => true,
                ('0' | '1', Some(part)) => !EXCERPTS.iter().any(|word| part.contains(word)),
                (_, Some(_)) => false,
            };
            for address in field.values("u") {
                let iri = self.web_address(field, 'u', address);
                match (iri, is_resource) {
                    (Some(iri), true) => self.set(MANIFESTATION, Attribute::AccessAddress, &iri),
                    (Some(iri), false) => self.set(MANIFESTATION, Attribute::SeeAlso, &iri),
                    (None, true) => {
                        self.set(MANIFESTATION, Attribute::AccessAddress, &joined([address]))
                    }
                    (None, false) => {}
                }
            }
        }
    }

    fn authority_iri(&mut self, field: Field<'_>, number: &str) -> Option<String> {
        if looks_like_address(number) {
            return self.identifying_iri(field, '0', number);
        }
        let number: String = number.chars().filter(|c| !c.is_whitespace()).collect();
        NUMBER_IRIS.iter().find_map(|(prefix, namespace)| {
            let rest = number.strip_prefix(prefix)?.trim_end_matches('.');
            let rest = if prefix.ends_with("fst") {
                rest.trim_start_matches('0')
            } else {
                rest
            };
            let is_number =
                !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-');
            is_number.then(|| format!("{namespace}{rest}"))
        })
    }

    pub(super) fn identifying_iri(
        &mut self,
        field: Field<'_>,
        code: char,
        text: &str,
    ) -> Option<String> {
        let text = text
            .strip_prefix("(uri)")
            .unwrap_or(text)
            .trim()
            .trim_end_matches(['.', ',', ';']);
        // An identifier with a space in it names nothing, however the space is escaped.
        if text.contains(' ') {
            return self.refuse_address(field, code, text);
        }
        let iri = self.web_address(field, code, text)?;
        let respelled = SPELLINGS
            .iter()
            .find_map(|(other, own)| Some((own, iri.strip_prefix(other)?)));
        Some(
            respelled
                .map(|(own, rest)| format!("{own}{rest}"))
                .unwrap_or(iri),
        )
    }

    pub(super) fn web_address(
        &mut self,
        field: Field<'_>,
        code: char,
        text: &str,
    ) -> Option<String> {
        if text.is_ascii() && value::is_web_address(text) && !text.contains('[') {
            return Some(text.into());
        }
        let address = escaped(&joined([text]));
        if value::is_web_address(&address) {
            Some(address)
        } else {
            self.refuse_address(field, code, text)
        }
    }

    fn refuse_address(&mut self, field: Field<'_>, code: char, text: &str) -> Option<String> {
        self.diagnostics.push(
            Diagnostic::warning("not a web address, so it is not published as a link")
                .field(field.name(code))
                .lost(text)
                .help("give the whole address, starting with http:// or https://"),
        );
        None
    }
}

fn is_national_number(text: &str) -> bool {
    let digits = text.trim_start_matches(|c: char| c.is_ascii_lowercase());
    digits.len() < text.len() && digits.len() > 4 && digits.bytes().all(|b| b.is_ascii_digit())
}

fn looks_like_address(text: &str) -> bool {
    text.contains("://") || text.starts_with("(uri)")
}

/// The address with what a browser would escape, escaped.
fn escaped(address: &str) -> String {
    let mut iri = String::with_capacity(address.len());
    let address = value::normalize(address);
    for (at, c) in address.char_indices() {
        let is_escape = || {
            address
                .get(at + 1..at + 3)
                .is_some_and(|hex| hex.bytes().all(|b| b.is_ascii_hexdigit()))
        };
        if " <>\"{}|\\^`[]".contains(c) || c == '%' && !is_escape() || c == '#' && iri.contains('#')
        {
            let _ = write!(iri, "%{:02X}", u32::from(c));
        } else {
            iri.push(c);
        }
    }
    iri
}
