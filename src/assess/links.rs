//! How many headings lead out of the catalogue, and which of the rest are used most.

use hashbrown::HashMap;
use serde::Serialize;

use super::{Example, example, rounded};
use crate::graph::{Graph, Id};

use crate::model::{Attribute, Kind, Relationship};

#[derive(Serialize)]
pub(super) struct Links {
    /// "agents", "subjects" or "genres".
    pub headings: &'static str,
    pub total: usize,
    pub linked: usize,
    /// From 0 to 100.
    pub share: f64,
    /// The commonest first.
    pub unlinked: Vec<Unlinked>,
}

#[derive(Serialize)]
pub(super) struct Unlinked {
    pub uses: usize,
    #[serde(flatten)]
    pub heading: Example,
}

pub(super) fn of(graph: &Graph, examples: usize) -> Vec<Links> {
    use Relationship::{
        AssociatedWith, CreatedBy, HasGenre, OwnedBy, ProducedBy, RealizedBy, Subject,
    };
    let credits = uses(
        graph,
        &[CreatedBy, RealizedBy, ProducedBy, OwnedBy, AssociatedWith],
    );
    let mut agents = HashMap::new();
    for kind in [Kind::Person, Kind::Family, Kind::CorporateBody] {
        agents.extend(
            super::instances(graph, kind)
                .map(|agent| (agent, credits.get(&agent).copied().unwrap_or(0))),
        );
    }
    let mut subjects = uses(graph, &[Subject]);
    subjects.retain(|&subject, _| !has(graph, subject, Attribute::Notation));
    let groups = [
        ("agents", agents),
        ("subjects", subjects),
        ("genres", uses(graph, &[HasGenre])),
    ];
    groups
        .into_iter()
        .filter(|(_, uses)| !uses.is_empty())
        .map(|(headings, uses)| tally(graph, headings, &uses, examples))
        .collect()
}

/// How often each entity is at the end of these relationships.
fn uses(graph: &Graph, relationships: &[Relationship]) -> HashMap<Id, usize> {
    let mut uses = HashMap::new();
    let elements = relationships
        .iter()
        .flat_map(|relationship| relationship.elements());
    for predicate in elements.filter_map(|element| graph.iri(element.iri())) {
        for object in graph
            .matching([None, Some(predicate), None])
            .map(|[_, _, object]| object)
        {
            *uses.entry(object).or_default() += 1;
        }
    }
    uses
}

fn has(graph: &Graph, entity: Id, attribute: Attribute) -> bool {
    let elements = attribute.elements();
    let mut predicates = elements.filter_map(|element| graph.iri(element.iri()));
    predicates.any(|predicate| graph.objects(entity, predicate).next().is_some())
}

fn tally(
    graph: &Graph,
    headings: &'static str,
    uses: &HashMap<Id, usize>,
    examples: usize,
) -> Links {
    let links = [Attribute::SeeAlso, Attribute::SameAs, Attribute::ExactMatch];
    let mut unlinked: Vec<Id> = uses.keys().copied().collect();
    unlinked.retain(|&entity| !links.iter().any(|&link| has(graph, entity, link)));
    unlinked.sort_unstable_by_key(|entity| (std::cmp::Reverse(uses[entity]), *entity));
    let linked = uses.len() - unlinked.len();
    Links {
        headings,
        total: uses.len(),
        linked,
        share: rounded(100.0 * linked as f64 / uses.len() as f64),
        unlinked: unlinked
            .into_iter()
            .take(examples)
            .map(|entity| Unlinked {
                uses: uses[&entity],
                heading: example(graph, entity),
            })
            .collect(),
    }
}
