//! The validation report of the SHACL standard, in Turtle.

use std::io::{self, Write};

use oxigraph::model::Literal;

use super::Report;
use crate::graph::Prefixes;
use crate::graph::term::Encoded;
use crate::iri::namespace::{SH, expand};

pub(super) fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let prefixes = Prefixes(vec![("sh".into(), SH.into())]);
    let show = |term: Encoded<'_>| prefixes.abbreviate(term);
    write!(
        out,
        "@prefix sh: <{SH}> .\n\n[] a sh:ValidationReport ;\n    sh:conforms {}",
        report.conforms()
    )?;
    for remark in &report.unread {
        // No constraint has been broken, but a report that does not conform must have a result.
        let place = remark.location.as_ref().map(ToString::to_string);
        out.write_all(b" ;\n    sh:result [\n        a sh:ValidationResult")?;
        let mut property = |name: &str, value: &str| write!(out, " ;\n        sh:{name} {value}");
        property("resultSeverity", "sh:Violation")?;
        property(
            "focusNode",
            &Literal::from(place.unwrap_or_default()).to_string(),
        )?;
        property("resultMessage", &Literal::from(&*remark.text).to_string())?;
        out.write_all(b"\n    ]")?;
    }
    for note in &report.notes {
        let comment = Literal::from(note.located());
        write!(out, " ;\n    <{}> {comment}", expand("rdfs:comment"))?;
    }
    for result in &report.results {
        let rule = &result.rule;
        out.write_all(b" ;\n    sh:result [\n        a sh:ValidationResult")?;
        let mut property = |name: &str, value: &str| write!(out, " ;\n        sh:{name} {value}");
        property("resultSeverity", &show(Encoded(&rule.severity_iri)))?;
        property("focusNode", &result.focus.term)?;
        let path = result.predicate.as_deref().map(str::to_owned);
        if let Some(path) = path.or_else(|| Some(rule.path.as_ref()?.to_turtle(&show))) {
            property("resultPath", &path)?;
        }
        if let Some(value) = &result.value {
            property("value", &value.term)?;
        }
        let messages = if result.messages.is_empty() {
            &*rule.messages
        } else {
            &result.messages
        };
        for message in messages {
            property("resultMessage", &message.to_string())?;
        }
        if messages.is_empty() {
            property(
                "resultMessage",
                &Literal::new_simple_literal(&rule.summary).to_string(),
            )?;
        }
        property("sourceShape", &rule.shape)?;
        if let Some(constraint) = &rule.sparql_constraint {
            property("sourceConstraint", constraint)?;
        }
        property("sourceConstraintComponent", &show(Encoded(&rule.component)))?;
        out.write_all(b"\n    ]")?;
    }
    out.write_all(b" .\n")
}
