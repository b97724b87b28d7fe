//! One way to write what titles write in several: "Dr." and "Doctor", "39" and "thirty-nine",
//! "A.B.C." and "ABC".

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::model::title::{self, Listing, words};

/// The [`words`] of a clause, each in its standard form.
pub(super) fn standardized(clause: &str) -> String {
    let mut clause = with_acronyms_closed(clause);
    // Supplied letters belong to their word, as in "ort[h]ographe". A comma here divides thousands.
    if clause.contains(['[', ']', ',']) {
        clause = clause.replace(['[', ']', ','], "").into();
    }
    let words = match clause.is_ascii() {
        true => words(&clause),
        false => in_plain_letters(&clause),
    };
    let is_plain = |word| word != "000" && !Listing::of(word).may_be_rewritten();
    if words.split(' ').all(is_plain) {
        return words;
    }
    let mut text = String::with_capacity(words.len());
    let all: Vec<&str> = words.split(' ').collect();
    let mut rest = &all[..];
    while let [word, after @ ..] = rest {
        let is_thousands = *word == "000" && text.ends_with(|c: char| c.is_ascii_digit());
        if !text.is_empty() && !is_thousands {
            text.push(' ');
        }
        match Numeral::read(rest) {
            Some(numeral) => {
                text += &(numeral.thousands + numeral.rest).to_string();
                rest = &rest[numeral.words..];
            }
            // Alone, "cent" and "mille" may be other words.
            None if value(word).is_some_and(|value| value >= 100) => {
                text += word;
                rest = after;
            }
            None => {
                text += title::standard_form(word);
                rest = after;
            }
        }
    }
    text
}

/// The words less ligatures, wide letters, optional vowel signs, and what Russian dropped in 1918.
fn in_plain_letters(clause: &str) -> String {
    let words = words(&clause.nfkc().collect::<String>());
    let mut plain = String::with_capacity(words.len());
    let mut letters = words.chars().peekable();
    while let Some(letter) = letters.next() {
        let is_last = letters.peek().is_none_or(|&next| next == ' ');
        match letter {
            '\u{5B0}'..='\u{5C7}' | '\u{640}' | '\u{64B}'..='\u{655}' => {}
            'ъ' if is_last => {}
            'σ' if is_last => plain.push('ς'),
            'ѣ' => plain.push('е'),
            'і' => plain.push('и'),
            'ѳ' => plain.push('ф'),
            _ => plain.push(letter),
        }
    }
    plain
}

/// "U.S." and "U. S." as "US".
fn with_acronyms_closed(clause: &str) -> Cow<'_, str> {
    let mut closed = String::new();
    let mut copied = 0;
    for (at, _) in clause.match_indices('.') {
        let (before, after) = (&clause[..at], &clause[at + 1..]);
        let follows_letter = matches!(
            before.as_bytes(),
            [b'A'..=b'Z'] | [.., b' ' | b'.' | b'[' | b'"', b'A'..=b'Z']
        );
        let gap = match after.as_bytes() {
            [b'A'..=b'Z'] | [b'A'..=b'Z', b'.' | b' ', ..] => 1,
            [b' ', b'A'..=b'Z', b'.', ..] => 2,
            _ => continue,
        };
        if follows_letter {
            closed += &clause[copied..at];
            copied = at + gap;
        }
    }
    match copied {
        0 => clause.into(),
        _ => (closed + &clause[copied..]).into(),
    }
}

/// A number in several words.
#[derive(Default)]
struct Numeral {
    thousands: u32,
    rest: u32,
    words: usize,
}

impl Numeral {
    /// The one that these words start with.
    fn read(words: &[&str]) -> Option<Self> {
        let mut numeral = Self::default();
        let mut parts = 0;
        for (at, &word) in words.iter().enumerate() {
            let is_round = numeral.rest.is_multiple_of(100);
            if word == "and" && parts > 0 && is_round && at == numeral.words {
                continue;
            }
            if !value(word).is_some_and(|value| numeral.add(value)) {
                break;
            }
            numeral.words = at + 1;
            parts += 1;
            // "The first hundred days"
            if title::Class::Ordinal.has(word) {
                break;
            }
        }
        (parts > 1).then_some(numeral)
    }

    /// Whether the value goes on with this number.
    fn add(&mut self, value: u32) -> bool {
        match (value, self.rest % 100) {
            (1000, _) if self.thousands == 0 => {
                self.thousands = 1000 * std::mem::take(&mut self.rest).max(1);
            }
            (100, _) if self.rest < 100 => self.rest = 100 * self.rest.max(1),
            (100.., _) => return false,
            // "Quatre-vingts"
            (20, 4) => self.rest += 76,
            (_, 0) | (..10, 20 | 30 | 40 | 50 | 70 | 90) | (..20, 60 | 80) => self.rest += value,
            // "Nineteen eighty-four"
            (10.., 13..=20) if self.thousands == 0 && self.rest < 100 => {
                self.rest = 100 * self.rest + value;
            }
            _ => return false,
        }
        true
    }
}

/// That of a number in words.
fn value(word: &str) -> Option<u32> {
    let standard = title::standard_form(word);
    let large = standard.parse().ok().filter(|_| standard != word);
    large.or(Listing::of(word).number.map(u32::from))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_abbreviations_and_acronyms_have_one_form() {
        for (clause, expected) in [
            ("The thirty-nine steps", "the 39 steps"),
            ("Twenty thousand leagues", "20000 leagues"),
            ("20,000 leagues", "20000 leagues"),
            ("20.000 Meilen", "20000 meilen"),
            ("One hundred and one dogs and cats", "101 dogs and cats"),
            ("Two hundred and more", "200 and more"),
            ("Nineteen eighty-four", "1984"),
            ("Quatre-vingt-treize", "93"),
            ("Twenty-first century", "21 century"),
            ("The first hundred days", "the first hundred days"),
            ("One, two three", "one two three"),
            ("Ten per cent", "ten per cent"),
            ("Doktor Glas", "dr glas"),
            ("The A.B.C. murders", "the abc murders"),
            ("U. S. law in D.C", "us law in dc"),
            ("World War I. A history", "world war i a history"),
        ] {
            assert_eq!(standardized(clause), expected);
        }
    }
}
