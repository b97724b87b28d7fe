//! The results that a catalogue is known to have, so that only new ones fail.
//!
//! A result is known by its rule, focus node and value, and never by its place in a file. Version
//! 2 adds digests that tell faults apart where those three are the same. An entry of version 1 has
//! none, and accepts any.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::json::array;
use super::{Node, Report, ValidationResult};
use crate::shacl::terms::lasting;
use crate::text::{Digest, opaque_id};
use crate::{Error, Result};

const FORMAT: &str = "wemi-baseline";
const VERSION: u32 = 2;

/// The order of the fields matters: entries that differ only in the last ones lie side by side.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Entry {
    focus: String,
    rule: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    path: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    /// What the constraint demands, how severely, and what else its query found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    constraint: Option<String>,
    /// What is said of the focus node and the value, where they are blank.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    blank: Option<String>,
    /// The inner faults of a nested shape.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    causes: BTreeSet<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Baseline {
    /// Blank nodes that are alike share an entry, so each has a count.
    entries: BTreeMap<Entry, usize>,
    warnings: BTreeSet<String>,
}

fn short(digest: Digest) -> String {
    opaque_id(digest)[..10].to_owned()
}

/// A relative IRI has been resolved against the place of its file, which differs between
/// checkouts. This makes it relative again, to `root`: a folder's URL with a slash at its end.
fn portable(text: &str, root: Option<&str>) -> String {
    let mut text = text.to_owned();
    let mut folder = root.unwrap_or_default();
    let mut way = String::from("<./");
    while folder.len() > "file:///".len() && text.contains("<file:") {
        text = text.replace(&format!("<{folder}"), &way);
        folder = folder.trim_end_matches('/').trim_end_matches(|c| c != '/');
        way.push_str("../");
    }
    text
}

impl Node {
    fn lasting(&self) -> &str {
        self.way.as_ref().map_or(&self.term, |way| &way.steps)
    }
}

impl ValidationResult {
    /// The value, unless that is the focus node again.
    fn other_value(&self) -> Option<&Node> {
        self.value
            .as_deref()
            .filter(|it| it.term != self.focus.term)
    }

    fn blank_nodes(&self) -> impl Iterator<Item = &super::Way> {
        let nodes = [Some(&*self.focus), self.other_value()].into_iter();
        nodes.filter_map(|node| node?.way.as_deref())
    }

    /// The entry as version 1 has it.
    fn plain_entry(&self, root: Option<&str>) -> Entry {
        Entry {
            focus: portable(self.focus.lasting(), root),
            rule: portable(&self.rule.id, root),
            path: self.predicate.as_deref().map(|path| portable(path, root)),
            value: self.other_value().map(|it| portable(it.lasting(), root)),
            constraint: None,
            blank: None,
            causes: BTreeSet::new(),
        }
    }

    fn entry(&self, root: Option<&str>) -> Entry {
        let blank = self.blank_nodes().filter_map(|way| way.likeness);
        let causes = self.innermost_causes().into_iter();
        Entry {
            constraint: Some(short(self.demand())),
            blank: blank.reduce(Digest::and).map(short),
            causes: causes.map(|cause| short(cause.as_cause(root))).collect(),
            ..self.plain_entry(root)
        }
    }

    fn demand(&self) -> Digest {
        let particulars = self.particulars.as_deref();
        particulars.map_or(self.rule.demand, |it| self.rule.demand.and(*it))
    }

    fn as_cause(&self, root: Option<&str>) -> Digest {
        let value = self.other_value().map_or("", |value| lasting(&value.term));
        let path = self.predicate.as_deref().map_or("", lasting);
        let rule = portable(&self.rule.id, root);
        Digest::of([&rule, lasting(&self.focus.term), path, value]).and(self.demand())
    }

    /// The same for one fault on every run, so that a service can follow it.
    pub(super) fn fingerprint(&self, root: Option<&str>) -> Digest {
        let entry = self.plain_entry(root);
        let parts = [&entry.focus, &entry.rule].into_iter();
        Digest::of(parts.chain(&entry.path).chain(&entry.value))
    }
}

impl Baseline {
    pub fn of(report: &Report) -> Self {
        let root = report.roots.first().map(String::as_str);
        let notes = report.notes.iter();
        let mut baseline = Self {
            entries: BTreeMap::new(),
            warnings: notes.map(|note| portable(&note.text, root)).collect(),
        };
        for result in &report.results {
            *baseline.entries.entry(result.entry(root)).or_default() += 1;
        }
        baseline
    }

    pub fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct File {
            format: String,
            version: u32,
            #[serde(default)]
            results: serde_json::Value,
            #[serde(default)]
            warnings: BTreeSet<String>,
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
        let listed: Vec<Entry> =
            serde_json::from_value(file.results).map_err(|error| invalid(&error))?;
        let mut entries = BTreeMap::new();
        for entry in listed {
            *entries.entry(entry).or_default() += 1;
        }
        Ok(Self {
            entries,
            warnings: file.warnings,
        })
    }

    /// One sorted line a result, so that version control shows what was mended.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        write!(
            out,
            "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  \"results\": "
        )?;
        let entries = self.entries.iter();
        let entries = entries.flat_map(|(entry, &count)| std::iter::repeat_n(entry, count));
        array(entries.map(|entry| serde_json::json!(entry)), &mut out)?;
        if !self.warnings.is_empty() {
            out.write_all(b",\n  \"warnings\": ")?;
            array(
                self.warnings.iter().map(|text| text.as_str().into()),
                &mut out,
            )?;
        }
        out.write_all(b"\n}\n")
    }

    /// Takes what is known out of a report, and returns how many results no longer occur.
    pub fn apply(mut self, report: &mut Report) -> usize {
        let root = self.root(report);
        let root = root.as_deref();
        let before = report.results.len();
        // Those that are just as they were go first, so that a changed one takes no other's entry.
        report
            .results
            .retain(|result| !self.take(&result.entry(root)));
        report.results.retain(|result| {
            let entry = self.changed(result, root);
            !self.take(&entry.unwrap_or_else(|| result.plain_entry(None)))
        });
        report.known = before - report.results.len();
        report
            .notes
            .retain(|note| !self.warnings.contains(&portable(&note.text, root)));
        for result in &mut report.results {
            result.trim_causes();
        }
        self.entries.values().sum()
    }

    /// The folder that the baseline's relative IRIs start from. Other sources may have been named
    /// when it was saved, so it is the one that explains the most results.
    fn root(&self, report: &Report) -> Option<String> {
        let is_local = |result: &&ValidationResult| {
            let entry = result.plain_entry(None);
            let mut parts = [entry.focus, entry.rule].into_iter().chain(entry.value);
            parts.any(|part| part.contains("<file:"))
        };
        let local: Vec<_> = report.results.iter().filter(is_local).collect();
        let explained = |root: &&String| {
            let entries = local.iter().map(|result| result.entry(Some(root)));
            entries.filter(|it| self.entries.contains_key(it)).count()
        };
        report.roots.iter().rev().max_by_key(explained).cloned()
    }

    /// The entry of a fault that has only got better, or whose blank nodes can be no others.
    fn changed(&self, result: &ValidationResult, root: Option<&str>) -> Option<Entry> {
        let now = result.entry(root);
        let is_certain = result.blank_nodes().all(|way| way.is_only);
        let stem = |entry: &Entry| Entry {
            blank: entry.blank.clone().filter(|_| !is_certain),
            causes: BTreeSet::new(),
            ..entry.clone()
        };
        let first = stem(&now);
        self.entries
            .range(&first..)
            .take_while(|(saved, _)| stem(saved) == first)
            .find(|(saved, left)| **left > 0 && now.causes.is_subset(&saved.causes))
            .map(|(saved, _)| saved.clone())
    }

    fn take(&mut self, entry: &Entry) -> bool {
        match self.entries.get_mut(entry) {
            Some(left @ 1..) => {
                *left -= 1;
                true
            }
            _ => false,
        }
    }
}
