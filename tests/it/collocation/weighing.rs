//! Works that no key joins, and works that a key must not.

use super::{check, numbered};
use crate::fixture::{Folder, assert_has, iso2709, marc, select, values};

fn of_year(year: u16, fields: &str) -> String {
    format!("008 900101s{year}####xx############000#0#eng#d\n{fields}")
}

#[test]
fn an_early_book_is_known_in_any_spelling_and_at_any_length() {
    let play = |year, title| {
        of_year(
            year,
            &format!("100 1# $aMarlowe, Christopher\n245 10 $a{title}"),
        )
    };
    check(
        &[
            &play(1604, "The tragicall historie of Doctor Faustus"),
            &play(
                1616,
                "THE TRAGICAL HISTORY OF DOCTOR FAVSTVS, with new additions",
            ),
            &play(1633, "The famous tragedy of the rich Iew of Malta"),
            &play(
                1640,
                "The famous tragedie of the rich Jew of Malta. By Christopher Marlowe",
            ),
        ],
        "12 34",
    );
}

#[test]
fn a_modern_title_that_goes_on_is_another_book() {
    let novel = |title| of_year(1970, &format!("100 1# $aHerbert, Frank\n245 10 $a{title}"));
    check(
        &[
            &novel("Dune"),
            &novel("Dune messiah"),
            &novel("Children of Dune"),
        ],
        "1 2 3",
    );
}

#[test]
fn rare_words_join_records_with_no_creator_and_common_ones_do_not() {
    let report = |title| of_year(1991, &format!("245 00 $a{title}"));
    let rare = report("Sediment transport in glacial rivers of Lapland");
    check(
        &[
            &rare,
            &rare,
            &report("Annual report"),
            &report("Annual report"),
        ],
        "12 3 4",
    );
}

#[test]
fn a_serial_joins_its_online_twin_and_not_its_successor() {
    let serial = |fields| {
        format!("LDR nas\n245 00 $aHarbour traffic digest\n710 2# $aPort of Kotka\n{fields}")
    };
    check(
        &[
            &serial("362 0# $a1990-"),
            &serial("130 0# $aHarbour traffic digest (Online)"),
        ],
        "12",
    );
    check(
        &[
            &serial("130 0# $aHarbour traffic digest (Print)\n785 00 $w2"),
            &serial("362 0# $a1990-"),
        ],
        "1 2",
    );
}

#[test]
fn a_word_is_no_slip_for_another_and_an_article_belongs_to_its_language() {
    let book = |title| of_year(1990, &format!("KIVI\n245 10 $a{title}"));
    check(
        &[
            &book("The black house"),
            &book("The black house"),
            &book("The black horse"),
        ],
        "12 3",
    );
    check(
        &[&book("Die young"), &book("The young"), &book("Young")],
        "1 23",
    );
    check(
        &[
            &book("Les misérables"),
            "KIVI\n041 0# $afre\n245 10 $aLes misérables",
            &book("Misérables"),
        ],
        "123",
    );
    check(
        &[
            &book("The midnight carpenter"),
            &book("The midnight carpetner"),
        ],
        "12",
    );
}

#[test]
fn a_vague_title_does_not_bridge_two_works() {
    let book = |title| format!("KIVI\n245 10 $aHarbours of Finland{title}");
    check(
        &[
            &book(" :$bthe age of sail"),
            &book(""),
            &book(" :$bwinter navigation"),
        ],
        "1 2 3",
    );
    let by = |name| {
        of_year(
            1780,
            &format!("100 1# $a{name}\n245 10 $aRudiments of celestial navigation"),
        )
    };
    let anonymous = of_year(1780, "245 10 $aRudiments of celestial navigation");
    let graph = marc(&numbered(&[
        &by("Berg, Anna"),
        &anonymous,
        &by("Holm, Nils"),
    ]));
    assert!(!super::works(&graph).contains("123"));
}

#[test]
fn two_numbers_of_a_series_are_two_works_unless_one_is_a_new_edition() {
    let book =
        |number, rest| format!("KIVI\n245 10 $aWatercolours{rest}\n490 0# $aFocus ;$v{number}");
    check(&[&book(3, ""), &book(143, "")], "1 2");
    check(&[&book(3, ""), &book(143, " :$bthe late years")], "1 2");
    check(&[&book(3, ""), &book(143, "\n250 ## $a2nd ed.")], "12");
}

#[test]
fn a_shared_class_number_does_not_join_reports_on_different_places() {
    for number in ["ED 1.3:M 42/PLACE", "ED 1.3:"] {
        let report = |place| {
            let fields = "086 0# $aNUMBER\n245 00 $aMathematics assessment of rural schoolchildren in PLACE\n710 2# $aBoard of Education";
            of_year(
                1992,
                &fields.replace("NUMBER", number).replace("PLACE", place),
            )
        };
        check(&[&report("Ohio"), &report("Vermont")], "1 2");
    }
}

#[test]
fn a_comic_novel_is_no_comic() {
    let book = |subtitle| format!("KIVI\n245 10 $aSeven brothers :$b{subtitle}");
    check(
        &[
            &book("a novel"),
            &book("a comic novel"),
            &book("the graphic novel"),
        ],
        "12 3",
    );
}

#[test]
fn a_work_has_the_name_that_most_records_give_it() {
    let (right, slip) = (
        "KIVI\n245 14 $aThe heath cobblers",
        "KIVI\n240 14 $aThe heath coblers.$lSpanish\n245 10 $aZapateros",
    );
    assert_eq!(
        values(&check(&[right, right, slip], "123"), "frbrer:P3001"),
        ["The heath cobblers"]
    );
    let translation = "KIVI\n245 10 $aSju bröder";
    let naming = format!("{translation}\n240 10 $aSeitsemän veljestä");
    assert_eq!(
        values(
            &check(&[translation, translation, &naming], "123"),
            "frbrer:P3001"
        ),
        ["Seitsemän veljestä"]
    );
}

#[test]
fn an_override_names_a_work_and_keeps_its_iri() {
    let folder = Folder::new();
    folder.write(
        "a.mrc",
        iso2709(&numbered(&["KIVI\n245 10 $aLea :$bnäytelmä"])),
    );
    let named = |arguments: &[&str]| {
        let turtle = folder
            .run(&[&["convert", "a.mrc"], arguments].concat())
            .ends(0, &[])
            .out;
        select(
            &crate::fixture::graph("a.ttl", turtle),
            "?w a frbrer:C1001 ; rdfs:label ?l BIND(CONCAT(STR(?w), ' ', ?l) AS ?v)",
        )
        .concat()
    };
    let before = named(&[]);
    let (iri, _) = before.split_once(' ').unwrap();
    for record in ["1", iri] {
        folder.write(
            "o.csv",
            format!("decision,record,other_record,name\nname,{record},,Leah\n"),
        );
        assert_eq!(named(&["--overrides", "o.csv"]), format!("{iri} Leah"));
        let review = folder
            .run(&["report", "a.mrc", "--review", "--overrides", "o.csv"])
            .out;
        folder.write("o.csv", review);
        assert_eq!(named(&["--overrides", "o.csv"]), format!("{iri} Leah"));
    }
    folder.write("o.csv", "decision,record,other_record\nname,1,\n");
    folder
        .run(&["convert", "a.mrc", "--overrides", "o.csv"])
        .ends(2, &["gives no name"]);
}

#[test]
fn explain_shows_the_weights_also_for_a_release_with_its_overrides() {
    let folder = Folder::new();
    let (short, long) = (
        "KIVI\n245 10 $aHeath cobblers",
        "KIVI\n245 10 $aHeath cobblers :$bscenes of village life",
    );
    folder.write(
        "a.mrc",
        iso2709(&numbered(&[short, long, "KIVI\n245 10 $aLea"])),
    );
    folder.write("o.csv", "decision,record,other_record\nmerge,1,3\n");
    folder.write("wemi.toml", "sources = ['a.mrc']\noverrides = 'o.csv'\n");
    folder.run(&["build", "--out", "public"]).ends(0, &[]);
    let text = folder.run(&["explain", "public", "1"]).ends(0, &[]).out;
    assert_has(
        &text,
        &[
            "the overrides file merges them",
            "the same person created them",
            "in all, where",
        ],
    );
    let weights = text
        .lines()
        .filter_map(|line| line.split_whitespace().next()?.parse::<f32>().ok());
    let weights: Vec<f32> = weights.collect();
    let (sum, parts) = weights.split_last().unwrap();
    assert!((parts.iter().sum::<f32>() - sum).abs() < 0.1, "{text}");
}

#[test]
fn a_fitting_follows_the_labels() {
    let (mut records, mut labels) = (Vec::new(), String::from("record\twork\n"));
    for author in 0..30 {
        for title in ["Orchard", "Orchard, lanterns"] {
            records.push(format!("100 1# $aBerg{author}, Anna\n245 10 $a{title}"));
            labels += &format!("{}\t{author}\n", records.len());
        }
    }
    let folder = Folder::new();
    folder.write(
        "sets/a.mrc",
        iso2709(&numbered(
            &records.iter().map(String::as_str).collect::<Vec<_>>(),
        )),
    );
    folder.write("sets/a.gold.tsv", labels);
    // With its one set left out, the fitting has only the priors.
    let run = folder
        .run(&["fit", "sets"])
        .ends(0, &["| a | 60 | 1.000 / 1.000 | 1.000 / 0.500 |"]);
    assert_has(run.out, &["feature\tprior\tbooks"]);
}

#[test]
fn a_supplement_is_not_the_work_that_it_adds_to() {
    let report = |rest| {
        let title =
            format!("Tidal currents of the Bothnian archipelago :$bsurvey of Kvarken{rest}");
        of_year(
            1963,
            &format!("245 00 $a{title}\n260 ## $bHarbour Board\n710 2# $aHarbour Board"),
        )
    };
    for rest in [
        ", supp. 1",
        " : erratum",
        ". Nachtrag",
        ". Suplemento no. 2",
    ] {
        check(&[&report(""), &report(rest)], "1 2");
    }
    check(&[&report(". Addenda"), &report(" addenda")], "12");
    check(&[&report(""), &report(", with addenda")], "12");
}
