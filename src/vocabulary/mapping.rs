//! Entities to triples.

use std::io;

use rayon::prelude::*;

use crate::graph::term::Suffix;
use crate::graph::{ExternalBuilder, Graph, GraphBuilder, Id};
use crate::iri::Base;
use crate::iri::namespace::{RDF_TYPE, XSD_G_YEAR};
use crate::model::element::{Category, ELEMENTS, Element, ValueType};
use crate::model::label::label;
use crate::model::language::Language;
use crate::model::rda::RdaList;
use crate::model::{Attribute, Attributes, Catalogue, Entity, Kind, Link, isbn, value, year};
use crate::spill::Budget;

/// How many entities are mapped together. Their terms should fit in a processor's cache.
const PART: usize = 8192;

/// The choices in turning entities into triples.
#[derive(Clone, Debug, Default)]
pub struct Mapping {
    pub(crate) base: Base,
    pub(crate) inverses: bool,
}

impl Mapping {
    /// A mapping that mints IRIs under this base.
    pub fn new(base: Base) -> Self {
        Self {
            base,
            inverses: false,
        }
    }

    /// Writes every relationship both ways, and not only the links from work to item.
    #[must_use]
    pub fn with_inverses(self) -> Self {
        Self {
            inverses: true,
            ..self
        }
    }
}

impl Catalogue {
    /// The catalogue as RDF, in IFLA's FRBRer and FRAD element sets.
    pub fn to_graph(&self, mapping: &Mapping) -> Graph {
        let mut builder = GraphBuilder::default();
        let (subjects, labels) = self.subjects_and_labels(mapping, &mut builder);
        let parts = self
            .as_slice()
            .chunks(PART)
            .zip(labels)
            .zip(subjects.chunks(PART));
        builder.extend_in_parts(parts.collect(), |builder, ((entities, labels), own)| {
            Mapper::new(builder, mapping, &subjects).entities(entities, &labels, own);
        });
        builder.finish(mapping.base.clone())
    }

    /// As [`Self::to_graph`], adding to what the builder has. Each part of the catalogue is given to
    /// `complete` with the place of its first entity, then mapped, and then freed.
    pub(crate) fn into_graph(
        mut self,
        mapping: &Mapping,
        mut builder: GraphBuilder,
        budget: Budget,
        complete: impl Fn(usize, &mut [Entity]) -> io::Result<()> + Sync,
    ) -> io::Result<Graph> {
        let (subjects, labels) = self.subjects_and_labels(mapping, &mut builder);
        let mut builder = ExternalBuilder::new(builder, budget);
        let parts = self.as_mut_slice().chunks_mut(PART).zip(labels).enumerate();
        builder.extend_in_parts(parts.collect(), |builder, (number, (entities, labels))| {
            let first = number * PART;
            complete(first, entities)?;
            Mapper::new(builder, mapping, &subjects).entities(
                entities,
                &labels,
                &subjects[first..],
            );
            for entity in entities {
                (entity.attributes, entity.links, entity.origin) = Default::default();
            }
            Ok(())
        })?;
        drop((self, subjects, complete));
        builder.finish(mapping.base.clone())
    }

    fn subjects_and_labels(
        &self,
        mapping: &Mapping,
        builder: &mut GraphBuilder,
    ) -> (Vec<Id>, Vec<Attributes>) {
        let subject = |it: &Entity| builder.new_iri(&mapping.base.iri(it.kind, &it.id));
        rayon::join(
            || self.as_slice().iter().map(subject).collect(),
            || self.labels(),
        )
    }

    /// For each part, the label of each entity. It is empty for one that has its own.
    fn labels(&self) -> Vec<Attributes> {
        let own = |entity: &Entity| {
            entity
                .first(Attribute::Label)
                .is_none()
                .then(|| label(self, entity))
        };
        let of_part = |entities: &[Entity]| {
            let mut labels = Attributes::default();
            entities
                .iter()
                .for_each(|it| labels.push(Attribute::Label, own(it).as_deref().unwrap_or("")));
            labels
        };
        self.as_slice().par_chunks(PART).map(of_part).collect()
    }
}

impl Graph {
    /// The number of entities of a kind.
    pub fn count(&self, kind: Kind) -> usize {
        let class = self.iri(RDF_TYPE).zip(self.iri(kind.iri()));
        class.map_or(0, |(is_a, class)| self.subjects(is_a, class).len())
    }
}

struct Mapper<'a> {
    builder: &'a mut GraphBuilder,
    inverses: bool,
    /// The id of every entity.
    subjects: &'a [Id],
    is_a: Id,
    /// The id of each element that has been used.
    elements: Vec<Option<Id>>,
}

impl<'a> Mapper<'a> {
    fn new(builder: &'a mut GraphBuilder, mapping: &Mapping, subjects: &'a [Id]) -> Self {
        let (is_a, elements) = (builder.iri(RDF_TYPE), vec![None; ELEMENTS.len()]);
        Self {
            builder,
            inverses: mapping.inverses,
            subjects,
            is_a,
            elements,
        }
    }

    fn entities(&mut self, entities: &[Entity], labels: &Attributes, subjects: &[Id]) {
        for ((entity, label), &subject) in entities.iter().zip(labels.iter()).zip(subjects) {
            if let Some(origin) = &entity.origin {
                self.builder.locate(subject, origin.clone());
            }
            self.types(subject, entity);
            for (attribute, value) in entity
                .attributes
                .iter()
                .chain([label])
                .filter(|it| !it.1.is_empty())
            {
                self.attribute(subject, entity.kind, attribute, value);
            }
            for (attribute, value) in normalized_forms(entity) {
                self.attribute(subject, entity.kind, attribute, &value);
            }
            for (link, target) in entity.links() {
                self.link(subject, link, self.subjects[target.index()]);
            }
        }
    }

    fn types(&mut self, subject: Id, entity: &Entity) {
        // That a work is a bibliographic entity is said once, in the OWL file.
        for class in entity
            .classes
            .iter()
            .filter(|class| class.name != "BibliographicEntity")
        {
            let class = self.element(class);
            self.builder.insert(subject, self.is_a, class);
        }
    }

    fn attribute(&mut self, subject: Id, kind: Kind, attribute: Attribute, text: &str) {
        let Some(element) = attribute.element(kind) else {
            return;
        };
        let Category::Attribute { value, .. } = element.category else {
            return;
        };
        // A preferred label may end in its language: "kissat@fi".
        let tagged = (attribute == Attribute::PreferredLabel)
            .then(|| text.rsplit_once('@'))
            .flatten();
        if let Some((label, tag)) = tagged.filter(|(_, tag)| Language::is_tag(tag)) {
            let object = self.builder.literal(label, Suffix::Language(tag));
            return self.state(subject, element, object);
        }
        let object = match value {
            ValueType::Address if value::is_web_address(text) => self.builder.iri(text),
            ValueType::Text | ValueType::Address => self.builder.literal(text, Suffix::None),
            ValueType::Year => self.builder.literal(text, Suffix::Datatype(XSD_G_YEAR)),
            ValueType::Iri => self.builder.iri(text),
        };
        self.state(subject, element, object);
    }

    fn link(&mut self, subject: Id, link: Link, object: Id) {
        match link {
            Link::Element(element) => {
                self.state(subject, element, object);
                let always =
                    |inverse: &Element| inverse.is_written() && inverse.index != element.index;
                if let Some(inverse) = element.inverse().filter(|row| self.inverses || always(row))
                {
                    self.state(object, inverse, subject);
                }
            }
            Link::Role(role) => {
                let role = self.builder.iri(&role.iri());
                self.builder.insert(subject, role, object);
            }
        }
    }

    fn state(&mut self, subject: Id, element: &Element, object: Id) {
        let predicate = self.element(element);
        self.builder.insert(subject, predicate, object);
    }

    fn element(&mut self, element: &Element) -> Id {
        *self.elements[element.index].get_or_insert_with(|| self.builder.iri(element.iri()))
    }
}

/// The typed and linked forms that stand beside an entity's transcribed values.
pub(super) fn normalized_forms(entity: &Entity) -> Vec<(Attribute, String)> {
    let rda = |list: RdaList, attribute| {
        let types = entity
            .values(Attribute::Form)
            .filter_map(move |form| list.find(form));
        types.map(move |known| (attribute, known.iri.clone()))
    };
    match entity.kind {
        Kind::Expression => {
            let languages = entity
                .values(Attribute::Language)
                .filter_map(Language::find);
            let languages = languages.map(|language| (Attribute::LanguageIri, language.iri()));
            languages
                .chain(rda(RdaList::Content, Attribute::ContentType))
                .collect()
        }
        Kind::Manifestation => {
            let mut years = entity.values(Attribute::Date).map(year::certain_year);
            let year = years
                .next()
                .flatten()
                .filter(|&first| years.all(|year| year == Some(first)));
            let year = year.filter(|_| entity.first(Attribute::Issued).is_none());
            let issued = year.map(|year| (Attribute::Issued, year.to_string()));
            let numbers = entity
                .values(Attribute::Isbn)
                .chain(entity.values(Attribute::Issn));
            let numbers = numbers.map(|number| (Attribute::Identifier, number.to_owned()));
            let urns = entity.values(Attribute::Isbn).filter_map(isbn::isbn13);
            let urns =
                urns.map(|number| (Attribute::StandardIdentifier, format!("urn:isbn:{number}")));
            let carriers = rda(RdaList::Carrier, Attribute::CarrierType);
            issued
                .into_iter()
                .chain(numbers)
                .chain(urns)
                .chain(carriers)
                .collect()
        }
        _ => Vec::new(),
    }
}
