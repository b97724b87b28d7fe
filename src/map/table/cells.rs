//! The values in a cell, as people and spreadsheets write them.

use crate::model::isbn;

/// Whether a cell only says that it has no value.
pub(super) fn is_blank(cell: &str) -> bool {
    [
        "", "-", "–", "n/a", "#n/a", "#value!", "#ref!", "#div/0!", "#name?", "nan", "null",
        "no data",
    ]
    .iter()
    .any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// Less the `="…"` or `'` that keeps a spreadsheet from taking it for a number.
pub(super) fn unguarded(cell: &str) -> &str {
    let quoted = cell
        .strip_prefix("=\"")
        .and_then(|rest| rest.strip_suffix('"'));
    quoted
        .or(cell
            .strip_prefix('\'')
            .filter(|rest| rest.bytes().all(|b| b.is_ascii_digit())))
        .unwrap_or(cell)
}

/// A whole number, less the decimals, exponent or separators that a spreadsheet has given it.
pub(super) fn whole_number(cell: &str) -> String {
    let cell = &*cell
        .chars()
        .map(|c| {
            if ('０'..='９').contains(&c) {
                (c as u32 - 0xFEE0) as u8 as char
            } else {
                c
            }
        })
        .collect::<String>();
    if let Some(number) = cell
        .parse::<f64>()
        .ok()
        .filter(|number| cell.contains(['E', 'e']) && number.fract() == 0.0)
    {
        return number.to_string();
    }
    let whole = [".0", ",0", ".00", ",00"]
        .iter()
        .find_map(|zero| cell.strip_suffix(zero))
        .unwrap_or(cell);
    let groups: Vec<&str> = whole
        .split([',', '.', ' ', '\u{A0}', '\u{202F}', '\''])
        .collect();
    let is_number = groups
        .iter()
        .all(|group| !group.is_empty() && group.bytes().all(|b| b.is_ascii_digit()));
    let is_grouped = groups.len() == 1
        || groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3);
    if is_number && is_grouped {
        groups.concat()
    } else {
        cell.to_owned()
    }
}

/// The day of a time stamp such as `1984-05-01T02:00:00+02:00`.
pub(super) fn without_time(cell: &str) -> &str {
    match cell.split_once('T') {
        Some((day, time)) if day.len() == 10 && time.contains(':') => day,
        _ => cell,
    }
}

pub(super) fn list(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([';', '|', '\n'])
        .map(str::trim)
        .filter(|value| !value.is_empty())
}

/// Whether a spreadsheet has rounded a long number: `9.78951E+12`, or that saved as 9789510000000.
pub(super) fn is_rounded(cell: &str) -> bool {
    let is_scientific = cell
        .split_once(['E', 'e'])
        .is_some_and(|(mantissa, exponent)| {
            mantissa.replace(',', ".").parse::<f64>().is_ok() && exponent.parse::<i8>().is_ok()
        });
    is_scientific || cell.len() == 13 && cell.ends_with("000000")
}

/// The ISBNs in a cell, with the zeros that a spreadsheet has taken from their start.
pub(super) fn isbns(cell: &str) -> Vec<String> {
    let cell = whole_number(cell.trim_matches(['[', ']']));
    let mut numbers = Vec::new();
    for mut rest in list(&cell).flat_map(|part| part.split(", ")) {
        loop {
            let (number, after) = isbn::split(rest);
            let is_several = !number.is_empty() && isbn::isbn13(after).is_some();
            let padded = format!("{rest:0>10}");
            numbers.push(match () {
                () if is_several => number.into(),
                () if (7..10).contains(&rest.len()) && isbn::isbn13(&padded).is_some() => padded,
                () => rest.into(),
            });
            rest = if is_several { after } else { break };
        }
    }
    numbers
}

/// Whether the first cell of a last row shows it to be a sum.
pub(super) fn is_total(cell: &str) -> bool {
    crate::map::words::is("total", cell)
}
