//! Names that may or may not be one person's.

use wemi::Kind;

use super::numbered;
use crate::fixture::marc;

fn persons(records: &[&str]) -> usize {
    marc(&numbered(records)).count(Kind::Person)
}

#[test]
fn an_undated_name_does_not_join_a_namesake_who_died_before_its_subject() {
    let explorer = "100 1# $aSmith, John,$d1580-1631\n245 10 $aA description of New England\n651 #0 $aVirginia$xDiscovery";
    let in_2005 = |fields| {
        format!("008 050101s2005####xx############000#0#eng#d\n100 1# $aSmith, John\n{fields}")
    };
    let programming =
        in_2005("245 10 $aProgramming in Java\n650 #0 $aJava (Computer program language)");
    let reprint =
        in_2005("245 10 $aA description of New England\n650 #0 $aIndians of North America");
    assert_eq!(persons(&[explorer, &programming]), 2);
    assert_eq!(persons(&[explorer, &reprint]), 1);
    assert_eq!(
        persons(&[explorer, &in_2005("245 10 $aThe true travels")]),
        1
    );
    // Each use of the name is weighed by itself.
    super::check(&[explorer, &programming, &reprint], "13 2");
}

#[test]
fn initials_join_a_full_name_only_with_other_evidence() {
    let full = "KIVI\n245 10 $aSeitsemän veljestä";
    assert_eq!(
        persons(&[full, "100 1# $aKivi, A.\n245 10 $aSeitsemän veljestä"]),
        1
    );
    assert_eq!(
        persons(&[full, "100 1# $aKivi, A.\n245 10 $aBetonirakenteet"]),
        2
    );
}

#[test]
fn a_spelling_or_one_date_may_differ_but_not_both() {
    let by = |name| format!("100 1# $a{name}\n245 10 $aAny title");
    let first = by("Schönberg, Arnold,$d1874-1951");
    for (name, expected) in [
        ("Schoenberg, Arnold,$d1874-1951", 1),
        ("Schönberg, Arnold,$d1874-1952", 1),
        ("Schoenberg, Arnold,$d1874-1952", 2),
        ("Schönberg, Arnold,$d1874-1920", 2),
        ("Schönberg, Anton,$d1874-1951", 2),
    ] {
        assert_eq!(persons(&[&first, &by(name)]), expected, "{name}");
    }
}

#[test]
fn a_singer_on_a_disc_is_no_namesake_who_died_before_recording() {
    let graph = crate::fixture::marc(
        "001 1\n100 1# $aSmith, John,$d1580-1631\n245 10 $aVirginia

         LDR njm\n001 2\n245 00 $aSongs of the road\n700 1# $aSmith, John$4sng",
    );
    assert_eq!(graph.count(wemi::Kind::Person), 2);
}

#[test]
fn a_role_or_another_author_may_rule_out_a_dead_namesake() {
    let explorer = "100 1# $aSmith, John,$d1580-1631\n245 10 $aVirginia";
    for (fields, others) in [
        ("100 1# $aSmith, John\n700 1# $aLee, Ann,$d1960-$eauthor", 2),
        (
            "100 1# $aLee, Ann,$d1960-\n700 1# $aSmith, John,$etranslator",
            2,
        ),
        (
            "LDR ncm\n100 1# $aLee, Ann,$d1960-\n700 1# $aSmith, John,$elyricist",
            1,
        ),
        ("LDR ngm\n700 1# $aSmith, John,$efilm director", 1),
        ("LDR nkm\n100 1# $aSmith, John,$ephotographer", 1),
        (
            "100 1# $aSmith, John\n502 ## $aThesis (Ph.D.)--Lund, 2001.",
            1,
        ),
    ] {
        let record = format!("{fields}\n245 10 $aQuantum dots");
        assert_eq!(persons(&[explorer, &record]), 1 + others, "{fields}");
    }
}

#[test]
fn with_both_dates_a_name_may_be_transliterated_or_entered_otherwise() {
    for (names, expected) in [
        (["Shostakovich, Dmitrii", "Schostakowitsch, Dmitri"], 1),
        (
            ["Rachmaninoff, Sergei", "Rakhmaninov, Sergej Vasilʹevič"],
            1,
        ),
        (["Beauvoir, Simone de", "De Beauvoir, Simone"], 1),
        (["Shostakovich, Dmitrii", "Schostakowitsch, Maxim"], 2),
        (["Miller, Peter", "Müller, Peter"], 2),
    ] {
        let [one, other] = names.map(|name| format!("100 1# $a{name},$d1906-1975\n245 10 $aLea"));
        assert_eq!(persons(&[&one, &other]), expected, "{names:?}");
    }
}

#[test]
fn a_name_in_another_order_is_the_same_author() {
    for names in [
        ["Du Maurier, Daphne", "Maurier, Daphne du"],
        ["Mori, Aiko", "Aiko Mori"],
    ] {
        let [one, other] = names.map(|name| format!("100 1# $a{name}\n245 10 $aHarbour lights"));
        super::check(&[&one, &other], "12");
    }
}

#[test]
fn a_heading_joins_its_form_in_880_in_another_order_or_spelt_out() {
    let romanized = "100 1# $6880-01$aGogol, Nikolai,$d1809-1852\n245 10 $6880-02$aNos
        880 1# $6100-01$aГоголь, Николай,$d1809-1852\n880 10 $6245-02$aНос";
    let graph = super::check(
        &[
            romanized,
            "100 1# $aГоголь, Николай,$d1809-1852\n245 10 $aНос",
        ],
        "12",
    );
    assert_eq!(graph.count(Kind::Person), 1);
    let dated = "100 1# $aMaupassant, Guy de,$d1850-1893\n245 10 $aBel-ami";
    assert_eq!(
        persons(&[dated, "100 1# $aDe Maupassant, Guy\n245 10 $aBel-ami"]),
        1
    );
    let initials = "100 1# $aEk, B. A.$q(Bo Axel),$d1900-1980\n245 10 $aTides";
    assert_eq!(
        persons(&[initials, "100 1# $aEk, Bo Axel\n245 10 $aWaves"]),
        1
    );
}
