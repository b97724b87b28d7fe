//! `wemi harvest`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::settings::Settings;
use super::{Status, say};
use crate::remote::harvest::Job;
use crate::remote::{Client, Credentials};
use crate::text::prose::{count, thousands};
use crate::{Error, Result};

/// Fetch a library system's records by OAI-PMH or SRU, and later only what has changed
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi harvest https://opac.example.org/cgi-bin/koha/oai.pl --out records
  wemi harvest https://sru.example.org/catalogue --query 'dc.creator=kivi' --out kivi")]
pub(super) struct Harvest {
    /// The server's base address [default: each [[harvest]] in wemi.toml]
    url: Option<String>,

    /// The folder to keep the records in, which is a source for `build` [default: harvest]
    #[arg(short, long, value_name = "DIR", requires = "url")]
    out: Option<PathBuf>,

    /// The OAI-PMH set to harvest
    #[arg(long, requires = "url", conflicts_with = "query")]
    set: Option<String>,

    /// The name that the server has for MARCXML [default: found out, or for SRU marcxml]
    #[arg(
        long,
        value_name = "NAME",
        visible_alias = "record-schema",
        requires = "url"
    )]
    metadata_prefix: Option<String>,

    /// Search by SRU with this CQL query
    #[arg(long, value_name = "CQL", requires = "url")]
    query: Option<String>,

    /// The version of SRU [default: 1.2]
    #[arg(long, value_name = "VERSION", value_parser = ["1.1", "1.2", "2.0"], requires = "query")]
    sru_version: Option<String>,

    /// How many records to ask SRU for at a time [default: 100]
    #[arg(long, value_name = "N", requires = "query")]
    page_size: Option<u16>,

    /// Take what has changed since this day, as YYYY-MM-DD [default: since the last harvest]
    #[arg(long, value_name = "DATE", value_parser = day, conflicts_with_all = ["full", "query"])]
    from: Option<String>,

    /// Take every record again, and drop those that the server no longer has
    #[arg(long)]
    full: bool,

    /// The least time between two requests
    #[arg(long, value_name = "SECONDS", default_value = "0.5", value_parser = super::seconds)]
    delay: Duration,

    /// How long the server may be silent
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = super::seconds)]
    timeout: Duration,

    /// How many times to repeat a request that fails
    #[arg(long, value_name = "N", default_value_t = 5)]
    retries: u32,

    /// A TOML file with user and password, or token
    #[arg(long, value_name = "FILE", requires = "url")]
    credentials: Option<PathBuf>,
}

impl Harvest {
    pub fn run(self) -> Result<Status> {
        let jobs = match self.url {
            Some(url) => vec![Job {
                url: url.parse()?,
                out: self.out.unwrap_or_else(|| "harvest".into()),
                set: self.set,
                format: self.metadata_prefix,
                query: self.query,
                sru_version: self.sru_version,
                page_size: self.page_size,
                credentials: self.credentials,
            }],
            None => Settings::find(&[])?.harvest,
        };
        if jobs.is_empty() {
            return Err(Error::usage("no server is named")
                .with_help("give its address, or add [[harvest]] to wemi.toml"));
        }
        let mut refused = 0;
        for job in jobs {
            let credentials = job
                .credentials
                .as_deref()
                .map(Credentials::open)
                .transpose()?;
            let mut client = Client::new(&job.url, credentials.unwrap_or_default());
            (client.pause, client.timeout, client.retries) =
                (self.delay, self.timeout, self.retries);
            let outcome = job.run(&client, self.from.as_deref(), self.full)?;
            let counts = outcome.counts;
            let [added, changed, deleted] =
                [counts.added, counts.changed, counts.deleted].map(thousands);
            say(format_args!(
                "{} has {}: {added} added, {changed} changed, {deleted} deleted\n",
                job.out.display(),
                count(counts.total, "record")
            ));
            refused += outcome.refused;
        }
        Ok(Status::fault_if(refused > 0))
    }
}

fn day(text: &str) -> Result<String, &'static str> {
    let is_day = text.len() == 10 && text.parse::<oxsdatatypes::Date>().is_ok();
    is_day.then(|| text.into()).ok_or("write it as 2025-01-31")
}
