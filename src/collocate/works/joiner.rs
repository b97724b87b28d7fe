//! Joins mentions of works, and keeps the reason for each join.

use hashbrown::HashSet;
use rayon::prelude::*;

use super::nodes::{Node, Place, find};
use super::overrides::Decisions;
use crate::collocate::headings::{extends, source};
use crate::collocate::sets::Sets;
use crate::collocate::weighing::Features;
use crate::map::{Standing, WORK};
use crate::text::Digest;

/// A number that more titles than this share is more likely their author's than a work's.
const TITLES_OF_A_WORK: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason {
    Override,
    Identifier,
    Filing,
    /// In this field.
    Link(u16),
    ReturnedLink,
    Issn,
    ParallelTitle,
    Retitling,
    OwnHeading,
    Weighed(Features),
}

#[derive(Clone, Copy)]
pub(super) struct Join {
    pub nodes: [usize; 2],
    pub reason: Reason,
}

pub(super) struct Joiner<'a> {
    pub nodes: &'a [Node],
    /// The nodes that a split takes out of their work. They come last, so the others stay together.
    pub leaving: HashSet<usize>,
    pub sets: Sets,
    pub joins: Vec<Join>,
}

/// A node in the order of joining. Records come first, since they explain a join best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Filed {
    key: Digest,
    is_leaving: bool,
    standing: Standing,
    is_declared: bool,
    node: usize,
}

impl<'a> Joiner<'a> {
    pub fn new(nodes: &'a [Node], decisions: &Decisions) -> Self {
        let mut joiner = Self {
            nodes,
            leaving: HashSet::new(),
            sets: Sets::new(nodes.len()),
            joins: Vec::new(),
        };
        for &[stays, leaves] in &decisions.splits {
            joiner.leaving.insert(leaves);
            joiner.sets.keep_apart(stays, leaves);
        }
        for &[a, b] in &decisions.merges {
            joiner.join(a, b, Reason::Override);
        }
        joiner
    }

    pub fn by_identifier(&mut self) {
        let nodes = self.nodes;
        let mut claims = Vec::new();
        for (at, node) in nodes.iter().enumerate() {
            claims.extend(node.numbers.iter().map(|number| (&**number, at)));
        }
        claims.par_sort_unstable();
        for claims in claims.chunk_by(|a, b| a.0 == b.0) {
            let (number, first) = claims[0];
            let titles: HashSet<&str> = claims
                .iter()
                .map(|&(_, at)| &*nodes[at].filing.title)
                .collect();
            if titles.len() > TITLES_OF_A_WORK && nodes[first].filing.is_personal {
                continue;
            }
            for &(_, at) in &claims[1..] {
                let (a, b) = (&nodes[first].filing, &nodes[at].filing);
                // A number that names no file may be another catalogue's, for something else.
                let is_anchored = !source(number).is_empty()
                    || a.title.split(' ').next() == b.title.split(' ').next()
                    || a.creator.is_some() && a.creator == b.creator;
                let is_part = a.standing == Standing::Referred
                    && b.standing == Standing::Referred
                    && extends(&a.title, &b.title);
                if is_anchored && !is_part {
                    self.join(first, at, Reason::Identifier);
                }
            }
        }
    }

    pub fn by_filing(&mut self) {
        let filed = |(at, node): (usize, &Node)| {
            node.is_distinctive.then(|| Filed {
                key: node.filing.key(),
                is_leaving: self.leaving.contains(&at),
                standing: node.filing.standing,
                is_declared: matches!(node.place, Place::Declared(_)),
                node: at,
            })
        };
        let mut filed: Vec<Filed> = self
            .nodes
            .par_iter()
            .enumerate()
            .filter_map(filed)
            .collect();
        filed.par_sort_unstable();
        let mut heads = Vec::new();
        for run in filed.chunk_by(|a, b| a.key == b.key) {
            heads.clear();
            for filed in run {
                if !heads
                    .iter()
                    .any(|&head| self.join(head, filed.node, Reason::Filing))
                {
                    heads.push(filed.node);
                }
            }
        }
    }

    /// Keeps a collection from the works in it, however like its title theirs are.
    pub fn keep_from_parts(&mut self) {
        for (at, node) in self.nodes.iter().enumerate() {
            if let Place::Record(record, _) = node.place
                && node.is_part
                && node.filing.standing == Standing::Contained
                && let Some(whole) = find(self.nodes, record, WORK)
                && self.sets.root(whole) != self.sets.root(at)
            {
                self.sets.keep_apart(whole, at);
            }
        }
    }

    /// Whether they are now in one set.
    pub fn join(&mut self, a: usize, b: usize, reason: Reason) -> bool {
        let outcome = self.sets.join(a, b);
        if outcome == Some(true) {
            self.joins.push(Join {
                nodes: [a, b],
                reason,
            });
        }
        outcome.is_some()
    }
}
