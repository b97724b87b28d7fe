//! IRIs from one build to the next.

use std::collections::BTreeSet;

use wemi::{Graph, Release};

use crate::fixture::{Folder, iso2709, select, values};

fn book(number: usize, title: &str, rest: &str) -> String {
    format!("001 {number}\n100 1# $aKivi, Aleksis\n245 10 $a{title}\n{rest}\n\n")
}

#[track_caller]
fn build(folder: &Folder, records: &[String], says: &[&str]) -> Graph {
    folder
        .write("a.mrc", iso2709(&records.concat()))
        .run(&["build", "a.mrc", "--out", "public"])
        .ends(0, says);
    Release::open(folder.path("public"))
        .unwrap()
        .graph()
        .unwrap()
}

fn work_of(graph: &Graph, number: usize) -> String {
    select(
        graph,
        &format!("manifestation:{number} frbrer:P2004/frbrer:P2002 ?v"),
    )
    .remove(0)
}

fn entities(graph: &Graph) -> BTreeSet<String> {
    select(graph, "?v a []").into_iter().collect()
}

#[test]
fn an_inserted_field_or_a_mended_typo_changes_no_iri() {
    let folder = Folder::new();
    let rest = "650 #0 $aBrothres\n852 ## $aMain$p1";
    let before = build(
        &folder,
        &[book(1, "Sju brödr", rest).replace("Aleksis", "Aleksi")],
        &[],
    );
    let mended = format!(
        "651 #0 $aFinland\n852 ## $aMain$p0\n{}",
        rest.replace("res", "ers")
    );
    let after = build(
        &folder,
        &[book(1, "Sju bröder", &mended)],
        &["2 added", "0 merged, 0 withdrawn"],
    );
    assert!(entities(&before).is_subset(&entities(&after)));
    assert_eq!(
        select(&before, "?v frbrer:P3031 '1'"),
        select(&after, "?v frbrer:P3031 '1'")
    );
}

#[test]
fn another_subject_in_the_same_record_does_not_inherit_an_iri() {
    let folder = Folder::new();
    let before = build(&folder, &[book(1, "Lea", "650 #0 $aBrothers")], &[]);
    let after = build(
        &folder,
        &[book(1, "Lea", "650 #0 $aSisters")],
        &["1 withdrawn"],
    );
    assert_eq!(
        select(&after, "?v owl:deprecated true"),
        values(&before, "frbrer:P2023")
    );
}

#[test]
fn a_merge_leaves_a_pointer_and_undoing_it_gives_each_its_iri_back() {
    let folder = Folder::new();
    let apart = [
        book(1, "Sju bröder", ""),
        book(2, "Seitsemän veljestä", ""),
        book(3, "Seitsemän veljestä", ""),
    ];
    let first = build(&folder, &apart, &[]);
    let joined = [
        book(1, "Sju bröder", "240 10 $aSeitsemän veljestä"),
        apart[1].clone(),
        apart[2].clone(),
    ];
    let second = build(&folder, &joined, &["2 merged"]);
    assert_eq!(work_of(&second, 1), work_of(&first, 2));
    let successor = format!("<{}> dcterms:isReplacedBy ?v", work_of(&first, 1));
    assert_eq!(select(&second, &successor), [work_of(&first, 2)]);

    let third = build(&folder, &apart, &["2 added"]);
    assert_eq!(work_of(&third, 2), work_of(&first, 2));
    assert_eq!(entities(&third), entities(&first));
    assert_eq!(work_of(&third, 1), work_of(&first, 1));
    assert_eq!(select(&third, &successor), [""; 0]);
    folder
        .run(&["dump", "public", "--to", "entities"])
        .ends(0, &[]);
}

#[test]
fn a_deleted_record_leaves_tombstones_and_gets_its_iris_back() {
    let folder = Folder::new();
    let records = [book(1, "Lea", ""), book(2, "Kullervo", "")];
    let before = build(&folder, &records, &[]);
    let after = build(
        &folder,
        &[records.concat(), "LDR dam\n001 2\n\n".into()],
        &["3 withdrawn"],
    );
    assert_eq!(
        select(&after, "[] owl:deprecated true ; rdfs:label ?v"),
        ["Kullervo"; 3]
    );
    assert_eq!(
        entities(&build(&folder, &records, &["3 added"])),
        entities(&before)
    );
}

#[test]
fn a_truncated_export_is_refused_without_a_flag() {
    let folder = Folder::new();
    let records: Vec<String> = (1..=30)
        .map(|number| book(number, &format!("Book {number}"), ""))
        .collect();
    build(&folder, &records, &[]);
    folder.write("a.mrc", iso2709(&records[..10].concat()));
    folder
        .run(&["build", "a.mrc", "--out", "public"])
        .ends(1, &["20 of the 30 manifestations", "--allow-withdrawals"]);
    folder
        .run(&["build", "a.mrc", "--out", "public", "--allow-withdrawals"])
        .ends(0, &["60 withdrawn"]);
}

#[test]
fn a_registry_of_ones_own_serves_any_folder_and_a_damaged_one_stops_the_build() {
    let folder = Folder::new();
    let before = build(
        folder.write("wemi.toml", "registry = 'iris.tsv'"),
        &[book(1, "Kulervo", "")],
        &[],
    );
    std::fs::remove_dir_all(folder.path("public")).unwrap();
    assert_eq!(
        entities(&build(&folder, &[book(1, "Kullervo", "")], &[])),
        entities(&before)
    );
    assert!(
        folder
            .run(&["convert", "a.mrc", "--to", "nt"])
            .out
            .contains(&work_of(&before, 1))
    );

    let registry = folder.read("iris.tsv");
    for (text, cause) in [
        (&registry[..registry.len() - 3], "cut short"),
        (&registry.replace("registry 1", "registry 9"), "newer"),
    ] {
        folder
            .write("iris.tsv", text)
            .run(&["build", "a.mrc", "--out", "public"])
            .ends(2, &[cause]);
    }
}

#[test]
fn a_rebuild_keeps_the_base_unless_another_is_given() {
    let folder = Folder::new();
    let arguments = ["build", "a.mrc", "--out", "public", "--base"];
    folder.write("a.mrc", iso2709(&book(1, "Lea", "")));
    folder
        .run(&[&arguments[..], &["https://a.example/"]].concat())
        .ends(0, &[]);
    assert_eq!(
        build(&folder, &[book(1, "Lea", "")], &[]).base().as_str(),
        "https://a.example/"
    );
    folder
        .run(&[&arguments[..], &["https://b.example/"]].concat())
        .ends(0, &["every IRI moves from https://a.example/"]);
}

#[test]
fn a_heading_that_keeps_its_authority_number_keeps_its_iri() {
    for [before, after] in [
        ["650 #0 $aCookery$0(DLC)sh1", "650 #0 $aCooking$0(DLC)sh1"],
        [
            "651 #0 $aCeylon$0(DLC)n2",
            "651 #0 $aSri Lanka$0http://id.loc.gov/authorities/names/n2",
        ],
        ["710 2# $aPost Office$0(X)3", "710 2# $aRoyal Mail$0(X)3"],
        [
            "700 1# $aEk, Bo$1http://example.org/4",
            "700 1# $aLind, Sara$1http://example.org/4",
        ],
    ] {
        let folder = Folder::new();
        let first = build(&folder, &[book(1, "Lea", before), book(2, "Yö", "")], &[]);
        let second = build(
            &folder,
            &[book(1, "Lea", ""), book(2, "Yö", after)],
            &["0 withdrawn"],
        );
        assert_eq!(entities(&first), entities(&second));
    }
}

#[test]
fn a_record_under_a_new_number_keeps_its_work_and_copies() {
    let rest = "245 00 $aReport\n852 ## $aMain$hA$p1\n852 ## $aMain$hA$p2\n\n";
    for [before, after] in [
        ["001 7\n003 OLD", "001 7\n003 NEW"],
        ["001 7\n003 OLD", "001 7"],
        ["001 .b7x\n003 OLD", "001 .b7x\n003 NEW"],
        ["001 7\n003 OLD", "001 99\n003 NEW\n035 ## $a(OLD)7"],
    ] {
        let folder = Folder::new();
        let first = build(&folder, &[format!("{before}\n{rest}")], &[]);
        let second = build(
            &folder,
            &[format!("{after}\n{rest}")],
            &["1 merged, 0 withdrawn"],
        );
        let editions = |graph| select(graph, "?v a frbrer:C1003");
        let successor = format!("<{}> dcterms:isReplacedBy ?v", editions(&first)[0]);
        assert_eq!(select(&second, &successor), editions(&second));
        for pattern in [
            "?v a frbrer:C1001",
            "?v frbrer:P3031 '1'",
            "?v frbrer:P3031 '2'",
        ] {
            assert_eq!(select(&first, pattern), select(&second, pattern), "{after}");
        }
    }
}

#[test]
fn another_catalogues_record_with_the_same_number_inherits_nothing() {
    let folder = Folder::new();
    build(&folder, &["001 7\n003 A\n245 00 $aLea\n".into()], &[]);
    build(
        &folder,
        &["001 7\n003 B\n245 00 $aKullervo\n".into()],
        &["0 merged, 3 withdrawn"],
    );
}

#[test]
fn a_person_has_the_id_that_the_first_release_gave() {
    let graph = crate::fixture::marc(
        "001 1\n100 1# $aKivi, Aleksis,$d1834-1872\n700 1# $aEk, Bo,$d1950-\n245 10 $aLea",
    );
    let ids = select(
        &graph,
        "?p a frbrer:C1005 BIND(STRAFTER(STR(?p), 'person/') AS ?v)",
    );
    assert_eq!(ids, ["43cxff90m0m7r275", "kryb1w91pyd7dqh4",]);
}

#[test]
fn the_work_of_a_row_with_no_id_outlasts_one_edit_after_another() {
    let folder = Folder::new();
    let mut published = Vec::new();
    for row in [
        "Tides,Eva Lind,1990,A 1",
        "Tides,Eva Lind-Ek,1990,A 1",
        "Tides,Harbour Board,1990,A 1",
        "Tides,Eva Lind,1990,A 1",
    ] {
        folder.write("a.csv", format!("Title,Author,Year,Call number\n{row}\n"));
        folder
            .run(&["build", "a.csv", "--out", "public"])
            .ends(0, &[]);
        let graph = Release::open(folder.path("public"))
            .unwrap()
            .graph()
            .unwrap();
        let pattern = "?m frbrer:P2004|frbrer:P2004/frbrer:P2002|frbrer:P2005 ?v";
        published.push(select(&graph, pattern));
    }
    assert_eq!(published[0].len(), 3);
    assert!(
        published.iter().all(|iris| *iris == published[0]),
        "{published:#?}"
    );
}
