//! A SHACL 1.0 validator for any RDF. It knows nothing of FRBR.
//!
//! `compile` checks a shapes graph and turns it into `shape`s. `engine` finds their targets and
//! runs them in parallel, with `check` for the Core components and `sparql` for the others. Its
//! findings are ids; `naming` turns them into a `report` that people can read.

mod check;
mod compile;
mod constraints;
mod datatype;
mod engine;
mod naming;
mod path;
mod report;
mod shape;
mod source;
mod sparql;
mod terms;

use std::fmt;

pub(crate) use report::Baseline;
pub use report::{Report, ReportFormat, ValidationResult};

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
    shapes: Vec<shape::Shape>,
    /// What the shapes graph asks for that is not run.
    notes: Vec<String>,
}

impl Shapes {
    /// The shapes in a shapes graph.
    ///
    /// # Errors
    /// If a shape is ill-formed. The message names the shape and the cause.
    pub fn new(graph: Graph) -> Result<Self> {
        let (shapes, notes) = compile::compile(&graph)?;
        Ok(Self {
            graph,
            shapes,
            notes,
        })
    }

    /// Checks a data graph. Finding faults in it is not an error.
    ///
    /// # Errors
    /// If a SPARQL constraint cannot be evaluated, or signals a failure.
    pub fn validate(&self, data: &Graph) -> Result<Report> {
        let _progress = crate::progress::Progress::stage("Validating");
        let terms = terms::Terms::new(data, &self.graph);
        let outcome = engine::run(&self.shapes, &terms)?;
        let mut notes = self.notes.clone();
        if outcome.focus_nodes == 0 {
            notes.push(
                "the shapes target nothing in the data; check their namespaces and classes".into(),
            );
        }
        Ok(Report::new(
            naming::results(outcome.findings, &terms),
            notes,
            terms.prefixes(),
        ))
    }
}

impl fmt::Debug for Shapes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shapes")
            .field("shapes", &self.shapes.len())
            .finish_non_exhaustive()
    }
}
