//! RDF in any format that oxigraph reads, into a graph. Nothing is fetched.

mod ntriples;

use std::cell::Cell;
use std::fmt::Write;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::HashMap;
use oxigraph::io::{JsonLdProfileSet, RdfFormat, RdfParseError, RdfParser};
use oxigraph::model::{Quad, TermRef};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use xxhash_rust::xxh3::Xxh3;

use super::lines::LineCounter;
use super::{Contexts, Input, InputFormat, interrupted};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::graph::term::Encoded;
use crate::graph::{GraphBuilder, Id};
use crate::{Error, Result};

impl InputFormat {
    pub(crate) fn rdf(self) -> Option<RdfFormat> {
        Some(match self {
            Self::Turtle => RdfFormat::Turtle,
            Self::NTriples => RdfFormat::NTriples,
            Self::NQuads => RdfFormat::NQuads,
            Self::TriG => RdfFormat::TriG,
            Self::N3 => RdfFormat::N3,
            Self::RdfXml => RdfFormat::RdfXml,
            Self::JsonLd => RdfFormat::JsonLd {
                profile: JsonLdProfileSet::empty(),
            },
            _ => return None,
        })
    }
}

/// Reads as far as the first syntax error. `serial` tells this input from others without a path.
pub(crate) fn read(
    input: Input<'_>,
    format: RdfFormat,
    serial: usize,
    contexts: Contexts,
    builder: &mut GraphBuilder,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let Input {
        name, path, reader, ..
    } = input;
    let path = path.filter(|path| path.is_file());
    let mut parser = RdfParser::from_format(format);
    let mut scope = format!("in{serial}");
    if let Some(path) = &path {
        parser = parser
            .with_base_iri(file_url(path).map_err(Error::io("read", path))?)
            .map_err(Error::usage)?;
        scope = format!(
            "b{:012x}",
            fingerprint(path).map_err(Error::io("read", path))? >> 16
        );
    }
    let mut loader = Loader {
        name,
        format,
        builder,
        diagnostics,
        scope,
        blank_nodes: HashMap::new(),
        last_subject: None,
        has_named_graphs: false,
    };
    if matches!(format, RdfFormat::NTriples | RdfFormat::NQuads) {
        loader.lines(reader);
        return Ok(());
    }

    let line = Cell::new(0);
    let mut quads = parser
        .for_reader(LineCounter::new(reader, &line))
        .with_document_loader(move |url| Ok(contexts.load(url)?));
    for quad in &mut quads {
        match quad {
            Ok(quad) => {
                loader.quad(&quad, line.get());
                continue;
            }
            Err(RdfParseError::Io(error)) => loader.report(line.get(), interrupted(&error)),
            Err(RdfParseError::Syntax(error)) => {
                let at = error
                    .location()
                    .map_or(line.get(), |range| range.start.line + 1);
                loader.refuse(at, &error);
            }
        }
        break;
    }
    for (prefix, namespace) in quads.prefixes() {
        loader.builder.declare_prefix(prefix, namespace);
    }
    Ok(())
}

/// Puts the triples of one file in the graph.
struct Loader<'a> {
    name: Arc<str>,
    format: RdfFormat,
    builder: &'a mut GraphBuilder,
    diagnostics: &'a mut Diagnostics,
    /// What the labels of this file's blank nodes start with.
    scope: String,
    blank_nodes: HashMap<CompactString, Id>,
    last_subject: Option<Id>,
    has_named_graphs: bool,
}

impl Loader<'_> {
    fn quad(&mut self, quad: &Quad, line: u64) {
        if !quad.graph_name.is_default_graph()
            && !std::mem::replace(&mut self.has_named_graphs, true)
        {
            let note = Diagnostic::note("named graphs are merged into the default graph");
            self.report(line, note.detail(&quad.graph_name));
        }
        let terms = [
            quad.subject.as_ref().into(),
            quad.predicate.as_ref().into(),
            quad.object.as_ref(),
        ];
        let triple = terms.map(|term| match term {
            TermRef::BlankNode(node) => self.blank_node(node.as_str()),
            _ => self.builder.term(term),
        });
        if let oxigraph::model::GraphName::NamedNode(name) = &quad.graph_name {
            let name = self.builder.iri(name.as_str());
            self.builder.name(triple, name);
        }
        self.insert(triple, line);
    }

    fn insert(&mut self, [subject, predicate, object]: [Id; 3], line: u64) {
        if self.last_subject.replace(subject) != Some(subject) {
            self.builder.locate(subject, Arc::new(self.location(line)));
        }
        self.builder.insert(subject, predicate, object);
    }

    /// Labels blank nodes by their file's content and their order in it. So two files never share
    /// one, the order of files does not matter, and a file read as data and shapes is one graph.
    fn blank_node(&mut self, label: &str) -> Id {
        if let Some(&known) = self.blank_nodes.get(label) {
            return known;
        }
        let mut term = String::with_capacity(32);
        let _ = write!(term, "_:{}n{}", self.scope, self.blank_nodes.len());
        let id = self.builder.encoded(Encoded(&term));
        self.blank_nodes.insert(label.into(), id);
        id
    }

    fn refuse(&mut self, line: u64, cause: &dyn std::fmt::Display) {
        let syntax = if self.format == RdfFormat::TriG {
            "Turtle or TriG"
        } else {
            self.format.name()
        };
        let diagnostic = Diagnostic::error(format!("the file is not valid {syntax}"));
        self.report(
            line,
            diagnostic.detail(cause).help("nothing after this was read"),
        );
    }

    fn report(&mut self, line: u64, diagnostic: Diagnostic) {
        self.diagnostics.push(&self.location(line), diagnostic);
    }

    fn location(&self, line: u64) -> Location {
        match self.format {
            // That parser reads ahead by whole objects, so its position says nothing.
            RdfFormat::JsonLd { .. } => Location::in_file(&self.name),
            _ => Location::at_line(&self.name, line),
        }
    }
}

fn fingerprint(path: &Path) -> io::Result<u64> {
    let (mut file, mut hasher) = (
        BufReader::with_capacity(1 << 16, File::open(path)?),
        Xxh3::new(),
    );
    while let bytes @ [_, ..] = file.fill_buf()? {
        hasher.update(bytes);
        let length = bytes.len();
        file.consume(length);
    }
    Ok(hasher.digest())
}

/// What relative IRIs in a file are resolved against.
pub(crate) fn file_url(path: &Path) -> io::Result<String> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_')
        .remove(b'~')
        .remove(b':');
    let path = path.canonicalize()?.to_string_lossy().replace('\\', "/");
    Ok(format!(
        "file:///{}",
        utf8_percent_encode(path.trim_start_matches(['/', '?']), ESCAPED)
    ))
}
