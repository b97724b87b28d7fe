//! Where a graph's arrays are: in memory, or in a mapped file.
//!
//! A graph's ids depend only on its content. So when a block of the file turns out to be damaged,
//! the same graph can be read from its dump, and answer in the middle of a query.

use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use super::arrays::{Arrays, Predicate};
use super::file::GraphFile;
use super::{Graph, Id};
use crate::{Error, Result};

/// Reads the same graph from elsewhere.
pub(crate) type Reload = Box<dyn Fn() -> Result<Graph> + Send + Sync + UnwindSafe + RefUnwindSafe>;

/// Unwinds the stack when neither the file nor its stand-in can be read.
pub(crate) struct Unreadable(pub Error);

pub(super) struct Storage {
    file: Option<GraphFile>,
    arrays: OnceLock<Arrays>,
    reload: Option<Reload>,
}

impl Storage {
    pub fn in_memory(arrays: Arrays) -> Self {
        Self {
            file: None,
            arrays: arrays.into(),
            reload: None,
        }
    }

    pub fn mapped(file: GraphFile, reload: Reload) -> Self {
        Self {
            file: Some(file),
            arrays: OnceLock::new(),
            reload: Some(reload),
        }
    }

    pub fn file(&self) -> Option<&GraphFile> {
        self.file.as_ref()
    }

    #[inline]
    pub fn term_count(&self) -> usize {
        match &self.file {
            Some(file) => file.term_count(),
            None => self.arrays().terms.len(),
        }
    }

    pub fn len(&self) -> usize {
        self.file
            .as_ref()
            .map_or_else(|| self.arrays().spo.len(), GraphFile::len)
    }

    #[inline]
    pub fn bytes(&self, index: usize) -> &[u8] {
        let mapped = self.file.as_ref().and_then(|file| file.text(index));
        mapped.unwrap_or_else(|| self.arrays().terms.bytes(index))
    }

    #[inline]
    pub fn text(&self, index: usize) -> &str {
        let mapped = self
            .file
            .as_ref()
            .and_then(|file| str::from_utf8(file.text(index)?).ok());
        mapped.unwrap_or_else(|| self.arrays().terms.get(index))
    }

    #[inline]
    pub fn about(&self, index: usize) -> &[[Id; 3]] {
        if index >= self.term_count() {
            return &[];
        }
        let mapped = self.file.as_ref().and_then(|file| file.about(index));
        mapped.unwrap_or_else(|| {
            let Arrays { spo, starts, .. } = self.arrays();
            &spo[starts[index] as usize..starts[index + 1] as usize]
        })
    }

    #[inline]
    pub fn spo(&self, rows: Range<usize>) -> &[[Id; 3]] {
        let mapped = self.file.as_ref().and_then(|file| file.spo(rows.clone()));
        mapped.unwrap_or_else(|| &self.arrays().spo[rows])
    }

    #[inline]
    pub fn pos(&self, rows: Range<usize>) -> &[[Id; 3]] {
        let mapped = self.file.as_ref().and_then(|file| file.pos(rows.clone()));
        mapped.unwrap_or_else(|| &self.arrays().by_predicate().pos[rows])
    }

    pub fn predicates(&self) -> &[Predicate] {
        let mapped = self.file.as_ref().and_then(GraphFile::predicates);
        mapped.unwrap_or_else(|| &self.arrays().by_predicate().predicates)
    }

    #[inline]
    fn arrays(&self) -> &Arrays {
        self.arrays.get_or_init(|| {
            self.stand_in()
                .unwrap_or_else(|error| std::panic::resume_unwind(Box::new(Unreadable(error))))
        })
    }

    #[cold]
    fn stand_in(&self) -> Result<Arrays> {
        let differs =
            || Error::usage("the release's dump is not of its graph").with_help("build it again");
        let reload = self.reload.as_ref().ok_or_else(differs)?;
        // Threads of its own, since the others may all be waiting for this.
        let pool = rayon::ThreadPoolBuilder::new()
            .build()
            .map_err(Error::usage)?;
        let read = || {
            let arrays = reload()?.storage.arrays.into_inner().ok_or_else(differs)?;
            arrays.by_predicate();
            Ok(arrays)
        };
        let arrays: Result<Arrays> = std::thread::scope(|scope| {
            scope
                .spawn(|| pool.install(read))
                .join()
                .unwrap_or_else(|_| Err(differs()))
        });
        let arrays = arrays?;
        let is_same = arrays.terms.len() == self.term_count() && arrays.spo.len() == self.len();
        is_same.then_some(arrays).ok_or_else(differs)
    }
}
