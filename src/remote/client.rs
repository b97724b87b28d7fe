//! HTTP with time-outs, retries, a polite rate, and credentials for one origin.

use std::fmt;
use std::io;
use std::str::FromStr;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use digest_auth::{AuthContext, WwwAuthenticateHeader};
use reqwest::blocking::{Request, RequestBuilder, Response};
use reqwest::{Method, StatusCode, Url, header};

use super::Credentials;
use super::refusal::Refusal;
use crate::text::prose::say;
use crate::{Error, ErrorKind, Result};

const REDIRECTS: usize = 10;
const LONGEST_WAIT: Duration = Duration::from_secs(3600);

/// A web address. It is shown without its query string, which may hold a key.
#[derive(Clone, PartialEq, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Address(pub(super) Url);

impl FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match Url::parse(text) {
            Ok(url) if url.password().is_some() || !url.username().is_empty() => {
                Err(Error::usage("an address must not hold a user or password")
                    .with_help("give them with --credentials"))
            }
            Ok(url) if ["http", "https"].contains(&url.scheme()) => Ok(Self(url)),
            _ => Err(Error::usage(
                "an address must start with http:// or https://",
            )),
        }
    }
}

impl TryFrom<String> for Address {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}",
            self.0.origin().ascii_serialization(),
            self.0.path()
        )
    }
}

impl Address {
    /// With these parameters in place of any that have their names.
    pub(super) fn with(&self, parameters: &[(&str, &str)]) -> Url {
        let kept = self
            .0
            .query_pairs()
            .filter(|(name, _)| parameters.iter().all(|it| it.0 != name));
        let mut url = self.0.clone();
        url.query_pairs_mut()
            .clear()
            .extend_pairs(kept)
            .extend_pairs(parameters);
        url
    }
}

pub(crate) struct Client {
    /// Set up at the first request, when the time-out is known.
    http: OnceLock<reqwest::blocking::Client>,
    credentials: Credentials,
    /// The one origin that gets the credentials.
    home: Url,
    /// The least time from one request to the next.
    pub pause: Duration,
    pub retries: u32,
    /// How long a server may be silent. A reply that keeps coming may take any time.
    pub timeout: Duration,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    last: Option<Instant>,
    challenge: Option<Challenge>,
}

enum Challenge {
    Basic,
    Digest(Box<WwwAuthenticateHeader>),
}

/// Why one attempt failed.
pub(super) enum Failure {
    /// Another may succeed, perhaps after a time that the server names.
    Passing(String, Option<Duration>),
    Lasting(Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Passing(format!("the reply was cut short: {}", cause(&error)), None)
    }
}

impl Client {
    pub fn new(home: &Address, credentials: Credentials) -> Self {
        Self {
            http: OnceLock::new(),
            credentials,
            home: home.0.clone(),
            pause: Duration::ZERO,
            retries: 4,
            timeout: Duration::from_secs(120),
            state: Mutex::default(),
        }
    }

    fn http(&self) -> Result<&reqwest::blocking::Client> {
        if let Some(http) = self.http.get() {
            return Ok(http);
        }
        // It fails only if one is installed already.
        #[allow(deprecated, reason = "the other provider takes minutes to compile")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let builder = || {
            reqwest::blocking::Client::builder()
                .user_agent(concat!("wemi/", env!("CARGO_PKG_VERSION")))
                .connect_timeout(Duration::from_secs(20))
                .timeout(self.timeout)
                .redirect(reqwest::redirect::Policy::none())
        };
        // A machine with no CA certificates trusts no server, but can still use plain HTTP.
        let http = builder().build().or_else(|error| match self.home.scheme() {
            "http" => builder().tls_certs_only([]).build(),
            _ => Err(error),
        });
        let http = http.map_err(|error| {
            Error::usage(format_args!("HTTPS cannot be set up: {}", cause(&error))).with_help(
                "install the system's CA certificates, or name a file of them in SSL_CERT_FILE",
            )
        })?;
        Ok(self.http.get_or_init(|| http))
    }

    /// A file from the web, saved whole before anything reads it.
    pub fn download(&self, address: &Address) -> Result<std::fs::File> {
        self.exchange(Method::GET, &address.0, &Ok, |mut response| {
            let mut file = tempfile::tempfile().map_err(|error| Failure::Lasting(error.into()))?;
            let progress =
                crate::progress::Progress::new("Downloading", "bytes", response.content_length());
            io::copy(&mut progress.watch(&mut response), &mut file)?;
            io::Seek::rewind(&mut file)?;
            Ok(file)
        })
    }

    /// Sends a request and reads its reply, again if either fails in a way that may pass.
    pub(super) fn exchange<T>(
        &self,
        method: Method,
        url: &Url,
        complete: &dyn Fn(RequestBuilder) -> Result<RequestBuilder>,
        read: impl Fn(Response) -> Result<T, Failure>,
    ) -> Result<T> {
        self.exchange_or_refusal(method, url, complete, read, |_| None)
    }

    /// As [`Self::exchange`], for a protocol whose own errors may come with any status.
    pub(super) fn exchange_or_refusal<T>(
        &self,
        method: Method,
        url: &Url,
        complete: &dyn Fn(RequestBuilder) -> Result<RequestBuilder>,
        read: impl Fn(Response) -> Result<T, Failure>,
        understand: impl Fn(&Refusal) -> Option<T>,
    ) -> Result<T> {
        let try_once = || {
            let response = self.send(&method, url, complete)?;
            if response.status().is_success() {
                return read(response);
            }
            let refusal = Refusal::of(response);
            understand(&refusal).ok_or_else(|| refusal.failure(&self.credentials))
        };
        let (address, mut attempt) = (Address(url.clone()), 0);
        loop {
            let (cause, asked) = match try_once() {
                Ok(value) => return Ok(value),
                Err(Failure::Lasting(error)) => return Err(error.about(address)),
                Err(Failure::Passing(cause, asked)) => (cause, asked),
            };
            let wait =
                asked.unwrap_or(Duration::from_millis(500) * 2u32.saturating_pow(attempt).min(256));
            if attempt >= self.retries || wait > LONGEST_WAIT {
                return Err(Error::new(ErrorKind::Io(io::ErrorKind::Other), cause).about(address));
            }
            say(format_args!(
                "warning: {address}: {cause}; trying again in {:.1} s\n",
                wait.as_secs_f64()
            ));
            std::thread::sleep(wait);
            attempt += 1;
        }
    }

    fn send(
        &self,
        method: &Method,
        url: &Url,
        complete: &dyn Fn(RequestBuilder) -> Result<RequestBuilder>,
    ) -> Result<Response, Failure> {
        let http = self.http().map_err(Failure::Lasting)?;
        let mut url = url.clone();
        let mut is_challenged = false;
        for _ in 0..REDIRECTS {
            self.wait_for_turn();
            let builder = complete(http.request(method.clone(), url.clone()));
            let response = self
                .authorized(builder.map_err(Failure::Lasting)?, method, &url)
                .and_then(|request| http.execute(request))
                .map_err(|error| Failure::Passing(cause(&error.without_url()), None))?;
            let status = response.status();
            let location = response
                .headers()
                .get(header::LOCATION)
                .filter(|_| status.is_redirection());
            match location.and_then(|location| url.join(location.to_str().ok()?).ok()) {
                // What is sent to a store must not go where the user did not say.
                Some(next) if method != Method::GET => {
                    let error = Error::usage(format_args!("it redirects to {}", Address(next)));
                    return Err(Failure::Lasting(
                        error.with_help("if that is the store, give that address"),
                    ));
                }
                Some(next) => url = next,
                None if status == StatusCode::UNAUTHORIZED
                    && !is_challenged
                    && self.learn(&response) =>
                {
                    is_challenged = true;
                }
                None => return Ok(response),
            }
        }
        Err(Failure::Lasting(Error::usage(
            "it redirects too many times",
        )))
    }

    fn wait_for_turn(&self) {
        let last = self
            .state
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .last;
        std::thread::sleep(last.map_or(Duration::ZERO, |last| {
            self.pause.saturating_sub(last.elapsed())
        }));
        self.state
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .last = Some(Instant::now());
    }

    /// A password is sent only in the way that the server has asked for.
    fn authorized(
        &self,
        request: RequestBuilder,
        method: &Method,
        url: &Url,
    ) -> reqwest::Result<Request> {
        let Credentials {
            user,
            password,
            token,
        } = &self.credentials;
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        match (token, user, &mut state.challenge) {
            _ if url.origin() != self.home.origin() => request,
            (Some(token), ..) => request.bearer_auth(token),
            (_, Some(user), Some(Challenge::Basic)) => request.basic_auth(user, password.as_ref()),
            (_, Some(user), Some(Challenge::Digest(challenge))) => {
                let target = url
                    .query()
                    .map_or(url.path().into(), |query| format!("{}?{query}", url.path()));
                let password = password.as_deref().unwrap_or("");
                let context = AuthContext::new_with_method(
                    user,
                    password,
                    target,
                    None::<&[u8]>,
                    method.as_str().into(),
                );
                challenge
                    .respond(&context)
                    .into_iter()
                    .fold(request, |request, it| {
                        request.header(header::AUTHORIZATION, it.to_string())
                    })
            }
            _ => request,
        }
        .build()
    }

    /// Whether the response has a challenge that we can answer.
    fn learn(&self, response: &Response) -> bool {
        let offers = || {
            response
                .headers()
                .get_all(header::WWW_AUTHENTICATE)
                .iter()
                .filter_map(|it| it.to_str().ok())
        };
        let is = |scheme: &'static str| {
            move |offer: &&str| offer.to_ascii_lowercase().starts_with(scheme)
        };
        let digest = offers()
            .filter(is("digest"))
            .find_map(|offer| digest_auth::parse(offer).ok());
        let challenge = digest
            .map(|it| Challenge::Digest(it.into()))
            .or(offers().find(is("basic")).map(|_| Challenge::Basic));
        let is_usable = challenge.is_some()
            && self.credentials.user.is_some()
            && response.url().origin() == self.home.origin();
        if is_usable {
            self.state
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .challenge = challenge;
        }
        is_usable
    }
}

/// The innermost cause, which is the one that says something.
fn cause(mut error: &dyn std::error::Error) -> String {
    while let Some(inner) = error.source() {
        error = inner;
    }
    error.to_string()
}
