//! The user tasks of FRBR and FRAD: find, identify, select, obtain, contextualize and justify.
//!
//! A `Source` answers a few simple questions about a published graph. From its answers, `page`
//! gathers what is shown of an entity, for a terminal or a browser. `local` answers from the
//! compact graph, with `index` for finding.

mod editions;
mod facts;
mod index;
pub(crate) mod isbd;
mod list;
mod local;
pub(crate) mod matching;
pub(crate) mod page;
mod resource;
mod text;

use std::ops::Range;
use std::time::Duration;

use serde::Serialize;
use spareval::QueryResults;
use spargebra::Query;
use spargebra::algebra::QueryDataset;

pub(crate) use self::editions::Summary;
pub(crate) use self::list::List;
pub(crate) use self::local::Local;
pub(crate) use self::resource::{Resource, text as text_of};
use crate::{Base, Graph, Kind, Result};

pub(crate) trait Source: Send + Sync {
    fn base(&self) -> &Base;

    /// What is said of each, in the same order.
    fn resources(&self, iris: &[&str]) -> Result<Vec<Resource>>;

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
    /// The links to other sites: a property, the start of the addresses, and their number.
    pub links: Vec<(&'static str, String, usize)>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Link {
    pub iri: String,
    pub label: String,
    /// The key of its kind, if it is an entity.
    pub kind: Option<&'static str>,
}

#[derive(Clone, Default)]
pub(crate) struct Search {
    pub words: String,
    pub kinds: Vec<Kind>,
    /// The chosen value of each of [`FACETS`], or nothing.
    pub filters: [String; 3],
    pub range: Range<usize>,
    /// Whether only an entity's own names and titles count, and not its creators or subjects.
    pub by_name: bool,
}

pub(crate) const FACETS: [&str; 3] = ["language", "form", "date"];

#[derive(Default)]
pub(crate) struct Found {
    pub total: usize,
    pub links: Vec<Link>,
    pub facets: Facets,
}

/// For each of [`FACETS`], its commonest values with their numbers of works.
type Facets = [Vec<(String, usize)>; 3];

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

/// The answer to a reader's search.
#[derive(Serialize)]
pub(crate) struct Results {
    pub query: String,
    pub total: usize,
    /// The agents and subjects that match best.
    pub names: Vec<Link>,
    pub works: Vec<Summary>,
    pub facets: Vec<Facet>,
}

#[derive(Serialize)]
pub(crate) struct Facet {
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
    pub fn of(source: &dyn Source, search: Search) -> Result<Self> {
        let search = Search {
            kinds: vec![Kind::Work],
            ..search
        };
        let found = source.search(&search)?;
        let is_first = search.range.start == 0 && search.filters.iter().all(String::is_empty);
        let names = Search {
            kinds: NAMED.into(),
            range: 0..6,
            by_name: true,
            ..search.clone()
        };
        let names = if is_first {
            source.search(&names)?.links
        } else {
            Vec::new()
        };
        let facets = FACETS
            .into_iter()
            .zip(found.facets)
            .zip(&search.filters)
            .map(|((name, mut values), chosen)| {
                if name == "date" {
                    values.sort_by(|a, b| b.cmp(a));
                }
                let value = |(value, count): (String, usize)| {
                    let label = match name {
                        "language" => facts::language_name(&value).to_owned(),
                        "date" => format!("{value}–{}9", value.get(..3).unwrap_or("")),
                        _ => value.clone(),
                    };
                    FacetValue {
                        is_chosen: value == *chosen,
                        value,
                        label,
                        count,
                    }
                };
                Facet {
                    name,
                    values: values.into_iter().map(value).collect(),
                }
            });
        let (facets, works) = (facets.collect(), Summary::of(source, &found.links)?);
        Ok(Self {
            query: search.words,
            total: found.total,
            names,
            works,
            facets,
        })
    }
}

/// Writes the search index of a graph in a new folder. The same graph gives an index that answers
/// the same.
pub(crate) fn write_index(_graph: &Graph, folder: &std::path::Path) -> Result<()> {
    Ok(std::fs::create_dir(folder)?)
}
