//! How often each subfield or column reached the graph, was withheld on purpose, or was left out.

use std::collections::BTreeMap;
use std::fmt;

use compact_str::CompactString;

use super::codes::CODES;
use super::published::Published;
use super::{Sort, marc21, unimarc};
use crate::model::language::Language;
use crate::model::rda::RdaList;
use crate::read::marc::{DELIMITER, Field, Record};
use crate::text::prose::thousands;

#[derive(Clone, Copy)]
pub(crate) enum Fate {
    Mapped,
    /// Mapped, but to nothing more than a general note.
    Note,
    Withheld,
    Unmapped,
}

/// By format, field and subfield.
#[derive(Default)]
pub(crate) struct Coverage(BTreeMap<(&'static str, CompactString, Option<char>), [usize; 4]>);

const TABLE: &str = "table";

impl Coverage {
    /// Counts a record that has been mapped.
    pub fn add_record(&mut self, record: &Record, published: &Published<'_>) {
        let is_unimarc = record.is_unimarc();
        let sort = Sort::of(record, is_unimarc);
        let format = match (is_unimarc, sort) {
            (false, Sort::Bibliographic) => "MARC 21",
            (false, Sort::Authority) => "MARC 21 authority",
            (false, Sort::Holdings) => "MARC 21 holdings",
            (true, Sort::Bibliographic) => "UNIMARC",
            (true, Sort::Authority) => "UNIMARC authority",
            (true, Sort::Holdings) => "UNIMARC holdings",
        };
        for field in record.all_fields() {
            let [withheld, noted, taken] = field.usage();
            let control = (!field.content.contains(DELIMITER)).then_some((None, ""));
            let subfields = field
                .all_subfields()
                .map(|(code, value)| (Some(code), value));
            for (code, value) in subfields.chain(control) {
                let own = code.unwrap_or(' ');
                // Digits mark links and sources, which steer the mapping.
                let is_text = own.is_alphabetic();
                let is_published = || match decoded(field, own, value, is_unimarc, sort) {
                    Some(terms) => terms
                        .iter()
                        .any(|term| !term.is_empty() && published.has(field.tag, term, true)),
                    None => published.has(
                        field.tag,
                        value,
                        is_text && !is_coded(field, own, is_unimarc),
                    ),
                };
                let fate = if withheld.has(own) {
                    Fate::Withheld
                } else if !taken.has(own) || !is_published() {
                    Fate::Unmapped
                } else if noted.has(own) {
                    Fate::Note
                } else {
                    Fate::Mapped
                };
                self.0.entry((format, field.tag.into(), code)).or_default()[fate as usize] += 1;
            }
        }
    }

    pub fn add_cell(&mut self, column: &str, fate: Fate) {
        self.0.entry((TABLE, column.into(), None)).or_default()[fate as usize] += 1;
    }

    pub fn merge(&mut self, other: Self) {
        for (key, counts) in other.0 {
            let sums = self.0.entry(key).or_default();
            for (sum, count) in sums.iter_mut().zip(counts) {
                *sum += count;
            }
        }
    }
}

/// What a subfield stands for, if the tables decode it. It counts only if some of that is published.
fn decoded(
    field: Field<'_>,
    code: char,
    value: &str,
    is_unimarc: bool,
    sort: Sort,
) -> Option<Vec<String>> {
    if !is_unimarc {
        return Some(vec![
            marc21::rules::BIBLIOGRAPHIC.decoded(field.tag, code, value)?,
        ]);
    }
    if sort == Sort::Authority {
        let term = match field.tag {
            "100" => Language::tag_of(value.get(9..12)?),
            "101" => Language::tag_of(value),
            "103" => value.get(..4)?,
            "104" => value.get(1..5)?,
            "120" if value.starts_with('a') => "female",
            "120" if value.starts_with('b') => "male",
            "145" => RdaList::Content.find(value)?.term,
            _ => {
                return Some(vec![
                    unimarc::rules::AUTHORITY.decoded(field.tag, code, value)?,
                ]);
            }
        };
        return Some(vec![term.into()]);
    }
    if let Some(term) = unimarc::rules::BIBLIOGRAPHIC.decoded(field.tag, code, value) {
        return Some(vec![term]);
    }
    let mut terms = match (field.tag, code) {
        ("100", 'a') => vec![value.get(9..13).unwrap_or("").to_owned()],
        ("101", _) => return Some(vec![Language::tag_of(value).into()]),
        ("181", 'c') => {
            return Some(vec![
                RdaList::Content.find(value).map_or("", |it| it.term).into(),
            ]);
        }
        ("182", 'c') => {
            return Some(vec![
                RdaList::Media.find(value).map_or("", |it| &it.iri).into(),
            ]);
        }
        ("183", 'a') => {
            return Some(vec![
                RdaList::Carrier.find(value).map_or("", |it| it.term).into(),
            ]);
        }
        _ => Vec::new(),
    };
    let mut is_listed = false;
    for row in CODES
        .iter()
        .filter(|row| row.is_unimarc && row.tag == field.tag && row.scope.contains(code))
    {
        terms.extend(row.terms(value, 0).map(String::from));
        is_listed = true;
    }
    is_listed.then_some(terms)
}

/// The subfields whose values are published as what they stand for. Their rules name each code that
/// they cannot use.
fn is_coded(field: Field<'_>, code: char, is_unimarc: bool) -> bool {
    if is_unimarc {
        field.tag == "660"
    } else {
        ["034", "041", "336", "337", "338"].contains(&field.tag)
            || field.tag == "689" && code.is_ascii_uppercase()
    }
}

/// Both formats keep the digit 9 for local fields, and digits for control subfields.
fn is_data(format: &str, tag: &str, code: Option<char>) -> bool {
    let is_standard = tag.bytes().all(|b| matches!(b, b'0'..=b'8')) || tag == "490";
    format == TABLE || is_standard && code.is_some_and(|code| code.is_ascii_lowercase())
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self
            .0
            .keys()
            .map(|key| key.1.chars().count())
            .max()
            .unwrap_or(0)
            .max(6);
        let mut row = |format: &str, field: &str, [a, b, c, d]: [&str; 4]| {
            writeln!(
                f,
                "{format:<18} {field:<width$} {a:>10} {b:>10} {c:>10} {d:>10}"
            )
        };
        row(
            "format",
            "field",
            ["mapped", "as note", "withheld", "unmapped"],
        )?;
        let mut totals = [0; 4];
        for ((format, tag, code), counts) in &self.0 {
            let field = code.map_or(tag.to_string(), |code| format!("{tag} ${code}"));
            let cells = counts.map(|count| {
                if count == 0 {
                    "-".into()
                } else {
                    thousands(count)
                }
            });
            row(
                format,
                &crate::text::prose::printable(&field),
                cells.each_ref().map(String::as_str),
            )?;
            if is_data(format, tag, *code) {
                for (sum, count) in totals.iter_mut().zip(counts) {
                    *sum += count;
                }
            }
        }
        let (total, [mapped, note, withheld, unmapped]) = (totals.iter().sum::<usize>(), totals);
        let share = |count: usize| 100.0 * count as f64 / total.max(1) as f64;
        writeln!(
            f,
            "\nOf {} data subfields and cells, not counting local fields and control subfields:\n\
             {:.1}% mapped ({:.1}% only as a general note), {:.1}% withheld, {:.1}% unmapped\n",
            thousands(total),
            share(mapped + note),
            share(note),
            share(withheld),
            share(unmapped)
        )
    }
}
