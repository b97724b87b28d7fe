//! The files in a source folder.

use std::fs;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;

use crate::{Error, Registry, Result};

pub(crate) const SETTINGS: &str = "wemi.toml";

/// Marks a folder that `wemi site` wrote.
pub(crate) const SITE_MARK: &str = ".wemi-site";

/// Held during a build, and marks the folder as a release even if that build is killed.
pub(crate) const RELEASE_LOCK: &str = ".wemi-lock";
pub(crate) const MANIFEST: &str = "manifest.json";
/// The name that a release's manifest gives its format.
pub(crate) const RELEASE_FORMAT: &str = "wemi-release";

/// Whether a folder is a release, or one that a build has started on.
pub(crate) fn is_release(folder: &Path) -> bool {
    folder.join(RELEASE_LOCK).exists() || has_manifest(folder)
}

pub(crate) fn has_manifest(folder: &Path) -> bool {
    fs::read_to_string(folder.join(MANIFEST)).is_ok_and(|text| text.contains(RELEASE_FORMAT))
}

/// Every file at any depth, sorted, less hidden files, settings, backups, and our own output.
pub(crate) fn files(root: &Path) -> Result<Vec<PathBuf>> {
    files_without(root, &mut |_| false)
}

/// As [`files`], less the files and folders that the caller leaves out.
pub(crate) fn files_without(
    root: &Path,
    is_left_out: &mut dyn FnMut(&Path) -> bool,
) -> Result<Vec<PathBuf>> {
    if is_release(root) {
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
            if is_hidden(&name) || name == SETTINGS || Registry::is_at(&path) {
                continue;
            }
            if is_left_out(&path) {
                continue;
            }
            if !path.is_dir() {
                files.push(path);
            } else if !is_release(&path) && !path.join(SITE_MARK).exists() {
                folders.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// Whether a file or folder is hidden, a backup, or what macOS adds to an archive.
pub(super) fn is_hidden(name: &str) -> bool {
    name.starts_with(['.', '~']) && name != ".." || name.ends_with('~') || name == "__MACOSX"
}
