//! Makes one entity of all the drafts that have one key.

use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::HashMap;

use super::keys::{Keys, natural_id};
use super::naming::{is_naming, uses};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::map::{Description, Draft, Slot};
use crate::model::{Catalogue, Entity, EntityId, Kind, ModelError, Relation, Relationship};
use crate::text::Digest;

/// How many records are prepared at a time.
const BATCH: usize = 256;

pub(super) struct Merged {
    /// Sorted.
    keys: Vec<Digest>,
    handles: Vec<Option<EntityId>>,
    declared: HashMap<Digest, EntityId>,
    pub controls: Vec<Control>,
}

/// A record's claim that an authority record controls an entity's heading.
pub(super) struct Control {
    pub number: CompactString,
    pub entity: EntityId,
    /// The first of those that make it, and their number.
    pub origin: Arc<Location>,
    pub uses: usize,
}

/// A record with its drafts made ready for the catalogue.
struct Prepared {
    origin: Arc<Location>,
    drafts: Vec<Contribution>,
    links: Vec<(Slot, Relation, Slot)>,
}

struct Contribution {
    /// The place of its key.
    key: usize,
    /// What it says, under the id that its entity would get, unless another draft says the same.
    entity: Option<Entity>,
    /// The draft, if it has authority numbers.
    controlled: Option<Arc<Draft>>,
}

/// `ids` has those that the registry gives.
pub(super) fn add(
    catalogue: &mut Catalogue,
    mut descriptions: Vec<Description>,
    keys: Keys,
    ids: &HashMap<Digest, CompactString>,
    diagnostics: &mut Diagnostics,
) -> Merged {
    let (sorted, uses) = uses(&descriptions, &keys.of);
    // Authority control adds up to three entities for a heading.
    catalogue.reserve(sorted.len() + sorted.len() / 2);
    let (mut handles, mut controls) = (vec![None; sorted.len()], Vec::new());
    let (mut slots, mut claims) = (Vec::new(), HashMap::new());
    let mut add = |Prepared {
                       origin,
                       drafts,
                       links,
                   }| {
        let refuse =
            |error: ModelError| Diagnostic::error("part of a record cannot be added").detail(error);
        slots.clear();
        for Contribution {
            key,
            entity,
            controlled,
        } in drafts
        {
            let known = &mut handles[key];
            if let Some(mut entity) = entity {
                *known = match known.or_else(|| keys.declared.get(&sorted[key]).copied()) {
                    Some(handle) => Some(absorb(catalogue, handle, &entity)),
                    None => {
                        entity.origin = Some(origin.clone());
                        insert(catalogue, std::mem::take(&mut entity.id), entity)
                            .map_err(|error| diagnostics.push(&origin, refuse(error)))
                            .ok()
                    }
                };
            }
            if let Some((entity, draft)) = known.zip(controlled) {
                let place = *claims
                    .entry((Arc::as_ptr(&draft).addr(), entity))
                    .or_insert(controls.len());
                if place == controls.len() {
                    controls.push((draft, entity, origin.clone(), 0));
                }
                controls[place].3 += 1;
            }
            slots.push(*known);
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
    };

    // Only one thread can add to the catalogue, so another prepares the next batch meanwhile.
    let (mut uses, mut ready) = (uses.into_iter(), Vec::new());
    for batch in descriptions.chunks_mut(BATCH) {
        let prepare = |description: &mut Description| {
            let drafts = std::mem::take(&mut description.drafts)
                .into_iter()
                .zip(uses.by_ref());
            let drafts = drafts.map(|(mut draft, used)| {
                let key = sorted[used.entity as usize];
                let entity = (used.gives_name || !used.is_repeat).then(|| {
                    // An entity file has the last word on a name.
                    let mut entity = take(
                        &mut draft,
                        used.gives_name && !keys.declared.contains_key(&key),
                    );
                    let natural = || natural_id(key, entity.kind, description);
                    entity.id = ids.get(&key).cloned().unwrap_or_else(natural);
                    entity
                });
                let controlled = Some(draft).filter(|draft| !draft.authority_numbers.is_empty());
                Contribution {
                    key: used.entity as usize,
                    entity,
                    controlled,
                }
            });
            let (drafts, origin) = (drafts.collect(), description.origin.clone());
            Prepared {
                origin,
                drafts,
                links: std::mem::take(&mut description.links),
            }
        };
        let earlier = std::mem::take(&mut ready);
        ((), ready) = rayon::join(
            || earlier.into_iter().for_each(&mut add),
            || batch.iter_mut().map(prepare).collect(),
        );
    }
    rayon::join(|| ready.into_iter().for_each(add), || drop(descriptions));
    let controls = controls.iter().flat_map(|(draft, entity, origin, uses)| {
        let control = |number: &CompactString| Control {
            number: number.clone(),
            entity: *entity,
            origin: origin.clone(),
            uses: *uses,
        };
        draft.authority_numbers.iter().map(control)
    });
    let controls = controls.collect();
    Merged {
        keys: sorted,
        handles,
        declared: keys.declared,
        controls,
    }
}

/// The draft's entity, which is copied only if other records share it.
fn take(draft: &mut Arc<Draft>, with_name: bool) -> Entity {
    let mut entity = match Arc::get_mut(draft) {
        Some(own) => std::mem::replace(&mut own.entity, Entity::new(Kind::Work, "")),
        None => draft.entity.clone(),
    };
    if !with_name {
        let kind = entity.kind;
        entity
            .attributes
            .retain(|attribute, _| !is_naming(kind, attribute));
    }
    entity
}

impl Merged {
    /// States the links that hold between keys.
    pub fn link(
        &self,
        catalogue: &mut Catalogue,
        links: impl Iterator<Item = (Digest, Relationship, Digest)>,
    ) {
        let handle = |key| {
            self.keys
                .binary_search(&key)
                .map_or(self.declared.get(&key).copied(), |at| self.handles[at])
        };
        for (from, relationship, to) in links {
            if let Some((from, to)) = handle(from).zip(handle(to)).filter(|(a, b)| a != b) {
                // The keys are of the kinds that the relationship needs.
                let _ = catalogue.relate(from, relationship, to);
            }
        }
    }
}

/// Adds an entity under an id. An entity file may have used that id to say more about it.
pub(super) fn insert(
    catalogue: &mut Catalogue,
    id: CompactString,
    entity: Entity,
) -> Result<EntityId, ModelError> {
    match catalogue
        .find(&id)
        .filter(|&known| catalogue.entity(known).kind == entity.kind)
    {
        Some(known) => Ok(absorb(catalogue, known, &entity)),
        None => catalogue.add(Entity { id, ..entity }),
    }
}

fn absorb(catalogue: &mut Catalogue, handle: EntityId, other: &Entity) -> EntityId {
    let entity = catalogue.entity_mut(handle);
    for (attribute, value) in other.attributes.iter() {
        entity.push_normalized(attribute, value);
    }
    handle
}
