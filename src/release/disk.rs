//! The on-disk store, in a build with the `rocksdb` feature.

#[cfg(feature = "rocksdb")]
pub(super) use self::rocksdb::{create, open};

#[cfg(not(feature = "rocksdb"))]
pub(super) fn create(_: &std::path::Path, _: &crate::Graph) -> crate::Result<bool> {
    Ok(false)
}

#[cfg(not(feature = "rocksdb"))]
pub(super) fn open(_: &std::path::Path) -> Option<oxigraph::store::Store> {
    None
}

#[cfg(feature = "rocksdb")]
mod rocksdb {
    use std::path::Path;

    use oxigraph::store::Store;

    use crate::release::checksums;
    use crate::release::store::fill;
    use crate::{Error, Graph, Result};

    /// Writes a store that holds the graph, and says whether this build could.
    pub fn create(path: &Path, graph: &Graph) -> Result<bool> {
        let write = || {
            // Compacting it would add a third to the time of a build, and gains a query little.
            fill(&Store::open(path)?, graph)?;
            checksums::write(path)
        };
        write().map(|()| true).map_err(Error::io("write", path))
    }

    /// The store, if it is whole. The dumps are the record, and serve when it is not.
    pub fn open(path: &Path) -> Option<Store> {
        // oxigraph repeats a read error without end, so a sort on a damaged table fills the memory.
        checksums::is_whole(path).then(|| Store::open_read_only(path).ok())?
    }
}
