//! Coded values in words. A code that is not understood is left out.

use std::sync::LazyLock;

use hashbrown::HashMap;

const COUNTRIES: &str = "http://id.loc.gov/vocabulary/countries/";

/// From `ontology/terms.tsv`, by list and code.
static TERMS: LazyLock<HashMap<[&str; 2], &str>> = LazyLock::new(|| {
    let rows = crate::text::rows(include_str!("../../ontology/terms.tsv"));
    rows.map(|[list, code, term]| ([list, code], term))
        .collect()
});

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Decoder {
    /// ISO 3166, to the IRI of the MARC country.
    Country,
    /// `yyyymmdd`, with hyphens for unknown digits.
    Date,
    /// `hhmmss`.
    Duration,
    /// A time period code such as `v3v3`, or an era and a date such as `d1985`.
    Period,
    /// MARC 21's instruments and voices, such as `ka01`.
    Medium,
    /// IAML's, as UNIMARC has them after a count: `01kpf`.
    IamlMedium,
    /// IAML's musical forms.
    IamlForm,
    /// UNIMARC's keys: `eb`, `fxm`.
    Key,
    /// The denominator of a scale.
    Scale,
}

impl Decoder {
    pub(super) fn decode(self, code: &str) -> Option<String> {
        let code = code.trim_end_matches(['.', ',']);
        match self {
            Self::Country => country(code),
            Self::Date => date(code),
            Self::Duration => duration(code),
            Self::Period => period(code),
            Self::Medium => counted(term("medium", code.get(..2)?)?, code.get(2..4)),
            Self::IamlMedium => counted(term("iaml_medium", code.get(2..5)?)?, code.get(..2)),
            Self::IamlForm => term("iaml_form", code.trim_end_matches('#')).map(String::from),
            Self::Key => key(code),
            Self::Scale => Some(format!(
                "1:{}",
                crate::text::prose::thousands(code.parse().ok()?)
            )),
        }
    }
}

pub(super) fn term(list: &str, code: &str) -> Option<&'static str> {
    let terms: &HashMap<[&str; 2], &'static str> = &TERMS;
    terms.get(&[list, code]).copied()
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// German libraries put a continent first, and a state may follow: `XA-DE-BY`.
fn country(code: &str) -> Option<String> {
    let code = code.to_ascii_uppercase();
    let country = code.split('-').find(|part| !part.starts_with('X'))?;
    Some(format!("{COUNTRIES}{}", term("country", country)?))
}

fn date(code: &str) -> Option<String> {
    // ISO 8601 allows hyphens between the parts, and MARC 21 has them for what is unknown.
    if let [_, _, _, _, b'-', b'0'..=b'9', ..] = code.as_bytes() {
        return date(&code.replace('-', ""));
    }
    let year = code.get(..4)?;
    let known = year.trim_end_matches('-');
    if known.len() < 4 {
        return (known.len() > 1 && is_number(known)).then(|| format!("{known:0<4}-{known:9<4}"));
    }
    let mut date = is_number(year).then(|| year.to_owned())?;
    for part in [code.get(4..6), code.get(6..8)] {
        match part {
            Some(part) if is_number(part) && part != "00" => date.extend(["-", part]),
            _ => break,
        }
    }
    Some(date)
}

fn duration(code: &str) -> Option<String> {
    let digits = code.replace([' ', '#'], "0");
    (digits.len() <= 6 && is_number(&digits)).then_some(())?;
    let digits = format!("{digits:0>6}");
    Some(format!(
        "{}:{}:{}",
        &digits[..2],
        &digits[2..4],
        &digits[4..]
    ))
}

fn period(code: &str) -> Option<String> {
    match *code.as_bytes() {
        [first, from, last, to] if last.is_ascii_lowercase() => {
            // `e` is the first century of the common era, and `y` the twenty-first.
            let year = |century: u8, decade: u8, unknown: u32| {
                let century = u32::from(century.checked_sub(b'e').filter(|it| *it <= 20)?);
                Some(century * 100 + char::from(decade).to_digit(10).unwrap_or(unknown) * 10)
            };
            Some(format!(
                "{}-{}",
                year(first, from, 0)?,
                year(last, to, 9)? + 9
            ))
        }
        [b'd', ..] => date(&code[1..]),
        [b'c', ..] => Some(format!("{} B.C.", code.get(1..5)?.parse::<u16>().ok()?)),
        _ => None,
    }
}

fn counted(term: &str, count: Option<&str>) -> Option<String> {
    Some(match count.and_then(|count| count.parse::<u8>().ok()) {
        Some(count @ 2..) => format!("{term} ({count})"),
        _ => term.into(),
    })
}

fn key(code: &str) -> Option<String> {
    let mut letters = code.trim_end_matches('#').chars();
    let note = letters.next().filter(|note| ('a'..='g').contains(note))?;
    let rest = match letters.as_str() {
        "" => " major",
        "m" => " minor",
        "b" => "♭ major",
        "bm" => "♭ minor",
        "x" => "♯ major",
        "xm" => "♯ minor",
        _ => return None,
    };
    Some(format!("{}{rest}", note.to_ascii_uppercase()))
}

#[cfg(test)]
mod tests {
    use super::Decoder::*;

    #[test]
    fn every_unimarc_relator_is_in_the_marc_list() {
        for ([list, code], term) in super::TERMS.iter() {
            assert!(
                *list != "unimarc_relator" || crate::Role::from_code(term).is_some(),
                "{code}"
            );
        }
    }

    #[test]
    fn codes_are_put_in_words_or_refused() {
        for (decoder, code, expected) in [
            (Period, "v3v3", Some("1730-1739")),
            (Period, "w-x4", Some("1800-1949")),
            (Period, "d19850315", Some("1985-03-15")),
            (Period, "c0044", Some("44 B.C.")),
            (Period, "a0d6", None),
            (Date, "195505--", Some("1955-05")),
            (Date, "196-----", Some("1960-1969")),
            (Date, "--------", None),
            (Duration, "013045", Some("01:30:45")),
            (Medium, "sa02", Some("violin (2)")),
            (Medium, "zz", None),
            (IamlMedium, "01kpf", Some("piano")),
            (Key, "ebm", Some("E♭ minor")),
            (
                Country,
                "XA-AT-9",
                Some("http://id.loc.gov/vocabulary/countries/au"),
            ),
            (Country, "ZZ", None),
            (Period, "däää", None),
        ] {
            assert_eq!(decoder.decode(code).as_deref(), expected, "{code}");
        }
    }
}
