//! Compression, archives, workbooks, and formats that are refused by name.

use std::io::{Cursor, Write};

use wemi::Converter;
use zip::write::SimpleFileOptions;

use crate::fixture::{Folder, assert_has, graph, in_repository, iso2709, values};

fn tar(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        builder.append_data(&mut header, name, *content).unwrap();
    }
    builder.into_inner().unwrap()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        writer
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn bzip2(content: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

fn zstd(content: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(content, ruzstd::encoding::CompressionLevel::Fastest)
}

fn book(title: &str) -> Vec<u8> {
    iso2709(&format!("001 {title}\n245 00 $a{title}"))
}

/// The error or the messages.
fn complaint(name: &str, content: &[u8]) -> String {
    let mut converter = Converter::default();
    match converter.add_reader(name, content) {
        Err(error) => error.to_string(),
        Ok(()) => converter.finish().diagnostics.to_string(),
    }
}

#[test]
fn every_file_of_an_archive_and_every_part_of_a_stream_is_read() {
    let (a, b) = (book("A"), book("B"));
    let files: [(&str, &[u8]); 4] = [
        ("x/a.mrc", &a),
        ("x/b.csv.bz2", &bzip2(b"title,year\nB,1999\n")),
        ("README", b"Hello."),
        ("__MACOSX/x/._a.mrc", b"\0\x05"),
    ];
    let xz = std::fs::read(in_repository("tests/data/two-streams.mrk.xz")).unwrap();
    for content in [
        tar(&files),
        zip(&files),
        zstd(&tar(&files)),
        zip(&[("inner.tar.bz2", &bzip2(&tar(&files)))]),
        [tar(&[("a", &a)]), tar(&[("b", &b)])].concat(),
        [zstd(&a), zstd(&b)].concat(),
        [bzip2(&a), bzip2(&b)].concat(),
        xz,
    ] {
        assert_eq!(
            values(&graph("export", content), "frbrer:P3020"),
            ["A", "B"]
        );
    }
}

#[test]
fn a_damaged_or_endless_archive_is_named() {
    let many = book("A").repeat(100);
    let whole = tar(&[("a.mrc", &many), ("b.mrc", &many)]);
    assert_has(
        complaint("a.tar", &whole[..3000]),
        &["a.tar: the archive cannot be read whole"],
    );
    let whole = zip(&[("a.mrc", &many)]);
    assert_has(
        complaint("a.zip", &whole[..whole.len() - 30]),
        &["cannot be read whole"],
    );
    let blank = zstd(&vec![b'\n'; 1 << 20]).repeat(70);
    assert_has(
        complaint("a.zst", &[zstd(b"title,year\nA,1\n"), blank].concat()),
        &["250 times"],
    );
    let deep = zip(&[("a", &zip(&[("b", &zip(&[("c.mrc", &many)]))]))]);
    assert_has(complaint("a.zip", &deep), &["too deep"]);
    assert_has(
        complaint("a.zip", &zip(&[("wemi.toml", b"withhold = ['500']")])),
        &["no effect"],
    );
    assert_has(
        complaint("a.zip", &zip(&[("README", b"Hello.")])),
        &["no files that can be read"],
    );
}

#[test]
fn older_and_open_workbooks_are_read() {
    for name in ["books.xls", "books.ods"] {
        let graph = graph(
            "export",
            std::fs::read(in_repository(&format!("tests/data/{name}"))).unwrap(),
        );
        assert_eq!(values(&graph, "frbrer:P3020"), ["1984", "Sju bröder"]);
        assert_eq!(values(&graph, "frbrer:P3028"), ["9789510123454"]);
    }
}

#[test]
fn another_bibliographic_format_is_refused_by_its_name() {
    for (format, text) in [
        (
            "MODS",
            "<mods:mods xmlns:mods='x'><mods:recordOrigin>www.loc.gov/MARC21/slim</mods:recordOrigin></mods:mods>",
        ),
        (
            "Dublin Core",
            "<OAI-PMH><record><header status='deleted'/></record><oai_dc:dc><dc:title>A</dc:title>",
        ),
        ("ONIX", "<?xml version='1.0'?><ONIXMessage release='3.0'>"),
        (
            "PICA",
            "<collection><record><datafield tag='021A'><subfield code='a'>A",
        ),
        ("PICA", "003@ $0123\n021A $aDer Hafen$hvon Ek, Bo\n"),
        ("PICA", "[[[\"003@\", null, \"0\", \"123\"]]]"),
        (
            "RIS",
            "TY  - BOOK\r\nAU  - Ek, Bo\r\nTI  - Title, the\r\nER  - \r\n",
        ),
        (
            "BibTeX",
            "% Books\n@book{ek,\n  title = {A},\n  author = {Ek, Bo},\n}\n",
        ),
        (
            "CSL-JSON",
            "[{\"id\": \"a\", \"type\": \"book\", \"title\": \"A\"}]",
        ),
    ] {
        assert_has(
            complaint("export.txt", text.as_bytes()),
            &[&format!("this is {format},")],
        );
    }
    let folder = Folder::new();
    folder
        .write("in/a.mrc", book("A"))
        .write("in/b.ris", "TY  - BOOK\nER  - \n");
    folder
        .run(&["convert", "in"])
        .ends(0, &["warning: skipped a file of records", "this is RIS"]);
}

#[test]
fn records_are_never_run_together() {
    for text in [
        "000000001 LDR   L 00000nam\r000000001 24500 L $$aA\r000000002 LDR   L 00000nam\r000000002 24500 L $$aB\r",
        "=LDR  00000nam\r\n=245  00$aA\r=LDR  00000nam\n=245  00$aB\r",
        "=001  1\n=245  00$aA\n=001  2\n=245  00$aB\n",
        "title\tyear\rA\t1\rB\t2\r",
    ] {
        assert_eq!(values(&graph("export", text), "frbrer:P3020"), ["A", "B"]);
    }
    assert_has(
        complaint("a.mrc", &iso2709("001 1\n245 00 $aA\n001 2\n245 00 $aB")),
        &["run together"],
    );
}
