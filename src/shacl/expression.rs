//! The node expressions of SHACL's advanced features, each of which gives a set of nodes.

use oxigraph::model::Term;

use super::compile::Compiler;
use super::engine::Run;
use super::path::Path;
use super::shape::ShapeIndex;
use super::source::Checked;
use crate::graph::Id;
use crate::{Error, Result};

/// The most parts in one expression. One that contains itself would have no end.
const MAX_PARTS: usize = 500;
/// The most calls that one function expression makes for one focus node.
const MAX_CALLS: usize = 1_000_000;

pub(super) enum Expression {
    Focus,
    Constant(Term),
    Path {
        path: Path,
        nodes: Box<Self>,
    },
    Filter {
        shape: ShapeIndex,
        nodes: Box<Self>,
    },
    Union(Vec<Self>),
    Intersection(Vec<Self>),
    /// A function, by its place among those of the shapes graph.
    Call {
        function: usize,
        arguments: Vec<Self>,
    },
}

impl Expression {
    /// The shapes that it filters by.
    pub fn shapes(&self) -> Vec<ShapeIndex> {
        match self {
            Self::Focus | Self::Constant(_) => Vec::new(),
            Self::Path { nodes, .. } => nodes.shapes(),
            Self::Filter { shape, nodes } => [vec![*shape], nodes.shapes()].concat(),
            Self::Union(parts)
            | Self::Intersection(parts)
            | Self::Call {
                arguments: parts, ..
            } => parts.iter().flat_map(Self::shapes).collect(),
        }
    }
}

impl Compiler<'_> {
    pub(super) fn expression(&mut self, node: Id) -> Checked<Expression> {
        self.part(node, &mut 0)
    }

    fn part(&mut self, node: Id, count: &mut usize) -> Checked<Expression> {
        *count += 1;
        if *count > MAX_PARTS {
            return Err(format!(
                "a node expression contains itself or has more than {MAX_PARTS} parts"
            ));
        }
        let term = self.source.term(node);
        if self.source.shacl_name(node) == Some("this") {
            return Ok(Expression::Focus);
        }
        if !term.is_blank() {
            return Ok(Expression::Constant(term.to_term()));
        }
        if let Some(list) = self.source.optional(node, "sh:union")? {
            return self.parts("sh:union", list, count).map(Expression::Union);
        }
        if let Some(list) = self.source.optional(node, "sh:intersection")? {
            let parts = self.parts("sh:intersection", list, count)?;
            return Ok(Expression::Intersection(parts));
        }
        let nodes = Box::new(match self.source.optional(node, "sh:nodes")? {
            Some(nodes) => self.part(nodes, count)?,
            None => Expression::Focus,
        });
        if let Some(shape) = self.source.optional(node, "sh:filterShape")? {
            let shape = self.reference("sh:filterShape", shape)?;
            return Ok(Expression::Filter { shape, nodes });
        }
        if let Some(path) = self.source.optional(node, "sh:path")? {
            let path = Path::read(&self.source, path)?;
            return Ok(Expression::Path { path, nodes });
        }
        self.call(node, count)
    }

    fn call(&mut self, node: Id, count: &mut usize) -> Checked<Expression> {
        let triples = self.source.graph.about(node);
        for &[_, predicate, list] in triples {
            if let Ok(function) = self.source.functions.binary_search(&predicate) {
                let arguments = self.parts(&self.source.show(predicate), list, count)?;
                return Ok(Expression::Call {
                    function,
                    arguments,
                });
            }
        }
        Err(match triples.first() {
            Some(&[_, predicate, _]) => format!(
                "{} is neither a kind of node expression nor a sh:SPARQLFunction",
                self.source.show(predicate)
            ),
            None => "a node expression is empty".into(),
        })
    }

    fn parts(&mut self, property: &str, list: Id, count: &mut usize) -> Checked<Vec<Expression>> {
        let members = self.source.list(property, list)?.into_iter();
        members.map(|member| self.part(member, count)).collect()
    }
}

impl Run<'_> {
    /// The nodes that an expression gives for a focus node, each once.
    pub(super) fn evaluate(&mut self, expression: &Expression, focus: Id) -> Result<Vec<Term>> {
        let terms = self.context.terms;
        let mut output = Vec::new();
        match expression {
            Expression::Focus => output.push(terms.get(focus).to_term()),
            Expression::Constant(term) => output.push(term.clone()),
            Expression::Path { path, nodes } => {
                for node in self.evaluate(nodes, focus)? {
                    let values = terms.find_term(&node).map(|node| path.values(terms, node));
                    output.extend(
                        values
                            .into_iter()
                            .flatten()
                            .map(|id| terms.get(id).to_term()),
                    );
                }
            }
            Expression::Filter { shape, nodes } => {
                for node in self.evaluate(nodes, focus)? {
                    if self.term_conforms(*shape, &node)? {
                        output.push(node);
                    }
                }
            }
            Expression::Union(parts) => {
                for part in parts {
                    output.extend(self.evaluate(part, focus)?);
                }
            }
            Expression::Intersection(parts) => {
                for (at, part) in parts.iter().enumerate() {
                    let nodes = self.evaluate(part, focus)?;
                    if at == 0 {
                        output = nodes;
                    } else {
                        let nodes: hashbrown::HashSet<Term> = nodes.into_iter().collect();
                        output.retain(|node| nodes.contains(node));
                    }
                }
            }
            Expression::Call {
                function,
                arguments,
            } => {
                for call in self.combinations(arguments, focus)? {
                    output.extend(terms.functions[*function].call(&call, terms, 0)?);
                }
            }
        }
        output.sort_by_cached_key(Term::to_string);
        output.dedup();
        Ok(output)
    }

    /// Each way to take one node from each argument. One that has none is left unbound.
    fn combinations(
        &mut self,
        arguments: &[Expression],
        focus: Id,
    ) -> Result<Vec<Vec<Option<Term>>>> {
        let mut calls = vec![Vec::new()];
        for argument in arguments {
            let mut nodes: Vec<_> = self
                .evaluate(argument, focus)?
                .into_iter()
                .map(Some)
                .collect();
            if nodes.is_empty() {
                nodes.push(None);
            }
            if calls.len().saturating_mul(nodes.len()) > MAX_CALLS {
                return Err(Error::usage(
                    "a node expression calls a function more than a million times for one node",
                ));
            }
            let mut longer = Vec::new();
            for call in &calls {
                for node in &nodes {
                    longer.push([call.as_slice(), std::slice::from_ref(node)].concat());
                }
            }
            calls = longer;
        }
        Ok(calls)
    }
}
