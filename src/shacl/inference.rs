//! A copy of a data graph that triples can be added to: an ontology, and what RDFS entails.

use hashbrown::{HashMap, HashSet};

use crate::Base;
use crate::graph::term::Encoded;
use crate::graph::{Graph, GraphBuilder, Id};
use crate::iri::namespace::expand;

/// A [`Graph`] cannot change, so a larger one is drafted from it.
pub(super) struct Draft {
    builder: GraphBuilder,
    triples: Vec<[Id; 3]>,
    /// The terms that cannot be the subject of a triple.
    literals: HashSet<Id>,
    /// The blank nodes, which cannot be a predicate either.
    blanks: HashSet<Id>,
    base: Base,
}

impl Draft {
    /// An empty one, with a graph's base and prefixes.
    pub fn like(graph: &Graph) -> Self {
        let mut builder = GraphBuilder::default();
        for (prefix, namespace) in graph.declared_prefixes() {
            builder.declare_prefix(prefix, namespace);
        }
        Self {
            builder,
            triples: Vec::new(),
            literals: HashSet::new(),
            blanks: HashSet::new(),
            base: graph.base().clone(),
        }
    }

    pub fn of(graph: &Graph) -> Self {
        let mut draft = Self::like(graph);
        let terms = (0..graph.term_count()).map(|index| graph.term(Id::new(index)));
        let ids: Vec<Id> = terms.map(|term| draft.term(term)).collect();
        draft.copy(graph, &ids);
        for quad in graph.in_named_graphs([None; 4]) {
            let [subject, predicate, object, name] = quad.map(|id| ids[id.index()]);
            draft.builder.name([subject, predicate, object], name);
        }
        draft
    }

    pub fn add_ontology(&mut self, ontology: &Graph) {
        let mut ids = Vec::with_capacity(ontology.term_count());
        for index in 0..ontology.term_count() {
            let term = ontology.term(Id::new(index));
            // The blank nodes of a stream are labelled by its place among the inputs, so those of
            // the data may have the same labels.
            ids.push(match term.0.strip_prefix("_:in") {
                Some(label) => self.term(Encoded(&format!("_:ontology{label}"))),
                None => self.term(term),
            });
        }
        self.copy(ontology, &ids);
    }

    fn copy(&mut self, graph: &Graph, ids: &[Id]) {
        for triples in graph.spo().chunk_by(|a, b| a[0] == b[0]) {
            let subject = triples[0][0];
            if let Some(origin) = graph.origin(subject) {
                self.builder.locate(ids[subject.index()], origin.clone());
            }
            for triple in triples {
                self.triples.push(triple.map(|id| ids[id.index()]));
            }
        }
    }

    /// Adds a triple of another graph, with the place where its subject is described.
    pub fn add_from(&mut self, graph: &Graph, triple: [Id; 3], name: Option<Id>) {
        let own = self.add(triple.map(|id| graph.term(id)));
        if let Some(origin) = graph.origin(triple[0]) {
            self.builder.locate(own[0], origin.clone());
        }
        if let Some(name) = name {
            let name = self.term(graph.term(name));
            self.builder.name(own, name);
        }
    }

    pub fn add(&mut self, triple: [Encoded<'_>; 3]) -> [Id; 3] {
        let triple = triple.map(|term| self.term(term));
        self.triples.push(triple);
        triple
    }

    fn term(&mut self, term: Encoded<'_>) -> Id {
        let id = self.builder.encoded(term);
        if term.is_blank() {
            self.blanks.insert(id);
        } else if term.iri().is_none() {
            self.literals.insert(id);
        }
        id
    }

    /// The entailment patterns of RDF 1.1 Semantics, 9.2.1, less the axioms and the triples that
    /// would have a literal as their subject.
    pub fn close_under_rdfs(&mut self) {
        let words = Words::new(&mut self.builder);
        let mut closure = Closure {
            known: self.triples.iter().copied().collect(),
            triples: std::mem::take(&mut self.triples),
            draft: self,
        };
        for at in 0..closure.triples.len() {
            let [subject, _, object] = closure.triples[at];
            closure.add([subject, words.is_a, words.resource]);
            closure.add([object, words.is_a, words.resource]);
        }
        // A pass follows the schema as it stood, and is repeated if that has grown.
        let mut size = None;
        loop {
            let schema = Schema::of(&closure.triples, &words);
            if size.replace(schema.size) == Some(schema.size) {
                break;
            }
            let mut next = 0;
            while let Some(&triple) = closure.triples.get(next) {
                closure.entail(triple, &schema, &words);
                next += 1;
            }
        }
        self.triples = closure.triples;
    }

    pub fn finish(mut self) -> Graph {
        for [subject, predicate, object] in self.triples {
            self.builder.insert(subject, predicate, object);
        }
        self.builder.finish(self.base)
    }
}

/// The vocabulary of RDFS.
struct Words {
    is_a: Id,
    domain: Id,
    range: Id,
    subclass_of: Id,
    subproperty_of: Id,
    member: Id,
    resource: Id,
    literal: Id,
    class: Id,
    datatype: Id,
    property: Id,
    membership: Id,
}

impl Words {
    fn new(builder: &mut GraphBuilder) -> Self {
        let mut id = |name| builder.iri(&expand(name));
        Self {
            is_a: id("rdf:type"),
            domain: id("rdfs:domain"),
            range: id("rdfs:range"),
            subclass_of: id("rdfs:subClassOf"),
            subproperty_of: id("rdfs:subPropertyOf"),
            member: id("rdfs:member"),
            resource: id("rdfs:Resource"),
            literal: id("rdfs:Literal"),
            class: id("rdfs:Class"),
            datatype: id("rdfs:Datatype"),
            property: id("rdf:Property"),
            membership: id("rdfs:ContainerMembershipProperty"),
        }
    }
}

/// The domains, ranges, superclasses and superproperties, by subject and predicate.
#[derive(Default)]
struct Schema {
    objects: HashMap<[Id; 2], Vec<Id>>,
    size: usize,
}

impl Schema {
    fn of(triples: &[[Id; 3]], words: &Words) -> Self {
        let predicates = [
            words.domain,
            words.range,
            words.subclass_of,
            words.subproperty_of,
        ];
        let mut schema = Self::default();
        for &[subject, predicate, object] in triples {
            if predicates.contains(&predicate) {
                schema
                    .objects
                    .entry([subject, predicate])
                    .or_default()
                    .push(object);
                schema.size += 1;
            }
        }
        schema
    }

    fn get(&self, subject: Id, predicate: Id) -> &[Id] {
        self.objects
            .get(&[subject, predicate])
            .map_or(&[], Vec::as_slice)
    }
}

struct Closure<'a> {
    draft: &'a Draft,
    triples: Vec<[Id; 3]>,
    known: HashSet<[Id; 3]>,
}

impl Closure<'_> {
    fn entail(&mut self, [subject, predicate, object]: [Id; 3], schema: &Schema, words: &Words) {
        self.add([predicate, words.is_a, words.property]);
        for &class in schema.get(predicate, words.domain) {
            self.add([subject, words.is_a, class]);
        }
        for &class in schema.get(predicate, words.range) {
            self.add([object, words.is_a, class]);
        }
        for &wider in schema.get(predicate, words.subproperty_of) {
            if !self.draft.blanks.contains(&wider) && !self.draft.literals.contains(&wider) {
                self.add([subject, wider, object]);
            }
        }
        if predicate == words.subclass_of || predicate == words.subproperty_of {
            for &wider in schema.get(object, predicate) {
                self.add([subject, predicate, wider]);
            }
        }
        if predicate != words.is_a {
            return;
        }
        for &class in schema.get(object, words.subclass_of) {
            self.add([subject, words.is_a, class]);
        }
        if object == words.property {
            self.add([subject, words.subproperty_of, subject]);
        } else if object == words.class {
            self.add([subject, words.subclass_of, subject]);
            self.add([subject, words.subclass_of, words.resource]);
        } else if object == words.datatype {
            self.add([subject, words.subclass_of, words.literal]);
        } else if object == words.membership {
            self.add([subject, words.subproperty_of, words.member]);
        }
    }

    fn add(&mut self, triple: [Id; 3]) {
        if !self.draft.literals.contains(&triple[0]) && self.known.insert(triple) {
            self.triples.push(triple);
        }
    }
}
