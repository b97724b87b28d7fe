//! Reads values from a shapes graph, and checks them against SHACL's syntax rules.

use std::borrow::Cow;
use std::cell::RefCell;

use oxigraph::model::vocab::xsd;

use super::SourcePrefixes;
use super::report::Remark;
use super::terms;
use crate::graph::Prefixes;
use crate::graph::term::Encoded;
use crate::graph::{Graph, Id};
use crate::iri::namespace::{SH, expand};

/// A value, or why the shape that has it is ill-formed.
pub(super) type Checked<T> = Result<T, String>;

/// Properties and classes are named with their prefix, such as `sh:path`.
pub(super) struct Source<'a> {
    pub graph: &'a Graph,
    pub prefixes: Prefixes,
    pub files: &'a SourcePrefixes,
    /// The SPARQL functions that the graph declares, sorted.
    pub functions: Vec<Id>,
    /// What the graph asks for that is not run.
    pub notes: RefCell<Vec<Remark>>,
}

impl<'a> Source<'a> {
    pub fn new(graph: &'a Graph, files: &'a SourcePrefixes) -> Self {
        let mut source = Self {
            graph,
            prefixes: Prefixes(graph.prefixes()),
            files,
            functions: Vec::new(),
            notes: RefCell::default(),
        };
        source.functions = source.instances("sh:SPARQLFunction");
        source
            .functions
            .retain(|&node| graph.term(node).iri().is_some());
        source.functions.sort_unstable();
        source.functions.dedup();
        source
    }

    /// Adds a warning, at the place where a node is described.
    pub fn note(&self, node: Id, text: String) {
        let place = self.graph.origin(node).map(|it| &**it);
        self.notes.borrow_mut().push(Remark::warning(text, place));
    }

    /// A node's `sh:order`, which is 0 unless it is given.
    pub fn order(&self, node: Id) -> Checked<f64> {
        let Some(value) = self.optional(node, "sh:order")? else {
            return Ok(0.0);
        };
        let number = self.text("sh:order", value)?.parse().ok();
        self.expect("sh:order", value, "a number", number)
    }

    pub fn id(&self, name: &str) -> Option<Id> {
        self.graph.iri(&expand(name))
    }

    pub fn term(&self, id: Id) -> Encoded<'a> {
        self.graph.term(id)
    }

    /// The part of an IRI that follows the SHACL namespace.
    pub fn shacl_name(&self, id: Id) -> Option<&'a str> {
        self.term(id).iri()?.strip_prefix(SH)
    }

    pub fn show(&self, id: Id) -> String {
        self.prefixes.abbreviate(self.term(id))
    }

    /// For a message: an opaque IRI by its label.
    pub fn describe(&self, id: Id) -> String {
        self.prefixes.describe(self.term(id))
    }

    pub fn all(&self, node: Id, property: &str) -> Vec<Id> {
        self.id(property)
            .into_iter()
            .flat_map(|property| self.graph.objects(node, property))
            .collect()
    }

    pub fn subjects_of(&self, property: &str) -> Vec<Id> {
        let triples = self
            .id(property)
            .map_or(&[][..], |property| self.graph.with_predicate(property));
        triples.iter().map(|triple| triple[2]).collect()
    }

    pub fn instances(&self, class: &str) -> Vec<Id> {
        self.id(class)
            .map(|class| terms::instances(self.graph, class))
            .unwrap_or_default()
    }

    pub fn optional(&self, node: Id, property: &str) -> Checked<Option<Id>> {
        match self.all(node, property)[..] {
            [] => Ok(None),
            [value] => Ok(Some(value)),
            _ => Err(format!("{property} has more than one value")),
        }
    }

    pub fn required(&self, node: Id, property: &str) -> Checked<Id> {
        self.optional(node, property)?
            .ok_or_else(|| format!("{property} is missing"))
    }

    /// Only the literal `true` switches a flag on, as the standard has it.
    pub fn flag(&self, node: Id, property: &str) -> Checked<bool> {
        let Some(value) = self.optional(node, property)? else {
            return Ok(false);
        };
        let term = self.term(value);
        self.expect(
            property,
            value,
            "true or false",
            (term.datatype() == Some(xsd::BOOLEAN.as_str())).then_some(()),
        )?;
        Ok(term.text().as_deref() == Some("true"))
    }

    pub fn count(&self, property: &str, value: Id) -> Checked<usize> {
        let term = self.term(value);
        let is_integer = term.datatype().is_some_and(super::datatype::is_integer);
        let count = term
            .text()
            .filter(|_| is_integer)
            .and_then(|text| text.parse().ok());
        self.expect(property, value, "a whole number", count)
    }

    pub fn text(&self, property: &str, value: Id) -> Checked<Cow<'a, str>> {
        let term = self.term(value);
        self.expect(
            property,
            value,
            "a literal",
            term.text().filter(|_| term.is_literal()),
        )
    }

    pub fn iri(&self, property: &str, value: Id) -> Checked<&'a str> {
        self.expect(property, value, "an IRI", self.term(value).iri())
    }

    pub fn list(&self, property: &str, head: Id) -> Checked<Vec<Id>> {
        let (nil, mut node, mut members) = (self.id("rdf:nil"), head, Vec::new());
        while Some(node) != nil {
            match (
                &self.all(node, "rdf:first")[..],
                &self.all(node, "rdf:rest")[..],
            ) {
                // A list longer than the graph has a cycle.
                (&[first], &[rest]) if members.len() < self.graph.len() => {
                    members.push(first);
                    node = rest;
                }
                _ => return Err(format!("{property} must be a well-formed list")),
            }
        }
        Ok(members)
    }

    pub fn expect<T>(
        &self,
        property: &str,
        value: Id,
        expected: &str,
        found: Option<T>,
    ) -> Checked<T> {
        found.ok_or_else(|| format!("{property} must be {expected}, not {}", self.show(value)))
    }
}
