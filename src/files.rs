//! Writes a file so that it is never left half written.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::text::{Digest, opaque_id};
use crate::{Error, ErrorKind, Result};

/// Compressed if its name ends in `.gz`.
pub(crate) fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let compressed = |file: &File| {
        if path.extension().is_none_or(|extension| extension != "gz") {
            return buffered(file, content);
        }
        let mut gzip = GzEncoder::new(file, Compression::default());
        buffered(&mut gzip, content)?;
        Ok(gzip.finish().map(drop)?)
    };
    to_file(path, compressed).map_err(|error| about(error, path.display()))
}

fn to_file(path: &Path, content: impl FnOnce(&File) -> Result<()>) -> Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced.
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return content(&File::create(path)?);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    // The draft has one name, so that what a killed run leaves is taken over by the next.
    let name = format!(
        ".wemi-{}",
        opaque_id(Digest::of([path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()]))
    );
    let draft_path = path.with_file_name(name);
    let busy = || {
        Error::from(io::Error::new(
            io::ErrorKind::WouldBlock,
            "another run is writing it",
        ))
    };
    if let Ok(left) = File::open(&draft_path) {
        if matches!(left.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            return Err(busy());
        }
        fs::remove_file(&draft_path)?;
    }
    let draft = File::create_new(&draft_path)?;
    // Where the file system has no locks, the draft is only less well guarded.
    let _ = draft.try_lock();
    let write = || {
        existing.map_or(Ok(()), |existing| {
            draft.set_permissions(existing.permissions())
        })?;
        content(&draft)?;
        Ok(fs::rename(&draft_path, &path)?)
    };
    write().inspect_err(|_| drop(fs::remove_file(&draft_path)))
}

pub(crate) fn buffered(
    writer: impl Write,
    content: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let mut writer = BufWriter::new(writer);
    content(&mut writer)?;
    Ok(writer.flush()?)
}

pub(crate) fn about(error: Error, destination: impl std::fmt::Display) -> Error {
    match error.kind() {
        ErrorKind::Io(_) => error.about(format_args!("cannot write {destination}")),
        _ => error,
    }
}
