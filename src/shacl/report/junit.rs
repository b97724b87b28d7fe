//! JUnit XML, with a test case for each rule that has results and for each remark.

use std::io::{self, Write};

use super::Report;
use crate::Severity;
use crate::text::prose::{count, printable, shortened};

/// The most results that a test case lists.
const LISTED: usize = 100;

struct Case {
    class: String,
    name: String,
    file: String,
    severity: Severity,
    results: usize,
    lines: Vec<String>,
}

pub(super) fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let cases = cases(report);
    let fails = |case: &&Case| case.severity >= report.fail_on;
    let totals = format!(
        r#"tests="{}" failures="{}" errors="0""#,
        cases.len().max(1),
        cases.iter().filter(fails).count()
    );
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, "<testsuites {totals}>")?;
    writeln!(out, r#"  <testsuite name="wemi validate" {totals}>"#)?;
    if cases.is_empty() {
        writeln!(
            out,
            r#"    <testcase classname="shacl" name="the data conforms"/>"#
        )?;
    }
    for case in &cases {
        let [class, name, file] = [&case.class, &case.name, &case.file].map(|text| xml(text));
        writeln!(
            out,
            r#"    <testcase classname="{class}" name="{name}" file="{file}">"#
        )?;
        let element = if fails(&case) {
            "failure"
        } else {
            "system-out"
        };
        write!(out, "      <{element}")?;
        if fails(&case) {
            let results = count(case.results, "result");
            write!(out, r#" type="{}" message="{results}""#, case.severity)?;
        }
        writeln!(out, ">")?;
        for line in &case.lines {
            writeln!(out, "{}", xml(&line.replace('\n', "; ")))?;
        }
        writeln!(out, "      </{element}>\n    </testcase>")?;
    }
    writeln!(out, "  </testsuite>\n</testsuites>")
}

fn cases(report: &Report) -> Vec<Case> {
    let mut cases = Vec::new();
    for remark in report.remarks() {
        // GitLab shows only one of the cases that have the same name.
        let place = remark.location.as_ref().map(|place| format!("{place}: "));
        cases.push(Case {
            class: remark.kind().to_owned(),
            name: place.unwrap_or_default() + &shortened(&remark.text, 200),
            file: report.checkout.file(remark.location.as_ref()),
            severity: remark.severity,
            results: 1,
            lines: vec![remark.located()],
        });
    }
    for group in report.groups().iter().rev() {
        let listed = group.iter().take(LISTED);
        cases.push(Case {
            class: group[0].rule.name.clone(),
            name: group[0].rule.summary.clone(),
            file: report.checkout.file(group[0].location()),
            severity: group[0].severity(),
            results: group.len(),
            lines: listed.map(|result| report.located(result)).collect(),
        });
    }
    cases
}

fn xml(text: &str) -> String {
    quick_xml::escape::escape(printable(text).replace(['\u{FFFE}', '\u{FFFF}'], " ")).into_owned()
}
