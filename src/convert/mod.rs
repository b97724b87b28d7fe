//! Runs the stages from files to a graph: read, map, collocate, identify, and map to RDF.

pub(crate) mod folder;
mod marc;
pub(crate) mod profile;
mod records;
mod rules;
pub(crate) mod schemes;
mod sources;

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;

pub use self::marc::{MarcField, MarcReader, MarcRecord};
use crate::collocate::{self, Assigner, Collocated, Intake, collocate};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::graph::GraphBuilder;
use crate::map::coverage::Coverage;
use crate::map::entities::Declarations;
use crate::map::local::LocalRules;
use crate::progress::Progress;
use crate::read::charset::Charset;
use crate::read::{Contexts, InputFormat};
use crate::spill::Budget;
use crate::{Catalogue, Error, Graph, Mapping, Registry, Result};

/// Reads any mix of MARC, spreadsheets, ISBD text, entity files and RDF into one graph.
///
/// Formats, encodings, compression and archives are detected from content. A faulty record or statement does not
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
    pub(crate) mapping: Mapping,
    keeps_catalogue: bool,
    format: Option<InputFormat>,
    charset: Option<Charset>,
    pub(crate) local: LocalRules,
    pub(crate) options: collocate::Options,
    pub(crate) schemes: schemes::Schemes,
    /// The ids that were published before.
    pub(crate) registry: Option<Registry>,
    /// Each is kept only if it is asked for.
    pub(crate) coverage: Option<Coverage>,
    pub(crate) rejects: Option<Vec<u8>>,
    is_lenient: bool,
    contexts: Contexts,
    /// The files read so far, by their canonical paths.
    files: HashSet<PathBuf>,
    inputs: usize,
    /// Why the first file of records in another format was skipped.
    foreign: Option<String>,
    records: usize,
    budget: Budget,
    intake: Intake,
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
    /// The entities behind the graph, if [`Converter::keeping_catalogue`] asked for them.
    pub catalogue: Option<Catalogue>,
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
        self.share_budget();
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

    /// Keeps every message for [`Diagnostics::messages`], and not only a few of each fault.
    #[must_use]
    pub fn with_every_message(mut self) -> Self {
        self.diagnostics.keeps_all = true;
        self
    }

    /// Keeps the entities as [`Conversion::catalogue`], beside the graph. Sources in RDF add none.
    ///
    /// ```
    /// let mut converter = wemi::Converter::default().keeping_catalogue();
    /// converter.add_path("examples/catalogue")?;
    /// let catalogue = converter.finish().catalogue.unwrap_or_default();
    /// assert!(catalogue.find("kalevala").is_some());
    /// # Ok::<(), wemi::Error>(())
    /// ```
    #[must_use]
    pub fn keeping_catalogue(mut self) -> Self {
        self.keeps_catalogue = true;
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

    /// Holds about this many bytes of records, registry and triples in memory, and the rest in
    /// temporary files in the folder. Call it before adding the sources. What grouping compares is
    /// not counted, and stays in memory. The graph is the same whatever the budget.
    ///
    /// ```
    /// let mut converter = wemi::Converter::default().with_memory(100 << 20, std::env::temp_dir());
    /// converter.add_path("examples/catalogue")?;
    /// assert!(!converter.finish().graph.is_empty());
    /// # Ok::<(), wemi::Error>(())
    /// ```
    #[must_use]
    pub fn with_memory(mut self, bytes: usize, folder: impl Into<PathBuf>) -> Self {
        let folder = folder.into();
        self.budget = Budget { bytes, folder };
        self.share_budget();
        self
    }

    /// The triples get half of it, and the rests an eighth.
    fn share_budget(&mut self) {
        self.intake.limit(self.budget.share(4));
        if let Some(registry) = &mut self.registry {
            registry.limit(&self.budget.share(8));
        }
    }

    /// Brings records together under their works, and makes the graph. If the temporary files of
    /// [`Self::with_memory`] fail, the graph is empty and the diagnostics have an error.
    pub fn finish(self) -> Conversion {
        let (records, folder) = (self.records, self.budget.folder.display().to_string());
        let error = match self.finish_with_options() {
            Ok((conversion, _)) => return conversion,
            Err(error) => Diagnostic::error("the graph cannot be made").detail(error),
        };
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(&Location::in_file(&folder.into()), error);
        Conversion {
            graph: Graph::from_iter([]),
            diagnostics,
            records,
            catalogue: None,
        }
    }

    /// Also gives back the options, with what they have gathered.
    pub(crate) fn finish_with_options(self) -> Result<(Conversion, collocate::Options)> {
        let folder = self.budget.folder.clone();
        self.run_stages().map_err(|error| {
            Error::io("write a temporary file in", &folder)(error)
                .with_help("make room there, or allow more memory")
        })
    }

    fn run_stages(self) -> io::Result<(Conversion, collocate::Options)> {
        let Self {
            mapping,
            mut options,
            mut registry,
            mut builder,
            mut diagnostics,
            records,
            budget,
            ..
        } = self;
        let grouping = Progress::stage("Grouping");
        let Collocated {
            mut catalogue,
            mut rests,
        } = collocate(
            self.intake,
            self.declarations,
            budget.share(8),
            &mut options,
            registry.as_mut().map(|it| it as &mut dyn Assigner),
            &mut diagnostics,
        )?;
        drop(grouping);
        self.schemes.link(&mut catalogue, &mut diagnostics);

        let _progress = Progress::stage("Making triples");
        if let Some(registry) = &mut registry {
            registry.map_into(&catalogue, &mapping.base, &mut builder)?;
        }
        let mut kept = None;
        if self.keeps_catalogue {
            std::mem::take(&mut rests).restore(&mut catalogue)?;
            kept = Some(catalogue.clone());
        }
        let mut graph = catalogue.into_graph(rests, &mapping, builder, budget.share(2))?;
        if let Some(registry) = &mut registry {
            registry.compare_with(&graph)?;
        }
        graph.set_registry(registry);
        let conversion = Conversion {
            graph,
            diagnostics,
            records,
            catalogue: kept,
        };
        Ok((conversion, options))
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
