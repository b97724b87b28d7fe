//! The release folder: what it holds, and that nothing harms the one in service.

use std::fs::{self, File};

use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::fixture::{Folder, Run, assert_has};

fn build(folder: &Folder, entities: &str) -> Run {
    folder.write("a.yaml", entities).run(&[
        "build",
        "a.yaml",
        "--out",
        "out",
        "--base",
        "https://a.example/",
    ])
}

fn published(title: &str) -> Folder {
    let folder = Folder::new();
    build(&folder, &format!("- {{type: work, id: w, title: {title}}}"))
        .ends(0, &["Published 3 triples", "1  work", "Try next"]);
    folder
}

fn title(folder: &Folder) -> String {
    let run = folder.run(&[
        "query",
        "out",
        "--query",
        "SELECT ?t { work:w frbrer:P3001 ?t }",
        "--format",
        "csv",
    ]);
    run.ends(0, &[]).out.lines().last().unwrap().into()
}

fn manifest(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("out/manifest.json")).unwrap()
}

fn file(folder: &Folder, index: usize) -> String {
    format!(
        "out/{}",
        manifest(folder)["files"][index]["path"].as_str().unwrap()
    )
}

#[test]
fn manifest_has_version_counts_and_true_checksums() {
    let folder = published("Kullervo");
    let manifest = manifest(&folder);
    assert_eq!(
        [
            &manifest["format_version"],
            &manifest["triples"],
            &manifest["entities"]["work"]
        ],
        [1, 3, 1]
    );
    assert_eq!(manifest["store"].is_string(), cfg!(feature = "rocksdb"));
    for index in 0..4 {
        let digest = Sha256::digest(fs::read(folder.path(&file(&folder, index))).unwrap());
        assert_eq!(
            manifest["files"][index]["sha256"],
            digest
                .iter()
                .map(|b| format!("{b:02x}"))
                .collect::<String>()
        );
    }
    let dump = |source: &str| {
        folder
            .run(&["dump", source, "--to", "ntriples"])
            .ends(0, &[])
            .out
    };
    assert!((0..3).all(|index| dump(&file(&folder, index)) == dump("out")));
    assert_has(folder.read(&file(&folder, 3)), &["sh:conforms true"]);
    assert_eq!(
        folder.read("out/manifest.json"),
        published("Kullervo").read("out/manifest.json")
    );
}

#[test]
fn a_new_build_replaces_the_old_edition() {
    let folder = published("Old");
    build(&folder, "- {type: work, id: w, title: New}").ends(0, &[]);
    assert_eq!(title(&folder), "New");
    let before = folder.read("out/manifest.json");
    build(&folder, "- {type: work, id: w, title: New}").ends(0, &[]);
    assert_eq!(folder.read("out/manifest.json"), before);
    assert_eq!(
        fs::read_dir(folder.path("out/editions")).unwrap().count(),
        1
    );
    assert_eq!(
        folder.path("out/current/catalogue.ttl.gz").exists(),
        cfg!(unix)
    );
}

#[test]
fn a_failed_build_leaves_the_earlier_release_as_it_was() {
    let folder = published("Old");
    let before = folder.read("out/manifest.json");
    build(&folder, "- {type: item}").ends(
        1,
        &["An item must be the exemplar", "nothing was published"],
    );
    build(&folder, "- {type: work, titel: New}").ends(1, &["nothing was published"]);
    build(&folder, "[]").ends(1, &["describe nothing"]);
    build(&folder, "").ends(2, &["empty"]);

    let lock = File::open(folder.path("out/.wemi-lock")).unwrap();
    lock.lock().unwrap();
    build(&folder, "- {type: work, title: New}").ends(2, &["another build"]);
    assert_eq!(
        (folder.read("out/manifest.json"), &*title(&folder)),
        (before, "Old")
    );
}

#[test]
fn a_folder_that_is_not_a_release_is_left_alone() {
    let folder = Folder::new();
    folder.write("out/manifest.json", "{\"name\": \"my site\"}");
    build(&folder, "- {type: work}").ends(2, &["is not a release"]);
    assert_eq!(fs::read_dir(folder.path("out")).unwrap().count(), 1);
}

#[test]
fn a_damaged_dump_is_named_and_the_next_build_mends_it() {
    let folder = published("Kullervo");
    folder.write(&file(&folder, 2), "damaged");
    folder
        .run(&["dump", "out"])
        .ends(2, &["catalogue.nt.gz is damaged"]);
    build(&folder, "- {type: work, id: w, title: Kullervo}").ends(0, &[]);
    assert_has(folder.run(&["dump", "out"]).ends(0, &[]).out, &["Kullervo"]);
}

#[test]
fn a_release_from_a_newer_version_is_neither_read_nor_replaced() {
    let folder = published("Kullervo");
    folder.write(
        "out/manifest.json",
        folder
            .read("out/manifest.json")
            .replace("\"format_version\": 1", "\"format_version\": 99"),
    );
    folder.run(&["dump", "out"]).ends(2, &["newer wemi"]);
    build(&folder, "- {type: work}").ends(2, &["newer wemi"]);
}

#[test]
fn a_release_opens_from_its_dump_when_its_store_does_not() {
    let folder = published("Kullervo");
    let mut manifest = manifest(&folder);
    manifest["store"] = "editions/gone".into();
    folder.write("out/manifest.json", manifest.to_string());
    assert_eq!(title(&folder), "Kullervo");
}

#[test]
#[cfg(feature = "rocksdb")]
fn the_store_on_disk_answers_without_the_dump() {
    let folder = published("Kullervo");
    folder.write(&file(&folder, 2), "not read");
    let query = "SELECT ?t { work:w wemi:title ?t }";
    let run = folder.run(&["query", "out", "--store", "oxigraph", "--query", query]);
    let run = run.ends(0, &[]);
    assert!(run.out.contains("Kullervo") && !run.err.contains("warning"));
}

#[test]
#[cfg(feature = "rocksdb")]
fn the_dump_stands_in_for_a_damaged_store_and_the_next_build_mends_it() {
    let folder = published("Kullervo");
    let files = || {
        let store = folder
            .path("out")
            .join(manifest(&folder)["store"].as_str().unwrap());
        let paths = fs::read_dir(store)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let is_read = |name: &str| name.ends_with(".sst") || name.starts_with("MANIFEST");
        let mut files: Vec<_> = paths
            .filter(|path| is_read(path.file_name().unwrap().to_str().unwrap()))
            .collect();
        files.sort();
        files
    };
    let query = || {
        folder.run(&[
            "query",
            "out",
            "--store=oxigraph",
            "--query",
            "SELECT ?o { ?s ?p ?o } ORDER BY ?o",
        ])
    };
    let right = query().ends(0, &["3 rows"]);
    assert!(files().len() > 1 && !right.err.contains("warning"));
    for at in 0..files().len() {
        let path = files().remove(at);
        let mut bytes = fs::read(&path).unwrap();
        bytes[8] ^= 0xFF;
        fs::write(&path, bytes).unwrap();
        assert_eq!(
            query().ends(0, &["the store on disk is damaged"]).out,
            right.out
        );
        build(&folder, "- {type: work, id: w, title: Kullervo}").ends(0, &[]);
        assert!(!path.exists(), "{}", path.display());
    }
}

#[test]
fn the_dump_stands_in_for_a_graph_file_that_is_missing_cut_or_damaged_anywhere() {
    let folder = Folder::new();
    let works: String = (0..3000)
        .map(|n| format!("- {{type: work, id: w{n}, title: Title {n}}}\n"))
        .collect();
    build(&folder, &works).ends(0, &[]);
    let query = "SELECT * { { ?s ?p ?o } UNION { ?s rdfs:label ?o . ?s a ?p } UNION { ?s a ?o } UNION { ?s wemi:title ?o } }";
    let ask = || folder.run(&["query", "out", "--format", "csv", "--query", query]);
    let right = ask().ends(0, &[]);
    assert!(!right.err.contains("warning"));
    let path = format!(
        "out/{}",
        manifest(&folder)["graph"]["path"].as_str().unwrap()
    );
    let whole = fs::read(folder.path(&path)).unwrap();

    let mut faults = vec![
        Vec::new(),
        whole[..whole.len() / 2].to_vec(),
        vec![0; whole.len()],
    ];
    for at in (0..whole.len())
        .step_by(whole.len() / 12)
        .chain([whole.len() - 1])
    {
        faults.push(whole.clone());
        faults.last_mut().unwrap()[at] ^= 1;
    }
    for bytes in &faults {
        folder.write(&path, bytes);
        assert!(ask().ends(0, &["so the dump is read"]).out == right.out);
    }
    build(&folder, &works).ends(0, &[]);
    assert!(!ask().err.contains("warning"), "a build mends it");

    let path = format!(
        "out/{}",
        manifest(&folder)["graph"]["path"].as_str().unwrap()
    );
    fs::remove_file(folder.path(&path)).unwrap();
    assert!(ask().ends(0, &["so the dump is read"]).out == right.out);
    folder
        .write(&path, &faults[9])
        .write(&file(&folder, 2), "damaged too");
    ask().ends(2, &["is damaged", "build the release again"]);
    let mut zeroed = whole.clone();
    zeroed[whole.len() / 10..whole.len() * 9 / 10].fill(0);
    folder
        .write(&path, zeroed)
        .run(&["show", "out", "w1"])
        .ends(2, &["is damaged"]);
}

#[test]
fn a_release_inside_a_source_folder_is_not_a_source() {
    let folder = published("Old");
    folder
        .write("a.yaml", "- {type: work, id: w, title: New}")
        .run(&["build", ".", "--out", "out"])
        .ends(0, &["3 triples"]);
}
