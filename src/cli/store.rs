//! The flags that name a store.

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, ValueEnum};
use oxigraph::model::NamedNode;

use crate::remote::{Address, Client, Credentials, Endpoint};
use crate::text::prose::say;
use crate::{Error, Graph, Release, Result, Store};

#[derive(Args, Clone, Copy)]
pub(super) struct Engine {
    /// What answers SPARQL [default: compact]
    #[arg(long, value_name = "STORE")]
    store: Option<Embedded>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Embedded {
    /// The graph itself, which a release has as a file
    Compact,
    /// An oxigraph store: the release's own on disk, or else one loaded into memory
    Oxigraph,
}

impl Engine {
    pub fn is_oxigraph(self) -> bool {
        self.store == Some(Embedded::Oxigraph)
    }

    pub fn store(self, graph: &Graph, release: Option<&Release>) -> Result<Option<Store>> {
        if !self.is_oxigraph() {
            return Ok(None);
        }
        let on_disk = release.and_then(Release::store_on_disk);
        if on_disk.is_none() && release.is_some_and(Release::lists_store) {
            say(
                "warning: the store on disk is damaged, so the graph is loaded\n  help: copy or build the release again\n",
            );
        }
        on_disk.map_or_else(|| Store::load(graph), Ok).map(Some)
    }
}

#[derive(Args)]
#[command(next_help_heading = "A remote store")]
pub(super) struct Remote {
    /// The address at which the store takes SPARQL queries
    #[arg(long, value_name = "URL")]
    pub endpoint: Option<String>,

    /// The graph that has the catalogue [default: the store's default graph]
    #[arg(long, value_name = "IRI")]
    pub graph: Option<String>,

    /// A TOML file with user and password, or token [default: WEMI_USER, WEMI_PASSWORD, WEMI_TOKEN]
    #[arg(long, value_name = "FILE")]
    pub credentials: Option<PathBuf>,
}

impl Remote {
    pub fn graph(&self) -> Result<Option<NamedNode>> {
        let graph = self.graph.as_deref().map(NamedNode::new).transpose();
        graph.map_err(|error| Error::usage(format_args!("the graph is not an IRI: {error}")))
    }

    pub fn client(&self, home: &Address) -> Result<Client> {
        let credentials = Credentials::for_store(self.credentials.as_deref())?;
        Ok(Client::new(home, credentials))
    }

    /// Someone waits for the answer, so a failed query is not tried again.
    pub fn open(&self) -> Result<Option<Endpoint>> {
        let Some(address) = address(self.endpoint.as_deref())? else {
            return match self.graph.is_some() || self.credentials.is_some() {
                true => Err(Error::usage("--graph and --credentials are for a store")
                    .with_help("name one with --endpoint")),
                false => Ok(None),
            };
        };
        let mut client = self.client(&address)?;
        client.retries = 0;
        Ok(Some(Endpoint {
            client: Arc::new(client),
            address,
            graph: self.graph()?,
        }))
    }
}

/// Addresses are not parsed by clap, whose message would repeat a password in one.
pub(super) fn address(text: Option<&str>) -> Result<Option<Address>> {
    text.map(str::parse).transpose()
}
