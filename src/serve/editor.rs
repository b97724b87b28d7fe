//! The query page: a form, and the first rows of its answer as links.

use minijinja::context;
use minijinja::value::Serde;
use oxigraph::model::Term;
use serde::Serialize;
use spareval::QueryResults;

use super::request::Request;
use super::sparql::Refusal;
use crate::Result;
use crate::graph::Prefixes;
use crate::pages::{EXAMPLES, Site};

const ROWS: usize = 500;
const FIRST_QUERY: &str = "\
SELECT ?work ?title WHERE {
  ?work a frbrer:C1001 ;  # Work
    rdfs:label ?title .
}
LIMIT 20";

#[derive(Serialize)]
pub(super) struct Table {
    header: Vec<String>,
    /// Each cell's IRI, if it has one, and its text.
    rows: Vec<Vec<(String, String)>>,
    is_cut: bool,
    is_graph: bool,
}

impl Table {
    pub fn of(results: QueryResults<'_>, site: &Site, limit: usize) -> Result<Self, Refusal> {
        let prefixes = Prefixes(site.source.base().all_prefixes().collect());
        let cell = |term: Option<&Term>| {
            let text = crate::text::prose::shortened(
                &term.map(|it| prefixes.show(it)).unwrap_or_default(),
                1000,
            )
            .into_owned();
            match term {
                Some(Term::NamedNode(iri)) => (iri.as_str().to_owned(), text),
                _ => (String::new(), text),
            }
        };
        let (most, is_graph) = (limit.min(ROWS), matches!(results, QueryResults::Graph(_)));
        let (header, rows): (Vec<String>, Result<Vec<Vec<_>>, _>) = match results {
            QueryResults::Boolean(answer) => (
                vec!["ASK".into()],
                Ok(vec![vec![(String::new(), answer.to_string())]]),
            ),
            QueryResults::Solutions(rows) => {
                let header = rows
                    .variables()
                    .iter()
                    .map(|it| it.as_str().into())
                    .collect();
                let row = |row: spareval::QuerySolution| {
                    row.variables().iter().map(|it| cell(row.get(it))).collect()
                };
                (header, rows.take(most + 1).map(|it| it.map(row)).collect())
            }
            QueryResults::Graph(triples) => {
                let row = |it: oxigraph::model::Triple| {
                    [it.subject.into(), it.predicate.into(), it.object]
                        .iter()
                        .map(|term| cell(Some(term)))
                        .collect()
                };
                (
                    ["subject", "predicate", "object"].map(String::from).into(),
                    triples.take(most + 1).map(|it| it.map(row)).collect(),
                )
            }
        };
        let mut rows = rows?;
        let is_cut = rows.len() > most;
        rows.truncate(most);
        Ok(Self {
            header,
            rows,
            is_cut,
            is_graph,
        })
    }
}

/// `asked` is a query with its outcome.
pub(super) fn page(
    site: &Site,
    request: &Request,
    asked: Option<(&str, Result<Table, Refusal>)>,
) -> Result<Vec<u8>> {
    let example = EXAMPLES
        .iter()
        .find(|(name, _)| request.parameter("example") == Some(name));
    let (text, table, error) = match asked {
        Some((text, Ok(table))) => (text, Some(table), None),
        Some((text, Err(refusal))) => (text, None, Some(refusal.1)),
        None => (example.map_or(FIRST_QUERY, |it| it.1), None, None),
    };
    let downloads: &[_] = match table.as_ref().is_some_and(|table| table.is_graph) {
        true => &[
            ("turtle", "Turtle"),
            ("jsonld", "JSON-LD"),
            ("ntriples", "N-Triples"),
        ],
        false => &[
            ("spreadsheet", "spreadsheet"),
            ("json", "JSON"),
            ("xml", "XML"),
        ],
    };
    let examples: Vec<&str> = EXAMPLES.iter().map(|it| it.0).collect();
    request.view(site).render(
        "query",
        context! { text, error, examples, table => Serde(table), downloads => Serde(downloads) },
    )
}
