//! Turtle for people: prefixes, one block an entity, and a comment for each opaque IRI.

use std::io::{self, Write};

use hashbrown::HashMap;
use oxigraph::model::Term;

use super::outline::Outline;
use super::write_all;

use crate::prose::{printable, shortened};
use crate::rdf::namespace::{self, RDF_TYPE, RDFS_LABEL};
use crate::rdf::term::{Encoded, Parts, Suffix};
use crate::rdf::{Graph, Id};

pub(super) fn write(graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    let prefixes = Prefixes::used_by(graph);
    for (prefix, namespace) in &prefixes.0 {
        writeln!(out, "@prefix {prefix}: <{namespace}> .")?;
    }
    let outline = Outline::new(graph);
    let verbs: HashMap<Id, Verb> = outline
        .predicates()
        .into_iter()
        .map(|id| (id, Verb::new(graph.term(id), &prefixes)))
        .collect();
    let writer = Writer { graph, prefixes, label: graph.iri(RDFS_LABEL) };

    for subject in outline.subjects() {
        out.write_all(b"\n")?;
        writer.term(subject, out)?;
        out.write_all(b"\n")?;
        let properties = outline.properties(subject);
        for (at, triples) in properties.iter().enumerate() {
            let end = if at + 1 == properties.len() { " ." } else { " ;" };
            writer.property(&verbs[&triples[0][1]], triples, end, out)?;
        }
    }
    Ok(())
}

struct Verb {
    text: String,
    /// The label, where the IRI does not speak for itself.
    comment: Option<&'static str>,
}

impl Verb {
    fn new(term: Encoded<'_>, prefixes: &Prefixes) -> Self {
        let iri = term.iri().unwrap_or_default();
        let text = if iri == RDF_TYPE { "a".into() } else { prefixes.abbreviate(term) };
        Self { text, comment: namespace::opaque_label(iri) }
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    prefixes: Prefixes,
    label: Option<Id>,
}

impl Writer<'_> {
    fn property(
        &self,
        verb: &Verb,
        triples: &[[Id; 3]],
        end: &str,
        out: &mut impl Write,
    ) -> io::Result<()> {
        write_all(out, ["    ", &verb.text, " "])?;
        for (at, &[.., object]) in triples.iter().enumerate() {
            if at > 0 {
                out.write_all(b"        ")?;
            }
            self.term(object, out)?;
            out.write_all(if at + 1 == triples.len() { end } else { " ," }.as_bytes())?;
            match (verb.comment.filter(|_| at == 0), self.name(object)) {
                (Some(comment), Some(name)) => {
                    write_all(out, ["  # ", comment, ": ", &name, "\n"])?
                }
                (Some(comment), None) => write_all(out, ["  # ", comment, "\n"])?,
                (None, Some(name)) => write_all(out, ["  # ", &name, "\n"])?,
                (None, None) => out.write_all(b"\n")?,
            }
        }
        Ok(())
    }

    /// What an object is called, for the comment.
    fn name(&self, object: Id) -> Option<String> {
        if self.graph.about(object).is_empty() {
            return namespace::opaque_label(self.graph.term(object).iri()?).map(str::to_owned);
        }
        let label = self.graph.term(self.graph.objects(object, self.label?).next()?).text()?;
        Some(printable(&shortened(&label, 60)).into_owned())
    }

    fn term(&self, id: Id, out: &mut impl Write) -> io::Result<()> {
        write_all(out, self.prefixes.pieces(self.graph.term(id)))
    }
}

/// Prefixes with their namespaces.
#[derive(Debug)]
pub(crate) struct Prefixes(pub Vec<(String, String)>);

impl Prefixes {
    fn used_by(graph: &Graph) -> Self {
        let mut prefixes = Self(graph.prefixes());
        let mut used = vec![false; prefixes.0.len()];
        for term in (0..graph.term_count()).map(|index| graph.term(Id::new(index))) {
            let iri = match term.parts() {
                Parts::Iri(RDF_TYPE) => continue,
                Parts::Iri(iri) | Parts::Literal { suffix: Suffix::Datatype(iri), .. } => iri,
                _ => continue,
            };
            if let Some((index, _)) = prefixes.split(iri) {
                used[index] = true;
            }
        }
        let mut used = used.into_iter();
        prefixes.0.retain(|_| used.next() == Some(true));
        prefixes
    }

    /// The term as Turtle.
    pub fn abbreviate(&self, term: Encoded<'_>) -> String {
        self.pieces(term).concat()
    }

    /// The term in a table of results: a literal's text alone, and an opaque IRI with its label.
    pub fn show(&self, term: &Term) -> String {
        match term {
            Term::Literal(literal) => literal.value().to_owned(),
            Term::BlankNode(node) => node.to_string(),
            Term::NamedNode(iri) => {
                let short = self.abbreviate(Encoded(&iri.to_string()));
                namespace::opaque_label(iri.as_str())
                    .map_or(short.clone(), |label| format!("{short} ({label})"))
            }
        }
    }

    /// The term for a person to read: an opaque IRI has its label.
    pub fn describe(&self, term: Encoded<'_>) -> String {
        let short = self.abbreviate(term);
        match term.iri().and_then(namespace::opaque_label) {
            Some(label) => format!("“{label}” ({short})"),
            None => short,
        }
    }

    fn pieces<'a>(&'a self, term: Encoded<'a>) -> [&'a str; 5] {
        let (quoted, mark, iri) = match term.parts() {
            Parts::Iri(iri) => ("", "", iri),
            Parts::Literal { quoted, suffix: Suffix::Datatype(iri) } => (quoted, "^^", iri),
            _ => return [term.0, "", "", "", ""],
        };
        match self.split(iri) {
            Some((index, local)) => [quoted, mark, &self.0[index].0, ":", local],
            None => [term.0, "", "", "", ""],
        }
    }

    /// The prefix and local name of an IRI, where that name needs no escapes.
    fn split<'a>(&self, iri: &'a str) -> Option<(usize, &'a str)> {
        let is_plain = |b: &u8| b.is_ascii_alphanumeric() || matches!(b, b'_' | b'-');
        let (namespace, local) =
            iri.split_at(iri.len() - iri.bytes().rev().take_while(is_plain).count());
        let index = self.0.iter().position(|(_, known)| known == namespace)?;
        (!local.starts_with('-')).then_some((index, local))
    }
}
