//! Takes out what a system has put in a text for its own use, and tells its script.

use std::borrow::Cow;

use crate::model::title::{self, Class};

/// The control characters round words that do not file, as Windows-1252 shows them and as UNIMARC's
/// manual prints them.
const SPELT_OUT: [[&str; 2]; 3] = [["˜", "œ"], ["ˆ", "‰"], ["≠NSB≠", "≠NSE≠"]];

/// The text without control characters, direction marks, and the marks round words that do not file.
pub(crate) fn unmarked(value: &str) -> Cow<'_, str> {
    if let Some((before, rest)) = value.split_once("<<")
        && rest.contains(">>")
    {
        let plain = [before, &rest.replace("<<", "").replace(">>", "")].concat();
        return without_controls(&plain).into_owned().into();
    }
    // What MARC-8 could not hold is written "&#x02bc;", and often stays so after conversion.
    if value.contains("&#x") {
        return without_controls(&without_references(value))
            .into_owned()
            .into();
    }
    // MAB and PICA write "¬Der¬ Prozess".
    if value.contains('¬') && value.matches('¬').count().is_multiple_of(2) {
        return without_controls(&value.replace('¬', ""))
            .into_owned()
            .into();
    }
    let plain = without_spelt_marks(value)
        .or_else(|| without_filing_mark(value))
        .or_else(|| without_marks_round_article(value));
    match plain {
        Some(plain) => without_controls(&plain).into_owned().into(),
        None => without_controls(value),
    }
}

fn without_spelt_marks(value: &str) -> Option<String> {
    SPELT_OUT.iter().find_map(|[start, end]| {
        let (before, rest) = value.split_once(start)?;
        let (skipped, after) = rest.split_once(end)?;
        let starts_word = !before.ends_with(char::is_alphanumeric);
        starts_word.then(|| [before, skipped, after].concat())
    })
}

/// Some exports have "{The }sea" or "^The ^sea".
fn without_marks_round_article(value: &str) -> Option<String> {
    let (article, title) = value.strip_prefix(['{', '^'])?.split_once(['}', '^'])?;
    Class::Article
        .has(&title::words(article))
        .then(|| [article, title].concat())
}

/// PICA and SBN mark the first word that files: "Le @père Goriot", "Il *gattopardo".
fn without_filing_mark(value: &str) -> Option<String> {
    let (article, title) = value.split_once(['@', '*'])?;
    let is_mark = article.ends_with([' ', '\'', '’', '-'])
        && title.starts_with(char::is_alphanumeric)
        && Class::Article.has(&title::words(article));
    is_mark.then(|| [article, title].concat())
}

fn without_references(value: &str) -> String {
    let mut pieces = value.split("&#x");
    let mut text = String::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        let reference = piece.split_once(';').and_then(|(hex, rest)| {
            Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, rest))
        });
        match reference {
            Some((character, rest)) => {
                text.push(character);
                text.push_str(rest);
            }
            None => text.extend(["&#x", piece]),
        }
    }
    text
}

fn without_controls(value: &str) -> Cow<'_, str> {
    // U+0098 and U+009C, which enclose words that do not file, are controls too.
    let is_unwanted = |c: char| {
        c.is_control()
            || matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
            || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if !value.contains(is_unwanted) {
        return value.into();
    }
    let mut chars = value.chars();
    let mut text = String::new();
    while let Some(c) = chars.next() {
        match c {
            '\t' | '\n' | '\r' => text.push(' '),
            // ISO 2022: an escape sequence runs to its first byte above 0x2F.
            '\u{1B}' => drop(chars.find(|c| *c > '/')),
            _ if is_unwanted(c) => {}
            _ => text.push(c),
        }
    }
    text.into()
}

/// By its first letter, if it has one.
pub(super) fn is_latin(text: &str) -> Option<bool> {
    let letter = text.chars().find(|c| c.is_alphabetic())?;
    Some(letter < '\u{370}' || ('\u{1E00}'..'\u{1F00}').contains(&letter))
}
