//! The compact graph: terms interned to integers, triples in sorted arrays.

use std::any::Any;

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use oxigraph::model::{NamedNodeRef, NamedOrBlankNodeRef, TermRef, Triple};
use rayon::prelude::*;

use super::GraphBuilder;
use super::arrays::{Arrays, Predicate};
use super::file::GraphFile;
use super::storage::{Reload, Storage};
use super::term::Encoded;
use super::terms::Terms;
use crate::diagnostic::Location;
use crate::iri::Base;

/// Fewer triples than this are not worth a wait for rayon's threads, which may be busy.
pub(crate) const SMALL: usize = 1 << 14;

/// A term of one graph. Ids are in the order of the terms' N-Triples text.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, bytemuck::Pod, bytemuck::Zeroable,
)]
#[repr(transparent)]
pub(crate) struct Id(u32);

impl Id {
    /// Four billion terms would take far more memory than the arrays can be given.
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Orders pairs by one comparison.
    pub fn pair(a: Self, b: Self) -> u64 {
        u64::from(a.0) << 32 | u64::from(b.0)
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
    pub(super) storage: Storage,
    /// The triples that a source had in a named graph, each with that name last.
    pub(super) named: Vec<[Id; 4]>,
    origins: Vec<(Id, Arc<Location>)>,
    prefixes: Vec<(String, String)>,
    /// What a later stage keeps with the graph.
    pub(crate) annex: Option<Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>>,
}

impl Graph {
    pub(super) fn new(base: Base, terms: Terms, spo: Vec<[Id; 3]>) -> Self {
        Self::stored(base, Storage::in_memory(Arrays::new(terms, spo)))
    }

    /// If a part of the file turns out to be damaged, `reload` stands in for it.
    pub(crate) fn mapped(file: GraphFile, base: Base, reload: Reload) -> Self {
        Self::stored(base, Storage::mapped(file, reload))
    }

    fn stored(base: Base, storage: Storage) -> Self {
        Self {
            base,
            storage,
            named: Vec::new(),
            origins: Vec::new(),
            prefixes: Vec::new(),
            annex: None,
        }
    }

    /// With what the sources told besides their triples. A subject's first origin stands.
    pub(super) fn annotated(
        self,
        mut named: Vec<[Id; 4]>,
        mut origins: Vec<(Id, Arc<Location>)>,
        mut prefixes: Vec<(String, String)>,
    ) -> Self {
        named.sort_unstable();
        named.dedup();
        origins.par_sort_by_key(|(subject, _)| *subject);
        origins.dedup_by_key(|(subject, _)| *subject);
        prefixes.sort();
        prefixes.dedup_by(|a, b| a.0 == b.0);
        Self {
            named,
            origins,
            prefixes,
            ..self
        }
    }

    /// The number of triples.
    pub fn len(&self) -> usize {
        self.storage.len()
    }

    /// Whether there are no triples.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every triple, in an order that depends only on the graph's content.
    pub fn triples(&self) -> impl ExactSizeIterator<Item = Triple> {
        self.spo().iter().map(|&triple| self.triple(triple))
    }

    /// The triples that have the given terms, found by an index.
    ///
    /// ```
    /// use wemi::oxrdf::{Triple, vocab::{rdf, rdfs}};
    ///
    /// let graph = wemi::Graph::from_iter([Triple::new(rdf::LIST, rdf::TYPE, rdfs::CLASS)]);
    /// assert_eq!(graph.triples_matching(None, Some(rdf::TYPE), None).count(), 1);
    /// assert_eq!(graph.triples_matching(Some(rdf::BAG.into()), None, None).count(), 0);
    /// ```
    pub fn triples_matching(
        &self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
    ) -> impl Iterator<Item = Triple> + use<'_> {
        let terms = [
            subject.map(TermRef::from),
            predicate.map(TermRef::from),
            object,
        ];
        let ids = terms.map(|term| term.map(|term| self.find(term)));
        let found = (!ids.contains(&Some(None))).then(|| self.matching(ids.map(Option::flatten)));
        found
            .into_iter()
            .flatten()
            .map(|triple| self.triple(triple))
    }

    pub(crate) fn triple(&self, [subject, predicate, object]: [Id; 3]) -> Triple {
        Triple {
            subject: self.term(subject).to_subject(),
            predicate: self.term(predicate).to_predicate(),
            object: self.term(object).to_term(),
        }
    }

    /// The base that the entities' IRIs start with.
    pub fn base(&self) -> &Base {
        &self.base
    }

    pub(crate) fn term_count(&self) -> usize {
        self.storage.term_count()
    }

    pub(crate) fn term(&self, id: Id) -> Encoded<'_> {
        Encoded(self.storage.text(id.index()))
    }

    /// The term's N-Triples text.
    pub(crate) fn bytes(&self, id: Id) -> &[u8] {
        self.storage.bytes(id.index())
    }

    pub(crate) fn id(&self, Encoded(text): Encoded<'_>) -> Option<Id> {
        let at = partition_point(0..self.term_count(), |at| {
            self.storage.bytes(at) < text.as_bytes()
        });
        (at < self.term_count() && self.storage.bytes(at) == text.as_bytes()).then(|| Id::new(at))
    }

    pub(crate) fn find(&self, term: TermRef<'_>) -> Option<Id> {
        let mut text = String::new();
        super::term::encode(term, &mut text);
        self.id(Encoded(&text))
    }

    /// The terms whose N-Triples text starts so.
    pub(crate) fn starting_with(&self, start: &str) -> Range<Id> {
        let start = start.as_bytes();
        let first = partition_point(0..self.term_count(), |at| self.storage.bytes(at) < start);
        let end = partition_point(first..self.term_count(), |at| {
            self.storage.bytes(at).starts_with(start)
        });
        Id::new(first)..Id::new(end)
    }

    pub(crate) fn iri(&self, iri: &str) -> Option<Id> {
        self.id(Encoded(&format!("<{iri}>")))
    }

    /// Every triple, sorted by subject, predicate and object.
    pub(crate) fn spo(&self) -> &[[Id; 3]] {
        self.spo_rows(0..self.len())
    }

    /// Some of [`Self::spo`]. Of a mapped graph, only these are read.
    pub(crate) fn spo_rows(&self, rows: Range<usize>) -> &[[Id; 3]] {
        self.storage.spo(rows)
    }

    /// The triples of a subject. An id from beyond this graph has none.
    pub(crate) fn about(&self, subject: Id) -> &[[Id; 3]] {
        self.storage.about(subject.index())
    }

    pub(crate) fn objects(&self, subject: Id, predicate: Id) -> impl ExactSizeIterator<Item = Id> {
        matching(self.about(subject), 1, predicate)
            .iter()
            .map(|triple| triple[2])
    }

    pub(crate) fn subjects(&self, predicate: Id, object: Id) -> impl ExactSizeIterator<Item = Id> {
        self.with_objects(predicate, object..Id::new(object.index() + 1))
            .iter()
            .map(|triple| triple[2])
    }

    /// The triples of a predicate, as predicate, object, subject.
    pub(crate) fn with_predicate(&self, predicate: Id) -> &[[Id; 3]] {
        self.counts(predicate)
            .map_or(&[], |counts| self.storage.pos(counts.range()))
    }

    /// Those of them that have their object in a range. Of a mapped graph, little else is read.
    pub(crate) fn with_objects(&self, predicate: Id, objects: Range<Id>) -> &[[Id; 3]] {
        /// So few rows are searched as one slice.
        const FEW: usize = 2048;
        let Some(mut rows) = self.counts(predicate).map(Predicate::range) else {
            return &[];
        };
        let object = |at: usize| self.storage.pos(at..at + 1)[0][1];
        while rows.len() > FEW {
            let middle = rows.start.midpoint(rows.end);
            match object(middle) {
                found if found < objects.start => rows.start = middle + 1,
                found if found >= objects.end => rows.end = middle,
                _ => {
                    let start =
                        partition_point(rows.start..middle, |at| object(at) < objects.start);
                    let end = partition_point(middle..rows.end, |at| object(at) < objects.end);
                    return self.storage.pos(start..end);
                }
            }
        }
        let rows = self.storage.pos(rows);
        let rows = &rows[rows.partition_point(|row| row[1] < objects.start)..];
        &rows[..rows.partition_point(|row| row[1] < objects.end)]
    }

    /// Each object of a predicate, once. It reads little but these.
    pub(crate) fn distinct_objects(&self, predicate: Id) -> impl Iterator<Item = Id> {
        let mut rows = self.counts(predicate).map_or(0..0, Predicate::range);
        let object = |at: usize| self.storage.pos(at..at + 1)[0][1];
        let mut previous = None;
        std::iter::from_fn(move || {
            if previous.is_some() {
                rows.start = partition_point(rows.clone(), |at| Some(object(at)) == previous);
            }
            previous = rows.clone().next().map(object);
            previous
        })
    }

    /// The least and the greatest object of each predicate, in order.
    pub(crate) fn object_ranges(&self) -> Vec<RangeInclusive<Id>> {
        let object = |at: usize| self.storage.pos(at..at + 1)[0][1];
        let rows = self.predicate_counts().iter().map(Predicate::range);
        rows.map(|rows| object(rows.start)..=object(rows.end - 1))
            .collect()
    }

    /// Each predicate with its counts, in order.
    pub(crate) fn predicate_counts(&self) -> &[Predicate] {
        self.storage.predicates()
    }

    pub(crate) fn counts(&self, predicate: Id) -> Option<&Predicate> {
        let all = self.predicate_counts();
        all.get(
            all.binary_search_by_key(&predicate, |counts| counts.id)
                .ok()?,
        )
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
        self.predicate_counts().iter().map(|counts| counts.id)
    }

    /// Every triple as predicate, object, subject. Call this before using it from rayon's threads,
    /// where a thread that waits for the sort could be given work that needs its result.
    pub(crate) fn pos(&self) -> &[[Id; 3]] {
        self.storage.pos(0..self.len())
    }

    /// Of a mapped graph, gives back the memory that reading [`Self::pos`] has taken.
    pub(crate) fn release_pos(&self) {
        if let Some(file) = self.storage.file() {
            file.release_pos();
        }
    }

    /// The graph as its dump would give it, if it has terms that are in no triple.
    pub(crate) fn without_unused_terms(&self) -> Option<Self> {
        let mut is_used = vec![false; self.term_count()];
        for id in self.spo().as_flattened() {
            is_used[id.index()] = true;
        }
        is_used.contains(&false).then(|| {
            let mut builder = GraphBuilder::default();
            for triple in self.spo() {
                let [subject, predicate, object] = triple.map(|id| builder.encoded(self.term(id)));
                builder.insert(subject, predicate, object);
            }
            builder.finish(self.base.clone())
        })
    }

    /// The triples that another graph does not have.
    pub(crate) fn without(&self, other: &Self) -> impl Iterator<Item = [Id; 3]> {
        // Both graphs are sorted by the text of their terms.
        let mut theirs = other
            .spo()
            .iter()
            .map(|ids| ids.map(|id| other.term(id).0))
            .peekable();
        self.spo().iter().copied().filter(move |ids| {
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
#[inline]
pub(crate) fn matching<const N: usize>(rows: &[[Id; N]], column: usize, id: Id) -> &[[Id; N]] {
    let rows = &rows[rows.partition_point(|row| row[column] < id)..];
    // Most runs are short, so the end is looked for nearby first.
    let mut reach = 1;
    while rows.get(reach).is_some_and(|row| row[column] == id) {
        reach *= 2;
    }
    let near = &rows[..reach.min(rows.len())];
    &near[..near.partition_point(|row| row[column] == id)]
}

/// The first place in a range that is not before what is looked for.
fn partition_point(mut range: Range<usize>, is_before: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        if is_before(middle) {
            range.start = middle + 1;
        } else {
            range.end = middle;
        }
    }
    range.start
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

/// ```
/// use wemi::oxrdf::{self, Triple, vocab::{rdf, rdfs}};
///
/// let theirs = oxrdf::Graph::from_iter([Triple::new(rdf::LIST, rdf::TYPE, rdfs::CLASS)]);
/// let ours = wemi::Graph::from(&theirs);
/// assert_eq!(oxrdf::Graph::from(&ours), theirs);
/// ```
impl From<&oxigraph::model::Graph> for Graph {
    fn from(graph: &oxigraph::model::Graph) -> Self {
        graph.iter().map(Triple::from).collect()
    }
}

impl From<&Graph> for oxigraph::model::Graph {
    fn from(graph: &Graph) -> Self {
        graph.triples().collect()
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph")
            .field("triples", &self.len())
            .finish_non_exhaustive()
    }
}
