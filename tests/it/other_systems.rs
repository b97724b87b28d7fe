//! Proxies, file systems and stores, as they really behave.

use std::process::Command;

use crate::fixture::{Folder, assert_has, in_repository};
use crate::http::{CLIENT, Mock, Process, Reply, Server, free_port, response};

const JSON: &str = "200 OK\ncontent-type: application/sparql-results+json";

fn query(store: &Mock, text: &str) -> crate::fixture::Run {
    Folder::new().run(&[
        "query",
        "--endpoint",
        &store.home,
        "--base",
        "http://a/",
        "-q",
        text,
    ])
}

#[test]
fn a_table_in_answer_to_ask_is_read_as_yes_or_no() {
    for (rows, answer) in [
        (r#"{"r": {"type": "literal", "value": "1"}}"#, "true\n"),
        (r#"{"r": {"type": "literal", "value": "0"}}"#, "false\n"),
        ("", "false\n"),
    ] {
        let body = format!(r#"{{"head": {{"vars": ["r"]}}, "results": {{"bindings": [{rows}]}}}}"#);
        let store = Mock::start(move |_, _| response(JSON, &body));
        assert_eq!(query(&store, "ASK { <work/a> ?p ?o }").out, answer);
        assert_has(store.requests().concat(), &["BASE+<http://a/>"]);
    }
}

#[test]
fn a_graph_just_past_a_round_size_may_be_cut_short() {
    for (triples, code) in [(5001, 2), (5000, 0), (5100, 0)] {
        let body: String = (0..triples)
            .map(|n| format!("<a:s> <a:p> {n} .\n"))
            .collect();
        let store = Mock::start(move |_, _| response("200 OK\ncontent-type: text/turtle", &body));
        query(&store, "DESCRIBE <a:s>").ends(code, if code == 0 { &[] } else { &["may have cut"] });
    }
}

#[test]
fn no_cell_for_a_spreadsheet_starts_like_a_formula_under_any_separator() {
    let query = "SELECT * { VALUES ?v { 'a;+1' 'b\\t@c' 'd\\n=e' <a:f;=g> 'h; -i' } }";
    let server = Server::sample(&[]);
    let reply = Reply::to(server.post("sparql", &[("query", query), ("format", "spreadsheet")]));
    reply.is(200, &["a;'+1", "b\t'@c", "d\n'=e", "a:f;'=g", "h; -i"]);
}

#[test]
fn a_site_has_names_that_every_system_takes() {
    let ids = [
        "Kivi",
        "kivi",
        "a:b",
        "CON",
        "lpt1.x",
        "a/b",
        "end.",
        &"x".repeat(300),
    ];
    let entities: String = ids
        .iter()
        .map(|id| format!("- {{type: work, id: '{id}', title: 'Of {id}'}}\n"))
        .collect();
    let folder = Folder::new();
    folder
        .write("a.yaml", entities)
        .run(&["site", "a.yaml", "--out", "www"])
        .ends(0, &["7 ids"]);
    assert!(folder.path("www/.nojekyll").exists());
    assert_has(folder.read("www/work/kivi.html"), &["Of kivi"]);

    let list = folder.read("www/browse/work/1.html");
    let names: std::collections::HashSet<String> = list
        .split("href=\"../../work/")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().to_owned())
        .collect();
    assert_eq!(names.len(), ids.len());
    for name in names {
        assert!(
            name == "kivi.html" || name.contains('~') && name.len() < 70,
            "{name}"
        );
        assert_has(folder.read(&format!("www/work/{name}")), &["Of "]);
    }
}

#[test]
#[ignore = "needs nginx"]
fn the_manuals_proxy_closes_the_metrics_and_leads_crawlers_to_the_sitemaps() {
    const HOST: &str = "https://library.example.org";
    let server = Server::sample(&["--base", &format!("{HOST}/data/")]);
    let manual = std::fs::read_to_string(in_repository("docs/deployment.md")).unwrap();
    let snippet = manual
        .split("```nginx")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let snippet = snippet.replace("http://127.0.0.1:7878", server.home.trim_end_matches('/'));
    let (folder, port) = (Folder::new(), free_port());
    let temporary: String = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|name| format!("{name}_temp_path {name};"))
        .concat();
    folder.write(
        "nginx.conf",
        format!(
            "daemon off; master_process off; pid nginx.pid; events {{}} \
             http {{ access_log off; {temporary} server {{ listen 127.0.0.1:{port}; {snippet} }} }}"
        ),
    );
    let mut nginx = Command::new("/usr/sbin/nginx");
    nginx
        .args(["-e", "stderr", "-c", "nginx.conf", "-p"])
        .arg(folder.path(""));
    let _nginx = Process::listening(&mut nginx, port);
    let get = |path: &str| Reply::to(CLIENT.get(format!("http://127.0.0.1:{port}{path}")));

    server.get("data/metrics", &[]).is(200, &["wemi_triples"]);
    for path in [
        "/data/metrics",
        "/data/metrics/",
        "/data//metrics",
        "/data/%6Detrics",
        "/data/metrics?a",
        "/metrics",
    ] {
        assert!(!get(path).text.contains("wemi_triples"), "{path}");
    }
    let robots = get("/robots.txt").is(200, &["Disallow: /data/sparql"]).text;
    let mut address = robots.split("Sitemap: ").nth(1).unwrap().trim().to_owned();
    // From the index to a sitemap, and on to a page, which must lie below that sitemap.
    for _ in 0..2 {
        let xml = get(address.strip_prefix(HOST).unwrap())
            .is(200, &["<loc>"])
            .text;
        let next = xml
            .split("<loc>")
            .nth(1)
            .unwrap()
            .split('<')
            .next()
            .unwrap()
            .to_owned();
        assert!(
            next.starts_with(address.rsplit_once('/').unwrap().0),
            "{next} from {address}"
        );
        address = next;
    }
    get(address.strip_prefix(HOST).unwrap()).is(200, &["<h1"]);
}
