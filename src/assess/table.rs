//! `ontology/user-tasks.tsv`: the value of each element for each task, and where to find it.

use super::material::Material;
use crate::graph::{Graph, Id};
use crate::model::element::Element;
use crate::model::{Attribute, Kind, Relationship};

pub(super) const TASKS: [&str; 6] = [
    "find",
    "identify",
    "select",
    "obtain",
    "contextualize",
    "justify",
];

pub(super) struct Row {
    pub standard: &'static str,
    pub kind: Kind,
    pub element: &'static str,
    pub key: &'static str,
    /// The element is present if any of these leads to a value.
    pub paths: Vec<Path>,
    pub applies: Applies,
    pub values: [usize; TASKS.len()],
}

#[derive(Clone, Copy)]
pub(super) enum Applies {
    All,
    /// Only an entity that has the element is known to be one that could.
    Stated,
    To(Material),
}

pub(super) struct Path(Vec<Step>);

/// An attribute or relationship, in whichever direction a graph states it.
#[derive(Default)]
pub(super) struct Step {
    forwards: Vec<&'static Element>,
    backwards: Vec<&'static Element>,
}

/// A step with its terms looked up in a graph.
pub(super) struct Bound<'a> {
    graph: &'a Graph,
    forwards: Vec<Id>,
    backwards: Vec<Id>,
}

const TABLE: &str = include_str!("../../ontology/user-tasks.tsv");

pub(super) fn rows() -> Vec<Row> {
    crate::text::rows::<11>(TABLE).filter_map(row).collect()
}

fn row(
    [standard, entity, element, paths, applies, values @ ..]: [&'static str; 11],
) -> Option<Row> {
    let kind = Kind::from_key(entity)?;
    Some(Row {
        standard,
        kind,
        element,
        key: paths.split([' ', '/']).next()?,
        paths: paths
            .split(' ')
            .map(|path| Path::new(kind, path))
            .collect::<Option<_>>()?,
        applies: match applies {
            "all" => Applies::All,
            "stated" => Applies::Stated,
            name => Applies::To(Material::from_name(name)?),
        },
        values: values.map(|value| value.parse().unwrap_or(0)),
    })
}

impl Path {
    fn new(mut kind: Kind, keys: &str) -> Option<Self> {
        let step = |key| match Relationship::from_key(key) {
            Some(relationship) => {
                let step = Step::relationship(relationship, kind);
                kind = *relationship.targets(kind).first()?;
                Some(step)
            }
            None => Step::attribute(Attribute::from_key(key)?, kind),
        };
        keys.split('/').map(step).collect::<Option<_>>().map(Self)
    }

    pub fn on<'a>(&self, graph: &'a Graph) -> Vec<Bound<'a>> {
        self.0.iter().map(|step| step.on(graph)).collect()
    }
}

impl Step {
    pub fn attribute(attribute: Attribute, kind: Kind) -> Option<Self> {
        Some(Self {
            forwards: vec![attribute.element(kind)?],
            ..Self::default()
        })
    }

    pub fn relationship(relationship: Relationship, kind: Kind) -> Self {
        let inverses = relationship
            .inverse()
            .into_iter()
            .flat_map(Relationship::elements);
        Self {
            forwards: relationship
                .elements()
                .filter(|row| row.domain.admits_kind(kind))
                .collect(),
            backwards: inverses
                .filter(|row| row.range().admits_kind(kind))
                .collect(),
        }
    }

    pub fn on<'a>(&self, graph: &'a Graph) -> Bound<'a> {
        let ids = |elements: &[&Element]| {
            elements
                .iter()
                .filter_map(|element| graph.iri(element.iri()))
                .collect()
        };
        Bound {
            graph,
            forwards: ids(&self.forwards),
            backwards: ids(&self.backwards),
        }
    }
}

impl Bound<'_> {
    pub fn from(&self, node: Id) -> impl Iterator<Item = Id> {
        let objects = self
            .forwards
            .iter()
            .flat_map(move |&predicate| self.graph.objects(node, predicate));
        objects.chain(
            self.backwards
                .iter()
                .flat_map(move |&predicate| self.graph.subjects(predicate, node)),
        )
    }
}

pub(super) fn leads_anywhere(path: &[Bound<'_>], node: Id) -> bool {
    path.split_first()
        .is_none_or(|(step, rest)| step.from(node).any(|next| leads_anywhere(rest, next)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_names_keys_that_its_entity_has() {
        for cells in crate::text::rows::<11>(TABLE) {
            assert!(row(cells).is_some(), "{cells:?}");
        }
    }
}
