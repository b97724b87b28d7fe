//! The outcome of a validation, and the forms that it is written in.
//!
//! A report has a `result` for each fault that the shapes found, and a `remark` for each thing
//! that kept them from looking. Every form shows both, so that none is green on unchecked data.

mod baseline;
mod github;
mod json;
mod junit;
mod place;
mod remark;
mod result;
mod sarif;
mod text;
mod w3c;

use std::fmt;
use std::io::{BufWriter, Write};
use std::sync::Arc;

use hashbrown::HashMap;

pub(crate) use self::baseline::Baseline;
use self::place::Checkout;
pub(crate) use self::remark::Remark;
pub use self::result::ValidationResult;
pub(super) use self::result::{Node, Way};
use crate::graph::Prefixes;
use crate::graph::term::Encoded;
use crate::{Diagnostics, Result, Severity};

/// What [`Shapes::validate`](crate::Shapes::validate) found. `Display` gives the text form.
#[derive(Debug)]
pub struct Report {
    results: Vec<ValidationResult>,
    notes: Vec<Remark>,
    /// What could not be read or done.
    unread: Vec<Remark>,
    /// How many such there were, which may be more than are kept.
    unreadable: usize,
    prefixes: Prefixes,
    /// How many results a baseline has taken out.
    known: usize,
    pub(super) has_targets: bool,
    /// The least severity that fails the check.
    pub(crate) fail_on: Severity,
    pub(crate) checkout: Checkout,
    /// The URL of the folder that holds the sources, then of each other folder that a baseline's
    /// relative IRIs may start from.
    pub(crate) roots: Vec<String>,
}

/// A form that a [`Report`] can be written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReportFormat {
    /// Grouped by rule, with counts and a few examples.
    #[default]
    Text,
    /// Every result, as JSON.
    Json,
    /// The W3C validation report, in Turtle.
    Turtle,
    /// JUnit XML, with a test case for each rule that has results.
    Junit,
    /// SARIF 2.1.0.
    Sarif,
    /// Workflow commands that GitHub Actions shows as annotations.
    Github,
}

impl Report {
    pub(super) fn new(results: Vec<ValidationResult>, prefixes: Prefixes) -> Self {
        Self {
            results,
            notes: Vec::new(),
            unread: Vec::new(),
            unreadable: 0,
            prefixes,
            known: 0,
            has_targets: false,
            fail_on: Severity::Violation,
            checkout: Checkout::default(),
            roots: Vec::new(),
        }
    }

    pub(crate) fn empty() -> Self {
        Self::new(Vec::new(), Prefixes(Vec::new()))
    }

    /// Adds the report on one more part of the data, which may be a named graph.
    pub(crate) fn merge(&mut self, mut other: Self, graph: Option<&str>) {
        let part: Option<Arc<str>> = graph.map(Into::into);
        for result in &mut other.results {
            result.part.clone_from(&part);
        }
        if self.results.is_empty() {
            self.results = other.results;
        } else {
            self.results.append(&mut other.results);
        }
        self.has_targets |= other.has_targets;
        self.add_notes(other.notes);
        for declared in other.prefixes.0 {
            if self.prefixes.0.iter().all(|known| known.0 != declared.0) {
                self.prefixes.0.push(declared);
            }
        }
    }

    pub(crate) fn add_notes(&mut self, notes: impl IntoIterator<Item = Remark>) {
        self.notes.extend(notes);
        self.notes.sort();
        self.notes.dedup();
    }

    pub(crate) fn note_if_idle(&mut self) {
        if !self.has_targets {
            let text = "the shapes target nothing in the data; check their namespaces and classes";
            self.notes.push(Remark::warning(text, None));
        }
    }

    pub(crate) fn add_error(&mut self, error: Remark) {
        self.unread.push(error);
        self.unreadable += 1;
    }

    /// Adds what never reached the graph, so that no form of the report hides it.
    pub(crate) fn add_faults(&mut self, diagnostics: &Diagnostics) {
        self.unreadable += diagnostics.errors();
        for fault in diagnostics.faults() {
            match fault.severity {
                Severity::Violation => self.unread.push(fault.into()),
                _ => self.notes.push(fault.into()),
            }
        }
    }

    /// Whether anything is as severe as `fail_on`.
    pub(crate) fn fails(&self) -> bool {
        let of_results = self.results.iter().map(ValidationResult::severity);
        let mut severities = self.remarks().map(|it| it.severity).chain(of_results);
        severities.any(|severity| severity >= self.fail_on)
    }

    /// The errors, then the warnings.
    pub(crate) fn remarks(&self) -> impl Iterator<Item = &Remark> {
        self.unread.iter().chain(&self.notes)
    }

    /// SHACL's `sh:conforms`: there is no result at all, not even a warning.
    pub fn conforms(&self) -> bool {
        self.results.is_empty() && self.unreadable == 0
    }

    /// The number of results with this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.results
            .iter()
            .filter(|result| result.severity() == severity)
            .count()
    }

    /// Every result.
    pub fn results(&self) -> impl ExactSizeIterator<Item = &ValidationResult> {
        self.results.iter()
    }

    /// Doubts about the validation itself: a feature that was not run, shapes that target nothing.
    pub fn notes(&self) -> impl ExactSizeIterator<Item = &str> {
        self.notes.iter().map(|note| note.text.as_str())
    }

    /// Writes the report.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, format: ReportFormat, mut writer: impl Write) -> Result<()> {
        let out = &mut BufWriter::with_capacity(1 << 16, &mut writer as &mut dyn Write);
        match format {
            ReportFormat::Text => write!(out, "{self}")?,
            ReportFormat::Json => json::write(self, out)?,
            ReportFormat::Turtle => w3c::write(self, out)?,
            ReportFormat::Junit => junit::write(self, out)?,
            ReportFormat::Sarif => sarif::write(self, out)?,
            ReportFormat::Github => github::write(self, out)?,
        }
        Ok(out.flush()?)
    }

    /// The results of each rule: the least severe first, then the rarest.
    fn groups(&self) -> Vec<Vec<&ValidationResult>> {
        let mut positions = HashMap::new();
        let mut groups: Vec<Vec<&ValidationResult>> = Vec::new();
        for result in &self.results {
            let position = *positions
                .entry(Arc::as_ptr(&result.rule))
                .or_insert(groups.len());
            if position == groups.len() {
                groups.push(Vec::new());
            }
            groups[position].push(result);
        }
        groups.sort_by_key(|group| (group[0].severity(), group.len(), &group[0].rule.id));
        groups
    }

    /// A result's path in SPARQL's syntax, with labels.
    fn path_in_words(&self, result: &ValidationResult) -> Option<String> {
        result.path_with(&|term| self.prefixes.describe(term))
    }

    /// What is at fault, on one line: the node, and the path and value where they add to it.
    fn subject(&self, result: &ValidationResult) -> String {
        let mut subject = result.focus.name.to_string();
        if let Some(graph) = &result.part {
            subject = format!(
                "{subject} in graph {}",
                self.prefixes.abbreviate(Encoded(graph))
            );
        }
        if let Some(path) = self
            .path_in_words(result)
            .filter(|_| result.predicate.is_some())
        {
            subject = format!("{subject}, {path}");
        }
        match result
            .value
            .as_ref()
            .filter(|value| value.term != result.focus.term)
        {
            Some(value) => format!("{subject}: {}", value.name),
            None => subject,
        }
    }

    /// The message, what is at fault, the inner causes and the place, for a form that has just one
    /// text. A service can show a line, but not a record.
    fn located(&self, result: &ValidationResult) -> String {
        let mut text = format!("{}\n{}", result.message(), self.subject(result));
        for cause in result.innermost_causes() {
            text.extend(["\nbecause: ", cause.message()]);
        }
        if let Some(location) = result.location() {
            text.extend(["\nat ", &location.to_string()]);
        }
        text
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write(self, f)
    }
}
