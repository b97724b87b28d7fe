//! Terms written with prefixes.

use oxigraph::model::Term;
use rayon::prelude::*;

use super::term::{Encoded, Parts, Suffix};
use super::{Graph, Id, SMALL};
use crate::iri::namespace::{self, RDF_TYPE};

/// Prefixes with their namespaces.
#[derive(Debug)]
pub(crate) struct Prefixes(pub Vec<(String, String)>);

impl Prefixes {
    /// For each term, the prefix that it is written with.
    pub fn uses(&self, graph: &Graph) -> Vec<Option<u16>> {
        let prefix = |index| match graph.term(Id::new(index)).parts() {
            Parts::Iri(RDF_TYPE) => None,
            Parts::Iri(iri)
            | Parts::Literal {
                suffix: Suffix::Datatype(iri),
                ..
            } => self.split(iri)?.0.try_into().ok(),
            _ => None,
        };
        let is_plain = |index| graph.bytes(Id::new(index)).ends_with(b"\"");
        (0..graph.term_count())
            .into_par_iter()
            .with_min_len(SMALL)
            .map(|index| if is_plain(index) { None } else { prefix(index) })
            .collect()
    }

    /// The term as Turtle.
    pub fn abbreviate(&self, term: Encoded<'_>) -> String {
        match term.triple() {
            Some([subject, predicate, object]) => {
                let [subject, predicate, object] =
                    [subject, predicate, object].map(|part| self.pieces(part).concat());
                format!("<<( {subject} {predicate} {object} )>>")
            }
            None => self.pieces(term).concat(),
        }
    }

    /// The term in a table of results: a literal's text alone, and an opaque IRI with its label.
    pub fn show(&self, term: &Term) -> String {
        match term {
            Term::Literal(literal) => literal.value().to_owned(),
            Term::BlankNode(node) => node.to_string(),
            #[cfg(feature = "rdf-12")]
            Term::Triple(_) => self.abbreviate(Encoded(&term.to_string())),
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

    pub fn pieces<'a>(&'a self, term: Encoded<'a>) -> [&'a str; 5] {
        let (quoted, mark, iri) = match term.parts() {
            Parts::Iri(iri) => ("", "", iri),
            Parts::Literal {
                quoted,
                suffix: Suffix::Datatype(iri),
            } => (quoted, "^^", iri),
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
