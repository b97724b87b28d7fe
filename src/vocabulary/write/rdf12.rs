//! JSON-LD for a graph that has terms of RDF 1.2, by oxigraph's serializer.

use std::io::Write;

use oxigraph::io::{JsonLdProfileSet, RdfFormat, RdfSerializer};

use crate::graph::term::Encoded;
use crate::graph::{Graph, Id};
use crate::text::prose::printable;
use crate::{Error, Result};

pub(super) fn is_needed_for(graph: &Graph) -> bool {
    cfg!(feature = "rdf-12") && terms(graph).any(|term| term.is_triple() || term.has_direction())
}

pub(super) fn jsonld(graph: &Graph, out: &mut impl Write) -> Result<()> {
    if let Some(term) = terms(graph).find(|term| term.is_triple()) {
        let term = printable(term.0);
        return Err(
            Error::data(format_args!("JSON-LD cannot hold the triple term {term}"))
                .with_help("choose another format, such as Turtle"),
        );
    }
    let format = RdfFormat::JsonLd {
        profile: JsonLdProfileSet::empty(),
    };
    let mut writer = RdfSerializer::from_format(format).for_writer(&mut *out);
    for triple in graph.triples() {
        writer.serialize_triple(&triple)?;
    }
    writer.finish()?;
    Ok(writeln!(out)?)
}

fn terms(graph: &Graph) -> impl Iterator<Item = Encoded<'_>> {
    (0..graph.term_count()).map(|index| graph.term(Id::new(index)))
}
