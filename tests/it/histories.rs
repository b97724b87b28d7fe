//! Random histories of a catalogue. After each build, every IRI ever published must lead to what it
//! first named, or be the tombstone of something that is gone.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use wemi::{Converter, Graph, Registry};

use crate::fixture::{Folder, convert_with, iso2709};

/// Each work's title, and a slip in it.
const WORKS: [[&str; 2]; 4] = [
    ["Northern lighthouses", "Northern lighthuoses"],
    ["Salt and the river", "Salt and the rivver"],
    ["Winter gardening", "Wintr gardening"],
    ["Forgotten railways", "Forgoten railways"],
];
/// Each author's names, under one authority number.
const NAMES: [[&str; 2]; 2] = [
    ["Lee, Ann", "Hartley, Beatrice"],
    ["Ek, Bo", "Strand, Bosse"],
];
const RECORDS: usize = 8;

#[derive(Clone, Copy, Debug)]
enum Step {
    DeleteOrReturn(usize),
    Edit(usize),
    Respell(usize),
    Rename(usize),
    ChangeAgency,
    Merge(usize, usize),
    Split(usize),
    Undo,
}

#[derive(Default)]
struct Catalogue {
    is_present: [bool; RECORDS],
    edits: [usize; RECORDS],
    spellings: [usize; WORKS.len()],
    names: [usize; NAMES.len()],
    agency: usize,
    /// A decision and two records.
    overrides: Vec<(&'static str, usize, usize)>,
}

fn work_of(record: usize) -> usize {
    record % WORKS.len()
}

impl Catalogue {
    fn apply(&mut self, step: Step) {
        match step {
            Step::DeleteOrReturn(record) => self.is_present[record] ^= true,
            Step::Edit(record) => self.edits[record] += 1,
            Step::Respell(record) => self.spellings[work_of(record)] ^= 1,
            Step::Rename(record) => self.names[record % NAMES.len()] ^= 1,
            Step::ChangeAgency => self.agency += 1,
            Step::Merge(a, b) => self.overrides.push(("merge", a, b)),
            Step::Split(record) => {
                self.overrides
                    .push(("split", record, (record + WORKS.len()) % RECORDS))
            }
            Step::Undo => drop(self.overrides.pop()),
        }
    }

    fn build(&self, registry: Registry) -> Graph {
        let mut text = String::from("001 x\n245 00 $aAlways there\n\n");
        for record in (0..RECORDS).filter(|&record| self.is_present[record]) {
            let agency = ["", "003 A\n", "003 B\n"][self.agency % 3];
            let author = record % NAMES.len();
            let name = NAMES[author][self.names[author]];
            let title = WORKS[work_of(record)][self.spellings[work_of(record)]];
            let edits = self.edits[record];
            text += &format!(
                "001 {record}\n{agency}100 1# $a{name}$0(X){author}\n245 10 $a{title}\n500 ## $aEdit {edits}\n\n"
            );
        }
        let mut overrides = String::from("decision,record,other_record\n");
        for (decision, a, b) in &self.overrides {
            overrides += &format!("{decision},{a},{b}\n");
        }
        // The registry goes through its file, as between two builds.
        let folder = Folder::new();
        let mut stored = Vec::new();
        registry.write(&mut stored).unwrap();
        folder
            .write("registry.tsv", stored)
            .write("overrides.csv", overrides);
        let converter = Converter::default()
            .with_registry(Registry::open(folder.path("registry.tsv")).unwrap())
            .with_overrides(folder.path("overrides.csv"))
            .unwrap();
        convert_with(converter, &[("a.mrc", &iso2709(&text))]).graph
    }
}

/// A published graph, by its records.
#[derive(Default)]
struct Published {
    /// The records that each manifestation, expression, work and person stands for.
    records: BTreeMap<String, Vec<usize>>,
    successors: BTreeMap<String, String>,
    retired: Vec<String>,
}

impl Published {
    fn of(graph: &Graph) -> Self {
        let pairs = |end: &str| {
            let triples = graph
                .triples()
                .filter(|triple| triple.predicate.as_str().ends_with(end));
            triples
                .map(|it| (it.subject.to_string(), it.object.to_string()))
                .collect::<Vec<_>>()
        };
        let mut published = Self::default();
        for (manifestation, number) in pairs("terms/identifier") {
            if let Ok(record) = number.trim_matches('"').parse() {
                published.records.insert(manifestation, vec![record]);
            }
        }
        for upwards in ["P2004", "P2002"] {
            for (below, above) in pairs(upwards) {
                let records = published.records.get(&below).cloned().unwrap_or_default();
                published.records.entry(above).or_default().extend(records);
            }
        }
        published.records.retain(|_, records| !records.is_empty());
        for (person, label) in pairs("#label")
            .into_iter()
            .filter(|(iri, _)| iri.contains("/person/"))
        {
            let author = NAMES
                .iter()
                .position(|names| names.contains(&label.trim_matches('"')))
                .unwrap();
            published
                .records
                .insert(person, (author..RECORDS).step_by(NAMES.len()).collect());
        }
        published.successors = pairs("isReplacedBy").into_iter().collect();
        published.retired = pairs("#deprecated")
            .into_iter()
            .map(|(iri, _)| iri)
            .collect();
        published
            .records
            .retain(|iri, _| !published.retired.contains(iri));
        published
    }
}

fn check(start: [bool; RECORDS], builds: &[Vec<Step>]) {
    let mut catalogue = Catalogue {
        is_present: start,
        ..Catalogue::default()
    };
    let mut registry = Registry::default();
    let mut first_named: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for steps in [Vec::new()].iter().chain(builds) {
        for &step in steps {
            catalogue.apply(step);
        }
        let graph = catalogue.build(registry);
        registry = graph.registry().unwrap().clone();
        let published = Published::of(&graph);
        for (iri, first) in &first_named {
            let leads_to = published
                .records
                .get(published.successors.get(iri).unwrap_or(iri));
            let is_gone = first.iter().all(|&record| !catalogue.is_present[record]);
            if is_gone {
                assert!(
                    leads_to.is_some() || published.retired.contains(iri),
                    "{iri} is lost"
                );
                continue;
            }
            // A work is the same in any of its editions.
            let is_same = |record: &usize| match iri.contains("/manifestation/") {
                true => first.contains(record),
                false => first.iter().any(|&own| work_of(own) == work_of(*record)),
            };
            assert!(
                leads_to.is_some_and(|now| now.iter().any(is_same)),
                "{iri} named {first:?}, and leads to {leads_to:?}"
            );
        }
        for (iri, records) in published.records {
            first_named.entry(iri).or_insert(records);
        }
    }
}

#[test]
fn every_iri_leads_to_what_it_first_named() {
    let record = || 0..RECORDS;
    let step = prop_oneof![
        3 => record().prop_map(Step::DeleteOrReturn),
        1 => record().prop_map(Step::Edit),
        1 => record().prop_map(Step::Respell),
        1 => record().prop_map(Step::Rename),
        1 => Just(Step::ChangeAgency),
        2 => (record(), record()).prop_map(|(a, b)| Step::Merge(a, b)),
        1 => record().prop_map(Step::Split),
        2 => Just(Step::Undo),
    ];
    let history = (
        any::<[bool; RECORDS]>(),
        prop::collection::vec(prop::collection::vec(step, 1..3), 1..10),
    );
    let config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&history, |(start, builds)| {
        check(start, &builds);
        Ok(())
    });
    outcome.unwrap();
}
