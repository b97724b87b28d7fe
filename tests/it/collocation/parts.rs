//! Volumes, and collections that are named for one of their works.

use super::check;
use crate::fixture::select;

#[test]
fn volumes_stay_apart_under_the_title_of_their_set() {
    for volume in [
        "KIVI\n240 10 $aVojna i mir.$lSvenska\n245 10 $aKrig och fred.$nNUMBER",
        "KIVI\n245 10 $aKrig och fred.$nD. NUMBER\n500 ## $aOriginalets titel: Vojna i mir",
        "200 1# $aGuerre et paix$hNUMBER\n500 10 $aVojna i mir$mfrançais\n700 #1 $aKivi$bAleksis",
        "200 1# $aGuerre et paix$hTome NUMBER\n454 #1 $tVojna i mir\n700 #1 $aKivi$bAleksis",
        "KIVI\n240 10 $aWan pisu.$lEnglish\n245 10 $aPirates.$nVol. NUMBER\n655 #7 $aGraphic novels",
        "LDR ncm\nKIVI\n240 10 $aSonatas,$mpiano\n245 10 $aKlaviersonaten.$nBand NUMBER",
        "LDR ngm\n130 0# $aHarbour (Television program)\n245 10 $aHarbour.$nSeason NUMBER",
        "KIVI\n245 10 $aGeschichte\n773 08 $qNUMBER$w(DE-101)123",
        "KIVI\n245 10 $aPicasso\n811 2# $aHarbour Symposium.$tPapers ;$vno. NUMBER",
    ] {
        let [first, second] = ["1", "2"].map(|number| volume.replace("NUMBER", number));
        check(&[&first, &second], "1 2");
    }
}

#[test]
fn a_named_volume_has_its_own_original_unless_another_has_the_same() {
    let volume = |name| format!("KIVI\n240 10 $aLea.$lEnglish\n245 10 $aThe saga.$p{name}");
    let original = "KIVI\n245 10 $aLea";
    check(&[original, &volume("Dawn")], "12");
    check(&[original, &volume("Dawn"), &volume("Dusk")], "1 2 3");
}

#[test]
fn a_collection_is_not_its_title_story() {
    let story = "KIVI\n245 10 $aKullervo";
    for contents in [
        "740 02 $aKullervo.\n740 02 $aLea.",
        "505 00 $tKullervo --$tLea.",
        "505 0# $aKullervo -- Lea.",
        "774 0# $tKullervo\n774 0# $tLea",
    ] {
        check(&[story, &format!("{story}\n{contents}")], "1 2");
    }
    let story = "200 1# $aKullervo\n700 #1 $aKivi$bAleksis";
    check(&[story, &format!("{story}\n327 11 $aKullervo$aLea")], "1 2");
}

#[test]
fn an_edition_with_no_contents_goes_by_its_length() {
    let edition = |pages, rest| format!("KIVI\n300 ## $a{pages} p.\n245 10 $aKullervo{rest}");
    for sign in ["\n505 0# $aKullervo -- Lea.", " and other stories"] {
        check(&[&edition(320, sign), &edition(290, "")], "12");
        check(
            &[&edition(320, sign), &edition(290, ""), &edition(60, "")],
            "12 3",
        );
    }
}

#[test]
fn one_edition_with_additions_does_not_make_a_novel_a_collection() {
    let novel = "KIVI\n245 10 $aLea\n300 ## $a300 p.";
    let critical = format!("{novel}\n505 0# $aLea -- Studies.");
    let omnibus = "KIVI\n245 10 $aTwo novels\n700 12 $aKivi, Aleksis,$d1834-1872.$tLea";
    check(&[novel, novel, novel, &critical, omnibus], "12345 5");
}

#[test]
fn an_analytical_entry_shows_a_second_title_in_the_subtitle() {
    let graph = check(
        &["KIVI\n245 10 $aLea.$bKullervo\n740 02 $aKullervo."],
        "1 1",
    );
    assert_eq!(select(&graph, "?w frbrer:P3001 ?v"), ["Kullervo", "Lea"]);
}

#[test]
fn a_supplied_title_is_one_whatever_its_punctuation() {
    check(&["245 00 $a[Psalms 21:15-36 ; 23:76-80]"], "1");
}

#[test]
fn a_volume_may_show_only_beside_its_isbn_or_in_its_own_script() {
    let book = |field| format!("KIVI\n245 10 $aLea\n{field}");
    for (fields, expected) in [
        (
            ["020 ## $a0306406152 (v. 1)", "020 ## $a0198526636$qBd. 2"],
            "1 2",
        ),
        (["020 ## $a0306406152 (v. 1)", "020 ## $a0198526636"], "12"),
        (["250 ## $a第2卷", "250 ## $a第3卷"], "1 2"),
        (["250 ## $a제1권", "250 ## $a제2권"], "1 2"),
        (["250 ## $a第2版", "250 ## $a第3版"], "12"),
    ] {
        let [one, other] = fields.map(book);
        check(&[&one, &other], expected);
    }
}

#[test]
fn a_selection_under_the_title_of_its_whole_is_a_part_of_it() {
    for kind in ["nam", "njm"] {
        let whole = format!("LDR {kind}\nKIVI\n245 10 $aKullervo");
        let selection = format!("{whole} :$bscenes\n240 10 $aKullervo.$kSelections");
        let graph = check(&[&whole, &selection, &selection], "1 23");
        let titles = crate::fixture::values(&graph, "frbrer:P3001");
        assert_eq!(titles, ["Kullervo", "Kullervo. Selections"]);
    }
}
