//! A MARC record, whatever carried it. It remembers which subfields have been taken from it.

use std::cell::Cell;
use std::ops::Range;

use compact_str::CompactString;

use crate::diagnostic::Diagnostic;

pub(crate) const DELIMITER: char = '\u{1F}';

#[derive(Debug, Default)]
pub(crate) struct Record {
    pub leader: String,
    /// The content of every field, as in ISO 2709: indicators, then delimited subfields.
    text: String,
    fields: Vec<Entry>,
    /// What the reader had to mend.
    pub warnings: Vec<Diagnostic>,
    pub harvest: Option<Box<Harvest>>,
}

/// The header that OAI-PMH gives a record.
#[derive(Clone, Debug, Default)]
pub(crate) struct Harvest {
    pub identifier: String,
    pub datestamp: String,
    pub is_deleted: bool,
}

#[derive(Debug)]
struct Entry {
    tag: CompactString,
    range: Range<usize>,
    /// What the source calls it, if the record was made from another format.
    source: Option<Box<str>>,
    taken: Cell<Codes>,
    /// Taken for a general note only.
    noted: Cell<Codes>,
    withheld: Cell<Codes>,
}

/// A set of subfield codes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Codes(u64);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field<'a> {
    pub tag: &'a str,
    pub content: &'a str,
    entry: &'a Entry,
}

impl Codes {
    pub const ALL: Self = Self(u64::MAX);

    pub fn of(codes: &str) -> Self {
        Self(codes.bytes().fold(0, |set, code| set | Self::bit(code.into())))
    }

    pub fn has(self, code: char) -> bool {
        self.0 & Self::bit(code) != 0
    }

    fn add_to(self, set: &Cell<Self>) {
        set.set(Self(set.get().0 | self.0));
    }

    fn bit(code: char) -> u64 {
        1 << match code {
            'a'..='z' => code as u8 - b'a',
            '0'..='9' => code as u8 - b'0' + 26,
            'A'..='Z' => code as u8 - b'A' + 36,
            _ => 63,
        }
    }
}

impl Record {
    pub fn push(&mut self, tag: &str, content: &str) {
        self.push_from(None, tag, content);
    }

    pub fn push_from(&mut self, source: Option<&str>, tag: &str, content: &str) {
        let start = self.text.len();
        self.text.push_str(content);
        let (taken, noted, withheld) = Default::default();
        let (range, source) = (start..self.text.len(), source.map(Box::from));
        self.fields.push(Entry { tag: tag.into(), range, source, taken, noted, withheld });
    }

    pub fn reserve(&mut self, fields: usize, bytes: usize) {
        self.fields.reserve(fields);
        self.text.reserve(bytes);
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        self.fields.iter().map(|entry| self.field(entry))
    }

    /// The fields with any of these tags, in the record's order.
    pub fn all<const N: usize>(&self, tags: [&str; N]) -> impl Iterator<Item = Field<'_>> {
        let tags = tags.map(|tag| <[u8; 3]>::try_from(tag.as_bytes()).unwrap_or_default());
        let is_wanted = move |entry: &&Entry| {
            <[u8; 3]>::try_from(entry.tag.as_bytes()).is_ok_and(|tag| tags.contains(&tag))
        };
        self.fields.iter().filter(is_wanted).map(|entry| self.field(entry))
    }

    pub fn first(&self, tag: &str) -> Option<Field<'_>> {
        self.all([tag]).next()
    }

    /// The trimmed content of a control field, unless it is blank.
    pub fn control(&self, tag: &str) -> Option<&str> {
        let field = self.first(tag)?;
        Codes::ALL.add_to(&field.entry.taken);
        Some(field.content.trim()).filter(|content| !content.is_empty())
    }

    /// A position of the leader, blank if the leader is too short.
    pub fn leader_at(&self, position: usize) -> char {
        self.leader.chars().nth(position).unwrap_or(' ')
    }

    /// UNIMARC has no 008 or 245, and starts its 100 $a with a date.
    pub fn is_unimarc(&self) -> bool {
        let has = |tag| self.first(tag).is_some();
        let is_coded =
            |text: &str| text.len() >= 13 && text.bytes().take(8).all(|b| b.is_ascii_digit());
        let has_coded_100 = || self.first("100").and_then(|f| f.peek('a')).is_some_and(is_coded);
        let has_own_tags = || !has("008") && (has("200") || has("801") || has("252"));
        !has("245") && (has_coded_100() || has_own_tags())
    }

    fn field<'a>(&'a self, entry: &'a Entry) -> Field<'a> {
        Field { tag: &entry.tag, content: &self.text[entry.range.clone()], entry }
    }
}

impl<'a> Field<'a> {
    /// The first or second indicator, blank if it is missing.
    pub fn indicator(self, number: usize) -> char {
        self.content.chars().take_while(|&c| c != DELIMITER).nth(number - 1).unwrap_or(' ')
    }

    /// Each subfield that is not blank, with its code, withheld or not.
    pub fn all_subfields(self) -> impl Iterator<Item = (char, &'a str)> + Clone {
        let mut rest = self.content;
        let find = |text: &str| text.bytes().position(|byte| byte == DELIMITER as u8);
        std::iter::from_fn(move || {
            loop {
                rest = &rest[find(rest)? + 1..];
                let subfield;
                (subfield, rest) = rest.split_at(find(rest).unwrap_or(rest.len()));
                let mut chars = subfield.chars();
                if let Some(code) = chars.next()
                    && !chars.as_str().trim().is_empty()
                {
                    return Some((code, chars.as_str().trim()));
                }
            }
        })
    }

    /// The subfields that may be published. Looking at them does not count as mapping them.
    pub fn subfields(self) -> impl Iterator<Item = (char, &'a str)> + Clone {
        let withheld = self.entry.withheld.get();
        self.all_subfields().filter(move |(code, _)| !withheld.has(*code))
    }

    pub fn has(self, codes: &str) -> bool {
        let codes = Codes::of(codes);
        self.subfields().any(|(code, _)| codes.has(code))
    }

    pub fn peek(self, code: char) -> Option<&'a str> {
        self.subfields().find(|(found, _)| *found == code).map(|(_, value)| value)
    }

    /// The subfields with any of these codes, in the field's order. They count as mapped.
    pub fn take(self, codes: &str) -> impl Iterator<Item = (char, &'a str)> + use<'a> {
        let codes = Codes::of(codes);
        codes.add_to(&self.entry.taken);
        self.subfields().filter(move |(code, _)| codes.has(*code))
    }

    /// As [`Field::take`], without the codes.
    pub fn values(self, codes: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.take(codes).map(|(_, value)| value)
    }

    pub fn first(self, code: char) -> Option<&'a str> {
        self.values(code.encode_utf8(&mut [0; 4])).next()
    }

    /// Character positions of a fixed-length field.
    pub fn positions(self, range: Range<usize>) -> Option<&'a str> {
        Codes::ALL.add_to(&self.entry.taken);
        self.content.get(range)
    }

    /// The field up to the first subfield with one of these codes, and the field from there on.
    pub fn split_at(self, codes: &str) -> (Self, Option<Self>) {
        let (codes, bytes) = (Codes::of(codes), self.content.as_bytes());
        let starts = |pair: &[u8]| pair[0] == DELIMITER as u8 && codes.has(pair[1].into());
        match bytes.windows(2).position(starts) {
            Some(at) => {
                let (before, after) = self.content.split_at(at);
                (Self { content: before, ..self }, Some(Self { content: after, ..self }))
            }
            None => (self, None),
        }
    }

    /// The content less the subfields that a test picks by their code and value.
    pub fn without(self, is_dropped: impl Fn(char, &str) -> bool) -> String {
        let mut content = self.content.split(DELIMITER).next().unwrap_or_default().to_owned();
        for (code, value) in self.subfields().filter(|&(code, value)| !is_dropped(code, value)) {
            content.extend([DELIMITER, code]);
            content.push_str(value);
        }
        content
    }

    /// This field, read as if it had that tag.
    pub fn with_tag(self, tag: &'a str) -> Self {
        Self { tag, ..self }
    }

    /// This field, read as if it had that content.
    pub fn with_content(self, content: &'a str) -> Self {
        Self { content, ..self }
    }

    /// Hides subfields from all that comes after.
    pub fn withhold(self, codes: Codes) {
        codes.add_to(&self.entry.withheld);
    }

    /// Says that these subfields have become nothing more than a general note.
    pub fn mark_as_note(self, codes: Codes) {
        codes.add_to(&self.entry.noted);
    }

    /// The codes that were withheld, those made a general note, and all that were taken.
    pub fn usage(self) -> [Codes; 3] {
        [&self.entry.withheld, &self.entry.noted, &self.entry.taken].map(Cell::get)
    }

    /// "020 $a", or what the source calls it, for a message.
    pub fn name(self, code: char) -> String {
        self.entry.source.as_deref().map_or_else(|| format!("{} ${code}", self.tag), str::to_owned)
    }
}
