//! SRU 1.2 and 2.0. It has no notion of change, so each harvest is of the whole result.

use super::{Job, Run, Step, records};
use crate::remote::Client;
use crate::text::prose::{printable, say};
use crate::{Error, Result};

const PAGE_SIZE: u16 = 100;

pub(super) fn start(job: &Job) -> Run {
    Run {
        format: job.format.clone().unwrap_or_else(|| "marcxml".into()),
        ..Run::default()
    }
}

pub(super) fn page(job: &Job, client: &Client, run: &mut Run) -> Result<Step> {
    let start: u64 = run
        .next
        .as_deref()
        .and_then(|next| next.parse().ok())
        .unwrap_or(1);
    let (position, version) = (
        start.to_string(),
        job.sru_version.as_deref().unwrap_or("1.2"),
    );
    let size = job.page_size.unwrap_or(PAGE_SIZE).max(1).to_string();
    let mut parameters = vec![
        ("version", version),
        ("query", job.query.as_deref().unwrap_or("")),
        ("startRecord", &position),
        ("maximumRecords", &size),
        ("recordSchema", &run.format),
    ];
    // 2.0 has no `operation`, and gives `recordPacking` another meaning.
    match version.starts_with('1') {
        true => parameters.extend([("operation", "searchRetrieve"), ("recordPacking", "xml")]),
        false => parameters.push(("recordXMLEscaping", "xml")),
    }
    let reply = job.get(
        client,
        &parameters,
        &["searchRetrieveResponse", "diagnostics", "explainResponse"],
    )?;
    let diagnostic = ["message", "details", "uri"].map(|name| reply.text(name));
    let diagnostic = printable(
        &diagnostic
            .iter()
            .filter(|it| !it.is_empty())
            .copied()
            .collect::<Vec<_>>()
            .join("; "),
    )
    .into_owned();
    let total: Option<u64> = reply.text("numberOfRecords").parse().ok();
    if run.total.is_some() && total.is_some_and(|total| total > 0) && total != run.total {
        return Ok(Step::Lost("the result has changed"));
    }
    // A diagnostic beside records is a warning. Without any, it is the whole answer.
    match (reply.records.is_empty(), diagnostic.is_empty()) {
        (true, false) => return Err(Error::usage(format_args!("{} says: {diagnostic}", job.url))),
        (true, true) if total != Some(0) || start > 1 => {
            return Err(Error::usage(format_args!(
                "{} gives no records from number {start} on",
                job.url
            )));
        }
        (false, false) => say(format_args!("warning: {} says: {diagnostic}\n", job.url)),
        _ => {}
    }
    let mut lines = Vec::new();
    for (position, record) in (start..).zip(&reply.records) {
        if record.marc.is_empty() {
            let cause = if record.message.is_empty() {
                "it is not MARCXML"
            } else {
                &record.message
            };
            say(format_args!(
                "error: record {position} was not delivered: {}\n",
                printable(cause)
            ));
            run.refused += 1;
        } else {
            lines.push(records::line(record));
        }
    }
    run.count(reply.records.len());
    // A server may give fewer records than were asked for, and need not name the next position.
    let next = start + reply.records.len() as u64;
    let is_whole = total.map_or(reply.text("nextRecordPosition").is_empty(), |total| {
        next > total
    });
    (run.next, run.total, run.is_whole) = (Some(next.to_string()), total, is_whole);
    if total.is_none() && reply.records.len().to_string() == size {
        run.doubt = Some("its last page is full, and it gives no number of records".into());
    } else {
        run.doubt = None;
    }
    Ok(Step::Page(lines))
}
