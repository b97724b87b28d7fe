//! OAI-PMH 2.0. The numbers are those of its sections.

use super::reply::Reply;
use super::{Job, Run, Step, records};
use crate::remote::Client;
use crate::{Error, Result};

const ROOT: &[&str] = &["OAI-PMH"];

/// Koha, Alma, FOLIO and DSpace each have their own name for MARCXML. The fullest come first.
const PREFIXES: &[&str] = &[
    "marc21_withholdings",
    "marc21",
    "marcxml",
    "marc",
    "marcxchange",
];

pub(super) fn start(job: &Job, client: &Client, since: Option<&str>) -> Result<Run> {
    let identity = checked(job, job.get(client, &[("verb", "Identify")], ROOT)?)?;
    // 3.3.1: every repository takes days, and a finer `from` than it supports is an error.
    let length = if identity.text("granularity").contains("hh") {
        20
    } else {
        10
    };
    let from = since.map(|since| since.get(..length).unwrap_or(since).to_owned());
    if from.is_some() && identity.text("deletedRecord") != "persistent" {
        crate::text::prose::say(
            "note: this server may not report deletions; harvest with --full now and then\n",
        );
    }
    let format = match &job.format {
        Some(format) => format.clone(),
        None => marc_prefix(job, client)?,
    };
    // The server's clock decides what is new, so the next `from` is by that and not by ours.
    let time = identity.text("responseDate");
    let started = time
        .get(..19)
        .filter(|_| time.ends_with('Z'))
        .map(|it| format!("{it}Z"));
    Ok(Run {
        started: started.unwrap_or_else(|| time.chars().take(10).collect()),
        from,
        format,
        ..Run::default()
    })
}

fn marc_prefix(job: &Job, client: &Client) -> Result<String> {
    let formats = checked(
        job,
        job.get(client, &[("verb", "ListMetadataFormats")], ROOT)?,
    )?;
    let offered: Vec<&str> = formats.all("metadataPrefix").collect();
    let named = PREFIXES
        .iter()
        .find_map(|known| offered.iter().find(|it| it.eq_ignore_ascii_case(known)));
    let is_marc =
        |namespace: &str| namespace.contains("MARC21/slim") || namespace.contains("marcxchange");
    let by_namespace = offered
        .iter()
        .zip(formats.all("metadataNamespace"))
        .find(|it| is_marc(it.1));
    named
        .or(by_namespace.map(|it| it.0))
        .map(|it| (*it).to_owned())
        .ok_or_else(|| {
            Error::usage(format_args!(
                "{} offers no MARC, only: {}",
                job.url,
                offered.join(", ")
            ))
            .with_help("if one of them is MARCXML, name it with --metadata-prefix")
        })
}

pub(super) fn page(job: &Job, client: &Client, run: &mut Run) -> Result<Step> {
    let mut parameters = vec![("verb", "ListRecords")];
    match &run.next {
        // 3.5: a token is the only argument.
        Some(token) => parameters.push(("resumptionToken", token)),
        None => {
            let optional = [
                ("metadataPrefix", Some(&run.format)),
                ("set", job.set.as_ref()),
                ("from", run.from.as_ref()),
            ];
            parameters.extend(
                optional
                    .into_iter()
                    .filter_map(|(name, value)| Some((name, value?.as_str()))),
            );
        }
    }
    let reply = job.get(client, &parameters, ROOT)?;
    let reply = match reply.attribute("error", "code") {
        Some("badResumptionToken") if run.next.is_some() => {
            return Ok(Step::Lost("the resumption token has expired"));
        }
        Some("noRecordsMatch") => {
            run.doubt = run
                .next
                .as_ref()
                .map(|_| "it says that a later page has no records".into());
            Reply::default()
        }
        // 3.2: only a list can say that it has ended.
        None if !reply.has("ListRecords") || reply.has("error") => {
            return Err(Error::usage(format_args!(
                "{} gives neither a list nor an error code",
                job.url
            )));
        }
        _ => checked(job, reply)?,
    };
    run.count(reply.records.len());
    // 3.5: the last page has an empty token, or none.
    let next = Some(reply.text("resumptionToken").to_owned()).filter(|token| !token.is_empty());
    run.total = reply
        .attribute("resumptionToken", "completeListSize")
        .and_then(|it| it.parse().ok())
        .or(run.total);
    (run.is_whole, run.next, run.last_page) = (next.is_none(), next, reply.digest());
    if reply.records.iter().any(|it| !it.is_deleted)
        && reply.records.iter().all(|it| it.marc.is_empty())
    {
        return Err(Error::usage(format_args!(
            "the records of {} in {} are not MARCXML",
            job.url, run.format
        )));
    }
    let (usable, refused): (Vec<_>, Vec<_>) = reply
        .records
        .iter()
        .partition(|it| it.is_deleted || !it.marc.is_empty());
    for record in &refused {
        crate::text::prose::say(format_args!(
            "error: {} came with no MARC record\n",
            crate::text::prose::printable(&record.identifier)
        ));
    }
    run.refused += refused.len();
    Ok(Step::Page(usable.into_iter().map(records::line).collect()))
}

fn checked(job: &Job, reply: Reply) -> Result<Reply> {
    match reply.attribute("error", "code") {
        Some(code) => Err(Error::usage(crate::text::prose::printable(&format!(
            "{} says {code}: {}",
            job.url,
            reply.text("error")
        )))),
        None => Ok(reply),
    }
}
