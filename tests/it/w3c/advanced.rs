//! TopQuadrant's tests of SHACL's advanced features.

use std::fs;
use std::path::Path;

use wemi::Shapes;
use wemi::oxrdf::Term;

use super::{Lookup, SH, compare, read, sorted};
use crate::fixture::{graph, real};

const DASH: &str = "http://datashapes.org/dash#";
const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn all_11_tests_of_the_advanced_features_pass() {
    let mut count = 0;
    for folder in [
        "expression",
        "function",
        "target",
        "rules/sparql",
        "rules/triple",
    ] {
        for entry in fs::read_dir(real("suites/shacl-af").join(folder)).unwrap() {
            let file = entry.unwrap().path();
            let manifest = Lookup::of(&read(&file));
            for test in manifest.subjects_with(&format!("{DASH}expectedResult")) {
                run(&file, &manifest, &test);
                count += 1;
            }
        }
    }
    assert_eq!(count, 11);
}

fn run(file: &Path, manifest: &Lookup, test: &Term) {
    let shapes = Shapes::open([file]).unwrap();
    let expected = manifest.all(test, DASH, "expectedResult");
    let kind = manifest.one(test, RDF, "type").to_string();
    if kind.contains("GraphValidation") {
        let report = shapes.validate(&read(file)).unwrap();
        assert_eq!(compare(&report, manifest, &expected[0]), Ok(()), "{file:?}");
    } else if kind.contains("Inferencing") {
        let triple = |node: &Term| {
            let parts = ["subject", "predicate", "object"];
            parts
                .map(|part| manifest.one(node, RDF, part).to_string())
                .join(" ")
        };
        let inferred = shapes.infer(&read(file)).unwrap();
        let inferred = sorted(inferred.triples().map(|it| it.to_string()));
        assert_eq!(inferred, sorted(expected.iter().map(triple)), "{file:?}");
    } else {
        let Term::Literal(call) = manifest.one(test, DASH, "expression") else {
            panic!("{file:?} has no expression");
        };
        assert_eq!(evaluate(file, call.value()), expected, "{file:?}");
    }
}

/// The value of a SPARQL expression, by way of a constraint that reports it.
fn evaluate(file: &Path, call: &str) -> Vec<Term> {
    let text = format!(
        "{}\nex:Call <{SH}targetNode> ex:any ;
            <{SH}sparql> [ <{SH}select> '''SELECT $this ({call} AS ?value) {{}}''' ] .",
        fs::read_to_string(file).unwrap()
    );
    let shapes = Shapes::new(graph("function.ttl", text)).unwrap();
    let report = shapes.validate(&read(file)).unwrap();
    report
        .results()
        .filter_map(|result| result.value())
        .collect()
}
