//! Rows that a query keeps, counted against its budget.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::graph::Id;
use crate::sparql::budget::{self, Held};

pub(in crate::sparql) struct Rows {
    width: usize,
    len: usize,
    cells: Vec<Id>,
    held: Held,
}

impl Rows {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            len: 0,
            cells: Vec::new(),
            held: Held::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, at: usize) -> &[Id] {
        &self.cells[at * self.width..][..self.width]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Id]> {
        (0..self.len).map(|at| self.get(at))
    }

    pub fn push(&mut self, row: &[Id]) {
        self.cells.extend_from_slice(row);
        self.len += 1;
        // With room for the row's number in an index or a sort.
        self.held.add(size_of_val(row) + size_of::<u32>());
    }
}

/// Rows that differ from each other, numbered in the order of their arrival.
pub(super) struct RowSet {
    pub rows: Rows,
    places: HashTable<u32>,
    hasher: DefaultHashBuilder,
    /// A scan often gives equal rows one after another.
    latest: usize,
    held: Held,
}

impl RowSet {
    pub fn new(width: usize) -> Self {
        Self {
            rows: Rows::new(width),
            places: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            latest: 0,
            held: Held::default(),
        }
    }

    /// Whether the row is new.
    pub fn insert(&mut self, row: &[Id]) -> bool {
        let before = self.rows.len();
        self.number(row) == before
    }

    /// The row's number. It is added if it is new.
    pub fn number(&mut self, row: &[Id]) -> usize {
        let Self {
            rows,
            places,
            hasher,
            ..
        } = self;
        // A call of `memcmp` would cost more than the few ids.
        let is_at = |at: usize| rows.get(at).iter().eq(row);
        if self.latest < rows.len() && is_at(self.latest) {
            return self.latest;
        }
        let hash = hasher.hash_one(row);
        self.latest = match places.find(hash, |&at| is_at(at as usize)) {
            Some(&at) => at as usize,
            None => {
                let at = rows.len();
                rows.push(row);
                places.insert_unique(hash, at as u32, |&at| {
                    budget::step(0);
                    hasher.hash_one(rows.get(at as usize))
                });
                self.held.set(places.allocation_size());
                at
            }
        };
        self.latest
    }
}
