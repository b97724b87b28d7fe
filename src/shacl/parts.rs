//! The graphs of a dataset, each by itself.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::inference::Draft;
use crate::graph::term::DEFAULT_GRAPH;
use crate::graph::{Graph, Id};

impl Graph {
    /// The default graph, if it has triples, and each named graph with its name in N-Triples form.
    pub(crate) fn each_graph(&self) -> impl Iterator<Item = (Option<&str>, Self)> {
        let default = self.iri(DEFAULT_GRAPH);
        let mut parts: BTreeMap<Option<Id>, Vec<[Id; 3]>> = BTreeMap::new();
        let mut named = HashSet::new();
        for [subject, predicate, object, name] in self.in_named_graphs([None; 4]) {
            let part = parts.entry(Some(name).filter(|_| Some(name) != default));
            part.or_default().push([subject, predicate, object]);
            named.insert([subject, predicate, object]);
        }
        // What comes from records is in no graph of a file.
        for triple in self.spo().iter().filter(|triple| !named.contains(*triple)) {
            parts.entry(None).or_default().push(*triple);
        }
        parts.into_iter().map(|(name, triples)| {
            let mut draft = Draft::like(self);
            for triple in triples {
                draft.add_from(self, triple, name);
            }
            (name.map(|name| self.term(name).0), draft.finish())
        })
    }
}
