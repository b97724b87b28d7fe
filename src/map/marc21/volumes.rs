//! The number of a volume, where a record has it outside the title that its work is filed under.

use super::contents::sentences;
use crate::map::punctuation::element;
use crate::map::{Recast, Volume};
use crate::model::Attribute;
use crate::model::title::{self, Class};
use crate::read::marc::Record;

/// In bytes. "Vierundzwanzigster Band" fits.
const LONGEST: usize = 24;

/// From the edition statement, the end of the statement of responsibility, the extent, or a table.
pub(super) fn find(record: &Record, beside: &Recast) -> Option<String> {
    let title = record.first("245")?;
    if title.has("np") || record.leader_at(7) != 'm' {
        return None;
    }
    let edition = record.first("250").and_then(|field| field.peek('a'));
    let edition = edition.or_else(|| stated(beside, Attribute::Edition));
    let last_clause = title.peek('c').and_then(|text| text.rsplit(';').next());
    let last_sentence = last_clause.and_then(|text| sentences(text).last());
    let mut statements = edition.into_iter().chain(last_sentence);
    let found = statements.find(|text| names_volume(text));
    let found = found
        .or_else(|| in_extent(record))
        .or_else(|| in_column(beside));
    found.map(|text| element([text]))
}

/// The part that 245 has in $n and $p, unless a uniform or original title has it too.
pub(super) fn beyond(record: &Record, given: &str) -> Option<Volume> {
    let field = record.first("245").filter(|field| field.has("np"))?;
    let last = |code| Some(field.subfields().filter(|it| it.0 == code).last()?.1);
    let numbering = title::words(last('n').unwrap_or(""));
    let mut numbers = numbering
        .split(' ')
        .filter(|&word| word != "v")
        .filter_map(title::number);
    let number = numbers.next();
    let name = title::key(last('p').unwrap_or(""));
    let given = title::words(given);
    let is_in_given = match number {
        Some(number) => title::has_number(&given, number),
        None => name.is_empty(),
    };
    let is_range = numbers.next().is_some();
    if is_in_given || is_range || !name.is_empty() && given.contains(&name) {
        return None;
    }
    Some(Volume {
        common_title: title::key(field.peek('a')?).into(),
        number,
        name: name.into(),
    })
}

/// "Vol. 2", "2. kötet" or "Zweiter Band, Die Dampfzeit", but not "Vols. 1-2" or "Part 2 by Eva Lind".
fn names_volume(text: &str) -> bool {
    let designation = text.split([',', ':']).next().unwrap_or(text).trim();
    if designation.len() > LONGEST {
        return false;
    }
    let words = title::words(designation);
    let Some((first, second)) = words
        .split_once(' ')
        .filter(|(_, rest)| !rest.contains(' '))
    else {
        return false;
    };
    let is_ordinal = designation
        .split_once(". ")
        .is_some_and(|(number, _)| is_number(number));
    title::part_number(first, second).is_some() || is_ordinal && Class::Part.has(second)
}

/// "v. 2 (410 p.)", where "2 v." would count volumes.
fn in_extent(record: &Record) -> Option<&str> {
    let (designation, _) = record.first("300")?.peek('a')?.split_once(" (")?;
    let (word, number) = designation.split_once(". ")?;
    (is_number(number) && (word == "v" || Class::Part.has(word))).then_some(designation)
}

fn in_column(beside: &Recast) -> Option<&str> {
    let value = stated(beside, Attribute::Numbering)?;
    (is_number(value) || names_volume(value)).then_some(value)
}

fn stated(beside: &Recast, wanted: Attribute) -> Option<&str> {
    let mut statements = beside.statements.iter();
    statements.find_map(|(_, attribute, value)| (*attribute == wanted).then_some(&**value))
}

fn is_number(text: &str) -> bool {
    text.parse::<u8>().is_ok()
}
