//! Links out of the catalogue: $0, $1 and 856.

use std::fmt::Write;

use super::{MANIFESTATION, Mapper};
use crate::diagnostic::Diagnostic;
use crate::map::national::AuthorityFile;
use crate::map::punctuation::joined;
use crate::map::{Slot, identifiers, words};
use crate::model::{Attribute, value};
use crate::read::marc::Field;

impl Mapper<'_> {
    /// $0 names an authority record about the entity. Only $1 names the thing itself.
    pub(super) fn authority_links(&mut self, slot: Slot, field: Field<'_>) {
        for number in field.values("0") {
            self.authority_number(slot, field, number);
        }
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
        let number = number.trim_end_matches([',', ';', ' ']);
        // Records and their authority records go on meeting by the number as they give it.
        if let Some(iri) = AuthorityFile::iri(self.authority_file, number) {
            self.set(slot, Attribute::SeeAlso, &iri);
        }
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

    pub(super) fn electronic_locations(&mut self) {
        for field in self.record.all(["856"]) {
            let part = field.peek('3');
            let is_resource = match (field.indicator(2), part) {
                ('2' | '3' | '4', _) => false,
                (_, None) => true,
                ('0' | '1', Some(part)) => !words::occurs("excerpt", part),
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
        identifiers::of_number(number)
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
        match identifiers::of_address(text).filter(|iri| value::is_web_address(iri)) {
            Some(iri) => Some(iri),
            None => self.web_address(field, code, text),
        }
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
