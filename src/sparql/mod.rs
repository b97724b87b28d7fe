//! SPARQL that may come from anyone. Parsing and evaluation are oxigraph's.
//!
//! `syntax` parses within limits, and `plan` orders the look-ups. `dataset` answers them from the
//! compact graph. `budget` stops a query that takes too long or too much, with the checks that
//! `guard` adds to it.

mod algebra;
mod budget;
mod dataset;
mod guard;
mod plan;
mod size;
mod syntax;
mod tokens;

pub(crate) use self::algebra::subpatterns;
pub(crate) use self::budget::{Budget, Overrun};
pub(crate) use self::dataset::evaluate;
pub(crate) use self::guard::uses_service;
pub(crate) use self::plan::plan;
pub(crate) use self::size::Size;
pub(crate) use self::syntax::{STACK, parse, parse_within, parser, prologue, with_stack};
