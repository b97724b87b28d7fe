//! `wemi report`.

use std::io;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::settings::Settings;
use super::source::{Sources, Wanted};
use super::{Status, output, say};
use crate::assess::Assessment;
use crate::text::prose::count;
use crate::{Error, Result};

/// Say how well the catalogue supports each user task, and what would help most
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi report export.mrc -o report.html
  wemi report export.mrc --review -o overrides.csv")]
pub(super) struct Report {
    /// The form of the report [default: by the name of FILE, or else text]
    #[arg(long)]
    format: Option<Form>,

    /// How many records to name for each missing element [default: 3 in text, else 20]
    #[arg(long, value_name = "N")]
    examples: Option<usize>,

    /// Write a CSV of doubtful joins and near misses among works. Filled in, it is --overrides
    #[arg(long, conflicts_with_all = ["format", "examples"])]
    review: bool,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    sources: Sources,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Form {
    Text,
    Json,
    Html,
}

impl Report {
    pub fn run(mut self) -> Result<Status> {
        let settings = self.sources.settings()?;
        if self.review {
            return self.review(&settings);
        }
        let by_name = || Form::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok();
        let form = self.format.or_else(by_name).unwrap_or(Form::Text);
        let loaded = self.sources.load(&settings, self.output.as_deref())?;
        if crate::Kind::ALL
            .iter()
            .all(|&kind| loaded.graph.count(kind) == 0)
        {
            return Err(Error::data(
                "the sources have no FRBR or FRAD entities to report on",
            ));
        }
        let assessment = Assessment::of(
            &loaded.graph,
            self.examples
                .unwrap_or(if form == Form::Text { 3 } else { 20 }),
        );
        output::write(self.output.as_deref(), |out| {
            Ok(match form {
                Form::Text => write!(out, "{assessment}"),
                Form::Json => writeln!(
                    out,
                    "{}",
                    serde_json::to_string_pretty(&assessment).map_err(io::Error::from)?
                ),
                Form::Html => assessment.write_html(out),
            }?)
        })?;
        Ok(Status::fault_if(loaded.errors > 0))
    }

    fn review(self, settings: &Settings) -> Result<Status> {
        let wanted = Wanted {
            output: self.output.as_deref(),
            grouping: true,
            ..Wanted::default()
        };
        let loaded = self.sources.load_with(settings, wanted)?;
        if self
            .output
            .as_deref()
            .is_some_and(|path| loaded.options.overrides.would_be_lost_from(path))
        {
            return Err(
                Error::usage("that file has decisions in it, which would be lost")
                    .with_help("name it with --overrides too, and they are kept"),
            );
        }
        let (mut grouping, mut open) = (loaded.options.grouping.unwrap_or_default(), 0);
        grouping.base = loaded.graph.base().clone();
        output::write(self.output.as_deref(), |out| {
            open = grouping.write_review(&loaded.options.overrides, out)?;
            Ok(())
        })?;
        say(format_args!(
            "{} to review. Write merge or split in the first column, and give the file as --overrides.\n",
            count(open, "pair")
        ));
        Ok(Status::fault_if(loaded.errors > 0))
    }
}
