//! SARIF 2.1.0, within what GitHub's code scanning accepts. It rejects a whole file for one result
//! with no physical location, or for too many results.

use std::cmp::Reverse;
use std::io::{self, Write};

use hashbrown::HashMap;
use serde_json::{Value, json};

use super::json::array;
use super::{Remark, Report, ValidationResult, place};
use crate::text::prose::{count, shortened, thousands};
use crate::text::{Digest, opaque_id};
use crate::{Location, Severity};

const MAX_RESULTS: usize = 25_000;

#[derive(Clone, Copy)]
enum Subject<'a> {
    Remark(&'a Remark),
    Result(&'a ValidationResult),
}

struct Entry<'a> {
    subject: Subject<'a>,
    severity: Severity,
    /// Its place among those of its rule.
    turn: usize,
    /// Its rule's place in the file.
    rule: usize,
}

struct Rule {
    id: String,
    description: String,
    severity: Severity,
}

pub(super) fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let (rules, mut entries) = entries(report);
    let mut notifications = Vec::new();
    if entries.len() > MAX_RESULTS {
        // The worst stay, and among those that are as bad, some of every rule.
        entries.sort_by_key(|entry| (Reverse(entry.severity), entry.turn));
        let text = format!(
            "{} left out, since GitHub accepts at most {}; --format json has them all",
            count(entries.len() - MAX_RESULTS, "more result"),
            thousands(MAX_RESULTS)
        );
        notifications.push(json!({ "level": "warning", "message": { "text": text } }));
        entries.truncate(MAX_RESULTS);
    }
    let described: Vec<Value> = rules.iter().map(Rule::to_json).collect();
    let driver =
        json!({ "name": "wemi", "version": env!("CARGO_PKG_VERSION"), "rules": described });
    let invocation =
        json!({ "executionSuccessful": true, "toolExecutionNotifications": notifications });
    let schema = "https://json.schemastore.org/sarif-2.1.0.json";
    writeln!(
        out,
        r#"{{"$schema": "{schema}", "version": "2.1.0", "runs": [{{"#
    )?;
    writeln!(out, r#"  "tool": {{"driver": {driver}}},"#)?;
    writeln!(out, r#"  "invocations": [{invocation}],"#)?;
    write!(out, r#"  "results": "#)?;
    array(
        entries.iter().map(|entry| entry.to_json(report, &rules)),
        out,
    )?;
    out.write_all(b"\n}]}\n")
}

fn entries(report: &Report) -> (Vec<Rule>, Vec<Entry<'_>>) {
    let mut rules = Vec::new();
    let mut entries = Vec::new();
    for (remarks, description) in [
        (
            &report.unread,
            "Something could not be read, and so was not checked",
        ),
        (
            &report.notes,
            "Something in the shapes or the data has no effect",
        ),
    ] {
        let Some(first) = remarks.first() else {
            continue;
        };
        entries.extend(remarks.iter().enumerate().map(|(turn, remark)| Entry {
            subject: Subject::Remark(remark),
            severity: remark.severity,
            turn,
            rule: rules.len(),
        }));
        rules.push(Rule {
            id: first.kind().to_owned(),
            description: description.to_owned(),
            severity: first.severity,
        });
    }
    let mut namesakes: HashMap<String, usize> = HashMap::new();
    for group in report.groups().into_iter().rev() {
        let rule = &group[0].rule;
        entries.extend(group.iter().enumerate().map(|(turn, result)| Entry {
            subject: Subject::Result(result),
            severity: rule.severity,
            turn,
            rule: rules.len(),
        }));
        // Two rules may differ only in a parameter, and SARIF wants an id of its own for each.
        let digest = opaque_id(Digest::of([&rule.id]));
        let stem = format!("{}/{}", shortened(&rule.name, 200), &digest[..6]);
        let earlier = namesakes.entry(stem.clone()).or_default();
        rules.push(Rule {
            id: if *earlier == 0 {
                stem
            } else {
                format!("{stem}-{earlier}")
            },
            description: rule.summary.clone(),
            severity: rule.severity,
        });
        *earlier += 1;
    }
    (rules, entries)
}

impl Rule {
    fn to_json(&self) -> Value {
        json!({
            "id": self.id,
            "shortDescription": { "text": shortened(&self.description, 1000) },
            "fullDescription": { "text": shortened(&self.description, 1000) },
            "help": { "text": self.description },
            "defaultConfiguration": { "level": level(self.severity) },
        })
    }
}

impl Entry<'_> {
    fn to_json(&self, report: &Report, rules: &[Rule]) -> Value {
        let (text, location, fingerprint) = match self.subject {
            Subject::Remark(remark) => (
                remark.located(),
                location(report, remark.location.as_ref()),
                Digest::of([&remark.text]),
            ),
            Subject::Result(result) => {
                let mut location = location(report, result.location());
                location["logicalLocations"] =
                    json!([{ "name": result.focus.name, "fullyQualifiedName": result.focus.term }]);
                let root = report.roots.first().map(String::as_str);
                (report.located(result), location, result.fingerprint(root))
            }
        };
        json!({
            "ruleId": rules[self.rule].id,
            "ruleIndex": self.rule,
            "level": level(self.severity),
            "message": { "text": text },
            "locations": [location],
            "partialFingerprints": { "wemi/v1": opaque_id(fingerprint).as_str() },
        })
    }
}

fn location(report: &Report, location: Option<&Location>) -> Value {
    json!({ "physicalLocation": {
        "artifactLocation": { "uri": place::uri(&report.checkout.file(location)) },
        "region": { "startLine": location.and_then(Location::line).unwrap_or(1).max(1) },
    }})
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Violation => "error",
        Severity::Warning => "warning",
        Severity::Info => "note",
    }
}
