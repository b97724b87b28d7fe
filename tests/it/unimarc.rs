//! UNIMARC records.

use crate::fixture::{marc, select, values};

pub const BOOK: &str = "001 1
    010 ## $a0-306-40615-2$bbr.
    100 ## $a19900101d1990    m  y0frey50      ba
    101 1# $afre$cfin
    105 ## $a||||z   00|a|
    200 1# $aLes sept frères$eroman$fAleksis Kivi$gtraduit par Jean-Louis Perret
    210 ## $aParis$cStock$d1990
    215 ## $a345 p.$d18 cm
    225 2# $aBibliothèque cosmopolite$v12
    410 #0 $tBibliothèque cosmopolite$v12
    454 #1 $12001 $aSeitsemän veljestä
    606 ## $aFrères$yFinlande$2rameau
    700 #1 $311909999$aKivi$bAleksis$f1834-1872$4070
    702 #1 $aPerret$bJean-Louis$4730
    830 ## $aÀ revoir
    995 ## $bCentre$f0042$kR KIV";

#[test]
fn a_book_is_mapped_at_every_level() {
    let graph = marc(BOOK);
    for (path, expected) in [
        ("frbrer:P3020", "Les sept frères"),
        ("isbd:P1006", "roman"),
        (
            "frbrer:P3021",
            "Aleksis Kivi ; traduit par Jean-Louis Perret",
        ),
        ("frbrer:P3056", "Stock"),
        ("dcterms:issued", "1990"),
        ("frbrer:P3022", "Bibliothèque cosmopolite ; 12"),
        ("isbd:P1154", "urn:isbn:9780306406157"),
        ("frbrer:P2004/frbrer:P3011", "fr"),
        ("frbrer:P3002", "fiction"),
        (
            "frbrer:P2004/frbrer:P2002/frbrer:P3001",
            "Seitsemän veljestä",
        ),
        ("frbrer:P2009/rdfs:label", "Kivi, Aleksis, 1834-1872"),
        ("relators:trl/rdfs:label", "Perret, Jean-Louis"),
        ("frbrer:P2023/rdfs:label", "Frères--Finlande"),
        ("frad:P3047", "Centre"),
    ] {
        assert_eq!(values(&graph, path), [expected], "{path}");
    }
    assert!(select(&graph, "?s ?p ?v FILTER(CONTAINS(STR(?v), 'revoir'))").is_empty());
}

#[test]
fn it_is_told_from_marc_21_for_each_record_and_shares_its_works() {
    let graph = marc(&format!(
        "{BOOK}\n\n001 2\n100 1# $aKivi, Aleksis,$d1834-1872\n245 10 $aSeitsemän veljestä"
    ));
    assert_eq!(
        select(
            &graph,
            "[] frbrer:P2009 [] ; frbrer:P2001/frbrer:P2003/dcterms:identifier ?v"
        ),
        ["1", "2"]
    );
    assert_eq!(values(&graph, "frbrer:P2009").len(), 1);
}

#[test]
fn authority_and_holdings_records_attach_to_the_book() {
    let graph = marc(&format!(
        "{BOOK}\n
        LDR nx#\n001 11909999\n100 ## $a19900101afrey50      ba0\n120 ## $ab\n152 ## $aAFNOR
        200 #1 $aKivi$bAleksis$f1834-1872\n400 #1 $aStenvall$bAlexis\n801 #0 $aFR$bBnF\n810 ## $aGDEL\n
        001 9\n004 1\n100 ## $a20221024frey01      ba0\n252 ## $aAnnexe$jK 1$m0043"
    ));
    assert_eq!(values(&graph, "frbrer:P2009/frad:P3029"), ["male"]);
    assert_eq!(
        values(&graph, "frbrer:P2009/skos:altLabel"),
        ["Stenvall, Alexis"]
    );
    assert_eq!(
        select(
            &graph,
            "[] frad:P3016 ?v ; frad:P2003/rdfs:label 'AFNOR' ; frad:P2005/rdfs:label 'BnF'"
        ),
        ["GDEL"]
    );
    assert_eq!(
        values(&graph, "frbrer:P2005/frad:P3047"),
        ["Annexe", "Centre"]
    );
}

#[test]
fn parentheses_round_a_title_and_dates_do_not_stay_open() {
    let graph = marc("200 1# $aLettres\n700 #0 $aLouis$dXIV$c(roi de France ;$f1638-1715)");
    assert_eq!(
        values(&graph, "frbrer:P2009/rdfs:label"),
        ["Louis XIV (roi de France), 1638-1715"]
    );
}

#[test]
fn marks_that_a_record_has_are_neither_doubled_nor_left_open() {
    let graph = marc(
        "200 1# $aPorts\n215 ## $a1 ressource (1 atlas$ccartes)\n225 0# $aEncyclopédie.$iMarine ;$v3",
    );
    assert_eq!(values(&graph, "frbrer:P3024"), ["1 ressource (1 atlas)"]);
    assert_eq!(values(&graph, "frbrer:P3022"), ["Encyclopédie. Marine ; 3"]);
}

#[test]
fn the_marks_of_the_italian_union_catalogue_go() {
    let graph = marc(
        "100 ## $a19900101d1990    m  y0itay50      ba\n200 1# $a*Storia d'*Italia
         225 2# $aGli *struzzi\n700 #1 $aRomano$b, Ruggiero$f <1923-2002>
         711 02 $a*Università degli *studi$c <Torino>",
    );
    assert_eq!(
        values(&graph, "frbrer:P3020|frbrer:P3022"),
        ["Gli struzzi", "Storia d'Italia"]
    );
    assert_eq!(
        values(&graph, "(frbrer:P2009|frbrer:P2007)/rdfs:label"),
        [
            "Romano, Ruggiero, 1923-2002",
            "Università degli studi (Torino)"
        ]
    );
}
