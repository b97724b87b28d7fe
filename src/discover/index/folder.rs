//! The folder of an index, and the seal that says that it is whole and whose it is.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Write};
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tantivy::Directory;
use tantivy::directory::{MmapDirectory, OwnedBytes};
use xxhash_rust::xxh3::Xxh3;

use super::failed;
use super::table::Table;
use crate::graph::{Graph, Id};
use crate::{Error, Result};

const SEAL: &str = "index.json";

/// Raise it when a file's layout changes, or the way in which words are made.
const VERSION: u32 = 3;

/// How many of a graph's terms are compared.
const SAMPLE: usize = 64;

#[derive(Deserialize, Serialize)]
pub(super) struct Seal {
    version: u32,
    /// The index holds the ids of terms, which mean nothing in another graph.
    graph: String,
    /// The hash of each file.
    files: BTreeMap<String, String>,
}

pub(super) struct Folder {
    pub directory: MmapDirectory,
}

impl Folder {
    pub fn open(path: &Path, graph: &Graph) -> Result<Self> {
        if check(path)?.graph != fingerprint(graph) {
            return Err(failed("it was made for another graph"));
        }
        let directory = MmapDirectory::open(path).map_err(failed)?;
        Ok(Self { directory })
    }

    pub fn bytes(&self, name: &str) -> Result<OwnedBytes> {
        let file = self.directory.open_read(name.as_ref()).map_err(failed)?;
        Ok(file.read_bytes()?)
    }

    pub fn table<const N: usize>(&self, name: &str) -> Result<Table<N>> {
        self.bytes(name).map(Table)
    }
}

pub(super) fn write(folder: &Path, name: &str, content: &[u8]) -> Result<()> {
    let path = folder.join(name);
    let write = |mut file: File| {
        file.write_all(content)?;
        file.sync_all()
    };
    File::create(&path)
        .and_then(write)
        .map_err(Error::io("write", &path))
}

pub(super) fn seal(folder: &Path, graph: &Graph) -> Result<()> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()? {
        let name = entry.file_name().to_string_lossy().into_owned();
        // Only a writer needs tantivy's locks and its list of files.
        if name.starts_with('.') {
            fs::remove_file(entry.path())?;
            continue;
        }
        // tantivy leaves this one readable by its owner alone, and a server may be another user.
        if name == "meta.json" {
            let content = fs::read(entry.path())?;
            fs::remove_file(entry.path())?;
            write(folder, &name, &content)?;
        }
        files.insert(name, hash(&entry.path())?);
    }
    let seal = Seal {
        version: VERSION,
        graph: fingerprint(graph),
        files,
    };
    let json = serde_json::to_vec_pretty(&seal).map_err(failed)?;
    write(folder, SEAL, &json)
}

/// Reads every file, since tantivy may panic on a damaged one. Unlike a mapping, that holds no memory.
pub(super) fn check(folder: &Path) -> Result<Seal> {
    let path = folder.join(SEAL);
    let json = fs::read(&path).map_err(Error::io("read", &path))?;
    let seal: Seal = serde_json::from_slice(&json)
        .map_err(|_| failed(format_args!("{} is damaged", path.display())))?;
    if seal.version != VERSION {
        return Err(failed("another version of wemi made it"));
    }
    seal.files.par_iter().try_for_each(|(name, expected)| {
        let path = folder.join(name);
        match hash(&path).map_err(Error::io("read", &path))? == *expected {
            true => Ok(()),
            false => Err(failed(format_args!("{} is damaged", path.display()))),
        }
    })?;
    Ok(seal)
}

fn hash(path: &Path) -> io::Result<String> {
    let mut hasher = Xxh3::new();
    let mut file = BufReader::with_capacity(1 << 16, File::open(path)?);
    io::copy(&mut file, &mut hasher)?;
    Ok(format!("{:016x}", hasher.digest()))
}

fn fingerprint(graph: &Graph) -> String {
    let terms = graph.term_count();
    let mut hasher = Xxh3::new();
    for at in (0..terms).step_by(terms / SAMPLE + 1) {
        hasher.update(graph.bytes(Id::new(at)));
    }
    format!("{}-{terms}-{:016x}", graph.len(), hasher.digest())
}
