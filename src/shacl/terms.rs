//! One range of ids for the terms of the data graph and the shapes graph.

use hashbrown::HashSet;
use oxigraph::model::Term;

use super::sparql::Function;
use crate::text::Digest;

use crate::graph::Prefixes;
use crate::graph::term::Encoded;
use crate::graph::{Graph, Id};
use crate::iri::namespace::{RDF_TYPE, expand};

/// A term by its id in the shapes graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Constant(pub Id);

/// A term has its id in the data graph. One that only the shapes have comes after all of those.
pub(super) struct Terms<'a> {
    pub data: &'a Graph,
    pub shapes: &'a Graph,
    pub functions: &'a [Function],
    constants: Vec<Id>,
    /// A term that an expression made, and neither graph has. It has the last id.
    made: Encoded<'a>,
}

impl<'a> Terms<'a> {
    pub fn new(data: &'a Graph, shapes: &'a Graph, functions: &'a [Function]) -> Self {
        let id = |index| {
            data.id(shapes.term(Id::new(index)))
                .unwrap_or(Id::new(data.term_count() + index))
        };
        Self {
            data,
            shapes,
            functions,
            constants: (0..shapes.term_count()).map(id).collect(),
            made: Encoded("_:none"),
        }
    }

    /// The same terms and one more, with its id.
    pub fn with<'b>(&'b self, made: Encoded<'b>) -> (Terms<'b>, Id) {
        let constants = self.constants.clone();
        let id = Id::new(self.data.term_count() + self.shapes.term_count());
        (
            Terms {
                constants,
                made,
                ..*self
            },
            id,
        )
    }

    pub fn of(&self, constant: Constant) -> Id {
        self.constants[constant.0.index()]
    }

    pub fn get(&self, id: Id) -> Encoded<'a> {
        match id.index().checked_sub(self.data.term_count()) {
            None => self.data.term(id),
            Some(index) if index == self.shapes.term_count() => self.made,
            Some(index) => self.shapes.term(Id::new(index)),
        }
    }

    pub fn find(&self, term: Encoded<'_>) -> Option<Id> {
        self.data
            .id(term)
            .or_else(|| Some(self.of(Constant(self.shapes.id(term)?))))
            .or_else(|| {
                (term == self.made).then(|| Id::new(self.data.term_count() + self.constants.len()))
            })
    }

    pub fn find_term(&self, term: &Term) -> Option<Id> {
        self.find(Encoded(&term.to_string()))
    }

    pub fn prefixes(&self) -> Prefixes {
        let mut prefixes = self.data.prefixes();
        for declared in self.shapes.prefixes() {
            if prefixes.iter().all(|known| known.0 != declared.0) {
                prefixes.push(declared);
            }
        }
        Prefixes(prefixes)
    }
}

/// A class and all that are `rdfs:subClassOf` it, sorted.
pub(super) fn subclasses(graph: &Graph, class: Id) -> Vec<Id> {
    let mut classes = vec![class];
    if let Some(subclass_of) = graph.iri(&expand("rdfs:subClassOf")) {
        let mut seen: HashSet<Id> = HashSet::from([class]);
        let mut next = 0;
        while let Some(&class) = classes.get(next) {
            classes.extend(
                graph
                    .subjects(subclass_of, class)
                    .filter(|&subclass| seen.insert(subclass)),
            );
            next += 1;
        }
        classes.sort_unstable();
    }
    classes
}

/// The SHACL instances of a class, perhaps with repeats.
pub(super) fn instances(graph: &Graph, class: Id) -> Vec<Id> {
    let Some(is_a) = graph.iri(RDF_TYPE) else {
        return Vec::new();
    };
    subclasses(graph, class)
        .into_iter()
        .flat_map(|class| graph.subjects(is_a, class))
        .collect()
}

/// As much of a term as is the same on every run and in every checkout: not the label of a blank
/// node, nor the folder that a relative IRI was resolved against.
pub(super) fn lasting(term: &str) -> &str {
    if term.starts_with("_:") {
        "[]"
    } else if term.starts_with("<file:") {
        term.rsplit('/').next().unwrap_or(term)
    } else {
        term
    }
}

/// A digest of what a graph says of a blank node and of those below it, less the `ignored`
/// properties. Any other term stands for itself, with its white space evened out.
pub(super) fn likeness(graph: &Graph, node: Id, ignored: &[Id]) -> Digest {
    /// Keeps the cost of many faults in one large structure in proportion to their number.
    const MAX_NODES: usize = 1000;
    let text = |id| lasting(graph.term(id).0);
    if !graph.term(node).is_blank() {
        let value = graph
            .term(node)
            .text()
            .filter(|_| graph.term(node).is_literal());
        return Digest::of(value.as_deref().unwrap_or(text(node)).split_whitespace());
    }
    let mut statements = Vec::new();
    let mut pending = vec![node];
    let mut seen: HashSet<Id> = HashSet::from([node]);
    while let Some(subject) = pending.pop() {
        for &[_, predicate, object] in graph.about(subject) {
            if ignored.contains(&predicate) {
                continue;
            }
            statements.push(Digest::of([text(predicate), text(object)]));
            if graph.term(object).is_blank() && seen.len() < MAX_NODES && seen.insert(object) {
                pending.push(object);
            }
        }
    }
    Digest::of_set(statements)
}
