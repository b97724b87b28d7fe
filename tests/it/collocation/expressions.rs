//! What tells the expressions of one work apart.

use wemi::Kind;

use super::check;
use crate::fixture::{marc, values};

/// How many expressions two records of one work embody.
#[track_caller]
fn embodied(shared: &str, own: [&str; 2]) -> usize {
    let [first, second] = own.map(|own| format!("KIVI\n{shared}{own}"));
    let graph = check(&[&first, &second], "12");
    let mut expressions = values(&graph, "frbrer:P2004");
    expressions.dedup();
    expressions.len()
}

#[test]
fn a_realizer_counts_wherever_the_credit_stands() {
    for (shared, own) in [
        (
            "245 10 $aLea\n500 ## $aTranslated by ",
            ["Eva Lind.", "Bo Ek."],
        ),
        (
            "245 10 $aLea\n500 ## $aWith notes. Traduit du finnois par ",
            ["Eva Lind.", "Bo Ek."],
        ),
        (
            "245 10 $aLea :$ba new translation by ",
            ["Eva Lind", "Bo Ek"],
        ),
        (
            "245 10 $aLea\n250 ## $aNew ed. /$btranslated by ",
            ["Eva Lind.", "Bo Ek."],
        ),
        ("245 10 $aLea /$c基维著 ; ", ["汝龙译.", "草婴译."]),
        (
            "245 10 $aLea /$cKivi cho ; ",
            ["Kimura Hiroshi yaku.", "Mori Aiko yaku."],
        ),
        ("245 10 $aLea /$cKivi", [" ; abridged by Eva Lind.", "."]),
        (
            "LDR ncm\n245 10 $aLea /$cKivi",
            [" ; für Gitarre bearbeitet von Eva Lind.", "."],
        ),
        (
            "041 1# $agle\n245 10 $aLea /$cAleksis Kivi ; ",
            ["Seán Ó Cuirrín a d'aistrigh", "Eva Lind a d'aistrigh"],
        ),
        (
            "LDR njm\n245 10 $aLea /$c",
            ["Glenn Gould.", "Aleksis Kivi ; András Schiff."],
        ),
        (
            "LDR nim\n245 10 $aLea :$bgelesen von ",
            ["Eva Lind", "Bo Ek"],
        ),
    ] {
        assert_eq!(embodied(shared, own), 2, "{shared}");
    }
}

#[test]
fn a_note_on_the_original_names_no_translator() {
    for note in [
        "Translation of Lea, by Aleksis Kivi.",
        "Summary translated by Eva Lind.",
    ] {
        let own = [&*format!("\n500 ## $a{note}"), ""];
        assert_eq!(embodied("245 10 $aLea", own), 1, "{note}");
    }
}

#[test]
fn recordings_part_only_where_their_records_disagree() {
    let disc = "LDR njm\n245 10 $aLea\n";
    let conducted = "LDR njm\n245 10 $aLea\n700 1# $aLind, Eva$4cnd\n";
    for (shared, own, expected) in [
        (
            conducted,
            ["518 ## $aRecorded 1963.", "033 00 $a197701--"],
            2,
        ),
        (
            conducted,
            ["518 ## $aRecorded 1963.", "033 00 $a196305--"],
            1,
        ),
        (
            conducted,
            ["518 ## $aRecorded 1963.", "500 ## $aReissue."],
            1,
        ),
        (conducted, ["260 ## $bDecca", "260 ## $bBIS"], 1),
        (disc, ["260 ## $bDecca", "260 ## $bBIS"], 2),
        (disc, ["260 ## $bDecca", "260 ## $bDecca Records"], 1),
    ] {
        assert_eq!(embodied(shared, own), expected, "{own:?}");
    }
}

#[test]
fn an_expression_is_labelled_by_its_translator() {
    let graph = check(
        &["KIVI\n245 10 $aLea\n700 1# $aAlm, Bo$4aui\n700 1# $aLind, Eva$4trl"],
        "1",
    );
    assert_eq!(values(&graph, "frbrer:P2004/rdfs:label"), ["Lea (Lind)"]);
}

#[test]
fn a_volume_is_a_work_wherever_its_number_stands() {
    for [first, second] in [
        ["\n250 ## $a1. kötet", "\n250 ## $a2. kötet"],
        ["\n300 ## $av. 1 (320 p.)", "\n300 ## $av. 2 (410 p.)"],
        [
            "\n773 0# $tSatama$g1990, no. 1",
            "\n773 0# $tSatama$g1991, no. 2",
        ],
        ["\n250 ## $aBd. 1.", "\n250 ## $aBd. 2."],
        [
            " /$cAleksis Kivi. Volume one.",
            " /$cAleksis Kivi. Volume two.",
        ],
        [" /$cKivi ; osa 1, Kevät", " /$cKivi ; osa 2, Syksy"],
    ] {
        let record = |own| format!("KIVI\n245 10 $aKirjeitä rannikolta{own}");
        check(&[&record(first), &record(second), &record(second)], "1 23");
    }
}

#[test]
fn a_subtitle_after_a_semicolon_is_no_work() {
    for (title, works) in [
        ("Lea ;$bRoman.", 1),
        ("Lea ; Berättelse.", 1),
        ("Lea ;$bOr, The publican's daughter.", 1),
        ("Lea ;$bKihlaus.", 2),
    ] {
        let graph = crate::fixture::marc(&format!("245 10 $a{title}\n100 1# $aKivi, Aleksis"));
        assert_eq!(graph.count(Kind::Work), works, "{title}");
    }
}

#[test]
fn a_subtitle_that_calls_it_a_comic_makes_a_new_work() {
    check(
        &["KIVI\n245 10 $aLea", "KIVI\n245 10 $aLea :$bein Comic"],
        "1 2",
    );
}

#[test]
fn a_unimarc_recording_is_told_from_another_by_its_date() {
    let recording = |place: &str| {
        format!(
            "LDR njm\n200 1# $aFinlandia\n620 3# {place}\n700 #1 $aSibelius$bJean$4230\n702 #1 $aLind$bEva$4250"
        )
    };
    let records = ["$dTurku$f19610510", "$dOslo$f1984-02-01", "$f1961"].map(recording);
    let graph = check(&records.each_ref().map(String::as_str), "123");
    assert_eq!(graph.count(Kind::Expression), 2);
    assert_eq!(
        values(&graph, "frbrer:P3010"),
        ["1961", "1961-05-10", "1984-02-01"]
    );
}

#[test]
fn a_text_in_several_languages_implies_no_unknown_original() {
    let graph = marc(
        "041 1# $aeng$afre\n110 1# $aCanada\n240 10 $aTreaties, etc.$gFrance,$d1977\n245 10 $aFisheries",
    );
    assert_eq!(graph.count(Kind::Expression), 1);
}

#[test]
fn codes_of_the_original_that_run_together_all_count() {
    let graph = marc("041 1# $alat$hhebgrc\n245 00 $aBiblia");
    assert_eq!(values(&graph, "schema:inLanguage"), ["grc", "he"]);
}

#[test]
fn a_language_in_the_uniform_title_of_an_original_shows_no_translation() {
    for (fields, expressions) in [
        (
            "101 0# $afre\n200 1# $aOcéan\n500 11 $aOcéan$mfrançais\n700 #1 $aRoy$bAnne",
            1,
        ),
        (
            "101 1# $afre$ceng\n200 1# $aOcéan\n500 11 $aOcean$mfrançais\n700 #1 $aRoy$bAnne",
            2,
        ),
        (
            "041 0# $aswe\n100 1# $aLind, Eva\n240 10 $aHav.$lSvenska\n245 10 $aHavet",
            1,
        ),
    ] {
        assert_eq!(
            marc(fields).count(Kind::Expression),
            expressions,
            "{fields}"
        );
    }
}

#[test]
fn a_choice_of_translated_pieces_has_no_original_as_a_whole() {
    let graph = marc(
        "041 1# $aeng$hswe\n100 1# $aLind, Eva\n240 10 $aPoems.$kSelections.$lEnglish\n245 10 $aTides",
    );
    assert_eq!(graph.count(Kind::Expression), 1);
}

#[test]
fn an_entry_with_no_role_tells_translations_apart() {
    for mark in ["041 1# $ager$hfin", "240 10 $aLea.$lGerman"] {
        let shared = format!("{mark}\n245 10 $aLea\n700 1# $a");
        assert_eq!(embodied(&shared, ["Lind, Eva", "Ek, Bo"]), 2);
        assert_eq!(embodied(&shared, ["Lind, Eva", "Lind, Eva$4trl"]), 1);
    }
    assert_eq!(
        embodied("245 10 $aLea\n700 1# $a", ["Lind, Eva", "Ek, Bo"]),
        1
    );
}

#[test]
fn a_chinese_credit_starts_with_the_surname() {
    let shared =
        "008 900101s1990####xx############000#0#chi#d\n245 10 $aLea /$cKivi zhu ; Sun Zhili yi";
    assert_eq!(embodied(shared, ["", "\n700 1# $aSun, Zhili"]), 1);
}

#[test]
fn a_surname_alone_or_a_person_beside_an_orchestra_tells_expressions_apart() {
    assert_eq!(
        embodied("245 10 $aLea /$cübers. von ", ["Schlegel", "Wieland"]),
        2
    );
    let disc = "LDR njm\n245 10 $aLea\n710 2# $aHarbour Orchestra\n700 1# $a";
    assert_eq!(embodied(disc, ["Lind, Eva", "Ek, Bo"]), 2);
    assert_eq!(embodied(disc, ["Lind, Eva", "Lind, Eva$4cnd"]), 1);
}

#[test]
fn realizers_with_one_surname_are_told_apart_by_their_initials() {
    let shared = "245 10 $aLea\n700 1# $4trl$aLind, ";
    assert_eq!(embodied(shared, ["Eva", "Bo"]), 2);
    assert_eq!(embodied(shared, ["Eva", "E."]), 1);
    assert_eq!(embodied(shared, ["Jurij", "Yuri"]), 1);
    assert_eq!(embodied(shared, ["Eva", "Eva\n700 1# $4trl$aLind, Bo"]), 1);
}

#[test]
fn a_note_or_a_subtitle_may_say_that_a_reading_is_abridged() {
    let shared = "LDR nim\n511 0# $aRead by Bo Ek.\n245 10 $aLea";
    for (own, expected) in [
        ("\n500 ## $aAbridged.", 2),
        ("\n500 ## $aFörkortad version", 2),
        (" :$bgekürzte Lesung", 2),
        (" :$bungekürzte Lesung", 1),
        ("\n500 ## $aAbridged index.", 1),
    ] {
        assert_eq!(embodied(shared, [own, ""]), expected, "{own}");
    }
}

#[test]
fn stories_from_several_languages_have_no_original_as_a_whole() {
    let graph = marc("041 1# $anob$hmul\n245 00 $aGrøss\n700 1# $aEk, Bo$4trl");
    assert_eq!(graph.count(Kind::Expression), 1);
}
