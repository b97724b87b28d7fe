//! A work's expressions and editions: laid out for comparing, or summed up for a list.

use hashbrown::HashMap;
use serde::Serialize;

use super::facts::language_name;
use super::{Link, Resource, Source};
use crate::{Attribute as A, Relationship as R, Result};

/// The most of one entity's expressions, editions or copies that are read for a page.
pub(super) const EDITIONS: usize = 200;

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
pub(crate) struct Summary {
    pub iri: String,
    pub label: String,
    pub creators: Vec<Link>,
    pub languages: Vec<String>,
    pub years: String,
    pub editions: usize,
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
            let mut languages: Vec<String> = own
                .iter()
                .flat_map(|expression| languages(expression))
                .collect();
            let mut editions: Vec<&str> = own
                .iter()
                .flat_map(|expression| expression.targets(R::EmbodiedIn))
                .collect();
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

pub(super) fn expressions(
    source: &dyn Source,
    expressions: &[Resource],
) -> Result<Vec<Expression>> {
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
            version: expression
                .values(A::DistinguishingCharacteristic)
                .join(", "),
            realizers: source.links(&expression.targets(R::RealizedBy))?,
            editions,
        });
    }
    rows.sort_by_key(|row| (row.languages.clone(), std::cmp::Reverse(row.editions.len())));
    Ok(rows)
}

/// What these lead to, by IRI.
fn below<'a>(
    source: &dyn Source,
    above: impl Iterator<Item = &'a Resource>,
    relationship: R,
) -> Result<HashMap<String, Resource>> {
    let iris: Vec<&str> = above
        .flat_map(|entity| entity.targets(relationship).into_iter().take(EDITIONS))
        .collect();
    Ok(source
        .resources(&iris)?
        .into_iter()
        .map(|resource| (resource.iri.clone(), resource))
        .collect())
}

fn languages(expression: &Resource) -> Vec<String> {
    expression
        .values(A::Language)
        .into_iter()
        .map(|tag| language_name(tag).to_owned())
        .collect()
}
