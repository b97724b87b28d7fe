//! The number of a volume, where a record has it outside the title that its work is filed under.

use super::contents::sentences;
use crate::map::punctuation::element;
use crate::map::{Recast, Volume};
use crate::model::title::{self, Class};
use crate::model::{Attribute, isbn};
use crate::read::marc::{Field, Record};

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

/// The one volume that the qualifiers of the ISBNs name, as in "(v. 2 : pbk.)".
pub(super) fn by_isbn(record: &Record) -> Option<u8> {
    let mut volume = None;
    for (code, value) in record.all(["020"]).flat_map(Field::subfields) {
        let qualifier = match code {
            'a' => isbn::split(value).1,
            'q' => value,
            _ => continue,
        };
        let words = title::words(qualifier);
        for (word, next) in words.split(' ').zip(words.split(' ').skip(1)) {
            if (matches!(word, "v" | "t") || Class::Part.has(word))
                && let Some(number) = title::number(next)
                && *volume.get_or_insert(number) != number
            {
                return None;
            }
        }
    }
    volume?.try_into().ok()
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
    if is_counted(designation) {
        return true;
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

/// "第2卷", "下巻" or "제2권", which end in the word for a volume.
fn is_counted(designation: &str) -> bool {
    let last = designation.char_indices().next_back();
    last.is_some_and(|(at, counter)| {
        // "全3册" counts them all.
        at > 0
            && counter >= '\u{3400}'
            && Class::Part.has(&title::words(&designation[at..]))
            && !designation.starts_with(['全', '共', '전'])
    })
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
