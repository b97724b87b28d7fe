//! Zip and tar archives, whose files are read as those of a folder are.

use std::cell::Cell;
use std::io::{self, Read, Seek};
use std::rc::Rc;

use super::compression::{Expansion, Stream, Unpacked, peek};
use crate::{Error, Result};

/// Given a file's path in the archive, and its content.
type EachFile<'e> = dyn FnMut(&str, Unpacked<'_>) -> Result<()> + 'e;

/// The parts by which a zip file is known to be a document, and no folder.
const DOCUMENT_PARTS: [&str; 2] = ["[Content_Types].xml", "mimetype"];

impl<'a> Unpacked<'a> {
    /// Calls back with each file if it is an archive. Anything else is given back.
    pub fn each_file(self, name: &str, each: &mut EachFile<'_>) -> Result<Option<Self>> {
        let is_zip = self.head.starts_with(b"PK\x03\x04") || self.head.starts_with(b"PK\x05\x06");
        if !is_zip && !is_tar(&self.head) {
            return Ok(Some(self));
        }
        let mut archive = Archive {
            name,
            expansion: self.expansion.clone(),
            expanded: Rc::default(),
            each,
        };
        if is_zip {
            archive.zip(self.stream)
        } else {
            archive.tar(self.stream).map(|()| None)
        }
    }
}

/// Old archives have no magic word, but every header has a checksum.
pub(super) fn is_tar(head: &[u8]) -> bool {
    let Some(block) = head.get(..512) else {
        return false;
    };
    let mut header = tar::Header::from_byte_slice(block).clone();
    let given = header.cksum().ok();
    header.set_cksum();
    given.is_some() && given == header.cksum().ok()
}

struct Archive<'r, 'e> {
    name: &'r str,
    expansion: Expansion,
    expanded: Rc<Cell<u64>>,
    each: &'r mut EachFile<'e>,
}

impl Archive<'_, '_> {
    fn tar(&mut self, stream: Stream<'_>) -> Result<()> {
        let mut archive = tar::Archive::new(stream);
        // Archives may have been joined. Reading to the end also checks any compression's checksum.
        archive.set_ignore_zeros(true);
        for entry in archive.entries().map_err(|error| self.damaged(error))? {
            let entry = entry.map_err(|error| self.damaged(error))?;
            let kind = entry.header().entry_type();
            if kind.is_file() || kind.is_gnu_sparse() {
                let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
                self.file(&path, Box::new(entry))?;
            }
        }
        Ok(())
    }

    /// A workbook is a zip file too, and is given back.
    fn zip<'a>(&mut self, mut stream: Stream<'_>) -> Result<Option<Unpacked<'a>>> {
        // The list of its files is at the end.
        let mut file = tempfile::tempfile()?;
        io::copy(&mut stream, &mut file).map_err(|error| self.damaged(error))?;
        let mut archive = zip::ZipArchive::new(&file).map_err(|error| self.damaged(error))?;
        if DOCUMENT_PARTS
            .iter()
            .any(|part| archive.index_for_name(part).is_some())
        {
            file.rewind()?;
            let (head, stream) = peek(Box::new(file))?;
            return Ok(Some(Unpacked {
                head,
                stream,
                expansion: self.expansion.clone(),
            }));
        }
        for index in 0..archive.len() {
            let entry = archive
                .by_index(index)
                .map_err(|error| self.damaged(error))?;
            if entry.is_file() {
                let path = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
                self.file(&path, Box::new(entry))?;
            }
        }
        Ok(None)
    }

    fn file(&mut self, path: &str, content: Stream<'_>) -> Result<()> {
        let mut content = self.expansion.limited(content, &self.expanded);
        let unpacked = Unpacked::within(
            Box::new(content.by_ref()),
            self.expansion.clone(),
            &self.expanded,
        );
        let unpacked = unpacked.map_err(|error| self.damaged(format_args!("{path}: {error}")))?;
        (self.each)(path.trim_start_matches("./"), unpacked)
    }

    fn damaged(&self, cause: impl std::fmt::Display) -> Error {
        Error::data(format_args!(
            "{}: the archive cannot be read whole: {cause}",
            self.name
        ))
        .with_help("copy it again, or unpack it first")
    }
}
