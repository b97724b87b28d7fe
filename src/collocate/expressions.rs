//! Which expressions are the same.
//!
//! An expression is known by its work, languages, form, version, scale and those who realized it.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::keys::Keys;
use crate::map::{Description, Evidence, Realization, Slot, Sort};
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

/// Gives each draft of an expression its key.
pub(super) fn join(descriptions: &[Description], catalogue: &Catalogue, keys: &mut Keys) {
    let authorized = authorized(descriptions, keys);
    let records = keys.of.par_iter_mut().zip(descriptions);
    records.for_each(|(keys, description)| {
        for (slot, entity, realization) in realizations(description) {
            let work = keys[realization.work.index()];
            let names = realizers(description, slot, realization);
            let numbers = description.drafts[slot.index()].authority_numbers.iter();
            let mut known = numbers.filter_map(|number| authorized.get(&**number));
            let known = known.find(|it| it.work == work && (!it.is_general || names.is_empty()));
            keys[slot.index()] = known.map_or_else(|| key(work, entity, &names), |it| it.key);
        }
    });
    declare(catalogue, keys);
}

/// By their numbers.
fn authorized<'a>(descriptions: &'a [Description], keys: &Keys) -> HashMap<&'a str, Authorized> {
    let mut authorized = HashMap::new();
    for (at, record) in descriptions.iter().enumerate() {
        if record.sort == Sort::Authority
            && let Some((slot, entity, realization)) = realizations(record).next()
            && entity.kind == Kind::Expression
        {
            let expression = Authorized {
                key: keys.get(at, slot),
                work: keys.get(at, realization.work),
                is_general: realizers(record, slot, realization).is_empty(),
            };
            for number in &record.drafts[slot.index()].authority_numbers {
                authorized.insert(&**number, expression);
            }
        }
    }
    authorized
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

pub(super) fn realizations(
    description: &Description,
) -> impl Iterator<Item = (Slot, &Entity, &Realization)> {
    (0..)
        .zip(&description.drafts)
        .filter_map(|(at, draft)| match &draft.evidence {
            Evidence::Realization(realization) => Some((Slot(at), &draft.entity, realization)),
            _ => None,
        })
}

/// Within one work and language a surname is enough, and a statement of responsibility gives it too.
pub(super) fn realizers(
    description: &Description,
    slot: Slot,
    realization: &Realization,
) -> Vec<String> {
    let is_realization = |relation| match relation {
        Relation::Relationship(relationship) => relationship == Relationship::RealizedBy,
        Relation::Role(role) => {
            role.relationship(Kind::Expression) == Some(Relationship::RealizedBy)
        }
    };
    let links = description
        .links
        .iter()
        .filter(|link| link.0 == slot && is_realization(link.1));
    let entered = links.map(|link| surname(&description.drafts[link.2.index()].entity));
    entered
        .chain(realization.translators.split_terminator(' ').map(words))
        .collect()
}

fn surname(agent: &Entity) -> String {
    let name = agent.values(Attribute::Name).min().unwrap_or("");
    match name.split_once(',').filter(|_| agent.kind == Kind::Person) {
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
