//! `manifest.json`: what a release holds. It has no time in it, so equal input gives equal bytes.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub(super) use crate::convert::folder::{MANIFEST as FILE, RELEASE_FORMAT as FORMAT};
use crate::graph::Seal;
use crate::{Error, ErrorKind, Result};

/// Raised only when an earlier version would misread a release. New members need no new version.
pub(super) const VERSION: u64 = 1;
pub(super) const REGISTRY: &str = "registry.tsv";
pub(super) const N_TRIPLES: &str = "application/n-triples";

/// Paths are relative to the release's folder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Manifest {
    pub format: String,
    pub format_version: u64,
    pub generator: String,
    pub base: String,
    #[serde(flatten)]
    pub about: About,
    pub triples: usize,
    pub entities: BTreeMap<String, usize>,
    pub validation: BTreeMap<String, usize>,
    pub files: Vec<Entry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub store: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub index: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub graph: Option<GraphEntry>,
}

/// What a catalogue says of itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct About {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub publisher: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub licence: Option<String>,
}

impl About {
    pub fn or(self, other: Self) -> Self {
        Self {
            title: self.title.or(other.title),
            description: self.description.or(other.description),
            publisher: self.publisher.or(other.publisher),
            licence: self.licence.or(other.licence),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Entry {
    pub path: String,
    /// Of the content, before compression.
    pub media_type: String,
    #[serde(flatten)]
    pub checksum: Checksum,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Checksum {
    pub bytes: u64,
    pub sha256: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct GraphEntry {
    pub path: String,
    #[serde(flatten)]
    pub seal: Seal,
}

impl Manifest {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE);
        let text = fs::read_to_string(&path).map_err(|error| {
            Error::io("read", &path)(error).with_help("`wemi build` makes a release")
        })?;
        let damaged = |cause: &dyn std::fmt::Display| {
            Error::new(
                ErrorKind::Format,
                format_args!("{} is damaged: {cause}", path.display()),
            )
            .with_help("copy or build the release again")
        };
        let value: serde_json::Value =
            serde_json::from_str(&text).map_err(|error| damaged(&error))?;
        if let Some(version) = value["format_version"]
            .as_u64()
            .filter(|&version| version > VERSION)
        {
            let message = format!(
                "{} is a release of format version {version}, from a newer wemi",
                folder.display()
            );
            return Err(Error::usage(message).with_help(format_args!(
                "upgrade wemi; this one reads up to version {VERSION}"
            )));
        }
        let manifest: Self = serde_json::from_value(value).map_err(|error| damaged(&error))?;
        let is_inside = |path: &String| {
            Path::new(path)
                .components()
                .all(|part| matches!(part, Component::Normal(_)))
        };
        if !manifest
            .files
            .iter()
            .map(|file| &file.path)
            .chain(&manifest.store)
            .chain(&manifest.index)
            .chain(manifest.graph.iter().map(|graph| &graph.path))
            .all(is_inside)
        {
            return Err(damaged(&"it names a file outside the release"));
        }
        Ok(manifest)
    }

    pub fn n_triples(&self) -> Result<&Entry> {
        let entry = self.files.iter().find(|file| file.media_type == N_TRIPLES);
        entry.ok_or_else(|| {
            Error::new(
                ErrorKind::Format,
                "the release's manifest lists no N-Triples dump",
            )
        })
    }
}

impl Checksum {
    pub fn of(reader: impl Read) -> io::Result<Self> {
        let (mut reader, mut hasher, mut bytes) =
            (BufReader::with_capacity(1 << 16, reader), Sha256::new(), 0);
        while let chunk @ [_, ..] = reader.fill_buf()? {
            hasher.update(chunk);
            let length = chunk.len();
            bytes += length as u64;
            reader.consume(length);
        }
        Ok(Self {
            bytes,
            sha256: hasher
                .finalize()
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .collect(),
        })
    }
}
