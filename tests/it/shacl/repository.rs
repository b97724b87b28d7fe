//! The check of a whole repository in CI: what is read, what is reported, and what is accepted.

use serde_json::Value;

use crate::fixture::{Folder, Run, assert_has, with_prefixes};
use crate::http::{Mock, response};

const TITLED: &str =
    "ex:S sh:targetClass ex:Book ; sh:property [ sh:path ex:title ; sh:minCount 1 ] .";
const GOOD: &str = "ex:a a ex:Book ; ex:title 'Salt' .";

fn repository(shapes: &str, data: &str) -> Folder {
    let folder = Folder::new();
    folder
        .write("shapes.ttl", with_prefixes(shapes))
        .write("data/a.ttl", with_prefixes(data));
    folder
}

fn check(folder: &Folder, flags: &[&str]) -> Run {
    folder.run(&[&["validate", "data", "--shapes", "shapes.ttl"], flags].concat())
}

fn json(run: &Run) -> Value {
    serde_json::from_str(&run.out).unwrap()
}

#[test]
fn what_cannot_be_read_fails_every_report_at_its_line() {
    let folder = repository(TITLED, GOOD);
    for n in 1..=5 {
        folder.write(&format!("data/bad{n}.ttl"), "\n<a:s> <a:p> .\n");
    }
    let report = |format| check(&folder, &["--format", format]).ends(1, &[]);
    assert_has(report("text").out, &["data/bad5.ttl:2", "5 errors"]);
    assert_has(
        report("github").out,
        &["::error file=data/bad5.ttl,line=2,"],
    );
    assert_has(
        report("junit").out,
        &[r#"tests="5" failures="5""#, "data/bad5.ttl:2"],
    );
    assert_has(
        report("turtle").out,
        &["sh:conforms false", "data/bad5.ttl:2"],
    );
    let plain = json(&report("json"));
    assert_eq!(
        (&plain["conforms"], &plain["remarks"][4]["location"]["line"]),
        (&false.into(), &2.into())
    );
    let result = &json(&report("sarif"))["runs"][0]["results"][4];
    assert_eq!(result["level"], "error");
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "data/bad5.ttl"
    );
}

#[test]
fn a_check_that_cannot_be_made_leaves_a_failing_report() {
    for shapes in [
        "\nex:S sh:targetNode .",
        "\nex:S sh:targetNode ex:a ; sh:minCount 1 .",
    ] {
        let folder = repository(shapes, GOOD);
        check(&folder, &["--format", "junit", "-o", "out.xml"]).ends(2, &[]);
        assert_has(
            folder.read("out.xml"),
            &[r#"failures="1""#, "at shapes.ttl:2"],
        );
        check(&folder, &["--format", "junit", "-o", "data/a.ttl"]).ends(2, &[]);
        assert_eq!(folder.read("data/a.ttl"), with_prefixes(GOOD));
    }
}

#[test]
fn warnings_about_the_shapes_count_and_can_be_accepted() {
    let folder = repository(&format!("{TITLED}\nex:S sh:node ex:Gone ."), GOOD);
    assert_has(
        check(&folder, &[]).ends(0, &["ex:Gone"]).out,
        &["0 violations, 1 warning"],
    );
    let strict = |flags: &[&str]| check(&folder, &[&["--fail-on", "warning"], flags].concat());
    assert_has(
        strict(&["--format", "github"]).ends(1, &[]).out,
        &["::warning file=shapes.ttl"],
    );
    assert_has(strict(&["--format", "junit"]).out, &[r#"failures="1""#]);
    strict(&["--write-baseline", "known.json"]).ends(0, &[]);
    strict(&["--baseline", "known.json"]).ends(0, &[]);
}

#[test]
fn each_query_has_the_prefixes_of_its_own_file() {
    let shapes = |name: &str| {
        with_prefixes(&format!(
            "@prefix : <http://example.org/{name}/> .
             :S sh:targetClass :Item ; sh:sparql [ sh:select 'SELECT $this {{ $this :old ?x }}' ] ."
        ))
    };
    let item = |name| {
        format!("[] a <http://example.org/{name}/Item> ; <http://example.org/{name}/old> 1 .")
    };
    let folder = repository("", &(item("books") + &item("maps")));
    folder
        .write("shapes.ttl", shapes("books"))
        .write("maps.ttl", shapes("maps"));
    let run = check(&folder, &["--shapes", "maps.ttl"]).ends(1, &["the prefix \":\""]);
    assert_has(run.out, &["2 violations"]);
}

#[test]
fn a_baseline_accepts_only_the_faults_that_it_was_saved_with() {
    let nested = "sh:node [ sh:property [ sh:path ex:p ; sh:minCount 1 ], [ sh:path ex:q ; sh:minCount 1 ],
        [ sh:path ex:r ; sh:minCount 1 ], [ sh:path ex:s ; sh:minCount 1 ], [ sh:path ex:t ; sh:maxCount 0 ] ]";
    let queries = "sh:sparql [ sh:select 'SELECT $this { $this ex:p ?x }' ], [ sh:select 'SELECT $this { $this ex:q ?x }' ]";
    let either =
        "sh:sparql [ sh:select 'SELECT $this ?message { $this ?p 1 BIND(STR(?p) AS ?message) }' ]";
    let blank = "sh:property [ sh:path ex:p ; sh:class ex:C ]";
    for (constraint, saved, now, code) in [
        (queries, "ex:p 1", "ex:q 1", 1),
        (either, "ex:p 1", "ex:q 1", 1),
        ("sh:class ex:C, ex:D", "a ex:C", "a ex:D", 1),
        (nested, "ex:z 1", "ex:t 1", 1),
        (nested, "ex:z 1", "ex:p 1", 0),
        (
            blank,
            "ex:p [ ex:n 1 ], [ a ex:C ; ex:n 2 ]",
            "ex:p [ a ex:C ; ex:n 1 ], [ ex:n 2 ]",
            1,
        ),
        (
            blank,
            "ex:p [ ex:n 1 ]",
            "ex:p [ ex:n 1 ; ex:note 'edited' ]",
            0,
        ),
    ] {
        let folder = repository(
            &format!("ex:S sh:targetNode ex:a ; {constraint} ."),
            &format!("ex:a {saved} ."),
        );
        check(&folder, &["--write-baseline", "known.json"]).ends(0, &[]);
        check(&folder, &["--baseline", "known.json"]).ends(0, &[]);
        folder.write("data/a.ttl", with_prefixes(&format!("ex:a {now} .")));
        assert_eq!(
            check(&folder, &["--baseline", "known.json"]).code,
            code,
            "{constraint}: {now}"
        );
    }
}

#[test]
fn a_baseline_holds_in_any_checkout_and_from_any_folder() {
    let checkout = || repository(&TITLED.replace("ex:S", "<#S>"), "<#salt> a ex:Book .");
    let (laptop, ci) = (checkout(), checkout());
    check(&laptop, &["--write-baseline", "known.json"]).ends(0, &[]);
    ci.write("known.json", laptop.read("known.json"));
    check(&ci, &["--baseline", "known.json"]).ends(0, &[]);
    let [data, shapes, known] =
        ["", "shapes.ttl", "known.json"].map(|it| ci.path(it).display().to_string());
    let file = format!("{data}data/a.ttl");
    laptop
        .run(&[
            "validate",
            &file,
            &shapes,
            "--shapes",
            &shapes,
            "--baseline",
            &known,
        ])
        .ends(0, &[]);

    ci.write("data/b.ttl", with_prefixes("<#salt> a ex:Book ."));
    check(&ci, &["--baseline", "known.json"]).ends(1, &[]);
}

#[test]
fn sarif_keeps_the_worst_and_gives_each_a_file() {
    let shapes = "ex:W sh:targetSubjectsOf ex:p ; sh:class ex:C ; sh:severity sh:Warning .
        ex:V sh:targetNode ex:nowhere ; sh:class ex:C .";
    let data: String = (0..25_010).map(|n| format!("ex:n{n} ex:p 1 .\n")).collect();
    let run = &json(&check(&repository(shapes, &data), &["--format", "sarif"]))["runs"][0];
    assert_eq!(run["results"].as_array().unwrap().len(), 25_000);
    assert_eq!(run["results"][0]["level"], "error");
    assert_has(
        &run["results"][0]["locations"][0]["physicalLocation"],
        &["data/a.ttl", "startLine"],
    );
    assert_has(&run["invocations"], &["11 more results"]);
}

#[test]
fn the_other_files_of_a_repository_are_passed_over() {
    let folder = repository(TITLED, GOOD);
    let bad = with_prefixes("ex:b a ex:Book .");
    folder
        .write(
            "data/package.json",
            r#"{"name": "vocabulary", "type": "module"}"#,
        )
        .write("data/mkdocs.yml", "site_name: Books\nnav:\n  - index.md\n")
        .write(
            "data/catalog-v001.xml",
            "<?xml version='1.0'?>\n<catalog prefer='public'/>",
        )
        .write(
            "data/count.rq",
            "PREFIX ex: <http://example.org/>\nSELECT * { ?s ?p ?o }",
        )
        .write(".gitignore", "built/\n")
        .write("data/built/b.ttl", &bad)
        .write("data/drafts/c.ttl", &bad);
    check(&folder, &["--exclude", "drafts/"]).ends(0, &["skipped what .gitignore names"]);
    check(&folder, &["--exclude", "data/**/c.*"]).ends(0, &[]);
    check(&folder, &[]).ends(1, &[]);
    check(&folder, &["--exclude", "drafts", "--no-ignore"]).ends(1, &[]);
    let converted = folder
        .run(&["convert", "data", "--exclude", "drafts"])
        .ends(0, &[]);
    assert_has(converted.out, &["ex:b"]);

    // What may be a faulty export is no stray.
    check(
        folder.write("data/w.json", r#"{"type": "wrok"}"#),
        &["--exclude", "drafts"],
    )
    .ends(1, &["wrok"]);
    check(
        folder.write("data/export.xml", "<html><p>Log in</p></html>"),
        &[],
    )
    .ends(2, &["export.xml"]);
}

#[test]
fn each_graph_or_file_can_be_validated_by_itself() {
    let folder = repository(TITLED, GOOD);
    folder.write(
        "data/b.trig",
        with_prefixes("ex:g { ex:a a ex:Book } ex:h { ex:a ex:title 'Salt' }"),
    );
    check(&folder, &[]).ends(0, &[]);
    check(&folder, &["--each", "file"]).ends(0, &[]);
    assert_has(
        check(&folder, &["--each", "graph"]).ends(1, &[]).out,
        &["ex:a in graph ex:g", "1 violation"],
    );
    folder.write("data/c.ttl", with_prefixes("ex:a a ex:Book ."));
    assert_has(
        check(&folder, &["--each", "file"]).ends(1, &[]).out,
        &["data/c.ttl:1", "1 violation"],
    );

    let untitled = "ex:S sh:targetClass ex:Book ; sh:sparql [ sh:select '''SELECT $this ?value {
        GRAPH ?value { $this a ex:Book FILTER NOT EXISTS { $this ex:title ?title } } }''' ] .";
    folder.write("shapes.ttl", with_prefixes(untitled));
    assert_has(
        check(&folder, &[]).ends(1, &[]).out,
        &["ex:a: ex:g", "1 violation"],
    );
}

#[test]
fn contexts_and_imports_are_fetched_only_when_asked_and_only_once() {
    let web = Mock::start(|request, _| match request {
        _ if request.contains("/terms ") => response(
            "200 OK\nContent-Type: text/html\nLink: </terms.json>; rel=\"alternate\"; type=\"application/ld+json\"",
            "<html/>",
        ),
        _ if request.contains("/terms.json") => response(
            "200 OK",
            r#"{"@context": {"@vocab": "http://example.org/"}}"#,
        ),
        _ if request.contains("/outer") => {
            response("200 OK", &with_prefixes("<> owl:imports <inner> ."))
        }
        _ => response("200 OK", &with_prefixes(TITLED)),
    });
    let url = web.home.trim_end_matches('/');
    let folder = repository(&format!("ex:o owl:imports <{url}/outer> ."), GOOD);
    folder.write(
        "data/b.jsonld",
        format!(r#"{{"@context": "{url}/terms", "@id": "a:b", "@type": "Book"}}"#),
    );
    check(&folder, &[]).ends(1, &["/outer> is not fetched", "/terms is not fetched"]);
    assert_eq!(web.requests().len(), 0);

    for (flags, requests) in [(&["--fetch"][..], 4), (&[], 0), (&["--fetch"], 0)] {
        assert_has(
            check(&folder, flags).ends(1, &[]).out,
            &["1 violation, 0 warnings\n"],
        );
        assert_eq!(web.requests().len(), requests);
    }
    assert_eq!(folder.path(".wemi-cache").read_dir().unwrap().count(), 3);
}
