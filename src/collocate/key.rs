//! The rule of sameness. A wrong merge is worse than a missed one.
//!
//! - An agent or subject is known by its whole heading, blind to case and punctuation.
//! - A work is known by its creator and its uniform title, or else its full title. With neither
//!   creator nor uniform title, a title such as "Annual report" identifies nothing.
//! - An expression is known by its work, languages, form, version, scale and those who realized it.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::identify::{self, Digest};
use crate::map::{Description, Evidence, Slot};
use crate::model::language::Language;
use crate::model::{Attribute, Catalogue, Entity, EntityId, Kind, Relation, Relationship};

/// The key of each draft in a description.
pub(super) fn of_drafts(description: &Description) -> Vec<Digest> {
    let record = identify::record_digest(&description.identity);
    let mut seen = [0; Kind::ALL.len()];
    let mut keys: Vec<Digest> = (description.drafts.iter())
        .map(|draft| match draft.evidence {
            Evidence::Heading => heading(&draft.entity),
            // Counted by kind, so that a new subject does not renumber the copies.
            _ => {
                let kind = draft.entity.kind;
                seen[kind as usize] += 1;
                record.and(Digest::of([kind.key(), &seen[kind as usize].to_string()]))
            }
        })
        .collect();

    for (at, draft) in description.drafts.iter().enumerate() {
        if let Evidence::Title { creator, filed, is_uniform } = &draft.evidence
            && (creator.is_some() || *is_uniform)
        {
            keys[at] = work(creator.map(|slot| keys[slot.index()]), filed).unwrap_or(keys[at]);
        }
    }
    for (at, draft) in description.drafts.iter().enumerate() {
        if let Evidence::Realization { work } = draft.evidence {
            let agents = description.links.iter().filter(|(from, relation, _)| {
                *from == Slot(at as u32) && is_realization(*relation)
            });
            let agents = Digest::of_set(agents.map(|(.., agent)| keys[agent.index()]));
            keys[at] = expression(keys[work.index()], &draft.entity, agents);
        }
    }
    keys
}

/// The entity that each key leads to, among those of entity files. They are never merged with each
/// other, so a key that two of them have leads to neither.
pub(super) fn of_declared(catalogue: &Catalogue) -> HashMap<Digest, Option<EntityId>> {
    let headings = |entity: &Entity, relationship| -> Vec<Digest> {
        entity.targets(relationship).map(|agent| heading(catalogue.entity(agent))).collect()
    };
    let work_keys = |entity: &Entity| -> Vec<Digest> {
        let mut creators: Vec<_> =
            headings(entity, Relationship::CreatedBy).into_iter().map(Some).collect();
        if creators.is_empty() {
            creators.push(None);
        }
        let titles = entity.values(Attribute::Title).chain(entity.values(Attribute::VariantTitle));
        titles
            .flat_map(|title| creators.iter().filter_map(move |creator| work(*creator, title)))
            .collect()
    };

    let mut declared = HashMap::new();
    for (handle, entity) in catalogue.entities() {
        let keys = match entity.kind {
            Kind::Work => work_keys(entity),
            Kind::Expression => {
                let agents = Digest::of_set(headings(entity, Relationship::RealizedBy));
                let works = entity.targets(Relationship::RealizationOf);
                let works = works.flat_map(|work| work_keys(catalogue.entity(work)));
                works.map(|work| expression(work, entity, agents)).collect()
            }
            kind if heading_attributes(kind).is_empty() => continue,
            _ => vec![heading(entity)],
        };
        for key in keys {
            let known = declared.entry(key).or_insert(Some(handle));
            known.take_if(|known| *known != handle);
        }
    }
    declared
}

/// The attributes that make up the heading of an agent or subject.
pub(super) fn heading_attributes(kind: Kind) -> &'static [Attribute] {
    use Attribute::{Date, Dates, Name, Number, OtherDesignation, Place, Term, Title};
    match kind {
        Kind::Person => &[Name, Title, OtherDesignation, Dates],
        Kind::Family => &[Name, Dates, Place],
        Kind::CorporateBody => &[Name, Number, Date, Place, OtherDesignation],
        Kind::Concept | Kind::Object | Kind::Event | Kind::Place => &[Term],
        _ => &[],
    }
}

fn heading(entity: &Entity) -> Digest {
    let values = heading_attributes(entity.kind).iter().filter_map(|&key| entity.values(key).min());
    let text = values.collect::<Vec<_>>().join(" ");
    let text = match entity.first(Attribute::Notation) {
        // Punctuation is part of a class number.
        Some(notation) => notation.to_owned(),
        None if entity.kind.is_agent() => words(&without_accents(&text)),
        // In a subject's single word, an accent can be the whole difference: "får" and "far".
        None => text.split("--").map(words).collect::<Vec<_>>().join("--"),
    };
    Digest::of([entity.kind.key(), &text, entity.values(Attribute::Scheme).min().unwrap_or("")])
}

fn work(creator: Option<Digest>, title: &str) -> Option<Digest> {
    let title = words(&without_accents(title));
    // Entity files and many records do not mark the article.
    let filed = ["the ", "a ", "an "]
        .iter()
        .find_map(|article| title.strip_prefix(article))
        .unwrap_or(&title);
    (!filed.is_empty()).then(|| Digest::of([Kind::Work.key(), filed]).and(Digest::of_set(creator)))
}

fn expression(work: Digest, entity: &Entity, agents: Digest) -> Digest {
    let facets = entity.attributes.iter().filter_map(|(attribute, value)| {
        let value = match attribute {
            Attribute::Language => {
                Language::find(value).map_or(value.to_string(), |known| known.code.into())
            }
            // Text is what a description with no form means.
            Attribute::Form if value == "text" => return None,
            Attribute::Form | Attribute::DistinguishingCharacteristic => words(value),
            // "Scale 1:24,000" and "1:24 000" are one scale.
            Attribute::Scale => value.chars().filter(char::is_ascii_digit).collect(),
            _ => return None,
        };
        Some(Digest::of([attribute.key(), &value]))
    });
    work.and(Digest::of_set(facets)).and(agents)
}

fn is_realization(relation: Relation) -> bool {
    let relationship = match relation {
        Relation::Relationship(relationship) => Some(relationship),
        Relation::Role(role) => role.relationship(Kind::Expression),
    };
    relationship == Some(Relationship::RealizedBy)
}

/// Lower-case words with single spaces. "C++" and "F♯" keep their signs.
fn words(text: &str) -> String {
    let is_kept =
        |c: char| c.is_alphanumeric() || matches!(c, '+' | '#' | '♯' | '♭') || is_combining_mark(c);
    let mut words = String::with_capacity(text.len());
    for word in text.split(|c| !is_kept(c)).filter(|word| !word.is_empty()) {
        if !words.is_empty() {
            words.push(' ');
        }
        words.push_str(word);
    }
    words.to_lowercase()
}

/// Only the diacritics of alphabets go. In other scripts, marks are vowels.
fn without_accents(text: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    text.nfd().filter(|c| !matches!(c, '\u{300}'..='\u{36F}' | '\u{FE20}'..='\u{FE2F}')).collect()
}
