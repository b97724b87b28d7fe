//! Links from one record to another, by its numbers.

use std::io;

use compact_str::CompactString;
use hashbrown::HashMap;

use super::keys::Keys;
use super::records::{Record, Records};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::map::marc21::number_key;
use crate::map::{EXPRESSION, Evidence, MANIFESTATION, RecordIdentity, Reference, Sort, WORK};
use crate::model::{Kind, Relationship};
use crate::text::Digest;

/// What the bibliographic records call themselves and each other.
#[derive(Default)]
pub(super) struct Index {
    /// The record with each number, unless several have it.
    by_number: HashMap<CompactString, Option<usize>>,
    /// By record.
    agencies: Vec<CompactString>,
    references: Vec<(usize, Reference)>,
}

/// A reference that leads to a record among the sources.
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub reference: Reference,
}

/// One record's part of the index.
struct Numbers {
    agency: CompactString,
    own: Vec<CompactString>,
    references: Vec<Reference>,
}

impl Numbers {
    fn of(record: Record<'_>) -> Self {
        let mut numbers = Self {
            agency: CompactString::default(),
            own: record.numbers,
            references: record.references,
        };
        if let RecordIdentity::Number { agency, number } = record.identity {
            numbers.agency = agency;
            numbers.own.push(number_key(&number));
        }
        numbers
    }
}

impl Index {
    pub fn new(records: &Records) -> io::Result<Self> {
        let mut index = Self::default();
        records.pass(
            records.of_sort(Sort::Bibliographic),
            |record, found| found.push(Numbers::of(record)),
            |numbers| index.add(numbers),
        )?;
        Ok(index)
    }

    /// Bibliographic records come first, so their count so far is the place of the next.
    fn add(&mut self, numbers: Numbers) {
        let at = self.agencies.len();
        self.agencies.push(numbers.agency);
        for number in numbers.own {
            let known = self.by_number.entry(number).or_insert(Some(at));
            known.take_if(|known| *known != at);
        }
        for reference in numbers.references {
            self.references.push((at, reference));
        }
    }

    fn find(&self, number: &str) -> Option<usize> {
        *self.by_number.get(number)?
    }

    pub fn into_links(mut self) -> Vec<Link> {
        let mut links = Vec::new();
        for (from, mut reference) in std::mem::take(&mut self.references) {
            let numbers = std::mem::take(&mut reference.numbers);
            if let Some(to) = numbers.iter().find_map(|it| self.target(from, it)) {
                links.push(Link {
                    from,
                    to,
                    reference,
                });
            }
        }
        links
    }

    fn target(&self, from: usize, number: &str) -> Option<usize> {
        let to = self.find(number).filter(|&to| to != from)?;
        // A number that names no agency is one of the record's own.
        (number.contains([')', ':']) || self.agencies[to] == self.agencies[from]).then_some(to)
    }

    /// Gives the items of each holdings record their manifestation, or takes them out.
    pub fn place_holdings(
        &self,
        records: &mut Records,
        keys: &mut Keys,
        diagnostics: &mut Diagnostics,
    ) -> io::Result<()> {
        let holdings = records.gather(records.of_sort(Sort::Holdings), |record, found| {
            if let Some(Evidence::Record(number)) = record.drafts.first().map(|it| &it.evidence) {
                found.push((record.at, number.clone()));
            }
        })?;
        for (at, number) in holdings {
            let without_agency = || self.find(number.split_once(')')?.1);
            if let Some(held) = self.find(&number).or_else(without_agency) {
                keys.of[at][0] = keys.get(held, MANIFESTATION);
                continue;
            }
            let warning = Diagnostic::warning(
                "holdings are for a record that is not among the sources, and are not published",
            );
            let warning = (warning.field("004").detail(number))
                .help("name the bibliographic records as a source too");
            records.amend(at, |record| {
                diagnostics.push(record.origin, warning);
                record.drafts.clear();
                record.links.clear();
            })?;
            keys.of[at].clear();
        }
        Ok(())
    }
}

/// The relationships that links state, now that it is known which entities are one.
pub(super) fn between_keys(links: &[Link], keys: &Keys) -> Vec<(Digest, Relationship, Digest)> {
    let mut stated = Vec::with_capacity(links.len());
    for link in links {
        let is_one_work = keys.get(link.from, WORK) == keys.get(link.to, WORK);
        let (relationship, slot) = match (link.reference.relationship, link.reference.level) {
            (Some(relationship), Kind::Work) => (relationship, WORK),
            // FRBR 5.3.2: only expressions of one work translate or revise each other.
            (Some(relationship), Kind::Expression) if is_one_work => (relationship, EXPRESSION),
            (Some(relationship), Kind::Manifestation) => (relationship, MANIFESTATION),
            _ => (Relationship::RelatedTo, MANIFESTATION),
        };
        stated.push((
            keys.get(link.from, slot),
            relationship,
            keys.get(link.to, slot),
        ));
    }
    stated
}
