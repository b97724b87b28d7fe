//! The results of pySHACL, on random shapes and data.

use std::process::Command;

use wemi::oxrdf::Term;
use wemi::{Shapes, ValidationResult};

use super::random::Case;
use crate::fixture::{Folder, Run, graph, in_repository};

const CASES: u64 = 2000;

#[test]
#[ignore = "needs pySHACL"]
fn random_cases_give_what_pyshacl_gives_but_for_its_own_faults() {
    let seeds: Vec<u64> = (0..CASES).collect();
    let differing = differences(&seeds, &[]);
    let seeds: Vec<u64> = differing.iter().map(|it| it.seed).collect();
    println!(
        "{} of {CASES} cases differ from pySHACL as it is",
        seeds.len()
    );
    // The corrections must stay the exception, or it would be they that are compared with.
    assert!(seeds.len() < CASES as usize / 5);

    if let Some(Difference { seed, ours, theirs }) = differences(&seeds, &["--mended"]).first() {
        let Case {
            shapes,
            data,
            ontology,
        } = Case::new(*seed);
        panic!("seed {seed}\n{shapes}\n{data}\n{ontology}\nours: {ours:#?}\ntheirs: {theirs:#?}");
    }
}

/// Each side has its results without inference, and with it.
struct Difference {
    seed: u64,
    ours: [Vec<String>; 2],
    theirs: [Vec<String>; 2],
}

fn differences(seeds: &[u64], flags: &[&str]) -> Vec<Difference> {
    let cases: Vec<Case> = seeds.iter().copied().map(Case::new).collect();
    let lines: Vec<String> = cases
        .iter()
        .map(|it| serde_json::to_string(it).unwrap())
        .collect();
    let folder = Folder::new();
    folder.write("cases.jsonl", lines.join("\n"));
    let mut oracle = Command::new("python3");
    oracle.arg(in_repository("tests/clients/pyshacl_results.py"));
    oracle.arg(folder.path("cases.jsonl")).args(flags);
    let answers = Run::of(oracle.output().unwrap()).ends(0, &[]).out;
    assert_eq!(answers.lines().count(), cases.len());

    let mut differences = Vec::new();
    for ((&seed, case), answer) in seeds.iter().zip(&cases).zip(answers.lines()) {
        let ours = [results(case, false), results(case, true)];
        let theirs: [Vec<String>; 2] = serde_json::from_str(answer).unwrap();
        if ours != theirs {
            differences.push(Difference { seed, ours, theirs });
        }
    }
    differences
}

fn results(case: &Case, infers: bool) -> Vec<String> {
    let shapes = Shapes::new(graph("shapes.ttl", &case.shapes)).unwrap();
    let shapes = shapes.with_ontology(graph("ontology.ttl", &case.ontology));
    let shapes = if infers {
        shapes.with_rdfs_inference()
    } else {
        shapes
    };
    let report = shapes.validate(&graph("data.ttl", &case.data)).unwrap();
    let mut results: Vec<String> = report.results().map(line).collect();
    results.sort();
    results
}

/// A result as the script writes it.
fn line(result: &ValidationResult) -> String {
    let is_predicate = |path: &str| path.starts_with('<') && path.find('>') == Some(path.len() - 1);
    let path = result.path().map(|path| {
        if is_predicate(&path) {
            path
        } else {
            "[]".into()
        }
    });
    [
        shown(&result.focus_node()),
        path.unwrap_or("-".into()),
        result.value().map_or("-".into(), |value| shown(&value)),
        shown(&result.source_shape()),
        shown(&result.component()),
    ]
    .join(" ")
}

fn shown(term: &Term) -> String {
    match term {
        Term::BlankNode(_) => "[]".into(),
        Term::Literal(literal) => match literal.language() {
            Some(language) => format!("{}@{language}", literal.value()),
            None => literal.value().into(),
        },
        _ => term.to_string(),
    }
}
