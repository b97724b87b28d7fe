//! The triples of a `CONSTRUCT`.

use hashbrown::{HashMap, HashSet};
use oxigraph::model::{BlankNode, Term, Triple};
use spareval::{QuerySolution, QuerySolutionIter, QueryTripleIter};
use spargebra::term::{TermPattern, TriplePattern};

use super::budget::Held;

/// How many bytes of triples are kept so as not to repeat them. A repeat does not change the graph.
const REMEMBERED: usize = 16 << 20;

pub(super) fn triples(
    template: Vec<TriplePattern>,
    solutions: QuerySolutionIter<'_>,
) -> QueryTripleIter<'_> {
    let mut recent = Recent::default();
    QueryTripleIter::new(solutions.flatten().flat_map(move |solution| {
        let mut instance = Instance {
            solution,
            blank_nodes: HashMap::new(),
        };
        let triples = template
            .iter()
            .filter_map(|pattern| instance.triple(pattern));
        triples
            .filter(|triple| recent.is_new(triple))
            .map(Ok)
            .collect::<Vec<_>>()
    }))
}

struct Instance<'a> {
    solution: QuerySolution,
    blank_nodes: HashMap<&'a BlankNode, BlankNode>,
}

impl<'a> Instance<'a> {
    /// SPARQL 16.2: a triple with an unbound variable, or a literal out of place, is left out.
    fn triple(&mut self, pattern: &'a TriplePattern) -> Option<Triple> {
        let predicate = match &pattern.predicate {
            spargebra::term::NamedNodePattern::NamedNode(iri) => iri.clone().into(),
            spargebra::term::NamedNodePattern::Variable(variable) => {
                self.solution.get(variable)?.clone()
            }
        };
        Triple::from_terms(
            self.term(&pattern.subject)?,
            predicate,
            self.term(&pattern.object)?,
        )
        .ok()
    }

    fn term(&mut self, pattern: &'a TermPattern) -> Option<Term> {
        Some(match pattern {
            TermPattern::NamedNode(iri) => iri.clone().into(),
            TermPattern::Literal(literal) => literal.clone().into(),
            TermPattern::BlankNode(node) => {
                self.blank_nodes.entry(node).or_default().clone().into()
            }
            TermPattern::Variable(variable) => self.solution.get(variable)?.clone(),
            #[cfg(feature = "rdf-12")]
            TermPattern::Triple(triple) => self.triple(triple)?.into(),
        })
    }
}

#[derive(Default)]
struct Recent {
    triples: HashSet<Triple>,
    bytes: usize,
    held: Held,
}

impl Recent {
    fn is_new(&mut self, triple: &Triple) -> bool {
        if self.bytes > REMEMBERED {
            *self = Self::default();
        }
        let text = match &triple.object {
            Term::Literal(literal) => literal.value().len(),
            _ => 0,
        };
        let is_new = self.triples.insert(triple.clone());
        self.bytes += usize::from(is_new) * (2 * size_of::<Triple>() + text);
        self.held.set(self.bytes);
        is_new
    }
}
