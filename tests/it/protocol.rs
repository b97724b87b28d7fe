//! The SPARQL endpoint: the protocol, and its limits.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Command;

use wemi::{Answer, Store};

use crate::fixture::{Folder, Run, graph, in_repository, real, select};
use crate::http::{CLIENT, Reply, Server, eventually};

const PRODUCT: &str = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l";

#[test]
fn every_result_format_is_given() {
    let server = Server::sample(&[]);
    let select = "SELECT ?t { work:kullervo rdfs:label ?t }";
    for (accept, part) in [
        ("application/sparql-results+json", r#""value":"Kullervo""#),
        (
            "application/sparql-results+xml",
            "<literal>Kullervo</literal>",
        ),
        ("text/csv", "t\r\nKullervo\r\n"),
        ("text/tab-separated-values", "?t\n\"Kullervo\"\n"),
        ("text/html", "<td><bdi>Kullervo"),
    ] {
        assert!(
            server
                .query(select, accept)
                .is(200, &[part])
                .header("content-type")
                .starts_with(accept)
        );
    }
    for accept in [
        "text/turtle",
        "application/ld+json",
        "application/n-triples",
        "application/rdf+xml",
    ] {
        server
            .query("DESCRIBE work:kullervo", accept)
            .is(200, &["Kullervo"]);
    }
    server.query(select, "image/png").is(406, &[]);
}

#[test]
fn the_endpoint_and_the_store_agree_on_every_example_query() {
    let (server, sample) = (Server::sample(&[]), in_repository("examples/catalogue"));
    for file in std::fs::read_dir(in_repository("examples/queries")).unwrap() {
        let query = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let stored = Folder::new()
            .run(&["query", &sample, "--query", &query, "--format", "csv"])
            .out;
        let [served, stored] = [server.query(&query, "text/csv").text, stored].map(|text| {
            let mut lines: Vec<String> = text.lines().map(String::from).collect();
            lines.sort();
            lines
        });
        assert!(served.len() > 1);
        assert_eq!(served, stored);
    }
}

#[test]
fn the_checks_that_are_added_to_a_query_change_no_answer() {
    let server = Server::sample(&[]);
    for (query, answer) in [
        (
            "SELECT (COUNT(*) AS ?n) { {} UNION {} { {} UNION {} } }",
            "4",
        ),
        (
            "SELECT (COUNT(DISTINCT *) AS ?n) { { {} UNION {} } { SELECT ?x { VALUES ?x { 1 UNDEF } } } }",
            "2",
        ),
        (
            "SELECT (CONCAT('a'@sv, REPLACE('bb'@sv, 'b', 'c')) = 'acc'@sv AS ?n) {}",
            "true",
        ),
        (
            "SELECT (GROUP_CONCAT(?x; SEPARATOR='-') AS ?n) { VALUES ?x { 'a' 'a' } }",
            "a-a",
        ),
        (
            "SELECT (SUM(DISTINCT ?x + 1) AS ?n) { VALUES ?x { 1 1 2 } }",
            "5",
        ),
        (
            "SELECT (COUNT(*) AS ?n) { VALUES ?x { 1 } MINUS { {} UNION {} } }",
            "1",
        ),
    ] {
        assert_eq!(
            server.query(query, "text/csv").text,
            format!("n\r\n{answer}\r\n"),
            "{query}"
        );
    }
}

#[test]
fn updates_and_service_are_refused() {
    let server = Server::sample(&[]);
    Reply::to(server.post("sparql", &[("update", "CLEAR ALL")])).is(403, &["no updates"]);
    server
        .query("DELETE WHERE { ?s ?p ?o }", "*/*")
        .is(400, &["it is an update"]);
    let nested = format!(
        "ASK {{ FILTER EXISTS {{ SERVICE SILENT <{}sparql> {{ }} }} }}",
        server.home
    );
    server.query(&nested, "*/*").is(403, &["SERVICE"]);
}

#[test]
fn a_query_that_asks_too_much_is_stopped_and_pages_go_on() {
    let server = Server::sample(&["--timeout", "1", "--max-memory", "20"]);
    let nested = |open: &str, close: &str, depth| {
        format!(
            "ASK {{ FILTER({}1{}) }}",
            open.repeat(depth),
            close.repeat(depth)
        )
    };
    let doubling: String = (0..60)
        .map(|n| format!("BIND(CONCAT(?v{n}, ?v{n}) AS ?v{})", n + 1))
        .collect();
    for (query, status, cause) in [
        (
            format!("SELECT * {{ {PRODUCT} }} ORDER BY ?c ?l"),
            422,
            "too much memory",
        ),
        (
            format!("SELECT (COUNT(*) AS ?n) {{ {PRODUCT} }}"),
            503,
            "timed out",
        ),
        (
            format!(
                "SELECT (COUNT(*) AS ?n) {{ {} }}",
                "{ {} UNION {} }".repeat(60)
            ),
            503,
            "timed out",
        ),
        (
            format!(
                "SELECT (COUNT(*) AS ?n) {{ {} }}",
                "VALUES () { () () }".repeat(60)
            ),
            503,
            "timed out",
        ),
        (
            format!(
                "SELECT (GROUP_CONCAT('{}') AS ?n) {{ {PRODUCT} }}",
                "a".repeat(9000)
            ),
            422,
            "too much memory",
        ),
        (
            format!("SELECT ?v60 {{ BIND('aa' AS ?v0) {doubling} }}"),
            422,
            "too much memory",
        ),
        (nested("(", ")", 50_000), 413, "too large"),
        (nested("(", ")", 40), 400, "32 deep"),
        (nested("REGEX(", ", 'a')", 29), 400, "too deeply"),
        (nested("!(", ")", 29), 400, "too deeply"),
        (nested("<a:f>(", ")", 29), 400, "too deeply"),
        (nested("(", " IN (1, 2, 3))", 29), 400, "too deeply"),
    ] {
        let reply = server.query(&query, "*/*");
        // Whether time or memory runs out first depends on the machine.
        let is_spent = [422, 503].contains(&status) && [422, 503].contains(&reply.status);
        assert!(
            is_spent || reply.status == status && reply.text.contains(cause),
            "{query:.80}: {}",
            reply.text
        );
        server.get("person/kivi.html", &[]).is(200, &[]);
    }
}

#[test]
fn an_answer_that_is_cut_short_is_never_a_whole_one() {
    let query = format!("SELECT * {{ {PRODUCT} }}");
    Server::sample(&["--max-rows", "10"])
        .query(&query, "text/csv")
        .is(422, &["more than 10 rows"]);
    let server = Server::sample(&["--max-rows", "10000"]);
    let mut response = server
        .post("sparql", &[("query", &query)])
        .header("accept", "text/csv")
        .send()
        .unwrap();
    let mut body = Vec::new();
    assert!(response.read_to_end(&mut body).is_err());
    assert!(
        String::from_utf8_lossy(&body)
            .lines()
            .last()
            .unwrap()
            .contains("INCOMPLETE")
    );
}

fn start_long_query(server: &Server) -> TcpStream {
    let query = format!("SELECT (COUNT(*) AS ?n) {{ {PRODUCT} }}");
    let mut stream = TcpStream::connect(
        server
            .home
            .trim_start_matches("http://")
            .trim_end_matches('/'),
    )
    .unwrap();
    let head = "POST /sparql HTTP/1.1\r\nhost: a\r\ncontent-type: application/sparql-query";
    write!(
        stream,
        "{head}\r\ncontent-length: {}\r\n\r\n{query}",
        query.len()
    )
    .unwrap();
    eventually(|| {
        server
            .get("metrics", &[])
            .text
            .contains("\nwemi_queries_running 1")
    });
    stream
}

#[test]
fn a_query_stops_when_its_client_leaves() {
    let server = Server::sample(&["--timeout", "3600", "--max-queries", "1"]);
    let client = start_long_query(&server);
    server.get("person/kivi.html", &[]).is(200, &[]);
    drop(client);
    server.query("ASK {}", "*/*").is(200, &["true"]);
}

#[test]
#[cfg(unix)]
fn sigterm_lets_a_request_end() {
    let mut server = Server::sample(&["--timeout", "3"]);
    let mut client = start_long_query(&server);
    Command::new("sh")
        .args(["-c", &format!("kill -TERM {}", server.process.0.id())])
        .status()
        .unwrap();
    assert!(
        std::io::read_to_string(&mut client)
            .unwrap()
            .contains("timed out")
    );
    assert!(server.process.0.wait().unwrap().success());
}

#[test]
#[ignore = "needs SPARQLWrapper and rdflib for the python3 on the PATH"]
fn sparqlwrapper_and_rdflib_work_unchanged() {
    let server = Server::sample(&[]);
    let python = Command::new("python3")
        .arg(in_repository("tests/clients/python.py"))
        .arg(&server.home)
        .output();
    Run::of(python.unwrap()).ends(0, &[]);
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn the_w3c_protocol_tests_pass_and_their_updates_are_refused() {
    let suite = real("suites/sparql11-protocol/protocol");
    let read = |name: &str| std::fs::read_to_string(suite.join(name)).unwrap();
    let named = |n| {
        format!(
            "<http://kasei.us/2009/09/sparql/data/data{n}.rdf> {{ {} }}\n",
            read(&format!("data{n}.nt"))
        )
    };
    let folder = Folder::new();
    let server = Server::start(
        folder.write("a.trig", [1, 2, 3].map(named).concat()),
        &["a.trig"],
    );

    let manifest = graph(
        "manifest.ttl",
        format!("@base <urn:x:/> . {}", read("manifest.ttl")),
    );
    let prefixes = "PREFIX mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#>
        PREFIX ht: <http://www.w3.org/2011/http#> PREFIX cnt: <http://www.w3.org/2011/content#>";
    let query = "SELECT * { ?test mf:action/ht:requests/rdf:first ?r . ?r ht:absolutePath ?path ; ht:methodName ?method
        OPTIONAL { ?r ht:body ?b . ?b cnt:chars ?body ; cnt:characterEncoding ?encoding }
        OPTIONAL { ?r ht:headers/rdf:first/ht:fieldValue ?type }
        OPTIONAL { ?r ht:resp/mf:expectedBoolean ?boolean } OPTIONAL { ?r ht:resp/mf:expectedFormat ?format } }";
    let Ok(Answer::Solutions(tests)) = Store::load(&manifest)
        .unwrap()
        .query(&format!("{prefixes} {query}"))
    else {
        panic!()
    };
    let tests: Vec<_> = tests.map(Result::unwrap).collect();
    assert_eq!(tests.len(), select(&manifest, "?m <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#entries>/rdf:rest*/rdf:first ?v").len());
    for test in tests {
        let text = |name| test.text(name).unwrap_or("");
        let body: Vec<u8> = match text("encoding") {
            "UTF-16" => text("body")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect(),
            _ => text("body").into(),
        };
        let request = CLIENT
            .request(
                text("method").parse().unwrap(),
                format!("{}{}", server.home, &text("path")[1..]),
            )
            .body(body);
        let reply = Reply::to(
            test.text("type")
                .into_iter()
                .fold(request, |request, it| request.header("content-type", it)),
        );
        let name = text("test");
        assert_eq!(
            reply.status / 100,
            if name.contains("#query_") { 2 } else { 4 },
            "{name}: {}",
            reply.text
        );
        match text("format") {
            "boolean" if !text("boolean").is_empty() => {
                assert_eq!(
                    reply.json()["boolean"].to_string(),
                    text("boolean"),
                    "{name}"
                )
            }
            "boolean" => assert!(reply.json()["boolean"].is_boolean(), "{name}"),
            "tabular" => assert!(reply.json()["results"].is_object(), "{name}"),
            "RDF" => assert!(
                reply.header("content-type").starts_with("text/turtle"),
                "{name}"
            ),
            _ => {}
        }
    }
}
