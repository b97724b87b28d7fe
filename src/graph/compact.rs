//! The compact graph: terms interned to integers, triples in sorted arrays.

use std::any::Any;
use std::cmp::Ordering;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

use oxigraph::model::Triple;
use rayon::prelude::*;

use super::GraphBuilder;
use super::term::Encoded;
use super::terms::Terms;
use crate::diagnostic::Location;
use crate::iri::Base;

/// Fewer triples than this are not worth a wait for rayon's threads, which may be busy.
pub(crate) const SMALL: usize = 1 << 14;

/// A term of one graph. Ids are in the order of the terms' N-Triples text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

impl Id {
    /// Four billion terms would take far more memory than the arrays can be given.
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Orders triples by one comparison.
    pub(super) fn sort_key([a, b, c]: &[Self; 3]) -> u128 {
        u128::from(a.0) << 64 | u128::from(b.0) << 32 | u128::from(c.0)
    }
}

/// An immutable RDF graph, ready to validate, load or write.
///
/// Make one with [`Catalogue::to_graph`](crate::Catalogue::to_graph), with a
/// [`Converter`](crate::Converter), or by collecting [`Triple`]s. Literals stay as they are given.
pub struct Graph {
    pub(crate) base: Base,
    terms: Terms,
    spo: Vec<[Id; 3]>,
    /// Where the triples of each subject start in `spo`.
    starts: Vec<usize>,
    /// The same triples as predicate, object, subject. Writing a dump never needs them.
    pos: OnceLock<Vec<[Id; 3]>>,
    /// The triples that a source had in a named graph, each with that name last.
    pub(super) named: Vec<[Id; 4]>,
    origins: Vec<(Id, Arc<Location>)>,
    prefixes: Vec<(String, String)>,
    /// What a later stage keeps with the graph.
    pub(crate) annex: Option<Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>>,
}

impl Graph {
    pub(super) fn new(
        base: Base,
        terms: Terms,
        spo: Vec<[Id; 3]>,
        origins: Vec<(Id, Arc<Location>)>,
        prefixes: Vec<(String, String)>,
    ) -> Self {
        let mut starts = Vec::with_capacity(terms.len() + 1);
        for (at, [subject, ..]) in spo.iter().enumerate() {
            starts.resize(subject.index() + 1, at);
        }
        starts.resize(terms.len() + 1, spo.len());
        let (pos, named) = (OnceLock::new(), Vec::new());
        Self {
            base,
            terms,
            spo,
            starts,
            pos,
            named,
            origins,
            prefixes,
            annex: None,
        }
    }

    /// The number of triples.
    pub fn len(&self) -> usize {
        self.spo.len()
    }

    /// Whether there are no triples.
    pub fn is_empty(&self) -> bool {
        self.spo.is_empty()
    }

    /// Every triple, in an order that depends only on the graph's content.
    pub fn triples(&self) -> impl ExactSizeIterator<Item = Triple> {
        self.spo.iter().map(|&[subject, predicate, object]| Triple {
            subject: self.term(subject).to_subject(),
            predicate: self.term(predicate).to_predicate(),
            object: self.term(object).to_term(),
        })
    }

    /// The base that the entities' IRIs start with.
    pub fn base(&self) -> &Base {
        &self.base
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn term(&self, id: Id) -> Encoded<'_> {
        Encoded(self.terms.get(id.index()))
    }

    /// The term's N-Triples text.
    pub(crate) fn bytes(&self, id: Id) -> &[u8] {
        self.terms.bytes(id.index())
    }

    pub(crate) fn id(&self, term: Encoded<'_>) -> Option<Id> {
        let (mut low, mut high) = (0, self.terms.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.terms.get(middle).cmp(term.0) {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => return Some(Id::new(middle)),
            }
        }
        None
    }

    pub(crate) fn iri(&self, iri: &str) -> Option<Id> {
        self.id(Encoded(&format!("<{iri}>")))
    }

    /// Every triple, sorted by subject, predicate and object.
    pub(crate) fn spo(&self) -> &[[Id; 3]] {
        &self.spo
    }

    /// The triples of a subject. An id from beyond this graph has none.
    pub(crate) fn about(&self, subject: Id) -> &[[Id; 3]] {
        match self.starts.get(subject.index()..subject.index() + 2) {
            Some(&[start, end]) => &self.spo[start..end],
            _ => &[],
        }
    }

    pub(crate) fn objects(&self, subject: Id, predicate: Id) -> impl ExactSizeIterator<Item = Id> {
        matching(self.about(subject), 1, predicate)
            .iter()
            .map(|triple| triple[2])
    }

    pub(crate) fn subjects(&self, predicate: Id, object: Id) -> impl ExactSizeIterator<Item = Id> {
        matching(self.with_predicate(predicate), 1, object)
            .iter()
            .map(|triple| triple[2])
    }

    /// The triples of a predicate, as predicate, object, subject.
    pub(crate) fn with_predicate(&self, predicate: Id) -> &[[Id; 3]] {
        matching(self.pos(), 0, predicate)
    }

    /// The triples that have the given terms.
    pub(crate) fn matching(
        &self,
        pattern: [Option<Id>; 3],
    ) -> Box<dyn Iterator<Item = [Id; 3]> + '_> {
        match pattern {
            [Some(s), Some(p), o] => Box::new(
                self.objects(s, p)
                    .filter(move |&x| o.is_none_or(|o| o == x))
                    .map(move |o| [s, p, o]),
            ),
            [Some(s), None, o] => Box::new(
                self.about(s)
                    .iter()
                    .copied()
                    .filter(move |t| o.is_none_or(|o| o == t[2])),
            ),
            [None, Some(p), Some(o)] => Box::new(self.subjects(p, o).map(move |s| [s, p, o])),
            [None, Some(p), None] => {
                Box::new(self.with_predicate(p).iter().map(|&[p, o, s]| [s, p, o]))
            }
            [None, None, Some(o)] => Box::new(
                self.predicates()
                    .flat_map(move |p| self.subjects(p, o).map(move |s| [s, p, o])),
            ),
            [None, None, None] => Box::new(self.spo().iter().copied()),
        }
    }

    /// Each triple that has the given terms, with each named graph that its source had it in.
    pub(crate) fn in_named_graphs(
        &self,
        pattern: [Option<Id>; 4],
    ) -> impl Iterator<Item = [Id; 4]> {
        let rows = pattern[0].map_or(&self.named[..], |subject| matching(&self.named, 0, subject));
        rows.iter().copied().filter(move |row| {
            row.iter()
                .zip(pattern)
                .all(|(id, wanted)| wanted.is_none_or(|it| it == *id))
        })
    }

    /// Each predicate, once.
    pub(crate) fn predicates(&self) -> impl Iterator<Item = Id> {
        let mut rest = self.pos();
        std::iter::from_fn(move || {
            let predicate = rest.first()?[0];
            rest = &rest[rest.partition_point(|row| row[0] == predicate)..];
            Some(predicate)
        })
    }

    /// Every triple as predicate, object, subject. Call this before using it from rayon's threads,
    /// where a thread that waits for the sort could be given work that needs its result.
    pub(crate) fn pos(&self) -> &[[Id; 3]] {
        self.pos.get_or_init(|| {
            let mut pos: Vec<_> = self
                .spo
                .par_iter()
                .with_min_len(SMALL)
                .map(|&[s, p, o]| [p, o, s])
                .collect();
            pos.par_sort_unstable_by_key(Id::sort_key);
            pos
        })
    }

    /// The triples that another graph does not have.
    pub(crate) fn without(&self, other: &Self) -> impl Iterator<Item = [Id; 3]> {
        // Both graphs are sorted by the text of their terms.
        let mut theirs = other
            .spo
            .iter()
            .map(|ids| ids.map(|id| other.term(id).0))
            .peekable();
        self.spo.iter().copied().filter(move |ids| {
            let triple = ids.map(|id| self.term(id).0);
            while theirs.next_if(|candidate| *candidate < triple).is_some() {}
            theirs.peek() != Some(&triple)
        })
    }

    /// Where in the sources a subject is described.
    pub(crate) fn origin(&self, subject: Id) -> Option<&Arc<Location>> {
        let at = self
            .origins
            .binary_search_by_key(&subject, |(id, _)| *id)
            .ok()?;
        Some(&self.origins[at].1)
    }

    /// The prefixes that the sources declared.
    pub(crate) fn declared_prefixes(&self) -> &[(String, String)] {
        &self.prefixes
    }

    /// Our prefixes, one for each kind, and those of the sources that clash with neither.
    pub(crate) fn prefixes(&self) -> Vec<(String, String)> {
        let mut prefixes: Vec<_> = self.base.all_prefixes().collect();
        for declared in &self.prefixes {
            if prefixes
                .iter()
                .all(|known| known.0 != declared.0 && known.1 != declared.1)
            {
                prefixes.push(declared.clone());
            }
        }
        prefixes
    }
}

/// The run of rows that have `id` in a column by which they are sorted.
fn matching<const N: usize>(rows: &[[Id; N]], column: usize, id: Id) -> &[[Id; N]] {
    let rows = &rows[rows.partition_point(|row| row[column] < id)..];
    &rows[..rows.partition_point(|row| row[column] == id)]
}

impl FromIterator<Triple> for Graph {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        let mut builder = GraphBuilder::default();
        for triple in triples {
            builder.insert_triple(triple.as_ref());
        }
        builder.finish(Base::default())
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph")
            .field("triples", &self.len())
            .finish_non_exhaustive()
    }
}
