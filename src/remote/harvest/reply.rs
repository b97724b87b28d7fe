//! A reply of OAI-PMH or SRU: its records, and the values around them. Namespaces are ignored,
//! since the versions of SRU differ in little else.

use std::io::Read;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::read::marc::resolve;
use crate::remote::client::Failure;
use crate::text::{Digest, opaque_id};
use crate::{Error, Result};

const MAX_BYTES: u64 = 256 << 20;
const MARC: [&str; 5] = ["record", "leader", "controlfield", "datafield", "subfield"];

#[derive(Default)]
pub(super) struct Reply {
    pub root: String,
    pub records: Vec<Record>,
    /// The name and text of each element outside the records. An attribute is `element@name`.
    values: Vec<(String, String)>,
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
            self.records.iter().map(|record| &record.identifier),
        ))
        .into()
    }
}

#[derive(Default)]
struct Parser {
    reply: Reply,
    open: Vec<String>,
    text: String,
    /// The protocol's record that is being read, and the depth of its element.
    record: Option<(Record, usize)>,
}

impl Parser {
    fn parse(&mut self, xml: &str) -> Result<(), String> {
        let (mut reader, depth) = (Reader::from_str(xml), self.open.len());
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        loop {
            match reader.read_event().map_err(|error| error.to_string())? {
                Event::Start(start) => self.start(&start),
                Event::End(_) => self.end()?,
                Event::Text(text) => self.text.push_str(&text.xml10_content()),
                Event::CData(text) => self.text.push_str(&text.xml10_content()),
                Event::GeneralRef(reference) => self.text.extend(resolve(&reference)),
                Event::Eof if self.open.len() > depth || self.reply.root.is_empty() => {
                    return Err("it ends too soon".into());
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }

    /// Whether the innermost element is part of a MARC record.
    fn is_in_marc(&self) -> bool {
        let Some((_, depth)) = &self.record else {
            return false;
        };
        let inside = self.open.get(*depth..).unwrap_or_default();
        inside
            .first()
            .is_some_and(|it| it == "metadata" || it == "recordData")
            && inside.iter().any(|name| name == "record")
            && inside.last().is_some_and(|name| MARC.contains(&&**name))
    }

    fn start(&mut self, start: &BytesStart<'_>) {
        let name = start.local_name().as_ref().to_owned();
        self.text.clear();
        self.open.push(name.clone());
        let is_marc = self.is_in_marc();
        let attributes = start
            .attributes()
            .flatten()
            .map(|it| (it.key.as_ref().to_owned(), it.value.into_owned()));
        match (&mut self.record, &*name) {
            (Some((record, _)), _) if is_marc => {
                let kept = attributes.filter(|(key, _)| !key.contains(':') && key != "xmlns");
                let kept: String = kept
                    .map(|(key, value)| {
                        format!(
                            " {key}=\"{}\"",
                            value.replace('"', "&quot;").replace(['\r', '\n'], " ")
                        )
                    })
                    .collect();
                let namespace = if name == "record" {
                    " xmlns=\"http://www.loc.gov/MARC21/slim\""
                } else {
                    ""
                };
                record.marc.extend(["<", &name, namespace, &kept, ">"]);
            }
            (Some((record, _)), "header") => {
                record.is_deleted =
                    { attributes }.any(|(key, value)| key == "status" && value == "deleted")
            }
            (Some(_), _) => {}
            (None, "record") if self.open.len() == 3 => {
                self.record = Some((Record::default(), self.open.len()))
            }
            (None, _) => self
                .reply
                .values
                .extend(attributes.map(|(key, value)| (format!("{name}@{key}"), value))),
        }
        if self.reply.root.is_empty() {
            self.reply.root = name;
        }
    }

    fn end(&mut self) -> Result<(), String> {
        let (is_marc, text) = (self.is_in_marc(), std::mem::take(&mut self.text));
        let is_direct = self
            .record
            .as_ref()
            .is_some_and(|(_, depth)| self.open.len() == depth + 1);
        if is_direct
            && text.trim().starts_with('<')
            && self.open.last().is_some_and(|it| it == "recordData")
        {
            // SRU may pack the record as a string. What is packed has a start tag of its own.
            self.parse(text.trim())?;
        }
        let name = self.open.pop().unwrap_or_default();
        let is_in_header = self.open.last().is_some_and(|parent| parent == "header");
        match (&mut self.record, &*name) {
            (Some((record, _)), "record" | "datafield") if is_marc => {
                record.marc.extend(["</", &name, ">"])
            }
            (Some((record, _)), _) if is_marc => {
                record
                    .marc
                    .extend([&*super::records::escaped(&text), "</", &name, ">"])
            }
            (Some((_, depth)), _) if self.open.len() < *depth => {
                self.reply.records.extend(self.record.take().map(|it| it.0))
            }
            (Some((record, _)), "identifier") if is_in_header => {
                record.identifier = text.trim().into()
            }
            (Some((record, _)), "datestamp") if is_in_header => {
                record.datestamp = text.trim().into()
            }
            (Some((record, _)), "message" | "details") => {
                record.message = format!("{} {}", record.message, text.trim()).trim().into()
            }
            (Some(_), _) => {}
            (None, _) => self.reply.values.push((name, text.trim().into())),
        }
        Ok(())
    }
}
