//! SHACL property paths.

use hashbrown::HashSet;
use smallvec::SmallVec;

use super::source::{Checked, Source};
use super::terms::{Constant, Terms};
use crate::graph::Id;
use crate::graph::term::Encoded;

/// Most nodes have few values, and these then need no allocation.
pub(super) type Nodes = SmallVec<[Id; 6]>;

/// The most steps in one path. A path that contains itself would have no end.
const MAX_STEPS: usize = 500;

#[derive(Clone, Debug)]
pub(super) enum Path {
    /// A predicate, with its IRI in angle brackets.
    Predicate(Constant, Box<str>),
    Sequence(Vec<Self>),
    Alternative(Vec<Self>),
    Unary(Operator, Box<Self>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Inverse,
    ZeroOrMore,
    OneOrMore,
    ZeroOrOne,
}

impl Operator {
    const ALL: [Self; 4] = [
        Self::Inverse,
        Self::ZeroOrMore,
        Self::OneOrMore,
        Self::ZeroOrOne,
    ];

    fn property(self) -> &'static str {
        match self {
            Self::Inverse => "sh:inversePath",
            Self::ZeroOrMore => "sh:zeroOrMorePath",
            Self::OneOrMore => "sh:oneOrMorePath",
            Self::ZeroOrOne => "sh:zeroOrOnePath",
        }
    }
}

impl Path {
    pub fn read(source: &Source<'_>, node: Id) -> Checked<Self> {
        Self::read_within(source, node, &mut 0)
    }

    fn read_within(source: &Source<'_>, node: Id, steps: &mut usize) -> Checked<Self> {
        *steps += 1;
        if *steps > MAX_STEPS {
            return Err(format!(
                "sh:path contains itself or has more than {MAX_STEPS} steps"
            ));
        }
        if source.term(node).iri().is_some() {
            return Ok(Self::Predicate(Constant(node), source.term(node).0.into()));
        }
        let mut members = |property, head| -> Checked<Vec<Self>> {
            let members = source.list(property, head)?;
            if members.len() < 2 {
                return Err(format!(
                    "a list in {property} must have at least two members"
                ));
            }
            members
                .into_iter()
                .map(|member| Self::read_within(source, member, steps))
                .collect()
        };
        if !source.all(node, "rdf:first").is_empty() {
            return members("sh:path", node).map(Self::Sequence);
        }
        if let Some(list) = source.optional(node, "sh:alternativePath")? {
            return members("sh:alternativePath", list).map(Self::Alternative);
        }
        for operator in Operator::ALL {
            if let Some(inner) = source.optional(node, operator.property())? {
                return Ok(Self::Unary(
                    operator,
                    Box::new(Self::read_within(source, inner, steps)?),
                ));
            }
        }
        source.expect("sh:path", node, "an IRI, a list or a path expression", None)
    }

    /// The nodes that the path leads to, sorted and distinct.
    pub fn values(&self, terms: &Terms<'_>, focus: Id) -> Nodes {
        self.follow(terms, &[focus], false)
    }

    fn follow(&self, terms: &Terms<'_>, from: &[Id], backwards: bool) -> Nodes {
        let mut nodes = Nodes::new();
        match self {
            Self::Predicate(predicate, _) if backwards => {
                nodes.extend(
                    from.iter()
                        .flat_map(|&node| terms.data.subjects(terms.of(*predicate), node)),
                );
            }
            Self::Predicate(predicate, _) => {
                nodes.extend(
                    from.iter()
                        .flat_map(|&node| terms.data.objects(node, terms.of(*predicate))),
                );
            }
            Self::Sequence(steps) => {
                let step = |nodes: Nodes, path: &Self| path.follow(terms, &nodes, backwards);
                nodes = if backwards {
                    steps.iter().rev().fold(from.into(), step)
                } else {
                    steps.iter().fold(from.into(), step)
                };
            }
            Self::Alternative(paths) => {
                nodes.extend(
                    paths
                        .iter()
                        .flat_map(|path| path.follow(terms, from, backwards)),
                );
            }
            Self::Unary(Operator::Inverse, path) => nodes = path.follow(terms, from, !backwards),
            Self::Unary(operator, path) => {
                nodes = path.follow(terms, from, backwards);
                if *operator != Operator::ZeroOrOne && !nodes.is_empty() {
                    let mut seen: HashSet<Id> = nodes.iter().copied().collect();
                    let mut frontier = nodes.clone();
                    while !frontier.is_empty() {
                        frontier = path.follow(terms, &frontier, backwards);
                        frontier.retain(|node| seen.insert(*node));
                        nodes.extend_from_slice(&frontier);
                    }
                }
                if *operator != Operator::OneOrMore {
                    nodes.extend_from_slice(from);
                }
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// The path in SPARQL's syntax, with each predicate as `show` gives it.
    pub fn to_sparql(&self, show: &dyn Fn(Encoded<'_>) -> String) -> String {
        let operand = |path: &Self| match path {
            Self::Predicate(..) => path.to_sparql(show),
            _ => format!("({})", path.to_sparql(show)),
        };
        let member = |path: &Self| {
            if matches!(path, Self::Unary(..)) {
                path.to_sparql(show)
            } else {
                operand(path)
            }
        };
        match self {
            Self::Predicate(_, iri) => show(Encoded(iri)),
            Self::Sequence(paths) => paths.iter().map(member).collect::<Vec<_>>().join("/"),
            Self::Alternative(paths) => paths.iter().map(member).collect::<Vec<_>>().join("|"),
            Self::Unary(Operator::Inverse, path) => format!("^{}", operand(path)),
            Self::Unary(Operator::ZeroOrMore, path) => format!("{}*", operand(path)),
            Self::Unary(Operator::OneOrMore, path) => format!("{}+", operand(path)),
            Self::Unary(Operator::ZeroOrOne, path) => format!("{}?", operand(path)),
        }
    }

    pub fn to_turtle(&self, show: &dyn Fn(Encoded<'_>) -> String) -> String {
        let list = |paths: &[Self]| {
            paths
                .iter()
                .map(|path| path.to_turtle(show))
                .collect::<Vec<_>>()
                .join(" ")
        };
        match self {
            Self::Predicate(_, iri) => show(Encoded(iri)),
            Self::Sequence(paths) => format!("( {} )", list(paths)),
            Self::Alternative(paths) => format!("[ sh:alternativePath ( {} ) ]", list(paths)),
            Self::Unary(operator, path) => {
                format!("[ {} {} ]", operator.property(), path.to_turtle(show))
            }
        }
    }
}
