//! Messages about the input, grouped so that one slip made 10,000 times is one message.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::text::prose::{count, printable};

/// How many places a group of messages shows.
pub(crate) const EXAMPLES: usize = 3;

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
        }
    }

    pub fn error(summary: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Violation, summary)
    }

    pub fn warning(summary: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Warning, summary)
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
        if group.examples.len() < EXAMPLES {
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
            let level = match severity {
                Severity::Info => "note",
                Severity::Warning => "warning",
                Severity::Violation => "error",
            };
            write!(f, "{level}: {}", printable(summary))?;
            if group.count > 1 {
                write!(f, " ({})", count(group.count, "time"))?;
            }
            writeln!(f)?;
            for (location, example) in &group.examples {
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
