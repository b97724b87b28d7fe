//! Turtle for people: prefixes, one block an entity, and a comment for each opaque IRI.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use hashbrown::HashMap;

use super::outline::Outline;
use super::{parallel, write_all};
use crate::graph::term::Encoded;
use crate::graph::{Graph, Id, Prefixes};
use crate::iri::namespace::{self, RDF_TYPE, RDFS_LABEL};
use crate::text::prose::{printable, shortened};

pub(super) fn write(graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    let prefixes = Prefixes(graph.prefixes());
    let uses = prefixes.uses(graph);
    let mut is_used = vec![false; prefixes.0.len()];
    uses.iter()
        .flatten()
        .for_each(|&index| is_used[usize::from(index)] = true);
    for ((prefix, namespace), _) in prefixes.0.iter().zip(is_used).filter(|it| it.1) {
        writeln!(out, "@prefix {prefix}: <{namespace}> .")?;
    }
    let outline = Outline::new(graph);
    let verbs: HashMap<Id, Verb> = outline
        .predicates()
        .into_iter()
        .map(|id| (id, Verb::new(graph.term(id), &prefixes)))
        .collect();
    let writer = Writer {
        graph,
        prefixes,
        uses,
        label: graph.iri(RDFS_LABEL),
        literals: graph.starting_with("\""),
    };

    parallel::write(
        &outline.subjects(),
        (256, "entities"),
        out,
        |subjects| writer.fetch(subjects),
        |_, &subject, out| {
            out.write_all(b"\n")?;
            writer.term(subject, out)?;
            out.write_all(b"\n")?;
            let properties = outline.properties(subject);
            let last = properties.len() - 1;
            properties.enumerate().try_for_each(|(at, triples)| {
                writer.property(
                    &verbs[&triples[0][1]],
                    triples,
                    if at == last { " ." } else { " ;" },
                    out,
                )
            })
        },
    )
}

struct Verb {
    text: String,
    /// The label, where the IRI does not speak for itself.
    comment: Option<&'static str>,
}

impl Verb {
    fn new(term: Encoded<'_>, prefixes: &Prefixes) -> Self {
        let iri = term.iri().unwrap_or_default();
        let text = if iri == RDF_TYPE {
            "a".into()
        } else {
            prefixes.abbreviate(term)
        };
        Self {
            text,
            comment: namespace::opaque_label(iri),
        }
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    prefixes: Prefixes,
    uses: Vec<Option<u16>>,
    label: Option<Id>,
    literals: Range<Id>,
}

impl Writer<'_> {
    fn fetch(&self, subjects: &[Id]) {
        let graph = self.graph;
        graph.fetch_descriptions(subjects);
        let triples = subjects.iter().flat_map(|&subject| graph.about(subject));
        let objects = triples.map(|triple| triple[2]);
        graph.fetch_triples(objects.filter(|object| !self.literals.contains(object)));
    }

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
    fn name(&self, object: Id) -> Option<Cow<'_, str>> {
        if self.literals.contains(&object) {
            return None;
        }
        if self.graph.about(object).is_empty() {
            return namespace::opaque_label(self.graph.term(object).iri()?).map(Cow::from);
        }
        let label = self
            .graph
            .term(self.graph.objects(object, self.label?).next()?)
            .text()?;
        let is_fit = label.len() <= 60 && label.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        Some(if is_fit {
            label
        } else {
            printable(&shortened(&label, 60)).into_owned().into()
        })
    }

    fn term(&self, id: Id, out: &mut impl Write) -> io::Result<()> {
        let Some(index) = self.uses[id.index()] else {
            return out.write_all(self.graph.bytes(id));
        };
        let ((prefix, namespace), term) =
            (&self.prefixes.0[usize::from(index)], self.graph.term(id));
        match term.iri() {
            Some(iri) => write_all(out, [prefix, ":", &iri[namespace.len()..]]),
            None => write_all(out, self.prefixes.pieces(term)),
        }
    }
}
