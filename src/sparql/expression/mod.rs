//! Expressions, evaluated on rows of ids.
//!
//! Oxigraph defines what each operator and function gives. `functions` has short cuts for the
//! commonest calls on text, IRIs and integers, which work on a [`Value`] borrowed from the graph.
//! Every other call is handed to oxigraph. `order` is the order of `ORDER BY`.

mod functions;
mod order;
mod value;

use std::rc::Rc;

pub(super) use self::functions::{Call, Operator};
pub(super) use self::order::SortKey;
pub(super) use self::value::{Text, Value};
use super::budget;
use super::terms::{Terms, UNBOUND};
use crate::graph::Id;

/// The place of a variable in a row.
pub(super) type Slot = usize;

pub(super) enum Expression {
    Variable(Slot),
    Constant(Id, Value<'static>),
    Bound(Slot),
    /// The pattern with this number, among those of the whole expression.
    Exists(usize),
    Not(Box<Self>),
    And(Vec<Self>),
    Or(Vec<Self>),
    If(Box<[Self; 3]>),
    Coalesce(Vec<Self>),
    SameTerm(Box<[Self; 2]>),
    /// The call is that of `=`.
    In(Box<Self>, Vec<Self>, Rc<Call>),
    Call(Rc<Call>, Vec<Self>),
}

/// What an expression is evaluated on.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub terms: &'a Terms<'a>,
    pub row: &'a [Id],
    pub exists: &'a dyn Fn(usize) -> bool,
}

impl Expression {
    /// `None` is SPARQL's error, as for a variable with no value.
    pub fn value<'a>(&'a self, context: Context<'a>) -> Option<Value<'a>> {
        match self {
            Self::Variable(slot) => Value::of(context.terms, context.row[*slot]),
            Self::Constant(_, value) => Some(value.borrowed()),
            Self::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let chosen = if condition.holds(context)? {
                    then
                } else {
                    otherwise
                };
                chosen.value(context)
            }
            Self::Coalesce(choices) => choices.iter().find_map(|choice| choice.value(context)),
            Self::Call(call, arguments) => Self::call(call, arguments, context),
            _ => self.holds(context).map(Value::Boolean),
        }
    }

    /// The id of its value, or [`UNBOUND`].
    pub fn id(&self, context: Context<'_>) -> Id {
        self.plain_id(context.row).unwrap_or_else(|| {
            self.value(context)
                .map_or(UNBOUND, |value| value.id(context.terms))
        })
    }

    /// Its effective boolean value.
    pub fn holds(&self, context: Context<'_>) -> Option<bool> {
        match self {
            Self::Bound(slot) => Some(context.row[*slot] != UNBOUND),
            Self::Exists(pattern) => Some((context.exists)(*pattern)),
            Self::Not(inner) => inner.holds(context).map(|holds| !holds),
            Self::And(parts) => decide(false, parts.iter().map(|part| part.holds(context))),
            Self::Or(parts) => decide(true, parts.iter().map(|part| part.holds(context))),
            Self::SameTerm(pair) => {
                let ids = [pair[0].id(context), pair[1].id(context)];
                (!ids.contains(&UNBOUND)).then_some(ids[0] == ids[1])
            }
            Self::In(item, list, equal) => {
                let item = item.value(context)?;
                let is_equal = |member: &Self| {
                    equal
                        .apply(&mut [item.borrowed(), member.value(context)?])?
                        .holds()
                };
                decide(true, list.iter().map(is_equal))
            }
            _ => self.value(context)?.holds(),
        }
    }

    fn call<'a>(call: &Call, arguments: &'a [Self], context: Context<'a>) -> Option<Value<'a>> {
        match arguments {
            [only] => call.apply(&mut [only.value(context)?]),
            [first, second] => {
                if call.operator == Operator::Equal
                    && let Some(a) = first.plain_id(context.row)
                    && let Some(b) = second.plain_id(context.row)
                    && (context.terms.is_known_iri(a) || context.terms.is_known_iri(b))
                {
                    return (a != UNBOUND && b != UNBOUND).then_some(Value::Boolean(a == b));
                }
                call.apply(&mut [first.value(context)?, second.value(context)?])
            }
            _ => {
                let mut values = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    values.push(argument.value(context)?);
                }
                call.apply(&mut values)
            }
        }
    }

    fn plain_id(&self, row: &[Id]) -> Option<Id> {
        match self {
            Self::Variable(slot) => Some(row[*slot]),
            Self::Constant(id, _) => Some(*id),
            _ => None,
        }
    }
}

/// SPARQL 17.2: one operand with the deciding value settles `&&` or `||`, even beside an error.
fn decide(deciding: bool, operands: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut outcome = Some(!deciding);
    for operand in operands {
        budget::step(0);
        match operand {
            Some(value) if value == deciding => return operand,
            Some(_) => {}
            None => outcome = None,
        }
    }
    outcome
}
