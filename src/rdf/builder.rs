//! Collects triples, then sorts them into a [`Graph`].

use std::hash::BuildHasher;
use std::io::{self, BufRead};
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashTable};
use oxigraph::model::{TermRef, TripleRef};
use rayon::prelude::*;

use super::graph::SMALL;
use super::term::{self, Encoded, Suffix, Terms};
use super::{Base, Graph, Id};
use crate::diagnostic::Location;

/// The ids that a builder gives out hold only until [`GraphBuilder::finish`] sorts the terms.
#[derive(Default)]
pub(crate) struct GraphBuilder {
    terms: Terms,
    /// Each term with half of its hash, so that growing the table does not read the text again.
    table: HashTable<(Id, u32)>,
    hasher: DefaultHashBuilder,
    scratch: String,
    triples: Vec<[Id; 3]>,
    named: Vec<[Id; 4]>,
    origins: Vec<(Id, Arc<Location>)>,
    prefixes: Vec<(String, String)>,
}

impl GraphBuilder {
    pub fn iri(&mut self, iri: &str) -> Id {
        self.intern(|out| term::encode_iri(iri, out))
    }

    pub fn literal(&mut self, text: &str, suffix: Suffix<'_>) -> Id {
        self.intern(|out| term::encode_literal(text, suffix, out))
    }

    pub fn term(&mut self, term: TermRef<'_>) -> Id {
        self.intern(|out| term::encode(term, out))
    }

    pub fn encoded(&mut self, Encoded(text): Encoded<'_>) -> Id {
        let terms = &mut self.terms;
        let hash = self.hasher.hash_one(text) as u32;
        let entry = self.table.entry(
            widen(hash),
            |&(id, known)| known == hash && terms.get(id.index()) == text,
            |&(_, known)| widen(known),
        );
        let add = || {
            terms.push(text);
            (Id::new(terms.len() - 1), hash)
        };
        entry.or_insert_with(add).get().0
    }

    /// The id of the term with this N-Triples text, if there is one yet.
    pub fn find(&self, text: &str) -> Option<Id> {
        let hash = self.hasher.hash_one(text) as u32;
        let is_it = |&(id, known): &(Id, u32)| known == hash && self.terms.get(id.index()) == text;
        self.table.find(widen(hash), is_it).map(|&(id, _)| id)
    }

    pub fn insert(&mut self, subject: Id, predicate: Id, object: Id) {
        self.triples.push([subject, predicate, object]);
    }

    /// Notes that a triple, which is inserted too, is in a named graph.
    pub fn name(&mut self, [subject, predicate, object]: [Id; 3], graph: Id) {
        self.named.push([subject, predicate, object, graph]);
    }

    /// The subject of each triple so far.
    pub fn subjects(&self) -> impl Iterator<Item = Id> {
        self.triples.iter().map(|triple| triple[0])
    }

    pub fn insert_triple(&mut self, triple: TripleRef<'_>) {
        let terms = [triple.subject.into(), triple.predicate.into(), triple.object];
        let [subject, predicate, object] = terms.map(|term| self.term(term));
        self.insert(subject, predicate, object);
    }

    /// Notes where a subject is described. The first place stands.
    pub fn locate(&mut self, subject: Id, origin: Arc<Location>) {
        self.origins.push((subject, origin));
    }

    /// Notes a prefix that a source declared, for output to use too.
    pub fn declare_prefix(&mut self, prefix: &str, namespace: &str) {
        self.prefixes.push((prefix.to_owned(), namespace.to_owned()));
    }

    pub fn finish(self, base: Base) -> Graph {
        let Self { terms, table, mut triples, mut named, mut origins, mut prefixes, .. } = self;
        drop(table);

        // Ids in the order of their text make the output independent of the order of the input.
        let mut order: Vec<usize> = (0..terms.len()).collect();
        order.par_sort_unstable_by(|&a, &b| terms.get(a).cmp(terms.get(b)));
        let mut sorted = Terms::with_capacity_of(&terms);
        let mut renumbered = vec![Id::new(0); terms.len()];
        for (new, old) in order.into_iter().enumerate() {
            sorted.push(terms.get(old));
            renumbered[old] = Id::new(new);
        }
        drop(terms);

        triples
            .par_iter_mut()
            .with_min_len(SMALL)
            .for_each(|ids| *ids = ids.map(|id| renumbered[id.index()]));
        triples.par_sort_unstable_by_key(Id::sort_key);
        triples.dedup();
        for (subject, _) in &mut origins {
            *subject = renumbered[subject.index()];
        }
        origins.par_sort_by_key(|(subject, _)| *subject);
        origins.dedup_by_key(|(subject, _)| *subject);
        prefixes.sort();
        prefixes.dedup_by(|a, b| a.0 == b.0);
        named.iter_mut().flatten().for_each(|id| *id = renumbered[id.index()]);
        named.sort_unstable();
        named.dedup();
        let mut graph = Graph::new(base, sorted, triples, origins, prefixes);
        graph.named = named;
        graph
    }

    fn intern(&mut self, encode: impl FnOnce(&mut String)) -> Id {
        let mut scratch = std::mem::take(&mut self.scratch);
        scratch.clear();
        encode(&mut scratch);
        let id = self.encoded(Encoded(&scratch));
        self.scratch = scratch;
        id
    }
}

impl Graph {
    /// Reads N-Triples that [`Graph::write`] wrote, whose terms need no checking.
    pub(crate) fn from_own_dump(mut reader: impl BufRead, base: Base) -> io::Result<Self> {
        let (mut builder, mut line) = (GraphBuilder::default(), String::new());
        while reader.read_line(&mut line)? > 0 {
            let terms = line.strip_suffix(" .\n").and_then(|line| {
                let (subject, rest) = line.split_once(' ')?;
                rest.split_once(' ').map(|(predicate, object)| [subject, predicate, object])
            });
            let terms = terms.ok_or_else(|| io::Error::other("a line is no triple"))?;
            let triple = terms.map(|term| builder.encoded(Encoded(term)));
            builder.triples.push(triple);
            line.clear();
        }
        Ok(builder.finish(base))
    }
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
