//! MARC files as they really come: wrong lengths, wrong leaders, broken records.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wemi::{Converter, Format, Kind, Mapping};

use crate::fixture::{assert_has, convert, convert_with, graph, iso2709, values, written};

const BOOK: &str = "001 1\n100 1# $aKivi, Aleksis\n245 10 $aSju bröder & co";

fn xml_record(id: u32, title: &str) -> String {
    format!(
        "<record><leader>00000nam a2200000 i 450</leader><controlfield tag='001'>{id}</controlfield>\
         <datafield tag='100' ind1='1' ind2=' '><subfield code='a'>Kivi, Aleksis</subfield></datafield>\
         <datafield tag='245' ind1='1' ind2='0'><subfield code='a'>{title}</subfield></datafield></record>\n"
    )
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_carrier_and_encoding_gives_the_same_graph() {
    let xml = format!(
        "<collection>{}</collection>",
        xml_record(1, "Sju bröder &amp; co")
    );
    let prefixed = xml.replace('<', "<m:").replace("<m:/", "</m:").replacen(
        '>',
        " xmlns:m='http://www.loc.gov/MARC21/slim'>",
        1,
    );
    let latin1 = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{xml}")
        .chars()
        .map(|c| c as u8)
        .collect();
    let utf16 = format!("\u{FEFF}{xml}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let wrapped = format!(
        "<OAI-PMH><record><header/><metadata>{}</metadata></record></OAI-PMH>",
        xml_record(1, "<![CDATA[Sju bröder & co]]>")
    );
    let expected = written(&graph("a", iso2709(BOOK)), Format::NTriples);
    for bytes in [
        gzip(&iso2709(BOOK)),
        gzip(xml.as_bytes()),
        prefixed.into(),
        latin1,
        utf16,
        wrapped.into(),
    ] {
        assert_eq!(
            written(&graph("export.dat", bytes), Format::NTriples),
            expected
        );
    }
}

#[test]
fn utf8_under_a_marc8_leader_is_read_with_a_warning() {
    let mut bytes = iso2709(BOOK);
    bytes[9] = b' ';
    bytes[10..12].fill(b' ');
    bytes[20..24].fill(b' ');
    let conversion = convert("a.mrc", bytes);
    assert_eq!(
        values(&conversion.graph, "frbrer:P3020"),
        ["Sju bröder & co"]
    );
    assert_has(conversion.diagnostics, &["warning: leader says MARC-8"]);
}

#[test]
fn lengths_counted_in_characters_are_recovered_from_terminators() {
    let bytes = String::from_utf8(iso2709("245 10 $aSju broder\n500 ## $aNote"))
        .unwrap()
        .replace("broder", "bröder");
    let graph = graph("a.mrc", bytes);
    assert_eq!(
        values(&graph, "frbrer:P3020|isbd:P1045"),
        ["Note", "Sju bröder"]
    );
}

#[test]
fn a_record_over_99999_bytes_is_read_whole() {
    let notes: String = (0..30)
        .map(|n| format!("500 ## $a{n} {}\n", "x".repeat(5000)))
        .collect();
    assert_eq!(
        values(
            &graph("a.mrc", iso2709(&format!("245 00 $aX\n{notes}"))),
            "isbd:P1045"
        )
        .len(),
        30
    );
}

#[test]
fn a_broken_record_is_named_and_the_rest_is_converted() {
    let binary = [
        iso2709(BOOK),
        b"00030nam a22 broken\x1D\n".to_vec(),
        iso2709("001 3\n245 00 $aY"),
    ]
    .concat();
    let xml = |second: &str| {
        format!(
            "<collection>{}{second}{}</collection>",
            xml_record(1, "X"),
            xml_record(3, "Y")
        )
        .into_bytes()
    };
    for bytes in [
        binary,
        xml(&xml_record(2, "a <i>tag")),
        xml(&xml_record(2, "&nbsp;")),
        xml(&xml_record(2, "a <! b")),
        xml(&xml_record(2, "X").replace("</record>", "")),
        xml(&xml_record(2, "?"))
            .into_iter()
            .map(|b| if b == b'?' { 0xE4 } else { b })
            .collect(),
    ] {
        let conversion = convert("a", &bytes);
        assert_eq!(
            values(&conversion.graph, "dcterms:identifier"),
            ["1", "3"],
            "{}",
            conversion.diagnostics
        );
        assert_eq!(
            (conversion.diagnostics.errors(), conversion.records),
            (1, 3)
        );
        assert_has(conversion.diagnostics, &["record 2"]);
        assert_eq!(
            convert_with(Converter::default().lenient(), &[("a", &bytes)])
                .diagnostics
                .errors(),
            0
        );
    }
}

#[test]
fn a_lost_terminator_does_not_swallow_the_next_record_in_silence() {
    let mut first = iso2709(BOOK);
    first.pop();
    assert_eq!(
        convert("a.mrc", [first, iso2709("001 2\n245 00 $aY")].concat())
            .diagnostics
            .errors(),
        1
    );
}

#[test]
fn truncation_is_reported_in_every_carrier() {
    let binary = iso2709(&format!("{BOOK}\n\n001 2\n245 00 $aY"));
    let xml = format!("<collection>{}{}", xml_record(1, "X"), xml_record(2, "Y")).into_bytes();
    let zipped = gzip(&binary);
    for bytes in [
        &binary[..binary.len() - 5],
        &xml,
        &xml[..xml.len() - 30],
        &zipped[..zipped.len() - 6],
    ] {
        let conversion = convert("a", bytes);
        assert!(conversion.graph.count(Kind::Manifestation) >= 1);
        assert_has(conversion.diagnostics, &["error: the file is truncated"]);
    }
}

#[test]
fn a_code_page_is_read_when_it_is_named() {
    let mut bytes = iso2709("245 10 $aSju br?der");
    bytes
        .iter_mut()
        .filter(|byte| **byte == b'?')
        .for_each(|byte| *byte = 0xF6);
    assert_has(
        convert("a.mrc", &bytes).diagnostics,
        &["warning: record is not in UTF-8", "--encoding"],
    );
    let converter = Converter::default().with_encoding("windows-1252").unwrap();
    assert_eq!(
        values(
            &convert_with(converter, &[("a.mrc", &bytes)]).graph,
            "frbrer:P3020"
        ),
        ["Sju bröder"]
    );
}

#[test]
fn a_classification_record_is_refused_by_name() {
    let conversion = convert("a.mrc", iso2709("LDR nw \n153 ## $a894.541"));
    assert_has(
        conversion.diagnostics,
        &["error: record is a classification"],
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(2709), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_input_never_panics_and_gives_a_readable_dump(
        source in 0..4usize,
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..6),
    ) {
        let rich = "001 1\n008 000000s1919####fi############000#0#swe#d\n020 ## $a0306406152\n041 ## $aswefin\n\
            100 1# $aKivi, Å.$0http://x.org/1\n240 10 $aÖ.$lSv\n245 13 $aEn ö :$bb = c /$cKivi ; övers. Lé.\n\
            260 ## $a[Å :$c1919]\n650 #7 $aÄ$zÖ$2yso\n700 1# $aLé, P.\n856 40 $uhttp://x.org/%C3ö";
        let mut bytes = match source {
            0 => iso2709(rich),
            1 => format!("<collection>{}</collection>", xml_record(1, "ö &amp; &#228;")).into(),
            2 => "- &a {type: work, id: ö, title: [1, \"b\"]}\n- type: expression\n  realization_of: *a\n".into(),
            _ => r#"[{"type": "work", "title": ["ö", 1.50], "realized_through": {"language": "sv"}}]"#.into(),
        };
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        for encoding in ["utf-8", "latin1"] {
            let mut converter = Converter::new(Mapping::default()).with_encoding(encoding).unwrap();
            let _ = converter.add_reader("a", &bytes[..]);
            let made = converter.finish().graph;
            if !made.is_empty() {
                prop_assert_eq!(graph("a.ttl", written(&made, Format::Turtle)).len(), made.len());
            }
        }
    }
}
