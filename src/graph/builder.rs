//! Collects triples, then sorts them into a [`Graph`].

use std::hash::BuildHasher;
use std::io::{self, BufRead};
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashTable};
use oxigraph::model::{TermRef, TripleRef};
use rayon::prelude::*;

use super::SMALL;
use super::term::{self, Encoded, Suffix};
use super::terms::Terms;
use super::{Graph, Id};
use crate::diagnostic::Location;
use crate::iri::Base;
use crate::text::widen;

/// The ids that a builder gives out hold only until [`GraphBuilder::finish`] sorts the terms.
#[derive(Default)]
pub(crate) struct GraphBuilder {
    /// In a part, the ids before this are those of the builder that it will join.
    pub(super) first: usize,
    pub(super) terms: Terms,
    /// Each term with half of its hash, so that growing the table does not read the text again.
    table: HashTable<(Id, u32)>,
    hasher: DefaultHashBuilder,
    scratch: String,
    is_subject: Vec<bool>,
    pub(super) triples: Vec<[Id; 3]>,
    /// The triples of each part that has joined.
    pub(super) joined: Vec<Vec<[Id; 3]>>,
    pub(super) named: Vec<[Id; 4]>,
    pub(super) origins: Vec<(Id, Arc<Location>)>,
    pub(super) prefixes: Vec<(String, String)>,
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
        let (terms, first) = (&mut self.terms, self.first);
        let hash = self.hasher.hash_one(text) as u32;
        let entry = self.table.entry(
            widen(hash),
            |&(id, known)| known == hash && terms.bytes(id.index() - first) == text.as_bytes(),
            |&(_, known)| widen(known),
        );
        let add = || {
            terms.push(text);
            (Id::new(first + terms.len() - 1), hash)
        };
        entry.or_insert_with(add).get().0
    }

    /// An id for an IRI that is not looked for among the others. If it is there, the two become one
    /// at the end.
    pub fn new_iri(&mut self, iri: &str) -> Id {
        self.scratch.clear();
        term::encode_iri(iri, &mut self.scratch);
        self.terms.push(&self.scratch);
        Id::new(self.first + self.terms.len() - 1)
    }

    /// As [`Self::new_iri`], for any term.
    pub fn new_term(&mut self, Encoded(text): Encoded<'_>) -> Id {
        self.terms.push(text);
        Id::new(self.first + self.terms.len() - 1)
    }

    /// Fills a part for each item, in parallel. A part may use the ids that this builder has given.
    pub fn extend_in_parts<T: Send>(&mut self, items: Vec<T>, fill: impl Fn(&mut Self, T) + Sync) {
        let filled = |item| {
            let mut part = self.part();
            fill(&mut part, item);
            part.compacted()
        };
        self.join(items.into_par_iter().with_max_len(1).map(filled).collect());
    }

    /// An empty builder whose ids follow this one's.
    pub(super) fn part(&self) -> Self {
        Self {
            first: self.first + self.terms.len(),
            ..Self::default()
        }
    }

    /// A part that is full, in no more room than it needs.
    pub(super) fn compacted(mut self) -> Self {
        self.terms.compact();
        Self {
            triples: self.triples.as_slice().into(),
            table: HashTable::new(),
            ..self
        }
    }

    pub(super) fn join(&mut self, parts: Vec<Self>) {
        self.terms
            .reserve(parts.iter().map(|part| part.terms.len()).sum());
        for part in parts {
            let shift = self.first + self.terms.len() - part.first;
            let moved = |id: Id| match id.index() < part.first {
                true => id,
                false => Id::new(id.index() + shift),
            };
            for mut triples in part.joined.into_iter().chain([part.triples]) {
                if shift > 0 {
                    for id in triples.as_flattened_mut() {
                        *id = moved(*id);
                    }
                }
                self.joined.push(triples);
            }
            for (subject, origin) in part.origins {
                self.origins.push((moved(subject), origin));
            }
            self.terms.append(part.terms);
        }
    }

    /// About how much memory the parts that have joined take.
    pub(super) fn bytes(&self) -> usize {
        let triples = self.joined.iter().map(|part| size_of_val(&**part));
        self.terms.size() + triples.sum::<usize>()
    }

    /// The id of the term with this N-Triples text, if there is one yet.
    pub fn find(&self, text: &str) -> Option<Id> {
        let hash = self.hasher.hash_one(text) as u32;
        let is_it = |&(id, known): &(Id, u32)| {
            known == hash && self.terms.bytes(id.index() - self.first) == text.as_bytes()
        };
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
        let terms = [
            triple.subject.into(),
            triple.predicate.into(),
            triple.object,
        ];
        let [subject, predicate, object] = terms.map(|term| self.term(term));
        self.insert(subject, predicate, object);
    }

    /// Notes where a subject is described. The first place stands.
    pub fn locate(&mut self, subject: Id, origin: Arc<Location>) {
        self.origins.push((subject, origin));
    }

    /// Whether this is the first time that it is asked about a subject.
    pub fn is_new_subject(&mut self, subject: Id) -> bool {
        if self.is_subject.len() <= subject.index() {
            self.is_subject.resize(subject.index() + 1, false);
        }
        !std::mem::replace(&mut self.is_subject[subject.index()], true)
    }

    /// Notes a prefix that a source declared, for output to use too.
    pub fn declare_prefix(&mut self, prefix: &str, namespace: &str) {
        self.prefixes
            .push((prefix.to_owned(), namespace.to_owned()));
    }

    pub fn finish(self, base: Base) -> Graph {
        let Self {
            mut terms,
            table,
            triples,
            mut joined,
            mut named,
            mut origins,
            prefixes,
            ..
        } = self;
        drop(table);
        joined.push(triples);

        // Ids in the order of their text make the output independent of the order of the input.
        let places = terms.sort();
        let renumber = |id: &mut Id| *id = Id::new(places[id.index()] as usize);
        let triples = sorted(joined, terms.len(), renumber);
        origins
            .iter_mut()
            .for_each(|(subject, _)| renumber(subject));
        named.iter_mut().flatten().for_each(renumber);
        Graph::new(base, terms, triples).annotated(named, origins, prefixes)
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

/// Puts each triple straight among those of its subject, so that only these few need sorting.
fn sorted(
    mut parts: Vec<Vec<[Id; 3]>>,
    terms: usize,
    renumber: impl Fn(&mut Id) + Sync,
) -> Vec<[Id; 3]> {
    parts.par_iter_mut().for_each(|part| {
        part.as_flattened_mut()
            .par_iter_mut()
            .with_min_len(SMALL)
            .for_each(&renumber)
    });
    let mut places = vec![0usize; terms + 1];
    parts
        .iter()
        .flatten()
        .for_each(|triple| places[triple[0].index() + 1] += 1);
    (1..places.len()).for_each(|at| places[at] += places[at - 1]);
    let mut triples = vec![[Id::new(0); 3]; places[terms]];
    for triple in parts.into_iter().flatten() {
        let place = &mut places[triple[0].index()];
        (triples[*place], *place) = (triple, *place + 1);
    }
    let sort = |run: &mut [[Id; 3]]| run.sort_unstable_by_key(Id::sort_key);
    match triples.len() < SMALL {
        true => triples.chunk_by_mut(|a, b| a[0] == b[0]).for_each(sort),
        false => triples.par_chunk_by_mut(|a, b| a[0] == b[0]).for_each(sort),
    }
    triples.dedup();
    triples
}

impl Graph {
    /// Reads N-Triples that [`Graph::write`] wrote, whose terms need no checking.
    pub(crate) fn from_own_dump(mut reader: impl BufRead, base: Base) -> io::Result<Self> {
        let (mut builder, mut line) = (GraphBuilder::default(), String::new());
        while reader.read_line(&mut line)? > 0 {
            let terms = line.strip_suffix(" .\n").and_then(|line| {
                let (subject, rest) = line.split_once(' ')?;
                rest.split_once(' ')
                    .map(|(predicate, object)| [subject, predicate, object])
            });
            let terms = terms.ok_or_else(|| io::Error::other("a line is no triple"))?;
            let triple = terms.map(|term| builder.encoded(Encoded(term)));
            builder.triples.push(triple);
            line.clear();
        }
        Ok(builder.finish(base))
    }
}
