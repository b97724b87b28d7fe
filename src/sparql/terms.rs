//! The terms of one query: those of the graph, and after them those that the query makes.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use hashbrown::HashMap;
use oxigraph::model::{Literal, Term, TermRef};

use super::budget::Held;
use crate::graph::term::{self, Encoded};
use crate::graph::{Graph, Id};

/// What a row has for a variable with no value.
pub(super) const UNBOUND: Id = Id::new(u32::MAX as usize);

/// What it takes to keep a made term, besides its text.
const OVERHEAD: usize = 80;

/// Each term has one id, so two ids are equal exactly when their terms are.
pub(super) struct Terms<'g> {
    pub graph: &'g Graph,
    iris: Range<Id>,
    made: RefCell<Made>,
}

#[derive(Default)]
struct Made {
    texts: Vec<Rc<str>>,
    ids: HashMap<Rc<str>, Id>,
    /// Counts repeat, and each would otherwise be looked for in the graph.
    integers: HashMap<i64, Id>,
    held: Held,
}

/// A term's text, which lasts as long as the graph if it is the graph's.
pub(super) enum Stored<'g> {
    InGraph(Encoded<'g>),
    Made(Rc<str>),
}

impl<'g> Terms<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        Self {
            graph,
            iris: // A triple term starts with a second bracket, and no IRI with less than a letter.
            graph.starting_with("<A").start..graph.starting_with("<").end,
            made: RefCell::default(),
        }
    }

    pub fn id(&self, term: TermRef<'_>) -> Id {
        let mut text = String::new();
        term::encode(term, &mut text);
        self.id_of_encoded(&text)
    }

    pub fn id_of_encoded(&self, text: &str) -> Id {
        let mut made = self.made.borrow_mut();
        if let Some(&id) = made.ids.get(text) {
            return id;
        }
        if let Some(id) = self.graph.id(Encoded(text)) {
            return id;
        }
        made.held.add(text.len() + OVERHEAD);
        let id = Id::new(self.graph.term_count() + made.texts.len());
        let text = Rc::<str>::from(text);
        made.texts.push(text.clone());
        made.ids.insert(text, id);
        id
    }

    pub fn integer(&self, number: i64) -> Id {
        if let Some(&id) = self.made.borrow().integers.get(&number) {
            return id;
        }
        let id = self.id(Literal::from(number).as_ref().into());
        let mut made = self.made.borrow_mut();
        made.held.add(2 * size_of::<(i64, Id)>());
        made.integers.insert(number, id);
        id
    }

    #[inline]
    pub fn get(&self, id: Id) -> Option<Stored<'g>> {
        match id.index().checked_sub(self.graph.term_count()) {
            None => Some(Stored::InGraph(self.graph.term(id))),
            Some(at) => self.made.borrow().texts.get(at).cloned().map(Stored::Made),
        }
    }

    pub fn term(&self, id: Id) -> Option<Term> {
        Some(self.get(id)?.encoded().to_term())
    }

    /// Whether it is an IRI of the graph, which takes no look at its text.
    pub fn is_known_iri(&self, id: Id) -> bool {
        self.iris.contains(&id)
    }
}

impl Stored<'_> {
    pub fn encoded(&self) -> Encoded<'_> {
        match self {
            Self::InGraph(encoded) => *encoded,
            Self::Made(text) => Encoded(text),
        }
    }
}
