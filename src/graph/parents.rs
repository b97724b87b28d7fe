//! Names a blank node by the way to it from something that has a name.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::ops::Range;

use super::term::Encoded;
use super::{Graph, Id};

/// The most steps in the name of a blank node.
const MAX_STEPS: usize = 8;

/// For each blank node, the last step of a shortest way to it from a node that has an IRI.
pub(crate) struct Parents<'a> {
    graph: &'a Graph,
    blanks: Range<Id>,
    /// In the order of the blank nodes.
    steps: OnceCell<Vec<Option<(Id, Id)>>>,
}

impl<'a> Parents<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            blanks: graph.starting_with("_:"),
            steps: OnceCell::new(),
        }
    }

    /// The named node that a blank one is reached from, or the node itself.
    pub fn root(&self, node: Id) -> Id {
        self.ancestry(node)
            .last()
            .map_or(node, |(parent, _)| parent)
    }

    /// A blank node as the way to it, such as `ex:book/ex:title`, with terms as `show` gives them.
    pub fn name(&self, node: Id, show: &dyn Fn(Encoded<'_>) -> String) -> String {
        let steps: Vec<(Id, Id)> = self.ancestry(node).take(MAX_STEPS).collect();
        let start = self
            .graph
            .term(steps.last().map_or(node, |(parent, _)| *parent));
        let start = if start.is_blank() {
            "[]".to_owned()
        } else {
            show(start)
        };
        let predicates = steps
            .iter()
            .rev()
            .map(|(_, predicate)| show(self.graph.term(*predicate)));
        [start]
            .into_iter()
            .chain(predicates)
            .collect::<Vec<_>>()
            .join(" → ")
    }

    /// Whether no other blank node has the same name.
    pub fn is_only_way(&self, node: Id) -> bool {
        let graph = self.graph;
        let is_blank = |id: &Id| graph.term(*id).is_blank();
        let mut start = node;
        for (parent, predicate) in self.ancestry(node).take(MAX_STEPS) {
            let mut siblings = graph.objects(parent, predicate).filter(is_blank);
            if siblings.nth(1).is_some() {
                return false;
            }
            start = parent;
        }
        !is_blank(&start)
    }

    fn ancestry(&self, node: Id) -> impl Iterator<Item = (Id, Id)> {
        let step = |node: Id| {
            let place = self.place(node)?;
            self.steps.get_or_init(|| self.search())[place]
        };
        std::iter::successors(step(node), move |(parent, _)| step(*parent))
    }

    /// Where a node is among the blank ones.
    fn place(&self, node: Id) -> Option<usize> {
        let is_blank = self.blanks.contains(&node);
        is_blank.then(|| node.index() - self.blanks.start.index())
    }

    fn search(&self) -> Vec<Option<(Id, Id)>> {
        // Blank nodes sort after all other terms.
        let mut pending: VecDeque<Id> = (0..self.blanks.start.index()).map(Id::new).collect();
        let mut steps = vec![None; self.blanks.end.index() - self.blanks.start.index()];
        while let Some(subject) = pending.pop_front() {
            for &[_, predicate, object] in self.graph.about(subject) {
                if let Some(place) = self.place(object)
                    && steps[place].is_none()
                {
                    steps[place] = Some((subject, predicate));
                    pending.push_back(object);
                }
            }
        }
        steps
    }
}
