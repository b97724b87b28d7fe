//! RDF/XML, made plain for oxigraph's parser.
//!
//! That parser refuses a declaration of any encoding but UTF-8, though the text is decoded by now.
//! It knows only the simplest entities, and expands those without limit. It takes a file that
//! breaks off for a whole one. So it is given the document with no prolog, entities, comments or
//! CDATA sections, by a reader that also sees that every element is closed.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use hashbrown::HashSet;
use oxigraph::io::{RdfParseError, RdfParser};

use super::dtd::Entities;
use super::loader::{LEFT_OUT, Loader, STOPPED, check};
use crate::read::interrupted;
use crate::read::lines::LineCounter;

const MAX_DOCTYPE: usize = 1 << 20;
/// Entities may make a document this many times as long, once they have added [`FREE`] bytes.
const MAX_GROWTH: usize = 50;
const FREE: usize = 16 << 20;

/// Why the reader stopped, where that is not the fault of the stream under it.
enum Stop {
    Invalid(String),
    Rdf12,
}

impl Loader<'_> {
    pub(super) fn xml(&mut self, parser: RdfParser, reader: impl BufRead) {
        let line = Cell::new(0);
        let stop = Cell::new(None);
        let mut quads = parser.lenient().for_reader(Plain {
            inner: LineCounter::new(reader, &line),
            stop: &stop,
            entities: Entities::default(),
            raw: Vec::new(),
            ready: String::new(),
            given: 0,
            read: 0,
            depth: 0,
        });
        let mut reported = HashSet::new();
        for quad in &mut quads {
            let at = Some(line.get());
            match (quad, stop.take()) {
                (Ok(mut quad), _) => {
                    match check(&mut quad) {
                        Ok(()) => self.quad(&quad, at),
                        Err(bad) if reported.insert(bad.text.clone()) => {
                            self.refuse(at, &bad.cause, LEFT_OUT);
                        }
                        Err(_) => {}
                    }
                    if !self.has_given_up() {
                        continue;
                    }
                }
                (_, Some(Stop::Invalid(cause))) => self.refuse(at, &cause, STOPPED),
                (_, Some(Stop::Rdf12)) => self.refuse_rdf_12(line.get(), "rdf:version"),
                (Err(RdfParseError::Io(error)), None) => self.report(at, interrupted(&error)),
                (Err(RdfParseError::Syntax(error)), None) => self.refuse(at, &error, STOPPED),
            }
            break;
        }
        for (prefix, namespace) in quads.prefixes() {
            if oxiri::Iri::parse(namespace).is_ok() {
                self.builder.declare_prefix(prefix, namespace);
            }
        }
    }
}

struct Plain<'a, R> {
    inner: R,
    stop: &'a Cell<Option<Stop>>,
    entities: Entities,
    raw: Vec<u8>,
    /// Some text and the markup that follows it, of which the parser has had `given` bytes.
    ready: String,
    given: usize,
    /// How many bytes of the document have been read.
    read: usize,
    /// How many elements are open.
    depth: usize,
}

impl<R: BufRead> Read for Plain<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.given == self.ready.len() {
            self.ready.clear();
            self.given = 0;
            if !self.advance()? {
                return Ok(0);
            }
        }
        let length = (&self.ready.as_bytes()[self.given..]).read(out)?;
        self.given += length;
        Ok(length)
    }
}

impl<R: BufRead> Plain<'_, R> {
    /// Makes the next piece ready, and says whether there was one.
    fn advance(&mut self) -> io::Result<bool> {
        self.raw.clear();
        self.read += self.inner.read_until(b'<', &mut self.raw)?;
        let has_markup = self.raw.pop_if(|last| *last == b'<').is_some();
        if !has_markup && self.depth > 0 {
            return Err(self.invalid("the file ends inside an element, so it is truncated"));
        }
        if self.raw.is_empty() && !has_markup {
            return Ok(false);
        }
        self.copy(false)?;
        if has_markup {
            self.markup()?;
        }
        Ok(true)
    }

    fn markup(&mut self) -> io::Result<()> {
        self.raw.clear();
        self.raw.push(b'<');
        self.read_on()?;
        if self.raw.starts_with(b"<!--") {
            self.read_to(b"-->")
        } else if self.raw.starts_with(b"<?") {
            self.read_to(b"?>")
        } else if self.raw.starts_with(b"<![CDATA[") {
            self.read_to(b"]]>")?;
            let text = self.text()?;
            let content = text.get("<![CDATA[".len()..text.len() - "]]>".len());
            let content = content.unwrap_or_default().replace("\r\n", "\n");
            self.ready.push_str(&quick_xml::escape::escape(content));
            Ok(())
        } else if self.raw.starts_with(b"<!DOCTYPE") {
            self.doctype()
        } else {
            self.tag()
        }
    }

    fn doctype(&mut self) -> io::Result<()> {
        loop {
            // Only a `>` that follows the `]` of an internal subset can be the last.
            let before = self.raw[..self.raw.len() - 1].trim_ascii_end();
            let is_full = self.raw.len() > MAX_DOCTYPE;
            if before.ends_with(b"]") || !before.contains(&b'[') || is_full {
                let mut entities = Entities::default();
                match entities.declare(self.text()?) {
                    Ok(_) => {
                        self.entities = entities;
                        return Ok(());
                    }
                    Err(cause) if is_full || !cause.contains("well-formed") => {
                        return Err(self.invalid(&cause));
                    }
                    // That `]` may have been in a comment or a value.
                    Err(_) => {}
                }
            }
            self.read_on()?;
        }
    }

    fn tag(&mut self) -> io::Result<()> {
        let mut quote = None;
        let mut seen = 0;
        loop {
            for &byte in &self.raw[seen..] {
                if quote == Some(byte) {
                    quote = None;
                } else if quote.is_none() && matches!(byte, b'"' | b'\'') {
                    quote = Some(byte);
                }
            }
            if quote.is_none() {
                break;
            }
            seen = self.raw.len();
            self.read_on()?;
        }
        if self.raw.starts_with(b"</") {
            self.depth = self.depth.saturating_sub(1);
        } else if !self.raw.ends_with(b"/>") {
            self.depth += 1;
        }
        if !cfg!(feature = "rdf-12")
            && self.depth <= 2
            && memchr::memmem::find(&self.raw, b"rdf:version=\"1.2").is_some()
        {
            self.stop.set(Some(Stop::Rdf12));
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.copy(true)
    }

    /// Adds `raw` to what is ready.
    fn copy(&mut self, is_tag: bool) -> io::Result<()> {
        let Ok(text) = str::from_utf8(&self.raw) else {
            return self.text().map(drop);
        };
        // XML 2.11: every line ends in a line feed alone.
        let normal = text.contains('\r').then(|| text.replace("\r\n", "\n"));
        let text = normal.as_deref().unwrap_or(text);
        if self.entities.is_empty() {
            self.ready.push_str(text);
        } else if let Err(cause) = self.entities.expand(text, is_tag, &mut self.ready) {
            return Err(self.invalid(&cause));
        }
        if self.entities.expanded > FREE + MAX_GROWTH * self.read {
            let cause = format!("its entities make it more than {MAX_GROWTH} times as long");
            return Err(self.invalid(&cause));
        }
        Ok(())
    }

    fn read_to(&mut self, end: &[u8]) -> io::Result<()> {
        while !self.raw.ends_with(end) {
            self.read_on()?;
        }
        Ok(())
    }

    /// Adds to `raw` as far as the next `>`.
    fn read_on(&mut self) -> io::Result<()> {
        let length = self.inner.read_until(b'>', &mut self.raw)?;
        self.read += length;
        if length == 0 || !self.raw.ends_with(b">") {
            return Err(self.invalid("the file ends inside a tag, a comment or the DTD"));
        }
        Ok(())
    }

    fn text(&self) -> io::Result<&str> {
        str::from_utf8(&self.raw).map_err(|_| {
            self.invalid("some bytes are not UTF-8; declare the encoding, or give --encoding")
        })
    }

    fn invalid(&self, cause: &str) -> io::Error {
        self.stop.set(Some(Stop::Invalid(cause.to_owned())));
        io::ErrorKind::InvalidData.into()
    }
}
