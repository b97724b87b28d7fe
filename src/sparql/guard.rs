//! Adds checks where a query could grow without copying a term, which `budget` would not see.

use hashbrown::HashSet;
use oxigraph::model::{Literal, NamedNodeRef, Term, Variable};
use spareval::QueryEvaluator;
use spargebra::Query;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern, OrderExpression,
};

use super::algebra::{self, expressions, operands, visit};
use super::budget::{self, Overrun};
use crate::{Error, Result};

/// Each gives its first argument back. The second is a number of bytes.
pub(super) const AT_MOST: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:x-guard:at-most");
const KEPT: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:x-guard:kept");

/// The longest text that one function may make.
const TEXT: usize = 64 << 20;
const REPLACEMENT: usize = 1 << 10;
/// The most operators that a query may have once each IN is written out.
const OPERATORS: usize = 100_000;

pub(crate) fn uses_service(query: &mut Query) -> bool {
    let mut found = false;
    visit(algebra::pattern(query), &mut |it| {
        found |= matches!(it, GraphPattern::Service { .. })
    });
    found
}

pub(super) fn evaluator() -> QueryEvaluator {
    fn checked(arguments: &[Term], check: fn(usize, usize)) -> Option<Term> {
        let [term, Term::Literal(bytes)] = arguments else {
            return None;
        };
        let length = match term {
            Term::Literal(literal) => literal.value().len(),
            _ => 64,
        };
        check(length, bytes.value().parse().ok()?);
        Some(term.clone())
    }
    let kept = |length: usize, more| budget::hold(length.saturating_add(more));
    QueryEvaluator::new()
        .with_custom_function(AT_MOST.into(), move |arguments| checked(arguments, at_most))
        .with_custom_function(KEPT.into(), move |arguments| checked(arguments, kept))
}

pub(super) fn at_most(length: usize, most: usize) {
    if length > most {
        budget::stop(Overrun::Memory);
    }
    budget::step(length);
}

/// Limits the texts that functions make, and the size of the expressions themselves.
pub(super) fn limit_expressions(pattern: &mut GraphPattern) -> Result<()> {
    let mut operators = 0usize;
    visit(pattern, &mut |pattern| {
        for expression in expressions(pattern) {
            operators = operators.saturating_add(limit_texts(expression));
        }
    });
    if operators > OPERATORS {
        return Err(Error::usage("the query is too large").with_help("it nests IN too deeply"));
    }
    Ok(())
}

/// For oxigraph's evaluator. Returns how many variables the query has.
pub(super) fn meter_rows(pattern: &mut GraphPattern) -> usize {
    let mut variables = HashSet::new();
    let mut computed = HashSet::new();
    let mut marks = 0;
    visit(pattern, &mut |pattern| {
        if let GraphPattern::OrderBy {
            inner,
            expression: keys,
        } = pattern
        {
            // A key such as RAND() must be the same each time that the sort compares its row.
            for OrderExpression::Asc(key) | OrderExpression::Desc(key) in keys {
                if !matches!(key, Expression::Variable(_)) {
                    marks += 1;
                    let variable = Variable::new_unchecked(format!("key {marks}"));
                    let expression = std::mem::replace(key, variable.clone().into());
                    **inner = GraphPattern::Extend {
                        inner: std::mem::take(inner),
                        variable,
                        expression,
                    };
                }
            }
        }
        match pattern {
            GraphPattern::Extend { variable, .. } => computed.extend([variable.clone()]),
            GraphPattern::Group { aggregates, .. } => {
                aggregates
                    .iter_mut()
                    .for_each(|(_, aggregate)| meter(aggregate, &computed));
            }
            GraphPattern::Bgp { .. } | GraphPattern::Path { .. } | GraphPattern::Values { .. } => {
                pattern.on_in_scope_variable(|variable| variables.extend([variable.clone()]));
            }
            _ => {}
        }
        // A row with no term in it is not metered, so where there can be many, each gets one.
        let parts = match pattern {
            GraphPattern::Join { left, right }
            | GraphPattern::LeftJoin { left, right, .. }
            | GraphPattern::Lateral { left, right }
            | GraphPattern::Minus { left, right } => vec![left, right],
            GraphPattern::OrderBy { inner, .. } => vec![inner],
            _ => Vec::new(),
        };
        for part in parts.into_iter().filter(|part| may_have_empty_rows(part)) {
            marks += 1;
            **part = GraphPattern::Extend {
                inner: std::mem::take(part),
                variable: Variable::new_unchecked(format!("row {marks}")),
                expression: Literal::from(true).into(),
            };
        }
    });
    variables.len() + computed.len() + marks
}

/// Returns the size of the expression, as the optimizer will have it.
fn limit_texts(expression: &mut Expression) -> usize {
    let sizes: Vec<usize> = operands(expression).into_iter().map(limit_texts).collect();
    let mut size = sizes
        .iter()
        .fold(1, |sum: usize, size| sum.saturating_add(*size));
    match expression {
        Expression::FunctionCall(Function::Concat, parts) => {
            let share = TEXT / parts.len().max(1);
            parts.iter_mut().for_each(|part| wrap(part, AT_MOST, share));
        }
        Expression::FunctionCall(Function::Replace, arguments) => {
            if let [text, _, replacement, ..] = &mut arguments[..] {
                wrap(text, AT_MOST, TEXT / REPLACEMENT);
                wrap(replacement, AT_MOST, REPLACEMENT);
            }
        }
        Expression::In(_, list) => {
            size = size.saturating_add(sizes.last().map_or(0, |it| it.saturating_mul(list.len())));
        }
        Expression::Exists(_) => size += 100,
        _ => {}
    }
    size
}

/// An aggregate keeps its values outside the rows. Those of the graph are few enough.
fn meter(aggregate: &mut AggregateExpression, computed: &HashSet<Variable>) {
    let AggregateExpression::FunctionCall {
        name,
        expr,
        distinct,
    } = aggregate
    else {
        return;
    };
    let is_computed = !matches!(expr, Expression::Variable(it) if !computed.contains(it));
    match name {
        AggregateFunction::GroupConcat { separator } => {
            wrap(expr, KEPT, separator.as_ref().map_or(1, String::len));
        }
        _ if *distinct && is_computed => wrap(expr, KEPT, 48),
        _ => {}
    }
}

fn wrap(expression: &mut Expression, function: NamedNodeRef<'_>, bytes: usize) {
    let inner = std::mem::replace(expression, Literal::from(true).into());
    let arguments = vec![inner, Literal::from(bytes as u64).into()];
    *expression = Expression::FunctionCall(Function::Custom(function.into()), arguments);
}

/// Whether a pattern can have more than one row in which nothing is bound.
fn may_have_empty_rows(pattern: &GraphPattern) -> bool {
    fn always_binds(pattern: &GraphPattern) -> bool {
        use GraphPattern as P;
        match pattern {
            P::Bgp { .. } | P::Path { .. } => {
                let mut found = false;
                pattern.on_in_scope_variable(|_| found = true);
                found
            }
            P::Join { left, right } => always_binds(left) || always_binds(right),
            P::Union { left, right } => always_binds(left) && always_binds(right),
            P::LeftJoin { left: inner, .. } | P::Filter { inner, .. } => always_binds(inner),
            _ => false,
        }
    }
    match pattern {
        GraphPattern::Union { .. } => !always_binds(pattern),
        GraphPattern::Values { bindings, .. } => {
            bindings.iter().any(|row| row.iter().all(Option::is_none))
        }
        GraphPattern::Project { .. } | GraphPattern::Slice { .. } => true,
        GraphPattern::Filter { inner, .. }
        | GraphPattern::Extend { inner, .. }
        | GraphPattern::Graph { inner, .. }
        | GraphPattern::Reduced { inner } => may_have_empty_rows(inner),
        _ => false,
    }
}
