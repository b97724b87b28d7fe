//! One range of ids for the terms of the data graph and the shapes graph.

use hashbrown::HashSet;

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
    constants: Vec<Id>,
}

impl<'a> Terms<'a> {
    pub fn new(data: &'a Graph, shapes: &'a Graph) -> Self {
        let id = |index| {
            data.id(shapes.term(Id::new(index)))
                .unwrap_or(Id::new(data.term_count() + index))
        };
        Self {
            data,
            shapes,
            constants: (0..shapes.term_count()).map(id).collect(),
        }
    }

    pub fn of(&self, constant: Constant) -> Id {
        self.constants[constant.0.index()]
    }

    pub fn get(&self, id: Id) -> Encoded<'a> {
        match id.index().checked_sub(self.data.term_count()) {
            None => self.data.term(id),
            Some(index) => self.shapes.term(Id::new(index)),
        }
    }

    pub fn find(&self, term: Encoded<'_>) -> Option<Id> {
        self.data
            .id(term)
            .or_else(|| Some(self.of(Constant(self.shapes.id(term)?))))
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
