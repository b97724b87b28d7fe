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
//! | keep IRIs from one build to the next | [`Registry`] |
//! | get triples, or write a dump | [`Graph`], [`Format`] |
//! | restate them in IFLA LRM, BIBFRAME, schema.org or FRBR Core | [`Vocabulary`] |
//! | validate with SHACL | [`Shapes`], [`Report`] |
//! | run SPARQL | [`Store`], [`Answer`] |
//! | publish a folder of dumps | [`Release`] |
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
//! - `cli` (default): the `wemi` command, with its web server and HTTP client.
//! - `rocksdb`: a [`Release`] also holds its store on disk, so that it opens at once. A global
//!   allocator must then also replace `malloc`, since oxigraph frees RocksDB's messages with it.

// Some of what is private to the crate serves only the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod assess;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod collocate;
mod convert;
mod diagnostic;
#[cfg(feature = "cli")]
mod diff;
#[cfg(feature = "cli")]
mod discover;
mod error;
#[cfg(test)]
mod generate;
mod graph;
mod identify;
mod iri;
mod map;
mod model;
#[cfg(feature = "cli")]
mod pages;
mod progress;
mod question;
mod read;
mod release;
#[cfg(feature = "cli")]
mod remote;
#[cfg(feature = "cli")]
mod serve;
mod shacl;
mod sparql;
mod text;
mod vocabulary;

pub use convert::{Conversion, Converter};
pub use diagnostic::{Diagnostics, Location, Message, Severity};
pub use error::{Error, ErrorKind, Result};
pub use graph::Graph;
pub use identify::Registry;
pub use iri::Base;
pub use model::{Attribute, Catalogue, Entity, EntityId, Kind, ModelError, Relationship, Role};
/// The RDF terms and triples that this crate takes and gives.
pub use oxigraph::model as oxrdf;
pub use read::InputFormat;
pub use release::{Answer, Release, Solution, Solutions, Store};
pub use shacl::{Report, ReportFormat, Shapes, ValidationResult};
pub use vocabulary::{Format, Mapping, Vocabulary};
