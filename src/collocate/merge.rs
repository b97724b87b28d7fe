//! Makes one entity of all the drafts that have one key.

use std::io;
use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use super::authority::Controls;
use super::keys::{Keys, natural_id};
use super::naming::{Uses, is_naming};
use super::records::{Record, Records};
use super::rests::{self, Rests};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::map::Slot;
use crate::model::{Attributes, Catalogue, Entity, EntityId, ModelError, Relation, Relationship};
use crate::text::Digest;

/// An entity with more bytes of values than this is not read through for each new one.
const LARGE: usize = 2048;

pub(super) struct Merged {
    /// Sorted.
    keys: Vec<Digest>,
    handles: Vec<Option<EntityId>>,
    declared: HashMap<Digest, EntityId>,
    pub controls: Controls,
}

/// A record with its drafts made ready for the catalogue.
struct Prepared<'a> {
    origin: &'a Arc<Location>,
    drafts: Vec<Contribution>,
    links: Vec<(Slot, Relation, Slot)>,
}

struct Contribution {
    /// The place of its key.
    key: usize,
    /// What it says, under the id that its entity would get, unless another draft says the same.
    entity: Option<Entity>,
    /// The values that the entity leaves to the [`Rests`].
    rest: Attributes,
    authority_numbers: Vec<CompactString>,
}

/// Turns drafts into contributions.
struct Preparer<'a> {
    uses: &'a Uses,
    declared: &'a HashMap<Digest, EntityId>,
    ids: &'a HashMap<Digest, CompactString>,
}

/// Puts contributions in the catalogue.
struct Merger<'a> {
    catalogue: &'a mut Catalogue,
    rests: &'a mut Rests,
    diagnostics: &'a mut Diagnostics,
    keys: &'a [Digest],
    declared: &'a HashMap<Digest, EntityId>,
    handles: Vec<Option<EntityId>>,
    /// The digests of the values of each large entity.
    values: HashMap<EntityId, HashSet<Digest>>,
    controls: Controls,
}

/// `ids` has those that the registry gives in place of the natural ones.
pub(super) fn add(
    catalogue: &mut Catalogue,
    rests: &mut Rests,
    records: Records,
    keys: Keys,
    ids: &HashMap<Digest, CompactString>,
    diagnostics: &mut Diagnostics,
) -> io::Result<Merged> {
    let Keys {
        of,
        declared,
        aliases,
        former,
    } = keys;
    drop((aliases, former));
    let uses = Uses::new(&records, of)?;
    catalogue.reserve(uses.keys.len());
    let preparer = Preparer {
        uses: &uses,
        declared: &declared,
        ids,
    };
    let mut merger = Merger {
        catalogue,
        rests,
        diagnostics,
        keys: &uses.keys,
        declared: &declared,
        handles: vec![None; uses.keys.len()],
        values: HashMap::new(),
        controls: Controls::default(),
    };
    records.pass(
        records.all(),
        |record, prepared| prepared.push(preparer.prepare(record)),
        |prepared| merger.add_record(prepared),
    )?;
    merger.rests.sort();
    Ok(Merged {
        controls: merger.controls,
        handles: merger.handles,
        keys: uses.keys,
        declared,
    })
}

impl Preparer<'_> {
    fn prepare<'a>(&self, mut record: Record<'a>) -> Prepared<'a> {
        let mut drafts = Vec::with_capacity(record.drafts.len());
        for (slot, draft) in (0..).map(Slot).zip(std::mem::take(&mut record.drafts)) {
            let used = self.uses.get(record.at, slot);
            let mut contribution = Contribution {
                key: used.entity as usize,
                entity: None,
                rest: Attributes::default(),
                authority_numbers: draft.authority_numbers.clone(),
            };
            if used.gives_name || !used.is_repeat {
                let key = self.uses.keys[contribution.key];
                let mut entity = draft.into_entity();
                let kind = entity.kind;
                // An entity file has the last word on a name.
                if !used.gives_name || self.declared.contains_key(&key) {
                    entity.attributes.retain(|it, _| !is_naming(kind, it));
                }
                entity.id = match self.ids.get(&key) {
                    Some(id) => id.clone(),
                    None => natural_id(key, kind, &record),
                };
                contribution.rest = rests::take_from(&mut entity);
                contribution.entity = Some(entity);
            }
            drafts.push(contribution);
        }
        Prepared {
            origin: record.origin,
            drafts,
            links: record.links,
        }
    }
}

impl Merger<'_> {
    fn add_record(&mut self, record: Prepared<'_>) {
        let mut slots = Vec::with_capacity(record.drafts.len());
        for contribution in record.drafts {
            slots.push(self.add(contribution, record.origin));
        }
        for (from, relation, to) in record.links {
            // A record may name its own work in an added entry.
            if let (Some(from), Some(to)) = (slots[from.index()], slots[to.index()])
                && from != to
                && let Err(error) = self.catalogue.link(from, relation, to)
            {
                self.refuse(record.origin, &error);
            }
        }
    }

    fn add(&mut self, contribution: Contribution, origin: &Arc<Location>) -> Option<EntityId> {
        let key = contribution.key;
        if let Some(entity) = contribution.entity {
            self.handles[key] =
                match self.handles[key].or_else(|| self.declared.get(&self.keys[key]).copied()) {
                    Some(handle) => Some(self.absorb(handle, &entity)),
                    None => self.insert(entity, origin),
                };
        }
        let handle = self.handles[key]?;
        self.rests.push(handle, &contribution.rest);
        for number in contribution.authority_numbers {
            self.controls.count(number, handle, origin);
        }
        Some(handle)
    }

    fn insert(&mut self, mut entity: Entity, origin: &Arc<Location>) -> Option<EntityId> {
        entity.origin = Some(origin.clone());
        let outcome = insert(self.catalogue, std::mem::take(&mut entity.id), entity);
        outcome.map_err(|error| self.refuse(origin, &error)).ok()
    }

    fn absorb(&mut self, handle: EntityId, other: &Entity) -> EntityId {
        let attributes = &mut self.catalogue.entity_mut(handle).attributes;
        if attributes.as_packed().len() <= LARGE {
            return absorb(self.catalogue, handle, other);
        }
        let digest = |(attribute, value): (crate::model::Attribute, &str)| {
            Digest::of([attribute.key(), value])
        };
        let known = self
            .values
            .entry(handle)
            .or_insert_with(|| attributes.iter().map(digest).collect());
        for (attribute, value) in other.attributes.iter() {
            if known.insert(digest((attribute, value))) {
                attributes.push(attribute, value);
            }
        }
        handle
    }

    fn refuse(&mut self, origin: &Location, error: &ModelError) {
        let diagnostic = Diagnostic::error("part of a record cannot be added").detail(error);
        self.diagnostics.push(origin, diagnostic);
    }
}

impl Merged {
    pub fn handle(&self, key: Digest) -> Option<EntityId> {
        match self.keys.binary_search(&key) {
            Ok(at) => self.handles[at],
            Err(_) => self.declared.get(&key).copied(),
        }
    }

    /// States the links that hold between keys.
    pub fn link(
        &self,
        catalogue: &mut Catalogue,
        links: impl Iterator<Item = (Digest, Relationship, Digest)>,
    ) {
        for (from, relationship, to) in links {
            if let Some((from, to)) = self
                .handle(from)
                .zip(self.handle(to))
                .filter(|(a, b)| a != b)
            {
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
