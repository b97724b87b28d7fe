//! Turns findings into results that name their nodes in words and point at their source.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::sync::Arc;

use hashbrown::HashMap;

use super::engine::Finding;
use super::report::{Node, ValidationResult};
use super::source::describe;
use super::terms::Terms;
use crate::prose::shortened;
use crate::rdf::namespace::RDFS_LABEL;
use crate::rdf::term::Encoded;
use crate::rdf::write::turtle::Prefixes;
use crate::rdf::{Graph, Id};

/// The most steps in the name of a blank node.
const MAX_STEPS: usize = 8;

/// For each blank node, the last step of a shortest way to it from a node that has an IRI.
pub(super) struct Parents<'a> {
    graph: &'a Graph,
    steps: OnceCell<HashMap<Id, (Id, Id)>>,
}

impl<'a> Parents<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, steps: OnceCell::new() }
    }

    /// The named node that a blank one is reached from, or the node itself.
    pub fn root(&self, node: Id) -> Id {
        self.ancestry(node).last().map_or(node, |(parent, _)| parent)
    }

    /// A blank node as the way to it, such as `ex:book/ex:title`, with terms as `show` gives them.
    pub fn name(&self, node: Id, show: &dyn Fn(Encoded<'_>) -> String) -> String {
        let steps: Vec<(Id, Id)> = self.ancestry(node).take(MAX_STEPS).collect();
        let start = self.graph.term(steps.last().map_or(node, |(parent, _)| *parent));
        let start = if start.is_blank() { "[]".to_owned() } else { show(start) };
        let predicates = steps.iter().rev().map(|(_, predicate)| show(self.graph.term(*predicate)));
        [start].into_iter().chain(predicates).collect::<Vec<_>>().join(" → ")
    }

    fn ancestry(&self, node: Id) -> impl Iterator<Item = (Id, Id)> {
        let step = |node: Id| {
            let steps = self
                .graph
                .term(node)
                .is_blank()
                .then(|| self.steps.get_or_init(|| self.search()))?;
            steps.get(&node).copied()
        };
        std::iter::successors(step(node), move |(parent, _)| step(*parent))
    }

    fn search(&self) -> HashMap<Id, (Id, Id)> {
        let graph = self.graph;
        let named = graph.spo().chunk_by(|a, b| a[0] == b[0]).map(|triples| triples[0][0]);
        let mut pending: VecDeque<Id> =
            named.filter(|&subject| !graph.term(subject).is_blank()).collect();
        let mut steps = HashMap::new();
        while let Some(subject) = pending.pop_front() {
            for &[_, predicate, object] in graph.about(subject) {
                if graph.term(object).is_blank()
                    && steps.try_insert(object, (subject, predicate)).is_ok()
                {
                    pending.push_back(object);
                }
            }
        }
        steps
    }
}

pub(super) fn results(findings: Vec<Finding>, terms: &Terms<'_>) -> Vec<ValidationResult> {
    let mut namer = Namer {
        terms,
        prefixes: terms.prefixes(),
        parents: Parents::new(terms.data),
        label: terms.data.iri(RDFS_LABEL),
        nodes: HashMap::new(),
    };
    findings.into_iter().map(|finding| namer.result(finding)).collect()
}

struct Namer<'a> {
    terms: &'a Terms<'a>,
    prefixes: Prefixes,
    parents: Parents<'a>,
    label: Option<Id>,
    nodes: HashMap<Id, Arc<Node>>,
}

impl Namer<'_> {
    fn result(&mut self, finding: Finding) -> ValidationResult {
        let mut result = ValidationResult {
            focus: self.node(finding.focus),
            value: finding.value.map(|value| self.node(value)),
            predicate: finding.predicate.map(|predicate| self.terms.get(predicate).0.into()),
            messages: Box::default(),
            causes: finding.causes.into_iter().map(|cause| self.result(cause)).collect(),
            rule: finding.rule,
        };
        if let Some(solution) = finding.solution {
            result.value =
                solution.value.as_deref().map(|value| match self.terms.find(Encoded(value)) {
                    Some(id) => self.node(id),
                    None => Arc::new(self.plain(Encoded(value))),
                });
            result.predicate = solution.path;
            result.messages = solution.messages.into();
        }
        result
    }

    fn node(&mut self, id: Id) -> Arc<Node> {
        if let Some(known) = self.nodes.get(&id) {
            return known.clone();
        }
        let (data, term) = (self.terms.data, self.terms.get(id));
        let mut node = self.plain(term);
        if term.is_blank() && id.index() < data.term_count() {
            node.name = self.parents.name(id, &|term| self.prefixes.abbreviate(term)).into();
            node.way = Some(self.parents.name(id, &|term| term.0.to_owned()).into());
        }
        let label = self.label.and_then(|label| data.term(data.objects(id, label).next()?).text());
        if let Some(label) = label {
            node.name = format!("“{}” ({})", shortened(&label, 60), node.name).into();
        }
        node.location = data.origin(id).cloned();
        self.nodes.entry(id).or_insert(Arc::new(node)).clone()
    }

    fn plain(&self, term: Encoded<'_>) -> Node {
        let name = shortened(&describe(term, &self.prefixes), 200).into();
        Node { term: term.0.into(), name, way: None, location: None }
    }
}
