//! Disjoint sets, some of whose members must stay apart.

use hashbrown::HashMap;

pub(super) struct Sets {
    parents: Vec<usize>,
    /// For a root, the nodes that its set must never include.
    barred: HashMap<usize, Vec<usize>>,
}

impl Sets {
    pub fn new(size: usize) -> Self {
        Self {
            parents: (0..size).collect(),
            barred: HashMap::new(),
        }
    }

    pub fn root(&mut self, mut node: usize) -> usize {
        while self.parents[node] != node {
            self.parents[node] = self.parents[self.parents[node]];
            node = self.parents[node];
        }
        node
    }

    pub fn keep_apart(&mut self, a: usize, b: usize) {
        for (node, other) in [(a, b), (b, a)] {
            let root = self.root(node);
            self.barred.entry(root).or_default().push(other);
        }
    }

    /// Whether they were in two sets, or `None` if they must stay so. The root of `a` stays a root.
    pub fn join(&mut self, a: usize, b: usize) -> Option<bool> {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            return Some(false);
        }
        // Each bar is listed on both sides, so the shorter list is enough.
        let length = |root| self.barred.get(&root).map_or(0, Vec::len);
        let (short, long) = if length(a) < length(b) {
            (a, b)
        } else {
            (b, a)
        };
        let bars = self.barred.remove(&short).unwrap_or_default();
        if bars.iter().any(|&node| self.root(node) == long) {
            self.barred.insert(short, bars);
            return None;
        }
        self.parents[b] = a;
        if let Some(mut all) = self.barred.remove(&long) {
            all.extend(bars);
            self.barred.insert(a, all);
        }
        Some(true)
    }
}
