//! A release's graph: mapped from its file, or read from its dump where that will not do.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError};

use flate2::read::MultiGzDecoder;

use super::manifest::{Checksum, GraphEntry};
use super::{Dump, Release};
use crate::graph::GraphFile;
use crate::progress::Progress;
use crate::text::prose::say;
use crate::{Base, Error, ErrorKind, Graph, Result};

/// The N-Triples dump, held open so that a later build cannot take it from under us.
#[derive(Debug)]
pub(super) struct Record {
    pub dump: Dump,
    pub path: PathBuf,
    pub base: Base,
}

impl Record {
    pub fn check(&self) -> Result<()> {
        let mut file = self
            .dump
            .file
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        match file.rewind().and_then(|()| Checksum::of(&*file)) {
            Ok(checksum) if checksum == self.dump.checksum => Ok(()),
            Ok(_) => Err(self.damaged("its checksum is not the manifest's")),
            Err(error) => Err(self.damaged(error)),
        }
    }

    fn read(&self) -> Result<Graph> {
        self.check()?;
        let mut file = self
            .dump
            .file
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        file.rewind()?;
        let progress = Progress::new("Loading", "bytes", Some(self.dump.checksum.bytes));
        let lines = BufReader::with_capacity(1 << 18, MultiGzDecoder::new(progress.watch(&*file)));
        Graph::from_own_dump(lines, self.base.clone()).map_err(|error| self.damaged(error))
    }

    fn read_in_place_of(&self, path: &Path, cause: impl Display) -> Result<Graph> {
        say(format_args!(
            "warning: {} cannot be used, so the dump is read: {cause}\n  help: copy or build the release again\n",
            path.display()
        ));
        self.read()
    }

    fn damaged(&self, cause: impl Display) -> Error {
        let message = format!("{} is damaged: {cause}", self.path.display());
        Error::new(ErrorKind::Io(io::ErrorKind::InvalidData), message)
            .with_help("copy or build the release again")
    }
}

impl GraphEntry {
    pub(super) fn open(&self, folder: &Path) -> io::Result<GraphFile> {
        GraphFile::open(&File::open(folder.join(&self.path))?, &self.seal)
    }
}

const DAMAGED_BLOCK: &str = "a block does not match its checksum";

impl Release {
    /// The published graph. It is checked whole, and then read from disk as it is used.
    ///
    /// # Errors
    /// If the dump does not match its checksum.
    pub fn graph(&self) -> Result<Graph> {
        self.record.check()?;
        self.graph_if(GraphFile::is_whole)
    }

    /// As [`Self::graph`], at once: each part is checked when it is first used. If one is damaged and
    /// the dump is too, the stack is unwound with [`Unreadable`](crate::graph::Unreadable).
    pub(crate) fn open_graph(&self) -> Result<Graph> {
        self.graph_if(|_| true)
    }

    fn graph_if(&self, is_whole: fn(&GraphFile) -> bool) -> Result<Graph> {
        let Some(entry) = &self.manifest.graph else {
            return self.record.read();
        };
        let path = self.folder.join(&entry.path);
        match entry.open(&self.folder) {
            Ok(file) if is_whole(&file) => {
                let record = Arc::clone(&self.record);
                let reload = move || record.read_in_place_of(&path, DAMAGED_BLOCK);
                Ok(Graph::mapped(file, self.base().clone(), Box::new(reload)))
            }
            Ok(_) => self.record.read_in_place_of(&path, DAMAGED_BLOCK),
            Err(error) => self.record.read_in_place_of(&path, error),
        }
    }
}
