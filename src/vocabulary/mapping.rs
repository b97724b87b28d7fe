//! Entities to triples.

use std::io;
use std::ops::Range;

use hashbrown::HashMap;

use crate::collocate::Rests;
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
        builder.extend_in_parts(self.parts(), |builder, part| {
            let rests = vec![Attributes::default(); part.len()];
            Mapper::new(builder, self, mapping, part).entities(rests);
        });
        builder.finish(mapping.base.clone())
    }

    /// As [`Self::to_graph`], with the rests of the entities, and adding to what the builder has.
    pub(crate) fn into_graph(
        self,
        rests: Rests,
        mapping: &Mapping,
        builder: GraphBuilder,
        budget: Budget,
    ) -> io::Result<Graph> {
        let mut builder = ExternalBuilder::new(builder, budget);
        builder.extend_in_parts(self.parts(), |builder, part| {
            let rests = rests.of(part.clone())?;
            Mapper::new(builder, &self, mapping, part).entities(rests);
            Ok(())
        })?;
        drop((self, rests));
        builder.finish(mapping.base.clone())
    }

    fn parts(&self) -> Vec<Range<usize>> {
        crate::graph::ranges(self.as_slice().len(), PART)
    }
}

impl Graph {
    /// The number of entities of a kind.
    pub fn count(&self, kind: Kind) -> usize {
        let class = self.iri(RDF_TYPE).zip(self.iri(kind.iri()));
        class.map_or(0, |(is_a, class)| self.subjects(is_a, class).len())
    }
}

/// Maps one part of a catalogue.
struct Mapper<'a> {
    builder: &'a mut GraphBuilder,
    catalogue: &'a Catalogue,
    mapping: &'a Mapping,
    /// The places of its entities.
    part: Range<usize>,
    /// The ids of those entities, and of the others that they link to.
    subjects: Vec<Id>,
    others: HashMap<usize, Id>,
    is_a: Id,
    /// The id of each element that has been used.
    elements: Vec<Option<Id>>,
}

impl<'a> Mapper<'a> {
    fn new(
        builder: &'a mut GraphBuilder,
        catalogue: &'a Catalogue,
        mapping: &'a Mapping,
        part: Range<usize>,
    ) -> Self {
        let subject = |it: &Entity| builder.new_iri(&mapping.base.iri(it.kind, &it.id));
        Self {
            subjects: catalogue.as_slice()[part.clone()]
                .iter()
                .map(subject)
                .collect(),
            others: HashMap::new(),
            is_a: builder.iri(RDF_TYPE),
            elements: vec![None; ELEMENTS.len()],
            builder,
            catalogue,
            mapping,
            part,
        }
    }

    /// `rests` has the further values of each.
    fn entities(&mut self, rests: Vec<Attributes>) {
        for (place, mut values) in self.part.clone().zip(rests) {
            let (entity, subject) = (&self.catalogue.as_slice()[place], self.id(place));
            if let Some(origin) = &entity.origin {
                self.builder.locate(subject, origin.clone());
            }
            self.types(subject, entity);
            values.append(entity.attributes.as_packed());
            for (attribute, value) in values.iter().filter(|it| !it.1.is_empty()) {
                self.attribute(subject, entity.kind, attribute, value);
            }
            if entity.first(Attribute::Label).is_none() {
                let label = label(self.catalogue, entity);
                self.attribute(subject, entity.kind, Attribute::Label, &label);
            }
            for (attribute, value) in normalized_forms(&Entity::unnamed(entity.kind, values)) {
                self.attribute(subject, entity.kind, attribute, &value);
            }
            for (link, target) in entity.links() {
                let object = self.id(target.index());
                self.link(subject, link, object);
            }
        }
    }

    /// That of the entity at a place in the catalogue.
    fn id(&mut self, place: usize) -> Id {
        if self.part.contains(&place) {
            return self.subjects[place - self.part.start];
        }
        *self.others.entry(place).or_insert_with(|| {
            let entity = &self.catalogue.as_slice()[place];
            self.builder
                .new_iri(&self.mapping.base.iri(entity.kind, &entity.id))
        })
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
                if let Some(inverse) = element
                    .inverse()
                    .filter(|row| self.mapping.inverses || always(row))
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
