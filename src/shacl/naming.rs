//! Turns findings into results that name their nodes in words and point at their source.

use std::sync::Arc;

use hashbrown::HashMap;

use super::engine::Finding;
use super::report::{Node, ValidationResult, Way};
use super::terms::{Terms, likeness};
use crate::graph::Prefixes;
use crate::graph::term::Encoded;
use crate::graph::{Id, Parents};
use crate::iri::namespace::RDFS_LABEL;
use crate::text::prose::shortened;

pub(super) fn results(
    findings: Vec<Finding>,
    terms: &Terms<'_>,
    is_for_baseline: bool,
) -> Vec<ValidationResult> {
    let mut namer = Namer {
        terms,
        prefixes: terms.prefixes(),
        parents: Parents::new(terms.data),
        label: terms.data.iri(RDFS_LABEL),
        nodes: HashMap::new(),
        is_for_baseline,
    };
    findings
        .into_iter()
        .map(|finding| namer.result(finding))
        .collect()
}

struct Namer<'a> {
    terms: &'a Terms<'a>,
    prefixes: Prefixes,
    parents: Parents<'a>,
    label: Option<Id>,
    nodes: HashMap<Id, Arc<Node>>,
    is_for_baseline: bool,
}

impl Namer<'_> {
    fn result(&mut self, finding: Finding) -> ValidationResult {
        let mut result = ValidationResult {
            focus: self.node(finding.focus),
            value: finding.value.map(|value| self.node(value)),
            predicate: finding
                .predicate
                .map(|predicate| self.terms.get(predicate).0.into()),
            messages: Box::default(),
            particulars: None,
            part: None,
            causes: finding
                .causes
                .into_iter()
                .map(|cause| self.result(cause))
                .collect(),
            rule: finding.rule,
        };
        if let Some(solution) = finding.solution {
            result.value =
                solution
                    .value
                    .as_deref()
                    .map(|value| match self.terms.find(Encoded(value)) {
                        Some(id) => self.node(id),
                        None => Arc::new(self.plain(Encoded(value))),
                    });
            result.predicate = solution.path;
            result.messages = solution.messages.into();
            result.particulars = Some(Box::new(solution.particulars));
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
            node.name = self
                .parents
                .name(id, &|term| self.prefixes.abbreviate(term))
                .into();
            node.way = Some(Box::new(Way {
                steps: self.parents.name(id, &|term| term.0.to_owned()),
                is_only: self.is_for_baseline && self.parents.is_only_way(id),
                likeness: self.is_for_baseline.then(|| likeness(data, id, &[])),
            }));
        }
        let label = self
            .label
            .and_then(|label| data.term(data.objects(id, label).next()?).text());
        if let Some(label) = label {
            node.name = format!("“{}” ({})", shortened(&label, 60), node.name).into();
        }
        node.location = data.origin(id).cloned();
        self.nodes.entry(id).or_insert(Arc::new(node)).clone()
    }

    fn plain(&self, term: Encoded<'_>) -> Node {
        let name = shortened(&self.prefixes.describe(term), 200).into();
        Node {
            term: term.0.into(),
            name,
            way: None,
            location: None,
        }
    }
}
