//! The web server.
//!
//! `routes` sends each request to `pages`, `search`, `sparql`, `reconcile` or `dumps`. A request
//! keeps the [`Site`] that it started with, so a new release can take over at any time.

mod completion;
mod dumps;
mod editor;
mod metrics;
mod reconcile;
mod reply;
mod request;
mod routes;
mod search;
mod sparql;

use std::future::IntoFuture;
use std::net::TcpListener;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use axum::Router;
use axum::serve::ListenerExt;
use tokio::sync::{Notify, Semaphore};
use tower_http::CompressionLevel;
use tower_http::compression::CompressionLayer;
use tower_http::compression::predicate::{NotForContentType, Predicate, SizeAbove};

use self::metrics::Metrics;
use crate::pages::Site;
use crate::{Result, Store};

/// How many pages are made at once. Others wait.
const PAGE_THREADS: usize = 16;

/// What one query may take, and how many may run at once.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub query_bytes: usize,
    pub nesting: usize,
    pub time: Duration,
    pub rows: usize,
    pub memory: usize,
    pub queries: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            query_bytes: 1 << 16,
            nesting: 32,
            time: Duration::from_secs(30),
            rows: 1_000_000,
            memory: 512 << 20,
            queries: 2 * std::thread::available_parallelism().map_or(1, usize::from),
        }
    }
}

/// One release.
#[derive(Clone)]
pub(crate) struct Served {
    site: Arc<Site>,
    /// What answers SPARQL, if not the site's own source.
    store: Option<Store>,
}

impl Served {
    pub fn new(site: Site, store: Option<Store>) -> Self {
        Self {
            site: site.into(),
            store,
        }
    }
}

impl From<Site> for Served {
    fn from(site: Site) -> Self {
        Self::new(site, None)
    }
}

pub(crate) struct Server {
    served: RwLock<Served>,
    limits: Limits,
    slots: Arc<Semaphore>,
    metrics: Metrics,
}

impl Server {
    pub fn new(served: Served, limits: Limits) -> Arc<Self> {
        let slots = Arc::new(Semaphore::new(limits.queries));
        Arc::new(Self {
            served: served.into(),
            limits,
            slots,
            metrics: Metrics::default(),
        })
    }

    pub fn replace(&self, served: Served) {
        let lock = || self.served.write().unwrap_or_else(PoisonError::into_inner);
        let earlier = std::mem::replace(&mut *lock(), served);
        self.metrics.count_reload();
        // Freeing it takes a while, so that is done after the lock is given back.
        drop(earlier);
    }

    pub fn router(self: &Arc<Self>) -> Router {
        let compression = CompressionLayer::new()
            .quality(CompressionLevel::Fastest)
            .compress_when(SizeAbove::new(512).and(NotForContentType::const_new(dumps::GZIP)));
        Router::new()
            .fallback(routes::answer)
            .layer(compression)
            .with_state(self.clone())
    }

    /// Serves until SIGTERM or Ctrl-C, and then answers the requests that it has begun.
    pub fn run(self: Arc<Self>, listener: TcpListener, on_ready: impl FnOnce()) -> Result<()> {
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .enable_all()
            .max_blocking_threads(self.limits.queries + PAGE_THREADS)
            .thread_stack_size(crate::sparql::STACK)
            .build()?;
        let grace = self.limits.time + Duration::from_secs(1);
        let router = self.router();

        listener.set_nonblocking(true)?;
        let served = runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(listener)?
                .tap_io(|stream| drop(stream.set_nodelay(true)));
            let (stop, stopping) = (stop_signal()?, Arc::new(Notify::new()));
            on_ready();
            let notifier = stopping.clone();
            let serving = axum::serve(listener, router).with_graceful_shutdown(async move {
                stop.await;
                notifier.notify_one();
            });
            let overdue = async {
                stopping.notified().await;
                tokio::time::sleep(grace).await;
            };
            tokio::select! {
                served = serving.into_future() => served,
                () = overdue => Ok(()),
            }
        });
        runtime.shutdown_background();
        Ok(served?)
    }

    fn site(&self) -> Arc<Site> {
        self.served().site
    }

    fn served(&self) -> Served {
        self.served
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (
        signal(SignalKind::terminate())?,
        signal(SignalKind::interrupt())?,
    );
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
