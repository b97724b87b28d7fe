//! The memory budget changes where a build keeps things, and nothing that it publishes.

use std::process::Stdio;
use std::time::Instant;

use wemi::{Attribute, Converter, Kind, Release};

use crate::fixture::{Folder, iso2709, values};

/// Enough for the records, the registry and the notes to reach the disk, and for several runs of triples.
const RECORDS: usize = 3000;

fn records(numbers: impl Iterator<Item = usize>, title: &str) -> Vec<u8> {
    let mut text = String::new();
    for n in numbers {
        let (author, work, topic) = (n % 700, n % 2100, n % 90);
        // Grouping adds to such records when they are on the disk already.
        let more = [
            "",
            "041 1# $aswe$hfin\n",
            "700 1# $aLind, Eva,$eillustrator\n",
        ][n % 3];
        text += &format!(
            "001 {n}\n100 1# $aAuthor {author}$0(DLC)n{author}\n245 10 $a{title} {work}\n\
             500 ## $aA note that only record {n} has, über alles\n650 #0 $aTopic {topic}\n{more}\n"
        );
    }
    iso2709(&text)
}

#[test]
fn a_release_is_the_same_whatever_the_budget_and_the_threads() {
    let folder = Folder::new();
    folder.write("extra.ttl", "<urn:a> <urn:b> \"Title 7\" .");
    let mut rebuilt = records(100..RECORDS, "Title");
    rebuilt.extend(records(0..50, "Titel"));
    for source in [records(0..RECORDS, "Title"), rebuilt] {
        folder.write("a.mrc", source);
        let build = |out: &str, memory, threads| {
            let arguments = [
                "build",
                "a.mrc",
                "extra.ttl",
                "--out",
                out,
                "--memory",
                memory,
            ];
            folder
                .run_with(&[("RAYON_NUM_THREADS", threads)], &arguments)
                .ends(0, &[]);
            // It has the checksums of the dumps, the registry and the graph file.
            folder.read(&format!("{out}/manifest.json"))
        };
        assert_eq!(build("spilled", "0", "1"), build("held", "1G", "3"));
    }
    let graph = Release::open(folder.path("spilled"))
        .unwrap()
        .graph()
        .unwrap();
    assert_eq!(graph.count(Kind::Manifestation), RECORDS - 50);
    assert!(!values(&graph, "owl:deprecated").is_empty());
}

#[test]
fn a_kept_catalogue_has_the_values_that_were_on_disk() {
    let folder = Folder::new();
    let mut converter = Converter::default()
        .with_memory(0, folder.path(""))
        .keeping_catalogue();
    converter
        .add_reader("a.mrc", &records(0..RECORDS, "Title")[..])
        .unwrap();
    let catalogue = converter.finish().catalogue.unwrap();
    let record = catalogue.get(catalogue.find("17").unwrap()).unwrap();
    assert_eq!(
        Vec::from_iter(record.values(Attribute::Note)),
        ["A note that only record 17 has, über alles"]
    );
}

#[test]
fn only_a_catalogue_beyond_the_budget_needs_the_temporary_folder() {
    let folder = Folder::new();
    let convert = |memory| {
        let missing = [("TMPDIR", "missing"), ("TMP", "missing")];
        folder.run_with(&missing, &["convert", "a.mrc", "--memory", memory])
    };
    folder.write("a.mrc", records(0..20, "Title"));
    convert("1.5 MB").ends(0, &[]);
    let refused = convert("1k").ends(
        2,
        &["cannot write a temporary file in", "allow more memory"],
    );
    assert_eq!(refused.out, "");
    for size in ["lots", "2T", "nan", ""] {
        convert(size).ends(2, &["500M or 2G"]);
    }

    let mut converter = Converter::default().with_memory(0, folder.path("missing"));
    converter.add_path(folder.path("a.mrc")).unwrap();
    let conversion = converter.finish();
    assert!(conversion.graph.is_empty() && conversion.diagnostics.errors() == 1);
}

#[test]
fn a_killed_build_leaves_no_temporary_file() {
    let folder = Folder::new();
    folder.write("a.mrc", records(0..RECORDS / 3, "Title"));
    let build = ["build", "a.mrc", "--out", "public", "--memory", "0"];
    let start = Instant::now();
    folder.run(&build).ends(0, &[]);
    let whole = start.elapsed();
    let entries = |name| folder.path(name).read_dir().unwrap().count();
    let before = (entries(""), entries("public"));
    for tenths in [1, 2, 3, 4, 6] {
        let mut child = folder
            .command(&build)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep(whole * tenths / 10);
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!((entries(""), entries("public")), before);
    }
}
