//! Publishes a library catalogue as FRBR and FRAD linked open data.
//!
//! FRBR sees a publication at four levels. A **work** (Kivi's *Seitsemän veljestä*) is realized
//! through **expressions** (the Finnish text, a Swedish translation), which are embodied in
//! **manifestations** (the edition of 1919), which are exemplified by **items** (a copy on a shelf).
//! Agents are responsible for each level, and works have subjects. FRAD adds the names, identifiers
//! and access points by which all of these are known. [`Kind`] lists the 16 entities.
//!
//! | to | use |
//! |---|---|
//! | describe entities in code | [`Catalogue`], [`Entity`], [`Attribute`], [`Relationship`], [`Role`] |
//! | read MARC, spreadsheets, ISBD text, entity files or RDF | [`Converter`] |
//! | look at MARC records, or pass in your own | [`MarcReader`], [`MarcRecord`] |
//! | publish, with every check that the command makes | [`Build`], [`Release`] |
//! | keep IRIs from one build to the next | [`Registry`] |
//! | get triples, or write a dump | [`Graph`], [`Format`] |
//! | restate them in IFLA LRM, BIBFRAME, schema.org or FRBR Core | [`Vocabulary`] |
//! | validate with SHACL | [`Shapes`], [`Report`] |
//! | run SPARQL | [`Graph::query`], or oxigraph's [`Store`] |
//!
//! ```
//! use wemi::{Answer, Attribute, Base, Catalogue, Entity, Format, Kind, Mapping, Relationship};
//! use wemi::{Shapes, Store};
//!
//! let mut catalogue = Catalogue::new();
//! let kivi = Entity::new(Kind::Person, "kivi").with(Attribute::Name, "Kivi, Aleksis");
//! let kivi = catalogue.add(kivi)?;
//! let work = Entity::new(Kind::Work, "kullervo").with(Attribute::Title, "Kullervo");
//! let work = catalogue.add(work)?;
//! catalogue.relate(work, Relationship::CreatedBy, kivi)?;
//!
//! let graph = catalogue.to_graph(&Mapping::new(Base::new("https://data.example.org/")?));
//! assert!(Shapes::profile("model")?.validate(&graph)?.conforms());
//!
//! let answer = Store::load(&graph)?.query("ASK { work:kullervo frbrer:P2009 person:kivi }")?;
//! assert!(matches!(answer, Answer::Boolean(true)));
//!
//! graph.write(Format::Turtle, std::io::stdout())?;
//! # Ok::<(), wemi::Error>(())
//! ```
//!
//! # Features
//! - `cli` (default): the `wemi` command. It turns on all of these but `rocksdb` and `rdf-12`.
//! - `search`: `SearchIndex`. A [`Build`] then writes the index into its release.
//! - `server`: `Release::router`, the web server as an axum `Router`.
//! - `diff`: `Comparison`, of two graphs.
//! - `assess`: `Assessment`, the scores of the user tasks.
//! - `harvest`: `Harvest`, by OAI-PMH or SRU.
//! - `sophia`: [`Graph`] implements the trait `Graph` of `sophia_api` 0.10.
//! - `rdf-12`: triple terms and base directions. It adds a variant to [`oxrdf::Term`].
//! - `rocksdb`: a [`Release`] also holds its [`Store`] on disk. A global
//!   allocator must then also replace `malloc`, since oxigraph frees RocksDB's messages with it.

// Some of what is private to the crate serves only the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "assess")]
mod assess;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod collocate;
mod convert;
mod diagnostic;
#[cfg(feature = "diff")]
mod diff;
#[cfg(feature = "search")]
mod discover;
mod error;
mod files;
#[cfg(test)]
mod generate;
mod graph;
mod identify;
mod iri;
mod map;
mod model;
#[cfg(feature = "server")]
mod pages;
mod progress;
mod question;
mod read;
mod release;
#[cfg(feature = "harvest")]
mod remote;
#[cfg(feature = "server")]
mod serve;
mod shacl;
mod sparql;
mod spill;
mod text;
mod toolkit;
mod vocabulary;

pub use convert::{Conversion, Converter, MarcField, MarcReader, MarcRecord};
pub use diagnostic::{Diagnostics, Location, Message, Severity};
pub use error::{Error, ErrorKind, Result};
pub use graph::Graph;
pub use identify::Registry;
pub use iri::Base;
pub use model::{Attribute, Catalogue, Entity, EntityId, Kind, ModelError, Relationship, Role};
/// The RDF terms and triples that this crate takes and gives.
pub use oxigraph::model as oxrdf;
pub use read::InputFormat;
pub use release::{Answer, Build, Built, Release, Solution, Solutions, Store};
pub use shacl::{Report, ReportFormat, Shapes, ValidationResult};
#[cfg(feature = "assess")]
pub use toolkit::assess::Assessment;
#[cfg(feature = "diff")]
pub use toolkit::diff::Comparison;
#[cfg(feature = "harvest")]
pub use toolkit::harvest::{Harvest, Harvested};
#[cfg(feature = "search")]
pub use toolkit::search::{Hit, SearchIndex};
pub use vocabulary::{Format, Mapping, Vocabulary};
