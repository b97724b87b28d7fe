//! `/reconcile`: the Reconciliation Service API 0.2, as OpenRefine uses it.
//!
//! An entity's id is the end of its IRI, such as `person/kivi`, and a type's id is its kind's key.

use axum::http::StatusCode;
use axum::response::Response;
use minijinja::context;
use minijinja::value::Serde;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::reply::{self, JSON};
use super::request::Request;
use crate::discover::matching::{About, Candidate, Clue, Matcher};
use crate::discover::page::Page;
use crate::discover::{Link, Locale, Matching, NAMED};
use crate::pages::{Address, Form, HTML, Outcome, Site};
use crate::{Kind, Result};

const MAX_QUERIES: usize = 100;
const MAX_CANDIDATES: usize = 50;

/// How many of a query's properties are read, and how many values of each.
const MAX_CLUES: usize = 8;

/// What a query may add to a name, to tell namesakes apart.
const PROPERTIES: [(&str, &str, About); 3] = [
    ("creator", "Creator", About::Creator),
    ("date", "Date", About::Date),
    ("identifier", "Identifier", About::Identifier),
];

#[derive(Deserialize)]
struct Query {
    #[serde(default)]
    query: String,
    #[serde(default, rename = "type")]
    types: Value,
    limit: Option<f64>,
    #[serde(default)]
    properties: Vec<Property>,
}

#[derive(Deserialize)]
struct Property {
    #[serde(default)]
    pid: Value,
    #[serde(default)]
    v: Value,
}

pub(super) fn answer(site: &Site, request: &Request) -> Result<Response> {
    let prefix = request.parameter("prefix").unwrap_or("");
    let named = |all: &mut dyn Iterator<Item = Value>| {
        let starts = |it: &Value| {
            it["name"]
                .as_str()
                .is_some_and(|name| name.to_lowercase().contains(&prefix.to_lowercase()))
        };
        json!({ "result": all.filter(starts).collect::<Vec<_>>() })
    };
    let value = match (
        request.path.trim_end_matches('/'),
        request.parameter("queries"),
    ) {
        ("reconcile", None) => manifest(site, &request.home(site)),
        ("reconcile", Some(text)) => match batch(text) {
            Ok(queries) => {
                let answer =
                    |(key, query)| Ok((key, json!({ "result": candidates(site, &query)? })));
                queries
                    .into_iter()
                    .map(answer)
                    .collect::<Result<Map<_, _>>>()?
                    .into()
            }
            Err(message) => {
                return Ok(reply::typed(
                    StatusCode::BAD_REQUEST,
                    JSON,
                    json!({ "error": message }).to_string(),
                ));
            }
        },
        ("reconcile/suggest/entity", _) => {
            let skipped = request
                .parameter("cursor")
                .and_then(|it| it.parse().ok())
                .unwrap_or(0)
                .min(MAX_CANDIDATES);
            let matcher = Matcher {
                source: &*site.source,
                kinds: &kinds().collect::<Vec<_>>(),
                matching: Matching::Typing,
            };
            let found = matcher.candidates(prefix, &[], skipped + 10)?;
            let suggestions = found
                .iter()
                .skip(skipped)
                .map(|it| entity(site, it, "notable"));
            json!({ "result": suggestions.collect::<Vec<_>>() })
        }
        ("reconcile/suggest/type", _) => named(&mut kinds().map(type_of)),
        ("reconcile/suggest/property", _) => named(
            &mut PROPERTIES
                .iter()
                .map(|(id, name, _)| json!({ "id": id, "name": name })),
        ),
        ("reconcile/preview", _) => {
            return super::routes::respond(site, request, preview(site, request)?);
        }
        _ => return super::routes::respond(site, request, Outcome::Missing),
    };
    // Older versions of OpenRefine ask by JSONP.
    let is_name = |name: &&str| {
        !name.is_empty()
            && name
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b"_$.".contains(&b))
    };
    Ok(match request.parameter("callback").filter(is_name) {
        Some(callback) => reply::document(
            request,
            "text/javascript",
            format!("/**/{callback}({value})").into(),
        ),
        None => reply::document(request, JSON, value.to_string().into()),
    })
}

fn kinds() -> impl Iterator<Item = Kind> {
    [Kind::Work].into_iter().chain(NAMED)
}

fn type_of(kind: Kind) -> Value {
    let noun = kind.noun();
    let (first, rest) = noun.split_at_checked(1).unwrap_or_default();
    json!({ "id": kind.key(), "name": first.to_uppercase() + rest })
}

fn manifest(site: &Site, home: &str) -> Value {
    let service = |path: &str| json!({ "service_url": format!("{home}reconcile"), "service_path": format!("/suggest/{path}") });
    json!({
        "versions": ["0.2"],
        "name": site.about.title.as_deref().unwrap_or(Locale::english().word("catalogue")),
        "identifierSpace": site.source.base().as_str(),
        "schemaSpace": format!("{}vocabulary", site.source.base()),
        "defaultTypes": kinds().map(type_of).collect::<Vec<_>>(),
        "view": { "url": format!("{home}{{{{id}}}}") },
        "preview": { "url": format!("{home}reconcile/preview?id={{{{id}}}}"), "width": 430, "height": 150 },
        "suggest": { "entity": service("entity"), "type": service("type"), "property": service("property") },
    })
}

fn batch(text: &str) -> Result<Vec<(String, Query)>, String> {
    let invalid = |error| format!("`queries` is not a batch of queries: {error}");
    let queries: Map<String, Value> = serde_json::from_str(text).map_err(invalid)?;
    if queries.len() > MAX_QUERIES {
        return Err(format!("a batch may have {MAX_QUERIES} queries"));
    }
    queries
        .into_iter()
        .map(|(key, query)| Ok((key, serde_json::from_value(query).map_err(invalid)?)))
        .collect()
}

fn candidates(site: &Site, query: &Query) -> Result<Vec<Value>> {
    let types = texts(&query.types);
    let is_wanted = |kind: &Kind| {
        types.is_empty() || types.iter().any(|it| it == kind.key() || it == kind.iri())
    };
    let mut clues = Vec::new();
    for property in &query.properties {
        let known = PROPERTIES.iter().find(|known| property.pid == known.0);
        let about = known.map_or(About::Anything, |known| known.2);
        let mut values = texts(&property.v);
        values.truncate(MAX_CLUES);
        clues.extend((!values.is_empty()).then_some(Clue { about, values }));
    }
    let is_all_read = clues.len() <= MAX_CLUES;
    clues.truncate(MAX_CLUES);
    let limit = query
        .limit
        .map_or(5, |limit| limit as usize)
        .min(MAX_CANDIDATES);
    let matcher = Matcher {
        source: &*site.source,
        kinds: &kinds().filter(is_wanted).collect::<Vec<_>>(),
        matching: Matching::Forgiving,
    };
    let found = matcher.candidates(&query.query, &clues, limit)?;
    let scored = found.iter().map(|candidate| {
        let mut value = entity(site, candidate, "type");
        value["score"] = json!(candidate.score);
        value["match"] = json!(candidate.is_certain && is_all_read);
        value
    });
    Ok(scored.collect())
}

/// A value may be a text, a number, an entity or a list of them.
fn texts(value: &Value) -> Vec<String> {
    match value {
        Value::String(text) if !text.trim().is_empty() => vec![text.clone()],
        Value::Number(number) => vec![number.to_string()],
        Value::Array(members) => members.iter().flat_map(texts).collect(),
        Value::Object(entity) => entity
            .get("name")
            .or(entity.get("id"))
            .map(texts)
            .unwrap_or_default(),
        _ => Vec::new(),
    }
}

fn entity(site: &Site, candidate: &Candidate, type_key: &str) -> Value {
    let Link { iri, label, kind } = &candidate.link;
    let types: Vec<Value> = kind
        .and_then(Kind::from_key)
        .map(type_of)
        .into_iter()
        .collect();
    let id = iri.strip_prefix(site.source.base().as_str()).unwrap_or(iri);
    json!({ "id": id, "name": label, "description": candidate.description, type_key: types })
}

fn preview(site: &Site, request: &Request) -> Result<Outcome> {
    let Some((kind, id)) = request.parameter("id").and_then(Address::entity) else {
        return Ok(Outcome::Missing);
    };
    site.with_entity(
        &Address::Entity(kind, id.clone(), Form::Page),
        kind,
        &id,
        |entity| {
            let view = request.view(site);
            let page = Page::of(&*site.source, entity, view.locale)?;
            Ok(Outcome::Document(
                HTML,
                view.render("preview", context! { page => Serde(page) })?,
            ))
        },
    )
}
