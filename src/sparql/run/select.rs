//! `SELECT` with its modifiers. Rows are found as they are asked for, unless they must be sorted.

use std::rc::Rc;

use super::rows::RowSet;
use super::sort::Sorter;
use super::{Counter, Cursor, Key, Pipeline, Row, Rows};
use crate::graph::Id;
use crate::sparql::budget;
use crate::sparql::expression::Slot;
use crate::sparql::terms::Terms;

#[derive(Default)]
pub(in crate::sparql) struct Modifiers {
    /// Those of the answer, and then any that only the sort needs.
    pub columns: Vec<Slot>,
    pub shown: usize,
    pub order: Vec<Key>,
    pub is_distinct: bool,
    pub offset: usize,
    pub limit: Option<usize>,
}

pub(in crate::sparql) struct Selection<'g> {
    terms: Rc<Terms<'g>>,
    input: Pipeline<'g>,
    modifiers: Modifiers,
    counter: Option<Counter>,
    width: usize,

    state: State,
    seen: Option<RowSet>,
    current: Vec<Id>,
    /// How many more times the current row is due.
    repeats: u64,
    /// How many rows have been skipped or given.
    passed: u64,
}

enum State {
    Unopened,
    Streaming(Row),
    Sorted { rows: Rows, next: usize },
    Done,
}

impl<'g> Selection<'g> {
    pub fn new(
        terms: Rc<Terms<'g>>,
        input: Pipeline<'g>,
        modifiers: Modifiers,
        width: usize,
        counter: Option<Counter>,
    ) -> Self {
        let seen = modifiers.is_distinct.then(|| RowSet::new(modifiers.shown));
        Self {
            terms,
            input,
            modifiers,
            counter,
            width,
            state: State::Unopened,
            seen,
            current: Vec::new(),
            repeats: 0,
            passed: 0,
        }
    }

    pub fn next_row(&mut self) -> Option<&[Id]> {
        let offset = self.modifiers.offset as u64;
        if self
            .modifiers
            .limit
            .is_some_and(|limit| self.passed.saturating_sub(offset) >= limit as u64)
        {
            return None;
        }
        loop {
            budget::step(self.current.len());
            let skipped = self.repeats.min(offset.saturating_sub(self.passed));
            self.repeats -= skipped;
            self.passed += skipped;
            if self.repeats > 0 {
                break;
            }
            let weight = self.advance()?;
            self.repeats = match &mut self.seen {
                Some(seen) => seen.insert(&self.current[..self.modifiers.shown]).into(),
                None => weight,
            };
        }
        self.repeats -= 1;
        self.passed = self.passed.saturating_add(1);
        if let Some(counter) = &self.counter {
            counter.set(counter.get() + 1);
        }
        Some(&self.current[..self.modifiers.shown])
    }

    pub fn into_rows(mut self) -> Rows {
        let mut rows = Rows::new(self.modifiers.shown);
        while let Some(row) = self.next_row() {
            rows.push(row);
        }
        rows
    }

    /// Makes the next row the current one, and gives its weight.
    fn advance(&mut self) -> Option<u64> {
        if matches!(self.state, State::Unopened) {
            let row = Row::new(self.width);
            self.input.open(&row);
            self.state = State::Streaming(row);
            if !self.modifiers.order.is_empty() {
                self.state = State::Sorted {
                    rows: self.sort(),
                    next: 0,
                };
            }
        }
        self.current.clear();
        if let State::Streaming(row) = &mut self.state
            && self.input.next(row)
        {
            self.current
                .extend(self.modifiers.columns.iter().map(|&slot| row.values[slot]));
            return Some(row.weight);
        }
        if let State::Sorted { rows, next } = &mut self.state
            && *next < rows.len()
        {
            self.current.extend_from_slice(rows.get(*next));
            *next += 1;
            return Some(1);
        }
        self.state = State::Done;
        None
    }

    fn sort(&mut self) -> Rows {
        let Modifiers {
            columns,
            shown,
            order,
            offset,
            limit,
            ..
        } = &self.modifiers;
        // Rows that differ only in what is not shown can be dropped only after the sort.
        let mut seen = self.seen.take_if(|_| columns.len() == *shown);
        let wanted = match limit {
            Some(limit) if self.seen.is_none() => limit.saturating_add(*offset),
            _ => usize::MAX,
        };
        let mut sorter = Sorter::new(self.terms.clone(), order.clone(), columns.len(), wanted);
        while let Some(weight) = self.advance() {
            let times = match &mut seen {
                Some(seen) => seen.insert(&self.current).into(),
                None if self.modifiers.is_distinct => 1,
                None => weight,
            };
            sorter.add(&self.current, times);
        }
        sorter.sorted()
    }
}
