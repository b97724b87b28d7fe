//! The record's own number, and the numbers that identify the manifestation.

use super::{MANIFESTATION, Mapper};
use crate::diagnostic::Diagnostic;
use crate::map::punctuation::{element, joined, unenclosed};
use crate::model::{Attribute, isbn};
use crate::read::marc::Field;

impl Mapper<'_> {
    pub(super) fn numbers(&mut self) {
        self.set(
            MANIFESTATION,
            Attribute::RecordId,
            &joined(self.record.control("001")),
        );
        for field in self.record.all(["020"]) {
            self.isbn(field);
        }
        for field in self.record.all([
            "010", "015", "022", "024", "027", "028", "030", "086", "088",
        ]) {
            for number in field.values("a") {
                // A publisher's number means nothing without the label's name.
                let label = (field.tag == "028").then(|| field.first('b')).flatten();
                let number = joined(label.into_iter().chain([number]));
                // A government document number may end in a colon or a slash.
                let number = if field.tag == "086" {
                    number
                } else {
                    element([&*number])
                };
                let attribute = if field.tag == "022" {
                    Attribute::Issn
                } else {
                    Attribute::Identifier
                };
                self.set(MANIFESTATION, attribute, &number);
            }
        }
        for number in self
            .record
            .all(["035"])
            .filter_map(|field| field.first('a')?.strip_prefix("(OCoLC)"))
        {
            if let Ok(number) = number
                .trim_start_matches(|c: char| c.is_ascii_lowercase())
                .parse::<u64>()
            {
                self.set(
                    MANIFESTATION,
                    Attribute::SeeAlso,
                    &format!("http://www.worldcat.org/oclc/{number}"),
                );
            }
        }
    }

    fn isbn(&mut self, field: Field<'_>) {
        if !field.has("a") {
            self.set(
                MANIFESTATION,
                Attribute::IdentifierQualification,
                &element(field.values("q")),
            );
        }
        for text in field.values("a") {
            let text = element([text]);
            let (number, qualification) = isbn::split(&text);
            // Records from before 1980 have "pbk." here, with no number.
            if !number.is_empty() && isbn::isbn13(number).is_none() {
                self.diagnostics.push(
                    Diagnostic::warning("ISBN has a wrong check digit or length")
                        .field(field.name('a'))
                        .detail(&text)
                        .help("correct it, or move it to 020 $z if it is printed that way"),
                );
            }
            if number.is_empty() {
                self.set(MANIFESTATION, Attribute::IdentifierQualification, &text);
                continue;
            }
            self.set(MANIFESTATION, Attribute::Isbn, number);
            let qualification = element([qualification].into_iter().chain(field.values("q")));
            if !qualification.is_empty() {
                let qualified = format!("{number} ({})", unenclosed(&qualification));
                self.set(
                    MANIFESTATION,
                    Attribute::IdentifierQualification,
                    &qualified,
                );
            }
        }
    }
}
