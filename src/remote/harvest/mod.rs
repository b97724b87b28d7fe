//! Keeps a folder up to date with a library system's records.
//!
//! `oai` and `sru` each walk through a list. Every page is saved with the place in that list, so
//! that a run can be taken up again. Only a whole list is merged into the `records` that a build
//! reads.

mod oai;
mod parser;
mod records;
mod reply;
mod sru;

use std::path::PathBuf;

use hashbrown::HashSet;
use serde::{Deserialize, Serialize};

pub(crate) use self::records::Counts;
use self::reply::Reply;
use super::client::Failure;
use super::refusal::Refusal;
use super::state::Folder;
use super::{Address, Client};
use crate::progress::Progress;
use crate::text::prose::{count, say};
use crate::{Error, Result};

/// How many times a list may have to be started again.
const RESTARTS: usize = 3;

/// What to harvest, from flags or from `[[harvest]]` in `wemi.toml`.
#[derive(Clone, Deserialize, PartialEq)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Job {
    pub url: Address,
    pub out: PathBuf,
    pub set: Option<String>,
    /// OAI-PMH's metadata prefix, or SRU's record schema.
    pub format: Option<String>,
    /// In CQL. With it, the server is taken to speak SRU.
    pub query: Option<String>,
    pub sru_version: Option<String>,
    pub page_size: Option<u16>,
    pub credentials: Option<PathBuf>,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct State {
    /// What the folder is a harvest of.
    source: String,
    /// The server's time at the start of the last whole run.
    harvested: Option<String>,
    run: Option<Run>,
}

/// A list that is not yet whole.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
struct Run {
    started: String,
    /// With none, the list replaces all earlier records.
    from: Option<String>,
    format: String,
    /// A resumption token or a position.
    next: Option<String>,
    total: Option<u64>,
    pages: usize,
    /// A digest of the last one, since some servers keep one token for a whole list.
    last_page: String,
    is_whole: bool,
    refused: usize,
    /// How many records have come. A run that was saved without it is not checked against `total`.
    received: Option<u64>,
    /// Why the list may have ended before its end.
    doubt: Option<String>,
}

impl Run {
    fn restart(&mut self) {
        *self = Self {
            started: self.started.clone(),
            from: self.from.clone(),
            format: self.format.clone(),
            ..Self::default()
        };
    }

    fn count(&mut self, records: usize) {
        let before = if self.pages == 0 {
            Some(0)
        } else {
            self.received
        };
        self.received = before.map(|before| before + records as u64);
    }

    /// The server's own count goes before any other sign that the list is whole or is not.
    fn doubt(&self) -> Option<String> {
        match self.received.zip(self.total) {
            Some((received, total)) if received < total => Some(format!(
                "the server announced {total} records and sent {received}"
            )),
            Some(_) => None,
            None => self.doubt.clone(),
        }
    }
}

enum Step {
    /// Its lines of `records`.
    Page(Vec<String>),
    /// The place in the list is no longer valid.
    Lost(&'static str),
}

pub(crate) struct Outcome {
    pub counts: Counts,
    /// Records that the server could not deliver, or that a doubtful list lacks.
    pub refused: usize,
}

impl Job {
    /// `from` is a date to start at. `is_full` takes the whole list again.
    pub fn run(&self, client: &Client, from: Option<&str>, is_full: bool) -> Result<Outcome> {
        let folder = self.folder()?;
        let mut state: State = folder.load()?;
        let parts =
            [&self.set, &self.format, &self.query].map(|part| part.as_deref().unwrap_or(""));
        let source = format!("{} {}", self.url, parts.join(" "))
            .trim()
            .to_owned();
        if !state.source.is_empty() && state.source != source && !is_full {
            return Err(Error::usage(format_args!(
                "{} is a harvest of {}",
                self.out.display(),
                state.source
            ))
            .with_help("give another folder, or replace its records with --full"));
        }
        let since = from
            .or(state
                .harvested
                .as_deref()
                .filter(|_| self.out.join(records::FILE).exists()))
            .filter(|_| !is_full);
        let is_as_asked = |run: &Run| {
            state.source == source && (!is_full || run.from.is_none()) && from.is_none()
        };
        let mut run = match (state.run.clone().filter(is_as_asked), &self.query) {
            (Some(run), _) => run,
            (None, Some(_)) => sru::start(self),
            (None, None) => oai::start(self, client, since)?,
        };
        state.source = source;

        let mut restarts = 0;
        let mut progress = None;
        let mut places = HashSet::new();
        while !run.is_whole {
            let step = if self.query.is_some() {
                sru::page
            } else {
                oai::page
            };
            let resume = "run it again, and it goes on from here";
            match step(self, client, &mut run).map_err(|it| {
                if run.pages > 0 {
                    it.with_help(resume)
                } else {
                    it
                }
            })? {
                Step::Page(_)
                    if !run.is_whole
                        && !places.insert((run.next.clone(), run.last_page.clone())) =>
                {
                    return Err(Error::usage(format_args!(
                        "{} gives the same page again and again",
                        self.url
                    )));
                }
                Step::Page(lines) => {
                    records::save_page(&folder, run.pages, &lines)?;
                    run.pages += 1;
                    progress
                        .get_or_insert_with(|| Progress::new("Harvesting", "records", run.total))
                        .add(lines.len() as u64);
                }
                Step::Lost(cause) if restarts == RESTARTS => {
                    return Err(Error::usage(format_args!(
                        "{}: {cause}, again and again",
                        self.url
                    )));
                }
                Step::Lost(cause) => {
                    say(format_args!(
                        "note: {cause}, so the list is started again\n"
                    ));
                    run.restart();
                    places.clear();
                    restarts += 1;
                    progress = None;
                }
            }
            state.run = Some(run.clone());
            folder.save(&state)?;
        }
        drop(progress);

        let outcome = self.merge(&folder, &mut state, run)?;
        state.run = None;
        folder.save(&state)?;
        records::remove_pages(&folder);
        Ok(outcome)
    }

    /// A list that may be incomplete deletes nothing, and the next run asks for its time again.
    fn merge(&self, folder: &Folder, state: &mut State, run: Run) -> Result<Outcome> {
        let list = records::List::read(folder, run.pages, self.query.is_some())?;
        let repeats = || {
            format!(
                "{} came twice, perhaps in place of others",
                count(list.repeats, "record")
            )
        };
        let doubt = run.doubt().or_else(|| (list.repeats > 0).then(repeats));
        let is_all = run.from.is_none() && run.refused == 0 && doubt.is_none();
        if !list.shared.is_empty() {
            say(format_args!(
                "warning: different records share {}; all are saved, and a build names them\n",
                count(list.shared.len(), "control number")
            ));
        }
        let counts = list.merge(&self.out, !is_all)?;
        let mut refused = run.refused;
        // A run from a date that the user gave may have left a gap after the last one.
        let leaves_gap = state
            .harvested
            .as_ref()
            .zip(run.from.as_ref())
            .is_some_and(|(last, from)| from > last);
        if let Some(doubt) = doubt {
            say(format_args!(
                "warning: the list may be incomplete, so nothing that it lacks is deleted: {doubt}\n"
            ));
            refused += if run.from.is_none() {
                counts.unlisted
            } else {
                0
            };
        } else if !leaves_gap {
            state.harvested = Some(run.started).filter(|time| !time.is_empty());
        }
        Ok(Outcome { counts, refused })
    }

    fn folder(&self) -> Result<Folder> {
        let own = self.out.join(".wemi-harvest");
        if !own.exists() && self.out.join(records::FILE).exists() {
            return Err(Error::usage(format_args!(
                "{} has a {} that no harvest wrote",
                self.out.display(),
                records::FILE
            ))
            .with_help("give another folder"));
        }
        Folder::open(own)
    }

    fn get(&self, client: &Client, parameters: &[(&str, &str)], roots: &[&str]) -> Result<Reply> {
        let read = |response| {
            let reply = Reply::read(response)?;
            if roots.contains(&&*reply.root) {
                return Ok(reply);
            }
            let error = Error::usage(format_args!("the reply is not {}", roots[0]));
            Err(Failure::Lasting(error.with_help(
                "give the base address of OAI-PMH, or that of SRU with --query",
            )))
        };
        // Some servers give the protocol's errors an HTTP status too.
        let understand = |refusal: &Refusal| {
            let reply = Reply::read(&refusal.body[..]).ok()?;
            let code = reply.attribute("error", "code");
            let is_final = match refusal.status.as_u16() {
                401 | 403 | 408 | 429 => false,
                500.. => code == Some("badResumptionToken"),
                _ => code.is_some() || reply.has("diagnostic"),
            };
            (is_final && roots.contains(&&*reply.root) && reply.records.is_empty()).then_some(reply)
        };
        client.exchange_or_refusal(
            reqwest::Method::GET,
            &self.url.with(parameters),
            &Ok,
            read,
            understand,
        )
    }
}
