//! One entry of the registry, and its line in the file.

use std::collections::BTreeMap;
use std::fmt::Write;

use compact_str::CompactString;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::list::List;
use crate::model::Kind;
use crate::text::prose::printable;

const ESCAPED: &AsciiSet = &CONTROLS.add(b'%');

/// Those of one kind, by their ids.
pub(super) type Entries = BTreeMap<CompactString, Entry>;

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

pub(super) struct Line {
    pub kind: Kind,
    pub id: CompactString,
    pub entry: Entry,
}

impl Line {
    pub fn parse(line: &str) -> Option<Self> {
        let unescaped = |id| CompactString::from(percent_decode_str(id).decode_utf8_lossy());
        let mut cells = line.split('\t');
        let (kind, id) = (Kind::from_key(cells.next()?)?, unescaped(cells.next()?));
        let entry = Entry {
            state: match cells.next()? {
                "live" => State::Live,
                "withdrawn" => State::Withdrawn,
                state => State::Replaced(unescaped(state.strip_prefix("replaced by ")?)),
            },
            label: cells.next()?.into(),
            content: cells.next()?.into(),
            uses: cells.next()?.parse().ok()?,
            // An editor may have taken the tabs from the end of a line.
            keys: cells.next().unwrap_or("").into(),
            records: cells.next().unwrap_or("").into(),
            witnesses: cells.next().unwrap_or("").into(),
        };
        Some(Self { kind, id, entry })
    }
}

impl Entry {
    pub fn write(&self, kind: Kind, id: &str, line: &mut String) {
        line.extend([kind.key(), "\t"]);
        line.extend(utf8_percent_encode(id, ESCAPED));
        match &self.state {
            State::Live => line.push_str("\tlive"),
            State::Withdrawn => line.push_str("\twithdrawn"),
            State::Replaced(by) => {
                line.push_str("\treplaced by ");
                line.extend(utf8_percent_encode(by, ESCAPED));
            }
        }
        line.extend(["\t", &printable(&self.label), "\t", &self.content]);
        let _ = write!(line, "\t{}", self.uses);
        for list in [&self.keys, &self.records, &self.witnesses] {
            line.extend(["\t", list.as_str()]);
        }
        line.push('\n');
    }
}
