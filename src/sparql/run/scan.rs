//! A triple pattern, looked up in whichever sorted order has its bound terms first.

use std::ops::Range;

use super::{Cursor, Place, Row};
use crate::graph::{Graph, Id, Predicate, matching};
use crate::sparql::budget;
use crate::sparql::expression::Slot;
use crate::sparql::terms::UNBOUND;

/// The position in a triple of each column.
type Order = [usize; 3];
const SPO: Order = [0, 1, 2];
const POS: Order = [1, 2, 0];

/// How many triples of the whole graph are read at a time, so that a `LIMIT` reads few.
const CHUNK: usize = 4096;

pub(in crate::sparql) struct Scan<'g> {
    graph: &'g Graph,
    places: [Place; 3],
    /// The objects that a filter leaves possible.
    objects: Option<Range<Id>>,
    /// The variables that nothing else reads. Their values are only counted.
    is_unread: [bool; 3],
    has_repeats: bool,

    known: [Id; 3],
    rows: &'g [[Id; 3]],
    rest: Rest<'g>,
    /// The variable that each column binds.
    outputs: [Option<Slot>; 3],
    order: Order,
    /// Rows that agree in so many columns are one solution, with a weight.
    telling: usize,
    needs_check: bool,
    weight: u64,
}

/// What comes after the current rows.
enum Rest<'g> {
    Nothing,
    Triples(Range<usize>),
    Predicates(&'g [Predicate]),
    /// As `Predicates`, where only the number of their triples matters.
    Counts(&'g [Predicate]),
}

impl<'g> Scan<'g> {
    pub fn new(
        graph: &'g Graph,
        places: [Place; 3],
        objects: Option<Range<Id>>,
        is_unread: [bool; 3],
    ) -> Self {
        let [s, p, o] = places.map(Place::slot);
        Self {
            graph,
            places,
            objects,
            is_unread,
            has_repeats: s.is_some() && (s == p || s == o) || p.is_some() && p == o,
            known: [UNBOUND; 3],
            rows: &[],
            rest: Rest::Nothing,
            outputs: [None; 3],
            order: SPO,
            telling: 3,
            needs_check: false,
            weight: 1,
        }
    }

    fn of_predicate(&self, predicate: Id) -> &'g [[Id; 3]] {
        match (self.known[2], &self.objects) {
            (UNBOUND, None) => self.graph.with_predicate(predicate),
            (UNBOUND, Some(objects)) => self.graph.with_objects(predicate, objects.clone()),
            (object, _) => self
                .graph
                .with_objects(predicate, object..Id::new(object.index() + 1)),
        }
    }

    /// Moves on to more rows, if there are any.
    fn refill(&mut self) -> bool {
        match &mut self.rest {
            Rest::Triples(range) if range.start < range.end => {
                let end = range.end.min(range.start + CHUNK);
                self.rows = self.graph.spo_rows(range.start..end);
                range.start = end;
            }
            Rest::Predicates([first, others @ ..]) => {
                let predicate = first.id;
                self.rest = Rest::Predicates(others);
                self.rows = self.of_predicate(predicate);
            }
            _ => return false,
        }
        true
    }

    /// Whether a row has what its order could not be searched for.
    fn passes(&self, columns: &[Id; 3]) -> bool {
        let mut triple = [UNBOUND; 3];
        for (position, id) in self.order.into_iter().zip(columns) {
            triple[position] = *id;
        }
        let agree = |a: usize, b: usize| self.places[a] != self.places[b] || triple[a] == triple[b];
        [UNBOUND, triple[2]].contains(&self.known[2]) && agree(0, 1) && agree(0, 2) && agree(1, 2)
    }

    fn bind(&self, columns: &[Id; 3], count: usize, row: &mut Row) {
        for (output, id) in self.outputs.iter().zip(columns) {
            if let Some(slot) = output {
                row.values[*slot] = *id;
            }
        }
        row.weight = self.weight.saturating_mul(count as u64);
    }
}

impl Cursor for Scan<'_> {
    fn open(&mut self, row: &Row) {
        self.known = self.places.map(|place| place.value(row));
        self.weight = row.weight;
        self.needs_check = self.has_repeats;
        self.rows = &[];
        self.rest = Rest::Nothing;
        self.order = POS;
        match self.known {
            [UNBOUND, UNBOUND, UNBOUND] if !self.is_unread[0] => {
                self.order = SPO;
                self.rest = Rest::Triples(0..self.graph.len());
            }
            [UNBOUND, UNBOUND, UNBOUND] if self.is_unread[2] => {
                self.rest = Rest::Counts(self.graph.predicate_counts())
            }
            [UNBOUND, UNBOUND, _] => self.rest = Rest::Predicates(self.graph.predicate_counts()),
            [UNBOUND, predicate, _] => self.rows = self.of_predicate(predicate),
            [subject, predicate, object] => {
                self.order = SPO;
                self.rows = self.graph.about(subject);
                if predicate == UNBOUND {
                    self.needs_check |= object != UNBOUND;
                } else {
                    self.rows = matching(self.rows, 1, predicate);
                    if object != UNBOUND {
                        self.rows = matching(self.rows, 2, object);
                    }
                }
            }
        }
        self.telling = if self.needs_check { 3 } else { 0 };
        for (column, position) in self.order.into_iter().enumerate() {
            let is_output = self.known[position] == UNBOUND && !self.is_unread[position];
            self.outputs[column] = self.places[position].slot().filter(|_| is_output);
            if is_output {
                self.telling = self.telling.max(column + 1);
            }
        }
    }

    fn next(&mut self, row: &mut Row) -> bool {
        loop {
            if let Some(first) = self.rows.first() {
                let count = match self.telling {
                    0 => self.rows.len(),
                    3 => 1,
                    columns => run_length(self.rows, columns),
                };
                self.rows = &self.rows[count..];
                if !self.needs_check || self.passes(first) {
                    self.bind(first, count, row);
                    return true;
                }
            } else if let Rest::Counts([first, others @ ..]) = self.rest {
                self.rest = Rest::Counts(others);
                self.bind(&[first.id, UNBOUND, UNBOUND], first.triples as usize, row);
                return true;
            } else if !self.refill() {
                self.bind(&[UNBOUND; 3], 1, row);
                return false;
            }
            budget::step(0);
        }
    }
}

/// How many rows have the same first one or two columns as the first row.
fn run_length(rows: &[[Id; 3]], columns: usize) -> usize {
    let first = rows[0];
    let is_same = |row: &[Id; 3]| row[0] == first[0] && (columns == 1 || row[1] == first[1]);
    let mut reach = 1;
    while rows.get(reach).is_some_and(is_same) {
        reach *= 2;
    }
    reach / 2 + rows[reach / 2..reach.min(rows.len())].partition_point(is_same)
}
