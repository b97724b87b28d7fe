//! Marks, separators and codes.

use wemi::{Format, Kind};

use crate::fixture::{marc, select, values, written};

#[test]
fn subfields_are_joined_as_isbd_would_and_codes_are_decoded() {
    for (fields, path, expected) in [
        (
            "490 0# $aHafenkunde$x1234-5679$v3",
            "frbrer:P3022",
            "Hafenkunde, 1234-5679 ; 3",
        ),
        (
            "246 1# $aThe port$bA history$iCover title",
            "isbd:P1068",
            "Cover title: The port : A history",
        ),
        (
            "662 ## $aCanada.$bOntario.",
            "frad:P3050",
            "Canada--Ontario",
        ),
        ("045 ## $ax4x5", "frad:P3050", "Period: 1940-1959"),
        ("306 ## $a003100", "frbrer:P3015", "Playing time: 00:31:00"),
        (
            "044 ## $cXA-SE",
            "schema:countryOfOrigin",
            "http://id.loc.gov/vocabulary/countries/sw",
        ),
        ("086 0# $aY 4.2:P 83,", "frbrer:P3028", "Y 4.2:P 83"),
        (
            "260 ## $aSalem, Ore. :$bMill",
            "frbrer:P3057",
            "Salem, Ore.",
        ),
        ("260 ## $aCairo, [$c1473]", "frbrer:P3057", "Cairo"),
        ("264 #1 $b岩波書店，$c1950", "frbrer:P3056", "岩波書店"),
        ("264 #1 $bYiśra&#x02bc;el", "frbrer:P3056", "Yiśraʼel"),
        (
            "700 1# $aEk, Bo \"Bosse,\"$d1903-",
            "frbrer:P3039",
            "Ek, Bo \"Bosse\"",
        ),
        (
            "305 ## $a3 s.$b12 in.$c33 1/3 rpm.",
            "frbrer:P3027",
            "12 in.",
        ),
        ("700 1# $aLi, Mo.", "frbrer:P3039", "Li, Mo"),
        (
            "700 1# $aFirth, Colin.$d1960-",
            "frad:P2028/rdfs:label",
            "Firth, Colin, 1960-",
        ),
        (
            "700 1# $aGogh, Vincent <<van>>",
            "frbrer:P3039",
            "Gogh, Vincent van",
        ),
        (
            "300 ## $a1 film (12 :$b05)",
            "frbrer:P3024",
            "1 film (12:05)",
        ),
        (
            "300 ## $a1 online resource (1 atlas :$bmaps)",
            "frbrer:P3024",
            "1 online resource (1 atlas)",
        ),
        (
            "540 ## $aFree to copy$cAct 12",
            "wemi:use_restrictions",
            "Free to copy; Act 12",
        ),
        (
            "700 1# $aEk, Bo,$d1867- [from old catalog]",
            "frad:P2028/rdfs:label",
            "Ek, Bo, 1867-",
        ),
        (
            "650 #0 $aDocks. [from old catalog].",
            "frbrer:P3048",
            "Docks",
        ),
        ("245 00 $aГавань", "wemi:variant_title", "Гавань"),
        ("730 0# $aWorks. Selections", "frbrer:P3001", "Harbour"),
        ("262 ## $bTone$cT 109.$d1956", "frbrer:P3055", "1956"),
        ("262 ## $bTone$cT 109.", "frbrer:P3028", "T 109"),
        ("262 ## $bTone,$c1957.", "frbrer:P3055", "1957"),
        ("210 0# $aHarb. rev.", "wemi:variant_title", "Harb. rev."),
        (
            "541 1# $aEk,$d1951,$h£5",
            "wemi:source_of_acquisition",
            "Ek, 1951",
        ),
        (
            "785 00 $tHefte / B / Hafenamt",
            "wemi:has_successor/wemi:title",
            "Hefte / B",
        ),
        ("100 1# $aЭк, Бо\n100 1# $aĖk, Bo", "frbrer:P3039", "Эк, Бо"),
        ("260 ## $aTÃ¢rgu MureÅ\u{9F}", "frbrer:P3057", "Târgu Mureş"),
        ("260 ## $aÐšÐ¸ÐµÐ²", "frbrer:P3057", "Киев"),
        ("260 ## $bCAFÉ\u{A0}NOIR", "frbrer:P3056", "CAFÉ\u{A0}NOIR"),
        ("780 05 $tDock news", "isbd:P1099", "Absorbed: Dock news"),
    ] {
        let graph = marc(&format!("245 00 $aHarbour\n{fields}"));
        assert_eq!(values(&graph, path), [expected], "{fields}");
    }
}

#[test]
fn a_title_loses_the_marks_that_lead_away_from_it() {
    for (title, expected) in [
        ("$aSea charts :$b[Texas].$pMiles", "Sea charts. Miles"),
        ("$aSea charts /$cBo Ek.$nPart 2", "Sea charts. Part 2"),
        ("$a[Sea charts :$bfor 1472].", "[Sea charts]"),
        ("$aSea charts [microform]", "Sea charts"),
    ] {
        assert_eq!(
            values(&marc(&format!("245 00 {title}")), "frbrer:P3020"),
            [expected]
        );
    }
}

#[test]
fn addresses_are_spelled_as_their_owners_do() {
    for (given, expected) in [
        (
            "(DLC)sh 85-2415",
            "http://id.loc.gov/authorities/subjects/sh85002415",
        ),
        (
            "https://www.yso.fi/onto/yso/p864/",
            "http://www.yso.fi/onto/yso/p864",
        ),
        (
            "https://viaf.org/sv/viaf/95155403/#Kivi",
            "http://viaf.org/viaf/95155403",
        ),
        (
            "https://vocab.getty.edu/page/aat/300028094",
            "http://vocab.getty.edu/aat/300028094",
        ),
    ] {
        let graph = marc(&format!("245 00 $aHarbour\n650 #0 $aPorts$0{given}"));
        assert_eq!(values(&graph, "rdfs:seeAlso"), [expected]);
    }
}

#[test]
fn a_piece_and_its_location_are_one_item() {
    for fields in [
        "852 ## $80$bMain$hA 1\n876 ## $81.1$p101\n852 ## $80$bEast$hB 2\n876 ## $81.2$p102",
        "852 ## $bMain$hA 1$t1\n852 ## $bEast$hB 2$t2\n876 ## $t2$p102\n876 ## $t1$p101",
        "852 ## $bMain$hA 1\n852 ## $bEast$hB 2\n876 ## $lMain$p101\n876 ## $lEast$p102",
    ] {
        let graph = marc(&format!("245 00 $aHarbour\n{fields}"));
        assert_eq!(graph.count(Kind::Item), 2, "{fields}");
        let shelved = crate::fixture::select(&graph, r#"?i frbrer:P3031 "101", ?v"#);
        assert_eq!(shelved, ["101", "A 1"]);
    }
}

#[test]
fn a_reference_record_names_nobody() {
    let graph = marc("LDR nz#\n001 n1\n008 790101n|#bzannbbbn##########|a#nnn\n100 1# $aDe la");
    assert_eq!(graph.count(Kind::Person), 0);
}

#[test]
fn a_record_of_ten_thousand_fields_is_mapped_whole() {
    let mut text = String::from("=LDR  00000njm\\a2200000\\a\\4500\n=245  00$aAll of it\n");
    for number in 0..2500 {
        text += &format!(
            "=500  \\\\$aNote {number}\n=700  1\\$aPlayer{number}, A.$4prf\n\
             =700  12$aEk, Bo$tSong {number}\n=876  \\\\$p{number}\n"
        );
    }
    let graph = crate::fixture::graph("long.mrk", text);
    assert_eq!(
        (graph.count(Kind::Item), graph.count(Kind::Work)),
        (2500, 2501)
    );
}

#[test]
fn a_code_comes_with_what_it_means() {
    for (field, expected) in [
        ("521 1# $a008-012.", "Interest age level: 008-012."),
        ("045 2# $bd1791$bd1797", "Period: 1791-1797"),
        ("033 20 $a19780910$a19780914", "1978-09-10 to 1978-09-14"),
        ("072 #7 $aFIC$x027000$2bisacsh", "FIC027000"),
        (
            "526 0# $aReaders$b5.0",
            "Reading program: Readers; interest level 5.0",
        ),
        ("260 ## $aPraha$f(Práce)", "Práce"),
    ] {
        let graph = marc(&format!("245 00 $aTides\n{field}"));
        let found = crate::fixture::select(&graph, "?s ?p ?v");
        assert!(found.iter().any(|value| value == expected), "{field}");
    }
}

#[test]
fn what_describes_one_copy_stays_off_the_work_and_the_expression() {
    let graph = marc(
        "LDR ndm\n245 10 $aJoseph :$ban oratorio :$kmanuscript,$f[ca. 1745].\n540 ## $aFee: GBP12.00$5Uk",
    );
    assert_eq!(values(&graph, "frbrer:P3001"), ["Joseph"]);
    let holders = "?s a ?v ; ?p 'Fee: GBP12.00' FILTER(?v = frbrer:C1003)";
    assert_eq!(crate::fixture::select(&graph, holders).len(), 1);
}

#[test]
fn what_names_a_form_or_a_part_has_its_own_mark() {
    for (field, path, expected) in [
        (
            "245 00 $aSaul :$ban oratorio :$kmanuscript,$f1739.",
            "frbrer:P3020",
            "Saul : manuscript, 1739",
        ),
        (
            "245 00 $aPorts\n300 ## $a2 reels :$bcol. ;$c35 mm$3viewing print",
            "frbrer:P3024",
            "viewing print: 2 reels",
        ),
        (
            "200 1# $aPorts\n210 ## $aParis$ds. d.",
            "frbrer:P3055",
            "s. d.",
        ),
        (
            "245 00 $aPorts\n363 01 $a14$i2009",
            "frbrer:P3079",
            "14, 2009",
        ),
        (
            "245 00 $aPorts\n310 ## $aMonthly,$b,1986-",
            "frbrer:P3066",
            "Monthly, 1986-",
        ),
    ] {
        assert_eq!(values(&marc(field), path), [expected]);
    }
}

#[test]
fn a_local_code_is_no_note_on_a_copy() {
    let graph = marc("245 00 $aPorts\n852 ## $aFiHe$pA1$z0\n852 ## $aFiHe$pA2$zLacks map 2");
    let notes = select(
        &graph,
        "?item a frbrer:C1004 ; ?p ?v FILTER(STR(?v) IN ('0', 'Lacks map 2'))",
    );
    assert_eq!(notes, ["Lacks map 2"]);
}

#[test]
fn a_heading_has_each_mark_once_and_in_its_place() {
    for (field, expected) in [
        (
            "100 1# $aمحفوظ، نجيب،$d1911-2006.",
            "محفوظ، نجيب، 1911-2006",
        ),
        ("100 1# $aHill, Ed.", "Hill, Ed"),
        ("100 1# $aHill, Thos.", "Hill, Thos."),
        (
            "110 1# $aNorway.$bStorting$n(87th :$d1962).$bLagting.",
            "Norway. Storting (87th : 1962). Lagting",
        ),
        (
            "111 2# $aTide Congress$n(3rd :$d1990 :$cOslo).$eBoard.",
            "Tide Congress (3rd : 1990 : Oslo). Board",
        ),
    ] {
        let graph = marc(&format!("{field}\n245 10 $aTides"));
        assert_eq!(
            select(&graph, "?w frbrer:P2009|frbrer:P2007 [ rdfs:label ?v ]"),
            [expected]
        );
    }
}

#[test]
fn what_is_for_the_system_is_decoded_or_left_out() {
    for (fields, shown, hidden) in [
        ("245 00 $a{The }sea", "\"The sea\"", "{The"),
        (
            "245 00 $aSea\n650 #7 $aBank$gMöbel$2gnd",
            "Bank (Möbel)",
            "Bank Möbel",
        ),
        (
            "245 00 $aSea\n246 1# $iCover:$aOcean /$cEk",
            "Cover: Ocean",
            "Ocean /",
        ),
        (
            "245 00 $aSea\n777 0# $tSonate$aEk, Bo",
            "Sonate. Ek",
            "Sonate Ek",
        ),
        ("245 00 $aThe sea [DVD]", "\"The sea\"", "sea [DVD"),
        (
            "245 00 $aSea\n010 ## $a   85012345 //r86",
            "\"85012345\"",
            "r86",
        ),
        ("245 00 $aSea\n263 ## $a200506", "2005-06", "200506"),
        (
            "245 00 $aSea\n583 1# $adigitized$c20190312",
            "2019-03-12",
            "20190312",
        ),
        (
            "245 00 $aSea\n260 ## $bWerner$canfangs",
            "Werner",
            "anfangs",
        ),
        ("245 00 $aSea\n041 1# $aswe$h(eng)", "\"en\"", "(eng)"),
        (
            "245 00 $aSea\n008 900101s1990####xx############000#0#ng##d",
            "1990",
            "\"ng",
        ),
        (
            "LDR ncm\n245 00 $aSea\n730 0# $aOrgelmusik.$kAuswahl",
            "Orgelmusik. Auswahl",
            "P3001> \"Orgel",
        ),
    ] {
        let text = written(&marc(fields), Format::NTriples);
        assert!(text.contains(shown) && !text.contains(hidden), "{text}");
    }
}

#[test]
fn the_issn_of_a_book_is_that_of_its_series() {
    let graph = marc(
        "001 1\n245 00 $aTides\n020 ## $a0306406152\n022 ## $a0009-3068

         001 2\n245 00 $aWaves\n490 0# $aHarbour studies,$x0009-3068",
    );
    assert_eq!(
        values(&graph, "frbrer:P2058/frbrer:P3001"),
        ["Harbour studies"]
    );
}
