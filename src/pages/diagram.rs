//! Places an entity in the middle, with what it comes from before it and what it leads to after.

use serde::Serialize;

use super::{Address, View};
use crate::discover::page::Page;
use crate::discover::{Link, List, Place};

const PER_SIDE: usize = 6;

/// How many of a work's languages have a node.
const LANGUAGES: usize = 2;

#[derive(Default, Serialize)]
pub(super) struct Diagram {
    before: Vec<Node>,
    after: Vec<Node>,
}

#[derive(Serialize)]
struct Node {
    relationship: String,
    label: String,
    /// How many more the relationship has.
    more: usize,
    href: Option<String>,
}

impl Node {
    fn new(relationship: &str, label: &str, iri: &str, total: usize, view: &View<'_>) -> Self {
        Self {
            relationship: relationship.into(),
            label: label.into(),
            more: total.saturating_sub(1),
            href: view.links().href(iri),
        }
    }

    fn of_links(word: &str, links: &[Link], view: &View<'_>) -> Option<Self> {
        let Link { iri, label, .. } = links.first()?;
        Some(Self::new(
            view.locale.word(word),
            label,
            iri,
            links.len(),
            view,
        ))
    }

    fn of_list(list: &List, owner: &str, view: &View<'_>) -> Option<Self> {
        let first = list.links.first()?;
        let mut node = Self::new(&list.heading, &first.label, &first.iri, list.total, view);
        if list.total > list.links.len() {
            let (kind, id) = view.site.source.base().split(owner)?;
            node.href = Some(
                view.links()
                    .to(&Address::List(kind, id, list.key.clone(), 1)),
            );
        } else if list.total > 1 {
            node.href = Some(format!("#{}", list.key));
        }
        Some(node)
    }
}

impl Diagram {
    /// `None` if it would only say what one heading on the page does.
    pub fn of(page: &Page, view: &View<'_>) -> Option<Self> {
        let mut diagram = Self::default();
        diagram
            .before
            .extend(Node::of_links("to.created_by", &page.creators, view));
        for above in page.ancestors.chunks(1) {
            diagram.before.extend(Node::of_links(
                above[0].kind.unwrap_or_default(),
                above,
                view,
            ));
        }
        diagram.add_below(page, view);
        for list in &page.lists {
            let side = match list.place {
                Place::Repeated | Place::Authority => continue,
                _ if list.is_incoming => &mut diagram.after,
                _ => &mut diagram.before,
            };
            side.extend(Node::of_list(list, &page.iri, view));
        }
        diagram.before.truncate(PER_SIDE);
        diagram.after.truncate(PER_SIDE);
        (diagram.before.len() + diagram.after.len() > 1).then_some(diagram)
    }

    /// A work's expressions, an expression's editions, or an edition's copies.
    fn add_below(&mut self, page: &Page, view: &View<'_>) {
        let word = |key| view.locale.word(key);
        if page.kind == "work" {
            for alike in page
                .expressions
                .chunk_by(|a, b| a.tags == b.tags)
                .take(LANGUAGES)
            {
                let first = &alike[0];
                let relationship = [word("expression"), &first.languages.join(", ")].join(" · ");
                let relationship = relationship.trim_end_matches([' ', '·']);
                self.after.push(Node::new(
                    relationship,
                    &first.title,
                    &first.iri,
                    alike.len(),
                    view,
                ));
            }
        } else if let Some(all @ [first, ..]) = page.expressions.first().map(|it| &it.editions[..])
        {
            self.after.push(Node::new(
                word("manifestation"),
                &first.title,
                &first.iri,
                all.len(),
                view,
            ));
        } else if let all @ [first, ..] = &page.copies[..] {
            let label = if first.location.is_empty() {
                word("item")
            } else {
                &first.location
            };
            self.after
                .push(Node::new(word("item"), label, &first.iri, all.len(), view));
        }
    }
}
