//! Every dump is the same graph to a parser that is not ours.

use std::collections::BTreeSet;

use rio_api::parser::TriplesParser;
use sophia::api::prelude::*;
use sophia::api::term::SimpleTerm;
use sophia::jsonld::JsonLdParser;
use sophia::turtle::parser::{nq, nt, trig, turtle as ttl};
use wemi::{Format, Graph};

use crate::fixture::{assert_has, graph, turtle, written};

type Triples = BTreeSet<[SimpleTerm<'static>; 3]>;

fn from_triples(source: impl TripleSource) -> Triples {
    source.collect_triples().unwrap()
}

fn from_quads(source: impl QuadSource) -> Triples {
    from_triples(source.to_triples())
}

fn read_independently(text: &str, format: Format) -> Triples {
    match format {
        Format::NTriples => from_triples(nt::parse_str(text)),
        Format::Turtle => from_triples(ttl::parse_str(text)),
        Format::NQuads => from_quads(nq::parse_str(text)),
        Format::TriG => from_quads(trig::parse_str(text)),
        Format::JsonLd => from_quads(JsonLdParser::new().parse_str(text)),
        _ => {
            // sophia reads RDF/XML with oxigraph's parser, which would not be a second opinion.
            let mut lines = String::new();
            let mut parser = rio_xml::RdfXmlParser::new(text.as_bytes(), None);
            let mut each = |triple: rio_api::model::Triple<'_>| {
                lines += &format!("{triple} .\n");
                Ok::<(), rio_xml::RdfXmlError>(())
            };
            parser.parse_all(&mut each).unwrap();
            read_independently(&lines, Format::NTriples)
        }
    }
}

#[track_caller]
pub fn assert_every_dump_is_the_same(original: &Graph) {
    let lines: String = original
        .triples()
        .map(|triple| format!("{triple} .\n"))
        .collect();
    let expected = read_independently(&lines, Format::NTriples);
    assert_eq!(expected.len(), original.len());
    for format in [
        Format::Turtle,
        Format::JsonLd,
        Format::NTriples,
        Format::NQuads,
        Format::TriG,
        Format::RdfXml,
    ] {
        let text = written(original, format);
        let read = read_independently(&text, format);
        let is_same =
            read == expected || sophia::isomorphism::isomorphic_graphs(&read, &expected).unwrap();
        assert!(
            is_same,
            "{format:?} differs, first in {:?}",
            read.symmetric_difference(&expected).next()
        );
        assert_eq!(
            graph("no-extension", text).len(),
            original.len(),
            "{format:?}, read by wemi"
        );
    }
}

#[track_caller]
pub fn assert_entity_files_give_the_same(original: &Graph) {
    for format in [
        Format::Entities,
        Format::EntitiesJson,
        Format::EntitiesJsonLines,
    ] {
        let again = graph("no-extension", written(original, format));
        let difference = again
            .triples()
            .zip(original.triples())
            .find(|(a, b)| a != b);
        assert_eq!(
            (difference, again.len()),
            (None, original.len()),
            "{format:?}"
        );
    }
}

#[test]
fn awkward_text_survives_every_format() {
    let titles = r#"["null", "~", "no", "007", "a: b # c", "- \"q\" \\ <&>", "one\r\ntwo\tthree", "\u0085\u2028\ufeff😀 x", "@id", "ends:"]"#;
    let original = graph(
        "a.json",
        format!(
            r#"{{"type": "work", "id": "-ö.", "title": {titles}, "part_of": {{"id": "1", "label": "x\n# y"}}}}"#
        ),
    );
    assert_every_dump_is_the_same(&original);
    assert_entity_files_give_the_same(&original);
}

#[test]
fn rdf_that_is_not_ours_survives_every_format() {
    assert_every_dump_is_the_same(&turtle(
        r#"ex:a a ex:C, [] ; ex:n "05"^^xsd:nonNegativeInteger, "x"@sv-fi, ( 1 2 ) ; rdfs:label "a", "b"@en ;
             frbrer:P3020 ex:iri ; frbrer:P2009 "text" ; dcterms:issued "soon", "1999"^^xsd:gYear .
           ex:b a "a literal" ."#,
    ));
}

#[test]
fn turtle_and_json_ld_show_labels_for_opaque_iris() {
    let graph = graph(
        "a.yaml",
        "- {type: work, id: w, title: Kullervo, created_by: {type: person, id: k, name: Kivi}}",
    );
    assert_has(
        written(&graph, Format::Turtle),
        &[
            "\nwork:w\n    a frbrer:C1001 ;  # Work\n",
            "frbrer:P2009 person:k .  # is created by (person): Kivi\n",
        ],
    );
    let json: serde_json::Value = serde_json::from_str(&written(&graph, Format::JsonLd)).unwrap();
    let work = serde_json::json!({
        "id": "http://localhost:7878/work/w",
        "type": "Work",
        "label": "Kullervo",
        "work_title": ["Kullervo"],
        "created_by_person": ["http://localhost:7878/person/k"],
    });
    assert_eq!(json["@graph"][0], work);
}

#[test]
fn a_format_that_cannot_hold_the_graph_writes_nothing() {
    for (text, format, cause) in [
        ("ex:a ex:p ex:b .", Format::Entities, "cannot hold 1 triple"),
        (
            r#"ex:a ex:p "\u0001" ."#,
            Format::RdfXml,
            "control character",
        ),
    ] {
        let mut bytes = Vec::new();
        assert_has(
            turtle(text).write(format, &mut bytes).unwrap_err(),
            &[cause],
        );
        assert!(bytes.is_empty());
    }
}
