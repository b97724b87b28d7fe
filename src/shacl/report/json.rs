//! The report for a program: every result, one a line.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Remark, Report, ValidationResult};
use crate::graph::term::Encoded;
use crate::{Location, Severity};

pub(super) fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let counts = json!({
        "violation": report.count(Severity::Violation),
        "warning": report.count(Severity::Warning),
        "info": report.count(Severity::Info),
        "baseline": report.known,
        "unreadable": report.unreadable,
    });
    let notes: Vec<&str> = report.notes().collect();
    writeln!(out, "{{\n  \"conforms\": {},", report.conforms())?;
    writeln!(out, "  \"passes\": {},", !report.fails())?;
    writeln!(
        out,
        "  \"counts\": {counts},\n  \"notes\": {},",
        json!(notes)
    )?;
    write!(out, "  \"remarks\": ")?;
    array(report.remarks().map(remark), out)?;
    write!(out, ",\n  \"results\": ")?;
    array(
        report.results.iter().map(|result| object(report, result)),
        out,
    )?;
    out.write_all(b"\n}\n")
}

/// Streams an array, so that a million results need not be in memory as JSON.
pub(super) fn array(members: impl Iterator<Item = Value>, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"[")?;
    for (at, member) in members.enumerate() {
        out.write_all(if at == 0 { b"\n    " } else { b",\n    " })?;
        serde_json::to_writer(&mut *out, &member)?;
    }
    out.write_all(b"\n  ]")
}

/// An IRI as it is, and any other term as in N-Triples.
fn bare(term: Encoded<'_>) -> String {
    term.iri().unwrap_or(term.0).to_owned()
}

fn object(report: &Report, result: &ValidationResult) -> Value {
    let rule = &result.rule;
    let path = result.path();
    let causes: Vec<Value> = result
        .causes
        .iter()
        .map(|cause| object(report, cause))
        .collect();
    without_nulls(json!({
        "severity": rule.severity.to_string(),
        "message": result.message(),
        "rule": rule.name,
        "focus_node": bare(Encoded(&result.focus.term)),
        "focus_label": result.focus.name,
        "path": path.map(|path| if path.matches('<').count() == 1 { bare(Encoded(&path)) } else { path }),
        "path_label": report.path_in_words(result),
        "value": result.value.as_ref().map(|value| bare(Encoded(&value.term))),
        "source_shape": bare(Encoded(&rule.shape)),
        "component": bare(Encoded(&rule.component)),
        "graph": result.part.as_deref().map(|name| bare(Encoded(name))),
        "location": result.location().map(location),
        "causes": Some(causes).filter(|causes| !causes.is_empty()),
    }))
}

fn remark(remark: &Remark) -> Value {
    without_nulls(json!({
        "level": remark.severity.level(),
        "message": remark.text,
        "location": remark.location.as_ref().map(location),
    }))
}

fn location(location: &Location) -> Value {
    without_nulls(json!({
        "file": location.file(),
        "line": location.line,
        "record": location.record,
        "record_id": location.record_id,
    }))
}

fn without_nulls(mut value: Value) -> Value {
    if let Some(object) = value.as_object_mut() {
        object.retain(|_, member| !member.is_null());
    }
    value
}
