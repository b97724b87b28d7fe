//! The authority files whose numbers UNIMARC records give bare, in $3.

use crate::read::marc::Record;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum AuthorityFile {
    Bnf,
    IdRef,
}

impl AuthorityFile {
    /// The file of the agency that a UNIMARC record comes from.
    pub fn of(record: &Record) -> Option<Self> {
        let own = record.all(["001", "003", "009"]).map(|field| field.content);
        let agencies = record.all(["801"]).filter_map(|field| field.peek('b'));
        own.chain(agencies).find_map(|sign| {
            let sign = sign.trim().to_ascii_lowercase();
            if sign.starts_with("frbnf")
                || sign.contains("bnf.fr")
                || ["bnf", "fr-751131015"].contains(&&*sign)
            {
                Some(Self::Bnf)
            } else {
                let is_sudoc =
                    sign.contains("sudoc.fr") || sign.contains("idref.fr") || sign == "abes";
                is_sudoc.then_some(Self::IdRef)
            }
        })
    }

    /// The IRI for a number that names its file, or is of the form of the record's own.
    pub fn iri(own: Option<Self>, number: &str) -> Option<String> {
        let after = |prefixes: &[&str]| prefixes.iter().find_map(|it| number.strip_prefix(it));
        if let Some(rest) = after(&["(FrPBN)FRBNF", "(FrPBN)", "FRBNF"]) {
            return bnf(rest.get(..8)?);
        }
        if let Some(rest) = after(&["(IdRef)", "(IDREF)", "PPN"]) {
            return idref(rest);
        }
        match own? {
            Self::Bnf => bnf(number),
            Self::IdRef => idref(number),
        }
    }
}

/// An ARK ends in a check character over its name.
fn bnf(number: &str) -> Option<String> {
    const DIGITS: &[u8] = b"0123456789bcdfghjkmnpqrstvwxz";
    let is_authority = number.len() == 8
        && number.starts_with('1')
        && number.bytes().all(|byte| byte.is_ascii_digit());
    let name = is_authority.then(|| format!("cb{number}"))?;
    let mut sum = 0;
    for (weight, byte) in (1..).zip(name.bytes()) {
        sum += weight * DIGITS.iter().position(|digit| *digit == byte)?;
    }
    let check = char::from(DIGITS[sum % DIGITS.len()]);
    Some(format!("http://data.bnf.fr/ark:/12148/{name}{check}"))
}

/// The last of nine characters checks the others, as in an ISBN.
fn idref(number: &str) -> Option<String> {
    (number.len() == 9).then_some(())?;
    let mut sum = 0;
    for (weight, digit) in (1..=9).rev().zip(number.chars()) {
        sum += weight
            * if digit == 'X' && weight == 1 {
                10
            } else {
                digit.to_digit(10)?
            };
    }
    (sum % 11 == 0).then(|| format!("http://www.idref.fr/{number}"))
}
