//! Takes rows from the earlier steps in batches, to fetch what the next step will look up for each.
//! The rows and their order stay the same.

use super::{Cursor, Pipeline, Row};
use crate::graph::{Graph, Id};
use crate::sparql::expression::Slot;

/// Batches double up to this size, so that a `LIMIT` at most doubles the work.
const LARGEST_BATCH: usize = 64;

pub(in crate::sparql) struct ReadAhead<'g> {
    graph: &'g Graph,
    input: Pipeline<'g>,
    /// The variable that the next step has as its subject.
    subject: Slot,
    /// The input's own row, which is ahead of the shared one.
    ahead: Row,
    is_exhausted: bool,
    /// The rows of the batch, one after another.
    values: Vec<Id>,
    weights: Vec<u64>,
    given: usize,
}

impl<'g> ReadAhead<'g> {
    pub fn new(graph: &'g Graph, input: Pipeline<'g>, subject: Slot, width: usize) -> Self {
        Self {
            graph,
            input,
            subject,
            ahead: Row::new(width),
            is_exhausted: true,
            values: Vec::new(),
            weights: Vec::new(),
            given: 0,
        }
    }

    fn clear(&mut self) {
        self.values.clear();
        self.weights.clear();
        self.given = 0;
    }

    fn refill(&mut self) {
        let size = (2 * self.weights.len()).clamp(1, LARGEST_BATCH);
        self.clear();
        while self.weights.len() < size && !self.is_exhausted {
            if self.input.next(&mut self.ahead) {
                self.values.extend_from_slice(&self.ahead.values);
                self.weights.push(self.ahead.weight);
            } else {
                self.is_exhausted = true;
            }
        }
        let rows = self.values.chunks(self.ahead.values.len());
        self.graph.fetch_triples(rows.map(|row| row[self.subject]));
    }
}

impl Cursor for ReadAhead<'_> {
    fn open(&mut self, row: &Row) {
        self.clear();
        self.is_exhausted = false;
        self.ahead.values.copy_from_slice(&row.values);
        self.ahead.weight = row.weight;
        self.input.open(&self.ahead);
    }

    fn next(&mut self, row: &mut Row) -> bool {
        if self.given == self.weights.len() {
            self.refill();
        }
        let Some(&weight) = self.weights.get(self.given) else {
            // The input has left its row as it was at the start.
            row.values.copy_from_slice(&self.ahead.values);
            row.weight = self.ahead.weight;
            return false;
        };
        let width = row.values.len();
        row.values
            .copy_from_slice(&self.values[self.given * width..][..width]);
        row.weight = weight;
        self.given += 1;
        true
    }
}
