//! Line numbers and source text, for parsers that report neither.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

/// Keeps the number of the line that the last byte consumed is on. As a plain `Read` it gives out
/// at most a line at a time, so that a parser with its own buffer does not run ahead.
pub(super) struct LineCounter<'a, R> {
    inner: R,
    line: &'a Cell<u64>,
    at_line_start: bool,
}

impl<'a, R: BufRead> LineCounter<'a, R> {
    pub fn new(inner: R, line: &'a Cell<u64>) -> Self {
        line.set(0);
        Self {
            inner,
            line,
            at_line_start: true,
        }
    }
}

impl<R: BufRead> Read for LineCounter<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let buffer = self.fill_buf()?;
        let line = memchr::memchr(b'\n', buffer).map_or(buffer.len(), |end| end + 1);
        let length = line.min(out.len());
        out[..length].copy_from_slice(&buffer[..length]);
        self.consume(length);
        Ok(length)
    }
}

impl<R: BufRead> BufRead for LineCounter<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.inner.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        // The bytes are already in the buffer, so this reads nothing.
        if length > 0
            && let Ok(buffer) = self.inner.fill_buf()
            && let Some((&last, rest)) = buffer[..length.min(buffer.len())].split_last()
        {
            let breaks = memchr::memchr_iter(b'\n', rest).count() as u64;
            self.line
                .set(self.line.get() + breaks + u64::from(self.at_line_start));
            self.at_line_start = last == b'\n';
        }
        self.inner.consume(length);
    }
}

/// Keeps the bytes that are consumed, and fails when it holds more than a limit.
pub(super) struct Recorder<R> {
    inner: R,
    limit: usize,
    pub bytes: Vec<u8>,
}

impl<R> Recorder<R> {
    pub fn new(inner: R, limit: usize) -> Self {
        Self {
            inner,
            limit,
            bytes: Vec::new(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.bytes.len() > self.limit
    }
}

impl<R: BufRead> Read for Recorder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(out)?;
        self.consume(length);
        Ok(length)
    }
}

impl<R: BufRead> BufRead for Recorder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.is_full() {
            Err(io::ErrorKind::FileTooLarge.into())
        } else {
            self.inner.fill_buf()
        }
    }

    fn consume(&mut self, length: usize) {
        if length > 0
            && let Ok(buffer) = self.inner.fill_buf()
        {
            self.bytes
                .extend_from_slice(&buffer[..length.min(buffer.len())]);
        }
        self.inner.consume(length);
    }
}

/// Ends every line with a line feed alone, for files that end some with a carriage return alone.
pub(super) struct LineFeeds<R> {
    inner: R,
    follows_return: bool,
}

impl<R> LineFeeds<R> {
    pub fn new(inner: R) -> Self {
        Self {
            inner,
            follows_return: false,
        }
    }
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.inner.read(out)?;
            let mut kept = 0;
            for at in 0..length {
                let byte = out[at];
                if !(byte == b'\n' && self.follows_return) {
                    out[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.follows_return = byte == b'\r';
            }
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}
