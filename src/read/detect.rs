//! Tells a format from the first bytes. The file's name only settles ties.

use std::sync::LazyLock;

use oxigraph::io::{RdfFormat, RdfParser};
use regex::Regex;

use super::{foreign, stray, table};
use crate::{Error, ErrorKind, Result};

/// Ends the error for a catalogue in a format that is known by name.
pub(crate) const NOT_READ: &str = "a format that wemi does not read";

/// In the error for XML that is plainly not meant as data.
pub(crate) const OTHER_XML: &str = "XML of another kind, with no MARC records or RDF in it";

/// A format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputFormat {
    /// MARC 21 or UNIMARC in ISO 2709.
    Marc,
    /// MARCXML or MarcXchange, also inside an OAI-PMH or SRU reply.
    MarcXml,
    /// MARC-in-JSON, as an array or a record a line.
    MarcJson,
    /// MARCMaker text, as in `.mrk` files.
    MarcMaker,
    /// Aleph sequential.
    Aleph,
    /// A table in CSV or TSV, with a manifestation in each row.
    Csv,
    /// The same in a workbook: XLSX, XLS or ODS.
    Xlsx,
    /// ISBD descriptions as plain text.
    Isbd,
    /// An entity file in YAML.
    Entities,
    /// An entity file in JSON or JSON Lines.
    EntitiesJson,
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// N-Quads.
    NQuads,
    /// TriG.
    TriG,
    /// Notation3, as far as it is RDF.
    N3,
    /// RDF/XML.
    RdfXml,
    /// JSON-LD.
    JsonLd,
}

impl InputFormat {
    /// The format that a file's name suggests.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let packed = [".gz", ".bz2", ".xz", ".zst"]
            .iter()
            .find_map(|end| name.strip_suffix(end));
        Some(match packed.unwrap_or(&name).rsplit_once('.')?.1 {
            "mrc" | "marc" | "iso" => Self::Marc,
            "xml" | "marcxml" => Self::MarcXml,
            "mrk" | "mrk8" => Self::MarcMaker,
            "aleph" | "alephseq" | "seq" => Self::Aleph,
            "csv" | "tsv" | "tab" => Self::Csv,
            "xlsx" | "xls" | "ods" => Self::Xlsx,
            "isbd" => Self::Isbd,
            "yaml" | "yml" => Self::Entities,
            "json" | "jsonl" | "ndjson" => Self::EntitiesJson,
            "ttl" => Self::Turtle,
            "nt" => Self::NTriples,
            "nq" => Self::NQuads,
            "trig" => Self::TriG,
            "n3" => Self::N3,
            "rdf" | "owl" => Self::RdfXml,
            "jsonld" => Self::JsonLd,
            _ => return None,
        })
    }

    fn is_turtle_family(self) -> bool {
        matches!(
            self,
            Self::Turtle | Self::NTriples | Self::NQuads | Self::TriG | Self::N3
        )
    }
}

/// The format of a file that is not text.
pub(super) fn binary_format(head: &[u8], name: &str) -> Option<InputFormat> {
    let has = |part: &[u8]| memchr::memmem::find(head, part).is_some();
    let is_named = InputFormat::from_name(name) == Some(InputFormat::Xlsx);
    let is_workbook = if head.starts_with(b"PK\x03\x04") {
        is_named
            || has(b"xl/workbook")
            || has(b"xl/worksheets/")
            || has(b"opendocument.spreadsheet")
    } else if head.starts_with(table::COMPOUND_FILE) {
        // The name of the stream, or the record that starts it.
        is_named || has(b"W\0o\0r\0k\0b\0o\0o\0k\0") || has(b"\x09\x08\x10\0\0\x06\x05\0")
    } else {
        return (!super::archive::is_tar(head) && is_iso2709(head)).then_some(InputFormat::Marc);
    };
    is_workbook.then_some(InputFormat::Xlsx)
}

fn is_iso2709(head: &[u8]) -> bool {
    let head = head
        .strip_prefix(b"\xEF\xBB\xBF")
        .unwrap_or(head)
        .trim_ascii_start();
    let digits = |range| {
        head.get(range)
            .is_some_and(|run: &[u8]| run.iter().all(u8::is_ascii_digit))
    };
    let has_leader = digits(0..5) && digits(12..17) && head[5].is_ascii_alphabetic();
    // Where the first leader is damaged, a directory that ends in a field terminator still tells.
    let has_directory = || {
        let end = memchr::memchr(0x1E, head).filter(|&end| end >= 36);
        end.is_some_and(|end| digits(end - 9..end)) && head.contains(&0x1F)
    };
    // A leader alone could also start a text dump, which breaks its line there.
    has_leader && !head.get(24).is_some_and(u8::is_ascii_whitespace) || has_directory()
}

pub(super) fn format(head: &[u8], name: &str) -> Result<InputFormat> {
    let text = String::from_utf8_lossy(head);
    let hint = InputFormat::from_name(name);
    let mut lines = text.split(['\n', '\r']).map(str::trim);
    let first = lines
        .find(|line| !line.is_empty() && !line.starts_with('#'))
        .unwrap_or_default();

    if let Some((_, what)) = SIGNATURES.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(unsupported(what));
    }
    if head.contains(&0) {
        return Err(unsupported("binary data"));
    }
    if first.starts_with("=LDR") || first.starts_with("=00") {
        return Ok(InputFormat::MarcMaker);
    }
    if is(&ALEPH, first) {
        return Ok(InputFormat::Aleph);
    }
    let is_xml = first.starts_with('<') && is(&XML, text.trim_start());
    // These are known for sure, and may quote anything.
    let is_ours = if is_xml {
        text.contains(":RDF") || text.contains("<RDF") || is(&MARC_FIELD, &text)
    } else {
        is(&TURTLE, first) || is(&JSON_LD, &text) || is(&MARC_JSON, &text) || is(&ENTITY, &text)
    };
    let is_table = hint == Some(InputFormat::Csv)
        && first.contains([',', ';', '\t'])
        && !first.starts_with(['@', '[', '{']);
    if let Some(name) = (!is_ours && !is_table)
        .then(|| foreign::format(&text))
        .flatten()
    {
        return Err(Error::new(
            ErrorKind::Format,
            format_args!("this is {name}, {NOT_READ}"),
        )
        .with_help("export the records as MARC 21 or UNIMARC, or as a spreadsheet"));
    }
    if is_xml {
        return match () {
            () if text.contains(":RDF") || text.contains("<RDF") => Ok(InputFormat::RdfXml),
            () if is(&MARCXML, &text) => Ok(InputFormat::MarcXml),
            () if hint == Some(InputFormat::RdfXml) && text.contains("<!ENTITY") => {
                Ok(InputFormat::RdfXml)
            }
            () if text.contains("22-rdf-syntax-ns#") && !text.contains("<html") => {
                Ok(InputFormat::RdfXml)
            }
            () if stray::is_other_xml(&text) => Err(unsupported(OTHER_XML)),
            () => Err(unsupported("XML or HTML with no MARC records or RDF in it")),
        };
    }
    if let Some(hint) = hint.filter(|hint| hint.is_turtle_family()) {
        if is(&TURTLE, first) || !is(&YAML, first) && !is(&JSON, text.trim_start()) {
            // TriG includes Turtle and N-Triples, so it also reads a file that is misnamed.
            return Ok(if is(&DIRECTIVE, first) && hint != InputFormat::N3 {
                InputFormat::TriG
            } else {
                hint
            });
        }
    } else if is(&TURTLE, first) {
        return Ok(if !is(&DIRECTIVE, first) && is_n_quads(&text) {
            InputFormat::NQuads
        } else {
            InputFormat::TriG
        });
    }
    if is(&JSON, text.trim_start()) && hint != Some(InputFormat::Entities) {
        return match () {
            () if is(&JSON_LD, &text) || hint == Some(InputFormat::JsonLd) => {
                Ok(InputFormat::JsonLd)
            }
            () if is(&MARC_JSON, &text) => Ok(InputFormat::MarcJson),
            () => Ok(InputFormat::EntitiesJson),
        };
    }
    if hint == Some(InputFormat::Entities) || is(&YAML, first) && is(&TYPE_KEY, &text) {
        return Ok(InputFormat::Entities);
    }
    match hint {
        Some(hint @ (InputFormat::Csv | InputFormat::Isbd)) => Ok(hint),
        _ if is_isbd(&text) => Ok(InputFormat::Isbd),
        _ if table::delimiter(&text).is_some() => Ok(InputFormat::Csv),
        _ => Err(unsupported("text in no known format")),
    }
}

/// Whether publication areas are as frequent as in a bibliography, and not just cited in prose.
fn is_isbd(text: &str) -> bool {
    let areas = ISBD
        .as_ref()
        .map_or(0, |pattern| pattern.find_iter(text).count());
    let has_tabs = text
        .lines()
        .next()
        .is_some_and(|line| line.matches('\t').count() > 1);
    areas * 2000 > text.len() && !has_tabs
}

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF", "a PDF document"),
    (b"PK\x03\x04", "an office document other than a workbook"),
    (
        table::COMPOUND_FILE,
        "an office document other than a workbook",
    ),
    (b"\x89PNG", "a PNG image"),
    (b"\xFF\xD8\xFF", "a JPEG image"),
    (b"7z\xBC\xAF", "a 7z archive"),
    (b"Rar!\x1A", "a RAR archive"),
];

type Pattern = LazyLock<Option<Regex>>;

macro_rules! patterns {
    ($($name:ident = $pattern:literal;)*) => {
        $(static $name: Pattern = LazyLock::new(|| Regex::new($pattern).ok());)*
    };
}

patterns! {
    XML = r#"^<([?!]|[A-Za-z][A-Za-z0-9_.:-]*[ \t\r\n]+[A-Za-z]|([A-Za-z]+:)?(collection|records?|html|OAI-PMH)>)"#;
    MARCXML = r"<([A-Za-z0-9_.-]+:)?(leader|controlfield|datafield)[ \t\r\n>/]|www.loc.gov/MARC21/slim|&lt;([a-z]+:)?leader|<([a-z]+:)?header status=.deleted";
    MARC_FIELD = r#"<([A-Za-z0-9_.-]+:)?(controlfield|datafield)[^>]*[ \t\r\n]tag=["'][0-9]{3}["']"#;
    ENTITY = r#"type"? *: *"?(work|expression|manifestation|item|person|corporate_body|concept)["',} \r\n]"#;
    MARC_JSON = r#""fields"[ \t\r\n]*:[ \t\r\n]*\["#;
    ALEPH = r"^[0-9]{9} [0-9A-Z]{3}.. [A-Z] ";
    ISBD = r"\.[ \r\n]*[-–—‒―−\x{FFFD}]+[ \r\n]+[^:,]{1,80}(:[^–—]{1,200})?,[ \r\n]+[\[a-zA-Z©. ]{0,8}[0-9]{3}";
    DIRECTIVE = r"^(@prefix|@base|@version|(?i-u:prefix|base|version)[ \t])";
    TURTLE = r#"^(@prefix|@base|@?(?i-u:version)[ \t]+["']1|(?i-u:prefix|base|graph)[ \t].*<|<[^ >]*>|<<[ (<_]|_:)"#;
    JSON = r#"^(\[[ \t\r\n]*)*(\{[ \t\r\n]*["}]|\][ \t\r\n]*$)"#;
    JSON_LD = r#""@(context|graph|id|type)"[ \t\r\n]*:"#;
    YAML = r#"^(---|%YAML|-( |$)|[\[{]|"?[a-z_]+"?:( |$))"#;
    TYPE_KEY = r#"type"? *:"#;
}

fn is(pattern: &Pattern, text: &str) -> bool {
    pattern
        .as_ref()
        .is_some_and(|pattern| pattern.is_match(text))
}

fn is_n_quads(text: &str) -> bool {
    let whole_lines = text.rsplit_once('\n').map_or(text, |(lines, _)| lines);
    RdfParser::from_format(RdfFormat::NQuads)
        .for_slice(whole_lines)
        .all(|quad| quad.is_ok())
}

fn unsupported(what: &str) -> Error {
    Error::new(
        ErrorKind::Format,
        format_args!("this is {what}, which cannot be read"),
    )
    .with_help(
        "give MARC, a spreadsheet, ISBD text, an entity file (YAML or JSON) or RDF; \
         if it is one of those, name the format with --from",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn content_decides_whatever_the_name() {
        for (text, expected) in [
            (
                "<?xml version='1.0'?><collection><record><leader>",
                InputFormat::MarcXml,
            ),
            (
                "<collection><record><datafield tag='245'>",
                InputFormat::MarcXml,
            ),
            ("<rdf:RDF xmlns:rdf='x'>", InputFormat::RdfXml),
            ("# note\n@prefix a: <a:> .", InputFormat::TriG),
            ("PREFIX a: <a:>", InputFormat::TriG),
            ("<a:s> <a:p> <a:o> <a:g> .\n", InputFormat::NQuads),
            ("<a:s> <a:p> 1, 2 .\n", InputFormat::TriG),
            ("{\"@context\": {}}", InputFormat::JsonLd),
            ("[\n {\"type\": \"work\"}]", InputFormat::EntitiesJson),
            ("# note\n- type: work", InputFormat::Entities),
            ("[{type: work}]", InputFormat::Entities),
            (
                "[{\"leader\": \"\", \"fields\": []}]",
                InputFormat::MarcJson,
            ),
            ("=LDR  00000nam", InputFormat::MarcMaker),
            ("000000002 FMT   L BK", InputFormat::Aleph),
            ("Title;Year\nKullervo;1864", InputFormat::Csv),
            ("Kullervo. – Helsinki : SKS, 1864", InputFormat::Isbd),
        ] {
            assert_eq!(
                format(text.as_bytes(), "export.txt").ok(),
                Some(expected),
                "{text}"
            );
        }
    }

    #[test]
    fn prose_and_web_pages_are_in_no_format() {
        for text in ["# Notes\n\n- buy milk", "<!DOCTYPE html><html></html>"] {
            assert_eq!(
                format(text.as_bytes(), "x").map_err(|e| e.kind()),
                Err(ErrorKind::Format)
            );
        }
    }
}
