//! Tells apart recordings that their performers alone do not (FRBR 3.2.2).
//!
//! Many records lack these facts, so they divide an expression only where two records disagree.

use super::expressions::{realizations, realizers};
use super::keys::Keys;
use crate::map::{Description, EXPRESSION, MANIFESTATION, Slot, Sort};
use crate::model::{Attribute, Entity, title};
use crate::text::Digest;

/// The year of the phonograph.
pub(super) const FIRST_RECORDING: u16 = 1877;

/// What one record says of one recorded expression.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fact {
    expression: Digest,
    value: String,
    record: usize,
    slot: Slot,
}

/// By the year of recording. With neither that nor a performer, by the publisher.
pub(super) fn divide(descriptions: &[Description], keys: &mut Keys) {
    let mut years = Vec::new();
    let mut publishers = Vec::new();
    for (record, description) in descriptions.iter().enumerate() {
        if !is_recording(description) {
            continue;
        }
        let year = sole_year(&description.drafts[EXPRESSION.index()].entity);
        for (slot, _, realization) in realizations(description) {
            if !description.drafts[slot.index()]
                .authority_numbers
                .is_empty()
            {
                continue;
            }
            let fact = |value| Fact {
                expression: keys.get(record, slot),
                value,
                record,
                slot,
            };
            match year {
                Some(year) => years.push(fact(year.into())),
                None if realizers(description, slot, realization).is_empty() => {
                    publishers.extend(publisher(description).map(fact));
                }
                None => {}
            }
        }
    }
    divide_by(years, keys);
    divide_by(publishers, keys);
}

fn divide_by(mut facts: Vec<Fact>, keys: &mut Keys) {
    facts.sort_unstable();
    for alike in facts.chunk_by(|a, b| a.expression == b.expression) {
        if alike.iter().all(|fact| fact.value == alike[0].value) {
            continue;
        }
        for fact in alike {
            keys.of[fact.record][fact.slot.index()] =
                fact.expression.and(Digest::of([&fact.value]));
        }
    }
}

fn is_recording(description: &Description) -> bool {
    description.sort == Sort::Bibliographic
        && (description.drafts[EXPRESSION.index()].entity)
            .values(Attribute::Form)
            .any(is_sound)
}

/// Whether the form of an expression is that of a sound recording.
pub(super) fn is_sound(form: &str) -> bool {
    matches!(form, "performed music" | "spoken word")
}

/// With several years, the record does not say which goes with what.
fn sole_year(expression: &Entity) -> Option<&str> {
    let texts = expression
        .values(Attribute::Date)
        .chain(expression.values(Attribute::Context));
    let mut years = texts
        .flat_map(|text| text.split(|c: char| !c.is_ascii_digit()))
        .filter(|number| number.len() == 4 && matches!(number.parse(), Ok(FIRST_RECORDING..=2099)));
    let first = years.next()?;
    years.all(|year| year == first).then_some(first)
}

/// Its first word, since "Decca" is "Decca Records".
fn publisher(description: &Description) -> Option<String> {
    let manifestation = &description.drafts[MANIFESTATION.index()].entity;
    let name = title::key(manifestation.first(Attribute::Publisher)?);
    name.split(' ').next().map(String::from)
}
