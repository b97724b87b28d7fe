//! `wemi diff`.

use std::path::PathBuf;

use clap::Args;

use super::source::{Reading, Sources};
use super::{Status, output};
use crate::Result;
use crate::diff::Difference;

/// Compare two graphs or releases, entity by entity. Exit status 1 means that they differ
#[derive(Args)]
#[command(after_help = "\
Example:
  wemi diff public export.mrc --base https://data.example.org/")]
pub(super) struct Diff {
    /// The earlier source: a file, a folder or a release
    a: PathBuf,

    /// The later source
    b: PathBuf,

    /// Show only how many entities were added, removed and changed
    #[arg(long)]
    summary: bool,

    #[command(flatten, next_help_heading = "Reading")]
    reading: Reading,
}

impl Diff {
    pub fn run(self) -> Result<Status> {
        let load = |path: &PathBuf| {
            let mut sources = Sources {
                paths: vec![path.clone()],
                reading: self.reading.clone(),
            };
            let settings = sources.settings()?;
            match crate::Release::is_at(path) {
                // The flags are for the other side, which may need them to match this one.
                true => Ok((crate::Release::open(path)?.graph()?, 0)),
                false => sources
                    .load(&settings, None)
                    .map(|loaded| (loaded.graph, loaded.errors)),
            }
        };
        let ((a, a_errors), (b, b_errors)) = (load(&self.a)?, load(&self.b)?);
        let (a, b) = (a.canonical()?, b.canonical()?);
        let difference = Difference::between(&a, &b);
        output::write(None, |out| {
            if !self.summary {
                difference.write(out)?;
            }
            Ok(writeln!(out, "{}", difference.summary())?)
        })?;
        Ok(Status::fault_if(
            !difference.is_empty() || a_errors + b_errors > 0,
        ))
    }
}
