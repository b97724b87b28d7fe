//! The records, which are too many to hold as they are. They lie packed on a tape, and each step of
//! grouping passes over them and keeps only what it compares.

mod intake;
mod record;

use std::io;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use self::intake::{Intake, Packed};
pub(super) use self::record::{Heading, Record};
use crate::diagnostic::Location;
use crate::map::{Draft, Sort};
use crate::spill::Tape;

/// How many records one task unpacks.
const CHUNK: usize = 128;
/// How many tasks each thread gets before their findings are taken.
const CHUNKS_A_THREAD: usize = 8;

/// In the order of their sorts and identities.
pub(super) struct Records {
    entries: Vec<Entry>,
    tape: Tape,
    pub headings: Vec<Draft>,
}

/// What is known of a record without unpacking it.
pub(super) struct Entry {
    pub origin: Arc<Location>,
    pub sort: Sort,
    /// On the tape.
    bytes: Range<u64>,
}

impl Records {
    fn new(mut entries: Vec<Entry>, mut tape: Tape, headings: Vec<Draft>) -> io::Result<Self> {
        // A disk is read fastest in order.
        if tape.is_on_disk() && !entries.is_sorted_by_key(|entry| entry.bytes.start) {
            let mut sorted = tape.blank();
            for chunk in entries.chunks_mut(CHUNK) {
                let ranges: Vec<_> = chunk.iter().map(|entry| entry.bytes.clone()).collect();
                tape.read_each(&ranges, |at, bytes| {
                    chunk[at].bytes = sorted.push(bytes);
                    Ok(())
                })?;
            }
            tape = sorted;
        }
        Ok(Self {
            entries,
            tape,
            headings,
        })
    }

    /// The places of all of them.
    pub fn all(&self) -> Range<usize> {
        0..self.entries.len()
    }

    pub fn of_sort(&self, sort: Sort) -> Range<usize> {
        let start = self.entries.partition_point(|entry| entry.sort < sort);
        start..self.entries.partition_point(|entry| entry.sort <= sort)
    }

    pub fn get(&self, at: usize) -> io::Result<Record<'_>> {
        let (entry, mut bytes) = (&self.entries[at], Vec::new());
        self.tape.read(entry.bytes.clone(), &mut bytes)?;
        Record::unpack(at, entry, &bytes, &self.headings)
    }

    pub fn amend<T>(
        &mut self,
        at: usize,
        change: impl FnOnce(&mut Record<'_>) -> T,
    ) -> io::Result<T> {
        let mut record = self.get(at)?;
        let outcome = change(&mut record);
        let bytes = record.into_body().to_bytes();
        self.entries[at].bytes = self.tape.push(&bytes);
        Ok(outcome)
    }

    /// All that `find` adds for the records at these places, in their order.
    pub fn gather<'a, T: Send>(
        &'a self,
        places: impl Iterator<Item = usize>,
        find: impl Fn(Record<'a>, &mut Vec<T>) + Sync,
    ) -> io::Result<Vec<T>> {
        let mut all = Vec::new();
        self.pass(places, find, |found| all.push(found))?;
        Ok(all)
    }

    /// Runs `find` on the records at these places in parallel. Meanwhile, one thread gives `take`
    /// what has been found so far, in order.
    pub fn pass<'a, T: Send>(
        &'a self,
        mut places: impl Iterator<Item = usize>,
        find: impl Fn(Record<'a>, &mut Vec<T>) + Sync,
        mut take: impl FnMut(T) + Send,
    ) -> io::Result<()> {
        let at_once = CHUNK * CHUNKS_A_THREAD * rayon::current_num_threads();
        let find_in = |chunk: &[usize]| self.find_in(chunk, &find);
        let mut ready: Vec<Vec<T>> = Vec::new();
        loop {
            let next: Vec<usize> = places.by_ref().take(at_once).collect();
            let chunks = next.par_chunks(CHUNK).with_max_len(1);
            let ((), found) = rayon::join(
                || ready.drain(..).flatten().for_each(&mut take),
                || chunks.map(find_in).collect::<io::Result<_>>(),
            );
            ready = found?;
            if next.is_empty() {
                return Ok(());
            }
        }
    }

    fn find_in<'a, T>(
        &'a self,
        places: &[usize],
        find: impl Fn(Record<'a>, &mut Vec<T>),
    ) -> io::Result<Vec<T>> {
        let range = |&at: &usize| self.entries[at].bytes.clone();
        let ranges: Vec<_> = places.iter().map(range).collect();
        let mut found = Vec::new();
        self.tape.read_each(&ranges, |number, bytes| {
            let at = places[number];
            let record = Record::unpack(at, &self.entries[at], bytes, &self.headings)?;
            find(record, &mut found);
            Ok(())
        })?;
        Ok(found)
    }
}
