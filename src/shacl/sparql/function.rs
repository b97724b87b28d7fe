//! The SPARQL functions of SHACL's advanced features.

use std::sync::mpsc;
use std::thread::Scope;

use oxigraph::model::{Literal, NamedNode, Term};
use spareval::QueryEvaluator;

use super::declare::{Bindings, Parameter};
use super::query::{Form, Query};
use crate::graph::Id;
use crate::shacl::source::{Checked, Source};
use crate::shacl::terms::Terms;
use crate::{Error, Result};

/// How many calls may lie within each other.
const MAX_DEPTH: usize = 64;

pub(in crate::shacl) struct Function {
    iri: NamedNode,
    /// A library of shapes may have functions for another engine, which only matters to a caller.
    body: Checked<Body>,
}

struct Body {
    parameters: Vec<Parameter>,
    query: Query,
}

impl Function {
    pub fn read(source: &Source<'_>, node: Id) -> Self {
        Self {
            iri: source.term(node).to_predicate(),
            body: Body::read(source, node),
        }
    }

    /// The result, if there is one. `depth` is how many calls this one lies within.
    pub fn call(
        &self,
        arguments: &[Option<Term>],
        terms: &Terms<'_>,
        depth: usize,
    ) -> Result<Option<Term>> {
        let fail = |cause: &str| Error::usage(format_args!("the function {} {cause}", self.iri));
        let Body { parameters, query } =
            (self.body.as_ref()).map_err(|cause| fail(&format!("is ill-formed: {cause}")))?;
        if depth > MAX_DEPTH {
            return Err(fail(&format!("calls itself more than {MAX_DEPTH} deep")));
        }
        if arguments.len() > parameters.len() {
            return Err(fail("is given more arguments than it has parameters"));
        }
        let mut row = Vec::new();
        for (at, parameter) in parameters.iter().enumerate() {
            match arguments.get(at).and_then(Option::as_ref) {
                None if !parameter.is_optional => return Ok(None),
                argument => row.push(argument.and_then(|term| super::query::ground(term, terms))),
            }
        }
        let mut first = None;
        query.evaluate(vec![row], terms, depth + 1, &mut |solution| {
            first.get_or_insert(solution);
            Ok(())
        })?;
        Ok(match &query.result {
            Some(variable) => first.and_then(|row| row.get(variable).cloned()),
            // An ASK query gives a row where it fails.
            None => Some(Literal::from(first.is_none()).into()),
        })
    }
}

impl Body {
    fn read(source: &Source<'_>, node: Id) -> Checked<Self> {
        let mut parameters = Parameter::all(source, node)?;
        parameters.sort_by(|a, b| {
            a.order
                .total_cmp(&b.order)
                .then(a.variable.cmp(&b.variable))
        });
        let form = if source.all(node, "sh:ask").is_empty() {
            Form::Select
        } else {
            Form::Ask
        };
        let names: Vec<&str> = parameters.iter().map(|it| &*it.variable).collect();
        let query = Query::read(source, node, form, None, &names, Bindings::new())?;
        Ok(Self { parameters, query })
    }
}

struct Call {
    function: usize,
    arguments: Vec<Option<Term>>,
    reply: mpsc::Sender<Option<Term>>,
}

/// Lets a query call the functions. An evaluator's functions cannot borrow, and these need the
/// graph, so a thread of the scope answers them until the evaluator is dropped.
pub(super) fn register<'scope>(
    mut evaluator: QueryEvaluator,
    scope: &'scope Scope<'scope, '_>,
    terms: &'scope Terms<'_>,
    depth: usize,
    fail: impl Fn(Error) + Send + 'scope,
) -> Result<QueryEvaluator> {
    let (sender, calls) = mpsc::channel::<Call>();
    for (function, Function { iri, .. }) in terms.functions.iter().enumerate() {
        let sender = sender.clone();
        evaluator = evaluator.with_custom_function(iri.clone(), move |arguments| {
            let (reply, result) = mpsc::channel();
            let arguments = arguments.iter().cloned().map(Some).collect();
            sender
                .send(Call {
                    function,
                    arguments,
                    reply,
                })
                .ok()?;
            result.recv().ok()?
        });
    }
    std::thread::Builder::new().spawn_scoped(scope, move || {
        for call in calls {
            match terms.functions[call.function].call(&call.arguments, terms, depth) {
                Ok(result) => drop(call.reply.send(result)),
                Err(error) => return fail(error),
            }
        }
    })?;
    Ok(evaluator)
}
