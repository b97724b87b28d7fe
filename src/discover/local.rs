//! A source whose graph is in memory.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::index::Index;
use super::{Found, Link, Resource, Search, Source};
use crate::model::title::words;
use crate::rdf::namespace::{RDF_TYPE, RDFS_LABEL};
use crate::rdf::{Graph, Id};
use crate::{Base, Kind, Result};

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
    pub fn new(graph: Graph) -> Self {
        let (label, is_a, predicates) =
            (graph.iri(RDFS_LABEL), graph.iri(RDF_TYPE), graph.predicates().collect());
        Self { graph, label, is_a, predicates, ranks: OnceLock::new(), index: OnceLock::new() }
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
            let labelled = self.label.map_or(&[][..], |label| self.graph.with_predicate(label));
            let key = |&[_, label, subject]: &[Id; 3]| {
                (words(&self.graph.term(label).text().unwrap_or_default()), subject)
            };
            let mut order: Vec<_> = labelled.par_iter().map(key).collect();
            order.par_sort_unstable();
            let mut ranks = vec![u32::MAX; self.graph.term_count()];
            (0..).zip(order).for_each(|(rank, (_, subject))| ranks[subject.index()] = rank);
            ranks
        })
    }

    fn link(&self, id: Id) -> Link {
        let graph = &self.graph;
        let text =
            |id| graph.term(id).text().map_or_else(|| graph.term(id).0.to_owned(), String::from);
        let label = self.label.and_then(|label| graph.objects(id, label).next());
        let classes = self.is_a.into_iter().flat_map(|is_a| graph.objects(id, is_a));
        let kind = classes.filter_map(|class| Kind::from_iri(graph.term(class).iri()?)).min();
        Link { iri: text(id), label: text(label.unwrap_or(id)), kind: kind.map(Kind::key) }
    }
}

impl Source for Local {
    fn base(&self) -> &Base {
        self.graph.base()
    }

    fn resources(&self, iris: &[&str]) -> Result<Vec<Resource>> {
        let graph = &self.graph;
        let statement = |triple: &[Id; 3]| {
            (graph.term(triple[1]).iri().unwrap_or("").to_owned(), graph.term(triple[2]).to_term())
        };
        let resource = |iri: &&str| {
            let triples = graph.iri(iri).map_or(&[][..], |id| graph.about(id));
            Resource { iri: (*iri).to_owned(), statements: triples.iter().map(statement).collect() }
        };
        Ok(iris.iter().map(resource).collect())
    }

    fn links(&self, iris: &[&str]) -> Result<Vec<Link>> {
        let unknown = |iri: &str| Link { iri: iri.into(), label: iri.into(), kind: None };
        Ok(iris
            .iter()
            .map(|iri| self.graph.iri(iri).map_or_else(|| unknown(iri), |id| self.link(id)))
            .collect())
    }

    fn referring(&self, iri: &str) -> Result<Vec<(String, usize)>> {
        let Some(id) = self.graph.iri(iri) else { return Ok(Vec::new()) };
        let counts = self
            .predicates
            .iter()
            .map(|&predicate| (predicate, self.graph.subjects(predicate, id).len()));
        let named =
            |(predicate, count)| Some((self.graph.term(predicate).iri()?.to_owned(), count));
        Ok(counts.filter(|(_, count)| *count > 0).filter_map(named).collect())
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
        let links =
            sorted_range(ranked, search.range.clone()).into_iter().map(|(.., id)| self.link(id));
        Ok(Found { total, links: links.collect(), facets })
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
