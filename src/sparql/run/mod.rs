//! The steps of a plan. They work on ids, and see a term's text only where an expression asks.
//!
//! Each step is a [`Cursor`] over the ways to extend one shared [`Row`]. A [`Pipeline`] backtracks
//! through its steps, so a join copies nothing and holds nothing. What does hold rows, to group,
//! sort or join them, keeps them in [`Rows`], which count against the query's budget.

mod aggregate;
mod ahead;
mod branches;
mod formula;
mod path;
mod rows;
mod scan;
mod select;
mod sort;
mod table;

use std::cell::Cell;
use std::rc::Rc;

pub(super) use self::aggregate::{Aggregate, Grouping, SetFunction};
pub(super) use self::ahead::ReadAhead;
pub(super) use self::branches::{Optional, Union};
pub(super) use self::formula::{Bind, Equate, Filter, Formula};
pub(super) use self::path::{Path, Walk};
pub(super) use self::rows::Rows;
pub(super) use self::scan::Scan;
pub(super) use self::select::{Modifiers, Selection};
pub(super) use self::sort::Key;
pub(super) use self::table::Table;
use super::budget;
use super::expression::Slot;
use super::terms::UNBOUND;
use crate::graph::Id;

pub(super) struct Row {
    pub values: Vec<Id>,
    /// How many solutions it stands for, which differ only in variables that nothing reads.
    pub weight: u64,
}

impl Row {
    pub fn new(width: usize) -> Self {
        budget::step(width);
        Self {
            values: vec![UNBOUND; width],
            weight: 1,
        }
    }
}

/// A position of a pattern.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Term(Id),
    Variable(Slot),
}

impl Place {
    #[inline]
    pub fn value(self, row: &Row) -> Id {
        match self {
            Self::Term(id) => id,
            Self::Variable(slot) => row.values[slot],
        }
    }

    pub fn slot(self) -> Option<Slot> {
        match self {
            Self::Term(_) => None,
            Self::Variable(slot) => Some(slot),
        }
    }
}

pub(super) trait Cursor {
    /// Starts again, from what the row has now.
    fn open(&mut self, row: &Row);

    /// Extends the row in the next way. When there is none, the row is as it was at the start, and
    /// the cursor is not asked again until it is opened.
    fn next(&mut self, row: &mut Row) -> bool;
}

/// Counts the solutions of a step, for `--explain`.
pub(super) type Counter = Rc<Cell<u64>>;

pub(super) struct Step<'g> {
    pub cursor: Box<dyn Cursor + 'g>,
    pub counter: Option<Counter>,
}

#[derive(Default)]
pub(super) struct Pipeline<'g> {
    pub steps: Vec<Step<'g>>,
    has_begun: bool,
}

impl Cursor for Pipeline<'_> {
    fn open(&mut self, row: &Row) {
        self.has_begun = false;
        if let Some(first) = self.steps.first_mut() {
            first.cursor.open(row);
        }
    }

    #[inline]
    fn next(&mut self, row: &mut Row) -> bool {
        let has_begun = std::mem::replace(&mut self.has_begun, true);
        let Some(last) = self.steps.len().checked_sub(1) else {
            return !has_begun;
        };
        let mut at = if has_begun { last } else { 0 };
        loop {
            budget::step(0);
            let step = &mut self.steps[at];
            if step.cursor.next(row) {
                if let Some(counter) = &step.counter {
                    counter.set(counter.get().saturating_add(row.weight));
                }
                if at == last {
                    return true;
                }
                at += 1;
                self.steps[at].cursor.open(row);
            } else if at == 0 {
                return false;
            } else {
                at -= 1;
            }
        }
    }
}
