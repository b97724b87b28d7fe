//! How well a catalogue supports the user tasks of FRBR and FRAD.
//!
//! `table` gives each element's value for each task, and `material` says which entities it applies
//! to. A task's score is the value that is present, as a share of the value that could be.

mod html;
mod links;
mod material;
mod table;
mod text;

use rayon::prelude::*;
use serde::Serialize;

use self::material::Materials;
use self::table::{Applies, Row, TASKS};
use crate::graph::{Graph, Id};
use crate::iri::namespace::{RDF_TYPE, RDFS_LABEL};
use crate::{Kind, Relationship};

#[derive(Serialize)]
pub(crate) struct Assessment {
    manifestations: usize,
    standards: Vec<Standard>,
    links: Vec<links::Links>,
}

#[derive(Serialize)]
struct Standard {
    name: &'static str,
    tasks: Vec<Task>,
    /// The missing elements, the costliest first.
    gaps: Vec<Gap>,
}

#[derive(Serialize)]
struct Task {
    name: &'static str,
    /// From 0 to 100.
    score: f64,
}

#[derive(Serialize)]
struct Gap {
    entity: String,
    element: &'static str,
    /// The key in entity files that would mend it.
    key: &'static str,
    applicable: usize,
    missing: usize,
    /// The points that mending it would add to the scores of its tasks together.
    points: f64,
    tasks: Vec<&'static str>,
    examples: Vec<Example>,
}

#[derive(Serialize)]
struct Example {
    iri: String,
    label: String,
    location: Option<String>,
}

/// What one row of the table found.
struct Tally<'a> {
    row: &'a Row,
    applicable: usize,
    missing: Vec<Id>,
}

impl Assessment {
    /// `examples` is how many entities to name for each gap.
    pub fn of(graph: &Graph, examples: usize) -> Self {
        graph.pos();
        let materials = Materials::of(graph);
        let rows = table::rows();
        let tallies: Vec<Tally<'_>> = rows
            .par_iter()
            .map(|row| tally(graph, &materials, row))
            .collect();
        let standards = ["FRBR", "FRAD"].map(|name| {
            let tallies: Vec<_> = tallies
                .iter()
                .filter(|tally| tally.row.standard == name)
                .collect();
            standard(graph, name, &tallies, examples)
        });
        Self {
            manifestations: graph.count(Kind::Manifestation),
            standards: standards.into(),
            links: links::of(graph, examples),
        }
    }
}

fn instances(graph: &Graph, kind: Kind) -> impl Iterator<Item = Id> {
    let class = graph.iri(RDF_TYPE).zip(graph.iri(kind.iri()));
    class
        .into_iter()
        .flat_map(|(is_a, class)| graph.subjects(is_a, class))
}

fn tally<'a>(graph: &Graph, materials: &Materials, row: &'a Row) -> Tally<'a> {
    let paths: Vec<_> = row.paths.iter().map(|path| path.on(graph)).collect();
    let realized = table::Step::relationship(Relationship::RealizedThrough, Kind::Work).on(graph);
    let mut tally = Tally {
        row,
        applicable: 0,
        missing: Vec::new(),
    };
    // A work that is only referred to is not the catalogue's to describe.
    for entity in instances(graph, row.kind)
        .filter(|&work| row.kind != Kind::Work || realized.from(work).next().is_some())
    {
        let is_present = || paths.iter().any(|path| table::leads_anywhere(path, entity));
        match row.applies {
            Applies::Stated => tally.applicable += usize::from(is_present()),
            Applies::To(material) if !materials.includes(entity, material) => {}
            _ => {
                tally.applicable += 1;
                tally.missing.extend((!is_present()).then_some(entity));
            }
        }
    }
    tally
}

fn standard(
    graph: &Graph,
    name: &'static str,
    tallies: &[&Tally<'_>],
    examples: usize,
) -> Standard {
    let possible: [usize; TASKS.len()] = std::array::from_fn(|task| {
        tallies
            .iter()
            .map(|tally| tally.row.values[task] * tally.applicable)
            .sum()
    });
    let cost = |tally: &Tally<'_>, task: usize| {
        100.0 * (tally.row.values[task] * tally.missing.len()) as f64 / possible[task].max(1) as f64
    };
    let tasks = (0..TASKS.len())
        .filter(|&task| possible[task] > 0)
        .map(|task| Task {
            name: TASKS[task],
            score: rounded(100.0 - tallies.iter().map(|tally| cost(tally, task)).sum::<f64>()),
        });
    let mut gaps: Vec<Gap> = (tallies.iter().filter(|tally| !tally.missing.is_empty()))
        .map(|tally| Gap {
            entity: tally.row.kind.noun(),
            element: tally.row.element,
            key: tally.row.key,
            applicable: tally.applicable,
            missing: tally.missing.len(),
            points: rounded((0..TASKS.len()).map(|task| cost(tally, task)).sum()),
            tasks: TASKS
                .into_iter()
                .zip(tally.row.values)
                .filter(|(_, value)| *value > 0)
                .map(|(task, _)| task)
                .collect(),
            examples: tally
                .missing
                .iter()
                .take(examples)
                .map(|&entity| example(graph, entity))
                .collect(),
        })
        .collect();
    gaps.sort_by(|a, b| b.points.total_cmp(&a.points));
    Standard {
        name,
        tasks: tasks.collect(),
        gaps,
    }
}

fn example(graph: &Graph, entity: Id) -> Example {
    let text = |id| {
        graph
            .term(id)
            .text()
            .map_or_else(|| graph.term(id).0.to_owned(), String::from)
    };
    let label = graph
        .iri(RDFS_LABEL)
        .and_then(|label| graph.objects(entity, label).next());
    Example {
        iri: text(entity),
        label: text(label.unwrap_or(entity)),
        location: graph.origin(entity).map(ToString::to_string),
    }
}

fn rounded(points: f64) -> f64 {
    (points.max(0.0) * 10.0).round() / 10.0
}
