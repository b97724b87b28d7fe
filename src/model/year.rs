//! The year in a transcribed date.

/// Words that make a date a guess or a limit, in the common cataloguing languages.
const DOUBT: &[&str] = &[
    "ca",
    "circa",
    "approximately",
    "about",
    "or",
    "between",
    "before",
    "after",
    "not",
    "um",
    "vor",
    "nach",
    "oder",
    "vers",
    "ou",
    "avant",
    "après",
    "eller",
    "före",
    "efter",
    "omkr",
    "noin",
    "tai",
    "asi",
    "nebo",
    "po",
    "před",
    "mezi",
];

/// The one year that a date names, if it names it for certain.
pub(crate) fn certain_year(date: &str) -> Option<u16> {
    // "1697 [i.e. 1967]": the correction stands.
    let date = ["i.e.", "i. e.", "that is"]
        .iter()
        .find_map(|mark| date.rsplit_once(mark))
        .map_or(date, |(_, corrected)| corrected);
    let mut words = date
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    if date.contains('?') || words.any(|word| DOUBT.contains(&word.to_lowercase().as_str())) {
        return None;
    }

    let mut found = None;
    for (at, year) in years(date) {
        let (before, after) = (&date[..at], &date[at + 4..]);
        if is_range(before, after) {
            return None;
        }
        // "1990, c1989": a copyright date counts only when it stands alone.
        let is_copyright = ["c", "©", "℗", "p", "cop.", "copyright"]
            .iter()
            .any(|mark| before.trim_end().ends_with(mark));
        match found {
            None => found = Some(year),
            Some(first) if first == year || is_copyright => {}
            // "1400 [1980]": the cataloguer has added the Gregorian year.
            Some(first) if before.ends_with('[') && first.abs_diff(year) > 10 => found = Some(year),
            Some(_) => return None,
        }
    }
    found
}

/// Each run of exactly four digits that can be a Gregorian year, with its offset.
fn years(date: &str) -> impl Iterator<Item = (usize, u16)> {
    let mut next = 0;
    date.as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .filter_map(move |run| {
            let at = next;
            next += run.len();
            let year = date
                .get(at..next)
                .filter(|_| run.len() == 4)?
                .parse()
                .ok()?;
            (1000..=2100).contains(&year).then_some((at, year))
        })
}

fn is_range(before: &str, after: &str) -> bool {
    let dashes = ['-', '–', '—'];
    let Some(rest) = after
        .trim_start_matches([']', ' ', '>'])
        .strip_prefix(['-', '–', '—', '/'])
    else {
        return before.trim_end_matches(['[', ' ', '<']).ends_with(dashes);
    };
    // "2019-05-31" is one day.
    !matches!(
        rest.as_bytes(),
        [b'0' | b'1', b'0'..=b'9', b'-', b'0'..=b'3', ..]
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_single_plain_year_is_certain() {
        for (date, year) in [
            ("1919", 1919),
            ("[2026]", 2026),
            ("July 4, 1985", 1985),
            ("cop. 1969", 1969),
            ("1990, c1989", 1990),
            ("1697 [i.e. 1967]", 1967),
            ("1400 [1980]", 1980),
            ("2520 [1977]", 1977),
            ("2019-05-31", 2019),
        ] {
            assert_eq!(certain_year(date), Some(year), "{date}");
        }
    }

    #[test]
    fn guesses_and_ranges_have_no_year() {
        for date in [
            "1984?",
            "[196-]",
            "5730 [1969 or 1970]",
            "1987-1989",
            "1987-",
            "[1987]-",
            "-1987",
            "1987/88",
            "19uu",
            "[ca. 1500]",
            "[not before 1852]",
            "1967, 1969",
            "",
        ] {
            assert_eq!(certain_year(date), None, "{date}");
        }
    }
}
