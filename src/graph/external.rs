//! Builds a graph within a memory budget, straight into a file that is then mapped.
//!
//! Whenever the parts so far fill the budget, they go to disk as a run: its terms sorted, and its
//! triples by their places among those. Merging the runs' terms gives every term its id. With those
//! ids, the triples are sorted once by subject and once by predicate.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::io::{self, BufRead, Write};
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::file::FileWriter;
use super::sorter::{Sorter, next_row, push_rows};
use super::{Graph, GraphBuilder, GraphFile, Id};
use crate::Error;
use crate::diagnostic::Location;
use crate::iri::Base;
use crate::spill::{Budget, Tape};

/// How many parts each thread fills before the budget is looked at.
const PARTS_A_THREAD: usize = 3;

pub(crate) struct ExternalBuilder {
    /// What there was before the parts, whose ids they may use.
    root: GraphBuilder,
    /// The parts that are not yet in a run.
    held: GraphBuilder,
    budget: Budget,
    tape: Tape,
    runs: Vec<Run>,
}

struct Run {
    /// Its ids before this are the root's. The others count from it, in the order of its terms.
    first: usize,
    /// On the tape, each after its length.
    terms: Range<u64>,
    triples: Range<u64>,
    origins: Vec<(Id, Arc<Location>)>,
}

/// The next term of a run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    term: Vec<u8>,
    run: usize,
}

impl ExternalBuilder {
    pub fn new(root: GraphBuilder, budget: Budget) -> Self {
        Self {
            held: root.part(),
            root,
            tape: Tape::new(budget.at_most(0)),
            budget,
            runs: Vec::new(),
        }
    }

    /// As [`GraphBuilder::extend_in_parts`]. A part may use the ids that the root has given.
    pub fn extend_in_parts<T: Send>(
        &mut self,
        mut items: Vec<T>,
        fill: impl Fn(&mut GraphBuilder, T) -> io::Result<()> + Sync,
    ) -> io::Result<()> {
        let at_once = match self.budget.is_limited() {
            true => PARTS_A_THREAD * rayon::current_num_threads(),
            false => items.len(),
        };
        while !items.is_empty() {
            let filled = |item| {
                let mut part = self.root.part();
                fill(&mut part, item).map(|()| part.compacted())
            };
            let next = items.par_drain(..at_once.min(items.len())).with_max_len(1);
            self.held.join(next.map(filled).collect::<io::Result<_>>()?);
            // Sorting takes as much room again.
            if self.held.bytes() > self.budget.bytes / 2 {
                self.end_run();
            }
        }
        Ok(())
    }

    /// A graph that has stayed within the budget stays in memory.
    pub fn finish(mut self, base: Base) -> io::Result<Graph> {
        if self.runs.is_empty() {
            self.root.join(vec![self.held]);
            return Ok(self.root.finish(base));
        }
        self.end_run();
        let mut root = std::mem::take(&mut self.root);
        let (mut named, prefixes) = (
            std::mem::take(&mut root.named),
            std::mem::take(&mut root.prefixes),
        );
        let places = self.add_run(root);
        // What the sources say of a subject's origin stands.
        self.runs.rotate_right(1);

        let file = self.budget.file()?;
        let mut writer = FileWriter::new(&file);
        let ids = self.merge_terms(&mut writer)?;
        let of_root: Vec<Id> = places.iter().map(|&at| ids[0][at as usize]).collect();
        for id in named.iter_mut().flatten() {
            *id = of_root[id.index()];
        }
        let origins = self.sort_triples(&of_root, ids, &mut writer)?;

        let file = GraphFile::open(&file, &writer.finish()?)?.trusted();
        let reload = || Err(Error::usage("a temporary file is damaged"));
        let graph = Graph::mapped(file, base, Box::new(reload));
        Ok(graph.annotated(named, origins, prefixes))
    }

    fn end_run(&mut self) {
        let held = std::mem::replace(&mut self.held, self.root.part());
        self.add_run(held);
    }

    /// Returns the place that each of its terms has among the sorted ones.
    fn add_run(&mut self, mut builder: GraphBuilder) -> Vec<u32> {
        let (first, places) = (builder.first, builder.terms.sort());
        let renumber = |id: &mut Id| {
            if let Some(own) = id.index().checked_sub(first) {
                *id = Id::new(first + places[own] as usize);
            }
        };
        let start = self.tape.len();
        for index in 0..builder.terms.len() {
            let term = builder.terms.bytes(index);
            self.tape.push(&term.len().to_ne_bytes());
            self.tape.push(term);
        }
        let middle = self.tape.len();
        for mut triples in builder.joined.into_iter().chain([builder.triples]) {
            triples.as_flattened_mut().iter_mut().for_each(renumber);
            push_rows(&mut self.tape, &triples);
        }
        for (subject, _) in &mut builder.origins {
            renumber(subject);
        }
        self.runs.push(Run {
            first,
            terms: start..middle,
            triples: middle..self.tape.len(),
            origins: builder.origins,
        });
        places
    }

    /// Writes every term once, and returns the ids of each run's terms.
    fn merge_terms(&self, writer: &mut FileWriter<impl Write>) -> io::Result<Vec<Vec<Id>>> {
        let mut readers = Vec::new();
        let mut heads = BinaryHeap::new();
        for (run, Run { terms, .. }) in self.runs.iter().enumerate() {
            let (mut reader, mut term) = (self.tape.reader(terms.clone()), Vec::new());
            if next_term(&mut reader, &mut term)? {
                heads.push(Reverse(Head { term, run }));
            }
            readers.push(reader);
        }
        let mut ids = vec![Vec::new(); self.runs.len()];
        let (mut previous, mut id) = (Vec::new(), Id::new(0));
        while let Some(mut least) = heads.peek_mut() {
            let Head { term, run } = &mut least.0;
            if *term != previous {
                id = writer.term(term)?;
                std::mem::swap(term, &mut previous);
            }
            ids[*run].push(id);
            if !next_term(&mut readers[*run], term)? {
                PeekMut::pop(least);
            }
        }
        writer.end_terms()?;
        Ok(ids)
    }

    /// Writes the triples in both orders, and returns the origins with their subjects' ids.
    fn sort_triples(
        self,
        of_root: &[Id],
        ids: Vec<Vec<Id>>,
        writer: &mut FileWriter<impl Write>,
    ) -> io::Result<Vec<(Id, Arc<Location>)>> {
        let rows = self.tape.len() as usize / size_of::<[Id; 3]>();
        let mut by_subject = Sorter::new(&self.budget, rows);
        let mut origins = Vec::new();
        for (run, own) in self.runs.into_iter().zip(ids) {
            let renumbered = |id: Id| match id.index().checked_sub(run.first) {
                Some(place) => own[place],
                None => of_root[id.index()],
            };
            let mut reader = self.tape.reader(run.triples);
            while let Some(triple) = next_row(&mut reader)? {
                by_subject.push(triple.map(renumbered));
            }
            for (subject, origin) in run.origins {
                origins.push((renumbered(subject), origin));
            }
        }
        drop(self.tape);

        let mut by_predicate = Sorter::new(&self.budget, rows);
        by_subject.drain(|[subject, predicate, object]| {
            by_predicate.push([predicate, object, subject]);
            writer.spo([subject, predicate, object])
        })?;
        by_predicate.drain(|row| writer.pos(row))?;
        Ok(origins)
    }
}

fn next_term(reader: &mut impl BufRead, term: &mut Vec<u8>) -> io::Result<bool> {
    if reader.fill_buf()?.is_empty() {
        return Ok(false);
    }
    let mut length = [0; size_of::<usize>()];
    reader.read_exact(&mut length)?;
    term.resize(usize::from_ne_bytes(length), 0);
    reader.read_exact(term)?;
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::term::Suffix;

    /// Parts that repeat each other's terms and triples, and use the root's.
    fn build(budget: Budget) -> io::Result<Graph> {
        let mut root = GraphBuilder::default();
        let subjects: Vec<Id> = (0..500)
            .map(|at| root.new_iri(&format!("urn:s:{}", at % 499)))
            .collect();
        let (named, name) = ([subjects[7]; 3], root.iri("urn:graph"));
        root.insert(named[0], named[1], named[2]);
        root.name(named, name);
        root.locate(subjects[7], Location::in_file(&"root".into()).into());
        let mut builder = ExternalBuilder::new(root, budget);
        builder.extend_in_parts((0..200).collect(), |part, number: usize| {
            part.locate(subjects[number], Location::in_file(&"part".into()).into());
            for at in number * 90..number * 90 + 120 {
                let predicate = part.iri(&format!("urn:p:{}", at % 7));
                let object = match at % 3 {
                    0 => part.iri(&format!("urn:s:{}", at % 600)),
                    _ => part.literal(&"ä".repeat(at % 41), Suffix::None),
                };
                part.insert(subjects[at % 500], predicate, object);
            }
            Ok(())
        })?;
        builder.finish(Base::default())
    }

    #[test]
    fn the_budget_changes_nothing_in_the_graph() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let origins = |graph: &Graph| {
            Vec::from_iter(graph.spo().iter().map(|it| graph.origin(it[0]).cloned()))
        };
        let held = build(Budget::default())?;
        assert!(held.len() > 3 * 4096 && held.storage.file().is_none());
        for bytes in [0, 100_000] {
            let folder = folder.path().into();
            let spilled = build(Budget { bytes, folder })?;
            assert!(spilled.storage.file().is_some());
            assert!(spilled.triples().eq(held.triples()));
            assert!(spilled.pos() == held.pos() && origins(&spilled) == origins(&held));
            assert_eq!(spilled.predicate_counts(), held.predicate_counts());
            assert_eq!(spilled.named, held.named);
            assert_eq!(
                spilled.write_file(io::sink())?,
                held.write_file(io::sink())?
            );
        }
        Ok(())
    }
}
