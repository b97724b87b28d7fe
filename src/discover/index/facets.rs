//! The values that works are filtered by.
//!
//! A work has authors, subjects and genres as a whole. Its language, form, date and access are
//! those of each edition, and filters on them must hold for one and the same.

use std::cmp::Reverse;
use std::ops::Range;
use std::path::Path;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::folder::{self, Folder};
use super::reader::{Reader, Use};
use super::register::Entry;
use super::table::Table;
use crate::discover::search::{Counts, Facet, Filters, ONLINE};
use crate::graph::Id;
use crate::model::language::Language;
use crate::model::title::words;
use crate::{Kind, Result};

/// How many values of a facet are counted for the reader.
const SHOWN: usize = 12;

/// For a facet of which an edition has no value.
const NONE: u32 = u32::MAX;

pub(super) struct Facets {
    /// The facet of each value, and a term that spells it. Sorted by facet and folded text.
    values: Table<2>,
    /// Where each work's rows start in `topics` and `editions`.
    starts: Table<2>,
    topics: Table<1>,
    /// A language, a form, a decade, and whether it is online.
    editions: Table<4>,
}

/// The values that a search has chosen.
#[derive(Default)]
pub(super) struct Chosen {
    topics: Vec<u32>,
    of_edition: Vec<u32>,
}

impl Chosen {
    fn admits(&self, edition: &[u32; 4]) -> bool {
        self.of_edition.iter().all(|it| edition.contains(it))
    }
}

impl Facets {
    pub fn new(reader: &Reader<'_>, entries: &[Entry]) -> Self {
        let mut builder = Builder::default();
        for entry in entries.iter().take_while(|it| it.kind == Kind::Work) {
            builder.mark_start();
            builder.add_topics(reader, entry.id);
            builder.add_editions(reader, entry.id);
        }
        builder.mark_start();
        builder.finish(reader)
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        folder::write(path, "facet-values", &self.values.0)?;
        folder::write(path, "facet-starts", &self.starts.0)?;
        folder::write(path, "facet-topics", &self.topics.0)?;
        folder::write(path, "facet-editions", &self.editions.0)
    }

    pub fn open(folder: &Folder) -> Result<Self> {
        Ok(Self {
            values: folder.table("facet-values")?,
            starts: folder.table("facet-starts")?,
            topics: folder.table("facet-topics")?,
            editions: folder.table("facet-editions")?,
        })
    }

    /// `None` if no work has one of the values.
    pub fn choose(&self, reader: &Reader<'_>, filters: &Filters) -> Option<Chosen> {
        let mut chosen = Chosen::default();
        for (facet, text) in filters.chosen() {
            let wanted = (facet as u32, words(text));
            let key = |row: [u32; 2]| (row[0], words(&spelling(reader, row)));
            let value = self.values.partition_point(|row| key(row) < wanted);
            self.values.get(value).filter(|&row| key(row) == wanted)?;
            match facet {
                Facet::Author | Facet::Subject | Facet::Genre => chosen.topics.push(value as u32),
                _ => chosen.of_edition.push(value as u32),
            }
        }
        Some(chosen)
    }

    pub fn admits(&self, work: u32, chosen: &Chosen) -> bool {
        let (topics, editions) = self.rows_of(work);
        let has = |value: &u32| self.topics.rows(topics.clone()).any(|it| it == [*value]);
        let mut editions = self.editions.rows(editions);
        chosen.topics.iter().all(has)
            && (chosen.of_edition.is_empty() || editions.any(|it| chosen.admits(&it)))
    }

    /// The commonest values, each with the number of works that choosing it too would leave.
    pub fn count(
        &self,
        reader: &Reader<'_>,
        works: impl Iterator<Item = u32>,
        chosen: &Chosen,
    ) -> Counts {
        let mut counts = vec![0_u32; self.values.len()];
        let mut seen = Vec::new();
        let mut own = Vec::new();
        for work in works {
            let (topics, editions) = self.rows_of(work);
            own.clear();
            own.extend(self.topics.rows(topics).flatten());
            let editions = self.editions.rows(editions);
            own.extend(editions.filter(|it| chosen.admits(it)).flatten());
            own.sort_unstable();
            own.dedup();
            for &value in &own {
                if let Some(count) = counts.get_mut(value as usize) {
                    seen.extend((*count == 0).then_some(value));
                    *count += 1;
                }
            }
        }
        let is_chosen = |it: u32| chosen.topics.contains(&it) || chosen.of_edition.contains(&it);
        seen.sort_unstable_by_key(|&it| (!is_chosen(it), Reverse(counts[it as usize]), it));
        let mut found = Counts::default();
        for value in seen {
            if let Some(row) = self.values.get(value as usize)
                && let Some(list) = found.get_mut(row[0] as usize)
                && list.len() < SHOWN
            {
                list.push((spelling(reader, row), counts[value as usize] as usize));
            }
        }
        found
    }

    fn rows_of(&self, work: u32) -> (Range<usize>, Range<usize>) {
        let start = |at| {
            self.starts
                .get(at)
                .unwrap_or_default()
                .map(|it| it as usize)
        };
        let (first, next) = (start(work as usize), start(work as usize + 1));
        (first[0]..next[0], first[1]..next[1])
    }
}

fn spelling(reader: &Reader<'_>, [facet, term]: [u32; 2]) -> String {
    let text = || reader.text(Id::new(term as usize));
    match Facet::ALL.get(facet as usize) {
        Some(Facet::Online) => ONLINE.into(),
        Some(Facet::Language) => Language::tag_of(&text()).into(),
        Some(Facet::Date) => format!("{}0", text().get(..3).unwrap_or_default()),
        _ => text().into(),
    }
}

/// Numbers the values as they come. Those that are spelt alike are merged at the end.
#[derive(Default)]
struct Builder {
    values: HashMap<[u32; 2], u32>,
    /// How often each is used, which tells the spelling to keep.
    uses: Vec<u32>,
    starts: Vec<[u32; 2]>,
    topics: Vec<u32>,
    editions: Vec<[u32; 4]>,
}

impl Builder {
    fn mark_start(&mut self) {
        let start = [self.topics.len() as u32, self.editions.len() as u32];
        self.starts.push(start);
    }

    fn value(&mut self, facet: Facet, term: Option<Id>) -> u32 {
        let Some(term) = term else {
            return NONE;
        };
        let next = self.values.len() as u32;
        let value = *self
            .values
            .entry([facet as u32, term.index() as u32])
            .or_insert(next);
        self.uses.resize(self.values.len(), 0);
        self.uses[value as usize] += 1;
        value
    }

    fn add_topics(&mut self, reader: &Reader<'_>, work: Id) {
        for (found, object) in reader.statements(work) {
            let facet = match found {
                Use::Creator => Facet::Author,
                Use::Subject if !reader.is_class_number(object) => Facet::Subject,
                Use::Genre => Facet::Genre,
                _ => continue,
            };
            let value = self.value(facet, reader.label(object));
            self.topics.extend((value != NONE).then_some(value));
        }
    }

    fn add_editions(&mut self, reader: &Reader<'_>, work: Id) {
        let mut rows = Vec::new();
        for expression in reader.objects(work, Use::Expression) {
            let each = |wanted| {
                let all: Vec<_> = reader.objects(expression, wanted).map(Some).collect();
                if all.is_empty() { vec![None] } else { all }
            };
            let (languages, forms) = (each(Use::Language), each(Use::Form));
            for manifestation in each(Use::Manifestation) {
                let first = |wanted| reader.objects(manifestation?, wanted).next();
                let date = self.value(Facet::Date, first(Use::Year));
                let online = self.value(Facet::Online, first(Use::Address).map(|_| Id::new(0)));
                for &language in &languages {
                    let language = self.value(Facet::Language, language);
                    for &form in &forms {
                        rows.push([language, self.value(Facet::Form, form), date, online]);
                    }
                }
            }
        }
        rows.sort_unstable();
        rows.dedup();
        self.editions.extend(rows);
    }

    fn finish(self, reader: &Reader<'_>) -> Facets {
        let values: Vec<_> = self.values.into_iter().collect();
        let mut sorted: Vec<_> = values
            .into_par_iter()
            .map(|(row, first)| ((row[0], words(&spelling(reader, row))), row, first))
            .collect();
        sorted.par_sort_unstable();
        let mut places = vec![NONE; sorted.len()];
        let mut rows = Vec::new();
        for alike in sorted.chunk_by(|a, b| a.0 == b.0) {
            for (.., first) in alike {
                places[*first as usize] = rows.len() as u32;
            }
            let commonest = alike
                .iter()
                .min_by_key(|it| Reverse(self.uses[it.2 as usize]));
            rows.extend(commonest.map(|it| it.1));
        }
        let place = |value: u32| places.get(value as usize).copied().unwrap_or(NONE);
        Facets {
            values: rows.into_iter().collect(),
            starts: self.starts.into_iter().collect(),
            topics: self.topics.into_iter().map(|it| [place(it)]).collect(),
            editions: self.editions.into_iter().map(|it| it.map(place)).collect(),
        }
    }
}
