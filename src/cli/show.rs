//! `wemi show`.

use clap::{Args, ValueEnum};

use super::settings::Settings;
use super::source::{Reading, Sources};
use super::{Status, output, say};
use crate::discover::isbd;
use crate::discover::page::Page;
use crate::discover::{Local, Locale, Resource, Source};
use crate::graph::term::Encoded;
use crate::iri::namespace::IS_REPLACED_BY;
use crate::{Attribute, Error, Kind, Release, Result};

/// Show an entity: a work with its editions, a manifestation with its copies, an agent with its works
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi show public work:kullervo
  wemi show export.mrc 0048113 --format isbd --level minimum")]
pub(super) struct Show {
    /// A file, a folder or a release, unless wemi.toml names it. Then an IRI, an id with or without
    /// its kind, or a record's 001
    #[arg(required = true, value_name = "[SOURCE] ID", num_args = 1..=2)]
    arguments: Vec<String>,

    /// The form to show it in. ISBD is for a manifestation
    #[arg(long, default_value = "text")]
    format: Form,

    /// How full the ISBD description is
    #[arg(long, default_value = "national")]
    level: Level,

    #[command(flatten, next_help_heading = "Reading")]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    Text,
    Json,
    Isbd,
}

#[derive(Clone, Copy, ValueEnum)]
enum Level {
    Minimum,
    Intermediate,
    National,
}

impl From<Level> for isbd::Level {
    fn from(level: Level) -> Self {
        match level {
            Level::Minimum => Self::Minimum,
            Level::Intermediate => Self::Intermediate,
            Level::National => Self::National,
        }
    }
}

impl Show {
    pub fn run(mut self) -> Result<Status> {
        let id = self.arguments.pop().unwrap_or_default();
        let mut sources = Sources {
            paths: self.arguments.into_iter().map(Into::into).collect(),
            reading: self.reading,
        };
        let settings = sources.settings_of_release(true)?;
        let (source, errors) = open(&sources, &settings)?;
        let entity = find(&source, &id)?;
        let page = Page::of(&source, &entity, Locale::english())?;
        let text = match (self.format, entity.kind()) {
            (Form::Text, _) => page.to_string(),
            (Form::Json, _) => format!("{:#}\n", serde_json::json!(page)),
            (Form::Isbd, Some(Kind::Manifestation)) => {
                isbd::describe(&entity, page.heading(&entity), self.level.into())
            }
            (Form::Isbd, _) => {
                return Err(Error::usage(format_args!(
                    "{} is not a manifestation, so it has no ISBD description",
                    id
                ))
                .with_help("show it without --format to list its editions"));
            }
        };
        output::write(None, |out| Ok(out.write_all(text.as_bytes())?))?;
        Ok(Status::fault_if(errors > 0))
    }
}

/// The catalogue, with a release's index, and how many records could not be read.
pub(super) fn open(sources: &Sources, settings: &Settings) -> Result<(Local, usize)> {
    if let Some(release) = sources.release()? {
        return Ok((indexed(&release)?, 0));
    }
    let loaded = sources.load(settings, None)?;
    Ok((Local::new(loaded.graph), loaded.errors))
}

pub(super) fn indexed(release: &Release) -> Result<Local> {
    if release.index().is_none() {
        say(
            "note: this release has no search index, so one is made in memory. The next build adds it\n",
        );
    }
    Ok(Local::new(release.open_graph()?).with_index(release.index()))
}

fn find(source: &Local, name: &str) -> Result<Resource> {
    let (graph, base) = (&source.graph, source.base());
    let (kinds, id) = match name
        .split_once([':', '/'])
        .and_then(|(kind, id)| Some((Kind::from_key(&kind.replace('-', "_"))?, id)))
    {
        Some((kind, id)) => (vec![kind], id),
        None => (Kind::ALL.to_vec(), name),
    };
    let id = percent_encoding::percent_decode_str(id).decode_utf8_lossy();
    let named = kinds
        .iter()
        .map(|&kind| base.iri(kind, &id))
        .chain([name.to_owned()]);
    let mut iris: Vec<String> = named
        .filter(|iri| graph.iri(iri).is_some_and(|id| !graph.about(id).is_empty()))
        .collect();
    if iris.is_empty() {
        let property = Attribute::RecordId
            .iri(Kind::Manifestation)
            .and_then(|iri| graph.iri(iri));
        let number = graph.id(Encoded(&oxigraph::model::Literal::from(name).to_string()));
        let records = property
            .zip(number)
            .into_iter()
            .flat_map(|(property, number)| graph.subjects(property, number));
        iris.extend(records.filter_map(|record| graph.term(record).iri().map(String::from)));
    }
    let entity = match &iris[..] {
        [iri] => source.resource(iri)?,
        [] => {
            return Err(Error::usage(format_args!("no entity is called \"{name}\""))
                .with_help("`wemi find` looks one up by its words"));
        }
        _ => {
            return Err(
                Error::usage(format_args!("\"{name}\" names several entities"))
                    .with_help(format_args!("give one of: {}", iris.join(", "))),
            );
        }
    };
    let successor = entity
        .objects(IS_REPLACED_BY)
        .next()
        .filter(|_| entity.kind().is_none())
        .map(String::from);
    successor.map_or(Ok(entity), |iri| source.resource(&iri))
}
