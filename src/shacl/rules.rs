//! The rules of SHACL's advanced features, which derive triples from the data.
//!
//! Rules run in the order of their shapes' `sh:order`, then of their own. Each sees what the
//! earlier ones have derived.

use hashbrown::HashSet;
use oxigraph::model::Term;

use super::compile::Compiler;
use super::engine::{self, Context, Run};
use super::expression::Expression;
use super::inference::Draft;
use super::shape::ShapeIndex;
use super::source::Checked;
use super::sparql::Construct;
use super::terms::Terms;
use super::{Prepared, Shapes};
use crate::graph::Id;
use crate::graph::term::Encoded;
use crate::text::prose::count;
use crate::{Error, Result};

/// How many times the rules are repeated at most. Each round sorts the graph anew.
const MAX_ROUNDS: usize = 100;

/// How far the rules may go.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The most triples that they may add.
    pub triples: usize,
    /// Whether they are repeated until they add nothing.
    pub iterates: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            triples: 1_000_000,
            iterates: false,
        }
    }
}

pub(super) struct Rule {
    name: String,
    /// The shape whose targets it is run on.
    shape: ShapeIndex,
    /// The `sh:order` of that shape, and its own.
    order: [f64; 2],
    conditions: Vec<ShapeIndex>,
    head: Head,
}

enum Head {
    Triple(Box<[Expression; 3]>),
    Construct(Box<Construct>),
}

impl Compiler<'_> {
    /// The rules that are not deactivated, in the order in which they run.
    pub(super) fn rules(&mut self) -> Checked<Vec<Rule>> {
        let mut shapes = self.source.subjects_of("sh:rule");
        shapes.sort_unstable();
        shapes.dedup();
        let mut rules = Vec::new();
        for shape in shapes {
            for node in self.source.all(shape, "sh:rule") {
                let rule = self.read_rule(shape, node).map_err(|cause| {
                    let place = self.source.graph.origin(shape);
                    let place = place.map_or(String::new(), |place| format!("{place}: "));
                    format!(
                        "{place}a rule of {} is ill-formed: {cause}",
                        self.name(shape)
                    )
                })?;
                rules.extend(rule);
            }
        }
        rules.sort_by(|a, b| {
            (a.order[0].total_cmp(&b.order[0])).then(a.order[1].total_cmp(&b.order[1]))
        });
        Ok(rules)
    }

    fn read_rule(&mut self, shape: Id, node: Id) -> Checked<Option<Rule>> {
        if self.source.flag(shape, "sh:deactivated")? || self.source.flag(node, "sh:deactivated")? {
            return Ok(None);
        }
        let mut conditions = Vec::new();
        for condition in self.source.all(node, "sh:condition") {
            // Some write several conditions as a list.
            let members = self.source.list("sh:condition", condition);
            for member in members.unwrap_or_else(|_| vec![condition]) {
                conditions.push(self.reference("sh:condition", member)?);
            }
        }
        let head = if self.source.all(node, "sh:construct").is_empty() {
            let mut part = |property| self.expression(self.source.required(node, property)?);
            let parts = [
                part("sh:subject")?,
                part("sh:predicate")?,
                part("sh:object")?,
            ];
            Head::Triple(Box::new(parts))
        } else {
            Head::Construct(Box::new(Construct::read(&self.source, node, shape)?))
        };
        Ok(Some(Rule {
            name: self.name(shape),
            shape: self.reference("sh:rule", shape)?,
            order: [self.source.order(shape)?, self.source.order(node)?],
            conditions,
            head,
        }))
    }
}

pub(super) fn run(shapes: &Shapes, data: &mut Prepared<'_>) -> Result<()> {
    let rules = shapes.compiled.rules.as_ref().map_err(Error::usage)?;
    let mut derived = Draft::like(data.graph());
    let mut harvest = Harvest {
        triples: HashSet::new(),
        earlier: 0,
        limit: shapes.limits.triples,
        blank_nodes: 0,
    };
    for round in 1.. {
        let before = harvest.earlier;
        for rule in rules {
            rule.apply(shapes, &shapes.terms(data.graph()), &mut harvest)
                .map_err(|error| error.about(format_args!("a rule of {}", rule.name)))?;
            if harvest.triples.is_empty() {
                continue;
            }
            let mut draft = Draft::of(data.graph());
            harvest.earlier += harvest.triples.len();
            for triple in harvest.triples.drain() {
                let triple = triple.each_ref().map(|text| Encoded(text));
                draft.add(triple);
                derived.add(triple);
            }
            data.extended = Some(draft.finish());
        }
        if !shapes.limits.iterates || harvest.earlier == before {
            break;
        }
        if round == MAX_ROUNDS {
            let cause = format!("the rules still add triples after {MAX_ROUNDS} rounds");
            return Err(Error::usage(cause).with_help(NO_END));
        }
    }
    data.derived = derived.finish();
    Ok(())
}

const NO_END: &str = "look for a rule that makes a new node or value each time it runs";

/// The new triples of the rule that is running, with terms in N-Triples form.
struct Harvest {
    triples: HashSet<[String; 3]>,
    /// How many the earlier rules added.
    earlier: usize,
    limit: usize,
    /// How many solutions have been given blank nodes of their own.
    blank_nodes: usize,
}

impl Harvest {
    fn add(&mut self, triple: [&Term; 3], terms: &Terms<'_>) -> Result<()> {
        let [subject, predicate, _] = triple;
        // As in CONSTRUCT, what is not a triple is left out.
        if !(subject.is_named_node() || subject.is_blank_node()) || !predicate.is_named_node() {
            return Ok(());
        }
        let texts = triple.map(Term::to_string);
        let ids = texts.each_ref().map(|text| terms.data.id(Encoded(text)));
        if !ids.contains(&None) && terms.data.matching(ids).next().is_some() {
            return Ok(());
        }
        self.triples.insert(texts);
        if self.earlier + self.triples.len() > self.limit {
            let cause = format!("the rules add more than {}", count(self.limit, "triple"));
            return Err(Error::usage(cause).with_help(format!("{NO_END}, or raise --rule-limit")));
        }
        Ok(())
    }
}

impl Rule {
    fn apply(&self, shapes: &Shapes, terms: &Terms<'_>, harvest: &mut Harvest) -> Result<()> {
        let context = Context::new(shapes, terms);
        let mut run = Run::new(&context);
        let mut nodes = engine::focus_nodes(&context.shapes[self.shape], terms)?;
        nodes.retain(|&node| {
            self.conditions
                .iter()
                .all(|&shape| run.conforms(shape, node))
        });
        match &self.head {
            Head::Triple(parts) => {
                for node in nodes {
                    let subjects = run.evaluate(&parts[0], node)?;
                    let predicates = run.evaluate(&parts[1], node)?;
                    let objects = run.evaluate(&parts[2], node)?;
                    for subject in &subjects {
                        for predicate in &predicates {
                            for object in &objects {
                                harvest.add([subject, predicate, object], terms)?;
                            }
                        }
                    }
                }
            }
            Head::Construct(construct) => {
                construct.query.evaluate_for(&nodes, terms, &mut |row| {
                    harvest.blank_nodes += 1;
                    for triple in construct.triples(&row, harvest.blank_nodes) {
                        harvest.add(triple.each_ref(), terms)?;
                    }
                    Ok(())
                })?
            }
        }
        run.failure.map_or(Ok(()), Err)
    }
}
