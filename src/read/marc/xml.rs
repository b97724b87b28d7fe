//! MARCXML and MarcXchange, with any prefix or none, and inside any wrapper.
//!
//! A record that is not well-formed is reported, and reading goes on at the next one.

use std::cell::Cell;
use std::io::BufRead;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::envelope::{Envelope, Found};
use super::{DELIMITER, MAX_RECORD, Parsed, Raw, Record, Unreadable};
use crate::diagnostic::Diagnostic;
use crate::read::interrupted;
use crate::read::lines::{LineCounter, Recorder};

/// A record and the line that it starts on.
type Located = (u64, Parsed);

pub(super) fn split(mut input: impl BufRead, each: &mut dyn FnMut(Raw)) {
    read(&mut input, true, each);
}

fn read(input: &mut dyn BufRead, is_outermost: bool, each: &mut dyn FnMut(Raw)) {
    let line = Cell::new(0);
    let mut reader = tolerant_reader(Recorder::new(LineCounter::new(input, &line), MAX_RECORD));
    let (mut parser, mut envelope) = (Parser::default(), Envelope::default());
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let (position, recorded) = (reader.buffer_position(), reader.get_ref().bytes.len());
        let end = match reader.read_event_into(&mut buffer) {
            Ok(Event::Eof) if parser.root.is_none() => return,
            Ok(Event::Eof) => {
                Diagnostic::error("the file is truncated: it ends before its closing tag")
                    .help("export or copy it again")
            }
            Ok(event) => {
                let bytes = &mut reader.get_mut().bytes;
                let starts =
                    matches!(&event, Event::Start(e) if e.local_name().as_ref() == "record");
                let is_outside = parser
                    .open
                    .as_ref()
                    .is_none_or(|open| open.within == Within::Record);
                if let Some((line, mut parsed)) = parser.event(&event, line.get()) {
                    parsed
                        .iter_mut()
                        .for_each(|record| record.harvest = envelope.take_header());
                    let bytes = bytes.drain(..if starts { recorded } else { bytes.len() });
                    let bytes = bytes.chain([b'\n']).collect();
                    each(Raw {
                        line: Some(line),
                        bytes,
                        parsed: Some(parsed),
                    });
                } else if starts || parser.open.is_none() {
                    bytes.drain(..recorded);
                }
                match is_outside.then(|| envelope.event(&event)).flatten() {
                    Some(Found::Deletion(record)) => {
                        each(Raw {
                            parsed: Some(Ok(*record)),
                            ..Raw::new(Some(line.get()), vec![])
                        });
                    }
                    Some(Found::Packed(xml)) if is_outermost => {
                        let line = Some(line.get());
                        read(&mut xml.as_bytes(), false, &mut |raw| {
                            each(Raw { line, ..raw })
                        });
                    }
                    _ => {}
                }
                continue;
            }
            Err(quick_xml::Error::Io(_)) if reader.get_ref().is_full() => super::too_large(),
            Err(quick_xml::Error::Io(error)) => interrupted(&error),
            Err(error) => {
                let diagnostic = match error {
                    quick_xml::Error::Encoding(_) => super::not_utf8(),
                    _ => malformed(&error, line.get()),
                };
                parser.fail(diagnostic);
                // A reader gives up after a syntax error, so a new one takes over.
                let is_stuck = reader.buffer_position() == position;
                let mut input = reader.into_inner();
                if is_stuck && input.fill_buf().is_ok_and(|rest| !rest.is_empty()) {
                    input.consume(1);
                }
                reader = tolerant_reader(input);
                continue;
            }
        };
        let open = parser.open.take().unwrap_or_else(|| Open {
            line: line.get(),
            ..Open::default()
        });
        let (line, bytes) = (Some(open.line), reader.into_inner().bytes);
        let parsed = Open {
            fault: Some(end),
            ..open
        }
        .finish()
        .map(|(_, parsed)| parsed);
        return each(Raw {
            line,
            bytes,
            parsed,
        });
    }
}

fn tolerant_reader<R: BufRead>(input: R) -> Reader<R> {
    let mut reader = Reader::from_reader(input);
    let config = reader.config_mut();
    config.expand_empty_elements = true;
    // The parser below checks nesting, and can say which record is at fault.
    config.check_end_names = false;
    config.allow_unmatched_ends = true;
    config.allow_dangling_amp = true;
    reader
}

fn malformed(cause: &dyn std::fmt::Display, line: u64) -> Diagnostic {
    super::malformed("MARCXML", format_args!("line {line}: {cause}"))
}

#[derive(Default)]
struct Parser {
    /// The name of the outermost element while it is open.
    root: Option<String>,
    open: Option<Open>,
}

/// The record being read.
#[derive(Default)]
struct Open {
    line: u64,
    record: Record,
    within: Within,
    tag: String,
    content: String,
    fault: Option<Diagnostic>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Record,
    Leader,
    ControlField,
    DataField,
    Subfield,
}

impl Parser {
    fn event(&mut self, event: &Event<'_>, line: u64) -> Option<Located> {
        let outcome = match (event, &mut self.open) {
            (Event::Start(start), open) => {
                let name = start.local_name();
                self.root.get_or_insert_with(|| name.as_ref().to_owned());
                match (name.as_ref(), open) {
                    ("record", open) => {
                        // An OAI-PMH or SRU `record` around a MARC one is still empty here.
                        let mut unclosed = open.replace(Open {
                            line,
                            ..Open::default()
                        })?;
                        if !unclosed.is_empty() {
                            unclosed
                                .fault
                                .get_or_insert_with(|| malformed(&"</record> is missing", line));
                        }
                        return unclosed.finish();
                    }
                    (name, Some(open)) => open.start(name, start),
                    ("leader" | "controlfield" | "datafield", open) => {
                        *open = Some(Open {
                            line,
                            ..Open::default()
                        });
                        Err("<record> is missing".into())
                    }
                    _ => Ok(()),
                }
            }
            (Event::End(end), open) => {
                let name = end.local_name();
                self.root.take_if(|root| root == name.as_ref());
                let outcome = open.as_mut().map_or(Ok(()), |open| open.end(name.as_ref()));
                if name.as_ref() == "record" || self.root.is_none() {
                    if let Err(cause) = outcome {
                        self.fail(malformed(&cause, line));
                    }
                    return self.open.take()?.finish();
                }
                outcome
            }
            (Event::Text(text), Some(open)) => open.text(&text.xml10_content()),
            (Event::CData(text), Some(open)) => open.text(&text.xml10_content()),
            (Event::GeneralRef(reference), Some(open)) => {
                resolve(reference).and_then(|text| open.text(&text))
            }
            _ => Ok(()),
        };
        if let Err(cause) = outcome {
            self.fail(malformed(&cause, line));
        }
        None
    }

    fn fail(&mut self, diagnostic: Diagnostic) {
        if let Some(open) = &mut self.open {
            open.fault.get_or_insert(diagnostic);
        }
    }
}

impl Open {
    fn start(&mut self, name: &str, start: &BytesStart<'_>) -> Result<(), String> {
        let attribute = |key: &str| -> Result<Option<String>, String> {
            let Some(found) = start.try_get_attribute(key).map_err(|e| e.to_string())? else {
                return Ok(None);
            };
            let value = found
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|e| e.to_string())?;
            Ok(Some(value.into_owned()))
        };
        let letter = |key| attribute(key).map(|value| value.and_then(|value| value.chars().next()));
        self.within = match (self.within, name) {
            (Within::Record, "leader") => Within::Leader,
            (Within::Record, "controlfield" | "datafield") => {
                let tag = attribute("tag")?.ok_or("a field has no tag")?;
                self.tag = if tag.len() < 3 {
                    format!("{tag:0>3}")
                } else {
                    tag
                };
                if name == "controlfield" {
                    Within::ControlField
                } else {
                    self.content.extend([
                        letter("ind1")?.unwrap_or(' '),
                        letter("ind2")?.unwrap_or(' '),
                    ]);
                    Within::DataField
                }
            }
            (Within::DataField, "subfield") => {
                self.content
                    .extend([DELIMITER, letter("code")?.unwrap_or(' ')]);
                Within::Subfield
            }
            (Within::Record, "subfield") => {
                let warning =
                    Diagnostic::warning("a subfield stands outside any field, and is not mapped");
                self.record
                    .warnings
                    .push(warning.help("put it in a <datafield>"));
                Within::Record
            }
            (Within::Record, _) => Within::Record,
            _ => return Err(format!("<{name}> is out of place")),
        };
        Ok(())
    }

    fn end(&mut self, name: &str) -> Result<(), String> {
        self.within = match (self.within, name) {
            (Within::Subfield, "subfield") => Within::DataField,
            (Within::Leader, "leader") => {
                self.record.leader = std::mem::take(&mut self.content);
                Within::Record
            }
            (Within::ControlField, "controlfield") | (Within::DataField, "datafield") => {
                match &*self.tag {
                    "LDR" | "000" => self.record.leader.clone_from(&self.content),
                    tag => self.record.push(tag, &self.content),
                }
                self.content.clear();
                Within::Record
            }
            (Within::Record, _) => Within::Record,
            _ => return Err(format!("</{name}> is out of place")),
        };
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<(), String> {
        match self.within {
            Within::Record => {}
            Within::DataField if text.trim().is_empty() => {}
            Within::DataField => return Err("a data field has text outside its subfields".into()),
            _ => self.content.push_str(text),
        }
        Ok(())
    }

    fn is_empty(&self) -> bool {
        self.within == Within::Record
            && self.record.leader.is_empty()
            && self.record.fields().next().is_none()
    }

    fn finish(self) -> Option<Located> {
        match self.fault {
            Some(diagnostic) => {
                let id = self.record.control("001").map(str::to_owned);
                Some((
                    self.line,
                    Err(Unreadable {
                        id,
                        diagnostic: Box::new(diagnostic),
                    }),
                ))
            }
            None if self.is_empty() => None,
            None => Some((self.line, Ok(self.record))),
        }
    }
}

/// Only XML's own entities: those of a DTD are never expanded or fetched.
pub(crate) fn resolve(reference: &BytesRef<'_>) -> Result<String, String> {
    if let Some(c) = reference
        .resolve_char_ref()
        .map_err(|error| error.to_string())?
    {
        return Ok(c.to_string());
    }
    let name = reference.xml10_content();
    resolve_predefined_entity(&name)
        .map(str::to_owned)
        .ok_or_else(|| format!("&{name}; is not an entity of XML"))
}
