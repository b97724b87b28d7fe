//! The output formats. Each writer streams, and gives the same bytes for the same graph.

mod entities;
pub(crate) mod jsonld;
mod outline;
mod parallel;
mod rdf12;
mod rdfxml;
pub(crate) mod turtle;

use std::io::{self, BufWriter, Write};

use crate::Result;
use crate::graph::Graph;

/// A format that a [`Graph`] can be written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One block an entity, with the label of each opaque IRI in a comment.
    #[default]
    Turtle,
    /// One object an entity, with readable keys and the context inline.
    JsonLd,
    /// One triple a line, sorted.
    NTriples,
    /// As N-Triples: all data is in the default graph.
    NQuads,
    /// As Turtle: all data is in the default graph.
    TriG,
    /// RDF/XML.
    RdfXml,
    /// An entity file in YAML.
    Entities,
    /// An entity file in JSON.
    EntitiesJson,
    /// An entity file in JSON Lines.
    EntitiesJsonLines,
}

impl Format {
    pub(crate) const fn media_type(self) -> &'static str {
        match self {
            Self::Turtle => "text/turtle",
            Self::JsonLd => "application/ld+json",
            Self::NTriples => "application/n-triples",
            Self::NQuads => "application/n-quads",
            Self::TriG => "application/trig",
            Self::RdfXml => "application/rdf+xml",
            Self::Entities => "application/yaml",
            Self::EntitiesJson => "application/json",
            Self::EntitiesJsonLines => "application/jsonl",
        }
    }
}

impl Graph {
    /// Writes the graph. The writer needs no buffer of its own.
    ///
    /// # Errors
    /// If writing fails, or the format cannot hold the whole graph. Only RDF/XML, entity files and,
    /// for triple terms, JSON-LD have such limits, and they are checked before anything is written.
    pub fn write(&self, format: Format, writer: impl Write) -> Result<()> {
        fn write(graph: &Graph, format: Format, writer: &mut dyn Write) -> Result<()> {
            let out = &mut BufWriter::with_capacity(1 << 16, writer);
            match format {
                Format::Turtle | Format::TriG => turtle::write(graph, out)?,
                Format::JsonLd if rdf12::is_needed_for(graph) => rdf12::jsonld(graph, out)?,
                Format::JsonLd => jsonld::write(graph, out)?,
                Format::NTriples | Format::NQuads => n_triples(graph, graph.spo(), out)?,
                Format::RdfXml => rdfxml::write(graph, out)?,
                Format::Entities => entities::yaml(&graph.to_catalogue()?, out)?,
                Format::EntitiesJson => entities::json(&graph.to_catalogue()?, out)?,
                Format::EntitiesJsonLines => entities::json_lines(&graph.to_catalogue()?, out)?,
            }
            Ok(out.flush()?)
        }
        write(self, format, &mut { writer })
    }
}

pub(crate) fn n_triples(
    graph: &Graph,
    triples: &[[crate::graph::Id; 3]],
    out: &mut impl Write,
) -> io::Result<()> {
    let fetch = |triples: &[_]| graph.fetch_objects(triples);
    parallel::write(triples, (2048, "triples"), out, fetch, |_, triple, out| {
        let [subject, predicate, object] = triple.map(|id| graph.bytes(id));
        for piece in [subject, b" ", predicate, b" ", object, b" .\n"] {
            out.extend_from_slice(piece);
        }
        Ok(())
    })
}

/// Faster than `write!`, which matters at millions of triples.
fn write_all<const N: usize>(out: &mut impl Write, pieces: [&str; N]) -> io::Result<()> {
    pieces
        .iter()
        .try_for_each(|piece| out.write_all(piece.as_bytes()))
}
