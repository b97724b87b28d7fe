//! Each rule of `shapes/model.ttl` can fail.

use std::collections::BTreeSet;
use std::fs;

use wemi::{Severity, Shapes};

use crate::fixture::{graph, in_repository, select, turtle};
use crate::vocabulary::elements;

const RULES: &str = "urn:wemi:shapes:model:";

/// A rule, how much it matters, and data that breaks it.
const CASES: &[(&str, Severity, &str)] = &[
    (
        "expression-has-one-work",
        Severity::Violation,
        "ex:x a frbrer:C1002 .",
    ),
    (
        "expression-has-one-work",
        Severity::Violation,
        "ex:x a frbrer:C1002 ; frbrer:P2002 ex:a . ex:b frbrer:P2001 ex:x .",
    ),
    (
        "manifestation-has-expression",
        Severity::Violation,
        "ex:x a frbrer:C1003 .",
    ),
    (
        "item-has-one-manifestation",
        Severity::Violation,
        "ex:x a frbrer:C1004 .",
    ),
    (
        "item-has-one-manifestation",
        Severity::Violation,
        "ex:x a frbrer:C1004 ; frbrer:P2006 ex:a, ex:b .",
    ),
    (
        "identifier-has-one-entity",
        Severity::Violation,
        "ex:x a frad:C1009 ; frad:P2016 ex:a . ex:b frad:P2015 ex:x .",
    ),
    (
        "year-of-issue",
        Severity::Warning,
        "ex:x a frbrer:C1003 ; dcterms:issued 1919, 1920 .",
    ),
    ("work-has-title", Severity::Warning, "ex:x a frbrer:C1001 ."),
    (
        "manifestation-has-title",
        Severity::Warning,
        "ex:x a frbrer:C1003 .",
    ),
    (
        "person-has-name",
        Severity::Warning,
        "ex:x a frbrer:C1005 .",
    ),
    (
        "corporate-body-has-name",
        Severity::Warning,
        "ex:x a frad:C1003 .",
    ),
    (
        "subject-has-term",
        Severity::Warning,
        "ex:x a frbrer:C1010 .",
    ),
    ("name-has-string", Severity::Warning, "ex:x a frad:C1006 ."),
];

#[test]
fn each_rule_fails_on_data_that_breaks_it() {
    let mut cases: Vec<_> = CASES
        .iter()
        .map(|&(rule, severity, data)| (rule.to_owned(), severity, data.to_owned()))
        .collect();
    let table = elements();
    for row in table.iter().filter(|row| row["term"].starts_with("fr")) {
        let (term, name) = (&row["term"], row["name"].replace('_', "-"));
        let mut add = |rule: String, data: String| cases.push((rule, Severity::Violation, data));
        match &*row["category"] {
            "class" if row["key"].is_empty() || row["key"] == "work" => {}
            "class" => add(
                format!("{}-is-one-kind", row["key"].replace('_', "-")),
                format!("ex:x a {term}, frbrer:C1001 ."),
            ),
            category => {
                let wrong = if category == "attribute" {
                    "[]"
                } else {
                    "'text'"
                };
                add(format!("{name}-range"), format!("ex:x {term} {wrong} ."));
                if category == "relationship" && !row["range"].is_empty() {
                    add(
                        format!("{name}-range"),
                        format!("ex:x {term} [ a ex:Other ] ."),
                    );
                }
                if !row["domain"].is_empty() {
                    add(
                        format!("{name}-domain"),
                        format!("ex:x a ex:Other ; {term} ex:y ."),
                    );
                }
            }
        }
    }

    let shapes = Shapes::profile("model").unwrap();
    for (rule, severity, data) in &cases {
        let report = shapes.validate(&turtle(data)).unwrap();
        let is_expected = |result: &wemi::ValidationResult| {
            result.source_shape().to_string() == format!("<{RULES}{rule}>")
                && result.severity() == *severity
        };
        assert!(report.results().any(is_expected), "{rule} passes {data}");
    }

    let profile = graph(
        "model.ttl",
        fs::read(in_repository("shapes/model.ttl")).unwrap(),
    );
    let all: BTreeSet<String> = select(&profile, "?v sh:message ?message")
        .into_iter()
        .collect();
    assert_eq!(
        all,
        cases
            .iter()
            .map(|(rule, ..)| format!("{RULES}{rule}"))
            .collect()
    );
}

#[test]
fn a_chain_that_is_linked_one_way_conforms() {
    let data = turtle(
        "ex:w a frbrer:C1001 ; frbrer:P3001 'W' ; frbrer:P2001 ex:e . ex:e a frbrer:C1002 .
         ex:m a frbrer:C1003 ; frbrer:P3020 'M' ; frbrer:P2004 ex:e ; frbrer:P2005 [ a frbrer:C1004 ] .",
    );
    let report = Shapes::profile("model").unwrap().validate(&data).unwrap();
    assert!(report.conforms(), "{report}");
}
