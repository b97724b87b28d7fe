//! The prefix `wemi:`, which gives queries the keys of entity files. It is in no data.
//!
//! The keys are replaced in the text, so that a remote store gets the rest as it was written.

use std::collections::BTreeSet;

use oxigraph::model::NamedNodeRef;

use crate::graph::Graph;
use crate::iri::namespace;
use crate::model::element::{Category, ELEMENTS, Element};
use crate::sparql::LABEL;
use crate::sparql::tokens::{Token, tokens};
use crate::text::prose::{nearest, shortened};
use crate::{Error, Relationship, Result, Role};

pub(super) const PREFIX: &str = "wemi";
pub(super) const SEARCH: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:x-wemi:search");

/// How many links are looked at to see that each is there in both directions.
const SAMPLE: usize = 200;

#[derive(Default)]
pub(super) struct Expansion {
    pub text: String,
    pub keys: Vec<Key>,
    pub searches: bool,
    pub labels: bool,
}

#[derive(Clone)]
pub(crate) struct Key {
    pub name: String,
    pub steps: Vec<Step>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Step {
    /// In prefixed form.
    pub term: String,
    pub is_reversed: bool,
}

pub(super) fn expand(text: &str, graph: Option<&Graph>) -> Result<Expansion> {
    let tokens = tokens(text);
    let declarations = tokens
        .windows(2)
        .filter(|pair| pair[0].is_keyword("prefix"));
    let declared: BTreeSet<&str> = declarations.filter_map(|pair| pair[1].prefix()).collect();
    let mut expansion = Expansion::default();
    let mut copied = 0;
    for (at, token) in tokens.iter().enumerate() {
        if token.prefix() != Some(PREFIX) || declared.contains(PREFIX) {
            continue;
        }
        let name = &token.text[PREFIX.len() + 1..];
        let is_call = tokens.get(at + 1).is_some_and(|next| next.text == "(");
        let replacement = match name {
            "search" => {
                expansion.searches = true;
                SEARCH.to_string()
            }
            "label" if is_call => {
                expansion.labels = true;
                LABEL.to_string()
            }
            _ => expansion
                .key(name, names_class(&tokens[..at]), graph)?
                .written(&declared),
        };
        expansion
            .text
            .extend([&text[copied..token.start], &replacement]);
        copied = token.start + token.text.len();
    }
    expansion.text.push_str(&text[copied..]);
    Ok(expansion)
}

fn names_class(before: &[Token<'_>]) -> bool {
    before
        .last()
        .is_some_and(|token| ["a", "rdf:type"].contains(&token.text))
}

impl Expansion {
    fn key(&mut self, name: &str, is_class: bool, graph: Option<&Graph>) -> Result<Key> {
        if is_class && let Some(key) = Key::class(name) {
            return Ok(self.keep(key));
        }
        if let Some(known) = self
            .keys
            .iter()
            .find(|key| key.name == name && !key.is_class())
        {
            return Ok(known.clone());
        }
        let key = Key::property(name, graph).or_else(|| Key::class(name));
        Ok(self.keep(key.ok_or_else(|| unknown(name))?))
    }

    fn keep(&mut self, key: Key) -> Key {
        if !self
            .keys
            .iter()
            .any(|known| known.steps == key.steps && known.name == key.name)
        {
            self.keys.push(key.clone());
        }
        key
    }

    /// For a query that parses only as long as each key is taken for one IRI.
    pub fn misplaced(&self) -> Option<Error> {
        let key = self.keys.iter().find(|key| key.is_path())?;
        let message = format!(
            "a key that stands for a path, as {PREFIX}:{} does for {}, can only be the predicate of a pattern after WHERE",
            key.name,
            key.written(&BTreeSet::new())
        );
        Some(Error::usage(message).with_help("elsewhere, write one of its IRIs"))
    }
}

fn unknown(name: &str) -> Error {
    let error = Error::usage(format_args!(
        "there is no key {PREFIX}:{}",
        shortened(name, 60)
    ));
    match nearest(&shortened(name, 60), names()) {
        Some(near) => error.with_help(format_args!("did you mean {PREFIX}:{near}?")),
        None => error.with_help("`wemi vocab WORD` finds keys"),
    }
}

fn names() -> BTreeSet<String> {
    let name = |element: &Element| {
        if is_class(element) {
            element.name
        } else {
            element.key
        }
    };
    let elements = ELEMENTS
        .iter()
        .map(name)
        .chain(["label"])
        .map(str::to_owned);
    elements.chain(Role::all().map(Role::key)).collect()
}

/// Each key, with the IRIs that it stands for in a graph.
pub(crate) fn all_keys(graph: Option<&Graph>) -> Vec<Key> {
    let key = |name: String| Key::property(&name, graph).or_else(|| Key::class(&name));
    names().into_iter().filter_map(key).collect()
}

fn is_class(element: &Element) -> bool {
    matches!(element.category, Category::Class { .. })
}

impl Key {
    fn class(name: &str) -> Option<Self> {
        let class = ELEMENTS
            .iter()
            .filter(|it| is_class(it))
            .find(|it| it.key == name || it.name == name)?;
        Some(Self {
            name: name.into(),
            steps: vec![Step::forward(class.term)],
        })
    }

    pub(super) fn property(name: &str, graph: Option<&Graph>) -> Option<Self> {
        let mut steps = Vec::new();
        for element in ELEMENTS.iter().filter(|it| it.key == name && !is_class(it)) {
            steps.extend(directions(element, graph));
        }
        // "Has as subject (family)" has no inverse of its own.
        let inverse = Relationship::from_key(name).and_then(Relationship::inverse);
        let unpaired = inverse
            .into_iter()
            .flat_map(Relationship::elements)
            .filter(|it| it.inverse().is_none());
        steps.extend(unpaired.map(|element| Step::reversed(element.term)));
        if steps.is_empty() && name == "label" {
            steps.push(Step::forward("rdfs:label"));
        } else if steps.is_empty() {
            let role = Role::find(name).filter(|role| role.key() == name)?;
            steps.push(Step::forward(&format!("relators:{}", role.code())));
        }
        if let Some(graph) = graph.filter(|graph| steps.iter().any(|step| step.count(graph) > 0)) {
            steps.retain(|step| step.count(graph) > 0);
        }
        Some(Self {
            name: name.into(),
            steps,
        })
    }

    pub fn is_class(&self) -> bool {
        self.steps
            .iter()
            .any(|step| Element::from_iri(&step.iri()).is_some_and(is_class))
    }

    fn is_path(&self) -> bool {
        !matches!(
            self.steps[..],
            [Step {
                is_reversed: false,
                ..
            }]
        )
    }

    /// How many triples have it, or for a class how many instances it has.
    pub fn count(&self, graph: &Graph) -> usize {
        self.steps.iter().map(|step| step.count(graph)).sum()
    }

    /// A prefix that the query declares may mean something else, so it is not used.
    pub fn written(&self, declared: &BTreeSet<&str>) -> String {
        let mut steps = Vec::new();
        for step in &self.steps {
            let prefix = step.term.split(':').next().unwrap_or_default();
            let term = if declared.contains(prefix) {
                format!("<{}>", step.iri())
            } else {
                step.term.clone()
            };
            steps.push(if step.is_reversed {
                format!("^{term}")
            } else {
                term
            });
        }
        if self.is_path() {
            format!("({})", steps.join("|"))
        } else {
            steps.concat()
        }
    }
}

impl Step {
    fn forward(term: &str) -> Self {
        Self {
            term: term.into(),
            is_reversed: false,
        }
    }

    fn reversed(term: &str) -> Self {
        Self {
            term: term.into(),
            is_reversed: true,
        }
    }

    pub fn iri(&self) -> String {
        namespace::expand(&self.term)
    }

    pub fn count(&self, graph: &Graph) -> usize {
        let Some(id) = graph.iri(&self.iri()) else {
            return 0;
        };
        match graph.counts(id) {
            Some(counts) => counts.triples as usize,
            None => graph
                .iri(namespace::RDF_TYPE)
                .map_or(0, |is_a| graph.subjects(is_a, id).len()),
        }
    }
}

/// One direction if that has every link, since with both a link would be found twice.
fn directions(element: &Element, graph: Option<&Graph>) -> Vec<Step> {
    let forward = Step::forward(element.term);
    let Some(inverse) = element.inverse() else {
        return vec![forward];
    };
    let reversed = Step::reversed(inverse.term);
    match graph.filter(|graph| forward.count(graph) + reversed.count(graph) > 0) {
        Some(graph) if is_mirrored(graph, inverse, element) => vec![forward],
        Some(graph) if is_mirrored(graph, element, inverse) => vec![reversed],
        None if !element.is_written() => vec![reversed],
        None if inverse.index != element.index => vec![forward],
        _ => vec![forward, reversed],
    }
}

/// Whether each link of one property is there the other way round too, with another.
fn is_mirrored(graph: &Graph, element: &Element, mirror: &Element) -> bool {
    let links = |element: &Element| {
        graph
            .iri(element.iri())
            .map_or(&[][..], |id| graph.with_predicate(id))
    };
    let (own, mirrored) = (links(element), links(mirror));
    let Some(&[predicate, ..]) = mirrored.first() else {
        return own.is_empty();
    };
    // A build writes all inverses or none, so with equal numbers a sample tells which.
    let is_sampled = own.len() == mirrored.len() && element.index != mirror.index;
    let stride = if is_sampled {
        own.len().div_ceil(SAMPLE)
    } else {
        1
    };
    own.len() <= mirrored.len()
        && own
            .iter()
            .step_by(stride)
            .all(|&[_, object, subject]| graph.objects(object, predicate).any(|it| it == subject))
}
