//! An agent's works by the time when they were first published.

use serde::Serialize;

use super::Link;
use super::index::Entry;
use crate::graph::Id;

const MOST_PERIODS: usize = 14;

#[derive(Serialize)]
pub(crate) struct Period {
    pub first: u16,
    pub last: u16,
    pub works: usize,
    /// The one of them with most editions.
    pub most_published: Link,
}

/// The least round number of years that divides a time into at most so many periods.
pub(crate) fn span(first: u16, last: u16, most: usize) -> u16 {
    let fits = |span: &u16| usize::from((last / span).saturating_sub(first / span)) < most;
    [1, 5, 10, 25, 50, 100]
        .into_iter()
        .find(fits)
        .unwrap_or(500)
}

pub(super) fn periods(
    works: impl Iterator<Item = Entry>,
    link: impl Fn(Id) -> Link,
) -> Vec<Period> {
    let mut dated: Vec<(u16, Entry)> = works.filter_map(|it| Some((it.year?, it))).collect();
    dated.sort_unstable_by_key(|(year, work)| (*year, work.id));
    let [(first, _), .., (last, _)] = dated[..] else {
        return Vec::new();
    };
    let span = span(first, last, MOST_PERIODS);
    let mut periods = Vec::new();
    for works in dated.chunk_by(|a, b| a.0 / span == b.0 / span) {
        let first = works[0].0 / span * span;
        let best = works.iter().rev().max_by_key(|(_, work)| work.size);
        periods.extend(best.map(|(_, work)| Period {
            first,
            last: first.saturating_add(span - 1),
            works: works.len(),
            most_published: link(work.id),
        }));
    }
    periods
}
