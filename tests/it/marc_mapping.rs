//! What the fields of a MARC 21 record become.

mod mending;
mod roles;
mod schemes;
mod text;
mod things;

use wemi::{Format, Kind};

use crate::fixture::{assert_has, convert, iso2709, marc, select, values, written};

const NONE: [&str; 0] = [];

#[test]
fn description_is_transcribed_without_isbd_punctuation() {
    let graph = marc(
        "001 42
         020 ## $a0-306-40615-2 (hft.) :$c25 mk
         245 10 $aSju bro\u{308}der$h[text] :$bberättelse = Seven brothers /$cav Aleksis Kivi.
         250 ## $a2. uppl.
         260 ## $a[Helsingfors :$bSchildt],$c1919$e(Borgå :$fWerner Söderström)
         300 ## $a412 s. :$bill. ;$c20 cm.
         490 0# $aKlassiker ;$v3
         500 ## $aÖversatt från finskan.",
    );
    for (path, expected) in [
        ("dcterms:identifier", "42"),
        ("frbrer:P3020", "Sju bröder"),
        ("isbd:P1006", "berättelse"),
        ("isbd:P1005", "Seven brothers"),
        ("frbrer:P3021", "av Aleksis Kivi"),
        ("frbrer:P3058", "2. uppl."),
        ("frbrer:P3057", "[Helsingfors]"),
        ("frbrer:P3056", "[Schildt]"),
        ("frbrer:P3055", "1919"),
        ("isbd:P1019", "Borgå"),
        ("frbrer:P3054", "Werner Söderström"),
        ("frbrer:P3024", "412 s."),
        ("frbrer:P3027", "20 cm"),
        ("frbrer:P3022", "Klassiker ; 3"),
        ("isbd:P1045", "Översatt från finskan."),
        ("frbrer:P3028", "0-306-40615-2"),
        ("isbd:P1154", "urn:isbn:9780306406157"),
        ("isbd:P1077", "0-306-40615-2 (hft.)"),
        ("frbrer:P3029", "25 mk"),
    ] {
        assert_eq!(values(&graph, path), [expected], "{path}");
    }
}

#[test]
fn each_agent_is_at_the_level_of_its_role() {
    let graph = marc(
        "100 1# $aKivi, Aleksis,$d1834-1872,$eauthor.
         245 10 $aSju bröder
         700 1# $aLaurén, Per Åke,$etranslator.
         710 2# $aTilgmann,$4prt
         700 3# $aMannerheim (Family),$eformer owner.$5FiHeN
         700 1# $aSnellman, J. V.,$4http://id.loc.gov/vocabulary/relators/dte",
    );
    for (class, link, role, label) in [
        ("C1001", "frbrer:P2009", "aut", "Kivi, Aleksis, 1834-1872"),
        ("C1002", "frbrer:P2013", "trl", "Laurén, Per Åke"),
        ("C1003", "frbrer:P2015", "prt", "Tilgmann"),
        ("C1004", "frad:P2022", "fmo", "Mannerheim (Family)"),
        ("C1001", "frad:P2028", "dte", "Snellman, J. V."),
    ] {
        let pattern =
            format!("?s a frbrer:{class} ; {link} ?a ; relators:{role} ?a . ?a rdfs:label ?v");
        assert_eq!(select(&graph, &pattern), [label]);
    }
    assert_eq!(
        select(&graph, "?s a frbrer:C1006 , frad:C1003 ; frbrer:P3043 ?v"),
        ["Tilgmann"]
    );
}

#[test]
fn statement_of_responsibility_gives_a_role_that_the_entry_lacks() {
    let graph = marc(
        "100 1# $aStrugatsky, Arkady.
         245 10 $aRoadside picnic /$cArkady Strugatsky and Boris Natanovich ; translated by Olena Bormashenko ; foreword by Ursula Le Guin.
         700 1# $aNatanovich, Boris.
         700 1# $aBormashenko, Olena.
         700 1# $aLe Guin, Ursula.",
    );
    assert_eq!(
        select(
            &graph,
            r#"?w frbrer:P3001 "Roadside picnic" ; frbrer:P2009/rdfs:label ?v"#
        ),
        ["Natanovich, Boris", "Strugatsky, Arkady"]
    );
    assert_eq!(
        values(&graph, "relators:trl/rdfs:label"),
        ["Bormashenko, Olena"]
    );
    assert_eq!(
        values(&graph, "relators:aui/rdfs:label"),
        ["Le Guin, Ursula"]
    );
}

#[test]
fn author_of_a_related_work_is_not_an_author_of_this_one() {
    let graph = marc(
        "100 1# $aStoppard, Tom.\n245 10 $aDogg's Hamlet\n700 1# $aShakespeare, William.$tHamlet.",
    );
    assert_eq!(
        select(&graph, "?w frbrer:P2001 ?e ; frbrer:P2009/rdfs:label ?v"),
        ["Stoppard, Tom"]
    );
    assert_eq!(
        values(&graph, "dcterms:relation/frbrer:P2009/rdfs:label"),
        ["Shakespeare, William"]
    );
}

#[test]
fn a_year_is_typed_only_when_it_is_certain() {
    for (date, year) in [
        ("1984?", None),
        ("[196-]", None),
        ("cop. 1969", Some("1969")),
        ("1697 [i.e. 1967]", Some("1967")),
        ("5730 [1969 or 1970]", None),
        ("1987-1989", None),
        ("19uu", None),
    ] {
        let graph = marc(&format!(
            "008 000000s1969####xx\n245 00 $aX\n260 ## $c{date}"
        ));
        assert_eq!(values(&graph, "frbrer:P3055"), [date]);
        let typed = select(
            &graph,
            "?m dcterms:issued ?v FILTER(DATATYPE(?v) = xsd:gYear)",
        );
        assert_eq!(typed.first().map(String::as_str), year, "{date}");
    }
}

#[test]
fn coded_year_serves_for_a_missing_date_or_another_calendar() {
    let issued = |date| {
        values(
            &marc(&format!(
                "008 000000s2006\n245 00 $aX\n260 ## $aTihrān{date}"
            )),
            "dcterms:issued",
        )
    };
    assert_eq!(issued(""), ["2006"]);
    assert_eq!(issued("$c1385."), ["2006"]);
}

#[test]
fn languages_become_tags_and_iris_and_never_tag_the_text() {
    let of = |fixed: &str, more: &str| {
        marc(&format!(
            "008 {}{fixed}#d\n245 00 $aX\n{more}",
            "#".repeat(35)
        ))
    };
    assert_eq!(values(&of("tib", ""), "frbrer:P3011"), ["bo"]);
    assert_eq!(
        values(&of("ger", ""), "dcterms:language"),
        ["http://id.loc.gov/vocabulary/languages/ger"]
    );
    assert_eq!(
        values(
            &of("eng", "041 1# $aengfre$hrus"),
            "frbrer:P2004/frbrer:P3011"
        ),
        ["en", "fr"]
    );
    assert_eq!(values(&of("|||", ""), "frbrer:P3011"), NONE);
    assert_eq!(
        select(&of("eng", ""), "?s ?p ?v FILTER(LANG(?v) != '')"),
        NONE
    );
}

#[test]
fn content_and_carrier_types_are_rda_iris_in_any_language_or_age() {
    let finnish = marc("245 00 $aX\n336 ## $ateksti$btxt\n337 ## $bn\n338 ## $anide$bnc");
    assert_eq!(
        values(&finnish, "bf:content"),
        ["http://rdaregistry.info/termList/RDAContentType/1020"]
    );
    assert_eq!(
        values(&finnish, "bf:media"),
        ["http://rdaregistry.info/termList/RDAMediaType/1007"]
    );
    assert_eq!(
        values(&finnish, "bf:carrier"),
        ["http://rdaregistry.info/termList/RDACarrierType/1049"]
    );
    let before_rda = marc("LDR njm\n007 sd#fsngnn\n245 00 $aX");
    assert_eq!(
        values(&before_rda, "frbrer:P3009|frbrer:P3023"),
        ["audio disc", "performed music"]
    );
}

#[test]
fn subjects_are_entities_of_their_kind() {
    let graph = marc(
        "245 00 $aX
         082 04 $a894/.541$223
         600 10 $aKivi, Aleksis,$d1834-1872$xCriticism.
         611 20 $aOlympic Games$n(15th :$d1952 :$cHelsinki, Finland)
         630 00 $aKalevala.
         647 #7 $aWinter War$d(1939-1940)$2fast
         650 #0 $aBrothers$zFinland.
         651 #0 $aNurmijärvi (Finland)",
    );
    let subjects = |property| values(&graph, &format!("frbrer:{property}/rdfs:label"));
    assert_eq!(
        subjects("P2023"),
        [
            "894.541 (DDC)",
            "Brothers--Finland",
            "Kivi, Aleksis, 1834-1872--Criticism"
        ]
    );
    assert_eq!(subjects("P2033"), ["Kivi, Aleksis, 1834-1872"]);
    assert_eq!(
        subjects("P2031"),
        ["Olympic Games (15th : 1952 : Helsinki, Finland)"]
    );
    assert_eq!(subjects("P2035"), ["Kalevala"]);
    assert_eq!(subjects("P2027"), ["Winter War (1939-1940)"]);
    assert_eq!(subjects("P2029"), ["Nurmijärvi (Finland)"]);
    assert_eq!(values(&graph, "skos:broader/rdfs:label"), ["Brothers"]);
}

#[test]
fn a_series_is_a_work_without_an_expression() {
    let graph = marc(
        "245 00 $aX\n490 1# $aBulletin ;$v7\n490 0# $aOther\n830 #0 $aBulletin (Helsinki) ;$v7.",
    );
    assert_eq!(
        values(&graph, "frbrer:P2058/frbrer:P3001"),
        ["Bulletin (Helsinki)"]
    );
    assert_eq!(
        (graph.count(Kind::Work), graph.count(Kind::Expression)),
        (2, 1)
    );
}

#[test]
fn only_controlled_headings_get_frad_nodes_and_only_once() {
    let record = |id| {
        format!(
            "001 {id}\n100 1# $aKivi, Aleksis.$0(DLC)n  50045071$1http://www.wikidata.org/entity/Q216904\n245 10 $a{id}\n700 1# $aLaurén, Per.\n\n"
        )
    };
    let graph = marc(&(record(1) + &record(2)));
    assert_eq!(
        values(&graph, "rdfs:seeAlso"),
        ["http://id.loc.gov/authorities/names/n50045071"]
    );
    assert_eq!(
        values(&graph, "owl:sameAs"),
        ["http://www.wikidata.org/entity/Q216904"]
    );
    assert_eq!(
        select(
            &graph,
            "?p frad:P2013 ?n . ?n a frad:C1012 ; ^frad:P2010/frad:P3017 ?v"
        ),
        ["Kivi, Aleksis"]
    );
    assert_eq!(
        [Kind::Name, Kind::Identifier, Kind::ControlledAccessPoint].map(|kind| graph.count(kind)),
        [1; 3]
    );
}

#[test]
fn a_subdivision_keeps_its_number_off_the_whole_heading() {
    let graph = marc(
        "245 00 $aX
         650 #0 $aLaw$0http://example.org/law$zPeru$0http://example.org/peru
         650 #0 $aArt$zPeru$0https://id.loc.gov/authorities/names/n80061087
         650 #0 $aOre$zPeru$0http://example.org/ore-peru",
    );
    let links = select(
        &graph,
        "?c rdfs:label ?l ; rdfs:seeAlso ?o BIND(CONCAT(?l, ' ', STR(?o)) AS ?v)",
    );
    assert_eq!(
        links,
        [
            "Law http://example.org/law",
            "Ore--Peru http://example.org/ore-peru"
        ]
    );
}

#[test]
fn spaces_give_a_valid_iri_or_a_warning_and_none() {
    let record = "245 00 $aX
        650 #7 $aCats$2my list$0http://example.org/a b
        856 40 $uhttp://example.org/a file|1.pdf
        856 42 $ujavascript:alert(1)";
    let conversion = convert("a.mrc", iso2709(record));
    assert_eq!(
        values(&conversion.graph, "frbrer:P3096"),
        ["http://example.org/a%20file%7C1.pdf"]
    );
    assert_eq!(
        values(&conversion.graph, "rdfs:seeAlso|skos:inScheme"),
        NONE
    );
    assert_has(
        conversion.diagnostics,
        &[
            "650 $2: my list",
            "650 $0: http://example.org/a b",
            "856 $u: javascript",
        ],
    );
}

#[test]
fn what_is_marked_non_public_is_never_written() {
    let graph = marc(
        "245 00 $aX
         541 0# $aSECRET donor
         561 0# $aSECRET owner
         561 1# $aBought in 1933.
         583 0# $aSECRET repair
         583 1# $aRebound$xSECRET cost
         852 ## $aFiHeN$hA 1$xSECRET shelf
         856 40 $uhttp://example.org/$xSECRET login",
    );
    assert!(!written(&graph, Format::NTriples).contains("SECRET"));
    assert_eq!(
        values(&graph, "frbrer:P3033|frbrer:P3036|frbrer:P3031"),
        ["A 1", "Bought in 1933.", "Rebound"]
    );
}

#[test]
fn a_repeated_slip_is_one_message_that_names_record_and_field() {
    let records: String = (1..=14)
        .map(|id| format!("001 n{id}\n020 ## $a951-1-09512-0\n245 00 $aX\n\n"))
        .collect();
    let conversion = convert("export.mrc", iso2709(&records));
    let messages = conversion.diagnostics.to_string();
    assert_has(
        &messages,
        &[
            "(14 times)",
            "--> export.mrc, record 2 (001 = n2), 020 $a: 951-1-09512-0",
            "help: ",
        ],
    );
    assert_eq!(messages.matches("-->").count(), 3);
    assert_eq!(values(&conversion.graph, "isbd:P1154"), NONE);
}

#[test]
fn special_material_is_described_from_codes_where_no_field_does_it() {
    let fiche = marc("007 he#bmb024baca\n245 00 $aX\n500 ## $aSignatures: A-Z⁴.");
    assert_eq!(
        values(&fiche, "frbrer:P3087|frbrer:P3077"),
        ["24x", "Signatures: A-Z⁴."]
    );
    let serial = "LDR nas\n008 000000c19759999gw#qr\n245 00 $aX";
    assert_eq!(
        values(&marc(serial), "frbrer:P3066|frbrer:P3065"),
        ["Quarterly", "regular"]
    );
    assert_eq!(
        values(
            &marc(&format!("{serial}\n310 ## $aFour a year")),
            "frbrer:P3066"
        ),
        ["Four a year"]
    );
}

#[test]
fn coverage_counts_a_code_only_if_it_is_understood() {
    let folder = crate::fixture::Folder::new();
    let record = "100 ## $a19970701d1960    m  y0frey50      ba\n102 ## $aFR$aZZ\n106 ## $az\n200 1# $a<<Le>> port";
    let run = folder
        .write("a.mrc", iso2709(record))
        .run(&["convert", "a.mrc", "--coverage"]);
    let table = run.err.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_has(
        table,
        &["102 $a 1 - - 1", "106 $a - - - 1", "200 $a 1 - - -"],
    );
}
