//! Any RDF graph, in a compact form. It knows no FRBR.
//!
//! A [`Graph`] keeps each `term` once, as its N-Triples text, and numbers the terms in the order of
//! that text. Its triples are sorted arrays of those numbers, so a look-up is a binary search and
//! equal graphs are equal arrays. A [`GraphBuilder`] collects triples in any order and sorts them.
//! Its `storage` is those `arrays` in memory, or the same in a `file` that is mapped. One too
//! large for its memory budget is built in such a file, by the `external` builder and its `sorter`.
//! `fetching` speeds up many scattered reads. `prefixes` and `parents` name terms for people.

mod arrays;
mod builder;
mod compact;
mod external;
mod fetching;
mod file;
mod mapping;
mod parents;
mod prefixes;
#[cfg(feature = "sophia")]
mod sophia;
mod sorter;
mod storage;
pub(crate) mod term;
mod terms;

pub(crate) use self::arrays::Predicate;
pub(crate) use self::builder::GraphBuilder;
pub use self::compact::Graph;
pub(crate) use self::compact::{Id, SMALL, matching};
pub(crate) use self::external::ExternalBuilder;
pub(crate) use self::file::{GraphFile, Seal};
pub(crate) use self::parents::Parents;
pub(crate) use self::prefixes::Prefixes;
pub(crate) use self::storage::Unreadable;

/// Cuts a length into ranges of one size, and a last that may be shorter.
pub(crate) fn ranges(length: usize, size: usize) -> Vec<std::ops::Range<usize>> {
    let starts = (0..length).step_by(size);
    starts
        .map(|start| start..length.min(start + size))
        .collect()
}
