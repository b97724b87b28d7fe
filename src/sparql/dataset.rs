//! The compact graph for oxigraph's evaluator, with every term metered.

use std::convert::Infallible;
use std::rc::Rc;

use oxigraph::model::Term;
use spareval::{InternalQuad, QueryResults, QueryableDataset};
use spargebra::Query;

use super::{algebra, budget, guard, plan};
use crate::graph::term::{self, Encoded};
use crate::graph::{Graph, Id};
use crate::{Error, Result};

/// Call it, and read its results, within [`Budget::spend`](super::Budget::spend).
pub(crate) fn evaluate(graph: &Graph, mut query: Query) -> Result<QueryResults<'_>> {
    let variables = guard::guard(&mut query)?;
    plan(algebra::pattern(&mut query), &[]);
    // A row has room for every variable, bound or not.
    let dataset = Dataset {
        graph,
        weight: 32 + 6 * variables as u32,
    };
    guard::evaluator()
        .prepare(&query)
        .execute(dataset)
        .map_err(Error::query_failed)
}

#[derive(Clone, Copy)]
struct Dataset<'a> {
    graph: &'a Graph,
    /// The bytes that each copy of a term stands for.
    weight: u32,
}

#[derive(PartialEq, Eq, Hash)]
enum Value {
    Known(Id, u32),
    /// A term that the query made, and the graph does not have.
    Other(Rc<Made>, u32),
}

#[derive(PartialEq, Eq, Hash)]
struct Made {
    term: Term,
    bytes: usize,
}

impl Value {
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
        let value = match self.graph.id(Encoded(&encoded)) {
            Some(id) => Value::Known(id, self.weight),
            None => {
                let bytes = encoded.len() + size_of::<Made>();
                budget::hold(bytes);
                Value::Other(Rc::new(Made { term, bytes }), self.weight)
            }
        };
        Ok(value.held())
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
