//! `/sparql`: the SPARQL 1.1 Protocol, for queries only.
//!
//! A query runs on a thread of its own, within its budget. `results` writes its answer to a
//! `stream`, which the response reads.

mod results;
mod stream;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use axum::http::{Method, StatusCode, header};
use axum::response::Response;
use oxigraph::model::NamedNode;
use spareval::QueryResults;
use spargebra::algebra::QueryDataset;

use self::results::Form;
use self::stream::{Head, Sink};
use super::reply::{self, Headed};
use super::request::{FORM, Request};
use super::routes::RDF;
use super::{Limits, Server, completion, editor};

use crate::pages::{HTML, Site};
use crate::question::Asked;
use crate::sparql::{self, Budget, Overrun};
use crate::text::prose::{printable, say, thousands};
use crate::{Error, ErrorKind, Store};

/// The optimizer cannot be interrupted, and its time grows with the square of this.
const PARTS: usize = 2000;

pub(super) struct Refusal(pub StatusCode, pub String);

pub(super) async fn answer(server: &Arc<Server>, site: Arc<Site>, request: Request) -> Response {
    if ![Method::GET, Method::HEAD, Method::POST].contains(&request.method) {
        return reply::wrong_method("GET, HEAD, POST, OPTIONS");
    }
    let text = match text(&request, server.limits) {
        Ok(Some(text)) => text,
        Ok(None) if completion::is_asked(&request) => {
            let answer = move || match completion::json(&site, &request) {
                Ok(json) => reply::document(&request, "application/json", json),
                Err(error) => reply::failure(&error),
            };
            let answer = tokio::task::spawn_blocking(answer).await;
            return answer.unwrap_or_else(|_| reply::empty(StatusCode::INTERNAL_SERVER_ERROR));
        }

        Ok(None) => {
            return describe(&site, &request)
                .unwrap_or_else(|it| reply::failure(&it))
                .with(header::VARY, "Accept");
        }
        Err(Refusal(status, message)) => return reply::plain(status, message),
    };
    let limits = server.limits;
    let Ok(Ok(slot)) =
        tokio::time::timeout(limits.time, server.slots.clone().acquire_owned()).await
    else {
        let busy = reply::plain(
            StatusCode::SERVICE_UNAVAILABLE,
            "Too many queries are running. Try again soon.",
        );
        return busy.with(header::RETRY_AFTER, "5");
    };
    let store = server.served().store;
    let waiting = Waiting::default();
    let budget = Budget {
        deadline: Instant::now() + limits.time,
        memory: limits.memory,
        is_abandoned: waiting.0.clone(),
    };
    let (sink, source) = stream::channel(budget.deadline);
    tokio::task::spawn_blocking(move || {
        let job = Job {
            site: &site,
            store,
            request: &request,
            text: &text,
            limits,
            budget,
        };
        // Another program's threads may have small stacks.
        sparql::with_stack(|| job.run(sink));
        drop(slot);
    });
    source.response(waiting).await.with(header::VARY, "Accept")
}

/// Dropped when the client leaves, which stops its query.
#[derive(Default)]
struct Waiting(Arc<AtomicBool>);

impl Drop for Waiting {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// `None` if there is no query, and none is needed.
fn text(request: &Request, limits: Limits) -> Result<Option<String>, Refusal> {
    let refuse = |status, message: &str| Err(Refusal(status, message.into()));
    let content_type = request.content_type();
    if content_type == "application/sparql-update" || request.parameter("update").is_some() {
        return refuse(
            StatusCode::FORBIDDEN,
            "This endpoint answers queries, and takes no updates.",
        );
    }
    let mut texts: Vec<&str> = request.all("query").collect();
    if request.method == Method::POST && content_type != FORM {
        let declared = request
            .header(header::CONTENT_TYPE)
            .unwrap_or("")
            .to_ascii_lowercase();
        let is_utf8 = declared
            .split_once("charset=")
            .is_none_or(|(_, name)| name.trim_matches('"').starts_with("utf-8"));
        match str::from_utf8(&request.body) {
            Ok(text) if is_utf8 && content_type == "application/sparql-query" => texts.push(text),
            _ => {
                return refuse(
                    StatusCode::UNSUPPORTED_MEDIA_TYPE,
                    "Send a form, or application/sparql-query in UTF-8.",
                );
            }
        }
    }
    match texts[..] {
        [] if request.method != Method::POST => Ok(None),
        [text] if text.len() <= limits.query_bytes => Ok(Some(text.into())),
        [_] => refuse(
            StatusCode::PAYLOAD_TOO_LARGE,
            &format!(
                "The query is too large. The limit is {} bytes.",
                thousands(limits.query_bytes)
            ),
        ),
        _ => refuse(StatusCode::BAD_REQUEST, "Give exactly one query."),
    }
}

/// The service description, or for a browser the editor.
fn describe(site: &Site, request: &Request) -> crate::Result<Response> {
    let offers: Vec<_> = RDF
        .iter()
        .map(|&(name, format)| (name, Some(format)))
        .chain([(HTML, None)])
        .collect();
    match request.negotiate(&offers) {
        Some(Some(format)) => super::routes::respond(
            site,
            request,
            crate::pages::document(&site.service()?, format)?,
        ),
        Some(None) => Ok(reply::document(
            request,
            HTML,
            editor::page(site, request, None)?,
        )),
        None => Ok(reply::not_acceptable(&offers)),
    }
}

struct Job<'a> {
    site: &'a Site,
    store: Option<Store>,
    request: &'a Request,
    text: &'a str,
    limits: Limits,
    budget: Budget,
}

impl Job<'_> {
    fn run(&self, mut sink: Sink) {
        let mut asked = self.asked();
        let graph = self.site.source.graph();
        let warnings = asked
            .as_mut()
            .ok()
            .zip(graph)
            .map(|(asked, graph)| asked.warnings(graph))
            .unwrap_or_default();
        let form = Form::choose(self.request, asked.as_ref().ok().map(|it| &it.query));
        match (form, asked) {
            (Ok((_, Form::Page)), asked) => {
                let standard = asked
                    .as_ref()
                    .ok()
                    .and_then(|it| it.standard_form(self.site.source.base()));
                let table = asked.and_then(|it| {
                    self.evaluate(it, |found| {
                        editor::Table::of(found, self.site, self.limits.rows)
                    })
                });
                let status = table
                    .as_ref()
                    .err()
                    .map_or(StatusCode::OK, |refusal| refusal.0);
                let outcome = editor::Outcome {
                    text: self.text,
                    standard,
                    warnings,
                    table,
                };
                let page = editor::page(self.site, self.request, Some(outcome));
                sink.respond(page.map_or_else(
                    |it| reply::failure(&it),
                    |page| reply::typed(status, HTML, page),
                ));
            }
            (_, Err(refusal)) | (Err(refusal), _) => sink.fail(refusal),
            (Ok((media_type, form)), Ok(asked)) => {
                sink.head = Head {
                    media_type,
                    warnings: warnings.iter().map(editor::sentence).collect(),
                };
                match self.evaluate(asked, |found| {
                    form.write(found, self.limits.rows, &mut sink)
                }) {
                    Ok(()) => sink.finish(),
                    Err(refusal) => sink.fail(refusal),
                }
            }
        }
    }

    fn asked(&self) -> Result<Asked, Refusal> {
        let source = &self.site.source;
        let size = sparql::Size {
            nesting: self.limits.nesting,
            parts: PARTS,
        };
        let mut asked = Asked::new(self.text, source.base(), source.graph(), size)?;
        if sparql::uses_service(&mut asked.query) {
            return Err(Refusal(
                StatusCode::FORBIDDEN,
                "SERVICE is not supported.".into(),
            ));
        }
        Ok(asked)
    }

    /// The graphs that the request names.
    fn dataset(&self) -> Result<Option<QueryDataset>, Refusal> {
        let graphs = |name| {
            let iris = self
                .request
                .all(name)
                .filter(|iri| !iri.is_empty())
                .map(NamedNode::new);
            iris.collect::<Result<Vec<_>, _>>()
                .map_err(|error| Error::usage(error).about(name))
        };
        let (default, named) = (graphs("default-graph-uri")?, graphs("named-graph-uri")?);
        Ok((default.len() + named.len() > 0).then_some(QueryDataset {
            default,
            named: Some(named),
        }))
    }

    fn evaluate<T>(
        &self,
        mut asked: Asked,
        read: impl FnOnce(QueryResults<'_>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let Limits { time, memory, .. } = self.limits;
        let source = &*self.site.source;
        let dataset = self.dataset()?;
        let outcome = self.budget.spend(|| {
            asked.search(source)?;
            read(match &self.store {
                // The store has no named graphs, so a request that names some is not for it.
                Some(store) if dataset.is_none() => {
                    sparql::evaluate_in_store(store.inner(), asked.query)?
                }
                _ => source.query(asked.question(dataset), time)?,
            })
        });
        outcome.unwrap_or_else(|overrun| {
            Err(match overrun {
                Overrun::Time | Overrun::Abandoned => Refusal(
                    StatusCode::SERVICE_UNAVAILABLE,
                    format!(
                        "The query timed out. The limit is {} s.",
                        time.as_secs_f64()
                    ),
                ),
                Overrun::Memory => Refusal::too_much(format_args!(
                    "The query needs too much memory. The limit is {} MiB.",
                    memory >> 20
                )),
                Overrun::Failed(error) => error.into(),
                Overrun::Bug => {
                    let query = printable(self.text);
                    say(format_args!(
                        "error: a bug in wemi stopped this query; please report it: {query}\n"
                    ));
                    Refusal(
                        StatusCode::INTERNAL_SERVER_ERROR,
                        "A bug in the server stopped the query.".into(),
                    )
                }
            })
        })
    }
}

impl Refusal {
    fn too_much(message: impl ToString) -> Self {
        Self(StatusCode::UNPROCESSABLE_ENTITY, message.to_string())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match (error.kind(), error.help()) {
            (ErrorKind::Usage, None) => Self(StatusCode::BAD_REQUEST, format!("error: {error}")),
            (ErrorKind::Usage, Some(help)) => Self(
                StatusCode::BAD_REQUEST,
                format!("error: {error}\n  help: {help}"),
            ),
            _ => Self(
                reply::failure(&error).status(),
                "The store did not answer.".into(),
            ),
        }
    }
}

impl From<spareval::QueryEvaluationError> for Refusal {
    fn from(error: spareval::QueryEvaluationError) -> Self {
        Error::query_failed(error).into()
    }
}

impl From<std::io::Error> for Refusal {
    fn from(_: std::io::Error) -> Self {
        Self(
            StatusCode::SERVICE_UNAVAILABLE,
            "The answer could not be sent in time.".into(),
        )
    }
}
