//! Stops a query that takes too much time or memory.
//!
//! Each step of a plan counts its work and what it holds. Oxigraph's evaluator checks for
//! cancellation only when it reads the graph, so there each copy of a term is counted. The way out of
//! either is to unwind the stack.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Error;
use crate::graph::Unreadable;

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

#[derive(Debug)]
pub(crate) enum Overrun {
    Time,
    Memory,
    Abandoned,
    /// The query or the graph is at fault.
    Failed(Error),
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

    /// For a query of the user's own, which may take any time.
    pub fn run_unlimited<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        super::with_stack(|| Self::unlimited().spend(work)).unwrap_or_else(|overrun| {
            Err(match overrun {
                Overrun::Failed(error) => error,
                Overrun::Bug => Error::query_failed("a bug in wemi stopped it")
                    .with_help("please report the query"),
                _ => Error::query_failed("it makes too long a text"),
            })
        })
    }

    /// Runs work that evaluates a query on this thread.
    pub fn spend<T>(&self, work: impl FnOnce() -> T) -> Result<T, Overrun> {
        BUDGET.set(Some(self.clone()));
        HELD.set(0);
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        BUDGET.set(None);
        outcome.map_err(|cause| match cause.downcast::<Unreadable>() {
            Ok(unreadable) => Overrun::Failed(unreadable.0),
            Err(cause) => cause.downcast().map_or(Overrun::Bug, |overrun| *overrun),
        })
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
#[inline]
pub(super) fn step(bytes: usize) {
    match STEPS_LEFT.get().checked_sub(1 + bytes / 64) {
        Some(left) => STEPS_LEFT.set(left),
        None => check(),
    }
}

#[cold]
fn check() {
    STEPS_LEFT.set(STEPS);
    if let Some(overrun) = BUDGET.with_borrow(|budget| budget.as_ref()?.overrun()) {
        stop(overrun);
    }
}

/// Bytes that count against the budget until this is dropped.
#[derive(Default)]
pub(super) struct Held(usize);

impl Held {
    #[inline]
    pub fn add(&mut self, bytes: usize) {
        self.0 += bytes;
        hold(bytes);
    }

    pub fn set(&mut self, bytes: usize) {
        match bytes.checked_sub(self.0) {
            Some(more) => self.add(more),
            None => release(std::mem::replace(&mut self.0, bytes) - bytes),
        }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        release(self.0);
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
