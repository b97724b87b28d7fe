//! What a reader types: words, "quoted phrases", and `author:`, `title:` or `subject:` before either.

use super::document::{Field, Fields};
use super::languages::Languages;
use super::lexicon::Lexicon;
use super::tokens;
use crate::Result;
use crate::model::title::words;

/// Further terms are not read.
const MOST_TERMS: usize = 32;

const QUOTES: [char; 7] = ['"', '“', '”', '„', '«', '»', '＂'];

const SCOPES: [(&str, Fields); 3] = [
    ("author", Fields::AGENTS),
    ("title", Fields::TITLES),
    ("subject", Fields::of(&[Field::Subject])),
];

/// A word or a phrase.
#[derive(Clone)]
pub(super) struct Term {
    /// Folded, with spaces between the words of a phrase.
    pub words: String,
    /// As it was typed, less its scope.
    pub typed: String,
    /// Such as `author:`, as it was typed.
    pub scope: String,
    pub fields: Fields,
    pub is_quoted: bool,
    /// Whether an entry may lack it.
    pub is_optional: bool,
    /// What counts as it.
    pub forms: Vec<Form>,
}

#[derive(Clone)]
pub(super) struct Form {
    pub words: String,
    pub count: u32,
    /// It counts only for entries in these.
    pub languages: Languages,
    /// How unlikely it is to be what was meant. Only a form that would change the query has a cost.
    pub cost: u8,
}

impl Form {
    pub fn new(words: String, count: u32, cost: u8) -> Self {
        Self {
            words,
            count,
            languages: Languages::ALL,
            cost,
        }
    }
}

impl Term {
    /// Whether it is a word such as "the", "by" or "book".
    pub fn is_filler(&self) -> bool {
        let has_role = |role| !Languages::in_which(&self.words, role).is_empty();
        self.is_free() && (has_role("filler") || has_role("article"))
    }

    /// Whether it has neither quotes nor a scope, which say that it is meant.
    pub fn is_free(&self) -> bool {
        !self.is_quoted && self.scope.is_empty()
    }

    /// Whether it is a word, such as may be inflected or misspelt. Numbers are not.
    pub fn is_word(&self) -> bool {
        let is_letter = |c: char| c != ' ' && !c.is_numeric() && !tokens::is_unspaced(c);
        !self.is_quoted && self.words.chars().all(is_letter)
    }

    /// About how many entries have it.
    pub fn count(&self) -> u32 {
        self.forms.iter().map(|form| form.count).sum()
    }

    /// Its first form is itself. Inflections in `main` count for every entry.
    pub fn inflect(&mut self, lexicon: &Lexicon, all: Languages, main: Languages) -> Result<()> {
        let counts = self.words.split(' ').map(|word| lexicon.count(word));
        let own = Form::new(self.words.clone(), counts.min().unwrap_or(0), 0);
        self.forms = vec![own];
        // "U.S." may be written "U. S.".
        if tokens::is_abbreviation(&self.typed) {
            self.forms
                .push(Form::new(tokens::divided(&self.typed), 1, 0));
        } else if !self.is_word() || self.is_filler() {
            return Ok(());
        }
        for (word, languages) in lexicon.inflections(&self.words, all)? {
            let mut form = Form::new(word.text, word.count, 0);
            if !languages.meets(main) {
                form.languages = languages;
            }
            self.forms.push(form);
        }
        Ok(())
    }
}

pub(super) fn parse(query: &str, lexicon: &Lexicon) -> Vec<Term> {
    let mut terms = Vec::new();
    let mut rest = query.trim_start();
    while !rest.is_empty() && terms.len() < MOST_TERMS {
        let (scope, fields) = scope(rest);
        rest = rest[scope.len()..].trim_start();
        let term = |typed: &str, words: String, is_quoted| Term {
            words,
            typed: typed.into(),
            scope: scope.into(),
            fields,
            is_quoted,
            is_optional: false,
            forms: Vec::new(),
        };
        let phrase = rest
            .strip_prefix(QUOTES)
            .and_then(|it| it.split_once(QUOTES));
        if let Some((phrase, after)) = phrase {
            terms.push(term(&format!("\"{phrase}\""), tokens::joined(phrase), true));
            rest = after;
        } else {
            let (piece, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            match &words_of(piece, lexicon)[..] {
                [one] => terms.push(term(piece.trim_matches(QUOTES), one.clone(), false)),
                several => terms.extend(several.iter().map(|it| term(it, it.clone(), false))),
            }
            rest = after;
        }
        rest = rest.trim_start();
        terms.retain(|term| !term.words.is_empty());
    }
    terms.truncate(MOST_TERMS);
    terms
}

/// The text that [`parse`] reads as these terms.
pub(super) fn written(terms: &[Term]) -> String {
    let texts: Vec<String> = terms
        .iter()
        .map(|it| it.scope.clone() + &it.typed)
        .collect();
    texts.join(" ")
}

/// "Title: a study" is no scope, or a title could not be pasted.
fn scope(text: &str) -> (&str, Fields) {
    if let Some((name, after)) = text.split_once(':')
        && name.chars().all(char::is_alphabetic)
        && (name.starts_with(char::is_lowercase) || !after.starts_with(' '))
    {
        for (role, fields) in SCOPES {
            if !Languages::in_which(&words(name), role).is_empty() {
                return (&text[..=name.len()], fields);
            }
        }
    }
    ("", Fields::ALL)
}

/// A run of characters in a script with no spaces is one phrase.
fn words_of(piece: &str, lexicon: &Lexicon) -> Vec<String> {
    let mut text = tokens::joined(piece);
    if text.split(' ').any(|word| lexicon.count(word) == 0) {
        text = tokens::divided(piece);
    }
    let mut words: Vec<String> = Vec::new();
    for word in text.split_terminator(' ') {
        match words.last_mut() {
            Some(last)
                if last.ends_with(tokens::is_unspaced) && word.starts_with(tokens::is_unspaced) =>
            {
                last.extend([" ", word]);
            }
            _ => words.push(word.into()),
        }
    }
    words
}
