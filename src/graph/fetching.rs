//! Brings scattered parts of a graph into the processor's cache before they are needed.
//!
//! A look-up in a large graph spends most of its time waiting for memory. The waits of reads that do
//! not depend on each other overlap, so it pays to make a few dozen of them in a row.

use std::hint::black_box;

use smallvec::SmallVec;

use super::{Graph, Id};

/// About as many as a line of the cache holds.
const TRIPLES_A_LINE: usize = 5;
/// A search in a longer run of triples reads too few of its lines.
const MOST_LINES: usize = 16;

impl Graph {
    /// Readies [`Self::about`] for these subjects.
    pub(crate) fn fetch_triples(&self, subjects: impl Iterator<Item = Id>) {
        let runs: SmallVec<[_; 64]> = subjects.map(|subject| self.about(subject)).collect();
        for run in runs {
            for triple in run.iter().step_by(TRIPLES_A_LINE).take(MOST_LINES) {
                black_box(triple[1]);
            }
        }
    }

    /// Readies [`Self::term`] for the objects of these triples.
    pub(crate) fn fetch_objects<'a>(&self, triples: impl IntoIterator<Item = &'a [Id; 3]>) {
        let texts = triples.into_iter().map(|triple| self.bytes(triple[2]));
        for text in texts.collect::<SmallVec<[_; 64]>>() {
            black_box(text.first().copied());
            black_box(text.last().copied());
        }
    }

    /// Readies all that is said of these subjects.
    pub(crate) fn fetch_descriptions(&self, subjects: &[Id]) {
        self.fetch_triples(subjects.iter().copied());
        self.fetch_objects(subjects.iter().flat_map(|&subject| self.about(subject)));
    }
}
