//! Reads SPARQL constraints, constraint components and targets from a shapes graph.

use super::Constraint;
use super::query::{Form, Query};
use crate::graph::Id;
use crate::iri::namespace::SH;
use crate::shacl::compile::Compiler;
use crate::shacl::constraints::Stated;
use crate::shacl::path::Path;
use crate::shacl::shape::Test;
use crate::shacl::source::{Checked, Source};
use crate::shacl::terms::Constant;

/// Variables with their values from the shapes graph.
pub(super) type Bindings = Vec<(String, Constant)>;

/// A constraint component that the shapes graph defines.
pub(in crate::shacl) struct Component {
    node: Id,
    parameters: Vec<Parameter>,
}

pub(super) struct Parameter {
    property: Id,
    pub variable: String,
    pub is_optional: bool,
    pub order: f64,
}

impl Parameter {
    pub fn all(source: &Source<'_>, node: Id) -> Checked<Vec<Self>> {
        let mut parameters = Vec::new();
        for parameter in source.all(node, "sh:parameter") {
            let property = source.required(parameter, "sh:path")?;
            let iri = source.iri("sh:path", property)?;
            parameters.push(Self {
                property,
                variable: iri.rsplit(['#', '/', ':']).next().unwrap_or(iri).to_owned(),
                is_optional: source.flag(parameter, "sh:optional")?,
                order: source.order(parameter).unwrap_or_default(),
            });
        }
        Ok(parameters)
    }
}

impl Component {
    pub fn all(source: &Source<'_>) -> Checked<Vec<Self>> {
        let mut nodes = source.instances("sh:ConstraintComponent");
        nodes.sort_unstable();
        nodes.dedup();
        // A copy of the SHACL vocabulary declares those of Core, which are built in.
        nodes.retain(|&node| source.shacl_name(node).is_none());
        let read = |node| {
            Self::read(source, node)
                .map_err(|cause| format!("constraint component {}: {cause}", source.show(node)))
        };
        nodes.into_iter().map(read).collect()
    }

    fn read(source: &Source<'_>, node: Id) -> Checked<Self> {
        const RESERVED: [&str; 6] = [
            "this",
            "shapesGraph",
            "currentShape",
            "path",
            "PATH",
            "value",
        ];
        let parameters = Parameter::all(source, node)?;
        if let Some(taken) = parameters
            .iter()
            .find(|it| RESERVED.contains(&&*it.variable))
        {
            return Err(format!(
                "a parameter cannot be called \"{}\"",
                taken.variable
            ));
        }
        Ok(Self { node, parameters })
    }

    pub fn has_parameter(&self, property: Id) -> bool {
        self.parameters.iter().any(|it| it.property == property)
    }

    /// The bindings of each constraint that a node states with these parameters.
    fn uses(&self, source: &Source<'_>, node: Id) -> Vec<Bindings> {
        let mut uses = vec![Bindings::new()];
        for parameter in &self.parameters {
            let values: Vec<Id> = source.graph.objects(node, parameter.property).collect();
            if values.is_empty() && parameter.is_optional {
                continue;
            }
            let with = |bindings: &Bindings, value| {
                [
                    bindings.clone(),
                    vec![(parameter.variable.clone(), Constant(value))],
                ]
                .concat()
            };
            uses = uses
                .iter()
                .flat_map(|bindings| values.iter().map(move |&value| with(bindings, value)))
                .collect();
        }
        uses
    }
}

impl Compiler<'_> {
    pub(in crate::shacl) fn sparql_constraints(
        &mut self,
        shape: Id,
        path: Option<&Path>,
    ) -> Checked<Vec<Stated>> {
        let source = &self.source;
        let test = |node, form, mut bindings: Bindings| {
            bindings.push(("currentShape".into(), Constant(shape)));
            let per_row: &[&str] = if form == Form::Ask {
                &["this", "value"]
            } else {
                &["this"]
            };
            let query = Query::read(source, node, form, path, per_row, bindings)?;
            Checked::Ok(Test::Sparql(Box::new(Constraint {
                query,
                is_on_node: path.is_none(),
            })))
        };
        let mut stated = Vec::new();
        for node in source.all(shape, "sh:sparql") {
            if !source.flag(node, "sh:deactivated")? {
                stated.push(Stated {
                    test: test(node, Form::Select, Bindings::new())?,
                    component: format!("<{SH}SPARQLConstraintComponent>"),
                    requirement: "must meet a SPARQL constraint".into(),
                    node: Some(node),
                    parameters: source.all(node, "sh:select"),
                    messages: self.messages(node)?,
                });
            }
        }

        for component in &self.components {
            let specific = if path.is_some() {
                "sh:propertyValidator"
            } else {
                "sh:nodeValidator"
            };
            let with = |property, query: &'static str| {
                source
                    .all(component.node, property)
                    .into_iter()
                    .find(|&node| !source.all(node, query).is_empty())
            };
            let select = with(specific, "sh:select").map(|node| (node, Form::Select));
            let validator =
                select.or_else(|| with("sh:validator", "sh:ask").map(|node| (node, Form::Ask)));
            for bindings in component
                .uses(source, shape)
                .into_iter()
                .filter(|bindings| !bindings.is_empty())
            {
                let name = source.show(component.node);
                let Some((validator, form)) = validator else {
                    let shown = self.name(shape);
                    source.note(
                        shape,
                        format!("{name} has no SPARQL validator for {shown}, and is not run"),
                    );
                    continue;
                };
                let mut messages = self.messages(validator)?;
                if messages.is_empty() {
                    messages = self.messages(component.node)?;
                }
                stated.push(Stated {
                    parameters: bindings.iter().map(|(_, value)| value.0).collect(),
                    test: test(validator, form, bindings)?,
                    component: source.term(component.node).0.into(),
                    requirement: format!("must meet {name}"),
                    node: None,
                    messages,
                });
            }
        }
        Ok(stated)
    }
}

/// The query of a SPARQL-based target, or of its target type.
pub(in crate::shacl) fn target(source: &Source<'_>, node: Id) -> Checked<Option<Query>> {
    let has_query = |node: &Id| !source.all(*node, "sh:select").is_empty();
    if has_query(&node) {
        return Query::read(source, node, Form::Select, None, &[], Bindings::new()).map(Some);
    }
    let Some(kind) = source.all(node, "rdf:type").into_iter().find(has_query) else {
        return Ok(None);
    };
    let bindings = Component::read(source, kind)?.uses(source, node).pop();
    let bindings =
        bindings.ok_or_else(|| format!("its target lacks a parameter of {}", source.show(kind)))?;
    Query::read(source, kind, Form::Select, None, &[], bindings).map(Some)
}
