//! The graph, read by what each property is good for.

use std::borrow::Cow;

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::graph::{Graph, Id};
use crate::iri::namespace::RDF_TYPE;
use crate::model::element::{Category, Element};
use crate::{Attribute, Kind, Relationship};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Label,
    /// A title, name or term.
    Name,
    Variant,
    Subtitle,
    Dates,
    Responsibility,
    SubjectTerm,
    Series,
    Text,
    Identifier,
    Notation,
    Language,
    Form,
    /// A text, or a link to a term.
    Genre,
    Year,
    Address,
    Expression,
    Manifestation,
    /// From a manifestation to its expressions.
    Embodied,
    Appellation,
    Creator,
    Contributor,
    Subject,
    Whole,
}

/// The use of each of a graph's predicates that has one.
pub(crate) struct Uses(HashMap<Id, Use>);

impl Uses {
    pub fn new(graph: &Graph) -> Self {
        let mut uses = HashMap::new();
        for id in graph.predicates() {
            let element = graph.term(id).iri().and_then(Element::from_iri);
            if let Some(found) = element.and_then(use_of) {
                uses.insert(id, found);
            }
        }
        Self(uses)
    }
}

pub(crate) struct Reader<'a> {
    pub(super) graph: &'a Graph,
    uses: &'a HashMap<Id, Use>,
}

impl<'a> Reader<'a> {
    pub fn new(graph: &'a Graph, Uses(uses): &'a Uses) -> Self {
        Self { graph, uses }
    }

    pub(super) fn instances(&self, kind: Kind) -> impl Iterator<Item = Id> {
        let class = self.graph.iri(RDF_TYPE).zip(self.graph.iri(kind.iri()));
        class
            .into_iter()
            .flat_map(|(is_a, class)| self.graph.subjects(is_a, class))
    }

    pub(super) fn statements(&self, subject: Id) -> impl Iterator<Item = (Use, Id)> {
        let triples = self.graph.about(subject).iter();
        triples.filter_map(|triple| Some((*self.uses.get(&triple[1])?, triple[2])))
    }

    /// Readies the texts and the descriptions that a subject's statements lead to.
    pub(super) fn fetch(&self, subject: Id) {
        let triples = self.graph.about(subject).iter();
        let used = triples.filter(|triple| self.uses.contains_key(&triple[1]));
        self.graph.fetch_objects(used.clone());
        self.graph.fetch_triples(used.map(|triple| triple[2]));
    }

    pub(super) fn objects(&self, subject: Id, wanted: Use) -> impl Iterator<Item = Id> {
        self.statements(subject)
            .filter_map(move |(found, object)| (found == wanted).then_some(object))
    }

    /// The subject and object of every triple that has this use.
    pub(super) fn pairs(&self, wanted: Use) -> impl Iterator<Item = (Id, Id)> {
        let predicates = self.uses.iter().filter(move |(_, own)| **own == wanted);
        predicates
            .flat_map(|(&predicate, _)| self.graph.with_predicate(predicate))
            .map(|&[_, object, subject]| (subject, object))
    }

    /// Those of all a work's expressions, each once.
    pub(super) fn manifestations(&self, work: Id) -> SmallVec<[Id; 4]> {
        let mut all = SmallVec::new();
        for expression in self.objects(work, Use::Expression) {
            all.extend(self.objects(expression, Use::Manifestation));
        }
        all.sort_unstable();
        all.dedup();
        all
    }

    pub(super) fn text(&self, id: Id) -> Cow<'a, str> {
        self.graph.term(id).text().unwrap_or_default()
    }

    /// A literal is its own label.
    pub(super) fn label(&self, id: Id) -> Option<Id> {
        if self.graph.term(id).is_literal() {
            return Some(id);
        }
        self.objects(id, Use::Label).next()
    }

    /// Whether a concept has no name but its notation.
    pub(super) fn is_class_number(&self, id: Id) -> bool {
        let notation = self.objects(id, Use::Notation).next();
        notation.is_some() && self.objects(id, Use::Name).all(|it| Some(it) == notation)
    }
}

fn use_of(element: &Element) -> Option<Use> {
    use {Attribute as A, Relationship as R};
    let is_of = |kind| element.domain.admits_kind(kind);
    Some(match element.category {
        Category::Attribute { attribute, .. } => match attribute {
            A::Label => Use::Label,
            A::Title if is_of(Kind::Person) => return None,
            A::Title | A::Name | A::NameString | A::Term => Use::Name,
            A::VariantTitle
            | A::ParallelTitle
            | A::KeyTitle
            | A::VariantLabel
            | A::PreferredLabel => Use::Variant,
            A::OtherTitleInformation => Use::Subtitle,
            A::Dates => Use::Dates,
            A::StatementOfResponsibility => Use::Responsibility,
            A::SubjectTerm => Use::SubjectTerm,
            A::SeriesStatement | A::SeriesNumbering => Use::Series,
            A::Contents | A::Summary => Use::Text,
            A::Identifier | A::RecordId | A::StandardIdentifier | A::Isbn | A::Issn => {
                Use::Identifier
            }
            A::Notation => Use::Notation,
            A::Language if is_of(Kind::Expression) => Use::Language,
            A::Form if is_of(Kind::Expression) => Use::Form,
            A::Form if is_of(Kind::Work) => Use::Genre,
            A::Genre => Use::Genre,
            A::Date if is_of(Kind::Work) => Use::Year,
            A::Issued => Use::Year,
            A::AccessAddress => Use::Address,
            _ => return None,
        },
        Category::Relationship { relationship, .. } => match relationship {
            R::RealizedThrough => Use::Expression,
            R::EmbodiedIn => Use::Manifestation,
            R::EmbodimentOf => Use::Embodied,
            R::Appellation => Use::Appellation,
            R::CreatedBy if is_of(Kind::Work) => Use::Creator,
            R::RealizedBy | R::AssociatedWith | R::ProducedBy => Use::Contributor,
            R::Subject => Use::Subject,
            R::HasGenre => Use::Genre,
            R::PartOf if is_of(Kind::Work) => Use::Whole,
            _ => return None,
        },
        Category::Class { .. } => return None,
    })
}
