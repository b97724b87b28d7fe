//! `/metrics`, in Prometheus's text format.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use axum::http::StatusCode;

use super::Server;

/// By route and status: how many, and their time until the response began.
type Requests = BTreeMap<(&'static str, u16), (u64, Duration)>;

#[derive(Default)]
pub(super) struct Metrics {
    requests: Mutex<Requests>,
    reloads: AtomicUsize,
}

impl Metrics {
    pub fn count(&self, route: &'static str, status: StatusCode, time: Duration) {
        let mut requests = self.requests.lock().unwrap_or_else(PoisonError::into_inner);
        let (count, sum) = requests.entry((route, status.as_u16())).or_default();
        (*count, *sum) = (*count + 1, *sum + time);
    }

    pub fn count_reload(&self) {
        self.reloads.fetch_add(1, Ordering::Relaxed);
    }
}

impl Server {
    pub(super) fn report(&self) -> String {
        let mut text = String::from("# TYPE wemi_request_seconds summary");
        let requests = self
            .metrics
            .requests
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        for ((route, status), (count, time)) in requests {
            let labels = format!("{{route=\"{route}\",status=\"{status}\"}}");
            let _ = write!(text, "\nwemi_request_seconds_count{labels} {count}");
            let _ = write!(
                text,
                "\nwemi_request_seconds_sum{labels} {}",
                time.as_secs_f64()
            );
        }
        for (name, kind, value) in [
            ("wemi_triples", "gauge", self.site().statistics.triples),
            (
                "wemi_queries_running",
                "gauge",
                self.limits.queries - self.slots.available_permits(),
            ),
            (
                "wemi_reloads_total",
                "counter",
                self.metrics.reloads.load(Ordering::Relaxed),
            ),
        ] {
            let _ = write!(text, "\n# TYPE {name} {kind}\n{name} {value}");
        }
        text
    }
}
