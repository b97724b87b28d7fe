//! A query of a shape: parsed, checked against the limits of pre-binding, and evaluated.

use std::sync::{Arc, Mutex, PoisonError};

use oxigraph::model::{Term, Variable};
use spareval::{CancellationToken, QueryEvaluator, QueryResults, QuerySolution};
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{GroundTerm, TriplePattern};

use super::dataset::{self, Dataset};
use super::declare::Bindings;
use super::prebinding::prepare;
use super::{function, prefixes};
use crate::graph::Id;
use crate::shacl::path::Path;
use crate::shacl::source::{Checked, Source};
use crate::shacl::terms::{Constant, Terms};
use crate::sparql::{plan, regex};
use crate::{Error, Result, sparql};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Select,
    Ask,
    Construct,
}

/// The values that one evaluation pre-binds.
pub(super) type Row = Vec<Option<GroundTerm>>;

/// Takes each solution in turn.
type Each<'a> = &'a mut dyn FnMut(QuerySolution) -> Result<()>;

pub(in crate::shacl) struct Query {
    /// For an ASK query, this gives a row where the answer is no.
    pattern: GraphPattern,
    /// What is pre-bound: the variables of a row, the `constants`, then `$shapesGraph`.
    variables: Vec<Variable>,
    constants: Vec<Constant>,
    /// The first variable that a SELECT query returns.
    pub(super) result: Option<Variable>,
    pub(super) template: Vec<TriplePattern>,
    pub(super) is_ask: bool,
    calls_functions: bool,
    names_shapes_graph: bool,
}

impl Query {
    /// `per_row` names the variables that each [`Row`] binds.
    pub(super) fn read(
        source: &Source<'_>,
        node: Id,
        form: Form,
        path: Option<&Path>,
        per_row: &[&str],
        bindings: Bindings,
    ) -> Checked<Self> {
        use spargebra::Query::{Ask, Construct, Select};

        let property = match form {
            Form::Select => "sh:select",
            Form::Ask => "sh:ask",
            Form::Construct => "sh:construct",
        };
        let mut text = source
            .text(property, source.required(node, property)?)?
            .into_owned();
        if let Some(path) = path {
            let path = path.to_sparql(&|term| term.0.to_owned());
            text = text.replace("$PATH", &format!("({path})"));
        }
        let parsed = prefixes::parse(source, node, &text);
        let parsed = parsed.map_err(|error| format!("{property}: {error}"))?;
        let (mut pattern, template) = match (parsed, form) {
            (
                Select {
                    pattern,
                    dataset: None,
                    ..
                },
                Form::Select,
            )
            | (
                Ask {
                    pattern,
                    dataset: None,
                    ..
                },
                Form::Ask,
            ) => (pattern, Vec::new()),
            (
                Construct {
                    pattern,
                    template,
                    dataset: None,
                    ..
                },
                Form::Construct,
            ) => (pattern, template),
            _ => {
                return Err(format!(
                    "{property} must be a query of that form, with no FROM"
                ));
            }
        };
        let result = first_returned(&pattern)
            .filter(|_| form == Form::Select)
            .cloned();

        let names = per_row
            .iter()
            .copied()
            .chain(bindings.iter().map(|(name, _)| &**name));
        let variables: Vec<Variable> = names
            .chain(["shapesGraph"])
            .map(Variable::new_unchecked)
            .collect();
        // A target binds ?this itself, and without parameters nothing of it is pre-bound.
        let restricted = Some(&*variables).filter(|variables| variables.len() > 1);
        prepare(&mut pattern, restricted, true)?;
        if form == Form::Ask {
            pattern = GraphPattern::Filter {
                expr: Expression::Not(Box::new(Expression::Exists(Box::new(pattern)))),
                inner: Box::default(),
            };
        }
        let calls_functions = !source.functions.is_empty() && {
            let written = pattern.to_string();
            source
                .functions
                .iter()
                .any(|&it| written.contains(source.term(it).0))
        };
        regex::rewrite(&mut pattern).map_err(|error| format!("{property}: {error}"))?;
        sparql::spell_out_paths(&mut pattern);
        plan(&mut pattern, &variables);
        Ok(Self {
            pattern,
            variables,
            constants: bindings.into_iter().map(|(_, constant)| constant).collect(),
            result,
            template,
            is_ask: form == Form::Ask,
            calls_functions,
            names_shapes_graph: text.contains("shapesGraph"),
        })
    }

    /// The nodes that a target selects.
    pub fn focus_nodes(&self, terms: &Terms<'_>) -> Result<Vec<Id>> {
        let mut nodes = Vec::new();
        let outcome = self.evaluate(vec![Row::new()], terms, 0, &mut |row| {
            nodes.extend(row.get("this").and_then(|node| terms.find_term(node)));
            Ok(())
        });
        outcome.map_err(|error| error.about("a SPARQL target failed"))?;
        Ok(nodes)
    }

    /// Evaluates it with each of these nodes as `$this`.
    pub fn evaluate_for(&self, nodes: &[Id], terms: &Terms<'_>, each: Each<'_>) -> Result<()> {
        let rows = nodes.iter().map(|&node| vec![Some(known(node, terms))]);
        self.evaluate(rows.collect(), terms, 0, each)
    }

    /// `depth` is how many calls of functions it lies within.
    pub(super) fn evaluate(
        &self,
        mut rows: Vec<Row>,
        terms: &Terms<'_>,
        depth: usize,
        each: Each<'_>,
    ) -> Result<()> {
        let mut constants = Row::new();
        for &constant in &self.constants {
            constants.push(Some(known(terms.of(constant), terms)));
        }
        constants.push(Some(dataset::SHAPES_GRAPH.into_owned().into()));
        for row in &mut rows {
            row.extend_from_slice(&constants);
        }
        let table = GraphPattern::Values {
            variables: self.variables.clone(),
            bindings: rows,
        };
        let query = spargebra::Query::Select {
            dataset: None,
            pattern: GraphPattern::Lateral {
                left: Box::new(table),
                right: Box::new(self.pattern.clone()),
            },
            base_iri: None,
        };

        let failure = Failure::default();
        let fail = {
            let failure = failure.clone();
            move |error| failure.set(error)
        };
        let evaluator = QueryEvaluator::new().with_cancellation_token(failure.token.clone());
        let mut evaluator = regex::register(evaluator, fail.clone());
        let dataset = Dataset {
            terms,
            lists_shapes_graph: self.names_shapes_graph,
        };
        let outcome = std::thread::scope(|scope| {
            if self.calls_functions {
                evaluator = function::register(evaluator, scope, terms, depth, fail)?;
            }
            sparql::with_stack(|| execute(evaluator, &query, dataset, each))
        });
        failure.take().map_or(outcome, Err)
    }
}

fn execute(
    evaluator: QueryEvaluator,
    query: &spargebra::Query,
    dataset: Dataset<'_>,
    each: Each<'_>,
) -> Result<()> {
    let results = evaluator.prepare(query).execute(dataset);
    if let QueryResults::Solutions(solutions) = results.map_err(Error::usage)? {
        for solution in solutions {
            each(solution.map_err(Error::usage)?)?;
        }
    }
    Ok(())
}

/// The first error of a function, which to the evaluator is only an unbound value.
#[derive(Clone, Default)]
struct Failure {
    error: Arc<Mutex<Option<Error>>>,
    token: CancellationToken,
}

impl Failure {
    fn set(&self, error: Error) {
        let mut first = self.error.lock().unwrap_or_else(PoisonError::into_inner);
        first.get_or_insert(error);
        self.token.cancel();
    }

    fn take(&self) -> Option<Error> {
        self.error
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()
    }
}

/// A node of the data or the shapes, as a query can be given it.
pub(super) fn known(id: Id, terms: &Terms<'_>) -> GroundTerm {
    let term = terms.get(id);
    if term.is_literal()
        && let Term::Literal(literal) = term.to_term()
    {
        return literal.into();
    }
    dataset::stand_in(id).into()
}

/// Any term but a blank node that neither graph has.
pub(super) fn ground(term: &Term, terms: &Terms<'_>) -> Option<GroundTerm> {
    match terms.find_term(term) {
        Some(id) => Some(known(id, terms)),
        None => term.clone().try_into().ok(),
    }
}

fn first_returned(pattern: &GraphPattern) -> Option<&Variable> {
    match pattern {
        GraphPattern::Project { variables, .. } => variables.first(),
        GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner }
        | GraphPattern::Slice { inner, .. } => first_returned(inner),
        _ => None,
    }
}
