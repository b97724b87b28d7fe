//! Follows the links of an entity in its catalogue.

use super::{Catalogue, EntityId, Link, Relationship, Role};

impl Catalogue {
    /// The entities that one leads to by a relationship, each once, in the order they were added.
    ///
    /// It does not matter in which direction the link was stated. A catalogue keeps only one
    /// direction, such as from a work to its creator, so the other takes a pass over all entities.
    ///
    /// ```
    /// use wemi::{Catalogue, Entity, Kind, Relationship};
    ///
    /// let mut catalogue = Catalogue::new();
    /// let kivi = catalogue.add(Entity::new(Kind::Person, "kivi"))?;
    /// let play = catalogue.add(Entity::new(Kind::Work, "kullervo"))?;
    /// catalogue.relate(play, Relationship::CreatedBy, kivi)?;
    ///
    /// assert_eq!(catalogue.related(play, Relationship::CreatedBy), [kivi]);
    /// assert_eq!(catalogue.related(kivi, Relationship::CreatorOf), [play]);
    /// assert_eq!(catalogue.related(play, Relationship::Subject), []);
    /// # Ok::<(), wemi::ModelError>(())
    /// ```
    pub fn related(&self, from: EntityId, relationship: Relationship) -> Vec<EntityId> {
        let Some(entity) = self.get(from) else {
            return Vec::new();
        };
        let mut related: Vec<EntityId> = entity.targets(relationship).collect();
        if let Some(inverse) = relationship.inverse().filter(|inverse| inverse.is_kept()) {
            for (handle, other) in self.entities() {
                if other.targets(inverse).any(|target| target == from) {
                    related.push(handle);
                }
            }
        }
        related.sort_unstable();
        related.dedup();
        related
    }

    /// The agents that have a precise role in a work, expression, manifestation or item.
    ///
    /// ```
    /// use wemi::{Catalogue, Entity, Kind, Role};
    ///
    /// let mut catalogue = Catalogue::new();
    /// let laurin = catalogue.add(Entity::new(Kind::Person, "laurin"))?;
    /// let text = catalogue.add(Entity::new(Kind::Expression, "sju-broder"))?;
    /// let translator = Role::find("translator").unwrap();
    /// catalogue.credit(text, translator, laurin)?;
    ///
    /// assert_eq!(catalogue.credits(text), [(translator, laurin)]);
    /// # Ok::<(), wemi::ModelError>(())
    /// ```
    pub fn credits(&self, resource: EntityId) -> Vec<(Role, EntityId)> {
        let mut credits = Vec::new();
        for (link, agent) in self
            .get(resource)
            .into_iter()
            .flat_map(|entity| entity.links())
        {
            if let Link::Role(role) = link {
                credits.push((role, agent));
            }
        }
        credits.sort_unstable_by_key(|&(role, agent)| (agent, role.code()));
        credits.dedup();
        credits
    }
}
