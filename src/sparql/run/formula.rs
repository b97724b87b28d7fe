//! The steps that evaluate an expression: `FILTER` and `BIND`.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Cursor, Pipeline, Row};
use crate::graph::Id;
use crate::sparql::budget::{self, Held};
use crate::sparql::expression::{Context, Expression, Slot, Value};
use crate::sparql::terms::{Terms, UNBOUND};

/// How many results a formula keeps. Years, languages and classes all fit.
const REMEMBERED: usize = 1024;

/// An expression with the plans of its `EXISTS` patterns.
pub(in crate::sparql) struct Formula<'g> {
    pub terms: Rc<Terms<'g>>,
    pub expression: Expression,
    pub patterns: Vec<RefCell<Pipeline<'g>>>,
    /// The variable that alone decides the result, if there is one.
    pub sole_input: Option<Slot>,
}

impl Formula<'_> {
    fn evaluate<T: Copy>(
        &self,
        row: &Row,
        memory: &mut Memory<T>,
        result: fn(&Expression, Context<'_>) -> T,
    ) -> T {
        let exists = |pattern: usize| {
            // The search stops at the first solution, and so would not restore the row.
            budget::step(row.values.len());
            let mut copy = Row {
                values: row.values.clone(),
                weight: 1,
            };
            let mut pattern = self.patterns[pattern].borrow_mut();
            pattern.open(&copy);
            pattern.next(&mut copy)
        };
        let context = Context {
            terms: &self.terms,
            row: &row.values,
            exists: &exists,
        };
        match self.sole_input {
            Some(slot) => memory.recall(row.values[slot], || result(&self.expression, context)),
            None => result(&self.expression, context),
        }
    }
}

/// Recent results, each in a place that its input decides.
struct Memory<T> {
    results: Vec<Option<(Id, T)>>,
    held: Held,
}

impl<T: Copy> Memory<T> {
    fn new() -> Self {
        Self {
            results: Vec::new(),
            held: Held::default(),
        }
    }

    fn recall(&mut self, input: Id, compute: impl FnOnce() -> T) -> T {
        if self.results.is_empty() {
            self.results.resize(REMEMBERED, None);
            self.held.set(size_of_val(&self.results[..]));
        }
        match &mut self.results[input.index() % REMEMBERED] {
            Some((known, result)) if *known == input => *result,
            place => place.insert((input, compute())).1,
        }
    }
}

pub(in crate::sparql) struct Filter<'g> {
    formula: Formula<'g>,
    memory: Memory<bool>,
    passes: bool,
}

impl<'g> Filter<'g> {
    pub fn new(formula: Formula<'g>) -> Self {
        Self {
            formula,
            memory: Memory::new(),
            passes: false,
        }
    }
}

impl Cursor for Filter<'_> {
    fn open(&mut self, row: &Row) {
        self.passes = self.formula.evaluate(row, &mut self.memory, |it, context| {
            it.holds(context) == Some(true)
        });
    }

    fn next(&mut self, _: &mut Row) -> bool {
        std::mem::take(&mut self.passes)
    }
}

/// Gives a variable one value, and takes it away again.
#[derive(Default)]
struct Assignment {
    pending: Option<(Slot, Id)>,
    earlier: Option<(Slot, Id)>,
}

impl Assignment {
    fn of(slot: Slot, value: Id) -> Self {
        Self {
            pending: Some((slot, value)),
            earlier: None,
        }
    }

    fn next(&mut self, row: &mut Row) -> bool {
        if let Some((slot, value)) = self.pending.take() {
            self.earlier = Some((slot, std::mem::replace(&mut row.values[slot], value)));
            return true;
        }
        if let Some((slot, earlier)) = self.earlier.take() {
            row.values[slot] = earlier;
        }
        false
    }
}

pub(in crate::sparql) struct Bind<'g> {
    formula: Formula<'g>,
    memory: Memory<Id>,
    target: Slot,
    assignment: Assignment,
}

impl<'g> Bind<'g> {
    pub fn new(formula: Formula<'g>, target: Slot) -> Self {
        Self {
            formula,
            memory: Memory::new(),
            target,
            assignment: Assignment::default(),
        }
    }
}

impl Cursor for Bind<'_> {
    fn open(&mut self, row: &Row) {
        let value = self.formula.evaluate(row, &mut self.memory, Expression::id);
        self.assignment = Assignment::of(self.target, value);
    }

    fn next(&mut self, row: &mut Row) -> bool {
        self.assignment.next(row)
    }
}

/// For `FILTER (?a = ?b)`: gives one variable the other's value, if no other term could equal it.
/// The patterns that follow are then look-ups. The filter itself comes later all the same.
pub(in crate::sparql) struct Equate<'g> {
    terms: Rc<Terms<'g>>,
    slots: [Slot; 2],
    assignment: Assignment,
}

impl<'g> Equate<'g> {
    pub fn new(terms: Rc<Terms<'g>>, slots: [Slot; 2]) -> Self {
        Self {
            terms,
            slots,
            assignment: Assignment::default(),
        }
    }
}

impl Cursor for Equate<'_> {
    fn open(&mut self, row: &Row) {
        let [a, b] = self.slots;
        let [source, target] = if row.values[a] == UNBOUND {
            [b, a]
        } else {
            [a, b]
        };
        let is_settled = row.values[target] == UNBOUND
            && Value::of(&self.terms, row.values[source]).is_some_and(|it| it.equals_only_itself());
        self.assignment =
            Assignment::of(target, row.values[if is_settled { source } else { target }]);
    }

    fn next(&mut self, row: &mut Row) -> bool {
        self.assignment.next(row)
    }
}
