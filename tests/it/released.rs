//! A release of real records, as format version 1 stored it.

use std::collections::HashSet;
use std::path::Path;

use wemi::{Graph, Release};

use crate::fixture::{Folder, real};

fn copy(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        match entry.path().is_dir() {
            true => copy(&entry.path(), &target),
            false => std::fs::write(target, std::fs::read(entry.path()).unwrap()).unwrap(),
        }
    }
}

fn subjects(graph: &Graph, predicate_ends: &str) -> HashSet<String> {
    let triples = graph
        .triples()
        .filter(|triple| triple.predicate.as_str().ends_with(predicate_ends));
    triples.map(|triple| triple.subject.to_string()).collect()
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn it_opens_whole_and_a_build_on_top_of_it_keeps_its_iris() {
    let folder = Folder::new();
    copy(&real("released/v1"), &folder.path("public"));
    let release = Release::open(folder.path("public")).unwrap();
    let before = release.graph().unwrap();
    let manifest: serde_json::Value =
        serde_json::from_str(&folder.read("public/manifest.json")).unwrap();
    assert_eq!(manifest["triples"], before.len());
    assert!(release.registry().unwrap().is_some());
    folder.run(&["find", "public", "fahrenheit"]).ends(0, &[]);
    folder.run(&["validate", "public"]).ends(0, &[]);

    let names = std::fs::read_to_string(real("released/SOURCES")).unwrap();
    let sources: Vec<String> = names
        .lines()
        .map(|name| real(name).display().to_string())
        .collect();
    let mut arguments = vec!["build", "--out", "public", "--lenient"];
    arguments.extend(sources.iter().map(String::as_str));
    folder.run(&arguments).ends(0, &[]);

    let after = Release::open(folder.path("public"))
        .unwrap()
        .graph()
        .unwrap();
    let published = subjects(&before, "#type");
    let retired = subjects(&after, "#deprecated");
    assert!(published.is_subset(&(&subjects(&after, "#type") | &retired)));
    let withdrawn = &retired - &subjects(&after, "isReplacedBy");
    // "Concertos, horn" had no composer, and leads to its record's own work, which stays.
    let is_retired = |id: &str| retired.iter().any(|iri| iri.contains(id));
    assert!(is_retired("work/sv8tpak8vvdjrn45") && !is_retired("work/tw7tewtbxyv196te"));
    for (kind, percent) in [
        ("manifestation", 0),
        ("work", 1),
        ("expression", 2),
        ("person", 0),
    ] {
        let count = |iris: &HashSet<String>| {
            iris.iter()
                .filter(|iri| iri.contains(&format!("/{kind}/")))
                .count()
        };
        println!(
            "{kind}: {} of {} withdrawn",
            count(&withdrawn),
            count(&published)
        );
        assert!(
            count(&withdrawn) * 100 <= count(&published) * percent,
            "{kind}"
        );
    }
}
