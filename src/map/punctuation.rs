//! Takes ISBD's punctuation from between elements, and leaves what was transcribed.

use std::borrow::Cow;
use std::sync::LazyLock;

use compact_str::CompactString;
use hashbrown::HashSet;

/// Words whose full stop is their own, as cataloguers abbreviate them.
const ABBREVIATIONS: &str = "\
    al ala approx ariz assn aufl ausg augm bd bl bros ca calif cie co col colo comp conn corp dept \
    diagrs div dr ed eds enl etc facsim facsims fla ft govt hrsg ill illus inc ind jr kan ky ltd \
    md mich min minn mont mr mrs ms neb nev no nr off okla op p pa pbk ports pp pt pub publ rev \
    s sd sec sess si sr st tenn tex tr trans univ uppl v va verl vol vols vt wis wyo \
    éd hft ilustr inb kart kartt kuv muotok nid sid vyd";

/// The values as one text, with single spaces and without control characters.
pub(crate) fn joined<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for value in values {
        text.reserve(value.len() + 1);
        append(value, &mut text);
    }
    text
}

fn append(value: &str, text: &mut String) {
    let mut push = |words: &str| {
        if !text.is_empty() && !text.ends_with(' ') {
            text.push(' ');
        }
        text.push_str(words);
    };
    let bytes = value.as_bytes();
    // Folds with no early exit are compiled to vector instructions.
    let is_printable = bytes
        .iter()
        .fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    let has_gap = bytes
        .iter()
        .zip(bytes.iter().skip(1))
        .fold(false, |any, (&a, &b)| any | (a == b' ') & (b == b' '));
    if is_printable
        && !has_gap
        && bytes
            .first()
            .zip(bytes.last())
            .is_some_and(|(&a, &b)| a != b' ' && b != b' ')
    {
        return push(value);
    }
    without_controls(value)
        .split(' ')
        .filter(|word| !word.is_empty())
        .for_each(push);
}

/// The same, with a mark between the values.
pub(crate) fn separated<'a>(values: impl IntoIterator<Item = &'a str>, separator: &str) -> String {
    let mut text = String::new();
    for value in values {
        if !text.is_empty() {
            let has_mark = text.ends_with(separator.trim()) || text.ends_with([':', ';', ',']);
            text.push_str(if has_mark { " " } else { separator });
        }
        append(value, &mut text);
    }
    text
}

/// The values as one element of a description.
pub(crate) fn element<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    trimmed(joined(values), false)
}

/// As [`element`], for text that may end in an initial.
pub(crate) fn name<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    trimmed(joined(values), true)
}

/// The parts of a title or name, with a full stop between them where the record has no mark.
pub(crate) fn parts<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for value in values {
        if !text.is_empty() {
            text.push_str(
                if text.ends_with(['.', ',', ':', ';', '=', '/', '?', '!', '-']) {
                    " "
                } else {
                    ". "
                },
            );
        }
        append(value, &mut text);
    }
    trimmed(text, false)
}

/// Places ($a), publishers ($b) and a date ($c) with ISBD's marks between them.
pub(crate) fn publication<'a>(subfields: impl Iterator<Item = (char, &'a str)>) -> String {
    let mut text = String::new();
    for (code, value) in subfields {
        text += match code {
            _ if text.is_empty() => "",
            'a' => " ; ",
            'b' => " : ",
            _ => ", ",
        };
        text += &name([value]);
    }
    text
}

/// The text without the parentheses that enclose all of it.
pub(crate) fn unenclosed(text: &str) -> &str {
    let inner = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    inner.filter(|inner| !inner.contains('(')).unwrap_or(text)
}

/// How many more square brackets the text opens than it closes.
pub(crate) fn open_brackets(text: &str) -> isize {
    balance(text, b'[', b']')
}

/// An element that lies within brackets which span several, with a pair of its own.
pub(crate) fn bracketed(mut element: String, open_before: bool) -> String {
    if isize::from(open_before) + open_brackets(&element) > 0 {
        element.push(']');
    }
    if open_before {
        element.insert(0, '[');
    }
    element
}

fn trimmed(mut whole: String, keeps_initial: bool) -> String {
    fn is_mark(byte: &u8) -> bool {
        matches!(byte, b' ' | b',' | b':' | b';' | b'/' | b'=')
    }
    fn trim_end(text: &str) -> &str {
        &text[..text.len() - text.bytes().rev().take_while(is_mark).count()]
    }

    let mut start = whole.bytes().take_while(is_mark).count();
    let mut text = trim_end(&whole[start..]);
    text = text
        .strip_suffix(" +")
        .or_else(|| text.strip_suffix(" --"))
        .unwrap_or(text);
    if let Some(rest) = text
        .strip_suffix('.')
        .filter(|rest| !owns_full_stop(rest, keeps_initial))
    {
        text = trim_end(rest);
    }
    let mut end = start + text.len();
    // Parentheses round several elements belong to none of them.
    match balance(text, b'(', b')') {
        1.. => start += usize::from(text.starts_with('(')),
        0 => {}
        _ => end -= usize::from(text.ends_with(')')),
    }
    whole.truncate(end);
    whole.drain(..start);
    whole
}

/// Whether a full stop after this text belongs to its last word.
pub(crate) fn owns_full_stop(before: &str, keeps_initial: bool) -> bool {
    let word = before.rsplit([' ', '(', '[', '-']).next().unwrap_or(before);
    let is_letters = |part: &str, most| {
        let letters = part
            .chars()
            .filter(|c| !unicode_normalization::char::is_combining_mark(*c));
        part.starts_with(char::is_alphabetic) && letters.count() <= most
    };
    match word.rsplit_once('.') {
        // "U.S.", "Ph.D.", and the marks of omission.
        Some((_, last)) => before.ends_with("..") || is_letters(last, 2),
        None if is_letters(word, 1) && word.starts_with(char::is_uppercase) => keeps_initial,
        None => {
            static KNOWN: LazyLock<HashSet<&str>> =
                LazyLock::new(|| ABBREVIATIONS.split(' ').collect());
            match word.len() {
                8.. => false,
                _ if word
                    .bytes()
                    .all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) =>
                {
                    KNOWN.contains(word)
                }
                _ => KNOWN.contains(&*CompactString::from_str_to_lowercase(word)),
            }
        }
    }
}

fn balance(text: &str, open: u8, close: u8) -> isize {
    memchr::memchr2_iter(open, close, text.as_bytes())
        .map(|at| if text.as_bytes()[at] == open { 1 } else { -1 })
        .sum()
}

fn without_controls(value: &str) -> Cow<'_, str> {
    // U+0098 and U+009C, which enclose words that do not file, are controls too.
    let is_unwanted = |c: char| c.is_control() || matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}');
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_between_elements_go_and_transcribed_ones_stay() {
        for (given, expected) in [
            ("Sju bröder /", "Sju bröder"),
            ("Helsinki :", "Helsinki"),
            ("1919.", "1919"),
            ("2nd ed.", "2nd ed."),
            ("Washington, D.C. :", "Washington, D.C."),
            ("World War I.", "World War I"),
            ("Amazon.com.", "Amazon.com"),
            ("And then ...", "And then ..."),
            ("Learning C++ /", "Learning C++"),
            ("24 cm. +", "24 cm"),
            ("(3rd :", "3rd"),
            ("Oslo, Norway).", "Oslo, Norway"),
            ("\u{98}Der\u{9C}  Prozess", "Der Prozess"),
        ] {
            assert_eq!(element([given]), expected);
        }
    }

    #[test]
    fn a_name_keeps_its_last_initial() {
        assert_eq!(name(["Childs, Dara W.,"]), "Childs, Dara W.");
        assert_eq!(name(["Kivi, Aleksis."]), "Kivi, Aleksis");
    }
}
