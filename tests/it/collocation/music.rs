//! Music with no uniform title.

use super::check;

#[track_caller]
fn check_titles(titles: &[&str], expected: &str) {
    let record =
        |title| format!("LDR ncm\n100 1# $aMozart, Wolfgang Amadeus,$d1756-1791\n245 10 $a{title}");
    let records: Vec<String> = titles.iter().map(record).collect();
    check(
        &records.iter().map(String::as_str).collect::<Vec<_>>(),
        expected,
    );
}

#[test]
fn form_number_and_key_are_read_in_any_language() {
    check_titles(
        &[
            "Piano concerto no. 20 in D minor, K. 466",
            "Klavierkonzert d-Moll KV 466",
            "Concerto pour piano n° 20 en ré mineur",
            "Concierto para piano, K466",
            "Piano concerto no. 21 in C major, K. 467",
            "Concerto per violino in re maggiore",
        ],
        "1234 5 6",
    );
}

#[test]
fn an_opus_does_not_fuse_its_pieces() {
    check_titles(
        &[
            "String quartet op. 10 no. 1",
            "Quatuor à cordes, op. 10 n° 2",
            "Streichquartett op. 10, Nr. 1",
        ],
        "13 2",
    );
}

#[test]
fn a_form_and_a_medium_do_not_make_two_pieces_one() {
    check_titles(&["Piano sonata no. 11", "Piano sonata"], "1 2");
    check_titles(
        &["Hunt sonata for piano", "Turkish sonata for piano"],
        "1 2",
    );
    check_titles(&["Three pieces for piano", "Five pieces for piano"], "1 2");
}

#[test]
fn an_instrument_in_the_name_of_a_song_is_no_medium() {
    check_titles(&["Piano man", "The man", "Guitar man"], "1 2 3");
}

#[test]
fn a_uniform_title_does_not_override_the_numbers_in_245() {
    let sonata =
        |number| format!("LDR ncm\nKIVI\n240 10 $aSonatas,$rG minor\n245 10 $aSonata no. {number}");
    check(&[&sonata(5), &sonata(6), &sonata(5)], "13 2");
}

#[test]
fn the_first_title_of_a_disc_is_the_work_of_its_first_entry() {
    let entry =
        |number| format!("700 12 $aKivi, Aleksis,$d1834-1872.$tConcertos,$mpiano,$nK. {number}");
    let disc = format!(
        "LDR njm\nKIVI\n245 10 $aConcerto no. 14 ;$bConcerto no. 12\n{}\n{}",
        entry(449),
        entry(414)
    );
    check(
        &[&disc, "LDR ncm\nKIVI\n245 10 $aKlavierkonzert KV 414"],
        "1 12",
    );
}

#[test]
fn nordic_slavic_and_dutch_titles_are_read_too() {
    check_titles(
        &[
            "Symfoni nr 2 D-dur",
            "Sinfonia nro 2 D-duuri, op. 43",
            "Симфония № 2 ре мажор",
            "Symfonie č. 3 C dur",
            "Smyčcový kvartet č. 12 F dur, op. 96",
            "Strijkkwartet nr. 12 in F groot",
            "Kwartet smyczkowy F-dur op. 96",
            "Stråkkvartett nr 13 G-dur",
        ],
        "123 4 567 8",
    );
}

#[test]
fn a_type_of_composition_with_no_composer_joins_nothing() {
    let disc =
        |title, entry| format!("LDR njm\n245 00 $a{title}\n730 02 $aConcertos,$mtrumpet,{entry}");
    let check_entry =
        |entry, expected| check(&[&disc("Brass", entry), &disc("Fanfare", entry)], expected);
    check_entry("$rD major", "1 1 2 2");
    check_entry("$nRV 537", "1 12 2");
}

#[test]
fn a_heading_with_no_composer_may_be_that_of_the_records_own_piece() {
    let works = |entries: &str| {
        let score = format!("LDR ncm\nKIVI\n245 10 $aCello concerto, op. 107\n{entries}");
        let graph = check(&[&score], "1");
        assert!(crate::fixture::select(&graph, "?v ?link ?v").is_empty());
        graph.count(wemi::Kind::Work)
    };
    assert_eq!(works("730 0# $aConcertos, violoncello, no. 1, op 107"), 1);
    assert_eq!(works("730 0# $aConcertos, violoncello, op. 126"), 2);
    assert_eq!(
        works("730 0# $aConcertos, cello, no. 1\n730 0# $aConcertos, cello, no. 2"),
        3
    );
}
