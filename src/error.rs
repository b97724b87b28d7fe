//! Why a job could not be done.

use std::fmt;
use std::io;
use std::panic::AssertUnwindSafe;
use std::path::Path;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure that stops a job. Faults in single records are [`Diagnostics`](crate::Diagnostics).
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    /// Nothing changes an error, so a panic cannot leave one half changed.
    source: Option<AssertUnwindSafe<Cause>>,
}

type Cause = Box<dyn std::error::Error + Send + Sync>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data is at fault: it is malformed, or does not conform.
    Data,
    /// An argument, a setting, a query or a shape is not valid.
    Usage,
    /// A file is in no format that can be read.
    Format,
    /// The operating system or the store refused.
    Io(io::ErrorKind),
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What the user can do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
            help: None,
            source: None,
        }
    }

    pub(crate) fn data(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    pub(crate) fn usage(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn query_failed(cause: impl fmt::Display) -> Self {
        Self::usage(format_args!("the query failed: {cause}"))
    }

    pub(crate) fn with_help(mut self, help: impl fmt::Display) -> Self {
        self.help = Some(help.to_string());
        self
    }

    pub(crate) fn with_source(mut self, source: impl Into<Cause>) -> Self {
        self.source = Some(AssertUnwindSafe(source.into()));
        self
    }

    pub(crate) fn or_help(self, help: impl fmt::Display) -> Self {
        if self.help.is_some() {
            self
        } else {
            self.with_help(help)
        }
    }

    /// Says what the error is about: a file, a shape.
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        self.message = format!("{subject}: {}", self.message);
        self
    }

    /// For `map_err`: "cannot `verb` `path`: cause".
    pub(crate) fn io(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |error| Self::from(error).about(format_args!("cannot {verb} {}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    /// The [`io::Error`] behind it, or the messages that it sums up.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&*self.source.as_ref()?.0)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(ErrorKind::Io(error.kind()), &error).with_source(error)
    }
}
