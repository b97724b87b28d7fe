//! The dates in a name that is written as one text.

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
