//! Messages about the input, grouped so that one slip made 10,000 times is one message.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::text::prose::{count, printable};

/// How many places a group of messages shows.
pub(crate) const EXAMPLES: usize = 3;

/// How many of each fault a report has room for.
const FAULTS: usize = 25_000;

/// How much a message or a validation result matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Worth knowing; nothing is wrong.
    Info,
    /// Poor data that can still be published.
    Warning,
    /// Broken data.
    Violation,
}

impl Severity {
    /// What a message of this severity starts with.
    pub(crate) fn level(self) -> &'static str {
        match self {
            Self::Info => "note",
            Self::Warning => "warning",
            Self::Violation => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Violation => "violation",
        })
    }
}

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub(crate) file: Arc<str>,
    pub(crate) line: Option<u64>,
    pub(crate) record: Option<u64>,
    pub(crate) record_id: Option<Box<str>>,
}

impl Location {
    pub(crate) fn in_file(file: &Arc<str>) -> Self {
        Self {
            file: file.clone(),
            line: None,
            record: None,
            record_id: None,
        }
    }

    pub(crate) fn at_line(file: &Arc<str>, line: u64) -> Self {
        Self {
            line: Some(line),
            ..Self::in_file(file)
        }
    }

    /// The file as it was named.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1, in a text format.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The record's 001.
    pub fn record_id(&self) -> Option<&str> {
        self.record_id.as_deref()
    }

    /// The number of the MARC record in its file, counted from 1.
    pub fn record(&self) -> Option<u64> {
        self.record
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        if let Some(record) = self.record {
            write!(f, ", record {record}")?;
        }
        match &self.record_id {
            Some(id) => write!(f, " (001 = {})", printable(id)),
            None => Ok(()),
        }
    }
}

/// One message. Those with the same summary are grouped, so particulars go in the detail.
#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    severity: Severity,
    summary: Cow<'static, str>,
    help: Cow<'static, str>,
    field: String,
    detail: String,
    /// Whether the detail is a value that does not reach the graph.
    is_loss: bool,
    /// Whether it warns of data that a check of the graph cannot see.
    is_omission: bool,
}

impl Diagnostic {
    pub fn new(severity: Severity, summary: impl Into<Cow<'static, str>>) -> Self {
        let (field, detail) = Default::default();
        Self {
            severity,
            summary: summary.into(),
            help: "".into(),
            field,
            detail,
            is_loss: false,
            is_omission: false,
        }
    }

    pub fn error(summary: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Violation, summary)
    }

    pub fn warning(summary: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Warning, summary)
    }

    /// A warning of data that is left out, and so goes unchecked.
    pub fn omission(summary: impl Into<Cow<'static, str>>) -> Self {
        Self {
            is_omission: true,
            ..Self::warning(summary)
        }
    }

    fn is_fault(&self) -> bool {
        self.is_omission || self.severity == Severity::Violation
    }

    pub fn note(summary: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Info, summary)
    }

    pub fn help(self, help: impl Into<Cow<'static, str>>) -> Self {
        Self {
            help: help.into(),
            ..self
        }
    }

    pub fn field(self, field: impl fmt::Display) -> Self {
        Self {
            field: field.to_string(),
            ..self
        }
    }

    pub fn detail(self, detail: impl fmt::Display) -> Self {
        Self {
            detail: detail.to_string(),
            ..self
        }
    }

    /// Names a value that is left out.
    pub fn lost(self, value: &str) -> Self {
        Self {
            is_loss: true,
            ..self.detail(value)
        }
    }

    /// Whether it says that this value of a field or column is left out.
    pub fn loses(&self, field: &str, value: &str) -> bool {
        self.is_loss && self.field.starts_with(field) && self.detail == value
    }

    /// Makes an error a warning if the user asked for leniency.
    pub fn unless(self, lenient: bool) -> Self {
        let limit = if lenient {
            Severity::Warning
        } else {
            Severity::Violation
        };
        Self {
            severity: self.severity.min(limit),
            ..self
        }
    }
}

/// What was wrong or worth noting in the input. `Display` gives the messages for a person to read.
#[derive(Debug, Default)]
pub struct Diagnostics {
    groups: HashMap<(Severity, Cow<'static, str>), Group>,
    /// Whether every message is kept, and not only a few examples of each fault.
    pub(crate) keeps_all: bool,
    /// Whether the errors and omissions are kept, for a validation report.
    pub(crate) keeps_faults: bool,
}

/// One of the [`Diagnostics`]. A part that it does not have is empty.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Message<'a> {
    /// A violation is a record or statement that could not be read.
    pub severity: Severity,
    /// The file and record.
    pub location: &'a Location,
    /// The fault, in the same words wherever it is found.
    pub summary: &'a str,
    /// The field or column, such as `020 $a`.
    pub field: &'a str,
    /// The value at fault, or other particulars.
    pub value: &'a str,
    /// The remedy.
    pub help: &'a str,
}

#[derive(Debug)]
struct Group {
    order: usize,
    count: usize,
    examples: Vec<(Location, Diagnostic)>,
}

impl Diagnostics {
    /// The number of records or statements that could not be read, and are missing from the result.
    pub fn errors(&self) -> usize {
        self.count(Severity::Violation)
    }

    /// The number of lesser faults.
    pub fn warnings(&self) -> usize {
        self.count(Severity::Warning)
    }

    /// The messages in the order of their places: a few of each fault, or all after
    /// [`Converter::with_every_message`](crate::Converter::with_every_message).
    pub fn messages(&self) -> impl Iterator<Item = Message<'_>> {
        self.messages_where(|_| true)
    }

    /// The errors and omissions.
    pub(crate) fn faults(&self) -> impl Iterator<Item = Message<'_>> {
        self.messages_where(Diagnostic::is_fault)
    }

    fn messages_where(
        &self,
        is_wanted: fn(&Diagnostic) -> bool,
    ) -> std::vec::IntoIter<Message<'_>> {
        let mut groups: Vec<&Group> = self.groups.values().collect();
        groups.sort_by_key(|group| group.order);
        let mut messages = Vec::new();
        for (location, diagnostic) in groups.into_iter().flat_map(|group| &group.examples) {
            if !is_wanted(diagnostic) {
                continue;
            }
            messages.push(Message {
                severity: diagnostic.severity,
                location,
                summary: &diagnostic.summary,
                field: &diagnostic.field,
                value: &diagnostic.detail,
                help: &diagnostic.help,
            });
        }
        messages.sort_by_key(|message| message.location);
        messages.into_iter()
    }

    pub(crate) fn push(&mut self, location: &Location, diagnostic: Diagnostic) {
        let order = self.groups.len();
        let group = self
            .groups
            .entry((diagnostic.severity, diagnostic.summary.clone()))
            .or_insert_with(|| Group {
                order,
                count: 0,
                examples: Vec::new(),
            });
        group.count += 1;
        let room = if self.keeps_faults && diagnostic.is_fault() {
            FAULTS
        } else {
            EXAMPLES
        };
        if self.keeps_all || group.examples.len() < room {
            group.examples.push((location.clone(), diagnostic));
        }
    }

    /// Adds messages that have been held back. They must be few, so that all are examples.
    pub(crate) fn extend(&mut self, other: Self) {
        for (location, diagnostic) in other.groups.into_values().flat_map(|group| group.examples) {
            self.push(&location, diagnostic);
        }
    }

    fn count(&self, severity: Severity) -> usize {
        self.groups
            .iter()
            .filter(|(key, _)| key.0 == severity)
            .map(|(_, group)| group.count)
            .sum()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Errors come last, where the eye lands.
        let mut groups: Vec<_> = self.groups.iter().collect();
        groups.sort_by_key(|((severity, _), group)| (*severity, group.order));
        for ((severity, summary), group) in groups {
            let level = severity.level();
            write!(f, "{level}: {}", printable(summary))?;
            if group.count > 1 {
                write!(f, " ({})", count(group.count, "time"))?;
            }
            writeln!(f)?;
            for (location, example) in group.examples.iter().take(EXAMPLES) {
                write!(f, "  --> {location}")?;
                for (separator, text) in [(", ", &example.field), (": ", &example.detail)] {
                    if !text.is_empty() {
                        write!(f, "{separator}{}", printable(text))?;
                    }
                }
                writeln!(f)?;
            }
            match group.examples.first() {
                Some((_, first)) if !first.help.is_empty() => {
                    writeln!(f, "  help: {}\n", printable(&first.help))?;
                }
                _ => writeln!(f)?,
            }
        }
        Ok(())
    }
}
