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

/// `ids` has those that the registry gives.
pub(super) fn add(
    catalogue: &mut Catalogue,
    descriptions: Vec<Description>,
    keys: Keys,
    ids: &HashMap<Digest, CompactString>,
    diagnostics: &mut Diagnostics,
) -> Merged {
    let (sorted, uses) = uses(&descriptions, &keys.of);
    // Authority control adds up to three entities for a heading.
    catalogue.reserve(sorted.len() + sorted.len() / 2);
    let (mut handles, mut controls, mut uses) =
        (vec![None; sorted.len()], Vec::new(), uses.into_iter());
    let (mut slots, mut claims) = (Vec::new(), HashMap::new());
    for mut description in descriptions {
        let origin = description.origin.clone();
        let refuse =
            |error: ModelError| Diagnostic::error("part of a record cannot be added").detail(error);
        slots.clear();
        for (mut draft, used) in
            std::mem::take(&mut description.drafts).into_iter().zip(uses.by_ref())
        {
            let known = &mut handles[used.entity as usize];
            if known.is_none() || used.gives_name || !used.is_repeat {
                let mut entity = match Arc::get_mut(&mut draft) {
                    Some(own) => std::mem::replace(&mut own.entity, Entity::new(Kind::Work, "")),
                    None => draft.entity.clone(),
                };
                let (key, kind) = (sorted[used.entity as usize], entity.kind);
                let declared = keys.declared.get(&key).copied();
                // An entity file has the last word on a name.
                if !used.gives_name || declared.is_some() {
                    entity.attributes.retain(|attribute, _| !is_naming(kind, attribute));
                }
                *known = match known.or(declared) {
                    Some(handle) => Some(absorb(catalogue, handle, &entity)),
                    None => {
                        let id = ids
                            .get(&key)
                            .cloned()
                            .unwrap_or_else(|| keys.natural_id(key, kind, &description, catalogue));
                        entity.origin = Some(origin.clone());
                        insert(catalogue, id, entity)
                            .map_err(|error| diagnostics.push(&origin, refuse(error)))
                            .ok()
                    }
                };
            }
            if let Some(entity) = known.filter(|_| !draft.authority_numbers.is_empty()) {
                let place = *claims.entry((Arc::as_ptr(&draft), entity)).or_insert(controls.len());
                if place == controls.len() {
                    controls.push((draft, entity, origin.clone(), 0));
                }
                controls[place].3 += 1;
            }
            slots.push(*known);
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
    Merged { keys: sorted, handles, declared: keys.declared, controls }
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
    match catalogue.find(&id).filter(|&known| catalogue.entity(known).kind == entity.kind) {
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

/// What one draft is to its entity.
#[derive(Clone, Copy, Default)]
struct Use {
    /// The place of its key.
    entity: u32,
    /// It is of the best sort, in the commonest spelling.
    gives_name: bool,
    /// An earlier draft says just the same.
    is_repeat: bool,
}

/// The keys in order, and the use of every draft in turn.
fn uses(descriptions: &[Description], keys: &[Vec<Digest>]) -> (Vec<Digest>, Vec<Use>) {
    let drafts = descriptions.iter().zip(keys).flat_map(|(description, keys)| {
        description.drafts.iter().zip(keys).map(|(draft, key)| (key, &**draft, description.sort))
    });
    let drafts: Vec<_> = drafts.collect();
    let rank = |(at, (key, draft, sort)): (usize, (&Digest, &Draft, Sort))| {
        let name = u64::from(rank(draft, sort)) << 56 | spelling(draft).0 as u64 >> 8;
        (
            [(key.0 >> 64) as u64, key.0 as u64],
            name,
            at as u32,
            draft.entity.attributes.fingerprint(),
        )
    };
    let mut ranked: Vec<_> = drafts.into_par_iter().enumerate().map(rank).collect();
    ranked.par_sort_unstable();
    let (mut sorted, mut uses) = (Vec::new(), vec![Use::default(); ranked.len()]);
    for group in ranked.chunk_by(|a, b| a.0 == b.0) {
        let entity = sorted.len() as u32;
        sorted.push(Digest(u128::from(group[0].0[0]) << 64 | u128::from(group[0].0[1])));
        let spellings = group.chunk_by(|a, b| a.1 == b.1);
        let best = spellings
            .max_by_key(|run| (run[0].1 >> 56, run.len(), Reverse(run[0].1)))
            .map(|run| run[0].2);
        for (place, &(_, name, at, content)) in group.iter().enumerate() {
            let is_repeat = group[..place].last().is_some_and(|it| (it.1, it.3) == (name, content));
            uses[at as usize] = Use { entity, gives_name: best == Some(at), is_repeat };
        }
    }
    (sorted, uses)
}

fn rank(draft: &Draft, sort: Sort) -> u8 {
    let dates = || draft.entity.first(Attribute::Dates);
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
        _ => dates().map_or(0, |dates| 1 + u8::from(!dates.ends_with('-'))),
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
