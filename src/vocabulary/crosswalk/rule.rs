//! A row of a crosswalk. `ontology/README.md` gives the columns.

use std::sync::LazyLock;

use hashbrown::HashMap;

use super::Restatement;
use crate::graph::Id;
use crate::iri::namespace::RDF_TYPE;
use crate::model::element::Element;
use crate::model::{Kind, Role};

type Term = &'static str;

pub(super) struct Rule {
    /// Empty for every kind that the table gives a class.
    kinds: Vec<Kind>,
    /// Each with whether its values are taken away from those of the others.
    paths: Vec<(bool, Vec<Step>)>,
    pub target: Target,
}

pub(super) enum Target {
    Class(Term),
    Property(Term),
    /// A node for each value. Its `holders` have the value.
    Node {
        property: Term,
        class: Term,
        holders: Vec<Term>,
        category: Option<(Term, &'static str)>,
    },
}

struct Step {
    key: &'static str,
    is_inverse: bool,
    test: Test,
}

enum Test {
    Any,
    Iri,
    Kind(Kind),
    Has(&'static str),
    Equals(String),
}

pub(super) fn for_kind(rules: &[Rule], kind: Kind) -> Vec<&Rule> {
    let is_known = rules.iter().any(|rule| rule.kinds.contains(&kind));
    rules
        .iter()
        .filter(|rule| is_known && (rule.kinds.is_empty() || rule.kinds.contains(&kind)))
        .collect()
}

/// What the tables call a property.
pub(super) fn key(iri: &str) -> Option<&'static str> {
    static ROLES: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
        Role::all()
            .map(|role| (role.iri(), format!("relators:{}", role.code())))
            .collect()
    });
    let other = || {
        ROLES
            .get(iri)
            .map(String::as_str)
            .or((iri == RDF_TYPE).then_some(RDF_TYPE))
    };
    Element::from_iri(iri)
        .map(|element| element.key)
        .or_else(other)
}

impl Rule {
    pub fn all(table: &'static str) -> Vec<Self> {
        let rule = |[kinds, from, to, node, category]: [&'static str; 5]| {
            let path = |path: &'static str| {
                (
                    path.starts_with('!'),
                    path.trim_start_matches('!')
                        .split('/')
                        .map(Step::new)
                        .collect(),
                )
            };
            let target = match (to.strip_prefix("a "), node.split_once(' ')) {
                (Some(class), _) => Target::Class(class),
                (None, None) => Target::Property(to),
                (None, Some((class, holders))) => Target::Node {
                    property: to,
                    class,
                    holders: holders.split(' ').collect(),
                    category: category.split_once(' '),
                },
            };
            Self {
                kinds: kinds.split(' ').filter_map(Kind::from_key).collect(),
                paths: from.split_terminator(' ').map(path).collect(),
                target,
            }
        };
        crate::text::rows(table).map(rule).collect()
    }

    /// A rule with no path has the subject itself.
    pub fn values(&self, from: &Restatement<'_>, subject: Id) -> Vec<Id> {
        let mut values = Vec::from_iter(self.paths.is_empty().then_some(subject));
        for (is_negated, steps) in &self.paths {
            let Some((first, rest)) = steps.split_first() else {
                continue;
            };
            let follow = |nodes: Vec<Id>, step: &Step| {
                nodes
                    .into_iter()
                    .flat_map(|node| step.from(from, node))
                    .collect()
            };
            let found = rest.iter().fold(first.from(from, subject), follow);
            match is_negated {
                true => values.retain(|value| !found.contains(value)),
                false => values.extend(found),
            }
        }
        values
    }
}

impl Step {
    fn new(text: &'static str) -> Self {
        let (key, test) = match (text.split_once('>'), text.split_once('=')) {
            (Some((key, "iri")), _) => (key, Test::Iri),
            (Some((key, name)), _) => (
                key,
                Kind::from_key(name).map_or(Test::Has(name), Test::Kind),
            ),
            (_, Some((key, value))) => (key, Test::Equals(value.replace('_', " "))),
            _ => (text, Test::Any),
        };
        Self {
            key: key.trim_start_matches('^'),
            is_inverse: key.starts_with('^'),
            test,
        }
    }

    fn from(&self, from: &Restatement<'_>, node: Id) -> Vec<Id> {
        let passes = |&value: &Id| match &self.test {
            Test::Any => true,
            Test::Iri => from.graph.term(value).iri().is_some(),
            Test::Kind(kind) => from.kind(value) == Some(*kind),
            Test::Has(key) => from.objects(value, key).next().is_some(),
            Test::Equals(text) => from
                .graph
                .term(value)
                .text()
                .is_some_and(|it| it.rsplit('/').next() == Some(text)),
        };
        if !self.is_inverse {
            return from.objects(node, self.key).filter(passes).collect();
        }
        let predicates = from.predicates.get(self.key).into_iter().flatten();
        predicates
            .flat_map(|&predicate| from.graph.subjects(predicate, node))
            .filter(passes)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Vocabulary;
    use crate::model::element::ELEMENTS;

    #[test]
    fn every_key_in_a_crosswalk_is_one_that_its_kinds_can_have() {
        let mut unknown = Vec::new();
        let all = [
            Vocabulary::FrbrCore,
            Vocabulary::Lrm,
            Vocabulary::Bibframe,
            Vocabulary::Schema,
        ];
        for rule in all.into_iter().flat_map(Vocabulary::rules) {
            for (at, step) in rule
                .paths
                .iter()
                .flat_map(|(_, steps)| steps.iter().enumerate())
            {
                let fits = |element: &Element| {
                    let is_free = at > 0 || step.is_inverse || rule.kinds.is_empty();
                    element.key == step.key
                        && (is_free
                            || rule
                                .kinds
                                .iter()
                                .any(|&kind| element.domain.admits_kind(kind)))
                };
                let is_role = step
                    .key
                    .strip_prefix("relators:")
                    .and_then(Role::from_code)
                    .is_some();
                unknown.extend((!is_role && !ELEMENTS.iter().any(fits)).then_some(step.key));
            }
        }
        assert_eq!(unknown, [""; 0]);
    }
}
