//! A query of a shape: parsed, checked against the limits of pre-binding, and evaluated.

use hashbrown::{HashMap, HashSet};
use oxigraph::model::{Term, Variable};
use spareval::{QueryEvaluationError, QueryEvaluator, QueryResults, QuerySolution};
use spargebra::SparqlParser;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::GroundTerm;

use super::dataset::{self, Dataset};
use super::declare::Bindings;
use crate::graph::Id;
use crate::graph::term::Encoded;
use crate::shacl::path::Path;
use crate::shacl::source::{Checked, Source};
use crate::shacl::terms::{Constant, Terms};
use crate::sparql::{plan, subpatterns};
use crate::{Error, Result, sparql};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Select,
    Ask,
    Target,
}

pub(in crate::shacl) struct Query {
    /// Gives a row for each failure, or for each focus node of a target.
    pattern: GraphPattern,
    /// What is pre-bound: the variables of a row, the `constants`, then `$shapesGraph`.
    variables: Vec<Variable>,
    constants: Vec<Constant>,
    pub(super) is_ask: bool,
}

impl Query {
    pub(super) fn read(
        source: &Source<'_>,
        node: Id,
        form: Form,
        path: Option<&Path>,
        bindings: Bindings,
    ) -> Checked<Self> {
        let property = if form == Form::Ask {
            "sh:ask"
        } else {
            "sh:select"
        };
        let mut text = source
            .text(property, source.required(node, property)?)?
            .into_owned();
        if let Some(path) = path {
            text = text.replace(
                "$PATH",
                &format!("({})", path.to_sparql(&|term| term.0.to_owned())),
            );
        }
        let parsed = sparql::parse(parser(source, node)?, &text)
            .map_err(|error| format!("{property}: {error}"))?;
        let mut pattern = match (parsed, form) {
            (
                spargebra::Query::Select {
                    pattern,
                    dataset: None,
                    ..
                },
                Form::Select | Form::Target,
            )
            | (
                spargebra::Query::Ask {
                    pattern,
                    dataset: None,
                    ..
                },
                Form::Ask,
            ) => pattern,
            _ => {
                return Err(format!(
                    "{property} must be a query of that form, with no FROM"
                ));
            }
        };

        let per_row: &[&str] = match form {
            Form::Select => &["this"],
            Form::Ask => &["this", "value"],
            Form::Target => &[],
        };
        let names = per_row
            .iter()
            .copied()
            .chain(bindings.iter().map(|(name, _)| &**name))
            .chain(["shapesGraph"]);
        let variables: Vec<Variable> = names.map(Variable::new_unchecked).collect();
        // A target binds ?this itself, and without parameters nothing of it is pre-bound.
        let restricted = if form == Form::Target && bindings.is_empty() {
            None
        } else {
            Some(&*variables)
        };
        prepare(&mut pattern, restricted, true)?;
        if form == Form::Ask {
            let expr = Expression::Not(Box::new(Expression::Exists(Box::new(pattern))));
            pattern = GraphPattern::Filter {
                expr,
                inner: Box::default(),
            };
        }
        plan(&mut pattern, &variables);
        let constants = bindings.into_iter().map(|(_, constant)| constant).collect();
        Ok(Self {
            pattern,
            variables,
            constants,
            is_ask: form == Form::Ask,
        })
    }

    /// The nodes that a target selects.
    pub fn focus_nodes(&self, terms: &Terms<'_>) -> Result<Vec<Id>> {
        let rows = self.evaluate(&[Vec::new()], terms);
        let rows =
            rows.map_err(|error| Error::usage(format_args!("a SPARQL target failed: {error}")))?;
        Ok(rows
            .iter()
            .filter_map(|row| terms.find(Encoded(&row.get("this")?.to_string())))
            .collect())
    }

    pub(super) fn evaluate(
        &self,
        rows: &[Vec<Id>],
        terms: &Terms<'_>,
    ) -> Result<Vec<QuerySolution>, QueryEvaluationError> {
        let ground = |id: Id| match terms.get(id).to_term() {
            Term::Literal(literal) => Some(GroundTerm::Literal(literal)),
            _ => Some(GroundTerm::NamedNode(dataset::stand_in(id))),
        };
        let constants = self
            .constants
            .iter()
            .map(|&constant| ground(terms.of(constant)));
        let constants: Vec<_> = constants
            .chain([Some(dataset::SHAPES_GRAPH.into_owned().into())])
            .collect();
        let bindings = rows.iter().map(|row| {
            row.iter()
                .map(|&id| ground(id))
                .chain(constants.iter().cloned())
                .collect()
        });
        let table = GraphPattern::Values {
            variables: self.variables.clone(),
            bindings: bindings.collect(),
        };
        let pattern = GraphPattern::Lateral {
            left: Box::new(table),
            right: Box::new(self.pattern.clone()),
        };
        let query = spargebra::Query::Select {
            dataset: None,
            pattern,
            base_iri: None,
        };
        sparql::with_stack(|| {
            match QueryEvaluator::new()
                .prepare(&query)
                .execute(Dataset(terms))?
            {
                QueryResults::Solutions(solutions) => solutions.collect(),
                _ => Ok(Vec::new()),
            }
        })
    }
}

/// A parser that knows the prefixes declared for a query, and those of the shapes' file.
fn parser(source: &Source<'_>, node: Id) -> Checked<SparqlParser> {
    let mut declared = HashMap::new();
    let (mut pending, mut seen) = (source.all(node, "sh:prefixes"), HashSet::new());
    while let Some(ontology) = pending.pop() {
        if !seen.insert(ontology) {
            continue;
        }
        pending.extend(source.all(ontology, "owl:imports"));
        for declaration in source.all(ontology, "sh:declare") {
            let value = |property| {
                source
                    .term(source.required(declaration, property)?)
                    .text()
                    .ok_or(format!("{property} must be a literal"))
            };
            let (prefix, namespace) = (value("sh:prefix")?, value("sh:namespace")?);
            if declared
                .insert(prefix.clone(), namespace.clone())
                .is_some_and(|known| known != namespace)
            {
                return Err(format!(
                    "the prefix \"{prefix}\" is declared with two namespaces"
                ));
            }
        }
    }
    let of_file = source
        .graph
        .declared_prefixes()
        .iter()
        .map(|(prefix, namespace)| (prefix.into(), namespace.into()));
    of_file
        .chain(declared)
        .try_fold(SparqlParser::new(), |parser, (prefix, namespace)| {
            parser
                .with_prefix(&*prefix, &*namespace)
                .map_err(|error| format!("the namespace of \"{prefix}\": {error}"))
        })
}

/// Refuses what SHACL's Appendix A forbids, and lets pre-bound variables through each projection.
fn prepare(
    pattern: &mut GraphPattern,
    prebound: Option<&[Variable]>,
    is_outermost: bool,
) -> Checked<()> {
    let forbid = |what: &str| {
        prebound.map_or(Ok(()), |_| {
            Err(format!(
                "a query with pre-bound variables cannot have {what}"
            ))
        })
    };
    let is_prebound = |variable: &Variable| prebound.is_some_and(|all| all.contains(variable));
    let within = |pattern: &mut GraphPattern| prepare(pattern, prebound, false);
    match pattern {
        GraphPattern::Service { .. } => Err("a query cannot have SERVICE".into()),
        GraphPattern::Values { .. } => forbid("VALUES"),
        GraphPattern::Minus { left, right } => forbid("MINUS")
            .and_then(|()| within(left))
            .and_then(|()| within(right)),
        GraphPattern::Extend { variable, .. } if is_prebound(variable) => {
            forbid(&format!("AS {variable}"))
        }
        GraphPattern::Project { inner, variables } => {
            for variable in prebound
                .unwrap_or_default()
                .iter()
                .filter(|v| !variables.contains(v))
                .cloned()
                .collect::<Vec<_>>()
            {
                if !is_outermost && variable.as_str() == "this" {
                    return forbid("a subquery that does not return $this");
                }
                variables.push(variable);
            }
            within(inner)
        }
        GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner }
        | GraphPattern::Slice { inner, .. } => prepare(inner, prebound, is_outermost),
        GraphPattern::Filter {
            inner,
            expr: expression,
        }
        | GraphPattern::Extend {
            inner, expression, ..
        } => {
            subpatterns(expression).into_iter().try_for_each(within)?;
            within(inner)
        }
        GraphPattern::LeftJoin {
            left,
            right,
            expression,
        } => {
            expression
                .iter_mut()
                .flat_map(subpatterns)
                .try_for_each(within)?;
            within(left).and_then(|()| within(right))
        }
        GraphPattern::Join { left, right }
        | GraphPattern::Union { left, right }
        | GraphPattern::Lateral { left, right } => within(left).and_then(|()| within(right)),
        GraphPattern::Graph { inner, .. }
        | GraphPattern::OrderBy { inner, .. }
        | GraphPattern::Group { inner, .. } => within(inner),
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => Ok(()),
    }
}
