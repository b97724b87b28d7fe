//! Checksums for the store's tables, whose bytes differ from build to build, and so are not in the
//! manifest.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3Default;

const FILE: &str = "checksums.txt";

pub(super) fn write(store: &Path) -> io::Result<()> {
    fs::write(store.join(FILE), of(store)?)
}

pub(super) fn is_whole(store: &Path) -> bool {
    let kept = fs::read_to_string(store.join(FILE));
    kept.is_ok_and(|kept| of(store).is_ok_and(|found| found == kept))
}

/// A line for each table, with its name and XXH3.
fn of(store: &Path) -> io::Result<String> {
    let mut files = Vec::new();
    for entry in fs::read_dir(store)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "sst") {
            files.push(path);
        }
    }
    files.sort();
    let line = |path: &PathBuf| {
        let mut hasher = Xxh3Default::new();
        io::copy(
            &mut BufReader::with_capacity(1 << 18, File::open(path)?),
            &mut hasher,
        )?;
        let name = path.file_name().unwrap_or_default();
        Ok(format!("{} {:016x}\n", name.display(), hasher.digest()))
    };
    files.par_iter().map(line).collect()
}
