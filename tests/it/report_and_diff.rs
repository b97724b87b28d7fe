//! `wemi report` and `wemi diff`.

use serde_json::Value;

use crate::fixture::{Folder, assert_has, iso2709, with_prefixes};

const BOOK_AND_MAP: &str = "001 book\n245 00 $aA <b>book\n\nLDR nem\n001 map\n245 00 $aA map\n";

fn frbr_report(records: &str) -> Value {
    let run = Folder::new().pipe(&["report", "-", "--format", "json"], &iso2709(records));
    serde_json::from_str::<Value>(&run.ends(0, &[]).out).unwrap()["standards"][0].take()
}

#[test]
fn an_element_counts_only_for_material_that_it_applies_to() {
    let report = frbr_report(BOOK_AND_MAP);
    let gap = |key: &str| {
        report["gaps"]
            .as_array()
            .unwrap()
            .iter()
            .find(|gap| gap["key"] == key)
            .cloned()
    };
    assert_eq!(gap("publisher").unwrap()["missing"], 2);
    assert_eq!(gap("scale").unwrap()["applicable"], 1);
    assert_has(
        &gap("scale").unwrap()["examples"][0]["location"],
        &["record 2 (001 = map)"],
    );
    assert_eq!([gap("playing_speed"), gap("edition")], [None, None]);
}

#[test]
fn mending_a_gap_adds_the_points_that_the_report_promised() {
    let total = |report: &Value| {
        report["tasks"]
            .as_array()
            .unwrap()
            .iter()
            .map(|task| task["score"].as_f64().unwrap())
            .sum::<f64>()
    };
    let (before, after) = (
        frbr_report(BOOK_AND_MAP),
        frbr_report(&format!("{BOOK_AND_MAP}255 ## $aScale 1:500")),
    );
    let promised = before["gaps"]
        .as_array()
        .unwrap()
        .iter()
        .find(|gap| gap["key"] == "scale")
        .unwrap()["points"]
        .as_f64()
        .unwrap();
    assert!(promised > 1.0 && (total(&after) - total(&before) - promised).abs() < 0.3);
}

#[test]
fn the_html_page_is_self_contained_and_keeps_text_as_text() {
    let folder = Folder::new();
    folder
        .pipe(
            &["report", "-", "-o", "report.html"],
            &iso2709(BOOK_AND_MAP),
        )
        .ends(0, &[]);
    let page = folder.read("report.html");
    assert_has(&page, &["<svg", "A &lt;b&gt;book", "contextualize"]);
    assert!(
        ["src=", "href=", "<script"]
            .iter()
            .all(|outside| !page.contains(outside))
    );
}

#[test]
fn diff_shows_each_entity_that_differs() {
    let folder = Folder::new();
    folder.write(
        "a.yaml",
        "[{type: work, id: w, title: Kullervo, date: 1860}, {type: person, id: gone}]",
    );
    folder.write(
        "b.yaml",
        "[{type: work, id: w, title: Kullervo, date: 1864}, {type: place, id: new}]",
    );
    folder
        .run(&["build", "a.yaml", "--out", "out"])
        .ends(0, &[]);
    assert_has(
        folder.run(&["diff", "out", "a.yaml"]).ends(0, &[]).out,
        &["The graphs are the same"],
    );
    assert_has(
        folder.run(&["diff", "out", "b.yaml"]).ends(1, &[]).out,
        &[
            "changed work:w “Kullervo”\n  - “has date of the work” (frbrer:P3003)  \"1860\"\n  + ",
            "removed person:gone",
            "added place:new",
            "1 entity added, 1 removed, 1 changed; 3 triples added, 3 removed",
        ],
    );
}

#[test]
fn diff_ignores_blank_labels_and_shows_only_the_node_that_changed() {
    let folder = Folder::new();
    let diff = |second: &str| {
        folder.write(
            "a.ttl",
            with_prefixes("ex:a ex:p [ ex:q 1 ], [ ex:q 1 ] . ex:b ex:p [ ex:q [ ex:r 2 ] ] ."),
        );
        folder
            .write("b.ttl", with_prefixes(second))
            .run(&["diff", "a.ttl", "b.ttl"])
    };
    diff("_:z ex:r 2 . ex:b ex:p [ ex:q _:z ] . ex:a ex:p [ ex:q 1 ], [ ex:q 1 ] .").ends(0, &[]);
    let changed = diff("ex:a ex:p [ ex:q 1 ] . ex:b ex:p [ ex:q [ ex:r 2 ] ] .")
        .ends(1, &[])
        .out;
    assert_has(
        &changed,
        &["changed ex:a", "1 changed; 0 triples added, 2 removed"],
    );
}
