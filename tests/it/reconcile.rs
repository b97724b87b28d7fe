//! The Reconciliation Service API.

use serde_json::{Value, json};

use crate::fixture::{Folder, real};
use crate::http::{Reply, Server};

fn ask(server: &Server, queries: Value) -> Value {
    Reply::to(server.post("reconcile", &[("queries", &queries.to_string())]))
        .is(200, &[])
        .json()
}

#[test]
fn a_name_or_title_is_matched_only_when_it_is_certain() {
    let server = Server::sample(&[]);
    let creator = |name| json!([{ "pid": "creator", "v": name }]);
    for (query, id, is_match) in [
        (
            json!({ "query": "Aleksis Kivi", "type": "person" }),
            "person/kivi",
            true,
        ),
        (
            json!({ "query": "Aleksi Kivi", "type": ["person"] }),
            "person/kivi",
            false,
        ),
        (
            json!({ "query": "Kullervo", "type": "work", "properties": creator("Kivi") }),
            "work/kullervo",
            true,
        ),
        (
            json!({ "query": "Kullervo", "type": "work", "properties": creator("Sibelius") }),
            "work/kullervo",
            false,
        ),
        (
            json!({ "properties": [{ "pid": "identifier", "v": "9137071106" }] }),
            "work/seitseman-veljesta",
            true,
        ),
    ] {
        let best = &ask(&server, json!({ "q0": query }))["q0"]["result"][0];
        assert_eq!(
            (&best["id"], &best["match"]),
            (&json!(id), &json!(is_match)),
            "{query}"
        );
    }
    assert_eq!(
        ask(&server, json!({ "q": { "query": "zzz" } }))["q"]["result"],
        json!([])
    );
    server
        .get("reconcile?queries=[", &[])
        .is(400, &["not a batch"]);
}

#[test]
fn a_match_needs_the_name_and_every_other_column_to_agree() {
    let server = Server::sample(&[]);
    let is_match = |name: &str, columns: &[(&str, &str)]| {
        let properties: Vec<_> = columns
            .iter()
            .map(|(pid, v)| json!({ "pid": pid, "v": v }))
            .collect();
        let query = json!({ "query": name, "type": "work", "properties": properties });
        let found = ask(&server, json!({ "q": query }))["q"]["result"].take();
        let found = found.as_array().unwrap();
        assert!(
            found.iter().any(|it| it["id"] == "work/seitseman-veljesta"),
            "{query}"
        );
        found.iter().any(|it| it["match"] == true)
    };
    let (title, isbn) = ("Seitsemän veljestä", ("identifier", "9137071106"));
    assert!(is_match(
        title,
        &[("creator", "A. Kivi"), ("date", "1919"), isbn]
    ));
    assert!(!is_match("Moby Dick", &[isbn]));
    assert!(!is_match("9780306406157", &[isbn]));
    assert!(!is_match("Seitseman veljsta", &[("creator", "Kivi")]));
    assert!(!is_match(title, &[("creator", "Melville"), isbn]));
    assert!(!is_match(title, &[("creator", "Veljestä")]));
    assert!(!is_match(title, &[("creator", "Kivi"), ("date", "1492")]));
    assert!(!is_match(title, &[("identifier", "9780306406157")]));
    assert!(!is_match(title, &[("shelf", "zzz")]));
}

#[test]
fn a_link_that_is_encoded_twice_leads_to_its_entity() {
    let folder = Folder::new();
    folder.write("a.yaml", "- {type: person, id: 'ä/b', name: Åsa}");
    let server = Server::start(&folder, &["a.yaml"]);
    let reply = server.get("person/%25C3%25A4%252Fb", &[]).is(302, &[]);
    assert_eq!(reply.header("location"), "../person/%C3%A4%2Fb");
    server.get("person/%25C3%25A5", &[]).is(404, &[]);
}

#[test]
fn the_manifest_leads_to_suggest_and_preview_on_this_server() {
    let server = Server::sample(&[]);
    let manifest = server.get("reconcile", &[]).json();
    let path = |url: &Value| {
        url.as_str()
            .unwrap()
            .strip_prefix(&server.home)
            .unwrap()
            .replace("{{id}}", "person/kivi")
    };
    server
        .get(&path(&manifest["preview"]["url"]), &[])
        .is(200, &["Kivi, Aleksis", "Kullervo"]);
    server
        .get(&path(&manifest["view"]["url"]), &[])
        .is(303, &[]);
    let suggest = path(&manifest["suggest"]["entity"]["service_url"]);
    assert_eq!(
        server
            .get(&format!("{suggest}/suggest/entity?prefix=kuller"), &[])
            .json()["result"][0]["name"],
        "Kullervo"
    );
    server
        .get("reconcile?callback=f_1", &[])
        .is(200, &["f_1({"]);
    assert!(
        !server
            .get("reconcile?callback=<b>", &[])
            .text
            .contains("<b>")
    );
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn replies_conform_to_the_published_schemas() {
    let server = Server::sample(&[]);
    let read = |name: &str| -> Value {
        let text =
            std::fs::read_to_string(real(&format!("suites/reconciliation/{name}.json"))).unwrap();
        serde_json::from_str(&text.replace("\"type.json\"", "\"#/definitions/type\"")).unwrap()
    };
    let get = |path| server.get(&format!("reconcile{path}"), &[]).json();
    for (name, reply) in [
        ("manifest", get("")),
        (
            "reconciliation-result-batch",
            ask(
                &server,
                json!({ "a": { "query": "kivi" }, "b": { "query": "" } }),
            ),
        ),
        (
            "suggest-entities-response",
            get("/suggest/entity?prefix=ki"),
        ),
        ("suggest-types-response", get("/suggest/type?prefix=p")),
        (
            "suggest-properties-response",
            get("/suggest/property?prefix=c"),
        ),
    ] {
        let mut schema = read(name);
        schema["definitions"]["type"] = read("type");
        schema["definitions"]["type"]
            .as_object_mut()
            .unwrap()
            .remove("$id");
        // It refers to a schema on the web, and we give none.
        schema["properties"]["authentication"] = json!(false);
        let validator = jsonschema::draft7::new(&schema).unwrap();
        assert_eq!(
            validator
                .iter_errors(&reply)
                .map(|it| it.to_string())
                .collect::<Vec<_>>(),
            [""; 0]
        );
        assert!(!validator.is_valid(&json!({ "result": [{}] })), "{name}");
    }
}
