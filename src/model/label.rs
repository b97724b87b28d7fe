//! What an entity is called where it is shown.

use crate::model::language::Language;
use crate::model::{Attribute, Catalogue, Entity, Kind, Link, Relationship};

/// Where an entity has several values, the least is used, so that their order does not matter.
pub(crate) fn label(catalogue: &Catalogue, entity: &Entity) -> String {
    let value = |attribute| entity.values(attribute).min();
    let above = |relationship| {
        let entities = entity
            .targets(relationship)
            .map(|target| catalogue.entity(target));
        entities.map(|above| label(catalogue, above)).min()
    };
    let qualified = |name: Option<String>, qualifier: Option<&str>| match (name, qualifier) {
        (Some(name), Some(qualifier)) => Some(format!("{name} ({qualifier})")),
        (name, qualifier) => name.or(qualifier.map(str::to_owned)),
    };
    if let Some(given) = value(Attribute::Label) {
        return given.to_owned();
    }

    let name = value(entity.kind.naming_attribute()).map(str::to_owned);
    let label = match entity.kind {
        Kind::Expression => {
            let mut languages: Vec<_> = entity.values(Attribute::Language).map(language).collect();
            languages.sort_unstable();
            let form = value(Attribute::Form).filter(|form| *form != "text");
            let version = value(Attribute::DistinguishingCharacteristic);
            let realizer = chief_realizer(catalogue, entity);
            let parts = languages
                .into_iter()
                .chain(form)
                .chain(version)
                .chain(realizer);
            let qualifier = parts
                .chain(value(Attribute::Date))
                .collect::<Vec<_>>()
                .join(", ");
            let title = name.or_else(|| above(Relationship::RealizationOf));
            qualified(title, Some(&*qualifier).filter(|text| !text.is_empty()))
        }
        Kind::Manifestation => name.or_else(|| above(Relationship::EmbodimentOf)),
        Kind::Item => {
            let copy = name
                .as_deref()
                .or(value(Attribute::Location))
                .unwrap_or("copy");
            qualified(above(Relationship::ExemplarOf), Some(copy))
        }
        Kind::Person | Kind::Family => joined(name, value(Attribute::Dates)),
        Kind::ControlledAccessPoint => joined(name, value(Attribute::Addition)),
        Kind::Concept => name.or(value(Attribute::Notation).map(str::to_owned)),
        Kind::Rules => name.or(value(Attribute::Citation).map(str::to_owned)),
        _ => name,
    };
    label.unwrap_or_else(|| entity.id.to_string())
}

/// Whether the label of a work, expression, manifestation, item or identifier may have this attribute.
pub(crate) fn reads(kind: Kind, attribute: Attribute) -> bool {
    use Attribute::{Date, DistinguishingCharacteristic, Form, Label, Language, Location};
    match (kind, attribute) {
        (_, Label) | (Kind::Item, Location) => true,
        (Kind::Expression, Language | Form | DistinguishingCharacteristic | Date) => true,
        _ => attribute == kind.naming_attribute(),
    }
}

/// The surname that best tells an expression from others. A translator comes before a preface's writer.
fn chief_realizer<'a>(catalogue: &'a Catalogue, expression: &Entity) -> Option<&'a str> {
    let surname = |agent| {
        let name = catalogue.entity(agent).values(Attribute::Name).min()?;
        name.split([',', '،']).next()
    };
    for code in ["trl", "cnd", "nrt", "arr"] {
        let has_role = |link: &Link| matches!(link, Link::Role(role) if role.code() == code);
        let agents = expression.links().filter(|(link, _)| has_role(link));
        if let Some(name) = agents.filter_map(|(_, agent)| surname(agent)).min() {
            return Some(name);
        }
    }
    let realizers = expression.targets(Relationship::RealizedBy);
    realizers.filter_map(surname).min()
}

fn language(value: &str) -> &str {
    Language::find(value).map_or(value, |language| language.name)
}

fn joined(name: Option<String>, addition: Option<&str>) -> Option<String> {
    name.map(|name| addition.map_or(name.clone(), |addition| format!("{name}, {addition}")))
}
