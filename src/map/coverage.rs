//! How often each subfield or column reached the graph, was withheld on purpose, or was left out.

use std::collections::BTreeMap;
use std::fmt;

use compact_str::CompactString;

use super::Sort;
use super::codes::CODES;
use super::published::Published;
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
        let format = match (is_unimarc, Sort::of(record, is_unimarc)) {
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
                let fate = if withheld.has(own) {
                    Fate::Withheld
                } else if !taken.has(own)
                    || !published.has(field.tag, value, is_text && !is_coded(field, is_unimarc))
                {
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
            sums.iter_mut()
                .zip(counts)
                .for_each(|(sum, count)| *sum += count);
        }
    }
}

/// The fields whose values are published as what they stand for. Their rules name each code that
/// they cannot use.
fn is_coded(field: Field<'_>, is_unimarc: bool) -> bool {
    let tags: &[&str] = if is_unimarc {
        &["100", "101", "102", "181", "182", "183"]
    } else {
        &["034", "041", "336", "337", "338"]
    };
    tags.contains(&field.tag)
        || is_unimarc
            && CODES
                .iter()
                .any(|code| code.is_unimarc && code.tag == field.tag)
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
                totals
                    .iter_mut()
                    .zip(counts)
                    .for_each(|(sum, count)| *sum += count);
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
