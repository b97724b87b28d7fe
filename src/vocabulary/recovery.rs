//! Triples back to entities, so that any graph of ours can be written as an entity file.

use hashbrown::HashMap;

use super::Mapping;
use super::mapping::normalized_forms;
use crate::graph::{Graph, Id};
use crate::model::element::{Category, Element};
use crate::model::label::label;
use crate::model::value;
use crate::model::{Attribute, Catalogue, Entity, EntityId, Kind, Relation, Role};
use crate::text::prose::{count, printable};
use crate::{Error, Result};

impl Graph {
    /// The entities that map to this graph, in the order of their IRIs.
    ///
    /// # Errors
    /// If the graph has a triple that no entity would give.
    pub(crate) fn to_catalogue(&self) -> Result<Catalogue> {
        let mut catalogue = Catalogue::new();
        let mut handles = HashMap::new();
        for triples in self
            .spo()
            .chunk_by(|a, b| a[0] == b[0])
            .filter(|it| !self.is_retired(it[0][0]))
        {
            if let Some(handle) = self
                .entity(triples)
                .and_then(|entity| catalogue.add(entity).ok())
            {
                handles.insert(triples[0][0], handle);
            }
        }
        let links = self
            .spo()
            .iter()
            .filter_map(|[subject, predicate, object]| {
                Some((
                    *handles.get(subject)?,
                    self.relation(*predicate)?,
                    *handles.get(object)?,
                ))
            });
        // What the model refuses is counted below, with everything else that did not fit.
        catalogue.link_all(links.map(|link| (link, ())).collect());

        let handles: Vec<_> = catalogue.entities().map(|(handle, _)| handle).collect();
        for handle in handles {
            drop_derived_values(&mut catalogue, handle);
        }
        self.check_is_within(
            &catalogue.to_graph(&Mapping::new(self.base().clone()).with_inverses()),
        )?;
        Ok(catalogue)
    }

    fn entity(&self, triples: &[[Id; 3]]) -> Option<Entity> {
        let (kind, id) = self.base().split(self.term(triples.first()?[0]).iri()?)?;
        let mut entity = Entity::new(kind, id);
        for &[_, predicate, object] in triples {
            let element = self.term(predicate).iri().and_then(Element::from_iri);
            if let Some(Category::Attribute { attribute, .. }) = element.map(|row| row.category)
                && let Some(text) = self.term(object).text()
                && value::check(kind, attribute, &text).is_ok()
            {
                match self
                    .term(object)
                    .language()
                    .filter(|_| attribute == Attribute::PreferredLabel)
                {
                    Some(tag) => entity.push(attribute, &format!("{text}@{tag}")),
                    None => entity.push(attribute, &text),
                }
            }
        }

        let mut values: Vec<_> = entity.attributes.iter().collect();
        values.sort_by_key(|(key, _)| key.element(kind).map(|element| element.index));
        entity.attributes = values.into_iter().collect();
        Some(entity)
    }

    fn relation(&self, predicate: Id) -> Option<Relation> {
        let iri = self.term(predicate).iri()?;
        match Element::from_iri(iri).map(|element| element.category) {
            Some(Category::Relationship { relationship, .. }) => Some(relationship.into()),
            _ => Role::from_iri(iri).map(Relation::Role),
        }
    }

    fn check_is_within(&self, other: &Self) -> Result<()> {
        let mut lost = self
            .without(other)
            .filter(|triple| !self.is_retired(triple[0]));
        let Some(first) = lost.next() else {
            return Ok(());
        };
        Err(Error::data(format_args!(
            "an entity file cannot hold {} of this graph, such as {}",
            count(lost.count() + 1, "triple"),
            printable(&first.map(|id| self.term(id).0).join(" "))
        ))
        .with_help(format_args!(
            "it holds the terms of `wemi vocab` on IRIs such as {}; if the graph has another base, \
             name it with --base",
            self.base().iri(Kind::Work, "ID")
        )))
    }
}

/// Takes out the label and the normalized forms that mapping the entity would give anyway.
fn drop_derived_values(catalogue: &mut Catalogue, handle: EntityId) {
    let mut bare = catalogue.entity(handle).clone();
    bare.attributes
        .retain(|key, _| !matches!(key, Attribute::Label | Attribute::Issued));
    let mut derived = normalized_forms(&bare);
    derived.push((Attribute::Label, label(catalogue, &bare)));

    let entity = catalogue.entity_mut(handle);
    // These two are derived only where none is given.
    for single in [Attribute::Label, Attribute::Issued] {
        if entity.values(single).count() > 1 {
            derived.retain(|(key, _)| *key != single);
        }
    }
    entity
        .attributes
        .retain(|key, value| !derived.iter().any(|(k, v)| *k == key && v == value));
}
