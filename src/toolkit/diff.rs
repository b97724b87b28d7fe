//! Compares two graphs, as `wemi diff` does.

use std::fmt;

use crate::oxrdf::Triple;
use crate::{Graph, Result};

/// What has changed from one graph to another. The labels of blank nodes do not count.
///
/// It is displayed entity by entity, with a summary at the end.
///
/// ```
/// use wemi::{Comparison, Converter};
///
/// let graph = |yaml: &str| {
///     let mut converter = Converter::default();
///     converter.add_reader("works.yaml", yaml.as_bytes())?;
///     Ok::<_, wemi::Error>(converter.finish().graph)
/// };
/// let earlier = graph("- {type: work, id: w, title: Emma}")?;
/// let later = graph("- {type: work, id: w, title: Emma, form: novel}")?;
///
/// let comparison = Comparison::new(earlier, later)?;
/// assert_eq!((comparison.added().count(), comparison.removed().count()), (1, 0));
/// assert!(comparison.to_string().contains("novel"));
/// # Ok::<(), wemi::Error>(())
/// ```
#[derive(Debug)]
pub struct Comparison {
    earlier: Graph,
    later: Graph,
}

impl Comparison {
    /// # Errors
    /// If a graph's blank nodes are too much alike to be told apart.
    pub fn new(earlier: Graph, later: Graph) -> Result<Self> {
        Ok(Self {
            earlier: earlier.canonical()?,
            later: later.canonical()?,
        })
    }

    /// The triples that only the later graph has.
    pub fn added(&self) -> impl Iterator<Item = Triple> {
        self.later
            .without(&self.earlier)
            .map(|ids| self.later.triple(ids))
    }

    /// The triples that only the earlier graph has.
    pub fn removed(&self) -> impl Iterator<Item = Triple> {
        self.earlier
            .without(&self.later)
            .map(|ids| self.earlier.triple(ids))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let difference = crate::diff::Difference::between(&self.earlier, &self.later);
        let mut text = Vec::new();
        difference.write(&mut text).map_err(|_| fmt::Error)?;
        writeln!(
            f,
            "{}{}",
            String::from_utf8_lossy(&text),
            difference.summary()
        )
    }
}
