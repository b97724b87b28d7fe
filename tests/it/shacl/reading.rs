//! RDF is read whole, or what is lost is named.

use crate::fixture::{Folder, assert_has, convert, graph, values, with_prefixes};

/// The line of each error.
fn bad_lines(name: &str, text: &str) -> (Vec<u64>, usize) {
    let converter = wemi::Converter::default().with_every_message();
    let conversion = crate::fixture::convert_with(converter, &[(name, text.as_bytes())]);
    let errors = conversion.diagnostics.messages();
    let errors = errors.filter(|it| it.severity == wemi::Severity::Violation);
    (
        errors.map(|it| it.location.line().unwrap()).collect(),
        conversion.graph.len(),
    )
}

#[test]
fn every_bad_statement_is_reported_once_and_the_rest_is_read() {
    let turtle = with_prefixes(
        "
        ex:a ex:p 1 .
        ex:b nope:p ex:x ;
            ex:q ex:y, ex:z ; ex:r 'more' . # of the same statement
        ex:c ex:p 3 .
        <http://example.org/d e> ex:p 4 .
        ex:f ex:p 'five'@ .
        ex:g ex:p 6 .",
    );
    assert_eq!(bad_lines("a.ttl", &turtle), (vec![3, 6, 7], 3));
    let unclosed = with_prefixes(
        "\nex:a ex:p \"open .\nex:b ex:p \"x\" .\nex:c ex:p <open .\nex:d ex:p \"y\" .\nex:e ex:p 1 ;",
    );
    assert_eq!(bad_lines("a.ttl", &unclosed), (vec![2, 4, 6], 3));
    let trig = with_prefixes("\nex:g {\nex:a nope:p 1 .\nex:b ex:p 2 .\n}\nex:c ex:p .\n");
    assert_eq!(bad_lines("a.trig", &trig), (vec![3, 6], 1));
    let lines = "<a:a> <a:p> <a:o> .\n<a:b> <a:p> .\n<a:c> <a:p> <a:o> .\n<a: d> <a:p> <a:o> .\n";
    assert_eq!(bad_lines("a.nt", lines), (vec![2, 4], 2));
    let xml = rdf_xml(
        "",
        "\n<Book rdf:about='a:b c'/>\n<Book rdf:about='a:d'/>\n\
         <Book rdf:about='a:e'><title xml:lang='en_GB'>x</title></Book>",
    );
    assert_eq!(bad_lines("a.rdf", &xml), (vec![2, 4], 2));
}

#[test]
fn json_ld_drops_nothing_in_silence() {
    let conversion = convert(
        "a.jsonld",
        r#"{"@context": {"title": "http://example.org/title", "hidden": null}, "@graph": [
            {"@id": "a:good", "title": {"@value": "x", "@language": "EN-gb"}, "hidden": 1},
            {"@id": "http://example.org/winter harbour", "title": "y"},
            {"@id": "a:tag", "title": {"@value": "z", "@language": "en_GB"}},
            {"@id": "a:key", "titel": "w", "@Type": "a:Book"}]}"#,
    );
    let diagnostics = &conversion.diagnostics;
    assert_eq!(
        (diagnostics.errors(), diagnostics.warnings()),
        (2, 2),
        "{diagnostics}"
    );
    assert_has(
        diagnostics,
        &[
            "a.jsonld:3: <http://example.org/winter harbour>",
            "a.jsonld:4: \"en_",
            "a.jsonld:5: titel",
            "did you mean @type?",
        ],
    );
    let triples: Vec<String> = conversion
        .graph
        .triples()
        .map(|it| it.to_string())
        .collect();
    assert_eq!(
        triples,
        [r#"<a:good> <http://example.org/title> "x"@en-gb"#]
    );
}

fn rdf_xml(prolog: &str, body: &str) -> String {
    format!(
        "{prolog}<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' \
         xmlns='http://example.org/'>{body}</rdf:RDF>"
    )
}

fn titles(content: impl AsRef<[u8]>) -> Vec<String> {
    values(&graph("a.rdf", content), "<http://example.org/title>")
}

#[test]
fn rdf_xml_is_read_in_the_encoding_that_it_declares() {
    let document = |encoding: &str, title: &str| {
        let prolog = format!("<?xml version='1.0' encoding='{encoding}'?>\r\n");
        rdf_xml(
            &prolog,
            &format!("<Book rdf:about='a:a'><title>{title}</title></Book>"),
        )
    };
    for (label, title) in [
        ("ISO-8859-1", "Saltvägen"),
        ("KOI8-R", "Соль"),
        ("Shift_JIS", "塩"),
        ("ISO-2022-JP", "塩"),
    ] {
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        assert_eq!(titles(encoding.encode(&document(label, title)).0), [title]);
    }
    let utf16 = format!("\u{FEFF}{}", document("UTF-16", "Saltvägen"));
    let utf16: Vec<u8> = utf16.encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(titles(utf16), ["Saltvägen"]);
    assert_eq!(titles(document("US-ASCII", "v&#228;g\r\nen")), ["väg\nen"]);
}

#[test]
fn rdf_xml_may_have_any_internal_entity() {
    let doctype = r#"<!DOCTYPE rdf:RDF [
        <!-- <!ENTITY later "commented out"> ]> isn't read -->
        <!ENTITY both '&later; "road"'>
        <!ENTITY later "salt">
        <!ENTITY later "second">
        <!ENTITY % more "<!ENTITY ex 'http://example.org/'>"> %more;
        <!ENTITY markup "<title>a &#38;#60; b &amp; c</title>">
        <!ENTITY unused SYSTEM "other.xml">
        <!ELEMENT title (#PCDATA)>
    ]>"#;
    let body = r#"<Book rdf:about="&ex;a" xmlns:e="&ex;" e:title="&both;">&markup;
        <title>x<!-- &unused; -->y<![CDATA[&later;<]]></title></Book>"#;
    assert_eq!(
        titles(rdf_xml(doctype, body)),
        ["a < b & c", "salt \"road\"", "xy&later;<"]
    );
}

#[test]
fn rdf_xml_that_cannot_be_read_whole_is_an_error() {
    let with = |entities: &str| {
        let doctype = format!("<!DOCTYPE rdf:RDF [{entities}]>");
        rdf_xml(&doctype, "<Book rdf:about='a:a'><title>&e0;</title></Book>")
    };
    let growing: String = (0..30)
        .map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};'>", n + 1))
        .collect();
    let whole = rdf_xml("", "<Book rdf:about='a:a'/>");
    for (text, cause) in [
        (
            with(&format!("{growing}<!ENTITY e30 ''>")),
            "more than 1 MiB",
        ),
        (with("<!ENTITY e0 '&e0;'>"), "contains itself"),
        (with("<!ENTITY e0 SYSTEM 'other.xml'>"), "external entity"),
        (whole.replace("</rdf:RDF>", ""), "truncated"),
    ] {
        let diagnostics = convert("a.rdf", text).diagnostics;
        assert_eq!(diagnostics.errors(), 1, "{cause}");
        assert_has(diagnostics, &[cause]);
    }
}

#[test]
#[cfg(not(feature = "rdf-12"))]
fn a_build_without_rdf_12_says_that_a_file_has_it() {
    for (name, text) in [
        ("a.ttl", "VERSION \"1.2\"\n<a:s> <a:p> <a:o> ."),
        ("a.ttl", "<< <a:s> <a:p> <a:o> >> <a:q> 1 ."),
        ("a.ttl", "<a:s> <a:p> <a:o> {| <a:q> 1 |} ."),
        ("a.nt", "<a:s> <a:p> <<( <a:s> <a:p> <a:o> )>> ."),
        ("a.nt", "<a:s> <a:p> \"x\"@ar--rtl ."),
    ] {
        assert_has(
            convert(name, text).diagnostics,
            &["the file is RDF 1.2", "rdf-12"],
        );
    }
}

#[test]
#[cfg(feature = "rdf-12")]
fn rdf_12_is_validated_and_comes_back_from_each_format() {
    use wemi::{Format, Shapes};

    use crate::fixture::{turtle, written};

    let data = turtle("ex:a ex:title 'ملح'@ar--rtl ~ ex:claim {| ex:source ex:b |} .");
    for (format, name) in [
        (Format::Turtle, "a.ttl"),
        (Format::NQuads, "a.nq"),
        (Format::RdfXml, "a.rdf"),
    ] {
        assert!(
            graph(name, written(&data, format))
                .triples()
                .eq(data.triples()),
            "{name}"
        );
    }
    assert!(data.write(Format::JsonLd, Vec::new()).is_err());
    let plain = turtle("ex:a ex:title 'ملح'@ar--rtl .");
    assert!(
        graph("a.jsonld", written(&plain, Format::JsonLd))
            .triples()
            .eq(plain.triples())
    );

    let shapes = turtle(
        "ex:T sh:targetObjectsOf ex:title ; sh:languageIn ('ar') ; sh:datatype rdf:dirLangString .
         ex:R sh:targetObjectsOf rdf:reifies ; sh:nodeKind sh:IRI .
         ex:Q sh:targetNode ex:claim ; sh:sparql [ sh:select
            'SELECT $this ?value { $this rdf:reifies <<( ?value ex:title ?title )>> }' ] .",
    );
    let report = Shapes::new(shapes).unwrap().validate(&data).unwrap();
    assert_has(
        &report,
        &[
            "2 violations",
            "<<( ex:a ex:title \"ملح\"@ar--rtl )>>",
            "ex:claim: ex:a",
        ],
    );
}

#[test]
fn a_context_beside_the_file_is_read_and_a_missing_one_is_named() {
    let folder = Folder::new();
    let document =
        |context: &str| format!(r#"{{"@context": "{context}", "@id": "a:a", "title": "Salt"}}"#);
    folder
        .write("d/relative.jsonld", document("terms.jsonld"))
        .write(
            "d/remote.jsonld",
            document("https://example.org/terms.jsonld"),
        );
    let convert = |file| folder.run(&["convert", file, "--to", "nt"]);
    convert("d/relative.jsonld").ends(1, &["terms.jsonld", "--context"]);
    convert("d/remote.jsonld").ends(
        1,
        &["https://example.org/terms.jsonld is not fetched", "--fetch"],
    );

    folder.write(
        "d/terms.jsonld",
        r#"{"@context": {"@vocab": "http://example.org/"}}"#,
    );
    assert_has(
        convert("d/relative.jsonld").ends(0, &[]).out,
        &["<http://example.org/title>"],
    );
    convert("d/remote.jsonld").ends(1, &["--context d/terms.jsonld"]);
}
