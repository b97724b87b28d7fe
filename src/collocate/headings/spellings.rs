//! The different drafts of headings, each once however many records share it.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{key, source};
use crate::map::{Description, Draft, Evidence, MANIFESTATION};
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

/// Those of some records, in the order of their first use.
#[derive(Default)]
pub(super) struct Spellings<'a> {
    pub all: Vec<Spelling<'a>>,
    /// For every draft in turn, its place if it is a heading.
    places: Vec<Option<u32>>,
}

impl<'a> Spellings<'a> {
    pub fn of(descriptions: &'a [Description]) -> Self {
        let (mut all, mut places) = (Vec::new(), Vec::new());
        let mut known = HashMap::new();
        for description in descriptions {
            let manifestation = description.drafts.get(MANIFESTATION.index());
            let issued = manifestation.and_then(|draft| draft.entity.first(Attribute::Issued));
            let year = issued.and_then(|year| year.parse().ok());
            places.extend(description.drafts.iter().map(|draft| {
                let heading = heading(draft)?;
                let place = *known.entry(Arc::as_ptr(draft)).or_insert_with(|| {
                    all.push(Spelling {
                        draft,
                        heading,
                        key: key(heading),
                        uses: 0,
                        first_year: year,
                    });
                    all.len() as u32 - 1
                });
                let spelling = &mut all[place as usize];
                spelling.uses += 1;
                spelling.first_year = spelling.first_year.into_iter().chain(year).min();
                Some(place)
            }));
        }
        Self { all, places }
    }

    /// Gives each heading of those records the key of its spelling.
    pub fn write_keys(&self, keys: &mut [Vec<Digest>]) {
        for (key, place) in keys.iter_mut().flatten().zip(&self.places) {
            *key = place.map_or(*key, |place| self.all[place as usize].key);
        }
    }
}

/// An authority record adds attributes that are no part of its heading, so it keeps that apart.
fn heading(draft: &Draft) -> Option<&Entity> {
    match &draft.evidence {
        Evidence::Heading => Some(&draft.entity),
        Evidence::Authority(headings) => headings.first(),
        _ => None,
    }
}

/// Persons with one undated name are different if one file gives them different numbers.
pub(super) fn separate_namesakes(parts: &mut [Spellings<'_>]) {
    let undated =
        parts
            .iter_mut()
            .flat_map(|part| &mut part.all)
            .filter(|Spelling { heading, .. }| {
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
