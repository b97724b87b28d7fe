//! `UNION` and `OPTIONAL`.

use super::{Cursor, Pipeline, Row};

pub(in crate::sparql) struct Union<'g> {
    branches: Vec<Pipeline<'g>>,
    current: usize,
}

impl<'g> Union<'g> {
    pub fn new(branches: Vec<Pipeline<'g>>) -> Self {
        Self {
            branches,
            current: 0,
        }
    }

    fn turn_to(&mut self, branch: usize, row: &Row) {
        self.current = branch;
        if let Some(branch) = self.branches.get_mut(branch) {
            branch.open(row);
        }
    }
}

impl Cursor for Union<'_> {
    fn open(&mut self, row: &Row) {
        self.turn_to(0, row);
    }

    fn next(&mut self, row: &mut Row) -> bool {
        while let Some(branch) = self.branches.get_mut(self.current) {
            if branch.next(row) {
                return true;
            }
            self.turn_to(self.current + 1, row);
        }
        false
    }
}

pub(in crate::sparql) struct Optional<'g> {
    inner: Pipeline<'g>,
    has_matched: bool,
    is_done: bool,
}

impl<'g> Optional<'g> {
    pub fn new(inner: Pipeline<'g>) -> Self {
        Self {
            inner,
            has_matched: false,
            is_done: true,
        }
    }
}

impl Cursor for Optional<'_> {
    fn open(&mut self, row: &Row) {
        self.inner.open(row);
        self.has_matched = false;
        self.is_done = false;
    }

    fn next(&mut self, row: &mut Row) -> bool {
        if self.is_done {
            return false;
        }
        if self.inner.next(row) {
            self.has_matched = true;
            return true;
        }
        self.is_done = true;
        !self.has_matched
    }
}
