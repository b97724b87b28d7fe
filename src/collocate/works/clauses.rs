//! A title as words in clauses, less what names its author, edition, genre or carrier.

use smallvec::SmallVec;

use super::spelling::standardized;
use crate::model::title::{Class, Languages, Listing, is_age_rating, number};

/// What stands between two clauses, and before the subtitle.
pub(super) const CLAUSE: char = ',';
pub(super) const SUBTITLE: char = ':';

/// A title is compared by no more than so many bytes of it.
const LONGEST: usize = 1200;

/// A person's name, as [`crate::model::title::words`] gives it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Author<'a> {
    pub surname: &'a str,
    pub forenames: &'a str,
}

/// "The heir : a comedy" gives "the heir:". In an old title, "by" brings in a name.
pub(super) fn of(title: &str, subtitle: &str, author: Option<&Author<'_>>, is_old: bool) -> String {
    let (main, within) = title.split_once(": ").unwrap_or((title, ""));
    let is_modern_book = author.is_some() && !is_old;
    let mut text = String::with_capacity(title.len() + subtitle.len() + 1);
    for (at, part) in [main, within, subtitle].into_iter().enumerate() {
        if at == 1 && !text.contains(SUBTITLE) {
            text.push(SUBTITLE);
        }
        for clause in split(&part[..part.floor_char_boundary(LONGEST)]) {
            let mut clause = standardized(clause);
            let is_first = text.is_empty();
            if !is_first && is_beside_the_point(&clause, author, is_old) {
                continue;
            }
            // An alternative title comes and goes as a subtitle does.
            let is_alternative = Class::Alternative.has(clause.split(' ').next().unwrap_or(""));
            if is_modern_book && is_alternative && !is_first && !text.contains(SUBTITLE) {
                text.push(SUBTITLE);
            }
            if let Some(author) = author {
                remove_name(&mut clause, author, is_first);
            }
            if is_modern_book && is_first {
                remove_genre(&mut clause);
            }
            if !clause.is_empty() {
                text.push_str(&clause);
                text.push(CLAUSE);
            }
        }
    }
    text
}

fn split(text: &str) -> Vec<&str> {
    let mut clauses = Vec::new();
    let (mut start, mut letters) = (0, 0);
    for (at, byte) in text.bytes().enumerate() {
        let is_mark = match byte {
            b',' => !divides_thousands(text, at),
            b';' | b':' | b'(' | b')' | b'?' | b'!' | b'/' | b'=' => true,
            // After a short word it more likely ends an abbreviation.
            b'.' => letters > 3,
            b'-' => text[at..].starts_with("--") || letters == 0,
            _ => false,
        };
        letters = if byte.is_ascii_alphanumeric() || !byte.is_ascii() {
            letters + 1
        } else {
            0
        };
        if is_mark {
            clauses.push(&text[start..at]);
            start = at + 1;
        }
    }
    clauses.push(&text[start..]);
    clauses
}

fn divides_thousands(text: &str, comma: usize) -> bool {
    let digits = text[comma + 1..].bytes().take_while(u8::is_ascii_digit);
    text[..comma].ends_with(|c: char| c.is_ascii_digit()) && digits.count() == 3
}

fn is_beside_the_point(clause: &str, author: Option<&Author<'_>>, is_old: bool) -> bool {
    let mut words = clause.split(' ');
    let first = Listing::of(words.next().unwrap_or(""));
    if first.is(Class::By) {
        return is_old || author.is_some_and(|author| clause.contains(author.surname));
    }
    let is_edition = |word: &str| Class::Edition.has(word);
    let is_genre = |word: &str| Class::Genre.has(word) || Class::Drama.has(word);
    // "Second edition" tells no work apart, but "Texas edition" does.
    let is_idle = |word: &str| is_edition(word) || is_genre(word) || number(word).is_some();
    let names_edition = clause.split(' ').take(4).any(is_edition);
    Class::Carrier.has(clause)
        || is_age_rating(clause)
        || names_edition && (is_old || clause.split(' ').all(is_idle))
        || author.is_some() && (clause.split(' ').all(is_genre) || describes_book(clause))
}

/// "The corrected text", "with an introduction and notes" or "a Miss Marple mystery".
fn describes_book(clause: &str) -> bool {
    const LONGEST_GENRE: usize = 5;
    let listings: SmallVec<[Listing; 16]> = clause.split(' ').map(Listing::of).collect();
    let is_telling = |it: &Listing| it.is(Class::Descriptive) || it.is(Class::Edition);
    let is_idle = |(word, it): (&str, &Listing)| {
        is_telling(it)
            || it.is(Class::Neutral)
            || it.is(Class::Genre)
            || it.small_in.meets(Languages::ANY)
            || number(word).is_some()
    };
    match &listings[..] {
        [first, rest @ ..] if first.is(Class::With) => {
            rest.iter().take(3).any(|it| it.is(Class::Apparatus))
        }
        [_, .., last] if last.is(Class::Imprint) => listings.len() < LONGEST_GENRE,
        [first, between @ .., last] if first.is(Class::Indefinite) && last.is(Class::Genre) => {
            listings.len() <= LONGEST_GENRE
                && !between.iter().any(|it| it.small_in.meets(Languages::ANY))
        }
        _ => listings.iter().any(is_telling) && clause.split(' ').zip(&listings).all(is_idle),
    }
}

/// "the tragedy of macbeth" is "macbeth".
fn remove_genre(clause: &mut String) {
    if let Some((genre, rest)) = clause.trim_start_matches("the ").split_once(" of ")
        && Class::Drama.has(genre)
    {
        *clause = rest.into();
    }
}

/// "oeuvres de m gresset" is "oeuvres". A surname that nothing marks as one may be any word.
fn remove_name(clause: &mut String, author: &Author<'_>, is_first: bool) {
    if author.surname.len() < 3 || !clause.contains(author.surname) {
        return;
    }
    let words: Vec<&str> = clause.split(' ').collect();
    let is_surname = |word: &&str| {
        word.strip_prefix(author.surname)
            .is_some_and(|rest| matches!(rest, "" | "s"))
    };
    let Some(at) = words.iter().position(is_surname) else {
        return;
    };
    let initials: String = author
        .forenames
        .split(' ')
        .filter_map(|name| name.chars().next())
        .collect();
    let leads_to_name = |word: &&&str| {
        let listing = Listing::of(word);
        author
            .forenames
            .split(' ')
            .any(|name| name == **word || word.len() == 1 && name.starts_with(**word))
            || initials == **word
            || listing.is(Class::Honorific)
            || listing.is(Class::By)
            || listing.is(Class::Function)
    };
    let start = at - words[..at].iter().rev().take_while(leads_to_name).count();
    let end = at + 1 + usize::from(words.get(at + 1) == Some(&"s"));
    // German and the Nordic languages have no apostrophe: "Goethes Faust".
    let is_possessive = end > at + 1 || at == 0 && words[at] != author.surname;
    let is_all = start == 0 && end == words.len();
    if (start < at || is_possessive || is_all) && !(is_all && is_first) {
        *clause = [&words[..start], &words[end..]].concat().join(" ");
    }
}
