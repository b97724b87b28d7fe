//! The kinds of response.

use std::fmt::Display;

use axum::body::Body;
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::response::Response;

use super::request::Request;
use crate::Error;

pub(super) const JSON: &str = "application/json";

pub(super) trait Headed {
    fn with(self, name: HeaderName, value: impl AsRef<str>) -> Self;
}

impl Headed for Response {
    fn with(mut self, name: HeaderName, value: impl AsRef<str>) -> Self {
        if let Ok(value) = HeaderValue::from_str(value.as_ref()) {
            self.headers_mut().append(name, value);
        }
        self
    }
}

pub(super) fn typed(status: StatusCode, media_type: &str, body: impl Into<Body>) -> Response {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    let charset = if media_type.starts_with("text/") {
        "; charset=utf-8"
    } else {
        ""
    };
    response.with(header::CONTENT_TYPE, format!("{media_type}{charset}"))
}

pub(super) fn plain(status: StatusCode, message: impl Display) -> Response {
    typed(status, "text/plain", format!("{message}\n"))
}

/// A document with its ETag, or 304 if the client has it.
pub(super) fn document(request: &Request, media_type: &str, content: Vec<u8>) -> Response {
    // It is weak, since compression changes the bytes.
    let tag = format!("\"{:016x}\"", xxhash_rust::xxh3::xxh3_64(&content));
    let response = match is_fresh(request, &tag) {
        true => not_modified(),
        false => typed(StatusCode::OK, media_type, content),
    };
    response
        .with(header::ETAG, format!("W/{tag}"))
        .with(header::CACHE_CONTROL, "no-cache")
}

pub(super) fn is_fresh(request: &Request, tag: &str) -> bool {
    let mut known = request
        .header(header::IF_NONE_MATCH)
        .unwrap_or("")
        .split(',')
        .map(str::trim);
    request.method.is_safe()
        && known.any(|known| known == "*" || known.trim_start_matches("W/") == tag)
}

pub(super) fn not_modified() -> Response {
    empty(StatusCode::NOT_MODIFIED)
}

pub(super) fn empty(status: StatusCode) -> Response {
    let mut response = Response::default();
    *response.status_mut() = status;
    response
}

pub(super) fn redirect(status: StatusCode, location: &str) -> Response {
    plain(status, location).with(header::LOCATION, location)
}

pub(super) fn not_acceptable<T>(offers: &[(&str, T)]) -> Response {
    let names: Vec<&str> = offers.iter().map(|offer| offer.0).collect();
    plain(
        StatusCode::NOT_ACCEPTABLE,
        format_args!("This is there as {}.", names.join(", ")),
    )
    .with(header::VARY, "Accept")
}

pub(super) fn wrong_method(allowed: &str) -> Response {
    plain(
        StatusCode::METHOD_NOT_ALLOWED,
        format_args!("Use {allowed}."),
    )
    .with(header::ALLOW, allowed)
}

/// The cause may name a store or a file, so it is for the operator alone.
pub(super) fn failure(error: &Error) -> Response {
    crate::text::prose::say(format_args!("error: {error}\n"));
    plain(
        StatusCode::SERVICE_UNAVAILABLE,
        "The catalogue cannot be read just now.",
    )
}
