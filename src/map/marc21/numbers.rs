//! The record's own number, and the numbers that identify the manifestation.

use compact_str::format_compact;

use super::{MANIFESTATION, Mapper};
use crate::diagnostic::Diagnostic;
use crate::map::Evidence;
use crate::map::punctuation::{element, joined, unenclosed};
use crate::model::{Attribute, Kind, Relationship, isbn};
use crate::read::marc::Field;

/// A scheme's code, the list of the Library of Congress that it belongs in, and its name.
const SCHEMES: &[(&str, &str, &str)] = &[
    (
        "cacodoc",
        "classSchemes",
        "Canadian government document number",
    ),
    ("coden", "identifiers", "CODEN"),
    ("doi", "identifiers", "DOI"),
    ("ean", "identifiers", "EAN"),
    ("ismn", "identifiers", "ISMN"),
    ("isrc", "identifiers", "ISRC"),
    ("issue-number", "identifiers", "issue number"),
    ("lccn", "identifiers", "LCCN"),
    ("matrix-number", "identifiers", "matrix number"),
    ("music-plate", "identifiers", "plate number"),
    ("music-publisher", "identifiers", "music publisher's number"),
    ("sici", "identifiers", "SICI"),
    ("strn", "identifiers", "standard technical report number"),
    ("sudocs", "classSchemes", "SuDoc number"),
    ("upc", "identifiers", "UPC"),
    ("urn", "identifiers", "URN"),
    (
        "videorecording-identifier",
        "identifiers",
        "video recording number",
    ),
    // These are BIBFRAME's classes, since the lists have no code for them.
    ("nbn", "Nbn", "national bibliography number"),
    ("publisher-number", "PublisherNumber", "publisher's number"),
    ("report-number", "ReportNumber", "report number"),
];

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
                let label = element(label);
                // An LCCN may go on with the dates of its record's revisions: "85012345 //r86".
                let revised = number.split_once('/').filter(|_| field.tag == "010");
                let number = joined([&*label, revised.map_or(number, |(own, _)| own)]);
                // A government document number may end in a colon or a slash.
                let number = if field.tag == "086" {
                    number.trim_end_matches([',', ';', ' ']).to_owned()
                } else {
                    element([&*number])
                };
                let attribute = if field.tag == "022" {
                    Attribute::Issn
                } else {
                    Attribute::Identifier
                };
                self.set(MANIFESTATION, attribute, &number);
                if let Some(scheme) = scheme(field) {
                    self.identifier(scheme, &number);
                }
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

    /// A number as an entity, which says what kind it is. ISBN and ISSN have properties for that.
    pub(super) fn identifier(&mut self, code: &str, number: &str) {
        let code = code.trim_end_matches('.').to_ascii_lowercase();
        if number.is_empty() || !code.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-') {
            return;
        }
        let known = SCHEMES.iter().find(|(known, ..)| *known == code);
        let (list, name) = known.map_or(("identifiers", &*code), |&(_, list, name)| (list, name));
        let identifier = self.add(
            Kind::Identifier,
            Evidence::Local(format_compact!("{code} {number}")),
        );
        self.set(identifier, Attribute::Value, number);
        self.set(identifier, Attribute::IdentifierType, name);
        let scheme = if list.starts_with(char::is_uppercase) {
            format!("http://id.loc.gov/ontologies/bibframe/{list}")
        } else {
            format!("http://id.loc.gov/vocabulary/{list}/{code}")
        };
        self.set(identifier, Attribute::Scheme, &scheme);
        self.link(MANIFESTATION, Relationship::Assigned, identifier);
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

/// The code for the kind of number that a field has.
fn scheme(field: Field<'_>) -> Option<&str> {
    Some(match (field.tag, field.indicator(1)) {
        ("010", _) => "lccn",
        ("015", _) => "nbn",
        ("024", '0') => "isrc",
        ("024", '1') => "upc",
        ("024", '2') => "ismn",
        ("024", '3') => "ean",
        ("024", '4') => "sici",
        ("027", _) => "strn",
        ("028", '0') => "issue-number",
        ("028", '1') => "matrix-number",
        ("028", '2') => "music-plate",
        ("028", '3') => "music-publisher",
        ("028", '4') => "videorecording-identifier",
        ("028", _) => "publisher-number",
        ("030", _) => "coden",
        ("086", '0') => "sudocs",
        ("086", '1') => "cacodoc",
        ("088", _) => "report-number",
        ("024" | "086", _) => field.first('2')?,
        _ => return None,
    })
}
