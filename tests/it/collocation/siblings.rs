//! Works that are much alike, and still two.

use super::check;

#[test]
fn in_a_modern_book_another_word_is_no_slip_or_old_spelling() {
    for titles in [
        ["Le pêcheur du Nord", "Le prêcheur du Nord"],
        ["Le président", "La présidente"],
        [
            "The long dark night of the hunter",
            "The long dark night of the hunted",
        ],
        ["Der Freund", "Freunde"],
        ["The wine merchant", "The vine merchant"],
        ["Letters to Anna", "Letters of Anna"],
    ] {
        let [one, other] = titles.map(|title| format!("KIVI\n245 10 $a{title}"));
        check(&[&one, &other], "1 2");
    }
}

#[test]
fn a_page_count_or_a_commoner_spelling_shows_a_slip() {
    let book = |word, rest| format!("KIVI\n245 10 $aThe last {word}{rest}");
    let pages = "\n300 ## $a212 p.";
    check(&[&book("supper", pages), &book("super", pages)], "12");
    check(
        &[&book("supper", ""), &book("supper", ""), &book("super", "")],
        "123",
    );
}

#[test]
fn a_report_is_not_its_summary_or_the_next_in_its_programme() {
    let report = |fields: &str| {
        format!(
            "110 2# $aHarbour Board\n710 2# $aTide Office\n260 ## $c1994\n245 10 $aSediment transport in glacial rivers{fields}"
        )
    };
    let whole = report("\n300 ## $a44 p.\n086 0# $aH 1.2:S 3");
    for (other, expected) in [
        (" :$bfinal report\n300 ## $a44 p.\n086 0# $aH 1.2:S 3", "12"),
        (" :$bexecutive summary\n086 0# $aH 1.2:S 3/SUM.", "1 2"),
        (" :$bnew applications\n086 0# $aH 1.2:S 4", "1 2"),
        (" :$bfield data\n300 ## $a410 p.", "1 2"),
    ] {
        check(&[&whole, &report(other)], expected);
    }
}

#[test]
fn films_and_serials_of_one_name_need_a_maker_in_common() {
    let film = |director| {
        format!("LDR ngm\n245 00 $aKullervo\n260 ## $c1990\n700 1# $a{director},$edirector")
    };
    check(&[&film("Ek, Bo"), &film("Lind, Eva")], "1 2");
    let serial =
        |publisher| format!("LDR nas\n245 00 $aHarbour lights\n260 ## $b{publisher},$c1990");
    check(&[&serial("Faber"), &serial("Marine Society")], "1 2");
}

#[test]
fn a_book_about_comics_is_no_comic() {
    for subtitle in ["a history of comics", "essai sur la bande dessinée"] {
        let long = format!("KIVI\n245 10 $aPanels :$b{subtitle}");
        check(&[&long, "KIVI\n245 10 $aPanels"], "12");
    }
}

#[test]
fn a_national_spelling_a_genitive_or_a_parallel_title_is_the_same_book() {
    for titles in [
        ["Die Räuber", "Die Raeuber"],
        ["Frühling", "Fruehling"],
        ["The colour of tides", "The color of tides"],
        ["Kullervo", "Kivis Kullervo"],
        [
            "Hamnens historia =$bThe history of the harbour",
            "The history of the harbour",
        ],
    ] {
        let [one, other] = titles.map(|title| format!("KIVI\n245 10 $a{title}"));
        check(&[&one, &other], "12");
    }
    let volume = |number| format!("KIVI\n245 10 $aHamnen.$n{number} =$bThe harbour");
    check(
        &[&volume(1), &volume(2), "KIVI\n245 10 $aThe harbour"],
        "1 2 3",
    );
}

#[test]
fn a_collection_of_a_kind_is_its_publishers_own() {
    for title in [
        "Ausgewählte Gedichte",
        "Tutte le poesie",
        "Oeuvres choisies",
        "Greatest hits",
    ] {
        let from = |publisher| format!("KIVI\n245 10 $a{title}\n260 ## $b{publisher}");
        check(&[&from("Insel"), &from("Reclam"), &from("Insel")], "13 2");
    }
}

#[test]
fn other_editors_make_another_anthology_and_a_study_is_not_its_subject() {
    let edited = |name| format!("245 00 $aGreat ghost stories\n260 ## $c1990\n700 1# $a{name}");
    check(&[&edited("Ek, Bo"), &edited("Lind, Eva")], "1 2");
    let study = "100 1# $aEk, Bo\n245 10 $aKullervo\n260 ## $c1990
        600 10 $aKivi, Aleksis,$d1834-1872.$tKullervo\n700 1# $aKivi, Aleksis,$d1834-1872";
    check(&[study, "KIVI\n245 10 $aKullervo\n260 ## $c1990"], "1 2");
}

#[test]
fn a_plan_is_not_its_maps_or_the_statement_on_it() {
    let part = |kind, number, title| {
        format!(
            "LDR {kind}\n086 0# $aH 1.2:T 3/{number}\n110 2# $aHarbour Board\n245 10 $a{title} of the Lapland glacial rivers\n260 ## $c1994"
        )
    };
    let plan = part("nam", "PLAN", "Revised sediment management plan");
    check(
        &[
            &plan,
            &part(
                "nam",
                "FINAL",
                "Impact statement for the revised sediment management plan",
            ),
        ],
        "1 2",
    );
    check(
        &[&plan, &part("nem", "MAPS", "Sediment management plan")],
        "1 2",
    );
}
