//! A set of linked entities that obeys the model.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, Ordering};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::element::{Classes, Element};
use super::entity::Stored;
use super::{Entity, Kind, ModelError, Relation, Relationship, Role, value};
use crate::text::widen;

/// Entities and the relationships between them.
///
/// ```
/// use wemi::{Attribute, Catalogue, Entity, Kind, Relationship};
///
/// let mut catalogue = Catalogue::new();
/// let kivi = Entity::new(Kind::Person, "kivi").with(Attribute::Name, "Kivi, Aleksis");
/// let kivi = catalogue.add(kivi)?;
/// let play = catalogue.add(Entity::new(Kind::Work, "kullervo").with(Attribute::Title, "Kullervo"))?;
/// catalogue.relate(play, Relationship::CreatedBy, kivi)?;
///
/// let error = catalogue.relate(play, Relationship::TranslationOf, kivi).unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "`translation_of` cannot link a work to a person; allowed: expression to expression"
/// );
/// # Ok::<(), wemi::ModelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Catalogue {
    /// Tells this catalogue's handles from another's. A clone takes the same handles.
    serial: u32,
    entities: Vec<Entity>,
    /// The index of each entity, with half of the hash of its id.
    by_id: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

/// A handle to an entity in one [`Catalogue`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EntityId {
    pub(super) catalogue: u32,
    pub(super) index: u32,
}

impl EntityId {
    pub(crate) fn index(self) -> usize {
        self.index as usize
    }
}

impl Default for Catalogue {
    fn default() -> Self {
        Self::new()
    }
}

impl Catalogue {
    /// An empty catalogue.
    pub fn new() -> Self {
        static SERIAL: AtomicU32 = AtomicU32::new(0);
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        Self {
            serial,
            entities: Vec::new(),
            by_id: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// Adds an entity. Relationships that it had in another catalogue stay there.
    ///
    /// # Errors
    /// If its id is blank or taken, or an attribute does not suit its kind.
    pub fn add(&mut self, mut entity: Entity) -> Result<EntityId, ModelError> {
        if entity.id.is_empty() {
            return Err(ModelError::BlankId);
        }
        if let Some(known) = self.find(&entity.id) {
            let kind = self.entity(known).kind;
            return Err(ModelError::DuplicateId {
                id: entity.id.into(),
                kind,
            });
        }
        entity
            .attributes
            .iter()
            .try_for_each(|(key, value)| value::check(entity.kind, key, value))?;
        entity.links.clear();
        entity.catalogue = self.serial;
        let (index, hash) = (
            self.entities.len(),
            self.hasher.hash_one(&*entity.id) as u32,
        );
        self.by_id
            .insert_unique(widen(hash), (index as u32, hash), |&(_, hash)| widen(hash));
        self.entities.push(entity);
        Ok(self.handle(index))
    }

    /// Links two entities. Either direction of a relationship states the same fact.
    ///
    /// # Errors
    /// If the model does not allow the relationship between their kinds.
    pub fn relate(
        &mut self,
        from: EntityId,
        relationship: Relationship,
        to: EntityId,
    ) -> Result<(), ModelError> {
        let forbidden = ModelError::Relationship {
            from: self.kind(from)?,
            relationship,
            to: self.kind(to)?,
        };
        let (from, kept, to) = match relationship.inverse().filter(|_| !relationship.is_kept()) {
            Some(inverse) => (to, inverse, from),
            None => (from, relationship, to),
        };
        let element = resolve(self.entity(from), kept, self.entity(to)).ok_or(forbidden)?;

        // FRAD divides names by what bears them, and relates only names of one class.
        if kept == Relationship::Appellation {
            self.classify(to, Classes::name_of(self.entity(from).kind));
        } else if self.entity(from).kind == Kind::Name && element.domain == element.range() {
            self.classify(from, element.domain);
            self.classify(to, element.domain);
        }
        self.entity_mut(from)
            .links
            .push((Stored::Element(element.index as u16), to.index));
        Ok(())
    }

    /// Credits an agent with a precise role in a work, expression, manifestation or item.
    ///
    /// This also states the model's own relationship for that level, such as "realized by" on an
    /// expression. A role without responsibility, such as dedicatee, states "associated with".
    ///
    /// # Errors
    /// If `resource` is not one of those four, or `agent` is no person, family or corporate body.
    pub fn credit(
        &mut self,
        resource: EntityId,
        role: Role,
        agent: EntityId,
    ) -> Result<(), ModelError> {
        let (from, to) = (self.kind(resource)?, self.kind(agent)?);
        let relationship = role.relationship(from).filter(|_| to.is_agent());
        self.relate(
            resource,
            relationship.ok_or(ModelError::Role { from, role, to })?,
            agent,
        )?;
        self.entity_mut(resource)
            .links
            .push((Stored::Role(role), agent.index));
        Ok(())
    }

    /// The handle of the entity with this id.
    pub fn find(&self, id: &str) -> Option<EntityId> {
        let hash = self.hasher.hash_one(id) as u32;
        let is_it =
            |&(index, own): &(u32, u32)| own == hash && self.entities[index as usize].id == id;
        self.by_id
            .find(widen(hash), is_it)
            .map(|&(index, _)| self.handle(index as usize))
    }

    /// The entity behind a handle from this catalogue.
    pub fn get(&self, handle: EntityId) -> Option<&Entity> {
        self.entities
            .get(handle.index())
            .filter(|_| handle.catalogue == self.serial)
    }

    /// Every entity with its handle, in the order they were added.
    pub fn entities(&self) -> impl ExactSizeIterator<Item = (EntityId, &Entity)> {
        self.entities
            .iter()
            .enumerate()
            .map(|(index, entity)| (self.handle(index), entity))
    }

    pub(crate) fn link(
        &mut self,
        from: EntityId,
        relation: Relation,
        to: EntityId,
    ) -> Result<(), ModelError> {
        match relation {
            Relation::Relationship(relationship) => self.relate(from, relationship, to),
            Relation::Role(role) => self.credit(from, role, to),
        }
    }

    /// States many links, whatever their order, and returns the tag of each that was refused.
    pub(crate) fn link_all<T>(
        &mut self,
        mut links: Vec<((EntityId, Relation, EntityId), T)>,
    ) -> Vec<(T, ModelError)> {
        // A link between two names depends on the links that give those names their class.
        links.sort_by_key(|((from, _, to), _)| {
            [from, to]
                .iter()
                .all(|end| self.kind(**end) == Ok(Kind::Name))
        });
        loop {
            let stated = links.len();
            let refused: Vec<_> = links
                .into_iter()
                .filter_map(|(link, tag)| {
                    Some((link, tag, self.link(link.0, link.1, link.2).err()?))
                })
                .collect();
            if refused.len() == stated {
                return refused
                    .into_iter()
                    .map(|(_, tag, error)| (tag, error))
                    .collect();
            }
            links = refused
                .into_iter()
                .map(|(link, tag, _)| (link, tag))
                .collect();
        }
    }

    /// Authority control adds more. Room for those costs nothing until it is used.
    pub(crate) fn reserve(&mut self, entities: usize) {
        self.entities.reserve_exact(2 * entities);
        self.by_id.reserve(entities, |&(_, hash)| widen(hash));
    }

    /// In the order of their handles.
    pub(crate) fn as_slice(&self) -> &[Entity] {
        &self.entities
    }

    pub(crate) fn as_mut_slice(&mut self) -> &mut [Entity] {
        &mut self.entities
    }

    /// For handles that are known to be this catalogue's.
    pub(crate) fn entity(&self, handle: EntityId) -> &Entity {
        &self.entities[handle.index()]
    }

    pub(crate) fn entity_mut(&mut self, handle: EntityId) -> &mut Entity {
        &mut self.entities[handle.index()]
    }

    fn handle(&self, index: usize) -> EntityId {
        EntityId {
            catalogue: self.serial,
            index: index as u32,
        }
    }

    fn kind(&self, handle: EntityId) -> Result<Kind, ModelError> {
        self.get(handle)
            .map(Entity::kind)
            .ok_or(ModelError::UnknownEntity)
    }

    fn classify(&mut self, name: EntityId, classes: Classes) {
        let name = self.entity_mut(name);
        name.classes = name.classes.with(classes);
    }
}

/// The one element that a relationship is between these two entities.
fn resolve(from: &Entity, relationship: Relationship, to: &Entity) -> Option<&'static Element> {
    let unclassified = |name: &Entity| name.classes == Kind::Name.classes();
    let fits = |classes: Classes, entity: &Entity| {
        classes.admits(entity.classes) || unclassified(entity) && classes.admits_kind(Kind::Name)
    };
    let mut candidates = relationship
        .elements()
        .filter(|element| fits(element.domain, from) && fits(element.range(), to));
    let first = candidates.next()?;
    let ambiguous = unclassified(from) && unclassified(to) && candidates.next().is_some();
    (!ambiguous).then_some(first)
}
