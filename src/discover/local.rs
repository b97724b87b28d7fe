//! A source whose graph is in memory.

use std::ops::Range;
use std::sync::OnceLock;
use std::time::Duration;

use rayon::prelude::*;
use spareval::QueryResults;
use spargebra::Query;

use super::index::Index;
use super::{Found, Link, Question, Resource, Search, Source, Statistics};
use crate::graph::{Graph, Id};
use crate::iri::namespace::{RDF_TYPE, RDFS_LABEL};
use crate::model::title::words;
use crate::{Attribute, Base, Kind, Result, sparql};

/// How many sets of links the statistics have of one property.
const LINK_SETS: usize = 20;

pub(crate) struct Local {
    pub graph: Graph,
    label: Option<Id>,
    is_a: Option<Id>,
    predicates: Vec<Id>,
    /// For each term, its place in the order of labels.
    ranks: OnceLock<Vec<u32>>,
    index: OnceLock<Index>,
}

impl Local {
    /// With the index that [`write_index`](super::write_index) wrote, if it is there and whole.
    pub fn with_index(self, _folder: Option<std::path::PathBuf>) -> Self {
        self
    }

    pub fn new(mut graph: Graph) -> Self {
        // A dump does not say what its base is, but its IRIs do.
        let class = graph.iri(RDF_TYPE).zip(graph.iri(Kind::Work.iri()));
        let works = || {
            class
                .into_iter()
                .flat_map(|(is_a, class)| graph.subjects(is_a, class))
                .filter_map(|id| graph.term(id).iri())
        };
        let is_used = works().any(|iri| iri.starts_with(graph.base().as_str()));
        let evident = works().take_while(|_| !is_used).find_map(Base::of_work);
        if let Some(base) = evident {
            graph.base = base;
        }
        let (label, is_a, predicates) = (
            graph.iri(RDFS_LABEL),
            graph.iri(RDF_TYPE),
            graph.predicates().collect(),
        );
        Self {
            graph,
            label,
            is_a,
            predicates,
            ranks: OnceLock::new(),
            index: OnceLock::new(),
        }
    }

    /// Does now what the first list and search would have to. Call it before using several threads.
    pub fn prepared(self) -> Self {
        self.ranks();
        self.index();
        self
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.graph))
    }

    fn ranks(&self) -> &[u32] {
        self.ranks.get_or_init(|| {
            let labelled = self
                .label
                .map_or(&[][..], |label| self.graph.with_predicate(label));
            let key = |&[_, label, subject]: &[Id; 3]| {
                (
                    words(&self.graph.term(label).text().unwrap_or_default()),
                    subject,
                )
            };
            let mut order: Vec<_> = labelled.par_iter().map(key).collect();
            order.par_sort_unstable();
            let mut ranks = vec![u32::MAX; self.graph.term_count()];
            (0..)
                .zip(order)
                .for_each(|(rank, (_, subject))| ranks[subject.index()] = rank);
            ranks
        })
    }

    fn link(&self, id: Id) -> Link {
        let graph = &self.graph;
        let text = |id| {
            graph
                .term(id)
                .text()
                .map_or_else(|| graph.term(id).0.to_owned(), String::from)
        };
        let label = self.label.and_then(|label| graph.objects(id, label).next());
        let classes = self
            .is_a
            .into_iter()
            .flat_map(|is_a| graph.objects(id, is_a));
        let kind = classes
            .filter_map(|class| Kind::from_iri(graph.term(class).iri()?))
            .min();
        Link {
            iri: text(id),
            label: text(label.unwrap_or(id)),
            kind: kind.map(Kind::key),
        }
    }
}

impl Source for Local {
    fn base(&self) -> &Base {
        self.graph.base()
    }

    fn resources(&self, iris: &[&str]) -> Result<Vec<Resource>> {
        let graph = &self.graph;
        let statement = |triple: &[Id; 3]| {
            (
                graph.term(triple[1]).iri().unwrap_or("").to_owned(),
                graph.term(triple[2]).to_term(),
            )
        };
        let resource = |iri: &&str| {
            let triples = graph.iri(iri).map_or(&[][..], |id| graph.about(id));
            Resource {
                iri: (*iri).to_owned(),
                statements: triples.iter().map(statement).collect(),
            }
        };
        Ok(iris.iter().map(resource).collect())
    }

    fn links(&self, iris: &[&str]) -> Result<Vec<Link>> {
        let unknown = |iri: &str| Link {
            iri: iri.into(),
            label: iri.into(),
            kind: None,
        };
        Ok(iris
            .iter()
            .map(|iri| {
                self.graph
                    .iri(iri)
                    .map_or_else(|| unknown(iri), |id| self.link(id))
            })
            .collect())
    }

    fn referring(&self, iri: &str) -> Result<Vec<(String, usize)>> {
        let Some(id) = self.graph.iri(iri) else {
            return Ok(Vec::new());
        };
        let counts = self
            .predicates
            .iter()
            .map(|&predicate| (predicate, self.graph.subjects(predicate, id).len()));
        let named =
            |(predicate, count)| Some((self.graph.term(predicate).iri()?.to_owned(), count));
        Ok(counts
            .filter(|(_, count)| *count > 0)
            .filter_map(named)
            .collect())
    }

    fn referrers(
        &self,
        property: &str,
        iri: &str,
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)> {
        let Some((property, id)) = self.graph.iri(property).zip(self.graph.iri(iri)) else {
            return Ok((Vec::new(), 0));
        };
        let ranks = self.ranks();
        let subjects: Vec<_> = self
            .graph
            .subjects(property, id)
            .map(|subject| (ranks[subject.index()], subject))
            .collect();
        let total = subjects.len();
        Ok((
            sorted_range(subjects, range)
                .into_iter()
                .map(|(_, subject)| self.link(subject))
                .collect(),
            total,
        ))
    }

    fn search(&self, search: &Search) -> Result<Found> {
        let (hits, facets) = self.index().search(search);
        let ranks = self.ranks();
        let ranked: Vec<_> = hits
            .into_iter()
            .map(|(score, id)| (std::cmp::Reverse(score), ranks[id.index()], id))
            .collect();
        let total = ranked.len();
        let links = sorted_range(ranked, search.range.clone())
            .into_iter()
            .map(|(.., id)| self.link(id));
        Ok(Found {
            total,
            links: links.collect(),
            facets,
        })
    }

    fn query(&self, question: Question<'_>, _: Duration) -> Result<QueryResults<'_>> {
        let mut query = question.query;
        let (Query::Select { dataset, .. }
        | Query::Construct { dataset, .. }
        | Query::Describe { dataset, .. }
        | Query::Ask { dataset, .. }) = &mut query;
        *dataset = question.dataset.or(dataset.take());
        sparql::evaluate(&self.graph, query)
    }

    fn statistics(&self) -> Result<Statistics> {
        let graph = &self.graph;
        let mut links = Vec::new();
        for property in [Attribute::SameAs, Attribute::SeeAlso]
            .into_iter()
            .filter_map(|it| it.iri(Kind::Work))
        {
            let triples = graph
                .iri(property)
                .map_or(&[][..], |id| graph.with_predicate(id));
            let site = |triple: &[Id; 3]| {
                let iri = graph.term(triple[1]).iri()?;
                iri.get(..=iri.match_indices('/').nth(2)?.0)
            };
            let runs = triples.chunk_by(|a, b| site(a) == site(b));
            let mut sets: Vec<_> = runs
                .filter_map(|run| Some((property, site(&run[0])?.to_owned(), run.len())))
                .collect();
            sets.sort_by_key(|set| std::cmp::Reverse(set.2));
            links.extend(sets.into_iter().take(LINK_SETS));
        }
        let kinds = Kind::ALL
            .iter()
            .map(|&kind| (kind, graph.count(kind)))
            .filter(|it| it.1 > 0);
        Ok(Statistics {
            triples: graph.len(),
            kinds: kinds.collect(),
            links,
        })
    }

    fn graph(&self) -> Option<&Graph> {
        Some(&self.graph)
    }
}

/// Those that would be in this range if all were sorted.
fn sorted_range<T: Ord>(mut all: Vec<T>, range: Range<usize>) -> Vec<T> {
    if range.end < all.len() {
        all.select_nth_unstable(range.end);
        all.truncate(range.end);
    }
    if range.start >= all.len() {
        return Vec::new();
    }
    all.select_nth_unstable(range.start);
    let mut page = all.split_off(range.start);
    page.sort_unstable();
    page
}
