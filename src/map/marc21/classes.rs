//! Class numbers. Each is a concept with a notation, in the scheme that its field stands for.

use super::{MANIFESTATION, Mapper, WORK};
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
        if notation.is_empty() {
            return;
        }
        let code = match field.tag {
            "050" | "052" => Some("lcc"),
            "060" => Some("nlm"),
            "080" => Some("udc"),
            "082" | "083" => Some("ddc"),
            _ => field.first('2'),
        };
        if code.is_some_and(|code| !has_form(code, notation)) {
            // With an item number, it is in the note of its call number.
            if !(matches!(field.tag, "050" | "060") && field.has("b")) {
                let note = format!("Classed as: {notation}");
                self.set(MANIFESTATION, Attribute::NoteOnIdentifier, &note);
            }
            return;
        }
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
            let caption = field.values("x").filter(|part| !is_code(part));
            self.set(class, Attribute::VariantLabel, &joined(caption));
        }
        self.link(WORK, Relationship::Subject, class);
        self.link(WORK, Relationship::Classification, class);
    }
}

/// "IN PROCESS", "[Fic]" and libraries' own shelf marks also stand in the fields of class numbers.
fn has_form(scheme: &str, notation: &str) -> bool {
    let notation = notation.trim_start_matches('[');
    let number = notation.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let letters = notation[..notation.len() - number.len()].to_ascii_uppercase();
    let has_number = number
        .trim_start_matches(' ')
        .starts_with(|c: char| c.is_ascii_digit());
    match (scheme, letters.as_bytes()) {
        // NLM has the classes that LC has left vacant, and uses the others too.
        ("nlm", [b'W'] | [b'W', _]) => has_number,
        ("lcc" | "nlm", [b'I' | b'O' | b'W' | b'X' | b'Y', ..]) => false,
        ("lcc" | "nlm", [_] | [_, _] | [b'D' | b'K', _, _]) => has_number,
        ("lcc" | "nlm", _) => false,
        // One letter marks a national literature or a children's book: "C813", "j599".
        ("ddc", [] | [_]) => number.starts_with(|c: char| c.is_ascii_digit()),
        ("udc", []) => notation.contains(|c: char| c.is_ascii_digit()),
        ("ddc" | "udc", _) => false,
        _ => true,
    }
}

fn notation(field: Field<'_>, number: &str) -> String {
    let number = number.trim_end_matches([',', ';', ' ']);
    match field.tag {
        // The number of an area in class G, and that of a place within it.
        "052" => format!(
            "G{}",
            separated([number].into_iter().chain(field.values("b")), ".")
        ),
        // BISAC's and MeSH's codes go on in $x, where others have a caption.
        "072" => {
            let rest: String = field.values("x").filter(|part| is_code(part)).collect();
            joined([number]) + &rest
        }
        // Prime marks show where a Dewey number may be shortened.
        "082" => dewey(&joined([number]).replace(['/', '\''], "")).into(),
        "050" => joined([number]).replace('\'', " "),
        _ => joined([number]),
    }
}

fn is_code(text: &str) -> bool {
    text.bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// The number less the author's letters or the like that follow it, as in "823.912 CHR".
fn dewey(mark: &str) -> &str {
    match mark.split_once(' ') {
        Some((number, rest))
            if number.starts_with(|c: char| c.is_ascii_digit())
                && rest.starts_with(char::is_alphabetic) =>
        {
            number
        }
        _ => mark,
    }
}
