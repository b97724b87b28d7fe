//! Entity files in YAML, JSON and JSON Lines.

use wemi::{Converter, Format, Kind, Mapping};

use crate::fixture::{assert_has, convert, convert_with, graph, select, values, written};

const KIVI: &str = "
- type: person
  id: kivi
  name: Kivi, Aleksis
  dates: 1834-1872
- type: work
  id: seitseman-veljesta
  title: Seitsemän veljestä
  created_by: kivi
  realized_through:
    - id: sju-broder
      language: sv
      embodied_in:
        - title: Sju bröder
          date: 1919
";

#[test]
fn nested_entities_are_linked_both_ways_from_work_to_manifestation() {
    let graph = graph("a.yaml", KIVI);
    assert_eq!(
        select(
            &graph,
            "work:seitseman-veljesta frbrer:P2001/frbrer:P2003/dcterms:issued ?v"
        ),
        ["1919"]
    );
    assert_eq!(
        values(&graph, "frbrer:P2004/frbrer:P2002/frbrer:P2009/rdfs:label"),
        ["Kivi, Aleksis, 1834-1872"]
    );
    assert_eq!(
        select(&graph, "expression:sju-broder rdfs:label ?v"),
        ["Seitsemän veljestä (Swedish)"]
    );
    assert!(values(&graph, "frbrer:P2010").is_empty());
}

#[test]
fn inverses_are_added_when_asked_for() {
    let converter = Converter::new(Mapping::default().with_inverses());
    let graph = convert_with(converter, &[("a.yaml", KIVI.as_bytes())]).graph;
    assert_eq!(
        values(&graph, "frbrer:P2010/frbrer:P3001"),
        ["Seitsemän veljestä"]
    );
}

#[test]
fn either_direction_states_the_same_fact() {
    let dump = |text| written(&graph("a.yaml", text), Format::NTriples);
    assert_eq!(
        dump("[{type: work, id: w, subject: f}, {type: family, id: f}]"),
        dump("[{type: work, id: w}, {type: family, id: f, subject_of: w}]"),
    );
}

#[test]
fn scalars_stay_as_they_are_written() {
    let yaml = graph(
        "a.yaml",
        "- {type: expression, title: 1984, language: no, embodied_in: {isbn: 0306406152}}",
    );
    assert_eq!(
        values(&yaml, "frbrer:P3008|frbrer:P3011|frbrer:P3028"),
        ["0306406152", "1984", "no"]
    );
    assert_eq!(
        values(
            &graph("a.json", r#"{"type": "concept", "notation": 823.910}"#),
            "skos:notation"
        ),
        ["823.910"]
    );
}

#[test]
fn the_three_forms_give_the_same_graph_even_without_ids() {
    let object = r#"{"title": ["A", "B"], "type": "work", "realized_through": {"language": "sv"}}"#;
    let expected = written(
        &graph(
            "a.yaml",
            "type: work\ntitle: [A, B]\nrealized_through:\n  - language: sv",
        ),
        Format::NTriples,
    );
    assert_eq!(
        written(
            &graph("a.json", format!("\u{FEFF}[\r\n\t{object}\r\n]")),
            Format::NTriples
        ),
        expected
    );
    assert_eq!(
        written(
            &graph("a.jsonl", format!("{object}\n\n{object}\n")),
            Format::NTriples
        ),
        expected
    );
}

#[test]
fn two_copies_that_are_alike_stay_two() {
    let graph = graph(
        "a.yaml",
        "- {type: manifestation, exemplified_by: [{location: Stacks}, {location: Stacks}]}",
    );
    assert_eq!(graph.count(Kind::Item), 2);
}

#[test]
fn any_id_gives_a_valid_iri() {
    let graph = graph(
        "a.yaml",
        "- {type: work, id: 'ö 1/2#'}\n- {type: work, id: ..}",
    );
    assert_eq!(
        select(&graph, "?v a frbrer:C1001"),
        [
            "http://localhost:7878/work/%2E%2E",
            "http://localhost:7878/work/%C3%B6%201%2F2%23"
        ]
    );
}

#[test]
fn a_name_takes_its_class_from_its_bearer_in_any_order() {
    let names = "- {type: name, id: a, variant_name: {variant_name: {name_string: C}}}\n- {type: corporate_body, appellation: a}";
    assert_eq!(
        select(
            &graph("a.yaml", names),
            "?n frad:P4032 ?v . ?v a frad:C1011"
        )
        .len(),
        2
    );
}

#[test]
fn a_fault_is_named_with_its_line_and_its_remedy() {
    for (text, parts) in [
        (
            KIVI.replace("  title: Sei", "  titel: Sei"),
            &[
                "a.yaml:8",
                "unknown key `titel` on a work",
                "did you mean `title`?",
            ][..],
        ),
        (
            KIVI.replace("by: kivi", "by: kiwi"),
            &["a.yaml:9", "`kiwi`; did you mean `kivi`?"],
        ),
        (
            KIVI.replace("created_by", "translation_of"),
            &[
                "a.yaml:9",
                "cannot link a work to a person",
                "allowed: expression to expression",
            ],
        ),
        (
            KIVI.replace("type: work", "type: wrok"),
            &["a.yaml:6", "did you mean `work`?"],
        ),
        (
            KIVI.replace("language:", "translator:"),
            &["a.yaml:12", "under `roles`"],
        ),
        (
            KIVI.replace("language:", "publisher:"),
            &["a.yaml:12", "allowed on: manifestation"],
        ),
        (
            KIVI.replace("by: kivi", "by: {name: X}"),
            &["a.yaml:9", "no `type`", "person, family, corporate_body"],
        ),
        (
            KIVI.replace("id: sju-broder", "id: kivi"),
            &["a.yaml:11", "two different entities", "a.yaml:2"],
        ),
        (
            KIVI.replace("- type: work", "  type: work"),
            &["just one `id`"],
        ),
        (
            KIVI.replace("date: 1919", "issued: soon"),
            &["a.yaml:15", "a year of four digits"],
        ),
        (
            KIVI.replace("Sju bröder", "Sju: bröder"),
            &["a.yaml:14", "not valid YAML"],
        ),
    ] {
        let conversion = convert("a.yaml", text);
        assert!(conversion.diagnostics.errors() > 0);
        assert_has(conversion.diagnostics, parts);
    }
    assert_has(
        convert("a.json", "[{\"type\": \"work\",\n\"titel\": \"X\"}]").diagnostics,
        &["a.json:2", "`title`"],
    );
}

#[test]
fn endless_nesting_and_alias_bombs_are_refused() {
    let deep = format!(
        "{{\"type\": \"work\", \"title\": {}1{}}}",
        "[".repeat(200),
        "]".repeat(200)
    );
    assert_has(
        convert("a.json", &deep).diagnostics,
        &["nested more than 100 deep"],
    );
    assert_has(
        convert("a.yaml", &deep).diagnostics,
        &["nested more than 100 deep"],
    );
    let levels: String = (1..30)
        .map(|n| format!("  k{n}: &a{n} [*a{0}, *a{0}, *a{0}]\n", n - 1))
        .collect();
    assert_has(
        convert("a.yaml", format!("- type: &a0 work\n{levels}")).diagnostics,
        &["aliases expand"],
    );
}
