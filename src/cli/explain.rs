//! `wemi explain`.

use clap::Args;

use super::settings::Settings;
use super::source::{Reading, Sources, Wanted};
use super::{Status, output};
use crate::{Error, Result};

/// Say why records share a work, or what keeps them apart
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi explain export.mrc 0048113
  wemi explain export.mrc 0048113 0051207
  wemi explain public work:5k1xya13zezsqxka")]
pub(super) struct Explain {
    /// A file or folder of records, unless wemi.toml names it, or a release of those that it names.
    /// Then one record or two, each by its 001, the id of its manifestation or the id of its work
    #[arg(required = true, value_name = "[SOURCE] RECORD", num_args = 1..=3)]
    records: Vec<String>,

    #[command(flatten, next_help_heading = "Reading")]
    reading: Reading,
}

impl Explain {
    pub fn run(mut self) -> Result<Status> {
        let mut sources = Sources::first_of(&mut self.records, 1, self.reading)?;
        let mut wanted = Wanted {
            grouping: true,
            ..Wanted::default()
        };
        // A release has only the outcome, so its sources are grouped again, under its ids.
        if let Some(release) = sources.release()? {
            wanted.registry = release.registry()?;
            sources.paths = Settings::find(&[])?.sources.ok_or_else(|| {
                Error::usage("this needs the records, and a release has only their outcome")
                    .with_help("list its `sources` in wemi.toml, or name them here with its --overrides and --registry")
            })?;
        }
        let settings = sources.settings()?;
        let loaded = sources.load_with(&settings, wanted)?;
        let grouping = loaded.options.grouping.unwrap_or_default();
        let text = grouping.explain(&self.records[0], self.records.get(1).map(String::as_str))?;
        output::write(None, |out| Ok(out.write_all(text.as_bytes())?))?;
        Ok(Status::fault_if(loaded.errors > 0))
    }
}
