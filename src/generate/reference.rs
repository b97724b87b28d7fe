//! The tables of the vocabulary page.

use crate::Kind;
use crate::iri::namespace::PREFIXES;
use crate::model::element::{Category, Classes, ELEMENTS, Element};

pub(super) fn vocabulary() -> String {
    let mut text = String::from("\n## Prefixes\n\n| prefix | namespace |\n|---|---|\n");
    text.extend(
        PREFIXES
            .iter()
            .map(|(prefix, namespace)| format!("| `{prefix}:` | `{namespace}` |\n")),
    );

    let is_class = |element: &&Element| matches!(element.category, Category::Class { .. });
    text += &table("Entities", ELEMENTS.iter().filter(is_class));
    let properties = || ELEMENTS.iter().filter(|element| !is_class(element));
    text += &table(
        "Any entity",
        properties().filter(|element| element.domain == Classes::ANY),
    );
    for &kind in Kind::ALL {
        let is_own =
            |element: &&Element| element.domain != Classes::ANY && element.domain.admits_kind(kind);
        text += &table(
            kind.elements().next().unwrap().label(),
            properties().filter(is_own),
        );
    }
    text
}

fn table<'a>(title: &str, elements: impl Iterator<Item = &'a Element>) -> String {
    let rows = elements.map(|element| {
        let code = |text: &str| {
            if text.is_empty() {
                String::new()
            } else {
                format!("`{text}`")
            }
        };
        let range = match element.category {
            Category::Class { .. } => String::new(),
            Category::Attribute { value, .. } => format!("{value:?}").to_lowercase(),
            Category::Relationship { range, .. } => range.to_string(),
        };
        let mark = if element.is_written() { "" } else { " †" };
        let cells = [
            code(element.key),
            code(element.term) + mark,
            element.label().into(),
            range,
            code(element.name),
            element.section.into(),
        ];
        format!("| {} |\n", cells.join(" | "))
    });
    format!(
        "\n## {title}\n\n| key | term | label | value | JSON-LD | section |\n|---|---|---|---|---|---|\n{}",
        rows.collect::<String>()
    )
}
