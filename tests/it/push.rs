//! `wemi push`, and `query` and `serve` with `--endpoint`, against real stores.

use std::collections::BTreeSet;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use crate::fixture::{Folder, assert_has, graph, in_repository};
use crate::http::{Mock, Process, Server, free_port, response};

const ADDED: &str =
    "- {type: work, id: new, title: \"Ἰλιάς \\\"1\\\" \\\\u0041 _:a 𝄞\", created_by: kivi}";

fn build(folder: &Folder, own: &str) {
    folder
        .write("own.yaml", own)
        .run(&[
            "build",
            &in_repository("examples/catalogue"),
            "own.yaml",
            "--out",
            "public",
        ])
        .ends(0, &[]);
}

fn triples(n_triples: &str) -> BTreeSet<String> {
    graph("a.nt", n_triples)
        .triples()
        .map(|triple| triple.to_string())
        .collect()
}

fn remote(folder: &Folder, store: &[&str]) -> BTreeSet<String> {
    let query = [
        "query",
        "--query",
        "CONSTRUCT WHERE { ?s ?p ?o }",
        "--format",
        "ntriples",
    ];
    triples(&folder.run(&[&query, store].concat()).ends(0, &[]).out)
}

#[track_caller]
fn assert_equals_release(folder: &Folder, store: &[&str]) {
    let own = triples(&folder.run(&["dump", "public", "--to", "ntriples"]).out);
    assert_eq!(
        remote(folder, store)
            .symmetric_difference(&own)
            .take(6)
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

/// `store` names it for reading, and `writing` has what a push needs besides.
fn pushes_twice_and_serves(store: &[&str], writing: &[&str], variables: &[(&str, &str)]) {
    let folder = Folder::new();
    let push = || folder.run_with(variables, &[&["push", "public"], store, writing].concat());
    build(&folder, "- {type: work, id: old, title: Gone}");
    push().ends(0, &["Sent the whole release"]);
    assert_equals_release(&folder, store);
    push().ends(0, &["Nothing to send"]);
    build(&folder, ADDED);
    push().ends(0, &["Added 5 triples and removed 2"]);
    assert_equals_release(&folder, store);

    let (server, local) = (
        Server::start(&folder, store),
        Server::start(&folder, &["public"]),
    );
    for path in [
        "work/seitseman-veljesta.nt",
        "person/kivi.nt",
        "work/new.nt",
    ] {
        assert_eq!(
            server.get(path, &[]).is(200, &[]).text,
            local.get(path, &[]).text
        );
    }
    server.get("", &[]).is(200, &["Editions"]);
    server
        .get("work/seitseman-veljesta.html", &[])
        .is(200, &["Sju bröder", "1919"]);
    server
        .get("browse/person/1.html", &[])
        .is(200, &["Kivi, Aleksis"]);
    server.get("work/old", &[]).is(410, &[]);
    for words in ["kivi+SJU+broder", "9789137071107"] {
        server
            .get(&format!("search?q={words}"), &[])
            .is(200, &["Seitsemän veljestä"]);
    }
    server.get("search?q=%22%7D%5C", &[]).is(200, &[]);
    server
        .query("SELECT ?t { work:kullervo rdfs:label ?t }", "text/csv")
        .is(200, &["Kullervo"]);
}

fn oxigraph(folder: &Folder) -> (Process, u16) {
    let port = free_port();
    let mut command = Command::new("oxigraph");
    command
        .args([
            "serve",
            "--bind",
            &format!("127.0.0.1:{port}"),
            "--location",
        ])
        .arg(folder.path("store"));
    (Process::listening(&mut command, port), port)
}

#[test]
#[ignore = "needs oxigraph on the PATH"]
fn oxigraph_gets_the_release_by_either_protocol() {
    let folder = Folder::new();
    let (_server, port) = oxigraph(&folder);
    let [query, store] = ["query", "store"].map(|path| format!("http://127.0.0.1:{port}/{path}"));
    pushes_twice_and_serves(&["--endpoint", &query], &[], &[]);
    pushes_twice_and_serves(
        &["--endpoint", &query, "--graph", "urn:a"],
        &["--graph-store", &store],
        &[],
    );

    build(&folder, ADDED);
    let push =
        |graph: &str| folder.run(&["push", "public", "--graph-store", &store, "--graph", graph]);
    push("urn:a").ends(2, &["that no push put there", "--replace"]);
    push("urn:b").ends(0, &[]);
    assert_equals_release(&folder, &["--endpoint", &query, "--graph", "urn:b"]);
}

#[test]
#[ignore = "needs oxigraph on the PATH"]
fn a_push_that_fails_leaves_the_old_data_and_is_resumed() {
    let (folder, inserts_left) = (Folder::new(), Arc::new(AtomicI32::new(1000)));
    let ((_server, port), left) = (oxigraph(&folder), inserts_left.clone());
    let proxy = Mock::start(move |request, raw| {
        if request.contains("localhost:7878") && left.fetch_sub(1, Ordering::Relaxed) <= 0 {
            return response("503 Busy", "");
        }
        let (mut store, mut reply) = (TcpStream::connect(("127.0.0.1", port)).unwrap(), Vec::new());
        let closing = String::from_utf8_lossy(raw).replacen("\r\n", "\r\nconnection: close\r\n", 1);
        store
            .write_all(closing.as_bytes())
            .and_then(|()| store.read_to_end(&mut reply))
            .unwrap();
        String::from_utf8_lossy(&reply)
            .replacen("\r\n", "\r\nconnection: close\r\n", 1)
            .into()
    });
    let endpoint = format!("{}query", proxy.home);
    let store = ["--endpoint", &*endpoint];
    let push = |flags: &[&str], inserts| {
        inserts_left.store(inserts, Ordering::Relaxed);
        folder.run(&[&["push", "public", "--retries", "0"], &store[..], flags].concat())
    };
    build(&folder, "- {type: work, id: old, title: Gone}");
    push(&["--state", "elsewhere"], 1000).ends(0, &[]);
    let before = remote(&folder, &store);

    // With no copy of what the store has, all is sent.
    build(&folder, ADDED);
    push(&["--batch", "500"], 2).ends(2, &["503", "goes on from here"]);
    assert_eq!(remote(&folder, &store), before);
    push(&["--batch", "500"], 1000).ends(0, &["Going on after 1,000 triples"]);
    assert_equals_release(&folder, &store);

    build(&folder, "- {type: work, id: third, title: Third}");
    push(&["--batch", "2"], 1).ends(2, &[]);
    push(&["--batch", "2"], 1000).ends(0, &["Going on after 2 triples"]);
    assert_equals_release(&folder, &store);
}

#[test]
#[ignore = "needs virtuoso-t on the PATH"]
fn virtuoso_gets_the_release_with_digest_credentials() {
    let (folder, sql, port) = (Folder::new(), free_port(), free_port());
    folder.write("virtuoso.ini", format!(
        "[Database]\nDatabaseFile = v.db\nErrorLogFile = v.log\nTransactionFile = v.trx\n\
        [Parameters]\nServerPort = 127.0.0.1:{sql}\nDisableUnixSocket = 1\nNumberOfBuffers = 10000\n\
        [HTTPServer]\nServerPort = 127.0.0.1:{port}\nServerThreads = 10\n"
    ));
    let _server = Process::listening(
        Command::new("virtuoso-t")
            .arg("+foreground")
            .current_dir(folder.path("")),
        port,
    );
    let [query, update, store] = ["sparql", "sparql-auth", "sparql-graph-crud-auth"]
        .map(|path| format!("http://127.0.0.1:{port}/{path}"));
    // A new database has this account.
    let account = [("WEMI_USER", "dba"), ("WEMI_PASSWORD", "dba")];
    pushes_twice_and_serves(
        &["--endpoint", &query, "--graph", "urn:a"],
        &["--update", &update, "--graph-store", &store],
        &account,
    );
    pushes_twice_and_serves(
        &["--endpoint", &query, "--graph", "urn:b"],
        &["--update", &update],
        &account,
    );

    build(&folder, ADDED);
    folder
        .run(&[
            "push",
            "public",
            "--endpoint",
            &query,
            "--update",
            &update,
            "--graph",
            "urn:c",
        ])
        .ends(2, &["401", "WEMI_USER"]);
}

#[test]
fn a_store_that_redirects_or_cuts_its_answer_short_is_an_error() {
    let folder = Folder::new();
    let query = |home: &str| folder.run(&["query", "--endpoint", home, "--query", "ASK {}"]);
    let cutting = Mock::start(|_, _| {
        response(
            "200 OK\nx-sparql-maxrows: 1\ncontent-type: application/json",
            "{}",
        )
    });
    query(&cutting.home).ends(2, &["cut its answer short"]);
    let moved = format!("307 Moved\nlocation: {}", cutting.home);
    cutting.requests();
    query(&Mock::start(move |_, _| response(&moved, "")).home).ends(2, &["it redirects to"]);
    assert!(cutting.requests().is_empty());
}

#[test]
fn the_parts_of_a_dump_are_the_whole() {
    let (folder, sample) = (Folder::new(), in_repository("examples/catalogue"));
    folder
        .run(&["dump", &sample, "--parts", "3", "-o", "a.nt"])
        .ends(0, &[]);
    let whole = folder.run(&["dump", &sample, "--to", "ntriples"]).out;
    assert_eq!(
        ["a-1.nt", "a-2.nt", "a-3.nt"]
            .map(|name| folder.read(name))
            .concat(),
        whole
    );
    assert_has(folder.read("a-3.nt"), &["work/"]);
    folder
        .run(&["dump", "a-2.nt", "--parts", "3", "-o", "a.nt"])
        .ends(2, &["would be overwritten"]);
}

#[test]
#[ignore = "needs oxigraph"]
fn a_store_whose_default_graph_is_a_union_needs_a_named_graph() {
    let (folder, port) = (Folder::new(), free_port());
    let mut command = Command::new("oxigraph");
    command.args([
        "serve",
        "--union-default-graph",
        "--bind",
        &format!("127.0.0.1:{port}"),
    ]);
    let _store = Process::listening(&mut command, port);
    build(&folder, ADDED);
    let push = [
        "push",
        "public",
        "--endpoint",
        &format!("http://127.0.0.1:{port}/query"),
    ];
    folder
        .run(&push)
        .ends(2, &["union of all its graphs", "--graph"]);
    folder
        .run(&[&push[..], &["--graph", "http://a/g"]].concat())
        .ends(0, &[]);
}
