//! Mapped files, which are the crate's one use of `unsafe`.

#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::ops::Range;

use memmap2::Mmap;

/// Maps a file of a release, or a finished temporary one.
pub(super) fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the bytes must not change while they are mapped. A build never writes to a file that
    // it has published: it writes a new one, and unlinks the old. A temporary file has no name.
    unsafe { Mmap::map(file) }
}

/// Leaves these bytes to the system's cache, from which they come back if they are read again.
#[cfg(unix)]
pub(super) fn release(map: &Mmap, bytes: Range<usize>) {
    let advice = memmap2::UncheckedAdvice::DontNeed;
    // SAFETY: the mapping is shared and read-only, so the bytes that come back are the same.
    let _ = unsafe { map.unchecked_advise_range(advice, bytes.start, bytes.len()) };
}

#[cfg(not(unix))]
pub(super) fn release(_: &Mmap, _: Range<usize>) {}
