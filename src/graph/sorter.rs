//! Sorts more triples than fit in memory: in runs that do, which are then merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::io::{self, BufRead};
use std::ops::Range;

use rayon::prelude::*;

use super::Id;
use crate::spill::{Budget, Tape};

/// Shorter runs would cost more to keep track of than they hold.
const LEAST: usize = 4096;

pub(super) struct Sorter {
    rows: Vec<[Id; 3]>,
    /// How many rows make a run.
    limit: usize,
    tape: Tape,
    runs: Vec<Range<u64>>,
}

/// The next row of a run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    row: [Id; 3],
    run: usize,
}

impl Sorter {
    /// It will be given at most `rows` rows.
    pub fn new(budget: &Budget, rows: usize) -> Self {
        let limit = (budget.bytes / size_of::<[Id; 3]>()).max(LEAST);
        Self {
            rows: Vec::with_capacity(limit.min(rows)),
            limit,
            tape: Tape::new(budget.at_most(0)),
            runs: Vec::new(),
        }
    }

    pub fn push(&mut self, row: [Id; 3]) {
        self.rows.push(row);
        if self.rows.len() == self.limit {
            self.end_run();
        }
    }

    /// Gives each row once, in order.
    pub fn drain(mut self, mut each: impl FnMut([Id; 3]) -> io::Result<()>) -> io::Result<()> {
        self.end_run();
        drop(self.rows);
        let mut readers = Vec::new();
        let mut heads = BinaryHeap::new();
        for (run, range) in self.runs.into_iter().enumerate() {
            let mut reader = self.tape.reader(range);
            heads.extend(next_row(&mut reader)?.map(|row| Reverse(Head { row, run })));
            readers.push(reader);
        }
        let mut previous = None;
        while let Some(mut least) = heads.peek_mut() {
            let Head { row, run } = least.0;
            if previous.replace(row) != Some(row) {
                each(row)?;
            }
            match next_row(&mut readers[run])? {
                Some(next) => least.0.row = next,
                None => drop(PeekMut::pop(least)),
            }
        }
        Ok(())
    }

    fn end_run(&mut self) {
        self.rows.par_sort_unstable_by_key(Id::sort_key);
        self.runs.push(push_rows(&mut self.tape, &self.rows));
        self.rows.clear();
    }
}

pub(super) fn push_rows(tape: &mut Tape, rows: &[[Id; 3]]) -> Range<u64> {
    let start = tape.len();
    for chunk in rows.chunks(2 * LEAST) {
        tape.push(bytemuck::cast_slice(chunk));
    }
    start..tape.len()
}

#[inline]
pub(super) fn next_row(reader: &mut impl BufRead) -> io::Result<Option<[Id; 3]>> {
    if reader.fill_buf()?.is_empty() {
        return Ok(None);
    }
    let mut row = [Id::new(0); 3];
    reader.read_exact(bytemuck::bytes_of_mut(&mut row))?;
    Ok(Some(row))
}
