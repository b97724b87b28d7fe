//! Dates that stand within a name or a note.

use super::decoder::Decoder;
use super::words;

/// A whole name in one subfield: "Stoker, Bram (1847-1912)" or "Stoker, Bram, 1847-1912".
pub(super) fn split_dates(name: &str) -> Option<(&str, &str)> {
    let start = name.find(|c: char| c.is_ascii_digit())?;
    let (name, rest) = name.split_at(start);
    let name = name.strip_suffix(" (").or(name.strip_suffix(", "))?;
    // The BnF adds an occupation after the dates, and a role after the brackets.
    Some((name, rest.split([')', ';']).next()?.trim_end()))
}

/// Dots stand for a year that is not known ("1947-...."), or for its last digits ("17..-18..").
pub(super) fn life_dates(dates: &str) -> String {
    let years = dates.trim_matches(['(', ')']).split('-');
    let years = years.map(|year| {
        if year.trim_matches(['.', '…', ' ']).is_empty() {
            ""
        } else {
            year
        }
    });
    years.collect::<Vec<_>>().join("-")
}

/// A span of years, or one year with a mark such as "d." before it.
pub(super) fn is_life(text: &str) -> bool {
    let marked = text
        .split_once(". ")
        .filter(|(mark, _)| words::has("date_mark", mark));
    let years = marked.map_or(text, |(_, years)| years);
    years.starts_with(|c: char| c.is_ascii_digit())
        && (marked.is_some() || years.contains('-'))
        && years
            .chars()
            .all(|c| c.is_ascii_digit() || "-?., ".contains(c))
}

/// With "20190312" as 2019-03-12. Four digits may be a year, or a year and a month, and stay.
pub(super) fn with_hyphens(text: &str) -> String {
    let mut words = Vec::new();
    for word in text.split(' ') {
        let digits = word.trim_end_matches(['.', ',', ';']);
        let is_date = matches!(digits.len(), 6 | 8)
            && digits.bytes().all(|byte| byte.is_ascii_digit())
            && matches!(&digits[..2], "18" | "19" | "20")
            && &digits[4..6] <= "12";
        words.push(match Decoder::Date.decode(digits).filter(|_| is_date) {
            Some(date) => date + &word[digits.len()..],
            None => word.into(),
        });
    }
    words.join(" ")
}
