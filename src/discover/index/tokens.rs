//! Texts as the words that are indexed and looked for: in lower case, and with no accents.

use tantivy::tokenizer::{Token, TokenStream, Tokenizer};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::model::isbn;
use crate::model::title::{self, words};

const APOSTROPHES: [char; 5] = ['\'', '’', '‘', '`', '´'];

/// Enough that keys do not collide. Each further byte costs time and room in the index.
const KEY_BITS: u64 = (1 << 48) - 1;

/// Marks a word that stands in the same place as the one before it.
const BESIDE: char = '=';

/// Whether its script has no spaces between words, or as Korean joins particles to them.
pub(super) fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{E00}'..='\u{EFF}' | '\u{1000}'..='\u{11FF}' | '\u{1780}'..='\u{17FF}'
        | '\u{3005}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{FF66}'..='\u{FF9F}'
        | '\u{20000}'..='\u{3FFFF}')
}

/// The words of a text. In a script with no spaces each character is one, so that any part of
/// the text can be found as a phrase. An apostrophe does not divide, nor the stops in "A.B.C.".
pub(super) fn joined(text: &str) -> String {
    if !has_joins(text) {
        return divided(text);
    }
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive(is_gap) {
        let has_stops = is_abbreviation(piece);
        plain.extend(
            piece
                .chars()
                .filter(|c| !APOSTROPHES.contains(c) && (*c != '.' || !has_stops)),
        );
    }
    divided(&plain)
}

/// Whether it is single letters with full stops between them.
pub(super) fn is_abbreviation(piece: &str) -> bool {
    let inner = piece.trim_matches(|c: char| !c.is_alphanumeric());
    let is_letter = |part: &str| part.chars().count() == 1 && part.chars().all(char::is_alphabetic);
    inner.contains('.') && inner.split('.').all(is_letter)
}

fn has_joins(text: &str) -> bool {
    text.contains(APOSTROPHES) || text.contains('.') && text.split(is_gap).any(is_abbreviation)
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || c == '-'
}

/// As [`joined`], but all punctuation divides.
pub(super) fn divided(text: &str) -> String {
    spaced(words(text))
}

/// What [`Spaces`] reads. "L'amour" is there both as "lamour", and as "l" and "amour".
pub(super) fn indexed(text: &str) -> String {
    if !has_joins(text) {
        return divided(text);
    }
    let mut all = String::new();
    for piece in text.split(is_gap) {
        let whole = joined(piece);
        let parts = divided(piece);
        all.extend([" ", &whole]);
        if parts != whole {
            for part in parts.split(' ') {
                all.extend([' ', BESIDE]);
                all.push_str(part);
            }
        }
    }
    all
}

fn spaced(words: String) -> String {
    if words.is_ascii() || !words.contains(is_unspaced) {
        return words;
    }
    let mut spaced = String::new();
    for c in words.chars() {
        let last = spaced.chars().next_back().unwrap_or(' ');
        if c != ' ' && last != ' ' && (is_unspaced(c) || is_unspaced(last)) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced
}

/// The key of a whole title or name, less its article.
pub(super) fn whole(text: &str) -> u64 {
    let key = title::key(text).replace(' ', "");
    xxh3_64_with_seed(key.as_bytes(), 0) & KEY_BITS
}

/// The key of an identifier. Every spelling of an ISBN gives the same.
pub(crate) fn identifier(text: &str) -> u64 {
    let number = number(text);
    let plain = isbn::isbn13(&number).unwrap_or_else(|| words(&number).replace(' ', ""));
    xxh3_64_with_seed(plain.as_bytes(), 1) & KEY_BITS
}

pub(super) fn is_isbn(text: &str) -> bool {
    isbn::isbn13(&number(text)).is_some()
}

/// An identifier less the name of its scheme.
fn number(text: &str) -> String {
    let lower = text.trim().to_lowercase();
    let rest = ["urn:isbn", "urn:issn", "isbn", "issn"]
        .iter()
        .find_map(|scheme| lower.strip_prefix(scheme));
    let rest = rest.unwrap_or(&lower);
    rest.trim_start_matches([':', ' ']).to_owned()
}

/// Splits what [`indexed`] gives. The folding is done before, where it has several threads.
#[derive(Clone, Default)]
pub(super) struct Spaces(Token);

pub(super) struct Words<'a> {
    rest: std::str::SplitAsciiWhitespace<'a>,
    token: &'a mut Token,
}

impl Tokenizer for Spaces {
    type TokenStream<'a> = Words<'a>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> Words<'a> {
        self.0.reset();
        Words {
            rest: text.split_ascii_whitespace(),
            token: &mut self.0,
        }
    }
}

impl TokenStream for Words<'_> {
    fn advance(&mut self) -> bool {
        let Some(word) = self.rest.next() else {
            return false;
        };
        let is_first = self.token.position == usize::MAX;
        if is_first || !word.starts_with(BESIDE) {
            self.token.position = self.token.position.wrapping_add(1);
        }
        self.token.text.clear();
        self.token.text.push_str(word.trim_start_matches(BESIDE));
        true
    }

    fn token(&self) -> &Token {
        self.token
    }

    fn token_mut(&mut self) -> &mut Token {
        self.token
    }
}
