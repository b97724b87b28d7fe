//! Which part answers which path, and the headers that every response has.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::State;
use axum::http::{Method, StatusCode, header};
use axum::response::Response;

use super::reply::{self, Headed};
use super::request::Request;
use super::{Server, dumps, reconcile, search, sparql};
use crate::discover::Locale;
use crate::pages::{Address, Form, HTML, Outcome, Site};
use crate::{Format, Kind, Result};

/// The editor sets styles of its own. No script runs but ours.
const POLICY: &str =
    "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; object-src 'none'";

/// A service of covers may send the browser on to any other host.
const COVERS_POLICY: &str = "; img-src *";

/// Asks for JSON-LD with the entity at its root.
const FRAMED: &str = "http://www.w3.org/ns/json-ld#framed";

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
    let images = if site.look.has_covers() {
        COVERS_POLICY
    } else {
        ""
    };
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
            let cookie = request
                .chosen_locale(&site)
                .map(|it| format!("lang={}; Path=/; Max-Age=31536000; SameSite=Lax", it.tag()));
            let (route, mut response) = route(&server, site, request).await;
            if let Some(cookie) = cookie {
                response = response.with(header::SET_COOKIE, cookie);
            }
            (route, response)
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
            .with(header::CONTENT_SECURITY_POLICY, format!("{POLICY}{images}"))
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
        "suggest" => ("search", |site, it| search::suggest(site, it)),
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

/// The media types of an entity's description.
fn forms(request: &Request) -> Vec<(&'static str, Form)> {
    let mut forms = vec![(HTML, Form::Page)];
    for (name, format) in RDF {
        let is_nested = format == Format::JsonLd && request.asks_for_profile(FRAMED);
        forms.push((
            name,
            if is_nested {
                Form::Nested
            } else {
                Form::Rdf(format)
            },
        ));
    }
    forms
}

fn page(site: &Site, request: &Request) -> Result<Response> {
    let (path, view) = (&*request.path, request.view(site));
    if let Some((kind, id)) = Address::entity(path)
        && let Some(response) = thing(site, request, kind, &id)?
    {
        return Ok(response);
    }
    let forms = forms(request);
    let negotiated = |offers: &[(&str, Form)], page: Address, data: fn(Format) -> Address| {
        let address = match request.negotiate(offers) {
            Some(Form::Page) => page,
            Some(Form::Rdf(format)) => data(format),
            Some(Form::Nested) => data(Format::JsonLd),
            None => return Ok(reply::not_acceptable(offers)),
        };
        Ok(respond(site, request, site.get(&address, &view)?)?.with(header::VARY, "Accept"))
    };
    match path {
        "" => negotiated(&forms, Address::Home, Address::Dataset),
        ".well-known/void" => {
            let rdf_first = [&forms[1..], &forms[..1]].concat();
            negotiated(&rdf_first, Address::Dumps, Address::Dataset)
        }
        "vocabulary" => negotiated(&forms[..2], Address::Vocabulary, |_| {
            Address::File("vocabulary.ttl".into())
        }),
        _ if path == "dumps" || format!("/{path}/") == site.source.base().web_path() => {
            let name = path.rsplit('/').next().unwrap_or(path);
            Ok(reply::redirect(
                StatusCode::MOVED_PERMANENTLY,
                &format!("./{name}/"),
            ))
        }
        _ => {
            let Some(address) = Address::parse(path) else {
                return respond(site, request, Outcome::Missing);
            };
            match (site.get(&address, &view)?, address) {
                (Outcome::Withdrawn(_), Address::Entity(kind, id, form)) if form != Form::Page => {
                    gone(site, request, kind, &id, form)
                }
                (outcome, _) => respond(site, request, outcome),
            }
        }
    }
}

/// An entity's own IRI names the thing, so it leads on to a document about it. `None` if there is
/// no such entity.
fn thing(site: &Site, request: &Request, kind: Kind, id: &str) -> Result<Option<Response>> {
    let (root, forms) = (request.view(site).root, forms(request));
    let own = Address::Entity(kind, id.into(), Form::Page);
    let described = |_: &_| Ok(Outcome::Document("", Vec::new()));
    let response = match (
        site.with_entity(&own, kind, id, described)?,
        request.negotiate(&forms),
    ) {
        (Outcome::Document(..), None) => return Ok(Some(reply::not_acceptable(&forms))),
        (Outcome::Document(..), Some(form)) => {
            let location = format!("{root}{}", Address::Entity(kind, id.into(), form));
            reply::redirect(StatusCode::SEE_OTHER, &location)
        }
        (Outcome::Moved(to), _) => {
            let location = format!("{root}{to}");
            let iri = location.strip_suffix(".html").unwrap_or(&location);
            reply::redirect(StatusCode::MOVED_PERMANENTLY, iri)
        }
        (Outcome::Withdrawn(_), Some(form)) if form != Form::Page => {
            gone(site, request, kind, id, form)?
        }
        (withdrawn @ Outcome::Withdrawn(_), _) => respond(site, request, withdrawn)?,
        // OpenRefine encodes the links that it makes of our ids, which are encoded already.
        (Outcome::Missing, _) => {
            let decoded = percent_encoding::percent_decode_str(id).decode_utf8_lossy();
            let iri = site.source.base().iri(kind, &decoded);
            if decoded == id || site.source.resource(&iri)?.statements.is_empty() {
                return Ok(None);
            }
            let location = format!("{root}{}", crate::Base::path(kind, &decoded));
            reply::redirect(StatusCode::FOUND, &location)
        }
    };
    Ok(Some(response.with(header::VARY, "Accept")))
}

/// A withdrawn entity's tombstone, as RDF.
fn gone(site: &Site, request: &Request, kind: Kind, id: &str, form: Form) -> Result<Response> {
    match site.tombstone(kind, id, form, &request.view(site))? {
        Outcome::Document(media_type, rdf) => Ok(reply::typed(StatusCode::GONE, media_type, rdf)),
        outcome => respond(site, request, outcome),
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
            format_args!("{}.", Locale::english().word(key)),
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
