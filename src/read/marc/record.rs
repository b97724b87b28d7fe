//! A MARC record, whatever carried it. It remembers which subfields have been taken from it.

use std::cell::Cell;
use std::ops::Range;

use crate::diagnostic::Diagnostic;

pub(crate) const DELIMITER: char = '\u{1F}';

#[derive(Debug, Default)]
pub(crate) struct Record {
    pub leader: String,
    /// Each field's tag and content, and a terminator. The content is as in ISO 2709: indicators,
    /// then delimited subfields.
    text: String,
    fields: Vec<Entry>,
    /// The same fields' tags as numbers, which are quick to search.
    tags: Vec<u32>,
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
    start: usize,
    content: Range<usize>,
    codes: Codes,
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
    /// At least those that the content has. Most that are asked for are not there.
    codes: Codes,
    entry: &'a Entry,
}

impl Codes {
    pub const ALL: Self = Self(u64::MAX);

    #[inline]
    pub fn of(codes: &str) -> Self {
        Self(
            codes
                .bytes()
                .fold(0, |set, code| set | Self::bit(code.into())),
        )
    }

    pub fn has(self, code: char) -> bool {
        self.0 & Self::bit(code) != 0
    }

    /// Those of a field's subfields.
    fn within(content: &str) -> Self {
        let bytes = content.as_bytes();
        let codes = memchr::memchr_iter(DELIMITER as u8, bytes).filter_map(|at| bytes.get(at + 1));
        Self(codes.fold(0, |set, &code| set | Self::bit(code.into())))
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
        self.text.push_str(tag);
        self.text.push_str(content);
        self.text.push('\u{1E}');
        let (taken, noted, withheld) = Default::default();
        let (codes, source) = (Codes::within(content), source.map(Box::from));
        let content = start + tag.len()..self.text.len() - 1;
        self.fields.push(Entry {
            start,
            content,
            codes,
            source,
            taken,
            noted,
            withheld,
        });
        self.tags.push(number(tag));
    }

    /// Gives each field for which `new` has one another content. A field that is partly withheld is
    /// left alone, since text could move out of the subfield that hides it.
    pub fn rewrite(&mut self, new: impl Fn(&Self, Field<'_>) -> Option<String>) {
        for at in 0..self.fields.len() {
            let field = self.field(&self.fields[at]);
            if field.entry.withheld.get() == Codes::default()
                && let Some(content) = new(self, field)
            {
                let (entry, start) = (&mut self.fields[at], self.text.len());
                self.text
                    .extend_from_within(entry.start..entry.content.start);
                entry.start = start;
                entry.content = self.text.len()..self.text.len() + content.len();
                entry.codes = Codes::within(&content);
                self.text.push_str(&content);
            }
        }
    }

    pub fn reserve(&mut self, fields: usize, bytes: usize) {
        self.fields.reserve(fields);
        self.tags.reserve(fields);
        self.text.reserve(bytes + 4 * fields);
    }

    /// All the fields as one text, and after them those that were rewritten.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The fields that are not wholly withheld.
    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        self.all_fields().filter(|field| field.is_public())
    }

    /// Withheld or not.
    pub fn all_fields(&self) -> impl Iterator<Item = Field<'_>> {
        self.fields.iter().map(|entry| self.field(entry))
    }

    /// Whether it has the field, withheld or not.
    pub fn has(&self, tag: &str) -> bool {
        self.tags.contains(&number(tag))
    }

    /// The public fields with any of these tags, in the record's order.
    pub fn all<const N: usize>(&self, tags: [&str; N]) -> impl Iterator<Item = Field<'_>> {
        let (tags, mut at) = (tags.map(number), 0);
        std::iter::from_fn(move || {
            at += self.tags[at..]
                .iter()
                .position(|own| tags.iter().any(|tag| tag == own))?
                + 1;
            Some(self.field(&self.fields[at - 1]))
        })
        .filter(|field| field.is_public())
    }

    #[inline]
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
        let has = |tag| self.has(tag);
        let is_coded =
            |text: &str| text.len() >= 13 && text.bytes().take(8).all(|b| b.is_ascii_digit());
        let has_coded_100 = || {
            self.first("100")
                .and_then(|f| f.peek('a'))
                .is_some_and(is_coded)
        };
        let has_own_tags = || !has("008") && (has("200") || has("801") || has("252"));
        !has("245") && (has_coded_100() || has_own_tags())
    }

    fn field<'a>(&'a self, entry: &'a Entry) -> Field<'a> {
        let (tag, content) = (entry.start..entry.content.start, entry.content.clone());
        Field {
            tag: &self.text[tag],
            content: &self.text[content],
            codes: entry.codes,
            entry,
        }
    }
}

fn number(tag: &str) -> u32 {
    match *tag.as_bytes() {
        [a, b, c] => u32::from_le_bytes([a, b, c, 0]),
        _ => 0,
    }
}

impl<'a> Field<'a> {
    fn is_public(self) -> bool {
        self.entry.withheld.get() != Codes::ALL
    }

    /// The first or second indicator, blank if it is missing.
    pub fn indicator(self, number: usize) -> char {
        self.content
            .chars()
            .take_while(|&c| c != DELIMITER)
            .nth(number - 1)
            .unwrap_or(' ')
    }

    /// Each subfield that is not blank, with its code, withheld or not.
    pub fn all_subfields(self) -> impl Iterator<Item = (char, &'a str)> + Clone {
        self.among(Codes::ALL)
    }

    fn among(self, codes: Codes) -> impl Iterator<Item = (char, &'a str)> + Clone {
        let mut rest = if self.codes.0 & codes.0 == 0 {
            ""
        } else {
            self.content
        };
        let find = |text: &str| match text.as_bytes() {
            [] => None,
            [0x1F, ..] => Some(0),
            [_, _, 0x1F, ..] if text.as_bytes()[1] != 0x1F => Some(2),
            bytes => memchr::memchr(DELIMITER as u8, bytes),
        };
        std::iter::from_fn(move || {
            loop {
                rest = &rest[find(rest)? + 1..];
                let subfield;
                (subfield, rest) = rest.split_at(find(rest).unwrap_or(rest.len()));
                let mut chars = subfield.chars();
                if let Some(code) = chars.next().filter(|&code| codes.has(code))
                    && let value = chars.as_str().trim()
                    && !value.is_empty()
                {
                    return Some((code, value));
                }
            }
        })
    }

    fn public(self, codes: Codes) -> impl Iterator<Item = (char, &'a str)> + Clone {
        self.among(Codes(codes.0 & !self.entry.withheld.get().0))
    }

    /// The subfields that may be published. Looking at them does not count as mapping them.
    pub fn subfields(self) -> impl Iterator<Item = (char, &'a str)> + Clone {
        self.public(Codes::ALL)
    }

    #[inline]
    pub fn has(self, codes: &str) -> bool {
        self.public(Codes::of(codes)).next().is_some()
    }

    pub fn peek(self, code: char) -> Option<&'a str> {
        self.public(Codes(Codes::bit(code)))
            .find(|(found, _)| *found == code)
            .map(|(_, value)| value)
    }

    /// The subfields with any of these codes, in the field's order. They count as mapped.
    #[inline]
    pub fn take(self, codes: &str) -> impl Iterator<Item = (char, &'a str)> + use<'a> {
        let codes = Codes::of(codes);
        codes.add_to(&self.entry.taken);
        self.public(codes)
    }

    /// As [`Field::take`], without the codes.
    #[inline]
    pub fn values(self, codes: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.take(codes).map(|(_, value)| value)
    }

    #[inline]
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
        match (self.codes.0 & codes.0 != 0)
            .then(|| bytes.windows(2).position(starts))
            .flatten()
        {
            Some(at) => {
                let (before, after) = self.content.split_at(at);
                (
                    Self {
                        content: before,
                        ..self
                    },
                    Some(Self {
                        content: after,
                        ..self
                    }),
                )
            }
            None => (self, None),
        }
    }

    /// The content less the subfields that a test picks by their code and value.
    pub fn without(self, is_dropped: impl Fn(char, &str) -> bool) -> String {
        let mut content = String::with_capacity(self.content.len());
        content.push_str(self.content.split(DELIMITER).next().unwrap_or_default());
        for (code, value) in self
            .subfields()
            .filter(|&(code, value)| !is_dropped(code, value))
        {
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
        Self {
            content,
            codes: Codes::within(content),
            ..self
        }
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
        self.entry
            .source
            .as_deref()
            .map_or_else(|| format!("{} ${code}", self.tag), str::to_owned)
    }
}
