//! `wemi serve` and `wemi site`, less the endpoint.

mod appearance;
mod books;
mod search;

use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};

use wemi::Shapes;

use crate::fixture::{
    Folder, Run, assert_has, graph, in_repository, iso2709, real, results, values,
};
use crate::http::{CLIENT, Reply, Server, eventually};

const WORK: &str = "work/seitseman-veljesta";
const HTML: &[(&str, &str)] = &[("accept", "text/html")];

fn published(records: &str, flags: &[&str]) -> Folder {
    let folder = Folder::new();
    rebuild(&folder, records, flags);
    folder
}

fn rebuild(folder: &Folder, records: &str, flags: &[&str]) {
    folder.write("a.mrc", iso2709(records));
    folder
        .run(&[&["build", "a.mrc", "--out", "public"], flags].concat())
        .ends(0, &[]);
}

#[test]
fn an_iri_leads_to_the_form_that_is_asked_for() {
    let server = Server::sample(&[]);
    for (accept, suffix) in [
        (
            "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
            "html",
        ),
        ("*/*", "html"),
        ("text/turtle", "ttl"),
        (
            "text/html;q=0.2, application/ld+json;q=0.9, */*;q=0.1",
            "jsonld",
        ),
        ("text/*, text/html;q=0", "ttl"),
        ("application/n-triples, */*", "nt"),
        ("application/rdf+xml", "rdf"),
    ] {
        let reply = server.get(WORK, &[("accept", accept)]).is(303, &[]);
        assert_eq!(
            reply.header("location"),
            format!("../{WORK}.{suffix}"),
            "{accept}"
        );
        assert_has(reply.header("vary"), &["Accept"]);
        let document = server
            .get(&format!("{WORK}.{suffix}"), &[])
            .is(200, &["Seitsemän veljestä"]);
        if suffix != "html" {
            assert_eq!(
                values(
                    &graph(&format!("a.{suffix}"), &document.text),
                    "frbrer:P3001"
                ),
                ["Seitsemän veljestä"]
            );
        }
    }
    server
        .get(WORK, &[("accept", "image/png")])
        .is(406, &["text/turtle"]);
    server
        .get("work/none", HTML)
        .is(404, &["<h1>There is no such page"]);
}

#[test]
fn etag_head_compression_and_cors_work() {
    let (server, path) = (Server::sample(&[]), format!("{WORK}.html"));
    let whole = server.get(&path, &[]);
    assert!(
        server
            .get(&path, &[("if-none-match", &whole.header("etag"))])
            .is(304, &[])
            .text
            .is_empty()
    );
    let head = Reply::to(CLIENT.head(format!("{}{path}", server.home))).is(200, &[]);
    assert_eq!(
        (head.header("content-length"), &*head.text),
        (whole.bytes.len().to_string(), "")
    );
    assert_eq!(
        server
            .get(&path, &[("accept-encoding", "gzip")])
            .header("content-encoding"),
        "gzip"
    );
    let preflight = CLIENT.request(reqwest::Method::OPTIONS, format!("{}sparql", server.home));
    let preflight =
        Reply::to(preflight.header("access-control-request-headers", "content-type")).is(204, &[]);
    assert_eq!(
        preflight.header("access-control-allow-headers"),
        "content-type"
    );
    for reply in [
        whole,
        preflight,
        server.get("none", &[]),
        server.query("{", "*/*"),
    ] {
        assert_eq!(reply.header("access-control-allow-origin"), "*");
    }
}

#[test]
fn a_release_under_another_host_and_path_is_served_with_or_without_that_path() {
    let folder = published(
        "001 1\n245 10 $aLea",
        &["--base", "https://example.org/data/"],
    );
    let server = Server::start(&folder, &["public"]);
    for mount in ["", "data/"] {
        server
            .get(&format!("{mount}manifestation/1.html"), &[])
            .is(200, &["href=\"../assets/style.css\"", "href=\"../work/"]);
        server
            .get(&format!("{mount}manifestation/1.nt"), &[])
            .is(200, &["<https://example.org/data/manifestation/1>"]);
    }
    assert_eq!(server.get("data", &[]).header("location"), "./data/");
    server.get("sitemap/manifestation/1.xml", &[]).is(
        200,
        &["<loc>https://example.org/data/manifestation/1.html</loc>"],
    );
}

#[test]
fn a_new_build_is_taken_up_with_no_failed_request_and_old_iris_redirect_or_are_gone() {
    let book = |number, title: &str| format!("001 {number}\n100 1# $aKivi, Aleksis\n{title}\n\n");
    let kept = book(1, "245 10 $aLea") + &book(2, "245 10 $aLea");
    let folder = published(
        &(kept.clone() + &book(3, "245 10 $aLeah the Jewess") + &book(4, "245 10 $aYö")),
        &[],
    );
    let server = Server::start(&folder, &["public"]);
    let work = |title: &str| {
        server.get(&format!("search.json?q={title}"), &[]).json()["works"][0]["iri"]
            .as_str()
            .unwrap()
            .replace("http://localhost:7878/", "")
    };
    let (survivor, merged) = (work("lea"), work("leah"));

    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Ordering::Relaxed) {
                server.get("manifestation/1.html", &[]).is(200, &[]);
                server.get("dumps/catalogue.nt.gz", &[]).is(200, &[]);
            }
        });
        let switch = scope.spawn(|| {
            rebuild(
                &folder,
                &(kept + &book(3, "240 10 $aLea\n245 10 $aLeah the Jewess")),
                &[],
            );
            eventually(|| {
                server
                    .get("metrics", &[])
                    .text
                    .contains("wemi_reloads_total 1")
            });
        });
        let outcome = switch.join();
        is_done.store(true, Ordering::Relaxed);
        outcome.unwrap();
    });
    assert_eq!(
        server.get(&merged, &[]).is(301, &[]).header("location"),
        format!("../{survivor}")
    );
    assert_eq!(
        server.get(&format!("{merged}.ttl"), &[]).header("location"),
        format!("../{survivor}.ttl")
    );
    server.get("manifestation/4", HTML).is(410, &["Yö"]);
    for (path, accept) in [
        ("manifestation/4", "text/turtle"),
        ("manifestation/4.ttl", "*/*"),
    ] {
        let tombstone = server.get(path, &[("accept", accept)]).is(410, &[]);
        assert_eq!(
            values(&graph("a.ttl", tombstone.text), "owl:deprecated"),
            ["true"]
        );
    }
    folder.run(&["site", "public", "--out", "www"]).ends(0, &[]);
    assert_has(folder.read("www/manifestation/4.nt"), &["deprecated"]);
    assert_has(
        folder.read(&format!("www/{merged}.nt")),
        &["isReplacedBy", &survivor],
    );
}

#[test]
fn search_groups_by_work_and_is_blind_to_case_accents_and_the_spelling_of_an_isbn() {
    let server = Server::sample(&[]);
    for words in ["SJU+BRODER", "kivi+seven", "9789137071107", "91-37-07110-6"] {
        let found = server
            .get(
                &format!("search?q={words}"),
                &[("accept", "application/json")],
            )
            .json();
        assert_eq!(found["works"][0]["label"], "Seitsemän veljestä", "{words}");
    }
    assert_eq!(
        server.get("search.json?q=stenvall", &[]).json()["names"][0]["label"],
        "Kivi, Aleksis, 1834-1872"
    );
    assert_eq!(
        server.get("search.json?q=kivi&language=en", &[]).json()["total"],
        1
    );
    server
        .get("search?q=kivi&page=99999999999999999", HTML)
        .is(200, &["language=sv"]);
}

#[test]
fn the_language_is_the_chosen_one_or_else_the_browsers() {
    let server = Server::sample(&[]);
    server
        .get("", &[("accept-language", "de, sv-FI;q=0.8, en;q=0.5")])
        .is(200, &["lang=\"sv\"", "Bläddra"]);
    let chosen = server
        .get("?lang=cs", &[("accept-language", "sv")])
        .is(200, &["Procházet"]);
    server
        .get(
            "",
            &[(
                "cookie",
                chosen.header("set-cookie").split(';').next().unwrap(),
            )],
        )
        .is(200, &["Procházet"]);
}

#[test]
fn a_long_list_has_pages() {
    let records: String = (100..160)
        .map(|n| format!("001 {n}\n245 10 $aMap {n}\n650 #0 $aFloods\n\n"))
        .collect();
    let server = Server::start(&published(&records, &[]), &["public"]);
    let subject = server.get("search.json?q=floods", &[]).json()["names"][0]["iri"]
        .as_str()
        .unwrap()
        .replace("http://localhost:7878/", "");
    let list = format!("list/{subject}/from.subject_concept");
    assert!(
        !server
            .get(&format!("{subject}.html"), &[])
            .is(200, &["Map 119", &format!("{list}/1.html")])
            .text
            .contains("Map 120")
    );
    assert!(
        !server
            .get(&format!("{list}/2.html"), &[])
            .is(200, &["Map 150", "Map 159"])
            .text
            .contains("Map 149")
    );
    server.get(&format!("{list}/3.html"), &[]).is(404, &[]);
}

#[test]
fn catalogue_text_stays_text() {
    let folder = published(
        "001 1\n245 10 $a@1+1</script><img src=x>\"'\n856 40 $ujavascript:alert(1)",
        &[],
    );
    let server = Server::start(&folder, &["public"]);
    for path in [
        "manifestation/1.html",
        "browse/work/1.html",
        "search?q=img+%22%3E%3Cimg",
        "sparql?format=html&query=SELECT+*{?s+?p+?o}%23</textarea><img",
    ] {
        let page = server.get(path, &[]).is(200, &["&lt;img"]).text;
        assert!(
            !page.contains("<img") && !page.contains("href=\"javascript"),
            "{path}"
        );
    }
    let page = server.get("manifestation/1.html", &[]).text;
    let embedded = page
        .split("ld+json\">")
        .nth(1)
        .unwrap()
        .split("</script>")
        .next()
        .unwrap();
    let embedded: serde_json::Value = serde_json::from_str(embedded).unwrap();
    assert_eq!(embedded["@type"], "CreativeWork");
    assert_has(embedded["name"].as_str().unwrap(), &["</script><img"]);
    server
        .get(
            "sparql?format=spreadsheet&query=SELECT+?t{?s+frbrer:P3020+?t}",
            &[],
        )
        .is(200, &["\"'@1+1"]);
}

#[test]
fn dumps_come_in_ranges_and_no_other_file_comes_at_all() {
    let folder = published("001 1\n245 10 $aLea", &["--vocabulary", "lrm"]);
    let (server, dump) = (Server::start(&folder, &["public"]), "dumps/catalogue.nt.gz");
    let whole = std::fs::read(folder.path("public/current/catalogue.nt.gz")).unwrap();
    assert_eq!(
        server.get(dump, &[("accept-encoding", "gzip")]).bytes,
        whole
    );
    assert_eq!(
        server
            .get(dump, &[("range", "bytes=2-5")])
            .is(206, &[])
            .bytes,
        whole[2..=5]
    );
    assert_eq!(
        server.get(dump, &[("range", "bytes=-3")]).bytes,
        whole[whole.len() - 3..]
    );
    server.get(dump, &[("range", "bytes=99999-")]).is(416, &[]);
    server
        .get(dump, &[("range", "bytes=2-5"), ("if-range", "\"older\"")])
        .is(200, &[]);
    server.get("dumps/", &[]).is(200, &["catalogue-lrm.ttl.gz"]);
    for path in [
        "dumps/registry.tsv",
        "dumps/..%2F..%2Fa.mrc",
        "manifest.json",
        "assets/..%2Fa.mrc",
    ] {
        server.get(path, &[]).is(404, &[]);
    }
}

fn described() -> (Folder, Server) {
    let folder = Folder::new();
    folder.write(
        "wemi.toml",
        "title = 'Ours'\npublisher = 'A library'\nlicence = 'https://example.org/cc0'",
    );
    rebuild(
        &folder,
        "001 1\n100 1# $aKivi$1http://www.wikidata.org/entity/Q216904\n245 10 $aLea",
        &[],
    );
    // The release remembers them.
    std::fs::remove_file(folder.path("wemi.toml")).unwrap();
    let server = Server::start(&folder, &["public"]);
    (folder, server)
}

#[test]
fn void_has_the_licence_counts_links_and_dumps() {
    let (_folder, server) = described();
    let void = graph("a.ttl", server.get(".well-known/void", &[]).text);
    assert_eq!(
        values(&void, "dcterms:license")[0],
        "https://example.org/cc0"
    );
    assert_eq!(values(&void, "<http://rdfs.org/ns/void#dataDump>").len(), 3);
    assert_has(
        values(&void, "<http://rdfs.org/ns/void#uriSpace>").concat(),
        &["http://www.wikidata.org/"],
    );
    server.get("sparql", &[]).is(200, &["sd:Service"]);
    server.get("health", &[]).is(200, &["ok"]);
    server
        .get("vocabulary", &[("accept", "text/turtle")])
        .is(200, &["owl:Ontology"]);
    server.get("context.jsonld", &[]).is(200, &["@context"]);
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn void_has_every_property_that_dcat_ap_requires() {
    let (_folder, server) = described();
    let shapes = Shapes::open([real("suites/dcat-ap/shacl/dcat-ap-SHACL.ttl")]).unwrap();
    let report = shapes
        .validate(&graph("a.ttl", server.get("void.ttl", &[]).text))
        .unwrap();
    let missing = results(&report)
        .into_iter()
        .filter(|it| it["component"].as_str().unwrap().contains("Count"));
    assert_eq!(missing.count(), 0, "{report}");
}

#[test]
fn a_static_site_has_every_page_that_it_links_to() {
    let (folder, sample) = (Folder::new(), in_repository("examples/catalogue"));
    folder.run(&["site", &sample, "--out", "www"]).ends(0, &[]);
    folder
        .write("www/CNAME", "kept")
        .write("www/work/stale.html", "");
    folder
        .run(&["site", &sample, "--out", "www", "--language", "sv"])
        .ends(0, &["www/index.html"]);
    assert!(folder.path("www/CNAME").exists() && !folder.path("www/work/stale.html").exists());

    let (mut pending, mut seen) = (
        vec![folder.path("www/index.html")],
        std::collections::HashSet::new(),
    );
    while let Some(path) = pending.pop() {
        let path = path
            .canonicalize()
            .unwrap_or_else(|_| panic!("{}", path.display()));
        if seen.insert(path.clone()) && path.extension().unwrap() == "html" {
            let page = std::fs::read_to_string(&path)
                .unwrap()
                .replace("&#x2f;", "/");
            let links = page
                .split("href=\"")
                .skip(1)
                .filter_map(|rest| rest.split(['"', '#']).next());
            pending.extend(
                links
                    .filter(|it| it.starts_with('.'))
                    .map(|it| path.with_file_name(it)),
            );
        }
    }
    assert!(seen.len() > 1000, "{}", seen.len());
    folder
        .write("own/notes.txt", "")
        .run(&["site", &sample, "--out", "own"])
        .ends(2, &["is not a site"]);
}

#[test]
#[ignore = "needs Chromium, and the packages of tests/clients/package.json in NODE_PATH"]
fn a_reader_finds_an_edition_and_runs_a_query_in_a_browser() {
    let server = Server::sample(&[]);
    let node = Command::new("node")
        .arg(in_repository("tests/clients/browser.js"))
        .arg(&server.home)
        .output();
    Run::of(node.unwrap()).ends(0, &[]);
}
