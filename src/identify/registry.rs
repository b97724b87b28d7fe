//! The registry and its file. `docs/iris.md` gives the format.
//!
//! The entries are kept as the lines of that file, which may be on disk, and those of a kind are
//! parsed only while they are worked on.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::sync::Arc;

use compact_str::CompactString;
use rayon::prelude::*;

use super::entry::{Entries, Entry, Line};
use super::lines::{self, Writer};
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
        let file = File::open(path).map_err(Error::io("read", path))?;
        Self::parse(BufReader::new(file)).map_err(|error| error.about(path.display()))
    }

    fn parse(mut reader: impl BufRead) -> Result<Self> {
        let damaged = |cause: &dyn fmt::Display| {
            Error::usage(format_args!("the registry is damaged: {cause}")).with_help(
                "restore it from version control or a backup, since it holds the published IRIs",
            )
        };
        let mut text = String::new();
        reader.read_line(&mut text)?;
        let version = text.trim_start_matches('\u{FEFF}').strip_prefix(FORMAT);
        match version.and_then(|it| it.trim().parse::<u32>().ok()) {
            Some(..=VERSION) => {}
            Some(_) => {
                return Err(
                    Error::usage("this registry is from a newer version of wemi")
                        .with_help("upgrade wemi"),
                );
            }
            None => return Err(damaged(&"its first line does not name its format")),
        }
        let mut tapes: BTreeMap<Kind, Tape> = BTreeMap::new();
        let mut previous = None;
        let mut is_in_order = true;
        for number in 2.. {
            if !text.ends_with('\n') {
                return Err(damaged(&"its last line is cut short"));
            }
            text.clear();
            if reader.read_line(&mut text)? == 0 {
                break;
            }
            // One with no end is refused in the next round.
            let line = text.strip_suffix('\n').unwrap_or("").trim_end_matches('\r');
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
            for &kind in Kind::ALL {
                let mut writer = registry.writer(kind);
                writer.rewrite(registry.entries(kind)?.into_iter().map(Ok), |_, _| ())?;
                registry.store(writer);
            }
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
    pub(crate) fn limit(&mut self, budget: &Budget) {
        self.budget = budget.share(Kind::ALL.len());
        // Lines that a clone has too would stay in memory all the same.
        for tape in self.lines.values_mut().filter_map(Arc::get_mut) {
            tape.limit(self.budget.clone());
        }
    }

    pub(super) fn entries(&self, kind: Kind) -> io::Result<Entries> {
        self.stream(kind).collect()
    }

    /// The entries of a kind, in the order of their ids.
    pub(super) fn stream(
        &self,
        kind: Kind,
    ) -> impl Iterator<Item = io::Result<(CompactString, Entry)>> {
        self.lines
            .get(&kind)
            .into_iter()
            .flat_map(|it| lines::read(it))
    }

    pub(super) fn writer(&self, kind: Kind) -> Writer {
        let tape = Tape::new(self.budget.clone());
        Writer { kind, tape }
    }

    pub(super) fn store(&mut self, writer: Writer) {
        self.lines.insert(writer.kind, writer.tape.into());
    }

    /// Has `change` write each kind anew, in parallel, and adds up what it counts.
    pub(super) fn update<T: Send>(
        &mut self,
        change: impl Fn(&Self, &mut Writer, &mut Changes) -> io::Result<T> + Sync,
    ) -> io::Result<Vec<T>> {
        let updated = |&kind: &Kind| {
            let (mut writer, mut changes) = (self.writer(kind), Changes::default());
            Ok(Updated {
                outcome: change(self, &mut writer, &mut changes)?,
                writer,
                changes,
            })
        };
        let kinds = Kind::ALL.par_iter().with_max_len(1);
        let mut outcomes = Vec::new();
        for updated in kinds.map(updated).collect::<io::Result<Vec<_>>>()? {
            self.store(updated.writer);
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
    writer: Writer,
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
