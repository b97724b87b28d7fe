//! The registry and its file. `docs/iris.md` gives the format.
//!
//! The entries are kept as the lines of that file, which may be on disk, and those of a kind are
//! parsed only while they are worked on.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, Read, Write};
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::entry::{Entries, Line};
use crate::model::Kind;
use crate::spill::{Budget, Tape};
use crate::text::prose::thousands;
use crate::{Error, Result};

const FORMAT: &str = "# wemi-registry ";
const VERSION: u32 = 1;
const HEADER: &str = "kind\tid\tstate\tlabel\tcontent\tuses\tkeys\trecords\twitnesses";

/// Every id that a catalogue has published, so that each entity keeps its IRI.
///
/// Give one to [`Converter::with_registry`](crate::Converter::with_registry). The graph then has it,
/// brought up to date, and [`Release::publish`](crate::Release::publish) stores it for the next time.
#[derive(Clone, Default)]
pub struct Registry {
    lines: BTreeMap<Kind, Arc<Tape>>,
    /// For the lines of each kind.
    budget: Budget,
    pub(crate) changes: Changes,
}

/// What the last conversion did to the entities.
#[derive(Clone, Copy, Default)]
pub(crate) struct Changes {
    pub added: usize,
    pub changed: usize,
    pub merged: usize,
    pub withdrawn: usize,
    /// How many manifestations there were before.
    pub manifestations: usize,
    /// How many of them are gone, though no record says that they are deleted.
    pub vanished: usize,
}

impl Registry {
    /// Reads a file that [`Registry::write`] wrote.
    ///
    /// # Errors
    /// If it cannot be read, is damaged, or is from a newer version.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = std::fs::read_to_string(path).map_err(Error::io("read", path))?;
        Self::parse(&text).map_err(|error| error.about(path.display()))
    }

    fn parse(text: &str) -> Result<Self> {
        let damaged = |cause: &dyn fmt::Display| {
            Error::usage(format_args!("the registry is damaged: {cause}")).with_help(
                "restore it from version control or a backup, since it holds the published IRIs",
            )
        };
        let mut lines = text.trim_start_matches('\u{FEFF}').lines();
        match lines
            .next()
            .and_then(|line| line.strip_prefix(FORMAT)?.trim().parse::<u32>().ok())
        {
            Some(..=VERSION) => {}
            Some(_) => {
                return Err(
                    Error::usage("this registry is from a newer version of wemi")
                        .with_help("upgrade wemi"),
                );
            }
            None => return Err(damaged(&"its first line does not name its format")),
        }
        if !text.ends_with('\n') {
            return Err(damaged(&"its last line is cut short"));
        }
        let mut tapes: BTreeMap<Kind, Tape> = BTreeMap::new();
        let mut previous = None;
        let mut is_in_order = true;
        for (number, line) in (2..).zip(lines) {
            if line.is_empty() || line == HEADER {
                continue;
            }
            let no_entry = || damaged(&format_args!("line {number} is no entry"));
            let Line { kind, id, .. } = Line::parse(line).ok_or_else(no_entry)?;
            let place = Some((kind, id));
            is_in_order &= previous < place;
            previous = place;
            writeln!(tapes.entry(kind).or_default(), "{line}")?;
        }
        let mut registry = Self::default();
        for (kind, tape) in tapes {
            registry.lines.insert(kind, tape.into());
        }
        // A merge in version control may have left lines out of order, or twice.
        if !is_in_order {
            registry.update(|_, _, _| ())?;
        }
        Ok(registry)
    }

    /// Writes it as sorted lines of text, fit for version control.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, mut writer: impl Write) -> io::Result<()> {
        writeln!(writer, "{FORMAT}{VERSION}\n{HEADER}")?;
        for tape in self.lines.values() {
            io::copy(&mut tape.reader(0..tape.len()), &mut writer)?;
        }
        writer.flush()
    }

    pub(crate) fn is_at(path: &Path) -> bool {
        let mut start = [0; FORMAT.len()];
        path.is_file()
            && File::open(path)
                .and_then(|mut file| file.read_exact(&mut start))
                .is_ok()
            && start == FORMAT.as_bytes()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bytes() == 0
    }

    /// Moves the lines that are beyond the budget to disk, now and from now on.
    pub(crate) fn limit(&mut self, budget: &Budget) -> io::Result<()> {
        self.budget = budget.share(Kind::ALL.len());
        for tape in self.lines.values_mut() {
            if tape.len() > self.budget.bytes as u64 {
                let mut limited = Tape::new(self.budget.clone());
                io::copy(&mut tape.reader(0..tape.len()), &mut limited)?;
                *tape = limited.into();
            }
        }
        Ok(())
    }

    pub(super) fn entries(&self, kind: Kind) -> io::Result<Entries> {
        let Some(tape) = self.lines.get(&kind) else {
            return Ok(Entries::new());
        };
        let (mut reader, mut text) = (tape.reader(0..tape.len()), String::new());
        let mut entries = Vec::new();
        while reader.read_line(&mut text)? > 0 {
            let line = Line::parse(text.trim_end_matches('\n'));
            let Line { id, entry, .. } = line.ok_or(io::ErrorKind::InvalidData)?;
            entries.push((id, entry));
            text.clear();
        }
        Ok(entries.into_iter().collect())
    }

    /// Changes the entries of each kind, in parallel, and adds up what `change` counts.
    pub(super) fn update<T: Send>(
        &mut self,
        change: impl Fn(Kind, &mut Entries, &mut Changes) -> T + Sync,
    ) -> io::Result<Vec<T>> {
        let updated = |&kind: &Kind| {
            let (mut entries, mut changes) = (self.entries(kind)?, Changes::default());
            let outcome = change(kind, &mut entries, &mut changes);
            let (mut tape, mut line) = (Tape::new(self.budget.clone()), String::new());
            for (id, entry) in entries {
                line.clear();
                entry.write(kind, &id, &mut line);
                tape.push(line.as_bytes());
            }
            Ok(Updated {
                kind,
                tape,
                changes,
                outcome,
            })
        };
        let kinds = Kind::ALL.par_iter().with_max_len(1);
        let mut outcomes = Vec::new();
        for updated in kinds.map(updated).collect::<io::Result<Vec<_>>>()? {
            self.lines.insert(updated.kind, updated.tape.into());
            self.changes.add(updated.changes);
            outcomes.push(updated.outcome);
        }
        Ok(outcomes)
    }

    fn bytes(&self) -> u64 {
        self.lines.values().map(|tape| tape.len()).sum()
    }
}

struct Updated<T> {
    kind: Kind,
    tape: Tape,
    changes: Changes,
    outcome: T,
}

impl Changes {
    fn add(&mut self, other: Self) {
        self.added += other.added;
        self.changed += other.changed;
        self.merged += other.merged;
        self.withdrawn += other.withdrawn;
        self.manifestations += other.manifestations;
        self.vanished += other.vanished;
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("bytes", &self.bytes())
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [added, changed, merged, withdrawn] =
            [self.added, self.changed, self.merged, self.withdrawn].map(thousands);
        write!(
            f,
            "{added} added, {changed} changed, {merged} merged, {withdrawn} withdrawn"
        )
    }
}
