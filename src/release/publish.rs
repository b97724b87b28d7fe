//! Writes a new edition of a release beside the old one, then switches to it.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::Path;

use super::manifest::{self, About, Checksum, Entry, GraphEntry, Manifest};
use super::staging::Staging;
use super::{Release, disk};
use crate::convert::folder::{RELEASE_LOCK, has_manifest};
use crate::text::prose::count;
use crate::text::{Digest, opaque_id};
use crate::{Error, ErrorKind, Graph, Report, Result, Severity, Vocabulary};

const EDITIONS: &str = "editions";
const STAGING: &str = ".new";
const CURRENT: &str = "current";

/// What a [`Build`](super::Build) adds to a release.
#[derive(Default)]
pub(crate) struct Extras {
    pub about: About,
    pub vocabularies: Vec<Vocabulary>,
    /// The [`Release::stamp`] from before the registry was read.
    pub started_from: Option<Digest>,
}

impl Release {
    /// Publishes a graph with its validation report. Whatever goes wrong, a release that is already
    /// in the folder stays whole until the new one replaces it.
    ///
    /// # Errors
    /// If the report has a violation, the folder holds something other than a release, another
    /// build is writing to it, or writing fails.
    pub fn publish(folder: impl AsRef<Path>, graph: &Graph, report: &Report) -> Result<Self> {
        Self::publish_over(folder.as_ref(), graph, report, Extras::default(), || Ok(()))
    }

    /// `before_switch` runs when all is written.
    pub(crate) fn publish_over(
        folder: &Path,
        graph: &Graph,
        report: &Report,
        extras: Extras,
        before_switch: impl FnOnce() -> Result<()>,
    ) -> Result<Self> {
        if let violations @ 1.. = report.count(Severity::Violation) {
            return Err(Error::data(format_args!(
                "nothing was published: the data has {}",
                count(violations, "violation")
            )));
        }
        Self::check_destination(folder)?;
        let editions = folder.join(EDITIONS);
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
        let _lock = lock(folder)?;
        if extras
            .started_from
            .is_some_and(|stamp| stamp != Self::stamp(folder))
        {
            let message = format!(
                "another build has published in {} since this one started",
                folder.display()
            );
            return Err(
                Error::new(ErrorKind::Io(io::ErrorKind::WouldBlock), message)
                    .with_help("run this one again"),
            );
        }
        // A graph that has no registry must not make the release forget its own.
        let earlier = if graph.registry().is_none() {
            Self::registry_at(folder)?
        } else {
            None
        };

        let staging = editions.join(STAGING);
        let _ = fs::remove_dir_all(&staging);
        fs::create_dir_all(&staging).map_err(Error::io("create", &staging))?;
        let staged =
            Staging(&staging).write(graph, report, graph.registry().or(earlier.as_ref()), extras);
        let edition =
            staged.and_then(|manifest| before_switch().and_then(|()| switch(folder, manifest)));
        let _ = fs::remove_dir_all(&staging);
        tidy(folder, &edition?);
        Self::open(folder)
    }

    /// Changes whenever a build publishes something else in the folder.
    pub(crate) fn stamp(folder: &Path) -> Digest {
        Digest::of(fs::read_to_string(folder.join(manifest::FILE)))
    }

    /// Refuses a folder that a release must not be written to.
    pub(crate) fn check_destination(folder: &Path) -> Result<()> {
        if has_manifest(folder) {
            // A damaged release may be replaced, but not one that only a newer version understands.
            return Manifest::read(folder)
                .err()
                .filter(|error| error.kind() == ErrorKind::Usage)
                .map_or(Ok(()), Err);
        }
        let is_ignorable = |entry: io::Result<fs::DirEntry>| {
            entry.is_ok_and(|entry| {
                entry
                    .file_name()
                    .to_str()
                    .is_some_and(|name| name.starts_with('.') || name == "lost+found")
            })
        };
        match fs::read_dir(folder).map(|mut entries| entries.all(is_ignorable)) {
            Ok(is_empty) if is_empty || Self::is_at(folder) => Ok(()),
            Ok(_) => Err(Error::usage(format_args!(
                "{} has other files in it, and is not a release",
                folder.display()
            ))
            .with_help("give a new or empty folder")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            Err(error) => Err(Error::io("write a release to", folder)(error)),
        }
    }
}

fn lock(folder: &Path) -> Result<File> {
    let file = File::create(folder.join(RELEASE_LOCK)).map_err(Error::io("write to", folder))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::Error(error)) => Err(Error::io("lock", folder)(error)),
        Err(TryLockError::WouldBlock) => {
            let message = format!("another build is writing to {}", folder.display());
            Err(
                Error::new(ErrorKind::Io(io::ErrorKind::WouldBlock), message)
                    .with_help("wait for it to end"),
            )
        }
    }
}

/// Puts the staged edition in service, and returns its name.
fn switch(folder: &Path, staged: Manifest) -> Result<String> {
    let editions = folder.join(EDITIONS);
    let id = opaque_id(Digest::of(
        staged
            .files
            .iter()
            .map(|file| &file.checksum.sha256)
            .chain(&staged.store),
    ));
    let in_service = Manifest::read(folder).ok();
    let mut name = id.to_string();
    let mut manifest = placed(&staged, &name);
    if in_service.as_ref() == Some(&manifest) && is_whole(folder, &manifest) {
        return Ok(name);
    }
    // An edition is never changed in place, not even to mend it.
    if in_service.is_some_and(|old| {
        old.files.first().map(|file| &file.path) == manifest.files.first().map(|file| &file.path)
    }) {
        name = format!("{id}-2");
        manifest = placed(&staged, &name);
    }

    let replace = || -> io::Result<()> {
        let _ = fs::remove_dir_all(editions.join(&name));
        sync_folder(&editions.join(STAGING));
        fs::rename(editions.join(STAGING), editions.join(&name))?;
        let draft = editions.join(manifest::FILE);
        let mut file = File::create(&draft)?;
        writeln!(file, "{}", serde_json::to_string_pretty(&manifest)?)?;
        file.sync_all()?;
        sync_folder(&editions);
        fs::rename(draft, folder.join(manifest::FILE))
    };
    replace().map_err(Error::io("write to", folder))?;
    sync_folder(folder);
    Ok(name)
}

fn placed(staged: &Manifest, edition: &str) -> Manifest {
    let mut manifest = staged.clone();
    for path in manifest
        .files
        .iter_mut()
        .map(|file| &mut file.path)
        .chain(&mut manifest.store)
        .chain(&mut manifest.index)
        .chain(manifest.graph.iter_mut().map(|graph| &mut graph.path))
    {
        *path = format!("{EDITIONS}/{edition}/{path}");
    }
    manifest
}

fn is_whole(folder: &Path, manifest: &Manifest) -> bool {
    #[cfg(feature = "search")]
    if let Some(index) = &manifest.index
        && !crate::discover::is_whole_index(&folder.join(index))
    {
        return false;
    }
    let matches = |file: &Entry| {
        File::open(folder.join(&file.path))
            .and_then(Checksum::of)
            .is_ok_and(|sum| sum == file.checksum)
    };
    let is_whole_graph = |entry: &GraphEntry| entry.open(folder).is_ok_and(|file| file.is_whole());
    manifest.files.iter().all(matches)
        && manifest.graph.iter().all(is_whole_graph)
        && manifest
            .store
            .iter()
            .all(|store| disk::open(&folder.join(store)).is_some())
}

/// Points `current` at the edition, and removes the others. The release is right without either,
/// and the next build tries again, so failures are not errors.
fn tidy(folder: &Path, edition: &str) {
    let editions = folder.join(EDITIONS);
    #[cfg(unix)]
    {
        let (draft, link) = (editions.join(CURRENT), folder.join(CURRENT));
        let _ = fs::remove_file(&draft);
        // A copy of the release may have turned the link into a folder.
        if link.symlink_metadata().is_ok_and(|found| found.is_dir())
            && link.join("catalogue.ttl.gz").exists()
        {
            let _ = fs::remove_dir_all(&link);
        }
        let _ = std::os::unix::fs::symlink(Path::new(EDITIONS).join(edition), &draft)
            .and_then(|()| fs::rename(&draft, link));
    }
    for entry in fs::read_dir(editions)
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| entry.file_name() != edition)
    {
        let _ = fs::remove_dir_all(entry.path());
    }
}

/// Makes renames last through a power cut, where the system allows it.
fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
