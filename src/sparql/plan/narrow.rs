//! Turns a filter into a look-up where that gives the same answer, and otherwise finds out how much
//! it lets through.

use spargebra::algebra::Function;

use super::tree::{Formula, Group, Kind, Scope, Triple, Unit};
use crate::graph::Id;
use crate::graph::term::{self, Suffix};
use crate::sparql::expression::{Context, Expression, Operator, Slot, Text, Value};
use crate::sparql::run::{Place, Rows};
use crate::sparql::terms::{Terms, UNBOUND};

/// How many values a filter is tried on.
const SAMPLE: usize = 100;

impl Group {
    /// Adds a filter. `width` is that of a row.
    pub fn narrow(&mut self, mut formula: Formula, terms: &Terms<'_>, width: usize) {
        if let Some(slot) = formula
            .sole_input()
            .filter(|slot| self.scope.certain.contains(slot))
        {
            if let Some(ids) = self.candidates(&formula.expression, slot, terms) {
                return self.restrict(slot, ids);
            }
            if let Some(prefix) = Prefix::of(&formula.expression) {
                self.narrow_objects(slot, &prefix, terms);
            }
            if let Some(share) = self.share(&formula, slot, terms, width) {
                formula.selectivity = share;
            }
        }
        if let Some([Expression::Variable(a), Expression::Variable(b)]) =
            equated(&formula.expression)
            && a != b
            && [a, b].iter().all(|slot| self.scope.certain.contains(slot))
        {
            let scope = Scope {
                maybe: [*a, *b].into(),
                ..Scope::default()
            };
            self.units.push(Unit {
                kind: Kind::Equate([*a, *b]),
                scope,
            });
            formula.selectivity = 1.0;
        }
        self.filter(formula);
    }

    /// Every value for which an expression of one variable holds, if they can be listed.
    fn candidates(
        &self,
        expression: &Expression,
        slot: Slot,
        terms: &Terms<'_>,
    ) -> Option<Vec<Id>> {
        let mut ids = Vec::new();
        match expression {
            Expression::Or(choices) => {
                for choice in choices {
                    ids.append(&mut self.candidates(choice, slot, terms)?);
                }
            }
            Expression::In(item, list, _) => {
                for member in list {
                    ids.append(&mut self.equal_to(item, member, slot, terms)?);
                }
            }
            _ => {
                let [a, b] = equated(expression)?;
                ids = self
                    .equal_to(a, b, slot, terms)
                    .or_else(|| self.equal_to(b, a, slot, terms))?;
            }
        }
        Some(ids)
    }

    fn equal_to(
        &self,
        side: &Expression,
        constant: &Expression,
        slot: Slot,
        terms: &Terms<'_>,
    ) -> Option<Vec<Id>> {
        let Expression::Constant(id, value) = constant else {
            return None;
        };
        if matches!(side, Expression::Variable(_)) {
            return value.equals_only_itself().then(|| vec![*id]);
        }
        let text =
            plain_text(constant).filter(|_| is_text_of_variable(side) && self.reads(slot))?;
        let literals = terms.graph.starting_with(&quoted(text));
        let literals = (literals.start.index()..literals.end.index()).map(Id::new);
        Some(literals.chain(terms.graph.iri(text)).collect())
    }

    /// Whether a variable's value is always a term of the graph.
    fn reads(&self, slot: Slot) -> bool {
        self.units.iter().any(|unit| match &unit.kind {
            Kind::Triple(_) => unit.scope.certain.contains(&slot),
            Kind::Union(branches) => branches.iter().all(|branch| branch.reads(slot)),
            Kind::Group(group) => group.reads(slot),
            _ => false,
        })
    }

    fn restrict(&mut self, slot: Slot, mut ids: Vec<Id>) {
        ids.sort_unstable();
        ids.dedup();
        let mut rows = Rows::new(1);
        for id in ids {
            rows.push(&[id]);
        }
        let values = Self::of(
            Kind::Values {
                columns: vec![slot],
                rows,
            },
            Scope::binding([slot]),
        );
        *self = std::mem::take(self).join(values);
    }

    /// Ids are in the order of texts, so the objects with a prefix are one run of the index.
    fn narrow_objects(&mut self, slot: Slot, prefix: &Prefix<'_>, terms: &Terms<'_>) {
        let graph = terms.graph;
        for unit in &mut self.units {
            match &mut unit.kind {
                Kind::Triple(triple) => {
                    let [_, Place::Term(predicate), object] = triple.places else {
                        continue;
                    };
                    if object != Place::Variable(slot) {
                        continue;
                    }
                    let start = quoted(prefix.text);
                    let literals = graph.starting_with(&start[..start.len() - 1]);
                    let iris = graph.starting_with(&format!("<{}", prefix.text));
                    let objects = if !prefix.takes_iris
                        || graph.with_objects(predicate, iris.clone()).is_empty()
                    {
                        literals
                    } else if graph.with_objects(predicate, literals).is_empty() {
                        iris
                    } else {
                        continue;
                    };
                    *triple = Triple::counted(graph, triple.places, Some(objects));
                }
                Kind::Union(branches) => {
                    for branch in branches
                        .iter_mut()
                        .filter(|it| !it.scope.fragile.contains(&slot))
                    {
                        branch.narrow_objects(slot, prefix, terms);
                    }
                }
                _ => {}
            }
        }
    }

    /// The share of a variable's values that a filter lets through, from a sample of them.
    fn share(&self, formula: &Formula, slot: Slot, terms: &Terms<'_>, width: usize) -> Option<f64> {
        let (triples, column) = self
            .source(slot, terms)
            .filter(|_| formula.patterns.is_empty())?;
        let sample = triples
            .iter()
            .step_by(triples.len().div_ceil(SAMPLE).max(1));
        let size = sample.len();
        let mut row = vec![UNBOUND; width];
        let mut passed = 0.0;
        for triple in sample {
            row[slot] = triple[column];
            let context = Context {
                terms,
                row: &row,
                exists: &|_| false,
            };
            passed += f64::from(formula.expression.holds(context) == Some(true));
        }
        // That none of the sample passes does not show that none does.
        Some(f64::max(passed, 0.2) / size.max(1) as f64)
    }

    /// Rows of the index that have values of a variable, and their column.
    fn source<'g>(&self, slot: Slot, terms: &Terms<'g>) -> Option<(&'g [[Id; 3]], usize)> {
        self.units.iter().find_map(|unit| match &unit.kind {
            Kind::Triple(triple) => {
                let column = [2, 0]
                    .iter()
                    .position(|&at| triple.places[at] == Place::Variable(slot))?;
                Some((triple.indexed(terms.graph)?, column + 1))
            }
            Kind::Union(branches) => branches.first()?.source(slot, terms),
            _ => None,
        })
    }
}

/// What `STRSTARTS` asks of a variable.
struct Prefix<'a> {
    text: &'a str,
    takes_iris: bool,
}

impl<'a> Prefix<'a> {
    fn of(expression: &'a Expression) -> Option<Self> {
        let [whole, start] = arguments(expression, &Operator::Function(Function::StrStarts))?
        else {
            return None;
        };
        let takes_iris = is_text_of_variable(whole);
        let text = plain_text(start)?;
        (takes_iris || matches!(whole, Expression::Variable(_)))
            .then_some(Self { text, takes_iris })
    }
}

/// The sides of `=` or `sameTerm`. What narrows the first narrows the second too.
fn equated(expression: &Expression) -> Option<&[Expression; 2]> {
    match expression {
        Expression::SameTerm(sides) => Some(sides),
        _ => arguments(expression, &Operator::Equal)?.try_into().ok(),
    }
}

fn arguments<'a>(expression: &'a Expression, operator: &Operator) -> Option<&'a [Expression]> {
    match expression {
        Expression::Call(call, arguments) if call.operator == *operator => Some(arguments),
        _ => None,
    }
}

fn is_text_of_variable(expression: &Expression) -> bool {
    matches!(
        arguments(expression, &Operator::Function(Function::Str)),
        Some([Expression::Variable(_)])
    )
}

fn plain_text(expression: &Expression) -> Option<&str> {
    match expression {
        Expression::Constant(
            _,
            Value::Text(Text {
                text,
                language: None,
            }),
        ) => Some(text),
        _ => None,
    }
}

fn quoted(text: &str) -> String {
    let mut quoted = String::new();
    term::encode_literal(text, Suffix::None, &mut quoted);
    quoted
}
