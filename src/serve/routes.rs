//! Which part answers which path, and the headers that every response has.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::State;
use axum::http::{Method, StatusCode, header};
use axum::response::Response;

use super::reply::{self, Headed};
use super::request::Request;
use super::{Server, dumps, reconcile, search, sparql};
use crate::pages::{Address, HTML, Outcome, SUFFIXES, Site};
use crate::{Format, Result};

/// The editor sets styles of its own. No script runs but ours.
const POLICY: &str =
    "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; object-src 'none'";

pub(super) const RDF: [(&str, Format); 6] = [
    ("text/turtle", Format::Turtle),
    ("application/ld+json", Format::JsonLd),
    ("application/n-triples", Format::NTriples),
    ("application/rdf+xml", Format::RdfXml),
    ("application/json", Format::JsonLd),
    ("application/xml", Format::RdfXml),
];

pub(super) async fn answer(
    State(server): State<Arc<Server>>,
    request: axum::extract::Request,
) -> Response {
    let (start, site) = (Instant::now(), server.site());
    let (parts, body) = request.into_parts();
    // Percent-encoding makes a query up to three times as long.
    let body = axum::body::to_bytes(
        body,
        server.limits.query_bytes.saturating_mul(3).max(1 << 20),
    );
    let (route, mut response) = match tokio::time::timeout(server.limits.time, body).await {
        Err(_) => (
            "other",
            reply::plain(StatusCode::REQUEST_TIMEOUT, "The request came too slowly."),
        ),
        Ok(Err(_)) => (
            "other",
            reply::plain(StatusCode::PAYLOAD_TOO_LARGE, "The request is too large."),
        ),
        Ok(Ok(body)) => {
            let request = Request::new(parts, body, site.source.base().web_path());
            let locale = request.chosen_locale();
            let (route, response) = route(&server, site, request).await;
            let cookie = locale
                .map(|it| format!("lang={}; Path=/; Max-Age=31536000; SameSite=Lax", it.tag()));
            (
                route,
                cookie.iter().fold(response, |response, it| {
                    response.with(header::SET_COOKIE, it)
                }),
            )
        }
    };
    server
        .metrics
        .count(route, response.status(), start.elapsed());
    if response
        .headers()
        .get(header::CONTENT_TYPE)
        .is_some_and(|it| it.as_bytes().starts_with(HTML.as_bytes()))
    {
        response = response
            .with(header::CONTENT_SECURITY_POLICY, POLICY)
            .with(header::VARY, "Accept-Language, Cookie");
    }
    response
        .with(header::ACCESS_CONTROL_ALLOW_ORIGIN, "*")
        .with(header::ACCESS_CONTROL_EXPOSE_HEADERS, "*")
        .with(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
}

/// Also gives the name that the metrics count it under.
async fn route(
    server: &Arc<Server>,
    site: Arc<Site>,
    request: Request,
) -> (&'static str, Response) {
    type Handler = fn(&Arc<Site>, &Request) -> Result<Response>;
    let (name, handler): (_, Handler) = match request.path.trim_end_matches('/') {
        _ if request.method == Method::OPTIONS => return ("other", preflight(&request)),
        "sparql" => return ("sparql", sparql::answer(server, site, request).await),
        path if path.split('/').next() == Some("reconcile") => {
            ("reconcile", |site, it| reconcile::answer(site, it))
        }
        _ if ![Method::GET, Method::HEAD].contains(&request.method) => {
            return ("other", reply::wrong_method("GET, HEAD, OPTIONS"));
        }
        // A proxy that closes this path must have only one spelling to close.
        "metrics" if request.path == "metrics" => {
            return ("other", reply::plain(StatusCode::OK, server.report()));
        }
        "health" => ("other", |site, _| {
            site.source
                .check()
                .map(|()| reply::plain(StatusCode::OK, "ok"))
        }),
        "search" | "search.json" => ("search", |site, it| search::answer(site, it)),
        path if path.starts_with("dumps/") && path != "dumps/index.html" => {
            ("dumps", dumps::answer)
        }
        _ => ("pages", |site, it| page(site, it)),
    };
    let response = tokio::task::spawn_blocking(move || {
        handler(&site, &request).unwrap_or_else(|it| reply::failure(&it))
    });
    (
        name,
        response
            .await
            .unwrap_or_else(|_| reply::empty(StatusCode::INTERNAL_SERVER_ERROR)),
    )
}

fn preflight(request: &Request) -> Response {
    let asked = request
        .header(header::ACCESS_CONTROL_REQUEST_HEADERS)
        .unwrap_or("*");
    reply::empty(StatusCode::NO_CONTENT)
        .with(
            header::ACCESS_CONTROL_ALLOW_METHODS,
            "GET, HEAD, POST, OPTIONS",
        )
        .with(header::ACCESS_CONTROL_ALLOW_HEADERS, asked)
        .with(header::ACCESS_CONTROL_MAX_AGE, "86400")
}

fn page(site: &Site, request: &Request) -> Result<Response> {
    let (path, view) = (&*request.path, request.view(site));
    let respond = |outcome| respond(site, request, outcome);
    let forms: Vec<(&str, Option<Format>)> = [(HTML, None)]
        .into_iter()
        .chain(RDF.map(|(name, it)| (name, Some(it))))
        .collect();
    let negotiated = |offers: &[(&str, Option<Format>)],
                      address: &dyn Fn(Option<Format>) -> Address| {
        match request.negotiate(offers) {
            Some(format) => {
                Ok(respond(site.get(&address(format), &view)?)?.with(header::VARY, "Accept"))
            }
            None => Ok(reply::not_acceptable(offers)),
        }
    };

    // An entity's own IRI names the thing, so it leads on to a document about it.
    if let Some((kind, id)) = Address::entity(path) {
        let own = Address::Entity(kind, id.clone(), None);
        let described = |_: &_| Ok(Outcome::Document("", Vec::new()));
        match site.with_entity(&own, kind, &id, described)? {
            Outcome::Document(..) => {
                let Some(format) = request.negotiate(&forms) else {
                    return Ok(reply::not_acceptable(&forms));
                };
                let location = format!("{}{}", view.root, Address::Entity(kind, id, format));
                return Ok(
                    reply::redirect(StatusCode::SEE_OTHER, &location).with(header::VARY, "Accept")
                );
            }
            Outcome::Moved(to) => {
                let location = format!("{}{to}", view.root);
                let location = location
                    .strip_suffix(&format!(".{}", SUFFIXES[0].0))
                    .unwrap_or(&location);
                return Ok(reply::redirect(StatusCode::MOVED_PERMANENTLY, location));
            }
            withdrawn @ Outcome::Withdrawn(_) => return respond(withdrawn),
            Outcome::Missing => {}
        }
    }
    match path {
        "" => negotiated(&forms, &|format| {
            format.map_or(Address::Home, Address::Dataset)
        }),
        ".well-known/void" => {
            let rdf_first = [&forms[1..], &forms[..1]].concat();
            negotiated(&rdf_first, &|format| {
                format.map_or(Address::Dumps, Address::Dataset)
            })
        }
        "vocabulary" => negotiated(&forms[..2], &|format| {
            format.map_or(Address::Vocabulary, |_| {
                Address::File("vocabulary.ttl".into())
            })
        }),
        _ if path == "dumps" || format!("/{path}/") == site.source.base().web_path() => {
            let name = path.rsplit('/').next().unwrap_or(path);
            Ok(reply::redirect(
                StatusCode::MOVED_PERMANENTLY,
                &format!("./{name}/"),
            ))
        }
        _ => respond(Address::parse(path).map_or(Ok(Outcome::Missing), |it| site.get(&it, &view))?),
    }
}

pub(super) fn respond(site: &Site, request: &Request, outcome: Outcome) -> Result<Response> {
    let notice = |status, key, label: &str| match request
        .negotiate(&[("text/plain", false), (HTML, true)])
    {
        Some(true) => Ok(reply::typed(
            status,
            HTML,
            request.view(site).notice(key, label, None)?,
        )),
        _ => Ok(reply::plain(
            status,
            format_args!("{}.", crate::pages::Locale::En.word(key)),
        )),
    };
    match outcome {
        Outcome::Document(media_type, content) => Ok(reply::document(request, media_type, content)),
        Outcome::Moved(to) => Ok(reply::redirect(
            StatusCode::MOVED_PERMANENTLY,
            &format!("{}{to}", request.view(site).root),
        )),
        Outcome::Withdrawn(label) => notice(StatusCode::GONE, "withdrawn", &label),
        Outcome::Missing => notice(StatusCode::NOT_FOUND, "missing", ""),
    }
}
