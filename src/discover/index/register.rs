//! The entities that can be found, numbered by their kind and then by their label.

use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;

use super::facets::Facets;
use super::folder::{self, Folder};
use super::languages::Languages;
use super::order::Orders;
use super::overview::Overview;
use super::reader::{Reader, Use};
use super::table::Table;
use super::{failed, tokens};
use crate::discover::NAMED;
use crate::graph::Id;
use crate::model::year::certain_year;
use crate::{Kind, Result};

/// In the table of numbers, for a term that has none.
const NONE: u32 = u32::MAX;

/// What an entity is ranked and sorted by.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub id: Id,
    pub kind: Kind,
    /// How many editions a work has, or how many name another entity.
    pub size: u32,
    /// The earliest that is known of a work.
    pub year: Option<u16>,
    pub(super) languages: Languages,
    /// The number of words in its label.
    pub(super) length: u32,
}

impl Entry {
    fn of(reader: &Reader<'_>, id: Id, kind: Kind) -> Self {
        let label = reader.label(id).map(|label| reader.text(label));
        let label = tokens::joined(&label.unwrap_or_default());
        let manifestations = reader.manifestations(id);
        let years = [id]
            .into_iter()
            .chain(manifestations.iter().copied())
            .flat_map(|resource| reader.objects(resource, Use::Year));
        let mut languages = Languages::default();
        for expression in reader.objects(id, Use::Expression) {
            for language in reader.objects(expression, Use::Language) {
                languages.add(Languages::of(&reader.text(language)));
            }
        }
        Self {
            id,
            kind,
            size: manifestations.len() as u32,
            year: years.filter_map(|it| certain_year(&reader.text(it))).min(),
            languages,
            length: label.split(' ').count() as u32,
        }
    }

    fn from_row([id, kind, size, year, languages, length]: [u32; 6]) -> Option<Self> {
        Some(Self {
            id: Id::new(id as usize),
            kind: *Kind::ALL.get(kind as usize)?,
            size,
            year: u16::try_from(year).ok(),
            languages: Languages(languages),
            length,
        })
    }

    fn to_row(self) -> [u32; 6] {
        [
            self.id.index() as u32,
            self.kind as u32,
            self.size,
            self.year.map_or(NONE, u32::from),
            self.languages.0,
            self.length,
        ]
    }
}

pub(crate) struct Register {
    entries: Table<6>,
    /// The least id of any entry, and then the number of each id from that one on.
    numbers: Table<1>,
    pub(super) facets: Facets,
    pub(super) orders: Orders,
    pub overview: Overview,
}

impl Register {
    pub fn new(reader: &Reader<'_>) -> Self {
        let mut entities = Vec::new();
        for kind in [Kind::Work].into_iter().chain(NAMED) {
            entities.extend(reader.instances(kind).map(|id| (id, kind)));
        }
        // Of several kinds, the first counts.
        entities.sort_unstable();
        entities.dedup_by_key(|(id, _)| *id);
        let mut entries: Vec<Entry> = entities
            .par_iter()
            .map(|&(id, kind)| Entry::of(reader, id, kind))
            .collect();
        count_mentions(reader, &mut entries);

        let overview = Overview::of(reader, &entries);
        let orders = Orders::new(reader, &mut entries, overview.main_language);

        Self {
            entries: entries.iter().map(|entry| entry.to_row()).collect(),
            numbers: numbers(&entries),
            facets: Facets::new(reader, &entries),
            orders,
            overview,
        }
    }

    pub(super) fn write(&self, path: &Path) -> Result<()> {
        let overview = serde_json::to_vec(&self.overview).map_err(failed)?;
        folder::write(path, "overview.json", &overview)?;
        folder::write(path, "entries", &self.entries.0)?;
        folder::write(path, "numbers", &self.numbers.0)?;
        self.facets.write(path)?;
        self.orders.write(path)
    }

    pub(super) fn open(folder: &Folder) -> Result<Self> {
        Ok(Self {
            entries: folder.table("entries")?,
            numbers: folder.table("numbers")?,
            facets: Facets::open(folder)?,
            orders: Orders::open(folder)?,
            overview: serde_json::from_slice(&folder.bytes("overview.json")?).map_err(failed)?,
        })
    }

    pub(super) fn len(&self) -> u32 {
        self.entries.len() as u32
    }

    pub fn entry(&self, number: u32) -> Option<Entry> {
        Entry::from_row(self.entries.get(number as usize)?)
    }

    pub fn number(&self, id: Id) -> Option<u32> {
        let [first] = self.numbers.get(0)?;
        let [number] = self
            .numbers
            .get(id.index().checked_sub(first as usize)? + 1)?;
        (number != NONE).then_some(number)
    }

    pub fn find(&self, id: Id) -> Option<Entry> {
        self.entry(self.number(id)?)
    }

    /// The numbers that the entries of a kind have.
    pub(super) fn numbers_of(&self, kind: Kind) -> Range<u32> {
        let start = self.entries.partition_point(|row| row[1] < kind as u32);
        let end = self.entries.partition_point(|row| row[1] <= kind as u32);
        start as u32..end as u32
    }
}

/// The entries are in the order of their ids. A creator counts each edition of its works.
fn count_mentions(reader: &Reader<'_>, entries: &mut [Entry]) {
    let place = |entries: &[Entry], id| entries.binary_search_by_key(&id, |it| it.id).ok();
    for naming in [Use::Creator, Use::Contributor, Use::Subject, Use::Genre] {
        for (subject, object) in reader.pairs(naming) {
            let Some(named) = place(entries, object).filter(|&at| entries[at].kind != Kind::Work)
            else {
                continue;
            };
            let editions = match naming {
                Use::Creator => place(entries, subject).map_or(0, |at| entries[at].size),
                _ => 1,
            };
            entries[named].size = entries[named].size.saturating_add(editions.max(1));
        }
    }
}

fn numbers(entries: &[Entry]) -> Table<1> {
    let ids = entries.iter().map(|entry| entry.id.index());
    let first = ids.clone().min().unwrap_or(0);
    let mut rows = vec![[NONE]; ids.clone().max().unwrap_or(0) - first + 2];
    rows[0] = [first as u32];
    for (number, id) in (0..).zip(ids) {
        rows[id - first + 1] = [number];
    }
    rows.into_iter().collect()
}
