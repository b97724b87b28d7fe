//! Every carrier and character set of MARC, and the limits on them.

use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wemi::{Converter, Format, InputFormat, Kind};

use crate::fixture::{
    Folder, assert_has, convert, convert_with, graph, iso2709, marc, values, written,
};

const RECORD: &str = "001 7\n008 ######s1869##############################\n100 1# $aKivi, Aleksis\n245 10 $aLéa $5 /$cKivi";
const MRK: &str = "=LDR  00000nam\\\\2200000\\i\\4500\r\n=001  7\r\n=100  1\\$aKivi, Aleksis\r\n=245  10$aL{acute}ea {dollar}5 /\r\n$cKivi\r\n";
const ALEPH: &str = "000000007 FMT   L BK\n000000007 LDR   L ^^^^^nam^a22^^^^^^i^4500\n000000007 001   L 7\n000000007 1001  L $$aKivi, Aleksis\n000000007 24510 L $$aLéa $5 /$$cKivi\n";
const JSON: &str = r#"{"leader": "00000nam a2200000 i 4500", "fields": [{"001": "7"}, {"100": {"ind1": "1", "ind2": " ", "subfields": [{"a": "Kivi, Aleksis"}]}}, {"245": {"ind1": "1", "ind2": "0", "subfields": [{"a": "Léa $5 /"}, {"c": "Kivi"}]}}]}"#;
const XML: &str = r#"<record><leader>00000nam a2200000 i 4500</leader><controlfield tag="001">7</controlfield><datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis</subfield></datafield><datafield tag="245" ind1="1" ind2="0"><subfield code="a">Léa $5 /</subfield><subfield code="c">Kivi</subfield></datafield></record>"#;

fn oai(datestamp: &str, body: Option<&str>) -> String {
    let (status, metadata) = body.map_or((" status=\"deleted\"", String::new()), |xml| {
        ("", format!("<metadata>{xml}</metadata>"))
    });
    format!(
        "<OAI-PMH><ListRecords><record><header{status}><identifier>oai:x:7</identifier><datestamp>{datestamp}</datestamp></header>{metadata}</record></ListRecords></OAI-PMH>"
    )
}

/// One record with this title in these bytes, and this position 9 of the leader.
fn titled(title: &[u8], coding: u8) -> Vec<u8> {
    let filler = "~".repeat(title.len());
    let mut record = iso2709(&format!("001 1\n245 10 $a{filler}"));
    let at = record.len() - 2 - title.len();
    record[at..at + title.len()].copy_from_slice(title);
    record[9] = coding;
    record
}

#[test]
fn one_record_gives_one_graph_in_every_carrier() {
    let packed = XML.replace('<', "&lt;");
    let carriers = [
        MRK.to_owned(),
        ALEPH.into(),
        JSON.into(),
        format!("[\n{JSON}\n]"),
        oai("2020-01-01", Some(XML)),
        format!("<collection xmlns=\"info:lc/xmlns/marcxchange-v2\">{XML}</collection>"),
        format!(
            "<searchRetrieveResponse xmlns=\"x\"><records><record><recordData>{packed}</recordData></record></records></searchRetrieveResponse>"
        ),
    ];
    let expected = graph("a", format!("<collection>{XML}</collection>"));
    assert_eq!(values(&expected, "frbrer:P3020"), ["Léa $5"]);
    for text in carriers {
        assert_eq!(
            written(&graph("export", &text), Format::NTriples),
            written(&expected, Format::NTriples),
            "{text}"
        );
    }
}

#[test]
fn a_broken_record_costs_only_itself_and_is_saved_as_it_came() {
    let broken_xml = XML.replace("</subfield>", "");
    for (good, broken, around) in [
        (JSON, "{\"leader\": \"", ["", ""]),
        (ALEPH, "000000009 LDR   L x\nnonsense", ["", ""]),
        (XML, &broken_xml, ["<collection>", "</collection>"]),
    ] {
        let folder = Folder::new();
        folder.write(
            "in",
            format!(
                "{}{good}\n{broken}\n{}\n{}",
                around[0],
                good.replace('7', "8"),
                around[1]
            ),
        );
        let run = folder
            .run(&["convert", "in", "--rejects", "bad"])
            .ends(1, &["record 2", "not well-formed"]);
        assert_eq!(graph("a.ttl", run.out).count(Kind::Manifestation), 2);
        assert_eq!(folder.read("bad").trim(), broken);
    }
}

#[test]
fn a_harvested_deletion_removes_the_record_unless_that_is_later() {
    let count = |first: &[u8]| {
        let files = [
            ("a", first),
            ("b", &oai("2021-06-01", None).into_bytes()[..]),
        ];
        convert_with(Converter::default(), &files)
            .graph
            .count(Kind::Manifestation)
    };
    assert_eq!(count(oai("2020-01-01", Some(XML)).as_bytes()), 0);
    assert_eq!(count(&iso2709(RECORD)), 0);
    assert_eq!(count(oai("2022-01-01", Some(XML)).as_bytes()), 1);
}

#[test]
fn every_script_of_marc_8_is_read() {
    for (bytes, title) in [
        (&b"\xA1\xE2od\xE2z Vi\xF2\xE3et"[..], "Łódź Việt"),
        (b"\xEBt\xECsar", "t\u{361}sar"),
        (b"\x1B(NmOSKWA\x1B(B 1", "Москва 1"),
        (b"\x1B(Sabd\x1B(B", "αβγ"),
        (b"\x1B(2`ab\x1B(B", "אבג"),
        (b"\x1B(3GH\x1B(B", "اب"),
        (b"\x1B$1!04!BX\x1B(B", "中文"),
        (b"H\x1Bb2\x1BsO", "H₂O"),
        (b"5 &#x20AC;", "5 €"),
    ] {
        let conversion = convert("a.mrc", titled(bytes, b' '));
        assert_eq!(values(&conversion.graph, "frbrer:P3020"), [title]);
        assert_eq!(conversion.diagnostics.to_string(), "");
    }
}

#[test]
fn the_encoding_is_decided_for_each_record_with_one_warning() {
    let records = [
        titled(b"Br\xE8oder", b'a'),
        titled("Bröder".as_bytes(), b' '),
        titled(b"S\xE8oder", b'a'),
    ];
    let mut numbered = records.concat();
    let numbers = numbered
        .windows(3)
        .enumerate()
        .filter(|(_, three)| three == b"\x1E1\x1E")
        .map(|(at, _)| at + 1);
    numbers
        .collect::<Vec<_>>()
        .into_iter()
        .zip(b'1'..)
        .for_each(|(at, digit)| numbered[at] = digit);
    let conversion = convert("a.mrc", numbered);
    assert_eq!(
        values(&conversion.graph, "frbrer:P3020"),
        ["Bröder", "Bröder", "Söder"]
    );
    assert_has(
        &conversion.diagnostics,
        &[
            "is in MARC-8 and was read so (2 times)",
            "is in UTF-8 and was read so",
        ],
    );
}

#[test]
fn a_code_page_is_guessed_aloud_and_can_be_named() {
    let record = titled(
        b"\xCE\xF1\xED\xEE\xE2\xFB \xF0\xE0\xF1\xF7\xE5\xF2\xE0 \xF1\xE5\xF2\xE5\xE9",
        b' ',
    );
    let guessed = convert("a.mrc", &record);
    assert_eq!(
        values(&guessed.graph, "frbrer:P3020"),
        ["Основы расчета сетей"]
    );
    assert_has(
        &guessed.diagnostics,
        &["a guess", "--encoding windows-1251"],
    );
    let named = convert_with(
        Converter::default().with_encoding("windows-1250").unwrap(),
        &[("a", &titled(b"\xC8as", b' '))],
    );
    assert_eq!(
        (
            values(&named.graph, "frbrer:P3020"),
            named.diagnostics.warnings()
        ),
        (vec!["Čas".into()], 0)
    );
}

#[test]
fn unimarc_is_in_iso_5426() {
    let mut record = iso2709("001 1\n200 1# $aMis~erables");
    record
        .iter_mut()
        .filter(|byte| **byte == b'~')
        .for_each(|byte| *byte = 0xC2);
    assert_eq!(
        values(&graph("a.mrc", record), "frbrer:P3020"),
        ["Misérables"]
    );
}

#[test]
fn a_leader_that_has_lost_a_blank_is_read() {
    let mut record = iso2709(RECORD);
    record.remove(23);
    assert_eq!(
        values(&graph("a.mrc", record), "frbrer:P3021"),
        values(&marc(RECORD), "frbrer:P3021")
    );
}

#[test]
fn input_past_a_limit_is_refused() {
    let huge = "x".repeat(17 << 20);
    for text in [
        XML.replace("Léa", &huge),
        JSON.replace("Léa", &huge),
        MRK.replace("Kivi, A", &huge),
    ] {
        assert_has(convert("a", text).diagnostics, &["larger than 16 MiB"]);
    }
    let mut bomb = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    bomb.write_all(&iso2709(RECORD)).unwrap();
    (0..70).for_each(|_| bomb.write_all(&[b' '; 1 << 20]).unwrap());
    assert_has(
        convert("a", bomb.finish().unwrap()).diagnostics,
        &["expands to over 250 times"],
    );
}

fn samples() -> Vec<(InputFormat, Vec<u8>)> {
    let text = |format, text: &str| (format, text.repeat(2).into_bytes());
    vec![
        (
            InputFormat::Marc,
            [iso2709(RECORD), titled(b"\x1B$1!04\x1B(N\xE2a&#x41;", b' ')].concat(),
        ),
        (InputFormat::Marc, iso2709(crate::unimarc::BOOK)),
        (InputFormat::Marc, iso2709(crate::authorities::TWAIN)),
        text(InputFormat::MarcXml, &oai("2020", Some(XML))),
        text(InputFormat::MarcJson, JSON),
        text(InputFormat::MarcMaker, MRK),
        text(InputFormat::Aleph, ALEPH),
        text(
            InputFormat::Csv,
            "Title,Author,ISBN\n\"Lea, 1\",Aleksis Kivi (1834-1872),0306406152\n",
        ),
        text(
            InputFormat::Isbd,
            "1. Kivi, A.\nLea : näytelmä / A. Kivi. – 2. p. – Turku : W, 1869 (Åbo). – 6 s. ; 9 cm. – (S ; 1).\n1: Ö. – 1870. – 3 s.\nISBN 1-2-3-4\n",
        ),
        (
            InputFormat::Xlsx,
            include_bytes!("../data/books.xlsx").into(),
        ),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn damaged_input_gives_a_message_or_a_sound_graph(
        (format, mut bytes) in prop::sample::select(samples()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, "(?s).|[\\x1B\\x1D-\\x1F\n\"$<{.;:/(]|"), 1..6),
    ) {
        for (at, removed, inserted) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..(at + removed).min(bytes.len()), inserted.bytes());
        }
        let mut converter = Converter::default().with_format(format);
        let refusal = converter.add_reader("a", &bytes[..]).err();
        let conversion = converter.finish();
        prop_assert!(refusal.is_some() || !conversion.graph.is_empty() || !conversion.diagnostics.to_string().is_empty());
        prop_assert_eq!(graph("a.nt", written(&conversion.graph, Format::NTriples) + "# end").len(), conversion.graph.len());
    }
}
