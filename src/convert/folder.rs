//! The files in a source folder.

use std::fs;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;

use crate::read::InputFormat;
use crate::{Error, Registry, Release, Result};

/// Marks a folder that `wemi site` wrote.
pub(crate) const SITE_MARK: &str = ".wemi-site";

/// Every file at any depth, sorted, less hidden files, settings, backups, and our own output.
pub(crate) fn files(root: &Path) -> Result<Vec<PathBuf>> {
    if Release::is_at(root) {
        return Err(Error::usage(format_args!(
            "{} is a release, which can only be a source by itself",
            root.display()
        ))
        .with_help("name it alone, or name one of its dumps"));
    }
    let (mut files, mut folders, mut seen) = (Vec::new(), vec![root.to_owned()], HashSet::new());
    while let Some(folder) = folders.pop() {
        // Symbolic links can make a loop.
        if !seen.insert(folder.canonicalize().map_err(Error::io("read", &folder))?) {
            continue;
        }
        for entry in fs::read_dir(&folder).map_err(Error::io("read", &folder))? {
            let path = entry.map_err(Error::io("read", &folder))?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with(['.', '~'])
                || name.ends_with('~')
                || name == "wemi.toml"
                || Registry::is_at(&path)
            {
                continue;
            }
            if !path.is_dir() {
                files.push(path);
            } else if !Release::is_at(&path) && !path.join(SITE_MARK).exists() {
                folders.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

pub(super) fn is_named_as_data(path: &Path) -> bool {
    InputFormat::from_name(&path.to_string_lossy()).is_some()
}
