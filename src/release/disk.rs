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
    use std::fs::{self, DirEntry, File};
    use std::io::{self, BufReader};
    use std::path::Path;

    use oxigraph::store::Store;
    use rayon::prelude::*;
    use xxhash_rust::xxh3::Xxh3Default;

    use crate::release::store::fill;
    use crate::{Error, Graph, Result};

    /// A store's bytes differ from build to build, so its checksums are not in the manifest.
    const CHECKSUMS: &str = "checksums.txt";

    /// Writes a store that holds the graph, and says whether this build could.
    pub fn create(path: &Path, graph: &Graph) -> Result<bool> {
        let write = || {
            // Compacting it would add a third to the time of a build, and gains a query little.
            fill(&Store::open(path)?, graph)?;
            fs::write(path.join(CHECKSUMS), checksums(path)?)
        };
        write().map(|()| true).map_err(Error::io("write", path))
    }

    /// The store, if it is whole. The dumps are the record, and serve when it is not.
    pub fn open(path: &Path) -> Option<Store> {
        // oxigraph repeats a read error without end, so a sort on a damaged table fills the memory.
        let is_whole = fs::read_to_string(path.join(CHECKSUMS)).ok()? == checksums(path).ok()?;
        is_whole.then(|| Store::open_read_only(path).ok())?
    }

    /// A line for each table, with its name and XXH3.
    fn checksums(path: &Path) -> io::Result<String> {
        let line = |table: &DirEntry| {
            let mut hasher = Xxh3Default::new();
            let mut file = BufReader::with_capacity(1 << 18, File::open(table.path())?);
            io::copy(&mut file, &mut hasher)?;
            Ok(format!(
                "{} {:016x}\n",
                table.file_name().display(),
                hasher.digest()
            ))
        };
        let mut tables = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
        tables.retain(|entry| entry.path().extension().is_some_and(|it| it == "sst"));
        tables.sort_by_key(DirEntry::file_name);
        tables.par_iter().map(line).collect()
    }
}
