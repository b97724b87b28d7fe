//! Workflow commands that GitHub Actions shows as annotations.

use std::io::{self, Write};

use super::Report;
use crate::{Location, Severity};

pub(super) fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let mut annotate = |severity, location: Option<&Location>, title: &str, text: &str| {
        let level = match severity {
            Severity::Violation => "error",
            Severity::Warning => "warning",
            Severity::Info => "notice",
        };
        write!(out, "::{level} ")?;
        if location.is_some() {
            write!(out, "file={},", property(&report.checkout.file(location)))?;
        }
        if let Some(line) = location.and_then(Location::line) {
            write!(out, "line={line},")?;
        }
        writeln!(out, "title={}::{}", property(title), data(text))
    };
    // GitHub shows only the first few of each level, so the worst go first.
    for remark in report.remarks() {
        annotate(
            remark.severity,
            remark.location.as_ref(),
            remark.kind(),
            &remark.located(),
        )?;
    }
    for result in report.groups().into_iter().rev().flatten() {
        annotate(
            result.severity(),
            result.location(),
            &result.rule.name,
            &report.located(result),
        )?;
    }
    Ok(())
}

fn data(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
