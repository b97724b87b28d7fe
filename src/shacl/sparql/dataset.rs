//! The data with its named graphs, and the shapes graph as `$shapesGraph`, for oxigraph's evaluator.

use std::convert::Infallible;
use std::rc::Rc;

use oxigraph::model::{NamedNode, NamedNodeRef, Term};
use spareval::{InternalQuad, QueryableDataset};

use crate::graph::Id;
use crate::graph::term::{self, Encoded};
use crate::shacl::terms::{Constant, Terms};

pub(super) const SHAPES_GRAPH: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("urn:x-shacl:shapesGraph");

const STAND_IN: &str = "urn:x-shacl:node:";

/// An IRI that the dataset takes for the node with this id, since a query cannot name a blank one.
pub(super) fn stand_in(id: Id) -> NamedNode {
    NamedNode::new_unchecked(format!("{STAND_IN}{}", id.index()))
}

pub(super) struct Dataset<'a> {
    pub terms: &'a Terms<'a>,
    /// Whether `GRAPH ?g` finds the shapes graph too.
    pub lists_shapes_graph: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Known(Id),
    /// A term that the query made, and neither graph has.
    Other(Rc<Term>),
}

type Triples<'a> = Box<dyn Iterator<Item = [Id; 3]> + 'a>;

impl<'a> QueryableDataset<'a> for Dataset<'a> {
    type InternalTerm = Value;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Value>,
        predicate: Option<&Value>,
        object: Option<&Value>,
        graph_name: Option<Option<&Value>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Value>, Infallible>> + use<'a> {
        let pattern = [subject, predicate, object];
        let quad = |triple: [Id; 3], graph_name| {
            let [subject, predicate, object] = triple.map(Value::Known);
            Ok(InternalQuad {
                subject,
                predicate,
                object,
                graph_name,
            })
        };
        let (mut triples, mut name, mut named) = (None, None, None);
        if graph_name == Some(None) {
            triples = self.triples(pattern, false);
        } else {
            let asked = graph_name.flatten();
            let shapes = self.value(SHAPES_GRAPH.into());
            if asked.map_or(self.lists_shapes_graph, |asked| *asked == shapes) {
                triples = self.triples(pattern, true);
                name = Some(shapes);
            }
            named = self.in_named_graphs([subject, predicate, object, asked]);
        }
        let named = named.into_iter().flatten();
        (triples.into_iter().flatten())
            .map(move |triple| quad(triple, name.clone()))
            .chain(named.map(move |[s, p, o, name]| quad([s, p, o], Some(Value::Known(name)))))
    }

    fn internalize_term(&self, term: Term) -> Result<Value, Infallible> {
        Ok(self.value(term))
    }

    fn externalize_term(&self, value: Value) -> Result<Term, Infallible> {
        Ok(match value {
            Value::Known(id) => self.terms.get(id).to_term(),
            Value::Other(term) => Rc::unwrap_or_clone(term),
        })
    }
}

impl<'a> Dataset<'a> {
    fn value(&self, term: Term) -> Value {
        let mut encoded = String::new();
        term::encode(term.as_ref(), &mut encoded);
        let index = Encoded(&encoded)
            .iri()
            .and_then(|iri| iri.strip_prefix(STAND_IN)?.parse().ok());
        let id = index
            .filter(|&index| index < self.terms.data.term_count() + self.terms.shapes.term_count())
            .map(Id::new);
        id.or_else(|| self.terms.find(Encoded(&encoded)))
            .map_or_else(|| Value::Other(Rc::new(term)), Value::Known)
    }

    fn in_named_graphs(
        &self,
        pattern: [Option<&Value>; 4],
    ) -> Option<impl Iterator<Item = [Id; 4]> + use<'a>> {
        let mut ids = [None; 4];
        for (id, value) in ids.iter_mut().zip(pattern) {
            *id = match value {
                None => None,
                Some(Value::Known(id)) => Some(*id),
                Some(Value::Other(_)) => return None,
            };
        }
        Some(self.terms.data.in_named_graphs(ids))
    }

    /// `None` if the pattern has a term that the graph does not.
    fn triples(&self, pattern: [Option<&Value>; 3], in_shapes: bool) -> Option<Triples<'a>> {
        let terms = self.terms;
        let mut ids = [None; 3];
        for (id, value) in ids.iter_mut().zip(pattern) {
            *id = match value {
                None => None,
                Some(Value::Other(_)) => return None,
                Some(Value::Known(id)) if in_shapes => Some(terms.shapes.id(terms.get(*id))?),
                Some(Value::Known(id)) => Some(*id),
            };
        }
        if !in_shapes {
            return Some(terms.data.matching(ids));
        }
        Some(Box::new(
            terms
                .shapes
                .matching(ids)
                .map(|triple| triple.map(|id| terms.of(Constant(id)))),
        ))
    }
}
