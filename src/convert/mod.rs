//! Runs the stages from files to a graph: read, map, collocate, identify, and map to RDF.

pub(crate) mod folder;
pub(crate) mod profile;
mod records;
mod sharing;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::collocate::{self, Assigner, collocate};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::graph::GraphBuilder;
use crate::map::Description;
use crate::map::coverage::Coverage;
use crate::map::entities::Declarations;
use crate::map::local::LocalRules;
use crate::progress::Progress;
use crate::read::charset::Charset;
use crate::read::{self, Contexts, Input, InputFormat};
use crate::{Error, ErrorKind, Graph, Mapping, Registry, Result};

/// Reads any mix of MARC, spreadsheets, ISBD text, entity files and RDF into one graph.
///
/// Formats, encodings and gzip are detected from content. A faulty record or statement does not
/// stop the reading: it is left out and named in the [`Diagnostics`].
///
/// ```
/// use wemi::{Converter, Kind, Mapping};
///
/// let mut converter = Converter::new(Mapping::default());
/// converter.add_reader("works.yaml", "- {type: work, title: 1984}".as_bytes())?;
/// let conversion = converter.finish();
/// assert_eq!(conversion.diagnostics.errors(), 0);
/// assert_eq!(conversion.graph.count(Kind::Work), 1);
/// # Ok::<(), wemi::Error>(())
/// ```
#[derive(Default)]
pub struct Converter {
    mapping: Mapping,
    format: Option<InputFormat>,
    charset: Option<Charset>,
    pub(crate) local: LocalRules,
    pub(crate) options: collocate::Options,
    /// The ids that were published before.
    pub(crate) registry: Option<Registry>,
    /// Each is kept only if it is asked for.
    pub(crate) coverage: Option<Coverage>,
    pub(crate) rejects: Option<Vec<u8>>,
    is_lenient: bool,
    contexts: Contexts,
    /// The files read so far, by their canonical paths.
    files: Vec<PathBuf>,
    inputs: usize,
    records: usize,
    descriptions: Vec<Description>,
    headings: sharing::Headings,
    declarations: Declarations,
    builder: GraphBuilder,
    diagnostics: Diagnostics,
}

/// What a [`Converter`] made.
#[derive(Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// All that could be read.
    pub graph: Graph,
    /// What could not, and what was doubtful.
    pub diagnostics: Diagnostics,
    /// The number of records, rows and ISBD descriptions met, readable or not.
    pub records: usize,
}

impl Converter {
    /// A converter with nothing read yet.
    pub fn new(mapping: Mapping) -> Self {
        Self {
            mapping,
            ..Self::default()
        }
    }

    /// Takes every input to be in this format.
    #[must_use]
    pub fn with_format(self, format: InputFormat) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    /// Takes input that is not marked as Unicode to be in this encoding, such as `windows-1252`.
    ///
    /// # Errors
    /// If the encoding is unknown.
    pub fn with_encoding(self, name: &str) -> Result<Self> {
        let charset = Charset::find(name).ok_or_else(|| {
            Error::usage(format_args!("unknown encoding \"{name}\""))
                .with_help("give one such as marc-8, iso-5426, utf-16, windows-1252 or iso-8859-2")
        })?;
        Ok(Self {
            charset: Some(charset),
            ..self
        })
    }

    /// Keeps the IRIs that this registry lists. Start a new catalogue with [`Registry::default`].
    #[must_use]
    pub fn with_registry(mut self, registry: Registry) -> Self {
        self.registry = Some(registry);
        self
    }

    /// Applies the merges and splits in an overrides file, as `wemi report --review` writes one.
    ///
    /// # Errors
    /// If the file cannot be read, or has an unknown decision.
    pub fn with_overrides(mut self, path: impl AsRef<Path>) -> Result<Self> {
        self.options.overrides = collocate::Overrides::open(path.as_ref())?;
        // It may lie among the sources, and is no table of publications.
        self.files.extend(path.as_ref().canonicalize());
        Ok(self)
    }

    /// Gives the content of a JSON-LD context that documents refer to, since none is fetched.
    /// `address` is its URL, or the file name that ends that URL.
    #[must_use]
    pub fn with_context(mut self, address: &str, content: impl Into<Vec<u8>>) -> Self {
        self.contexts.add(address, content.into());
        self
    }

    /// Counts an unreadable record as a warning, not an error.
    #[must_use]
    pub fn lenient(self) -> Self {
        Self {
            is_lenient: true,
            ..self
        }
    }

    /// Reads a file, or every data file in a folder and its subfolders. A file is read only once.
    ///
    /// # Errors
    /// If a file cannot be opened, is empty, or is in no known format.
    pub fn add_path(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if !path.is_dir() {
            return self.add_file(path);
        }
        let before = self.inputs;
        let files = folder::files(path)?;
        for file in &files {
            match self.add_file(file) {
                // A README beside the data is no fault, but an empty export is.
                Err(error)
                    if error.kind() == ErrorKind::Format && !folder::is_named_as_data(file) =>
                {
                    let location = Location::in_file(&file.display().to_string().into());
                    self.diagnostics.push(
                        &location,
                        Diagnostic::note("skipped a file that is in no known format"),
                    );
                }
                result => result?,
            }
        }
        if self.inputs == before && !files.iter().any(|file| self.has_read(file)) {
            return Err(Error::new(
                ErrorKind::Format,
                format_args!("{} has no files that can be read", path.display()),
            )
            .with_help("give MARC, tables, ISBD text, entity files, RDF, or a release that `wemi build` made"));
        }
        Ok(())
    }

    /// Reads a stream. The name stands for it in messages.
    ///
    /// # Errors
    /// If it is empty, or is in no known format.
    pub fn add_reader(&mut self, name: &str, reader: impl Read) -> Result<()> {
        self.add(Input::new(
            name,
            Box::new(reader),
            self.format,
            self.charset.and_then(Charset::encoding),
        )?)
    }

    /// Brings records together under their works, and makes the graph.
    pub fn finish(self) -> Conversion {
        self.finish_with_options().0
    }

    /// Also gives back the options, with what they have gathered.
    pub(crate) fn finish_with_options(self) -> (Conversion, collocate::Options) {
        // The threads that made the records' parts can best reuse the memory that they leave.
        rayon::scope(|_| self.finish_here())
    }

    fn finish_here(self) -> (Conversion, collocate::Options) {
        let Self {
            mapping,
            mut options,
            mut registry,
            mut builder,
            mut diagnostics,
            records,
            ..
        } = self;
        drop(self.headings);
        let catalogue = {
            let _progress = Progress::stage("Grouping");
            let assigner = registry.as_mut().map(|it| it as &mut dyn Assigner);
            collocate(
                self.descriptions,
                self.declarations,
                &mut options,
                assigner,
                &mut diagnostics,
            )
        };
        let _progress = Progress::stage("Making triples");
        registry
            .iter_mut()
            .for_each(|it| it.map_into(&catalogue, &mapping.base, &mut builder));
        catalogue.map_into(&mapping, &mut builder);
        let mut graph = builder.finish(mapping.base);
        registry
            .iter_mut()
            .for_each(|registry| registry.compare_with(&graph));
        graph.set_registry(registry);
        (
            Conversion {
                graph,
                diagnostics,
                records,
            },
            options,
        )
    }

    pub(crate) fn has_read(&self, path: &Path) -> bool {
        path.canonicalize()
            .is_ok_and(|path| self.files.contains(&path))
    }

    fn add_file(&mut self, path: &Path) -> Result<()> {
        if !self.has_read(path) {
            let file = File::open(path).map_err(Error::io("read", path))?;
            let (name, size) = (
                path.display().to_string(),
                file.metadata().ok().map(|it| it.len()),
            );
            let progress = Progress::new("Reading", "bytes", size.filter(|&size| size > 0));
            let encoding = self.charset.and_then(Charset::encoding);
            let input = Input::new(&name, Box::new(progress.watch(file)), self.format, encoding)?;
            self.add(Input {
                path: Some(path.to_owned()),
                ..input
            })?;
            self.files.extend(path.canonicalize());
        }
        Ok(())
    }

    fn add(&mut self, input: Input<'_>) -> Result<()> {
        match (input.format, input.format.rdf()) {
            (_, Some(format)) => read::rdf::read(
                input,
                format,
                self.inputs,
                self.contexts.clone(),
                &mut self.builder,
                &mut self.diagnostics,
            )?,
            (InputFormat::Entities | InputFormat::EntitiesJson, _) => self.add_entities(input),
            (InputFormat::Csv | InputFormat::Xlsx, _) => self.add_table(input)?,
            (InputFormat::Isbd, _) => self.add_isbd(input)?,
            _ => self.add_marc(input)?,
        }
        self.inputs += 1;
        Ok(())
    }

    fn add_entities(
        &mut self,
        Input {
            name,
            format,
            reader,
            ..
        }: Input<'_>,
    ) {
        let each = |node| self.declarations.add(&node, &name, &mut self.diagnostics);
        let read = read::tree::read_text(reader).and_then(|text| match format {
            InputFormat::Entities => read::yaml::read(&text, each),
            _ => read::json::read(&text, each),
        });
        if let Err(error) = read {
            self.diagnostics
                .push(&Location::at_line(&name, error.line), *error.diagnostic);
        }
    }
}

impl fmt::Debug for Converter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Converter")
            .field("mapping", &self.mapping)
            .field("files", &self.files)
            .finish_non_exhaustive()
    }
}
