//! A published file, held open so that a download outlasts the next build.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::manifest::{Checksum, Entry};

use crate::{Error, Format, Graph, Result};

/// Each dump's extension and format. The first that is N-Triples is the one that is read back.
pub(super) const DUMPS: [(&str, Format); 3] = [
    ("ttl", Format::Turtle),
    ("jsonld", Format::JsonLd),
    ("nt", Format::NTriples),
];

#[derive(Debug)]
pub(crate) struct Dump {
    pub name: String,
    /// Of the content, before compression.
    pub media_type: String,
    pub checksum: Checksum,
    pub(super) file: Mutex<File>,
}

impl Dump {
    pub(super) fn open(folder: &Path, entry: &Entry) -> Result<Self> {
        let path = folder.join(&entry.path);
        let real = |path: &Path| path.canonicalize().map_err(Error::io("read", path));
        if !real(&path)?.starts_with(real(folder)?) {
            return Err(Error::usage(format_args!(
                "{} is a link out of the release",
                path.display()
            )));
        }
        Ok(Self {
            name: entry.path.rsplit('/').next().unwrap_or_default().into(),
            media_type: entry.media_type.clone(),
            checksum: entry.checksum.clone(),
            file: File::open(&path).map_err(Error::io("read", &path))?.into(),
        })
    }

    /// The dumps that a release of the graph would have, in temporary files.
    pub fn all_of(graph: &Graph) -> Result<Vec<Self>> {
        let write = |&(extension, format): &(&str, Format)| {
            let mut file = tempfile::tempfile()?;
            gzipped(&mut file, |out| graph.write(format, out))?;
            file.rewind()?;
            Ok(Self {
                name: format!("catalogue.{extension}.gz"),
                media_type: format.media_type().into(),
                checksum: Checksum::of(&file)?,
                file: file.into(),
            })
        };
        DUMPS.iter().map(write).collect()
    }

    pub fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(buffer)
    }

    pub fn copy_to(&self, out: &mut impl Write) -> io::Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.rewind()?;
        io::copy(&mut *file, out).map(drop)
    }
}

pub(super) fn gzipped(
    file: &mut File,
    content: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let mut gzip = GzEncoder::new(file, Compression::new(3));
    content(&mut gzip)?;
    Ok(gzip.finish().map(drop)?)
}
