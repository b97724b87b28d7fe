//! `wemi build`: the main job.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::settings::Settings;
use super::source::{Loaded, Sources, Wanted};
use super::{Status, formats, say, validate};

use crate::text::prose::{count, thousands};
use crate::{Base, Converter, Error, Kind, Release, Report, Result, Severity, Vocabulary};

/// The default of `--memory`.
const MEMORY: usize = 128 << 20;

/// Convert, validate and publish the sources as a release
#[derive(Args)]
#[command(after_help = "\
Example:
  wemi build export.mrc --out public --base https://data.example.org/")]
pub(super) struct Build {
    /// The folder of the release: a new one, or an earlier release to replace [default: `out` in wemi.toml]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Also write a dump in this vocabulary
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = formats::parser(formats::VOCABULARY))]
    vocabulary: Vec<Vocabulary>,

    /// A built-in profile or a file of shapes to check as well as `model`
    #[arg(long, value_name = "NAME_OR_FILE")]
    shapes: Vec<PathBuf>,

    /// Publish even if a large share of the manifestations is gone from the sources
    #[arg(long)]
    allow_withdrawals: bool,

    #[command(flatten)]
    sources: Sources,
}

impl Build {
    pub fn run(mut self) -> Result<Status> {
        let mut settings = self.sources.settings()?;
        let out = self.out.take().or(settings.out.clone()).ok_or_else(|| {
            Error::usage("no folder is named for the release").with_help("give --out DIR")
        })?;
        let build = self.plan(&out, &settings)?;
        let earlier = build.begin()?;
        if settings.base.is_none() {
            settings.base = earlier.base.as_ref().map(Base::to_string);
        }
        let shapes = build.shapes(self.sources.reading.with_contexts(Converter::default())?)?;
        let registry = build.registry()?;

        // The system's own folder for temporary files may be small, or in memory itself.
        let existing = out.ancestors().find(|folder| folder.is_dir());
        let reading = &mut self.sources.reading;
        reading.spill_folder = Some(existing.unwrap_or(Path::new(".")).into());
        reading.memory.get_or_insert(MEMORY);

        let is_first = registry.is_empty();
        let loaded = self.sources.load_with(
            &settings,
            Wanted {
                registry: Some(registry),
                ..Wanted::default()
            },
        )?;
        build.check(&loaded.graph, loaded.errors)?;
        let moves_from = |it: &&Base| *it != loaded.graph.base() && **it != Base::default();
        if let Some(earlier) = earlier.base.as_ref().filter(moves_from) {
            say(format_args!(
                "warning: every IRI moves from {earlier} to {}\n  help: have the old address redirect to the new one\n\n",
                loaded.graph.base()
            ));
        }
        let report = shapes.validate(&loaded.graph)?;
        validate::show_notes(&report);
        if !report.conforms() {
            say(format_args!("{report}\n"));
        }
        let release = build.publish(&earlier, &loaded.graph, &report)?;
        let changes = match loaded.graph.registry().filter(|_| !is_first) {
            Some(registry) => format!("Entities since the last build: {}\n", registry.changes),
            None => String::new(),
        };

        say(Self::summary(&out, &loaded, &report, &release, &changes));
        Ok(Status::Done)
    }

    /// A flag goes before the setting of the same name.
    fn plan(&self, out: &Path, settings: &Settings) -> Result<crate::Build> {
        let mut build = crate::Build::new(out);
        build.about = settings.about();
        build.vocabularies = self.vocabularies(settings)?;
        build.allows_withdrawals = self.allow_withdrawals;
        let named = Some(&self.shapes).filter(|named| !named.is_empty());
        for shapes in named.or(settings.shapes.as_ref()).into_iter().flatten() {
            build = build.with_shapes(shapes);
        }
        Ok(match self.sources.reading.registry(settings) {
            Some(path) => build.with_registry_file(path),
            None => build,
        })
    }

    fn vocabularies(&self, settings: &Settings) -> Result<Vec<Vocabulary>> {
        let names = settings
            .vocabularies
            .iter()
            .flatten()
            .filter(|_| self.vocabulary.is_empty());
        let known = |name: &String| {
            formats::find(formats::VOCABULARY, name).ok_or_else(|| {
                Error::usage(format_args!("wemi.toml: \"{name}\" is no vocabulary"))
                    .with_help("give frbr-core, lrm, bibframe or schema")
            })
        };
        names
            .map(known)
            .chain(self.vocabulary.iter().copied().map(Ok))
            .collect()
    }

    fn summary(
        folder: &Path,
        loaded: &Loaded,
        report: &Report,
        release: &Release,
        changes: &str,
    ) -> String {
        let (graph, out) = (&loaded.graph, quoted(folder));
        let records = if loaded.records > 0 {
            format!(" ({} read)", count(loaded.records, "record"))
        } else {
            String::new()
        };
        let mut text = format!(
            "Published {} in {out}{records}\n\n",
            count(graph.len(), "triple")
        );
        for &kind in Kind::ALL.iter().filter(|&&kind| graph.count(kind) > 0) {
            let counted = count(graph.count(kind), &kind.noun());
            let noun = counted.split_once(' ').map_or("", |(_, noun)| noun);
            let _ = writeln!(text, "{:>11}  {noun}", thousands(graph.count(kind)));
        }
        let _ = writeln!(
            text,
            "\n{changes}Validation: no violations, {}\n",
            count(report.count(Severity::Warning), "warning")
        );
        for path in release.files() {
            let size = path.metadata().map_or(0, |file| file.len().div_ceil(1000));
            let stable = folder
                .join("current")
                .join(path.file_name().unwrap_or_default());
            let _ = writeln!(
                text,
                "{:>8} kB  {}",
                thousands(size as usize),
                if stable.exists() { stable } else { path }.display()
            );
        }
        if *graph.base() == Base::default() {
            let _ = writeln!(
                text,
                "\nThe IRIs start with {}. Before you publish, set your own with --base.",
                graph.base()
            );
        }
        // Under `cargo run`, there may be no `wemi` on the PATH.
        let wemi = std::env::args_os()
            .next()
            .map_or("wemi".into(), |program| quoted(Path::new(&program)));
        let query = "SELECT ?title { ?work a wemi:Work ; wemi:title ?title } LIMIT 10";
        let _ = writeln!(
            text,
            "\nTry next:\n  {wemi} serve {out}\n  {wemi} query {out} --query '{query}'\n  {wemi} dump {out} | less"
        );
        text
    }
}

/// The path as a shell takes it.
fn quoted(path: &Path) -> String {
    let path = path.display().to_string();
    let is_plain = path
        .chars()
        .all(|c| c.is_alphanumeric() || "/\\._-:".contains(c));
    if is_plain {
        path
    } else {
        format!("'{}'", path.replace('\'', r"'\''"))
    }
}
