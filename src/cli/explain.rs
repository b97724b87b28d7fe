//! `wemi explain`.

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
    /// A file or folder of records, unless wemi.toml names it. Then one record or two, each by its
    /// 001 or the id of its manifestation
    #[arg(required = true, value_name = "[SOURCE] RECORD", num_args = 1..=3)]
    records: Vec<String>,

    #[command(flatten, next_help_heading = "Reading")]
    reading: Reading,
}

impl Explain {
    pub fn run(mut self) -> Result<Status> {
        let mut sources = Sources::first_of(&mut self.records, 1, self.reading)?;
        let settings = sources.settings()?;
        let loaded = sources.load_with(
            &settings,
            Wanted {
                grouping: true,
                ..Wanted::default()
            },
        )?;
        let other = self.records.get(1).map(String::as_str);
        let text = loaded
            .options
            .grouping
            .unwrap_or_default()
            .explain(&self.records[0], other)?;
        output::write(None, |out| Ok(out.write_all(text.as_bytes())?))?;
        Ok(Status::fault_if(loaded.errors > 0))
    }
}
