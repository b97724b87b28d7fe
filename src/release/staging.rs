//! Writes the files of a new edition.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use rayon::prelude::*;

use super::disk;
use super::dump::{DUMPS, gzipped};
use super::manifest::{self, Checksum, Entry, GraphEntry, Manifest};
use super::publish::Extras;
use crate::progress::Progress;
use crate::{Error, Format, Graph, Kind, Registry, Report, ReportFormat, Result, Severity};

const GRAPH: &str = "graph.bin";
const INDEX: &str = "index";
const STORE: &str = "store";

pub(super) struct Staging<'a>(pub &'a Path);

impl Staging<'_> {
    /// Returns the edition's manifest, with paths relative to the edition.
    pub fn write(
        &self,
        graph: &Graph,
        report: &Report,
        registry: Option<&Registry>,
        extras: Extras,
    ) -> Result<Manifest> {
        let _progress = Progress::stage("Writing the release");
        // What is derived must have the ids that the dump gives, since that may stand in for it.
        let trimmed = graph.without_unused_terms();
        let mapped = trimmed.as_ref().unwrap_or(graph);
        mapped.pos();
        // JSON-LD has no way to write a triple term.
        let has_triple_terms = !graph.starting_with("<<").is_empty();
        let dumps = || {
            DUMPS
                .into_par_iter()
                .filter(|(_, format)| *format != Format::JsonLd || !has_triple_terms)
                .map(|form| self.dump("catalogue", graph, form))
                .collect::<Result<Vec<_>>>()
        };
        let derived = || Ok::<_, Error>((self.graph(mapped)?, self.index(mapped)?));
        let (files, derived) = rayon::join(dumps, derived);
        let mut files = files?;
        let (graph_entry, index) = derived?;

        let turtle = Format::Turtle.media_type();
        files.push(self.entry("validation.ttl", turtle, |file| {
            report.write(ReportFormat::Turtle, file)
        })?);
        if let Some(registry) = registry {
            let table = "text/tab-separated-values";
            files.push(self.entry(manifest::REGISTRY, table, |file| Ok(registry.write(file)?))?);
        }
        for vocabulary in BTreeSet::from_iter(extras.vocabularies) {
            let stem = format!("catalogue-{}", vocabulary.name());
            files.push(self.dump(&stem, &graph.to_vocabulary(vocabulary), DUMPS[0])?);
        }
        let severities = [Severity::Violation, Severity::Warning, Severity::Info];
        Ok(Manifest {
            format: manifest::FORMAT.into(),
            format_version: manifest::VERSION,
            generator: concat!("wemi ", env!("CARGO_PKG_VERSION")).into(),
            base: graph.base().to_string(),
            about: extras.about,
            triples: graph.len(),
            entities: Kind::ALL
                .iter()
                .map(|&kind| (kind.key().into(), graph.count(kind)))
                .collect(),
            validation: severities
                .map(|severity| (severity.to_string(), report.count(severity)))
                .into(),
            files,
            store: disk::create(&self.0.join(STORE), graph)?.then(|| STORE.into()),
            index,
            graph: Some(graph_entry),
        })
    }

    fn dump(
        &self,
        stem: &str,
        graph: &Graph,
        (extension, format): (&str, Format),
    ) -> Result<Entry> {
        let name = format!("{stem}.{extension}.gz");
        self.entry(&name, format.media_type(), |file| {
            gzipped(file, |out| graph.write(format, out))
        })
    }

    fn graph(&self, graph: &Graph) -> Result<GraphEntry> {
        let seal = self.file(GRAPH, |file| {
            let mut out = BufWriter::with_capacity(1 << 20, file);
            let seal = graph.write_file(&mut out)?;
            out.into_inner().map_err(std::io::Error::from)?;
            Ok(seal)
        })?;
        Ok(GraphEntry {
            path: GRAPH.into(),
            seal,
        })
    }

    #[cfg(feature = "search")]
    fn index(&self, graph: &Graph) -> Result<Option<String>> {
        crate::discover::write_index(graph, &self.0.join(INDEX))?;
        Ok(Some(INDEX.into()))
    }

    #[cfg(not(feature = "search"))]
    fn index(&self, _: &Graph) -> Result<Option<String>> {
        Ok(None)
    }

    fn entry(
        &self,
        name: &str,
        media_type: &str,
        content: impl FnOnce(&mut File) -> Result<()>,
    ) -> Result<Entry> {
        let checksum = self.file(name, |file| {
            content(file)?;
            Ok(Checksum::of(File::open(self.0.join(name))?)?)
        })?;
        Ok(Entry {
            path: name.into(),
            media_type: media_type.into(),
            checksum,
        })
    }

    fn file<T>(&self, name: &str, content: impl FnOnce(&mut File) -> Result<T>) -> Result<T> {
        let path = self.0.join(name);
        let write = || -> Result<T> {
            let mut file = File::create(&path)?;
            let outcome = content(&mut file)?;
            file.sync_all()?;
            Ok(outcome)
        };
        write().map_err(|error| error.about(format_args!("cannot write {}", path.display())))
    }
}
