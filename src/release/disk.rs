//! The on-disk store, in a build with the `rocksdb` feature.

use std::path::Path;

use oxigraph::store::Store;

use crate::{Graph, Result};

/// Writes a store that holds the graph, and says whether this build could.
#[cfg(feature = "rocksdb")]
pub(super) fn create(path: &Path, graph: &Graph) -> Result<bool> {
    // Compacting it would add a third to the time of a build, and gains a query little.
    let write = || super::store::fill(&Store::open(path)?, graph);
    let failed = |error| crate::Error::io("write", path)(std::io::Error::from(error));
    write().map(|()| true).map_err(failed)
}

#[cfg(not(feature = "rocksdb"))]
pub(super) fn create(_: &Path, _: &Graph) -> Result<bool> {
    Ok(false)
}

/// The store, if this build can open it. The dumps are the record, and serve when it cannot.
#[cfg(feature = "rocksdb")]
pub(super) fn open(path: &Path) -> Option<Store> {
    Store::open_read_only(path).ok()
}

#[cfg(not(feature = "rocksdb"))]
pub(super) fn open(_: &Path) -> Option<Store> {
    None
}
