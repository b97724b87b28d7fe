//! An entity's attributes, in words for a reader.

use std::sync::LazyLock;

use serde::Serialize;

use super::{Locale, Resource, isbd, resource};
use crate::iri::namespace::{self, RDF_TYPE, RDFS_LABEL};
use crate::model::element::{Category, Element};
use crate::model::value::is_web_address;
use crate::{Attribute as A, Kind, Role};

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

/// What serves a cataloguer more than a reader, or has a place of its own on a page.
const MINOR: &[A] = &[
    A::AccessAddress,
    A::AccessRestrictions,
    A::BasisOfDescription,
    A::Biography,
    A::BoundingBox,
    A::CataloguingNote,
    A::Country,
    A::Extensibility,
    A::FileCharacteristics,
    A::Genre,
    A::GeographicArea,
    A::HeadingSource,
    A::Identifier,
    A::Issued,
    A::MediaType,
    A::ModeOfIssuance,
    A::NoteOnAccess,
    A::NoteOnIdentifier,
    A::OtherRecordId,
    A::RecordDate,
    A::RecordId,
    A::RecordSource,
    A::RelatedResource,
    A::Revisability,
    A::ScopeNote,
    A::SeriesNumbering,
    A::SubjectTerm,
    A::Summary,
];

/// What has terms of an English code list as its values.
const CODED: &[A] = &[
    A::DesignatedUsage,
    A::Form,
    A::Frequency,
    A::IntendedAudience,
    A::MediaType,
    A::ModeOfIssuance,
];

/// The start of each known source's addresses, less their scheme, and its name. The longest first.
static SOURCES: LazyLock<Vec<[&str; 2]>> = LazyLock::new(|| {
    let mut sources: Vec<[&str; 2]> =
        crate::text::rows(include_str!("../../ontology/sources.tsv")).collect();
    sources.sort_by_key(|[start, _]| std::cmp::Reverse(start.len()));
    sources
});

#[derive(Serialize)]
pub(crate) struct Fact {
    /// The standard's words.
    pub label: String,
    /// The reader's.
    pub heading: String,
    /// Whether a page folds it away.
    pub is_minor: bool,
    pub values: Vec<Value>,
}

#[derive(Serialize)]
pub(crate) struct Value {
    pub text: String,
    /// Only an address that is safe to follow.
    pub address: Option<String>,
    /// What stands for it on a page: for an address, the name of the place that it leads to.
    pub name: String,
}

impl Value {
    pub(super) fn of(text: &str) -> Self {
        let code = text
            .strip_prefix("http://id.loc.gov/vocabulary/")
            .and_then(|it| it.split_once('/'));
        let shown = match code {
            Some(("issuance", "mono")) => "single unit",
            Some(("issuance", "mulm")) => "multipart monograph",
            Some(("issuance", "serl")) => "serial",
            Some(("issuance", "intg")) => "integrating resource",
            Some((_, code)) => code,
            None => namespace::opaque_label(text).unwrap_or(text),
        };
        let address = is_web_address(text).then_some(text);
        let rest = address.and_then(|it| Some(it.split_once("://")?.1.trim_start_matches("www.")));
        let known = rest.and_then(|rest| SOURCES.iter().find(|it| rest.starts_with(it[0])));
        let host = rest.and_then(|rest| rest.split(['/', '?', '#']).next()?.rsplit('@').next());
        let name = known.map(|it| it[1]).or(host.filter(|_| shown == text));
        Self {
            text: shown.into(),
            address: address.map(String::from),
            name: name.unwrap_or(shown).into(),
        }
    }

    /// Tells apart those that lead to the same place, by their last segment or else by a number.
    pub(super) fn distinguish(values: &mut [Self]) {
        let names: Vec<String> = values.iter().map(|value| value.name.clone()).collect();
        for (at, value) in values.iter_mut().enumerate() {
            let alike = |names: &[String]| names.iter().filter(|it| **it == value.name).count();
            let Some(address) = value.address.as_ref().filter(|_| alike(&names) > 1) else {
                continue;
            };
            let last = address.trim_end_matches('/').rsplit('/').next();
            value.name = match last.filter(|it| it.len() <= 24 && !it.contains(['?', '='])) {
                Some(last) => format!("{} ({last})", value.name),
                None => format!("{} ({})", value.name, alike(&names[..=at])),
            };
        }
    }
}

pub(super) fn facts(entity: &Resource, locale: &Locale) -> Vec<Fact> {
    let mut statements: Vec<_> = entity
        .statements
        .iter()
        .map(|(property, term)| (property.element(), property.iri(), term))
        .collect();
    // In the order of the standard, with what any entity may have after it, and others' terms last.
    statements.sort_by_key(|(element, property, _)| {
        let place = element.map(|it| (it.domain == Default::default(), it.index));
        (place.is_none(), place, *property)
    });
    let mut facts = Vec::new();
    for run in statements.chunk_by(|a, b| a.1 == b.1) {
        let (element, property, _) = run[0];
        let texts = run.iter().filter_map(|(.., term)| resource::text(term));
        let is_foreign =
            ![RDF_TYPE, RDFS_LABEL].contains(&property) && Role::from_iri(property).is_none();
        match element.map(|element| (element, element.category)) {
            Some((element, Category::Attribute { attribute, .. }))
                if !DERIVED.contains(&attribute) =>
            {
                let mut values: Vec<Value> = texts.map(|it| value(attribute, it, locale)).collect();
                Value::distinguish(&mut values);
                facts.push(Fact {
                    label: label(element, locale.tag()),
                    heading: heading(element, locale),
                    is_minor: is_minor(entity, attribute, &values),
                    values,
                });
            }
            None if is_foreign => facts.push(Fact {
                label: property.into(),
                heading: property.into(),
                is_minor: false,
                values: texts.map(Value::of).collect(),
            }),
            _ => {}
        }
    }
    facts
}

fn is_minor(entity: &Resource, attribute: A, values: &[Value]) -> bool {
    let is_in_label = |value: &Value| entity.label().contains(&value.text);
    match entity.kind() {
        Some(Kind::Item) => false,
        _ if values.iter().all(is_in_label) => true,
        Some(Kind::Work | Kind::Manifestation) if attribute == A::Form => true,
        Some(Kind::Work) if attribute == A::Date => true,
        Some(Kind::Manifestation) if isbd::has(attribute) => true,
        Some(Kind::Person) if attribute == A::Country => false,
        _ => MINOR.contains(&attribute),
    }
}

fn value(attribute: A, text: &str, locale: &Locale) -> Value {
    if let A::Language | A::OriginalLanguage | A::LanguageOfCataloguing = attribute {
        return Value::of(locale.language(text));
    }
    let mut value = Value::of(text);
    if CODED.contains(&attribute) {
        value.name = locale.term(&value.name).into();
    }
    value
}

/// The standard's label, in that language if there is one, and as a noun where English has "has".
pub(super) fn label(element: &Element, language: &str) -> String {
    let own = element.labels().find(|(tag, _)| *tag == language);
    let own = own.map_or(element.label(), |(_, label)| label);
    let is_attribute = matches!(element.category, Category::Attribute { .. });
    let verbs = ["has ", "har ", "má "].iter();
    let mut nouns = verbs.filter_map(|verb| own.strip_prefix(verb));
    nouns.find(|_| is_attribute).unwrap_or(own).to_owned()
}

/// The interface's words for the element or its key, or else the standard's less their qualifier.
fn heading(element: &Element, locale: &Locale) -> String {
    let word = |name| locale.get(&format!("fact.{name}"));
    match word(element.name).or(word(element.key)) {
        Some(word) => word.into(),
        None => {
            let label = label(element, locale.tag());
            label.split(" (").next().unwrap_or_default().into()
        }
    }
}
