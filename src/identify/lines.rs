//! The entries of one kind as lines on a tape, which are changed as they stream by.

use std::io::{self, BufRead};

use compact_str::CompactString;
use rayon::prelude::*;

use super::entry::{Entry, Line};
use crate::model::Kind;
use crate::spill::Tape;

/// Something of this build, with the id of the entry that it is to have.
pub(super) struct Arrival<T> {
    pub id: CompactString,
    pub value: T,
}

/// In the order of their ids.
pub(super) fn read(tape: &Tape) -> impl Iterator<Item = io::Result<(CompactString, Entry)>> {
    let (mut reader, mut text) = (tape.reader(0..tape.len()), String::new());
    std::iter::from_fn(move || {
        text.clear();
        match reader.read_line(&mut text) {
            Ok(0) => None,
            Ok(_) => Some(match Line::parse(text.trim_end_matches('\n')) {
                Some(line) => Ok((line.id, line.entry)),
                None => Err(io::ErrorKind::InvalidData.into()),
            }),
            Err(error) => Some(Err(error)),
        }
    })
}

pub(super) struct Writer {
    pub kind: Kind,
    pub tape: Tape,
}

impl Writer {
    /// Writes each known entry, and a blank one for each other id that arrives, once `change` has
    /// had it with its arrivals. The known ones must be in the order of their ids.
    pub fn merge<T: Send>(
        &mut self,
        known: impl Iterator<Item = io::Result<(CompactString, Entry)>>,
        mut arrivals: Vec<Arrival<T>>,
        mut change: impl FnMut(&CompactString, &mut Entry, &[Arrival<T>]),
    ) -> io::Result<()> {
        arrivals.par_sort_by(|a, b| a.id.cmp(&b.id));
        let mut runs = arrivals.chunk_by(|a, b| a.id == b.id).peekable();
        let mut line = String::new();
        let mut write = |id: &CompactString, mut entry: Entry, run: &[Arrival<T>]| {
            change(id, &mut entry, run);
            line.clear();
            entry.write(self.kind, id, &mut line);
            self.tape.push(line.as_bytes());
        };
        for known in known {
            let (id, entry) = known?;
            while let Some(run) = runs.next_if(|run| run[0].id < id) {
                write(&run[0].id, Entry::default(), run);
            }
            write(
                &id,
                entry,
                runs.next_if(|run| run[0].id == id).unwrap_or(&[]),
            );
        }
        for run in runs {
            write(&run[0].id, Entry::default(), run);
        }
        Ok(())
    }

    /// As [`Self::merge`], with nothing new.
    pub fn rewrite(
        &mut self,
        known: impl Iterator<Item = io::Result<(CompactString, Entry)>>,
        mut change: impl FnMut(&str, &mut Entry),
    ) -> io::Result<()> {
        self.merge::<()>(known, Vec::new(), |id, entry, _| change(id, entry))
    }
}
