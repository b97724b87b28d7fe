//! An entity's attributes, in words for a reader.

use serde::Serialize;

use super::{Resource, resource};
use crate::iri::namespace::{self, RDF_TYPE, RDFS_LABEL};
use crate::model::element::{Category, Element};
use crate::model::language::Language;
use crate::model::value::is_web_address;
use crate::{Attribute as A, Role};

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
        Self {
            text: shown.into(),
            address: is_web_address(text).then(|| text.into()),
        }
    }
}

pub(super) fn facts(entity: &Resource, language: &str) -> Vec<Fact> {
    let mut statements: Vec<_> = entity
        .statements
        .iter()
        .map(|(property, term)| (Element::from_iri(property), property, term))
        .collect();
    statements.sort_by_key(|(element, property, _)| {
        (
            element.map_or(usize::MAX, |it| {
                if it.domain == Default::default() {
                    1 << 20 | it.index
                } else {
                    it.index
                }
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
        let is_language = matches!(
            attribute,
            Some(A::Language | A::OriginalLanguage | A::LanguageOfCataloguing)
        );
        let texts = run.iter().filter_map(|(.., term)| resource::text(term));
        let values = texts
            .map(|text| {
                Value::of(if is_language {
                    language_name(text)
                } else {
                    text
                })
            })
            .collect();
        Some(Fact {
            label: element.map_or(property.clone(), |element| label(element, language)),
            values,
        })
    });
    facts.collect()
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
