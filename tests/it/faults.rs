//! Builds that are killed or refused room, and what earlier versions stored.

use std::process::Stdio;
use std::time::Instant;

use wemi::{Kind, Release};

use crate::fixture::{Folder, Run, assert_has, in_repository, iso2709, select};
use crate::http::Server;

const BUILD: &[&str] = &[
    "build",
    "a.mrc",
    "--out",
    "public",
    "--registry",
    "registry.tsv",
];

fn records(count: usize) -> Vec<u8> {
    iso2709(
        &(0..count)
            .map(|n| format!("001 {n}\n100 1# $aAuthor {n}\n245 10 $aTitle {n}\n\n"))
            .collect::<String>(),
    )
}

fn published(folder: &Folder) -> usize {
    let release = Release::open(folder.path("public")).unwrap();
    assert!(release.registry().unwrap().is_some());
    release.store().unwrap();
    release.graph().unwrap().count(Kind::Manifestation)
}

#[test]
fn a_build_killed_at_any_moment_leaves_a_whole_release_and_the_next_one_cleans_up() {
    let folder = Folder::new();
    folder.write("a.mrc", records(100));
    let start = Instant::now();
    folder.run(BUILD).ends(0, &[]);
    let (whole, server) = (start.elapsed(), Server::start(&folder, &["public"]));

    let (mut seed, mut killed) = (7u64, 0);
    for count in 101..=150 {
        seed = seed
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        let mut build = folder
            .write("a.mrc", records(count))
            .command(BUILD)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep(whole.mul_f64((seed >> 40) as f64 / f64::from(1 << 24) * 1.3));
        build.kill().unwrap();
        killed += usize::from(!build.wait().unwrap().success());
        assert!([count - 1, count].contains(&published(&folder)));
        wemi::Registry::open(folder.path("registry.tsv")).unwrap();
        server
            .get("manifestation/0.html", &[])
            .is(200, &["Title 0"]);

        folder.run(BUILD).ends(0, &["0 withdrawn"]);
        assert_eq!(published(&folder), count);
        let entries = |name| std::fs::read_dir(folder.path(name)).unwrap().count();
        assert_eq!((entries("public/editions"), entries("")), (1, 3));
    }
    assert!(killed > 0);
}

#[test]
#[cfg(unix)]
fn a_build_with_no_room_says_so_and_loses_nothing() {
    let folder = Folder::new();
    folder.write("a.mrc", records(3)).run(BUILD).ends(0, &[]);
    let registry = folder
        .write("a.mrc", records(300))
        .write("a.ttl", "earlier")
        .read("registry.tsv");
    // A limit on the size of files fails a write as a full disk does, and needs no privileges.
    let cramped = |arguments: &[&str]| {
        let mut shell = std::process::Command::new("sh");
        shell.args([
            "-c",
            "trap '' XFSZ; ulimit -f 8; exec \"$0\" \"$@\"",
            env!("CARGO_BIN_EXE_wemi"),
        ]);
        Run::of(
            shell
                .args(arguments)
                .current_dir(folder.path(""))
                .output()
                .unwrap(),
        )
    };
    cramped(BUILD).ends(2, &["cannot write public", "too large"]);
    cramped(&[BUILD, &["--memory", "0"]].concat())
        .ends(2, &["temporary file in public", "too large"]);
    if cfg!(feature = "rocksdb") {
        // These dumps fit, and the store does not.
        folder.write("b.yaml", "- {type: work, title: Kullervo}");
        cramped(&["build", "b.yaml", "--out", "small"]).ends(2, &["store", "too large"]);
    }
    cramped(&["convert", "a.mrc", "-o", "a.ttl"]).ends(2, &["cannot write a.ttl"]);
    assert_eq!(
        (
            published(&folder),
            folder.read("registry.tsv"),
            folder.read("a.ttl")
        ),
        (3, registry, "earlier".into())
    );
}

#[test]
#[cfg(unix)]
fn a_read_only_folder_is_named() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    let folder = Folder::new();
    folder.write("a.mrc", records(3)).run(BUILD).ends(0, &[]);
    let allow = |name, mode| {
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap()
    };
    // Root may write anywhere, so then a copy of the command is run as nobody.
    std::fs::copy(env!("CARGO_BIN_EXE_wemi"), folder.path("wemi")).unwrap();
    let mut build = std::process::Command::new("sh");
    build
        .args(["-c", "sleep 1; exec ./wemi \"$@\"", "wemi"])
        .args(BUILD)
        .current_dir(folder.write("a.mrc", records(4)).path(""));
    if folder.path("").metadata().unwrap().uid() == 0 {
        build.uid(65534);
    }
    allow("", 0o755);
    allow("public/editions", 0o555);
    let run = Run::of(build.output().unwrap());
    allow("public/editions", 0o755);
    run.ends(2, &["public", "Permission denied"]);
    assert_eq!(published(&folder), 3);
}

#[test]
fn a_second_build_at_once_is_refused() {
    let folder = Folder::new();
    folder.write("a.mrc", records(3)).run(BUILD).ends(0, &[]);
    let lock = std::fs::File::open(folder.path("public/.wemi-lock")).unwrap();
    lock.lock().unwrap();
    folder
        .write("a.mrc", records(4))
        .run(BUILD)
        .ends(2, &["another build is writing"]);
    assert_eq!(published(&folder), 3);
}

/// `tests/data/v1` is never regenerated: every version must open it as it is.
#[test]
fn what_format_version_1_stored_still_opens() {
    let (folder, stored) = (Folder::new(), in_repository("tests/data/v1"));
    let run = |arguments: &[&str]| {
        Run::of(
            folder
                .command(arguments)
                .current_dir(&stored)
                .output()
                .unwrap(),
        )
    };
    let old = Release::open(format!("{stored}/release")).unwrap();
    assert!(old.registry().unwrap().is_some());
    assert_has(
        run(&[
            "query",
            "--query",
            "SELECT (COUNT(*) AS ?n) { ?m a frbrer:C1003 }",
            "--format",
            "csv",
        ])
        .out,
        &["n\r\n3\r\n"],
    );
    run(&["validate", "--shapes", "quality", "--fail-on", "warning"]).ends(1, &[]);
    run(&[
        "validate",
        "--shapes",
        "quality",
        "--fail-on",
        "warning",
        "--baseline",
        "baseline.json",
    ])
    .ends(0, &[]);

    // With its settings, registry and overrides, the sources give every IRI again.
    let (old, new) = (
        old.graph().unwrap(),
        crate::fixture::graph(
            "a.nt",
            run(&["convert", "--to", "ntriples"]).ends(0, &[]).out,
        ),
    );
    for pattern in [
        "?v a []",
        "?v owl:deprecated true",
        "?v dcterms:isReplacedBy []",
        "?v frbrer:P2001/frbrer:P2003 []",
    ] {
        assert!(!select(&old, pattern).is_empty(), "{pattern}");
        assert_eq!(select(&new, pattern), select(&old, pattern), "{pattern}");
    }
}
