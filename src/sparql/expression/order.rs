//! The order of `ORDER BY`, `MIN` and `MAX`.
//!
//! SPARQL 15.1 leaves open how a number compares with a text. A sort needs one total order, so here
//! all numbers come first. Dates sort among texts, as `"1990?"` belongs beside the year 1990.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::str::FromStr;

use oxigraph::model::Term;
use oxigraph::model::vocab::{rdf, xsd};
use oxsdatatypes::{Boolean, DateTime, Decimal, Double, Duration, TimezoneOffset};

use super::{Text, Value};
use crate::graph::Id;
use crate::sparql::terms::Terms;

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// In the Gregorian calendar, on average.
const SECONDS_A_MONTH: f64 = 2_629_746.0;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::sparql) enum SortKey<'a> {
    Unbound,
    Blank(String),
    Iri(Cow<'a, str>),
    Number(Number),
    Boolean(bool),
    Duration(Number),
    Literal {
        /// The year of a date that is not of four digits, and otherwise 0.
        far_year: i64,
        text: Cow<'a, str>,
        datatype: Cow<'a, str>,
        language: Option<Cow<'a, str>>,
    },
    Triple(String),
}

#[derive(Clone, Copy)]
pub(in crate::sparql) struct Number {
    rounded: f64,
    /// Tells apart what rounds to the same.
    exact: Option<Decimal>,
}

impl<'a> SortKey<'a> {
    pub fn of(terms: &Terms<'a>, id: Id) -> Self {
        match Value::of(terms, id) {
            None => Self::Unbound,
            Some(Value::Iri(iri)) => Self::Iri(iri),
            Some(Value::Boolean(value)) => Self::Boolean(value),
            Some(Value::Integer(number)) => Self::Number(Number::exact(number.into())),
            Some(Value::Text(Text { text, language })) => {
                let datatype = if language.is_some() {
                    rdf::LANG_STRING
                } else {
                    xsd::STRING
                };
                Self::Literal {
                    far_year: 0,
                    text,
                    datatype: datatype.as_str().into(),
                    language,
                }
            }
            Some(Value::Other(term)) => match &*term {
                Term::Literal(literal) => {
                    let datatype = literal.datatype().as_str();
                    Self::typed(literal.value(), datatype)
                        .unwrap_or_else(|| Self::text(0, literal.value(), datatype))
                }
                term if term.is_blank_node() => Self::Blank(term.to_string()),
                term => Self::Triple(term.to_string()),
            },
        }
    }

    fn typed(text: &str, datatype: &str) -> Option<Self> {
        Some(match datatype.strip_prefix(XSD)? {
            "boolean" => Self::Boolean(Boolean::from_str(text).ok()?.into()),
            "float" | "double" => {
                Self::Number(Number::rounded(Double::from_str(text).ok()?.into()))
            }
            "duration" | "dayTimeDuration" | "yearMonthDuration" => {
                let it = Duration::from_str(text).ok()?;
                let months = it.years() as f64 * 12.0 + it.months() as f64;
                let minutes =
                    (it.days() as f64 * 24.0 + it.hours() as f64) * 60.0 + it.minutes() as f64;
                let seconds = f64::from(Double::from(it.seconds()));
                Self::Duration(Number::rounded(
                    months * SECONDS_A_MONTH + minutes * 60.0 + seconds,
                ))
            }
            "dateTime" | "dateTimeStamp" => {
                let instant = DateTime::from_str(text)
                    .ok()?
                    .adjust(Some(TimezoneOffset::UTC))?;
                Self::date(
                    instant.to_string().trim_end_matches('Z'),
                    xsd::DATE_TIME.as_str(),
                )?
            }
            "date" | "gYearMonth" | "gYear" => Self::date(text, datatype)?,
            "decimal" | "integer" | "long" | "int" | "short" | "byte" => {
                Self::Number(Number::exact(text.parse().ok()?))
            }
            name if name.ends_with("Integer") || name.starts_with("unsigned") => {
                Self::Number(Number::exact(text.parse().ok()?))
            }
            _ => return None,
        })
    }

    fn date(text: &str, datatype: &str) -> Option<Self> {
        let digits = text
            .get(1..)?
            .bytes()
            .take_while(u8::is_ascii_digit)
            .count();
        let year: i64 = text[..=digits].parse().ok()?;
        let far_year = if (0..10_000).contains(&year) { 0 } else { year };
        Some(Self::text(far_year, text, datatype))
    }

    fn text(far_year: i64, text: &str, datatype: &str) -> Self {
        Self::Literal {
            far_year,
            text: text.to_owned().into(),
            datatype: datatype.to_owned().into(),
            language: None,
        }
    }
}

impl Number {
    fn exact(number: Decimal) -> Self {
        Self {
            rounded: Double::from(number).into(),
            exact: Some(number),
        }
    }

    fn rounded(number: f64) -> Self {
        // Adding zero takes the sign off a negative one.
        Self {
            rounded: number + 0.0,
            exact: Decimal::try_from(Double::from(number)).ok(),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rounded
            .total_cmp(&other.rounded)
            .then(self.exact.cmp(&other.exact))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}
