//! Places an entity in the middle, what leads to it on the left, and what it leads to on the right.

use serde::Serialize;

use super::{Address, View};
use crate::discover::page::Page;

const PER_SIDE: usize = 7;
const ROW: usize = 60;

#[derive(Serialize)]
pub(super) struct Diagram {
    height: usize,
    nodes: Vec<Node>,
}

#[derive(Serialize)]
struct Node {
    is_left: bool,
    y: usize,
    relationship: String,
    label: String,
    /// How many more the relationship has.
    more: String,
    href: Option<String>,
}

pub(super) fn of(page: &Page, view: &View<'_>) -> Option<Diagram> {
    let (base, locale) = (view.site.source.base(), view.locale);
    let node = |is_left, relationship: &str, label: &str, iri: &str, total: usize| Node {
        is_left,
        y: 0,
        relationship: relationship.into(),
        label: label.into(),
        more: if total > 1 {
            format!("+{}", locale.number(total - 1))
        } else {
            String::new()
        },
        href: view.links().href(iri),
    };
    let mut nodes = Vec::new();
    if page.kind == "work" {
        let first = page.expressions.iter().take(3).enumerate();
        nodes.extend(first.map(|(at, it)| {
            let relationship = [locale.word("expression"), &it.languages.join(", ")].join(" · ");
            let total = if at == 2 {
                page.expressions.len() - 2
            } else {
                1
            };
            node(
                false,
                relationship.trim_end_matches([' ', '·']),
                &it.title,
                &it.iri,
                total,
            )
        }));
    } else if let Some(editions @ [first, ..]) = page.expressions.first().map(|it| &it.editions[..])
    {
        nodes.push(node(
            false,
            locale.word("manifestation"),
            &first.title,
            &first.iri,
            editions.len(),
        ));
    } else if let Some(first) = page.copies.first() {
        nodes.push(node(
            false,
            locale.word("item"),
            &first.location,
            &first.iri,
            page.copies.len(),
        ));
    }
    for list in &page.lists {
        let Some(first) = list.links.first() else {
            continue;
        };
        let is_above = page
            .ancestors
            .iter()
            .chain(&page.creators)
            .any(|it| it.iri == first.iri);
        let mut node = node(
            list.is_incoming || is_above,
            &list.label,
            &first.label,
            &first.iri,
            list.total,
        );
        if list.total > 1 {
            let whole = base
                .split(&page.iri)
                .filter(|_| list.total > list.links.len());
            let whole = whole.map(|(kind, id)| Address::List(kind, id, list.key.clone(), 1));
            node.href = Some(whole.map_or(format!("#{}", list.key), |it| view.links().to(&it)));
        }
        nodes.push(node);
    }

    let (mut left, mut right): (Vec<_>, Vec<_>) = nodes.into_iter().partition(|node| node.is_left);
    left.truncate(PER_SIDE);
    right.truncate(PER_SIDE);
    let height = ROW * left.len().max(right.len());
    for side in [&mut left, &mut right] {
        let top = (height - ROW * side.len() + ROW) / 2;
        side.iter_mut()
            .enumerate()
            .for_each(|(at, node)| node.y = top + at * ROW);
    }
    left.append(&mut right);
    (height > 0).then_some(Diagram {
        height,
        nodes: left,
    })
}
