//! A plan in words, with the rows that each step was expected to give and gave.

use super::lower::Usage;
use super::tree::{Kind, Unit};
use crate::graph::Prefixes;
use crate::sparql::expression::Slot;
use crate::sparql::run::{Counter, Modifiers, Place};
use crate::sparql::terms::Terms;

/// It has no lines if the query has no plan. Its counts are final once the answer has been read.
#[derive(Default)]
pub(crate) struct Explanation {
    pub lines: Vec<Line>,
}

pub(crate) struct Line {
    pub depth: usize,
    pub step: String,
    pub estimated: f64,
    pub real: Counter,
}

pub(super) struct Names<'a> {
    pub terms: &'a Terms<'a>,
    pub variables: &'a [Usage],
}

impl Names<'_> {
    pub fn unit(&self, unit: &Unit) -> String {
        match &unit.kind {
            Kind::Triple(triple) => {
                let text = triple.places.map(|place| self.place(place)).join(" ");
                text + if triple.objects.is_some() {
                    ", by prefix"
                } else {
                    ""
                }
            }
            Kind::Path { ends, text, .. } => format!(
                "{} {} {}",
                self.place(ends[0]),
                self.shortened(text),
                self.place(ends[1])
            ),
            Kind::Values { columns, .. } => format!("VALUES {}", self.slots(columns)),
            Kind::Equate(slots) => format!("the same value for {}", self.slots(slots)),
            Kind::Union(_) => "UNION".into(),
            Kind::Group(_) => "group".into(),
            Kind::Select(_) => "subquery".into(),
            Kind::Aggregation(it) if it.keys.is_empty() => "aggregate".into(),
            Kind::Aggregation(it) => format!("GROUP BY {}", self.slots(&it.keys)),
        }
    }

    pub fn select(&self, modifiers: &Modifiers) -> String {
        let distinct = if modifiers.is_distinct {
            "DISTINCT "
        } else {
            ""
        };
        let mut text = format!(
            "SELECT {distinct}{}",
            self.slots(&modifiers.columns[..modifiers.shown])
        );
        if !modifiers.order.is_empty() {
            text += ", sorted";
        }
        if let Some(limit) = modifiers.limit {
            text += &format!(", the first {}", limit.saturating_add(modifiers.offset));
        }
        text
    }

    pub fn slots(&self, slots: &[Slot]) -> String {
        let names: Vec<String> = slots
            .iter()
            .map(|&slot| self.place(Place::Variable(slot)))
            .collect();
        self.shortened(&names.join(" "))
    }

    /// With prefixed names, and with numbers for the long names that the parser makes up.
    pub fn shortened(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for (slot, variable) in self.variables.iter().enumerate() {
            let name = variable.name.as_str().trim_start_matches("_:");
            if name.len() > 24 && name.bytes().all(|byte| byte.is_ascii_hexdigit()) {
                text = text.replace(name, &format!("_{slot}"));
            }
        }
        let mut parts = text.split('<');
        let mut shown = parts.next().unwrap_or_default().to_owned();
        let prefixes = self.terms.graph.prefixes();
        for part in parts {
            let prefixed = prefixes.iter().find_map(|(prefix, namespace)| {
                let (name, rest) = part.strip_prefix(namespace)?.split_once('>')?;
                Some(format!("{prefix}:{name}{rest}"))
            });
            shown += &prefixed.unwrap_or_else(|| format!("<{part}"));
        }
        shown
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Variable(slot) => match &self.variables[slot].name {
                name if name.as_str().starts_with(['_', '#']) => format!("?_{slot}"),
                name => name.to_string(),
            },
            Place::Term(id) => {
                let prefixes = Prefixes(self.terms.graph.prefixes());
                match self.terms.term(id) {
                    Some(term) if term.is_named_node() => prefixes.show(&term),
                    term => self.shortened(&term.map(|it| it.to_string()).unwrap_or_default()),
                }
            }
        }
    }
}
