//! Makes one entity of all the drafts that have one key.

use std::cmp::Reverse;
use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::headings;
use super::keys::Keys;
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::identify::Digest;
use crate::map::{Description, Draft, Evidence, Sort, Standing};
use crate::model::{Attribute, Catalogue, Entity, EntityId, Kind, ModelError, Relationship};

pub(super) struct Merged {
    pub handles: HashMap<Digest, EntityId>,
    pub controls: Vec<Control>,
}

/// A record's claim that an authority record controls an entity's heading.
pub(super) struct Control {
    pub number: CompactString,
    pub entity: EntityId,
    pub origin: Arc<Location>,
}

/// `ids` has those that the registry gives.
pub(super) fn add(
    catalogue: &mut Catalogue,
    descriptions: Vec<Description>,
    keys: Keys,
    ids: &HashMap<Digest, CompactString>,
    diagnostics: &mut Diagnostics,
) -> Merged {
    let mut handles = keys.declared.clone();
    let mut namers = namers(&descriptions, &keys.of);
    let mut controls = Vec::new();
    for (at, mut description) in descriptions.into_iter().enumerate() {
        let origin = description.origin.clone();
        let refuse =
            |error: ModelError| Diagnostic::error("part of a record cannot be added").detail(error);
        let mut slots = Vec::with_capacity(description.drafts.len());
        let drafts = std::mem::take(&mut description.drafts);
        for ((draft, &key), gives_name) in
            drafts.into_iter().zip(&keys.of[at]).zip(std::mem::take(&mut namers[at]))
        {
            let Draft { mut entity, authority_numbers, .. } = draft;
            let kind = entity.kind;
            // An entity file has the last word on a name.
            if !gives_name || keys.declared.contains_key(&key) {
                entity.attributes.retain(|(attribute, _)| !is_naming(kind, *attribute));
            }
            let handle = match handles.get(&key) {
                Some(&handle) => Ok(absorb(catalogue, handle, entity)),
                None => {
                    let id = ids
                        .get(&key)
                        .cloned()
                        .unwrap_or_else(|| keys.natural_id(key, kind, &description, catalogue));
                    entity.origin = Some(origin.clone());
                    insert(catalogue, id, entity)
                        .map(|handle| *handles.entry(key).or_insert(handle))
                }
            };
            let handle = handle.map_err(|error| diagnostics.push(&origin, refuse(error))).ok();
            if let Some(entity) = handle {
                let control = |number| Control { number, entity, origin: origin.clone() };
                controls.extend(authority_numbers.into_iter().map(control));
            }
            slots.push(handle);
        }
        for (from, relation, to) in description.links {
            // A record may name its own work in an added entry.
            if let (Some(from), Some(to)) = (slots[from.index()], slots[to.index()])
                && from != to
                && let Err(error) = catalogue.link(from, relation, to)
            {
                diagnostics.push(&origin, refuse(error));
            }
        }
    }
    Merged { handles, controls }
}

/// States the links that hold between keys.
pub(super) fn link(
    catalogue: &mut Catalogue,
    handles: &HashMap<Digest, EntityId>,
    links: impl Iterator<Item = (Digest, Relationship, Digest)>,
) {
    for (from, relationship, to) in links {
        if let Some((&from, &to)) = handles.get(&from).zip(handles.get(&to)).filter(|(a, b)| a != b)
        {
            // The keys are of the kinds that the relationship needs.
            let _ = catalogue.relate(from, relationship, to);
        }
    }
}

/// Adds an entity under an id. An entity file may have used that id to say more about it.
pub(super) fn insert(
    catalogue: &mut Catalogue,
    id: CompactString,
    entity: Entity,
) -> Result<EntityId, ModelError> {
    match catalogue.find(&id).filter(|&known| catalogue.entity(known).kind == entity.kind) {
        Some(known) => Ok(absorb(catalogue, known, entity)),
        None => catalogue.add(Entity { id, ..entity }),
    }
}

fn absorb(catalogue: &mut Catalogue, handle: EntityId, other: Entity) -> EntityId {
    let entity = catalogue.entity_mut(handle);
    for (attribute, value) in other.attributes {
        entity.push_normalized(attribute, value);
    }
    handle
}

/// Whether each draft is the one that names its entity: of the best sort, in the commonest spelling.
fn namers(descriptions: &[Description], keys: &[Vec<Digest>]) -> Vec<Vec<bool>> {
    let mut uses: Vec<(Digest, u8, u64, u32, u32)> =
        (descriptions.par_iter().zip(keys).enumerate())
            .flat_map_iter(|(at, (description, keys))| {
                (0..).zip(description.drafts.iter().zip(keys)).map(move |(slot, (draft, &key))| {
                    (key, rank(draft, description.sort), spelling(draft).0 as u64, at as u32, slot)
                })
            })
            .collect();
    uses.par_sort_unstable();
    let mut namers: Vec<Vec<bool>> = keys.iter().map(|keys| vec![false; keys.len()]).collect();
    for uses in uses.chunk_by(|a, b| a.0 == b.0) {
        let spellings = uses.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2));
        if let Some([(.., at, slot), ..]) =
            spellings.max_by_key(|run| (run[0].1, run.len(), Reverse(run[0].2)))
        {
            namers[*at as usize][*slot as usize] = true;
        }
    }
    namers
}

fn rank(draft: &Draft, sort: Sort) -> u8 {
    let dates = draft.entity.first(Attribute::Dates);
    match &draft.evidence {
        Evidence::Authority(_) => 9,
        Evidence::Titles(titles) => match (&titles.given, titles.standing) {
            (_, Standing::Own) if sort == Sort::Authority => 9,
            (Some(given), Standing::Own) if given.is_uniform => 4,
            (Some(given), _) => 2 + u8::from(given.is_uniform),
            (None, standing) => u8::from(standing != Standing::Referred),
        },
        Evidence::Realization(_) => u8::from(draft.entity.first(Attribute::Title).is_some()),
        // The fullest dates.
        _ => dates.map_or(0, |dates| 1 + u8::from(!dates.ends_with('-'))),
    }
}

fn spelling(draft: &Draft) -> Digest {
    let naming =
        draft.entity.attributes.iter().filter(|(key, _)| is_naming(draft.entity.kind, *key));
    Digest::of(naming.flat_map(|(key, value)| [key.key(), value]))
}

/// Whether an attribute is one that merged drafts have in spellings of their own.
fn is_naming(kind: Kind, attribute: Attribute) -> bool {
    match kind {
        Kind::Work => matches!(attribute, Attribute::Label | Attribute::Title),
        Kind::Expression => {
            matches!(attribute, Attribute::Title | Attribute::Language | Attribute::Scale)
        }
        Kind::Manifestation | Kind::Item => false,
        _ => {
            matches!(attribute, Attribute::Label | Attribute::PreferredLabel)
                || headings::attributes(kind).contains(&attribute)
        }
    }
}
