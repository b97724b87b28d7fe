//! The entities that one property leads to, or comes from, and where on a page they belong.

use std::ops::Range;

use serde::Serialize;

use super::facts::label;
use super::{Link, Locale, Resource, Source, Summary};
use crate::model::element::{Category, ELEMENTS, Element};
use crate::{Kind, Relationship as R, Result, Role};

#[derive(Serialize)]
pub(crate) struct List {
    /// `to.NAME` or `from.NAME`, with the name of the property. With `other-` before it, the list
    /// lacks those that a list of a precise role has.
    pub key: String,
    /// The standard's words.
    pub label: String,
    /// The reader's.
    pub heading: String,
    pub place: Place,
    pub is_incoming: bool,
    pub is_role: bool,
    pub total: usize,
    pub links: Vec<Link>,
    /// One for each link, if they are works that are shown with their years and editions.
    pub works: Vec<Summary>,
}

/// In the order of a page.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Place {
    /// Who made it, besides its creators.
    Credits,
    /// Broader, narrower and related terms.
    Terms,
    /// An agent's works, or the parts of a series.
    Works,
    /// What an agent has had another part in.
    Roles,
    Adaptations,
    About,
    Related,
    Series,
    /// FRAD's names and identifiers.
    Authority,
    /// The page says the same in another way.
    Repeated,
}

/// Which list of an entity.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    pub property: &'a str,
    pub is_incoming: bool,
    /// The properties of the roles whose entities are left out.
    pub except: &'a [&'a str],
}

impl List {
    /// The list that [`Self::key`] names.
    pub fn named(
        source: &dyn Source,
        entity: &Resource,
        key: &str,
        range: Range<usize>,
        locale: &Locale,
    ) -> Result<Option<Self>> {
        let (direction, name) = key.split_once('.').unwrap_or_default();
        let is_incoming = match direction.strip_prefix("other-").unwrap_or(direction) {
            "from" => true,
            "to" => false,
            _ => return Ok(None),
        };
        let element = ELEMENTS.iter().find(|element| element.name == name);
        let property = element.map(|element| element.iri().to_owned());
        let Some(property) = property.or_else(|| Role::find(name).map(Role::iri)) else {
            return Ok(None);
        };
        let properties: Vec<String> = match (direction.starts_with("other-"), is_incoming) {
            (false, _) => Vec::new(),
            (true, true) => source
                .referring(&entity.iri)?
                .into_iter()
                .map(|it| it.0)
                .collect(),
            (true, false) => entity
                .statements
                .iter()
                .map(|it| it.0.iri().into())
                .collect(),
        };
        let key = Key {
            property: &property,
            is_incoming,
            except: &roles(properties.iter().map(String::as_str)),
        };
        let mut list = Self::of(source, entity, key, range, locale)?;
        if let Some(list) = &mut list {
            list.summarize(source, entity, locale)?;
        }
        Ok(list)
    }

    /// `None` unless the property is a relationship or a role.
    pub(super) fn of(
        source: &dyn Source,
        entity: &Resource,
        key: Key<'_>,
        range: Range<usize>,
        locale: &Locale,
    ) -> Result<Option<Self>> {
        let Some(mut list) = Self::empty(entity.kind(), key, locale) else {
            return Ok(None);
        };
        if key.is_incoming {
            (list.links, list.total) =
                source.ranked(key.property, &entity.iri, key.except, range)?;
            return Ok(Some(list));
        }
        let has_role = |iri: &str| {
            key.except
                .iter()
                .any(|it| entity.objects(it).any(|it| it == iri))
        };
        let iris: Vec<&str> = entity
            .objects(key.property)
            .filter(|it| !has_role(it))
            .collect();
        let mut links = source.links(&iris)?;
        links.sort_by(|a, b| a.label.cmp(&b.label));
        list.total = links.len();
        list.links = links
            .into_iter()
            .skip(range.start)
            .take(range.len())
            .collect();
        Ok(Some(list))
    }

    pub(super) fn summarize(
        &mut self,
        source: &dyn Source,
        entity: &Resource,
        locale: &Locale,
    ) -> Result<()> {
        if self
            .links
            .iter()
            .all(|it| it.kind == Some(Kind::Work.key()))
        {
            self.works = Summary::of(source, &self.links, locale)?;
        }
        if self.place == Place::Works && entity.kind() == Some(Kind::Work) {
            for part in &mut self.works {
                part.find_number(entity.label());
            }
        }
        Ok(())
    }

    fn empty(kind: Option<Kind>, key: Key<'_>, locale: &Locale) -> Option<Self> {
        let other = if key.except.is_empty() { "" } else { "other-" };
        let direction = if key.is_incoming { "from" } else { "to" };
        let list = |name: &str, label: String, heading: String, place| Self {
            key: format!("{other}{direction}.{name}"),
            label,
            heading,
            place,
            is_incoming: key.is_incoming,
            is_role: false,
            total: 0,
            links: Vec::new(),
            works: Vec::new(),
        };
        if let Some(role) = Role::from_iri(key.property) {
            let name = locale.role(role);
            let (heading, place) = match key.is_incoming {
                true => (locale.word("as role").replace("{}", name), Place::Roles),
                false => (name.into(), Place::Credits),
            };
            return Some(Self {
                is_role: true,
                ..list(&role.key(), role.term().into(), heading, place)
            });
        }

        let element = Element::from_iri(key.property)?;
        let inverse = element.inverse().filter(|_| key.is_incoming);
        // The relationship as it is read from this entity.
        let read = inverse.unwrap_or(element);
        let is_backwards = key.is_incoming && inverse.is_none();
        let Category::Relationship { relationship, .. } = read.category else {
            return None;
        };
        let place = place(relationship, kind, is_backwards);
        let word = format!("{}.{}", if is_backwards { "from" } else { "to" }, read.key);
        let of_kind = kind.and_then(|kind| locale.get(&format!("{word}.{kind}")));
        let heading = of_kind.unwrap_or(locale.word(&word));
        let label = label(read, locale.tag());
        let label = if is_backwards {
            format!("… {label}")
        } else {
            label
        };
        Some(list(element.name, label, heading.into(), place))
    }
}

/// Those of the properties that are roles, each once.
pub(super) fn roles<'a>(properties: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut roles: Vec<&str> = properties
        .filter(|it| Role::from_iri(it).is_some())
        .collect();
    roles.sort_unstable();
    roles.dedup();
    roles
}

fn place(relationship: R, kind: Option<Kind>, is_backwards: bool) -> Place {
    let is_work = kind == Some(Kind::Work);
    let is_agent = kind.is_some_and(Kind::is_agent);
    match relationship {
        R::AssociatedWith if is_agent || is_backwards => Place::Roles,
        R::CreatedBy | R::Subject if is_work => Place::Repeated,
        R::RealizedBy | R::ProducedBy | R::AssociatedWith | R::OwnedBy => Place::Credits,
        R::Broader | R::RelatedTerm => Place::Terms,
        R::PlaceSubdivision | R::PeriodSubdivision | R::FormSubdivision => Place::Terms,
        R::HasGenre if is_backwards => Place::Works,
        R::HasGenre if is_work => Place::Repeated,
        // A class number is a subject too.
        R::Classification => Place::Repeated,
        R::CreatorOf | R::HasPart => Place::Works,
        R::RealizerOf | R::ProducerOf | R::OwnerOf => Place::Roles,
        R::HasAdaptation | R::HasTransformation | R::HasImitation | R::HasDerivative => {
            Place::Adaptations
        }
        R::SubjectOf | R::HasDescription => Place::About,
        R::Subject if is_backwards => Place::About,
        R::PartOf if is_work => Place::Series,
        R::Appellation | R::Assigned => Place::Authority,
        _ => Place::Related,
    }
}
