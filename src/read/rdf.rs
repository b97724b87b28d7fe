//! RDF in any format that oxigraph reads, into a graph. Nothing is fetched.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::sync::Arc;

use hashbrown::HashMap;
use oxigraph::io::{JsonLdProfileSet, RdfFormat, RdfParseError, RdfParser};
use oxigraph::model::{BlankNode, BlankNodeRef, TermRef};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use xxhash_rust::xxh3::Xxh3;

use super::lines::LineCounter;
use super::{Contexts, Input, InputFormat, interrupted};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::rdf::{GraphBuilder, Id};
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
            Self::JsonLd => RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() },
            Self::Marc | Self::MarcXml | Self::Entities | Self::EntitiesJson => return None,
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
    let Input { name, path, reader, .. } = input;
    let path = path.filter(|path| path.is_file());
    let mut parser = RdfParser::from_format(format);
    let mut scope = format!("in{serial}");
    if let Some(path) = &path {
        parser = parser
            .with_base_iri(file_url(path).map_err(Error::io("read", path))?)
            .map_err(Error::usage)?;
        scope = format!("b{:012x}", fingerprint(path).map_err(Error::io("read", path))? >> 16);
    }
    let mut blank_nodes = BlankNodes { scope, ids: HashMap::new() };

    let line = Cell::new(0);
    // The JSON-LD parser reads ahead by whole objects, so its position says nothing.
    let here = || match format {
        RdfFormat::JsonLd { .. } => Location::in_file(&name),
        _ => Location::at_line(&name, line.get()),
    };
    let mut quads = parser
        .for_reader(LineCounter::new(reader, &line))
        .with_document_loader(move |url| Ok(contexts.load(url)?));
    let (mut last_subject, mut has_named_graphs) = (None, false);
    for quad in &mut quads {
        let quad = match quad {
            Ok(quad) => quad,
            Err(RdfParseError::Io(error)) => {
                diagnostics.push(&here(), interrupted(&error));
                break;
            }
            Err(RdfParseError::Syntax(error)) => {
                let at =
                    error.location().map(|range| Location::at_line(&name, range.start.line + 1));
                let syntax =
                    if format == RdfFormat::TriG { "Turtle or TriG" } else { format.name() };
                let diagnostic =
                    Diagnostic::error(format!("the file is not valid {syntax}")).detail(error);
                diagnostics
                    .push(&at.unwrap_or_else(here), diagnostic.help("nothing after this was read"));
                break;
            }
        };
        if !quad.graph_name.is_default_graph() && !std::mem::replace(&mut has_named_graphs, true) {
            let note = Diagnostic::note("named graphs are merged into the default graph");
            diagnostics.push(&here(), note.detail(&quad.graph_name));
        }
        let terms =
            [quad.subject.as_ref().into(), quad.predicate.as_ref().into(), quad.object.as_ref()];
        let [subject, predicate, object] = terms.map(|term| match term {
            TermRef::BlankNode(node) => blank_nodes.id(node, builder),
            _ => builder.term(term),
        });
        if last_subject.replace(subject) != Some(subject) {
            builder.locate(subject, Arc::new(here()));
        }
        builder.insert(subject, predicate, object);
    }
    for (prefix, namespace) in quads.prefixes() {
        builder.declare_prefix(prefix, namespace);
    }
    Ok(())
}

/// Labels blank nodes by their file's content and their order in it. So two files never share one,
/// the order of files does not matter, and a file read as both data and shapes is one graph.
struct BlankNodes {
    scope: String,
    ids: HashMap<BlankNode, Id>,
}

impl BlankNodes {
    fn id(&mut self, node: BlankNodeRef<'_>, builder: &mut GraphBuilder) -> Id {
        let number = self.ids.len();
        *self.ids.entry(node.into_owned()).or_insert_with(|| {
            builder.term(BlankNodeRef::new_unchecked(&format!("{}n{number}", self.scope)).into())
        })
    }
}

fn fingerprint(path: &Path) -> io::Result<u64> {
    let (mut file, mut hasher) =
        (BufReader::with_capacity(1 << 16, File::open(path)?), Xxh3::new());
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
    Ok(format!("file:///{}", utf8_percent_encode(path.trim_start_matches(['/', '?']), ESCAPED)))
}
