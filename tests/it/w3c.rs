//! The W3C SHACL test suite, compared by whole report, and the suites that are read in the same way.

mod advanced;
#[cfg(feature = "rdf-12")]
mod rdf12;

use std::fs;
use std::path::{Path, PathBuf};

use wemi::oxrdf::{self, NamedNodeRef, NamedOrBlankNodeRef, Term, TermRef};
use wemi::{Converter, Graph, Report, ReportFormat, Shapes};

use crate::fixture::{graph, real};

const SH: &str = "http://www.w3.org/ns/shacl#";
const MF: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const SHT: &str = "http://www.w3.org/ns/shacl-test#";

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn all_98_core_tests_pass() {
    assert_eq!(run_folder(&real("suites/shacl/core")), (98, Vec::new()));
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn all_sparql_tests_pass() {
    // The suite's manifests list 22. One more is in its folders.
    assert_eq!(run_folder(&real("suites/shacl/sparql")), (23, Vec::new()));
}

/// The number of tests, and what went wrong in those that failed.
fn run_folder(folder: &Path) -> (usize, Vec<String>) {
    let groups = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir());
    let files = groups
        .flat_map(|group| fs::read_dir(group).unwrap())
        .map(|entry| entry.unwrap().path());
    let outcomes: Vec<_> = files.filter_map(|file| Some((run(&file)?, file))).collect();
    let failures = outcomes.iter().filter_map(|(outcome, file)| {
        Some(format!("{}: {}", file.display(), outcome.as_ref().err()?))
    });
    (outcomes.len(), failures.collect())
}

fn run(file: &Path) -> Option<Result<(), String>> {
    let manifest = Lookup::of(&read(file));
    let test = manifest.subject_with(&format!("{MF}action"))?;
    let action = manifest.one(&test, MF, "action");
    let named = |role| -> PathBuf {
        let iri = manifest.one(&action, SHT, role).to_string();
        file.with_file_name(iri.trim_end_matches('>').rsplit('/').next().unwrap())
    };
    let outcome = Shapes::open([named("shapesGraph")])
        .and_then(|shapes| shapes.validate(&read(&named("dataGraph"))));
    let expected = manifest.one(&test, MF, "result");
    let must_fail = expected.to_string() == format!("<{SHT}Failure>");
    let report = match outcome {
        Ok(report) if !must_fail => report,
        Err(_) if must_fail => return Some(Ok(())),
        other => return Some(Err(format!("{:?}", other.map(|_| "no failure")))),
    };

    Some(compare(&report, &manifest, &expected))
}

fn compare(report: &Report, manifest: &Lookup, expected: &Term) -> Result<(), String> {
    let mut bytes = Vec::new();
    report.write(ReportFormat::Turtle, &mut bytes).unwrap();
    // Reading the report as a graph would give its blank nodes new labels.
    let parser = oxigraph::io::RdfParser::from_format(oxigraph::io::RdfFormat::Turtle);
    let triples = parser
        .for_slice(&bytes)
        .map(|quad| oxrdf::Triple::from(quad.unwrap()));
    let ours = Lookup(triples.collect());
    assert_eq!(graph("report.ttl", &bytes).len(), ours.0.len());
    let has_messages = manifest
        .subject_with(&format!("{SH}resultMessage"))
        .is_some();
    let got = ours.report(
        &ours.subject_with(&format!("{SH}conforms")).unwrap(),
        has_messages,
    );
    let wanted = manifest.report(expected, has_messages);
    if got == wanted {
        Ok(())
    } else {
        Err(format!("got {got:#?}, wanted {wanted:#?}"))
    }
}

fn read(file: &Path) -> Graph {
    let mut converter = Converter::default();
    converter.add_path(file).unwrap();
    converter.finish().graph
}

struct Lookup(oxrdf::Graph);

impl Lookup {
    fn of(graph: &Graph) -> Self {
        Self(graph.triples().collect())
    }

    fn subject_with(&self, predicate: &str) -> Option<Term> {
        Some(
            self.0
                .triples_for_predicate(NamedNodeRef::new_unchecked(predicate))
                .next()?
                .subject
                .into_owned()
                .into(),
        )
    }

    fn about(&self, node: &Term) -> Vec<(String, Term)> {
        let subject: NamedOrBlankNodeRef<'_> = match node.as_ref() {
            TermRef::NamedNode(iri) => iri.into(),
            TermRef::BlankNode(blank) => blank.into(),
            _ => return Vec::new(),
        };
        self.0
            .triples_for_subject(subject)
            .map(|t| (t.predicate.as_str().to_owned(), t.object.into_owned()))
            .collect()
    }

    fn all(&self, node: &Term, namespace: &str, name: &str) -> Vec<Term> {
        let wanted = format!("{namespace}{name}");
        let about = self.about(node).into_iter();
        about
            .filter(|(predicate, _)| *predicate == wanted)
            .map(|(_, value)| value)
            .collect()
    }

    fn subjects_with(&self, predicate: &str) -> Vec<Term> {
        let triples = self
            .0
            .triples_for_predicate(NamedNodeRef::new_unchecked(predicate));
        let mut subjects: Vec<Term> = triples.map(|it| it.subject.into_owned().into()).collect();
        subjects.sort_by_key(Term::to_string);
        subjects.dedup();
        subjects
    }

    fn one(&self, node: &Term, namespace: &str, name: &str) -> Term {
        self.about(node)
            .into_iter()
            .find(|(predicate, _)| *predicate == format!("{namespace}{name}"))
            .unwrap()
            .1
    }

    /// The verdict and every result with all its properties. Blank nodes of the data and shapes
    /// keep their labels, which are the same whenever one file is read.
    fn report(&self, report: &Term, with_messages: bool) -> Vec<String> {
        let result = |result: &Term| {
            let properties = self
                .about(result)
                .into_iter()
                .filter_map(|(predicate, value)| match predicate.strip_prefix(SH)? {
                    "resultMessage" if !with_messages => None,
                    "resultPath" => Some(format!("resultPath {}", self.structure(&value))),
                    name => Some(format!("{name} {value}")),
                });
            sorted(properties).join("; ")
        };
        let results = self
            .about(report)
            .into_iter()
            .filter(|(predicate, _)| *predicate == format!("{SH}result"));
        sorted(
            results
                .map(|(_, node)| result(&node))
                .chain([self.one(report, SH, "conforms").to_string()]),
        )
    }

    fn structure(&self, node: &Term) -> String {
        if !node.is_blank_node() {
            return node.to_string();
        }
        let parts = self
            .about(node)
            .into_iter()
            .map(|(predicate, value)| format!("{predicate} {}", self.structure(&value)));
        format!("[{}]", sorted(parts).join(" "))
    }
}

fn sorted(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut items: Vec<String> = items.collect();
    items.sort();
    items
}
