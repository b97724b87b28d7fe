//! Links from headings to the concepts of local dumps.

use crate::fixture::{Folder, assert_has, graph, iso2709, select, values, with_prefixes};

const RECORD: &str = "001 1\n245 00 $aKissat
    650 #7 $akissa$2yso/fin\n650 #7 $akuusi$2yso/fin\n650 #7 $aKatit$2yso\n650 #7 $avanha$2yso
    650 #7 $akoira$2ysa\n651 #7 $aTurku$2yso\n650 #7 $alehmä$2yso$0http://example.org/own";

const SKOS: &str = r#"
    ex:feline skos:prefLabel "kissaeläimet"@fi, "Felidae"@en .
    ex:cat skos:broader ex:feline ; skos:prefLabel "kissa"@fi, "katt"@sv, "cat"@en .
    ex:cats skos:prefLabel "kotikissat"@fi ; skos:altLabel "katit"@fi, "kissa"@fi .
    ex:spruce skos:prefLabel "kuusi"@fi . ex:six skos:prefLabel "kuusi"@fi .
    ex:old skos:prefLabel "vanha"@fi ; owl:deprecated true .
    ex:dog skos:prefLabel "koira"@fi . ex:cow skos:prefLabel "lehmä"@fi .
    ex:turku <http://www.loc.gov/mads/rdf/v1#authoritativeLabel> "Turku"@fi ."#;

fn folder() -> Folder {
    let folder = Folder::new();
    folder
        .write("a.mrc", iso2709(RECORD))
        .write("yso.ttl", with_prefixes(SKOS))
        .write("wemi.toml", "[schemes]\nyso = \"yso.ttl\"");
    folder
}

#[test]
fn a_heading_gets_the_one_concept_of_its_scheme_that_has_its_label() {
    let run = folder()
        .run(&["convert", "a.mrc"])
        .ends(0, &["yso: 3 of 6 headings", "1 more"]);
    let graph = graph("out.ttl", run.out);
    let pattern = r#"?w frbrer:P2023|frbrer:P2029 [ rdfs:label ?l ; rdfs:seeAlso ?i ]
                     BIND(CONCAT(?l, " ", STRAFTER(STR(?i), "org/")) AS ?v)"#;
    assert_eq!(
        select(&graph, pattern),
        ["Katit cats", "Turku turku", "kissa cat", "lehmä own"]
    );
    assert_eq!(
        select(&graph, r#"?c skos:prefLabel ?v FILTER(LANG(?v) = "sv")"#),
        ["katt"]
    );
    assert_eq!(values(&graph, "skos:broader/rdfs:label"), ["kissaeläimet"]);
}

#[test]
fn labels_with_a_language_pass_through_an_entity_file() {
    let folder = folder();
    let direct = folder
        .run(&["convert", "a.mrc", "--to", "ntriples"])
        .ends(0, &[]);
    let entities = folder
        .run(&["convert", "a.mrc", "--to", "entities"])
        .ends(0, &[]);
    folder.write("wemi.toml", "").write("a.yaml", entities.out);
    assert_eq!(
        folder.run(&["convert", "a.yaml", "--to", "ntriples"]).out,
        direct.out
    );
}

#[test]
fn a_missing_or_broken_dump_is_an_error() {
    let folder = folder();
    folder.write("yso.ttl", with_prefixes("ex:a skos:prefLabel"));
    folder
        .run(&["convert", "a.mrc"])
        .ends(1, &["the dump of yso cannot be read"]);
    folder.write("wemi.toml", "[schemes]\nyso = [\"gone.ttl\"]");
    folder
        .run(&["convert", "a.mrc"])
        .ends(2, &["gone.ttl is not a file"]);
}

#[test]
fn the_report_gives_the_share_of_linked_headings() {
    let run = folder()
        .run(&["report", "a.mrc", "--examples", "5"])
        .ends(0, &[]);
    assert_has(run.out, &["57.1%  4 of 7", "kuusi (1 use)"]);
}

#[test]
fn a_variant_on_a_node_of_its_own_counts_in_either_order() {
    let dump = r#"@prefix mads: <http://www.loc.gov/mads/rdf/v1#> .
        ex:cats mads:authoritativeLabel "kotikissat" ; mads:hasVariant _:a . _:a mads:variantLabel "katit" .
        _:b mads:variantLabel "vanha" . ex:old mads:hasVariant _:b ; mads:authoritativeLabel "iäkäs" ."#;
    folder()
        .write("yso.ttl", with_prefixes(dump))
        .run(&["convert", "a.mrc"])
        .ends(0, &["yso: 2 of 6 headings"]);
}
