//! Reads the XML of a reply, in memory and time that follow its size.

use quick_xml::Reader;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::records::escaped;
use super::reply::{Record, Reply};
use crate::read::marc::resolve;
use crate::text::prose::{printable, say, shortened};

const MARC: [&str; 5] = ["record", "leader", "controlfield", "datafield", "subfield"];

/// A subfield in a reply is 8 elements deep.
const MAX_DEPTH: usize = 64;
const MAX_RECORDS: usize = 200_000;
/// Elements and attributes outside the records.
const MAX_VALUES: usize = 10_000;
const MAX_MESSAGE: usize = 1000;

#[derive(Default)]
pub(super) struct Parser {
    pub reply: Reply,
    /// Whether the error is one that asking again would not mend.
    pub is_beyond_limits: bool,
    open: Vec<String>,
    /// The text since the last tag, outside MARC.
    text: String,
    record: Option<Open>,
}

/// The protocol's record that is being read.
struct Open {
    record: Record,
    /// The depth of its element.
    depth: usize,
    /// The depth of the MARC record in it, while that is open.
    marc_depth: Option<usize>,
    /// Whether a leader, a control field or a subfield is open.
    is_in_value: bool,
}

impl Parser {
    pub fn parse(&mut self, xml: &str) -> Result<(), String> {
        let depth = self.open.len();
        let mut reader = Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        loop {
            match reader.read_event().map_err(|error| error.to_string())? {
                Event::Start(start) => self.start(&start),
                Event::End(_) => self.end()?,
                Event::Text(text) => self.add_text(&text.xml10_content()),
                Event::CData(text) => self.add_text(&text.xml10_content()),
                Event::GeneralRef(reference) => self.add_reference(&reference),
                Event::Eof if self.open.len() > depth || self.reply.root.is_empty() => {
                    return Err("it ends too soon".into());
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
            self.check_limits()?;
        }
    }

    fn check_limits(&mut self) -> Result<(), String> {
        let excess = if self.open.len() > MAX_DEPTH {
            "elements nested over 64 deep"
        } else if self.reply.records.len() > MAX_RECORDS {
            "over 200,000 records"
        } else if self.reply.values.len() > MAX_VALUES {
            "over 10,000 elements outside its records"
        } else {
            return Ok(());
        };
        self.is_beyond_limits = true;
        Err(format!("the reply has {excess}"))
    }

    fn add_text(&mut self, text: &str) {
        match &mut self.record {
            Some(open) if open.is_in_value => open.record.marc += &escaped(text),
            _ => self.text.push_str(text),
        }
    }

    /// One that XML does not define is saved as it came, so that a build names its record.
    fn add_reference(&mut self, reference: &BytesRef<'_>) {
        let cause = match resolve(reference) {
            Ok(text) => return self.add_text(&text),
            Err(cause) => cause,
        };
        let as_it_came = format!("&{};", reference.xml10_content().replace(['\r', '\n'], " "));
        match &mut self.record {
            Some(Open {
                record,
                is_in_value: true,
                ..
            }) => {
                if record.message.is_empty() {
                    let name = if record.identifier.is_empty() {
                        "a record"
                    } else {
                        &record.identifier
                    };
                    let warning = format!("{name} is saved, but cannot be read: {cause}");
                    say(format_args!(
                        "warning: {}\n",
                        printable(&shortened(&warning, 300))
                    ));
                    record.message = cause;
                }
                record.marc += &as_it_came;
            }
            _ => self.text += &as_it_came,
        }
    }

    fn start(&mut self, start: &BytesStart<'_>) {
        let name = start.local_name().as_ref().to_owned();
        self.text.clear();
        self.open.push(name.clone());
        let mut attributes = start.attributes();
        // The check for repeated attributes takes the square of their number.
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        match &mut self.record {
            Some(open) => {
                let is_in_data = matches!(&*self.open[open.depth], "metadata" | "recordData");
                if is_in_data && name == "record" {
                    open.marc_depth.get_or_insert(self.open.len());
                }
                if open.marc_depth.is_some() && MARC.contains(&&*name) {
                    open.start_marc(&name, start);
                } else if name == "header" && !is_in_data {
                    open.record.is_deleted =
                        attributes.any(|it| it.key.as_ref() == "status" && it.value == "deleted");
                }
            }
            None if name == "record" && self.open.len() == 3 => {
                let record = Record::default();
                self.record = Some(Open {
                    record,
                    depth: 3,
                    marc_depth: None,
                    is_in_value: false,
                });
            }
            None => {
                for attribute in attributes.take(100) {
                    let key = format!("{}@{}", shortened(&name, 40), attribute.key.as_ref());
                    self.reply.values.push((key, attribute.value.into_owned()));
                }
            }
        }
        if self.reply.root.is_empty() {
            self.reply.root = name;
        }
    }

    fn end(&mut self) -> Result<(), String> {
        let text = std::mem::take(&mut self.text);
        let text = text.trim();
        let depth = self.open.len();
        let is_direct = self
            .record
            .as_ref()
            .is_some_and(|open| depth == open.depth + 1);
        if is_direct && text.starts_with('<') && self.open[depth - 1] == "recordData" {
            // SRU may pack the record as a string. What is packed has a start tag of its own.
            self.parse(text)?;
        }
        let name = self.open.pop().unwrap_or_default();
        let is_in_header = self.open.last().is_some_and(|parent| parent == "header");
        let Some(open) = &mut self.record else {
            self.reply.values.push((name, text.into()));
            return Ok(());
        };
        let record = &mut open.record;
        match &*name {
            _ if open.marc_depth.is_some() && MARC.contains(&&*name) => {
                record.marc.extend(["</", &name, ">"]);
                open.is_in_value = false;
                open.marc_depth.take_if(|own| *own == depth);
            }
            _ if depth == open.depth => self
                .reply
                .records
                .extend(self.record.take().map(|it| it.record)),
            "identifier" if is_in_header => record.identifier = text.into(),
            "datestamp" if is_in_header => record.datestamp = text.into(),
            "message" | "details" if record.message.len() < MAX_MESSAGE => {
                record.message = format!("{} {text}", record.message).trim().into();
            }
            _ => {}
        }
        Ok(())
    }
}

impl Open {
    fn start_marc(&mut self, name: &str, start: &BytesStart<'_>) {
        let marc = &mut self.record.marc;
        marc.extend(["<", name]);
        if marc.len() == "<record".len() {
            marc.push_str(" xmlns=\"http://www.loc.gov/MARC21/slim\"");
        }
        for attribute in start.attributes().with_checks(false).map_while(Result::ok) {
            let key = attribute.key.as_ref();
            if !key.contains(':') && key != "xmlns" {
                let value = attribute
                    .value
                    .replace('"', "&quot;")
                    .replace(['\r', '\n'], " ");
                marc.extend([" ", key, "=\"", &value, "\""]);
            }
        }
        marc.push('>');
        self.is_in_value = !matches!(name, "record" | "datafield");
    }
}
