//! Real catalogues, end to end.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use wemi::{Conversion, Converter, Format, Graph, Kind, Registry, Severity, Shapes};

use crate::dumps::{assert_entity_files_give_the_same, assert_every_dump_is_the_same};
use crate::fixture::{Folder, graph, real, select, written};

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn ten_thousand_gpo_records_build_and_are_counted() {
    let (folder, source) = (Folder::new(), real("records/catalogue/gpo-00.mrc.gz"));
    folder
        .run(&["build", source.to_str().unwrap(), "--out", "out"])
        .ends(0, &["10,000  manifestations", "no violations"]);
    let count = "SELECT (COUNT(DISTINCT ?id) AS ?n) { ?m a frbrer:C1003 ; dcterms:identifier ?id }";
    assert_eq!(
        folder
            .run(&["query", "out", "--query", count, "--format", "csv"])
            .ends(0, &[])
            .out,
        "n\r\n10000\r\n"
    );
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn seven_libraries_convert_conform_and_survive_every_format() {
    for name in [
        "british_library",
        "dnb",
        "gwu",
        "loc_general",
        "nlm",
        "oclc",
        "princeton",
    ] {
        let mut converter = Converter::default();
        converter
            .add_path(real(&format!("records/libraries/{name}.xml")))
            .unwrap();
        let conversion = converter.finish();
        assert_eq!(
            (conversion.records, conversion.diagnostics.errors()),
            (99, 0),
            "{name}"
        );
        // Princeton's file has two records twice.
        assert_eq!(
            conversion.graph.count(Kind::Manifestation),
            if name == "princeton" { 97 } else { 99 }
        );
        let report = Shapes::profile("model")
            .unwrap()
            .validate(&conversion.graph)
            .unwrap();
        assert_eq!(report.count(Severity::Violation), 0, "{report}");
        assert_every_dump_is_the_same(&conversion.graph);
        assert_entity_files_give_the_same(&conversion.graph);
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn bibframe_workload_gives_the_results_of_pyshacl() {
    let (data, shapes) = (
        real("suites/bibframe/data.nt.gz"),
        real("suites/bibframe/shapes.ttl"),
    );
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

fn converted(paths: &[PathBuf]) -> Conversion {
    let mut converter = Converter::default();
    paths
        .iter()
        .for_each(|path| converter.add_path(path).unwrap());
    converter.finish()
}

fn graph_of(name: &str) -> String {
    written(
        &converted(&[real(&format!("records/{name}"))]).graph,
        Format::NTriples,
    )
}

/// The name, format, encoding and number of records of each file.
fn files() -> Vec<Vec<String>> {
    let table = std::fs::read_to_string(real("records/FILES.tsv")).unwrap();
    table
        .lines()
        .skip(1)
        .map(|row| row.split('\t').map(String::from).collect())
        .collect()
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn every_marc_file_converts_with_each_record_accounted_for_and_conforms() {
    let shapes = Shapes::profile("model").unwrap();
    let is_marc = |row: &Vec<String>| {
        !["rdf/xml", "csv", "tsv", "xlsx"].contains(&&*row[1]) && !row[0].contains("gpo-")
    };
    for row in files().into_iter().filter(is_marc) {
        let conversion = converted(&[real(&format!("records/{}", row[0]))]);
        // In eight records of that file, parts of fields have lost their tags.
        let refused = if row[0] == "odd/bu_bibs.mrc" { 8 } else { 0 };
        assert_eq!(
            (
                conversion.records.to_string(),
                conversion.diagnostics.errors()
            ),
            (row[3].clone(), refused),
            "{}",
            row[0]
        );
        assert_eq!(
            shapes
                .validate(&conversion.graph)
                .unwrap()
                .count(Severity::Violation),
            0,
            "{}",
            row[0]
        );
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn the_same_records_in_other_carriers_give_the_same_graph() {
    for names in [
        &[
            "test_data.utf8.mrc",
            "test_data.utf8.json",
            "test_data.utf8.marc.xml",
        ][..],
        &["batch.xml", "batch.json"],
        &[
            "brkrtest.mrc",
            "brkrtest.mrk",
            "brkrtest.mrk8",
            "brkrtest_UTF8.mrc",
        ],
    ] {
        let graphs: HashSet<String> = names
            .iter()
            .map(|name| graph_of(&format!("formats/{name}")))
            .collect();
        assert_eq!(graphs.len(), 1, "{names:?}");
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA, and yaz-marcdump"]
fn well_formed_marc_8_agrees_with_yaz() {
    for name in [
        "libraries/lul_fre_500.mrc",
        "odd/oss.marc",
        "odd/bad_leaders_10_11.mrc",
        "odd/cyrillic_capital_e.mrc",
        "formats/brkrtest.mrc",
    ] {
        let mut yaz = std::process::Command::new("yaz-marcdump");
        yaz.args(["-f", "marc8", "-t", "utf8", "-o", "marc", "-l", "9=97"])
            .arg(real(&format!("records/{name}")));
        assert!(
            graph_of(name)
                == written(
                    &graph("a.mrc", yaz.output().unwrap().stdout),
                    Format::NTriples
                ),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn nearly_every_data_subfield_is_mapped() {
    for (name, least) in [
        ("catalogue/gpo-00.mrc.gz", 97.0),
        ("libraries", 97.0),
        ("unimarc", 87.0),
    ] {
        let run = Folder::new().run(&[
            "convert",
            real(&format!("records/{name}")).to_str().unwrap(),
            "--coverage",
            "-o",
            "a.nt",
        ]);
        let share = run
            .err
            .split("% mapped")
            .next()
            .unwrap()
            .lines()
            .last()
            .unwrap();
        assert!(share.parse::<f64>().unwrap() >= least, "{name}: {share}");
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn works_are_grouped_as_the_gold_files_have_them() {
    for name in ["bradbury", "mccarthy", "cela"] {
        let graph = converted(&[real(&format!("grouping/{name}"))]).graph;
        let pairs = select(
            &graph,
            "[] dcterms:identifier ?n ; frbrer:P2004/frbrer:P2002 ?w BIND(CONCAT(?n, '\t', STR(?w)) AS ?v)",
        );
        let works = |record| -> HashSet<&str> {
            pairs
                .iter()
                .filter_map(|pair| pair.strip_prefix(record)?.strip_prefix('\t'))
                .collect()
        };
        let gold = std::fs::read_to_string(real(&format!("grouping/{name}.gold.tsv"))).unwrap();
        let gold: Vec<_> = gold
            .lines()
            .skip(1)
            .map(|row| row.split_once('\t').unwrap())
            .map(|(record, label)| (works(record), label))
            .collect();
        let (mut right, mut grouped, mut same) = (0.0, 0.0, 0.0);
        for (a, b) in gold
            .iter()
            .enumerate()
            .flat_map(|(at, a)| gold[..at].iter().map(move |b| (a, b)))
        {
            let (is_grouped, is_same) = (f64::from(!a.0.is_disjoint(&b.0)), f64::from(a.1 == b.1));
            (right, grouped, same) = (
                right + is_grouped * is_same,
                grouped + is_grouped,
                same + is_same,
            );
        }
        assert!(
            right / grouped >= 0.99 && right / same >= 0.97,
            "{name}: {right} of {grouped} and {same}"
        );
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn the_catalogue_keeps_like_reports_apart_and_its_iris_through_an_update() {
    let convert = |registry, paths: &[&str]| {
        let mut converter = Converter::default().with_registry(registry);
        paths
            .iter()
            .for_each(|path| converter.add_path(real(path)).unwrap());
        converter.finish().graph
    };
    let having = |graph: &Graph, property: &str| -> Vec<(String, String)> {
        let triples = graph
            .triples()
            .filter(|triple| triple.predicate.as_str().ends_with(property));
        triples
            .map(|triple| (triple.subject.to_string(), triple.object.to_string()))
            .collect()
    };
    let first = convert(Registry::default(), &["records/catalogue"]);
    let works: HashMap<_, _> = having(&first, "frbrer/P2002").into_iter().collect();
    let titles: HashMap<_, _> = having(&first, "frbrer/P3020").into_iter().collect();
    let (mut sizes, mut floods) = (HashMap::<_, usize>::new(), Vec::new());
    for (manifestation, expression) in having(&first, "frbrer/P2004") {
        *sizes.entry(&works[&expression]).or_default() += 1;
        let is_flood = titles
            .get(&manifestation)
            .is_some_and(|title| title.starts_with("\"Flood insurance study"));
        floods.extend(is_flood.then_some(&works[&expression]));
    }
    assert!(sizes.values().all(|&size| size <= 100));
    assert!(
        floods.len() > 3000 && floods.iter().collect::<HashSet<_>>().len() * 10 > floods.len() * 8
    );

    let second = convert(
        first.registry().unwrap().clone(),
        &["records/catalogue", "records/gpo-updates.mrc.gz"],
    );
    let subjects = |graph, property| -> HashSet<String> {
        having(graph, property)
            .into_iter()
            .map(|pair| pair.0)
            .collect()
    };
    assert!(subjects(&first, "terms/identifier").is_subset(&subjects(&second, "terms/identifier")));
    assert!(
        subjects(&first, "#type")
            .is_subset(&(&subjects(&second, "#type") | &subjects(&second, "#deprecated")))
    );
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn shuffled_records_give_the_same_bytes() {
    let names = [
        "libraries/christie.bl.mrc",
        "odd/pride-and-prejudice-fixed.mrc",
        "authorities/gnd-ada.mrc",
        "unimarc/cotes8.mrc",
    ];
    let bytes = names
        .map(|name| std::fs::read(real(&format!("records/{name}"))).unwrap())
        .concat();
    let mut records: Vec<&[u8]> = bytes.split_inclusive(|&byte| byte == 0x1D).collect();
    records.sort_by_key(|record| {
        record.iter().fold(0u32, |hash, &byte| {
            hash.wrapping_mul(31).wrapping_add(byte.into())
        })
    });
    assert!(
        written(&graph("a", &bytes), Format::Turtle)
            == written(&graph("a", records.concat()), Format::Turtle)
    );
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn a_graph_too_large_for_a_store_in_memory_is_queried_without_one() {
    let source = real("records/catalogue/gpo-00.mrc.gz");
    let query = "SELECT (COUNT(*) AS ?n) { ?m a frbrer:C1003 }";
    let run = Folder::new().run(&[
        "query",
        source.to_str().unwrap(),
        "-q",
        query,
        "--format",
        "csv",
    ]);
    assert_eq!(run.ends(0, &[]).out, "n\r\n10000\r\n");
}
