//! The property paths that are not just joins and unions: `*`, `+`, `?` and `!`.

use hashbrown::HashSet;

use super::{Cursor, Place, Row};
use crate::graph::{Graph, Id};
use crate::sparql::budget::{self, Held};
use crate::sparql::terms::UNBOUND;

pub(in crate::sparql) enum Path {
    Predicate(Id),
    AnyBut(Vec<Id>),
    Reverse(Box<Self>),
    Sequence(Box<[Self; 2]>),
    Alternative(Box<[Self; 2]>),
    Repeated {
        path: Box<Self>,
        may_be_empty: bool,
        may_go_on: bool,
    },
}

/// Nodes that count against the budget.
#[derive(Default)]
struct Nodes {
    ids: Vec<Id>,
    held: Held,
}

impl Nodes {
    fn extend(&mut self, ids: impl IntoIterator<Item = Id>) {
        self.ids.extend(ids);
        // With room for a set of them.
        self.held.set(3 * self.ids.capacity() * size_of::<Id>());
        budget::step(0);
    }
}

impl Path {
    /// Adds the nodes that the path leads to from one node.
    fn follow(&self, graph: &Graph, from: Id, is_forward: bool, found: &mut Nodes) {
        match self {
            Self::Predicate(predicate) if is_forward => {
                found.extend(graph.objects(from, *predicate))
            }
            Self::Predicate(predicate) => found.extend(graph.subjects(*predicate, from)),
            Self::AnyBut(excluded) => {
                let (pattern, end) = if is_forward {
                    ([Some(from), None, None], 2)
                } else {
                    ([None, None, Some(from)], 0)
                };
                let triples = graph
                    .matching(pattern)
                    .filter(|triple| !excluded.contains(&triple[1]));
                found.extend(triples.map(|triple| triple[end]));
            }
            Self::Reverse(path) => path.follow(graph, from, !is_forward, found),
            Self::Alternative(paths) => {
                for path in paths.iter() {
                    path.follow(graph, from, is_forward, found);
                }
            }
            Self::Sequence(paths) => {
                let mut between = Nodes::default();
                paths[usize::from(!is_forward)].follow(graph, from, is_forward, &mut between);
                // A sequence is here only within a repetition, which gives each end once.
                between.ids.sort_unstable();
                between.ids.dedup();
                for &node in &between.ids {
                    paths[usize::from(is_forward)].follow(graph, node, is_forward, found);
                }
            }
            Self::Repeated {
                path,
                may_be_empty,
                may_go_on,
            } => {
                let mut seen = HashSet::new();
                let mut waiting = Nodes::default();
                if *may_be_empty {
                    seen.insert(from);
                    found.extend([from]);
                }
                path.follow(graph, from, is_forward, &mut waiting);
                while let Some(node) = waiting.ids.pop() {
                    budget::step(0);
                    if seen.insert(node) {
                        found.extend([node]);
                        if *may_go_on {
                            path.follow(graph, node, is_forward, &mut waiting);
                        }
                    }
                }
            }
        }
    }

    /// Adds the nodes at which the path can start. Gives `false` if that may be any.
    fn starts(&self, graph: &Graph, is_forward: bool, found: &mut Nodes) -> bool {
        match self {
            Self::Predicate(predicate) => {
                let column = if is_forward { 2 } else { 1 };
                found.extend(
                    graph
                        .with_predicate(*predicate)
                        .iter()
                        .map(|row| row[column]),
                );
                true
            }
            Self::Reverse(path) => path.starts(graph, !is_forward, found),
            Self::Alternative(paths) => paths
                .iter()
                .all(|path| path.starts(graph, is_forward, found)),
            Self::Sequence(paths) => {
                paths[usize::from(!is_forward)].starts(graph, is_forward, found)
            }
            Self::Repeated {
                path,
                may_be_empty: false,
                ..
            } => path.starts(graph, is_forward, found),
            Self::Repeated { .. } | Self::AnyBut(_) => false,
        }
    }
}

pub(in crate::sparql) struct Walk<'g> {
    graph: &'g Graph,
    path: Path,
    ends: [Place; 2],

    /// What the row had for the ends when the cursor was opened.
    known: [Id; 2],
    is_forward: bool,
    starts: Nodes,
    start: Id,
    reached: Nodes,
}

impl<'g> Walk<'g> {
    pub fn new(graph: &'g Graph, path: Path, ends: [Place; 2]) -> Self {
        Self {
            graph,
            path,
            ends,
            known: [UNBOUND; 2],
            is_forward: true,
            starts: Nodes::default(),
            start: UNBOUND,
            reached: Nodes::default(),
        }
    }

    /// SPARQL 18.4: an empty path leads from a constant to itself, but gives two variables only
    /// the subjects and objects of the graph.
    fn may_start_at(&self, id: Id) -> bool {
        self.ends.iter().any(|end| end.slot().is_none())
            || !self.graph.about(id).is_empty()
            || self.graph.matching([None, None, Some(id)]).next().is_some()
    }

    fn bind(&self, ids: [Id; 2], row: &mut Row) {
        for (end, id) in self.ends.iter().zip(ids) {
            if let Some(slot) = end.slot() {
                row.values[slot] = id;
            }
        }
    }
}

impl Cursor for Walk<'_> {
    fn open(&mut self, row: &Row) {
        self.known = self.ends.map(|end| end.value(row));
        self.is_forward = self.known[0] != UNBOUND || self.known[1] == UNBOUND;
        self.starts.ids.clear();
        self.reached.ids.clear();

        if self.known != [UNBOUND; 2] {
            let start = self.known[usize::from(!self.is_forward)];
            let is_possible = self.may_start_at(start);
            self.starts.extend(is_possible.then_some(start));
        } else if self.path.starts(self.graph, true, &mut self.starts) {
            self.starts.ids.sort_unstable();
            self.starts.ids.dedup();
        } else {
            self.starts.ids.clear();
            self.starts.extend(nodes(self.graph));
        }
    }

    fn next(&mut self, row: &mut Row) -> bool {
        loop {
            budget::step(0);
            if let Some(end) = self.reached.ids.pop() {
                let ids = if self.is_forward {
                    [self.start, end]
                } else {
                    [end, self.start]
                };
                let is_loop_needed = self.ends[0] == self.ends[1];
                if [UNBOUND, ids[1]].contains(&self.known[1])
                    && (!is_loop_needed || end == self.start)
                {
                    self.bind(ids, row);
                    return true;
                }
            } else if let Some(start) = self.starts.ids.pop() {
                self.start = start;
                self.path
                    .follow(self.graph, start, self.is_forward, &mut self.reached);
            } else {
                self.bind(self.known, row);
                return false;
            }
        }
    }
}

/// The subjects and objects of a graph.
fn nodes(graph: &Graph) -> impl Iterator<Item = Id> {
    let mut is_node = vec![false; graph.term_count()];
    for [subject, _, object] in graph.spo() {
        budget::step(0);
        is_node[subject.index()] = true;
        is_node[object.index()] = true;
    }
    (0..is_node.len())
        .filter(move |&at| is_node[at])
        .map(Id::new)
}
