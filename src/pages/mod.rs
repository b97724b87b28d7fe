//! The catalogue as documents: pages for people, and RDF for programs. Nothing here knows HTTP,
//! so `export` can write the same documents as files.
//!
//! An `address` names each document. Links between them are relative, so they work under any host
//! and path.

mod address;
mod appearance;
mod dataset;
mod description;
mod diagram;
mod export;
mod html;
mod portable;
mod words;

use std::sync::{Arc, OnceLock};

use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;

pub(crate) use self::address::{Address, Links, SUFFIXES};
pub(crate) use self::appearance::Appearance;
pub(crate) use self::export::export;
pub(crate) use self::html::{EXAMPLES, View};
pub(crate) use self::words::Locale;
use crate::discover::page::Page;
use crate::discover::{Link, List, Resource, Source, Statistics, Summary};
use crate::iri::namespace::{IS_REPLACED_BY, OWL_DEPRECATED, RDF_TYPE};
use crate::model::element::{Category, ELEMENTS};
use crate::release::{About, Dump};
use crate::{Format, Kind, Result, Role};

const PER_PAGE: usize = 50;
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

/// One page of a long list.
#[derive(Serialize)]
pub(crate) struct Pager {
    pub page: usize,
    pub pages: usize,
    pub previous: Option<String>,
    pub next: Option<String>,
}

impl Pager {
    pub fn new(page: usize, pages: usize, href: impl Fn(usize) -> String) -> Self {
        let (previous, next) = (page > 1, page < pages);
        Self {
            page,
            pages,
            previous: previous.then(|| href(page - 1)),
            next: next.then(|| href(page + 1)),
        }
    }

    pub fn range(page: usize, size: usize) -> std::ops::Range<usize> {
        (page - 1).saturating_mul(size)..page.saturating_mul(size)
    }
}

impl Site {
    pub fn new(source: Box<dyn Source>, about: About, dumps: Option<Vec<Dump>>) -> Result<Self> {
        let (statistics, dumps) = (
            source.statistics()?,
            dumps.map(OnceLock::from).unwrap_or_default(),
        );
        Ok(Self {
            source,
            about,
            statistics,
            dumps,
            file_names: Arc::default(),
        })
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
            Address::Home => {
                let kinds = self
                    .statistics
                    .kinds
                    .iter()
                    .map(|(kind, count)| (kind.key(), count));
                html(
                    "home",
                    context! { kinds => Serde(kinds.collect::<Vec<_>>()) },
                )
            }
            Address::Entity(kind, id, format) => self.with_entity(address, *kind, id, |entity| {
                self.entity(entity, *format, view)
            }),
            Address::List(kind, id, key, page) => self.with_entity(address, *kind, id, |entity| {
                self.list(address, entity, key, *page, view)
            }),
            Address::Browse(kind, page) => {
                let range = Pager::range(*page, PER_PAGE);
                let found = self.source.referrers(RDF_TYPE, kind.iri(), range)?;
                self.listing(
                    address,
                    None,
                    view.locale.word(&format!("{kind}.plural")),
                    found,
                    *page,
                    view,
                )
            }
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
            Address::File(name) => Ok(match &**name {
                "robots.txt" => Outcome::Document("text/plain", dataset::robots(self).into()),
                "assets/terms.json" => Outcome::Document(
                    "application/json",
                    serde_json::json!(terms(view.locale)).to_string().into(),
                ),
                _ => FILES
                    .iter()
                    .find(|file| file.0 == name)
                    .map_or(Outcome::Missing, |file| {
                        Outcome::Document(file.1, file.2.into())
                    }),
            }),
        }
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

    fn entity(
        &self,
        entity: &Resource,
        format: Option<Format>,
        view: &View<'_>,
    ) -> Result<Outcome> {
        if let Some(format) = format {
            return document(&description::graph(&*self.source, entity)?, format);
        }
        let page = Page::of(&*self.source, entity, view.locale.tag())?;
        let context = context! {
            diagram => Serde(diagram::of(&page, view)),
            schema => minijinja::Value::from_safe_string(description::schema_org(&*self.source, entity, &page)?),
            page => Serde(&page),
        };
        Ok(Outcome::Document(HTML, view.render("entity", context)?))
    }

    fn list(
        &self,
        address: &Address,
        entity: &Resource,
        key: &str,
        page: usize,
        view: &View<'_>,
    ) -> Result<Outcome> {
        let Some((property, is_incoming)) = List::property(key) else {
            return Ok(Outcome::Missing);
        };
        let range = Pager::range(page, PER_PAGE);
        match List::of(
            &*self.source,
            entity,
            &property,
            is_incoming,
            range,
            view.locale.tag(),
        )? {
            Some(list) => self.listing(
                address,
                Some(entity),
                &list.label,
                (list.links, list.total),
                page,
                view,
            ),
            None => Ok(Outcome::Missing),
        }
    }

    fn listing(
        &self,
        address: &Address,
        owner: Option<&Resource>,
        title: &str,
        (links, total): (Vec<Link>, usize),
        page: usize,
        view: &View<'_>,
    ) -> Result<Outcome> {
        if links.is_empty() && (page > 1 || owner.is_some()) {
            return Ok(Outcome::Missing);
        }
        let are_works = links.iter().all(|link| link.kind == Some(Kind::Work.key()));
        let works = if are_works {
            Summary::of(&*self.source, &links)?
        } else {
            Vec::new()
        };
        let pager = Pager::new(page, total.div_ceil(PER_PAGE), |page| {
            view.links().to(&address.at_page(page))
        });
        let owner = owner.map(|it| context! { iri => &*it.iri, label => it.label() });
        let context = context! { title, owner, total, works => Serde(works), links => Serde(links), pager => Serde(pager) };
        Ok(Outcome::Document(HTML, view.render("list", context)?))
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
fn terms(locale: Locale) -> Vec<Term> {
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
