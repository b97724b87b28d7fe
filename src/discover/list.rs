//! The entities that one property leads to, or comes from.

use std::ops::Range;

use serde::Serialize;

use super::facts::label;
use super::{Link, Resource, Source};
use crate::model::element::{Category, Element};
use crate::{Result, Role};

#[derive(Serialize)]
pub(crate) struct List {
    /// `to.NAME` or `from.NAME`, with the name of the property.
    pub key: String,
    pub label: String,
    pub is_incoming: bool,
    pub is_role: bool,
    pub total: usize,
    pub links: Vec<Link>,
}

impl List {
    /// `None` unless the property is a relationship or a role.
    pub fn of(
        source: &dyn Source,
        entity: &Resource,
        property: &str,
        is_incoming: bool,
        range: Range<usize>,
        language: &str,
    ) -> Result<Option<Self>> {
        let element = Element::from_iri(property)
            .filter(|it| matches!(it.category, Category::Relationship { .. }));
        let (name, label) = match (element, Role::from_iri(property)) {
            (Some(element), _) => match element.inverse().filter(|_| is_incoming) {
                Some(inverse) => (element.name.into(), label(inverse, language)),
                None if is_incoming => (
                    element.name.into(),
                    format!("… {}", label(element, language)),
                ),
                None => (element.name.into(), label(element, language)),
            },
            (None, Some(role)) => (role.key(), role.term().to_owned()),
            (None, None) => return Ok(None),
        };
        let (links, total) = if is_incoming {
            source.referrers(property, &entity.iri, range)?
        } else {
            let mut links = source.links(&entity.objects(property).collect::<Vec<_>>())?;
            links.sort_by(|a, b| a.label.cmp(&b.label));
            let total = links.len();
            (
                links
                    .into_iter()
                    .skip(range.start)
                    .take(range.len())
                    .collect(),
                total,
            )
        };
        let key = format!("{}.{name}", if is_incoming { "from" } else { "to" });
        Ok(Some(Self {
            key,
            label,
            is_incoming,
            is_role: element.is_none(),
            total,
            links,
        }))
    }

    /// The property that a key names, and whether the list is of what leads to the entity.
    pub fn property(key: &str) -> Option<(String, bool)> {
        let (direction, name) = key
            .split_once('.')
            .filter(|(direction, _)| ["to", "from"].contains(direction))?;
        let element = crate::model::element::ELEMENTS
            .iter()
            .find(|element| element.name == name);
        Some((
            element
                .map(|element| element.iri().to_owned())
                .or_else(|| Role::find(name).map(Role::iri))?,
            direction == "from",
        ))
    }
}
