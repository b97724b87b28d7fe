//! Finds works, agents and subjects by words, as `wemi find` does.

use std::fmt;

use crate::discover::{Local, NAMED, Search, Source};
use crate::{Graph, Kind, Release, Result};

/// A catalogue that can be searched.
///
/// ```
/// use wemi::{Converter, Kind, SearchIndex};
///
/// let mut converter = Converter::default();
/// converter.add_path("examples/catalogue")?;
/// let index = SearchIndex::new(converter.finish().graph);
///
/// let hits = index.search("tolkien hobbit", &[Kind::Work], 5)?;
/// assert_eq!(hits[0].label, "The hobbit");
/// # Ok::<(), wemi::Error>(())
/// ```
pub struct SearchIndex(Local);

/// An entity that a search found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hit {
    /// The entity's IRI.
    pub iri: String,
    /// Its title or name.
    pub label: String,
    /// Higher is better. Only the scores of one search can be compared.
    pub score: f32,
}

impl SearchIndex {
    /// Indexes a graph in memory, at its first search.
    pub fn new(graph: Graph) -> Self {
        Self(Local::new(graph))
    }

    /// Opens the index that a build has written.
    ///
    /// # Errors
    /// If the release is damaged.
    pub fn open(release: &Release) -> Result<Self> {
        Ok(Self(
            Local::new(release.graph()?).with_index(release.index()),
        ))
    }

    /// The best hits that have every word, of some kinds or, with none given, of any.
    ///
    /// # Errors
    /// If the index cannot be made or read.
    pub fn search(&self, words: &str, kinds: &[Kind], limit: usize) -> Result<Vec<Hit>> {
        let all = [&[Kind::Work][..], &NAMED].concat();
        let search = Search {
            words: words.into(),
            kinds: if kinds.is_empty() { all } else { kinds.into() },
            range: 0..limit,
            ..Search::default()
        };
        let mut hits = Vec::new();
        for hit in self.0.search(&search)?.hits {
            hits.push(Hit {
                iri: hit.link.iri,
                label: hit.link.label,
                score: hit.score,
            });
        }
        Ok(hits)
    }
}

impl fmt::Debug for SearchIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SearchIndex").field(&self.0.graph).finish()
    }
}
