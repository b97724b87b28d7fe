//! The names that formats have on the command line.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::{Format, InputFormat, ReportFormat, Severity, Vocabulary};

/// Each value with its names. The first is shown, and the others are accepted too.
pub(super) type Names<T> = &'static [(&'static [&'static str], T)];

pub(super) const OUTPUT: Names<Format> = &[
    (&["turtle", "ttl"], Format::Turtle),
    (&["jsonld", "json-ld"], Format::JsonLd),
    (&["ntriples", "nt"], Format::NTriples),
    (&["nquads", "nq"], Format::NQuads),
    (&["trig"], Format::TriG),
    (&["rdfxml", "rdf"], Format::RdfXml),
    (&["entities", "yaml", "yml"], Format::Entities),
    (&["entities-json"], Format::EntitiesJson),
    (
        &["entities-jsonl", "jsonl", "ndjson"],
        Format::EntitiesJsonLines,
    ),
];

pub(super) const INPUT: Names<InputFormat> = &[
    (&["marc", "iso2709", "mrc"], InputFormat::Marc),
    (&["marcxml", "marcxchange"], InputFormat::MarcXml),
    (&["marc-json", "marc-in-json"], InputFormat::MarcJson),
    (&["mrk", "marcmaker"], InputFormat::MarcMaker),
    (&["aleph", "alephseq"], InputFormat::Aleph),
    (&["csv", "tsv"], InputFormat::Csv),
    (&["xlsx", "xls", "ods"], InputFormat::Xlsx),
    (&["isbd"], InputFormat::Isbd),
    (&["entities", "yaml"], InputFormat::Entities),
    (
        &["entities-json", "entities-jsonl", "json", "jsonl"],
        InputFormat::EntitiesJson,
    ),
    (&["turtle", "ttl"], InputFormat::Turtle),
    (&["jsonld", "json-ld"], InputFormat::JsonLd),
    (&["ntriples", "nt"], InputFormat::NTriples),
    (&["nquads", "nq"], InputFormat::NQuads),
    (&["trig"], InputFormat::TriG),
    (&["n3"], InputFormat::N3),
    (&["rdfxml", "rdf"], InputFormat::RdfXml),
];

pub(super) const REPORT: Names<ReportFormat> = &[
    (&["text"], ReportFormat::Text),
    (&["json"], ReportFormat::Json),
    (&["turtle", "ttl"], ReportFormat::Turtle),
    (&["junit"], ReportFormat::Junit),
    (&["sarif"], ReportFormat::Sarif),
    (&["github"], ReportFormat::Github),
];

pub(super) const VOCABULARY: Names<Vocabulary> = &[
    (&[Vocabulary::FrbrCore.name()], Vocabulary::FrbrCore),
    (&[Vocabulary::Lrm.name()], Vocabulary::Lrm),
    (&[Vocabulary::Bibframe.name()], Vocabulary::Bibframe),
    (
        &[Vocabulary::Schema.name(), "schema.org"],
        Vocabulary::Schema,
    ),
];

pub(super) const SEVERITY: Names<Severity> = &[
    (&["violation", "error"], Severity::Violation),
    (&["warning"], Severity::Warning),
    (&["info"], Severity::Info),
];

pub(super) fn find<T: Copy>(table: Names<T>, name: &str) -> Option<T> {
    let row = table
        .iter()
        .find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
    row.map(|(_, value)| *value)
}

pub(super) fn parser<T: Copy + Send + Sync>(table: Names<T>) -> impl TypedValueParser<Value = T> {
    let values = table
        .iter()
        .map(|(names, _)| PossibleValue::new(names[0]).aliases(names[1..].iter().copied()));
    PossibleValuesParser::new(values).try_map(move |name| find(table, &name).ok_or("unknown name"))
}
