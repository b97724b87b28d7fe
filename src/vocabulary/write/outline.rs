//! The order in which a person would read a graph: each work, then its expressions,
//! manifestations and items; within an entity, the order of the standard.

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::graph::{Graph, Id};
use crate::iri::namespace::RDF_TYPE;
use crate::model::element::Element;
use crate::model::{Kind, Relationship};

pub(super) struct Outline<'a> {
    graph: &'a Graph,
    ranks: HashMap<Id, usize>,
}

impl<'a> Outline<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let mut is_predicate = vec![false; graph.term_count()];
        graph
            .spo()
            .iter()
            .for_each(|triple| is_predicate[triple[1].index()] = true);
        let rank = |predicate| match graph.term(predicate).iri() {
            Some(RDF_TYPE) => 0,
            iri => iri
                .and_then(Element::from_iri)
                .map_or(usize::MAX, |element| element.index),
        };
        let predicates = (0..is_predicate.len())
            .filter(|&index| is_predicate[index])
            .map(Id::new);
        Self {
            graph,
            ranks: predicates.map(|id| (id, rank(id))).collect(),
        }
    }

    /// Every predicate in the graph, in reading order.
    pub fn predicates(&self) -> Vec<Id> {
        let mut predicates: Vec<Id> = self.ranks.keys().copied().collect();
        predicates.sort_by_key(|predicate| (self.ranks[predicate], *predicate));
        predicates
    }

    /// Every subject, once.
    pub fn subjects(&self) -> Vec<Id> {
        let graph = self.graph;
        let all = || {
            graph
                .spo()
                .chunk_by(|a, b| a[0] == b[0])
                .map(|triples| triples[0][0])
        };
        let is_a = graph.iri(RDF_TYPE);
        let classes: Vec<_> = Kind::ALL
            .iter()
            .filter_map(|kind| graph.iri(kind.iri()))
            .collect();
        let mut roots: Vec<_> = all()
            .map(|subject| {
                let types = is_a
                    .into_iter()
                    .flat_map(|is_a| graph.objects(subject, is_a));
                let rank = types
                    .filter_map(|class| classes.iter().position(|c| *c == class))
                    .min();
                (rank.unwrap_or(usize::MAX), subject)
            })
            .collect();
        roots.sort_unstable();

        let downwards: Vec<Id> = [
            Relationship::RealizedThrough,
            Relationship::EmbodiedIn,
            Relationship::ExemplifiedBy,
        ]
        .into_iter()
        .flat_map(Relationship::elements)
        .filter_map(|element| graph.iri(element.iri()))
        .collect();
        let mut pending: Vec<Id> = roots
            .into_iter()
            .rev()
            .map(|(_, subject)| subject)
            .collect();
        let mut seen = vec![false; graph.term_count()];
        let mut subjects = Vec::with_capacity(pending.len());
        while let Some(subject) = pending.pop() {
            let triples = graph.about(subject);
            if !triples.is_empty() && !std::mem::replace(&mut seen[subject.index()], true) {
                subjects.push(subject);
                let below = triples
                    .iter()
                    .rev()
                    .filter(|triple| downwards.contains(&triple[1]));
                pending.extend(below.map(|triple| triple[2]));
            }
        }
        subjects
    }

    /// The triples of a subject, one slice a predicate.
    pub fn properties(&self, subject: Id) -> impl ExactSizeIterator<Item = &'a [[Id; 3]]> {
        let runs = self.graph.about(subject).chunk_by(|a, b| a[1] == b[1]);
        let mut runs: SmallVec<[_; 32]> = runs.map(|run| (self.ranks[&run[0][1]], run)).collect();
        runs.sort_by_key(|(rank, _)| *rank);
        runs.into_iter().map(|(_, run)| run)
    }
}
