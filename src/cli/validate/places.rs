//! Where the files of a check lie, for its report and its baseline.

use std::path::{Path, PathBuf};

use crate::convert::folder;
use crate::read::rdf::file_url;
use crate::shacl::Remark;
use crate::{Error, Location, Report};

/// Tells a report of the checkout and of the sources' folders.
pub(super) fn locate(report: &mut Report, sources: &[PathBuf]) {
    let working = std::env::current_dir().unwrap_or_default();
    // GitHub wants paths from the top of the checkout, whatever folder the step runs in.
    let workspace = std::env::var_os("GITHUB_WORKSPACE").map(PathBuf::from);
    let top = workspace.filter(|top| top.is_absolute() && working.starts_with(top));
    report.checkout.top = top.unwrap_or_else(|| working.clone());
    report.checkout.fallback = sources
        .first()
        .map(|it| some_file(it).display().to_string());
    report.roots = roots(sources, &working);
    report.checkout.working = working;
}

/// A file to stand for a whole source.
fn some_file(source: &Path) -> PathBuf {
    if folder::has_manifest(source) {
        return source.join(folder::MANIFEST);
    }
    let files = folder::files(source).unwrap_or_default();
    files
        .into_iter()
        .next()
        .unwrap_or_else(|| source.to_owned())
}

/// The URL of the deepest folder that holds all the sources, then of every other above or among them.
fn roots(sources: &[PathBuf], working: &Path) -> Vec<String> {
    let mut real: Vec<PathBuf> = sources
        .iter()
        .filter_map(|it| it.canonicalize().ok())
        .collect();
    if real.is_empty() {
        real.push(working.to_owned());
    }
    let mut folders: Vec<&Path> = real.iter().flat_map(|it| it.ancestors()).collect();
    folders.sort();
    folders.dedup();
    folders.retain(|folder| folder.is_dir());
    folders.reverse();
    folders.sort_by_cached_key(|folder| !real.iter().all(|it| it.starts_with(folder)));
    let urls = folders.into_iter().filter_map(|it| file_url(it).ok());
    urls.map(|url| format!("{}/", url.strip_suffix('/').unwrap_or(&url)))
        .collect()
}

/// An error that stopped the check, at each file and line that its message starts a line with.
pub(super) fn remarks(error: &Error) -> Vec<Remark> {
    let message = error.to_string();
    let mut remarks = Vec::new();
    for line in message.lines() {
        let line = line.trim_start().trim_start_matches("--> ");
        if let Some((place, text)) = line.split_once(": ")
            && let Some(location) = location(place)
        {
            remarks.push(Remark::error(text, Some(&location)));
        }
    }
    if remarks.is_empty() {
        remarks.push(Remark::error(message, None));
    }
    remarks
}

fn location(place: &str) -> Option<Location> {
    let numbered = place
        .rsplit_once(':')
        .and_then(|(file, line)| Some((file, line.parse().ok()?)));
    let location = match numbered {
        Some((file, line)) => Location::at_line(&file.into(), line),
        None => Location::in_file(&place.into()),
    };
    Path::new(location.file()).is_file().then_some(location)
}
