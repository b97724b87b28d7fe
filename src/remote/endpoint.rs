//! Queries to a store, by the SPARQL 1.1 Protocol.

use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::NamedNode;
use oxigraph::sparql::results::{
    QueryResultsFormat, QueryResultsParser, ReaderQueryResultsParserOutput,
};
use reqwest::blocking::Response;
use reqwest::{Method, header};
use spareval::{
    QueryEvaluationError, QueryResults, QuerySolution, QuerySolutionIter, QueryTripleIter,
};
use spargebra::Query;

use super::client::Failure;
use super::{Address, Client};
use crate::discover::Question;
use crate::{Base, Error, Result};

const ROWS: &str = "application/sparql-results+json, application/sparql-results+xml;q=0.9";
const TRIPLES: &str = "text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.8";

pub(super) const CUT_SHORT: &str = "the store cut its answer short";

#[derive(Clone)]
pub(crate) struct Endpoint {
    pub client: Arc<Client>,
    pub address: Address,
    /// The graph that has the catalogue, if that is not the default one.
    pub graph: Option<NamedNode>,
}

impl Endpoint {
    /// Sends a user's query as it was written, with the base and prefixes that it takes for granted.
    pub fn ask(
        &self,
        question: Question<'_>,
        base: &Base,
        time: Option<Duration>,
    ) -> Result<QueryResults<'static>> {
        let Question {
            text,
            query,
            dataset,
        } = question;
        let names_graphs = dataset.is_some() || query.dataset().is_some();
        if self.graph.is_some() && names_graphs {
            return Err(
                Error::usage("only the catalogue's own graph can be queried")
                    .with_help("leave out FROM"),
            );
        }
        let prologue = crate::sparql::prologue(text, base);
        let mut graphs = Vec::new();
        if let Some(dataset) = &dataset {
            graphs.extend(
                dataset
                    .default
                    .iter()
                    .map(|it| ("default-graph-uri", it.as_str())),
            );
            graphs.extend(
                dataset
                    .named
                    .iter()
                    .flatten()
                    .map(|it| ("named-graph-uri", it.as_str())),
            );
        }
        let is_graph = matches!(query, Query::Construct { .. } | Query::Describe { .. });
        let accept = if is_graph { TRIPLES } else { ROWS };
        match (self.send(&(prologue + text), &graphs, accept, time)?, query) {
            // Virtuoso answers with a table, which has a row if the answer is yes.
            (QueryResults::Solutions(mut rows), Query::Ask { .. }) => {
                let row = rows.next().transpose().map_err(unreadable)?;
                let is_no = |row: QuerySolution| {
                    let value = row.get(0).and_then(crate::discover::text_of);
                    matches!(value, Some("0" | "false"))
                };
                Ok(QueryResults::Boolean(!row.is_none_or(is_no)))
            }
            (QueryResults::Graph(triples), Query::Construct { template, .. }) => {
                Ok(QueryResults::Graph(doubted(triples, template.len())))
            }
            (QueryResults::Graph(triples), _) => Ok(QueryResults::Graph(doubted(triples, 1))),
            (results, _) => Ok(results),
        }
    }

    pub(super) fn select(&self, query: &str) -> Result<Vec<QuerySolution>> {
        match self.send(query, &[], ROWS, None)? {
            QueryResults::Solutions(rows) => rows
                .collect::<Result<_, _>>()
                .map_err(|it| unreadable(it).about(&self.address)),
            _ => Err(unreadable("it has no rows").about(&self.address)),
        }
    }

    /// The number that a query gives as `?n`.
    pub(super) fn count(&self, query: &str) -> Result<usize> {
        let rows = self.select(query)?;
        rows.first()
            .and_then(|row| text(row, "n").parse().ok())
            .ok_or_else(|| unreadable("it has no count").about(&self.address))
    }

    fn send(
        &self,
        query: &str,
        graphs: &[(&str, &str)],
        accept: &str,
        time: Option<Duration>,
    ) -> Result<QueryResults<'static>> {
        let own = self.graph.iter().flat_map(|graph| {
            ["default-graph-uri", "named-graph-uri"].map(|name| (name, graph.as_str()))
        });
        let form = form_urlencoded::Serializer::new(String::new())
            .append_pair("query", query)
            .extend_pairs(graphs)
            .extend_pairs(own)
            .finish();
        let complete = |request: reqwest::blocking::RequestBuilder| {
            let request = request
                .header(header::ACCEPT, accept)
                .header(header::CONTENT_TYPE, "application/x-www-form-urlencoded");
            let request = request.body(form.clone());
            Ok(match time {
                Some(time) => request.timeout(time),
                None => request,
            })
        };
        self.client
            .exchange(Method::POST, &self.address.0, &complete, |response| {
                results(response).map_err(Failure::Lasting)
            })
    }
}

/// Virtuoso stops a graph just past its limit on rows, and gives no sign of that. So an answer of
/// such a size ends in an error. `step` is how many triples one solution can give.
fn doubted(mut triples: QueryTripleIter<'static>, step: usize) -> QueryTripleIter<'static> {
    /// The limit is 10,000 unless it is changed, and then most likely to a multiple of this.
    const ROUND: usize = 1000;
    let mut count = Some(0);
    QueryTripleIter::new(std::iter::from_fn(move || {
        if let Some(triple) = triples.next() {
            count = count.map(|count| count + 1);
            return Some(triple);
        }
        let count = count.take()?;
        let is_doubtful = count > ROUND && (1..=step).contains(&(count % ROUND));
        let doubt = Error::usage(format_args!(
            "the store may have cut its answer short at its limit, since it has just {}; \
             take it in parts with ORDER BY, LIMIT and OFFSET",
            crate::text::prose::count(count, "triple")
        ));
        is_doubtful.then(|| Err(QueryEvaluationError::Dataset(Box::new(doubt))))
    }))
}

fn results(response: Response) -> Result<QueryResults<'static>> {
    let headers = response.headers();
    // Virtuoso answers 200 when it has reached its limit of rows or time, and says so only here.
    if headers.contains_key("x-sparql-maxrows") || headers.contains_key("x-sql-state") {
        return Err(Error::usage(CUT_SHORT).with_help("use LIMIT, or raise the store's own limits"));
    }
    let media_type = headers
        .get(header::CONTENT_TYPE)
        .and_then(|it| it.to_str().ok())
        .unwrap_or("")
        .to_owned();
    let body: Box<dyn Read> = Box::new(std::io::BufReader::new(response));
    fn broken(error: impl std::error::Error + Send + Sync + 'static) -> QueryEvaluationError {
        QueryEvaluationError::Dataset(Box::new(error))
    }
    let rows = QueryResultsFormat::from_media_type(&media_type)
        .filter(|_| !media_type.starts_with("text/plain"));
    match (rows, RdfFormat::from_media_type(&media_type)) {
        (Some(format), _) => Ok(
            match QueryResultsParser::from_format(format)
                .for_reader(body)
                .map_err(unreadable)?
            {
                ReaderQueryResultsParserOutput::Boolean(answer) => QueryResults::Boolean(answer),
                ReaderQueryResultsParserOutput::Solutions(rows) => {
                    QueryResults::Solutions(QuerySolutionIter::new(
                        rows.variables().into(),
                        rows.map(|row| row.map_err(broken)),
                    ))
                }
            },
        ),
        (_, Some(format)) => {
            let quads = RdfParser::from_format(format).for_reader(body);
            Ok(QueryResults::Graph(QueryTripleIter::new(
                quads.map(|quad| quad.map(Into::into).map_err(broken)),
            )))
        }
        _ => Err(unreadable(format_args!("it is {media_type}"))
            .with_help("give the address that takes SPARQL queries")),
    }
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::new(
        crate::ErrorKind::Format,
        format_args!("the answer cannot be read: {cause}"),
    )
}

/// Empty if the variable is not bound.
pub(super) fn text<'a>(row: &'a QuerySolution, variable: &str) -> &'a str {
    row.get(variable)
        .and_then(crate::discover::text_of)
        .unwrap_or("")
}
