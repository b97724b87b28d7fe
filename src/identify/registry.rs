//! The registry and its file. `docs/iris.md` gives the format.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use compact_str::CompactString;

use super::list::List;
use crate::model::Kind;
use crate::text::prose::{printable, thousands};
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
    pub(super) entries: BTreeMap<(Kind, CompactString), Entry>,
    pub(crate) changes: Changes,
}

#[derive(Clone, Default)]
pub(super) struct Entry {
    pub state: State,
    pub label: CompactString,
    /// A digest of its triples.
    pub content: CompactString,
    /// How often the records mention it.
    pub uses: usize,
    pub keys: List,
    pub records: List,
    pub witnesses: List,
}

#[derive(Clone, Default, PartialEq)]
pub(super) enum State {
    #[default]
    Live,
    Withdrawn,
    /// By the entity of the same kind with this id.
    Replaced(CompactString),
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
        let entries = (2..)
            .zip(lines)
            .filter(|(_, line)| !line.is_empty() && *line != HEADER);
        let entries = entries.map(|(number, line)| {
            entry(line).ok_or_else(|| damaged(&format_args!("line {number} is no entry")))
        });
        Ok(Self {
            entries: entries.collect::<Result<_>>()?,
            changes: Changes::default(),
        })
    }

    /// Writes it as sorted lines of text, fit for version control.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, writer: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, writer);
        writeln!(out, "{FORMAT}{VERSION}\n{HEADER}")?;
        for (
            (kind, id),
            Entry {
                state,
                label,
                content,
                uses,
                keys,
                records,
                witnesses,
            },
        ) in &self.entries
        {
            write!(out, "{kind}\t{}\t", escaped(id))?;
            match state {
                State::Live => write!(out, "live"),
                State::Withdrawn => write!(out, "withdrawn"),
                State::Replaced(by) => write!(out, "replaced by {}", escaped(by)),
            }?;
            writeln!(
                out,
                "\t{}\t{content}\t{uses}\t{keys}\t{records}\t{witnesses}",
                printable(label)
            )?;
        }
        out.flush()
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
        self.entries.is_empty()
    }
}

fn entry(line: &str) -> Option<((Kind, CompactString), Entry)> {
    let mut cells = line.split('\t');
    let (kind, id) = (Kind::from_key(cells.next()?)?, unescaped(cells.next()?));
    let state = match cells.next()? {
        "live" => State::Live,
        "withdrawn" => State::Withdrawn,
        state => State::Replaced(unescaped(state.strip_prefix("replaced by ")?)),
    };
    let (label, content, uses) = (
        cells.next()?.into(),
        cells.next()?.into(),
        cells.next()?.parse().ok()?,
    );
    // An editor may have taken the tabs from the end of a line.
    let [keys, records, witnesses] =
        std::array::from_fn(|_| List::from(cells.next().unwrap_or("")));
    Some((
        (kind, id),
        Entry {
            state,
            label,
            content,
            uses,
            keys,
            records,
            witnesses,
        },
    ))
}

fn escaped(id: &str) -> impl fmt::Display {
    const ESCAPED: &percent_encoding::AsciiSet = &percent_encoding::CONTROLS.add(b'%');
    percent_encoding::utf8_percent_encode(id, ESCAPED)
}

fn unescaped(id: &str) -> CompactString {
    percent_encoding::percent_decode_str(id)
        .decode_utf8_lossy()
        .into()
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("entries", &self.entries.len())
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
