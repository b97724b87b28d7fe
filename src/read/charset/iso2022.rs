//! MARC-8 and ISO 5426, from `ontology/characters.tsv`.
//!
//! Escape sequences choose one set for the bytes below 0x80 and one for those above. A combining
//! mark comes before its letter.

use std::sync::LazyLock;

use hashbrown::HashMap;
use unicode_normalization::char::{compose, is_combining_mark};

use super::Decoded;

/// A set is named by the last byte of its escape sequence.
const ASCII: u8 = b'B';
const EAST_ASIAN: u8 = b'1';
pub(super) const ANSEL: u8 = b'E';
pub(super) const ISO_5426: u8 = b'P';

static CHARACTERS: LazyLock<HashMap<(u8, u32), char>> = LazyLock::new(|| {
    let hex = |digits| u32::from_str_radix(digits, 16).unwrap_or_default();
    let mut characters = HashMap::new();
    for [set, first, run] in crate::text::rows(include_str!("../../../ontology/characters.tsv")) {
        for (code, unicode) in (hex(first)..).zip(run.split(' ')) {
            characters.extend(
                set.bytes()
                    .zip(char::from_u32(hex(unicode)))
                    .map(|(s, c)| ((s, code), c)),
            );
        }
    }
    characters
});

/// `upper` is the set that bytes above 0x80 start in.
pub(super) fn decode(mut bytes: &[u8], upper: u8) -> Decoded {
    let mut out = Decoded::default();
    let (mut sets, mut marks) = ([ASCII, upper], Vec::new());
    while let [byte, rest @ ..] = bytes {
        if let Some((half, set, rest)) = escape(bytes) {
            (sets[half], bytes) = (set, rest);
            continue;
        }
        let set = sets[usize::from(byte >> 7)];
        let reference = (set == ASCII).then(|| numeric_reference(bytes)).flatten();
        let (c, rest) = match (byte, reference) {
            (_, Some((c, rest))) => (Some(c), rest),
            (0x1F, _) => {
                // Each subfield starts afresh, and a mark left over has no letter.
                out.doubts += marks.len();
                out.text.extend(marks.drain(..));
                sets = [ASCII, upper];
                (Some('\u{1F}'), rest)
            }
            (0x1B, _) => (None, rest),
            (0..=0x20, _) => (Some(char::from(*byte)), rest),
            (0x88, _) => (Some('\u{98}'), rest),
            (0x89, _) => (Some('\u{9C}'), rest),
            (0x8D, _) => (Some('\u{200D}'), rest),
            (0x8E, _) => (Some('\u{200C}'), rest),
            // The first half of a double mark stands for both.
            (0xEC | 0xFB, _) if set == ANSEL => {
                bytes = rest;
                continue;
            }
            _ => character(set, bytes),
        };
        out.beyond_ascii += usize::from(set != ASCII && *byte > 0x20);
        bytes = rest;
        match c {
            // Arabic's superscript alef follows its letter, as in Unicode.
            Some(mark) if is_combining_mark(mark) && mark != '\u{670}' && reference.is_none() => {
                marks.push(mark);
            }
            _ => {
                let c = c.unwrap_or_else(|| {
                    out.faults += 1;
                    char::REPLACEMENT_CHARACTER
                });
                let before = out.text.chars().next_back().unwrap_or(' ');
                out.doubts += marks
                    .iter()
                    .filter(|&&mark| is_odd(before, c, mark, marks.len()))
                    .count();
                out.text.push(c);
                out.text.extend(marks.drain(..));
            }
        }
    }
    out.doubts += marks.len();
    out.text.extend(marks);
    out
}

/// Whether a mark on this character suggests that the bytes are in some other encoding.
fn is_odd(before: char, base: char, mark: char, marks: usize) -> bool {
    let is_common = matches!(mark, '\u{300}'..='\u{304}' | '\u{307}'..='\u{30C}' | '\u{327}');
    let is_consonant =
        |c: char| c.is_ascii_alphabetic() && !"aeiouy".contains(c.to_ascii_lowercase());
    // The byte of the underscore is Latin-1's ö.
    let stands_for_vowel = mark == '\u{332}' && is_consonant(before) && is_consonant(base);
    !base.is_alphabetic()
        || marks > 2
        || stands_for_vowel
        || base.is_ascii() && is_common && compose(base, mark).is_none()
}

fn character(set: u8, bytes: &[u8]) -> (Option<char>, &[u8]) {
    let find = |width| {
        let (code, rest) = bytes.split_at_checked(width)?;
        let code = code
            .iter()
            .fold(0, |code, byte| code << 8 | u32::from(byte & 0x7F));
        Some((CHARACTERS.get(&(set, code)).copied(), rest))
    };
    let as_ascii = (Some(char::from(bytes[0] & 0x7F)), &bytes[1..]);
    match set {
        ASCII => as_ascii,
        EAST_ASIAN => match find(3) {
            Some(found @ (Some(_), _)) => found,
            // Punctuation is often left among these without an escape back to ASCII.
            _ if b",.:;/[]()=".contains(&bytes[0]) => as_ascii,
            Some(unknown) if bytes[..3].iter().all(|&byte| byte > 0x20) => unknown,
            _ => (None, &bytes[1..]),
        },
        _ => find(1).unwrap_or((None, &[])),
    }
}

/// Which half an escape sequence is for, the set that it names, and what follows it.
fn escape(bytes: &[u8]) -> Option<(usize, u8, &[u8])> {
    let (half, rest) = match bytes.strip_prefix(&[0x1B])? {
        [b's', rest @ ..] => return Some((0, ASCII, rest)),
        [set @ (b'g' | b'b' | b'p'), rest @ ..] => return Some((0, *set, rest)),
        [b'$', b')' | b'-', rest @ ..] | [b')' | b'-', rest @ ..] => (1, rest),
        [b'$', b'(' | b',', rest @ ..] | [b'(' | b',' | b'$', rest @ ..] => (0, rest),
        _ => return None,
    };
    let (set, rest) = rest.strip_prefix(b"!").unwrap_or(rest).split_first()?;
    set.is_ascii_alphanumeric().then_some((half, *set, rest))
}

/// `&#x20AC;`, by which MARC-8 holds a character that it has no code for.
fn numeric_reference(bytes: &[u8]) -> Option<(char, &[u8])> {
    let rest = bytes.strip_prefix(b"&#x")?;
    let end = rest.iter().take(7).position(|&byte| byte == b';')?;
    let code = u32::from_str_radix(str::from_utf8(&rest[..end]).ok()?, 16).ok()?;
    Some((
        char::from_u32(code).filter(|&c| c >= ' ')?,
        &rest[end + 1..],
    ))
}
