//! Ontologies, inference, rules, functions and expressions; and shapes that would have no effect.

use wemi::{Report, Shapes};

use super::validate;
use crate::fixture::{Folder, assert_has, turtle, with_prefixes};

fn shapes(text: &str) -> Shapes {
    Shapes::new(turtle(text)).unwrap()
}

fn focus_nodes(report: &Report) -> Vec<String> {
    let nodes = report.results().map(|it| it.focus_node().to_string());
    nodes
        .map(|node| node.replace("http://example.org/", ""))
        .collect()
}

fn inferred(rules: &str, data: &str) -> Vec<String> {
    let graph = shapes(rules).infer(&turtle(data)).unwrap();
    graph
        .triples()
        .map(|it| it.to_string().replace("http://example.org/", ""))
        .collect()
}

const TITLED: &str =
    "ex:S sh:targetClass ex:Book ; sh:property [ sh:path ex:title ; sh:minCount 1 ] .";

#[test]
fn an_ontology_gives_the_class_tree_and_inference_the_rest() {
    let ontology = "ex:Novel rdfs:subClassOf ex:Book . ex:isbn rdfs:domain ex:Novel .
        ex:wrote rdfs:range ex:Book . ex:mainTitle rdfs:subPropertyOf ex:title .";
    let data = turtle(
        "ex:a a ex:Novel . ex:b ex:isbn '1' . ex:p ex:wrote ex:c, 'text' .
        ex:d a ex:Book ; ex:mainTitle 'Salt' .",
    );
    let plain = shapes(TITLED).with_ontology(turtle(ontology));
    assert_eq!(focus_nodes(&plain.validate(&data).unwrap()), ["<a>", "<d>"]);
    let report = plain.with_rdfs_inference().validate(&data).unwrap();
    assert_eq!(focus_nodes(&report), ["<a>", "<b>", "<c>"]);
    assert_eq!(
        report.results().nth(1).unwrap().location().unwrap().line(),
        Some(1)
    );
}

#[test]
fn a_class_tree_in_the_shapes_is_named_where_it_would_matter() {
    let shapes = format!("{TITLED} ex:Novel rdfs:subClassOf ex:Book .");
    let report = validate(&shapes, "ex:a a ex:Novel . ex:b a ex:Book .");
    assert_has(
        report.notes().collect::<String>(),
        &["ex:Book misses 1 instance", "--ontology"],
    );
    assert_eq!(
        validate(&shapes, "ex:b a ex:Book, ex:Novel .")
            .notes()
            .len(),
        0
    );
}

#[test]
fn whatever_has_no_effect_is_named() {
    for (shapes, note) in [
        (
            "ex:T sh:targetclass ex:Book .",
            "did you mean sh:targetClass?",
        ),
        (
            "ex:S sh:sparql [ sh:select 'SELECT $this {}' ; sh:mesage 'x' ] .",
            "did you mean sh:message?",
        ),
        (
            "ex:S <http://datashapes.org/dash#singleLine> true .",
            "dash:singleLine is not run",
        ),
        ("ex:T a sh:Nodeshape .", "did you mean sh:NodeShape?"),
        ("ex:S sh:severity sh:warning .", "did you mean sh:Warning?"),
        (
            "ex:S <https://www.w3.org/ns/shacl#class> ex:C .",
            "the namespace of SHACL",
        ),
        (
            "ex:S sh:or (ex:Gone [ sh:class ex:C ]) .",
            "ex:Gone is not described",
        ),
        (
            "ex:S sh:not ex:C . ex:C a owl:Class .",
            "ex:C is not described",
        ),
        (
            "ex:S sh:select 'SELECT $this {}' .",
            "sh:select does nothing",
        ),
        (
            "ex:S sh:qualifiedValueShape [ sh:class ex:C ] .",
            "does nothing without sh:qualifiedMinCount",
        ),
        (
            "ex:C a owl:Class ; sh:property [ sh:path ex:p ] .",
            "ex:C has no target",
        ),
        (
            "ex:K sh:validator [ sh:ask 'ASK {}' ] .",
            "ex:K is not a sh:ConstraintComponent",
        ),
        (
            "ex:S sh:expression [ ex:unknown (1) ] .",
            "sh:expression of ex:S is not run",
        ),
    ] {
        let report = validate(&format!("{TITLED} {shapes}"), "ex:a a ex:Book .");
        assert_has(report.notes().collect::<String>(), &[note]);
    }
}

#[test]
fn the_built_in_profiles_say_nothing_to_no_effect() {
    let all = [
        "model",
        "basic-record",
        "isbd-minimum",
        "isbd-intermediate",
        "isbd-national",
        "authority",
        "quality",
    ];
    let report = Shapes::open(all)
        .unwrap()
        .validate(&turtle("ex:w a frbrer:C1001 ."))
        .unwrap();
    assert_eq!(report.notes().collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_pattern_works_everywhere_or_is_an_error() {
    let with_filter = |filter: &str| {
        shapes(&format!(
            "ex:S sh:targetSubjectsOf ex:code ; sh:sparql [ sh:select '''SELECT $this {{
                $this ex:code ?code OPTIONAL {{ $this ex:form ?form }} FILTER({filter}) }}''' ] ."
        ))
    };
    let data = turtle("ex:a ex:code 'aa' . ex:b ex:code 'a!' .");
    for filter in [
        r#"!REGEX(?code, "^\\\\w{1,200}$")"#,
        r#"!REGEX(?code, CONCAT("^(.)", "\\\\1$"))"#,
        r#"REPLACE(?code, "\\\\p{IsBasicLatin}(\\\\W)", "$1x") = "!x""#,
    ] {
        assert_eq!(
            focus_nodes(&with_filter(filter).validate(&data).unwrap()),
            ["<b>"],
            "{filter}"
        );
    }
    let error =
        with_filter("!REGEX(?code, ?form)").validate(&turtle("ex:a ex:code 'a' ; ex:form '(' ."));
    assert_has(
        error.unwrap_err(),
        &["ex:S failed", "the pattern \"(\" cannot be run"],
    );

    let endless = shapes(r"ex:S sh:targetObjectsOf ex:code ; sh:pattern '^(a|aa)+\\1\\1b$' .");
    let error = endless.validate(&turtle(&format!("ex:a ex:code '{}cb' .", "a".repeat(200))));
    assert_has(error.unwrap_err(), &["too many steps"]);
}

#[test]
fn rules_run_in_order_and_under_their_conditions() {
    let rules = "ex:S sh:targetClass ex:Book ;
        sh:rule [ sh:order 10 ; sh:condition [ sh:path ex:by ; sh:minCount 1 ] ;
                  sh:construct 'CONSTRUCT { $this ex:credit [ ex:to ?name ] } { $this ex:by ?name }' ] ,
                [ sh:order 9 ; sh:subject sh:this ; sh:predicate ex:by ; sh:object [ sh:path (ex:author ex:name) ] ] ,
                [ sh:deactivated true ; sh:subject sh:this ; sh:predicate ex:off ; sh:object 1 ] .";
    assert_eq!(
        inferred(
            rules,
            "ex:a a ex:Book ; ex:author [ ex:name 'Kivi' ] . ex:b a ex:Book ."
        ),
        [
            "<a> <by> \"Kivi\"",
            "<a> <credit> _:rule1n0",
            "_:rule1n0 <to> \"Kivi\""
        ]
    );
}

#[test]
fn expressions_combine_paths_filters_and_functions() {
    let rules = "ex:S sh:targetNode ex:a ; sh:rule [ sh:subject sh:this ; sh:predicate ex:out ; sh:object [ sh:union (
            [ sh:intersection ([ sh:path ex:p ] [ sh:path ex:q ]) ]
            [ sh:filterShape [ sh:maxLength 2 ] ; sh:nodes [ ex:join ('-' [ sh:path ex:p ]) ] ]) ] ] .
        ex:join a sh:SPARQLFunction ; sh:parameter [ sh:path ex:z ; sh:order 1 ], [ sh:path ex:y ; sh:order 2 ] ;
            sh:select 'SELECT (CONCAT($z, $y) AS ?result) {}' .";
    assert_eq!(
        inferred(rules, "ex:a ex:p 'x', 'long' ; ex:q 'long', 'other' ."),
        ["<a> <out> \"-x\"", "<a> <out> \"long\""]
    );
}

#[test]
fn a_function_reads_the_data_and_may_call_itself() {
    let text = "ex:depth a sh:SPARQLFunction ; sh:parameter [ sh:path ex:node ] ; sh:select '''SELECT ?depth {
            OPTIONAL { $node ex:in ?parent } BIND(IF(BOUND(?parent), ex:depth(?parent) + 1, 0) AS ?depth) }''' .
        ex:S sh:targetSubjectsOf ex:in ; sh:sparql [ sh:select 'SELECT $this { FILTER(ex:depth($this) > 1) }' ] .";
    assert_eq!(
        focus_nodes(&validate(
            text,
            "ex:a ex:in [ ex:in ex:c ] . ex:d ex:in ex:c ."
        )),
        ["<a>"]
    );
    let error = shapes(text)
        .validate(&turtle("ex:a ex:in ex:a ."))
        .unwrap_err();
    assert_has(error, &["calls itself more than 64 deep"]);
}

#[test]
fn rules_run_when_asked_within_limits_and_can_be_written_out() {
    let folder = Folder::new();
    let counting = "ex:S sh:targetNode ex:a ; sh:property [ sh:path ex:n ; sh:maxCount 1 ] ;
        sh:rule [ sh:construct 'CONSTRUCT { $this ex:n ?m } { $this ex:n ?n BIND(?n + 1 AS ?m) }' ] .";
    folder
        .write("shapes.ttl", with_prefixes(counting))
        .write("data.ttl", with_prefixes("ex:a ex:n 1 ."));
    let run = |flags: &[&str]| {
        folder.run(&[&["validate", "data.ttl", "--shapes", "shapes.ttl"], flags].concat())
    };
    run(&[]).ends(0, &["--rules"]);
    run(&["--fail-on", "warning"]).ends(1, &[]);
    run(&["--write-inferred", "new.nt"]).ends(1, &[]);
    assert_eq!(
        folder.read("new.nt"),
        "<http://example.org/a> <http://example.org/n> \"2\"^^<http://www.w3.org/2001/XMLSchema#integer> .\n"
    );
    run(&["--write-inferred", "data.ttl"]).ends(2, &["would be overwritten"]);
    run(&["--iterate-rules", "--rule-limit", "5"]).ends(2, &["more than 5 triples"]);
    run(&["--iterate-rules"]).ends(2, &["after 100 rounds"]);
}

#[test]
fn shapes_can_be_shared_between_threads_and_across_a_panic() {
    fn is_shareable<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(_: &T) {}
    let shapes = shapes(TITLED);
    is_shareable(&shapes);
    let validate = || shapes.validate(&turtle("ex:a a ex:Book .")).unwrap();
    let report = std::thread::scope(|scope| scope.spawn(validate).join().unwrap());
    is_shareable(&report);
    assert_eq!(focus_nodes(&report), ["<a>"]);
}
