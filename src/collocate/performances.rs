//! Tells apart recordings that their performers alone do not (FRBR 3.2.2).
//!
//! Many records lack these facts, so they divide an expression only where two records disagree.

use std::mem::discriminant;

use super::expressions::Mention;
use super::keys::Keys;
use super::records::Record;
use crate::map::{EXPRESSION, MANIFESTATION, Slot, Sort};
use crate::model::{Attribute, Entity, title};
use crate::text::Digest;

/// The year of the phonograph.
pub(super) const FIRST_RECORDING: u16 = 1877;

/// What tells a recording from others.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Recording {
    Year(String),
    /// For one with neither a year nor a performer.
    Publisher(String),
}

impl Recording {
    pub fn of(record: &Record<'_>, expression: Slot, has_realizers: bool) -> Option<Self> {
        let own = (record.sort == Sort::Bibliographic).then(|| record.entity(EXPRESSION))?;
        let is_authorized = !record.drafts[expression.index()]
            .authority_numbers
            .is_empty();
        if is_authorized || !own.values(Attribute::Form).any(is_sound) {
            return None;
        }
        match sole_year(own) {
            Some(year) => Some(Self::Year(year.into())),
            None if has_realizers => None,
            None => publisher(record).map(Self::Publisher),
        }
    }
}

/// A mention of a recorded expression.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fact {
    expression: Digest,
    recording: Recording,
    mention: usize,
}

pub(super) fn divide(mentions: &mut [Mention], keys: &mut Keys) {
    let mut facts = Vec::new();
    for (at, mention) in mentions.iter_mut().enumerate() {
        facts.extend(mention.recording.take().map(|recording| Fact {
            expression: mention.key,
            recording,
            mention: at,
        }));
    }
    facts.sort_unstable();
    let are_comparable = |a: &Fact, b: &Fact| {
        a.expression == b.expression && discriminant(&a.recording) == discriminant(&b.recording)
    };
    for alike in facts.chunk_by(are_comparable) {
        if alike.iter().all(|it| it.recording == alike[0].recording) {
            continue;
        }
        for fact in alike {
            let (Recording::Year(value) | Recording::Publisher(value)) = &fact.recording;
            let mention = &mut mentions[fact.mention];
            mention.key = fact.expression.and(Digest::of([value]));
            keys.set(mention.record, mention.slot, mention.key);
        }
    }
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
fn publisher(record: &Record<'_>) -> Option<String> {
    let name = title::key(record.entity(MANIFESTATION).first(Attribute::Publisher)?);
    name.split(' ').next().map(String::from)
}
