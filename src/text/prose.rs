//! Numbers, lists and suggestions as they appear in messages.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

/// "12,345".
pub(crate) fn thousands(number: usize) -> String {
    let digits = number.to_string();
    let groups = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// "1 record", "2 families".
pub(crate) fn count(number: usize, noun: &str) -> String {
    let noun = match noun.strip_suffix('y') {
        _ if number == 1 || noun.ends_with('s') => noun.to_owned(),
        Some(stem) => format!("{stem}ies"),
        None => format!("{noun}s"),
    };
    format!("{} {noun}", thousands(number))
}

/// The text on one line, with no character that a terminal would act on.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    // A fold with no early exit is compiled to vector instructions.
    let is_suspect = |any, byte| any | matches!(byte, ..0x20 | 0x7F | 0xC2);
    if text.bytes().fold(false, is_suspect) && text.contains(char::is_control) {
        text.replace(char::is_control, " ").into()
    } else {
        text.into()
    }
}

/// The first `length` characters, with an ellipsis if there were more.
pub(crate) fn shortened(text: &str, length: usize) -> Cow<'_, str> {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()).into(),
        None => text.into(),
    }
}

/// A spreadsheet would run a cell that starts like a formula. One that is set up for another
/// separator starts a cell after each semicolon, tab or line break too, whatever the quoting.
pub(crate) fn harmless(cell: &str) -> String {
    let mut safe = String::with_capacity(cell.len());
    for part in cell.split_inclusive([';', '\t', '\r', '\n']) {
        if part
            .trim_start_matches('"')
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        {
            safe.push('\'');
        }
        safe.push_str(part);
    }
    safe
}

/// Writes to standard error. Unlike `eprint!`, it does not panic when that is closed.
pub(crate) fn say(message: impl Display) {
    let _ = io::stderr().write_all(message.to_string().as_bytes());
}

/// The candidate that the word is most likely a slip for.
pub(crate) fn nearest<T: AsRef<str>>(
    word: &str,
    candidates: impl IntoIterator<Item = T>,
) -> Option<T> {
    let word = word.to_lowercase();
    let scored = candidates.into_iter().map(|candidate| {
        let other = candidate.as_ref().to_lowercase();
        let edits = strsim::normalized_damerau_levenshtein(&word, &other);
        (
            edits.midpoint(strsim::jaro_winkler(&word, &other)),
            candidate,
        )
    });
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|(score, _)| *score > 0.6)
        .map(|(_, candidate)| candidate)
}
