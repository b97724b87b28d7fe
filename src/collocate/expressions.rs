//! Which expressions are the same.
//!
//! An expression is known by its work, languages, form, version, scale and those who realized it.

use std::io;

use compact_str::CompactString;
use hashbrown::HashMap;

use super::derivations::Version;
use super::keys::Keys;
use super::names::Name;
use super::performances::Recording;
use super::records::{Record, Records};
use crate::map::{Evidence, Realization, Slot, Sort};
use crate::model::language::Language;
use crate::model::title::words;
use crate::model::{Attribute, Catalogue, Entity, Kind, Relation, Relationship};
use crate::text::Digest;

/// An expression that has an authority record of its own.
#[derive(Clone, Copy)]
struct Authorized {
    key: Digest,
    work: Digest,
    /// A heading that names only a language covers every translation into it.
    is_general: bool,
}

/// One record's mention of an expression.
pub(super) struct Mention {
    pub record: usize,
    pub slot: Slot,
    pub work: Digest,
    pub key: Digest,
    pub recording: Option<Recording>,
    pub version: Version,
    /// Those of its realizers, if each has an entry.
    initials: Option<Initials>,
}

#[derive(Clone, Copy)]
struct Initials {
    /// One record may enter both of two relatives, and another only the first.
    count: usize,
    hash: u32,
}

/// Gives each draft of an expression its key, and returns what else is compared of them.
pub(super) fn join(
    records: &Records,
    catalogue: &Catalogue,
    keys: &mut Keys,
) -> io::Result<Vec<Mention>> {
    let authorized = authorized(records, keys)?;
    let mut mentions = records.gather(records.all(), |record, mentions| {
        for (slot, entity, realization) in realizations(&record) {
            let work = keys.get(record.at, realization.work);
            let names = realizers(&record, slot, realization);
            let numbers = record.drafts[slot.index()].authority_numbers.iter();
            let mut known = numbers.filter_map(|number| authorized.get(number));
            let known = known.find(|it| it.work == work && (!it.is_general || names.is_empty()));
            mentions.push(Mention {
                record: record.at,
                slot,
                work,
                key: known.map_or_else(|| key(work, entity, &names), |it| it.key),
                recording: Recording::of(&record, slot, !names.is_empty()),
                version: Version::of(&record, slot, realization, !names.is_empty()),
                initials: known
                    .is_none()
                    .then(|| initials(&record, slot, realization))
                    .flatten(),
            });
        }
    })?;
    divide_namesakes(&mut mentions);
    for mention in &mentions {
        keys.set(mention.record, mention.slot, mention.key);
    }
    declare(catalogue, keys);
    Ok(mentions)
}

/// By their numbers.
fn authorized(records: &Records, keys: &Keys) -> io::Result<HashMap<CompactString, Authorized>> {
    let found = records.gather(records.of_sort(Sort::Authority), |record, found| {
        if let Some((slot, entity, realization)) = realizations(&record).next()
            && entity.kind == Kind::Expression
        {
            let expression = Authorized {
                key: keys.get(record.at, slot),
                work: keys.get(record.at, realization.work),
                is_general: realizers(&record, slot, realization).is_empty(),
            };
            for number in &record.drafts[slot.index()].authority_numbers {
                found.push((number.clone(), expression));
            }
        }
    })?;
    Ok(found.into_iter().collect())
}

/// Lets records join the expressions of entity files.
fn declare(catalogue: &Catalogue, keys: &mut Keys) {
    let mut works: HashMap<_, Vec<Digest>> = HashMap::new();
    for (&key, &handle) in &keys.declared {
        works.entry(handle).or_default().push(key);
    }
    let mut claims = Vec::new();
    for (handle, entity) in catalogue
        .entities()
        .filter(|(_, it)| it.kind == Kind::Expression)
    {
        let realizers = entity.targets(Relationship::RealizedBy);
        let names: Vec<String> = realizers
            .map(|agent| surname(catalogue.entity(agent)))
            .collect();
        for work in entity.targets(Relationship::RealizationOf) {
            for &work in works.get(&work).into_iter().flatten() {
                claims.push((key(work, entity, &names), handle));
            }
        }
    }
    keys.declare(claims);
}

fn realizations<'a>(
    record: &'a Record<'_>,
) -> impl Iterator<Item = (Slot, &'a Entity, &'a Realization)> {
    record
        .slots()
        .filter_map(|(slot, draft)| match &draft.evidence {
            Evidence::Realization(realization) => Some((slot, &draft.entity, realization)),
            _ => None,
        })
}

/// The realizers that have an entry.
fn entered<'a>(record: &'a Record<'_>, slot: Slot) -> impl Iterator<Item = &'a Entity> {
    let is_realization = |relation| match relation {
        Relation::Relationship(relationship) => relationship == Relationship::RealizedBy,
        Relation::Role(role) => {
            role.relationship(Kind::Expression) == Some(Relationship::RealizedBy)
        }
    };
    let links = record
        .links
        .iter()
        .filter(move |link| link.0 == slot && is_realization(link.1));
    links.map(|link| record.entity(link.2))
}

/// Within one work and language a surname is most often enough, and a statement of responsibility
/// gives it too.
fn realizers(record: &Record<'_>, slot: Slot, realization: &Realization) -> Vec<String> {
    let named = realization.translators.split_terminator(' ').map(words);
    entered(record, slot).map(surname).chain(named).collect()
}

/// The letters that transliterations exchange count as one.
fn initials(record: &Record<'_>, slot: Slot, realization: &Realization) -> Option<Initials> {
    let mut initials = Vec::new();
    for person in entered(record, slot).filter(|it| it.kind == Kind::Person) {
        let initial = match Name::of(person).forenames.chars().next()? {
            'e' | 'i' | 'j' | 'y' => 'i',
            'c' | 'k' | 'h' | 'g' => 'k',
            'v' | 'w' => 'v',
            other => other,
        };
        initials.push(Digest::of([surname(person), initial.into()]));
    }
    initials.sort_unstable();
    initials.dedup();
    (realization.translators.is_empty() && !initials.is_empty()).then(|| Initials {
        count: initials.len(),
        hash: Digest::of_set(initials).0 as u32,
    })
}

/// Erich and Carlos Kleiber both conducted Beethoven's fifth.
fn divide_namesakes(mentions: &mut [Mention]) {
    // The initials that all with a key have, or `None` if they differ.
    let mut shared = HashMap::new();
    for mention in mentions.iter() {
        if let Some(Initials { count, hash }) = mention.initials {
            shared
                .entry((mention.key, count))
                .or_insert(Some(hash))
                .take_if(|known| *known != hash);
        }
    }
    for mention in mentions {
        if let Some(Initials { count, hash }) = mention.initials
            && shared[&(mention.key, count)].is_none()
        {
            mention.key = mention.key.and(Digest(hash.into()));
        }
    }
}

fn surname(agent: &Entity) -> String {
    let name = agent.values(Attribute::Name).min().unwrap_or("");
    match name
        .split_once([',', '،'])
        .filter(|_| agent.kind == Kind::Person)
    {
        Some((surname, _)) => words(surname).rsplit(' ').next().unwrap_or("").to_owned(),
        None => words(name),
    }
}

pub(super) fn key(work: Digest, entity: &Entity, realizers: &[String]) -> Digest {
    let facets = entity.attributes.iter().filter_map(|(attribute, value)| {
        let value = match attribute {
            Attribute::Language => language(value).into(),
            // Text is what a description with no form means.
            Attribute::Form if value == "text" => return None,
            Attribute::Form | Attribute::DistinguishingCharacteristic => words(value),
            // "Scale 1:24,000" and "1:24 000" are one scale.
            Attribute::Scale => value.chars().filter(char::is_ascii_digit).collect(),
            _ => return None,
        };
        Some(Digest::of([attribute.key(), &value]))
    });
    work.and(Digest::of_set(facets)).and(Digest::of_set(
        realizers.iter().map(|name| Digest::of([name])),
    ))
}

fn language(value: &str) -> &str {
    Language::find(value).map_or(value, |known| known.code)
}
