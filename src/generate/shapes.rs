//! The rules of `shapes/model.ttl` that follow from the table: kinds, domains and ranges.

use crate::Kind;
use crate::model::element::{Category, Classes, ELEMENTS, Element, ValueType};

pub(super) fn structural() -> String {
    let mut text = String::from("\n# Kinds that exclude each other\n");
    for (at, &kind) in Kind::ALL.iter().enumerate().skip(1) {
        // Each pair is checked once, by the later of the two.
        let others: Vec<&str> = Kind::ALL[..at]
            .iter()
            .flat_map(|&other| classes_of(other))
            .collect();
        text += &format!(
            "\nmodel:{}-is-one-kind a sh:PropertyShape ;\n    sh:targetClass {} ;\n    \
             sh:path <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> ;\n    sh:not [ sh:in ( {} ) ] ;\n    \
             sh:message \"What is {} cannot be another kind of entity too ({})\"@en .\n",
            kind.key().replace('_', "-"),
            classes_of(kind).join(" , "),
            others.join(" "),
            kind.a_noun(),
            kind.elements().next().unwrap().section,
        );
    }

    text += "\n# Domains and ranges\n";
    for element in ELEMENTS.iter().filter(|element| element.is_ifla()) {
        let range = match element.category {
            Category::Class { .. } => continue,
            Category::Attribute {
                value: ValueType::Address,
                ..
            } => ("sh:nodeKind sh:IRIOrLiteral".into(), "an address".into()),
            Category::Attribute { .. } => ("sh:nodeKind sh:Literal".into(), "text".into()),
            Category::Relationship {
                range: Classes::ANY,
                ..
            } => ("sh:nodeKind sh:BlankNodeOrIRI".into(), "an entity".into()),
            Category::Relationship { range, .. } => instance_of(range),
        };
        if element.domain != Classes::ANY {
            let (constraint, noun) = instance_of(element.domain);
            text += &rule(
                element,
                "domain",
                &constraint,
                &format!("Only {noun} can have “{}”", element.label()),
            );
        }
        let constraint = format!("sh:path {} ; {}", element.term, range.0);
        text += &rule(
            element,
            "range",
            &constraint,
            &format!("The value of “{}” must be {}", element.label(), range.1),
        );
    }
    text
}

fn rule(element: &Element, side: &str, constraint: &str, message: &str) -> String {
    format!(
        "\nmodel:{}-{side} a sh:{}Shape ; sh:targetSubjectsOf {} ;\n    {constraint} ;\n    sh:message \"{message} ({})\"@en .\n",
        element.name.replace('_', "-"),
        if side == "domain" { "Node" } else { "Property" },
        element.term,
        element.section,
    )
}

/// The constraint for a domain or range, and its name in a message.
fn instance_of(classes: Classes) -> (String, String) {
    let class = classes.iter().next().unwrap();
    let (terms, noun) = match Kind::from_key(class.key) {
        Some(kind) => (classes_of(kind), kind.a_noun()),
        None => {
            let is_within = |other: &&Element| classes.admits(Classes::of(other));
            (
                ELEMENTS
                    .iter()
                    .filter(is_within)
                    .map(|other| other.term)
                    .collect(),
                format!("a {classes}"),
            )
        }
    };
    let constraint = match &terms[..] {
        [only] => format!("sh:class {only}"),
        _ => format!(
            "sh:or ( {} )",
            terms
                .iter()
                .map(|term| format!("[ sh:class {term} ]"))
                .collect::<Vec<_>>()
                .join(" ")
        ),
    };
    (constraint, noun)
}

/// Every class whose instances are of this kind.
fn classes_of(kind: Kind) -> Vec<&'static str> {
    let own = kind.elements().next().unwrap();
    let is_of_kind = |class: &&Element| match class.category {
        Category::Class { parent } => {
            class.key == kind.key() || parent.iter().any(|parent| parent.index == own.index)
        }
        _ => false,
    };
    ELEMENTS
        .iter()
        .filter(is_of_kind)
        .map(|class| class.term)
        .collect()
}
