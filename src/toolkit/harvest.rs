//! Fetches a library system's records by OAI-PMH or SRU, as `wemi harvest` does.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use crate::Result;
use crate::remote::harvest::Job;
use crate::remote::{Client, Credentials};

/// The least time between two requests, unless another is given.
const DELAY: Duration = Duration::from_millis(500);

/// Keeps a folder of records up to date. The folder is a source for a [`Converter`](crate::Converter).
///
/// The first run takes every record, and later ones what has changed. It blocks, and tells of its
/// retries on standard error.
///
/// ```
/// let harvest = wemi::Harvest::new("https://opac.example.org/oai", "records")?.with_set("books");
/// # let _ = move || {
/// let harvested = harvest.run()?;
/// println!("{} records, of which {} are new", harvested.total, harvested.added);
/// # Ok::<(), wemi::Error>(()) };
/// # Ok::<(), wemi::Error>(())
/// ```
pub struct Harvest {
    job: Job,
    delay: Duration,
}

/// How many records a [`Harvest`] met.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Harvested {
    /// New since the last run.
    pub added: usize,
    /// Changed since then.
    pub changed: usize,
    /// Deleted since then.
    pub deleted: usize,
    /// Those that the server could not deliver.
    pub refused: usize,
    /// Those that the folder has now.
    pub total: usize,
}

impl Harvest {
    /// A harvest by OAI-PMH.
    ///
    /// # Errors
    /// If the address is not one of HTTP or HTTPS.
    pub fn new(address: &str, folder: impl Into<PathBuf>) -> Result<Self> {
        let job = Job {
            url: address.parse()?,
            out: folder.into(),
            set: None,
            format: None,
            query: None,
            sru_version: None,
            page_size: None,
            credentials: None,
        };
        Ok(Self { job, delay: DELAY })
    }

    /// Takes only this OAI-PMH set.
    #[must_use]
    pub fn with_set(mut self, set: &str) -> Self {
        self.job.set = Some(set.into());
        self
    }

    /// Searches by SRU with this CQL query, in place of OAI-PMH.
    #[must_use]
    pub fn with_query(mut self, query: &str) -> Self {
        self.job.query = Some(query.into());
        self
    }

    /// A TOML file with `user` and `password`, or `token`.
    #[must_use]
    pub fn with_credentials(mut self, path: impl Into<PathBuf>) -> Self {
        self.job.credentials = Some(path.into());
        self
    }

    /// The least time between two requests. It is otherwise half a second.
    #[must_use]
    pub fn with_delay(self, delay: Duration) -> Self {
        Self { delay, ..self }
    }

    /// # Errors
    /// If the server fails for good, or the folder cannot be written. A later run goes on from there.
    pub fn run(&self) -> Result<Harvested> {
        let credentials = self
            .job
            .credentials
            .as_deref()
            .map(Credentials::open)
            .transpose()?;
        let mut client = Client::new(&self.job.url, credentials.unwrap_or_default());
        client.pause = self.delay;
        let outcome = self.job.run(&client, None, false)?;
        let counts = outcome.counts;
        Ok(Harvested {
            added: counts.added,
            changed: counts.changed,
            deleted: counts.deleted,
            refused: outcome.refused,
            total: counts.total,
        })
    }
}

impl fmt::Debug for Harvest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Harvest")
            .field("folder", &self.job.out)
            .finish_non_exhaustive()
    }
}
