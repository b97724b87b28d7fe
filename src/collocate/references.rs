//! Links from one record to another, by its numbers.

use compact_str::CompactString;
use hashbrown::HashMap;

use super::keys::Keys;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::map::marc21::number_key;
use crate::map::{Description, Evidence, MANIFESTATION, RecordIdentity, Reference, Sort};
use crate::model::{Kind, Relationship};
use crate::text::Digest;

/// The bibliographic record with each number, unless several have it.
pub(super) struct Index(HashMap<CompactString, Option<usize>>);

/// A reference that leads to a record among the sources.
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    reference: usize,
}

impl Link {
    pub fn reference<'a>(&self, descriptions: &'a [Description]) -> &'a Reference {
        &descriptions[self.from].references[self.reference]
    }
}

impl Index {
    pub fn new(descriptions: &[Description]) -> Self {
        let mut index = HashMap::new();
        let records = descriptions
            .iter()
            .enumerate()
            .filter(|(_, record)| record.sort == Sort::Bibliographic);
        for (at, description) in records {
            let bare = match &description.identity {
                RecordIdentity::Number { number, .. } => Some(number_key(number)),
                _ => None,
            };
            for number in description.numbers.iter().cloned().chain(bare) {
                index
                    .entry(number)
                    .or_insert(Some(at))
                    .take_if(|known| *known != at);
            }
        }
        Self(index)
    }

    fn find(&self, number: &str) -> Option<usize> {
        *self.0.get(number)?
    }

    pub fn resolve(&self, descriptions: &[Description]) -> Vec<Link> {
        let agency = |at: usize| match &descriptions[at].identity {
            RecordIdentity::Number { agency, .. } => &**agency,
            _ => "",
        };
        let mut links = Vec::new();
        for (from, description) in descriptions.iter().enumerate() {
            for (reference, Reference { numbers, .. }) in description.references.iter().enumerate()
            {
                // A number that names no agency is one of the record's own.
                let mut found = numbers.iter().filter_map(|number| {
                    self.find(number)
                        .filter(|&to| number.contains([')', ':']) || agency(to) == agency(from))
                });
                links.extend(found.find(|&to| to != from).map(|to| Link {
                    from,
                    to,
                    reference,
                }));
            }
        }
        links
    }

    /// Gives the items of each holdings record their manifestation, or takes them out.
    pub fn place_holdings(
        &self,
        descriptions: &mut [Description],
        keys: &mut Keys,
        diagnostics: &mut Diagnostics,
    ) {
        for (at, description) in descriptions.iter_mut().enumerate() {
            let Some(Evidence::Record(number)) =
                description.drafts.first().map(|draft| &draft.evidence)
            else {
                continue;
            };
            match self
                .find(number)
                .or_else(|| self.find(number.split_once(')')?.1))
            {
                Some(record) => keys.of[at][0] = keys.get(record, MANIFESTATION),
                None => {
                    let summary = "holdings are for a record that is not among the sources, and are not published";
                    let warning = Diagnostic::warning(summary).field("004").detail(number);
                    diagnostics.push(
                        &description.origin,
                        warning.help("name the bibliographic records as a source too"),
                    );
                    description.drafts.clear();
                    description.links.clear();
                    keys.of[at].clear();
                }
            }
        }
    }
}

/// The relationships that links state, now that it is known which entities are one.
pub(super) fn between_keys(
    descriptions: &[Description],
    links: &[Link],
    keys: &Keys,
) -> Vec<(Digest, Relationship, Digest)> {
    let ends = |link: &Link, level: Kind| {
        let key = |at: usize| {
            Some(
                keys.of[at][descriptions[at]
                    .drafts
                    .iter()
                    .position(|draft| draft.entity.kind == level)?],
            )
        };
        key(link.from).zip(key(link.to))
    };
    let stated = links.iter().filter_map(|link| {
        let &Reference {
            level,
            relationship,
            ..
        } = link.reference(descriptions);
        let is_one_work = ends(link, Kind::Work).is_some_and(|(a, b)| a == b);
        // FRBR 5.3.2: only expressions of one work translate or revise each other.
        let relationship = relationship.filter(|_| is_one_work || level != Kind::Expression);
        Some(match relationship.zip(ends(link, level)) {
            Some((relationship, (from, to))) => (from, relationship, to),
            None => ends(link, Kind::Manifestation)
                .map(|(from, to)| (from, Relationship::RelatedTo, to))?,
        })
    });
    stated.collect()
}
