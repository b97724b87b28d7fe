//! SHACL-SPARQL: constraints, constraint components, targets, and the advanced features'
//! `function`s and `construct` rules.
//!
//! `declare` reads them from the shapes graph. A `query` is pre-bound by joining it laterally to a
//! table of bindings, so that one evaluation serves many focus nodes. `sparql::plan` orders its look-ups,
//! and it runs on the compact graph through `dataset`.

mod construct;
mod dataset;
mod declare;
mod function;
mod prebinding;
mod prefixes;
mod query;

use std::sync::LazyLock;

use hashbrown::HashMap;
use oxigraph::model::{Literal, Term};
use oxigraph::sparql::QuerySolution;
use regex::{Captures, Regex};

pub(super) use self::construct::Construct;
pub(super) use self::declare::{Component, target};
pub(super) use self::function::Function;
pub(crate) use self::prefixes::SourcePrefixes;
pub(super) use self::query::Query;
use super::shape::{self, Shape, Test};
use super::terms::{Terms, lasting};
use crate::graph::Id;
use crate::text::Digest;
use crate::{Error, Result};

pub(super) struct Constraint {
    query: Query,
    /// Whether the shape is a node shape, whose value is its focus node.
    is_on_node: bool,
}

/// What one row of a query adds to a result. Terms are in N-Triples form.
#[derive(Clone, PartialEq)]
pub(super) struct Solution {
    pub value: Option<Box<str>>,
    pub path: Option<Box<str>>,
    pub messages: Vec<Literal>,
    /// A digest of its other variables, which tell the faults that one query finds apart.
    pub particulars: Digest,
}

type Solutions = HashMap<Id, Vec<Solution>>;

/// The solutions of constraints for all the focus nodes of a task, by the constraint's address.
#[derive(Default)]
pub(super) struct Prefetched(HashMap<usize, Solutions>);

impl Prefetched {
    pub fn add(&mut self, shape: &Shape, nodes: &[Id], terms: &Terms<'_>) -> Result<()> {
        for constraint in &shape.constraints {
            let Test::Sparql(sparql) = &constraint.test else {
                continue;
            };
            let values = |focus| {
                shape
                    .path
                    .as_ref()
                    .map_or_else(|| vec![focus], |path| path.values(terms, focus).to_vec())
            };
            let rows = nodes
                .iter()
                .flat_map(|&focus| sparql.rows(focus, || values(focus)))
                .collect();
            let mut solutions = sparql.evaluate(rows, &constraint.rule, terms)?;
            for &node in nodes {
                solutions.entry(node).or_default();
            }
            self.0.insert(address(sparql), solutions);
        }
        Ok(())
    }

    pub fn solutions(
        &self,
        sparql: &Constraint,
        constraint: &shape::Constraint,
        focus: Id,
        values: &[Id],
        terms: &Terms<'_>,
    ) -> Result<Vec<Solution>> {
        if let Some(known) = self
            .0
            .get(&address(sparql))
            .and_then(|solutions| solutions.get(&focus))
        {
            return Ok(known.clone());
        }
        let mut solutions = sparql.evaluate(
            sparql.rows(focus, || values.to_vec()),
            &constraint.rule,
            terms,
        )?;
        Ok(solutions.remove(&focus).unwrap_or_default())
    }
}

fn address(constraint: &Constraint) -> usize {
    std::ptr::from_ref(constraint).addr()
}

impl Constraint {
    /// The bindings for a focus node: `$this`, and for an ASK validator each `$value`.
    fn rows(&self, focus: Id, values: impl FnOnce() -> Vec<Id>) -> Vec<Vec<Id>> {
        if self.query.is_ask {
            values()
                .into_iter()
                .map(|value| vec![focus, value])
                .collect()
        } else {
            vec![vec![focus]]
        }
    }

    fn evaluate(
        &self,
        rows: Vec<Vec<Id>>,
        rule: &shape::Rule,
        terms: &Terms<'_>,
    ) -> Result<Solutions> {
        let mut solutions = Solutions::new();
        let known = |row: Vec<Id>| {
            row.into_iter()
                .map(|id| Some(query::known(id, terms)))
                .collect()
        };
        let rows = rows.into_iter().map(known).collect();
        let outcome = self.query.evaluate(rows, terms, 0, &mut |row| {
            if row.get("failure") == Some(&Literal::from(true).into()) {
                return Err(Error::usage("it bound ?failure to true"));
            }
            if let Some(focus) = row.get("this").and_then(|this| terms.find_term(this)) {
                solutions
                    .entry(focus)
                    .or_default()
                    .push(self.solution(&row, rule));
            }
            Ok(())
        });
        outcome.map_err(|error| {
            error.about(format_args!("a SPARQL constraint of {} failed", rule.name))
        })?;
        // The evaluator's order depends on hashing.
        for found in solutions.values_mut() {
            found.sort_by_cached_key(|s| {
                (
                    s.value.clone(),
                    s.path.clone(),
                    format!("{:?}", s.messages),
                    s.particulars,
                )
            });
            // A path may reach a value in two ways, which is still one fault.
            found.dedup();
        }
        Ok(solutions)
    }

    fn solution(&self, row: &QuerySolution, rule: &shape::Rule) -> Solution {
        let messages = match row.get("message") {
            Some(Term::Literal(message)) => vec![message.clone()],
            _ => rule
                .messages
                .iter()
                .map(|message| filled(message, row))
                .collect(),
        };
        let value = row
            .get("value")
            .or(row.get("this").filter(|_| self.is_on_node));
        let path = row.get("path").filter(|path| path.is_named_node());
        let mut particulars = Vec::new();
        for (variable, term) in row {
            if !["this", "value", "path"].contains(&variable.as_str()) {
                particulars.push(Digest::of([variable.as_str(), lasting(&term.to_string())]));
            }
        }
        Solution {
            value: value.map(|value| value.to_string().into()),
            path: path.map(|path| path.to_string().into()),
            messages,
            particulars: Digest::of_set(particulars),
        }
    }
}

/// A message with each `{?name}` and `{$name}` replaced by that variable's value.
fn filled(template: &Literal, row: &QuerySolution) -> Literal {
    static VARIABLE: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"\{[?$](\w+)\}").ok());
    let Some(variable) = &*VARIABLE else {
        return template.clone();
    };
    let text = variable.replace_all(template.value(), |found: &Captures<'_>| {
        match row.get(&found[1]) {
            Some(Term::Literal(literal)) => literal.value().to_owned(),
            Some(term) => term.to_string(),
            None => found[0].to_owned(),
        }
    });
    match template.language() {
        Some(language) => Literal::new_language_tagged_literal_unchecked(text, language),
        None => Literal::new_simple_literal(text),
    }
}
