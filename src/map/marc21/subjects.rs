//! Subject headings and their subdivisions.

use compact_str::CompactString;

use super::entries::is_manuscript;
use super::{Mapper, WORK};
use crate::diagnostic::Diagnostic;
use crate::map::punctuation::{element, name, separated, unenclosed};
use crate::map::{Evidence, Slot};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::{DELIMITER, Field};

const SUBDIVISIONS: &str = "vxyz";

impl<'a> Mapper<'a> {
    pub(super) fn subjects(&mut self) {
        for field in self
            .record
            .all(["600", "610", "611", "630", "647", "648", "650", "651"])
        {
            self.subject(field);
        }
        for field in self.record.all(["689"]) {
            self.chain_member(field);
        }
        self.genres();
        self.class_numbers();
    }

    /// A member of a German subject chain, read as the field that its type stands for.
    fn chain_member(&mut self, field: Field<'_>) {
        let tag = match (field.first('D'), field.first('A')) {
            (Some("p"), _) => "600",
            (Some("b"), _) => "610",
            (Some("f"), _) => "611",
            (Some("u"), _) if field.has("t") => "600",
            (Some("u"), _) => "630",
            (Some("g"), _) | (_, Some("g")) => "651",
            (_, Some("z")) => "648",
            (_, Some("f")) => "655",
            _ => "650",
        };
        // The indicators number the chain and its members.
        let subfields = field.content.trim_start_matches(|c| c != DELIMITER);
        let content = format!("07{subfields}{DELIMITER}2gnd");
        let mut member = field.with_content(&content).with_tag(tag);
        if !field.has("a") {
            member = member.with_tag("630");
        }
        if tag == "655" {
            if let Some(genre) = self.genre(&element(member.values("a")), member) {
                self.link(WORK, Relationship::HasGenre, genre);
            }
        } else if field.has("at") {
            self.subject(member);
        }
    }

    fn subject(&mut self, field: Field<'_>) {
        let Some((whole, first)) = self.named(field) else {
            return;
        };
        self.link(WORK, Relationship::Subject, whole);
        // Only a concept is known by its scheme. A place or a name is the same in all of them.
        for entity in [Some(whole), first].into_iter().flatten() {
            if self.kind(entity) != Kind::Concept
                && let Some(code) = self.thesaurus(field).and_then(source_code)
                && code != "local"
            {
                self.set(
                    entity,
                    Attribute::HeadingSource,
                    &scheme_iri("subjectSchemes", &code),
                );
            }
        }
        let Some(first) = first else { return };
        if self.kind(first) == Kind::Concept {
            self.link(whole, Relationship::Broader, first);
        } else {
            self.link(WORK, Relationship::Subject, first);
        }
        if self.kind(whole) == Kind::Concept {
            self.subdivisions(whole, field);
        }
    }

    /// Links a heading to the place, period and form that subdivide it.
    fn subdivisions(&mut self, whole: Slot, field: Field<'_>) {
        // LCSH and those modelled on it name a place through its country: "France--Paris".
        let is_indirect = matches!(
            self.thesaurus(field),
            Some("lcsh" | "cyac" | "cash" | "rvm" | "fast")
        );
        let mut parts = field
            .subfields()
            .filter(|(code, _)| code.is_ascii_lowercase())
            .peekable();
        while let Some((code, value)) = parts.next() {
            let (kind, relationship) = match code {
                'v' => (Kind::Concept, Relationship::FormSubdivision),
                'y' => (Kind::Event, Relationship::PeriodSubdivision),
                'z' => (Kind::Place, Relationship::PlaceSubdivision),
                _ => continue,
            };
            let mut term = element([value]);
            while let Some((_, within)) =
                parts.next_if(|next| is_indirect && code == 'z' && next.0 == 'z')
            {
                term.extend(["--", &element([within])]);
            }
            let part = if code == 'v' {
                self.genre(&term, field)
            } else {
                self.term(kind, &term, field)
            };
            if let Some(part) = part {
                self.link(whole, relationship, part);
            }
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
        let own = main
            .subfields()
            .skip_while(|(code, _)| *code != 'a')
            .find(|(code, _)| *code == '0');
        let numbers = || subdivisions.subfields().filter(|(code, _)| *code == '0');
        let mut after_number = subdivisions
            .subfields()
            .skip_while(|(code, _)| *code != '0');
        let has_own_links = match own {
            Some(own) => numbers().next().is_none() || numbers().any(|other| other != own),
            None => false,
        };
        // Others put each number before its part, so that the one after $a is the next part's.
        let (before, _) = main.split_at("a");
        let of_next_part = own.filter(|(_, own)| before.peek('0').is_some_and(|it| it != *own));
        let is_by_part = of_next_part.is_some()
            || after_number.any(|(code, _)| SUBDIVISIONS.contains(code))
                && numbers().any(|other| Some(other) != numbers().next());
        let stripped;
        if !has_own_links {
            stripped = main.without(|code, _| matches!(code, '0' | '1'));
            main = main.with_content(&stripped);
        } else if let Some(next) = of_next_part {
            stripped = main.without(|code, value| (code, value) == next);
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
        if !has_own_links && !is_by_part {
            // A name authority never has subdivisions, so its number is for the last of them.
            let content = field.without(|_, value| value.contains("/authorities/names/"));
            self.authority_links(whole, field.with_content(&content));
        }
        Some((whole, Some(first)))
    }

    /// The entity that the undivided start of a field names.
    fn heading(&mut self, main: Field<'_>, field: Field<'_>) -> Option<Slot> {
        let kind = match main.tag.get(1..)? {
            "10" if is_manuscript(main) => return Some(self.manuscript(main)),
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
            Kind::Place => qualified(name(main.values("a")), main),
            _ => qualified(element(main.values("abcd")), main),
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
            self.scheme(subject, "subjectSchemes", self.thesaurus(field), field);
            // The authority record of a genre.
            if matches!(field.tag.get(1..), Some("55" | "85")) {
                self.scheme(subject, "genreFormSchemes", self.thesaurus(field), field);
            }
        }
        Some(subject)
    }

    /// The source code of a heading.
    pub(super) fn thesaurus<'f>(&self, field: Field<'f>) -> Option<&'f str>
    where
        'a: 'f,
    {
        match field.indicator(2) {
            _ if field.tag == "380" => field.first('2'),
            _ if !field.tag.starts_with('6') => self.scheme,
            '0' => Some("lcsh"),
            '1' => Some("cyac"),
            '2' => Some("mesh"),
            '3' => Some("nal"),
            '5' => Some("cash"),
            '6' => Some("rvm"),
            _ => field.first('2'),
        }
    }

    /// Links a concept to the scheme with this source code, and returns the code if it is one.
    pub(super) fn scheme(
        &mut self,
        concept: Slot,
        list: &str,
        given: Option<&str>,
        field: Field<'_>,
    ) -> Option<CompactString> {
        let given = given?;
        let Some(code) = source_code(given) else {
            self.diagnostics.push(
                Diagnostic::warning(
                    "source of a subject is not a code, so its scheme is not linked",
                )
                .field(field.name('2'))
                .lost(given)
                .help("use a code from the MARC source code lists"),
            );
            return None;
        };
        if code != "local" {
            self.set(concept, Attribute::Scheme, &scheme_iri(list, &code));
        }
        Some(code)
    }
}

/// The GND has its qualifier in $g: "Bank (Möbel)".
fn qualified(term: String, heading: Field<'_>) -> String {
    match element([&*separated(heading.values("g"), ", ")]) {
        qualifier if qualifier.is_empty() => term,
        qualifier => format!("{term} ({})", unenclosed(&qualifier)),
    }
}

/// "yso/fin" and "kssb/8" add a language or an edition.
fn source_code(given: &str) -> Option<CompactString> {
    let mut code = CompactString::new(given.split('/').next()?.trim_end_matches(['.', ' ']));
    code.make_ascii_lowercase();
    let is_code = !code.is_empty() && code.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-');
    is_code.then_some(code)
}

fn scheme_iri(list: &str, code: &str) -> String {
    ["http://id.loc.gov/vocabulary/", list, "/", code].concat()
}
