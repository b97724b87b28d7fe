//! From the expressions of SPARQL's algebra to those that work on ids.

use std::mem;
use std::rc::Rc;

use oxigraph::model::Term;
use regex::Regex;
use spargebra::algebra::{Expression as Source, Function};

use super::lower::Lowering;
use super::tree::{Formula, Group, Slots};
use crate::sparql::expression::{Call, Expression, Operator, Text, Value};

/// The share of rows that a filter is taken to let through, where it cannot be tried.
const SELECTIVITY: f64 = 0.5;

impl Lowering<'_, '_> {
    /// The parts of a filter, each of which must hold.
    pub fn conditions(&mut self, source: Option<&Source>) -> Option<Vec<Formula>> {
        let mut conditions = Vec::new();
        let mut waiting = Vec::from_iter(source);
        while let Some(source) = waiting.pop() {
            match source {
                Source::And(a, b) => waiting.extend([&**b, &**a]),
                _ => conditions.push(self.formula(source)?),
            }
        }
        Some(conditions)
    }

    pub fn formula(&mut self, source: &Source) -> Option<Formula> {
        let outer = mem::take(&mut self.mentioned);
        let random_calls = self.random_calls;
        let mut patterns = Vec::new();
        let expression = self.expression(source, &mut patterns)?;
        let inputs = mem::replace(&mut self.mentioned, outer);
        self.mentioned.extend(&inputs);
        Some(Formula {
            expression,
            patterns,
            inputs,
            needs: Slots::new(),
            is_random: self.random_calls > random_calls,
            selectivity: SELECTIVITY,
            text: if self.explains {
                source.to_string()
            } else {
                String::new()
            },
        })
    }

    fn expression(&mut self, source: &Source, patterns: &mut Vec<Group>) -> Option<Expression> {
        use Source as S;
        let mut lower = |source| self.expression(source, patterns);
        let (operator, operands): (_, Vec<&Source>) = match source {
            S::Not(inner) => return Some(Expression::Not(lower(inner)?.into())),
            S::And(a, b) => return Some(Expression::And(vec![lower(a)?, lower(b)?])),
            S::Or(a, b) => return Some(Expression::Or(vec![lower(a)?, lower(b)?])),
            S::SameTerm(a, b) => return Some(Expression::SameTerm([lower(a)?, lower(b)?].into())),
            S::If(a, b, c) => {
                return Some(Expression::If([lower(a)?, lower(b)?, lower(c)?].into()));
            }
            S::Coalesce(list) => {
                return list
                    .iter()
                    .map(lower)
                    .collect::<Option<_>>()
                    .map(Expression::Coalesce);
            }
            S::In(_, list) if list.is_empty() => return Some(Expression::Or(Vec::new())),
            S::In(item, list) => {
                let item = lower(item)?.into();
                let list = list.iter().map(lower).collect::<Option<_>>()?;
                return Some(Expression::In(
                    item,
                    list,
                    Call::new(Operator::Equal, 2, &self.evaluator).into(),
                ));
            }
            S::NamedNode(iri) => return Some(self.constant(iri.clone().into())),
            S::Literal(literal) => return Some(self.constant(literal.clone().into())),
            S::Variable(variable) => {
                return Some(Expression::Variable(self.slot(variable.as_str())));
            }
            S::Bound(variable) => return Some(Expression::Bound(self.slot(variable.as_str()))),
            S::Exists(pattern) => {
                let was_in_exists = mem::replace(&mut self.is_in_exists, true);
                patterns.push(self.group(pattern)?);
                self.is_in_exists = was_in_exists;
                return Some(Expression::Exists(patterns.len() - 1));
            }
            S::Equal(a, b) => (Operator::Equal, vec![a, b]),
            S::Less(a, b) => (Operator::Less, vec![a, b]),
            S::LessOrEqual(a, b) => (Operator::LessOrEqual, vec![a, b]),
            S::Greater(a, b) => (Operator::Greater, vec![a, b]),
            S::GreaterOrEqual(a, b) => (Operator::GreaterOrEqual, vec![a, b]),
            S::Add(a, b) => (Operator::Add, vec![a, b]),
            S::Subtract(a, b) => (Operator::Subtract, vec![a, b]),
            S::Multiply(a, b) => (Operator::Multiply, vec![a, b]),
            S::Divide(a, b) => (Operator::Divide, vec![a, b]),
            S::UnaryPlus(a) => (Operator::Plus, vec![a]),
            S::UnaryMinus(a) => (Operator::Minus, vec![a]),
            S::FunctionCall(function, list) => {
                (Operator::Function(function.clone()), list.iter().collect())
            }
        };
        let operands = operands.into_iter().map(lower).collect::<Option<_>>()?;
        self.call(operator, operands)
    }

    fn call(&mut self, operator: Operator, operands: Vec<Expression>) -> Option<Expression> {
        let mut call = Call::new(operator, operands.len(), &self.evaluator);
        if let Operator::Function(function) = &call.operator {
            match (function, &operands[..]) {
                (Function::Custom(_), _) if !call.is_defined() => return None,
                (Function::Rand | Function::Uuid | Function::StrUuid | Function::BNode, _) => {
                    self.random_calls += 1
                }
                (Function::Iri, _) => call.base = self.base.cloned(),
                (Function::Now, _) => {
                    let now = self
                        .now
                        .take()
                        .or_else(|| Some(call.apply(&mut [])?.to_term()))?;
                    self.now = Some(now.clone());
                    return Some(self.constant(now));
                }
                (
                    Function::Regex,
                    [
                        _,
                        Expression::Constant(
                            _,
                            Value::Text(Text {
                                text,
                                language: None,
                            }),
                        ),
                    ],
                ) => call.regex = Regex::new(text).ok(),
                _ => {}
            }
        }
        Some(Expression::Call(Rc::new(call), operands))
    }

    fn constant(&self, term: Term) -> Expression {
        Expression::Constant(self.terms.id(term.as_ref()), term.into())
    }
}
