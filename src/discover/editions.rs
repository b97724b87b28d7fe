//! A work's expressions and editions, laid out for comparing.

use std::cmp::Reverse;

use hashbrown::HashMap;
use serde::Serialize;

use super::facts::Value;
use super::{Link, Locale, Resource, Source};
use crate::model::language::Language;
use crate::{Attribute as A, Relationship as R, Result};

/// The most of one entity's expressions, editions or copies that are read for a page.
pub(super) const EDITIONS: usize = 200;

/// What [`Edition::of`] reads, besides the copies.
const OF_EDITION: [A; 12] = [
    A::Label,
    A::Issued,
    A::Date,
    A::Edition,
    A::Place,
    A::Publisher,
    A::Extent,
    A::Form,
    A::Isbn,
    A::StandardIdentifier,
    A::RecordId,
    A::AccessAddress,
];

#[derive(Serialize)]
pub(crate) struct Expression {
    pub iri: String,
    pub title: String,
    pub languages: Vec<String>,
    /// The tags of its languages.
    pub tags: Vec<String>,
    /// Whether the records say that it is in the work's original language.
    pub is_original: bool,
    pub form: String,
    pub version: String,
    pub realizers: Vec<Link>,
    pub editions: Vec<Edition>,
    #[serde(skip)]
    pub summaries: Vec<String>,
    #[serde(skip)]
    is_translation: bool,
}

#[derive(Serialize)]
pub(crate) struct Edition {
    pub iri: String,
    pub title: String,
    pub date: String,
    /// If it is certain.
    pub year: Option<u16>,
    pub edition: String,
    pub publisher: String,
    pub extent: String,
    pub carrier: String,
    pub isbn: String,
    pub isbn13: String,
    pub record_id: String,
    pub is_online: bool,
    pub address: Option<Value>,
    pub copies: usize,
}

impl Edition {
    pub fn of(manifestation: &Resource) -> Self {
        let issued = manifestation.first(A::Issued);
        let date = Some(issued).filter(|year| !year.is_empty());
        let imprint = [A::Place, A::Publisher].map(|key| manifestation.first(key));
        let numbers = manifestation.values(A::StandardIdentifier);
        let isbn13 = numbers.iter().find_map(|it| it.strip_prefix("urn:isbn:"));
        let addresses = manifestation.values(A::AccessAddress);
        let mut links = addresses.iter().map(|address| Value::of(address));
        Self {
            iri: manifestation.iri.clone(),
            title: manifestation.label().into(),
            date: date.unwrap_or(manifestation.first(A::Date)).into(),
            year: issued.parse().ok(),
            edition: manifestation.values(A::Edition).join(", "),
            publisher: imprint.join(" : ").trim_matches([' ', ':']).into(),
            extent: manifestation.first(A::Extent).into(),
            carrier: manifestation.first(A::Form).into(),
            isbn: manifestation.first(A::Isbn).into(),
            isbn13: isbn13.unwrap_or_default().into(),
            record_id: manifestation.first(A::RecordId).into(),
            is_online: !addresses.is_empty(),
            address: links.find(|link| link.address.is_some()),
            copies: manifestation.targets(R::ExemplifiedBy).len(),
        }
    }

    /// Oldest first. An uncertain date such as "[196-?]" goes by its digits, and none comes last.
    pub fn order(&self) -> (bool, &str) {
        let digits = self.date.trim_start_matches(|c: char| !c.is_ascii_digit());
        (digits.is_empty(), digits)
    }
}

/// Those in the original language come first, then those in the reader's, and then the other
/// languages by their numbers of editions.
pub(super) fn expressions(
    source: &dyn Source,
    work: &Resource,
    expressions: &[Resource],
    locale: &Locale,
) -> Result<Vec<Expression>> {
    let mut keys = OF_EDITION.map(A::key).to_vec();
    keys.push(R::ExemplifiedBy.key());
    let manifestations = below(source, expressions.iter(), R::EmbodiedIn, &keys)?;
    let mut rows = Vec::new();
    for expression in expressions {
        let iris = expression.targets(R::EmbodiedIn).into_iter();
        let read = iris.filter_map(|iri| manifestations.get(iri));
        let mut editions: Vec<Edition> = read.map(Edition::of).collect();
        editions.sort_by(|a, b| a.order().cmp(&b.order()));
        let languages = expression.values(A::Language);
        let title = expression.values(A::Title).into_iter().next();
        rows.push(Expression {
            iri: expression.iri.clone(),
            title: title.unwrap_or(expression.label()).into(),
            languages: languages
                .iter()
                .map(|it| locale.language(it).into())
                .collect(),
            tags: languages
                .iter()
                .map(|it| Language::tag_of(it).into())
                .collect(),
            is_original: false,
            form: expression.values(A::Form).join(", "),
            version: expression
                .values(A::DistinguishingCharacteristic)
                .join(", "),
            realizers: source.links(&expression.targets(R::RealizedBy))?,
            editions,
            summaries: expression
                .values(A::Summary)
                .into_iter()
                .map(String::from)
                .collect(),
            is_translation: !expression.targets(R::TranslationOf).is_empty(),
        });
    }

    let stated = stated_originals(work, expressions);
    let first = first_language(&rows, &stated);
    let mut counts: HashMap<Vec<String>, usize> = HashMap::new();
    for row in &mut rows {
        row.is_original = !stated.is_empty() && Some(&row.tags) == first.as_ref();
        row.is_original &= row.tags.iter().any(|tag| stated.contains(&&**tag));
        *counts.entry(row.tags.clone()).or_default() += row.editions.len();
    }
    let own = locale.tag().split('-').next().unwrap_or_default();
    rows.sort_by_cached_key(|row| {
        let is_first = Some(&row.tags) == first.as_ref();
        let language = (!is_first, row.tags != [own], Reverse(counts[&row.tags]));
        (language, row.languages.clone(), Reverse(row.editions.len()))
    });
    Ok(rows)
}

/// The languages that the records give as the original's, or that others are translated from.
fn stated_originals<'a>(work: &'a Resource, expressions: &'a [Resource]) -> Vec<&'a str> {
    let mut languages = work.values(A::OriginalLanguage);
    let sources: Vec<&str> = expressions
        .iter()
        .flat_map(|it| it.targets(R::TranslationOf))
        .collect();
    for expression in expressions.iter().filter(|it| sources.contains(&&*it.iri)) {
        languages.extend(expression.values(A::Language));
    }
    languages.into_iter().map(Language::tag_of).collect()
}

/// Where the records state none or several, the earliest edition that is no translation tells.
fn first_language(rows: &[Expression], stated: &[&str]) -> Option<Vec<String>> {
    let is_stated = |row: &&Expression| match &row.tags[..] {
        [tag] => stated.is_empty() || stated.contains(&&**tag),
        _ => false,
    };
    let first = rows.iter().filter(is_stated).min_by_key(|row| {
        let earliest = row.editions.first().map_or((true, ""), Edition::order);
        (row.is_translation, earliest)
    });
    first.map(|row| row.tags.clone())
}

/// What these lead to, by IRI, with at least the elements that have these keys.
pub(super) fn below<'a>(
    source: &dyn Source,
    above: impl Iterator<Item = &'a Resource>,
    relationship: R,
    keys: &[&str],
) -> Result<HashMap<String, Resource>> {
    let iris: Vec<&str> = above
        .flat_map(|entity| entity.targets(relationship).into_iter().take(EDITIONS))
        .collect();
    let resources = source.outlines(&iris, keys)?.into_iter();
    Ok(resources.map(|it| (it.iri.clone(), it)).collect())
}
