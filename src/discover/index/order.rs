//! Labels in the order of a language's alphabet, and the parts of a series in theirs.

use std::cmp::Ordering;
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use hashbrown::HashMap;
use icu_collator::options::{CollatorOptions, Strength};
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{Collator, CollatorBorrowed, CollatorPreferences};
use rayon::prelude::*;

use super::folder::{self, Folder};
use super::languages::Languages;
use super::reader::{Reader, Use};
use super::register::{Entry, Register};
use super::table::Table;
use crate::graph::Id;
use crate::model::title::{accented_words, words};
use crate::text::prose::shortened;
use crate::{Kind, Result};

/// The built-in languages of the interface whose alphabets are not the English one.
const STORED: [&str; 2] = ["sv", "cs"];

/// Labels that differ only after this many characters are in the order of their IRIs.
const FILED: usize = 100;

/// Files word by word, with numbers by their value and titles less their article.
pub(crate) struct Filing {
    collator: Option<CollatorBorrowed<'static>>,
    /// Whose articles a title has when its own language is not known.
    main_language: Languages,
}

impl Filing {
    pub fn new(language: &str, main_language: u32) -> Self {
        let locale = language.parse().ok();
        let own = locale.and_then(|it| CollatorPreferences::from_locale_strict(&it).ok());
        let mut preferences = own.unwrap_or_default();
        preferences.numeric_ordering = Some(CollationNumericOrdering::True);
        let mut options = CollatorOptions::default();
        options.strength = Some(Strength::Primary);
        Self {
            collator: Collator::try_new(preferences, options).ok(),
            main_language: Languages(main_language),
        }
    }

    pub(super) fn filed(&self, reader: &Reader<'_>, id: Id, entry: Option<&Entry>) -> Filed {
        let label = reader.text(reader.label(id).unwrap_or(id));
        let mut words = accented_words(&shortened(&label, FILED));
        if let Some(work) = entry.filter(|it| it.kind == Kind::Work)
            && let Some((first, _)) = words.split_once(' ')
        {
            let own = Some(work.languages).filter(|it| !it.is_empty());
            if Languages::in_which(first, "article").meets(own.unwrap_or(self.main_language)) {
                words.drain(..=first.len());
            }
        }
        let kind = entry.map(|entry| entry.kind);
        Filed {
            kind,
            is_class_number: kind == Some(Kind::Concept) && reader.is_class_number(id),
            words: words.into(),
            id,
        }
    }

    fn compare(&self, a: &Filed, b: &Filed) -> Ordering {
        let by_group = (a.kind, a.is_class_number).cmp(&(b.kind, b.is_class_number));
        by_group.then_with(|| self.compare_words(&a.words, &b.words))
    }

    fn compare_words(&self, a: &str, b: &str) -> Ordering {
        match &self.collator {
            Some(collator) => collator.compare(a, b),
            None => a.cmp(b),
        }
    }
}

/// A label as it is filed: by kind, and with class numbers after all names.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Filed {
    kind: Option<Kind>,
    is_class_number: bool,
    words: Box<str>,
    id: Id,
}

pub(super) struct Orders {
    /// For each of [`STORED`], the ids of the entries by kind and label.
    stored: Vec<Table<1>>,
    /// Each series with each of its parts, in order.
    parts: Table<2>,
    /// Those of other languages and kinds, which are sorted when they are first asked for.
    later: Mutex<HashMap<(Kind, String), Table<1>>>,
}

impl Orders {
    /// Puts the entries, which are in the order of their ids, in the English order of their labels.
    pub fn new(reader: &Reader<'_>, entries: &mut Vec<Entry>, main_language: u32) -> Self {
        let english = Filing::new("en", main_language);
        let file = |entry: &Entry| english.filed(reader, entry.id, Some(entry));
        let mut labels: Vec<Filed> = entries.par_iter().map(file).collect();
        // Each sort starts from one that is nearly right, which spares the collator most comparisons.
        labels.par_sort_unstable();
        labels.par_sort_by(|a, b| english.compare(a, b));
        let entry = |id| {
            entries
                .get(entries.binary_search_by_key(&id, |it| it.id).ok()?)
                .copied()
        };
        *entries = labels.par_iter().filter_map(|it| entry(it.id)).collect();

        let mut stored = Vec::new();
        for language in STORED {
            let filing = Filing::new(language, main_language);
            let mut sorted: Vec<&Filed> = labels.iter().collect();
            sorted.par_sort_by(|a, b| filing.compare(a, b));
            stored.push(sorted.iter().map(|it| [it.id.index() as u32]).collect());
        }
        drop(labels);

        Self {
            stored,
            parts: parts(reader, entries),
            later: Mutex::default(),
        }
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        for (language, order) in STORED.iter().zip(&self.stored) {
            folder::write(path, &format!("order-{language}"), &order.0)?;
        }
        folder::write(path, "parts", &self.parts.0)
    }

    pub fn open(folder: &Folder) -> Result<Self> {
        let order = |language| folder.table(&format!("order-{language}"));
        Ok(Self {
            stored: STORED.into_iter().map(order).collect::<Result<_>>()?,
            parts: folder.table("parts")?,
            later: Mutex::default(),
        })
    }
}

/// The entities of one kind, in one language's order.
pub(crate) struct Order<'a> {
    register: &'a Register,
    /// Without it, the order is the register's own.
    ids: Option<Table<1>>,
    rows: Range<u32>,
}

impl Order<'_> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn get(&self, place: usize) -> Option<Id> {
        let row = self.rows.clone().nth(place)?;
        match &self.ids {
            Some(ids) => Some(Id::new(ids.get(row as usize)?[0] as usize)),
            None => Some(self.register.entry(row)?.id),
        }
    }

    /// The place of the first label that starts with this letter.
    pub fn start_of(&self, reader: &Reader<'_>, filing: &Filing, letter: &str) -> Option<usize> {
        let compare = |place, words: &str| {
            let id = self.get(place)?;
            let filed = filing.filed(reader, id, self.register.find(id).as_ref());
            (!filed.is_class_number).then(|| filing.compare_words(&filed.words, words))
        };

        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if compare(middle, letter) == Some(Ordering::Less) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        // Unicode's collation puts this character after every other.
        compare(low, &format!("{letter}\u{FFFF}"))?
            .is_lt()
            .then_some(low)
    }
}

impl Register {
    pub fn order(&self, reader: &Reader<'_>, kind: Kind, language: &str) -> Order<'_> {
        let rows = self.numbers_of(kind);
        let stored = STORED.iter().position(|it| *it == language);
        let (ids, rows) = match stored.and_then(|at| self.orders.stored.get(at)) {
            Some(ids) if !rows.is_empty() => (Some(ids.clone()), rows),
            None if !rows.is_empty() && language == "en" => (None, rows),
            _ => {
                let ids = self.sorted_later(reader, kind, language);
                let rows = 0..ids.len() as u32;
                (Some(ids), rows)
            }
        };
        Order {
            register: self,
            ids,
            rows,
        }
    }

    /// The works that are parts of a work.
    pub fn parts(&self, whole: Id) -> impl Iterator<Item = Id> {
        let (parts, whole) = (&self.orders.parts, whole.index() as u32);
        let start = parts.partition_point(|row| row[0] < whole);
        let end = parts.partition_point(|row| row[0] <= whole);
        parts.rows(start..end).map(|row| Id::new(row[1] as usize))
    }

    fn sorted_later(&self, reader: &Reader<'_>, kind: Kind, language: &str) -> Table<1> {
        // Those who ask meanwhile wait. One thread sorts, since rayon's could be given such a request.
        let later = &self.orders.later;
        let mut later = later.lock().unwrap_or_else(PoisonError::into_inner);
        let sort = || {
            let filing = Filing::new(language, self.overview.main_language);
            let file = |id| filing.filed(reader, id, self.find(id).as_ref());
            let mut labels: Vec<Filed> = reader.instances(kind).map(file).collect();
            labels.sort_unstable();
            labels.sort_by(|a, b| filing.compare(a, b));
            labels.iter().map(|it| [it.id.index() as u32]).collect()
        };
        let order = later.entry((kind, language.into())).or_insert_with(sort);
        order.clone()
    }
}

/// What a statement such as "Open-file report ; 82-4" says of a place in the series with this title.
pub(crate) fn place_in_series<'a>(statement: &'a str, series: &str) -> Option<&'a str> {
    let (title, place) = statement.rsplit_once(" ; ")?;
    let title = words(title.split([',', '/', '(']).next().unwrap_or(title));
    let series = words(series);
    (series.starts_with(&title) || title.starts_with(&series)).then_some(place.trim())
}

/// By their numbers in the series, and those with none by year and title.
fn parts(reader: &Reader<'_>, entries: &[Entry]) -> Table<2> {
    let mut parts = Vec::new();
    for entry in entries {
        parts.extend(reader.objects(entry.id, Use::Whole).map(|it| (it, entry)));
    }
    parts.par_sort_by_cached_key(|&(whole, part)| {
        let numbers = numbers_in_series(reader, part.id, whole);
        (
            whole,
            numbers.is_none(),
            numbers,
            part.year.unwrap_or(u16::MAX),
        )
    });
    let row = |(whole, part): (Id, &Entry)| [whole.index() as u32, part.id.index() as u32];
    parts.into_iter().map(row).collect()
}

/// Only the numbers count, since the word before them varies: "no. 9", "v. 10", "11".
fn numbers_in_series(reader: &Reader<'_>, part: Id, whole: Id) -> Option<Vec<u64>> {
    let series = reader.text(reader.label(whole)?);
    let manifestations = reader.manifestations(part).into_iter();
    let statements = manifestations.flat_map(|it| reader.objects(it, Use::Series));
    let numbers = statements.filter_map(|statement| {
        let statement = reader.text(statement);
        let pieces = place_in_series(&statement, &series)?.split(|c: char| !c.is_ascii_digit());
        Some(pieces.flat_map(str::parse).collect::<Vec<u64>>())
    });
    numbers.filter(|numbers| !numbers.is_empty()).min()
}
