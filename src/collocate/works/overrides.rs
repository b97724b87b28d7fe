//! The cataloguer's merges, splits and names: the review file, with its decisions filled in.

use std::io;
use std::path::Path;
use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::HashMap;

use super::nodes::{self, Node};
use crate::collocate::keys::Keys;
use crate::collocate::records::Records;
use crate::collocate::sets::Sets;
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::map::{RecordIdentity, Sort, WORK};
use crate::model::{Attribute, Catalogue, EntityId, Kind};
use crate::read::{Input, InputFormat, table};
use crate::text::Digest;
use crate::{Error, Result};

/// Keeps a spreadsheet from taking a record's number for a number.
pub(super) const PREFIX: &str = "manifestation:";
pub(super) const COLUMNS: [&str; 3] = ["decision", "record", "other_record"];
/// A file need not have it.
pub(super) const NAME_COLUMN: &str = "name";

#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides(pub(super) Vec<Override>);

#[derive(Clone, Debug)]
pub(super) struct Override {
    pub decision: Decision,
    pub records: [String; 2],
    location: Location,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Decision {
    Merge,
    Split,
    /// The title of the first record's work.
    Name(String),
}

/// Pairs of nodes. Of a split, the second is the one that leaves.
#[derive(Default)]
pub(super) struct Decisions {
    pub merges: Vec<[usize; 2]>,
    pub splits: Vec<[usize; 2]>,
}

/// A name that waits for its work to be in the catalogue.
pub(in crate::collocate) struct Naming<'a> {
    name: &'a str,
    row: &'a Override,
    /// That of the work, if the row names one of its records.
    key: Option<Digest>,
}

/// The bibliographic records by what an override may call them.
#[derive(Default)]
struct Lookup {
    by_id: HashMap<CompactString, usize>,
    by_number: HashMap<CompactString, Option<usize>>,
}

impl Overrides {
    pub fn open(path: &Path) -> Result<Self> {
        let mut input = Input::open(path, Some(InputFormat::Csv), None)?;
        let text = input.text(&mut Diagnostics::default())?;
        let file = Arc::from(&*input.name);
        let (rows, unclosed) = table::rows(&text, table::delimiter(&text).unwrap_or(b','));
        let refuse = |line, cause: &str| Error::usage(cause).about(Location::at_line(&file, line));
        if let Some(line) = unclosed {
            return Err(refuse(line, "a quotation mark is never closed"));
        }
        let column = |row: &table::Row, name| {
            row.cells
                .iter()
                .position(|cell| cell.eq_ignore_ascii_case(name))
        };
        let is_header = |row| COLUMNS.iter().all(|name| column(row, name).is_some());
        let Some(header) = rows.iter().position(is_header) else {
            let cause = "an overrides file needs the columns decision, record and other_record";
            return Err(refuse(1, cause).with_help("`wemi report --review` writes one"));
        };
        let mut overrides = Vec::new();
        for row in &rows[header + 1..] {
            let cell = |name| {
                column(&rows[header], name)
                    .and_then(|at| row.cells.get(at))
                    .map_or("", String::as_str)
            };
            let [word, record, other] = COLUMNS.map(cell);
            let decision = match &*word.to_lowercase() {
                "" => continue,
                "merge" | "same" | "join" => Decision::Merge,
                "split" | "different" | "apart" => Decision::Split,
                "name" if cell(NAME_COLUMN).is_empty() => {
                    return Err(refuse(row.line, "the row gives no name")
                        .with_help("write the work's title in a column that is headed name"));
                }
                "name" => Decision::Name(cell(NAME_COLUMN).into()),
                _ => {
                    return Err(refuse(row.line, &format!("\"{word}\" is no decision"))
                        .with_help("write merge or split, or name, or leave it empty"));
                }
            };
            overrides.push(Override {
                decision,
                records: [record, other].map(|it| it.strip_prefix(PREFIX).unwrap_or(it).to_owned()),
                location: Location::at_line(&file, row.line),
            });
        }
        Ok(Self(overrides))
    }

    /// Whether a file has decisions that these do not.
    pub fn would_be_lost_from(&self, path: &Path) -> bool {
        let is_kept = |row: &Override| {
            self.0
                .iter()
                .any(|own| own.decision == row.decision && own.records == row.records)
        };
        Self::open(path).is_ok_and(|theirs| !theirs.0.iter().all(is_kept))
    }

    pub(super) fn resolve(
        &self,
        records: &Records,
        nodes: &[Node],
        diagnostics: &mut Diagnostics,
    ) -> io::Result<Decisions> {
        let mut decisions = Decisions::default();
        if self.0.is_empty() {
            return Ok(decisions);
        }
        let records = Lookup::new(records)?;
        let mut sets = Sets::new(nodes.len());
        // Splits come first, so that a merge that contradicts one can be named.
        let splits = self.0.iter().filter(|row| row.decision == Decision::Split);
        for row in splits.chain(self.0.iter().filter(|row| row.decision == Decision::Merge)) {
            let node = |name: &String| nodes::find(nodes, records.find(name)?, WORK);
            match row.records.each_ref().map(node) {
                [Some(a), Some(b)] if row.decision == Decision::Split => {
                    sets.keep_apart(a, b);
                    decisions.splits.push([a, b]);
                }
                [Some(a), Some(b)] if sets.join(a, b).is_some() => decisions.merges.push([a, b]),
                [Some(_), Some(_)] => {
                    let warning =
                        Diagnostic::warning("a merge contradicts a split, and is not applied");
                    diagnostics.push(&row.location, warning.help("remove one of the two"));
                }
                [first, _] => row.report_unknown(usize::from(first.is_some()), diagnostics),
            }
        }
        Ok(decisions)
    }

    pub(in crate::collocate) fn namings(
        &self,
        records: &Records,
        keys: &Keys,
    ) -> io::Result<Vec<Naming<'_>>> {
        let mut namings = Vec::new();
        for row in &self.0 {
            if let Decision::Name(name) = &row.decision {
                let key = None;
                namings.push(Naming { name, row, key });
            }
        }
        if !namings.is_empty() {
            let records = Lookup::new(records)?;
            for naming in &mut namings {
                let record = records.find(&naming.row.records[0]);
                naming.key = record.map(|record| keys.get(record, WORK));
            }
        }
        Ok(namings)
    }
}

impl Override {
    fn report_unknown(&self, which: usize, diagnostics: &mut Diagnostics) {
        let warning =
            Diagnostic::warning("an override names no one record with a title, and is not applied")
                .detail(&self.records[which])
                .help("correct it, or remove the row if the record is gone");
        diagnostics.push(&self.location, warning);
    }
}

impl Naming<'_> {
    /// Ids are settled by now, so the name changes none.
    pub fn apply(
        &self,
        catalogue: &mut Catalogue,
        handle: impl Fn(Digest) -> Option<EntityId>,
        diagnostics: &mut Diagnostics,
    ) {
        let by_id = || catalogue.find(super::explanation::work_id(&self.row.records[0]));
        let work = self.key.map_or_else(by_id, handle);
        let Some(work) = work.filter(|&work| catalogue.entity(work).kind == Kind::Work) else {
            return self.row.report_unknown(0, diagnostics);
        };
        let work = catalogue.entity_mut(work);
        work.attributes
            .retain(|attribute, _| !matches!(attribute, Attribute::Title | Attribute::Label));
        work.push(Attribute::Title, self.name);
    }
}

impl Lookup {
    fn new(records: &Records) -> io::Result<Self> {
        let mut lookup = Self::default();
        let identities =
            records.gather(records.of_sort(Sort::Bibliographic), |record, found| {
                found.push((record.at, record.identity));
            })?;
        for (at, identity) in identities {
            lookup.by_id.insert(identity.id(Sort::Bibliographic), at);
            if let RecordIdentity::Number { number, .. } = identity {
                let known = lookup.by_number.entry(number).or_insert(Some(at));
                known.take_if(|known| *known != at);
            }
        }
        Ok(lookup)
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.by_id
            .get(name)
            .copied()
            .or_else(|| *self.by_number.get(name)?)
    }
}
