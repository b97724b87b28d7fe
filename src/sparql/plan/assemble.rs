//! Makes the steps of a plan from its tree.

use std::cell::RefCell;
use std::rc::Rc;

use super::estimate::Estimate;
use super::explain::{Explanation, Line, Names};
use super::lower::{Lowering, Usage};
use super::tree::{self, Aggregation, Group, Kind, Scope, Select, Slots, Tail, Triple, Unit};
use crate::sparql::budget;
use crate::sparql::expression::{Expression, Slot};
use crate::sparql::run::{
    Bind, Counter, Cursor, Equate, Filter, Formula, Grouping, Modifiers, Optional, Pipeline,
    ReadAhead, Scan, Selection, Step, Table, Union, Walk,
};
use crate::sparql::terms::Terms;

/// From so many rows on, their look-ups are made in batches. The random graphs of tests are small.
const MANY_ROWS: f64 = if cfg!(test) { 2.0 } else { 1000.0 };
/// Copying a row of more variables would cost more than a batch saves.
const WIDEST_BATCH: usize = 64;

pub(super) struct Assembler<'a, 'g> {
    terms: &'a Rc<Terms<'g>>,
    variables: &'a [Usage],
    /// Whether solutions that differ only in unread variables may be counted, and not listed.
    may_count: bool,
    explanation: Option<&'a mut Explanation>,
    depth: usize,
}

/// What is known of the rows that reach a step.
#[derive(Clone)]
struct Incoming {
    certain: Slots,
    maybe: Slots,
    /// Within `EXISTS`, the variables of the outer row, which stand for their values everywhere.
    substituted: Slots,
    estimate: Estimate,
}

impl Incoming {
    fn add(&mut self, scope: &Scope) {
        self.certain.extend(&scope.certain);
        self.maybe.extend(&scope.maybe);
    }

    /// Whether a pattern must be evaluated by itself, and joined afterwards.
    fn disturbs(&self, scope: &Scope) -> bool {
        let mut exposed = scope.fragile.intersection(&self.maybe);
        exposed.any(|slot| !self.substituted.contains(slot))
            || scope.is_random && !self.maybe.is_empty()
    }
}

impl<'a, 'g> Assembler<'a, 'g> {
    pub fn new(
        terms: &'a Rc<Terms<'g>>,
        lowering: &'a Lowering<'_, '_>,
        explanation: Option<&'a mut Explanation>,
    ) -> Self {
        Self {
            terms,
            variables: &lowering.variables,
            may_count: lowering.random_calls == 0,
            explanation,
            depth: 0,
        }
    }

    pub fn selection(&mut self, select: Select) -> Option<Selection<'g>> {
        let Select {
            group,
            modifiers,
            rows,
        } = select;
        let input = self.pipeline(group, &mut self.nothing())?;
        let counter = self.note(rows, |names| names.select(&modifiers));
        Some(Selection::new(
            self.terms.clone(),
            input,
            modifiers,
            self.variables.len(),
            counter,
        ))
    }

    fn nothing(&self) -> Incoming {
        Incoming {
            certain: Slots::new(),
            maybe: Slots::new(),
            substituted: Slots::new(),
            estimate: Estimate::start(self.variables.len()),
        }
    }

    /// The join of a group with the incoming rows, whatever they bind.
    fn joined(&mut self, group: Group, incoming: &mut Incoming) -> Option<Pipeline<'g>> {
        if !incoming.disturbs(&group.scope) {
            return self.pipeline(group, incoming);
        }
        if !incoming.substituted.is_empty() {
            return None;
        }
        let scope = group.scope.clone();
        let columns = Vec::from_iter(scope.maybe.iter().copied());
        let modifiers = Modifiers {
            columns: columns.clone(),
            shown: columns.len(),
            ..Modifiers::default()
        };
        let rows = super::estimate::selected(&group, &modifiers, self.variables.len());
        let select = Select {
            group,
            modifiers,
            rows,
        };
        let table = Group::of(Kind::Select(select.into()), scope.projected(&columns));
        self.pipeline(table, incoming)
    }

    fn pipeline(&mut self, group: Group, incoming: &mut Incoming) -> Option<Pipeline<'g>> {
        budget::step(self.variables.len());
        let order = incoming.estimate.order(&group);
        let Group {
            units,
            mut filters,
            tail,
            ..
        } = group;
        let could_count = self.may_count;
        // A product is nearly always a slip, which its author should learn of from a limit.
        self.may_count &= !is_product(&units, &order, incoming);
        let mut units: Vec<Option<Unit>> = units.into_iter().map(Some).collect();
        let mut pipeline = Pipeline::default();
        // The cheapest first.
        filters.sort_by_key(|filter| filter.patterns.len());
        let rows_before = incoming.estimate.rows.max(1.0);
        let mut looked_up = incoming.certain.clone();
        for next in order {
            let ready: Vec<_> = filters
                .extract_if(.., |filter| filter.needs.is_subset(&incoming.certain))
                .collect();
            self.filters(ready, incoming, &mut pipeline)?;
            let unit = units[next].take()?;
            if let Some(subject) = known_subject(&unit, incoming)
                && looked_up.insert(subject)
                && incoming.estimate.rows >= MANY_ROWS * rows_before
            {
                self.read_ahead(&mut pipeline, subject);
            }
            pipeline.steps.push(self.unit(unit, incoming)?);
        }
        self.filters(filters, incoming, &mut pipeline)?;
        self.may_count = could_count;
        for part in tail {
            pipeline.steps.push(self.tail(part, incoming)?);
        }
        Some(pipeline)
    }

    fn read_ahead(&self, pipeline: &mut Pipeline<'g>, subject: Slot) {
        let width = self.variables.len();
        if width <= WIDEST_BATCH {
            let input = std::mem::take(pipeline);
            pipeline.steps.push(Step {
                cursor: Box::new(ReadAhead::new(self.terms.graph, input, subject, width)),
                counter: None,
            });
        }
    }

    fn filters(
        &mut self,
        filters: Vec<tree::Formula>,
        incoming: &mut Incoming,
        pipeline: &mut Pipeline<'g>,
    ) -> Option<()> {
        for filter in filters {
            pipeline
                .steps
                .push(self.tail(Tail::Filter(filter), incoming)?);
        }
        Some(())
    }

    fn unit(&mut self, unit: Unit, incoming: &mut Incoming) -> Option<Step<'g>> {
        let has_groups = matches!(unit.kind, Kind::Union(_) | Kind::Group(_));
        let before = if has_groups {
            incoming.clone()
        } else {
            self.nothing()
        };
        incoming.estimate.join(&unit);
        incoming.add(&unit.scope);
        let counter = self.note(incoming.estimate.rows, |names| names.unit(&unit));
        self.depth += 1;
        let cursor: Box<dyn Cursor> = match unit.kind {
            Kind::Triple(triple) => Box::new(self.scan(triple)),
            Kind::Path { path, ends, .. } => Box::new(Walk::new(self.terms.graph, path, ends)),
            Kind::Values { columns, rows } => Box::new(Table::new(columns, || rows)),
            Kind::Equate(slots) => Box::new(Equate::new(self.terms.clone(), slots)),
            Kind::Group(group) => Box::new(self.joined(*group, &mut { before })?),
            Kind::Union(groups) => {
                let mut branches = Vec::new();
                for group in groups {
                    branches.push(self.joined(group, &mut before.clone())?);
                }
                Box::new(Union::new(branches))
            }
            Kind::Select(select) => {
                let columns = select.modifiers.columns[..select.modifiers.shown].to_vec();
                let selection = self.selection(*select)?;
                Box::new(Table::new(columns, || selection.into_rows()))
            }
            Kind::Aggregation(aggregation) => Box::new(self.grouping(*aggregation)?),
        };
        self.depth -= 1;
        Some(Step { cursor, counter })
    }

    fn scan(&self, triple: Triple) -> Scan<'g> {
        let is_unread = |slot: usize| self.may_count && self.variables[slot].mentions == 1;
        let unread = triple
            .places
            .map(|place| place.slot().is_some_and(is_unread));
        Scan::new(self.terms.graph, triple.places, triple.objects, unread)
    }

    fn grouping(&mut self, aggregation: Aggregation) -> Option<Table<'g>> {
        let Aggregation {
            group,
            keys,
            aggregates,
            outputs,
            ..
        } = aggregation;
        let columns = [&keys[..], &outputs[..]].concat();
        let input = self.pipeline(group, &mut self.nothing())?;
        let grouping = Grouping {
            terms: self.terms.clone(),
            input,
            keys,
            aggregates,
            width: self.variables.len(),
        };
        Some(Table::new(columns, || grouping.into_rows()))
    }

    fn tail(&mut self, tail: Tail, incoming: &mut Incoming) -> Option<Step<'g>> {
        let before = incoming.estimate.rows;
        let line = self.explanation.as_ref().map(|it| it.lines.len());
        let counter = self.note(before, |names| match &tail {
            Tail::Optional { .. } => "OPTIONAL".into(),
            Tail::Minus(_) => "MINUS".into(),
            Tail::Bind(slot, formula) => format!(
                "BIND {} AS {}",
                names.shortened(&formula.text),
                names.slots(&[*slot])
            ),
            Tail::Filter(formula) => format!("FILTER {}", names.shortened(&formula.text)),
        });
        self.depth += 1;
        let cursor: Box<dyn Cursor> = match tail {
            Tail::Filter(formula) => {
                let unfiltered = incoming.estimate.clone();
                incoming.estimate.filter(&formula);
                Box::new(Filter::new(self.formula(
                    formula,
                    &incoming.maybe,
                    &incoming.certain,
                    &unfiltered,
                )?))
            }
            Tail::Bind(slot, formula) => {
                let formula = self.formula(
                    formula,
                    &incoming.maybe,
                    &incoming.certain,
                    &incoming.estimate,
                )?;
                incoming.maybe.insert(slot);
                incoming.estimate.bind(slot, 1.0);
                Box::new(Bind::new(formula, slot))
            }
            Tail::Optional { group, conditions } => {
                let mut within = incoming.clone();
                let mut inner = self.joined(group, &mut within)?;
                self.filters(conditions, &mut within, &mut inner)?;
                incoming.maybe = within.maybe;
                incoming.estimate = within.estimate;
                incoming.estimate.rows = incoming.estimate.rows.max(before);
                Box::new(Optional::new(inner))
            }
            Tail::Minus(group) => Box::new(Filter::new(Formula {
                terms: self.terms.clone(),
                expression: Expression::Not(Expression::Exists(0).into()),
                patterns: vec![self.joined(group, &mut incoming.clone())?.into()],
                sole_input: None,
            })),
        };
        self.depth -= 1;
        if let Some((explanation, line)) = self.explanation.as_mut().zip(line) {
            explanation.lines[line].estimated = incoming.estimate.rows;
        }
        Some(Step { cursor, counter })
    }

    fn formula(
        &mut self,
        formula: tree::Formula,
        maybe: &Slots,
        certain: &Slots,
        estimate: &Estimate,
    ) -> Option<Formula<'g>> {
        let sole_input = formula.sole_input();
        let mut patterns = Vec::new();
        for group in formula.patterns {
            let mut within = Incoming {
                certain: certain.clone(),
                maybe: maybe.clone(),
                substituted: maybe.clone(),
                estimate: estimate.clone(),
            };
            patterns.push(RefCell::new(self.pipeline(group, &mut within)?));
        }
        Some(Formula {
            terms: self.terms.clone(),
            expression: formula.expression,
            patterns,
            sole_input,
        })
    }

    /// Adds a line to the explanation, if one is wanted.
    fn note(&mut self, estimated: f64, step: impl FnOnce(&Names<'_>) -> String) -> Option<Counter> {
        let explanation = self.explanation.as_mut()?;
        let step = step(&Names {
            terms: self.terms,
            variables: self.variables,
        });
        let real = Counter::default();
        explanation.lines.push(Line {
            depth: self.depth,
            step,
            estimated,
            real: real.clone(),
        });
        Some(real)
    }
}

/// The subject of a triple pattern, if it is a variable that every incoming row binds.
fn known_subject(unit: &Unit, incoming: &Incoming) -> Option<Slot> {
    let Kind::Triple(triple) = &unit.kind else {
        return None;
    };
    let subject = triple.places[0].slot()?;
    incoming.certain.contains(&subject).then_some(subject)
}

/// Whether a triple pattern has no variable in common with those before it.
fn is_product(units: &[Unit], order: &[usize], incoming: &Incoming) -> bool {
    let mut bound = incoming.maybe.clone();
    for unit in order.iter().map(|&at| &units[at]) {
        if matches!(unit.kind, Kind::Triple(_))
            && !bound.is_empty()
            && bound.is_disjoint(&unit.scope.maybe)
        {
            return true;
        }
        bound.extend(&unit.scope.maybe);
    }
    false
}
