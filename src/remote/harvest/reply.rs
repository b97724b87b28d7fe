//! A reply of OAI-PMH or SRU: its records, and the values around them. Namespaces are ignored,
//! since the versions of SRU differ in little else.

use std::io::Read;

use super::parser::Parser;
use crate::remote::client::Failure;
use crate::text::{Digest, opaque_id};
use crate::{Error, Result};

const MAX_BYTES: u64 = 256 << 20;

#[derive(Default)]
pub(super) struct Reply {
    pub root: String,
    pub records: Vec<Record>,
    /// The name and text of each element outside the records. An attribute is `element@name`.
    pub values: Vec<(String, String)>,
}

#[derive(Default)]
pub(super) struct Record {
    pub identifier: String,
    pub datestamp: String,
    pub is_deleted: bool,
    /// MARCXML on one line, without prefixes.
    pub marc: String,
    /// What SRU gives in place of a record that it cannot deliver.
    pub message: String,
}

impl Reply {
    pub fn read(body: impl Read) -> Result<Self, Failure> {
        let mut bytes = Vec::new();
        if body.take(MAX_BYTES).read_to_end(&mut bytes)? as u64 == MAX_BYTES {
            return Err(Failure::Lasting(Error::usage(
                "the reply is larger than 256 MiB",
            )));
        }
        let (text, had_errors) = crate::read::evident_encoding(&bytes)
            .unwrap_or(encoding_rs::UTF_8)
            .decode_with_bom_removal(&bytes);
        if had_errors {
            crate::text::prose::say(
                "warning: some bytes of a reply are not UTF-8, and are saved as \u{FFFD}\n",
            );
        }
        let mut parser = Parser::default();
        match parser.parse(&text) {
            Ok(()) => Ok(parser.reply),
            Err(_) if parser.reply.root.eq_ignore_ascii_case("html") => Ok(parser.reply),
            Err(cause) if parser.is_beyond_limits => Err(Failure::Lasting(Error::usage(cause))),
            Err(cause) => Err(Failure::Passing(
                format!("the reply is not whole XML: {cause}"),
                None,
            )),
        }
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.values
            .iter()
            .filter(move |(own, _)| own == name)
            .map(|(_, text)| &**text)
    }

    pub fn has(&self, name: &str) -> bool {
        self.all(name).next().is_some()
    }

    pub fn text(&self, name: &str) -> &str {
        self.all(name).next().unwrap_or("")
    }

    pub fn attribute(&self, element: &str, name: &str) -> Option<&str> {
        let key = format!("{element}@{name}");
        self.values
            .iter()
            .find(|(own, _)| *own == key)
            .map(|(_, text)| &**text)
    }

    pub fn digest(&self) -> String {
        opaque_id(Digest::of(
            self.records
                .iter()
                .flat_map(|record| [&record.identifier, &record.marc]),
        ))
        .into()
    }
}
