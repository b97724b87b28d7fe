//! Turtle, TriG and N3, with every bad statement reported.
//!
//! After an error, oxigraph's parser skips to the next full stop, which may be one inside a broken
//! string or IRI. What it makes of the rest of the statement, errors and triples alike, is noise.
//! So nothing counts until a line has ended in a full stop.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use oxigraph::io::{RdfParseError, RdfParser};

use super::loader::{LEFT_OUT, Loader};
use crate::iri::namespace::SH;
use crate::read::interrupted;
use crate::shacl::SourcePrefixes;

/// How many ends of statements are remembered. An unclosed string makes the parser read ahead.
const ENDS: usize = 4096;

impl Loader<'_> {
    pub(super) fn turtle(
        &mut self,
        parser: RdfParser,
        reader: impl BufRead,
        prefixes: &mut SourcePrefixes,
    ) {
        let place = RefCell::new(Place::default());
        let mut quads = parser.for_reader(Lines {
            inner: reader,
            place: &place,
        });
        // The line of the last error.
        let mut broken: Option<u64> = None;
        while let Some(quad) = quads.next() {
            let mut place = place.borrow_mut();
            let is_noise = |line| broken.is_some_and(|from| !place.has_end_in(from, line));
            match quad {
                Ok(_) if is_noise(place.line) => {}
                Ok(quad) => {
                    let property = quad.predicate.as_str().strip_prefix(SH);
                    if matches!(property, Some("select" | "ask" | "construct")) {
                        let subject = self.text(quad.subject.as_ref().into());
                        prefixes.note_query(subject, quads.prefixes());
                    }
                    self.quad(&quad, Some(place.line));
                }
                Err(RdfParseError::Io(error)) => {
                    self.report(Some(place.line), interrupted(&error));
                    break;
                }
                Err(RdfParseError::Syntax(error)) => {
                    let range = error.location();
                    let line = range.map_or(place.line, |range| range.start.line + 1);
                    // The parser has also forgotten that it was inside a named graph.
                    let ends_graph = broken.is_some() && place.text.trim_ascii() == b"}";
                    if is_noise(line) || ends_graph {
                        place.owes_full_stop = ends_graph;
                        continue;
                    }
                    if let Some(sign) = sign_of_rdf_12(&place.text) {
                        self.refuse_rdf_12(line, sign);
                        break;
                    }
                    self.refuse(Some(line), &error, LEFT_OUT);
                    broken = Some(line);
                    if self.has_given_up() {
                        break;
                    }
                }
            }
        }
        for (prefix, namespace) in quads.prefixes() {
            self.builder.declare_prefix(prefix, namespace);
            prefixes.note_binding(prefix, namespace);
        }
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

/// How far the parser has been fed.
#[derive(Default)]
struct Place {
    line: u64,
    /// The last piece of that line.
    text: Vec<u8>,
    /// The latest lines that end a statement.
    ends: VecDeque<u64>,
    /// Whether the parser is to be given one that the file lacks, or it would skip a statement.
    owes_full_stop: bool,
}

impl Place {
    /// Whether a statement ends on line `from`, or between it and line `to`.
    fn has_end_in(&self, from: u64, to: u64) -> bool {
        let latest = self.ends.iter().rev().find(|&&end| end < to);
        latest.is_some_and(|&end| end >= from)
    }

    fn feed(&mut self, piece: &[u8]) {
        if self.text.last().is_none_or(|&last| last == b'\n') {
            self.line += 1;
            self.text.clear();
        } else if self.text.len() > 1 << 16 {
            self.text.clear();
        }
        self.text.extend_from_slice(piece);
        if piece.ends_with(b"\n") && ends_statement(&self.text) {
            if self.ends.len() == ENDS {
                self.ends.pop_front();
            }
            self.ends.push_back(self.line);
        }
    }
}

fn ends_statement(line: &[u8]) -> bool {
    let ends = |text: &[u8]| matches!(text.trim_ascii_end().last(), Some(b'.' | b'}'));
    let line = line.trim_ascii_start();
    !line.starts_with(b"#")
        && (ends(line) || memchr::memchr_iter(b'#', line).any(|at| ends(&line[..at])))
}

/// Gives out at most a line at a time, so that the parser does not run ahead.
struct Lines<'a, R> {
    inner: R,
    place: &'a RefCell<Place>,
}

impl<R: BufRead> Read for Lines<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.place.borrow_mut().owes_full_stop) {
            return b". ".as_slice().read(out);
        }
        let buffer = self.inner.fill_buf()?;
        let line = memchr::memchr(b'\n', buffer).map_or(buffer.len(), |end| end + 1);
        let length = line.min(out.len());
        if length > 0 {
            out[..length].copy_from_slice(&buffer[..length]);
            self.place.borrow_mut().feed(&out[..length]);
            self.inner.consume(length);
        }
        Ok(length)
    }
}
