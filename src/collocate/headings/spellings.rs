//! The different drafts of headings, each once however many records share it.

use std::io;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::{key, source};
use crate::collocate::keys::Keys;
use crate::collocate::records::{Heading, Record, Records};
use crate::map::{Draft, Evidence, MANIFESTATION};
use crate::model::{Attribute, Entity, Kind};
use crate::text::Digest;

pub(super) struct Spelling<'a> {
    pub draft: &'a Draft,
    pub heading: &'a Entity,
    pub key: Digest,
    pub uses: usize,
    /// The first year in which something was published with it.
    pub first_year: Option<u16>,
}

/// In the order of their first use.
pub(super) struct Spellings<'a> {
    pub all: Vec<Spelling<'a>>,
    /// For every draft in turn, its place if it is a heading.
    places: Vec<Option<u32>>,
}

/// A heading in a record of some year.
struct Use<'a> {
    heading: Heading<'a>,
    year: Option<u16>,
}

impl<'a> Spellings<'a> {
    pub fn of(records: &'a Records) -> io::Result<Self> {
        let (mut all, mut places) = (Vec::new(), Vec::new());
        let mut known = vec![None; records.headings.len()];
        let mut count = |Use { heading, year }: Use<'a>| {
            let place = *known[heading.number].get_or_insert_with(|| {
                all.push(Spelling::new(heading.draft));
                all.len() as u32 - 1
            });
            let spelling = &mut all[place as usize];
            spelling.uses += 1;
            spelling.first_year = spelling.first_year.into_iter().chain(year).min();
            place
        };
        records.pass(records.all(), uses, |used| {
            places.push(used.map(&mut count))
        })?;
        all.par_iter_mut().for_each(|it| it.key = key(it.heading));
        Ok(Self { all, places })
    }

    /// Gives each heading the key of its spelling.
    pub fn write_keys(&self, keys: &mut Keys) {
        for (key, place) in keys.of.iter_mut().flatten().zip(&self.places) {
            *key = place.map_or(*key, |place| self.all[place as usize].key);
        }
    }
}

impl<'a> Spelling<'a> {
    fn new(draft: &'a Draft) -> Self {
        Self {
            draft,
            heading: heading(draft),
            key: Digest(0),
            uses: 0,
            first_year: None,
        }
    }
}

fn uses<'a>(record: Record<'a>, found: &mut Vec<Option<Use<'a>>>) {
    let manifestation = record.drafts.get(MANIFESTATION.index());
    let issued = manifestation.and_then(|draft| draft.entity.first(Attribute::Issued));
    let year = issued.and_then(|year| year.parse().ok());
    for draft in &record.drafts {
        found.push(draft.heading().map(|heading| Use { heading, year }));
    }
}

/// An authority record adds attributes that are no part of its heading, so it keeps that apart.
fn heading(draft: &Draft) -> &Entity {
    match &draft.evidence {
        Evidence::Authority(headings) => headings.first().unwrap_or(&draft.entity),
        _ => &draft.entity,
    }
}

/// Persons with one undated name are different if one file gives them different numbers.
pub(super) fn separate_namesakes(spellings: &mut [Spelling<'_>]) {
    let undated = spellings.iter_mut().filter(|Spelling { heading, .. }| {
        heading.kind == Kind::Person && heading.first(Attribute::Dates).is_none()
    });
    let numbered: Vec<(&mut Digest, &str)> = undated
        .filter_map(|it| Some((&mut it.key, &**it.draft.authority_numbers.first()?)))
        .collect();
    let mut numbers: HashMap<(Digest, &str), Option<&str>> = HashMap::new();
    for (key, number) in &numbered {
        let known = numbers
            .entry((**key, source(number)))
            .or_insert(Some(number));
        known.take_if(|known| known != number);
    }
    for (key, number) in numbered {
        if numbers[&(*key, source(number))].is_none() {
            *key = key.and(Digest::of([number]));
        }
    }
}
