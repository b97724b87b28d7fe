//! Subject headings, genres and classification.

use super::{Mapper, WORK};
use crate::diagnostic::Diagnostic;
use crate::map::punctuation::{element, joined, name, separated};
use crate::map::{Evidence, Slot};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

const SUBDIVISIONS: &str = "vxyz";

impl Mapper<'_> {
    pub(super) fn subjects(&mut self) {
        for field in self
            .record
            .all(["600", "610", "611", "630", "647", "648", "650", "651"])
        {
            self.subject(field);
        }
        for field in self.record.all(["655"]) {
            let parts: Vec<String> = field.values("avxyz").map(|part| element([part])).collect();
            self.set(WORK, Attribute::Form, &parts.join("--"));
            self.genre_links(field);
        }
        for field in self
            .record
            .all(["050", "052", "060", "072", "080", "082", "083", "084"])
        {
            self.classification(field);
        }
    }

    fn subject(&mut self, field: Field<'_>) {
        let Some((whole, first)) = self.named(field) else {
            return;
        };
        self.link(WORK, Relationship::Subject, whole);
        match first {
            Some(first) if self.kind(first) == Kind::Concept => {
                self.link(whole, Relationship::Broader, first);
            }
            Some(first) => self.link(WORK, Relationship::Subject, first),
            None => {}
        }
    }

    /// The entity that a heading names. With subdivisions it is a concept of its own, and the
    /// entity that the heading starts with comes second.
    pub(super) fn named(&mut self, field: Field<'_>) -> Option<(Slot, Option<Slot>)> {
        let (mut main, subdivisions) = field.split_at(SUBDIVISIONS);
        let Some(subdivisions) = subdivisions.filter(|_| main.has("at")) else {
            return Some((self.heading(field, field)?, None));
        };
        // A $0 between $a and a subdivision is for that part alone, unless it is repeated.
        let has_own_links = main
            .subfields()
            .skip_while(|(code, _)| *code != 'a')
            .any(|part| part.0 == '0' && subdivisions.subfields().all(|other| other != part));
        let stripped;
        if !has_own_links {
            stripped = main.without(|code, _| matches!(code, '0' | '1'));
            main = main.with_content(&stripped);
        }
        let first = self.heading(main, field)?;

        let entity = &self.drafts[first.index()].entity;
        let (kind, label) = (entity.kind, entity.first(Attribute::Label));
        let start = match kind {
            Kind::Work => element(main.values("abcdgkmnpqrt")),
            _ => label
                .or(entity.first(Attribute::Term))
                .unwrap_or_default()
                .to_owned(),
        };
        let parts = subdivisions
            .values(SUBDIVISIONS)
            .map(|part| element([part]));
        let term = [start]
            .into_iter()
            .chain(parts)
            .collect::<Vec<_>>()
            .join("--");
        // "Washington (State)--Seattle" is a place, as FAST writes one.
        let is_place = kind == Kind::Place && !subdivisions.has("vxy");
        let whole = self.term(
            if is_place { Kind::Place } else { Kind::Concept },
            &term,
            field,
        )?;
        if !has_own_links {
            // A name authority never has subdivisions, so its number is for the last of them.
            let content = field.without(|_, value| value.contains("/authorities/names/"));
            self.authority_links(whole, field.with_content(&content));
        }
        Some((whole, Some(first)))
    }

    /// The entity that the undivided start of a field names.
    fn heading(&mut self, main: Field<'_>, field: Field<'_>) -> Option<Slot> {
        let kind = match main.tag.get(1..)? {
            "00" | "10" | "11" if !main.has("t") => return self.agent(main),
            "00" | "10" | "11" | "30" => return self.referred_work(main),
            "51" => Kind::Place,
            // FRBR 3.2.9: an epoch or a period of time is an event.
            "47" | "48" => Kind::Event,
            _ => Kind::Concept,
        };
        let term = match kind {
            // An authority record for a subdivision has nothing else.
            _ if !main.has("a") => separated(main.values(SUBDIVISIONS), "--"),
            Kind::Place => name(main.values("ag")),
            _ => element(main.values("abcdg")),
        };
        let subject = self.term(kind, &term, field)?;
        self.label_in_other_script(subject, field, "a");
        self.authority_links(subject, main);
        Some(subject)
    }

    fn term(&mut self, kind: Kind, term: &str, field: Field<'_>) -> Option<Slot> {
        if term.is_empty() {
            return None;
        }
        let subject = self.add(kind, Evidence::Heading);
        self.set(subject, Attribute::Term, term);
        if kind == Kind::Concept {
            let code = match field.indicator(2) {
                _ if !field.tag.starts_with('6') => self.scheme,
                '0' => Some("lcsh"),
                '1' => Some("cyac"),
                '2' => Some("mesh"),
                '3' => Some("nal"),
                '5' => Some("cash"),
                '6' => Some("rvm"),
                _ => field.first('2'),
            };
            self.scheme(subject, "subjectSchemes", code, field);
        }
        Some(subject)
    }

    fn classification(&mut self, field: Field<'_>) {
        let code = match field.tag {
            "050" => Some("lcc"),
            "052" => Some("lcc"),
            "060" => Some("nlm"),
            "080" => Some("udc"),
            "082" | "083" => Some("ddc"),
            _ => field.first('2'),
        };
        for number in field.values("a") {
            let mut notation = joined([number]);
            if field.tag == "052" {
                // The number of an area in class G, and that of a place within it.
                notation = format!(
                    "G{}",
                    separated([number].into_iter().chain(field.values("b")), ".")
                );
            } else if field.tag == "082" {
                // Prime marks show where a Dewey number may be shortened.
                notation.retain(|c| !matches!(c, '/' | '\''));
            }
            // "IN PROCESS" and the like stand in 050 where there is no number.
            if field.tag == "050" && !notation.contains(|c: char| c.is_ascii_digit())
                || notation.is_empty()
            {
                continue;
            }
            let class = self.add(Kind::Concept, Evidence::Heading);
            self.set(class, Attribute::Notation, &notation);
            self.set(class, Attribute::Term, &notation);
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
        }
    }

    /// Links a concept to the scheme with this source code, and returns the code if it is one.
    fn scheme(
        &mut self,
        concept: Slot,
        list: &str,
        code: Option<&str>,
        field: Field<'_>,
    ) -> Option<String> {
        // "yso/fin" and "kssb/8" add a language or an edition.
        let code = code?
            .split('/')
            .next()?
            .trim_end_matches(['.', ' '])
            .to_ascii_lowercase();
        if code.is_empty() || !code.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-') {
            self.diagnostics.push(
                Diagnostic::warning(
                    "source of a subject is not a code, so its scheme is not linked",
                )
                .field(field.name('2'))
                .detail(code)
                .help("use a code from the MARC source code lists"),
            );
            return None;
        }
        if code != "local" {
            self.set(
                concept,
                Attribute::Scheme,
                &format!("http://id.loc.gov/vocabulary/{list}/{code}"),
            );
        }
        Some(code)
    }
}
