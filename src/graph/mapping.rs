//! The crate's one use of `unsafe`.

#![allow(unsafe_code)]

use std::fs::File;
use std::io;

use memmap2::Mmap;

/// Maps a file of a release, or a finished temporary one.
pub(super) fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the bytes must not change while they are mapped. A build never writes to a file that
    // it has published: it writes a new one, and unlinks the old. A temporary file has no name.
    unsafe { Mmap::map(file) }
}
