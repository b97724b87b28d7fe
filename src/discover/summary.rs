//! A work, summed up for a list.

use std::cmp::Reverse;

use hashbrown::HashMap;
use serde::Serialize;

use super::editions::{Edition, below};
use super::index::{identifier, place_in_series};
use super::{Link, Locale, Resource, Source};
use crate::model::year::certain_year;
use crate::{Attribute as A, Relationship as R, Result};

pub(super) const IDENTIFIERS: [A; 5] = [
    A::Identifier,
    A::RecordId,
    A::StandardIdentifier,
    A::Isbn,
    A::Issn,
];

#[derive(Serialize)]
pub(crate) struct Summary {
    pub iri: String,
    pub label: String,
    pub creators: Vec<Link>,
    /// Those with most editions first.
    pub languages: Vec<String>,
    /// In readers' words, unless it is only there as text.
    pub forms: Vec<String>,
    pub years: String,
    pub editions: usize,
    pub is_online: bool,
    /// The ISBN-13 of one of its editions, for a cover.
    pub isbn: String,
    /// The one that has the number that was looked for.
    pub edition: Option<Edition>,
    #[serde(skip)]
    series: Vec<String>,
    /// Its number in the series whose parts are listed.
    pub number: Option<String>,
}

impl Summary {
    pub fn of(source: &dyn Source, works: &[Link], locale: &Locale) -> Result<Vec<Self>> {
        let keys = [
            A::Label.key(),
            A::Date.key(),
            R::CreatedBy.key(),
            R::RealizedThrough.key(),
        ];
        let works = source.outlines(&Link::iris(works), &keys)?;
        let keys = [A::Language.key(), A::Form.key(), R::EmbodiedIn.key()];
        let expressions = below(source, works.iter(), R::RealizedThrough, &keys)?;
        let keys = [
            A::Issued,
            A::AccessAddress,
            A::StandardIdentifier,
            A::SeriesNumbering,
            A::SeriesStatement,
        ];
        let editions = below(
            source,
            expressions.values(),
            R::EmbodiedIn,
            &keys.map(A::key),
        )?;

        let mut summaries = Vec::new();
        for work in &works {
            let own = work.targets(R::RealizedThrough).into_iter();
            let own: Vec<&Resource> = own.filter_map(|iri| expressions.get(iri)).collect();
            let mut iris: Vec<&str> = own
                .iter()
                .flat_map(|it| it.targets(R::EmbodiedIn))
                .collect();
            iris.sort_unstable();
            iris.dedup();
            let values = |attribute| {
                let read = iris.iter().filter_map(|iri| editions.get(*iri));
                read.flat_map(move |edition| edition.values(attribute))
            };
            let mut forms = commonest(&own, A::Form, |form| locale.term(form));
            if forms == [locale.term("text")] {
                forms.clear();
            }
            let series = values(A::SeriesNumbering).chain(values(A::SeriesStatement));
            let isbn = values(A::StandardIdentifier).find_map(|it| it.strip_prefix("urn:isbn:"));
            summaries.push(Self {
                iri: work.iri.clone(),
                label: work.label().into(),
                creators: source.links(&work.targets(R::CreatedBy))?,
                languages: commonest(&own, A::Language, |tag| locale.language(tag)),
                forms,
                years: years(work.values(A::Date).into_iter().chain(values(A::Issued))),
                editions: iris.len(),
                is_online: values(A::AccessAddress).next().is_some(),
                isbn: isbn.unwrap_or_default().into(),
                edition: None,
                series: series.map(String::from).collect(),
                number: None,
            });
        }
        Ok(summaries)
    }

    pub(super) fn find_edition(&mut self, source: &dyn Source, number: &str) -> Result<()> {
        let work = source.resource(&self.iri)?;
        let expressions =
            source.outlines(&work.targets(R::RealizedThrough), &[R::EmbodiedIn.key()])?;
        let iris: Vec<&str> = expressions
            .iter()
            .flat_map(|it| it.targets(R::EmbodiedIn))
            .collect();
        let wanted = identifier(number);
        for edition in source.outlines(&iris, &IDENTIFIERS.map(A::key))? {
            let mut numbers = IDENTIFIERS.iter().flat_map(|&it| edition.values(it));
            if numbers.any(|number| identifier(number) == wanted) {
                self.edition = Some(Edition::of(&source.resource(&edition.iri)?));
                break;
            }
        }
        Ok(())
    }

    pub(super) fn find_number(&mut self, series: &str) {
        let mut statements = self.series.iter();
        let number = statements.find_map(|statement| place_in_series(statement, series));
        self.number = number.map(String::from);
    }
}

fn years<'a>(dates: impl Iterator<Item = &'a str>) -> String {
    let years: Vec<u16> = dates.filter_map(certain_year).collect();
    match (years.iter().min(), years.iter().max()) {
        (Some(first), Some(last)) if first != last => format!("{first}–{last}"),
        (year, _) => year.map(u16::to_string).unwrap_or_default(),
    }
}

/// The names of an attribute's values, by their numbers of editions.
fn commonest<'a>(
    expressions: &[&'a Resource],
    attribute: A,
    name: impl Fn(&'a str) -> &'a str,
) -> Vec<String> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for expression in expressions {
        for value in expression.values(attribute) {
            *counts.entry(name(value)).or_default() += expression.targets(R::EmbodiedIn).len();
        }
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(name, count)| (Reverse(count), name));
    counts.into_iter().map(|(name, _)| name.into()).collect()
}
