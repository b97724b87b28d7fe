//! The query page: a form, and the first rows of its answer as links.

use std::collections::{BTreeMap, BTreeSet};

use minijinja::context;
use minijinja::value::Serde;
use oxigraph::model::Term;
use serde::Serialize;
use spareval::QueryResults;

use super::request::Request;
use super::sparql::Refusal;
use crate::graph::Prefixes;

use crate::pages::{EXAMPLES, Site};

use crate::{Error, Result};

const ROWS: usize = 500;
const FIRST_QUERY: &str = "\
SELECT ?work ?title WHERE {
  ?work a wemi:Work ;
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
        name_entities(&mut rows, site)?;
        Ok(Self {
            header,
            rows,
            is_cut,
            is_graph,
        })
    }
}

/// Shows each entity by its label, since its IRI says nothing.
fn name_entities(rows: &mut [Vec<(String, String)>], site: &Site) -> Result<()> {
    let base = site.source.base().as_str();
    let iris: BTreeSet<&str> = rows
        .iter()
        .flatten()
        .map(|(iri, _)| iri.as_str())
        .filter(|iri| iri.starts_with(base))
        .collect();
    let links = site.source.links(&Vec::from_iter(iris))?;
    let labels: BTreeMap<String, String> = links
        .into_iter()
        .map(|link| (link.iri, link.label))
        .collect();
    for (iri, text) in rows.iter_mut().flatten() {
        if let Some(label) = labels.get(iri).filter(|label| *label != iri) {
            *text = format!("{} ({text})", crate::text::prose::shortened(label, 200));
        }
    }
    Ok(())
}

/// What came of a query.
pub(super) struct Outcome<'a> {
    pub text: &'a str,
    pub standard: Option<String>,
    pub warnings: Vec<Error>,
    pub table: Result<Table, Refusal>,
}

/// A warning and its remedy, in one line.
pub(super) fn sentence(warning: &Error) -> String {
    match warning.help() {
        Some(help) => format!("{warning}; {help}"),
        None => warning.to_string(),
    }
}

pub(super) fn page(
    site: &Site,
    request: &Request,
    outcome: Option<Outcome<'_>>,
) -> Result<Vec<u8>> {
    let example = EXAMPLES
        .iter()
        .find(|(name, _)| request.parameter("example") == Some(name));
    let text = outcome
        .as_ref()
        .map_or(example.map_or(FIRST_QUERY, |it| it.1), |it| it.text);
    let standard = outcome.as_ref().and_then(|it| it.standard.clone());
    let warnings: Vec<String> = outcome
        .iter()
        .flat_map(|it| &it.warnings)
        .map(sentence)
        .collect();
    let (table, error) = match outcome.map(|it| it.table) {
        Some(Ok(table)) => (Some(table), None),
        Some(Err(refusal)) => (None, Some(refusal.1)),
        None => (None, None),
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
        context! { text, standard, warnings, error, examples, table => Serde(table), downloads => Serde(downloads) },
    )
}
