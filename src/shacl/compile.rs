//! Finds the shapes in a shapes graph, and refuses those that are ill-formed.

use std::collections::BTreeSet;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use oxigraph::model::{Literal, Term};

use super::constraints::Stated;
use super::path::Path;
use super::report::Remark;
use super::shape::{Constraint, Rule, Shape, ShapeIndex, Target, preferred};
use super::source::{Checked, Source};
use super::sparql::{self, Component, Function};
use super::terms::{Constant, likeness};
use super::{SourcePrefixes, lint, rules};
use crate::graph::term::Encoded;
use crate::graph::{Graph, Id, Parents};
use crate::iri::namespace::SH;
use crate::text::Digest;
use crate::{Error, Result, Severity};

/// What a shape says for people to read, and not of the data.
const DESCRIPTIVE: [&str; 7] = [
    "sh:message",
    "sh:name",
    "sh:description",
    "sh:order",
    "sh:group",
    "rdfs:label",
    "rdfs:comment",
];

const TARGETS: [&str; 5] = [
    "sh:targetNode",
    "sh:targetClass",
    "sh:targetSubjectsOf",
    "sh:targetObjectsOf",
    "sh:target",
];

pub(super) struct Compiled {
    pub shapes: Vec<Shape>,
    pub functions: Vec<Function>,
    /// An ill-formed rule matters only if the rules are run.
    pub rules: Checked<Vec<rules::Rule>>,
    pub entailment: Entailment,
    /// What the shapes graph asks for that is not run.
    pub notes: Vec<Remark>,
}

/// What `sh:entailment` asks for.
#[derive(Default)]
pub(super) struct Entailment {
    pub rdfs: bool,
    pub rules: bool,
}

impl Entailment {
    fn read(source: &Source<'_>) -> Result<Self> {
        let mut entailment = Self::default();
        for node in source.subjects_of("sh:entailment") {
            for regime in source.all(node, "sh:entailment") {
                if source.term(regime).iri() == Some("http://www.w3.org/ns/entailment/RDFS") {
                    entailment.rdfs = true;
                } else if source.shacl_name(regime) == Some("Rules") {
                    entailment.rules = true;
                } else {
                    let regime = source.show(regime);
                    let cause = format!(
                        "the shapes ask for sh:entailment {regime}, which is not supported"
                    );
                    return Err(Error::usage(cause).with_help(
                        "add the inferred triples to the data, and remove sh:entailment",
                    ));
                }
            }
        }
        Ok(entailment)
    }
}

pub(super) fn compile(graph: &Graph, prefixes: &SourcePrefixes) -> Result<Compiled> {
    let source = Source::new(graph, prefixes);
    let entailment = Entailment::read(&source)?;
    lint::vocabulary(&source);
    let declared = [
        source.instances("sh:NodeShape"),
        source.instances("sh:PropertyShape"),
    ]
    .concat();
    let classes: HashSet<Id> = [
        source.instances("rdfs:Class"),
        source.instances("owl:Class"),
    ]
    .concat()
    .into_iter()
    .collect();
    let mut compiler = Compiler {
        implicit_classes: declared
            .iter()
            .copied()
            .filter(|shape| classes.contains(shape))
            .collect(),
        components: Component::all(&source)
            .map_err(|cause| Error::usage(format_args!("ill-formed {cause}")))?,
        parents: Parents::new(graph),
        descriptive: DESCRIPTIVE
            .iter()
            .filter_map(|name| source.id(name))
            .collect(),
        source,
        nodes: Vec::new(),
        indexes: HashMap::new(),
    };

    let targeted = TARGETS
        .iter()
        .flat_map(|target| compiler.source.subjects_of(target));
    for root in targeted.chain(declared).collect::<BTreeSet<Id>>() {
        compiler.index(root);
    }
    let rules = compiler.rules();
    let mut shapes = Vec::new();
    while let Some(&node) = compiler.nodes.get(shapes.len()) {
        shapes.push(compiler.shape(node).map_err(|cause| {
            let error = Error::usage(format_args!(
                "the shape {} is ill-formed: {cause}",
                compiler.name(node)
            ));
            graph.origin(node).into_iter().fold(error, Error::about)
        })?);
    }
    mark_recursion(&mut shapes);
    compiler.lint_unreached();
    let source = compiler.source;
    let functions = source.functions.iter();
    Ok(Compiled {
        shapes,
        functions: functions
            .map(|&node| Function::read(&source, node))
            .collect(),
        rules,
        entailment,
        notes: source.notes.take(),
    })
}

pub(super) struct Compiler<'a> {
    pub source: Source<'a>,
    pub components: Vec<Component>,
    parents: Parents<'a>,
    implicit_classes: HashSet<Id>,
    /// The node of each shape, compiled or still to be.
    nodes: Vec<Id>,
    indexes: HashMap<Id, ShapeIndex>,
    descriptive: Vec<Id>,
}

impl Compiler<'_> {
    /// The shape that is the value of a property.
    pub fn reference(&mut self, property: &str, node: Id) -> Checked<ShapeIndex> {
        let is_node = !self.source.term(node).is_literal();
        self.source
            .expect(property, node, "a shape", is_node.then_some(()))?;
        if !self.is_compiled(node) {
            self.lint_reference(property, node);
        }
        Ok(self.index(node))
    }

    pub fn is_compiled(&self, node: Id) -> bool {
        self.indexes.contains_key(&node)
    }

    pub fn messages(&self, node: Id) -> Checked<Vec<Literal>> {
        let literal = |message| match self.source.term(message).to_term() {
            Term::Literal(literal) => Ok(literal),
            _ => self.source.expect("sh:message", message, "a literal", None),
        };
        self.source
            .all(node, "sh:message")
            .into_iter()
            .map(literal)
            .collect()
    }

    pub fn name(&self, node: Id) -> String {
        self.parents
            .name(node, &|term| self.source.prefixes.abbreviate(term))
    }

    fn index(&mut self, node: Id) -> ShapeIndex {
        *self.indexes.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    fn shape(&mut self, node: Id) -> Checked<Shape> {
        if self.source.flag(node, "sh:deactivated")? {
            return Ok(Shape::default());
        }
        self.lint_shape(node);
        let path = self
            .source
            .optional(node, "sh:path")?
            .map(|path| Path::read(&self.source, path))
            .transpose()?;
        let mut shape = Shape {
            targets: self.targets(node)?,
            path,
            ..Shape::default()
        };
        for property in self.source.all(node, "sh:property") {
            shape
                .properties
                .push(self.reference("sh:property", property)?);
            // Published shapes refer to property shapes that they never describe.
            if self.source.all(property, "sh:path").is_empty()
                && !self.source.flag(property, "sh:deactivated")?
                && !self.source.graph.about(property).is_empty()
            {
                let name = self.name(property);
                return Err(format!("its property shape {name} has no sh:path"));
            }
        }
        let mut stated = self.core_constraints(node, shape.path.is_some())?;
        stated.extend(self.sparql_constraints(node, shape.path.as_ref())?);
        for stated in stated {
            let rule = Arc::new(self.rule(node, shape.path.as_ref(), &stated)?);
            shape.constraints.push(Constraint {
                test: stated.test,
                rule,
            });
        }
        Ok(shape)
    }

    fn targets(&mut self, node: Id) -> Checked<Vec<Target>> {
        let mut targets = Vec::new();
        if self.implicit_classes.contains(&node) {
            targets.push(Target::Class(Constant(node)));
        }
        for property in TARGETS {
            for value in self.source.all(node, property) {
                let iri = || self.source.iri(property, value).map(|_| Constant(value));
                targets.push(match property {
                    "sh:targetNode" => Target::Node(Constant(value)),
                    "sh:targetClass" => Target::Class(iri()?),
                    "sh:targetSubjectsOf" => Target::SubjectsOf(iri()?),
                    "sh:targetObjectsOf" => Target::ObjectsOf(iri()?),
                    _ => match sparql::target(&self.source, value)? {
                        Some(query) => Target::Sparql(Box::new(query)),
                        None => {
                            let name = self.name(node);
                            let text =
                                format!("a target of {name} has no sh:select, and is not run");
                            self.source.note(node, text);
                            continue;
                        }
                    },
                });
            }
        }
        Ok(targets)
    }

    fn rule(&self, node: Id, path: Option<&Path>, stated: &Stated) -> Checked<Rule> {
        let severity_iri = match self.source.optional(node, "sh:severity")? {
            Some(severity) => self.source.iri("sh:severity", severity)?.to_owned(),
            None => format!("{SH}Violation"),
        };
        let severity = match severity_iri.strip_prefix(SH) {
            Some("Info") => Severity::Info,
            Some("Warning") => Severity::Warning,
            _ => Severity::Violation,
        };
        let mut messages = self.messages(node)?;
        if messages.is_empty() || stated.node.is_some() && !stated.messages.is_empty() {
            messages.clone_from(&stated.messages);
        }
        let summary = preferred(&messages)
            .map(str::to_owned)
            .unwrap_or_else(|| match path {
                Some(path) => {
                    let path = path.to_sparql(&|term| self.source.prefixes.describe(term));
                    format!("{path} {}", stated.requirement)
                }
                None => format!("the node {}", stated.requirement),
            });
        let owner = self.parents.root(node);
        let in_full = |term: Encoded<'_>| term.0.to_owned();
        let id = [
            self.parents.name(owner, &in_full),
            path.map(|path| path.to_sparql(&in_full))
                .unwrap_or_default(),
            stated.component.clone(),
        ];
        let mut demand = Digest::of([&severity_iri]);
        for &parameter in &stated.parameters {
            demand = demand.and(likeness(self.source.graph, parameter, &self.descriptive));
        }
        Ok(Rule {
            demand,
            shape: self.source.term(node).0.into(),
            name: self.name(owner),
            id: id
                .into_iter()
                .filter(|part| !part.is_empty())
                .collect::<Vec<_>>()
                .join(" "),
            component: stated.component.as_str().into(),
            sparql_constraint: stated.node.map(|node| self.source.term(node).0.into()),
            severity,
            severity_iri: format!("<{severity_iri}>").into(),
            path: path.cloned(),
            messages,
            summary,
        })
    }
}

fn mark_recursion(shapes: &mut [Shape]) {
    let references: Vec<Vec<ShapeIndex>> = shapes.iter().map(Shape::references).collect();
    for (index, shape) in shapes.iter_mut().enumerate() {
        let (mut pending, mut reached) = (references[index].clone(), HashSet::new());
        while let Some(next) = pending.pop() {
            if reached.insert(next) {
                pending.extend(&references[next]);
            }
        }
        shape.is_recursive = reached.contains(&index);
    }
}
