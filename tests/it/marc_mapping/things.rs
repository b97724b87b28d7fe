//! Genres, numbers, subdivisions, series and contents as entities.

use wemi::{Kind, Vocabulary};

use super::NONE;
use crate::fixture::{marc, select, values};

const UNIMARC: &str = "100 ## $a19970701d1960    m  y0frey50      ba";

#[test]
fn a_genre_is_linked_from_its_level_and_joins_its_authority_record() {
    let graph = marc(
        "245 00 $aEmma\n655 #7 $aNovels.$2lcgft\n655 #7 $aAudiobooks.$2lcgft
         655 #7 $aOnline-Ressource$2gnd-carrier\n655 #7 $aStamps$2rbprov$5XxU\n650 #7 $aNovels.$2lcgft

         LDR nz#\n001 gf1\n040 ## $flcgft\n155 ## $aNovels\n455 ## $aRomans",
    );
    for (class, genre) in [
        (1, "Novels"),
        (2, "Audiobooks"),
        (3, "Online-Ressource"),
        (4, "Stamps"),
    ] {
        assert_eq!(
            select(
                &graph,
                &format!("?s a frbrer:C100{class} ; schema:genre/rdfs:label ?v")
            ),
            [genre]
        );
    }
    assert_eq!(values(&graph, "schema:genre/skos:altLabel"), ["Romans"]);
    assert_eq!(values(&graph, "frbrer:P3002"), ["Novels"]);
    assert_eq!(select(&graph, "?w frbrer:P2023 ?v ; schema:genre ?v"), NONE);
}

#[test]
fn numbers_say_what_they_are() {
    let graph = marc(
        "010 ## $a2001012345\n086 0# $aY 4.2:P 83\n082 04 $a386/.8\n245 00 $aPorts\n650 #0 $aPorts",
    );
    let pattern =
        r#"?m frad:P2015 [ frad:P3021 ?t ; rdf:value ?n ] BIND(CONCAT(?t, " ", ?n) AS ?v)"#;
    assert_eq!(
        select(&graph, pattern),
        ["LCCN 2001012345", "SuDoc number Y 4.2:P 83"]
    );
    assert_eq!(values(&graph, "bf:classification/skos:notation"), ["386.8"]);
    assert_eq!(values(&graph, "frbrer:P3028"), ["2001012345", "Y 4.2:P 83"]);
}

#[test]
fn subdivisions_lead_to_entities() {
    let graph = marc(
        "245 00 $aPorts\n650 #0 $aHarbors$zFrance$zBrest$xHistory$y18th century$vMaps.
         651 #7 $aFrance$zBrest.$2fast",
    );
    assert_eq!(
        values(&graph, "schema:spatialCoverage/frbrer:P3051"),
        ["France--Brest"]
    );
    assert_eq!(
        values(&graph, "dcterms:temporal/frbrer:P3050"),
        ["18th century"]
    );
    assert_eq!(values(&graph, "dcterms:type/rdfs:label"), ["Maps"]);
    assert_eq!(
        select(&graph, "?w frbrer:P2029 ?v . ?c schema:spatialCoverage ?v").len(),
        1
    );
}

#[test]
fn a_subject_chain_is_read_by_the_type_of_each_member() {
    let graph = marc(
        "245 00 $aHäfen\n689 30 $0(DE-588)118540238$Dp$aGoethe, Johann Wolfgang von$d1749-1832
         689 31 $Dg$aHamburg\n689 32 $Ds$aHafen\n689 33 $Az$aGeschichte 1800-1900
         689 34 $Af$aAufsatzsammlung\n689 3# $5DE-101",
    );
    for (path, expected) in [
        (
            "frbrer:P2033/rdfs:seeAlso",
            "https://d-nb.info/gnd/118540238",
        ),
        ("frbrer:P2029/rdfs:label", "Hamburg"),
        (
            "frbrer:P2023/skos:inScheme",
            "http://id.loc.gov/vocabulary/subjectSchemes/gnd",
        ),
        ("frbrer:P2027/rdfs:label", "Geschichte 1800-1900"),
        ("schema:genre/rdfs:label", "Aufsatzsammlung"),
    ] {
        assert_eq!(values(&graph, path), [expected]);
    }
}

#[test]
fn contents_are_works_only_where_the_record_shows_it() {
    let contents =
        "100 1# $aJoyce, James\n245 10 $aDubliners\n505 00 $tIntroduction --$tAraby --$tThe dead.";
    let parts = |fields: &str| {
        select(
            &marc(fields),
            "?w frbrer:P2058 ?whole ; frbrer:P2009 ?a ; rdfs:label ?v",
        )
    };
    assert_eq!(parts(contents), NONE);
    assert_eq!(
        parts(&format!("{contents}\n655 #7 $aShort stories.$2lcgft")),
        ["Araby", "The dead"]
    );
    assert_eq!(
        parts(&format!("{contents}\n740 02 $aEveline.")),
        ["Eveline"]
    );

    // Two songs of one name are not known to be one.
    let disc = |id| format!("LDR njm\n001 {id}\n245 00 $aHits {id}\n505 00 $tSummertime\n\n");
    assert_eq!(
        select(
            &marc(&(disc(1) + &disc(2))),
            r#"?v frbrer:P3001 "Summertime""#
        )
        .len(),
        2
    );
}

#[test]
fn a_series_statement_alone_gives_its_series() {
    let graph = marc(
        "001 1\n245 00 $aTugs\n490 0# $aHarbour studies ;$v1

         001 2\n245 00 $aFerries\n490 1# $aStudies\n830 #0 $aHarbour studies ;$v2.

         001 3\n245 00 $aRoads\n260 ## $bRoad Board\n490 0# $aTechnical report

         001 4\n245 00 $aRails\n260 ## $bRail Board\n490 0# $aTechnical report",
    );
    let series = select(
        &graph,
        "{ SELECT DISTINCT ?s ?v { ?w frbrer:P2058 ?s . ?s rdfs:label ?v } }",
    );
    assert_eq!(
        series,
        ["Harbour studies", "Technical report", "Technical report"]
    );
}

#[test]
fn the_original_script_reaches_work_and_agent() {
    for record in [
        "100 1# $6880-01$aTolstoi, Lev\n245 10 $6880-02$aKazaki
         880 1# $6100-01$aТолстой, Лев\n880 10 $6245-02$aКазаки"
            .to_owned(),
        format!(
            "{UNIMARC}\n200 1# $6a01$aKazaki\n200 1# $6a01$aКазаки\n700 #1 $6a02$aTolstoi$bLev\n700 #1 $6a02$aТолстой$bЛев"
        ),
    ] {
        let graph = marc(&record);
        assert_eq!(
            select(&graph, "?w a frbrer:C1001 ; dcterms:alternative ?v"),
            ["Казаки"]
        );
        assert_eq!(
            values(&graph, "frbrer:P2009/skos:altLabel"),
            ["Толстой, Лев"]
        );
    }
}

#[test]
fn unimarc_numbers_and_countries_become_iris() {
    for (agency, number, expected) in [
        (
            "001 FRBNF300000010000001",
            "11907966",
            &["http://data.bnf.fr/ark:/12148/cb11907966z"][..],
        ),
        (
            "801 #3 $aFR$bAbes",
            "026927608",
            &["http://www.idref.fr/026927608"],
        ),
        ("801 #3 $aFR$bAbes", "026927609", &[]),
        ("001 77", "11907966", &[]),
    ] {
        let graph = marc(&format!(
            "{agency}\n{UNIMARC}\n102 ## $aFR\n200 1# $aOdes\n700 #1 $3{number}$aHugo$bVictor"
        ));
        assert_eq!(values(&graph, "frbrer:P2009/rdfs:seeAlso"), expected);
        assert_eq!(
            values(&graph, "schema:countryOfOrigin"),
            ["http://id.loc.gov/vocabulary/countries/fr"]
        );
    }
}

#[test]
fn a_dated_name_in_a_unimarc_link_is_the_same_person() {
    let graph = marc(&format!(
        "{UNIMARC}\n200 1# $aOeuvres\n464 #1 $aHugo, Victor (1802-1885)$tHernani\n700 #1 $aHugo$bVictor$f1802-1885"
    ));
    assert_eq!(graph.count(Kind::Person), 1);
}

#[test]
fn a_work_as_subject_or_host_is_the_described_one() {
    let graph = marc(
        "001 1\n100 1# $aKivi, Aleksis\n245 10 $aNummisuutarit

         001 2\n245 00 $aA study\n600 10 $aKivi, Aleksis.$tNummisuutarit$xCriticism

         001 3\n245 00 $aA review\n787 08 $iReview of:$aKivi, Aleksis.$tNummisuutarit

         001 4\n130 0# $aKalevala\n245 10 $aThe Kalevala

         001 5\n245 00 $aAnother study\n630 00 $aKalevala",
    );
    for title in ["Nummisuutarit", "Kalevala"] {
        assert_eq!(
            select(&graph, &format!(r#"?v frbrer:P3001 "{title}""#)).len(),
            1,
            "{title}"
        );
    }
}

#[test]
fn the_crosswalks_carry_genres_and_numbers() {
    let graph =
        marc("010 ## $a2001012345\n245 00 $aEmma\n655 #7 $aNovels.$2lcgft$0(DLC)gf2015026020");
    let bibframe = graph.to_vocabulary(Vocabulary::Bibframe);
    assert_eq!(
        select(
            &bibframe,
            "?w bf:genreForm [ a bf:GenreForm ; bf:source ?s ; rdfs:label ?v ]"
        ),
        ["Novels"]
    );
    assert_eq!(
        select(&bibframe, "?i bf:identifiedBy [ a bf:Lccn ; rdf:value ?v ]"),
        ["2001012345"]
    );
    let schema = graph.to_vocabulary(Vocabulary::Schema);
    assert_eq!(
        values(&schema, "schema:identifier/schema:value"),
        ["2001012345"]
    );
    assert_eq!(
        select(
            &schema,
            "?s schema:genre ?v ; schema:keywords [ a schema:DefinedTerm ; schema:name ?v ]"
        ),
        ["Novels"]
    );
    assert_eq!(
        values(
            &graph.to_vocabulary(Vocabulary::FrbrCore),
            "dcterms:type/rdfs:label"
        ),
        ["Novels"]
    );
}

#[test]
fn only_a_number_of_the_scheme_is_an_lc_class() {
    for (number, is_class) in [
        ("QA76.9", true),
        ("KJV 4444", true),
        ("E11", true),
        ("4129", false),
        ("MLCS 2006/04371", false),
        ("RXA 5501", false),
        ("REF PN1997", false),
    ] {
        let graph = marc(&format!("050 00 $a{number}\n245 00 $aHarbour"));
        assert_eq!(
            values(&graph, "bf:classification").len(),
            usize::from(is_class),
            "{number}"
        );
    }
}

#[test]
fn an_older_title_entry_is_a_part_if_the_contents_list_it() {
    let graph = marc(
        "100 1# $aEk, Bo
         245 10 $aSamlade romaner
         505 0# $aInnehåll: Den långa kajen -- Dimma / Bo Ek.
         740 4# $aDen långa kajen.
         740 0# $aDimma.
         740 0# $aRomaner.",
    );
    assert_eq!(
        values(&graph, "wemi:has_part/wemi:title"),
        ["Den långa kajen", "Dimma"]
    );
    assert_eq!(values(&graph, "wemi:variant_title"), ["Romaner"]);
}

#[test]
fn each_work_of_a_title_page_has_an_expression_of_its_own_title() {
    let graph = marc("100 1# $aEk, Bo\n245 10 $aKajen ;$bDimma");
    assert_eq!(
        values(&graph, "frbrer:P2001/frbrer:P3008"),
        ["Dimma", "Kajen"]
    );
}

#[test]
fn codes_count_only_where_they_stand_as_they_should() {
    let squeezed = marc("LDR njm\n008 971027r19631952nyuuuu#eng#\n245 00 $aKajen");
    assert!(values(&squeezed, "wemi:intended_audience").is_empty());
    assert_eq!(values(&squeezed, "dcterms:issued"), ["1963"]);

    for (heading, languages) in [("German", &["de"][..]), ("German & Swedish", &["de", "sv"])] {
        let graph = marc(&format!(
            "041 1# $agerswe\n100 1# $aEk, Bo\n240 10 $aKajen.$l{heading}\n245 10 $aDer Kai"
        ));
        assert_eq!(values(&graph, "frbrer:P2004/frbrer:P3011"), languages);
    }
}

#[test]
fn a_shelf_mark_is_no_class_in_any_scheme() {
    for (field, expected) in [
        ("082 04 $a823/.912 CHR", Some("823.912")),
        ("082 04 $aC813.54", Some("C813.54")),
        ("060 00 $aWB 100", Some("WB 100")),
        ("060 00 $aQS 4", Some("QS 4")),
        ("080 ## $a(485)", Some("(485)")),
        ("082 00 $a[Fic]", None),
        ("082 00 $aB", None),
        ("060 00 $aREF 12", None),
        ("080 ## $aLOC 82", None),
    ] {
        let graph = marc(&format!("{field}\n245 00 $aHarbour"));
        let classes = values(&graph, "bf:classification/skos:notation");
        assert_eq!(classes, Vec::from_iter(expected), "{field}");
        let notes = values(&graph, "wemi:note_on_identifier");
        assert_eq!(notes.len(), usize::from(expected.is_none()), "{field}");
    }
}

#[test]
fn translated_subtitles_make_no_translation() {
    for (kind, codes, is_translation) in [
        ("ngm", "$aita$beng$bfre", false),
        ("ngm", "$aswe$jeng$hswe", false),
        ("njm", "$dger$eeng$hger", false),
        ("ngm", "$aspa$jeng$heng", true),
        ("nam", "$aswe$beng", true),
    ] {
        let graph = marc(&format!(
            "LDR {kind}\n041 1# {codes}\n245 00 $aHarbour\n700 1# $aEk, Bo$4edt"
        ));
        let originals = values(&graph, "wemi:translation_of");
        assert_eq!(originals.len(), usize::from(is_translation), "{codes}");
    }
}

#[test]
fn pieces_that_follow_all_the_locations_take_them_in_turn() {
    let graph = marc(
        "245 00 $aHarbour\n852 ## $bMain\n852 ## $bBranch\n852 ## $bStacks\n876 ## $p1\n876 ## $p2",
    );
    assert_eq!(graph.count(Kind::Item), 3);
    let pattern = r#"?i wemi:identifier "2" ; wemi:location ?v"#;
    assert_eq!(select(&graph, pattern), ["Branch"]);
}

#[test]
fn the_language_of_the_original_in_008_is_not_that_of_a_translation() {
    let fixed = format!("008 {:#<35}eng##", "190819s2014");
    let graph = marc(&format!("{fixed}\n041 1# $ahin$heng\n245 00 $aBandargah"));
    assert_eq!(values(&graph, "frbrer:P2004/frbrer:P3011"), ["hi"]);
}

#[test]
fn an_entry_for_a_work_in_the_contents_is_analytic_without_its_indicator() {
    let graph = marc(
        "100 1# $aEk, Bo\n245 10 $aSamlade romaner\n505 0# $aKajen -- Dimma.
         700 1# $aEk, Bo.$tDimma.\n700 1# $aEk, Bo.$tKajen.\n700 1# $aEk, Bo.$tStormen.",
    );
    assert_eq!(
        values(&graph, "wemi:has_part/wemi:title"),
        ["Dimma", "Kajen"]
    );
}

#[test]
fn a_number_before_each_part_of_a_heading_is_that_parts_alone() {
    let graph = marc(
        "245 00 $aBilder\n650 #7 $0(DE-588)4037220-0$aMalerei$0(DE-588)4018145-5$zFrankreich$2gnd",
    );
    let pattern = "?s rdfs:seeAlso <https://d-nb.info/gnd/4018145-5> ; rdfs:label ?v FILTER(CONTAINS(?v, 'Malerei'))";
    assert!(crate::fixture::select(&graph, pattern).is_empty());
    let pattern = "?s rdfs:seeAlso <https://d-nb.info/gnd/4037220-0> ; rdfs:label ?v";
    assert_eq!(crate::fixture::select(&graph, pattern), ["Malerei"]);
}

#[test]
fn an_entry_is_a_work_only_if_it_names_one() {
    for (fields, works) in [
        (
            "LDR njm\n245 00 $aLive\n505 0# $aTides (3:35) -- Reef (4 min.)\n740 0# $aTides.\n740 0# $aReef.",
            3,
        ),
        (
            "LDR ncm\n245 00 $aToccatas\n730 0# $aOrgan music. Selections.",
            1,
        ),
        ("LDR nas\n245 00 $aSea ports\n740 02 $aSeaports.", 1),
        (
            "LDR nas\n245 00 $aPorts :$ba review\n740 02 $aPorts: a quarterly review",
            1,
        ),
    ] {
        assert_eq!(marc(fields).count(Kind::Work), works, "{fields}");
    }
}

#[test]
fn a_designator_or_a_carrier_in_another_language_is_understood() {
    let graph = marc(
        "245 00 $aEl vino\n700 1# $iContenida en (obra)$aEk, Bo$tGreen Town
         338 ## $abind$0http://rdaregistry.info/termList/RDACarrierType/1049",
    );
    assert_eq!(values(&graph, "frbrer:P2058/frbrer:P3001"), ["Green Town"]);
    assert_eq!(values(&graph, "frbrer:P3023"), ["volume"]);
    let graph = marc("245 00 $aEl vino\n338 ## $aVolumen");
    assert_eq!(values(&graph, "frbrer:P3023"), ["volume"]);
}

#[test]
fn a_number_before_a_name_and_title_is_that_of_the_work() {
    for tag in ["600 17", "700 12", "689 01"] {
        let graph = marc(&format!(
            "245 00 $aEssays\n{tag} $0(DE-588)4099230-5$Du$aMann, Thomas$tBuddenbrooks"
        ));
        assert_eq!(
            select(&graph, "?s rdfs:seeAlso ?gnd ; rdfs:label ?v"),
            ["Buddenbrooks"],
            "{tag}"
        );
    }
}
