//! The relationships of FRBR chapter 5 that records imply.

use wemi::Kind;

use super::check;
use crate::fixture::{select, values};

const TRANSLATION: &str =
    "KIVI\n041 1# $aswe$hfin\n240 10 $aSeitsemän veljestä.$lSwedish\n245 10 $aSju bröder";

#[test]
fn a_lone_translation_links_to_the_expression_that_its_original_will_have() {
    let alone = check(&[TRANSLATION], "1");
    assert_eq!(values(&alone, "frbrer:P2064/frbrer:P3011"), ["fi"]);
    assert!(values(&alone, "frbrer:P2064/frbrer:P2003").is_empty());
    let both = check(&[TRANSLATION, super::ORIGINAL], "12");
    assert_eq!(both.count(Kind::Expression), 2);
    assert_eq!(
        values(&alone, "frbrer:P2064"),
        values(&both, "frbrer:P2064")
    );
}

#[test]
fn a_code_alone_implies_no_original() {
    assert_eq!(
        check(&["KIVI\n041 1# $afin\n245 10 $aLea"], "1").count(Kind::Expression),
        1
    );
}

#[test]
fn illustrations_and_a_preface_supplement_the_work() {
    let edition =
        "KIVI\n245 10 $aLea\n700 1# $aGallen-Kallela, Akseli$4ill\n700 1# $aAho, Juhani$4wpr";
    let graph = check(&[edition, edition], "12");
    let pattern = "?s frbrer:P2046/frbrer:P3001 'Lea' ; rdfs:label ?l ; frbrer:P2009/rdfs:label ?by BIND(CONCAT(?l, ' / ', ?by) AS ?v)";
    assert_eq!(
        select(&graph, pattern),
        [
            "Illustrations to Lea / Gallen-Kallela, Akseli",
            "Preface to Lea / Aho, Juhani"
        ]
    );
}

#[test]
fn volumes_under_one_uniform_title_are_parts_of_it_in_sequence() {
    let volume = |title| format!("KIVI\n240 10 $aSeitsemän veljestä\n245 10 $a{title}");
    let graph = check(
        &[
            &volume("Seven brothers.$nVol. 1"),
            &volume("Seven brothers :$bbook II"),
            &volume("Die sieben Brüder.$nBand 1"),
            super::ORIGINAL,
        ],
        "13 2 4",
    );
    let record = "frbrer:P2001/frbrer:P2003/dcterms:identifier";
    assert_eq!(
        values(&graph, &format!("frbrer:P2058/{record}")),
        ["4", "4"]
    );
    assert_eq!(
        values(&graph, &format!("frbrer:P2044/{record}")),
        ["1", "3"]
    );
}

#[test]
fn a_selection_is_part_of_its_whole() {
    let graph = check(
        &["KIVI\n240 10 $aKanervala.$kSelections\n245 10 $aHeather songs"],
        "1",
    );
    assert_eq!(values(&graph, "frbrer:P2058/frbrer:P3001"), ["Kanervala"]);
}

#[test]
fn a_credited_antecedent_leads_to_the_work_whose_title_is_echoed() {
    let film =
        |title| format!("LDR ngm\n245 00 $a{title}\n700 1# $aKivi, Aleksis,$d1834-1872$4ant");
    let graph = check(
        &[
            "KIVI\n245 10 $aThe heath cobblers",
            "KIVI\n245 10 $aLea",
            &film("Cobblers"),
            &film("Esko"),
        ],
        "1 2 3 4",
    );
    assert_eq!(
        values(&graph, "frbrer:P2052/frbrer:P3001"),
        ["The heath cobblers"]
    );
}

#[test]
fn serials_that_name_each_other_by_title_are_linked() {
    let graph = check(
        &[
            "LDR nas\n245 04 $aThe dock review\n785 00 $tPort review",
            "LDR nas\n245 00 $aPort review\n780 00 $tDock review",
        ],
        "1 2",
    );
    assert_eq!(graph.count(Kind::Work), 2);
    assert_eq!(
        values(&graph, "frbrer:P2044/frbrer:P3001"),
        ["The dock review"]
    );
}

#[test]
fn a_symphony_does_not_succeed_the_one_before_it() {
    let score =
        |number| format!("LDR ncm\nKIVI\n240 10 $aSymphonies,$nno. {number}\n245 10 $aSinfonia");
    let graph = check(&[&score(4), &score(5)], "1 2");
    assert!(select(&graph, "?s ?v ?o . ?s a frbrer:C1001 . ?o a frbrer:C1001").is_empty());
}

#[test]
fn an_anthology_of_translations_implies_no_original() {
    for entry in ["700 1# $aLind, Eva$4com", "740 02 $aThe harbour"] {
        let graph = check(
            &[&format!(
                "041 1# $aeng$hfre\n245 00 $aFrench tales\n{entry}"
            )],
            "1",
        );
        assert_eq!(graph.count(Kind::Expression), 1, "{entry}");
    }
}

#[test]
fn a_film_is_not_part_of_itself() {
    let graph = check(
        &["LDR ngm\n245 00 $aNight train\n730 02 $aNight train (Motion picture)"],
        "1",
    );
    assert_eq!(graph.count(Kind::Work), 1);
}

#[test]
fn a_collection_is_not_the_first_work_that_its_title_lists() {
    let graph = check(
        &[
            "LDR ncm\nKIVI\n245 10 $aDettingen Te Deum, Utrecht Te Deum and Utrecht Jubilate
           700 12 $aKivi, Aleksis,$d1834-1872.$tDettingen Te Deum.
           700 12 $aKivi, Aleksis,$d1834-1872.$tUtrecht Jubilate.",
        ],
        "1 1 1",
    );
    assert_eq!(graph.count(Kind::Work), 3);
}

#[test]
fn subtitles_do_not_make_a_film_in_two_languages_a_translation() {
    let graph = check(&["LDR ngm\n041 1# $apor$ager$jeng\n245 00 $aO filho"], "1");
    assert_eq!(graph.count(Kind::Expression), 1);
}

#[test]
fn a_second_title_after_a_full_stop_is_no_part_of_the_first() {
    let graph = check(
        &[
            "KIVI\n245 10 $aLea.$bRasselas / by Samuel Johnson.\n700 12 $aJohnson, Samuel.$tRasselas.",
        ],
        "1 1",
    );
    assert!(select(&graph, "?s ?v ?o . ?s a frbrer:C1001 . ?o a frbrer:C1001").is_empty());
}

#[test]
fn only_what_is_translated_has_an_original() {
    let originals = |fields: &str| {
        let graph = crate::fixture::marc(&format!(
            "100 1# $aKivi, Aleksis\n245 10 $aSamling\n{fields}"
        ));
        let pattern = "?own frbrer:P2064 ?other . ?other frbrer:P2002/frbrer:P3001 ?v
                       FILTER NOT EXISTS { ?other frbrer:P2003 [] }";
        crate::fixture::select(&graph, pattern)
    };
    let omnibus =
        "041 1# $aswe$hfin\n246 1# $iOriginaltitel$aLea\n246 1# $iOriginaltitel$aKullervo";
    assert_eq!(originals(omnibus), ["Kullervo", "Lea"]);
    for fields in [
        "041 1# $aswe$heng\n700 12 $aEk, Bo.$tTides.$lSwedish",
        "008 900101s1990####xx############000#0#lat#d\n240 10 $aLea.$lLatin",
    ] {
        assert!(originals(fields).is_empty(), "{fields}");
    }
}

#[test]
fn a_foreword_or_an_afterword_supplements_its_book() {
    for (role, title) in [
        ("writer of foreword", "Foreword"),
        ("writer of afterword", "Afterword"),
    ] {
        let graph = crate::fixture::marc(&format!("245 00 $aLea\n700 1# $aEk, Bo,$e{role}"));
        assert_eq!(
            crate::fixture::values(&graph, "frbrer:P3001"),
            [title, "Lea"]
        );
    }
}
