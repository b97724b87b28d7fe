//! An authority record to an entity with its identifiers, attributes and related entities.

mod access_points;
pub(crate) mod rules;

use super::Mapper;
use super::works::EXPRESSION_SUBFIELDS;
use crate::diagnostic::Diagnostic;
use crate::map::punctuation::{element, joined};
use crate::map::{Evidence, Recast, Slot, Standing, designator};
use crate::model::language::Language;
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

/// 008/11.
const THESAURI: &[(&str, &str)] = &[
    ("a", "lcsh"),
    ("b", "cyac"),
    ("c", "mesh"),
    ("d", "nal"),
    ("k", "cash"),
    ("r", "aat"),
    ("v", "rvm"),
];

/// The sources in 024 $2 whose numbers name the thing itself, and the start of their IRIs.
const REGISTERS: &[(&str, &str)] = &[
    ("isni", "https://isni.org/isni/"),
    ("orcid", "https://orcid.org/"),
    ("viaf", "http://viaf.org/viaf/"),
    ("wikidata", "http://www.wikidata.org/entity/"),
];

/// GND gives some attributes as links, with these codes in $4.
const LINKED_ATTRIBUTES: &[(&str, Attribute)] = &[
    ("berc", Attribute::Occupation),
    ("beru", Attribute::Occupation),
    ("akad", Attribute::Title),
    ("ortg", Attribute::PlaceOfBirth),
    ("orts", Attribute::PlaceOfDeath),
    ("ortw", Attribute::PlaceOfResidence),
    ("orta", Attribute::Place),
    ("datl", Attribute::Dates),
    ("datb", Attribute::Date),
    ("datj", Attribute::Date),
    ("dats", Attribute::Date),
];

impl<'a> Mapper<'a> {
    pub(super) fn authority(&mut self, beside: &Recast) -> Result<(), Box<Diagnostic>> {
        let coded = THESAURI
            .iter()
            .find(|(code, _)| self.fixed(11..12) == Some(code));
        let named = self.record.first("040").and_then(|field| field.first('f'));
        self.scheme = named.or(coded.map(|(_, code)| *code));
        // 008/09: the heading of a reference record is one that must not be used.
        if matches!(self.fixed(9..10), Some("b" | "c" | "e")) {
            let note = "authority record is only a reference or a node label, and is not published";
            self.diagnostics.push(Diagnostic::note(note));
            return Ok(());
        }
        let heading = self.headings('1').next();
        let Some((field, (mut entity, first))) = heading.and_then(|f| Some((f, self.named(f)?)))
        else {
            let warning =
                Diagnostic::warning("authority record has no heading, and is not published");
            self.diagnostics.push(warning.help("give it a 1XX field"));
            return Ok(());
        };
        if let Some(first) = first.filter(|&first| self.kind(first) == Kind::Concept) {
            self.link(entity, Relationship::Broader, first);
        }
        if let Evidence::Titles(titles) = &mut self.drafts[entity.index()].evidence {
            titles.standing = Standing::Own;
        }
        let name = self.access_point_parts(entity, field);
        let bearer = entity;
        entity = self.expression_of(entity, field).unwrap_or(entity);
        self.identifiers(entity);
        let authorized = self.access_points(entity, bearer, name);

        let kind = self.kind(entity);
        for field in self.record.fields() {
            let admits = |of, _| [kind, Kind::Concept, Kind::ControlledAccessPoint].contains(&of);
            rules::AUTHORITY.apply(field, admits, |of, attribute, value| {
                let slot = if of == Kind::ControlledAccessPoint {
                    authorized
                } else {
                    entity
                };
                self.set(slot, attribute, &decoded(attribute, value));
            });
        }
        for (of, attribute, value) in &beside.statements {
            let slot = if *of == Kind::ControlledAccessPoint {
                authorized
            } else {
                entity
            };
            if attribute.element(self.kind(slot)).is_some() {
                self.set_checked(slot, *attribute, &decoded(*attribute, value));
            }
        }
        self.life_dates(entity);
        for field in self.headings('5') {
            self.see_also(entity, field);
        }
        Ok(())
    }

    /// The 1XX, 4XX, 5XX or 7XX fields.
    fn headings(&self, block: char) -> impl Iterator<Item = Field<'a>> + use<'a> {
        self.record
            .fields()
            .filter(move |field| field.tag.starts_with(block) && !field.tag.contains('9'))
    }

    /// The expression that a work's heading goes on to name.
    fn expression_of(&mut self, work: Slot, field: Field<'_>) -> Option<Slot> {
        let title = field.split_at("t").1.unwrap_or(field);
        (self.kind(work) == Kind::Work && title.has(EXPRESSION_SUBFIELDS)).then_some(())?;
        let expression = self.add(Kind::Expression, Evidence::realization(work));
        self.link(expression, Relationship::RealizationOf, work);
        for code in self.record.all(["377"]).flat_map(|field| field.values("a")) {
            self.set(
                expression,
                Attribute::Language,
                &decoded(Attribute::Language, code),
            );
        }
        self.language_of_heading(expression, title);
        self.set(expression, Attribute::Date, &element(title.values("f")));
        self.set(
            expression,
            Attribute::DistinguishingCharacteristic,
            &element(title.values("so")),
        );
        // In an expression's own record, a $0 in the heading can only be the work's.
        self.authority_links(work, title);
        Some(expression)
    }

    fn identifiers(&mut self, entity: Slot) {
        let record = self.record;
        if let Some((field, number)) = record.first("001").zip(record.control("001")) {
            let agency = record.control("003").map(|agency| format!("({agency})"));
            let is_serial = number.bytes().all(|byte| byte.is_ascii_digit());
            // Links give the number with its agency, or as it is if it has letters in it.
            let numbers = [
                agency.map(|agency| agency + number),
                Some(number.into()).filter(|_| !is_serial),
            ];
            for number in numbers.iter().flatten() {
                self.authority_number(entity, field, number);
            }
        }
        for field in record.all(["010", "016", "024", "035"]) {
            let Some(number) = field.first('a') else {
                continue;
            };
            let source = field.first('2').unwrap_or("").to_lowercase();
            let register = REGISTERS.iter().find(|(name, _)| *name == source);
            let plain = number.replace(' ', "");
            match (field.tag, register) {
                ("024", Some((_, start))) => {
                    let iri = if plain.contains("://") {
                        plain
                    } else {
                        format!("{start}{plain}")
                    };
                    let iri = number
                        .contains(char::is_alphanumeric)
                        .then(|| self.identifying_iri(field, 'a', &iri));
                    self.set(
                        entity,
                        Attribute::SameAs,
                        &iri.flatten().unwrap_or_default(),
                    );
                }
                ("010", _) => self.authority_number(entity, field, &format!("(DLC){plain}")),
                ("035", _) => self.authority_number(entity, field, number),
                _ if number.contains("://") => self.authority_number(entity, field, number),
                _ if source.is_empty() || field.has("0") => {}
                _ => self.authority_number(entity, field, &format!("({source}){number}")),
            }
            self.authority_links(entity, field);
        }
    }

    /// 046, for a person whose heading has no dates. They are no part of the heading.
    fn life_dates(&mut self, person: Slot) {
        let Some(field) = self
            .record
            .first("046")
            .filter(|_| self.kind(person) == Kind::Person)
        else {
            return;
        };
        let [born, died] = ['f', 'g'].map(|code| {
            field
                .first(code)
                .and_then(|date| date.get(..4))
                .unwrap_or("")
        });
        if self.first(person, Attribute::Dates).is_none() && born.len() + died.len() > 0 {
            self.set(person, Attribute::Dates, &format!("{born}-{died}"));
        }
    }

    fn see_also(&mut self, entity: Slot, field: Field<'_>) {
        let kind = self.kind(entity);
        let linked = LINKED_ATTRIBUTES.iter().find(|(code, attribute)| {
            field.peek('4') == Some(code) && attribute.element(kind).is_some()
        });
        if let Some(&(_, attribute)) = linked {
            if attribute != Attribute::Dates || self.first(entity, attribute).is_none() {
                self.set(entity, attribute, &joined(field.values("a")));
            }
            return;
        }
        if field.tag == "548" && field.has("4") {
            return;
        }
        let Some((mut other, _)) = self.named(field) else {
            return;
        };
        if kind == Kind::Expression {
            other = self.expression_of(other, field).unwrap_or(other);
        }
        let to = self.kind(other);
        if to.is_agent() && matches!(kind, Kind::Work | Kind::Expression) {
            let roles = self.roles(field);
            for &role in &roles {
                self.link(entity, role, other);
            }
            if !roles.is_empty() {
                return;
            }
        }
        let coded = match (field.first('w').and_then(|w| w.chars().next()), kind) {
            (Some('a'), _) => Some((Relationship::SuccessorOf, false)),
            (Some('b'), _) => Some((Relationship::HasSuccessor, false)),
            (Some('f'), _) => Some((Relationship::HasDerivative, false)),
            (Some('t' | 'g'), Kind::CorporateBody) => Some((Relationship::SubordinateOf, false)),
            (Some('h'), Kind::CorporateBody) => Some((Relationship::HasSubordinate, false)),
            (Some('g'), Kind::Work) => Some((Relationship::PartOf, false)),
            (Some('h'), Kind::Work) => Some((Relationship::HasPart, false)),
            (Some('g'), _) => Some((Relationship::Broader, false)),
            (Some('h'), _) => Some((Relationship::Broader, true)),
            _ => None,
        };
        let designated = field
            .values("4i")
            .filter_map(designator::find)
            .map(|found| (found, false));
        let general = [
            Relationship::RelatedTerm,
            Relationship::RelatedTo,
            Relationship::AssociatedWith,
        ];
        let mut candidates = designated
            .chain(coded)
            .chain(general.map(|found| (found, false)));
        match candidates.find(|(found, _)| found.targets(kind).contains(&to)) {
            Some((found, true)) => self.link(other, found, entity),
            Some((found, false)) => self.link(entity, found, other),
            None => {}
        }
    }
}

/// The word or tag for a value that records give as a code.
fn decoded(attribute: Attribute, value: &str) -> String {
    match (attribute, value) {
        (Attribute::Gender, "1" | "M" | "m") => "male",
        (Attribute::Gender, "2" | "F" | "f") => "female",
        (Attribute::Language | Attribute::OriginalLanguage, _) => Language::tag_of(value),
        _ => value,
    }
    .to_owned()
}
