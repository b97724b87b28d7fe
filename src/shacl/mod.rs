//! A SHACL validator for any RDF: Core, SHACL-SPARQL and the advanced features. It knows no FRBR.
//!
//! `compile` checks a shapes graph and turns it into `shape`s, and `lint` names all in it that
//! would have no effect. Before a run, `inference` may add to the data: an ontology, what RDFS
//! entails, and what the shapes' `rules` derive. `engine` then finds the targets and runs the
//! shapes in parallel, with `check` for the Core components, `sparql` for queries and functions,
//! and `expression` for node expressions. Its findings are ids; `naming` turns them into a `report`
//! that people can read.

mod check;
mod compile;
mod constraints;
mod datatype;
mod engine;
mod expression;
mod inference;
mod lint;
mod naming;
mod parts;
mod path;
mod report;
mod rules;
mod shape;
mod source;
mod sparql;
mod terms;

use std::fmt;

use self::compile::Compiled;
use self::inference::Draft;
pub(crate) use self::report::{Baseline, Remark};
pub use self::report::{Report, ReportFormat, ValidationResult};
pub(crate) use self::rules::Limits;
pub(crate) use self::sparql::SourcePrefixes;
use self::terms::Terms;
use crate::progress::Progress;
use crate::{Graph, Result};

/// SHACL shapes that have been checked and are ready to run.
///
/// ```
/// use wemi::{Catalogue, Entity, Kind, Mapping, Severity, Shapes};
///
/// let mut catalogue = Catalogue::new();
/// catalogue.add(Entity::new(Kind::Item, "stray"))?;
///
/// let report = Shapes::profile("model")?.validate(&catalogue.to_graph(&Mapping::default()))?;
/// assert_eq!(report.count(Severity::Violation), 1);
/// # Ok::<(), wemi::Error>(())
/// ```
pub struct Shapes {
    graph: Graph,
    compiled: Compiled,
    ontology: Option<Graph>,
    infers_rdfs: bool,
    runs_rules: bool,
    pub(crate) limits: Limits,
    /// Whether results keep what a baseline tells them apart by, which takes time to find.
    pub(crate) is_for_baseline: bool,
    /// Doubts that arose in reading the shapes or the ontology.
    pub(crate) notes: Vec<Remark>,
}

/// A data graph with what has been added to it.
pub(crate) struct Prepared<'a> {
    given: &'a Graph,
    extended: Option<Graph>,
    /// The triples that the rules added.
    pub derived: Graph,
}

impl Prepared<'_> {
    fn graph(&self) -> &Graph {
        self.extended.as_ref().unwrap_or(self.given)
    }
}

impl Shapes {
    /// The shapes in a shapes graph.
    ///
    /// # Errors
    /// If a shape is ill-formed. The message names the shape and the cause.
    pub fn new(graph: Graph) -> Result<Self> {
        let mut shapes = Self::from_files(graph, &SourcePrefixes::default())?;
        shapes.notes = Remark::of_imports(&shapes.graph, &[]);
        Ok(shapes)
    }

    pub(crate) fn from_files(graph: Graph, prefixes: &SourcePrefixes) -> Result<Self> {
        let compiled = compile::compile(&graph, prefixes)?;
        Ok(Self {
            graph,
            ontology: None,
            infers_rdfs: compiled.entailment.rdfs,
            runs_rules: compiled.entailment.rules,
            compiled,
            limits: Limits::default(),
            is_for_baseline: false,
            notes: Vec::new(),
        })
    }

    /// Adds these triples to each data graph, so that its class tree and its code lists count.
    ///
    /// ```
    /// use wemi::{Converter, Graph, Result, Shapes};
    ///
    /// fn turtle(text: &str) -> Result<Graph> {
    ///     let prefixes = "PREFIX : <http://example.org/> PREFIX sh: <http://www.w3.org/ns/shacl#>
    ///         PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>";
    ///     let mut converter = Converter::default();
    ///     converter.add_reader("inline.ttl", format!("{prefixes} {text}").as_bytes())?;
    ///     Ok(converter.finish().graph)
    /// }
    ///
    /// let shapes = ":S sh:targetClass :Book ; sh:property [ sh:path :title ; sh:minCount 1 ] .";
    /// let shapes = Shapes::new(turtle(shapes)?)?
    ///     .with_ontology(turtle(":isbn rdfs:domain :Book .")?)
    ///     .with_rdfs_inference();
    /// assert!(!shapes.validate(&turtle(":a :isbn '9780306406157' .")?)?.conforms());
    /// # Ok::<(), wemi::Error>(())
    /// ```
    #[must_use]
    pub fn with_ontology(mut self, ontology: Graph) -> Self {
        self.ontology = Some(ontology);
        self
    }

    /// Validates what RDFS entails from the data and the ontology: the types that follow from
    /// domains, ranges and subclasses, and the triples that follow from subproperties.
    #[must_use]
    pub fn with_rdfs_inference(mut self) -> Self {
        self.infers_rdfs = true;
        self
    }

    /// Runs each `sh:rule` once before validating.
    #[must_use]
    pub fn with_rules(mut self) -> Self {
        self.runs_rules = true;
        self
    }

    /// The triples that the shapes' rules add to a data graph. After [`Self::with_rules`], they
    /// are validated with it.
    ///
    /// # Errors
    /// If a rule is ill-formed or fails, or the rules add more than a million triples.
    pub fn infer(&self, data: &Graph) -> Result<Graph> {
        Ok(self.extend(data, true)?.derived)
    }

    /// Checks a data graph. Finding faults in it is not an error.
    ///
    /// # Errors
    /// If a SPARQL constraint, a pattern or a rule cannot be evaluated, or signals a failure.
    pub fn validate(&self, data: &Graph) -> Result<Report> {
        let mut report = self.validate_part(&self.prepare(data)?)?;
        report.note_if_idle();
        Ok(report)
    }

    pub(crate) fn prepare<'a>(&self, data: &'a Graph) -> Result<Prepared<'a>> {
        self.extend(data, self.runs_rules)
    }

    fn extend<'a>(&self, data: &'a Graph, runs_rules: bool) -> Result<Prepared<'a>> {
        let mut prepared = Prepared {
            given: data,
            extended: None,
            derived: Graph::from_iter([]),
        };
        if self.ontology.is_some() || self.infers_rdfs {
            let _progress = Progress::stage("Inferring");
            let mut draft = Draft::of(data);
            if let Some(ontology) = &self.ontology {
                draft.add_ontology(ontology);
            }
            if self.infers_rdfs {
                draft.close_under_rdfs();
            }
            prepared.extended = Some(draft.finish());
        }
        if runs_rules {
            let _progress = Progress::stage("Running rules");
            rules::run(self, &mut prepared)?;
        }
        Ok(prepared)
    }

    /// As [`Self::validate`], for one of several graphs, which need not each have a target.
    pub(crate) fn validate_part(&self, data: &Prepared<'_>) -> Result<Report> {
        let _progress = Progress::stage("Validating");
        let terms = self.terms(data.graph());
        let outcome = engine::run(self, &terms)?;
        let results = naming::results(outcome.findings, &terms, self.is_for_baseline);
        let mut report = Report::new(results, terms.prefixes());
        report.has_targets = outcome.has_targets;
        report.add_notes(self.notes.iter().chain(&self.compiled.notes).cloned());
        report.add_notes(lint::class_trees(&self.compiled.shapes, &terms));
        if !self.runs_rules {
            report.add_notes(lint::idle_rules(&self.graph));
        }
        Ok(report)
    }

    fn terms<'a>(&'a self, data: &'a Graph) -> Terms<'a> {
        Terms::new(data, &self.graph, &self.compiled.functions)
    }
}

impl fmt::Debug for Shapes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shapes")
            .field("shapes", &self.compiled.shapes.len())
            .finish_non_exhaustive()
    }
}
