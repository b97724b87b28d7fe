//! The command's contract: streams, exit codes and messages.

use std::process::{Command, Stdio};

use crate::fixture::{Folder, assert_has, iso2709};

const WORK: &str = "- {type: work, id: w, title: Kullervo}";

#[test]
fn bad_input_gets_its_cause_and_the_right_exit_code() {
    let folder = Folder::new();
    let record = iso2709("001 1\n245 00 $aX");
    folder
        .write("empty.mrc", "")
        .write("cut.mrc", &record[..record.len() - 4])
        .write("scan.mrc", "%PDF-1.7\n%\u{e2}");
    folder
        .write("cut.ttl", "<a:s> <a:p> <a:o> .\n<a:s> <a:p> \"x")
        .write("notes/README.md", "Nothing here");
    for command in [
        &["convert"][..],
        &["validate"],
        &["build", "--out", "out"],
        &["query", "--query", "ASK {}"],
    ] {
        for (source, code, cause) in [
            ("empty.mrc", 2, "empty.mrc: the file is empty"),
            ("cut.mrc", 1, "the file is truncated"),
            ("cut.ttl", 1, "cut.ttl:2"),
            ("scan.mrc", 2, "scan.mrc: this is a PDF"),
            ("missing.mrc", 2, "cannot read missing.mrc"),
            ("notes", 2, "has no files that can be read"),
        ] {
            folder
                .run(&[command, &[source]].concat())
                .ends(code, &[cause]);
        }
    }
    assert!(!folder.path("out").exists());
}

#[test]
fn a_bad_query_gets_its_place_and_cause() {
    let folder = Folder::new();
    folder.write("a.yaml", WORK);
    let nested = format!(
        "ASK {{ FILTER{}1{} }}",
        "(".repeat(50_000),
        ")".repeat(50_000)
    );
    let chained = format!("ASK {{ FILTER(1{}) }}", "+1".repeat(50_000));
    for (query, cause) in [
        ("SELECT ?s {\n ?s ?p ?o", "never closed"),
        ("SELECT ?s { ?s foaf:name ?o }", "a prefix is not declared"),
        ("SELEKT", "line 1"),
        ("INSERT DATA { <a:s> <a:p> 1 }", "it is an update"),
        (
            "SELECT * { SERVICE <http://127.0.0.1:1/> { ?s ?p ?o } }",
            "SERVICE is not supported",
        ),
        (&nested, "too large"),
        (&chained, "too large"),
    ] {
        folder
            .pipe(&["query", "a.yaml", "--file", "-"], query.as_bytes())
            .ends(2, &[cause]);
    }
}

#[test]
fn query_answers_in_each_format() {
    let folder = Folder::new();
    folder.write("a.yaml", WORK);
    let answer = |query, format| {
        folder
            .run(&["query", "a.yaml", "--query", query, "--format", format])
            .ends(0, &[])
            .out
    };
    let select = "SELECT ?p ?t { work:w ?p ?t FILTER(?p = frbrer:P3001) }";
    assert_has(
        answer(select, "table"),
        &["frbrer:P3001 (has title of the work)  Kullervo\n"],
    );
    assert_has(answer(select, "csv"), &["p,t\r\n", "P3001,Kullervo\r\n"]);
    assert_has(answer(select, "tsv"), &["\t\"Kullervo\"\n"]);
    assert_has(answer(select, "json"), &[r#""value":"Kullervo""#]);
    assert_has(answer(select, "xml"), &["<literal>Kullervo</literal>"]);
    assert_eq!(answer("ASK { ?w a frbrer:C1001 }", "table"), "true\n");
    assert_eq!(answer("DESCRIBE work:w", "ntriples").lines().count(), 3);
    folder
        .run(&["query", "a.yaml", "--query", select, "--format", "turtle"])
        .ends(2, &["do not give a graph"]);
}

#[test]
fn an_unreadable_record_is_exit_1_unless_lenient() {
    let folder = Folder::new();
    let bytes = [iso2709("001 1\n245 00 $aKept"), b"broken\x1D".to_vec()].concat();
    assert_has(
        folder
            .pipe(&["convert", "-"], &bytes)
            .ends(1, &["error: ", "standard input, record 2"])
            .out,
        &["Kept"],
    );
    folder
        .pipe(&["convert", "-", "--lenient"], &bytes)
        .ends(0, &["warning: ", "record 2"]);
}

#[test]
fn warnings_fail_only_when_asked_to() {
    let folder = Folder::new();
    folder.write("a.yaml", "- {type: work}");
    folder.run(&["validate", "a.yaml"]).ends(0, &[]);
    folder
        .run(&["validate", "a.yaml", "--fail-on", "warning"])
        .ends(1, &[]);
    folder
        .run(&["validate", "a.yaml", "--shapes", "modle"])
        .ends(2, &["did you mean `model`?"]);
}

#[test]
fn flags_come_before_settings_and_settings_before_defaults() {
    let folder = Folder::new();
    folder
        .write("data/a.yaml", WORK)
        .write("data/README.md", "About");
    let dump = |more: &[&str]| folder.run(&[&["dump", "data", "--to", "ntriples"], more].concat());
    assert_has(dump(&[]).out, &["<http://localhost:7878/work/w>"]);
    folder.write("data/wemi.toml", "base = 'https://a.example'");
    assert_has(dump(&[]).out, &["<https://a.example/work/w>"]);
    assert_has(
        dump(&["--base", "https://b.example/id/"]).out,
        &["<https://b.example/id/work/w>"],
    );
    dump(&["--base", "not an iri"]).ends(2, &["not an absolute IRI"]);
    folder.write("wemi.toml", "bsae = 'x'");
    dump(&[]).ends(2, &["wemi.toml", "unknown field `bsae`"]);
}

#[test]
fn output_file_names_its_format_and_never_replaces_a_source() {
    let folder = Folder::new();
    folder
        .write("a.yaml", WORK)
        .write("b.ttl", "<a:s> <a:p> <a:o> .")
        .write("old.yaml", "kept");
    folder
        .run(&["convert", "a.yaml", "-o", "out.jsonld.gz"])
        .ends(0, &[]);
    assert_has(
        folder
            .run(&[
                "convert",
                "out.jsonld.gz",
                "--from",
                "jsonld",
                "--to",
                "entities",
            ])
            .out,
        &["title: Kullervo"],
    );
    folder
        .run(&["convert", "a.yaml", "-o", "./a.yaml"])
        .ends(2, &["would be overwritten"]);
    folder
        .run(&["convert", "b.ttl", "-o", "old.yaml"])
        .ends(1, &["cannot hold"]);
    assert_eq!(
        [folder.read("a.yaml"), folder.read("old.yaml")],
        [WORK, "kept"]
    );
}

#[test]
fn blank_nodes_of_two_files_stay_apart_in_either_order() {
    let folder = Folder::new();
    folder
        .write("a.nt", "_:x <a:p> \"1\" .")
        .write("b.nq", "_:x <a:p> \"2\" <a:g> .");
    let dump = |first, second| {
        folder
            .run(&["dump", first, second, "--to", "ntriples"])
            .ends(0, &["named graphs are merged"])
            .out
    };
    let text = dump("a.nt", "b.nq");
    assert_eq!(text, dump("b.nq", "a.nt"));
    let subjects: Vec<_> = text.lines().map(|line| line.split(' ').next()).collect();
    assert_ne!(subjects[0], subjects[1]);
}

#[test]
fn a_closed_pipe_is_success() {
    let folder = Folder::new();
    folder.write(
        "a.yaml",
        (0..5000)
            .map(|n| format!("- {{type: work, id: w{n}}}\n"))
            .collect::<String>(),
    );
    let mut command = Command::new(env!("CARGO_BIN_EXE_wemi"));
    let mut child = command
        .arg("convert")
        .arg(folder.path("a.yaml"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_json_ld_context_is_our_own_or_a_named_file_and_is_never_fetched() {
    let folder = Folder::new();
    folder.write(
        "own.jsonld",
        r#"{"@context": "urn:wemi:context", "work_title": "Kullervo"}"#,
    );
    assert_has(
        folder.run(&["convert", "own.jsonld"]).ends(0, &[]).out,
        &["frbrer:P3001"],
    );

    folder.write(
        "a.jsonld",
        r#"{"@context": "http://127.0.0.1:1/terms.jsonld", "t": "Kullervo"}"#,
    );
    folder.write(
        "terms.jsonld",
        r#"{"@context": {"t": "http://example.org/t"}}"#,
    );
    folder
        .run(&["convert", "a.jsonld"])
        .ends(1, &["is not fetched", "--context"]);
    for context in [
        "terms.jsonld",
        "http://127.0.0.1:1/terms.jsonld=terms.jsonld",
    ] {
        let run = folder.run(&["convert", "a.jsonld", "--context", context]);
        assert_has(run.ends(0, &[]).out, &["<http://example.org/t>"]);
    }
}

#[test]
fn the_columns_of_select_star_are_in_the_order_of_the_query() {
    let folder = Folder::new();
    folder.write("a.yaml", "- {type: work, title: Kullervo}");
    for (query, header) in [
        ("SELECT * { ?s ?p ?o }", "s,p,o"),
        (
            "SELECT DISTINCT * { # ?a\n ?w ?p \"?a\", $a } LIMIT 1",
            "w,p,a",
        ),
        (
            "SELECT (COUNT(?s) AS ?n) ?p ?s { ?s ?p ?o } GROUP BY ?s ?p",
            "n,p,s",
        ),
    ] {
        let run = folder.run(&["query", "a.yaml", "--format", "csv", "--query", query]);
        assert_eq!(run.ends(0, &[]).out.lines().next(), Some(header));
    }
}
