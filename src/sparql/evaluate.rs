//! Answers a query: by a plan if it has one, and otherwise with oxigraph's evaluator.
//!
//! Call these, and read their results, within [`Budget::spend`](super::Budget::spend).

use std::rc::Rc;

use oxigraph::store::Store;
use spareval::{QueryEvaluator, QueryResults, QuerySolutionIter, QueryableDataset};
use spargebra::Query;

use super::budget::{self, Overrun};
use super::dataset::{Compact, Stored};
use super::plan::{Explanation, Plan};
use super::terms::Terms;
use super::{LABEL, algebra, construct, guard, label, lookups, paths, regex};
use crate::graph::Graph;
use crate::{Error, Result};

pub(crate) fn evaluate(graph: &Graph, query: Query) -> Result<QueryResults<'_>> {
    explain(graph, query, None)
}

pub(crate) fn explain<'g>(
    graph: &'g Graph,
    query: Query,
    mut explanation: Option<&mut Explanation>,
) -> Result<QueryResults<'g>> {
    let query = prepared(query)?;
    if let Some(results) = planned(graph, &query, explanation.as_deref_mut()) {
        return Ok(results);
    }
    if let Some(explanation) = explanation {
        explanation.lines.clear();
    }
    unplanned(query, |weight| Compact { graph, weight })
}

/// With the same limits, on oxigraph's own store.
pub(crate) fn evaluate_in_store(store: &Store, query: Query) -> Result<QueryResults<'_>> {
    unplanned(prepared(query)?, |weight| Stored { store, weight })
}

pub(super) fn prepared(mut query: Query) -> Result<Query> {
    let pattern = algebra::pattern(&mut query);
    guard::limit_expressions(pattern)?;
    regex::rewrite(pattern)?;
    paths::spell_out_paths(pattern);
    Ok(query)
}

fn evaluator() -> QueryEvaluator {
    regex::register(guard::evaluator(), |error| {
        budget::stop(Overrun::Failed(error))
    })
    .with_custom_function(LABEL.into(), label)
}

pub(super) fn planned<'g>(
    graph: &'g Graph,
    query: &Query,
    explanation: Option<&mut Explanation>,
) -> Option<QueryResults<'g>> {
    let (Query::Select {
        pattern,
        dataset: None,
        ..
    }
    | Query::Construct {
        pattern,
        dataset: None,
        ..
    }
    | Query::Ask {
        pattern,
        dataset: None,
        ..
    }) = query
    else {
        return None;
    };
    let terms = Rc::new(Terms::new(graph));
    let Plan {
        variables,
        mut rows,
    } = Plan::new(&terms, pattern, query.base_iri(), evaluator(), explanation)?;
    if let Query::Ask { .. } = query {
        return Some(QueryResults::Boolean(rows.next_row().is_some()));
    }
    let solutions = std::iter::from_fn(move || {
        let mut solution = Vec::new();
        for &id in rows.next_row()? {
            let text = terms.get(id);
            budget::step(text.as_ref().map_or(0, |it| it.encoded().0.len()));
            solution.push(text.map(|it| it.encoded().to_term()));
        }
        Some(Ok(solution))
    });
    let solutions = QuerySolutionIter::from_tuples(variables.into(), solutions);
    Some(match query {
        Query::Construct { template, .. } => {
            QueryResults::Graph(construct::triples(template.clone(), solutions))
        }
        _ => QueryResults::Solutions(solutions),
    })
}

/// The dataset is told how many bytes each copy of a term stands for.
fn unplanned<'a, D: QueryableDataset<'a>>(
    mut query: Query,
    dataset: impl FnOnce(u32) -> D,
) -> Result<QueryResults<'a>> {
    let pattern = algebra::pattern(&mut query);
    let variables = guard::meter_rows(pattern);
    lookups::plan(pattern, &[]);
    // A row has room for every variable, bound or not.
    let dataset = dataset(32 + 6 * variables as u32);
    evaluator()
        .prepare(&query)
        .execute(dataset)
        .map_err(Error::query_failed)
}
