//! Turns joins into look-ups that start from what is already bound, for oxigraph's evaluator.
//!
//! The evaluator's own planner often picks a hash join that reads every triple of a predicate. A
//! look-up in the compact graph costs far less, above all for SHACL's queries, which run once for
//! each focus node.

use hashbrown::HashSet;
use oxigraph::model::Variable;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern};

use super::subpatterns;
use crate::iri::namespace::RDF_TYPE;

/// Variables, and the blank nodes that stand for them.
type Bound = HashSet<TermPattern>;

pub(crate) fn plan(pattern: &mut GraphPattern, prebound: &[Variable]) {
    rewrite(
        pattern,
        &mut prebound
            .iter()
            .cloned()
            .map(TermPattern::Variable)
            .collect(),
    );
}

/// Adds what the pattern binds to `bound`, which only guides the order of look-ups.
fn rewrite(pattern: &mut GraphPattern, bound: &mut Bound) {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } | GraphPattern::Join { .. }
            if is_plain(pattern) =>
        {
            let mut steps = Vec::new();
            flatten(std::mem::take(pattern), &mut steps);
            while let Some(next) = (0..steps.len()).min_by_key(|&at| cost(&steps[at], bound)) {
                let mut step = steps.remove(next);
                match ends(&step) {
                    Some(ends) => bound.extend(ends.map(Clone::clone)),
                    None => rewrite(&mut step, bound),
                }
                *pattern = lateral(std::mem::take(pattern), step);
            }
        }
        GraphPattern::Join { left, right } if is_plain(right) => {
            rewrite(left, bound);
            rewrite(right, bound);
            *pattern = lateral(std::mem::take(left), std::mem::take(right));
        }
        GraphPattern::LeftJoin {
            left,
            right,
            expression,
        } if is_plain(right) => {
            rewrite(left, bound);
            rewrite(right, bound);
            rewrite_exists(expression.as_mut(), bound);
            let optional = GraphPattern::LeftJoin {
                left: Box::default(),
                right: std::mem::take(right),
                expression: expression.take(),
            };
            *pattern = lateral(std::mem::take(left), optional);
        }
        GraphPattern::Join { left, right }
        | GraphPattern::LeftJoin { left, right, .. }
        | GraphPattern::Union { left, right }
        | GraphPattern::Minus { left, right } => {
            let mut apart = bound.clone();
            rewrite(left, bound);
            rewrite(right, &mut apart);
            bound.extend(apart);
        }
        GraphPattern::Lateral { left, right } => {
            rewrite(left, bound);
            rewrite(right, bound);
        }
        GraphPattern::Filter { inner, expr } => {
            rewrite(inner, bound);
            rewrite_exists(Some(expr), bound);
        }
        GraphPattern::Extend {
            inner,
            expression,
            variable,
        } => {
            rewrite(inner, bound);
            rewrite_exists(Some(expression), bound);
            bound.insert(variable.clone().into());
        }
        GraphPattern::Project { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner }
        | GraphPattern::Slice { inner, .. }
        | GraphPattern::Graph { inner, .. }
        | GraphPattern::OrderBy { inner, .. }
        | GraphPattern::Group { inner, .. } => rewrite(inner, bound),
        _ => {}
    }
}

fn rewrite_exists(expression: Option<&mut Expression>, bound: &Bound) {
    for pattern in expression.into_iter().flat_map(subpatterns) {
        rewrite(pattern, &mut bound.clone());
    }
}

/// Whether a pattern has the same solutions whether it is joined or looked up.
fn is_plain(pattern: &GraphPattern) -> bool {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => true,
        GraphPattern::Join { left, right } | GraphPattern::Union { left, right } => {
            is_plain(left) && is_plain(right)
        }
        _ => false,
    }
}

fn flatten(pattern: GraphPattern, steps: &mut Vec<GraphPattern>) {
    match pattern {
        GraphPattern::Bgp { patterns } => {
            steps.extend(patterns.into_iter().map(|triple| GraphPattern::Bgp {
                patterns: vec![triple],
            }))
        }
        GraphPattern::Join { left, right } => {
            flatten(*left, steps);
            flatten(*right, steps);
        }
        step => steps.push(step),
    }
}

/// The subject and object of a step, unless it is a union.
fn ends(step: &GraphPattern) -> Option<[&TermPattern; 2]> {
    match step {
        GraphPattern::Bgp { patterns } => patterns.first().map(|t| [&t.subject, &t.object]),
        GraphPattern::Path {
            subject, object, ..
        } => Some([subject, object]),
        _ => None,
    }
}

/// A rank, lowest for the step that is likely to give the fewest rows.
fn cost(step: &GraphPattern, bound: &Bound) -> u8 {
    let is_constant = |term| matches!(term, &TermPattern::NamedNode(_) | &TermPattern::Literal(_));
    let is_known = |term| is_constant(term) || bound.contains(term);
    let of_ends = |subject, object, is_class| match (is_known(subject), is_known(object)) {
        (true, true) => 0,
        (true, false) => 1,
        (false, true) if !is_constant(object) => 2,
        (false, true) => 4 + u8::from(is_class),
        (false, false) => 6,
    };
    match step {
        GraphPattern::Bgp { patterns } => {
            let costs = patterns.iter().map(|triple| {
                let is_class =
                    matches!(&triple.predicate, NamedNodePattern::NamedNode(it) if it == RDF_TYPE);
                of_ends(&triple.subject, &triple.object, is_class)
            });
            costs.min().unwrap_or(0)
        }
        GraphPattern::Path {
            subject, object, ..
        } => of_ends(subject, object, true),
        GraphPattern::Join { left, right } => cost(left, bound).min(cost(right, bound)),
        GraphPattern::Union { left, right } => cost(left, bound).max(cost(right, bound)).max(3),
        _ => 6,
    }
}

fn lateral(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    if left == GraphPattern::default() {
        return right;
    }
    GraphPattern::Lateral {
        left: Box::new(left),
        right: Box::new(right),
    }
}
