//! The report for a person: grouped by rule, with the worst last, where the eye lands.

use std::fmt::{self, Formatter};

use super::{Report, ValidationResult};
use crate::Severity;
use crate::diagnostic::EXAMPLES;
use crate::graph::term::Encoded;
use crate::text::prose::{count, printable, thousands};

pub(super) fn write(report: &Report, f: &mut Formatter<'_>) -> fmt::Result {
    for group in report.groups() {
        let (first, rule) = (group[0], &group[0].rule);
        let is_shared = group
            .iter()
            .all(|result| result.message() == first.message());
        let summary = if is_shared {
            first.message()
        } else {
            &rule.summary
        };
        writeln!(
            f,
            "{}: {} ({})",
            rule.severity,
            printable(summary),
            count(group.len(), "result")
        )?;
        for result in group.iter().take(EXAMPLES) {
            let place = result
                .location()
                .map(|location| format!("{location}: "))
                .unwrap_or_default();
            writeln!(f, "  --> {place}{}", printable(&report.subject(result)))?;
            if !is_shared {
                writeln!(f, "      {}", printable(result.message()))?;
            }
            causes(result, 6, f)?;
        }
        if group.len() > EXAMPLES {
            writeln!(f, "  ... and {} more", thousands(group.len() - EXAMPLES))?;
        }
        let component = report.prefixes.abbreviate(Encoded(&rule.component));
        write!(
            f,
            "  rule: {}, {}",
            rule.name,
            component.trim_end_matches("ConstraintComponent")
        )?;
        match report
            .path_in_words(first)
            .filter(|_| first.predicate.is_none() && !rule.messages.is_empty())
        {
            Some(path) if path.len() < 160 => writeln!(f, " on {path}\n")?,
            _ => writeln!(f, "\n")?,
        }
    }
    unread(report, f)?;
    writeln!(f, "{}", report.summary())
}

/// A line for each, so that one run shows all there is to mend.
fn unread(report: &Report, f: &mut Formatter<'_>) -> fmt::Result {
    const LISTED: usize = 1000;
    if report.unread.is_empty() {
        return Ok(());
    }
    let errors = count(report.unreadable, "error");
    writeln!(
        f,
        "violation: what cannot be read is not checked ({errors})"
    )?;
    for remark in report.unread.iter().take(LISTED) {
        let place = remark.location.as_ref().map(|place| format!("{place}: "));
        writeln!(
            f,
            "  --> {}{}",
            place.unwrap_or_default(),
            printable(&remark.text)
        )?;
    }
    if report.unreadable > LISTED {
        writeln!(
            f,
            "  ... and {} more",
            thousands(report.unreadable - LISTED)
        )?;
    }
    writeln!(f)
}

fn causes(result: &ValidationResult, indent: usize, f: &mut Formatter<'_>) -> fmt::Result {
    result.causes.iter().try_for_each(|cause| {
        let value = cause
            .value
            .as_ref()
            .filter(|value| value.term != cause.focus.term);
        let found = value
            .map(|value| format!("; found {}", value.name))
            .unwrap_or_default();
        writeln!(
            f,
            "{:indent$}because: {}",
            "",
            printable(&format!("{}{found}", cause.message()))
        )?;
        causes(cause, indent + 2, f)
    })
}

impl Report {
    /// "2 violations, 1 warning".
    pub(crate) fn summary(&self) -> String {
        let mut parts = vec![
            count(self.count(Severity::Violation), "violation"),
            count(self.count(Severity::Warning) + self.notes.len(), "warning"),
        ];
        if self.count(Severity::Info) > 0 {
            parts.push(format!(
                "{} for information",
                thousands(self.count(Severity::Info))
            ));
        }
        if self.known > 0 {
            parts.push(format!(
                "and {} in the baseline",
                count(self.known, "known result")
            ));
        }
        if self.unreadable > 0 {
            parts.push(format!(
                "but {} in reading the sources",
                count(self.unreadable, "error")
            ));
        }
        let verdict = if self.conforms() && self.known == 0 && !self.fails() {
            "The data conforms: "
        } else {
            ""
        };
        format!("{verdict}{}", parts.join(", "))
    }
}
