//! The shapes in `shapes/`, which are built in and chosen by name, and shapes from files.

use std::path::Path;

use crate::text::prose::nearest;
use crate::{Converter, Error, Result, Shapes};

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

    pub(crate) fn open_with(
        mut converter: Converter,
        profiles_or_files: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self> {
        let mut added = Vec::new();
        for path in profiles_or_files {
            let path = path.as_ref();
            match PROFILES.iter().find(|(name, _)| path == Path::new(name)) {
                Some((name, _)) if added.contains(name) => {}
                Some((name, turtle)) => {
                    added.push(*name);
                    converter.add_reader(&format!("{name}.ttl"), turtle.as_bytes())?;
                }
                None if !path.exists() && path.extension().is_none() => {
                    return Err(unknown(&path.to_string_lossy()));
                }
                None => converter.add_path(path)?,
            }
        }
        let conversion = converter.finish();
        if conversion.diagnostics.errors() > 0 {
            let messages = conversion.diagnostics.to_string();
            return Err(Error::usage(format_args!(
                "the shapes cannot be read\n{}",
                messages.trim_end()
            )));
        }
        Self::new(conversion.graph)
    }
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
