//! Calls of operators and functions, with short cuts for the commonest.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::mem;
use std::rc::Rc;

use oxigraph::model::{Term, Variable};
use oxiri::Iri;
use regex::Regex;
use spareval::QueryEvaluator;
use spargebra::algebra::Function;
use sparopt::algebra::Expression as Template;

use super::{Text, Value};
use crate::sparql::{budget, guard};

#[derive(Clone, PartialEq)]
pub(in crate::sparql) enum Operator {
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Plus,
    Minus,
    Function(Function),
}

pub(in crate::sparql) struct Call {
    pub operator: Operator,
    /// The pattern of a `REGEX`, if the query spells it out.
    pub regex: Option<Regex>,
    /// What `IRI` resolves against.
    pub base: Option<Iri<String>>,
    /// The same call for oxigraph, on the parameters.
    template: Template,
    parameters: Vec<Variable>,
    evaluator: Rc<QueryEvaluator>,
}

impl Call {
    pub fn new(operator: Operator, arity: usize, evaluator: &Rc<QueryEvaluator>) -> Self {
        let parameter = |at: usize| Variable::new_unchecked(at.to_string());
        let parameters: Vec<_> = (0..arity).map(parameter).collect();
        let a = Box::new(parameter(0).into());
        let b = Box::new(parameter(1).into());
        let template = match &operator {
            Operator::Equal => Template::Equal(a, b),
            Operator::Less => Template::Less(a, b),
            Operator::LessOrEqual => Template::LessOrEqual(a, b),
            Operator::Greater => Template::Greater(a, b),
            Operator::GreaterOrEqual => Template::GreaterOrEqual(a, b),
            Operator::Add => Template::Add(a, b),
            Operator::Subtract => Template::Subtract(a, b),
            Operator::Multiply => Template::Multiply(a, b),
            Operator::Divide => Template::Divide(a, b),
            Operator::Plus => Template::UnaryPlus(a),
            Operator::Minus => Template::UnaryMinus(a),
            Operator::Function(function) => {
                let arguments = parameters.iter().cloned().map(Template::from).collect();
                Template::FunctionCall(function.clone(), arguments)
            }
        };
        Self {
            operator,
            regex: None,
            base: None,
            template,
            parameters,
            evaluator: evaluator.clone(),
        }
    }

    /// Whether oxigraph has the function, with so many arguments.
    pub fn is_defined(&self) -> bool {
        let trial = Template::Coalesce(vec![true.into(), self.template.clone()]);
        self.evaluator.evaluate_expression(&trial, []).is_some()
    }

    /// The arguments may be taken.
    pub fn apply<'a>(&self, arguments: &mut [Value<'a>]) -> Option<Value<'a>> {
        budget::step(arguments.iter().map(Value::size).sum());
        let short_cut = match &self.operator {
            Operator::Function(Function::Iri) => return self.iri(arguments),
            Operator::Function(function) => self.function(function, arguments),
            operator => operation(operator, arguments),
        };
        short_cut.or_else(|| {
            let bindings = self
                .parameters
                .iter()
                .zip(arguments.iter().map(Value::to_term));
            self.evaluator
                .evaluate_expression(&self.template, bindings)
                .map(Value::from)
        })
    }

    fn iri<'a>(&self, arguments: &[Value<'a>]) -> Option<Value<'a>> {
        let iri = match (arguments, &self.base) {
            ([iri @ Value::Iri(_)], _) => return Some(iri.clone()),
            (
                [
                    Value::Text(Text {
                        text,
                        language: None,
                    }),
                ],
                Some(base),
            ) => base.resolve(text),
            (
                [
                    Value::Text(Text {
                        text,
                        language: None,
                    }),
                ],
                None,
            ) => Iri::parse(text.to_string()),
            _ => return None,
        };
        Some(Value::Iri(iri.ok()?.into_inner().into()))
    }

    /// `None` if there is no short cut. The arguments are then as they were.
    fn function<'a>(&self, function: &Function, arguments: &mut [Value<'a>]) -> Option<Value<'a>> {
        use Function as F;
        Some(match (function, arguments) {
            (F::Str, [Value::Iri(text) | Value::Text(Text { text, .. })]) => {
                Value::plain(mem::take(text))
            }
            // Oxigraph would give the canonical form of a number, and not what the data says.
            (F::Str, [Value::Other(term)]) => match &**term {
                Term::Literal(literal) => Value::plain(literal.value().to_owned()),
                _ => return None,
            },
            (F::Lang, [Value::Text(text)]) => {
                Value::plain(text.language.take().unwrap_or_default())
            }
            (F::IsIri, [value]) => Value::Boolean(matches!(value, Value::Iri(_))),
            (F::IsLiteral, [Value::Iri(_)]) | (F::IsBlank, [Value::Iri(_) | Value::Text(_)]) => {
                Value::Boolean(false)
            }
            (F::IsLiteral, [Value::Text(_)]) => Value::Boolean(true),
            (F::StrLen, [Value::Text(it)]) => {
                Value::Integer(it.text.chars().count().try_into().ok()?)
            }
            (F::LCase, [Value::Text(it)]) => it.with(it.text.to_lowercase()),
            (F::UCase, [Value::Text(it)]) => it.with(it.text.to_uppercase()),
            (F::Regex, [Value::Text(it), _]) => {
                Value::Boolean(self.regex.as_ref()?.is_match(&it.text))
            }
            (
                F::SubStr,
                [
                    Value::Text(it),
                    Value::Integer(start @ 1..),
                    Value::Integer(length @ 0..),
                ],
            ) => {
                let rest = it.text.chars().skip(usize::try_from(*start - 1).ok()?);
                it.with(rest.take(usize::try_from(*length).ok()?).collect())
            }
            (F::Concat, parts) => concatenation(parts)?,
            (F::Custom(name), [value, Value::Integer(most)]) if *name == guard::AT_MOST => {
                guard::at_most(value.size(), usize::try_from(*most).ok()?);
                mem::replace(value, Value::Boolean(false))
            }
            (
                _,
                [
                    Value::Text(it),
                    Value::Text(Text {
                        text: part,
                        language: None,
                    }),
                ],
            ) => match function {
                F::Contains => Value::Boolean(it.text.contains(&**part)),
                F::StrStarts => Value::Boolean(it.text.starts_with(&**part)),
                F::StrEnds => Value::Boolean(it.text.ends_with(&**part)),
                F::StrBefore => it.with(it.text.split_once(&**part)?.0.to_owned()),
                F::StrAfter => it.with(it.text.split_once(&**part)?.1.to_owned()),
                _ => return None,
            },
            _ => return None,
        })
    }
}

impl<'a> Text<'a> {
    /// Another text in the same language.
    fn with(&self, text: String) -> Value<'a> {
        Value::Text(Text {
            text: text.into(),
            language: self.language.clone(),
        })
    }
}

fn concatenation<'a>(parts: &[Value<'_>]) -> Option<Value<'a>> {
    let mut whole = String::new();
    for part in parts {
        let Value::Text(Text {
            text,
            language: None,
        }) = part
        else {
            return None;
        };
        whole.push_str(text);
    }
    Some(Value::plain(Cow::Owned(whole)))
}

/// `None` if there is no short cut.
fn operation<'a>(operator: &Operator, operands: &[Value<'_>]) -> Option<Value<'a>> {
    use Operator as O;
    let order = match (operator, operands) {
        (O::Add, [Value::Integer(a), Value::Integer(b)]) => {
            return a.checked_add(*b).map(Value::Integer);
        }
        (O::Subtract, [Value::Integer(a), Value::Integer(b)]) => {
            return a.checked_sub(*b).map(Value::Integer);
        }
        (O::Multiply, [Value::Integer(a), Value::Integer(b)]) => {
            return a.checked_mul(*b).map(Value::Integer);
        }
        (_, [Value::Integer(a), Value::Integer(b)]) => a.cmp(b),
        (_, [Value::Text(a), Value::Text(b)]) if a.language == b.language => a.text.cmp(&b.text),
        (O::Equal, [Value::Iri(a), Value::Iri(b)]) => a.cmp(b),
        (O::Equal, [a, b]) if a.equals_only_itself() && b.equals_only_itself() => {
            return Some(Value::Boolean(false));
        }
        _ => return None,
    };
    let holds: fn(Ordering) -> bool = match operator {
        O::Equal => Ordering::is_eq,
        O::Less => Ordering::is_lt,
        O::LessOrEqual => Ordering::is_le,
        O::Greater => Ordering::is_gt,
        O::GreaterOrEqual => Ordering::is_ge,
        _ => return None,
    };
    Some(Value::Boolean(holds(order)))
}
