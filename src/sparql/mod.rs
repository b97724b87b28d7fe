//! SPARQL that may come from anyone, on any graph.
//!
//! `syntax` parses within the limits of `size`, and `slips` says what is wrong with a query that
//! does not parse. `evaluate` answers one in either of two ways, with the same result:
//!
//! - `plan` orders it by the graph's counts, and the steps in `run` do the work on the ids of
//!   `terms`, with oxigraph's operators and functions behind each `expression`.
//! - Where there is no plan, oxigraph's evaluator reads the graph as a `dataset`, in the order that
//!   `lookups` gives it. SHACL's queries go this way too.
//!
//! `budget` stops a query that takes too long or too much, with the checks that `guard` adds.

#[cfg(test)]
mod agreement;
mod algebra;
mod budget;
mod construct;
mod dataset;
mod evaluate;
mod expression;
mod guard;
mod label;
mod lookups;
mod paths;
mod plan;
#[cfg(test)]
pub(crate) mod random;
pub(crate) mod regex;
mod run;
mod size;
mod slips;
mod syntax;
mod terms;
pub(crate) mod tokens;

pub(crate) use self::algebra::{operands, pattern, subpatterns, visit};
pub(crate) use self::budget::{Budget, Overrun};
pub(crate) use self::evaluate::{evaluate, evaluate_in_store, explain};
pub(crate) use self::guard::uses_service;
pub(crate) use self::label::{LABEL, label};
pub(crate) use self::lookups::plan;
pub(crate) use self::paths::spell_out_paths;
pub(crate) use self::plan::Explanation;
pub(crate) use self::size::Size;
pub(crate) use self::syntax::{STACK, parse, parse_within, parser, prologue, with_stack};
