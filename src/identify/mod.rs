//! Keeps the ids that end entities' IRIs.
//!
//! A new id depends only on what identifies the entity, never on the order of the input. The
//! `registry` lists the ids that have been published, `assign` gives them to the same entities
//! again, and `settle` retires the rest.

mod assign;
mod registry;
mod settle;

pub use self::registry::Registry;
