//! `wemi.toml`, in the working folder or in a source folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::formats;
use crate::convert::profile::PROFILES;
use crate::convert::schemes::Schemes;
use crate::map::local::{ItemRule, LocalRules, Target};
use crate::map::selector::Selector;
use crate::map::table::Column;
use crate::pages::{Appearance, Look};
use crate::release::About;
use crate::remote::harvest::Job;
use crate::{Error, Result, Severity};

pub(super) const FILE: &str = crate::convert::folder::SETTINGS;

#[derive(Default, Deserialize, PartialEq)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Settings {
    pub base: Option<String>,
    title: Option<String>,
    description: Option<String>,
    publisher: Option<String>,
    #[serde(alias = "license")]
    licence: Option<String>,
    pub sources: Option<Vec<PathBuf>>,
    pub out: Option<PathBuf>,
    pub vocabularies: Option<Vec<String>>,
    #[serde(default)]
    pub harvest: Vec<Job>,
    #[serde(default)]
    pub push: Push,
    pub schemes: Option<Schemes>,
    pub site: Option<Appearance>,
    pub inverses: Option<bool>,
    pub lenient: Option<bool>,
    pub encoding: Option<String>,
    pub shapes: Option<Vec<PathBuf>>,
    #[serde(default, deserialize_with = "severity")]
    pub fail_on: Option<Severity>,
    pub registry: Option<PathBuf>,
    pub overrides: Option<PathBuf>,
    #[serde(default)]
    withhold: Vec<Selector>,
    #[serde(default)]
    suppress: Vec<Selector>,
    fields: Option<BTreeMap<Selector, Target>>,
    items: Option<BTreeMap<String, ItemRule<String>>>,
    columns: Option<BTreeMap<String, Column>>,
}

#[derive(Default, Deserialize, PartialEq)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Push {
    pub endpoint: Option<String>,
    pub update: Option<String>,
    pub graph_store: Option<String>,
    pub graph: Option<String>,
    pub credentials: Option<PathBuf>,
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
            title: here.title.or(there.title),
            description: here.description.or(there.description),
            publisher: here.publisher.or(there.publisher),
            licence: here.licence.or(there.licence),
            vocabularies: here.vocabularies.or(there.vocabularies),
            out: here.out.or(there.out),
            // Only the working folder says what to read, and where to connect.
            sources: here.sources,
            harvest: here.harvest,
            push: here.push,
            schemes: here.schemes.or(there.schemes),
            site: here.site.or(there.site),
            inverses: here.inverses.or(there.inverses),
            lenient: here.lenient.or(there.lenient),
            encoding: here.encoding.or(there.encoding),
            shapes: here.shapes.or(there.shapes),
            fail_on: here.fail_on.or(there.fail_on),
            registry: here.registry.or(there.registry),
            overrides: here.overrides.or(there.overrides),
            // What either withholds stays withheld.
            withhold: [here.withhold, there.withhold].concat(),
            suppress: [here.suppress, there.suppress].concat(),
            fields: here.fields.or(there.fields),
            items: here.items.or(there.items),
            columns: here.columns.or(there.columns),
        })
    }

    pub fn about(&self) -> About {
        let [title, description, publisher, licence] = [
            &self.title,
            &self.description,
            &self.publisher,
            &self.licence,
        ]
        .map(Clone::clone);
        About {
            title,
            description,
            publisher,
            licence,
        }
    }

    pub fn look(&self) -> Result<Look> {
        self.site.clone().unwrap_or_default().load()
    }

    pub fn local_rules(&self) -> LocalRules {
        LocalRules {
            withhold: self.withhold.clone(),
            suppress: self.suppress.clone(),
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
        let mut settings: Self = toml::from_str(&text).map_err(|error| {
            // The whole message quotes the line, which must not be one with a password.
            let whole = error.to_string();
            let is_secret = whole.contains("password") || whole.contains("token");
            Error::usage(if is_secret {
                error.message()
            } else {
                whole.trim_end()
            })
            .about(path.display())
        })?;
        let checked = settings.local_rules().check();
        checked.map_err(|cause| Error::usage(cause).about(path.display()))?;
        if let Some(schemes) = &mut settings.schemes {
            schemes
                .resolve(folder)
                .map_err(|error| error.about(path.display()))?;
        }
        if let Some(site) = &mut settings.site {
            site.resolve(folder)
                .map_err(|error| error.about(path.display()))?;
        }
        for shapes in settings.shapes.iter_mut().flatten() {
            if PROFILES.iter().all(|(name, _)| shapes != Path::new(name)) {
                *shapes = folder.join(&shapes);
            }
        }
        for path in settings
            .registry
            .iter_mut()
            .chain(&mut settings.overrides)
            .chain(&mut settings.out)
        {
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
    formats::find(formats::SEVERITY, &name)
        .map(Some)
        .ok_or_else(unknown)
}
