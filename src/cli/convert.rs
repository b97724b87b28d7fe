//! `wemi convert`, also called `wemi dump`.

use std::path::PathBuf;

use clap::Args;

use super::source::{Sources, Wanted};
use super::{Status, formats, output, say};
use crate::{Format, Result};

/// Write the sources as RDF or as an entity file
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi convert export.mrc --base https://data.example.org/ -o catalogue.ttl
  wemi dump public --to jsonld")]
pub(super) struct Convert {
    /// The format to write [default: by the name of FILE, or else turtle]
    #[arg(long, value_name = "FORMAT", value_parser = formats::parser(formats::OUTPUT))]
    to: Option<Format>,

    /// The file to write, gzipped if its name ends in .gz [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// List on standard error how often each subfield or column was mapped, withheld or unmapped
    #[arg(long)]
    coverage: bool,

    #[command(flatten)]
    sources: Sources,
}

impl Convert {
    pub fn run(self) -> Result<Status> {
        let wanted =
            Wanted { output: self.output.as_deref(), coverage: self.coverage, ..Wanted::default() };
        let loaded = self.sources.load_with(&self.sources.settings()?, wanted)?;
        loaded.coverage.iter().for_each(say);
        output::write(self.output.as_deref(), |out| loaded.graph.write(self.format(), out))?;
        Ok(Status::fault_if(loaded.errors > 0))
    }

    fn format(&self) -> Format {
        let name = self
            .output
            .as_ref()
            .map(|path| path.to_string_lossy().to_lowercase())
            .unwrap_or_default();
        let extension =
            name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension);
        match (self.to, extension) {
            (Some(Format::Entities), "json") => Format::EntitiesJson,
            (Some(Format::Entities), "jsonl" | "ndjson") => Format::EntitiesJsonLines,
            (Some(format), _) => format,
            (None, "json") => Format::JsonLd,
            (None, "xml") => Format::RdfXml,
            (None, _) => formats::find(formats::OUTPUT, extension).unwrap_or_default(),
        }
    }
}
