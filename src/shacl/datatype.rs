//! Whether a literal is well-formed, and how two literals compare.

use std::cmp::Ordering;
use std::str::FromStr;

use oxsdatatypes::{
    Boolean, Date, DateTime, DayTimeDuration, Decimal, Duration, GDay, GMonth, GMonthDay, GYear,
    GYearMonth, Time, YearMonthDuration,
};

use crate::graph::term::Encoded;

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

pub(super) fn is_integer(datatype: &str) -> bool {
    datatype.strip_prefix(XSD).and_then(integer_range).is_some()
}

/// Whether the text is in the datatype's lexical space. Any text suits a datatype not known here.
pub(super) fn is_well_formed(text: &str, datatype: &str) -> bool {
    fn parses<T: FromStr>(text: &str) -> bool {
        text.parse::<T>().is_ok()
    }
    let Some(name) = datatype.strip_prefix(XSD) else {
        return true;
    };
    if let Some((least, most)) = integer_range(name) {
        let saturated = if text.starts_with('-') {
            i128::MIN
        } else {
            i128::MAX
        };
        return is_digits(unsigned(text))
            && (least..=most).contains(&text.parse().unwrap_or(saturated));
    }
    match name {
        "decimal" => is_decimal(text),
        "double" | "float" => {
            let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
            text == "NaN"
                || unsigned(text) == "INF"
                || is_decimal(mantissa) && is_digits(unsigned(exponent))
        }
        "boolean" => parses::<Boolean>(text),
        "date" => parses::<Date>(text),
        "time" => parses::<Time>(text),
        "dateTime" => parses::<DateTime>(text),
        "dateTimeStamp" => text
            .parse::<DateTime>()
            .is_ok_and(|time| time.timezone().is_some()),
        "gYear" => parses::<GYear>(text),
        "gYearMonth" => parses::<GYearMonth>(text),
        "gMonth" => parses::<GMonth>(text),
        "gMonthDay" => parses::<GMonthDay>(text),
        "gDay" => parses::<GDay>(text),
        "duration" => parses::<Duration>(text),
        "dayTimeDuration" => parses::<DayTimeDuration>(text),
        "yearMonthDuration" => parses::<YearMonthDuration>(text),
        "hexBinary" => {
            text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit())
        }
        _ => true,
    }
}

/// The order of two terms by SPARQL's `<`, if they have one.
pub(super) fn compare(left: Encoded<'_>, right: Encoded<'_>) -> Option<Ordering> {
    fn by<T: FromStr + PartialOrd>(left: &str, right: &str) -> Option<Ordering> {
        left.parse::<T>().ok()?.partial_cmp(&right.parse().ok()?)
    }
    let (a, b) = (&*left.text()?, &*right.text()?);
    match (family(a, left.datatype()?)?, family(b, right.datatype()?)?) {
        // Exactly where that can be done, and else as far as doubles tell.
        ("decimal", "decimal") => by::<Decimal>(a, b).or_else(|| by::<f64>(a, b)),
        ("decimal" | "double", "decimal" | "double") => by::<f64>(a, b),
        ("string", "string") => Some(a.cmp(b)),
        ("boolean", "boolean") => by::<Boolean>(a, b),
        ("dateTime", "dateTime") => by::<DateTime>(a, b),
        ("date", "date") => by::<Date>(a, b),
        ("time", "time") => by::<Time>(a, b),
        ("gYear", "gYear") => by::<GYear>(a, b),
        ("gYearMonth", "gYearMonth") => by::<GYearMonth>(a, b),
        ("duration", "duration") => by::<Duration>(a, b),
        _ => None,
    }
}

/// The primitive type that a well-formed literal is compared as.
fn family<'a>(text: &str, datatype: &'a str) -> Option<&'a str> {
    Some(
        match datatype
            .strip_prefix(XSD)
            .filter(|_| is_well_formed(text, datatype))?
        {
            name if integer_range(name).is_some() => "decimal",
            "float" => "double",
            "dateTimeStamp" => "dateTime",
            "dayTimeDuration" | "yearMonthDuration" => "duration",
            name => name,
        },
    )
}

fn integer_range(name: &str) -> Option<(i128, i128)> {
    Some(match name {
        "integer" => (i128::MIN, i128::MAX),
        "nonNegativeInteger" => (0, i128::MAX),
        "positiveInteger" => (1, i128::MAX),
        "nonPositiveInteger" => (i128::MIN, 0),
        "negativeInteger" => (i128::MIN, -1),
        "long" => (i64::MIN.into(), i64::MAX.into()),
        "int" => (i32::MIN.into(), i32::MAX.into()),
        "short" => (i16::MIN.into(), i16::MAX.into()),
        "byte" => (i8::MIN.into(), i8::MAX.into()),
        "unsignedLong" => (0, u64::MAX.into()),
        "unsignedInt" => (0, u32::MAX.into()),
        "unsignedShort" => (0, u16::MAX.into()),
        "unsignedByte" => (0, u8::MAX.into()),
        _ => return None,
    })
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_decimal(text: &str) -> bool {
    is_digits(&unsigned(text).replacen('.', "", 1))
}
