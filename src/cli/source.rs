//! The SOURCE arguments that most commands share.

mod selection;

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use self::selection::Selection;
use super::settings::Settings;
use super::{formats, say};
use crate::collocate::Options;
use crate::convert::profile::is_url;
use crate::map::coverage::Coverage;
use crate::read::cache::{Cache, Fetch};
use crate::remote::{Address, Client, document};
use crate::text::prose::count;
use crate::{
    Base, Converter, Diagnostics, Error, Graph, InputFormat, Mapping, Registry, Release, Result,
};

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct Sources {
    /// MARC, tables, ISBD text, entity files or RDF: files, folders, URLs or -. Or one release
    /// [default: as wemi.toml says]
    #[arg(value_name = "SOURCE", help_heading = None)]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args, Clone)]
pub(super) struct Reading {
    /// The start of every entity's IRI [default: that of the release which is replaced, or else http://localhost:7878/]
    #[arg(long, value_name = "IRI")]
    base: Option<String>,

    /// Write every relationship in both directions
    #[arg(long)]
    inverses: bool,

    /// The format of the sources, where it is not to be detected
    #[arg(long, value_name = "FORMAT", value_parser = formats::parser(formats::INPUT))]
    from: Option<InputFormat>,

    /// The encoding of sources that are not in Unicode, such as marc-8 or windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// A local copy of a JSON-LD context, for the URL given or for any that ends in its name
    #[arg(long, value_name = "[URL=]FILE")]
    context: Vec<String>,

    /// Get the JSON-LD contexts and the imports of shapes that the cache does not have
    #[arg(long)]
    fetch: bool,

    /// The folder of what has been fetched
    #[arg(long, value_name = "FOLDER", default_value = ".wemi-cache")]
    cache: PathBuf,

    /// Leave out the files and folders that match this pattern, written as in .gitignore
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,

    /// Make unreadable records warnings, and go on without them
    #[arg(long)]
    lenient: bool,

    /// Save the unreadable records in this file, as they came
    #[arg(long, value_name = "FILE")]
    rejects: Option<PathBuf>,

    /// Write every message to this file, with its record, field and value: as CSV, or as JSON Lines
    /// if the name ends in .jsonl
    #[arg(long, value_name = "FILE")]
    messages: Option<PathBuf>,

    /// The cataloguer's merges and splits, in the file that `report --review` writes
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,

    /// The file of published IRIs to keep. Only `build` writes it [default: that of the release]
    #[arg(long, value_name = "FILE")]
    registry: Option<PathBuf>,

    /// How much of the records' text and the triples to hold before using temporary files, such as
    /// 500M or 2G. Grouping needs memory besides [default: 128M in `build`, else no limit]
    #[arg(long, value_name = "SIZE", value_parser = super::size)]
    pub memory: Option<usize>,

    /// Where temporary files go, if not where the system keeps them.
    #[arg(skip)]
    pub spill_folder: Option<PathBuf>,

    #[arg(skip)]
    pub check: Option<Check>,
}

/// How `validate` reads. The other commands do not heed `.gitignore`, since an export is often
/// kept out of version control and is still to be published.
#[derive(Clone, Copy)]
pub(super) struct Check {
    pub heeds_gitignore: bool,
    pub keeps_graphs_apart: bool,
}

/// What a command wants besides the graph.
#[derive(Default)]
pub(super) struct Wanted<'a> {
    /// A file that it will write, which must not be a source.
    pub output: Option<&'a Path>,
    pub parts: &'a [PathBuf],
    pub coverage: bool,
    pub grouping: bool,
    pub registry: Option<Registry>,
}

/// The graph of the sources.
pub(super) struct Loaded {
    pub graph: Graph,
    pub records: usize,
    /// How many records or statements could not be read.
    pub errors: usize,
    pub diagnostics: Diagnostics,
    pub options: Options,
    pub coverage: Option<Coverage>,
}

impl Sources {
    /// For a command whose first argument is a source only if it is one. Otherwise it is given back.
    pub fn first_of(arguments: &mut Vec<String>, least: usize, reading: Reading) -> Result<Self> {
        let is_source =
            |first: &String| first == "-" || is_url(first.as_ref()) || Path::new(first).exists();
        let is_named = arguments.len() > least
            && (is_source(&arguments[0]) || Settings::find(&[])?.sources.is_none());
        Ok(Self {
            paths: arguments
                .drain(..usize::from(is_named))
                .map(PathBuf::from)
                .collect(),
            reading,
        })
    }

    /// If no source is named, those of the settings are taken.
    pub fn settings(&mut self) -> Result<Settings> {
        if self.paths.is_empty() {
            self.paths = Settings::find(&[])?.sources.unwrap_or_default();
        }
        if self.paths.is_empty() {
            return Err(Error::usage("no SOURCE is named").with_help(
                "give a file or a folder, or list `sources` in wemi.toml, which `wemi init` writes",
            ));
        }
        Settings::find(&self.paths)
    }

    /// As [`Self::settings`], but the release that they name goes before their sources.
    pub fn settings_of_release(&mut self, is_needed: bool) -> Result<Settings> {
        match (self.paths.is_empty(), is_needed) {
            (true, true) => self
                .paths
                .extend(Settings::find(&[])?.out.filter(|it| Release::is_at(it))),
            (true, false) => return Settings::find(&[]),
            _ => {}
        }
        self.settings()
    }

    /// The release, if that is what the source is.
    pub fn release(&self) -> Result<Option<Release>> {
        let [path] = &self.paths[..] else {
            return Ok(None);
        };
        if !Release::is_at(path) {
            return Ok(None);
        }
        let release = Release::open(path)?;
        let base = self.reading.base.as_deref().map(Base::new).transpose()?;
        if self.reading.inverses || base.is_some_and(|base| base != *release.base()) {
            return Err(
                Error::usage("--base and --inverses cannot change a release")
                    .with_help("build it again from its sources with that flag"),
            );
        }
        Ok(Some(release))
    }

    /// Reads the sources and shows their diagnostics. `output` must not be one of them.
    pub fn load(&self, settings: &Settings, output: Option<&Path>) -> Result<Loaded> {
        self.load_with(
            settings,
            Wanted {
                output,
                ..Wanted::default()
            },
        )
    }

    pub fn load_with(&self, settings: &Settings, mut wanted: Wanted<'_>) -> Result<Loaded> {
        if let Some(release) = self.release()? {
            return self.load_release(&release, wanted);
        }
        // A slip in the last name should not cost the time of reading all the others.
        self.paths.iter().try_for_each(|path| check(path))?;
        let mut converter = self.reading.converter(settings)?;
        converter.coverage = wanted.coverage.then(Coverage::default);
        converter.options.grouping = wanted.grouping.then(Default::default);
        let registry = match (wanted.registry.take(), self.reading.registry(settings)) {
            (None, Some(path)) if path.exists() || self.reading.registry.is_some() => {
                Some(Registry::open(path)?)
            }
            (given, _) => given,
        };
        if let Some(registry) = registry {
            converter = converter.with_registry(registry);
        }
        let mut selection = self.reading.selection()?;
        for path in &self.paths {
            if path.is_dir() {
                converter.add_folder(path, &selection.files(path)?)?;
            } else if !selection.excludes(path) {
                add_named(&mut converter, path)?;
            }
        }
        selection.say_ignored();
        self.finish(converter, settings, &wanted)
    }

    /// Reads each file by itself. `output` must not be one of them.
    pub fn load_each(
        &self,
        settings: &Settings,
        output: Option<&Path>,
        mut each: impl FnMut(Loaded) -> Result<()>,
    ) -> Result<()> {
        if self.release()?.is_some() {
            return each(self.load(settings, output)?);
        }
        if self.reading.rejects.is_some() || self.reading.messages.is_some() {
            return Err(Error::usage(
                "--rejects and --messages need the files to be read together",
            ));
        }
        self.paths.iter().try_for_each(|path| check(path))?;
        let wanted = Wanted {
            output,
            ..Wanted::default()
        };
        let mut selection = self.reading.selection()?;
        for path in &self.paths {
            if path.is_dir() {
                for file in selection.files(path)? {
                    let mut converter = self.reading.converter(settings)?;
                    converter.add_found(&file)?;
                    if converter.has_read(&file) {
                        each(self.finish(converter, settings, &wanted)?)?;
                    } else {
                        // Shapes with sh:targetNode would find their nodes missing from it.
                        say(converter.finish().diagnostics);
                    }
                }
            } else if !selection.excludes(path) {
                let mut converter = self.reading.converter(settings)?;
                add_named(&mut converter, path)?;
                each(self.finish(converter, settings, &wanted)?)?;
            }
        }
        selection.say_ignored();
        Ok(())
    }

    fn load_release(&self, release: &Release, wanted: Wanted<'_>) -> Result<Loaded> {
        if let Some(output) = wanted.output.filter(|it| is_within(it, &self.paths[0])) {
            return Err(overwrites(output));
        }
        if wanted.coverage || wanted.grouping || self.reading.messages.is_some() {
            return Err(Error::usage(
                "this needs the records, and a release has only their outcome",
            )
            .with_help("name the sources that it was built from"));
        }
        let mut graph = release.graph()?;
        graph.set_registry(wanted.registry.map_or(Ok(None), |_| release.registry())?);
        Ok(Loaded {
            graph,
            records: 0,
            errors: 0,
            diagnostics: Diagnostics::default(),
            options: Options::default(),
            coverage: None,
        })
    }

    /// Makes the graph of what has been read, and writes the files that tell of the reading.
    fn finish(
        &self,
        mut converter: Converter,
        settings: &Settings,
        wanted: &Wanted<'_>,
    ) -> Result<Loaded> {
        // The review replaces the overrides file that it has read.
        let overrides = self.reading.overrides(settings).filter(|_| wanted.grouping);
        let is_review = |path: &Path| overrides.is_some_and(|own| is_same_file(own, path));
        let mut written = (wanted.output.filter(|path| !is_review(path)).into_iter())
            .chain(wanted.parts.iter().map(PathBuf::as_path))
            .chain(self.reading.rejects.as_deref())
            .chain(self.reading.messages.as_deref());
        if let Some(output) = written.find(|output| converter.has_read(output)) {
            return Err(overwrites(output));
        }
        if let (Some(path), Some(rejects)) = (&self.reading.rejects, converter.rejects.take()) {
            super::output::write(Some(path), |out| Ok(out.write_all(&rejects)?))?;
        }
        let coverage = converter.coverage.take();
        let (conversion, options) = converter.finish_with_options()?;
        say(&conversion.diagnostics);
        if let Some(path) = &self.reading.messages {
            super::messages::write(path, &conversion.diagnostics)?;
        }
        let errors = conversion.diagnostics.errors();
        // A check goes on, to put those errors in its report.
        if errors > 0 && conversion.graph.is_empty() && self.reading.check.is_none() {
            let errors = count(errors, "error");
            return Err(Error::data(format_args!(
                "nothing could be read, for {errors}"
            )));
        }
        Ok(Loaded {
            graph: conversion.graph,
            records: conversion.records,
            errors,
            diagnostics: conversion.diagnostics,
            options,
            coverage,
        })
    }
}

fn add_named(converter: &mut Converter, path: &Path) -> Result<()> {
    if path == Path::new("-") {
        converter.add_reader("standard input", io::stdin().lock())
    } else if is_url(path) {
        let address: Address = path.to_string_lossy().parse()?;
        let file = Client::new(&address, Default::default()).download(&address)?;
        converter.add_reader(&address.to_string(), file)
    } else {
        converter.add_path(path)
    }
}

fn overwrites(output: &Path) -> Error {
    let output = output.display();
    Error::usage(format_args!(
        "{output} is a source, and would be overwritten"
    ))
    .with_help("write to a file outside the sources")
}

impl Reading {
    pub fn base(&self, settings: &Settings) -> Result<Option<Base>> {
        self.base
            .as_deref()
            .or(settings.base.as_deref())
            .map(Base::new)
            .transpose()
    }

    pub fn registry<'a>(&'a self, settings: &'a Settings) -> Option<&'a Path> {
        self.registry.as_deref().or(settings.registry.as_deref())
    }

    fn overrides<'a>(&'a self, settings: &'a Settings) -> Option<&'a Path> {
        // One that `wemi.toml` names may be still to be written.
        self.overrides
            .as_deref()
            .or(settings.overrides.as_deref().filter(|path| path.exists()))
    }

    pub fn with_contexts(&self, mut converter: Converter) -> Result<Converter> {
        converter.contexts().cache = Some(Cache {
            folder: self.cache.clone(),
            fetch: self.fetch.then_some(document::fetch as Fetch),
        });
        for argument in &self.context {
            let (url, path) = argument.rsplit_once('=').unwrap_or(("", argument));
            let path = Path::new(path);
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let content = std::fs::read(path).map_err(Error::io("read", path))?;
            converter = converter.with_context(if url.is_empty() { &name } else { url }, content);
        }
        Ok(converter)
    }

    fn selection(&self) -> Result<Selection> {
        Selection::new(
            &self.exclude,
            self.check.is_some_and(|it| it.heeds_gitignore),
        )
    }

    fn converter(&self, settings: &Settings) -> Result<Converter> {
        let mut mapping = Mapping::new(self.base(settings)?.unwrap_or_default());
        if self.inverses || settings.inverses == Some(true) {
            mapping = mapping.with_inverses();
        }
        let mut converter = self.with_contexts(Converter::new(mapping))?;
        if let Some(bytes) = self.memory {
            let folder = self.spill_folder.clone();
            converter = converter.with_memory(bytes, folder.unwrap_or_else(std::env::temp_dir));
        }
        if let Some(check) = self.check {
            converter.keep_faults();
            converter.contexts().keeps_graphs_apart = check.keeps_graphs_apart;
        }
        converter.local = settings.local_rules();
        converter.set_schemes(settings.schemes.clone().unwrap_or_default());
        converter.rejects = self.rejects.as_ref().map(|_| Vec::new());
        if let Some(path) = self.overrides(settings) {
            converter = converter.with_overrides(path)?;
        }
        if self.messages.is_some() {
            converter = converter.with_every_message();
        }
        if let Some(format) = self.from {
            converter = converter.with_format(format);
        }
        if let Some(encoding) = self.encoding.as_deref().or(settings.encoding.as_deref()) {
            converter = converter.with_encoding(encoding)?;
        }
        Ok(if self.lenient || settings.lenient == Some(true) {
            converter.lenient()
        } else {
            converter
        })
    }
}

fn check(path: &Path) -> Result<()> {
    match path == Path::new("-") || is_url(path) {
        true => Ok(()),
        false => path.metadata().map(drop).map_err(Error::io("read", path)),
    }
}

/// Whether a file exists, and is this one or lies in this folder.
pub(super) fn is_within(file: &Path, folder: &Path) -> bool {
    file.canonicalize().is_ok_and(|file| {
        folder
            .canonicalize()
            .is_ok_and(|folder| file.starts_with(folder))
    })
}

pub(super) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize()
        .is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
