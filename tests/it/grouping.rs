//! Which records share a work, and which IRIs stay.

use wemi::{Converter, Format, Kind};

use crate::fixture::{assert_has, convert, convert_with, iso2709, marc, select, values, written};

fn works_and_expressions(records: &str) -> (usize, usize) {
    let graph = marc(records);
    (graph.count(Kind::Work), graph.count(Kind::Expression))
}

#[test]
fn translations_share_a_work_with_an_expression_for_each_translator() {
    let translation = |id, translator| {
        format!(
            "001 {id}\n041 1# $aswe\n100 1# $aKivi, Aleksis.\n240 10 $aSeitsemän veljestä.$lRuotsi\n245 10 $aSju bröder\n700 1# $a{translator}$4trl\n\n"
        )
    };
    let original = "001 0\n041 0# $afin\n100 1# $aKIVI, Aleksis\n245 10 $aSeitsemän veljestä /";
    let records = [
        translation(1, "Laurén"),
        translation(2, "Diktonius"),
        translation(3, "Warburton"),
        translation(4, "Laurén"),
    ];
    let records = records.concat() + original;
    assert_eq!(works_and_expressions(&records), (1, 4));
    assert_eq!(
        values(&marc(&records), "frbrer:P3001|frbrer:P3039").len(),
        5
    );
}

#[test]
fn an_initial_article_does_not_part_two_editions() {
    let records = "001 1\n100 1# $aKafka\n245 14 $aDer Prozess.\n\n001 2\n100 1# $aKafka\n240 10 $aProzess\n245 14 $aThe trial";
    assert_eq!(works_and_expressions(records).0, 1);
}

#[test]
fn a_shared_title_alone_joins_nothing() {
    for (first, second) in [
        ("245 00 $aAnnual report", "245 00 $aAnnual report"),
        (
            "100 1# $aSmith, J.,$d1901-\n245 10 $aPoems",
            "100 1# $aSmith, J.,$d1950-\n245 10 $aPoems",
        ),
        (
            "110 1# $aFEMA\n245 10 $aFlood study :$bAda County",
            "110 1# $aFEMA\n245 10 $aFlood study :$bBay County",
        ),
        (
            "110 1# $aUSGS\n245 10 $aAtlas.$nSheet 1",
            "110 1# $aUSGS\n245 10 $aAtlas.$nSheet 2",
        ),
        (
            "100 1# $aPoe\n240 10 $aWorks.$kSelections\n245 10 $aTales",
            "100 1# $aPoe\n240 10 $aWorks.$kSelections\n245 10 $aVerse",
        ),
    ] {
        assert_eq!(
            works_and_expressions(&format!("001 1\n{first}\n\n001 2\n{second}")),
            (2, 2),
            "{first}"
        );
    }
}

#[test]
fn the_later_version_of_a_record_stands_and_the_run_says_so() {
    let (old, new) = (
        "001 1\n005 20200101000000.0\n245 00 $aOld\n\n",
        "001 1\n005 20240101000000.0\n245 00 $aNew\n\n",
    );
    for records in [[old, new], [new, old]] {
        let conversion = convert("a.mrc", iso2709(&records.concat()));
        assert_eq!(values(&conversion.graph, "frbrer:P3020"), ["New"]);
        assert_has(conversion.diagnostics, &["record is replaced"]);
    }
    assert_eq!(
        marc("001 1\n003 A\n245 00 $aX\n\n001 1\n003 B\n245 00 $aX").count(Kind::Manifestation),
        2
    );
    assert_eq!(
        marc(&format!("{old}LDR dam\n001 1\n005 20250101000000.0")).count(Kind::Manifestation),
        0
    );
}

#[test]
fn iris_are_those_that_were_first_published() {
    let graph = marc(
        "001 42\n003 FI-NL\n100 1# $aKivi, Aleksis,$d1834-1872.\n245 10 $aKullervo\n500 ## $aAny note.",
    );
    let ids: Vec<String> = select(&graph, "?v a ?class")
        .iter()
        .map(|iri| iri.replace("http://localhost:7878/", ""))
        .collect();
    assert_eq!(
        ids,
        [
            "expression/r7e7ps31ny7paz61",
            "manifestation/FI-NL_42",
            "person/kryb1w91pyd7dqh4",
            "work/5k1xya13zezsqxka"
        ]
    );
}

#[test]
fn the_order_of_files_does_not_change_a_byte() {
    let files: [(&str, &[u8]); 3] = [
        (
            "a.mrc",
            &iso2709("001 1\n100 1# $aBrontë, E.$0(X)1\n245 10 $aWuthering Heights"),
        ),
        (
            "b.mrc",
            &iso2709("001 2\n100 1# $aBronte, E.$0(X)1\n245 10 $aWuthering heights"),
        ),
        ("c.yaml", b"- {type: item, exemplar_of: '1'}"),
    ];
    let [a, b, c] = files;
    let dump = |files: &[_]| {
        written(
            &convert_with(Converter::default(), files).graph,
            Format::Turtle,
        )
    };
    assert_eq!(dump(&[a, b, c]), dump(&[c, b, a]));
}

#[test]
fn records_join_the_entities_that_a_file_describes() {
    let entities = "- {type: work, id: kullervo, title: Kullervo, created_by: {type: person, id: kivi, name: 'Kivi, Aleksis', dates: 1834-1872}}";
    let records = iso2709("001 1\n100 1# $aKivi, Aleksis,$d1834-1872.\n245 10 $aKULLERVO");
    let graph = convert_with(
        Converter::default(),
        &[("a.mrc", &records), ("b.yaml", entities.as_bytes())],
    )
    .graph;
    assert_eq!(
        select(
            &graph,
            "manifestation:1 frbrer:P2004/frbrer:P2002 work:kullervo . work:kullervo frbrer:P3001 ?v"
        ),
        ["Kullervo"]
    );
    assert_eq!(graph.count(Kind::Person), 1);
}
