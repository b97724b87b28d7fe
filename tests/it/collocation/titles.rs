//! The ways in which editions of one work write its title.

use super::check;

#[track_caller]
fn check_titles(titles: [&str; 2], expected: &str) {
    let [one, other] = titles.map(|title| format!("KIVI\n245 10 $a{title}"));
    println!("{titles:?}");
    check(&[&one, &other], expected);
}

#[test]
fn numbers_abbreviations_and_scripts_may_be_written_either_way() {
    for titles in [
        ["The forty-two keys", "The 42 keys"],
        ["Thirty thousand on the hoof", "30,000 on the hoof"],
        ["Les quatre cents coups", "Les 400 coups"],
        ["Der Weg der fünfzig Tage", "Der Weg der 50 Tage"],
        ["Doktor Glas", "Dr. Glas"],
        [
            "La tentation de saint Antoine",
            "La tentation de St Antoine",
        ],
        ["The A.B.C. of reading", "The ABC of reading : a novel"],
        ["Отцы и дѣти", "Отцы и дети"],
        ["Обрывъ", "Обрыв"],
        ["Ο ΤΕΛΕΥΤΑΙΟΣ ΠΕΙΡΑΣΜΟΣ", "Ο τελευταίος πειρασμός"],
        ["أولاد حارتنا", "اولاد حارتنا"],
        ["１Ｑ８４", "1Q84"],
        ["Hafvets arbetare", "Havets arbetare"],
        ["The tragedy of Kullervo", "Kullervo"],
    ] {
        check_titles(titles, "12");
    }
}

#[test]
fn a_subtitle_that_describes_the_edition_tells_no_works_apart() {
    for titles in [
        [
            "Lea : the authoritative text",
            "Lea : with an introduction and notes",
        ],
        ["Lea : gekürzte Lesung", "Lea : ungekürzte Lesung"],
        ["Lea : texte intégral", "Lea : roman"],
        ["Лея : повесть : [12+]", "Лея : рассказ : [16+]"],
        ["Lea : a Harbour Police mystery", "Lea : a Bo Ek novel"],
        ["Lea (Harbour Classics)", "Lea (movie tie-in edition)"],
    ] {
        check_titles(titles, "12");
    }
}

#[test]
fn another_number_prefix_or_level_is_another_work() {
    for titles in [
        [
            "Thirty walks in northern Lapland",
            "Forty walks in northern Lapland",
        ],
        [
            "Two treatises of government",
            "Second treatise of government",
        ],
        ["Principles of microbiology", "Principles of macrobiology"],
        ["Mr. Lind", "Mrs. Lind"],
        ["Lea : a novel", "Lea : a play"],
        ["Calculus", "Calculus : student study guide"],
        ["Lumières", "Lumières : livre du professeur"],
        [
            "Finnish : intermediate reader",
            "Finnish : upper-intermediate reader",
        ],
    ] {
        check_titles(titles, "1 2");
    }
}

#[test]
fn a_note_may_give_another_title_of_the_whole_work() {
    for (field, expected) in [
        ("500 ## $aPublished in the U.S. as: The seven.", "12"),
        (
            "500 ## $aFirst published in 1901 under the title The seven.",
            "12",
        ),
        ("500 ## $aDéjà paru sous le titre : \"The seven\"", "12"),
        ("500 ## $aAuch erschienen u.d.T.: The seven", "12"),
        ("246 1# $iAlso issued as:$aThe seven", "12"),
        (
            "500 ## $aAlso published in 1 v. under title: The seven.",
            "1 2",
        ),
        ("500 ## $aPublished in part as: The seven.", "1 2"),
        ("500 ## $aChapter 2 was published as: The seven.", "1 2"),
    ] {
        let retitled = format!("KIVI\n245 10 $aBrothers\n{field}");
        check(&[&retitled, "KIVI\n245 14 $aThe seven"], expected);
    }
}

#[test]
fn an_isbn_counts_in_either_of_its_forms() {
    let unsigned = "020 ## $a9780306406157\n245 00 $aHarbour lights";
    check(
        &[
            "KIVI\n020 ## $a0-306-40615-2\n245 10 $aHarbour lights",
            unsigned,
        ],
        "12",
    );
}

#[test]
fn a_title_that_says_little_needs_more_than_its_author() {
    let book = |title, rest| format!("KIVI\n245 10 $a{title}\n{rest}");
    let catalogue = |publisher| book("Aleksis Kivi", format!("260 ## $b{publisher}"));
    check(
        &[
            &catalogue("Tate"),
            &catalogue("Ateneum"),
            &catalogue("Tate"),
        ],
        "13 2",
    );
    let report = |number| book("Final report", format!("088 ## $aTR-{number}"));
    check(&[&report(12), &report(98)], "1 2");
}

#[test]
fn a_book_of_poems_is_not_the_album_of_its_title() {
    let poems = "KIVI\n245 10 $aKanervala\n300 ## $a80 p.";
    check(&[poems, "LDR njm\nKIVI\n245 10 $aKanervala"], "1 2");
    check(&[poems, "LDR nim\nKIVI\n245 10 $aKanervala"], "12");
}

#[test]
fn the_page_count_of_a_whole_series_shows_no_slip() {
    let book = |land| format!("KIVI\n245 10 $aMy first picture book about {land}\n300 ## $a32 p.");
    check(&[&book("Iceland"), &book("Ireland")], "1 2");
}
