//! The sample catalogue and the example queries.

use std::fs;

use wemi::{Converter, Kind, Shapes};

use crate::dumps::{assert_entity_files_give_the_same, assert_every_dump_is_the_same};
use crate::fixture::{Folder, in_repository};

#[test]
fn sample_has_every_entity_conforms_and_survives_every_format() {
    let mut converter = Converter::default();
    converter
        .add_path(in_repository("examples/catalogue"))
        .unwrap();
    let conversion = converter.finish();
    assert_eq!(conversion.diagnostics.to_string(), "");
    let graph = conversion.graph;
    assert!(graph.count(Kind::Manifestation) >= 60);
    assert_eq!(
        Kind::ALL
            .iter()
            .filter(|&&kind| graph.count(kind) > 0)
            .count(),
        16
    );
    let report = Shapes::profile("model").unwrap().validate(&graph).unwrap();
    assert!(report.conforms(), "{report}");
    assert_every_dump_is_the_same(&graph);
    assert_entity_files_give_the_same(&graph);
}

#[test]
fn every_example_query_finds_something_in_the_built_sample() {
    let folder = Folder::new();
    folder
        .run(&[
            "build",
            &in_repository("examples/catalogue"),
            "--out",
            "public",
        ])
        .ends(0, &["no violations"]);
    let queries: Vec<_> = fs::read_dir(in_repository("examples/queries"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(queries.len() >= 7);
    for query in queries {
        let run = folder.run(&[
            "query",
            "public",
            "--file",
            query.to_str().unwrap(),
            "--format",
            "csv",
        ]);
        assert!(
            run.ends(0, &[]).out.lines().count() > 1,
            "{} finds nothing",
            query.display()
        );
    }
}
