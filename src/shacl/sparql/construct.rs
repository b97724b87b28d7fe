//! The CONSTRUCT query of a SPARQL rule.

use oxigraph::model::{BlankNode, Term};
use spareval::QuerySolution;
use spargebra::term::{TermPattern, TriplePattern};

use super::query::{Form, Query};
use crate::graph::Id;
use crate::shacl::source::{Checked, Source};
use crate::shacl::terms::Constant;

pub(in crate::shacl) struct Construct {
    pub query: Query,
    /// The blank nodes of the template, in the order in which they first occur.
    blank_nodes: Vec<BlankNode>,
}

impl Construct {
    pub fn read(source: &Source<'_>, rule: Id, shape: Id) -> Checked<Self> {
        let bindings = vec![("currentShape".into(), Constant(shape))];
        let query = Query::read(source, rule, Form::Construct, None, &["this"], bindings)?;
        let mut blank_nodes = Vec::new();
        for triple in &query.template {
            for term in [&triple.subject, &triple.object] {
                if let TermPattern::BlankNode(node) = term {
                    blank_nodes.push(node.clone());
                }
            }
        }
        Ok(Self { query, blank_nodes })
    }

    /// The template filled from a solution, whose `serial` tells its blank nodes from all others.
    pub fn triples(&self, row: &QuerySolution, serial: usize) -> Vec<[Term; 3]> {
        let template = self.query.template.iter();
        template
            .filter_map(|triple| self.triple(triple, row, serial))
            .collect()
    }

    fn triple(
        &self,
        triple: &TriplePattern,
        row: &QuerySolution,
        serial: usize,
    ) -> Option<[Term; 3]> {
        Some([
            self.term(&triple.subject, row, serial)?,
            self.term(&triple.predicate.clone().into(), row, serial)?,
            self.term(&triple.object, row, serial)?,
        ])
    }

    fn term(&self, pattern: &TermPattern, row: &QuerySolution, serial: usize) -> Option<Term> {
        Some(match pattern {
            TermPattern::NamedNode(iri) => iri.clone().into(),
            TermPattern::Literal(literal) => literal.clone().into(),
            TermPattern::Variable(variable) => row.get(variable)?.clone(),
            TermPattern::BlankNode(node) => {
                let label = match self.blank_nodes.iter().position(|known| known == node) {
                    Some(place) => format!("rule{serial}n{place}"),
                    None => format!("rule{serial}x{}", node.as_str()),
                };
                BlankNode::new_unchecked(label).into()
            }
            #[cfg(feature = "rdf-12")]
            TermPattern::Triple(triple) => {
                let [subject, predicate, object] = self.triple(triple, row, serial)?;
                oxigraph::model::Triple::from_terms(subject, predicate, object)
                    .ok()?
                    .into()
            }
        })
    }
}
