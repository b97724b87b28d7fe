//! `wemi explain`.

use std::path::PathBuf;

use clap::Args;

use super::source::{Reading, Sources, Wanted};
use super::{Status, output};
use crate::Result;

/// Say why records share a work, or what keeps them apart
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi explain export.mrc 0048113
  wemi explain export.mrc 0048113 0051207")]
pub(super) struct Explain {
    /// A file or folder of records
    source: PathBuf,

    /// A record's 001, or the id of its manifestation
    record: String,

    /// Another record to compare it with
    other: Option<String>,

    #[command(flatten, next_help_heading = "Reading")]
    reading: Reading,
}

impl Explain {
    pub fn run(self) -> Result<Status> {
        let sources = Sources { paths: vec![self.source], reading: self.reading };
        let loaded = sources
            .load_with(&sources.settings()?, Wanted { grouping: true, ..Wanted::default() })?;
        let text = loaded
            .options
            .grouping
            .unwrap_or_default()
            .explain(&self.record, self.other.as_deref())?;
        output::write(None, |out| Ok(out.write_all(text.as_bytes())?))?;
        Ok(Status::fault_if(loaded.errors > 0))
    }
}
