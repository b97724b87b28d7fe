//! Turtle, TriG and N3, with every bad statement reported.
//!
//! oxigraph's parser goes on after an error, but not reliably: after one unclosed string it takes
//! all that is quoted for syntax, and the syntax for strings. So at each error it is dropped, and a
//! new one starts after the next line that ends a statement, with the same base and prefixes.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt::Write;
use std::io::{self, BufRead, Read};

use oxigraph::io::{RdfParseError, RdfParser, RdfSyntaxError};

use super::loader::{LEFT_OUT, Loader};
use crate::iri::namespace::SH;
use crate::read::interrupted;
use crate::shacl::SourcePrefixes;

impl Loader<'_> {
    pub(super) fn turtle(
        &mut self,
        parser: RdfParser,
        reader: impl BufRead,
        prefixes: &mut SourcePrefixes,
    ) {
        let lines = RefCell::new(Lines::new(reader));
        let mut prologue = String::new();
        loop {
            // What to add to the parser's line numbers, which start from 0 at the prologue.
            let offset = lines.borrow().line + u64::from(prologue.is_empty());
            let input = io::Cursor::new(prologue.clone()).chain(Shared(&lines));
            let mut quads = parser.clone().for_reader(input);
            let error = loop {
                let quad = match quads.next() {
                    Some(Ok(quad)) => quad,
                    other => break other.and_then(Result::err),
                };
                let property = quad.predicate.as_str().strip_prefix(SH);
                if matches!(property, Some("select" | "ask" | "construct")) {
                    let subject = self.text(quad.subject.as_ref().into());
                    prefixes.note_query(subject, quads.prefixes());
                }
                let line = lines.borrow_mut().settle();
                self.quad(&quad, Some(line));
            };

            let is_resumed = !prologue.is_empty();
            prologue.clear();
            if let Some(base) = quads.base_iri() {
                let _ = write!(prologue, "@base <{base}> . ");
            }
            for (prefix, namespace) in quads.prefixes() {
                let _ = write!(prologue, "@prefix {prefix}: <{namespace}> . ");
                self.builder.declare_prefix(prefix, namespace);
                prefixes.note_binding(prefix, namespace);
            }
            prologue.push('\n');

            let lines = &mut *lines.borrow_mut();
            let goes_on = match error {
                None => Ok(false),
                Some(RdfParseError::Io(error)) => Err(error),
                Some(RdfParseError::Syntax(error)) => self.skip(&error, offset, is_resumed, lines),
            };
            match goes_on {
                Ok(true) => {}
                Ok(false) => return,
                Err(error) => return self.report(Some(lines.line), interrupted(&error)),
            }
        }
    }

    /// Reports a bad statement and moves past it. Returns whether to read on.
    fn skip(
        &mut self,
        error: &RdfSyntaxError,
        offset: u64,
        is_resumed: bool,
        lines: &mut Lines<impl BufRead>,
    ) -> io::Result<bool> {
        let start = error.location().map(|range| range.start);
        lines.go_back_to(start.map_or(lines.line, |start| start.line + offset));
        let line = lines.line + 1;
        let mut text = lines.take()?;
        if let Some(sign) = sign_of_rdf_12(&text) {
            self.refuse_rdf_12(line, sign);
            return Ok(false);
        }
        let column = start.map_or(0, |start| start.column as usize);
        // A new parser does not know that it started inside a named graph.
        if !is_resumed || String::from_utf8_lossy(&text).chars().nth(column) != Some('}') {
            let message = error.to_string();
            let cause = message.split_once(": ").map_or(&*message, |(_, it)| it);
            self.refuse(
                Some(line),
                &format_args!("column {}: {cause}", column + 1),
                LEFT_OUT,
            );
        }
        let mut is_in_long_string = false;
        while !text.is_empty() {
            is_in_long_string ^= memchr::memmem::find_iter(&text, b"\"\"\"").count() % 2 == 1;
            if !is_in_long_string && ends_statement(&text) {
                return Ok(!self.has_given_up());
            }
            text = lines.take()?;
        }
        Ok(false)
    }
}

/// What in a refused line is RDF 1.2, if this build cannot read that.
pub(super) fn sign_of_rdf_12(line: &[u8]) -> Option<&'static str> {
    if cfg!(feature = "rdf-12") {
        return None;
    }
    let line = String::from_utf8_lossy(line).to_lowercase();
    let unquoted: String = line.split('"').step_by(2).collect();
    let start = unquoted.trim_start().trim_start_matches('@');
    let has = |signs: &[&str]| signs.iter().any(|sign| unquoted.contains(sign));
    if start.starts_with("version ") {
        Some("a version directive")
    } else if has(&["<<"]) && !has(&["<<<"]) {
        Some("a triple term or a reified triple")
    } else if has(&["{|", " ~"]) {
        Some("an annotation")
    } else {
        has(&["--ltr", "--rtl"]).then_some("a base direction")
    }
}

fn ends_statement(line: &[u8]) -> bool {
    let ends = |text: &[u8]| matches!(text.trim_ascii_end().last(), Some(b'.' | b'}'));
    let line = line.trim_ascii_start();
    let is_directive = line.starts_with(b"PREFIX ") || line.starts_with(b"BASE ");
    let ends_before_comment = || memchr::memchr_iter(b'#', line).any(|at| ends(&line[..at]));
    !line.starts_with(b"#") && (is_directive || ends(line) || ends_before_comment())
}

/// Gives out at most a line at a time, so that the parser does not run ahead, and can go back to
/// any line since the last triple.
struct Lines<R> {
    inner: R,
    /// The number of the line that the last byte given out is on.
    line: u64,
    /// What has been given out since the last triple, from the start of its line.
    recent: Vec<u8>,
    /// Where the last line starts in that.
    last_start: usize,
    /// What is to be given out again.
    again: VecDeque<u8>,
}

impl<R: BufRead> Lines<R> {
    fn new(inner: R) -> Self {
        Self {
            inner,
            line: 0,
            recent: Vec::new(),
            last_start: 0,
            again: VecDeque::new(),
        }
    }

    /// Forgets the earlier lines, and returns the number of this one.
    fn settle(&mut self) -> u64 {
        // A whole file may be one line, of which only the end is then kept.
        let kept_from = match self.recent.len() - self.last_start {
            0..=1_000_000 => self.last_start,
            _ => self.recent.len() - (1 << 16),
        };
        self.recent.drain(..kept_from);
        self.last_start = 0;
        self.line
    }

    /// Makes this line, or the first that is remembered, the next to be read.
    fn go_back_to(&mut self, line: u64) {
        let mut start = self.recent.len();
        while start > 0 && (self.line >= line || start == self.recent.len()) {
            start = memchr::memrchr(b'\n', &self.recent[..start - 1]).map_or(0, |end| end + 1);
            self.line -= 1;
        }
        for &byte in self.recent[start..].iter().rev() {
            self.again.push_front(byte);
        }
        self.recent.clear();
        self.last_start = 0;
    }

    /// The next line, which is empty at the end of the file.
    fn take(&mut self) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        (&mut self.again)
            .chain(&mut self.inner)
            .read_until(b'\n', &mut text)?;
        self.line += u64::from(!text.is_empty());
        Ok(text)
    }

    fn give(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut source = (&mut self.again).chain(&mut self.inner);
        let buffer = source.fill_buf()?;
        let line = memchr::memchr(b'\n', buffer).map_or(buffer.len(), |end| end + 1);
        let piece = &buffer[..line.min(out.len())];
        if !piece.is_empty() && self.recent.last().is_none_or(|&last| last == b'\n') {
            self.line += 1;
            self.last_start = self.recent.len();
        }
        self.recent.extend_from_slice(piece);
        let length = piece.len();
        out[..length].copy_from_slice(piece);
        source.consume(length);
        Ok(length)
    }
}

/// The parser's handle on the lines.
struct Shared<'a, R>(&'a RefCell<Lines<R>>);

impl<R: BufRead> Read for Shared<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().give(out)
    }
}
