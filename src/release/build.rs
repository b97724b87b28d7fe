//! The safe build: every check that stands between the sources and a published release.

use std::io::Write;
use std::path::PathBuf;

use super::publish::Extras;
use super::{About, Release};
use crate::text::Digest;
use crate::text::prose::count;
use crate::{
    Base, Conversion, Converter, Error, Graph, Registry, Report, Result, Severity, Shapes,
    Vocabulary,
};

/// Publishes what a [`Converter`] has read, as `wemi build` does.
///
/// It keeps the base and the IRIs of the release that it replaces, and validates the very graph
/// that it publishes. It refuses sources with an unreadable record, and sources that lack so many
/// of the published manifestations that they look cut short. Whatever goes wrong, the earlier
/// release stays whole.
///
/// ```
/// use wemi::{Build, Converter, Kind};
///
/// # let folder = tempfile::tempdir()?;
/// let record = "=LDR  00000nam a2200000 i 4500\n=001  1\n=245  10$aKullervo\n=561  \\\\$aA gift";
/// let mut converter = Converter::default().withholding("561")?;
/// converter.add_reader("export.mrk", record.as_bytes())?;
///
/// let built = Build::new(folder.path()).with_title("Our catalogue").run(converter)?;
/// assert_eq!(built.release.graph()?.count(Kind::Work), 1);
/// # Ok::<(), wemi::Error>(())
/// ```
#[derive(Debug)]
pub struct Build {
    folder: PathBuf,
    registry_file: Option<PathBuf>,
    shapes: Vec<PathBuf>,
    pub(crate) allows_withdrawals: bool,
    pub(crate) vocabularies: Vec<Vocabulary>,
    pub(crate) about: About,
}

/// What a [`Build`] made.
#[derive(Debug)]
#[non_exhaustive]
pub struct Built {
    /// The release, which is now in service.
    pub release: Release,
    /// The graph that was published, with the warnings about its sources.
    pub conversion: Conversion,
    /// Its validation, which has no violations.
    pub report: Report,
}

/// What was in the folder when the build began.
pub(crate) struct Earlier {
    pub base: Option<Base>,
    stamp: Digest,
}

impl Build {
    /// A build into a new or empty folder, or over an earlier release.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            registry_file: None,
            shapes: Vec::new(),
            allows_withdrawals: false,
            vocabularies: Vec::new(),
            about: About::default(),
        }
    }

    /// Keeps the registry in this file as well as in the release, and starts from it if it is there.
    #[must_use]
    pub fn with_registry_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.registry_file = Some(path.into());
        self
    }

    /// Checks a built-in profile or a file of shapes, as well as `model`.
    #[must_use]
    pub fn with_shapes(mut self, name_or_file: impl Into<PathBuf>) -> Self {
        self.shapes.push(name_or_file.into());
        self
    }

    /// Also writes a dump in this vocabulary.
    #[must_use]
    pub fn with_vocabulary(mut self, vocabulary: Vocabulary) -> Self {
        self.vocabularies.push(vocabulary);
        self
    }

    /// The name of the catalogue, for its pages and its description.
    #[must_use]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.about.title = Some(title.into());
        self
    }

    /// The IRI of the data's licence, or its terms in words.
    #[must_use]
    pub fn with_licence(mut self, licence: impl Into<String>) -> Self {
        self.about.licence = Some(licence.into());
        self
    }

    /// Publishes even if a large share of the manifestations is gone from the sources.
    #[must_use]
    pub fn allowing_withdrawals(mut self) -> Self {
        self.allows_withdrawals = true;
        self
    }

    /// Groups what the converter has read, and publishes it. A converter with the default base gets
    /// that of the earlier release, and one without a registry gets the release's.
    ///
    /// # Errors
    /// If a check fails, or the folder cannot be written. Where the sources or the validation are at
    /// fault, the error's [`source`](std::error::Error::source) has their messages.
    pub fn run(self, mut converter: Converter) -> Result<Built> {
        let earlier = self.begin()?;
        let shapes = self.shapes(Converter::default())?;
        if converter.registry.is_none() {
            converter = converter.with_registry(self.registry()?);
        }
        if let Some(base) = earlier
            .base
            .clone()
            .filter(|_| converter.mapping.base == Base::default())
        {
            converter.mapping.base = base;
        }
        let (conversion, _) = converter.finish_with_options()?;
        let errors = conversion.diagnostics.errors();
        self.check(&conversion.graph, errors)
            .map_err(|error| match errors {
                0 => error,
                _ => error.with_source(conversion.diagnostics.to_string()),
            })?;
        let report = shapes.validate(&conversion.graph)?;
        let published = self.publish(&earlier, &conversion.graph, &report);
        let release = published.map_err(|error| match report.count(Severity::Violation) {
            0 => error,
            _ => error.with_source(report.to_string()),
        })?;
        Ok(Built {
            release,
            conversion,
            report,
        })
    }

    /// The first of the steps of [`Self::run`], which the command takes one by one to report on each.
    pub(crate) fn begin(&self) -> Result<Earlier> {
        Release::check_destination(&self.folder)?;
        Ok(Earlier {
            base: Release::base_at(&self.folder),
            stamp: Release::stamp(&self.folder),
        })
    }

    /// The converter is for reading the files of shapes.
    pub(crate) fn shapes(&self, converter: Converter) -> Result<Shapes> {
        Shapes::open_with(
            converter,
            [&PathBuf::from("model")].into_iter().chain(&self.shapes),
        )
    }

    pub(crate) fn registry(&self) -> Result<Registry> {
        match self.registry_file.as_ref().filter(|path| path.exists()) {
            Some(path) => Registry::open(path),
            None => Ok(Release::registry_at(&self.folder)?.unwrap_or_default()),
        }
    }

    /// `errors` is how many the reading gave.
    pub(crate) fn check(&self, graph: &Graph, errors: usize) -> Result<()> {
        if errors > 0 {
            let message = format!(
                "nothing was published: reading the sources gave {}",
                count(errors, "error")
            );
            return Err(Error::data(message).with_help(
                "mend what is named above; --lenient goes on without unreadable records",
            ));
        }
        if graph.describes_nothing() {
            return Err(Error::data(
                "nothing was published: the sources describe nothing",
            ));
        }
        graph
            .registry()
            .filter(|_| !self.allows_withdrawals)
            .map_or(Ok(()), Release::check_withdrawals)
    }

    pub(crate) fn publish(
        &self,
        earlier: &Earlier,
        graph: &Graph,
        report: &Report,
    ) -> Result<Release> {
        // A registry that is ahead of the release does no harm, but one that is behind does.
        let save_registry = || match self.registry_file.as_deref().zip(graph.registry()) {
            Some((path, registry)) => {
                crate::files::write(path, |out: &mut dyn Write| Ok(registry.write(out)?))
            }
            None => Ok(()),
        };
        let extras = Extras {
            about: self.about.clone(),
            vocabularies: self.vocabularies.clone(),
            started_from: Some(earlier.stamp),
        };
        Release::publish_over(&self.folder, graph, report, extras, save_registry)
    }
}
