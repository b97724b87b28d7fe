//! RDF in any format that oxigraph reads, into a graph.
//!
//! oxigraph does the parsing. Left alone, its parsers would lose some of a file in silence, or
//! stop at the first fault, so each family of formats has a module that stands between it and the
//! file: `ntriples`, `turtle`, `xml` and `jsonld`. All hand their statements and their faults to
//! one `loader`.

mod dtd;
mod jsonld;
mod loader;
mod ntriples;
mod turtle;
mod xml;

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use oxigraph::io::{JsonLdProfileSet, RdfFormat, RdfParser};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use xxhash_rust::xxh3::Xxh3;

use self::loader::Loader;
use super::{Contexts, Input, InputFormat};
use crate::diagnostic::Diagnostics;
use crate::graph::GraphBuilder;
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

/// Reads every statement that can be read. `serial` tells this input from others without a path.
pub(crate) fn read(
    input: Input<'_>,
    format: RdfFormat,
    serial: usize,
    contexts: &mut Contexts,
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
        let base = file_url(path).map_err(Error::io("read", path))?;
        parser = parser.with_base_iri(base).map_err(Error::usage)?;
        let content = fingerprint(path).map_err(Error::io("read", path))?;
        scope = format!("b{:012x}", content >> 16);
    } else if name.starts_with("http://") || name.starts_with("https://") {
        parser = parser.clone().with_base_iri(&*name).unwrap_or(parser);
    }
    let mut loader = Loader::new(name, format, scope, builder, diagnostics);
    if contexts.keeps_graphs_apart {
        loader.name_default_graph();
    }
    match format {
        RdfFormat::NTriples | RdfFormat::NQuads => loader.lines(reader),
        RdfFormat::RdfXml => loader.xml(parser, reader),
        RdfFormat::JsonLd { .. } => loader.jsonld(parser, reader, contexts.finder(path.as_deref())),
        _ => loader.turtle(parser, reader, &mut contexts.prefixes),
    }
    Ok(())
}

fn fingerprint(path: &Path) -> io::Result<u64> {
    let mut file = BufReader::with_capacity(1 << 16, File::open(path)?);
    let mut hasher = Xxh3::new();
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
