//! Finds the shapes in a shapes graph, and refuses those that are ill-formed.

use std::collections::BTreeSet;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use oxigraph::model::{Literal, Term};

use super::constraints::Stated;

use super::path::Path;
use super::shape::{Constraint, Rule, Shape, ShapeIndex, Target, preferred};
use super::source::{Checked, Source};
use super::sparql::{self, Component};
use super::terms::Constant;
use crate::graph::term::Encoded;
use crate::graph::{Graph, Id, Parents};
use crate::iri::namespace::SH;
use crate::text::prose::nearest;
use crate::{Error, Result, Severity};

/// The properties of SHACL 1.0 that a shape may have, and `target` of its advanced features.
const PROPERTIES: &str = "\
    and class closed datatype deactivated declare defaultValue description disjoint equals flags \
    group hasValue ignoredProperties in languageIn lessThan lessThanOrEquals maxCount maxExclusive \
    maxInclusive maxLength message minCount minExclusive minInclusive minLength name node nodeKind \
    not optional or order path pattern property qualifiedMaxCount qualifiedMinCount \
    qualifiedValueShape qualifiedValueShapesDisjoint severity sparql target targetClass targetNode \
    targetObjectsOf targetSubjectsOf uniqueLang xone";

const TARGETS: [&str; 5] = [
    "sh:targetNode",
    "sh:targetClass",
    "sh:targetSubjectsOf",
    "sh:targetObjectsOf",
    "sh:target",
];

/// The shapes, and a note for each feature that is asked for and not run.
pub(super) fn compile(graph: &Graph) -> Result<(Vec<Shape>, Vec<String>)> {
    let source = Source::new(graph);
    if !source.subjects_of("sh:entailment").is_empty() {
        return Err(Error::usage(
            "the shapes ask for sh:entailment, and no entailment regime is supported",
        )
        .with_help("add the inferred triples to the data, and remove sh:entailment"));
    }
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
        source,
        nodes: Vec::new(),
        indexes: HashMap::new(),
        notes: BTreeSet::new(),
    };
    compiler.note_imports();

    let targeted = TARGETS
        .iter()
        .flat_map(|target| compiler.source.subjects_of(target));
    for root in targeted.chain(declared).collect::<BTreeSet<Id>>() {
        compiler.index(root);
    }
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
    Ok((shapes, compiler.notes.into_iter().collect()))
}

pub(super) struct Compiler<'a> {
    pub source: Source<'a>,
    pub components: Vec<Component>,
    parents: Parents<'a>,
    implicit_classes: HashSet<Id>,
    /// The node of each shape, compiled or still to be.
    nodes: Vec<Id>,
    indexes: HashMap<Id, ShapeIndex>,
    pub notes: BTreeSet<String>,
}

impl Compiler<'_> {
    /// The shape that is the value of a property.
    pub fn reference(&mut self, property: &str, node: Id) -> Checked<ShapeIndex> {
        let is_node = !self.source.term(node).is_literal();
        self.source
            .expect(property, node, "a shape", is_node.then_some(()))?;
        Ok(self.index(node))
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
        self.note_unknown_properties(node);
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
            if self.source.all(property, "sh:path").is_empty()
                && !self.source.flag(property, "sh:deactivated")?
            {
                let name = self.name(property);
                // Published shapes refer to property shapes that they never describe.
                if !self.source.graph.about(property).is_empty() {
                    return Err(format!("its property shape {name} has no sh:path"));
                }
                self.notes
                    .insert(format!("the property shape {name} is not described"));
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
                            self.notes.insert(format!(
                                "a target of {} has no sh:select, and is not run",
                                self.name(node)
                            ));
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
        Ok(Rule {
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

    fn note_unknown_properties(&mut self, node: Id) {
        for name in self
            .source
            .graph
            .about(node)
            .iter()
            .filter_map(|triple| self.source.shacl_name(triple[1]))
        {
            if PROPERTIES.split(' ').all(|known| known != name) {
                let slip = nearest(name, PROPERTIES.split(' '))
                    .filter(|near| strsim::osa_distance(name, near) <= 2);
                let advice = slip
                    .map(|near| format!("; did you mean sh:{near}?"))
                    .unwrap_or_default();
                self.notes.insert(format!(
                    "sh:{name} is not a constraint of SHACL 1.0, and is not run{advice}"
                ));
            }
        }
    }

    fn note_imports(&mut self) {
        let graph = self.source.graph;
        let imports = self
            .source
            .id("owl:imports")
            .map_or(&[][..], |imports| graph.with_predicate(imports));
        for &[_, ontology, _] in imports {
            if graph.about(ontology).is_empty() && self.source.term(ontology).iri() != Some(SH) {
                let ontology = self.source.term(ontology).0;
                self.notes.insert(format!(
                    "owl:imports {ontology} is not fetched; name a local copy as shapes too"
                ));
            }
        }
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
