//! A search, and its answer for a reader.

use std::ops::Range;

use serde::Serialize;

use super::{Link, Locale, NAMED, Source, Summary};
use crate::model::title::words;
use crate::{Kind, Result};

/// The only value of [`Facet::Online`].
pub(crate) const ONLINE: &str = "yes";

/// How many agents and subjects are shown above the works.
const NAMES: usize = 6;

#[derive(Clone, Default)]
pub(crate) struct Search {
    /// With none, the filters alone choose.
    pub words: String,
    /// With none, works and all of [`NAMED`].
    pub kinds: Vec<Kind>,
    pub filters: Filters,
    pub range: Range<usize>,
    /// Whether only an entity's own names and titles count, and not its creators or subjects.
    pub by_name: bool,
    pub matching: Matching,
    pub sort: Sort,
    pub counts_facets: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Matching {
    /// Every word must be there, or an inflection of it.
    #[default]
    Strict,
    /// If that finds nothing, slips are mended and stray words left out.
    Forgiving,
    /// The last word may be unfinished.
    Typing,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) enum Sort {
    #[default]
    Relevance,
    /// By the earliest year that is known of each work.
    Newest,
    Oldest,
    /// In the alphabet of the language with this tag.
    Title(String),
}

impl Sort {
    pub const NAMES: [&str; 4] = ["relevance", "date", "oldest", "title"];

    pub fn named(name: &str, locale: &Locale) -> Self {
        match name {
            "date" => Self::Newest,
            "oldest" => Self::Oldest,
            "title" => Self::Title(locale.tag().into()),
            _ => Self::Relevance,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Facet {
    Language,
    Form,
    /// A decade, by its first year.
    Date,
    Author,
    Subject,
    Genre,
    Online,
}

impl Facet {
    pub const ALL: [Self; 7] = [
        Self::Language,
        Self::Form,
        Self::Date,
        Self::Author,
        Self::Subject,
        Self::Genre,
        Self::Online,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Language => "language",
            Self::Form => "form",
            Self::Date => "date",
            Self::Author => "author",
            Self::Subject => "subject",
            Self::Genre => "genre",
            Self::Online => "online",
        }
    }

    fn label(self, value: &str, locale: &Locale) -> String {
        match self {
            Self::Language => locale.language(value).into(),
            Self::Form => locale.term(value).into(),
            Self::Date => format!("{value}–{}9", value.get(..3).unwrap_or("")),
            Self::Online => locale.word("available online").into(),
            Self::Author | Self::Subject | Self::Genre => value.into(),
        }
    }
}

/// The chosen value of each facet, or nothing.
#[derive(Clone, Default)]
pub(crate) struct Filters([String; Facet::ALL.len()]);

impl Filters {
    /// A language may be given by its name, and a decade by any of its years.
    pub fn new(value: impl Fn(Facet) -> String) -> Self {
        Self(Facet::ALL.map(|facet| {
            match (facet, value(facet)) {
                (Facet::Language, word) => crate::model::language::Language::tag_of(&word).into(),
                (Facet::Date, year) => year
                    .parse()
                    .map_or(year, |year: u16| format!("{:04}", year / 10 * 10)),
                (Facet::Online, text) if ["true", "1", "on"].contains(&&*text) => ONLINE.into(),
                (_, text) => text,
            }
        }))
    }

    pub fn get(&self, facet: Facet) -> &str {
        &self.0[facet as usize]
    }

    pub fn chosen(&self) -> impl Iterator<Item = (Facet, &str)> {
        let all = Facet::ALL.into_iter().map(|facet| (facet, self.get(facet)));
        all.filter(|(_, value)| !value.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        self.chosen().next().is_none()
    }
}

/// For each facet, its commonest values with their numbers of works.
pub(super) type Counts = [Vec<(String, usize)>; Facet::ALL.len()];

#[derive(Default)]
pub(crate) struct Found {
    pub total: usize,
    pub hits: Vec<Hit>,
    pub facets: Counts,
    /// Whether the words are something's ISBN or other number.
    pub is_identifier: bool,
    /// What was looked for, if not the words as they were given.
    pub change: Option<Change>,
    /// Another spelling that would find more.
    pub suggestion: Option<String>,
}

pub(crate) struct Hit {
    pub link: Link,
    /// Higher is better. Only those of one search can be compared.
    pub score: f32,
}

#[derive(Serialize)]
pub(crate) struct Change {
    pub query: String,
    pub left_out: Vec<String>,
}

/// The answer to a reader's search.
#[derive(Serialize)]
pub(crate) struct Results {
    pub query: String,
    pub changed: Option<Change>,
    pub suggestion: Option<String>,
    pub total: usize,
    /// The agents and subjects that match best.
    pub names: Vec<Link>,
    pub works: Vec<Summary>,
    pub facets: Vec<FacetValues>,
}

#[derive(Serialize)]
pub(crate) struct FacetValues {
    pub name: &'static str,
    pub values: Vec<FacetValue>,
}

#[derive(Serialize)]
pub(crate) struct FacetValue {
    pub value: String,
    pub label: String,
    pub count: usize,
    pub is_chosen: bool,
}

impl Results {
    pub fn of(source: &dyn Source, search: Search, locale: &Locale) -> Result<Self> {
        let search = Search {
            kinds: vec![Kind::Work],
            counts_facets: true,
            ..search
        };
        let mut found = source.search(&search)?;
        let mut names = Vec::new();
        if search.range.start == 0 && search.filters.is_empty() {
            names = self::names(source, &search.words, Matching::Strict)?.0;
            if !names.is_empty() {
                // The words are right, though no work has them.
            } else if let Some(change) = &found.change {
                names = self::names(source, &change.query, Matching::Strict)?.0;
            } else if found.total == 0 && search.matching == Matching::Forgiving {
                (names, found.change) = self::names(source, &search.words, search.matching)?;
            }
        }
        let links: Vec<Link> = found.hits.into_iter().map(|hit| hit.link).collect();
        let mut works = Summary::of(source, &links, locale)?;
        if found.is_identifier {
            for work in &mut works {
                work.find_edition(source, &search.words)?;
            }
        }
        let facets = Facet::ALL.into_iter().zip(found.facets);
        let facets = facets.map(|(facet, counts)| {
            FacetValues::new(facet, counts, search.filters.get(facet), locale)
        });
        Ok(Self {
            facets: facets.collect(),
            query: search.words,
            changed: found.change,
            suggestion: found.suggestion,
            total: found.total,
            names,
            works,
        })
    }
}

impl FacetValues {
    fn new(facet: Facet, mut counts: Vec<(String, usize)>, chosen: &str, locale: &Locale) -> Self {
        if facet == Facet::Date {
            counts.sort_by(|a, b| b.cmp(a));
        }
        let is_chosen = |value: &str| !chosen.is_empty() && words(value) == words(chosen);
        // A filter that leaves nothing must still be there to be taken away.
        if !chosen.is_empty() && !counts.iter().any(|(value, _)| is_chosen(value)) {
            counts.push((chosen.into(), 0));
        }
        let value = |(value, count): (String, usize)| FacetValue {
            is_chosen: is_chosen(&value),
            label: facet.label(&value, locale),
            value,
            count,
        };
        Self {
            name: facet.name(),
            values: counts.into_iter().map(value).collect(),
        }
    }
}

/// The agents and subjects with these words. Of equal labels, only the first.
fn names(
    source: &dyn Source,
    text: &str,
    matching: Matching,
) -> Result<(Vec<Link>, Option<Change>)> {
    let found = source.search(&Search {
        words: text.into(),
        kinds: NAMED.into(),
        range: 0..2 * NAMES,
        by_name: true,
        matching,
        ..Search::default()
    })?;
    let mut links = Link::distinct(found.hits.into_iter().map(|hit| hit.link));
    links.truncate(NAMES);
    Ok((links, found.change))
}
