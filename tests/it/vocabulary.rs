//! Every attribute and relationship, from an entity file to IFLA's IRIs.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use serde_json::{Value, json};
use wemi::oxrdf::Term;
use wemi::oxrdf::vocab::rdf;
use wemi::{Catalogue, Converter, Entity, Graph, Kind, Mapping, Relationship, Severity, Shapes};

use crate::dumps::{assert_entity_files_give_the_same, assert_every_dump_is_the_same};
use crate::fixture::{Folder, assert_has, convert_with, graph, in_repository, real};

pub type Row = BTreeMap<String, String>;

const FRBRER: &str = "http://iflastandards.info/ns/fr/frbr/frbrer/";
const FRAD: &str = "http://iflastandards.info/ns/fr/frad/";

fn rows(path: impl AsRef<std::path::Path>) -> Vec<Row> {
    let text = fs::read_to_string(path).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header: Vec<String> = lines.next().unwrap().collect();
    lines
        .map(|cells| header.iter().cloned().zip(cells).collect())
        .collect()
}

pub fn elements() -> Vec<Row> {
    rows(in_repository("ontology/elements.tsv"))
}

fn iri(row: &Row) -> String {
    row["term"]
        .replace("frbrer:", FRBRER)
        .replace("frad:", FRAD)
}

/// An entity file with one statement for each property, between entities of its own.
fn every_term() -> Value {
    let table = elements();
    let entity = |classes: &str, id: String| {
        let class = classes.split(' ').next().unwrap();
        let key = |name: &str| {
            table
                .iter()
                .find(|row| row["name"] == name)
                .map(|row| row["key"].clone())
        };
        match class.strip_prefix("NameOf") {
            Some(bearer) => {
                json!({ "type": "name", "id": id, "appellation_of": { "type": key(bearer) } })
            }
            None => {
                json!({ "type": key(class).filter(|key| !key.is_empty()).unwrap_or("work".into()), "id": id })
            }
        }
    };
    let statements = table
        .iter()
        .filter(|row| row["category"] != "class")
        .map(|row| {
            let mut subject = entity(&row["domain"], format!("from-{}", row["name"]));
            subject[&row["key"]] = match &*row["range"] {
                "iri" => json!("http://example.org/"),
                _ if row["category"] == "attribute" => json!("1919"),
                range => entity(range, format!("to-{}", row["name"])),
            };
            subject
        });
    statements.collect()
}

pub fn graph_of_every_term() -> Graph {
    graph("all.json", every_term().to_string())
}

fn with_inverses(file: &Value) -> Graph {
    let converter = Converter::new(Mapping::default().with_inverses());
    let conversion = convert_with(converter, &[("all.json", file.to_string().as_bytes())]);
    assert_eq!(
        conversion.diagnostics.errors(),
        0,
        "{}",
        conversion.diagnostics
    );
    conversion.graph
}

#[test]
fn every_term_survives_every_format_and_suits_the_schema_and_shapes() {
    let file = every_term();
    assert_entity_files_give_the_same(&graph("all.json", file.to_string()));
    let graph = with_inverses(&file);
    assert_every_dump_is_the_same(&graph);

    let schema = fs::read_to_string(in_repository("ontology/entities.schema.json")).unwrap();
    let schema = jsonschema::validator_for(&serde_json::from_str(&schema).unwrap()).unwrap();
    assert!(schema.is_valid(&file));
    assert!(!schema.is_valid(&json!({ "type": "work", "realized_through": { "publisher": "X" } })));

    // These entities stand alone, so only the chain from work to item may be found wanting.
    let report = Shapes::profile("model").unwrap().validate(&graph).unwrap();
    let violations = report
        .results()
        .filter(|result| result.severity() == Severity::Violation);
    assert_eq!(
        violations
            .map(|result| result.message())
            .find(|message| !message.contains("FRBR 5.2.1)") || message.contains('“')),
        None
    );
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn every_live_term_comes_out_with_iflas_iri_domain_and_range() {
    let graph = with_inverses(&every_term());
    let triples: Vec<_> = graph.triples().collect();
    let typed = triples
        .iter()
        .filter(|triple| triple.predicate == rdf::TYPE);
    let types: BTreeSet<_> = typed
        .map(|triple| (triple.subject.to_string(), triple.object.to_string()))
        .collect();
    let is_a = |node: String, class: &str| {
        // Every entity with a name is a bibliographic entity by the OWL file.
        class.is_empty()
            || class == format!("{FRAD}C1010")
            || types.contains(&(node, format!("<{class}>")))
    };

    let published = [rows(real("vocab/frbrer.tsv")), rows(real("vocab/frad.tsv"))].concat();
    let (live, deprecated): (Vec<_>, Vec<_>) = published
        .iter()
        .partition(|row| row["status"] != "Deprecated");
    let ours: BTreeMap<String, Row> = elements().into_iter().map(|row| (iri(&row), row)).collect();
    assert_eq!(
        ours.keys()
            .filter(|iri| iri.starts_with("http://iflastandards"))
            .count(),
        live.len()
    );
    assert!(deprecated.iter().all(|row| !ours.contains_key(&row["iri"])));
    for row in live {
        let own = &ours[&row["iri"]];
        assert_eq!(own["en"], row["label_en"]);
        if let Some(inverse) = ours.get(&row["inverse"]) {
            assert_eq!(own["inverse"], inverse["term"]);
        }
        if row["kind"] == "class" {
            assert!(
                own["name"] == "BibliographicEntity"
                    || types.iter().any(|(_, class)| class.contains(&row["iri"]))
            );
            continue;
        }
        let uses: Vec<_> = triples
            .iter()
            .filter(|triple| triple.predicate.as_str() == row["iri"])
            .collect();
        assert!(
            uses.iter().any(|triple| triple
                .subject
                .to_string()
                .ends_with(&format!("/from-{}>", own["name"]))),
            "{row:?}"
        );
        for triple in uses {
            assert!(
                is_a(triple.subject.to_string(), &row["domain"]),
                "domain of {triple}"
            );
            assert!(
                is_a(triple.object.to_string(), &row["range"]),
                "range of {triple}"
            );
            assert_eq!(
                matches!(triple.object, Term::Literal(_)),
                own["category"] == "attribute",
                "{triple}"
            );
        }
    }
}

#[test]
fn every_ifla_term_cites_its_section() {
    for row in elements()
        .iter()
        .filter(|row| row["term"].starts_with("fr"))
    {
        assert!(
            row["section"].starts_with("FRBR ") || row["section"].starts_with("FRAD "),
            "{row:?}"
        );
    }
}

#[test]
fn the_owl_file_and_the_context_are_readable() {
    let owl = graph(
        "a.ttl",
        fs::read(in_repository("ontology/wemi.owl.ttl")).unwrap(),
    );
    assert_eq!(
        crate::fixture::select(&owl, "?v rdfs:subClassOf frad:C1006").len(),
        4
    );
    let mut document: Value =
        serde_json::from_slice(&fs::read(in_repository("ontology/context.jsonld")).unwrap())
            .unwrap();
    document["work_title"] = json!("Kullervo");
    assert_eq!(
        crate::fixture::values(&graph("a.jsonld", document.to_string()), "frbrer:P3001"),
        ["Kullervo"]
    );
}

#[test]
fn a_handle_from_another_catalogue_is_an_error() {
    let (mut first, mut second) = (Catalogue::new(), Catalogue::new());
    let theirs = first.add(Entity::new(Kind::Work, "a")).unwrap();
    let ours = second.add(Entity::new(Kind::Work, "b")).unwrap();
    assert_has(
        second
            .relate(ours, Relationship::PartOf, theirs)
            .unwrap_err(),
        &["another catalogue"],
    );
}

#[test]
fn vocab_finds_a_term_by_label_key_or_iri() {
    let folder = Folder::new();
    for word in [
        "title of the manifestation",
        "manifestation_title",
        "frbrer:P3020",
        &format!("<{FRBRER}P3020>"),
    ] {
        assert_has(
            folder.run(&["vocab", word]).ends(0, &[]).out,
            &["frbrer:P3020", "FRBR 4.4.1"],
        );
    }
    for word in ["Uttryck", "vyjádření"] {
        assert_has(
            folder.run(&["vocab", word]).ends(0, &[]).out,
            &["frbrer:C1002  Expression"],
        );
    }
    folder
        .run(&["vocab", "pubisher"])
        .ends(1, &["did you mean `publisher`?"]);
}
