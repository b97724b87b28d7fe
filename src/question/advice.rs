//! Warnings about what a query asks for and the graph does not have.

use hashbrown::HashSet;
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{Literal, NamedNode, Variable};
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern, TriplePattern};

use super::keys::{Expansion, Key, PREFIX, SEARCH};
use crate::graph::term::{self, Encoded, Suffix};
use crate::graph::{Graph, Id, Prefixes};
use crate::iri::namespace::{RDF_TYPE, XSD_G_YEAR, expand};
use crate::model::element::Element;
use crate::text::prose::{nearest, shortened};
use crate::{Error, sparql};

const MOST: usize = 5;

/// How many IRIs on each side of a missing one are compared with it.
const NEIGHBOURS: usize = 20;

pub(super) fn warnings(query: &mut Query, expansion: &Expansion, graph: &Graph) -> Vec<Error> {
    let mut adviser = Adviser {
        graph,
        searches: expansion.searches,
        seen: HashSet::new(),
        years: HashSet::new(),
        warnings: Vec::new(),
    };
    adviser.seen.insert(SEARCH.as_str().to_owned());
    for key in &expansion.keys {
        adviser.seen.extend(key.steps.iter().map(|step| step.iri()));
        if key.count(graph) == 0 && adviser.warnings.len() < MOST {
            adviser.key(key);
        }
    }
    sparql::visit(sparql::pattern(query), &mut |pattern| {
        adviser.pattern(pattern)
    });
    adviser.warnings.truncate(MOST);
    adviser.warnings
}

struct Adviser<'a> {
    graph: &'a Graph,
    searches: bool,
    seen: HashSet<String>,
    /// The variables whose values are of the type `xsd:gYear`.
    years: HashSet<Variable>,
    warnings: Vec<Error>,
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Predicate,
    Class,
    Other,
}

impl Adviser<'_> {
    fn key(&mut self, key: &Key) {
        let used = super::all_keys(Some(self.graph))
            .into_iter()
            .filter(|it| it.count(self.graph) > 0);
        let near = nearest(&key.name, used.map(|it| it.name));
        self.warn(
            format!("the graph does not use {PREFIX}:{}", key.name),
            near.map(|it| format!("the nearest that it uses is {PREFIX}:{it}")),
        );
    }

    fn pattern(&mut self, pattern: &mut GraphPattern) {
        match pattern {
            GraphPattern::Bgp { patterns } => {
                for triple in patterns {
                    self.triple(triple);
                }
            }
            GraphPattern::Path {
                subject,
                path,
                object,
            } => {
                self.node(subject, Use::Other);
                self.path(path);
                self.node(object, Use::Other);
            }
            GraphPattern::Values { bindings, .. } => {
                for term in bindings.iter().flatten() {
                    if let Some(GroundTerm::NamedNode(iri)) = term {
                        self.iri(iri, Use::Other);
                    }
                }
            }
            GraphPattern::Filter { expr, .. }
            | GraphPattern::LeftJoin {
                expression: Some(expr),
                ..
            } => self.expression(expr),
            _ => {}
        }
    }

    fn triple(&mut self, triple: &TriplePattern) {
        let NamedNodePattern::NamedNode(predicate) = &triple.predicate else {
            self.node(&triple.subject, Use::Other);
            return self.node(&triple.object, Use::Other);
        };
        // The arguments of a search are a list.
        if self.searches && [rdf::FIRST, rdf::REST].contains(&predicate.as_ref()) {
            return;
        }
        self.node(&triple.subject, Use::Other);
        self.iri(predicate, Use::Predicate);
        self.node(
            &triple.object,
            if *predicate == rdf::TYPE {
                Use::Class
            } else {
                Use::Other
            },
        );
        let Some(predicate) = self.graph.iri(predicate.as_str()) else {
            return;
        };
        match &triple.object {
            TermPattern::Literal(literal) => self.literal(predicate, literal),
            TermPattern::Variable(variable) => {
                let first = self.graph.distinct_objects(predicate).next();
                if first.is_some_and(|id| self.graph.term(id).datatype() == Some(XSD_G_YEAR)) {
                    self.years.insert(variable.clone());
                }
            }
            _ => {}
        }
    }

    fn node(&mut self, term: &TermPattern, used_as: Use) {
        if let TermPattern::NamedNode(iri) = term {
            self.iri(iri, used_as);
        }
    }

    fn path(&mut self, path: &Path) {
        match path {
            Path::NamedNode(iri) => self.iri(iri, Use::Predicate),
            Path::Reverse(path)
            | Path::ZeroOrMore(path)
            | Path::OneOrMore(path)
            | Path::ZeroOrOne(path) => self.path(path),
            Path::Sequence(a, b) | Path::Alternative(a, b) => {
                self.path(a);
                self.path(b);
            }
            Path::NegatedPropertySet(_) => {}
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        use Expression as E;
        match &*expression {
            // An IRI that is taken apart may well be the start of others.
            E::FunctionCall(..) => return,
            E::NamedNode(iri)
                if !iri.as_str().starts_with(&expand("xsd:")) && *iri != rdf::LANG_STRING =>
            {
                self.iri(iri, Use::Other)
            }
            E::Equal(a, b)
            | E::Less(a, b)
            | E::LessOrEqual(a, b)
            | E::Greater(a, b)
            | E::GreaterOrEqual(a, b) => {
                if let (E::Variable(year), E::Literal(other))
                | (E::Literal(other), E::Variable(year)) = (&**a, &**b)
                    && [xsd::INTEGER, xsd::STRING].contains(&other.datatype())
                    && self.years.remove(year)
                {
                    let help = format!("write \"{}\"^^xsd:gYear", shortened(other.value(), 20));
                    self.warn(
                        format!(
                            "{year} is a year, which cannot be compared with a number or a string"
                        ),
                        Some(help),
                    );
                }
            }
            _ => {}
        }
        for operand in sparql::operands(expression) {
            self.expression(operand);
        }
    }

    /// Only one that the graph has with another language or datatype. To ask for a text that is not
    /// there is an ordinary question.
    fn literal(&mut self, predicate: Id, literal: &Literal) {
        let graph = self.graph;
        if graph
            .find(literal.into())
            .is_some_and(|id| graph.subjects(predicate, id).len() > 0)
        {
            return;
        }
        let mut quoted = String::new();
        term::encode_literal(literal.value(), Suffix::None, &mut quoted);
        if let Some(&[_, other, _]) = graph
            .with_objects(predicate, graph.starting_with(&quoted))
            .first()
        {
            let cause = format!(
                "the graph does not use {}",
                self.short(Encoded(&literal.to_string()))
            );
            self.warn(
                cause,
                Some(format!("it has {}", self.short(graph.term(other)))),
            );
        }
    }

    fn iri(&mut self, iri: &NamedNode, used_as: Use) {
        let id = self.graph.iri(iri.as_str());
        let is_used =
            id.is_some_and(|id| used_as != Use::Predicate || self.graph.counts(id).is_some());
        if is_used || self.warnings.len() >= MOST || !self.seen.insert(iri.as_str().to_owned()) {
            return;
        }
        let term = Prefixes(self.graph.prefixes()).describe(Encoded(&iri.to_string()));
        let help = self.by_key(iri.as_str(), used_as).or_else(|| {
            let near = self.nearest(iri.as_str(), used_as)?;
            Some(format!(
                "the nearest that it uses is {}",
                Prefixes(self.graph.prefixes()).describe(self.graph.term(near))
            ))
        });
        self.warn(
            format!("the graph does not use {}", shortened(&term, 200)),
            help,
        );
    }

    /// For a term that has a key, or whose name is one.
    fn by_key(&self, iri: &str, used_as: Use) -> Option<String> {
        let name = Element::from_iri(iri).map_or(local_name(iri), |element| element.key);
        let key = Key::property(name, Some(self.graph))
            .filter(|key| used_as == Use::Predicate && key.count(self.graph) > 0)?;
        Some(format!(
            "write {PREFIX}:{name}, which here stands for {}",
            key.written(&Default::default())
        ))
    }

    fn nearest(&self, iri: &str, used_as: Use) -> Option<Id> {
        let graph = self.graph;
        let candidates: Vec<Id> = match used_as {
            Use::Predicate => graph.predicates().collect(),
            Use::Class => graph
                .iri(RDF_TYPE)
                .into_iter()
                .flat_map(|is_a| graph.distinct_objects(is_a))
                .take(1000)
                .collect(),
            Use::Other => {
                let place = graph.starting_with(&format!("<{iri}")).start.index();
                (place.saturating_sub(NEIGHBOURS)..graph.term_count().min(place + NEIGHBOURS))
                    .map(Id::new)
                    .collect()
            }
        };
        let mut names = Vec::new();
        for id in candidates {
            let other = graph.term(id).iri().unwrap_or_default();
            names.push(Name(local_name(other), id));
            names.extend(Element::from_iri(other).map(|element| Name(element.name, id)));
        }
        let wanted = Element::from_iri(iri).map_or(local_name(iri), |element| element.name);
        nearest(&shortened(wanted, 100), names).map(|name| name.1)
    }

    fn short(&self, term: Encoded<'_>) -> String {
        shortened(&Prefixes(self.graph.prefixes()).abbreviate(term), 200).into_owned()
    }

    fn warn(&mut self, cause: String, help: Option<String>) {
        self.warnings
            .push(help.into_iter().fold(Error::usage(cause), Error::with_help));
    }
}

/// What a term may be called.
struct Name<'a>(&'a str, Id);

impl AsRef<str> for Name<'_> {
    fn as_ref(&self) -> &str {
        self.0
    }
}

fn local_name(iri: &str) -> &str {
    iri.rsplit(['/', '#', ':']).next().unwrap_or(iri)
}
