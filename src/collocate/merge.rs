//! Makes one entity of all the drafts that have one key.

use std::cmp::Reverse;
use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::key;
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::identify::{self, Digest};
use crate::map::{Description, Draft, Evidence};
use crate::model::{Attribute, Catalogue, Entity, EntityId, Kind, ModelError};

/// A record's claim that an authority record controls an entity's heading.
pub(super) struct Control {
    pub number: CompactString,
    pub entity: EntityId,
    pub origin: Arc<Location>,
}

pub(super) fn add(
    catalogue: &mut Catalogue,
    descriptions: Vec<Description>,
    diagnostics: &mut Diagnostics,
) -> Vec<Control> {
    if descriptions.is_empty() {
        return Vec::new();
    }
    let keys: Vec<Vec<Digest>> = descriptions.par_iter().map(key::of_drafts).collect();
    let mut spellings = preferred_spellings(&descriptions, &keys);
    let declared = key::of_declared(catalogue).into_iter();
    let mut handles: HashMap<Digest, EntityId> =
        declared.filter_map(|(key, handle)| Some((key, handle?))).collect();
    // An entity file has the last word on a name.
    spellings.retain(|key, _| !handles.contains_key(key));

    let mut controls = Vec::new();
    for (Description { identity, origin, drafts, links, .. }, keys) in
        descriptions.into_iter().zip(keys)
    {
        let refuse =
            |error: ModelError| Diagnostic::error("part of a record cannot be added").detail(error);
        let mut slots = Vec::with_capacity(drafts.len());
        for (draft, key) in drafts.into_iter().zip(keys) {
            let gives_name = spellings.get(&key) == Some(&spelling(&draft));
            let Draft { mut entity, authority_numbers, .. } = draft;
            let kind = entity.kind;
            if !gives_name {
                entity.attributes.retain(|(attribute, _)| !is_naming(kind, *attribute));
            }
            entity.origin = Some(origin.clone());
            let handle = match handles.get(&key) {
                Some(&handle) => Ok(absorb(catalogue, handle, entity)),
                None if kind == Kind::Manifestation => {
                    insert(catalogue, identify::manifestation_id(&identity), entity)
                }
                None => insert(catalogue, identify::opaque_id(key), entity),
            };
            let handle = handle.map_err(|error| diagnostics.push(&origin, refuse(error))).ok();
            if let Some(entity) = handle {
                handles.insert(key, entity);
                let control = |number| Control { number, entity, origin: origin.clone() };
                controls.extend(authority_numbers.into_iter().map(control));
            }
            slots.push(handle);
        }
        for (from, relation, to) in links {
            // A record may name its own work in an added entry.
            if let (Some(from), Some(to)) = (slots[from.index()], slots[to.index()])
                && from != to
                && let Err(error) = catalogue.link(from, relation, to)
            {
                diagnostics.push(&origin, refuse(error));
            }
        }
    }
    controls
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

/// For each key, the spelling that its entity takes: a uniform title's, then the commonest.
fn preferred_spellings(
    descriptions: &[Description],
    keys: &[Vec<Digest>],
) -> HashMap<Digest, Digest> {
    let mut uses: Vec<(Digest, bool, Digest)> = (descriptions.par_iter().zip(keys))
        .flat_map_iter(|(description, keys)| {
            description.drafts.iter().zip(keys).map(|(draft, &key)| {
                (
                    key,
                    matches!(draft.evidence, Evidence::Title { is_uniform: true, .. }),
                    spelling(draft),
                )
            })
        })
        .collect();
    uses.par_sort_unstable();
    let best = uses.chunk_by(|a, b| a.0 == b.0).filter_map(|uses| {
        let run = uses
            .chunk_by(|a, b| a == b)
            .max_by_key(|run| (run[0].1, run.len(), Reverse(run[0].2)))?;
        Some((run[0].0, run[0].2))
    });
    best.collect()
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
        Kind::Expression => matches!(attribute, Attribute::Language | Attribute::Scale),
        _ => attribute == Attribute::Label || key::heading_attributes(kind).contains(&attribute),
    }
}
