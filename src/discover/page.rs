//! What is shown of one entity.

use serde::Serialize;

use super::editions::{EDITIONS, Expression, expressions};
use super::facts::{Fact, Value, facts};
use super::isbd::{self, Level};
use super::{Link, List, Resource, Source};
use crate::model::element::Element;
use crate::{Attribute as A, Kind, Relationship as R, Result, Role};

/// How many entities of a list a page shows. The rest have pages of their own.
pub(crate) const SHOWN: usize = 20;

#[derive(Default, Serialize)]
pub(crate) struct Page {
    pub iri: String,
    pub label: String,
    pub kind: &'static str,
    /// From the work down to what this entity belongs to.
    pub ancestors: Vec<Link>,
    pub creators: Vec<Link>,
    pub isbd: String,
    pub facts: Vec<Fact>,
    pub expressions: Vec<Expression>,
    pub addresses: Vec<Value>,
    pub restrictions: Vec<String>,
    pub copies: Vec<Copy>,
    pub headings: Vec<Heading>,
    pub lists: Vec<List>,
}

#[derive(Serialize)]
pub(crate) struct Copy {
    pub iri: String,
    pub location: String,
    pub identifier: String,
    pub note: String,
}

/// A controlled access point, with what justifies it.
#[derive(Serialize)]
pub(crate) struct Heading {
    pub iri: String,
    pub label: String,
    pub usage: String,
    pub rules: Vec<Link>,
    pub agencies: Vec<Link>,
    pub sources: Vec<String>,
}

impl Page {
    /// `language` is that of the labels of properties.
    pub fn of(source: &dyn Source, entity: &Resource, language: &str) -> Result<Self> {
        let kind = entity.kind();
        let mut page = Self {
            iri: entity.iri.clone(),
            label: entity.label().into(),
            kind: kind.map_or("", Kind::key),
            facts: facts(entity, language),
            ..Self::default()
        };
        let ancestors = ancestors(source, entity)?;
        let work = ancestors.first().unwrap_or(entity);
        if work.kind() == Some(Kind::Work) {
            page.creators = source.links(&work.targets(R::CreatedBy))?;
        }
        page.ancestors = source.links(
            &ancestors
                .iter()
                .map(|above| &*above.iri)
                .collect::<Vec<_>>(),
        )?;
        match kind {
            Some(Kind::Work) => {
                let iris: Vec<&str> = entity
                    .targets(R::RealizedThrough)
                    .into_iter()
                    .take(EDITIONS)
                    .collect();
                page.expressions = expressions(source, &source.resources(&iris)?)?;
            }
            Some(Kind::Expression) => {
                page.expressions = expressions(source, std::slice::from_ref(entity))?
            }
            Some(Kind::Manifestation) => page.add_access(source, entity)?,
            _ => {}
        }
        page.headings = headings(source, entity)?;
        page.add_lists(source, entity, language)?;
        Ok(page)
    }

    /// The heading that a description is entered under.
    pub fn heading(&self, manifestation: &Resource) -> &str {
        let statement = manifestation.first(A::StatementOfResponsibility);
        let place = |creator: &&Link| {
            statement
                .find(creator.label.split(',').next().unwrap_or(""))
                .unwrap_or(usize::MAX)
        };
        self.creators
            .iter()
            .min_by_key(place)
            .map_or("", |creator| &creator.label)
    }

    fn add_access(&mut self, source: &dyn Source, manifestation: &Resource) -> Result<()> {
        self.isbd = isbd::describe(manifestation, self.heading(manifestation), Level::National);
        self.addresses = manifestation
            .values(A::AccessAddress)
            .into_iter()
            .map(Value::of)
            .collect();
        self.restrictions = manifestation
            .values(A::AccessRestrictions)
            .into_iter()
            .map(String::from)
            .collect();
        let items: Vec<&str> = manifestation
            .targets(R::ExemplifiedBy)
            .into_iter()
            .take(EDITIONS)
            .collect();
        let copy = |item: Resource| Copy {
            location: item.values(A::Location).join(", "),
            identifier: item.values(A::Identifier).join(", "),
            note: [
                item.values(A::AccessRestrictions),
                item.values(A::NoteOnCopy),
            ]
            .concat()
            .join(" "),
            iri: item.iri,
        };
        self.copies = source.resources(&items)?.into_iter().map(copy).collect();
        Ok(())
    }

    fn add_lists(&mut self, source: &dyn Source, entity: &Resource, language: &str) -> Result<()> {
        let mut outgoing: Vec<&str> = entity
            .statements
            .iter()
            .map(|(property, _)| &**property)
            .collect();
        outgoing.sort_by_key(|property| {
            (
                Element::from_iri(property).map(|element| element.index),
                *property,
            )
        });
        outgoing.dedup();
        let mut incoming = source.referring(&entity.iri)?;
        // Those from the other end are the same links again, where both directions are written.
        incoming.retain(|(property, _)| {
            Element::from_iri(property)
                .and_then(Element::inverse)
                .is_none_or(|inverse| {
                    !outgoing.contains(&inverse.iri()) || inverse.iri() == property
                })
        });
        incoming.sort_by_key(|(property, count)| {
            (
                Role::from_iri(property).is_none(),
                std::cmp::Reverse(*count),
            )
        });
        let directed = outgoing
            .iter()
            .map(|property| (*property, false))
            .chain(incoming.iter().map(|(property, _)| (&**property, true)));
        let editions: usize = self
            .expressions
            .iter()
            .map(|expression| expression.editions.len())
            .sum();
        for (property, is_incoming) in directed {
            let Some(list) = List::of(source, entity, property, is_incoming, 0..SHOWN, language)?
            else {
                continue;
            };
            let is_shown = match list.key.strip_prefix("to.") {
                Some("realized_through" | "embodied_in") => {
                    editions < EDITIONS && list.total <= EDITIONS
                }
                Some("exemplified_by") => list.total <= EDITIONS,
                Some("appellation") => !self.headings.is_empty(),
                _ => false,
            };
            self.lists.extend((!is_shown).then_some(list));
        }
        // "Created by" says nothing more than "author" where both have the same entities.
        let (roles, others): (Vec<_>, Vec<_>) = std::mem::take(&mut self.lists)
            .into_iter()
            .partition(|list| list.is_role);
        let is_repeated = |list: &List| {
            let alike = || {
                roles
                    .iter()
                    .filter(|role| role.is_incoming == list.is_incoming)
            };
            let is_credit = [
                "created_by",
                "realized_by",
                "produced_by",
                "owned_by",
                "associated_with",
            ]
            .iter()
            .any(|name| list.key.contains(name));
            let has_role = |link: &Link| {
                alike()
                    .flat_map(|role| &role.links)
                    .any(|it| it.iri == link.iri)
            };
            is_credit
                && list.links.iter().all(has_role)
                && (list.total == list.links.len() || alike().any(|role| role.total == list.total))
        };
        let others: Vec<List> = others
            .into_iter()
            .filter(|list| !is_repeated(list))
            .collect();
        self.lists = roles.into_iter().chain(others).collect();
        Ok(())
    }
}

/// The work, expression and manifestation that are above an entity.
fn ancestors(source: &dyn Source, entity: &Resource) -> Result<Vec<Resource>> {
    let mut ancestors: Vec<Resource> = Vec::new();
    for relationship in [R::ExemplarOf, R::EmbodimentOf, R::RealizationOf] {
        let targets = ancestors.first().unwrap_or(entity).targets(relationship);
        let mut above = source.resources(&targets[..targets.len().min(EDITIONS)])?;
        // The expression that has the manifestation's own title stands for a collection.
        above.sort_by_key(|above| above.first(A::Title) != entity.first(A::Title));
        ancestors.splice(..0, above.into_iter().take(1));
    }
    Ok(ancestors)
}

fn headings(source: &dyn Source, entity: &Resource) -> Result<Vec<Heading>> {
    let based_on = R::BasedOn
        .iri(Kind::ControlledAccessPoint, Kind::Name)
        .unwrap_or_default();
    let mut points = Vec::new();
    for name in entity.targets(R::Appellation).into_iter().take(EDITIONS) {
        points.extend(source.referrers(based_on, name, 0..SHOWN)?.0);
    }
    let heading = |point: Resource| {
        Ok(Heading {
            label: point.label().into(),
            usage: point.first(A::DesignatedUsage).into(),
            rules: source.links(&point.targets(R::GovernedBy))?,
            agencies: source.links(&point.targets(R::CreatedBy))?,
            sources: point
                .values(A::Source)
                .into_iter()
                .map(String::from)
                .collect(),
            iri: point.iri,
        })
    };
    let points = source.resources(&points.iter().map(|point| &*point.iri).collect::<Vec<_>>())?;
    let mut headings = points
        .into_iter()
        .map(heading)
        .collect::<Result<Vec<_>>>()?;
    headings.sort_by_key(|heading| (!heading.usage.starts_with("authori"), heading.label.clone()));
    headings.dedup_by(|a, b| a.iri == b.iri);
    Ok(headings)
}
