//! Keys, warnings and plans, as a person who writes a query meets them.

use crate::fixture::{Folder, Run, assert_has, in_repository};
use crate::http::Server;

fn ask(flags: &[&str], query: &str) -> Run {
    let sample = in_repository("examples/catalogue");
    Folder::new().run(&[&["query", &sample, "--query", query], flags].concat())
}

fn csv(flags: &[&str], query: &str) -> String {
    ask(&[flags, &["--format", "csv"]].concat(), query)
        .ends(0, &[])
        .out
        .replace('\r', "")
}

#[test]
fn each_question_of_the_manual_has_the_answer_that_it_shows() {
    let page = std::fs::read_to_string(in_repository("docs/questions.md")).unwrap();
    let server = Server::sample(&[]);
    let questions: Vec<&str> = page.split("```sparql\n").skip(1).collect();
    assert_eq!(questions.len(), 12);
    for question in questions {
        let (query, rest) = question.split_once("```").unwrap();
        let reply = server.query(query, "text/csv").is(200, &[]);
        assert!(!reply.headers.contains_key("wemi-warning"), "{query}");
        let first = csv::Reader::from_reader(&reply.bytes[..])
            .into_records()
            .next()
            .unwrap()
            .unwrap();
        assert_has(
            rest,
            &[&format!("> {}\n", Vec::from_iter(&first).join(" · "))],
        );
    }
}

#[test]
fn a_key_finds_each_link_once_whichever_directions_the_data_has() {
    let query = "SELECT ?a ?w { ?a wemi:creator_of ?w } ORDER BY ?a ?w";
    let plain = csv(&[], query);
    assert_eq!(
        plain,
        csv(
            &[],
            "SELECT ?a ?w { ?w frbrer:P2007|frbrer:P2009|frad:P2020|frad:P2005 ?a } ORDER BY ?a ?w"
        )
    );
    assert_eq!(plain, csv(&["--inverses"], query));
    assert_eq!(plain, csv(&["--store", "oxigraph"], query));

    let folder = Folder::new();
    folder.write("a.ttl", "@prefix f: <http://iflastandards.info/ns/fr/frbr/frbrer/> . <a:a> f:P2010 <a:w> . <a:v> f:P2009 <a:b> .");
    let both = "SELECT ?a { [] wemi:created_by ?a } ORDER BY ?a";
    assert_eq!(
        folder
            .run(&["query", "a.ttl", "--format", "csv", "-q", both])
            .out,
        "a\r\na:a\r\na:b\r\n"
    );
}

#[test]
fn a_key_is_replaced_only_where_it_is_one() {
    assert_eq!(
        csv(&[], "SELECT ('wemi:title' AS ?a) {} # wemi:nothing"),
        "a\nwemi:title\n"
    );
    assert_eq!(
        csv(&[], "PREFIX wemi: <a:> SELECT (wemi:title AS ?a) {}"),
        "a\na:title\n"
    );
    assert_has(
        csv(
            &[],
            "PREFIX frbrer: <a:> SELECT ?t { work:hobbit wemi:title ?t }",
        ),
        &["The hobbit"],
    );
    ask(&[], "ASK { ?a wemi:titel ?b }").ends(2, &["did you mean wemi:title?"]);
    ask(&[], "CONSTRUCT { ?a wemi:title ?b } { ?a wemi:title ?b }")
        .ends(2, &["only be the predicate"]);
    ask(&[], "ASK { ?a wemi:title ?b ?c wemi:title ?d }")
        .ends(2, &["column 24", "`.` is probably missing"]);
    ask(&[], "ASK { work:hobbit wemi:search ?words }").ends(2, &["a variable and a text"]);
}

#[test]
fn what_would_make_an_answer_empty_is_named_with_a_remedy() {
    for (pattern, warning) in [
        ("?s frbrer:P2010 ?o", "write wemi:creator_of"),
        ("?s frbrer:title ?o", "write wemi:title"),
        (
            "?s rdfs:lable+ ?o",
            "the nearest that it uses is rdfs:label",
        ),
        ("?s a frbrer:Work", "(frbrer:C1001)"),
        (
            "work:hobit ?p ?o",
            "the nearest that it uses is work:hobbit",
        ),
        ("?s wemi:imitation_of ?o", "does not use wemi:imitation_of"),
        ("?s dcterms:issued 1937", "it has \"1937\"^^xsd:gYear"),
        (
            "?s wemi:issued ?y FILTER (?y > 1990)",
            "write \"1990\"^^xsd:gYear",
        ),
    ] {
        ask(&[], &format!("SELECT * {{ {pattern} }}")).ends(0, &["warning", warning, "0 rows"]);
    }
    assert!(
        !ask(&[], "ASK { ?s wemi:title 'No such title' }")
            .err
            .contains("does not use")
    );

    let server = Server::sample(&[]);
    let query = "SELECT * { ?s frbrer:P2010 ?o }";
    assert_has(
        server.query(query, "text/csv").header("wemi-warning"),
        &["frbrer:P2010", "wemi:creator_of"],
    );
    server
        .query(query, "text/html")
        .is(200, &["wemi:creator_of"]);
}

#[test]
fn the_plan_starts_from_the_rarest_pattern_and_shows_its_rows() {
    let query = "SELECT ?t { ?m wemi:title ?t ; wemi:embodiment_of/wemi:realization_of ?w . ?w wemi:label ?l FILTER (?l = 'Emma') }";
    let out = ask(&["--explain"], query).ends(0, &[]).out;
    assert_has(
        &out,
        &["PREFIX frbrer:", "frbrer:P2004/frbrer:P2002", "estimated"],
    );
    let first = out
        .lines()
        .skip_while(|line| !line.starts_with("---"))
        .nth(1)
        .unwrap();
    assert_eq!(
        Vec::from_iter(first.split_whitespace()),
        ["1", "1", "VALUES", "?l"]
    );
    assert_has(
        ask(&["--explain"], "DESCRIBE work:hobbit").out,
        &["has no plan"],
    );
}

#[test]
fn the_first_rows_of_a_sort_are_those_of_the_whole_sort() {
    let query = "SELECT ?a ?b { ?a a wemi:Work . ?c wemi:label ?b } ORDER BY DESC(?b) ?a";
    let whole = csv(&[], query);
    assert!(whole.lines().count() > 5000);
    let page = csv(&[], &format!("{query} LIMIT 30 OFFSET 700"));
    assert!(page.lines().skip(1).eq(whole.lines().skip(701).take(30)));
}

#[test]
fn any_mixture_of_values_has_one_order() {
    let values =
        "10 'b' 9.5 <a:a> '1990?' '-0044'^^xsd:gYear '1991'^^xsd:gYear 1e0 UNDEF '1989'^^xsd:gYear";
    let sorted = csv(
        &[],
        &format!("SELECT ?v {{ VALUES ?v {{ {values} }} }} ORDER BY ?v"),
    );
    assert_eq!(
        sorted,
        "v\n\na:a\n1e0\n9.5\n10\n-0044\n1989\n1990?\n1991\nb\n"
    );
    for pattern in ["?s ?p ?o", "{ ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }"] {
        assert_eq!(
            csv(
                &[],
                &format!("SELECT ?p {{ {pattern} }} ORDER BY RAND() LIMIT 5")
            )
            .lines()
            .count(),
            6
        );
    }
}

#[test]
fn the_server_can_ask_an_oxigraph_store_within_the_same_limits() {
    let folder = Folder::new();
    let turtle: String = (0..300)
        .map(|n| format!("<a:{n}> <a:p> 0{n} .\n"))
        .collect();
    folder.write("a.ttl", turtle);
    let query = "SELECT ?o { <a:1> ?p ?o }";
    Server::start(&folder, &["a.ttl"])
        .query(query, "text/csv")
        .is(200, &["\n01\r"]);
    let server = Server::start(&folder, &["a.ttl", "--store", "oxigraph", "--timeout", "1"]);
    server.query(query, "text/csv").is(200, &["\n1\r"]);
    let product = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }";
    server.query(product, "*/*").is(503, &["timed out"]);
}

#[test]
fn whatever_a_plan_holds_or_repeats_is_within_the_limits() {
    let server = Server::sample(&["--timeout", "0.5", "--max-memory", "4"]);
    let product = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i";
    let star: String = (0..12).map(|n| format!("?s ?p{n} ?o{n} . ")).collect();
    for query in [
        format!("SELECT (COUNT(*) AS ?n) {{ SELECT DISTINCT * {{ {product} }} }}"),
        format!("SELECT (COUNT(DISTINCT *) AS ?n) {{ {product} }}"),
        format!("SELECT ?a {{ {product} }} GROUP BY ?a ?c ?d ?f ?g ?i"),
        format!("SELECT * {{ {product} }} ORDER BY ?i ?f ?c LIMIT 1"),
        format!(
            "ASK {{ {product} BIND (CONCAT(STR(?c), STR(?f), STR(?i)) AS ?x) FILTER (?x = '') }}"
        ),
        format!(
            "ASK {{ ?x ?y ?z FILTER EXISTS {{ {product} FILTER (STRLEN(?c) + STRLEN(?f) + STRLEN(?i) < 0) }} }}"
        ),
        format!("SELECT (SUM(1) AS ?n) {{ {star} }}"),
        format!("SELECT (GROUP_CONCAT('') AS ?n) {{ {star} }}"),
        format!("SELECT (COUNT(*) AS ?n) {{ SELECT ?s {{ {star} }} }}"),
        format!("SELECT ?s {{ {star} }} ORDER BY ?s"),
        "SELECT (COUNT(*) AS ?n) { ?a (!<a:a>|^(!<a:a>))* ?b . ?b ((!<a:a>|^(!<a:a>))*)* ?c }"
            .into(),
    ] {
        let reply = server.query(&query, "*/*");
        assert!(
            [422, 503].contains(&reply.status),
            "{query}: {:.200}",
            reply.text
        );
    }
}

#[test]
fn the_editor_is_told_the_terms_in_use_and_the_entities_of_a_name() {
    let server = Server::sample(&[]);
    let terms = server.get("sparql?terms", &[]).json();
    let uses = |term: &str| {
        terms
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["term"] == term)
            .map(|it| it["uses"].to_string())
    };
    let works = csv(&[], "SELECT (COUNT(*) AS ?n) { [] a frbrer:C1001 }");
    assert_eq!(uses("wemi:Work").as_deref(), works.lines().nth(1));
    assert_eq!(uses("frbrer:P2010"), None);
    assert_eq!(
        server.get("sparql?entities=person&name=kivi", &[]).json()[0]["term"],
        "person:kivi"
    );
    server
        .query("SELECT ?a { work:hobbit wemi:created_by ?a }", "text/html")
        .is(200, &["Tolkien, J", "frbrer:P2009"]);
}

#[test]
fn vocab_answers_with_a_role_before_what_only_has_its_word() {
    let out = Folder::new().run(&["vocab", "author"]).ends(0, &[]).out;
    assert!(out.starts_with("relators:aut  author\n"), "{out}");
}
