//! What OAI-PMH and SRU put around MARCXML.

use quick_xml::events::Event;

use super::xml::resolve;
use super::{Harvest, Record};

pub(super) enum Found {
    /// A header that says that its record is deleted. It has no fields.
    Deletion(Box<Record>),
    /// A record that SRU has packed as a string.
    Packed(String),
}

#[derive(Default)]
pub(super) struct Envelope {
    header: Option<Harvest>,
    /// The text since the last tag.
    text: String,
}

impl Envelope {
    /// Takes the events that are outside MARC fields.
    pub fn event(&mut self, event: &Event<'_>) -> Option<Found> {
        match event {
            Event::Start(start) => {
                self.text.clear();
                if start.local_name().as_ref() == "header" {
                    let status = start.try_get_attribute("status").ok().flatten();
                    let is_deleted = status.is_some_and(|status| status.value == "deleted");
                    self.header = Some(Harvest {
                        is_deleted,
                        ..Harvest::default()
                    });
                }
            }
            Event::Text(text) => self.text.push_str(&text.xml10_content()),
            Event::CData(text) => self.text.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => self.text.extend(resolve(reference)),
            Event::End(end) => return self.end(end.local_name().as_ref()),
            _ => {}
        }
        None
    }

    /// The header of the record that has just been read.
    pub fn take_header(&mut self) -> Option<Box<Harvest>> {
        self.header.take().map(Box::new)
    }

    fn end(&mut self, name: &str) -> Option<Found> {
        let text = std::mem::take(&mut self.text);
        match (name, &mut self.header) {
            ("recordData", _) if text.trim().starts_with('<') => return Some(Found::Packed(text)),
            ("identifier", Some(header)) => header.identifier = text.trim().into(),
            ("datestamp", Some(header)) => header.datestamp = text.trim().into(),
            ("record", Some(header)) if header.is_deleted => {
                let mut record = Record::default();
                record.harvest = self.take_header();
                return Some(Found::Deletion(Box::new(record)));
            }
            _ => {}
        }
        None
    }
}
