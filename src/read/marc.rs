//! A MARC record, whatever carried it.

use std::fmt;
use std::ops::Range;

use crate::diagnostic::Diagnostic;

pub(crate) const DELIMITER: char = '\u{1F}';

/// A record that could not be read.
pub(crate) struct Unreadable {
    /// Its 001, if that much could be made out.
    pub id: Option<String>,
    pub diagnostic: Box<Diagnostic>,
}

impl From<Diagnostic> for Unreadable {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { id: None, diagnostic: Box::new(diagnostic) }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Record {
    pub leader: String,
    /// The content of every field, as in ISO 2709: indicators, then delimited subfields.
    text: String,
    fields: Vec<([u8; 3], Range<usize>)>,
    /// What the reader had to mend.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field<'a> {
    pub tag: &'a str,
    pub content: &'a str,
}

impl Record {
    pub fn push(&mut self, tag: [u8; 3], content: &str) {
        let start = self.text.len();
        self.text.push_str(content);
        self.fields.push((tag, start..self.text.len()));
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        self.fields.iter().map(|field| self.field(field))
    }

    /// The fields with any of these tags, in the record's order.
    pub fn all<const N: usize>(&self, tags: [&str; N]) -> impl Iterator<Item = Field<'_>> {
        let fields =
            self.fields.iter().filter(move |(tag, _)| tags.iter().any(|t| t.as_bytes() == tag));
        fields.map(|field| self.field(field))
    }

    pub fn first(&self, tag: &str) -> Option<Field<'_>> {
        self.all([tag]).next()
    }

    /// The trimmed content of a control field, unless it is blank.
    pub fn control(&self, tag: &str) -> Option<&str> {
        self.first(tag).map(|field| field.content.trim()).filter(|content| !content.is_empty())
    }

    /// A position of the leader, blank if the leader is too short.
    pub fn leader_at(&self, position: usize) -> char {
        self.leader.chars().nth(position).unwrap_or(' ')
    }

    fn field<'a>(&'a self, (tag, range): &'a ([u8; 3], Range<usize>)) -> Field<'a> {
        Field { tag: str::from_utf8(tag).unwrap_or("???"), content: &self.text[range.clone()] }
    }
}

impl<'a> Field<'a> {
    /// The first or second indicator, blank if it is missing.
    pub fn indicator(self, number: usize) -> char {
        self.content.chars().take_while(|&c| c != DELIMITER).nth(number - 1).unwrap_or(' ')
    }

    /// Each subfield that is not blank, with its code.
    pub fn subfields(self) -> impl Iterator<Item = (char, &'a str)> + Clone {
        self.content.split(DELIMITER).skip(1).filter_map(|subfield| {
            let mut chars = subfield.chars();
            Some((chars.next()?, chars.as_str().trim())).filter(|(_, value)| !value.is_empty())
        })
    }

    /// The values of the subfields with any of these codes, in the field's order.
    pub fn values(self, codes: &str) -> impl Iterator<Item = &'a str> {
        self.subfields().filter(move |(code, _)| codes.contains(*code)).map(|(_, value)| value)
    }

    pub fn first(self, code: char) -> Option<&'a str> {
        self.subfields().find(|(found, _)| *found == code).map(|(_, value)| value)
    }

    /// The field up to the first subfield with one of these codes, and the field from there on.
    pub fn split_at(self, codes: &str) -> (Self, Option<Self>) {
        let mut starts = self.content.match_indices(DELIMITER).map(|(at, _)| at);
        match starts.find(|at| self.content[at + 1..].starts_with(|c| codes.contains(c))) {
            Some(at) => {
                let (before, after) = self.content.split_at(at);
                (Self { content: before, ..self }, Some(Self { content: after, ..self }))
            }
            None => (self, None),
        }
    }

    /// The content less the subfields that a test picks by their code and value.
    pub fn without(self, is_dropped: impl Fn(char, &str) -> bool) -> String {
        let indicators = self.content.split(DELIMITER).next().unwrap_or_default().to_owned();
        let kept = self.subfields().filter(|&(code, value)| !is_dropped(code, value));
        kept.fold(indicators, |content, (code, value)| format!("{content}{DELIMITER}{code}{value}"))
    }

    /// Character positions of a fixed-length field.
    pub fn positions(self, range: Range<usize>) -> Option<&'a str> {
        self.content.get(range)
    }

    /// "020 $a", for a message.
    pub fn name(self, code: char) -> impl fmt::Display {
        format!("{} ${code}", self.tag)
    }
}
