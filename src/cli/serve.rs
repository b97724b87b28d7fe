//! `wemi serve`.

use std::net::TcpListener;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, value_parser};

use super::source::Sources;
use super::store::{Engine, Remote};
use super::{Status, say};
use crate::discover::{Local, Source};
use crate::pages::{Look, Site};
use crate::release::About;
use crate::remote::{Endpoint, RemoteCatalogue};
use crate::serve::{Limits, Served, Server};
use crate::text::Digest;
use crate::{Error, Release, Result, sparql};

const POLL: Duration = Duration::from_millis(250);

/// Put the catalogue on the web: pages, RDF for every IRI, search, SPARQL and dumps
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi serve public
  wemi serve --endpoint http://localhost:7879/query --bind 0.0.0.0:8080")]
pub(super) struct Serve {
    /// The address and port to listen on
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:7878")]
    bind: String,

    #[command(flatten)]
    engine: Engine,

    #[command(flatten)]
    sources: Sources,

    #[command(flatten)]
    limits: LimitFlags,

    #[command(flatten)]
    remote: Remote,
}

#[derive(Args)]
#[command(next_help_heading = "Limits of a query")]
struct LimitFlags {
    /// How long it may run, and how long it may wait for its turn
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = super::seconds)]
    timeout: Duration,

    /// How long its text may be
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().query_bytes as u32, value_parser = value_parser!(u32).range(1..=1 << 20))]
    max_query_bytes: u32,

    /// How deep its brackets may be
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting as u8, value_parser = value_parser!(u8).range(1..=sparql::Size::LARGEST.nesting as i64))]
    max_nesting: u8,

    /// How many rows or triples its answer may have
    #[arg(long, value_name = "N", default_value_t = Limits::default().rows)]
    max_rows: usize,

    /// How much it may hold while it sorts, groups or joins
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().memory >> 20)]
    max_memory: usize,

    /// How many may run at once [default: twice the number of cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    max_queries: Option<u16>,
}

impl Serve {
    pub fn run(mut self) -> Result<Status> {
        let endpoint = self.remote.open()?;
        let settings = self.sources.settings_of_release(endpoint.is_none())?;
        let look = settings.look()?;
        if endpoint.is_some() && self.engine.is_oxigraph() {
            return Err(Error::usage("give --store or --endpoint, not both"));
        }
        // A port that is taken should not cost the time of loading.
        let listener = TcpListener::bind(&self.bind).map_err(|error| {
            Error::from(error)
                .about(format_args!("cannot listen on {}", self.bind))
                .with_help("give another address with --bind, such as 127.0.0.1:8080")
        })?;
        let (address, about) = (listener.local_addr()?, settings.about());

        let folder = self
            .sources
            .release()?
            .and(self.sources.paths.first().cloned());
        let watch = folder.map(|folder| Watch {
            stamp: Release::stamp(&folder),
            folder,
            endpoint: endpoint.clone(),
            about: about.clone(),
            look: look.clone(),
            engine: self.engine,
        });
        let served = match (&watch, endpoint) {
            (Some(watch), _) => watch.load()?,
            (None, Some(endpoint)) if self.sources.paths.is_empty() => {
                let catalogue =
                    RemoteCatalogue::new(endpoint, self.sources.reading.base(&settings)?)?;
                Site::new(Box::new(catalogue), about, None)?
                    .with_look(look)
                    .into()
            }
            (None, Some(_)) => {
                return Err(Error::usage(
                    "with --endpoint, the only source can be a release, whose dumps are served",
                ));
            }
            (None, None) => {
                let graph = self.sources.load(&settings, None)?.graph;
                let store = self.engine.store(&graph, None)?;
                let site = Site::new(Box::new(Local::new(graph).prepared()?), about, None)?;
                Served::new(site.with_look(look), store)
            }
        };
        crate::progress::end();
        let server = Server::new(served, self.limits.resolve());
        if let Some(watch) = watch {
            let server = server.clone();
            std::thread::spawn(move || watch.follow(&server));
        }
        server.run(listener, || {
            say(format_args!("Listening on http://{address}/\n"))
        })?;
        Ok(Status::Done)
    }
}

impl LimitFlags {
    fn resolve(&self) -> Limits {
        Limits {
            query_bytes: self.max_query_bytes as usize,
            nesting: self.max_nesting.into(),
            time: self.timeout,
            rows: self.max_rows,
            memory: self.max_memory.saturating_mul(1 << 20),
            queries: self
                .max_queries
                .map_or(Limits::default().queries, usize::from),
        }
    }
}

/// A release that a build may replace.
struct Watch {
    folder: PathBuf,
    stamp: Digest,
    endpoint: Option<Endpoint>,
    about: About,
    look: Look,
    engine: Engine,
}

impl Watch {
    fn load(&self) -> Result<Served> {
        let release = Release::open(&self.folder)?;
        let dumps = release.dumps()?;
        let source: Box<dyn Source> = match self.endpoint.clone() {
            Some(endpoint) => Box::new(RemoteCatalogue::new(
                endpoint,
                Some(release.base().clone()),
            )?),
            None => Box::new(super::show::indexed(&release)?.prepared()?),
        };
        let store = match source.graph() {
            Some(graph) => self.engine.store(graph, Some(&release))?,
            None => None,
        };
        let about = self.about.clone().or(release.about().clone());
        let site = Site::new(source, about, Some(dumps))?.with_look(self.look.clone());
        Ok(Served::new(site, store))
    }

    /// A release that does not open may be one that is still being copied, so it is tried again.
    fn follow(mut self, server: &Arc<Server>) {
        let (mut failed, mut wait) = (None, POLL);
        loop {
            std::thread::sleep(wait);
            let stamp = Release::stamp(&self.folder);
            match (stamp != self.stamp).then(|| self.load()) {
                None => {}
                Some(Ok(served)) => {
                    server.replace(served);
                    (self.stamp, wait) = (stamp, POLL);
                    say("Serving the new release\n");
                }
                Some(Err(error)) => {
                    wait = (wait * 2).min(Duration::from_secs(10));
                    if failed.replace(stamp) != Some(stamp) {
                        say(format_args!(
                            "warning: the earlier release stays in service: {error}\n"
                        ));
                    }
                }
            }
        }
    }
}
