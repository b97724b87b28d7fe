//! The published folder and its oxigraph store. `docs/releases.md` gives the layout.
//!
//! The `manifest` names the one edition in service, so `publish` switches by replacing that file.
//! Only `disk` knows whether the store is also kept on disk.

mod disk;
mod manifest;
mod publish;
mod store;

use std::fs::File;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use flate2::read::MultiGzDecoder;
use oxigraph::io::{RdfFormat, RdfParser};

use self::manifest::{Checksum, Manifest};
pub use self::store::{Answer, Solution, Solutions, Store};
use crate::rdf::GraphBuilder;
use crate::{Base, Error, Graph, Registry, Result};

/// A published catalogue: its dumps, its validation report and a manifest, in one folder.
#[derive(Debug)]
pub struct Release {
    folder: PathBuf,
    manifest: Manifest,
    base: Base,
    /// The N-Triples dump, held open so that a later build cannot take it from under us.
    dump: Mutex<File>,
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
            let path = folder.join(&manifest.n_triples()?.path);
            let error = match File::open(&path) {
                Ok(dump) => {
                    let base = Base::new(&manifest.base)?;
                    return Ok(Self {
                        folder: folder.to_owned(),
                        manifest,
                        base,
                        dump: dump.into(),
                    });
                }
                Err(error) => Error::io("read", &path)(error),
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
        &self.base
    }

    /// The path of each dump, of the validation report, and of any registry.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.manifest.files.iter().map(|file| self.folder.join(&file.path))
    }

    /// The published graph, read from its dump.
    ///
    /// # Errors
    /// If the dump does not match its checksum.
    pub fn graph(&self) -> Result<Graph> {
        let entry = self.manifest.n_triples()?;
        let path = self.folder.join(&entry.path);
        let damaged = |cause: &dyn std::fmt::Display| {
            Error::new(
                crate::ErrorKind::Io(io::ErrorKind::InvalidData),
                format_args!("{} is damaged: {cause}", path.display()),
            )
            .with_help("copy or build the release again")
        };
        let mut dump = self.dump.lock().unwrap_or_else(PoisonError::into_inner);
        let checksum =
            dump.rewind().and_then(|()| Checksum::of(&*dump)).map_err(Error::io("read", &path))?;
        if checksum != entry.checksum {
            return Err(damaged(&"its checksum is not the manifest's"));
        }
        dump.rewind().map_err(Error::io("read", &path))?;
        let mut builder = GraphBuilder::default();
        // The checksum shows that these are the terms that were checked on their way in.
        for quad in RdfParser::from_format(RdfFormat::NTriples)
            .lenient()
            .for_reader(MultiGzDecoder::new(&*dump))
        {
            builder.insert_triple(quad.map_err(|error| damaged(&error))?.as_ref().into());
        }
        Ok(builder.finish(self.base.clone()))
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
        match self.manifest.store.as_ref().and_then(|store| disk::open(&self.folder.join(store))) {
            Some(store) => Ok(Store::new(store, self.base.clone())),
            None => Store::load(&self.graph()?),
        }
    }

    /// Whether a folder is a release, or one that a build has started on.
    pub(crate) fn is_at(folder: &Path) -> bool {
        folder.join(publish::LOCK).exists() || Manifest::is_in(folder)
    }
}

fn registry(folder: &Path, manifest: &Manifest) -> Result<Option<Registry>> {
    let Some(entry) = manifest.files.iter().find(|file| file.path.ends_with(manifest::REGISTRY))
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
