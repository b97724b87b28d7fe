//! Runs shapes over their targets.
//!
//! SHACL leaves recursion undefined. Here a node that is met again while it is being checked
//! against the same shape is taken to conform.

use std::ops::ControlFlow;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use oxigraph::model::Term;
use rayon::prelude::*;

use super::Shapes;
use super::path::Nodes;
use super::shape::{Rule, Shape, ShapeIndex, Target, Test, ValueTest};
use super::sparql::{Prefetched, Solution};
use super::terms::{self, Constant, Terms};
use crate::graph::Id;
use crate::graph::term::Encoded;
use crate::iri::namespace::{RDF_TYPE, expand};
use crate::{Error, Result};

/// How many focus nodes one task takes.
const CHUNK: usize = 2048;

/// How many levels of inner causes a finding keeps, and how many causes at each.
pub(super) const CAUSE_DEPTH: usize = 3;
pub(super) const CAUSES: usize = 3;
/// A baseline must know the causes that are not shown too, or mending one would uncover another.
const CAUSES_FOR_BASELINE: usize = 100;

/// A recursive shape that filters what a function makes of its node may never meet one twice.
const MAX_NESTING: usize = 64;

pub(super) struct Outcome {
    pub findings: Vec<Finding>,
    pub has_targets: bool,
}

pub(super) struct Finding {
    pub rule: Arc<Rule>,
    pub focus: Id,
    pub value: Option<Id>,
    /// The property that a closed shape does not allow.
    pub predicate: Option<Id>,
    pub solution: Option<Box<Solution>>,
    pub causes: Vec<Finding>,
}

/// Takes findings until it has as many as are wanted.
pub(super) struct Sink {
    findings: Vec<Finding>,
    /// With a limit of 0, the first failure ends the check and no finding is made.
    limit: usize,
    /// How many levels of causes are still wanted.
    pub depth: usize,
    /// The pairs of a recursive shape and a node that have been reported on.
    visited: HashSet<(ShapeIndex, Id)>,
}

impl Sink {
    fn new(limit: usize, depth: usize) -> Self {
        Self {
            findings: Vec::new(),
            limit,
            depth,
            visited: HashSet::new(),
        }
    }

    pub fn report(&mut self, finding: impl FnOnce() -> Finding) -> ControlFlow<()> {
        if self.findings.len() < self.limit {
            self.findings.push(finding());
        }
        if self.findings.len() < self.limit {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }
}

pub(super) fn run(shapes: &Shapes, terms: &Terms<'_>) -> Result<Outcome> {
    let context = Context::new(shapes, terms);
    let shapes = context.shapes;
    let targets = shapes
        .par_iter()
        .map(|shape| focus_nodes(shape, terms))
        .collect::<Result<Vec<_>>>()?;
    let tasks: Vec<(ShapeIndex, &[Id])> = (targets.iter().enumerate())
        .flat_map(|(index, nodes)| {
            // One task shares what it learns of a recursive shape among all its nodes.
            let size = if shapes[index].is_recursive {
                usize::MAX
            } else {
                CHUNK
            };
            nodes.chunks(size).map(move |nodes| (index, nodes))
        })
        .collect();
    let findings = tasks
        .into_par_iter()
        .map(|(shape, nodes)| Run::new(&context).task(shape, nodes));
    let findings = findings
        .collect::<Vec<_>>()
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    Ok(Outcome {
        findings: findings.into_iter().flatten().collect(),
        has_targets: targets.iter().any(|nodes| !nodes.is_empty()),
    })
}

pub(super) fn focus_nodes(shape: &Shape, terms: &Terms<'_>) -> Result<Vec<Id>> {
    let column = |predicate: Constant, column: usize| {
        terms
            .data
            .with_predicate(terms.of(predicate))
            .iter()
            .map(move |triple| triple[column])
    };
    let mut nodes = Vec::new();
    for target in &shape.targets {
        match target {
            Target::Node(node) => nodes.push(terms.of(*node)),
            Target::Class(class) => nodes.extend(terms::instances(terms.data, terms.of(*class))),
            Target::SubjectsOf(predicate) => nodes.extend(column(*predicate, 2)),
            Target::ObjectsOf(predicate) => nodes.extend(column(*predicate, 1)),
            Target::Sparql(query) => nodes.extend(query.focus_nodes(terms)?),
        }
    }
    if !nodes.is_empty() {
        terms.data.release_pos();
    }
    nodes.sort_unstable();
    nodes.dedup();
    nodes.shrink_to_fit();
    Ok(nodes)
}

pub(super) struct Context<'a> {
    pub shapes: &'a [Shape],
    pub terms: &'a Terms<'a>,
    pub subclasses: Arc<HashMap<Constant, Vec<Id>>>,
    pub is_a: Option<Id>,
    /// `rdf:type rdfs:Resource`, where inference has said it of every node. No shape is closed to it.
    pub truism: Option<[Id; 2]>,
    /// How many causes a finding keeps at each level.
    causes: usize,
}

impl<'a> Context<'a> {
    pub fn new(shapes: &'a Shapes, terms: &'a Terms<'a>) -> Self {
        terms.data.pos();
        let mut subclasses = HashMap::new();
        for constraint in shapes.compiled.shapes.iter().flat_map(|it| &it.constraints) {
            if let Test::Each(ValueTest::Class(class)) = constraint.test {
                subclasses
                    .entry(class)
                    .or_insert_with(|| terms::subclasses(terms.data, terms.of(class)));
            }
        }
        let is_a = terms.data.iri(RDF_TYPE);
        let resource = terms.data.iri(&expand("rdfs:Resource"));
        Self {
            shapes: &shapes.compiled.shapes,
            terms,
            subclasses: Arc::new(subclasses),
            is_a,
            truism: is_a
                .zip(resource)
                .filter(|_| shapes.infers_rdfs)
                .map(Into::into),
            causes: if shapes.is_for_baseline {
                CAUSES_FOR_BASELINE
            } else {
                CAUSES
            },
        }
    }
}

/// The state of one task.
pub(super) struct Run<'a> {
    pub context: &'a Context<'a>,
    pub prefetched: Prefetched,
    /// The first failure of a query or a pattern, which ends the validation.
    pub failure: Option<Error>,
    /// What is known or assumed of nodes under recursive shapes.
    verdicts: HashMap<(ShapeIndex, Id), bool>,
    /// The order in which nodes were assumed to conform.
    assumed: Vec<(ShapeIndex, Id)>,
    /// How many checks of a node that an expression made this run lies within.
    nesting: usize,
}

impl<'a> Run<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            prefetched: Prefetched::default(),
            failure: None,
            verdicts: HashMap::new(),
            assumed: Vec::new(),
            nesting: 0,
        }
    }

    fn task(mut self, index: ShapeIndex, nodes: &[Id]) -> Result<Vec<Finding>> {
        let Context { shapes, terms, .. } = self.context;
        let shape = &shapes[index];
        let properties = shape.properties.iter().filter(|_| shape.path.is_none());
        for shape in properties.map(|&property| &shapes[property]).chain([shape]) {
            self.prefetched.add(shape, nodes, terms)?;
        }
        let mut sink = Sink::new(usize::MAX, CAUSE_DEPTH);
        for &node in nodes {
            sink.visited.clear();
            let _ = self.check(index, node, &mut sink);
            if let Some(failure) = self.failure {
                return Err(failure);
            }
        }
        Ok(sink.findings)
    }

    /// As [`Self::conforms`], for a term that may be in neither graph.
    pub fn term_conforms(&mut self, shape: ShapeIndex, term: &Term) -> Result<bool> {
        let text = term.to_string();
        if let Some(node) = self.context.terms.find(Encoded(&text)) {
            return Ok(self.conforms(shape, node));
        }
        let (terms, node) = self.context.terms.with(Encoded(&text));
        let context = Context {
            terms: &terms,
            subclasses: self.context.subclasses.clone(),
            ..*self.context
        };
        let mut run = Run::new(&context);
        run.nesting = self.nesting + 1;
        if run.nesting > MAX_NESTING {
            return Err(Error::usage("a sh:filterShape makes new nodes without end"));
        }
        let conforms = run.conforms(shape, node);
        run.failure.map_or(Ok(conforms), Err)
    }

    pub fn conforms(&mut self, shape: ShapeIndex, node: Id) -> bool {
        if !self.context.shapes[shape].is_recursive {
            return self.check(shape, node, &mut Sink::new(0, 0)).is_continue();
        }
        if let Some(&verdict) = self.verdicts.get(&(shape, node)) {
            return verdict;
        }
        let mark = self.assumed.len();
        self.verdicts.insert((shape, node), true);
        self.assumed.push((shape, node));
        let conforms = self.check(shape, node, &mut Sink::new(0, 0)).is_continue();
        if !conforms {
            // What was found since may rest on the assumption that has just failed.
            for pair in self.assumed.drain(mark..) {
                self.verdicts.remove(&pair);
            }
            self.verdicts.insert((shape, node), false);
        }
        conforms
    }

    /// Why a node does not conform to these shapes.
    pub fn causes(&mut self, shapes: &[ShapeIndex], node: Id, depth: usize) -> Vec<Finding> {
        let Some(depth) = depth.checked_sub(1) else {
            return Vec::new();
        };
        let mut sink = Sink::new(self.context.causes, depth);
        let _ = shapes
            .iter()
            .try_for_each(|&shape| self.check(shape, node, &mut sink));
        sink.findings
    }

    fn check(&mut self, index: ShapeIndex, focus: Id, sink: &mut Sink) -> ControlFlow<()> {
        let shape = &self.context.shapes[index];
        if shape.is_recursive && !sink.visited.insert((index, focus)) {
            return ControlFlow::Continue(());
        }
        // A recursive shape follows a chain in the data as far as it goes.
        stacker::maybe_grow(256 << 10, 4 << 20, || {
            let values = match &shape.path {
                Some(path) => path.values(self.context.terms, focus),
                None => Nodes::from_slice(&[focus]),
            };
            for constraint in &shape.constraints {
                self.constraint(constraint, focus, &values, sink)?;
            }
            for &property in &shape.properties {
                values
                    .iter()
                    .try_for_each(|&value| self.check(property, value, sink))?;
            }
            ControlFlow::Continue(())
        })
    }
}
