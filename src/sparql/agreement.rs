//! A plan must give what the algebra gives, evaluated as it is written.

use oxigraph::model::GraphName;
use oxigraph::sparql::SparqlEvaluator;
use oxigraph::store::Store;
use spareval::{QueryEvaluator, QueryResults};
use spargebra::Query;

use super::dataset::Compact;
use super::evaluate::{planned, prepared};
use super::random::Random;
use super::{algebra, parse, parser, spell_out_paths};
use crate::{Base, Graph};

/// In an order of their own, and for a graph without repeats.
fn lines(results: QueryResults<'_>) -> Vec<String> {
    let is_graph = matches!(results, QueryResults::Graph(_));
    let mut lines: Vec<String> = match results {
        QueryResults::Boolean(answer) => vec![answer.to_string()],
        QueryResults::Graph(triples) => triples.map(|triple| triple.unwrap().to_string()).collect(),
        QueryResults::Solutions(rows) => {
            let cell = |(variable, term): (&_, &_)| format!("{variable}={term} ");
            rows.map(|row| row.unwrap().iter().map(cell).collect())
                .collect()
        }
    };
    lines.sort();
    if is_graph {
        lines.dedup();
    }
    lines
}

fn as_written(graph: &Graph, query: &Query) -> Vec<String> {
    let evaluator = QueryEvaluator::new().without_optimizations();
    lines(
        evaluator
            .prepare(query)
            .execute(Compact { graph, weight: 0 })
            .unwrap(),
    )
}

fn in_store(graph: &Graph, query: Query) -> Vec<String> {
    let store = Store::new().unwrap();
    store
        .extend(
            graph
                .triples()
                .map(|it| it.in_graph(GraphName::DefaultGraph)),
        )
        .unwrap();
    let evaluator = SparqlEvaluator::new().without_optimizations();
    lines(
        evaluator
            .for_query(query)
            .on_store(&store)
            .execute()
            .unwrap(),
    )
}

#[test]
fn random_queries_have_the_same_answer_planned_unplanned_and_in_the_store() {
    let seeds = std::env::var("WEMI_SEEDS").map_or(3000, |it| it.parse().unwrap());
    let mut with_rows = 0;
    let mut differences = Vec::new();
    for seed in 0..seeds {
        let mut random = Random::new(seed);
        let graph = random.graph();
        let text = random.query();
        let Ok(mut query) = parse(parser(&Base::default()).unwrap(), &text) else {
            continue;
        };
        let Some(answer) = planned(&graph, &prepared(query.clone()).unwrap(), None).map(lines)
        else {
            continue;
        };
        with_rows += u64::from(answer.len() > 1);
        spell_out_paths(algebra::pattern(&mut query));
        let expected = as_written(&graph, &query);
        if answer != expected || answer != in_store(&graph, query) {
            let only = |a: &[String], b: &[String]| a.iter().find(|it| !b.contains(it)).cloned();
            let detail = format!(
                "{} rows for {}; extra {:?}, missing {:?}",
                answer.len(),
                expected.len(),
                only(&answer, &expected),
                only(&expected, &answer)
            );
            differences.push(format!("seed {seed}: {text}\n    {detail}"));
        }
    }
    differences.sort_by_key(String::len);
    assert!(
        differences.is_empty(),
        "{} differ:\n{}",
        differences.len(),
        differences[..differences.len().min(12)].join("\n")
    );
    assert!(with_rows > seeds / 5, "only {with_rows} have several rows");
}
