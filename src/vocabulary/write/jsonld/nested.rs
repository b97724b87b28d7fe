//! A small graph as JSON-LD with one entity at its root, and the others nested below it.

use std::collections::{BTreeMap, VecDeque};
use std::io;

use hashbrown::HashMap;
use serde_json::{Map, Value, json};

use super::{Key, context, value};
use crate::graph::{Graph, Id};
use crate::iri::namespace::{RDF_TYPE, RDFS_LABEL};

impl Graph {
    /// An entity is in full where it is nearest to the root, and elsewhere has only its id, type and
    /// label. Those that only lead to the root are under `@reverse`.
    pub(crate) fn to_nested_json_ld(&self, root: Id) -> io::Result<Value> {
        let mut tree = Tree {
            graph: self,
            is_a: self.iri(RDF_TYPE),
            label: self.iri(RDFS_LABEL),
            keys: BTreeMap::new(),
            homes: HashMap::from_iter([(root, [root; 3])]),
        };
        tree.spread_from(root);
        let referring: Vec<[Id; 3]> = self
            .matching([None, None, Some(root)])
            .filter(|triple| !tree.homes.contains_key(&triple[0]))
            .collect();
        for &triple in &referring {
            if tree.homes.try_insert(triple[0], triple).is_ok() {
                tree.spread_from(triple[0]);
            }
        }

        let mut members = tree.node(root, [root; 3])?;
        let mut reverse = Map::new();
        for triples in referring.chunk_by(|a, b| a[1] == b[1]) {
            let nodes = triples.iter().map(|&triple| tree.node(triple[0], triple));
            let nodes = nodes.collect::<io::Result<Vec<_>>>()?;
            reverse.insert(tree.key(triples[0][1]).name.clone(), json!(nodes));
        }
        if !reverse.is_empty() {
            members.insert("@reverse".into(), reverse.into());
        }
        let mut document =
            Map::from_iter([("@context".into(), context(tree.keys.values()).into())]);
        document.append(&mut members);
        Ok(document.into())
    }
}

struct Tree<'a> {
    graph: &'a Graph,
    is_a: Option<Id>,
    label: Option<Id>,
    /// The terms that have been used.
    keys: BTreeMap<Id, Key>,
    /// For each entity, the triple at which it is in full.
    homes: HashMap<Id, [Id; 3]>,
}

impl Tree<'_> {
    fn spread_from(&mut self, start: Id) {
        let mut queue = VecDeque::from([start]);
        while let Some(subject) = queue.pop_front() {
            for &triple in self.graph.about(subject) {
                if Some(triple[1]) != self.is_a && self.homes.try_insert(triple[2], triple).is_ok()
                {
                    queue.push_back(triple[2]);
                }
            }
        }
    }

    fn key(&mut self, term: Id) -> &Key {
        let term_of = || Key::of_iri(self.graph.term(term).iri().unwrap_or_default());
        self.keys.entry(term).or_insert_with(term_of)
    }

    /// An entity, as it stands at a triple.
    fn node(&mut self, subject: Id, at: [Id; 3]) -> io::Result<Map<String, Value>> {
        let graph = self.graph;
        let term = graph.term(subject);
        let is_home = self.homes.get(&subject) == Some(&at);
        let mut members = Map::from_iter([("id".into(), json!(term.iri().unwrap_or(term.0)))]);
        let mut properties: Vec<_> = graph.about(subject).chunk_by(|a, b| a[1] == b[1]).collect();
        let naming = [self.is_a, self.label];
        let place = |triples: &[[Id; 3]]| naming.iter().position(|it| *it == Some(triples[0][1]));
        properties.retain(|triples| is_home || place(triples).is_some());
        properties.sort_by_key(|triples| place(triples).unwrap_or(naming.len()));
        for triples in properties {
            let classes = triples.iter().all(|it| graph.term(it[2]).iri().is_some());
            let is_type = Some(triples[0][1]) == self.is_a && classes;
            let mut values = Vec::new();
            for &triple in triples {
                values.push(match is_type {
                    true => json!(self.key(triple[2]).name),
                    false => self.value(triple, is_home)?,
                });
            }
            let key = self.key(triples[0][1]);
            let name = if is_type { "type" } else { &key.name };
            let is_array = values.len() > 1 || key.is_set && !is_type;
            let value = if is_array {
                values.into()
            } else {
                values.swap_remove(0)
            };
            members.insert(name.into(), value);
        }
        Ok(members)
    }

    fn value(&mut self, triple: [Id; 3], may_nest: bool) -> io::Result<Value> {
        let [_, predicate, object] = triple;
        if may_nest && !self.graph.about(object).is_empty() {
            return Ok(self.node(object, triple)?.into());
        }
        let mut json = Vec::new();
        value(
            self.graph.term(object),
            self.key(predicate).coercion,
            &mut json,
        )?;
        Ok(serde_json::from_slice(&json)?)
    }
}
