//! Fields that have lost a subfield, or whose punctuation runs across several.

use wemi::Converter;

use crate::fixture::{iso2709, marc, values};

const TITLE: &str = "frbrer:P3020";
const SUBTITLE: &str = "isbd:P1006";
const PARALLEL: &str = "isbd:P1005";
const CREDIT: &str = "frbrer:P3021";

/// The title, subtitles, parallel titles and credits, with a bar between the four.
fn statement(fields: &str) -> String {
    let graph = marc(fields);
    let parts = [TITLE, SUBTITLE, PARALLEL, CREDIT].map(|path| values(&graph, path).join(" + "));
    parts.join("|")
}

#[test]
fn a_title_gives_up_what_belongs_in_another_subfield() {
    for (fields, expected) in [
        (
            "245 00 $aThe harbours = Les ports de mer /$cEva Lind",
            "The harbours||Les ports de mer|Eva Lind",
        ),
        (
            "245 00 $aSatamat = Hamnar\n246 31 $aHamnar",
            "Satamat||Hamnar|",
        ),
        (
            "245 00 $aStudien.$nReihe 2,$pRecht = Droit = Law",
            "Studien. Reihe 2, Recht||Droit + Law|",
        ),
        (
            "101 0# $afre\n200 1# $aPorts = Harbours of France",
            "Ports||Harbours of France|",
        ),
        (
            "245 00 $aHarbours / edited by Eva Lind.",
            "Harbours|||edited by Eva Lind",
        ),
        (
            "200 1# $aPorts / [rédigé par] Anne Roy",
            "Ports|||[rédigé par] Anne Roy",
        ),
        (
            "100 1# $aLind, Eva\n245 10 $aHamnar :$ben studie / Eva Lind",
            "Hamnar|en studie||Eva Lind",
        ),
        ("245 00 $aПорты = Ports", "Порты||Ports|"),
        ("245 00 $aDer Hafen ; Roman", "Der Hafen|Roman||"),
        (
            "245 00 $aMarées ; histoire d'un port",
            "Marées|histoire d'un port||",
        ),
        (
            "245 00 $aMarées ; suivi de Vagues",
            "Marées ; suivi de Vagues|||",
        ),
        (
            "245 00 $aStudien.$dReihe 2,$eRecht",
            "Studien. Reihe 2, Recht|||",
        ),
    ] {
        assert_eq!(statement(fields), expected);
    }
}

#[test]
fn marks_that_belong_to_a_title_stay_in_it() {
    for title in [
        "Silence = Death",
        "Genius + soul = Jazz for all",
        "E = mc2",
        "The war = The end of the world",
        "Love = Pain and joy",
        "Input / output by computer means",
        "Fortschrittberichte / 12",
        "Tides (Ebbe = Low water)",
    ] {
        assert_eq!(
            statement(&format!("245 00 $a{title}")),
            format!("{title}|||")
        );
    }
}

#[test]
fn each_element_has_its_own_pair_of_brackets() {
    for (fields, expected) in [
        (
            "245 00 $aPorts :$b[with a map /$cby Eva Lind].",
            "Ports|[with a map]||[by Eva Lind]",
        ),
        (
            "245 00 $a[Ports :$ba survey /$cEva Lind]",
            "[Ports]|[a survey]||[Eva Lind]",
        ),
        (
            "245 00 $a[Ports.$nPart 2] /$cEva Lind",
            "[Ports. Part 2]|||Eva Lind",
        ),
        (
            "245 00 $aPorts :$b[a survey = Hamnar]",
            "Ports|[a survey]|[Hamnar]|",
        ),
    ] {
        assert_eq!(statement(fields), expected);
    }
}

#[test]
fn a_title_in_another_script_is_apart_from_its_parallel_title() {
    let graph = marc("245 00 $6880-01$aPorty\n880 00 $6245-01$aПорты :$bобзор = Sea ports");
    assert_eq!(values(&graph, PARALLEL), ["Sea ports", "Порты : обзор"]);
}

#[test]
fn linking_words_are_no_part_of_a_further_title() {
    for fields in [
        "245 10 $aCandide ;$band, Zadig",
        "245 10 $aCandide ; suivi de Zadig",
        "245 10 $aCandide ; [und] Zadig",
        "200 1# $aCandide$a(suivi de) Zadig",
    ] {
        assert_eq!(
            values(&marc(fields), "frbrer:P3001"),
            ["Candide", "Zadig"],
            "{fields}"
        );
    }
    let graph = marc("245 10 $aCurtain ; And then there were none");
    assert_eq!(
        values(&graph, "frbrer:P3001"),
        ["And then there were none", "Curtain"]
    );
}

#[test]
fn places_and_publishers_in_one_subfield_are_parted() {
    let graph = marc("245 00 $aPorts\n260 ## $aLondon ; Boston : Faber,$c1990");
    assert_eq!(values(&graph, "frbrer:P3057"), ["Boston", "London"]);
    assert_eq!(values(&graph, "frbrer:P3056"), ["Faber"]);
}

#[test]
fn dates_in_a_name_are_those_of_the_person() {
    for (heading, dates, label) in [
        ("Lind, Eva, 1901-1977.", "1901-1977", "Lind, Eva, 1901-1977"),
        ("Lind, Eva (1901-1977)", "1901-1977", "Lind, Eva, 1901-1977"),
        (
            "Lind, Eva, b. 1901, author.",
            "b. 1901",
            "Lind, Eva, b. 1901",
        ),
    ] {
        let graph = marc(&format!("100 1# $a{heading}\n245 10 $aPorts"));
        assert_eq!(values(&graph, "frbrer:P3039"), ["Lind, Eva"]);
        assert_eq!(values(&graph, "frbrer:P3040"), [dates]);
        assert_eq!(values(&graph, "frbrer:P2009/rdfs:label"), [label]);
    }
}

#[test]
fn a_dollar_sign_that_was_typed_for_a_delimiter_is_one() {
    let record = r#"<record><leader>00000nam a2200000 i 4500</leader>
        <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Lind, Eva, $d 1901- $e editor</subfield></datafield>
        <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Ports</subfield></datafield></record>"#;
    let mut converter = Converter::default();
    converter.add_reader("a.xml", record.as_bytes()).unwrap();
    let graph = converter.finish().graph;
    assert_eq!(
        values(&graph, "relators:edt/rdfs:label"),
        ["Lind, Eva, 1901-"]
    );
}

#[test]
fn nothing_moves_out_of_a_withheld_subfield() {
    let mut converter = Converter::default().withholding("260$a").unwrap();
    let record = iso2709("001 1\n245 00 $aPorts\n260 ## $aLondon : Faber,$c1990");
    converter.add_reader("a.mrc", &record[..]).unwrap();
    let graph = converter.finish().graph;
    assert_eq!(values(&graph, "frbrer:P3055"), ["1990"]);
    assert!(values(&graph, "frbrer:P3056").is_empty());
}

#[test]
fn a_misplaced_subfield_does_not_spoil_a_title_or_an_extent() {
    let graph = marc(
        "LDR ngm\n245 00 $aLea$edirección, Bo Ek\n300 ## $a1 videodisc ;$c12 cm$3viewing copy.",
    );
    assert_eq!(
        values(&graph, "frbrer:P3020|frbrer:P3021|frbrer:P3024"),
        ["Lea", "dirección, Bo Ek", "viewing copy: 1 videodisc"]
    );
}
