//! `wemi.toml`, in the working folder or in a source folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::formats;
use crate::map::local::{ItemRule, LocalRules, Selector, Target};
use crate::map::table::Column;
use crate::profile::PROFILES;
use crate::{Error, Result, Severity};

const FILE: &str = "wemi.toml";

#[derive(Default, Deserialize, PartialEq)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Settings {
    pub base: Option<String>,
    pub inverses: Option<bool>,
    pub lenient: Option<bool>,
    pub encoding: Option<String>,
    pub shapes: Option<Vec<PathBuf>>,
    #[serde(default, deserialize_with = "severity")]
    pub fail_on: Option<Severity>,
    pub registry: Option<PathBuf>,
    pub overrides: Option<PathBuf>,
    withhold: Option<Vec<Selector>>,
    fields: Option<BTreeMap<Selector, Target>>,
    items: Option<BTreeMap<String, ItemRule<String>>>,
    columns: Option<BTreeMap<String, Column>>,
}

impl Settings {
    /// The working folder's settings, and for what they leave open, the source folders'.
    pub fn find(sources: &[PathBuf]) -> Result<Self> {
        let mut of_sources: Option<(&PathBuf, Self)> = None;
        for folder in sources {
            match (Self::read(folder)?, &of_sources) {
                (Some(settings), Some((first, known))) if settings != *known => {
                    let message = format!(
                        "{} and {} each have a different {FILE}",
                        first.display(),
                        folder.display()
                    );
                    return Err(Error::usage(message).with_help("keep one, in the working folder"));
                }
                (Some(settings), _) => of_sources = Some((folder, settings)),
                (None, _) => {}
            }
        }
        let (here, there) = (
            Self::read(Path::new(""))?.unwrap_or_default(),
            of_sources.map(|found| found.1).unwrap_or_default(),
        );
        Ok(Self {
            base: here.base.or(there.base),
            inverses: here.inverses.or(there.inverses),
            lenient: here.lenient.or(there.lenient),
            encoding: here.encoding.or(there.encoding),
            shapes: here.shapes.or(there.shapes),
            fail_on: here.fail_on.or(there.fail_on),
            registry: here.registry.or(there.registry),
            overrides: here.overrides.or(there.overrides),
            // What either withholds stays withheld.
            withhold: Some(here.withhold.into_iter().chain(there.withhold).flatten().collect()),
            fields: here.fields.or(there.fields),
            items: here.items.or(there.items),
            columns: here.columns.or(there.columns),
        })
    }

    pub fn local_rules(&self) -> LocalRules {
        LocalRules {
            withhold: self.withhold.clone().unwrap_or_default(),
            fields: self.fields.clone().unwrap_or_default(),
            items: self.items.clone().unwrap_or_default(),
            columns: self.columns.clone().unwrap_or_default(),
        }
    }

    fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(FILE);
        if !path.is_file() {
            return Ok(None);
        }
        let text = fs::read_to_string(&path).map_err(Error::io("read", &path))?;
        let mut settings: Self = toml::from_str(&text)
            .map_err(|error| Error::usage(error.to_string().trim_end()).about(path.display()))?;
        for shapes in settings.shapes.iter_mut().flatten() {
            if PROFILES.iter().all(|(name, _)| shapes != Path::new(name)) {
                *shapes = folder.join(&shapes);
            }
        }
        for path in settings.registry.iter_mut().chain(&mut settings.overrides) {
            *path = folder.join(&path);
        }
        Ok(Some(settings))
    }
}

fn severity<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Severity>, D::Error> {
    let name = String::deserialize(deserializer)?;
    let unknown = || serde::de::Error::unknown_variant(&name, &["violation", "warning", "info"]);
    formats::find(formats::SEVERITY, &name).map(Some).ok_or_else(unknown)
}
