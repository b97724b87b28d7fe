//! Stops a query that takes too much time or memory.
//!
//! The evaluator checks for cancellation only when it reads the graph, so a sort or a cross product
//! would run on. But whatever it does, it copies terms. Each copy is metered here, and the way out
//! of the evaluator is to unwind its stack.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How many steps there are between two looks at the clock. A long text counts as many.
const STEPS: usize = 2048;

#[derive(Clone)]
pub(crate) struct Budget {
    pub deadline: Instant,
    /// In bytes, as estimated from the terms that the query holds.
    pub memory: usize,
    /// Set when nobody waits for the answer any more.
    pub is_abandoned: Arc<AtomicBool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Overrun {
    Time,
    Memory,
    Abandoned,
    /// A panic, whose message has been printed.
    Bug,
}

thread_local! {
    static BUDGET: RefCell<Option<Budget>> = const { RefCell::new(None) };
    static STEPS_LEFT: Cell<usize> = const { Cell::new(STEPS) };
    static HELD: Cell<usize> = const { Cell::new(0) };
}

impl Budget {
    pub fn unlimited() -> Self {
        let deadline = Instant::now() + Duration::from_secs(u32::MAX.into());
        Self {
            deadline,
            memory: usize::MAX,
            is_abandoned: Arc::default(),
        }
    }

    /// Runs work that evaluates a query on this thread.
    pub fn spend<T>(&self, work: impl FnOnce() -> T) -> Result<T, Overrun> {
        BUDGET.set(Some(self.clone()));
        HELD.set(0);
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        BUDGET.set(None);
        outcome.map_err(|cause| cause.downcast().map_or(Overrun::Bug, |overrun| *overrun))
    }

    pub fn overrun(&self) -> Option<Overrun> {
        match () {
            () if self.is_abandoned.load(Ordering::Relaxed) => Some(Overrun::Abandoned),
            () if Instant::now() > self.deadline => Some(Overrun::Time),
            () => (HELD.get() > self.memory).then_some(Overrun::Memory),
        }
    }
}

/// Counts work on so many bytes.
pub(super) fn step(bytes: usize) {
    match STEPS_LEFT.get().checked_sub(1 + bytes / 64) {
        Some(left) => STEPS_LEFT.set(left),
        None => {
            STEPS_LEFT.set(STEPS);
            if let Some(overrun) = BUDGET.with_borrow(|budget| budget.as_ref()?.overrun()) {
                stop(overrun);
            }
        }
    }
}

pub(super) fn hold(bytes: usize) {
    HELD.set(HELD.get().saturating_add(bytes));
    step(bytes);
}

pub(super) fn release(bytes: usize) {
    HELD.set(HELD.get().saturating_sub(bytes));
}

pub(super) fn stop(overrun: Overrun) -> ! {
    // Unlike a panic, this prints nothing.
    panic::resume_unwind(Box::new(overrun))
}
