//! Genres and forms, each linked from the level that it describes.

use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::punctuation::element;
use crate::map::{Evidence, Slot, words};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

/// The thesauri whose terms are all for one level below the work.
const SOURCES: &[(&str, Kind)] = &[
    ("rbprov", Kind::Item),
    ("rbbin", Kind::Item),
    ("t-pro", Kind::Item),
    ("gnd-carrier", Kind::Manifestation),
    ("rbpap", Kind::Manifestation),
    ("rbpri", Kind::Manifestation),
    ("rbpub", Kind::Manifestation),
    ("rbtyp", Kind::Manifestation),
    ("rdacarrier", Kind::Manifestation),
    ("rdamedia", Kind::Manifestation),
    ("rdacontent", Kind::Expression),
];

impl<'a> Mapper<'a> {
    pub(super) fn genres(&mut self) {
        for field in self.record.all(["655"]) {
            let parts: Vec<String> = field.values("avxyz").map(|part| element([part])).collect();
            self.describe_by_genre(&parts.join("--"), field, true);
        }
        for field in self.record.all(["380"]) {
            let is_alone = field.values("a").count() == 1;
            for term in field.values("a") {
                self.describe_by_genre(&element([term]), field, is_alone);
            }
        }
    }

    fn describe_by_genre(&mut self, term: &str, field: Field<'a>, has_links: bool) {
        let Some(genre) = self.genre(term, field) else {
            return;
        };
        if has_links {
            self.authority_links(genre, field);
        }
        let resource = match level(term, field, "at".contains(self.record.leader_at(6))) {
            Kind::Item => self.copy(field.first('5')),
            Kind::Expression => EXPRESSION,
            Kind::Manifestation => MANIFESTATION,
            _ => WORK,
        };
        self.link(resource, Relationship::HasGenre, genre);
        if resource == WORK {
            let (own, added) = self.drafts.split_at_mut(genre.index());
            let work = &mut own[WORK.index()].entity;
            work.push(Attribute::Form, term);
            for iri in added[0].entity.values(Attribute::SeeAlso) {
                work.push(Attribute::Genre, iri);
            }
        }
    }

    /// A genre's scheme keeps it apart from the topic of the same name.
    pub(super) fn genre(&mut self, term: &str, field: Field<'_>) -> Option<Slot> {
        if term.is_empty() {
            return None;
        }
        let genre = self.add(Kind::Concept, Evidence::Heading);
        self.set(genre, Attribute::Term, term);
        self.scheme(genre, "genreFormSchemes", self.thesaurus(field), field);
        Some(genre)
    }
}

/// FRBR 4.2.2: only a class such as novel or map is the form of the work.
fn level(term: &str, field: Field<'_>, is_text: bool) -> Kind {
    let source = field.peek('2').unwrap_or("").trim_end_matches('.');
    let of_source = SOURCES
        .iter()
        .find(|(code, _)| code.eq_ignore_ascii_case(source));
    match of_source {
        _ if field.has("5") => Kind::Item,
        Some(&(_, level)) => level,
        // In a book's record, a term for graphic material says how its plates were made.
        None if is_text && words::occurs("printing_process", term) => Kind::Manifestation,
        None if words::occurs("carrier_genre", term) => Kind::Manifestation,
        None if words::occurs("expression_genre", term) => Kind::Expression,
        None if words::occurs("copy_genre", term) => Kind::Item,
        None => Kind::Work,
    }
}
