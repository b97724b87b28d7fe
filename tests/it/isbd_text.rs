//! ISBD descriptions as text, read and written.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use regex::Regex;
use wemi::{Converter, Graph, InputFormat, Kind};

use crate::fixture::{Folder, assert_has, convert, convert_with, graph, real, select, values};

fn parsed(text: &str) -> Graph {
    let converter = Converter::default().with_format(InputFormat::Isbd);
    convert_with(converter, &[("a.txt", text.as_bytes())]).graph
}

const CARD: &str = "\
Kivi, Aleksis, 1834-1872
Sju bröder : roman = Seitsemän veljestä / Aleksis Kivi ; översatt av
Elmer Diktonius. – 2. uppl. – Helsingfors : Schildt ; Stockholm :
Forum, 1948 (Borgå). – 342 s. : ill. ; 21 cm + 1 karta. – (Klassiker ; 7) (Finska
böcker).
Originalets titel: Seitsemän veljestä. – Med register.
ISBN 0-306-40615-2 (inb.) : 40 mk. – ISBN 0-306-40615-3 (fel.)
";

#[test]
fn every_area_of_a_wrapped_card_is_found_whatever_its_dash() {
    for dash in ["–", "—", "-", "--"] {
        let graph = graph("card.txt", CARD.replace('–', dash));
        for (path, expected) in [
            ("frbrer:P3020", &["Sju bröder"][..]),
            ("isbd:P1006", &["roman"]),
            ("isbd:P1005", &["Seitsemän veljestä"]),
            (
                "frbrer:P3021",
                &["Aleksis Kivi ; översatt av Elmer Diktonius"],
            ),
            ("frbrer:P3058", &["2. uppl."]),
            ("frbrer:P3057", &["Helsingfors", "Stockholm"]),
            ("frbrer:P3056", &["Forum", "Schildt"]),
            ("isbd:P1019", &["Borgå"]),
            ("frbrer:P3027", &["21 cm"]),
            ("isbd:P1025", &["1 karta"]),
            ("frbrer:P3022", &["Finska böcker", "Klassiker ; 7"]),
            ("schema:isbn", &["0-306-40615-2"]),
            ("frbrer:P3029", &["40 mk"]),
            ("frbrer:P2002/frbrer:P3001", &["Seitsemän veljestä"]),
            ("frbrer:P2058/frbrer:P3001", &["Finska böcker", "Klassiker"]),
            ("frbrer:P2009/rdfs:label", &["Kivi, Aleksis, 1834-1872"]),
        ] {
            assert_eq!(values(&graph, path), expected, "{path} with {dash}");
        }
    }
}

#[test]
fn a_card_is_the_same_in_a_code_page_or_decomposed() {
    let latin: Vec<u8> = CARD
        .chars()
        .map(|c| if c == '–' { 0x96 } else { c as u8 })
        .collect();
    for bytes in [latin, CARD.replace('ö', "o\u{308}").into()] {
        assert!(
            graph("a.txt", bytes)
                .triples()
                .eq(graph("a.txt", CARD).triples())
        );
    }
}

#[test]
fn descriptions_need_no_blank_line_between_them() {
    let graph = parsed(
        "Kullervo. – Helsinki : SKS, 1864\nLea / Aleksis Kivi. – Turku : Wilén, 1869. – 60 s.\nKihlaus. – Porvoo : WSOY, 1916.",
    );
    assert_eq!(
        values(&graph, "frbrer:P3020"),
        ["Kihlaus", "Kullervo", "Lea"]
    );
}

#[test]
fn each_level_of_a_multi_level_description_is_a_part_of_the_whole() {
    let graph = parsed(
        "Kootut runot / Eino Leino. – Helsinki : Otava, 1931-1932. – 2 vol.\n\
         1: Nuoruus. – 1931. – 300 s.\n2: Miehuus. – 1932. – 280 s.",
    );
    assert_eq!(graph.count(Kind::Manifestation), 3);
    assert_eq!(
        select(
            &graph,
            "[] frbrer:P3055 '1932' ; frbrer:P3056 'Otava' ; frbrer:P3020 ?v"
        ),
        ["Kootut runot. 2, Miehuus"]
    );
    assert_eq!(
        values(
            &graph,
            "frbrer:P2058/frbrer:P2001/frbrer:P2003/frbrer:P3024"
        ),
        ["2 vol.", "2 vol."]
    );
}

#[test]
fn what_cannot_be_placed_is_a_note_with_a_warning() {
    let conversion = convert("a.txt", format!("{CARD}\nköpt på auktion\n"));
    assert_has(
        &conversion.diagnostics,
        &["kept as a note", "köpt på auktion"],
    );
    assert!(values(&conversion.graph, "isbd:P1045").contains(&"köpt på auktion".into()));
}

#[test]
fn show_writes_each_level() {
    let folder = Folder::new();
    let iri = &select(&graph("a.txt", CARD), "?v a frbrer:C1003")[0];
    let show = |level| {
        folder
            .write("a.txt", CARD)
            .run(&["show", "a.txt", iri, "--format", "isbd", "--level", level])
            .out
    };
    assert_has(
        show("minimum"),
        &["1834-1872\nSju bröder. – 2. uppl. – Helsingfors : Schildt, 1948. – 342 s.\n"],
    );
    assert_has(
        show("intermediate"),
        &["Diktonius. – 2. uppl. – Helsingfors : Schildt, 1948. – 342 s. : ill. + 1 karta. – (F"],
    );
    assert_has(
        show("national"),
        &[
            "Schildt ; Stockholm : Forum, 1948 (Borgå). – 342 s. : ill. ; 21 cm",
            "(inb.) : 40 mk",
        ],
    );
}

const WORDS: &str = "[A-ZÅÖ][a-zä]{7,9}( [a-zä]{8,9}){0,3}";

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn a_written_description_is_read_back_as_it_was(
        required in (WORDS, WORDS, WORDS, r"(cop\. )?19[0-9]{2}|\[19[0-9]-\?\]"),
        names in prop::array::uniform4(prop::option::of(WORDS)),
        others in (prop::option::of("[2-9](nd ed|\\. uppl)\\."), prop::option::of(r"(xii, )?[1-9][0-9]{1,2} s\."), any::<[bool; 3]>()),
    ) {
        let ([other, parallel, statement, series], (edition, extent, [details, size, isbn])) = (names, others);
        let if_extent = |is_given: bool, text: &str| (is_given && extent.is_some()).then(|| text.to_owned());
        let elements = [
            ("title", "frbrer:P3020", Some(required.0)),
            ("place", "frbrer:P3057", Some(required.1)),
            ("publisher", "frbrer:P3056", Some(required.2)),
            ("date", "frbrer:P3055", Some(required.3)),
            ("other_title_information", "isbd:P1006", other),
            ("parallel_title", "isbd:P1005", parallel),
            ("statement_of_responsibility", "frbrer:P3021", statement),
            ("series_statement", "frbrer:P3022", series),
            ("edition", "frbrer:P3058", edition),
            ("other_physical_details", "isbd:P1023", if_extent(details, "ill.")),
            ("dimensions", "frbrer:P3027", if_extent(size, "21 cm")),
            ("extent", "frbrer:P3024", extent.clone()),
            ("isbn", "schema:isbn", isbn.then(|| "0-306-40615-2".into())),
        ];
        let keys: String = elements.iter().filter_map(|(key, _, value)| Some(format!("{key}: {:?}\n", value.as_ref()?))).collect();
        let folder = Folder::new();
        let text = folder.write("a.yaml", format!("type: manifestation\nid: m\n{keys}")).run(&["show", "a.yaml", "m", "--format", "isbd"]).out;
        let graph = parsed(&text);
        for (_, path, value) in elements {
            prop_assert_eq!(values(&graph, path), Vec::from_iter(value), "{}", text);
        }
    }
}

/// The expected values are model-labelled. In them, `…` stands for any text and `|` parts values.
#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn the_examples_of_the_finnish_rules_parse_into_their_elements() {
    let rules = std::fs::read_to_string(real("standards/isbd-monographs-finland.sv.txt")).unwrap();
    let appendices = rules
        .split("# BILAGA D 1")
        .last()
        .unwrap()
        .split("# BILAGA E")
        .next()
        .unwrap();
    let start = Regex::new(r"^[0-9]+\. \p{Lu}").unwrap();
    let commentary =
        Regex::new(r"^(#|När |Anmärkning|Publikation|Huvudtitel|Upp(hov|lage)|Parallellt|Övrig)")
            .unwrap();
    let (mut examples, mut is_open) = (Vec::<String>::new(), false);
    for line in appendices.lines() {
        examples.extend(start.is_match(line).then(String::new));
        is_open = start.is_match(line) || is_open && !commentary.is_match(line);
        examples
            .last_mut()
            .filter(|_| is_open)
            .into_iter()
            .for_each(|text| *text += &format!("{line}\n"));
    }
    let mut rows = include_str!("../data/isbd-examples.tsv")
        .lines()
        .map(|row| row.split('\t').collect::<Vec<_>>());
    let (paths, mut wrong) = (rows.next().unwrap(), Vec::new());
    assert_eq!(examples.len(), 43);
    for (row, text) in rows.zip(&examples) {
        let graph = parsed(text);
        wrong.extend(paths.iter().zip(&row).skip(1).find_map(|(path, expected)| {
            let mut found = values(&graph, path);
            found.dedup();
            let pattern = Regex::new(&format!(
                "^{}$",
                regex::escape(expected).replace('…', "[^|]*")
            ))
            .unwrap();
            (!pattern.is_match(&found.join("|"))).then(|| format!("D {} {path}: {found:?}", row[0]))
        }));
    }
    println!("{wrong:#?}");
    assert!(wrong.len() <= 3, "{wrong:#?}");
}
