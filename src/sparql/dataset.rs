//! Graphs for oxigraph's evaluator, with every term metered.

use std::convert::Infallible;
use std::rc::Rc;

use oxigraph::model::{GraphNameRef, NamedNode, NamedOrBlankNode, Quad, Term};
use oxigraph::store::{StorageError, Store};
use spareval::{InternalQuad, QueryableDataset};

use super::budget;
use crate::graph::term::{self, Encoded};
use crate::graph::{Graph, Id};

#[derive(Clone, Copy)]
pub(super) struct Compact<'a> {
    pub graph: &'a Graph,
    /// The bytes that each copy of a term stands for.
    pub weight: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Stored<'a> {
    pub store: &'a Store,
    pub weight: u32,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Value {
    Known(Id, u32),
    /// A term that the query made, and the graph does not have.
    Other(Rc<Made>, u32),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Made {
    term: Term,
    bytes: usize,
}

impl Value {
    fn made(term: Term, weight: u32) -> Self {
        let text = match &term {
            Term::NamedNode(iri) => iri.as_str(),
            Term::Literal(literal) => literal.value(),
            _ => "",
        };
        let bytes = text.len() + size_of::<Made>();
        budget::hold(bytes);
        Self::Other(Rc::new(Made { term, bytes }), weight).held()
    }

    fn as_made(&self) -> Option<Term> {
        let Self::Other(made, _) = self else {
            return None;
        };
        budget::step(made.bytes);
        Some(made.term.clone())
    }

    fn held(self) -> Self {
        let (Self::Known(_, weight) | Self::Other(_, weight)) = self;
        budget::hold(weight as usize);
        self
    }
}

impl Clone for Value {
    fn clone(&self) -> Self {
        match self {
            Self::Known(id, weight) => Self::Known(*id, *weight).held(),
            Self::Other(made, weight) => Self::Other(made.clone(), *weight).held(),
        }
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        let (Self::Known(_, weight) | Self::Other(_, weight)) = self;
        budget::release(*weight as usize);
    }
}

impl Drop for Made {
    fn drop(&mut self) {
        budget::release(self.bytes);
    }
}

impl<'a> QueryableDataset<'a> for Compact<'a> {
    type InternalTerm = Value;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Value>,
        predicate: Option<&Value>,
        object: Option<&Value>,
        graph_name: Option<Option<&Value>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Value>, Infallible>> + use<'a> {
        budget::step(0);
        let Self { graph, weight } = *self;
        let pattern = [subject, predicate, object, graph_name.flatten()];
        let is_possible = pattern
            .iter()
            .all(|value| !matches!(value, Some(Value::Other(..))));
        let ids = pattern.map(|value| match value {
            Some(Value::Known(id, _)) => Some(*id),
            _ => None,
        });
        let is_default = graph_name == Some(None);
        let in_default = (is_possible && is_default).then(|| {
            graph
                .matching([ids[0], ids[1], ids[2]])
                .map(|triple| (triple, None))
        });
        let in_named = (is_possible && !is_default).then(|| {
            graph
                .in_named_graphs(ids)
                .map(|[s, p, o, name]| ([s, p, o], Some(name)))
        });
        let quads = in_default
            .into_iter()
            .flatten()
            .chain(in_named.into_iter().flatten());
        quads.map(move |(triple, name)| {
            let value = |id| Value::Known(id, weight).held();
            let [subject, predicate, object] = triple.map(value);
            Ok(InternalQuad {
                subject,
                predicate,
                object,
                graph_name: name.map(value),
            })
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Value, Infallible> {
        let mut encoded = String::new();
        term::encode(term.as_ref(), &mut encoded);
        Ok(match self.graph.id(Encoded(&encoded)) {
            Some(id) => Value::Known(id, self.weight).held(),
            None => Value::made(term, self.weight),
        })
    }

    fn externalize_term(&self, value: Value) -> Result<Term, Infallible> {
        Ok(match &value {
            Value::Known(id, _) => self.graph.term(*id).to_term(),
            Value::Other(made, _) => {
                budget::step(made.bytes);
                made.term.clone()
            }
        })
    }
}

impl<'a> QueryableDataset<'a> for Stored<'a> {
    type InternalTerm = Value;
    type Error = StorageError;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Value>,
        predicate: Option<&Value>,
        object: Option<&Value>,
        graph_name: Option<Option<&Value>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Value>, StorageError>> + use<'a> {
        budget::step(0);
        let weight = self.weight;
        // The store has no named graphs, and only IRIs and blank nodes as subjects.
        let subject = subject
            .and_then(Value::as_made)
            .map(NamedOrBlankNode::try_from)
            .transpose();
        let predicate = predicate
            .and_then(Value::as_made)
            .map(NamedNode::try_from)
            .transpose();
        let object = object.and_then(Value::as_made);
        let quads = match (subject, predicate, graph_name) {
            (Ok(subject), Ok(predicate), Some(None)) => Some(self.store.quads_for_pattern(
                subject.as_ref().map(Into::into),
                predicate.as_ref().map(Into::into),
                object.as_ref().map(Into::into),
                Some(GraphNameRef::DefaultGraph),
            )),
            _ => None,
        };
        quads.into_iter().flatten().map(move |quad| {
            let Quad {
                subject,
                predicate,
                object,
                ..
            } = quad?;
            Ok(InternalQuad {
                subject: Value::made(subject.into(), weight),
                predicate: Value::made(predicate.into(), weight),
                object: Value::made(object, weight),
                graph_name: None,
            })
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Value, StorageError> {
        Ok(Value::made(term, self.weight))
    }

    fn externalize_term(&self, value: Value) -> Result<Term, StorageError> {
        value
            .as_made()
            .ok_or_else(|| StorageError::Other("the term is of another dataset".into()))
    }
}
