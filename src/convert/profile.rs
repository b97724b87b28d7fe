//! The shapes in `shapes/`, which are built in and chosen by name, and shapes and ontologies from
//! files, with all that they import.

use std::path::{Path, PathBuf};

use crate::read::{Contexts, cache, file_path};
use crate::shacl::Remark;
use crate::shacl::SourcePrefixes;
use crate::text::prose::nearest;
use crate::{Converter, Error, Graph, Result, Shapes};

/// The most documents that `owl:imports` is followed to.
const MAX_IMPORTS: usize = 1000;

/// Each profile's name and Turtle.
pub(crate) const PROFILES: &[(&str, &str)] = &[
    ("model", include_str!("../../shapes/model.ttl")),
    (
        "basic-record",
        include_str!("../../shapes/basic-record.ttl"),
    ),
    (
        "isbd-minimum",
        include_str!("../../shapes/isbd-minimum.ttl"),
    ),
    (
        "isbd-intermediate",
        include_str!("../../shapes/isbd-intermediate.ttl"),
    ),
    (
        "isbd-national",
        include_str!("../../shapes/isbd-national.ttl"),
    ),
    ("authority", include_str!("../../shapes/authority.ttl")),
    ("quality", include_str!("../../shapes/quality.ttl")),
];

impl Shapes {
    /// A built-in profile: `model`, `basic-record`, `isbd-minimum`, `isbd-intermediate`,
    /// `isbd-national`, `authority` or `quality`.
    ///
    /// # Errors
    /// If there is no profile with this name.
    pub fn profile(name: &str) -> Result<Self> {
        if PROFILES.iter().all(|(known, _)| *known != name) {
            return Err(unknown(name));
        }
        Self::open([name])
    }

    /// The shapes of built-in profiles and RDF files together. A profile's name wins over a file's.
    ///
    /// # Errors
    /// If one is neither, a file cannot be read, or a shape is ill-formed.
    pub fn open(profiles_or_files: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        Self::open_with(Converter::default(), profiles_or_files)
    }

    /// As [`Self::open`], with the converter's JSON-LD contexts and cache.
    pub(crate) fn open_with(
        converter: Converter,
        profiles_or_files: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self> {
        let mut documents = Vec::new();
        for path in profiles_or_files {
            let path = path.as_ref();
            let document = match PROFILES.iter().find(|(name, _)| path == Path::new(name)) {
                Some((name, turtle)) => Document::Bytes(format!("{name}.ttl"), (*turtle).into()),
                None if !path.exists() && path.extension().is_none() && !is_url(path) => {
                    return Err(unknown(&path.to_string_lossy()));
                }
                None => Document::named(path, &converter.contexts)?,
            };
            if !documents.contains(&document) {
                documents.push(document);
            }
        }
        let closure = Closure::read(documents, &converter.contexts, "the shapes")?;
        let mut shapes = Self::from_files(closure.graph, &closure.prefixes)?;
        shapes.notes = closure.notes;
        Ok(shapes)
    }

    /// As [`Self::with_ontology`], for files and what they import.
    pub(crate) fn with_ontology_files(
        mut self,
        converter: &Converter,
        files: &[PathBuf],
    ) -> Result<Self> {
        let mut documents = Vec::new();
        for file in files {
            documents.push(Document::named(file, &converter.contexts)?);
        }
        let closure = Closure::read(documents, &converter.contexts, "the ontology")?;
        self.notes.extend(closure.notes);
        Ok(self.with_ontology(closure.graph))
    }
}

#[derive(PartialEq)]
enum Document {
    File(PathBuf),
    /// A name for messages, and the content.
    Bytes(String, Vec<u8>),
}

impl Document {
    fn named(path: &Path, contexts: &Contexts) -> Result<Self> {
        if !is_url(path) {
            return Ok(Self::File(path.to_owned()));
        }
        let url = path.to_string_lossy();
        Self::cached(&url, contexts)?.ok_or_else(|| {
            Error::usage(format_args!("{url} is not fetched"))
                .with_help("name a local copy, or run with --fetch")
        })
    }

    fn cached(url: &str, contexts: &Contexts) -> Result<Option<Self>> {
        let Some(cache) = &contexts.cache else {
            return Ok(None);
        };
        let content = cache.get(url, cache::ONTOLOGY)?;
        Ok(content.map(|content| Self::Bytes(url.to_owned(), content)))
    }
}

/// The graph of some documents and of all that they import, as far as that can be had.
struct Closure {
    graph: Graph,
    prefixes: SourcePrefixes,
    notes: Vec<Remark>,
}

impl Closure {
    fn read(mut documents: Vec<Document>, contexts: &Contexts, what: &str) -> Result<Self> {
        let mut imported: Vec<String> = Vec::new();
        loop {
            let mut closure = Self::of(&documents, contexts, what)?;
            let known = imported.len();
            for (iri, importer) in closure.graph.missing_imports() {
                if imported.iter().any(|done| done == iri) || imported.len() >= MAX_IMPORTS {
                    continue;
                }
                // A document from the web has no say over local files.
                let origin = closure.graph.origin(importer);
                let is_local = origin.is_some_and(|it| !is_url(it.file().as_ref()));
                let document = match file_path(iri).filter(|path| is_local && path.is_file()) {
                    Some(path) => Some(Document::File(path)),
                    None => Document::cached(iri, contexts)?,
                };
                if let Some(document) = document {
                    documents.push(document);
                    imported.push(iri.to_owned());
                }
            }
            if imported.len() == known {
                closure
                    .notes
                    .extend(Remark::of_imports(&closure.graph, &imported));
                return Ok(closure);
            }
        }
    }

    fn of(documents: &[Document], contexts: &Contexts, what: &str) -> Result<Self> {
        let mut converter = Converter {
            contexts: contexts.clone(),
            ..Converter::default()
        };
        for document in documents {
            match document {
                Document::File(path) => converter.add_path(path)?,
                Document::Bytes(name, content) => converter.add_reader(name, content.as_slice())?,
            }
        }
        let prefixes = std::mem::take(&mut converter.contexts.prefixes);
        let conversion = converter.finish();
        if conversion.diagnostics.errors() > 0 {
            let messages = conversion.diagnostics.to_string();
            let messages = messages.trim_end();
            return Err(Error::usage(format_args!(
                "{what} cannot be read\n{messages}"
            )));
        }
        Ok(Self {
            notes: conversion.diagnostics.faults().map(Remark::from).collect(),
            graph: conversion.graph,
            prefixes,
        })
    }
}

pub(crate) fn is_url(path: &Path) -> bool {
    path.to_str()
        .is_some_and(|text| text.starts_with("http://") || text.starts_with("https://"))
}

fn unknown(name: &str) -> Error {
    let names = || PROFILES.iter().map(|(name, _)| *name);
    let slip = nearest(name, names())
        .map(|near| format!("did you mean `{near}`? "))
        .unwrap_or_default();
    Error::usage(format_args!(
        "there is no profile or file called \"{name}\""
    ))
    .with_help(format_args!(
        "{slip}the profiles are: {}",
        names().collect::<Vec<_>>().join(", ")
    ))
}
