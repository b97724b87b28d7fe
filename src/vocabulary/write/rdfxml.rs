//! RDF/XML, by oxigraph's serializer.

use std::io::Write;

use oxigraph::io::{RdfFormat, RdfSerializer};

use crate::graph::{Graph, Id};
use crate::iri::namespace::PREFIXES;
use crate::text::prose::printable;
use crate::{Error, Result};

pub(super) fn write(graph: &Graph, out: &mut impl Write) -> Result<()> {
    check(graph)?;
    let mut serializer = RdfSerializer::from_format(RdfFormat::RdfXml);
    for (prefix, namespace) in PREFIXES {
        serializer = serializer
            .with_prefix(*prefix, *namespace)
            .map_err(Error::usage)?;
    }
    let mut writer = serializer.for_writer(CarriageReturns(&mut *out));
    for triple in graph.triples() {
        writer.serialize_triple(&triple)?;
    }
    writer.finish()?;
    Ok(writeln!(out)?)
}

/// Refuses what XML 1.0 cannot express, since the serializer would write it all the same.
fn check(graph: &Graph) -> Result<()> {
    let is_forbidden =
        |c| matches!(c, ..'\t' | '\u{B}' | '\u{C}' | '\u{E}'..' ' | '\u{FFFE}' | '\u{FFFF}');
    let mut terms = (0..graph.term_count()).map(|index| graph.term(Id::new(index)));
    let control = terms.find(|term| term.text().is_some_and(|text| text.contains(is_forbidden)));

    let ends_in_name = |iri: &str| {
        let is_name = |c: &char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
        iri.chars()
            .rev()
            .take_while(is_name)
            .any(|c| c.is_alphabetic() || c == '_')
    };
    let mut predicates = graph.spo().iter().map(|triple| graph.term(triple[1]));
    let nameless = predicates.find(|term| !term.iri().is_some_and(ends_in_name));

    let (term, cause) = match (control, nameless) {
        (Some(term), _) => (term, "has a control character"),
        (_, Some(term)) => (term, "is a property that does not end in an XML name"),
        _ => return Ok(()),
    };
    Err(Error::data(format_args!(
        "RDF/XML cannot hold {}, which {cause}",
        printable(term.0)
    ))
    .with_help("choose another format, such as Turtle"))
}

/// Escapes carriage returns, which an XML parser would otherwise turn into line feeds.
struct CarriageReturns<W>(W);

impl<W: Write> Write for CarriageReturns<W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        match memchr::memchr(b'\r', bytes) {
            Some(0) => self.0.write_all(b"&#13;").map(|()| 1),
            end => self.0.write(&bytes[..end.unwrap_or(bytes.len())]),
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}
