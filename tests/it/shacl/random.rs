//! Random shapes, data and ontologies, each from a seed.

use std::fmt::Write;

use crate::fixture::with_prefixes;

const NODES: &[&str] = &["ex:a", "ex:b", "ex:c", "ex:d", "_:x"];
const CLASSES: &[&str] = &["ex:A", "ex:B", "ex:C"];
/// Only nodes are values of these, so they can have a range.
const LINKS: &[&str] = &["ex:p", "ex:q"];
const PROPERTIES: &[&str] = &["ex:p", "ex:q", "ex:r", "ex:s"];
const LITERALS: &[&str] = &[
    "1",
    "2",
    "7",
    "2.5",
    "'a'",
    "'ab'",
    "'B c'",
    "''",
    "'a'@en",
    "'b'@en",
    "'c'@en-gb",
    "'a'@sv",
    "true",
    "'2001-02-03'^^xsd:date",
    "'2010-01-01'^^xsd:date",
    "'x'^^xsd:integer",
];

#[derive(serde::Serialize)]
pub struct Case {
    pub shapes: String,
    pub data: String,
    pub ontology: String,
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let mut maker = Maker {
            state: seed,
            shapes: String::new(),
            count: 0,
        };
        for _ in 0..=maker.below(2) {
            let shape = maker.shape(None, 0);
            let target = maker.target();
            writeln!(maker.shapes, "{shape} {target} .").unwrap();
        }
        Self {
            shapes: with_prefixes(&format!("\n{}", maker.shapes)),
            data: with_prefixes(&maker.data()),
            ontology: with_prefixes(&maker.ontology()),
        }
    }
}

struct Maker {
    state: u64,
    shapes: String,
    count: usize,
}

impl Maker {
    /// SplitMix64, so that a seed gives the same case with any version of any crate.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    fn data(&mut self) -> String {
        let mut data = String::from("\n");
        for _ in 0..6 + self.below(14) {
            let subject = self.pick(NODES);
            let (predicate, object) = match self.below(5) {
                0 => ("a", self.pick(CLASSES)),
                1 => (self.pick(LINKS), self.pick(NODES)),
                2 => (self.pick(PROPERTIES), self.pick(NODES)),
                _ => (self.pick(&["ex:r", "ex:s"]), self.pick(LITERALS)),
            };
            writeln!(data, "{subject} {predicate} {object} .").unwrap();
        }
        data
    }

    fn ontology(&mut self) -> String {
        let mut axioms = String::from("\nex:A a rdfs:Class .\n");
        for _ in 0..self.below(5) {
            let [subject, predicate, object] = match self.below(4) {
                0 => [self.pick(CLASSES), "subClassOf", self.pick(CLASSES)],
                1 => [self.pick(LINKS), "subPropertyOf", self.pick(PROPERTIES)],
                2 => [self.pick(PROPERTIES), "domain", self.pick(CLASSES)],
                _ => [self.pick(LINKS), "range", self.pick(CLASSES)],
            };
            writeln!(axioms, "{subject} rdfs:{predicate} {object} .").unwrap();
        }
        axioms
    }

    fn target(&mut self) -> String {
        match self.below(5) {
            0 => format!(
                "sh:targetNode {}, {}",
                self.pick(&NODES[..4]),
                self.constant()
            ),
            1 => format!("sh:targetSubjectsOf {}", self.pick(PROPERTIES)),
            2 => format!("sh:targetObjectsOf {}", self.pick(PROPERTIES)),
            _ => format!("sh:targetClass {}", self.pick(CLASSES)),
        }
    }

    fn constant(&mut self) -> &'static str {
        let choices = [&NODES[..4], LITERALS][self.below(2)];
        self.pick(choices)
    }

    fn path(&mut self, depth: usize) -> String {
        let operator = match self.below(if depth < 2 { 14 } else { 1 }) {
            8 => return format!("({} {})", self.path(depth + 1), self.path(depth + 1)),
            9 => {
                let [first, second] = [self.path(depth + 1), self.path(depth + 1)];
                return format!("[ sh:alternativePath ({first} {second}) ]");
            }
            10 => "inverse",
            11 => "zeroOrMore",
            12 => "oneOrMore",
            13 => "zeroOrOne",
            _ => return self.pick(PROPERTIES).into(),
        };
        format!("[ sh:{operator}Path {} ]", self.path(depth + 1))
    }

    /// Writes a shape, and returns its name.
    fn shape(&mut self, path: Option<String>, depth: usize) -> String {
        self.count += 1;
        let name = format!("ex:S{}", self.count);
        let mut statements = vec![match &path {
            Some(path) => format!("a sh:PropertyShape ; sh:path {path}"),
            None => "a sh:NodeShape".into(),
        }];
        let mut kinds: Vec<usize> = (0..=self.below(3)).map(|_| self.below(30)).collect();
        // Many a parameter may have only one value.
        kinds.sort_unstable();
        kinds.dedup();
        for kind in kinds {
            statements.extend(match kind {
                0..12 => Some(self.value_constraint(kind)),
                12..20 if path.is_some() => Some(self.path_constraint(kind - 12, depth)),
                _ if depth < 2 => Some(self.nested_constraint(kind, path.is_some(), depth + 1)),
                _ => None,
            });
        }
        writeln!(self.shapes, "{name} {} .", statements.join(" ; ")).unwrap();
        name
    }

    fn value_constraint(&mut self, kind: usize) -> String {
        let bounds = &["1", "2.5", "'ab'", "'2005-01-01'^^xsd:date"];
        let (parameter, value) = match kind {
            0 | 1 => ("class", self.pick(CLASSES)),
            2 => (
                "datatype",
                self.pick(&["xsd:string", "xsd:integer", "xsd:date", "rdf:langString"]),
            ),
            3 => (
                "nodeKind",
                self.pick(&[
                    "sh:IRI",
                    "sh:Literal",
                    "sh:BlankNodeOrIRI",
                    "sh:IRIOrLiteral",
                ]),
            ),
            4 => (
                self.pick(&["minInclusive", "minExclusive"]),
                self.pick(bounds),
            ),
            5 => (
                self.pick(&["maxInclusive", "maxExclusive"]),
                self.pick(bounds),
            ),
            6 => (
                self.pick(&["minLength", "maxLength"]),
                self.pick(&["1", "2", "3"]),
            ),
            7 => (
                "pattern",
                self.pick(&["'^a'", "'b$'", "'^b' ; sh:flags 'i'", r"'^\\d+$'"]),
            ),
            8 => ("languageIn", self.pick(&["('en')", "('sv' 'en-GB')"])),
            9 => ("hasValue", self.constant()),
            10 => (self.pick(&["equals", "disjoint"]), self.pick(PROPERTIES)),
            _ => {
                return format!(
                    "sh:in ({} {} {})",
                    self.constant(),
                    self.constant(),
                    self.constant()
                );
            }
        };
        format!("sh:{parameter} {value}")
    }

    fn path_constraint(&mut self, kind: usize, depth: usize) -> String {
        match kind {
            0 => format!("sh:minCount {}", 1 + self.below(2)),
            1 => format!("sh:maxCount {}", self.below(3)),
            2 => "sh:uniqueLang true".into(),
            3 => format!("sh:lessThan {}", self.pick(PROPERTIES)),
            4 => format!("sh:lessThanOrEquals {}", self.pick(PROPERTIES)),
            5 => {
                let shape = self.shape(None, depth + 1);
                let bound = self.pick(&["MinCount 1", "MinCount 2", "MaxCount 0", "MaxCount 1"]);
                let apart = self.pick(&["true", "false"]);
                format!("sh:qualifiedValueShape {shape} ; sh:qualified{bound} ; sh:qualifiedValueShapesDisjoint {apart}")
            }
            6 => "sh:severity sh:Warning".into(),
            _ => "sh:sparql [ sh:select 'SELECT $this ?value { $this $PATH ?value FILTER isIRI(?value) }' ]".into(),
        }
    }

    fn nested_constraint(&mut self, kind: usize, has_path: bool, depth: usize) -> String {
        match kind {
            20 => format!("sh:not {}", self.shape(None, depth)),
            21 => format!("sh:node {}", self.shape(None, depth)),
            22..25 => {
                let path = self.path(0);
                let members = [self.shape(None, depth), self.shape(Some(path), depth)];
                format!(
                    "sh:{} ({})",
                    ["and", "or", "xone"][kind - 22],
                    members.join(" ")
                )
            }
            25 if !has_path => {
                let ignored = self.pick(&["rdf:type", "rdf:type ex:p", "ex:r"]);
                format!("sh:closed true ; sh:ignoredProperties ({ignored})")
            }
            _ => {
                let path = self.path(0);
                format!("sh:property {}", self.shape(Some(path), depth))
            }
        }
    }
}
