//! The graph in other vocabularies. Each has a table in `ontology/crosswalks/`, whose rows are a
//! `rule` each. Only `bibframe` needs code besides.

mod bibframe;
mod rule;

use std::sync::LazyLock;

use hashbrown::HashMap;
use smallvec::SmallVec;

use self::rule::{Rule, Target};
use crate::graph::term::Suffix;
use crate::graph::{Graph, GraphBuilder, Id};
use crate::iri::namespace::{RDF_TYPE, expand};
use crate::model::Kind;
use crate::text::{Digest, opaque_id};

const PREFIXES: [(&str, &str); 2] = [
    ("lrmer", "http://iflastandards.info/ns/lrm/lrmer/"),
    ("frbr", "http://purl.org/vocab/frbr/core#"),
];

/// A vocabulary that a [`Graph`] can be restated in. The entities keep their IRIs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Vocabulary {
    /// FRBR Core, by Ian Davis and Richard Newman.
    FrbrCore,
    /// IFLA's Library Reference Model.
    Lrm,
    /// The Library of Congress's BIBFRAME 2.
    Bibframe,
    /// schema.org.
    Schema,
}

impl Vocabulary {
    pub(crate) const fn name(self) -> &'static str {
        ["frbr-core", "lrm", "bibframe", "schema"][self as usize]
    }

    fn rules(self) -> &'static [Rule] {
        static RULES: [LazyLock<Vec<Rule>>; 4] = [
            LazyLock::new(|| Rule::all(include_str!("../../../ontology/crosswalks/frbr-core.tsv"))),
            LazyLock::new(|| Rule::all(include_str!("../../../ontology/crosswalks/lrm.tsv"))),
            LazyLock::new(|| Rule::all(include_str!("../../../ontology/crosswalks/bibframe.tsv"))),
            LazyLock::new(|| Rule::all(include_str!("../../../ontology/crosswalks/schema.tsv"))),
        ];
        &RULES[self as usize]
    }
}

impl Graph {
    /// What that vocabulary can say of this graph's entities.
    pub fn to_vocabulary(&self, vocabulary: Vocabulary) -> Self {
        let mut out = Restatement::of(self);
        let rules = vocabulary.rules();
        let mut by_kind: HashMap<Kind, Vec<&Rule>> = HashMap::new();
        for subject in self
            .spo()
            .chunk_by(|a, b| a[0] == b[0])
            .map(|triples| triples[0][0])
        {
            let Some(kind) = out.kind(subject) else {
                if self.is_retired(subject) {
                    self.about(subject)
                        .iter()
                        .for_each(|triple| out.keep(*triple));
                }
                continue;
            };
            // Only LRM has a place for the numbers of authority records.
            if kind == Kind::Identifier
                && vocabulary != Vocabulary::Lrm
                && out.objects(subject, "scheme").next().is_none()
            {
                continue;
            }
            let rules = by_kind
                .entry(kind)
                .or_insert_with(|| rule::for_kind(rules, kind));
            rules.iter().for_each(|rule| out.apply(rule, subject));
            if vocabulary == Vocabulary::Bibframe {
                bibframe::add(&mut out, subject, kind);
            }
        }
        PREFIXES
            .iter()
            .for_each(|(prefix, iri)| out.builder.declare_prefix(prefix, iri));
        out.builder.finish(self.base().clone())
    }
}

fn iri_of(term: &str) -> String {
    let own = |(prefix, iri): &(&str, &str)| {
        Some(format!(
            "{iri}{}",
            term.strip_prefix(prefix)?.strip_prefix(':')?
        ))
    };
    PREFIXES
        .iter()
        .find_map(own)
        .unwrap_or_else(|| expand(term))
}

/// The ids of `graph` and of `builder` are not the same. `copy` turns one into the other.
struct Restatement<'a> {
    graph: &'a Graph,
    builder: GraphBuilder,
    /// The predicates, in order, by what the tables call them.
    predicates: HashMap<&'static str, SmallVec<[Id; 2]>>,
    kinds: HashMap<Id, Kind>,
    terms: HashMap<&'static str, Id>,
}

impl<'a> Restatement<'a> {
    fn of(graph: &'a Graph) -> Self {
        let mut predicates: HashMap<_, SmallVec<_>> = HashMap::new();
        for id in graph.predicates() {
            if let Some(key) = graph.term(id).iri().and_then(rule::key) {
                predicates.entry(key).or_default().push(id);
            }
        }
        let kinds = Kind::ALL
            .iter()
            .filter_map(|&kind| Some((graph.iri(kind.iri())?, kind)));
        Self {
            graph,
            builder: GraphBuilder::default(),
            predicates,
            kinds: kinds.collect(),
            terms: HashMap::new(),
        }
    }

    fn kind(&self, subject: Id) -> Option<Kind> {
        self.objects(subject, RDF_TYPE)
            .filter_map(|class| self.kinds.get(&class))
            .min()
            .copied()
    }

    fn objects(&self, subject: Id, key: &str) -> impl Iterator<Item = Id> {
        let predicates = self.predicates.get(key).into_iter().flatten();
        predicates.flat_map(move |&predicate| self.graph.objects(subject, predicate))
    }

    fn apply(&mut self, rule: &'static Rule, subject: Id) {
        let values = rule.values(self, subject);
        if values.is_empty() {
            return;
        }
        let own = self.copy(subject);
        match &rule.target {
            Target::Class(class) => self.classify(own, class),
            Target::Property(property) => values
                .into_iter()
                .for_each(|it| self.state(own, property, it)),
            Target::Node {
                property,
                class,
                holders,
                category,
            } => {
                for value in values {
                    let name = [category.map_or("", |it| it.1), self.graph.term(value).0];
                    let node = self.node(subject, class, &name);
                    self.link(own, property, node);
                    holders
                        .iter()
                        .for_each(|holder| self.state(node, holder, value));
                    category
                        .iter()
                        .for_each(|(property, text)| self.text(node, property, text));
                }
            }
        }
    }

    /// A part of an entity that is a node in this vocabulary. Its IRI depends on its content.
    fn node(&mut self, owner: Id, class: &'static str, content: &[&str]) -> Id {
        let owner = self
            .graph
            .term(owner)
            .iri()
            .map_or_else(|| format!("{}part/", self.graph.base()), String::from);
        let id = opaque_id(Digest::of(content.iter().chain([&class])));
        let name = class.split_once(':').map_or(class, |it| it.1);
        let node = self.builder.iri(&format!(
            "{owner}{}{name}-{}",
            if owner.contains('#') { '/' } else { '#' },
            &id[..10]
        ));
        self.classify(node, class);
        node
    }

    fn term(&mut self, term: &'static str) -> Id {
        *self
            .terms
            .entry(term)
            .or_insert_with(|| self.builder.iri(&iri_of(term)))
    }

    fn copy(&mut self, id: Id) -> Id {
        self.builder.encoded(self.graph.term(id))
    }

    fn keep(&mut self, triple: [Id; 3]) {
        let [subject, predicate, object] = triple.map(|id| self.copy(id));
        self.builder.insert(subject, predicate, object);
    }

    fn link(&mut self, subject: Id, property: &'static str, object: Id) {
        let property = self.term(property);
        self.builder.insert(subject, property, object);
    }

    /// `value` is the graph's.
    fn state(&mut self, subject: Id, property: &'static str, value: Id) {
        let value = self.copy(value);
        self.link(subject, property, value);
    }

    fn text(&mut self, subject: Id, property: &'static str, text: &str) {
        let text = self.builder.literal(text, Suffix::None);
        self.link(subject, property, text);
    }

    fn classify(&mut self, subject: Id, class: &'static str) {
        let class = self.term(class);
        self.link(subject, "rdf:type", class);
    }
}
