//! Shapes as the engine runs them.

use std::cmp::Ordering;
use std::sync::Arc;

use super::expression::Expression;
use super::path::Path;
use super::sparql::{self, Query};
use super::terms::Constant;
use crate::Severity;
use crate::sparql::regex::Pattern;
use crate::text::Digest;
use oxigraph::model::Literal;

/// The place of a shape in the compiled list.
pub(super) type ShapeIndex = usize;

#[derive(Default)]
pub(super) struct Shape {
    pub path: Option<Path>,
    pub targets: Vec<Target>,
    pub constraints: Vec<Constraint>,
    pub properties: Vec<ShapeIndex>,
    /// Whether it refers to itself, directly or through other shapes.
    pub is_recursive: bool,
}

pub(super) enum Target {
    Node(Constant),
    Class(Constant),
    SubjectsOf(Constant),
    ObjectsOf(Constant),
    Sparql(Box<Query>),
}

pub(super) struct Constraint {
    pub test: Test,
    pub rule: Arc<Rule>,
}

pub(super) enum Test {
    /// Holds or fails for each value node.
    Each(ValueTest),
    MinCount(usize),
    MaxCount(usize),
    UniqueLang,
    HasValue(Constant),
    Equals(Constant),
    Disjoint(Constant),
    LessThan {
        property: Constant,
        or_equal: bool,
    },
    Closed {
        allowed: Vec<Constant>,
    },
    Qualified {
        shape: ShapeIndex,
        siblings: Vec<ShapeIndex>,
        min: usize,
        max: usize,
    },
    Sparql(Box<sparql::Constraint>),
}

pub(super) enum ValueTest {
    Class(Constant),
    Datatype(Box<str>),
    NodeKind {
        iri: bool,
        blank: bool,
        literal: bool,
    },
    /// The value compares with the bound in one of these ways.
    Range(Constant, &'static [Ordering]),
    Length {
        min: usize,
        max: usize,
    },
    Pattern(Box<Pattern>),
    /// The expression gives `true` and nothing else.
    Expression(Box<Expression>),
    LanguageIn(Vec<String>),
    In(Vec<Constant>),
    Not(ShapeIndex),
    And(Vec<ShapeIndex>),
    Or(Vec<ShapeIndex>),
    Xone(Vec<ShapeIndex>),
    Node(ShapeIndex),
}

/// What all the results of one constraint have in common. Terms are in N-Triples form.
#[derive(Debug)]
pub(super) struct Rule {
    pub shape: Box<str>,
    /// The shape's name, or for a blank one the name of the shape that it is part of.
    pub name: String,
    /// Tells rules apart across runs, and depends on no blank node's label.
    pub id: String,
    /// A digest of what it demands and how severely, which tells apart those that share an `id`.
    pub demand: Digest,
    pub component: Box<str>,
    pub sparql_constraint: Option<Box<str>>,
    pub severity: Severity,
    pub severity_iri: Box<str>,
    pub path: Option<Path>,
    pub messages: Vec<Literal>,
    /// The one message to show a person.
    pub summary: String,
}

impl Shape {
    /// The shapes that this one refers to.
    pub fn references(&self) -> Vec<ShapeIndex> {
        let mut shapes = self.properties.clone();
        for constraint in &self.constraints {
            match &constraint.test {
                Test::Each(ValueTest::Not(shape) | ValueTest::Node(shape)) => shapes.push(*shape),
                Test::Each(ValueTest::And(list) | ValueTest::Or(list) | ValueTest::Xone(list)) => {
                    shapes.extend(list)
                }
                Test::Each(ValueTest::Expression(expression)) => shapes.extend(expression.shapes()),
                Test::Qualified {
                    shape, siblings, ..
                } => shapes.extend(siblings.iter().chain([shape])),
                _ => {}
            }
        }
        shapes
    }
}

/// The message in English, else one with no language, else any.
pub(super) fn preferred(messages: &[Literal]) -> Option<&str> {
    let rank = |message: &&Literal| match message.language() {
        Some(tag) if tag == "en" || tag.starts_with("en-") => 0,
        None => 1,
        Some(_) => 2,
    };
    messages.iter().min_by_key(rank).map(Literal::value)
}
