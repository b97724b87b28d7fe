//! Makes one entity of all the drafts that have one key.

use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use super::keys::{Keys, natural_id};
use super::naming::{Use, is_naming, uses};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::map::{Description, Draft, MANIFESTATION, Rest, Slot, Sort};
use crate::model::{Catalogue, Entity, EntityId, Kind, ModelError, Relation, Relationship};
use crate::text::Digest;

/// How many records are prepared at a time.
const BATCH: usize = 256;
/// An entity with more bytes of values than this is not read through for each new one.
const LARGE: usize = 2048;

pub(super) struct Merged {
    /// Sorted.
    keys: Vec<Digest>,
    handles: Vec<Option<EntityId>>,
    declared: HashMap<Digest, EntityId>,
    pub controls: Vec<Control>,
    pub rests: Vec<(EntityId, Rest)>,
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
    rest: Option<Rest>,
}

struct Contribution {
    /// The place of its key.
    key: usize,
    /// What it says, under the id that its entity would get, unless another draft says the same.
    entity: Option<Entity>,
    /// The draft, if it has authority numbers.
    controlled: Option<Arc<Draft>>,
}

/// Turns drafts into contributions.
struct Preparer<'a> {
    keys: &'a [Digest],
    uses: std::vec::IntoIter<Use>,
    declared: &'a HashMap<Digest, EntityId>,
    ids: &'a HashMap<Digest, CompactString>,
}

/// Puts contributions in the catalogue.
struct Merger<'a> {
    catalogue: &'a mut Catalogue,
    diagnostics: &'a mut Diagnostics,
    keys: &'a [Digest],
    declared: &'a HashMap<Digest, EntityId>,
    handles: Vec<Option<EntityId>>,
    /// The digests of the values of each large entity.
    values: HashMap<EntityId, HashSet<Digest>>,
    rests: Vec<(EntityId, Rest)>,
    claims: Vec<Claim>,
    /// The place of the claim for each draft, by its address, and entity.
    places: HashMap<(usize, EntityId), usize>,
}

/// The uses of one draft with authority numbers for one entity.
struct Claim {
    draft: Arc<Draft>,
    entity: EntityId,
    origin: Arc<Location>,
    uses: usize,
}

/// `ids` has those that the registry gives in place of the natural ones.
pub(super) fn add(
    catalogue: &mut Catalogue,
    mut descriptions: Vec<Description>,
    keys: Keys,
    ids: &HashMap<Digest, CompactString>,
    diagnostics: &mut Diagnostics,
) -> Merged {
    let (sorted, uses) = uses(&descriptions, &keys.of);
    // Authority control adds up to three entities for a heading.
    catalogue.reserve(2 * sorted.len());
    let mut preparer = Preparer {
        keys: &sorted,
        uses: uses.into_iter(),
        declared: &keys.declared,
        ids,
    };
    let mut merger = Merger {
        catalogue,
        diagnostics,
        keys: &sorted,
        declared: &keys.declared,
        handles: vec![None; sorted.len()],
        values: HashMap::new(),
        rests: Vec::with_capacity(descriptions.len()),
        claims: Vec::new(),
        places: HashMap::new(),
    };
    // Only one thread can add to the catalogue, so another prepares the next batch meanwhile.
    let mut ready = Vec::new();
    for batch in descriptions.chunks_mut(BATCH) {
        ((), ready) = rayon::join(|| merger.add_all(ready), || preparer.prepare_all(batch));
    }
    rayon::join(|| merger.add_all(ready), || drop(descriptions));
    merger.rests.sort_by_key(|(owner, _)| *owner);
    Merged {
        controls: merger.controls(),
        rests: merger.rests,
        handles: merger.handles,
        keys: sorted,
        declared: keys.declared,
    }
}

impl Preparer<'_> {
    fn prepare_all(&mut self, descriptions: &mut [Description]) -> Vec<Prepared> {
        let mut prepared = Vec::with_capacity(descriptions.len());
        for description in descriptions {
            let mut drafts = Vec::with_capacity(description.drafts.len());
            for draft in std::mem::take(&mut description.drafts) {
                let used = self.uses.next().unwrap_or_default();
                drafts.push(self.contribution(draft, used, description));
            }
            prepared.push(Prepared {
                origin: description.origin.clone(),
                drafts,
                links: std::mem::take(&mut description.links),
                rest: (description.sort == Sort::Bibliographic)
                    .then(|| std::mem::take(&mut description.rest)),
            });
        }
        prepared
    }

    fn contribution(
        &self,
        mut draft: Arc<Draft>,
        used: Use,
        description: &Description,
    ) -> Contribution {
        let key = self.keys[used.entity as usize];
        let entity = (used.gives_name || !used.is_repeat).then(|| {
            // An entity file has the last word on a name.
            let mut entity = take(
                &mut draft,
                used.gives_name && !self.declared.contains_key(&key),
            );
            entity.id = match self.ids.get(&key) {
                Some(id) => id.clone(),
                None => natural_id(key, entity.kind, description),
            };
            entity
        });
        Contribution {
            key: used.entity as usize,
            entity,
            controlled: Some(draft).filter(|draft| !draft.authority_numbers.is_empty()),
        }
    }
}

impl Merger<'_> {
    fn add_all(&mut self, records: Vec<Prepared>) {
        let mut slots = Vec::new();
        for Prepared {
            origin,
            drafts,
            links,
            rest,
        } in records
        {
            slots.clear();
            for contribution in drafts {
                slots.push(self.add(contribution, &origin));
            }
            let manifestation = slots.get(MANIFESTATION.index()).copied().flatten();
            self.rests.extend(manifestation.zip(rest));
            for (from, relation, to) in links {
                // A record may name its own work in an added entry.
                if let (Some(from), Some(to)) = (slots[from.index()], slots[to.index()])
                    && from != to
                    && let Err(error) = self.catalogue.link(from, relation, to)
                {
                    self.refuse(&origin, &error);
                }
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
        if let Some(draft) = contribution.controlled {
            self.claim(draft, handle, origin);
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

    fn claim(&mut self, draft: Arc<Draft>, entity: EntityId, origin: &Arc<Location>) {
        let address = Arc::as_ptr(&draft).addr();
        let place = *self
            .places
            .entry((address, entity))
            .or_insert(self.claims.len());
        if place == self.claims.len() {
            self.claims.push(Claim {
                draft,
                entity,
                origin: origin.clone(),
                uses: 0,
            });
        }
        self.claims[place].uses += 1;
    }

    fn controls(&self) -> Vec<Control> {
        let mut controls = Vec::new();
        for claim in &self.claims {
            for number in &claim.draft.authority_numbers {
                controls.push(Control {
                    number: number.clone(),
                    entity: claim.entity,
                    origin: claim.origin.clone(),
                    uses: claim.uses,
                });
            }
        }
        controls
    }

    fn refuse(&mut self, origin: &Location, error: &ModelError) {
        let diagnostic = Diagnostic::error("part of a record cannot be added").detail(error);
        self.diagnostics.push(origin, diagnostic);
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
