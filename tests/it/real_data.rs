//! Real catalogues, end to end.

use wemi::{Converter, Kind, Severity, Shapes};

use crate::dumps::{assert_entity_files_give_the_same, assert_every_dump_is_the_same};
use crate::fixture::{Folder, real};

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn ten_thousand_gpo_records_build_and_are_counted() {
    let (folder, source) = (Folder::new(), real("records/catalogue/gpo-00.mrc.gz"));
    folder
        .run(&["build", source.to_str().unwrap(), "--out", "out"])
        .ends(0, &["10,000  manifestations", "no violations"]);
    let count = "SELECT (COUNT(DISTINCT ?id) AS ?n) { ?m a frbrer:C1003 ; dcterms:identifier ?id }";
    assert_eq!(
        folder.run(&["query", "out", "--query", count, "--format", "csv"]).ends(0, &[]).out,
        "n\r\n10000\r\n"
    );
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn seven_libraries_convert_conform_and_survive_every_format() {
    for name in ["british_library", "dnb", "gwu", "loc_general", "nlm", "oclc", "princeton"] {
        let mut converter = Converter::default();
        converter.add_path(real(&format!("records/libraries/{name}.xml"))).unwrap();
        let conversion = converter.finish();
        assert_eq!((conversion.records, conversion.diagnostics.errors()), (99, 0), "{name}");
        // Princeton's file has two records twice.
        assert_eq!(
            conversion.graph.count(Kind::Manifestation),
            if name == "princeton" { 97 } else { 99 }
        );
        let report = Shapes::profile("model").unwrap().validate(&conversion.graph).unwrap();
        assert_eq!(report.count(Severity::Violation), 0, "{report}");
        assert_every_dump_is_the_same(&conversion.graph);
        assert_entity_files_give_the_same(&conversion.graph);
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn bibframe_workload_gives_the_results_of_pyshacl() {
    let (data, shapes) = (real("suites/bibframe/data.nt.gz"), real("suites/bibframe/shapes.ttl"));
    let run = Folder::new().run(&[
        "validate",
        data.to_str().unwrap(),
        "--shapes",
        shapes.to_str().unwrap(),
        "--format",
        "turtle",
    ]);
    let count = |part| run.out.matches(part).count();
    assert_eq!(
        [
            count("a sh:ValidationResult"),
            count("sh:MinCountConstraintComponent"),
            count("sh:NodeConstraintComponent")
        ],
        [141_234, 113_347, 27_887]
    );
}
