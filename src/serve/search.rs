//! `/search`, as a page or as JSON, and `/suggest` for what is being typed.

use axum::http::header;
use axum::response::Response;
use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;
use serde_json::json;

use super::reply::{self, Headed, JSON};
use super::request::Request;
use crate::discover::{Link, Locale, Matching, NAMED, Results, Search, Sort};
use crate::pages::{HTML, Pager, Site};
use crate::text::prose::shortened;
use crate::{Kind, Relationship, Result};

const PER_PAGE: usize = 20;
const OFFERS: [(&str, bool); 2] = [(HTML, false), (JSON, true)];

/// How many characters of a query are read.
const LONGEST: usize = 500;

const SUGGESTED_NAMES: usize = 3;
const SUGGESTED_WORKS: usize = 6;

/// A link that changes one parameter of the search.
#[derive(Serialize)]
struct Choice<'a> {
    label: &'a str,
    href: String,
    is_chosen: bool,
    count: usize,
}

pub(super) fn answer(site: &Site, request: &Request) -> Result<Response> {
    let asks_for_json =
        request.path.ends_with(".json") || request.parameter("format") == Some("json");
    let Some(is_json) = asks_for_json.then_some(true).or(request.negotiate(&OFFERS)) else {
        return Ok(reply::not_acceptable(&OFFERS));
    };
    let page = request.parameter("page").and_then(|page| page.parse().ok());
    let page = page.unwrap_or(1).max(1);
    // A program gets the same labels whatever its headers are.
    let locale = match is_json {
        true => request.chosen_locale(site).unwrap_or(Locale::english()),
        false => request.locale(site),
    };
    let search = Search {
        words: words(request),
        filters: request.filters(),
        range: Pager::range(page, PER_PAGE),
        matching: match request.parameter("exact") {
            None | Some("" | "no") => Matching::Forgiving,
            Some(_) => Matching::Strict,
        },
        sort: Sort::named(request.parameter("sort").unwrap_or_default(), locale),
        ..Search::default()
    };
    let results = Results::of(&*site.source, search, locale)?;
    let response = match is_json {
        true => reply::document(request, JSON, json!(results).to_string().into()),
        false => reply::document(request, HTML, html(site, request, &results, page)?),
    };
    Ok(response.with(header::VARY, "Accept"))
}

pub(super) fn suggest(site: &Site, request: &Request) -> Result<Response> {
    let (source, locale) = (&*site.source, request.locale(site));
    let search = |kinds: &[Kind], most| -> Result<Vec<Link>> {
        let found = source.search(&Search {
            words: words(request),
            kinds: kinds.into(),
            range: 0..most,
            matching: Matching::Typing,
            ..Search::default()
        })?;
        Ok(found.hits.into_iter().map(|hit| hit.link).collect())
    };
    let mut links = Link::distinct(search(&NAMED, SUGGESTED_NAMES)?);
    links.extend(search(&[Kind::Work], SUGGESTED_WORKS)?);
    let created_by = Relationship::CreatedBy;
    let entities = source.outlines(&Link::iris(&links), &[created_by.key()])?;
    let addresses = request.view(site).links();
    let mut suggestions = Vec::new();
    for (Link { iri, label, kind }, entity) in links.iter().zip(entities) {
        let creators = source.links(&entity.targets(created_by))?;
        let noun = locale.word(kind.unwrap_or_default());
        let detail = creators.first().map_or(noun, |creator| &creator.label);
        let href = addresses.href(iri);
        suggestions.push(
            json!({ "iri": iri, "label": label, "kind": kind, "detail": detail, "href": href }),
        );
    }
    let json = json!({ "query": words(request), "suggestions": suggestions });
    let response = reply::document(request, JSON, json.to_string().into());
    Ok(response.with(header::VARY, "Accept-Language, Cookie"))
}

fn words(request: &Request) -> String {
    shortened(request.parameter("q").unwrap_or("").trim(), LONGEST).into()
}

fn html(site: &Site, request: &Request, results: &Results, page: usize) -> Result<Vec<u8>> {
    let with = |name: &str, value: &str| {
        let rest = request.query_without(&[name, "page"]);
        let value: String = form_urlencoded::byte_serialize(value.as_bytes()).collect();
        match &*value {
            "" => format!("?{}", rest.trim_end_matches('&')),
            _ => format!("?{rest}{name}={value}"),
        }
    };
    let pages = results.total.div_ceil(PER_PAGE);
    let pager = Pager::new(page, pages, |page| with("page", &page.to_string()));
    let mut facets = Vec::new();
    for facet in results.facets.iter().filter(|it| !it.values.is_empty()) {
        let choices = facet.values.iter().map(|it| Choice {
            label: &it.label,
            href: with(facet.name, if it.is_chosen { "" } else { &it.value }),
            is_chosen: it.is_chosen,
            count: it.count,
        });
        facets.push((facet.name, choices.collect::<Vec<_>>()));
    }
    let sort = request
        .parameter("sort")
        .filter(|it| Sort::NAMES.contains(it));
    let sorts = Sort::NAMES.map(|name| Choice {
        label: name,
        href: with("sort", name),
        is_chosen: name == sort.unwrap_or(Sort::NAMES[0]),
        count: 0,
    });
    let changed = results.changed.as_ref().map(|change| &change.query);
    let context = context! {
        words => &*results.query,
        is_search => !results.query.is_empty() || !request.filters().is_empty(),
        results => Serde(results),
        other_href => changed.or(results.suggestion.as_ref()).map(|query| with("q", query)),
        exact_href => with("exact", "yes"),
        facets => Serde(facets),
        sorts => Serde(sorts),
        pager => Serde(pager),
    };
    request.view(site).render("search", context)
}
