//! A join with rows that are found once: `VALUES`, a subquery, or the groups of `GROUP BY`.

use std::ops::Range;

use super::{Cursor, Row, Rows};
use crate::sparql::budget::{self, Held};
use crate::sparql::expression::Slot;
use crate::sparql::terms::UNBOUND;

pub(in crate::sparql) struct Table<'g> {
    columns: Vec<Slot>,
    /// Not called unless a row gets as far as this step.
    fill: Option<Box<dyn FnOnce() -> Rows + 'g>>,
    rows: Rows,
    /// For each column, whether every row has a value in it.
    is_full: Vec<bool>,
    indexes: Vec<Index>,
    held: Held,

    /// The columns that the row had no value for when the cursor was opened.
    free: Vec<usize>,
    key: Vec<usize>,
    index: Option<usize>,
    candidates: Range<usize>,
}

/// The numbers of the rows, sorted by some columns.
struct Index {
    key: Vec<usize>,
    order: Vec<u32>,
}

impl<'g> Table<'g> {
    pub fn new(columns: Vec<Slot>, fill: impl FnOnce() -> Rows + 'g) -> Self {
        Self {
            rows: Rows::new(columns.len()),
            columns,
            fill: Some(Box::new(fill)),
            is_full: Vec::new(),
            indexes: Vec::new(),
            held: Held::default(),
            free: Vec::new(),
            key: Vec::new(),
            index: None,
            candidates: 0..0,
        }
    }

    /// The number of the index for the current key.
    fn index(&mut self) -> usize {
        if let Some(known) = self.indexes.iter().position(|index| index.key == self.key) {
            return known;
        }
        self.held.add(self.rows.len() * size_of::<u32>());
        let key_of = |at: u32| {
            let cells = self.rows.get(at as usize);
            self.key.iter().map(|&column| cells[column])
        };
        let mut order: Vec<u32> = (0..self.rows.len() as u32).collect();
        order.sort_by(|&a, &b| {
            budget::step(0);
            key_of(a).cmp(key_of(b))
        });
        self.indexes.push(Index {
            key: self.key.clone(),
            order,
        });
        self.indexes.len() - 1
    }
}

impl Cursor for Table<'_> {
    fn open(&mut self, row: &Row) {
        if let Some(fill) = self.fill.take() {
            self.rows = fill();
            let is_full = |column| self.rows.iter().all(|cells| cells[column] != UNBOUND);
            self.is_full = (0..self.columns.len()).map(is_full).collect();
        }
        self.free.clear();
        self.key.clear();
        for (column, &slot) in self.columns.iter().enumerate() {
            if row.values[slot] == UNBOUND {
                self.free.push(column);
            } else if self.is_full[column] {
                self.key.push(column);
            }
        }
        self.index = (!self.key.is_empty()).then(|| self.index());
        self.candidates = 0..self.rows.len();
        if let Some(index) = self.index {
            let compare = |at: &u32| {
                let cells = self.rows.get(*at as usize);
                let wanted = self
                    .key
                    .iter()
                    .map(|&column| row.values[self.columns[column]]);
                self.key.iter().map(|&column| cells[column]).cmp(wanted)
            };
            let order = &self.indexes[index].order;
            self.candidates = order.partition_point(|at| compare(at).is_lt())
                ..order.partition_point(|at| compare(at).is_le());
        }
    }

    fn next(&mut self, row: &mut Row) -> bool {
        for &column in &self.free {
            row.values[self.columns[column]] = UNBOUND;
        }
        for candidate in &mut self.candidates {
            budget::step(self.columns.len());
            let at = self.index.map_or(candidate, |index| {
                self.indexes[index].order[candidate] as usize
            });
            let cells = self.rows.get(at);
            let is_compatible = cells.iter().zip(&self.columns).all(|(&cell, &slot)| {
                cell == UNBOUND || [UNBOUND, cell].contains(&row.values[slot])
            });
            if is_compatible {
                for &column in &self.free {
                    row.values[self.columns[column]] = cells[column];
                }
                return true;
            }
        }
        false
    }
}
