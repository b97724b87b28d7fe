//! Keeps the ids that end entities' IRIs.
//!
//! A new id depends only on what identifies the entity, never on the order of the input. The
//! `registry` has an `entry` for each id that has been published,
//! `renumber` follows records whose numbers have
//! changed, `claims` weighs which entity each id named, `assign` gives the ids out again, and `settle`
//! retires the rest.

mod assign;
mod claims;
mod entry;
mod likeness;
mod lines;
mod list;
mod registry;
mod renumber;
mod settle;

pub use self::registry::Registry;
