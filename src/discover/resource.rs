//! All that a graph says of one subject, read by the model's keys.

use oxigraph::model::{NamedNode, Term, Triple};

use crate::iri::namespace::{RDF_TYPE, RDFS_LABEL};
use crate::model::element::{Category, Element};
use crate::{Attribute, Kind, Relationship};

#[derive(Default)]
pub(crate) struct Resource {
    pub iri: String,
    pub statements: Vec<(Property, Term)>,
}

/// A property's IRI, which is looked up in the model once and not at each reading.
#[derive(Clone)]
pub(crate) enum Property {
    Element(&'static Element),
    Other(Box<str>),
}

impl Property {
    pub fn new(iri: &str) -> Self {
        Element::from_iri(iri).map_or_else(|| Self::Other(iri.into()), Self::Element)
    }

    pub fn iri(&self) -> &str {
        match self {
            Self::Element(element) => element.iri(),
            Self::Other(iri) => iri,
        }
    }

    pub fn element(&self) -> Option<&'static Element> {
        match self {
            Self::Element(element) => Some(element),
            Self::Other(_) => None,
        }
    }
}

impl Resource {
    pub fn kind(&self) -> Option<Kind> {
        self.objects(RDF_TYPE).filter_map(Kind::from_iri).min()
    }

    pub fn label(&self) -> &str {
        self.objects(RDFS_LABEL).next().unwrap_or(&self.iri)
    }

    /// The text of each literal, and each IRI.
    pub fn objects(&self, property: &str) -> impl Iterator<Item = &str> {
        self.statements
            .iter()
            .filter(move |(own, _)| own.iri() == property)
            .filter_map(|(_, term)| text(term))
    }

    pub fn values(&self, attribute: Attribute) -> Vec<&str> {
        self.having(|category| matches!(category, Category::Attribute { attribute: own, .. } if own == attribute))
    }

    pub fn first(&self, attribute: Attribute) -> &str {
        self.values(attribute).first().copied().unwrap_or("")
    }

    pub fn targets(&self, relationship: Relationship) -> Vec<&str> {
        self.having(|category| matches!(category, Category::Relationship { relationship: own, .. } if own == relationship))
    }

    /// Whether it is a concept with no name but its notation.
    pub fn is_class_number(&self) -> bool {
        let notation = self.first(Attribute::Notation);
        !notation.is_empty()
            && self
                .values(Attribute::Term)
                .iter()
                .all(|it| *it == notation)
    }

    pub fn triples(&self) -> impl Iterator<Item = Triple> {
        let triple = |(property, term): &(Property, Term)| {
            Triple::new(
                NamedNode::new_unchecked(&self.iri),
                NamedNode::new_unchecked(property.iri()),
                term.clone(),
            )
        };
        self.statements.iter().map(triple)
    }

    fn having(&self, is_wanted: impl Fn(Category) -> bool) -> Vec<&str> {
        let wanted = self
            .statements
            .iter()
            .filter(|(property, _)| property.element().is_some_and(|it| is_wanted(it.category)));
        wanted.filter_map(|(_, term)| text(term)).collect()
    }
}

pub(crate) fn text(term: &Term) -> Option<&str> {
    match term {
        Term::NamedNode(iri) => Some(iri.as_str()),
        Term::Literal(literal) => Some(literal.value()),
        _ => None,
    }
}
