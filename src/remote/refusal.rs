//! A reply with a status of failure, and whether it is worth asking again.

use std::io::{self, Read};
use std::time::{Duration, SystemTime};

use reqwest::blocking::Response;
use reqwest::{StatusCode, header};

use super::Credentials;
use super::client::Failure;
use crate::text::prose::{printable, shortened};
use crate::{Error, ErrorKind};

pub(super) struct Refusal {
    pub status: StatusCode,
    /// The start of the body.
    pub body: Vec<u8>,
    wait: Option<Duration>,
}

impl Refusal {
    pub fn of(response: Response) -> Self {
        let status = response.status();
        let wait = response.headers().get(header::RETRY_AFTER);
        let wait = wait.and_then(|value| retry_after(value.to_str().ok()?));
        let mut body = Vec::new();
        // The status says enough if the body cannot be read.
        let _ = response.take(1 << 16).read_to_end(&mut body);
        Self { status, body, wait }
    }

    pub fn failure(&self, credentials: &Credentials) -> Failure {
        let status = self.status;
        let text = credentials.scrub(&String::from_utf8_lossy(&self.body));
        let message = match text.trim() {
            text if text.is_empty() || text.starts_with('<') => format!("the server says {status}"),
            text => format!(
                "the server says {status}: {}",
                printable(&shortened(text, 300))
            ),
        };
        let other = ErrorKind::Io(io::ErrorKind::Other);
        Failure::Lasting(match status.as_u16() {
            408 | 429 | 500.. => return Failure::Passing(message, self.wait),
            400 => Error::usage(message),
            401 | 403 => Error::new(other, message).with_help(
                "check the credentials: --credentials, or for a store WEMI_USER and WEMI_PASSWORD, \
                 or WEMI_TOKEN",
            ),
            404 => Error::new(ErrorKind::Io(io::ErrorKind::NotFound), message),
            _ => Error::new(other, message),
        })
    }
}

/// Seconds, or a date.
fn retry_after(value: &str) -> Option<Duration> {
    let until = || {
        Some(
            httpdate::parse_http_date(value)
                .ok()?
                .duration_since(SystemTime::now())
                .unwrap_or_default(),
        )
    };
    value
        .trim()
        .parse()
        .ok()
        .map(Duration::from_secs)
        .or_else(until)
}
