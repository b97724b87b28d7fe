//! The user tasks of FRBR and FRAD: find, identify, select, obtain, contextualize and justify.
//!
//! A `Source` answers a few simple questions about a published graph. `local` answers from the
//! compact graph and its `index`. From a source's answers, `search` and `page` gather what a reader
//! is shown, in a terminal or a browser, and in the words of a `locale`.

mod editions;
mod facts;
mod index;
pub(crate) mod isbd;
mod list;
mod local;
mod locale;
pub(crate) mod matching;
pub(crate) mod page;
mod resource;
mod search;
mod summary;
mod text;
mod timeline;
mod topics;

use std::cmp::Ordering;
use std::ops::Range;
use std::time::Duration;

use hashbrown::HashSet;
use serde::Serialize;
use spareval::QueryResults;
use spargebra::Query;
use spargebra::algebra::QueryDataset;

pub(crate) use self::editions::{Edition, Expression};
pub(crate) use self::index::{Overview, Tally, is_whole_index, write_index};
pub(crate) use self::list::{List, Place};
pub(crate) use self::local::Local;
pub(crate) use self::locale::Locale;
pub(crate) use self::resource::{Property, Resource, text as text_of};
pub(crate) use self::search::{Facet, Filters, Found, Hit, Matching, Results, Search, Sort};
pub(crate) use self::summary::Summary;
pub(crate) use self::timeline::{Period, span};
use crate::iri::namespace::RDF_TYPE;
use crate::model::title::words;
use crate::{Base, Graph, Kind, Result};

/// A method with a default is one that only an index lets a source do well.
pub(crate) trait Source: Send + Sync {
    fn base(&self) -> &Base;

    /// What is said of each, in the same order.
    fn resources(&self, iris: &[&str]) -> Result<Vec<Resource>>;

    /// As [`Self::resources`], but it may leave out all but the elements with these keys.
    fn outlines(&self, iris: &[&str], _keys: &[&str]) -> Result<Vec<Resource>> {
        self.resources(iris)
    }

    /// The label and kind of each, in the same order.
    fn links(&self, iris: &[&str]) -> Result<Vec<Link>>;

    /// Each property that leads to this IRI, and from how many subjects.
    fn referring(&self, iri: &str) -> Result<Vec<(String, usize)>>;

    /// The subjects that have this value, in the order of their labels, and how many there are.
    fn referrers(
        &self,
        property: &str,
        iri: &str,
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)>;

    /// As [`Self::referrers`], less those that have the value for a property in `except` too. With an
    /// index, the parts of a series are in their order, and other works have the most published first.
    fn ranked(
        &self,
        property: &str,
        iri: &str,
        except: &[&str],
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)>;

    /// All of a kind, in a language's alphabetical order, and how many there are.
    fn browse(
        &self,
        kind: Kind,
        _language: &str,
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)> {
        self.referrers(RDF_TYPE, kind.iri(), range)
    }

    /// Where in that order each letter starts, if any label has it.
    fn initials(&self, _kind: Kind, _language: &str, _letters: &[&str]) -> Vec<Option<usize>> {
        Vec::new()
    }

    /// How many works name an agent or a subject, roughly.
    fn uses(&self, _iri: &str) -> u32 {
        0
    }

    /// When the works that have this value were first published.
    fn timeline(&self, _property: &str, _iri: &str) -> Vec<Period> {
        Vec::new()
    }

    /// The best first.
    fn search(&self, search: &Search) -> Result<Found>;

    /// Call it, and read its results, within a [`Budget`](crate::sparql::Budget).
    fn query(&self, question: Question<'_>, time: Duration) -> Result<QueryResults<'_>>;

    fn statistics(&self) -> Result<Statistics>;

    /// Whether it can answer.
    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// The whole graph, if it is at hand.
    fn graph(&self) -> Option<&Graph> {
        None
    }

    fn resource(&self, iri: &str) -> Result<Resource> {
        Ok(self.resources(&[iri])?.pop().unwrap_or_default())
    }
}

/// A SPARQL query, as it was written and as it was parsed.
pub(crate) struct Question<'a> {
    pub text: &'a str,
    pub query: Query,
    /// The graphs that the protocol names, which go before the query's own.
    pub dataset: Option<QueryDataset>,
}

pub(crate) struct Statistics {
    pub triples: usize,
    /// The kinds that there are, with their numbers.
    pub kinds: Vec<(Kind, usize)>,
    pub overview: Overview,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Link {
    pub iri: String,
    pub label: String,
    /// The key of its kind, if it is an entity.
    pub kind: Option<&'static str>,
}

impl Link {
    /// Of those whose labels differ at most in case, accents and punctuation, the first.
    pub fn distinct(links: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut seen = HashSet::new();
        let links = links.into_iter();
        links.filter(|it| seen.insert(words(&it.label))).collect()
    }

    pub fn iris(links: &[Self]) -> Vec<&str> {
        links.iter().map(|link| &*link.iri).collect()
    }
}

/// The kinds, besides works, that a search finds.
pub(crate) const NAMED: [Kind; 7] = [
    Kind::Person,
    Kind::Family,
    Kind::CorporateBody,
    Kind::Concept,
    Kind::Object,
    Kind::Event,
    Kind::Place,
];

/// Those that would be in this range if all were sorted.
fn sorted_range<T>(
    mut all: Vec<T>,
    range: Range<usize>,
    compare: impl Fn(&T, &T) -> Ordering,
) -> Vec<T> {
    if range.end < all.len() {
        all.select_nth_unstable_by(range.end, &compare);
        all.truncate(range.end);
    }
    if range.start >= all.len() {
        return Vec::new();
    }
    all.select_nth_unstable_by(range.start, &compare);
    let mut page = all.split_off(range.start);
    page.sort_unstable_by(compare);
    page
}
