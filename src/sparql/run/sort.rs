//! `ORDER BY`. Each value is read once and given a rank, and the rows are sorted by those.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Rows;
use crate::graph::Id;
use crate::sparql::budget::{self, Held};
use crate::sparql::expression::SortKey;
use crate::sparql::terms::Terms;

/// How many rows are gathered, at least, before all but the first are dropped.
const BATCH: usize = 1024;

#[derive(Clone, Copy)]
pub(in crate::sparql) struct Key {
    pub column: usize,
    pub is_descending: bool,
}

pub(super) struct Sorter<'g> {
    terms: Rc<Terms<'g>>,
    keys: Vec<Key>,
    rows: Rows,
    width: usize,
    /// How many of the first rows are needed.
    wanted: usize,
    /// The last of those so far. A row that is not before it can be dropped at once.
    bar: Vec<Bar<'g>>,
}

struct Bar<'g> {
    value: SortKey<'g>,
    /// The id that was last compared with it, and how that came out.
    latest: (Id, Ordering),
}

impl<'g> Sorter<'g> {
    pub fn new(terms: Rc<Terms<'g>>, keys: Vec<Key>, width: usize, wanted: usize) -> Self {
        Self {
            terms,
            keys,
            rows: Rows::new(width),
            width,
            wanted,
            bar: Vec::new(),
        }
    }

    pub fn add(&mut self, row: &[Id], times: u64) {
        for _ in 0..times.min(self.wanted as u64) {
            if !self.is_before_bar(row) {
                return;
            }
            self.rows.push(row);
            if self.rows.len() >= self.wanted.saturating_mul(2).max(BATCH) {
                self.rows = self.sorted();
                let last = self.rows.get(self.rows.len() - 1);
                let bar = |key: &Key| Bar {
                    value: SortKey::of(&self.terms, last[key.column]),
                    latest: (last[key.column], Ordering::Equal),
                };
                self.bar = self.keys.iter().map(bar).collect();
            }
        }
    }

    fn is_before_bar(&mut self, row: &[Id]) -> bool {
        for (key, bar) in self.keys.iter().zip(&mut self.bar) {
            let id = row[key.column];
            if bar.latest.0 != id {
                bar.latest = (id, SortKey::of(&self.terms, id).cmp(&bar.value));
            }
            if bar.latest.1.is_ne() {
                return bar.latest.1.is_lt() != key.is_descending;
            }
        }
        self.bar.is_empty()
    }

    /// The wanted rows, in order. Equal ones stay in the order of their arrival.
    pub fn sorted(&self) -> Rows {
        let mut held = Held::default();
        held.set(self.rows.len() * (self.keys.len() + 1) * size_of::<u32>());
        let ranks: Vec<Vec<u32>> = self.keys.iter().map(|key| self.ranks(*key)).collect();
        let mut order: Vec<u32> = (0..self.rows.len() as u32).collect();
        order.sort_by(|&a, &b| {
            budget::step(0);
            let ranks_of = |at: u32| ranks.iter().map(move |column| column[at as usize]);
            ranks_of(a).cmp(ranks_of(b))
        });
        let mut sorted = Rows::new(self.width);
        for at in order.into_iter().take(self.wanted) {
            sorted.push(self.rows.get(at as usize));
        }
        sorted
    }

    /// For each row, the place of its value among those of the column.
    fn ranks(&self, key: Key) -> Vec<u32> {
        let mut ids: Vec<Id> = self.rows.iter().map(|row| row[key.column]).collect();
        ids.sort_unstable();
        ids.dedup();
        let mut held = Held::default();
        let mut values = Vec::new();
        for (at, &id) in ids.iter().enumerate() {
            held.add(2 * size_of::<SortKey<'_>>());
            values.push((SortKey::of(&self.terms, id), at));
        }
        // The order of ids is nearly that of texts and IRIs, which this sort makes use of.
        values.sort_by(|a, b| {
            budget::step(0);
            a.0.cmp(&b.0)
        });
        let mut ranks = vec![0; ids.len()];
        for (rank, equals) in (0u32..).zip(values.chunk_by(|a, b| a.0 == b.0)) {
            for (_, at) in equals {
                ranks[*at] = if key.is_descending { !rank } else { rank };
            }
        }
        let rank = |row: &[Id]| {
            budget::step(0);
            ranks[ids.partition_point(|&id| id < row[key.column])]
        };
        self.rows.iter().map(rank).collect()
    }
}
