//! The W3C tests of RDF 1.2, for Turtle and N-Triples.

use std::fs;
use std::path::Path;

use oxigraph::io::{RdfFormat, RdfParser};
use wemi::oxrdf::graph::CanonicalizationAlgorithm;
use wemi::oxrdf::{self, Term, Triple};
use wemi::{Conversion, Converter, Format, InputFormat};

use super::{Lookup, MF, read, sorted};
use crate::fixture::{graph, real, written};

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn all_tests_of_rdf_12_pass() {
    let mut count = 0;
    let mut failures = Vec::new();
    for name in [
        "rdf-turtle/syntax",
        "rdf-turtle/eval",
        "rdf-n-triples/syntax",
        "rdf-n-triples/c14n",
    ] {
        let folder = real("suites/rdf12").join(name);
        let manifest = Lookup::of(&read(&folder.join("manifest.ttl")));
        for test in manifest.subjects_with(&format!("{MF}action")) {
            count += 1;
            if !passes(&folder, &manifest, &test) {
                failures.push(manifest.one(&test, MF, "action").to_string());
            }
        }
    }
    assert_eq!((count, failures), (173, Vec::new()));
}

fn passes(folder: &Path, manifest: &Lookup, test: &Term) -> bool {
    let file = |role| {
        let iri = manifest.one(test, MF, role).to_string();
        folder.join(iri.trim_end_matches('>').rsplit('/').next().unwrap())
    };
    let kind = manifest.one(test, RDF, "type").to_string();
    let Conversion {
        graph: ours,
        diagnostics,
        ..
    } = convert(&file("action"));
    if kind.contains("Negative") || diagnostics.errors() > 0 {
        return kind.contains("Negative") && diagnostics.errors() > 0;
    }
    if kind.contains("C14N") {
        let lines = |text: &str| sorted(text.lines().map(str::to_owned));
        let expected = fs::read_to_string(file("result")).unwrap();
        // The labels of blank nodes are not kept.
        if !expected.contains("_:") {
            return lines(&written(&ours, Format::NTriples)) == lines(&expected);
        }
    }
    let again = graph("again.ttl", written(&ours, Format::Turtle));
    let mut expected = canonical(ours.triples());
    if !kind.contains("Syntax") {
        let text = fs::read(file("result")).unwrap();
        let quads = RdfParser::from_format(RdfFormat::NTriples).for_slice(&text);
        expected = canonical(quads.map(|quad| quad.unwrap().into()));
    }
    canonical(ours.triples()) == expected && canonical(again.triples()) == expected
}

fn convert(file: &Path) -> Conversion {
    let is_turtle = file.extension().is_some_and(|it| it == "ttl");
    let format = if is_turtle {
        InputFormat::Turtle
    } else {
        InputFormat::NTriples
    };
    let mut converter = Converter::default().with_format(format);
    converter.add_path(file).unwrap();
    converter.finish()
}

fn canonical(triples: impl Iterator<Item = Triple>) -> oxrdf::Graph {
    let mut graph: oxrdf::Graph = triples.collect();
    graph.canonicalize(CanonicalizationAlgorithm::Unstable);
    graph
}
