//! MARC 21 authority and holdings records, and a library's own rules.

use wemi::{Kind, Shapes};

use crate::fixture::{Folder, assert_has, convert, graph, iso2709, marc, select, values};

pub const TWAIN: &str = "LDR nz#
    001 n79021164
    003 DLC
    024 7# $a0000 0000 7720 9145$2isni
    040 ## $aDLC$beng$erda$dOCoLC
    100 1# $aTwain, Mark,$d1835-1910
    370 ## $aFlorida (Mo.)
    374 ## $aAuthors
    400 1# $aTven, Mark,$d1835-1910
    500 1# $wr$iReal identity:$aClemens, Samuel Langhorne,$d1835-1910
    510 2# $wr$iEmployer:$aTerritorial Enterprise
    667 ## $aStaff only
    670 ## $aHis Tom Sawyer, 1876:$bt.p.";

#[test]
fn an_authority_record_gives_the_whole_of_frad() {
    let graph = marc(TWAIN);
    for (path, expected) in [
        ("frad:P3030", &["Florida (Mo.)"][..]),
        ("frad:P3038", &["Authors"]),
        ("owl:sameAs", &["https://isni.org/isni/0000000077209145"]),
        ("frad:P2013/frad:P3023", &["Tven, Mark", "Twain, Mark"]),
        ("frad:P4031/frad:P3023", &["Tven, Mark"]),
        ("frad:P4036/frbrer:P3039", &["Clemens, Samuel Langhorne"]),
        ("frad:P4007/rdfs:label", &["Territorial Enterprise"]),
        ("frad:P3008", &["authorized", "variant"]),
        ("frad:P2001/rdfs:label", &["DLC"]),
        ("frad:P3016", &["His Tom Sawyer, 1876: t.p."]),
    ] {
        assert_eq!(values(&graph, path), expected, "{path}");
    }
    assert!(
        values(&graph, "frad:P2015/rdf:value")
            .contains(&"http://id.loc.gov/authorities/names/n79021164".into())
    );
    assert!(select(&graph, "?s ?p ?v FILTER(CONTAINS(STR(?v), 'Staff'))").is_empty());
    assert!(
        Shapes::open(["model", "authority"])
            .unwrap()
            .validate(&graph)
            .unwrap()
            .conforms()
    );
}

#[test]
fn a_variant_name_leads_to_the_authorized_one() {
    let graph = marc(&format!(
        "{TWAIN}\n\n001 n79021164\n003 DLC\n100 1# $aTven, Mark\n245 10 $aТом Сойер"
    ));
    assert_eq!(
        values(&graph, "frbrer:P2009/rdfs:label"),
        ["Twain, Mark, 1835-1910"]
    );
}

#[test]
fn subjects_get_skos_labels_and_bodies_their_history() {
    let graph = marc(
        "LDR nz#\n001 1\n150 ## $aSilver\n450 ## $aArgentum\n550 ## $wg$aMetals\n550 ## $wh$aSterling\n550 ## $aCoins\n
        LDR nz#\n001 2\n110 2# $aNational Library\n410 2# $wd$aNL\n510 2# $wa$aUniversity Library\n510 2# $wt$aUniversity",
    );
    assert_eq!(
        select(&graph, "[] skos:prefLabel 'Silver' ; skos:altLabel ?v"),
        ["Argentum"]
    );
    assert_eq!(
        values(&graph, "skos:broader/rdfs:label"),
        ["Metals", "Silver"]
    );
    assert_eq!(values(&graph, "skos:related/rdfs:label"), ["Coins"]);
    assert_eq!(
        values(&graph, "frad:P4017/rdfs:label"),
        ["University Library"]
    );
    assert_eq!(values(&graph, "frad:P4015/rdfs:label"), ["University"]);
    assert_eq!(
        select(&graph, "[] rdfs:label 'NL' ; frad:P4026/rdfs:label ?v"),
        ["National Library"]
    );
}

#[test]
fn holdings_records_and_embedded_fields_give_items() {
    let holdings = "LDR nx#\n001 1\n004 1\n852 0# $bMain$hPH355$iK5$xsecret\n876 ## $p001\n876 ## $p002$hIn library use\n";
    let graph = marc(&format!(
        "{holdings}\n001 1\n245 10 $aLea\n952 ## $aEast$oKIV$p003$xsecret\n952 ## $aCataloguer's remark"
    ));
    assert_eq!(
        values(&graph, "frbrer:P2005/frbrer:P3031"),
        ["001", "002", "003", "KIV", "PH355 K5", "PH355 K5"]
    );
    assert_eq!(
        select(&graph, "[] frbrer:P3031 '002' ; frbrer:P3038 ?v"),
        ["In library use"]
    );
    assert!(select(&graph, "?s ?p ?v FILTER(REGEX(STR(?v), 'secret|remark'))").is_empty());

    let alone = convert("a.mrc", iso2709(holdings));
    assert_eq!(alone.graph.count(Kind::Item), 0);
    assert_has(alone.diagnostics, &["not among the sources", "004: 1"]);
}

#[test]
fn a_suppressed_record_and_a_private_880_are_not_published() {
    let graph =
        marc("001 1\n245 10 $aHidden\n942 ## $n1\n\n001 2\n245 10 $aOpen\n880 0# $6561-00$aТайна");
    assert_eq!(values(&graph, "frbrer:P3020|frbrer:P3033"), ["Open"]);
}

#[test]
fn parallel_scripts_stand_beside_the_romanized_form_with_no_language_tag() {
    let graph = marc(
        "001 1\n041 1# $aeng\n100 1# $6880-01$aTolstoy, Leo\n245 10 $6880-02$aVoĭna i mir
        880 1# $6100-01/(N$aТолстой, Лев\n880 10 $6245-02/(N$aВойна и мир\n880 ## $6260-00$aМосква",
    );
    assert_eq!(
        values(&graph, "frbrer:P2009/skos:altLabel"),
        ["Толстой, Лев"]
    );
    assert_eq!(
        values(&graph, "isbd:P1005|frbrer:P3057"),
        ["Война и мир", "Москва"]
    );
    assert!(select(&graph, "?s ?p ?v FILTER(LANG(?v) != '')").is_empty());
}

#[test]
fn coded_fields_describe_special_material() {
    let graph = marc(
        "LDR njm\n001 1\n007 sd#bsmennmplud\n006 e##b#cp#e#########\n034 1# $aa$b24000$dW0770730$eW0770000$fN0390000$gN0385230\n245 10 $aSongs",
    );
    assert_eq!(
        values(&graph, "frbrer:P3080|frbrer:P3084|frbrer:P3081"),
        ["33 1/3 rpm", "microgroove", "stereophonic"]
    );
    assert_eq!(
        values(&graph, "frbrer:P3100|frbrer:P3098|frbrer:P3097"),
        ["1:24,000", "polyconic", "shading"]
    );
    assert_eq!(
        values(&graph, "dcterms:coverage"),
        ["westlimit=-77.125; eastlimit=-77; northlimit=39; southlimit=38.875"]
    );
}

#[test]
fn own_rules_map_and_withhold_and_coverage_counts_each() {
    let folder = Folder::new();
    folder.write("a.mrc", iso2709("001 1\n245 10 $aLea\n500 ## $aSecret\n590 ## $aGift\n949 ## $i77$lAttic\n999 ## $aLost"));
    folder.write("wemi.toml", "withhold = ['500']\n[fields]\n'590$a' = 'item.provenance'\n[items.949]\nbarcode = 'i'\nlocation = 'l'");
    let run = folder.run(&["convert", "a.mrc", "--coverage"]);
    let counts = |field| {
        run.err
            .lines()
            .find(|line| line.contains(field))
            .unwrap()
            .split_whitespace()
            .skip(4)
            .collect::<String>()
    };
    assert_eq!(
        ["590 $a", "500 $a", "999 $a"].map(counts),
        ["1---", "--1-", "---1"]
    );
    assert_eq!(
        values(
            &graph("a.ttl", &run.out),
            "frbrer:P3033|frbrer:P3031|frad:P3047|isbd:P1045"
        ),
        ["77", "Attic", "Gift"]
    );

    folder.write("wemi.toml", "[fields]\n590 = 'item.provenence'");
    folder
        .run(&["convert", "a.mrc"])
        .ends(2, &["wemi.toml", "did you mean `provenance`?"]);
}
