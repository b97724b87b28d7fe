//! Class numbers. Each is a concept with a notation, in the scheme that its field stands for.

use super::{Mapper, WORK};
use crate::map::Evidence;
use crate::map::punctuation::{joined, separated};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

impl Mapper<'_> {
    pub(super) fn class_numbers(&mut self) {
        for field in self
            .record
            .all(["050", "052", "060", "072", "080", "082", "083", "084"])
        {
            for number in field.values("a") {
                self.class_number(field, &notation(field, number));
            }
        }
    }

    fn class_number(&mut self, field: Field<'_>, notation: &str) {
        if field.tag == "050" && !is_lcc(notation) || notation.is_empty() {
            return;
        }
        let code = match field.tag {
            "050" | "052" => Some("lcc"),
            "060" => Some("nlm"),
            "080" => Some("udc"),
            "082" | "083" => Some("ddc"),
            _ => field.first('2'),
        };
        let class = self.add(Kind::Concept, Evidence::Heading);
        self.set(class, Attribute::Notation, notation);
        self.set(class, Attribute::Term, notation);
        if let Some(code) = self.scheme(class, "classSchemes", code, field) {
            self.set(
                class,
                Attribute::Label,
                &format!("{notation} ({})", code.to_uppercase()),
            );
        }
        if field.tag == "072" {
            self.set(class, Attribute::VariantLabel, &joined(field.values("x")));
        }
        self.link(WORK, Relationship::Subject, class);
        self.link(WORK, Relationship::Classification, class);
    }
}

/// "IN PROCESS", "MLCS 2006/04371" and libraries' own shelf numbers also stand in 050.
fn is_lcc(notation: &str) -> bool {
    let notation = notation.trim_start_matches('[');
    let number = notation.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let is_class = match notation[..notation.len() - number.len()]
        .to_ascii_uppercase()
        .as_bytes()
    {
        [b'I' | b'O' | b'W' | b'X' | b'Y', ..] => false,
        [_] | [_, _] | [b'D' | b'K', _, _] => true,
        _ => false,
    };
    is_class
        && number
            .trim_start_matches([' ', '\''])
            .starts_with(|c: char| c.is_ascii_digit())
}

fn notation(field: Field<'_>, number: &str) -> String {
    let number = number.trim_end_matches([',', ';', ' ']);
    match field.tag {
        // The number of an area in class G, and that of a place within it.
        "052" => format!(
            "G{}",
            separated([number].into_iter().chain(field.values("b")), ".")
        ),
        // Prime marks show where a Dewey number may be shortened.
        "082" => joined([number]).replace(['/', '\''], ""),
        _ => joined([number]),
    }
}
