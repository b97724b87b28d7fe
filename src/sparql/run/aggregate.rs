//! `GROUP BY` and the aggregates. As in oxigraph, an unbound value is an error to all but `COUNT`
//! and `SAMPLE`.

use std::cmp::Ordering;
use std::rc::Rc;

use spareval::QueryEvaluator;

use super::rows::RowSet;
use super::{Cursor, Pipeline, Row, Rows};
use crate::graph::Id;
use crate::sparql::budget::{self, Held};
use crate::sparql::expression::{Call, Operator, Slot, SortKey, Value};
use crate::sparql::terms::{Terms, UNBOUND};

pub(in crate::sparql) enum SetFunction {
    CountRows,
    Count,
    Sum,
    Avg,
    Min,
    Max,
    Sample,
    GroupConcat { separator: String },
}

pub(in crate::sparql) struct Aggregate {
    pub function: SetFunction,
    /// One variable, or for `COUNT(DISTINCT *)` all.
    pub inputs: Vec<Slot>,
    pub is_distinct: bool,
}

pub(in crate::sparql) struct Grouping<'g> {
    pub terms: Rc<Terms<'g>>,
    pub input: Pipeline<'g>,
    pub keys: Vec<Slot>,
    pub aggregates: Vec<Aggregate>,
    pub width: usize,
}

impl Grouping<'_> {
    /// A row for each group: its keys, and then its aggregates.
    pub fn into_rows(mut self) -> Rows {
        let mut groups = RowSet::new(self.keys.len());
        let mut columns: Vec<_> = self
            .aggregates
            .iter()
            .map(|it| Column::new(it, &self.terms))
            .collect();
        let mut cells = Vec::new();
        let mut row = Row::new(self.width);
        if self.keys.is_empty() {
            groups.insert(&[]);
        }
        self.input.open(&row);
        while self.input.next(&mut row) {
            cells.clear();
            cells.extend(self.keys.iter().map(|&slot| row.values[slot]));
            let group = groups.number(&cells);
            for column in &mut columns {
                column.add(group, &row);
            }
        }
        let mut rows = Rows::new(self.keys.len() + columns.len());
        for (group, key) in groups.rows.iter().enumerate() {
            cells.clear();
            cells.extend_from_slice(key);
            cells.extend(
                columns
                    .iter_mut()
                    .map(|column| column.result(group).unwrap_or(UNBOUND)),
            );
            rows.push(&cells);
        }
        rows
    }
}

/// One aggregate, for every group.
struct Column<'a> {
    aggregate: &'a Aggregate,
    terms: &'a Terms<'a>,
    counts: Vec<u64>,
    /// Counting needs none.
    totals: Vec<Total<'a>>,
    /// The inputs that have been met, each after its group's number.
    seen: Option<RowSet>,
    cells: Vec<Id>,
    add: Call,
    divide: Call,
    held: Held,
}

#[derive(Default)]
enum Total<'a> {
    #[default]
    Empty,
    Failed,
    Sample(Id),
    Extreme(Id, Box<SortKey<'a>>),
    Sum(Value<'a>),
    Text(String),
}

impl<'a> Column<'a> {
    fn new(aggregate: &'a Aggregate, terms: &'a Terms<'a>) -> Self {
        let evaluator = Rc::new(QueryEvaluator::new());
        Self {
            aggregate,
            terms,
            counts: Vec::new(),
            totals: Vec::new(),
            seen: aggregate
                .is_distinct
                .then(|| RowSet::new(1 + aggregate.inputs.len())),
            cells: Vec::new(),
            add: Call::new(Operator::Add, 2, &evaluator),
            divide: Call::new(Operator::Divide, 2, &evaluator),
            held: Held::default(),
        }
    }

    fn add(&mut self, group: usize, row: &Row) {
        let is_count = matches!(
            self.aggregate.function,
            SetFunction::Count | SetFunction::CountRows
        );
        if group == self.counts.len() {
            self.counts.push(0);
            self.held.add(size_of::<u64>());
            if !is_count {
                self.totals.push(Total::Empty);
                self.held
                    .add(size_of::<Total<'_>>() + size_of::<SortKey<'_>>());
            }
        }
        let mut inputs = self.aggregate.inputs.iter().map(|&slot| row.values[slot]);
        let mut times = row.weight;
        if let Some(seen) = &mut self.seen {
            self.cells.clear();
            self.cells.push(Id::new(group));
            self.cells.extend(inputs.clone());
            if !seen.insert(&self.cells) {
                return;
            }
            times = 1;
        }
        let input = inputs.next().unwrap_or(UNBOUND);
        if input != UNBOUND || matches!(self.aggregate.function, SetFunction::CountRows) {
            self.counts[group] = self.counts[group].saturating_add(times);
        }
        if !is_count {
            let total = std::mem::take(&mut self.totals[group]);
            self.totals[group] = self.combine(total, input, times).unwrap_or(Total::Failed);
        }
    }

    fn combine(&mut self, total: Total<'a>, input: Id, times: u64) -> Option<Total<'a>> {
        Some(match (&self.aggregate.function, total) {
            (SetFunction::Sample, Total::Empty | Total::Sample(UNBOUND)) => Total::Sample(input),
            (SetFunction::Sample, total) => total,
            (_, Total::Failed) => return None,
            _ if input == UNBOUND => return None,
            (SetFunction::Min, total) => self.extreme(total, input, Ordering::Less),
            (SetFunction::Max, total) => self.extreme(total, input, Ordering::Greater),
            (SetFunction::GroupConcat { separator }, total) => {
                self.concatenation(total, input, times, separator)?
            }
            (_, total) => {
                let mut sum = match total {
                    Total::Sum(sum) => sum,
                    _ => Value::Integer(0),
                };
                for _ in 0..times {
                    sum = self.add.apply(&mut [sum, Value::of(self.terms, input)?])?;
                }
                Total::Sum(sum)
            }
        })
    }

    fn extreme(&self, total: Total<'a>, input: Id, better: Ordering) -> Total<'a> {
        if matches!(total, Total::Extreme(best, _) if best == input) {
            return total;
        }
        let key = SortKey::of(self.terms, input);
        match &total {
            Total::Extreme(_, best) if key.cmp(best) != better => total,
            _ => Total::Extreme(input, key.into()),
        }
    }

    fn concatenation(
        &mut self,
        mut total: Total<'a>,
        input: Id,
        times: u64,
        separator: &str,
    ) -> Option<Total<'a>> {
        let Value::Text(part) = Value::of(self.terms, input)? else {
            return None;
        };
        for _ in 0..times {
            // It is copied once more when it becomes a term.
            self.held.add(2 * (separator.len() + part.text.len()));
            match &mut total {
                Total::Text(text) => text.extend([separator, &part.text]),
                _ => total = Total::Text(part.text.to_string()),
            }
        }
        Some(total)
    }

    fn result(&mut self, group: usize) -> Option<Id> {
        budget::step(0);
        let count = i64::try_from(self.counts.get(group).copied().unwrap_or(0)).ok();
        let total = self
            .totals
            .get_mut(group)
            .map(std::mem::take)
            .unwrap_or_default();
        let value = match (&self.aggregate.function, total) {
            (SetFunction::Count | SetFunction::CountRows, _) => Value::Integer(count?),
            (SetFunction::Sum | SetFunction::Avg, Total::Empty) => Value::Integer(0),
            (SetFunction::GroupConcat { .. }, Total::Empty) => Value::plain(""),
            (_, Total::Empty | Total::Failed) => return None,
            (_, Total::Sample(id) | Total::Extreme(id, _)) => return Some(id),
            (SetFunction::Avg, Total::Sum(sum)) => {
                self.divide.apply(&mut [sum, Value::Integer(count?)])?
            }
            (_, Total::Sum(sum)) => sum,
            (_, Total::Text(text)) => Value::plain(text),
        };
        Some(value.id(self.terms))
    }
}
