//! `/search`, as a page or as JSON.

use axum::http::header;
use axum::response::Response;
use minijinja::context;
use minijinja::value::Serde;

use super::reply::{self, Headed, JSON};
use super::request::Request;
use crate::Result;
use crate::discover::{FACETS, Results, Search};
use crate::pages::{HTML, Pager, Site};

const PER_PAGE: usize = 20;
const OFFERS: [(&str, bool); 2] = [(HTML, false), (JSON, true)];

pub(super) fn answer(site: &Site, request: &Request) -> Result<Response> {
    let asks_for_json =
        request.path.ends_with(".json") || request.parameter("format") == Some("json");
    let Some(is_json) = asks_for_json.then_some(true).or(request.negotiate(&OFFERS)) else {
        return Ok(reply::not_acceptable(&OFFERS));
    };
    let page = request
        .parameter("page")
        .and_then(|page| page.parse().ok())
        .unwrap_or(1)
        .max(1);
    let text = |name| {
        crate::text::prose::shortened(request.parameter(name).unwrap_or("").trim(), 500)
            .into_owned()
    };
    let search = Search {
        words: text("q"),
        filters: FACETS.map(text),
        range: Pager::range(page, PER_PAGE),
        ..Search::default()
    };
    let results = Results::of(&*site.source, search)?;
    let response = match is_json {
        true => reply::document(request, JSON, serde_json::json!(results).to_string().into()),
        false => reply::document(request, HTML, html(site, request, &results, page)?),
    };
    Ok(response.with(header::VARY, "Accept"))
}

fn html(site: &Site, request: &Request, results: &Results, page: usize) -> Result<Vec<u8>> {
    let with = |name: &str, value: &str| {
        let value: String = form_urlencoded::byte_serialize(value.as_bytes()).collect();
        format!("?{}{name}={value}", request.query_without(&[name, "page"]))
    };
    let pager = Pager::new(page, results.total.div_ceil(PER_PAGE), |page| {
        with("page", &page.to_string())
    });
    let facets = results
        .facets
        .iter()
        .filter(|facet| !facet.values.is_empty())
        .map(|facet| {
            let values = facet.values.iter().map(|it| {
                (
                    it,
                    with(facet.name, if it.is_chosen { "" } else { &it.value }),
                )
            });
            (facet.name, values.collect::<Vec<_>>())
        });
    let facets: Vec<_> = facets.collect();
    let context = context! { words => &*results.query, results => Serde(results), facets => Serde(facets), pager => Serde(pager) };
    request.view(site).render("search", context)
}
