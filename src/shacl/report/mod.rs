//! The outcome of a validation, and the forms that it is written in.

mod baseline;
mod ci;
mod json;
mod text;
mod w3c;

use std::fmt;
use std::io::{BufWriter, Write};
use std::sync::Arc;

use hashbrown::HashMap;
use oxigraph::model::{Literal, Term};

pub(crate) use self::baseline::Baseline;
use super::shape::{Rule, preferred};

use crate::graph::Prefixes;
use crate::graph::term::Encoded;
use crate::{Location, Result, Severity};

/// What [`Shapes::validate`](crate::Shapes::validate) found. `Display` gives the text form.
#[derive(Debug)]
pub struct Report {
    results: Vec<ValidationResult>,
    notes: Vec<String>,
    prefixes: Prefixes,
    /// How many results a baseline has taken out.
    known: usize,
    /// The least severity that JUnit calls a failure.
    pub(crate) fail_on: Severity,
    /// How many records or statements never reached the graph, so that no summary hides them.
    pub(crate) unreadable: usize,
}

/// One node's failure to meet one constraint.
#[derive(Debug)]
pub struct ValidationResult {
    pub(super) rule: Arc<Rule>,
    pub(super) focus: Arc<Node>,
    pub(super) value: Option<Arc<Node>>,
    /// A path of this result's own, in place of the rule's.
    pub(super) predicate: Option<Box<str>>,
    /// Messages of its own, in place of the rule's.
    pub(super) messages: Box<[Literal]>,
    pub(super) causes: Box<[ValidationResult]>,
}

#[derive(Debug)]
pub(super) struct Node {
    /// In N-Triples form.
    pub term: Box<str>,
    /// For a person to read.
    pub name: Box<str>,
    /// For a blank node, the way to it with IRIs in full, which outlasts its label.
    pub way: Option<Box<str>>,
    pub location: Option<Arc<Location>>,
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
    pub(super) fn new(
        results: Vec<ValidationResult>,
        notes: Vec<String>,
        prefixes: Prefixes,
    ) -> Self {
        Self {
            results,
            notes,
            prefixes,
            known: 0,
            fail_on: Severity::Violation,
            unreadable: 0,
        }
    }

    /// SHACL's `sh:conforms`: there is no result at all, not even a warning.
    pub fn conforms(&self) -> bool {
        self.results.is_empty()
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
        self.notes.iter().map(String::as_str)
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
            ReportFormat::Junit => ci::junit(self, out)?,
            ReportFormat::Sarif => ci::sarif(self, out)?,
            ReportFormat::Github => ci::github(self, out)?,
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
        result.path(&|term| self.prefixes.describe(term))
    }

    /// What is at fault, on one line: the node, and the path and value where they add to it.
    fn subject(&self, result: &ValidationResult) -> String {
        let mut subject = result.focus.name.to_string();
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

    /// The message, what is at fault, and the inner causes, for a form that has just one text.
    fn full_message(&self, result: &ValidationResult) -> String {
        let causes = result
            .innermost_causes()
            .into_iter()
            .map(|cause| format!("\nbecause: {}", cause.message()));
        format!(
            "{}\n{}{}",
            result.message(),
            self.subject(result),
            causes.collect::<String>()
        )
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write(self, f)
    }
}

impl ValidationResult {
    /// The node that was checked.
    pub fn focus_node(&self) -> Term {
        Encoded(&self.focus.term).to_term()
    }

    /// The value that is at fault, if it is one value.
    pub fn value(&self) -> Option<Term> {
        self.value
            .as_ref()
            .map(|value| Encoded(&value.term).to_term())
    }

    /// The shape that has the constraint.
    pub fn source_shape(&self) -> Term {
        Encoded(&self.rule.shape).to_term()
    }

    /// A severity that SHACL does not define counts as a violation.
    pub fn severity(&self) -> Severity {
        self.rule.severity
    }

    /// The shape's message, in English if it has several, or else one made from the constraint.
    pub fn message(&self) -> &str {
        preferred(&self.messages).unwrap_or(&self.rule.summary)
    }

    /// Where the focus node is described in the sources.
    pub fn location(&self) -> Option<&Location> {
        self.focus
            .location
            .as_deref()
            .or_else(|| self.value.as_ref()?.location.as_deref())
    }

    fn path(&self, show: &dyn Fn(Encoded<'_>) -> String) -> Option<String> {
        let own = self
            .predicate
            .as_deref()
            .map(|predicate| show(Encoded(predicate)));
        own.or_else(|| Some(self.rule.path.as_ref()?.to_sparql(show)))
    }

    fn innermost_causes(&self) -> Vec<&Self> {
        let leaves = |cause| {
            if Self::innermost_causes(cause).is_empty() {
                vec![cause]
            } else {
                cause.innermost_causes()
            }
        };
        self.causes.iter().flat_map(leaves).collect()
    }
}
