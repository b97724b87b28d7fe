//! The cataloguer's merges and splits: the review file, with its decisions filled in.

use std::path::Path;
use std::sync::Arc;

use hashbrown::HashMap;

use super::super::sets::Sets;
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::map::{Description, RecordIdentity, Sort};
use crate::read::{Input, InputFormat, table};
use crate::{Error, Result};

/// Keeps a spreadsheet from taking a record's number for a number.
pub(super) const PREFIX: &str = "manifestation:";
pub(super) const COLUMNS: [&str; 3] = ["decision", "record", "other_record"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides(pub(super) Vec<Override>);

#[derive(Clone, Debug)]
pub(super) struct Override {
    pub is_merge: bool,
    pub records: [String; 2],
    location: Location,
}

/// Pairs of nodes. Of a split, the second is the one that leaves.
#[derive(Default)]
pub(super) struct Decisions {
    pub merges: Vec<(usize, usize)>,
    pub splits: Vec<(usize, usize)>,
}

impl Overrides {
    pub fn open(path: &Path) -> Result<Self> {
        let mut input = Input::open(path, Some(InputFormat::Csv), None)?;
        let (text, name) = (
            input.text(&mut Diagnostics::default())?,
            Arc::from(&*input.name),
        );
        let (rows, unclosed) = table::rows(&text, table::delimiter(&text).unwrap_or(b','));
        let refuse = |line, cause: &str| Error::usage(cause).about(Location::at_line(&name, line));
        if let Some(line) = unclosed {
            return Err(refuse(line, "a quotation mark is never closed"));
        }
        let header = rows.iter().enumerate().find_map(|(at, row)| {
            let [a, b, c] = COLUMNS.map(|name| {
                row.cells
                    .iter()
                    .position(|cell| cell.eq_ignore_ascii_case(name))
            });
            Some((at, [a?, b?, c?]))
        });
        let (at, columns) = header.ok_or_else(|| {
            refuse(
                1,
                "an overrides file needs the columns decision, record and other_record",
            )
            .with_help("`wemi report --review` writes one")
        })?;
        let mut overrides = Vec::new();
        for row in &rows[at + 1..] {
            let [decision, a, b] =
                columns.map(|column| row.cells.get(column).map_or("", String::as_str));
            let is_merge = match &*decision.to_lowercase() {
                "" => continue,
                "merge" | "same" | "join" => true,
                "split" | "different" | "apart" => false,
                _ => {
                    return Err(refuse(row.line, &format!("\"{decision}\" is no decision"))
                        .with_help("write merge or split, or leave it empty"));
                }
            };
            let records =
                [a, b].map(|record| record.strip_prefix(PREFIX).unwrap_or(record).to_owned());
            overrides.push(Override {
                is_merge,
                records,
                location: Location::at_line(&name, row.line),
            });
        }
        Ok(Self(overrides))
    }

    /// Whether a file has decisions that these do not.
    pub fn would_be_lost_from(&self, path: &Path) -> bool {
        let is_kept = |row: &Override| {
            self.0
                .iter()
                .any(|own| (own.is_merge, &own.records) == (row.is_merge, &row.records))
        };
        Self::open(path).is_ok_and(|theirs| !theirs.0.iter().all(is_kept))
    }

    /// `own` has the node of each record's own work.
    pub(super) fn resolve(
        &self,
        descriptions: &[Description],
        own: &[Option<usize>],
        diagnostics: &mut Diagnostics,
    ) -> Decisions {
        let mut decisions = Decisions::default();
        if self.0.is_empty() {
            return decisions;
        }
        let (mut by_id, mut by_number) = (HashMap::new(), HashMap::new());
        for (at, record) in descriptions
            .iter()
            .enumerate()
            .filter(|(_, record)| record.sort == Sort::Bibliographic)
        {
            by_id.insert(crate::map::record_id(record), at);
            if let RecordIdentity::Number { number, .. } = &record.identity {
                by_number
                    .entry(&**number)
                    .or_insert(Some(at))
                    .take_if(|known| *known != at);
            }
        }
        // Splits come first, so that a merge that contradicts one can be named.
        let mut sets = Sets::new(descriptions.len());
        for row in [false, true]
            .into_iter()
            .flat_map(|is_merge| self.0.iter().filter(move |row| row.is_merge == is_merge))
        {
            let find = |name: &String| {
                by_id
                    .get(&**name)
                    .copied()
                    .or_else(|| *by_number.get(&**name)?)
                    .and_then(|at| Some((at, own[at]?)))
            };
            let diagnostic = match row.records.each_ref().map(find) {
                [Some(a), Some(b)] if !row.is_merge => {
                    sets.keep_apart(a.0, b.0);
                    decisions.splits.push((a.1, b.1));
                    continue;
                }
                [Some(a), Some(b)] if sets.join(a.0, b.0).is_some() => {
                    decisions.merges.push((a.1, b.1));
                    continue;
                }
                [Some(_), Some(_)] => {
                    Diagnostic::warning("a merge contradicts a split, and is not applied")
                        .help("remove one of the two")
                }
                [first, _] => Diagnostic::warning(
                    "an override names no one record with a title, and is not applied",
                )
                .detail(&row.records[usize::from(first.is_some())])
                .help("correct it, or remove the row if the record is gone"),
            };
            diagnostics.push(&row.location, diagnostic);
        }
        decisions
    }
}
