//! Small graphs and queries from a seed. They share few terms and variables, so that patterns meet.

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::Triple;

use crate::Graph;

const NODES: &[&str] = &["<a:a>", "<a:b>", "<a:c>", "<a:ab>"];
const PREDICATES: &[&str] = &["<a:p>", "<a:q>", "<a:r>"];
const LITERALS: &[&str] = &[
    "'x'",
    "'xy'",
    "'x y'",
    "'x'@en",
    "'a:a'",
    "1",
    "2",
    "2.5",
    "'2'^^<http://www.w3.org/2001/XMLSchema#decimal>",
    "'z'^^<a:t>",
];
const VARIABLES: &[&str] = &["?a", "?b", "?c", "?d"];

/// SplitMix64.
pub(crate) struct Random {
    state: u64,
    /// How many variables have been made for `BIND` and aggregates, which need new ones.
    made: usize,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self {
            state: seed,
            made: 0,
        }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    pub fn graph(&mut self) -> Graph {
        let mut turtle = String::new();
        for _ in 0..8 + self.below(25) {
            turtle += &self.fill("$node $predicate $term .\n", 0);
        }
        let quads = RdfParser::from_format(RdfFormat::Turtle).for_slice(&turtle);
        quads.map(|quad| Triple::from(quad.unwrap())).collect()
    }

    pub fn query(&mut self) -> String {
        self.made = 0;
        self.expand("query", 3)
    }

    /// Replaces each `$name` by something of that name.
    fn fill(&mut self, template: &str, depth: usize) -> String {
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let end = part
                .find(|c: char| !c.is_ascii_lowercase())
                .unwrap_or(part.len());
            text += &self.expand(&part[..end], depth);
            text += &part[end..];
        }
        text
    }

    fn expand(&mut self, name: &str, depth: usize) -> String {
        let choices: &[&str] = match (name, depth) {
            ("new", _) => {
                self.made += 1;
                return format!("?n{}", self.made);
            }
            ("old", _) => return format!("?n{}", 1 + self.below(self.made + 1)),
            ("node", _) => NODES,
            ("predicate", _) => PREDICATES,
            ("literal", _) => LITERALS,
            ("variable", _) => VARIABLES,
            ("term", _) => &["$node", "$literal"],
            ("subject", _) => &[
                "$variable",
                "$variable",
                "$variable",
                "$variable",
                "$node",
                "[]",
            ],
            ("object", _) => &[
                "$variable",
                "$variable",
                "$variable",
                "$variable",
                "$term",
                "[]",
                "$old",
            ],
            ("cell", _) => &["$term", "$node", "UNDEF"],
            ("operand", _) => &["$variable", "$variable", "$variable", "$term", "$old"],
            ("path", 0) => &["$predicate"],
            ("path", _) => &[
                "$predicate",
                "$predicate",
                "(^$path)",
                "($path/$path)",
                "($path|$path)",
                "($path*)",
                "($path+)",
                "($path?)",
            ],
            ("triple", _) => &[
                "$subject $predicate $object .",
                "$subject $predicate $object .",
                "$subject $predicate $object .",
                "$subject $variable $object .",
                "$variable $path $variable .",
            ],
            ("group", 0) => &["{ $triple }"],
            ("group", _) => &[
                "{ $triple }",
                "{ $triple $part }",
                "{ $part $part }",
                "{ $triple $part $part }",
            ],
            ("part", 0) => &["$triple"],
            ("part", _) => PARTS,
            ("test", 0) => &["BOUND($variable)"],
            ("test", _) => TESTS,
            ("value", _) => VALUES,
            ("aggregate", _) => AGGREGATES,
            _ => QUERIES,
        };
        let template = self.pick(choices);
        self.fill(
            template,
            depth - usize::from(depth > 0 && ["group", "path", "test"].contains(&name)),
        )
    }
}

const PARTS: &[&str] = &[
    "$triple",
    "$triple",
    "$group",
    "OPTIONAL $group",
    "OPTIONAL $group",
    "$group UNION $group",
    "MINUS $group",
    "FILTER($test)",
    "FILTER($test)",
    "BIND($value AS $new)",
    "VALUES $variable { $cell $cell }",
    "VALUES (?a ?b) { ($cell $cell) ($cell $cell) ($cell $cell) }",
    "{ SELECT DISTINCT $variable $group }",
    "{ SELECT ?a ?b $group }",
    "{ SELECT ?a (COUNT(*) AS $new) $group GROUP BY ?a }",
];

const TESTS: &[&str] = &[
    "$variable = $operand",
    "$variable = $term",
    "$variable != $operand",
    "$variable < $operand",
    "sameTerm($variable, $operand)",
    "$variable IN ($term, $term)",
    "$variable NOT IN ($operand)",
    "STR($variable) = $literal",
    "STRSTARTS($variable, 'x')",
    "STRSTARTS(STR($variable), 'a:a')",
    "CONTAINS(UCASE($variable), 'Y')",
    "REGEX($variable, '^X.', 'i')",
    "LANG($variable) = 'en'",
    "isIRI($variable)",
    "isLiteral($variable)",
    "BOUND($variable)",
    "!($test)",
    "($test || $test)",
    "($test && $test)",
    "EXISTS { $triple }",
    "NOT EXISTS { $triple $triple FILTER($test) }",
];

const VALUES: &[&str] = &[
    "$operand",
    "$variable + 1",
    "STRLEN($variable)",
    "CONCAT($variable, 'y')",
    "STRAFTER($variable, 'x')",
    "SUBSTR($variable, 1, 1)",
    "COALESCE($variable, $operand)",
    "IF($test, $operand, $operand)",
];

const AGGREGATES: &[&str] = &[
    "COUNT(*)",
    "COUNT($variable)",
    "COUNT(DISTINCT $variable)",
    "SUM($variable)",
    "SUM(STRLEN(STR($variable)))",
    "AVG(DISTINCT STRLEN(STR($variable)))",
    "MIN(STR($variable))",
    "MAX(STR($variable))",
    "STRLEN(GROUP_CONCAT(STR($variable)))",
];

const QUERIES: &[&str] = &[
    "SELECT * $group",
    "SELECT * $group",
    "SELECT $variable $group",
    "SELECT DISTINCT $variable $group",
    "SELECT ($aggregate AS ?x) ($aggregate AS ?y) $group",
    "SELECT ?a ($aggregate AS ?x) $group GROUP BY ?a",
    "SELECT ?x (COUNT(*) AS ?y) $group GROUP BY ($value AS ?x) HAVING (COUNT(*) > 1)",
    "SELECT ?a ?b $group ORDER BY DESC(STR(?a)) STR(?b) LANG(?a) LANG(?b) DATATYPE(?a) DATATYPE(?b) LIMIT 3 OFFSET 1",
    "ASK $group",
    "CONSTRUCT { ?a <a:p> ?b . ?c ?d 1 } $group",
];
