//! Which records share a work, why, and the cataloguer's last word on it.

mod expressions;
mod music;
mod parts;
mod persons;
mod relationships;
mod siblings;
mod titles;
mod weighing;

use wemi::{Graph, Kind};

use crate::fixture::{Folder, assert_has, graph, iso2709, marc, select, values};

const KIVI: &str = "100 1# $aKivi, Aleksis,$d1834-1872";

/// Records numbered from 1. `KIVI` in one stands for that main entry.
fn numbered(records: &[&str]) -> String {
    let record = |(at, fields): (usize, &&str)| {
        format!("001 {}\n{}\n\n", at + 1, fields.replace("KIVI", KIVI))
    };
    records.iter().enumerate().map(record).collect()
}

/// The records of each work that has any, as in "12 3".
fn works(graph: &Graph) -> String {
    let pattern = "{ SELECT (GROUP_CONCAT(DISTINCT ?n) AS ?v) { ?w frbrer:P2001/frbrer:P2003/dcterms:identifier ?n } GROUP BY ?w }";
    let sorted = |numbers: &String| {
        let mut numbers: Vec<&str> = numbers.split(' ').collect();
        numbers.sort_unstable();
        numbers.concat()
    };
    let mut works: Vec<String> = select(graph, pattern).iter().map(sorted).collect();
    works.sort();
    works.join(" ")
}

#[track_caller]
fn check(records: &[&str], expected: &str) -> Graph {
    let graph = marc(&numbered(records));
    assert_eq!(works(&graph), expected);
    graph
}

const ORIGINAL: &str = "KIVI\n041 0# $afin\n245 10 $aSeitsemän veljestä :$bkertomus";

#[test]
fn an_original_title_counts_wherever_it_stands() {
    for field in [
        "240 10 $aSeitsemän veljestä.$lSwedish",
        "246 1# $iOriginaltitel:$aSeitsemän veljestä",
        "534 ## $pOriginal:$tSeitseman veljesta",
        "765 0# $tSeitsemän veljestä",
        "700 1# $iTranslation of:$aKivi, Aleksis.$tSeitsemän veljestä",
        "500 ## $aTranslation of: Seitsemän veljestä. Helsinki, 1870.",
        "500 ## $aMed register. - Orig:s titel: Seitsemän veljestä",
        "500 ## $aNázev originálu: Seitsemän veljestä",
    ] {
        let graph = check(
            &[
                ORIGINAL,
                &format!("KIVI\n041 1# $aswe\n245 10 $aSju bröder\n{field}"),
            ],
            "12",
        );
        assert_eq!(
            values(&graph, "frbrer:P2064/frbrer:P3011"),
            ["fi"],
            "{field}"
        );
    }
}

#[test]
fn one_record_teaches_another_and_titles_form_no_chain() {
    let translation =
        |original| format!("KIVI\n245 10 $aSju bröder\n246 1# $iOriginal title:$a{original}");
    let (right, slip) = (
        translation("Seitsemän veljestä"),
        translation("Nummisuutarit"),
    );
    check(
        &[
            ORIGINAL,
            &right,
            &right,
            "KIVI\n245 10 $aSju bröder",
            &slip,
            "KIVI\n245 10 $aNummisuutarit",
        ],
        "1234 56",
    );
}

#[test]
fn articles_spelling_and_the_authors_name_are_allowed_for() {
    let titles = [
        "The heath cobblers",
        "Heath coblers",
        "Aleksis Kivi's Heath cobblers",
        "Heath cobblers, or, The wooing",
        "The heath cobblers. Part 2",
    ];
    check(
        &titles
            .map(|title| format!("KIVI\n245 10 $a{title}"))
            .each_ref()
            .map(String::as_str),
        "1234 5",
    );
}

#[test]
fn three_translations_are_an_expression_each() {
    let by = |name| {
        format!("KIVI\n240 10 $aSeitsemän veljestä\n245 10 $aSju bröder /$cövers. av {name}")
    };
    let entered = format!("{}\n700 1# $aDiktonius, Elmer$4trl", by("E. Diktonius"));
    let graph = check(
        &[
            &by("Per Åke Laurén"),
            &by("Elmer Diktonius"),
            &by("Thomas Warburton"),
            &entered,
        ],
        "1234",
    );
    // The fourth is their original.
    assert_eq!(graph.count(Kind::Expression), 4);
}

#[test]
fn a_reading_and_a_revision_are_expressions_and_a_film_or_comic_a_new_work() {
    let graph = check(
        &[
            ORIGINAL,
            &format!("LDR nim\n{ORIGINAL}"),
            &format!("{ORIGINAL}\n250 ## $a2. uudistettu painos"),
            "LDR ngm\n245 00 $aSeitsemän veljestä\n700 12 $aKivi, Aleksis,$d1834-1872.$tSeitsemän veljestä",
            &format!("{ORIGINAL}\n655 #7 $aGraphic novels"),
        ],
        "123 4 5",
    );
    assert_eq!(
        values(&graph, "frbrer:P2052/frbrer:P3001"),
        ["Seitsemän veljestä"; 2]
    );
    assert_eq!(
        values(&graph, "frbrer:P2062/frbrer:P2003/dcterms:identifier"),
        ["1"]
    );
}

#[test]
fn omnibus_does_not_fuse_its_novels() {
    for omnibus in [
        "KIVI\n245 10 $aPlays\n700 12 $aKivi, Aleksis.$tLea\n700 12 $aKivi, Aleksis.$tKihlaus",
        "KIVI\n245 10 $aSkådespel\n246 1# $iOriginaltittel$aLea\n246 1# $iOriginaltittel$aKihlaus",
    ] {
        check(
            &["KIVI\n245 10 $aLea", "KIVI\n245 10 $aKihlaus", omnibus],
            "13 23 3",
        );
    }
    check(
        &[
            "KIVI\n245 10 $aLea",
            "KIVI\n245 10 $aKihlaus",
            "KIVI\n245 10 $aLea ;$bKihlaus",
        ],
        "13 23",
    );
}

#[test]
fn a_collective_or_generic_title_groups_nothing_by_itself() {
    let selection = |publisher| {
        format!("KIVI\n240 10 $aWorks.$kSelections\n245 10 $aSelected works\n260 ## $b{publisher}")
    };
    check(
        &[
            &selection("Otava"),
            &selection("WSOY"),
            "245 00 $aAnnual report",
            "245 00 $aAnnual report",
        ],
        "1 2 3 4",
    );
    let study = |rest| format!("110 1# $aFEMA\n245 10 $aFlood study{rest}");
    check(
        &[
            &study(" :$bAda"),
            &study(" :$bBell"),
            &study(".$nNo. 2"),
            &study(""),
            &study(" :$bAda"),
        ],
        "15 2 3 4",
    );
}

#[test]
fn one_title_under_many_numbers_of_a_series_is_many_works() {
    let report = |number| format!("KIVI\n245 10 $aProgress report\n490 0# $aReports ;$v{number}");
    check(&[&report(1), &report(2), &report(3), &report(3)], "1 2 34");
    let on = |topic| format!("KIVI\n245 10 $aFinland :$b{topic}");
    check(
        &[
            &format!("{}\n240 10 $aFinland (Taxes)", on("taxes")),
            &on("taxes"),
            &on("rivers"),
        ],
        "12 3",
    );
}

#[test]
fn music_goes_by_medium_number_and_key() {
    let sonata = |rest| format!("LDR ncm\nKIVI\n240 10 $aSonatas,{rest}\n245 10 $aSonata");
    check(
        &[
            &sonata("$mpiano,$nno. 1,$rC major"),
            &sonata("$mpiano,$nno. 2,$rC major"),
            &sonata("$mpiano,$nno.1$rC major"),
            &sonata("$mviolin,$nno. 1"),
        ],
        "13 2 4",
    );
}

#[test]
fn linking_fields_join_and_relate_the_records_that_they_name() {
    let graph = check(
        &[
            "LDR nas\n022 ## $a0340-0352\n245 00 $aIFLA journal\n780 00 $tIFLA news$w(OCoLC)ocm0077",
            "LDR nas\n245 00 $aIFLA journal\n776 08 $iPrint version:$x0340-0352",
            "LDR nas\n035 ## $a(OCoLC)77\n245 00 $aIFLA news",
            "245 00 $aIndex\n772 0# $w1\n490 1# $aB ;$v2\n490 1# $aA ;$v1\n830 #0 $aA ;$v1",
        ],
        "12 3 4",
    );
    assert_eq!(values(&graph, "frbrer:P2083/dcterms:identifier"), ["1"]);
    assert_eq!(values(&graph, "frbrer:P2044/frbrer:P3001"), ["IFLA news"]);
    assert_eq!(
        values(&graph, "frbrer:P2046/frbrer:P3001"),
        ["IFLA journal"]
    );
    assert_eq!(values(&graph, "isbd:P1031"), ["A ; 1"]);
}

#[test]
fn agents_are_matched_by_identifier_then_by_a_single_candidate() {
    let persons = |headings: &[&str]| {
        let records: Vec<String> = headings
            .iter()
            .map(|heading| format!("100 1# $a{heading}\n245 10 $aLea"))
            .collect();
        works(&marc(&numbered(
            &records.iter().map(String::as_str).collect::<Vec<_>>(),
        )))
    };
    assert_eq!(
        persons(&[
            "Kivi, A.$0(DLC)n1",
            "Stenvall, Alexis$0https://id.loc.gov/authorities/names/n1"
        ]),
        "12"
    );
    assert_eq!(persons(&["Kivi, A.$0(DLC)n1", "Kivi, A.$0(DLC)n2"]), "1 2");
    assert_eq!(
        persons(&[
            "Kivi, A.,$d1834-1872",
            "Kivi, A.,$d1834-",
            "Kivi, A.",
            "Kivi, A.$c(Singer)"
        ]),
        "123 4"
    );
    assert_eq!(
        persons(&["Kivi, A.,$d1834-1872", "Kivi, A.,$d1950-", "Kivi, A."]),
        "1 2 3"
    );
}

#[test]
fn an_authors_number_in_a_title_entry_fuses_no_works() {
    let record = |title| {
        format!("KIVI$0(X)1\n245 10 $a{title}\n600 10 $aKivi, Aleksis,$d1834-1872.$t{title}$0(X)1")
    };
    check(&[&record("Lea"), &record("Kihlaus")], "1 2");
}

#[test]
fn explain_gives_the_evidence_either_way() {
    let folder = Folder::new();
    folder.write(
        "a.mrc",
        iso2709(&numbered(&[
            ORIGINAL,
            "KIVI\n245 10 $aSju bröder\n500 ## $aAlkuteos: Seitsemän veljestä",
            "KIVI\n245 10 $aLea",
        ])),
    );
    assert_has(
        folder.run(&["explain", "a.mrc", "1"]).out,
        &["with 1 other record", "record 2: Sju bröder"],
    );
    let about_record = folder.run(&["explain", "a.mrc", "1"]).out;
    let work = about_record
        .split_whitespace()
        .find(|word| word.starts_with("work:"));
    assert_eq!(
        folder.run(&["explain", "a.mrc", work.unwrap()]).out,
        about_record
    );
    assert_has(
        folder.run(&["explain", "a.mrc", "1", "2"]).out,
        &["joined", "the original title in a note"],
    );
    assert_has(
        folder.run(&["explain", "a.mrc", "1", "3"]).out,
        &["kept apart: their titles differ"],
    );
    folder.run(&["explain", "a.mrc", "99"]).ends(2, &["\"99\""]);
}

#[test]
fn the_review_file_with_its_decisions_is_the_overrides_file() {
    let folder = Folder::new();
    let lea = "KIVI\n245 10 $aLea";
    folder.write(
        "a.mrc",
        iso2709(&numbered(&[
            lea,
            &format!("{lea} :$bher life"),
            "245 00 $a@Harbour",
            lea,
            "245 00 $aHarbour",
        ])),
    );
    let review = folder
        .run(&["report", "a.mrc", "--review"])
        .ends(0, &["2 pairs"])
        .out;
    assert_has(
        &review,
        &[
            "one has a subtitle",
            "the titles are the same",
            "'@Harbour",
            ",link,",
        ],
    );
    let decided = review.lines().map(|row| match row.split(',').nth(3) {
        Some("joined") => format!("split{row}\n"),
        Some("apart") => format!("merge{row}\n"),
        _ => format!("{row}\n"),
    });
    folder.write("o.csv", decided.collect::<String>());
    let grouped = || {
        works(&graph(
            "a.ttl",
            folder
                .run(&["convert", "a.mrc", "--overrides", "o.csv"])
                .out,
        ))
    };
    assert_eq!(grouped(), "14 2 35");

    folder
        .run(&["report", "a.mrc", "--review", "-o", "o.csv"])
        .ends(2, &["would be lost"]);
    folder
        .run(&[
            "report",
            "a.mrc",
            "--review",
            "--overrides",
            "o.csv",
            "-o",
            "o.csv",
        ])
        .ends(0, &[]);
    assert_eq!(grouped(), "14 2 35");
    folder.write(
        "o.csv",
        "decision;record;other_record\nsplit;1;4\nmerge;1;77\n",
    );
    assert_eq!(grouped(), "12 3 4 5");
    folder
        .run(&["convert", "a.mrc", "--overrides", "o.csv"])
        .ends(0, &["o.csv:3: 77"]);
}

#[test]
fn a_content_type_in_another_language_does_not_part_an_expression() {
    let book = |number, term| {
        format!("001 {number}\n100 1# $aKivi, Aleksis\n245 10 $aLea\n336 ## $a{term}\n\n")
    };
    let graph = marc(&(book(1, "text") + &book(2, "Tekstas")));
    assert_eq!(values(&graph, "frbrer:P3009"), ["text"]);
    assert_eq!(values(&graph, "isbd:P1073"), ["Tekstas"]);
}

#[test]
fn a_language_named_in_any_catalogue_gives_one_expression() {
    let record = |name| format!("KIVI\n240 10 $aSeitsemän veljestä.$l{name}\n245 10 $aSju bröder");
    let records = [
        "Swedish",
        "Svenska.",
        "ruotsi",
        "Švédsky",
        "Finnish & Swedish",
    ]
    .map(record);
    let graph = check(&records.each_ref().map(String::as_str), "12345");
    // The third is the original, whose language no record gives.
    assert_eq!(graph.count(Kind::Expression), 3);
    assert_eq!(values(&graph, "frbrer:P3011"), ["fi", "sv", "sv"]);
}

#[test]
fn a_volume_in_a_unimarc_edition_or_title_is_a_work_of_its_own() {
    for fields in ["\n205 ## $aTome N", "$vTome N"] {
        let volume = |number| {
            format!(
                "200 1# $aHistoire des ports{}\n700 #1 $aRoy$bAnne",
                fields.replace('N', number)
            )
        };
        check(&[&volume("1"), &volume("2"), &volume("2")], "1 23");
    }
}

#[test]
fn an_ending_on_a_title_of_one_word_is_no_slip() {
    check(
        &[
            "KIVI\n245 10 $aAlien",
            "KIVI\n245 10 $aAlien",
            "KIVI\n245 10 $aAliens",
        ],
        "12 3",
    );
}

#[test]
fn a_whole_that_a_heading_and_a_link_both_name_is_one_work() {
    for fields in [
        "245 00 $aPorts\n760 0# $tHarbour studies\n830 #0 $aHarbour studies ;$v2",
        "200 1# $aL'idiot$h2\n461 #0 $tL'Idiot$v2\n500 11 $aL'idiot$lExtrait\n700 #1 $aRoy$bAnne",
    ] {
        assert_eq!(marc(fields).count(Kind::Work), 2, "{fields}");
    }
}

#[test]
fn a_follower_is_not_the_master_however_the_record_marks_it() {
    for fields in [
        "200 1# $aPaysage\n700 #1 $aRubens$bPeter Paul$cÉcole de\n702 #1 $aRubens$bPeter Paul$f1577-1640",
        "100 1# $aRubens, Peter Paul,$cSchool of.\n245 10 $aLandscape\n700 1# $aRubens, Peter Paul,$d1577-1640",
    ] {
        assert_eq!(marc(fields).count(Kind::Person), 2, "{fields}");
    }
}

#[test]
fn a_named_part_is_not_the_whole_that_its_uniform_title_names() {
    let part =
        |name| format!("130 0# $aCensus of ports (1992)\n245 10 $a1992 census of ports.$p{name}");
    let graph = check(&[&part("Maine"), &part("Texas"), &part("Texas")], "1 23");
    assert_eq!(
        values(&graph, "frbrer:P2058/frbrer:P3001"),
        ["Census of ports (1992)"; 2]
    );
}

#[test]
fn a_language_within_a_uniform_title_is_no_part_of_it() {
    for (language, field, expected) in [
        ("ger", "240 10 $aSeitsemän veljestä <dt.>", "12"),
        ("ger", "240 10 $aSeitsemän veljestä. dt.", "12"),
        ("fre", "240 10 $aSeitsemän veljestä (français)", "12"),
        ("swe", "240 10 $aSeitsemän veljestä. Svenska", "12"),
        ("ger", "500 ## $aEST: Seitsemän veljestä <dt.>", "12"),
        (
            "eng",
            "500 ## $aRev. ed. of: Seitsemän veljestä / Aleksis Kivi. 1950.",
            "12",
        ),
        ("eng", "240 10 $aSeitsemän veljestä (Latin)", "1 2"),
    ] {
        let other = format!("KIVI\n041 ## $a{language}\n245 10 $aBrothers\n{field}");
        check(&[ORIGINAL, &other], expected);
    }
}
