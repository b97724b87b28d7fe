//! What differs between two graphs, by entity. `canonical` first makes blank nodes comparable.

mod canonical;

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::graph::Prefixes;
use crate::graph::term::Encoded;
use crate::graph::{Graph, Id, Parents};
use crate::iri::namespace::RDFS_LABEL;
use crate::text::prose::{count, printable, shortened, thousands};

/// The triples that only the earlier graph has, and those that only the later has.
type Sides = [Vec<[Id; 3]>; 2];

pub(crate) struct Difference<'a> {
    graphs: [&'a Graph; 2],
    parents: [Parents<'a>; 2],
    /// By the entity's term. A blank node counts as part of the entity that leads to it.
    entities: BTreeMap<&'a str, Sides>,
}

impl<'a> Difference<'a> {
    pub fn between(earlier: &'a Graph, later: &'a Graph) -> Self {
        let graphs = [earlier, later];
        let parents = graphs.map(Parents::new);
        let mut entities: BTreeMap<&str, Sides> = BTreeMap::new();
        for (side, graph) in graphs.into_iter().enumerate() {
            for triple in graph.without(graphs[1 - side]) {
                entities
                    .entry(graph.term(parents[side].root(triple[0])).0)
                    .or_default()[side]
                    .push(triple);
            }
        }
        Self {
            graphs,
            parents,
            entities,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entities.is_empty()
    }

    pub fn summary(&self) -> String {
        if self.is_empty() {
            return format!(
                "The graphs are the same: {}",
                count(self.graphs[0].len(), "triple")
            );
        }
        let entities = |status| {
            self.entities
                .keys()
                .filter(|entity| self.status(entity) == status)
                .count()
        };
        let triples = |side: usize| self.entities.values().map(|sides| sides[side].len()).sum();
        format!(
            "{} added, {} removed, {} changed; {} added, {} removed",
            count(entities("added"), "entity"),
            thousands(entities("removed")),
            thousands(entities("changed")),
            count(triples(1), "triple"),
            thousands(triples(0)),
        )
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let prefixes = Prefixes(self.graphs[1].prefixes());
        let labels = self.graphs.map(|graph| graph.iri(RDFS_LABEL));
        // Were each side shown with its own base, two different IRIs could look the same.
        let show = |term: Encoded<'_>| prefixes.describe(term);
        let name = |side: usize, id: Id| {
            let graph = self.graphs[side];
            let name = self.parents[side].name(id, &show);
            match labels[side].and_then(|label| graph.term(graph.objects(id, label).next()?).text())
            {
                Some(label) => format!("{name} “{}”", printable(&shortened(&label, 60))),
                None => name,
            }
        };
        for (entity, sides) in &self.entities {
            let mut described = [1, 0]
                .into_iter()
                .filter_map(|side| Some(name(side, self.subject(side, entity)?)));
            writeln!(
                out,
                "{} {}",
                self.status(entity),
                described.next().unwrap_or_default()
            )?;
            for (side, sign) in [(0, '-'), (1, '+')] {
                let graph = self.graphs[side];
                for &[subject, predicate, object] in &sides[side] {
                    let is_nested = graph.term(subject).0 != *entity;
                    let start = if is_nested {
                        self.parents[side].name(subject, &show) + " → "
                    } else {
                        String::new()
                    };
                    let value = if graph.term(object).is_blank() {
                        "[]".into()
                    } else {
                        name(side, object)
                    };
                    writeln!(
                        out,
                        "  {sign} {start}{}  {value}",
                        show(graph.term(predicate))
                    )?;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn subject(&self, side: usize, entity: &str) -> Option<Id> {
        let graph = self.graphs[side];
        graph
            .id(Encoded(entity))
            .filter(|&id| !graph.about(id).is_empty())
    }

    fn status(&self, entity: &str) -> &'static str {
        match (self.subject(0, entity), self.subject(1, entity)) {
            (None, _) => "added",
            (_, None) => "removed",
            _ => "changed",
        }
    }
}
