//! `wemi push`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, value_parser};

use super::settings::Settings;
use super::store::{Remote, address};
use super::{Status, say};
use crate::remote::push::{self, Outcome, Target};
use crate::text::prose::{count, thousands};
use crate::{Error, Release, Result};

/// Send a release to a SPARQL store, and later only what has changed
#[derive(Args)]
#[command(after_help = "\
Example:
  wemi push public --endpoint http://localhost:7879/query")]
pub(super) struct Push {
    /// The release [default: `out` in wemi.toml]
    release: Option<PathBuf>,

    /// Replace a graph that no push wrote
    #[arg(long)]
    replace: bool,

    /// How many triples to send at a time [default: 20000 to a graph store, else 1000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    batch: Option<u32>,

    /// Where to keep a copy of what the store has [default: RELEASE/.wemi-push]
    #[arg(long, value_name = "DIR")]
    state: Option<PathBuf>,

    /// How long to wait for a reply
    #[arg(long, value_name = "SECONDS", default_value = "3600", value_parser = super::seconds)]
    timeout: Duration,

    /// How many times to repeat a request that fails
    #[arg(long, value_name = "N", default_value_t = 4)]
    retries: u32,

    #[command(flatten)]
    remote: Remote,

    /// The address at which it takes updates [default: the endpoint, with /update for /query]
    #[arg(long, value_name = "URL")]
    update: Option<String>,

    /// The address of its Graph Store protocol, which loads faster
    #[arg(long, value_name = "URL")]
    graph_store: Option<String>,
}

impl Push {
    pub fn run(mut self) -> Result<Status> {
        let settings = Settings::find(&[])?;
        // Flags that name a store replace all of [push], so that its credentials go nowhere else.
        if self.remote.endpoint.is_none() && self.update.is_none() && self.graph_store.is_none() {
            let own = settings.push;
            (self.remote.endpoint, self.update, self.graph_store) =
                (own.endpoint, own.update, own.graph_store);
            self.remote.graph = self.remote.graph.or(own.graph);
            self.remote.credentials = self.remote.credentials.or(own.credentials);
        }
        let [query, update, store] = [&self.remote.endpoint, &self.update, &self.graph_store]
            .map(|it| address(it.as_deref()));
        let (query, update, store) = (query?, update?, store?);
        let home = update.as_ref().or(query.as_ref()).or(store.as_ref());
        let home = home.ok_or_else(|| {
            Error::usage("no store is named")
                .with_help("give --endpoint, or add [push] to wemi.toml")
        })?;
        let folder = self.release.or(settings.out).ok_or_else(|| {
            Error::usage("no release is named").with_help("give the folder that `wemi build` wrote")
        })?;
        let release = Release::open(&folder)?;

        let mut client = self.remote.client(home)?;
        (client.timeout, client.retries) = (self.timeout, self.retries);
        let batch = self
            .batch
            .unwrap_or(if store.is_some() { 20_000 } else { 1000 }) as usize;
        let target = Target::new(client, self.remote.graph()?, query, update, store);
        let state = self.state.unwrap_or_else(|| folder.join(".wemi-push"));
        let how = match (push::Push {
            target: &target,
            state,
            batch,
            replace: self.replace,
        })
        .run(&release)?
        {
            Outcome::Unchanged => "Nothing to send".into(),
            Outcome::Loaded => "Sent the whole release".into(),
            Outcome::Updated { added, removed } => {
                format!(
                    "Added {} and removed {}",
                    count(added, "triple"),
                    thousands(removed)
                )
            }
        };
        say(format_args!(
            "{how}: {target} has {}\n",
            count(release.triples(), "triple")
        ));
        Ok(Status::Done)
    }
}
