//! Keeps a folder up to date with a library system's records.
//!
//! `oai` and `sru` each walk through a list. Every page is saved with the place in that list, so
//! that a run can be taken up again. Only a whole list is merged into the `records` that a build
//! reads.

mod oai;
mod records;
mod reply;
mod sru;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub(crate) use self::records::Counts;
use self::reply::Reply;
use super::client::Failure;
use super::state::Folder;
use super::{Address, Client};
use crate::progress::Progress;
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
}

enum Step {
    /// Its lines of `records`.
    Page(Vec<String>),
    /// The place in the list is no longer valid.
    Lost(&'static str),
}

pub(crate) struct Outcome {
    pub counts: Counts,
    /// Records that the server could not deliver.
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

        let (mut restarts, mut progress) = (0, None);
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
                    crate::text::prose::say(format_args!(
                        "note: {cause}, so the list is started again\n"
                    ));
                    (
                        run.next,
                        run.total,
                        run.pages,
                        run.refused,
                        restarts,
                        progress,
                    ) = (None, None, 0, 0, restarts + 1, None);
                }
            }
            state.run = Some(run.clone());
            folder.save(&state)?;
        }
        drop(progress);

        // A record that the server could not deliver must not be taken to be gone.
        let counts = records::merge(
            &folder,
            run.pages,
            &self.out,
            run.from.is_some() || run.refused > 0,
        )?;
        // A run from a date that the user gave may have left a gap after the last one.
        let is_gapless = state
            .harvested
            .as_ref()
            .zip(run.from.as_ref())
            .is_none_or(|(last, from)| from <= last);
        state.harvested = if is_gapless {
            Some(run.started).filter(|it| !it.is_empty())
        } else {
            state.harvested
        };
        state.run = None;
        folder.save(&state)?;
        records::remove_pages(&folder);
        Ok(Outcome {
            counts,
            refused: run.refused,
        })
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
        client.exchange(
            reqwest::Method::GET,
            &self.url.with(parameters),
            &Ok,
            |response| {
                let reply = Reply::read(response)?;
                if roots.contains(&&*reply.root) {
                    return Ok(reply);
                }
                let error = Error::usage(format_args!("the reply is not {}", roots[0]));
                Err(Failure::Lasting(error.with_help(
                    "give the base address of OAI-PMH, or that of SRU with --query",
                )))
            },
        )
    }
}
