//! What a statement of responsibility, or a note on performers or credits, says of each name.
//!
//! Before RDA, most records gave a role only in such words. A statement is cut into clauses at
//! ISBD's semicolons, and a clause into names and the `cues` around them. A word for a function
//! governs the list of names after it ("translated by A and B"), or the list before it if it closes
//! the clause ("A and B, editors"). Any word that does not belong in a list ends its reach.

mod cues;
mod names;

use std::ops::Range;

use compact_str::CompactString;
use smallvec::SmallVec;
use unicode_normalization::char::is_combining_mark;

use self::cues::Meaning;
pub(super) use self::names::Name;
use crate::map::punctuation::owns_full_stop;
use crate::model::Role;
use crate::model::title::{self, Class};

/// No real statement is longer. The limit bounds the work for a record with thousands of entries.
const MOST_WORDS: usize = 1000;

/// What the meaning of a word and the level of a role depend on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Material {
    Text,
    /// A recording of music.
    Music,
    /// Any other sound recording.
    Speech,
    Film,
    Image,
    Score,
    Other,
}

impl Material {
    /// From position 6 of the leader.
    pub fn of(type_of_record: char) -> Self {
        match type_of_record {
            'a' | 't' => Self::Text,
            'i' => Self::Speech,
            'j' => Self::Music,
            'g' => Self::Film,
            'k' => Self::Image,
            'c' | 'd' => Self::Score,
            _ => Self::Other,
        }
    }

    /// What the tables call it, the most precise first.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Text => &["text"],
            Self::Music => &["recording"],
            Self::Speech => &["speech", "recording"],
            Self::Film => &["film"],
            Self::Image => &["image"],
            Self::Score => &["score"],
            Self::Other => &["other"],
        }
    }

    pub fn is_recording(self) -> bool {
        matches!(self, Self::Music | Self::Speech)
    }

    pub fn is_performed(self) -> bool {
        self.is_recording() || self == Self::Film
    }
}

pub(in crate::map) type Roles = SmallVec<[Role; 4]>;

struct Word {
    /// In lower case, without accents.
    text: CompactString,
    /// Also in a script that has no capitals.
    is_capital: bool,
    /// Whether a comma, a bracket or the end of a sentence stands before it.
    is_set_off: bool,
    starts_sentence: bool,
    clause: usize,
}

impl Word {
    fn is_upper_case(&self) -> bool {
        self.is_capital && self.text.starts_with(char::is_lowercase)
    }
}

/// A run of words that may be a name.
#[derive(Clone, Default)]
pub(super) struct Mention {
    words: Range<usize>,
    pub clause: usize,
    pub roles: Roles,
    /// Whether a word for a function governs it, even one that has no role.
    pub has_function: bool,
    /// Whether nothing but other names stands before it in its clause.
    pub is_listed: bool,
    /// Whether its clause is no more than "by A and B", or one full name that opens the statement.
    pub is_author: bool,
}

#[derive(Default)]
pub(super) struct Statement {
    words: Vec<Word>,
    mentions: Vec<Mention>,
    /// As in Chinese and Hungarian.
    pub has_surname_first: bool,
}

/// How far the reading of a clause has come.
#[derive(Default)]
struct Reach {
    /// What the next name gets.
    next: Mention,
    has_name: bool,
    has_by: bool,
    /// The first mention that a closing word would govern.
    list: usize,
}

impl Statement {
    pub fn new<'a>(texts: impl Iterator<Item = &'a str>, material: Material) -> Self {
        let mut statement = Self::default();
        for (clause, text) in texts
            .flat_map(|text| text.split([';', '=', '؛', '；']))
            .enumerate()
        {
            let start = statement.words.len();
            statement.add_words(text, clause);
            statement.read_clause(start, material);
        }
        statement
    }

    /// Whether it gives some name a role that a test picks.
    pub fn credits(&self, is_wanted: impl Fn(Role) -> bool) -> bool {
        self.mentions
            .iter()
            .flat_map(|mention| &mention.roles)
            .any(|&role| is_wanted(role))
    }

    /// The role that it starts with, unless another function is joined to that one.
    pub fn opening_role(&self, material: Material) -> Option<Role> {
        let (Meaning::Function(role), length) = cues::find(&self.words, material)? else {
            return None;
        };
        let next = cues::find(&self.words[length..], material);
        role.filter(|_| matches!(next, None | Some((Meaning::By, _))))
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    fn add_words(&mut self, text: &str, clause: usize) {
        let (mut end, mut previous) = (0, 0);
        let words = split(text).flat_map(|word| {
            let (name, cue) = word.split_at(cues::attached(word).unwrap_or(word.len()));
            [name, cue].into_iter().filter(|part| !part.is_empty())
        });
        for word in words.take(MOST_WORDS - self.words.len()) {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            let between = &text[end..start];
            self.words.push(Word {
                text: folded(word),
                is_capital: !word.starts_with(char::is_lowercase),
                is_set_off: between.contains([',', '(', ')', ':', '&', '/', '،', '、', '，'])
                    || between.contains('.') && previous > 3,
                starts_sentence: between.contains(". ") && !owns_full_stop(&text[..end], true),
                clause,
            });
            (end, previous) = (start + word.len(), word.len());
        }
    }

    /// What the words from here on mean. "Isaac Singer" and the initial in "A. Berg" are no cues.
    fn cue(&self, at: usize, material: Material) -> Option<(Meaning, usize)> {
        let (meaning, length) = cues::find(&self.words[at..], material)?;
        let word = &self.words[at];
        let next = self.words.get(at + length);
        let is_short = word.text.chars().count() < 3 && word.text != "by";
        let continues_name = !word.is_set_off
            && self.mentions.last().is_some_and(|name| {
                name.words.end == at && name.words.len() == 1 && name.clause == word.clause
            })
            && next.is_none_or(|next| next.is_set_off);
        let starts_name =
            is_short && length == 1 && next.is_some_and(|next| next.is_capital && !next.is_set_off);
        (!(word.is_upper_case() && (continues_name || starts_name))).then_some((meaning, length))
    }

    /// What the word means if it is one that follows its names, as in "Bian Zhilin yi".
    fn closing_cue(&self, at: usize) -> Option<Meaning> {
        let word = &self.words[at];
        let name = self.mentions.last()?;
        let follows_name = name.words.end == at && name.clause == word.clause;
        let next = self.words.get(at + 1);
        let leads_on = next.is_some_and(|next| next.is_upper_case() && !next.is_set_off);
        (follows_name && !leads_on && !word.is_upper_case()).then_some(())?;
        cues::closing(&word.text)
    }

    fn close_list(&mut self, meaning: Meaning, reach: &mut Reach) {
        if let Meaning::Function(role) = meaning {
            for mention in &mut self.mentions[reach.list..] {
                mention.roles.extend(role);
                (mention.has_function, mention.is_listed) = (true, false);
            }
        }
        reach.has_name = false;
    }

    fn read_clause(&mut self, mut at: usize, material: Material) {
        let first = self.mentions.len();
        let mut reach = Reach {
            list: first,
            ..Reach::default()
        };
        reach.next.is_listed = true;
        let mut has_by = matches!(
            cues::find(&self.words[at..], material),
            Some((Meaning::By, _))
        );
        let mut has_other_words = false;
        while at < self.words.len() {
            if !reach.next.has_function
                && let Some(meaning) = self.closing_cue(at)
            {
                has_other_words |= meaning != Meaning::By;
                has_by |= meaning == Meaning::By;
                self.close_list(meaning, &mut reach);
                at += 1;
                continue;
            }
            if self.words[at].starts_sentence && self.ends_credit(at, &reach) {
                reach = Reach::default();
            }
            let cue = self.cue(at, material);
            let length = cue.map_or(1, |(_, length)| length);
            has_other_words |= match cue {
                Some((meaning, _)) => matches!(meaning, Meaning::Function(_)),
                None => !self.words[at].is_capital,
            };
            match cue.map(|(meaning, _)| meaning) {
                Some(Meaning::Function(role)) if self.closes_list(at, length, &reach, material) => {
                    self.close_list(Meaning::Function(role), &mut reach);
                }
                Some(Meaning::Function(role)) => {
                    if reach.has_name || reach.has_by {
                        reach = Reach::default();
                    }
                    reach.next.roles.extend(role);
                    (reach.next.has_function, reach.next.is_listed) = (true, false);
                }
                // "Edited by the author, with a life by A"
                Some(Meaning::By) if reach.has_by && !reach.has_name => reach = Reach::default(),
                Some(Meaning::By) => {
                    self.pass_over_names(at, &reach);
                    reach.has_by = true;
                }
                Some(Meaning::And) => {}
                None if self.words[at].is_capital => self.add_to_name(at, &mut reach),
                None if reach.has_name && reach.next.has_function => reach = Reach::default(),
                None => reach.next.is_listed = false,
            }
            at += length;
        }
        if !has_other_words {
            self.mark_authors(first, has_by);
        }
    }

    /// Whether a function and a full name have come just before this word.
    fn ends_credit(&self, at: usize, reach: &Reach) -> bool {
        let is_full = |name: &Mention| name.words.end == at && name.words.len() > 1;
        reach.next.has_function && reach.has_name && self.mentions.last().is_some_and(is_full)
    }

    /// In "translated from the French of A by B", the function is only that of those after "by".
    fn pass_over_names(&mut self, by: usize, reach: &Reach) {
        let leads_to_name = self.words.get(by + 1).is_some_and(|next| next.is_capital);
        if reach.next.has_function && reach.has_name && !reach.has_by && leads_to_name {
            for mention in &mut self.mentions[reach.list..] {
                let before = self.words[..mention.words.start].last();
                if before.is_some_and(|word| {
                    Class::Function.has(&word.text) || Class::Article.has(&word.text)
                }) {
                    mention.roles.clear();
                }
            }
        }
    }

    /// For a clause that has only names. One word alone may be a function that we do not know.
    fn mark_authors(&mut self, first: usize, has_by: bool) {
        let names = &mut self.mentions[first..];
        let is_credit = has_by || matches!(names, [only] if only.clause == 0);
        let is_full = |name: &Mention| {
            name.words.len() > 1
                || has_by && self.words[name.words.start].text.starts_with(is_unspaced)
        };
        if is_credit && names.iter().all(is_full) {
            for name in names {
                name.is_author = true;
            }
        }
    }

    fn add_to_name(&mut self, at: usize, reach: &mut Reach) {
        let word = &self.words[at];
        match self.mentions.last_mut() {
            Some(name)
                if name.words.end == at && name.clause == word.clause && !word.is_set_off =>
            {
                name.words.end += 1;
            }
            _ => {
                // One word between a function and its "by" is a language or a kind of text.
                let is_alone = self.words.get(at + 1).is_none_or(|next| !next.is_capital);
                if reach.next.has_function
                    && !reach.has_by
                    && !reach.has_name
                    && is_alone
                    && at + 1 < self.words.len()
                {
                    return;
                }
                if !reach.has_name {
                    reach.list = self.mentions.len();
                }
                reach.has_name = true;
                self.mentions.push(Mention {
                    words: at..at + 1,
                    clause: word.clause,
                    ..reach.next.clone()
                });
            }
        }
    }

    /// Whether a function stands after its names, as in "A, editor" and "A (piano), B (voice)".
    fn closes_list(&self, at: usize, length: usize, reach: &Reach, material: Material) -> bool {
        let Some(last) = self
            .mentions
            .last()
            .filter(|name| name.clause == self.words[at].clause)
        else {
            return false;
        };
        // In "A, with illustrations" the word is not set off, and is said of the book.
        let is_set_off =
            self.words[last.words.end].is_set_off && (self.words[at].is_set_off || !reach.has_name);
        if reach.next.has_function || !is_set_off {
            return false;
        }
        let mut rest = at + length;
        // "A, editor and translator"
        while rest < self.words.len() && !self.words[rest].is_set_off {
            match cues::find(&self.words[rest..], material) {
                Some((Meaning::And | Meaning::Function(_), length)) => rest += length,
                _ => return false,
            }
        }
        // "A, translator: B" does not end in a function, as "A, editor, B, translator" does.
        let end = self.words.len() - 1;
        let is_function = |at| {
            matches!(
                cues::find(&self.words[at..], material),
                Some((Meaning::Function(_), _))
            )
        };
        rest > end || is_function(end)
    }
}

/// Whether a text is such as "Translated by Eva Lind" or "Read by Bo Ek", with at most `lead` words
/// before that. "Translation of Emma, by Jane Austen" is not.
pub(super) fn credits_realizer(text: &str, lead: usize, material: Material) -> bool {
    const OPENING: usize = 50;
    let mut opening = Statement::default();
    opening.add_words(&text[..text.floor_char_boundary(OPENING)], 0);
    let names_realizer = |at: usize| {
        let cue = cues::find(&opening.words[at..], material);
        matches!(cue, Some((Meaning::Function(Some(role)), _)) if matches!(role.code(), "trl" | "nrt"))
    };
    if !(0..opening.words.len().min(lead + 1)).any(names_realizer) || text.contains(':') {
        return false;
    }
    let cites_title = text.match_indices(' ').take(4).any(|(at, _)| {
        Class::Original.has(&crate::model::value::composed(&text[..at]).to_lowercase())
            && text[at + 1..].starts_with(char::is_uppercase)
    });
    !cites_title && split(text).any(|word| Class::By.has(word))
}

/// The roles that a relator term names in words that are not the MARC list's.
pub(in crate::map) fn roles_in(term: &str) -> Roles {
    roles_for(term, Material::Other).unwrap_or_default()
}

/// The first role that a term names, on a film or a recording if not elsewhere.
pub(in crate::map) fn role_in_any_material(term: &str) -> Option<Role> {
    let materials = [Material::Other, Material::Film, Material::Music];
    materials
        .into_iter()
        .find_map(|material| roles_for(term, material))?
        .first()
        .copied()
}

/// `None` if it has a word that is not known.
fn roles_for(term: &str, material: Material) -> Option<Roles> {
    let mut statement = Statement::default();
    statement.add_words(term, 0);
    let mut roles = Roles::new();
    let mut at = 0;
    while at < statement.words.len() {
        // "Series editor" and "editor of music" may well mean something else.
        let (meaning, length) = cues::find(&statement.words[at..], material)?;
        if let Meaning::Function(role) = meaning {
            roles.extend(role);
        }
        at += length;
    }
    Some(roles)
}

/// Whether it is a Chinese character or Hangul, in which a name is written as one word.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{1100}'..='\u{11FF}' | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}')
}

fn split(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !(c.is_alphabetic() || !c.is_ascii() && is_combining_mark(c)))
        .filter(|word| !word.is_empty())
}

fn folded(word: &str) -> CompactString {
    if word.is_ascii() {
        let mut word = CompactString::new(word);
        word.make_ascii_lowercase();
        word
    } else {
        title::words(word).into()
    }
}
