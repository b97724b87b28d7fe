//! Which expressions are the same, and which derive from which.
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

pub(super) fn join(descriptions: &[Description], catalogue: &Catalogue, keys: &mut Keys) {
    // An expression that has an authority record of its own is known by that.
    let mut authorized = HashMap::new();
    for (at, description) in descriptions
        .iter()
        .enumerate()
        .filter(|(_, record)| record.sort == Sort::Authority)
    {
        if let Some((slot, entity, realization)) = realizations(description).next() {
            let own = (
                keys.get(at, slot),
                keys.get(at, realization.work),
                realizers(description, slot, realization).is_empty(),
            );
            let numbers = &description.drafts[slot.index()].authority_numbers;
            authorized.extend(
                numbers
                    .iter()
                    .filter(|_| entity.kind == Kind::Expression)
                    .map(|number| (number, own)),
            );
        }
    }
    keys.of
        .par_iter_mut()
        .zip(descriptions)
        .for_each(|(keys, description)| {
            for (slot, entity, realization) in realizations(description) {
                let (work, names) = (
                    keys[realization.work.index()],
                    realizers(description, slot, realization),
                );
                let numbers = description.drafts[slot.index()].authority_numbers.iter();
                // A heading that names only a language covers every translation into it.
                let known = numbers
                    .filter_map(|number| authorized.get(number))
                    .find(|(_, of, is_general)| *of == work && (!is_general || names.is_empty()));
                keys[slot.index()] =
                    known.map_or_else(|| key(work, entity, &names), |known| known.0);
            }
        });

    let mut works: HashMap<_, Vec<Digest>> = HashMap::new();
    keys.declared
        .iter()
        .for_each(|(&key, &handle)| works.entry(handle).or_default().push(key));
    let mut claims = Vec::new();
    for (handle, entity) in catalogue
        .entities()
        .filter(|(_, entity)| entity.kind == Kind::Expression)
    {
        let names: Vec<String> = entity
            .targets(Relationship::RealizedBy)
            .map(|agent| surname(catalogue.entity(agent)))
            .collect();
        let of_works = entity
            .targets(Relationship::RealizationOf)
            .filter_map(|work| works.get(&work))
            .flatten();
        claims.extend(of_works.map(|&work| (key(work, entity, &names), handle)));
    }
    keys.declare(claims);
}

fn realizations(description: &Description) -> impl Iterator<Item = (Slot, &Entity, &Realization)> {
    (0..)
        .zip(&description.drafts)
        .filter_map(|(at, draft)| match &draft.evidence {
            Evidence::Realization(realization) => Some((Slot(at), &draft.entity, realization)),
            _ => None,
        })
}

/// Within one work and language a surname is enough, and a statement of responsibility gives it too.
fn realizers(description: &Description, slot: Slot, realization: &Realization) -> Vec<String> {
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

fn key(work: Digest, entity: &Entity, realizers: &[String]) -> Digest {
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

/// An expression, as far as finding what it derives from needs it.
struct Version<'a> {
    work: Digest,
    key: Digest,
    derivation: Option<Relationship>,
    language: Option<&'a str>,
    /// What the record says that the work was first in.
    original: Option<&'a str>,
    /// Text, with no editor, illustrator or version of its own.
    is_plain: bool,
}

/// Links each translation, revision, abridgement and arrangement to the expression that it must
/// come from, where the work has just one that it could.
pub(super) fn derivations(
    descriptions: &[Description],
    keys: &Keys,
) -> Vec<(Digest, Relationship, Digest)> {
    let mut versions: Vec<Version<'_>> = (descriptions.par_iter().zip(&keys.of))
        .flat_map_iter(|(description, keys)| {
            realizations(description).map(move |(slot, entity, realization)| Version {
                work: keys[realization.work.index()],
                key: keys[slot.index()],
                derivation: realization.derivation,
                language: entity.first(Attribute::Language),
                original: description.drafts[realization.work.index()]
                    .entity
                    .first(Attribute::OriginalLanguage),
                is_plain: entity
                    .values(Attribute::Form)
                    .all(|form| form == "text" || form == "notated music")
                    && entity
                        .first(Attribute::DistinguishingCharacteristic)
                        .is_none()
                    && realizers(description, slot, realization).is_empty(),
            })
        })
        .collect();
    versions.par_sort_by_key(|version| {
        (
            version.work,
            version.key,
            std::cmp::Reverse((version.derivation, version.original)),
        )
    });
    versions.dedup_by_key(|version| version.key);

    let mut links = Vec::new();
    for versions in versions
        .chunk_by(|a, b| a.work == b.work)
        .filter(|versions| versions.len() > 1)
    {
        let original = versions.iter().find_map(|version| version.original);
        let originals: Vec<_> = versions
            .iter()
            .filter(|version| version.derivation.is_none())
            .collect();
        for (version, how) in versions
            .iter()
            .filter_map(|version| Some((version, version.derivation?)))
        {
            let fits = |source: &&&Version<'_>| match how {
                Relationship::TranslationOf => {
                    source.language != version.language
                        && version
                            .original
                            .or(original)
                            .is_none_or(|first| source.language == Some(first))
                }
                _ => source.language == version.language,
            };
            let sources: Vec<_> = originals.iter().filter(fits).collect();
            let plain: Vec<_> = sources
                .iter()
                .copied()
                .filter(|source| source.is_plain)
                .collect();
            if let ([source], _) | (_, [source]) = (&sources[..], &plain[..]) {
                links.push((version.key, how, source.key));
            }
        }
    }
    links
}
