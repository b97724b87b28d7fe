//! The tables of the reference pages.

use crate::Kind;
use crate::map::marc21::rules::{RULES, Rule, Style};
use crate::model::element::{Category, Classes, ELEMENTS, Element};
use crate::rdf::namespace::PREFIXES;

pub(super) fn vocabulary() -> String {
    let mut text = String::from("\n## Prefixes\n\n| prefix | namespace |\n|---|---|\n");
    text.extend(
        PREFIXES.iter().map(|(prefix, namespace)| format!("| `{prefix}:` | `{namespace}` |\n")),
    );

    let is_class = |element: &&Element| matches!(element.category, Category::Class { .. });
    text += &table("Entities", ELEMENTS.iter().filter(is_class));
    let properties = || ELEMENTS.iter().filter(|element| !is_class(element));
    text += &table("Any entity", properties().filter(|element| element.domain == Classes::ANY));
    for &kind in Kind::ALL {
        let is_own =
            |element: &&Element| element.domain != Classes::ANY && element.domain.admits_kind(kind);
        text += &table(kind.elements().next().unwrap().label(), properties().filter(is_own));
    }
    text
}

fn table<'a>(title: &str, elements: impl Iterator<Item = &'a Element>) -> String {
    let rows = elements.map(|element| {
        let code = |text: &str| if text.is_empty() { String::new() } else { format!("`{text}`") };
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

pub(super) fn marc21() -> String {
    let tables = RULES.iter().map(|(kind, rules)| {
        let mut rules = rules.to_vec();
        rules.sort_by_key(|rule| rule.tag);
        let rows: String = rules.iter().map(|rule| row(*kind, rule)).collect();
        format!("\n### To the {kind}\n\n| field | subfields | as | key | term |\n|---|---|---|---|---|\n{rows}")
    });
    tables.collect()
}

fn row(kind: Kind, rule: &Rule) -> String {
    let condition = rule.condition.map(|condition| {
        let values: Vec<String> = condition.values.chars().map(String::from).collect();
        format!(
            ", ind. {} {}{}",
            condition.indicator,
            if condition.is_among { "is " } else { "is not " },
            values.join(" or ")
        )
    });
    let style = match rule.style {
        Style::Element | Style::Names => "one element",
        Style::Each => "an element each",
        Style::Note => "a note",
    };
    let subfields: Vec<String> = rule.subfields.chars().map(String::from).collect();
    let term = rule.attribute.element(kind).unwrap().term;
    format!(
        "| {}{} | {} | {style} | `{}` | `{term}` |\n",
        rule.tag,
        condition.unwrap_or_default(),
        subfields.join(" "),
        rule.attribute
    )
}
