//! What each constraint component of SHACL means.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use oxigraph::model::Literal;

use super::datatype::{compare, is_well_formed};
use super::engine::{Finding, Run, Sink};
use super::shape::{Constraint, Rule, ShapeIndex, Test, ValueTest};
use super::terms::Constant;
use crate::graph::Id;

impl Run<'_> {
    /// Reports each way in which the value nodes, which are sorted, fail a constraint.
    pub(super) fn constraint(
        &mut self,
        constraint: &Constraint,
        focus: Id,
        values: &[Id],
        sink: &mut Sink,
    ) -> ControlFlow<()> {
        let terms = self.context.terms;
        let truism = self.context.truism;
        let finding = |value| Finding {
            rule: constraint.rule.clone(),
            focus,
            value,
            predicate: None,
            solution: None,
            causes: Vec::new(),
        };
        let of_focus = |property: &Constant| terms.data.objects(focus, terms.of(*property));
        let failing: Vec<Option<Id>> = match &constraint.test {
            Test::Each(test) => {
                let depth = sink.depth;
                return values.iter().try_for_each(|&value| {
                    if self.holds(test, value) {
                        return ControlFlow::Continue(());
                    }
                    sink.report(|| Finding {
                        causes: self.causes(inner_shapes(test, &constraint.rule), value, depth),
                        ..finding(Some(value))
                    })
                });
            }
            Test::Closed { allowed } => {
                let triples = values.iter().flat_map(|&value| terms.data.about(value));
                return triples
                    .filter(|triple| {
                        allowed
                            .iter()
                            .all(|&allowed| terms.of(allowed) != triple[1])
                            && Some([triple[1], triple[2]]) != truism
                    })
                    .try_for_each(|triple| {
                        sink.report(|| Finding {
                            predicate: Some(triple[1]),
                            ..finding(Some(triple[2]))
                        })
                    });
            }
            Test::Sparql(sparql) => {
                let solutions = self
                    .prefetched
                    .solutions(sparql, constraint, focus, values, terms);
                let solutions = solutions
                    .map_err(|error| self.failure.get_or_insert(error))
                    .unwrap_or_default();
                return solutions.into_iter().try_for_each(|solution| {
                    sink.report(|| Finding {
                        solution: Some(Box::new(solution)),
                        ..finding(None)
                    })
                });
            }
            Test::MinCount(min) => whole(values.len() >= *min),
            Test::MaxCount(max) => whole(values.len() <= *max),
            Test::HasValue(value) => whole(values.contains(&terms.of(*value))),
            Test::Qualified {
                shape,
                siblings,
                min,
                max,
            } => {
                let qualifies = |value: &&Id| {
                    self.conforms(*shape, **value)
                        && !siblings
                            .iter()
                            .any(|&sibling| self.conforms(sibling, **value))
                };
                whole((*min..=*max).contains(&values.iter().filter(qualifies).count()))
            }
            Test::UniqueLang => {
                let mut tags: Vec<&str> = values
                    .iter()
                    .filter_map(|&value| terms.get(value).language())
                    .collect();
                tags.sort_unstable();
                tags.chunk_by(|a, b| a == b)
                    .filter(|same| same.len() > 1)
                    .map(|_| None)
                    .collect()
            }
            Test::Equals(property) => {
                let others: Vec<Id> = of_focus(property).collect();
                let extra = values
                    .iter()
                    .filter(|value| others.binary_search(value).is_err());
                let missing = others
                    .iter()
                    .filter(|other| values.binary_search(other).is_err());
                extra.chain(missing).copied().map(Some).collect()
            }
            Test::Disjoint(property) => of_focus(property)
                .filter(|other| values.binary_search(other).is_ok())
                .map(Some)
                .collect(),
            Test::LessThan { property, or_equal } => {
                let pairs = values
                    .iter()
                    .flat_map(|&value| of_focus(property).map(move |other| (value, other)));
                let is_less = |&(value, other): &(Id, Id)| match compare(
                    terms.get(value),
                    terms.get(other),
                ) {
                    Some(Ordering::Less) => true,
                    Some(Ordering::Equal) => *or_equal,
                    _ => false,
                };
                pairs
                    .filter(|pair| !is_less(pair))
                    .map(|(value, _)| Some(value))
                    .collect()
            }
        };
        failing
            .into_iter()
            .try_for_each(|value| sink.report(|| finding(value)))
    }

    /// Runs a test that can fail to give an answer. The first such failure ends the validation.
    fn unless_failed(&mut self, test: impl FnOnce(&mut Self) -> crate::Result<bool>) -> bool {
        if self.failure.is_some() {
            return true;
        }
        test(self).unwrap_or_else(|error| {
            self.failure.get_or_insert(error);
            true
        })
    }

    fn holds(&mut self, test: &ValueTest, value: Id) -> bool {
        let (context, terms) = (self.context, self.context.terms);
        let term = || terms.get(value);
        match test {
            ValueTest::Class(class) => context.is_a.is_some_and(|is_a| {
                let classes = &context.subclasses[class];
                terms
                    .data
                    .objects(value, is_a)
                    .any(|class| classes.binary_search(&class).is_ok())
            }),
            ValueTest::Datatype(datatype) => {
                term().datatype() == Some(datatype)
                    && term()
                        .text()
                        .is_some_and(|text| is_well_formed(&text, datatype))
            }
            ValueTest::NodeKind {
                iri,
                blank,
                literal,
            } => match term() {
                term if term.is_literal() => *literal,
                term if term.is_blank() => *blank,
                term => *iri && !term.is_triple(),
            },
            ValueTest::Range(bound, orders) => compare(term(), terms.get(terms.of(*bound)))
                .is_some_and(|order| orders.contains(&order)),
            ValueTest::Length { min, max } => term()
                .text()
                .is_some_and(|text| (*min..=*max).contains(&text.chars().count())),
            ValueTest::Pattern(pattern) => term()
                .text()
                .is_some_and(|text| self.unless_failed(|_| pattern.is_match(&text))),
            ValueTest::Expression(expression) => self.unless_failed(|run| {
                Ok(run.evaluate(expression, value)? == [Literal::from(true).into()])
            }),
            ValueTest::LanguageIn(ranges) => term().language().is_some_and(|tag| {
                let is_within = |range: &str| {
                    tag.strip_prefix(range)
                        .is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
                };
                ranges.iter().any(|range| range == "*" || is_within(range))
            }),
            ValueTest::In(members) => members.iter().any(|&member| terms.of(member) == value),
            ValueTest::Not(shape) => !self.conforms(*shape, value),
            ValueTest::Node(shape) => self.conforms(*shape, value),
            ValueTest::And(shapes) => shapes.iter().all(|&shape| self.conforms(shape, value)),
            ValueTest::Or(shapes) => shapes.iter().any(|&shape| self.conforms(shape, value)),
            ValueTest::Xone(shapes) => {
                shapes
                    .iter()
                    .filter(|&&shape| self.conforms(shape, value))
                    .count()
                    == 1
            }
        }
    }
}

/// One failure with no value, unless the value nodes pass as a whole.
fn whole(passes: bool) -> Vec<Option<Id>> {
    if passes { Vec::new() } else { vec![None] }
}

/// The shapes whose own findings explain a failure of this test.
fn inner_shapes<'a>(test: &'a ValueTest, rule: &Rule) -> &'a [ShapeIndex] {
    match test {
        ValueTest::Node(shape) => std::slice::from_ref(shape),
        ValueTest::And(shapes) => shapes,
        // Each alternative has failed, and a message of the shape's own says that better.
        ValueTest::Or(shapes) if rule.messages.is_empty() => shapes,
        _ => &[],
    }
}
