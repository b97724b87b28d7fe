//! MARC records from any carrier.
//!
//! A carrier first splits its stream into `Raw` records, which is cheap. They are then parsed in
//! parallel, and one that cannot be is still there to be saved as it came.

mod aleph;
mod envelope;
mod iso2709;
mod json;
mod lines;
mod marcmaker;
mod record;
mod xml;

use std::io::BufRead;

pub(crate) use self::record::{Codes, DELIMITER, Field, Harvest, Record};
pub(crate) use self::xml::resolve;
use super::InputFormat;
use super::charset::{Charset, doubled};
use crate::diagnostic::Diagnostic;

/// ISO 2709 stops at 99,999 bytes, but real records run past that.
const MAX_RECORD: usize = 16 << 20;

/// One record as it stands in its file.
pub(crate) struct Raw {
    pub line: Option<u64>,
    pub bytes: Vec<u8>,
    /// The outcome, where splitting has already settled it.
    parsed: Option<Parsed>,
}

type Parsed = Result<Record, Unreadable>;

/// A record that could not be read.
pub(crate) struct Unreadable {
    /// Its 001, if that much could be made out.
    pub id: Option<String>,
    pub diagnostic: Box<Diagnostic>,
}

impl From<Diagnostic> for Unreadable {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            id: None,
            diagnostic: Box::new(diagnostic),
        }
    }
}

pub(crate) fn split(format: InputFormat, reader: impl BufRead, each: &mut dyn FnMut(Raw)) {
    match format {
        InputFormat::MarcXml => xml::split(reader, each),
        InputFormat::MarcJson => json::split(reader, each),
        InputFormat::MarcMaker => lines::split(reader, marcmaker::starts_record, each),
        InputFormat::Aleph => lines::split(reader, aleph::starts_record, each),
        _ => iso2709::split(reader, each),
    }
}

impl Raw {
    fn new(line: Option<u64>, bytes: Vec<u8>) -> Self {
        Self {
            line,
            bytes,
            parsed: None,
        }
    }

    fn refused(self, unreadable: impl Into<Unreadable>) -> Self {
        Self {
            parsed: Some(Err(unreadable.into())),
            ..self
        }
    }

    /// `charset` is what the user says that records are in.
    pub fn parse(&mut self, format: InputFormat, charset: Option<Charset>) -> Parsed {
        let record = self.parsed.take().unwrap_or_else(|| match format {
            InputFormat::MarcJson => json::parse(&self.bytes),
            InputFormat::MarcMaker => marcmaker::parse(&self.bytes, charset),
            InputFormat::Aleph => aleph::parse(&self.bytes, charset),
            _ => iso2709::parse(&self.bytes, charset),
        })?;
        match not_one_record(&record) {
            Some(diagnostic) => Err(Unreadable {
                id: record.control("001").map(String::from),
                ..diagnostic.into()
            }),
            None => Ok(doubled::mended_record(record)),
        }
    }
}

/// What a reader has taken for one MARC record may be several, or be in another format.
fn not_one_record(record: &Record) -> Option<Diagnostic> {
    if record.all(["001"]).nth(1).is_some() && record.all(["245", "200"]).nth(1).is_some() {
        let error = Diagnostic::error(
            "record has two control numbers and two titles, so it is two records run together",
        );
        return Some(error.help("end each record where the next one starts"));
    }
    let is_marc = |field: Field<'_>| field.tag.len() == 3;
    let first = record
        .fields()
        .next()
        .filter(|_| !record.fields().any(is_marc))?;
    let error = Diagnostic::error("record has no MARC tags, and may be in PICA").field(first.tag);
    Some(error.help("export it as MARC 21 or UNIMARC"))
}

fn too_large() -> Diagnostic {
    Diagnostic::error("record is larger than 16 MiB").help("check that the file is in this format")
}

fn truncated() -> Diagnostic {
    Diagnostic::error("the file is truncated: it ends inside a record")
        .help("export or copy it again")
}

fn malformed(carrier: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("record is not well-formed {carrier}"))
        .detail(cause)
        .help("mend it or export it again; --lenient goes on without it, and --rejects saves it")
}

fn not_utf8() -> Diagnostic {
    Diagnostic::error("record is not in UTF-8")
        .help("name the file's encoding with --encoding, such as windows-1252")
}
