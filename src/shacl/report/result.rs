//! One result of a validation.

use std::sync::Arc;

use oxigraph::model::{Literal, Term};

use crate::graph::term::Encoded;
use crate::shacl::engine::CAUSES;
use crate::shacl::shape::{Rule, preferred};
use crate::text::Digest;
use crate::{Location, Severity};

/// One node's failure to meet one constraint.
///
/// ```
/// use wemi::{Converter, Shapes};
///
/// let turtle = "PREFIX : <http://example.org/> PREFIX sh: <http://www.w3.org/ns/shacl#>
///     :HasTitle sh:targetNode :book ; sh:path :title ; sh:minCount 1 .";
/// let read = || {
///     let mut converter = Converter::default();
///     converter.add_reader("shapes.ttl", turtle.as_bytes())?;
///     Ok::<_, wemi::Error>(converter.finish().graph)
/// };
/// let report = Shapes::new(read()?)?.validate(&read()?)?;
///
/// let result = report.results().next().unwrap();
/// assert_eq!(result.focus_node().to_string(), "<http://example.org/book>");
/// assert_eq!(result.path().unwrap(), "<http://example.org/title>");
/// assert_eq!(result.source_shape().to_string(), "<http://example.org/HasTitle>");
/// assert!(result.component().to_string().ends_with("#MinCountConstraintComponent>"));
/// # Ok::<(), wemi::Error>(())
/// ```
#[derive(Debug)]
pub struct ValidationResult {
    pub(in crate::shacl) rule: Arc<Rule>,
    pub(in crate::shacl) focus: Arc<Node>,
    pub(in crate::shacl) value: Option<Arc<Node>>,
    /// A path of this result's own, in place of the rule's.
    pub(in crate::shacl) predicate: Option<Box<str>>,
    /// Messages of its own, in place of the rule's.
    pub(in crate::shacl) messages: Box<[Literal]>,
    /// What else a SPARQL constraint found.
    pub(in crate::shacl) particulars: Option<Box<Digest>>,
    /// The named graph that it was found in, where each is validated by itself.
    pub(in crate::shacl) part: Option<Arc<str>>,
    pub(in crate::shacl) causes: Box<[ValidationResult]>,
}

#[derive(Debug)]
pub(in crate::shacl) struct Node {
    /// In N-Triples form.
    pub term: Box<str>,
    /// For a person to read.
    pub name: Box<str>,
    pub way: Option<Box<Way>>,
    pub location: Option<Arc<Location>>,
}

/// What a blank node is known by, since its label does not last.
#[derive(Debug)]
pub(in crate::shacl) struct Way {
    /// The way to it from a node that has an IRI, with IRIs in full.
    pub steps: String,
    /// Whether those steps lead to no other blank node.
    pub is_only: bool,
    /// A digest of what is said of it, where a baseline needs that.
    pub likeness: Option<Digest>,
}

impl ValidationResult {
    /// The node that was checked.
    pub fn focus_node(&self) -> Term {
        Encoded(&self.focus.term).to_term()
    }

    /// The path from the focus node to the values, in SPARQL's syntax with IRIs in full:
    /// `<http://example.org/title>`, or `^<http://example.org/author>/<http://example.org/title>`.
    pub fn path(&self) -> Option<String> {
        self.path_with(&|term| term.0.to_owned())
    }

    /// The value that is at fault, if it is one value.
    pub fn value(&self) -> Option<Term> {
        Some(Encoded(&self.value.as_ref()?.term).to_term())
    }

    /// The shape that has the constraint.
    pub fn source_shape(&self) -> Term {
        Encoded(&self.rule.shape).to_term()
    }

    /// The kind of constraint, such as `sh:MinCountConstraintComponent`.
    pub fn component(&self) -> Term {
        Encoded(&self.rule.component).to_term()
    }

    /// The first few reasons why the value does not conform to a nested shape.
    pub fn causes(&self) -> impl ExactSizeIterator<Item = &Self> {
        self.causes.iter()
    }

    /// A severity that SHACL does not define counts as a violation.
    pub fn severity(&self) -> Severity {
        self.rule.severity
    }

    /// The shape's message, in English if it has several, or else one made from the constraint.
    pub fn message(&self) -> &str {
        preferred(&self.messages).unwrap_or(&self.rule.summary)
    }

    /// Where the focus node is described in the sources.
    pub fn location(&self) -> Option<&Location> {
        let of_value = || self.value.as_ref()?.location.as_deref();
        self.focus.location.as_deref().or_else(of_value)
    }

    pub(super) fn path_with(&self, show: &dyn Fn(Encoded<'_>) -> String) -> Option<String> {
        match &self.predicate {
            Some(predicate) => Some(show(Encoded(predicate))),
            None => Some(self.rule.path.as_ref()?.to_sparql(show)),
        }
    }

    pub(super) fn innermost_causes(&self) -> Vec<&Self> {
        let mut innermost = Vec::new();
        for cause in &self.causes {
            if cause.causes.is_empty() {
                innermost.push(cause);
            } else {
                innermost.extend(cause.innermost_causes());
            }
        }
        innermost
    }

    /// Drops the causes that were kept only for a baseline.
    pub(super) fn trim_causes(&mut self) {
        let causes = std::mem::take(&mut self.causes).into_iter();
        self.causes = causes.take(CAUSES).collect();
        for cause in &mut self.causes {
            cause.trim_causes();
        }
    }
}
