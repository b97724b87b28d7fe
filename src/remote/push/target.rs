//! The requests of a push, by SPARQL 1.1 Update and the Graph Store protocol.

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{Literal, NamedNode};
use reqwest::blocking::RequestBuilder;
use reqwest::{Method, Url, header};

use super::lines::Lines;
use crate::remote::client::Failure;
use crate::remote::endpoint::text;
use crate::remote::{Address, Client, Endpoint};
use crate::text::{Digest, opaque_id};
use crate::{Error, Result};

/// The graph that says which dump each other graph has.
const MARKS: &str = "<urn:x-wemi:pushed>";
const IDENTIFIER: &str = "<http://purl.org/dc/terms/identifier>";

pub(crate) struct Target {
    client: Arc<Client>,
    graph: Option<NamedNode>,
    /// Where it takes queries, and where updates.
    sparql: Option<(Endpoint, Address)>,
    graph_store: Option<Address>,
}

impl Target {
    pub fn new(
        client: Client,
        graph: Option<NamedNode>,
        query: Option<Address>,
        update: Option<Address>,
        graph_store: Option<Address>,
    ) -> Self {
        let client = Arc::new(client);
        let sparql = query.or(update.clone()).map(|address| {
            // Oxigraph and Fuseki have `update` beside `query`. Most others have one address.
            let beside = address
                .0
                .path()
                .ends_with("/query")
                .then(|| address.0.join("update").ok());
            let update = update
                .or(beside.flatten().map(Address))
                .unwrap_or_else(|| address.clone());
            (
                Endpoint {
                    client: client.clone(),
                    address,
                    graph: None,
                },
                update,
            )
        });
        Self {
            client,
            graph,
            sparql,
            graph_store,
        }
    }

    pub(super) fn has_update(&self) -> bool {
        self.sparql.is_some()
    }

    pub(super) fn mark(&self) -> Result<Option<String>> {
        let query = format!(
            "SELECT ?mark {{ GRAPH {MARKS} {{ {} {IDENTIFIER} ?mark }} }}",
            self.staging()
        );
        Ok(self
            .sparql()?
            .0
            .select(&query)?
            .first()
            .map(|row| text(row, "mark").into()))
    }

    pub(super) fn set_mark(&self, mark: &str) -> Result<()> {
        let about = format!("{} {IDENTIFIER}", self.staging());
        // The graph is never left without a mark, which would make it look like someone else's.
        let mark = Literal::from(mark);
        self.update(&format!(
            "INSERT DATA {{ GRAPH {MARKS} {{ {about} {mark} }} }}"
        ))?;
        let old = format!("GRAPH {MARKS} {{ {about} ?old }}");
        self.update(&format!(
            "DELETE {{ {old} }} WHERE {{ {old} FILTER(STR(?old) != {mark}) }}"
        ))
    }

    pub(super) fn count(&self, is_staging: bool) -> Result<usize> {
        self.sparql()?.0.count(&format!(
            "SELECT (COUNT(*) AS ?n) {{ {} }}",
            self.within(is_staging, "?s ?p ?o")
        ))
    }

    /// Whether a query that names no graph would see our marks and the staging graph too.
    pub(super) fn sees_every_graph(&self) -> Result<bool> {
        const PROBE: &str = "<urn:x-wemi:probe>";
        if self.graph.is_some() {
            return Ok(false);
        }
        let remove = format!("DROP SILENT GRAPH {PROBE}");
        self.update(&format!(
            "INSERT DATA {{ GRAPH {PROBE} {{ {PROBE} {PROBE} {PROBE} }} }}"
        ))?;
        let with_probe = self.count(false);
        self.update(&remove)?;
        Ok(with_probe? > self.count(false)?)
    }

    pub(super) fn insert(&self, triples: &str, is_staging: bool) -> Result<()> {
        match self.graph_store_url(is_staging) {
            Some(url) => self.send(Method::POST, &url, "text/turtle", triples),
            None => self.update(&format!(
                "INSERT DATA {{ {} }}",
                self.within(is_staging, triples)
            )),
        }
    }

    pub(super) fn delete(&self, triples: &str) -> Result<()> {
        // Some stores compile an update to SQL, and refuse a long one.
        let lines: Vec<&str> = triples.lines().collect();
        lines.chunks(500).try_for_each(|part| {
            self.update(&format!(
                "DELETE DATA {{ {} }}",
                self.within(false, &part.join("\n"))
            ))
        })
    }

    pub(super) fn clear_staging(&self) -> Result<()> {
        self.update(&format!("DROP SILENT GRAPH {}", self.staging()))
    }

    pub(super) fn put_staging_in_service(&self) -> Result<()> {
        let graph = self
            .graph
            .as_ref()
            .map_or("DEFAULT".into(), ToString::to_string);
        // Unlike MOVE, this does no harm if the reply is lost and it is sent again.
        self.update(&format!("COPY {} TO {graph}", self.staging()))?;
        self.clear_staging()
    }

    pub(super) fn put(&self, lines: &Lines) -> Result<()> {
        let file = tempfile::NamedTempFile::new()?;
        let mut out = BufWriter::new(&file);
        lines
            .open()?
            .try_for_each(|line| writeln!(out, "{}", line?))?;
        out.flush()?;
        let complete = |request: RequestBuilder| {
            Ok(request
                .header(header::CONTENT_TYPE, "text/turtle")
                .body(file.reopen()?))
        };
        self.client
            .exchange(Method::PUT, &self.own_url()?, &complete, |_| Ok(()))
    }

    pub(super) fn count_by_download(&self) -> Result<usize> {
        let complete = |request: RequestBuilder| Ok(request.header(header::ACCEPT, "text/turtle"));
        let counted = self
            .client
            .exchange(Method::GET, &self.own_url()?, &complete, |response| {
                let triples = RdfParser::from_format(RdfFormat::Turtle)
                    .lenient()
                    .for_reader(response);
                triples
                    .map(|triple| triple.map(|_| 1))
                    .sum::<Result<usize, _>>()
                    .map_err(|it| Failure::from(io::Error::from(it)))
            });
        match counted {
            Err(error) if error.kind() == crate::ErrorKind::Io(io::ErrorKind::NotFound) => Ok(0),
            counted => counted,
        }
    }

    /// Also what the graph is called in the marks, where the default graph needs a name.
    fn staging(&self) -> NamedNode {
        let id = opaque_id(Digest::of(self.graph.iter().map(NamedNode::as_str)));
        NamedNode::new_unchecked(format!("urn:x-wemi:staging:{id}"))
    }

    fn named(&self, is_staging: bool) -> Option<NamedNode> {
        if is_staging {
            Some(self.staging())
        } else {
            self.graph.clone()
        }
    }

    fn within(&self, is_staging: bool, triples: &str) -> String {
        self.named(is_staging).map_or(triples.into(), |graph| {
            format!("GRAPH {graph} {{ {triples} }}")
        })
    }

    fn graph_store_url(&self, is_staging: bool) -> Option<Url> {
        let graph = self.named(is_staging);
        Some(
            self.graph_store.as_ref()?.with(&[graph
                .as_ref()
                .map_or(("default", ""), |it| ("graph", it.as_str()))]),
        )
    }

    fn own_url(&self) -> Result<Url> {
        self.graph_store_url(false)
            .ok_or_else(|| Error::usage("no store is named"))
    }

    fn sparql(&self) -> Result<&(Endpoint, Address)> {
        self.sparql
            .as_ref()
            .ok_or_else(|| Error::usage("no endpoint is named"))
    }

    fn update(&self, update: &str) -> Result<()> {
        let form = form_urlencoded::Serializer::new(String::new())
            .append_pair("update", update)
            .finish();
        self.send(
            Method::POST,
            &self.sparql()?.1.0,
            "application/x-www-form-urlencoded",
            &form,
        )
    }

    fn send(&self, method: Method, url: &Url, media_type: &str, body: &str) -> Result<()> {
        let complete = |request: RequestBuilder| {
            Ok(request
                .header(header::CONTENT_TYPE, media_type)
                .body(body.to_owned()))
        };
        self.client
            .exchange(method, url, &complete, |mut response| {
                Ok(io::copy(&mut response, &mut io::sink()).map(drop)?)
            })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.graph {
            Some(graph) => write!(f, "the graph {graph}"),
            None => write!(f, "the default graph"),
        }?;
        let address = self
            .sparql
            .as_ref()
            .map(|it| &it.0.address)
            .or(self.graph_store.as_ref());
        address
            .iter()
            .try_for_each(|address| write!(f, " of {address}"))
    }
}
