//! Downloads, whole or in a range. A name is only ever looked up among the release's own files.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::Response;

use super::reply::{self, Headed};
use super::request::Request;
use crate::Result;
use crate::pages::{Outcome, Site};

pub(super) const GZIP: &str = "application/gzip";
const CHUNK: u64 = 1 << 18;

pub(super) fn answer(site: &Arc<Site>, request: &Request) -> Result<Response> {
    let name = request.path.strip_prefix("dumps/").unwrap_or("");
    let Some((at, dump)) = site
        .dumps()
        .iter()
        .enumerate()
        .find(|(_, dump)| dump.name == name)
    else {
        return super::routes::respond(site, request, Outcome::Missing);
    };
    let (length, tag) = (dump.checksum.bytes, format!("\"{}\"", dump.checksum.sha256));
    if reply::is_fresh(request, &tag) {
        return Ok(reply::not_modified().with(header::ETAG, tag));
    }
    // A part of a newer dump must not be joined to the start of an older one.
    let is_same = request
        .header(header::IF_RANGE)
        .is_none_or(|known| known == tag);
    let asked = request
        .header(header::RANGE)
        .filter(|_| is_same)
        .and_then(|it| range(it, length));
    if asked.as_ref().is_some_and(Range::is_empty) {
        let refusal = reply::empty(StatusCode::RANGE_NOT_SATISFIABLE);
        return Ok(refusal.with(header::CONTENT_RANGE, format!("bytes */{length}")));
    }

    let Range { start, end } = asked.clone().unwrap_or(0..length);
    let owner = site.clone();
    let chunks = (start..end).step_by(CHUNK as usize).map(move |offset| {
        let mut chunk = vec![0; CHUNK.min(end - offset) as usize];
        owner.dumps()[at].read_at(offset, &mut chunk)?;
        io::Result::Ok(chunk)
    });
    let body = Body::from_stream(futures_util::stream::iter(chunks));
    let media_type = if name.ends_with(".gz") {
        GZIP
    } else {
        &dump.media_type
    };
    let response = match asked {
        Some(_) => reply::typed(StatusCode::PARTIAL_CONTENT, media_type, body).with(
            header::CONTENT_RANGE,
            format!("bytes {start}-{}/{length}", end - 1),
        ),
        None => reply::typed(StatusCode::OK, media_type, body),
    };
    Ok(response
        .with(header::CONTENT_LENGTH, (end - start).to_string())
        .with(header::ACCEPT_RANGES, "bytes")
        .with(header::ETAG, tag))
}

/// `None` for what is to be ignored, which several ranges may be.
fn range(header: &str, length: u64) -> Option<Range<u64>> {
    let (first, last) = header.strip_prefix("bytes=")?.trim().split_once('-')?;
    Some(match (first, last) {
        ("", count) => length.saturating_sub(count.parse().ok()?)..length,
        (first, "") => first.parse().ok()?..length,
        (first, last) => {
            let (first, last): (u64, u64) = (first.parse().ok()?, last.parse().ok()?);
            (first <= last).then_some(first..last.saturating_add(1).min(length))?
        }
    })
}
