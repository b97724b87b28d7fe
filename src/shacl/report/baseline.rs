//! The results that a catalogue is known to have, so that only new ones fail.
//!
//! A result is known by its rule, focus node and value, and never by its place in a file.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::json::array;
use super::{Node, Report, ValidationResult};
use crate::text::Digest;
use crate::{Error, Result};

const FORMAT: &str = "wemi-baseline";
const VERSION: u32 = 1;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Entry {
    focus: String,
    rule: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    path: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    value: Option<String>,
}

/// Blank nodes that are reached the same way share an entry, so each has a count.
#[derive(Debug, Default)]
pub(crate) struct Baseline(BTreeMap<Entry, usize>);

impl Entry {
    pub fn digest(&self) -> Digest {
        Digest::of(
            [&self.focus, &self.rule]
                .into_iter()
                .chain(&self.path)
                .chain(&self.value),
        )
    }
}

impl ValidationResult {
    pub(super) fn entry(&self) -> Entry {
        let lasting = |node: &Node| node.way.as_ref().unwrap_or(&node.term).to_string();
        Entry {
            focus: lasting(&self.focus),
            rule: self.rule.id.clone(),
            path: self.predicate.as_deref().map(str::to_owned),
            value: self
                .value
                .as_deref()
                .filter(|value| value.term != self.focus.term)
                .map(lasting),
        }
    }
}

impl Baseline {
    pub fn of(report: &Report) -> Self {
        report.results.iter().map(ValidationResult::entry).collect()
    }

    pub fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct File {
            format: String,
            version: u32,
            #[serde(default)]
            results: serde_json::Value,
        }
        let invalid = |cause: &dyn std::fmt::Display| {
            Error::usage(format_args!("this is not a baseline: {cause}"))
                .with_help("make one with --write-baseline")
        };
        let file: File = serde_json::from_str(text.trim_start_matches('\u{FEFF}'))
            .map_err(|error| invalid(&error))?;
        if file.format != FORMAT {
            return Err(invalid(&format_args!("its format is \"{}\"", file.format)));
        }
        if file.version > VERSION {
            return Err(
                Error::usage("this baseline is from a newer version of wemi")
                    .with_help("upgrade wemi"),
            );
        }
        let entries: Vec<Entry> =
            serde_json::from_value(file.results).map_err(|error| invalid(&error))?;
        Ok(entries.into_iter().collect())
    }

    /// One sorted line a result, so that version control shows what was mended.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        write!(
            out,
            "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  \"results\": "
        )?;
        let entries = self
            .0
            .iter()
            .flat_map(|(entry, &count)| std::iter::repeat_n(entry, count));
        array(entries.map(|entry| serde_json::json!(entry)), &mut out)?;
        out.write_all(b"\n}\n")
    }

    /// Takes the known results out of a report, and returns how many no longer occur.
    pub fn apply(mut self, report: &mut Report) -> usize {
        let before = report.results.len();
        report.results.retain(|result| {
            let left = self.0.get_mut(&result.entry()).filter(|left| **left > 0);
            left.map(|left| *left -= 1).is_none()
        });
        report.known = before - report.results.len();
        self.0.values().sum()
    }
}

impl FromIterator<Entry> for Baseline {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Self {
        let mut baseline = Self::default();
        for entry in entries {
            *baseline.0.entry(entry).or_default() += 1;
        }
        baseline
    }
}
