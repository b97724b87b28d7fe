//! SPARQL on oxigraph's store.

use std::collections::VecDeque;
use std::{fmt, io};

use oxigraph::model::{GraphName, NamedNode, Term};
use oxigraph::sparql::{
    DefaultServiceHandler, QueryEvaluationError, QueryResults, QuerySolution, QuerySolutionIter,
    QueryTripleIter, SparqlEvaluator,
};
use oxigraph::store::StorageError;
use oxiri::Iri;
use spargebra::Query;
use spargebra::algebra::GraphPattern;

use crate::graph::GraphBuilder;
use crate::question::Asked;
use crate::sparql::{Budget, Size};
use crate::{Base, Error, Graph, Result, sparql};

/// A graph that answers SPARQL queries. The store gives literals back in their canonical form.
#[derive(Clone)]
pub struct Store {
    inner: oxigraph::store::Store,
    base: Base,
}

/// The answer to a query.
#[derive(Debug)]
#[non_exhaustive]
pub enum Answer {
    /// From `SELECT`.
    Solutions(Solutions),
    /// From `ASK`.
    Boolean(bool),
    /// From `CONSTRUCT` or `DESCRIBE`.
    Graph(Box<Graph>),
}

/// The rows of a `SELECT`, found as they are asked for.
pub struct Solutions {
    rows: QuerySolutionIter<'static>,
    ready: VecDeque<Result<QuerySolution, QueryEvaluationError>>,
    is_done: bool,
}

/// One row of a `SELECT`.
#[derive(Debug)]
pub struct Solution(pub(crate) QuerySolution);

impl Store {
    /// Loads a graph into a store in memory.
    ///
    /// # Errors
    /// If the store fails.
    pub fn load(graph: &Graph) -> Result<Self> {
        let store = oxigraph::store::Store::new().map_err(io::Error::from)?;
        fill(&store, graph).map_err(io::Error::from)?;
        Ok(Self::new(store, graph.base().clone()))
    }

    /// Runs a query. The prefixes of the dumps, such as `frbrer:` and `work:`, are predeclared, and
    /// so is `wemi:`, which has the keys of entity files.
    ///
    /// # Errors
    /// If it is not a valid query, or uses `SERVICE`.
    pub fn query(&self, query: &str) -> Result<Answer> {
        self.answer(parsed(query, &self.base, None)?)
    }

    pub(crate) fn answer(&self, mut query: Query) -> Result<Answer> {
        sparql::with_stack(|| {
            sparql::spell_out_paths(sparql::pattern(&mut query));
            let evaluator = SparqlEvaluator::new()
                .with_default_service_handler(NoService)
                .with_custom_function(sparql::LABEL.into(), sparql::label);
            let results = evaluator.for_query(query).on_store(&self.inner).execute();
            Answer::of(results.map_err(Error::query_failed)?, &self.base)
        })
    }

    pub(super) fn new(inner: oxigraph::store::Store, base: Base) -> Self {
        Self { inner, base }
    }

    pub(crate) fn inner(&self) -> &oxigraph::store::Store {
        &self.inner
    }
}

impl Graph {
    /// Answers a query on the graph itself, as `wemi query` does. That needs no loading, and is
    /// mostly faster than a [`Store`], but the whole answer is found before it is returned.
    ///
    /// ```
    /// let mut converter = wemi::Converter::default();
    /// converter.add_path("examples/catalogue")?;
    /// let graph = converter.finish().graph;
    ///
    /// let answer = graph.query("ASK { person:kivi wemi:creator_of work:kullervo }")?;
    /// assert!(matches!(answer, wemi::Answer::Boolean(true)));
    /// # Ok::<(), wemi::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not a valid query, or uses `SERVICE` or `wemi:search`.
    pub fn query(&self, query: &str) -> Result<Answer> {
        let mut query = parsed(query, self.base(), Some(self))?;
        Budget::run_unlimited(|| {
            if sparql::uses_service(&mut query) {
                return Err(Error::usage("SERVICE is not supported"));
            }
            let results = match sparql::evaluate(self, query)? {
                QueryResults::Boolean(answer) => answer.into(),
                QueryResults::Graph(triples) => {
                    QueryTripleIter::new(Vec::from_iter(triples).into_iter()).into()
                }
                QueryResults::Solutions(rows) => {
                    QuerySolutionIter::new(rows.variables().into(), Vec::from_iter(rows)).into()
                }
            };
            Answer::of(results, self.base())
        })
    }
}

fn parsed(query: &str, base: &Base, graph: Option<&Graph>) -> Result<Query> {
    let asked = Asked::new(query, base, graph, Size::LARGEST)?;
    if asked.searches() {
        return Err(Error::usage("wemi:search needs the command or the server"));
    }
    Ok(asked.query)
}

impl Answer {
    pub(crate) fn of(results: QueryResults<'static>, base: &Base) -> Result<Self> {
        Ok(match results {
            QueryResults::Boolean(answer) => Self::Boolean(answer),
            QueryResults::Solutions(rows) => Self::Solutions(Solutions {
                rows,
                ready: VecDeque::new(),
                is_done: false,
            }),
            QueryResults::Graph(triples) => {
                let mut builder = GraphBuilder::default();
                for triple in triples {
                    builder.insert_triple(triple.map_err(Error::query_failed)?.as_ref());
                }
                Self::Graph(Box::new(builder.finish(base.clone())))
            }
        })
    }
}

pub(super) fn fill(store: &oxigraph::store::Store, graph: &Graph) -> Result<(), StorageError> {
    // Left to itself, the loader takes 2 GB a thread.
    let mut loader = store.bulk_loader().with_max_memory_size_in_megabytes(1000);
    loader.load_quads(
        graph
            .triples()
            .map(|triple| triple.in_graph(GraphName::DefaultGraph)),
    )?;
    loader.commit()
}

impl Solutions {
    /// The names of the columns.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.rows
            .variables()
            .iter()
            .map(|variable| variable.as_str())
    }
}

impl Iterator for Solutions {
    type Item = Result<Solution>;

    fn next(&mut self) -> Option<Self::Item> {
        // Rows are fetched in batches, since the large stack costs a system call.
        const BATCH: usize = 256;
        if self.ready.is_empty() && !self.is_done {
            sparql::with_stack(|| self.ready.extend(self.rows.by_ref().take(BATCH)));
            self.is_done = self.ready.len() < BATCH;
        }
        Some(
            self.ready
                .pop_front()?
                .map(Solution)
                .map_err(Error::query_failed),
        )
    }
}

impl Solution {
    /// The value of a variable, named without its `?`.
    pub fn get(&self, variable: &str) -> Option<&Term> {
        self.0.get(variable)
    }

    /// The text of a variable's literal or IRI.
    pub fn text(&self, variable: &str) -> Option<&str> {
        match self.get(variable)? {
            Term::Literal(literal) => Some(literal.value()),
            Term::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        }
    }
}

/// Any crate in a program can switch oxigraph's HTTP client on, so `SERVICE` is refused here.
struct NoService;

impl DefaultServiceHandler for NoService {
    type Error = Error;

    fn handle(
        &self,
        _: &NamedNode,
        _: &GraphPattern,
        _: Option<&Iri<String>>,
    ) -> Result<QuerySolutionIter<'static>> {
        Err(Error::usage("SERVICE is not supported"))
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Store")
            .field("base", &self.base)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions")
            .field("variables", &self.rows.variables())
            .finish_non_exhaustive()
    }
}
