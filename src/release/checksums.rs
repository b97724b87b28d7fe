//! Checksums for a folder whose bytes differ from build to build, and so are not in the manifest.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3Default;

const FILE: &str = "checksums.txt";

/// Says which of a folder's files are checked.
pub(super) type Filter = fn(&Path) -> bool;

pub(super) fn write(folder: &Path, is_checked: Filter) -> io::Result<()> {
    fs::write(folder.join(FILE), of(folder, is_checked)?)
}

pub(super) fn is_whole(folder: &Path, is_checked: Filter) -> bool {
    let kept = fs::read_to_string(folder.join(FILE));
    kept.is_ok_and(|kept| of(folder, is_checked).is_ok_and(|found| found == kept))
}

/// A line for each file, with its name and XXH3.
fn of(folder: &Path, is_checked: Filter) -> io::Result<String> {
    let mut files = Vec::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(next) = folders.pop() {
        for entry in fs::read_dir(next)? {
            let entry = entry?;
            if entry.file_type()?.is_dir() {
                folders.push(entry.path());
            } else if entry.file_name() != FILE && is_checked(&entry.path()) {
                files.push(entry.path());
            }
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
