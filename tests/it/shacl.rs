//! The validator beyond the W3C suite: recursion, refusals, and reports that people act on.

mod advanced;
mod pyshacl;
mod random;
mod reading;
mod repository;

use serde_json::Value;
use wemi::{Report, Shapes};

use crate::fixture::{Folder, assert_has, iso2709, turtle, with_prefixes};

fn validate(shapes: &str, data: &str) -> Report {
    Shapes::new(turtle(shapes))
        .unwrap()
        .validate(&turtle(data))
        .unwrap()
}

const BOOKS: &str = "
    ex:Book sh:targetClass ex:Book ; sh:property [ sh:path ex:author ; sh:node ex:Author ] .
    ex:Author sh:property [ sh:path ex:name ; sh:minCount 1 ] .";

#[test]
fn a_nested_failure_shows_its_inner_cause_and_its_line() {
    let report = validate(
        BOOKS,
        "\n\nex:b a ex:Book ; rdfs:label 'Kullervo' ; ex:author [] .",
    );
    assert_has(
        report,
        &[
            "test.ttl:3: “Kullervo” (ex:b): ex:b → ex:author",
            "because: ex:name must have at least 1 value",
            "rule: ex:Book",
        ],
    );
}

#[test]
fn recursion_ends_on_cycles_and_follows_long_chains() {
    let shapes = "ex:S sh:targetSubjectsOf ex:next ; sh:property [ sh:path ex:next ; sh:nodeKind sh:IRI ; sh:node ex:S ] .";
    let chain: String = (0..20_000)
        .map(|n| format!("ex:n{n} ex:next ex:n{} .\n", n + 1))
        .collect();
    assert!(validate(shapes, &format!("{chain} ex:n20000 ex:next ex:n0 .")).conforms());
    assert_eq!(
        validate(shapes, &format!("{chain} ex:n20000 ex:next 'end' ."))
            .results()
            .len(),
        20_001
    );

    let clique: String = (0..900)
        .map(|n| format!("ex:n{} ex:next ex:n{} .\n", n / 30, n % 30))
        .collect();
    assert!(validate(shapes, &clique).conforms());
    assert!(
        validate(
            "ex:P sh:targetNode ex:n0 ; sh:path ex:next ; sh:property ex:P .",
            &clique
        )
        .conforms()
    );
}

#[test]
fn an_ill_formed_shape_is_refused_with_its_name_and_the_cause() {
    for (constraint, cause) in [
        (
            "sh:path ex:p ; sh:minCount 'one'",
            "sh:minCount must be a whole number",
        ),
        ("sh:path ex:p, ex:q", "sh:path has more than one value"),
        (
            "sh:path _:p . _:p sh:inversePath _:p",
            "sh:path contains itself",
        ),
        ("sh:minCount 1", "sh:minCount needs a sh:path"),
        ("sh:pattern '('", "sh:pattern \"(\" cannot be run"),
        (
            "sh:in _:l . _:l rdf:first 1 ; rdf:rest _:l",
            "sh:in must be a well-formed list",
        ),
        ("sh:class 'Book'", "sh:class must be an IRI"),
        ("sh:property [ sh:class ex:C ]", "has no sh:path"),
        (
            "sh:sparql [ sh:select 'SELECT $this {' ]",
            "not valid SPARQL",
        ),
    ] {
        let error =
            Shapes::new(turtle(&format!("ex:S sh:targetNode ex:a ; {constraint} ."))).unwrap_err();
        assert_has(error, &["test.ttl:1: the shape ex:S is ill-formed", cause]);
    }
}

#[test]
fn what_is_not_run_is_said() {
    let report = validate(
        "ex:S sh:targetClass ex:Nothing ; sh:rule [] ; sh:nodekind sh:IRI . ex:o owl:imports ex:far .",
        "ex:a ex:p 1 .",
    );
    let notes = report.notes().collect::<Vec<_>>().join("\n");
    assert_has(
        notes,
        &[
            "sh:rule",
            "did you mean sh:nodeKind?",
            "<http://example.org/far> is not fetched",
            "target nothing",
        ],
    );
}

#[test]
fn sparql_targets_and_constraints_reach_blank_nodes() {
    let shapes = "ex:S sh:target [ sh:select 'SELECT ?this { ?this ex:born ?year }' ] ;
        sh:sparql [ sh:message 'Died in {?died}' ;
            sh:select 'SELECT $this ?died { $this ex:born ?born ; ex:died ?died FILTER(?died < ?born && isBlank($this)) }' ] .";
    let report = validate(
        shapes,
        "[ ex:born 1834 ; ex:died 1772 ] . [ ex:born 1834 ; ex:died 1872 ] .",
    );
    assert_eq!(
        report
            .results()
            .map(|result| result.message())
            .collect::<Vec<_>>(),
        ["Died in 1772"]
    );
}

#[test]
fn a_sparql_constraint_can_be_nested_and_can_aggregate() {
    let shapes = "ex:S sh:targetNode ex:a, ex:b ; sh:not [ sh:sparql [
        sh:select 'SELECT $this { $this ex:p ?o } GROUP BY $this HAVING (COUNT(?o) > 1)' ] ] .";
    let report = validate(shapes, "ex:a ex:p 1, 2 . ex:b ex:p 1 .");
    assert_eq!(
        report
            .results()
            .map(|result| result.focus_node().to_string())
            .collect::<Vec<_>>(),
        ["<http://example.org/b>"]
    );
}

#[test]
fn each_report_format_points_at_the_source() {
    let folder = Folder::new();
    folder
        .write("a b.yaml", "# A stray copy\n- {type: item, id: stray}")
        .write("m.mrc", iso2709("001 n7\n500 ## $aNo title"));
    let report = |format| {
        folder
            .run(&["validate", "a b.yaml", "m.mrc", "--format", format])
            .ends(1, &[])
            .out
    };

    assert_has(
        report("text"),
        &[
            "violation: An item must be the exemplar",
            "--> a b.yaml:2",
            "m.mrc, record 1 (001 = n7)",
            "1 violation, 2 warnings",
        ],
    );
    assert_has(
        report("github"),
        &["::error file=a b.yaml,line=2,title=model%3Aitem-has-one-manifestation::An item"],
    );
    assert_has(
        report("junit"),
        &[r#"<testsuites tests="3" failures="1""#, "at a b.yaml:2"],
    );
    assert_has(
        report("turtle"),
        &["sh:conforms false", "sh:MinCountConstraintComponent"],
    );
    let json: Value = serde_json::from_str(&report("json")).unwrap();
    assert!(
        json["results"]
            .as_array()
            .unwrap()
            .iter()
            .any(|result| result["location"]["record_id"] == "n7")
    );
    let sarif: Value = serde_json::from_str(&report("sarif")).unwrap();
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(
        *place,
        serde_json::json!({ "artifactLocation": { "uri": "a%20b.yaml" }, "region": { "startLine": 2 } })
    );
}

#[test]
fn a_baseline_passes_old_faults_wherever_they_move_and_fails_new_ones() {
    let folder = Folder::new();
    let old = "ex:a a ex:Book ; ex:author [] . [] a ex:Book ; ex:author [] .\n";
    folder
        .write("shapes.ttl", with_prefixes(BOOKS))
        .write("data.ttl", with_prefixes(old));
    let run = |flag| {
        folder.run(&[
            "validate",
            "data.ttl",
            "--shapes",
            "shapes.ttl",
            flag,
            "known.json",
        ])
    };
    run("--write-baseline").ends(0, &["Saved 2 results"]);

    folder.write(
        "shapes.ttl",
        with_prefixes(&format!("ex:Other sh:not [] . {BOOKS}")),
    );
    folder.write(
        "data.ttl",
        with_prefixes(&format!("\n\nex:z ex:p [] .\n{old}")),
    );
    run("--baseline").ends(0, &[]);

    folder.write(
        "data.ttl",
        with_prefixes(&format!("{old} ex:a ex:author [] .")),
    );
    assert_has(
        run("--baseline").ends(1, &[]).out,
        &["1 violation", "2 known results"],
    );
}

#[test]
fn one_file_as_data_and_shapes_is_one_graph() {
    let folder = Folder::new();
    folder.write(
        "both.ttl",
        with_prefixes("ex:S sh:targetNode _:x ; sh:class ex:C . _:x a ex:C ."),
    );
    folder
        .run(&["validate", "both.ttl", "--shapes", "./both.ttl"])
        .ends(0, &[]);
}

#[test]
fn a_value_that_a_query_reaches_in_two_ways_is_one_result() {
    let shapes = "ex:S sh:targetNode ex:a ; sh:path [ sh:alternativePath (ex:p ex:q) ] ;
        sh:sparql [ sh:select 'SELECT $this ?value { $this $PATH ?value }' ] .";
    let report = validate(shapes, "ex:a ex:p 1, 2 ; ex:q 1 .");
    assert_eq!(report.results().count(), 2);
}
