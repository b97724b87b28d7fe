//! The texts by which one entity is found.

use std::borrow::Cow;

use super::reader::{Reader, Use};
use super::register::{Entry, Register};
use super::tokens;
use crate::Kind;
use crate::graph::Id;

/// Where a word stands, which tells how much it counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Field {
    Title,
    /// A subtitle, or a variant or parallel title.
    OtherTitle,
    /// A person or family that is a creator.
    Author,
    /// A corporate body that is a creator. Its name is often made of the words of a topic.
    Body,
    Contributor,
    /// A subject or genre.
    Subject,
    /// A summary, the contents, a series or a year.
    Text,
}

impl Field {
    pub const ALL: [Self; 7] = [
        Self::Title,
        Self::OtherTitle,
        Self::Author,
        Self::Body,
        Self::Contributor,
        Self::Subject,
        Self::Text,
    ];
}

/// A set of fields.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Fields(u8);

impl Fields {
    pub const ALL: Self = Self::of(&Field::ALL);
    pub const TITLES: Self = Self::of(&[Field::Title, Field::OtherTitle]);
    pub const CREATORS: Self = Self::of(&[Field::Author, Field::Body]);
    pub const AGENTS: Self = Self::of(&[Field::Author, Field::Body, Field::Contributor]);

    pub const fn of(mut fields: &[Field]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = fields {
            bits |= 1 << *first as u8;
            fields = rest;
        }
        Self(bits)
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, field: Field) -> bool {
        self.0 & 1 << field as u8 != 0
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

pub(super) struct Document<'a> {
    reader: &'a Reader<'a>,
    register: &'a Register,
    pub texts: Vec<(Field, Cow<'a, str>)>,
    /// Its whole titles or names, and its identifiers.
    pub keys: Vec<u64>,
}

impl<'a> Document<'a> {
    pub fn of(reader: &'a Reader<'a>, register: &'a Register, entry: &Entry) -> Self {
        let mut document = Self {
            reader,
            register,
            texts: Vec::new(),
            keys: Vec::new(),
        };
        match entry.kind {
            Kind::Work => document.add_work(entry.id),
            Kind::Person | Kind::Family => document.add_own_names(entry.id, Field::Author),
            Kind::CorporateBody => document.add_own_names(entry.id, Field::Body),
            _ => document.add_own_names(entry.id, Field::Subject),
        }
        document.texts.sort_unstable();
        document.texts.dedup();
        document.keys.sort_unstable();
        document.keys.dedup();
        document
    }

    fn add_work(&mut self, work: Id) {
        let reader = self.reader;
        self.add_resource(work, false);
        let expressions: Vec<Id> = reader.objects(work, Use::Expression).collect();
        for &expression in &expressions {
            self.add_resource(expression, false);
        }
        for manifestation in reader.manifestations(work) {
            self.add_resource(
                manifestation,
                self.names_other_works(manifestation, &expressions),
            );
        }

        if self.texts.iter().all(|(field, _)| *field != Field::Title)
            && let Some(label) = reader.label(work)
        {
            self.add_title(label, Field::Title);
        }
    }

    /// Whether an edition's title has that of an expression in it that is not one of these.
    fn names_other_works(&self, manifestation: Id, own: &[Id]) -> bool {
        let reader = self.reader;
        let titles = |id| {
            reader
                .objects(id, Use::Name)
                .map(|it| tokens::joined(&reader.text(it)))
        };
        let others = reader
            .objects(manifestation, Use::Embodied)
            .filter(|it| !own.contains(it));
        others
            .flat_map(titles)
            .any(|other| titles(manifestation).any(|it| it.contains(&other)))
    }

    /// A work, an expression or a manifestation. The titles of an omnibus count for little, or each
    /// of its novels would be found as well by the titles of the others.
    fn add_resource(&mut self, resource: Id, is_omnibus: bool) {
        let reader = self.reader;
        reader.fetch(resource);
        for (found, object) in reader.statements(resource) {
            match found {
                Use::Name | Use::Variant if is_omnibus => self.add_title(object, Field::Text),
                Use::Subtitle if is_omnibus => self.add(object, Field::Text),

                Use::Name => self.add_title(object, Field::Title),
                Use::Variant => self.add_title(object, Field::OtherTitle),
                Use::Appellation => {
                    for name in reader.objects(object, Use::Name) {
                        self.add_title(name, Field::OtherTitle);
                    }
                }
                Use::Subtitle => self.add(object, Field::OtherTitle),
                Use::Responsibility => self.add(object, Field::Contributor),
                Use::SubjectTerm => self.add(object, Field::Subject),
                Use::Series | Use::Text | Use::Year => self.add(object, Field::Text),
                Use::Identifier => self.keys.push(tokens::identifier(&reader.text(object))),
                Use::Genre if reader.graph.term(object).is_literal() => {
                    self.add(object, Field::Subject);
                }
                Use::Genre | Use::Subject => self.add_names(object, Field::Subject),
                Use::Creator if self.kind_of(object) == Some(Kind::CorporateBody) => {
                    self.add_names(object, Field::Body);
                }
                Use::Creator => self.add_names(object, Field::Author),
                Use::Contributor => self.add_names(object, Field::Contributor),
                Use::Whole => self.add_names(object, Field::Text),
                _ => {}
            }
        }
    }

    fn add_own_names(&mut self, entity: Id, field: Field) {
        self.add_names(entity, field);
        for (_, name) in &self.texts {
            self.keys.push(tokens::whole(name));
        }
        let label = self
            .reader
            .label(entity)
            .filter(|_| !self.reader.is_class_number(entity));
        self.texts
            .extend(label.map(|it| (field, self.reader.text(it))));
    }

    fn add_names(&mut self, entity: Id, field: Field) {
        let reader = self.reader;
        let is_class_number = reader.is_class_number(entity);
        let is_person = self.kind_of(entity) == Some(Kind::Person);
        for (found, object) in reader.statements(entity) {
            match found {
                Use::Notation => self.keys.push(tokens::identifier(&reader.text(object))),
                _ if is_class_number => {}
                Use::Name | Use::Variant => self.add_name(object, field, is_person),
                Use::Dates => self.add(object, field),
                Use::Appellation => {
                    for name in reader.objects(object, Use::Name) {
                        self.add_name(name, field, is_person);
                    }
                }
                _ => {}
            }
        }
    }

    /// "Christie, Agatha" is also there as "Agatha Christie" and "Christie A.".
    fn add_name(&mut self, name: Id, field: Field, is_person: bool) {
        let name = self.reader.text(name);
        if let Some((surname, forenames)) = name.split_once(", ").filter(|_| is_person) {
            let mut short = format!("{surname} ");
            for initial in forenames
                .split([' ', '-', '.'])
                .filter_map(|it| it.chars().next().filter(|c| c.is_alphabetic()))
            {
                short.extend([initial, '.']);
            }
            let direct = format!("{forenames} {surname}");
            self.texts.push((field, short.into()));
            self.texts.push((field, direct.into()));
        }
        self.texts.push((field, name));
    }

    fn add_title(&mut self, title: Id, field: Field) {
        let title = self.reader.text(title);
        // Most titles are the same for a work, its expression and its manifestation.
        if !self.texts.iter().any(|it| it.0 == field && it.1 == title) {
            self.keys.push(tokens::whole(&title));
            self.texts.push((field, title));
        }
    }

    fn add(&mut self, text: Id, field: Field) {
        self.texts.push((field, self.reader.text(text)));
    }

    fn kind_of(&self, id: Id) -> Option<Kind> {
        Some(self.register.find(id)?.kind)
    }
}
