//! `wemi convert`, also called `wemi dump`.

use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;

use super::source::{Sources, Wanted};
use super::{Status, formats, output, say};
use crate::vocabulary::write::n_triples;
use crate::{Error, Format, Graph, Result, Vocabulary};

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

    /// Write another vocabulary than FRBRer and FRAD, with the same IRIs for the entities
    #[arg(long, value_name = "NAME", value_parser = formats::parser(formats::VOCABULARY))]
    vocabulary: Option<Vocabulary>,

    /// Write N-Triples in this many files, numbered after FILE, for loading in parallel
    #[arg(long, value_name = "N", requires = "output", value_parser = clap::value_parser!(u16).range(1..))]
    parts: Option<u16>,

    /// List on standard error how often each subfield or column was mapped, withheld or unmapped
    #[arg(long)]
    coverage: bool,

    #[command(flatten)]
    sources: Sources,
}

impl Convert {
    pub fn run(mut self) -> Result<Status> {
        let (settings, format) = (self.sources.settings()?, self.format());
        if self.vocabulary.is_some()
            && matches!(
                format,
                Format::Entities | Format::EntitiesJson | Format::EntitiesJsonLines
            )
        {
            return Err(Error::usage("an entity file has no other vocabulary")
                .with_help("choose an RDF format with --to"));
        }
        if self.parts.is_some() && !matches!(format, Format::NTriples | Format::NQuads) {
            return Err(
                Error::usage("only N-Triples and N-Quads can be written in parts")
                    .with_help("give a name such as -o catalogue.nt.gz"),
            );
        }
        let parts = self.part_names();
        let wanted = Wanted {
            output: self.output.as_deref(),
            parts: &parts,
            coverage: self.coverage,
            ..Wanted::default()
        };
        let loaded = self.sources.load_with(&settings, wanted)?;
        loaded.coverage.iter().for_each(say);
        let restated = self
            .vocabulary
            .map(|vocabulary| loaded.graph.to_vocabulary(vocabulary));
        let graph = restated.as_ref().unwrap_or(&loaded.graph);
        match parts.is_empty() {
            true => output::write(self.output.as_deref(), |out| graph.write(format, out))?,
            false => write_parts(graph, &parts)?,
        }
        Ok(Status::fault_if(loaded.errors > 0))
    }

    /// `catalogue.nt.gz` in 12 parts starts with `catalogue-01.nt.gz`.
    fn part_names(&self) -> Vec<PathBuf> {
        let Some((path, parts)) = self.output.as_ref().zip(self.parts) else {
            return Vec::new();
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let (stem, extensions) = name.split_at(name.find('.').unwrap_or(name.len()));
        let width = parts.to_string().len();
        (1..=parts)
            .map(|part| path.with_file_name(format!("{stem}-{part:0width$}{extensions}")))
            .collect()
    }

    fn format(&self) -> Format {
        let name = self
            .output
            .as_ref()
            .map(|path| path.to_string_lossy().to_lowercase())
            .unwrap_or_default();
        let extension = name
            .trim_end_matches(".gz")
            .rsplit_once('.')
            .map_or("", |(_, extension)| extension);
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

fn write_parts(graph: &Graph, paths: &[PathBuf]) -> Result<()> {
    let triples = graph.spo();
    if triples
        .iter()
        .flatten()
        .any(|&id| graph.term(id).is_blank())
    {
        return Err(Error::data(
            "the graph has blank nodes, which a loader would not match between parts",
        )
        .with_help("leave out --parts"));
    }
    let start = |part: usize| triples.len() * part / paths.len();
    paths.par_iter().enumerate().try_for_each(|(part, path)| {
        output::write(Some(path), |mut out| {
            Ok(n_triples(
                graph,
                &triples[start(part)..start(part + 1)],
                &mut out,
            )?)
        })
    })
}
