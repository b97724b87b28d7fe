//! The published folder and its oxigraph store. `docs/releases.md` gives the layout.
//!
//! A [`Build`] makes the checks. The `manifest` names the one edition in service, so `publish`
//! switches by replacing that file. `staging` writes the edition's files before that, and `opening`
//! maps its graph. Only `disk` knows whether the store is also kept on disk.

mod build;
#[cfg(feature = "rocksdb")]
mod checksums;
mod disk;
mod dump;
mod manifest;
mod opening;
mod publish;
mod safeguards;
mod staging;
mod store;

use std::fs::File;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use self::build::{Build, Built};
pub(crate) use self::dump::Dump;
pub(crate) use self::manifest::About;
use self::manifest::{Checksum, Manifest};
use self::opening::Record;

pub use self::store::{Answer, Solution, Solutions, Store};
use crate::{Base, Error, Registry, Result};

/// A published catalogue: its dumps, its validation report and a manifest, in one folder.
#[derive(Debug)]
pub struct Release {
    folder: PathBuf,
    manifest: Manifest,
    record: Arc<Record>,
}

impl Release {
    /// Opens a folder that [`Release::publish`] wrote.
    ///
    /// # Errors
    /// If it is not a release, is from a newer version, or has lost its dump.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        let mut manifest = Manifest::read(folder)?;
        loop {
            let error = match Dump::open(folder, manifest.n_triples()?) {
                Ok(dump) => {
                    let base = Base::new(&manifest.base)?;
                    let path = folder.join(&manifest.n_triples()?.path);
                    let record = Arc::new(Record { dump, path, base });
                    return Ok(Self {
                        folder: folder.to_owned(),
                        manifest,
                        record,
                    });
                }
                Err(error) => error,
            };
            // A build may have switched since the manifest was read.
            let latest = Manifest::read(folder)?;
            if latest == std::mem::replace(&mut manifest, latest.clone()) {
                return Err(error.with_help("build the release again"));
            }
        }
    }

    /// The base that the entities' IRIs start with.
    pub fn base(&self) -> &Base {
        &self.record.base
    }

    /// The path of each dump, of the validation report, and of any registry.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.manifest
            .files
            .iter()
            .map(|file| self.folder.join(&file.path))
    }

    pub(crate) fn checked_n_triples(&self) -> Result<&Dump> {
        self.record.check().map(|()| &self.record.dump)
    }

    pub(crate) fn triples(&self) -> usize {
        self.manifest.triples
    }

    /// The registry that it was built with, if any.
    ///
    /// # Errors
    /// If the registry does not match its checksum.
    pub fn registry(&self) -> Result<Option<Registry>> {
        registry(&self.folder, &self.manifest)
    }

    /// The registry of whatever is in a folder that is about to be built in.
    pub(crate) fn registry_at(folder: &Path) -> Result<Option<Registry>> {
        let left_behind = folder.join("current").join(manifest::REGISTRY);
        match Manifest::read(folder) {
            Ok(manifest) => registry(folder, &manifest),
            Err(_) if left_behind.exists() => Registry::open(left_behind).map(Some),
            Err(_) => Ok(None),
        }
    }

    /// The store: the one on disk if the release and this build both have it, or else the dump
    /// loaded into memory.
    ///
    /// # Errors
    /// If the dump is needed and is damaged.
    pub fn store(&self) -> Result<Store> {
        self.store_on_disk()
            .map_or_else(|| Store::load(&self.graph()?), Ok)
    }

    /// Whether it should have a store that this build can open.
    pub(crate) fn lists_store(&self) -> bool {
        cfg!(feature = "rocksdb") && self.manifest.store.is_some()
    }

    pub(crate) fn store_on_disk(&self) -> Option<Store> {
        let store = disk::open(&self.folder.join(self.manifest.store.as_ref()?))?;
        Some(Store::new(store, self.base().clone()))
    }

    /// The folder of its search index, if it has one.
    pub(crate) fn index(&self) -> Option<PathBuf> {
        Some(self.folder.join(self.manifest.index.as_ref()?))
    }

    pub(crate) fn about(&self) -> &About {
        &self.manifest.about
    }

    /// Opens the files that are for the public, which the registry is not.
    pub(crate) fn dumps(&self) -> Result<Vec<Dump>> {
        let public = self
            .manifest
            .files
            .iter()
            .filter(|file| !file.path.ends_with(manifest::REGISTRY));
        public
            .map(|entry| Dump::open(&self.folder, entry))
            .collect()
    }

    /// Whether a folder is a release, or one that a build has started on.
    pub(crate) fn is_at(folder: &Path) -> bool {
        crate::convert::folder::is_release(folder)
    }
}

fn registry(folder: &Path, manifest: &Manifest) -> Result<Option<Registry>> {
    let Some(entry) = manifest
        .files
        .iter()
        .find(|file| file.path.ends_with(manifest::REGISTRY))
    else {
        return Ok(None);
    };
    let path = folder.join(&entry.path);
    let help = "restore it, since it holds the published IRIs, or name a good copy with --registry";
    let checksum = File::open(&path).and_then(Checksum::of);
    if checksum.map_err(|error| Error::io("read", &path)(error).with_help(help))? != entry.checksum
    {
        return Err(Error::usage(format_args!(
            "{} is damaged: its checksum is not the manifest's",
            path.display()
        ))
        .with_help(help));
    }
    Registry::open(path).map(Some)
}
