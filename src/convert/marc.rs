//! MARC records for a program to read, change and pass in.

use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};

use serde_json::{Value, json};

use super::Converter;
use crate::diagnostic::{Diagnostics, Location};
use crate::read::marc::{self, DELIMITER, Record};
use crate::read::{Input, InputFormat};
use crate::{Error, ErrorKind, Result};

/// How many records are read ahead.
const AHEAD: usize = 64;

/// A MARC 21 or UNIMARC record, in Unicode.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MarcRecord {
    /// Its 24 characters.
    pub leader: String,
    /// In their order.
    pub fields: Vec<MarcField>,
}

/// A field of a [`MarcRecord`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarcField {
    /// One of 001 to 009.
    Control {
        /// Such as `008`.
        tag: String,
        /// All of its content.
        value: String,
    },
    /// Any other.
    Data {
        /// Such as `245`.
        tag: String,
        /// A blank one is a space.
        indicators: [char; 2],
        /// The code and the value of each.
        subfields: Vec<(char, String)>,
    },
}

impl MarcRecord {
    /// A record with no fields yet.
    pub fn new(leader: impl Into<String>) -> Self {
        Self {
            leader: leader.into(),
            fields: Vec::new(),
        }
    }

    /// Adds a control field.
    #[must_use]
    pub fn with_control(mut self, tag: &str, value: &str) -> Self {
        self.fields.push(MarcField::Control {
            tag: tag.into(),
            value: value.into(),
        });
        self
    }

    /// Adds a data field.
    #[must_use]
    pub fn with_data(
        mut self,
        tag: &str,
        indicators: [char; 2],
        subfields: &[(char, &str)],
    ) -> Self {
        let subfields = subfields
            .iter()
            .map(|&(code, value)| (code, value.into()))
            .collect();
        self.fields.push(MarcField::Data {
            tag: tag.into(),
            indicators,
            subfields,
        });
        self
    }

    /// The values of a subfield, in every field with the tag.
    pub fn values(&self, tag: &str, code: char) -> impl Iterator<Item = &str> {
        let subfields = self.fields.iter().flat_map(move |field| match field {
            MarcField::Data {
                tag: own,
                subfields,
                ..
            } if own == tag => &subfields[..],
            _ => &[],
        });
        subfields
            .filter(move |(own, _)| *own == code)
            .map(|(_, value)| value.as_str())
    }

    fn of(record: &Record) -> Self {
        let mut copy = Self::new(&record.leader);
        for field in record.all_fields() {
            copy = match field.content.contains(DELIMITER) {
                true => copy.with_data(
                    field.tag,
                    [field.indicator(1), field.indicator(2)],
                    &Vec::from_iter(field.all_subfields()),
                ),
                false => copy.with_control(field.tag, field.content),
            };
        }
        copy
    }

    /// MARC-in-JSON, so that the record is checked and normalized as one from a file is.
    fn to_json(&self) -> Value {
        let mut fields = Vec::new();
        for field in &self.fields {
            fields.push(match field {
                MarcField::Control { tag, value } => json!({ tag: value }),
                MarcField::Data { tag, indicators: [first, second], subfields } => {
                    let subfields = subfields.iter().map(|(code, value)| json!({ code.to_string(): value }));
                    json!({ tag: { "ind1": first, "ind2": second, "subfields": Vec::from_iter(subfields) } })
                }
            });
        }
        json!({ "leader": self.leader, "fields": fields })
    }
}

/// Reads the records of a MARC file. Its carrier, encoding and compression are detected.
///
/// An unreadable record is an error, after which the reading goes on.
///
/// ```
/// use wemi::{Converter, Kind, MarcReader, MarcRecord};
///
/// let mut records: Vec<MarcRecord> =
///     MarcReader::open("examples/catalogue/books.xml")?.collect::<Result<_, _>>()?;
/// records.retain(|record| record.values("100", 'a').any(|name| name.starts_with("Austen")));
/// records.push(
///     MarcRecord::new("00000nam a2200000 i 4500")
///         .with_control("001", "own-1")
///         .with_data("245", ['1', '0'], &[('a', "Persuasion")]),
/// );
///
/// let count = records.len();
/// let mut converter = Converter::default();
/// converter.add_records("Austen", records)?;
/// assert_eq!(converter.finish().graph.count(Kind::Manifestation), count);
/// # Ok::<(), wemi::Error>(())
/// ```
#[derive(Debug)]
pub struct MarcReader(Receiver<Result<MarcRecord>>);

impl MarcReader {
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = std::fs::File::open(path).map_err(Error::io("read", path))?;
        Ok(Self::for_reader(&path.display().to_string(), file))
    }

    /// The name is for messages. A thread reads ahead until the reader is dropped.
    pub fn for_reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::sync_channel(AHEAD);
        let name = name.to_owned();
        std::thread::spawn(move || {
            if let Err(error) = send_records(&name, reader, &sender) {
                let _ = sender.send(Err(error));
            }
        });
        Self(receiver)
    }
}

impl Iterator for MarcReader {
    type Item = Result<MarcRecord>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.recv().ok()
    }
}

fn send_records(
    name: &str,
    reader: impl Read,
    sender: &SyncSender<Result<MarcRecord>>,
) -> Result<()> {
    use InputFormat::{Aleph, Marc, MarcJson, MarcMaker, MarcXml};
    let is_abandoned = AtomicBool::new(false);
    let stream = Box::new(Until {
        reader,
        is_abandoned: &is_abandoned,
    });
    let input = Input::new(name, Input::unpack(name, stream)?, None, None)?;
    if !matches!(input.format, Marc | MarcXml | MarcJson | MarcMaker | Aleph) {
        return Err(Error::new(
            ErrorKind::Format,
            format_args!("{name}: the file is not MARC"),
        ));
    }
    let mut number = 0;
    marc::split(input.format, input.reader, &mut |mut raw| {
        number += 1;
        let location = Location {
            line: raw.line,
            record: Some(number),
            ..Location::in_file(&input.name)
        };
        let outcome = match raw.parse(input.format, None) {
            Ok(record)
                if record
                    .harvest
                    .as_ref()
                    .is_some_and(|header| header.is_deleted) =>
            {
                Err(Error::data("OAI-PMH says that the record is deleted").about(&location))
            }
            Ok(record) => Ok(MarcRecord::of(&record)),
            Err(unreadable) => {
                let mut diagnostics = Diagnostics::default();
                diagnostics.push(&location, *unreadable.diagnostic);
                let summary = diagnostics
                    .messages()
                    .map(|it| it.summary)
                    .collect::<String>();
                Err(Error::data(summary)
                    .about(&location)
                    .with_source(diagnostics.to_string()))
            }
        };
        is_abandoned.store(sender.send(outcome).is_err(), Ordering::Relaxed);
    });
    Ok(())
}

/// Ends early once nobody wants its records.
struct Until<'a, R> {
    reader: R,
    is_abandoned: &'a AtomicBool,
}

impl<R: Read> Read for Until<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.is_abandoned.load(Ordering::Relaxed) {
            true => Ok(0),
            false => self.reader.read(buffer),
        }
    }
}

impl Converter {
    /// Adds records of the program's own. The name stands for a file's in messages. See [`MarcReader`].
    ///
    /// # Errors
    /// If there are none.
    pub fn add_records(
        &mut self,
        name: &str,
        records: impl IntoIterator<Item = MarcRecord>,
    ) -> Result<()> {
        let lines = JsonLines {
            records: records.into_iter(),
            line: io::Cursor::default(),
        };
        self.add_marc(Input::new(
            name,
            Input::unpack(name, Box::new(lines))?,
            Some(InputFormat::MarcJson),
            None,
        )?)
    }
}

struct JsonLines<I> {
    records: I,
    line: io::Cursor<String>,
}

impl<I: Iterator<Item = MarcRecord>> Read for JsonLines<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64
            && let Some(record) = self.records.next()
        {
            self.line = io::Cursor::new(format!("{}\n", record.to_json()));
        }
        self.line.read(buffer)
    }
}
