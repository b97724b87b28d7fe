//! What is shown of one entity, and of a work in a list.

use std::ops::Range;

use hashbrown::HashMap;
use serde::Serialize;

use super::isbd::{self, Level};
use super::{Link, Resource, Source, resource};
use crate::model::element::{Category, Element};
use crate::model::language::Language;
use crate::model::value::is_web_address;
use crate::rdf::namespace::{self, RDF_TYPE, RDFS_LABEL};
use crate::{Attribute as A, Kind, Relationship as R, Result, Role};

/// How many entities of a list a page shows. The rest have pages of their own.
pub(crate) const SHOWN: usize = 20;
const EDITIONS: usize = 200;

/// What repeats another attribute in a form for programs.
const DERIVED: &[A] = &[
    A::Label,
    A::PreferredLabel,
    A::LanguageIri,
    A::ContentType,
    A::CarrierType,
    A::StandardIdentifier,
    A::Isbn,
    A::Issn,
];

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
pub(crate) struct Fact {
    pub label: String,
    pub values: Vec<Value>,
}

#[derive(Serialize)]
pub(crate) struct Value {
    pub text: String,
    /// Only an address that is safe to follow.
    pub address: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Expression {
    pub iri: String,
    pub title: String,
    pub languages: Vec<String>,
    pub form: String,
    pub version: String,
    pub realizers: Vec<Link>,
    pub editions: Vec<Edition>,
}

#[derive(Serialize)]
pub(crate) struct Edition {
    pub iri: String,
    pub title: String,
    pub date: String,
    pub edition: String,
    pub publisher: String,
    pub extent: String,
    pub isbn: String,
    pub is_online: bool,
    pub copies: usize,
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

#[derive(Serialize)]
pub(crate) struct Summary {
    pub iri: String,
    pub label: String,
    pub creators: Vec<Link>,
    pub languages: Vec<String>,
    pub years: String,
    pub editions: usize,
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
        page.ancestors =
            source.links(&ancestors.iter().map(|above| &*above.iri).collect::<Vec<_>>())?;
        match kind {
            Some(Kind::Work) => {
                let iris: Vec<&str> =
                    entity.targets(R::RealizedThrough).into_iter().take(EDITIONS).collect();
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
            statement.find(creator.label.split(',').next().unwrap_or("")).unwrap_or(usize::MAX)
        };
        self.creators.iter().min_by_key(place).map_or("", |creator| &creator.label)
    }

    fn add_access(&mut self, source: &dyn Source, manifestation: &Resource) -> Result<()> {
        self.isbd = isbd::describe(manifestation, self.heading(manifestation), Level::National);
        self.addresses =
            manifestation.values(A::AccessAddress).into_iter().map(Value::of).collect();
        self.restrictions =
            manifestation.values(A::AccessRestrictions).into_iter().map(String::from).collect();
        let items: Vec<&str> =
            manifestation.targets(R::ExemplifiedBy).into_iter().take(EDITIONS).collect();
        let copy = |item: Resource| Copy {
            location: item.values(A::Location).join(", "),
            identifier: item.values(A::Identifier).join(", "),
            note: [item.values(A::AccessRestrictions), item.values(A::NoteOnCopy)]
                .concat()
                .join(" "),
            iri: item.iri,
        };
        self.copies = source.resources(&items)?.into_iter().map(copy).collect();
        Ok(())
    }

    fn add_lists(&mut self, source: &dyn Source, entity: &Resource, language: &str) -> Result<()> {
        let mut outgoing: Vec<&str> =
            entity.statements.iter().map(|(property, _)| &**property).collect();
        outgoing.sort_by_key(|property| {
            (Element::from_iri(property).map(|element| element.index), *property)
        });
        outgoing.dedup();
        let mut incoming = source.referring(&entity.iri)?;
        // Those from the other end are the same links again, where both directions are written.
        incoming.retain(|(property, _)| {
            Element::from_iri(property).and_then(Element::inverse).is_none_or(|inverse| {
                !outgoing.contains(&inverse.iri()) || inverse.iri() == property
            })
        });
        incoming.sort_by_key(|(property, count)| {
            (Role::from_iri(property).is_none(), std::cmp::Reverse(*count))
        });
        let directed = outgoing
            .iter()
            .map(|property| (*property, false))
            .chain(incoming.iter().map(|(property, _)| (&**property, true)));
        let editions: usize =
            self.expressions.iter().map(|expression| expression.editions.len()).sum();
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
        let (roles, others): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.lists).into_iter().partition(|list| list.is_role);
        let is_repeated = |list: &List| {
            let alike = || roles.iter().filter(|role| role.is_incoming == list.is_incoming);
            let is_credit =
                ["created_by", "realized_by", "produced_by", "owned_by", "associated_with"]
                    .iter()
                    .any(|name| list.key.contains(name));
            let has_role =
                |link: &Link| alike().flat_map(|role| &role.links).any(|it| it.iri == link.iri);
            is_credit
                && list.links.iter().all(has_role)
                && (list.total == list.links.len() || alike().any(|role| role.total == list.total))
        };
        let others: Vec<List> = others.into_iter().filter(|list| !is_repeated(list)).collect();
        self.lists = roles.into_iter().chain(others).collect();
        Ok(())
    }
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
                None if is_incoming => {
                    (element.name.into(), format!("… {}", label(element, language)))
                }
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
            (links.into_iter().skip(range.start).take(range.len()).collect(), total)
        };
        let key = format!("{}.{name}", if is_incoming { "from" } else { "to" });
        Ok(Some(Self { key, label, is_incoming, is_role: element.is_none(), total, links }))
    }

    /// The property that a key names, and whether the list is of what leads to the entity.
    pub fn property(key: &str) -> Option<(String, bool)> {
        let (direction, name) =
            key.split_once('.').filter(|(direction, _)| ["to", "from"].contains(direction))?;
        let element = crate::model::element::ELEMENTS.iter().find(|element| element.name == name);
        Some((
            element
                .map(|element| element.iri().to_owned())
                .or_else(|| Role::find(name).map(Role::iri))?,
            direction == "from",
        ))
    }
}

impl Value {
    fn of(text: &str) -> Self {
        let code =
            text.strip_prefix("http://id.loc.gov/vocabulary/").and_then(|it| it.split_once('/'));
        let shown = match code {
            Some(("issuance", "mono")) => "single unit",
            Some(("issuance", "mulm")) => "multipart monograph",
            Some(("issuance", "serl")) => "serial",
            Some(("issuance", "intg")) => "integrating resource",
            Some((_, code)) => code,
            None => namespace::opaque_label(text).unwrap_or(text),
        };
        Self { text: shown.into(), address: is_web_address(text).then(|| text.into()) }
    }
}

impl Summary {
    pub fn of(source: &dyn Source, works: &[Link]) -> Result<Vec<Self>> {
        let works = source.resources(&works.iter().map(|work| &*work.iri).collect::<Vec<_>>())?;
        let expressions = below(source, works.iter(), R::RealizedThrough)?;
        let manifestations = below(source, expressions.values(), R::EmbodiedIn)?;
        let summary = |work: &Resource| {
            let own: Vec<&Resource> = work
                .targets(R::RealizedThrough)
                .into_iter()
                .filter_map(|iri| expressions.get(iri))
                .collect();
            let mut languages: Vec<String> =
                own.iter().flat_map(|expression| languages(expression)).collect();
            let mut editions: Vec<&str> =
                own.iter().flat_map(|expression| expression.targets(R::EmbodiedIn)).collect();
            languages.sort();
            languages.dedup();
            editions.sort_unstable();
            editions.dedup();
            let years = editions
                .iter()
                .filter_map(|iri| manifestations.get(*iri))
                .flat_map(|it| it.values(A::Issued));
            let years = match (years.clone().min(), years.max()) {
                (Some(first), Some(last)) if first != last => format!("{first}–{last}"),
                (year, _) => year.unwrap_or("").to_owned(),
            };
            let creators = source.links(&work.targets(R::CreatedBy))?;
            Ok(Self {
                iri: work.iri.clone(),
                label: work.label().into(),
                creators,
                languages,
                years,
                editions: editions.len(),
            })
        };
        works.iter().map(summary).collect()
    }
}

/// What these lead to, by IRI.
fn below<'a>(
    source: &dyn Source,
    above: impl Iterator<Item = &'a Resource>,
    relationship: R,
) -> Result<HashMap<String, Resource>> {
    let iris: Vec<&str> =
        above.flat_map(|entity| entity.targets(relationship).into_iter().take(EDITIONS)).collect();
    Ok(source
        .resources(&iris)?
        .into_iter()
        .map(|resource| (resource.iri.clone(), resource))
        .collect())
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

fn expressions(source: &dyn Source, expressions: &[Resource]) -> Result<Vec<Expression>> {
    let manifestations = below(source, expressions.iter(), R::EmbodiedIn)?;
    let edition = |manifestation: &Resource| Edition {
        iri: manifestation.iri.clone(),
        title: manifestation.label().into(),
        date: [A::Issued, A::Date]
            .map(|key| manifestation.first(key))
            .into_iter()
            .find(|date| !date.is_empty())
            .unwrap_or("")
            .into(),
        edition: manifestation.values(A::Edition).join(", "),
        publisher: [A::Place, A::Publisher]
            .map(|key| manifestation.first(key))
            .join(" : ")
            .trim_matches([' ', ':'])
            .into(),
        extent: manifestation.first(A::Extent).into(),
        isbn: manifestation.first(A::Isbn).into(),
        is_online: !manifestation.values(A::AccessAddress).is_empty(),
        copies: manifestation.targets(R::ExemplifiedBy).len(),
    };
    let mut rows = Vec::new();
    for expression in expressions {
        let mut editions: Vec<Edition> = expression
            .targets(R::EmbodiedIn)
            .into_iter()
            .filter_map(|iri| manifestations.get(iri))
            .map(edition)
            .collect();
        editions.sort_by(|a, b| a.date.cmp(&b.date));
        rows.push(Expression {
            iri: expression.iri.clone(),
            title: Some(expression.first(A::Title))
                .filter(|title| !title.is_empty())
                .unwrap_or(expression.label())
                .into(),
            languages: languages(expression),
            form: expression.values(A::Form).join(", "),
            version: expression.values(A::DistinguishingCharacteristic).join(", "),
            realizers: source.links(&expression.targets(R::RealizedBy))?,
            editions,
        });
    }
    rows.sort_by_key(|row| (row.languages.clone(), std::cmp::Reverse(row.editions.len())));
    Ok(rows)
}

fn headings(source: &dyn Source, entity: &Resource) -> Result<Vec<Heading>> {
    let based_on = R::BasedOn.iri(Kind::ControlledAccessPoint, Kind::Name).unwrap_or_default();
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
            sources: point.values(A::Source).into_iter().map(String::from).collect(),
            iri: point.iri,
        })
    };
    let points = source.resources(&points.iter().map(|point| &*point.iri).collect::<Vec<_>>())?;
    let mut headings = points.into_iter().map(heading).collect::<Result<Vec<_>>>()?;
    headings.sort_by_key(|heading| (!heading.usage.starts_with("authori"), heading.label.clone()));
    headings.dedup_by(|a, b| a.iri == b.iri);
    Ok(headings)
}

fn facts(entity: &Resource, language: &str) -> Vec<Fact> {
    let mut statements: Vec<_> = entity
        .statements
        .iter()
        .map(|(property, term)| (Element::from_iri(property), property, term))
        .collect();
    statements.sort_by_key(|(element, property, _)| {
        (
            element.map_or(usize::MAX, |it| {
                if it.domain == Default::default() { 1 << 20 | it.index } else { it.index }
            }),
            *property,
        )
    });
    let facts = statements.chunk_by(|a, b| a.1 == b.1).filter_map(|run| {
        let (element, property, _) = run[0];
        let attribute = match element.map(|element| element.category) {
            Some(Category::Attribute { attribute, .. }) if !DERIVED.contains(&attribute) => {
                Some(attribute)
            }
            None if ![RDF_TYPE, RDFS_LABEL].contains(&&**property)
                && Role::from_iri(property).is_none() =>
            {
                None
            }
            _ => return None,
        };
        let is_language =
            matches!(attribute, Some(A::Language | A::OriginalLanguage | A::LanguageOfCataloguing));
        let texts = run.iter().filter_map(|(.., term)| resource::text(term));
        let values = texts
            .map(|text| Value::of(if is_language { language_name(text) } else { text }))
            .collect();
        Some(Fact {
            label: element.map_or(property.clone(), |element| label(element, language)),
            values,
        })
    });
    facts.collect()
}

fn languages(expression: &Resource) -> Vec<String> {
    expression.values(A::Language).into_iter().map(|tag| language_name(tag).to_owned()).collect()
}

pub(crate) fn language_name(tag: &str) -> &str {
    Language::find(tag).map_or(tag, |known| known.name)
}

/// In that language if there is one, and as a noun where English has "has".
pub(crate) fn label(element: &Element, language: &str) -> String {
    let own = element
        .labels()
        .find(|(tag, _)| *tag == language)
        .map_or(element.label(), |(_, label)| label);
    let is_attribute = matches!(element.category, Category::Attribute { .. });
    ["has ", "har ", "má "]
        .iter()
        .find_map(|verb| own.strip_prefix(verb).filter(|_| is_attribute))
        .unwrap_or(own)
        .to_owned()
}
