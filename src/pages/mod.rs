//! The catalogue as documents: pages for people, and RDF for programs. Nothing here knows HTTP,
//! so `export` can write the same documents as files.
//!
//! An `address` names each document. Links between them are relative, so they work under any host
//! and path. `html` fills in the templates, in the library's own `appearance`. What a template would
//! have to work out is done before: `home`, `listing`, a work's `shelves` and the `diagram`.
//! `description` and `dataset` give the RDF.

mod address;
mod appearance;
mod dataset;
mod description;
mod diagram;
mod export;
mod home;
mod html;
mod listing;
mod portable;
mod shelves;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;
use minijinja::value::Serde;
use minijinja::{Value, context};
use serde::Serialize;

pub(crate) use self::address::{Address, Form, Links, SUFFIXES};
pub(crate) use self::appearance::{Appearance, Look};
use self::diagram::Diagram;
pub(crate) use self::export::export;
pub(crate) use self::html::{EXAMPLES, View};
pub(crate) use self::listing::Pager;
use self::shelves::Shelves;
use crate::discover::page::Page;
use crate::discover::{Locale, Resource, Source, Statistics};
use crate::iri::namespace::{IS_REPLACED_BY, OWL_DEPRECATED};
use crate::model::element::{Category, ELEMENTS};
use crate::release::{About, Dump};
use crate::{Format, Kind, Result, Role};

pub(crate) const HTML: &str = "text/html";

const FILES: &[(&str, &str, &str)] = &[
    (
        "assets/style.css",
        "text/css",
        include_str!("assets/style.css"),
    ),
    (
        "assets/editor.js",
        "text/javascript",
        include_str!("assets/editor.js"),
    ),
    (
        "assets/suggest.js",
        "text/javascript",
        include_str!("assets/suggest.js"),
    ),
    (
        "assets/icon.svg",
        "image/svg+xml",
        include_str!("assets/icon.svg"),
    ),
    (
        "vocabulary.ttl",
        "text/turtle",
        include_str!("../../ontology/wemi.owl.ttl"),
    ),
    (
        "context.jsonld",
        "application/ld+json",
        include_str!("../../ontology/context.jsonld"),
    ),
];

pub(crate) struct Site {
    pub(crate) source: Box<dyn Source>,
    pub(crate) about: About,
    pub(crate) statistics: Statistics,
    pub(crate) look: Look,
    /// What the home page shows, for each language in which it has been asked for.
    homes: Mutex<HashMap<String, Value>>,
    /// Without a release, they are written when they are first asked for.
    dumps: OnceLock<Vec<Dump>>,
    /// Only a static site has any.
    file_names: Arc<portable::FileNames>,
}

pub(crate) enum Outcome {
    Document(&'static str, Vec<u8>),
    Moved(Address),
    /// With its last label.
    Withdrawn(String),
    Missing,
}

impl Site {
    pub fn new(source: Box<dyn Source>, about: About, dumps: Option<Vec<Dump>>) -> Result<Self> {
        Ok(Self {
            statistics: source.statistics()?,
            source,
            about,
            look: Look::default(),
            homes: Mutex::default(),
            dumps: dumps.map(OnceLock::from).unwrap_or_default(),
            file_names: Arc::default(),
        })
    }

    pub fn with_look(self, look: Look) -> Self {
        Self { look, ..self }
    }

    fn links(&self, root: &str) -> Links {
        Links {
            base: self.source.base().clone(),
            root: root.into(),
            file_names: self.file_names.clone(),
        }
    }

    pub(crate) fn dumps(&self) -> &[Dump] {
        // The pages are worth serving even if there is no room for the dumps.
        let write = || {
            self.source
                .graph()
                .and_then(|graph| Dump::all_of(graph).ok())
        };
        self.dumps.get_or_init(|| write().unwrap_or_default())
    }

    pub(crate) fn get(&self, address: &Address, view: &View<'_>) -> Result<Outcome> {
        let html = |name, context| Ok(Outcome::Document(HTML, view.render(name, context)?));
        match address {
            Address::Home => html("home", self.home(view.locale)?),
            Address::Entity(kind, id, form) => self.with_entity(address, *kind, id, |entity| {
                self.entity(entity, *form, view)
            }),
            Address::List(kind, id, key, page) => self.with_entity(address, *kind, id, |entity| {
                listing::list(address, entity, key, *page, view)
            }),
            Address::Browse(kind, page) => listing::browse(*kind, *page, view),
            Address::Dumps => {
                let dumps = self.dumps().iter().map(|dump| {
                    context! { name => &*dump.name, media_type => &*dump.media_type,
                    kilobytes => dump.checksum.bytes.div_ceil(1000), sha256 => &*dump.checksum.sha256 }
                });
                html(
                    "dumps",
                    context! { dumps => dumps.collect::<Vec<_>>(), triples => self.statistics.triples },
                )
            }
            Address::Vocabulary => html(
                "vocabulary",
                context! { terms => Serde(terms(view.locale)) },
            ),
            Address::Dataset(format) => document(&dataset::void(self, view.is_static)?, *format),
            Address::Sitemap(part) => dataset::sitemap(self, *part),
            Address::File(name) => Ok(self.file(name, view.locale)),
        }
    }

    /// What the graph says of an entity, though it is merged or withdrawn.
    pub(crate) fn tombstone(
        &self,
        kind: Kind,
        id: &str,
        form: Form,
        view: &View<'_>,
    ) -> Result<Outcome> {
        let entity = self.source.resource(&self.source.base().iri(kind, id))?;
        self.entity(&entity, form, view)
    }

    /// What stands at an entity's address, given that it is still described.
    pub(crate) fn with_entity(
        &self,
        address: &Address,
        kind: Kind,
        id: &str,
        described: impl FnOnce(&Resource) -> Result<Outcome>,
    ) -> Result<Outcome> {
        let base = self.source.base();
        let entity = self.source.resource(&base.iri(kind, id))?;
        let is_retired = entity.kind().is_none() && entity.objects(OWL_DEPRECATED).next().is_some();
        let successor = entity
            .objects(IS_REPLACED_BY)
            .find_map(|iri| base.split(iri));
        match successor {
            _ if entity.statements.is_empty() => Ok(Outcome::Missing),
            _ if !is_retired => described(&entity),
            Some((kind, id)) => Ok(Outcome::Moved(address.of_entity(kind, id))),
            None => Ok(Outcome::Withdrawn(entity.label().into())),
        }
    }

    fn entity(&self, entity: &Resource, form: Form, view: &View<'_>) -> Result<Outcome> {
        let source = &*self.source;
        match form {
            Form::Rdf(format) => document(&description::graph(source, entity)?, format),
            Form::Nested => {
                let json = description::nested_json_ld(source, entity)?;
                Ok(Outcome::Document(Format::JsonLd.media_type(), json.into()))
            }
            Form::Page => {
                let mut page = Page::of(source, entity, view.locale)?;
                let diagram = Diagram::of(&page, view);
                let schema = description::schema_org(source, entity, &page)?;
                let expressions = std::mem::take(&mut page.expressions);
                let context = context! {
                    diagram => Serde(diagram),
                    schema => Value::from_safe_string(schema),
                    shelves => Serde(Shelves::new(&expressions, &view.filters, view.locale)),
                    page => Serde(&page),
                };
                Ok(Outcome::Document(HTML, view.render("entity", context)?))
            }
        }
    }

    fn home(&self, locale: &Locale) -> Result<Value> {
        let homes = || self.homes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(home) = homes().get(locale.tag()) {
            return Ok(home.clone());
        }
        let home = home::context(&*self.source, &self.statistics, locale)?;
        homes().insert(locale.tag().into(), home.clone());
        Ok(home)
    }

    fn file(&self, name: &str, locale: &Locale) -> Outcome {
        if let Some(file) = self.look.files.iter().find(|file| file.name == name) {
            return Outcome::Document(file.media_type, file.content.clone());
        }
        let (media_type, text) = match name {
            "robots.txt" => ("text/plain", dataset::robots(self)),
            "assets/terms.json" => (
                "application/json",
                serde_json::json!(terms(locale)).to_string(),
            ),
            "assets/words.tsv" => ("text/tab-separated-values", locale.to_table()),
            _ => match FILES.iter().find(|file| file.0 == name) {
                Some(&(_, media_type, text)) => (media_type, text.into()),
                None => return Outcome::Missing,
            },
        };
        Outcome::Document(media_type, text.into())
    }
}

pub(crate) fn document(graph: &crate::Graph, format: Format) -> Result<Outcome> {
    let mut bytes = Vec::new();
    graph.write(format, &mut bytes)?;
    Ok(Outcome::Document(format.media_type(), bytes))
}

#[derive(Serialize)]
struct Term {
    term: String,
    label: &'static str,
    detail: String,
    section: &'static str,
}

/// The classes and properties, for the reference page and the editor's completion.
fn terms(locale: &Locale) -> Vec<Term> {
    let elements = ELEMENTS.iter().map(|element| Term {
        term: element.term.into(),
        label: element
            .labels()
            .find(|(tag, _)| *tag == locale.tag())
            .map_or(element.label(), |it| it.1),
        detail: match element.category {
            Category::Class { .. } => String::new(),
            _ => element.signature(),
        },
        section: element.section,
    });
    let roles = Role::all().map(|role| Term {
        term: format!("relators:{}", role.code()),
        label: role.term(),
        detail: role.level().noun().to_string(),
        section: "",
    });
    elements.chain(roles).collect()
}
