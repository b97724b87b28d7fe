//! The forms that CI services show: JUnit XML, SARIF and GitHub's annotations.

use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::json::{array, without_nulls};
use super::{Report, ValidationResult};
use crate::Severity;
use crate::text::prose::{count, printable};
use crate::text::{Digest, opaque_id};

/// The most results that a JUnit test case lists.
const JUNIT_LISTED: usize = 100;

pub(super) fn junit(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let xml = |text: &str| {
        quick_xml::escape::escape(printable(text).replace(['\u{FFFE}', '\u{FFFF}'], " "))
            .into_owned()
    };
    let groups = report.groups();
    let fails = |group: &[&ValidationResult]| group[0].severity() >= report.fail_on;
    let totals = format!(
        r#"tests="{}" failures="{}" errors="0""#,
        groups.len().max(1),
        groups.iter().filter(|group| fails(group)).count()
    );
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite name=\"wemi validate\" {totals}>"
    )?;
    if groups.is_empty() {
        writeln!(
            out,
            r#"    <testcase classname="shacl" name="the data conforms"/>"#
        )?;
    }
    for group in groups.iter().rev() {
        let rule = &group[0].rule;
        writeln!(
            out,
            r#"    <testcase classname="{}" name="{}">"#,
            xml(&rule.name),
            xml(&rule.summary)
        )?;
        let element = if fails(group) {
            "failure"
        } else {
            "system-out"
        };
        let attributes = format!(
            r#" type="{}" message="{}""#,
            rule.severity,
            count(group.len(), "result")
        );
        writeln!(
            out,
            "      <{element}{}>",
            if fails(group) { &attributes } else { "" }
        )?;
        for result in group.iter().take(JUNIT_LISTED) {
            writeln!(out, "{}", xml(&located(report, result).replace('\n', "; ")))?;
        }
        writeln!(out, "      </{element}>\n    </testcase>")?;
    }
    writeln!(out, "  </testsuite>\n</testsuites>")
}

pub(super) fn github(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let data = |text: &str| {
        text.replace('%', "%25")
            .replace('\r', "%0D")
            .replace('\n', "%0A")
    };
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    // GitHub shows only the first few, so the worst go first.
    for result in report.groups().into_iter().rev().flatten() {
        let level = match result.severity() {
            Severity::Violation => "error",
            Severity::Warning => "warning",
            Severity::Info => "notice",
        };
        write!(out, "::{level} ")?;
        if let Some(location) = result.location() {
            write!(
                out,
                "file={},",
                property(location.file().trim_start_matches("./"))
            )?;
            location
                .line
                .map_or(Ok(()), |line| write!(out, "line={line},"))?;
        }
        writeln!(
            out,
            "title={}::{}",
            property(&result.rule.name),
            data(&located(report, result))
        )?;
    }
    Ok(())
}

pub(super) fn sarif(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let groups: Vec<_> = report.groups().into_iter().rev().collect();
    // Two rules may differ only in a parameter, and SARIF wants an id of its own for each.
    let mut ids: Vec<String> = Vec::new();
    for rule in groups.iter().map(|group| &group[0].rule) {
        let stem = format!("{}/{}", rule.name, &opaque_id(Digest::of([&rule.id]))[..6]);
        let earlier = ids.iter().filter(|id| id.starts_with(&stem)).count();
        ids.push(if earlier == 0 {
            stem
        } else {
            format!("{stem}-{earlier}")
        });
    }
    let rules = groups.iter().zip(&ids).map(|(group, id)| {
        json!({
            "id": id,
            "shortDescription": { "text": group[0].rule.summary },
            "defaultConfiguration": { "level": level(group[0]) },
        })
    });
    let driver = json!({ "name": "wemi", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<_>>() });
    let schema = "https://json.schemastore.org/sarif-2.1.0.json";
    write!(
        out,
        "{{\"$schema\": \"{schema}\", \"version\": \"2.1.0\", \"runs\": [{{\n  \"tool\": {{\"driver\": {driver}}},\n  \"results\": "
    )?;
    let results = groups
        .iter()
        .zip(&ids)
        .enumerate()
        .flat_map(|(index, (group, id))| {
            group.iter().map(move |result| {
            json!({
                "ruleId": id,
                "ruleIndex": index,
                "level": level(result),
                "message": { "text": located(report, result) },
                "locations": [sarif_location(result)],
                "partialFingerprints": { "wemi/v1": opaque_id(result.entry().digest()).as_str() },
            })
        })
        });
    array(results, out)?;
    out.write_all(b"\n}]}\n")
}

fn level(result: &ValidationResult) -> &'static str {
    match result.severity() {
        Severity::Violation => "error",
        Severity::Warning => "warning",
        Severity::Info => "note",
    }
}

fn sarif_location(result: &ValidationResult) -> Value {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    let physical = result.location().map(|location| {
        let path = location.file().replace('\\', "/");
        let scheme = if Path::new(location.file()).is_absolute() { "file://" } else { "" };
        without_nulls(json!({
            "artifactLocation": { "uri": format!("{scheme}{}", utf8_percent_encode(path.trim_start_matches("./"), ESCAPED)) },
            "region": location.line.map(|line| json!({ "startLine": line })),
        }))
    });
    without_nulls(json!({
        "physicalLocation": physical,
        "logicalLocations": [{ "name": result.focus.name, "fullyQualifiedName": result.focus.term }],
    }))
}

/// The whole message, with the place, since a service can show a line but not a record.
fn located(report: &Report, result: &ValidationResult) -> String {
    let message = report.full_message(result);
    match result.location() {
        Some(location) => format!("{message}\nat {location}"),
        None => message,
    }
}
