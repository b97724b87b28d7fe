//! JSON-LD for web developers: one object an entity, readable keys, and the context inline.
//!
//! Every property is an array, however many values it has, so that code never has to test which.
//! Only `id`, `type` and `label` are plain when there is one.

mod nested;

use std::io::{self, Write};

use hashbrown::HashMap;
use serde_json::{Map, Value, json};

use super::outline::Outline;
use super::{parallel, write_all};
use crate::graph::term::{Encoded, Parts, Suffix};
use crate::graph::{Graph, Id};
use crate::iri::namespace::{RDF_TYPE, XSD_G_YEAR};
use crate::model::Role;
use crate::model::element::{Category, Element, ValueType};

/// What a plain string means under a key.
#[derive(Clone, Copy, PartialEq)]
enum Coercion {
    Text,
    Year,
    Node,
}

/// A term of the context.
pub(crate) struct Key {
    name: String,
    iri: String,
    coercion: Coercion,
    is_set: bool,
}

impl Key {
    pub fn of_element(element: &Element) -> Self {
        let coercion = match element.category {
            Category::Class { .. }
            | Category::Attribute {
                value: ValueType::Text,
                ..
            } => Coercion::Text,
            Category::Attribute {
                value: ValueType::Year,
                ..
            } => Coercion::Year,
            _ => Coercion::Node,
        };
        let is_set = element.name != "label" && !matches!(element.category, Category::Class { .. });
        Self {
            name: element.name.into(),
            iri: element.iri().into(),
            coercion,
            is_set,
        }
    }

    pub fn of_role(role: Role) -> Self {
        let name = format!("role_{}", role.key());
        Self {
            name,
            iri: role.iri(),
            coercion: Coercion::Node,
            is_set: true,
        }
    }

    /// A property that is not ours is its own key.
    fn of_iri(iri: &str) -> Self {
        let known = Element::from_iri(iri).map(Self::of_element);
        known
            .or_else(|| Role::from_iri(iri).map(Self::of_role))
            .unwrap_or_else(|| Self {
                name: iri.into(),
                iri: iri.into(),
                coercion: Coercion::Text,
                is_set: true,
            })
    }
}

pub(crate) fn context<'a>(keys: impl IntoIterator<Item = &'a Key>) -> Map<String, Value> {
    let mut context =
        Map::from_iter([("id".into(), json!("@id")), ("type".into(), json!("@type"))]);
    for key in keys.into_iter().filter(|key| key.name != key.iri) {
        let mut definition = json!({ "@id": key.iri });
        match key.coercion {
            Coercion::Text => {}
            Coercion::Year => definition["@type"] = json!(XSD_G_YEAR),
            Coercion::Node => definition["@type"] = json!("@id"),
        }
        if key.is_set {
            definition["@container"] = json!("@set");
        }
        context.insert(key.name.clone(), definition);
    }
    context
}

pub(super) fn write(graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    let outline = Outline::new(graph);
    let is_a = graph.iri(RDF_TYPE);
    let mut classes: Vec<Id> = graph
        .spo()
        .iter()
        .filter(|t| Some(t[1]) == is_a)
        .map(|t| t[2])
        .collect();
    classes.sort_unstable();
    classes.dedup();
    let used: Vec<Id> = classes.into_iter().chain(outline.predicates()).collect();
    let keys: HashMap<Id, Key> = used
        .iter()
        .filter_map(|&id| Some((id, Key::of_iri(graph.term(id).iri()?))))
        .collect();

    let mut separator = "{\n  \"@context\": {\n";
    for (name, definition) in context(used.iter().filter_map(|id| keys.get(id))) {
        write!(out, "{separator}    \"{name}\": {definition}")?;
        separator = ",\n";
    }
    out.write_all(b"\n  },\n  \"@graph\": [")?;
    let writer = Writer { graph, keys, is_a };
    parallel::write(
        &outline.subjects(),
        (256, "entities"),
        out,
        |subjects| graph.fetch_descriptions(subjects),
        |at, &subject, out| {
            write_all(
                out,
                [if at == 0 { "\n" } else { ",\n" }, "    {\n      \"id\": "],
            )?;
            node(graph.term(subject), out)?;
            outline
                .properties(subject)
                .try_for_each(|triples| writer.property(triples, out))?;
            out.write_all(b"\n    }")
        },
    )?;
    out.write_all(b"\n  ]\n}\n")
}

struct Writer<'a> {
    graph: &'a Graph,
    keys: HashMap<Id, Key>,
    is_a: Option<Id>,
}

impl Writer<'_> {
    fn property<W: Write>(&self, triples: &[[Id; 3]], out: &mut W) -> io::Result<()> {
        let predicate = triples[0][1];
        // `@type` cannot hold a literal, though `rdf:type` can.
        let is_type = Some(predicate) == self.is_a
            && triples
                .iter()
                .all(|triple| !self.graph.term(triple[2]).is_literal());
        let key = &self.keys[&predicate];
        let is_array = triples.len() > 1 || key.is_set && !is_type;
        let name = if is_type { "type" } else { &key.name };
        write_all(
            out,
            [",\n      \"", name, "\": ", if is_array { "[" } else { "" }],
        )?;
        for (at, &[.., object]) in triples.iter().enumerate() {
            if at > 0 {
                out.write_all(b", ")?;
            }
            match self.keys.get(&object).filter(|_| is_type) {
                Some(class) => write_all(out, ["\"", &class.name, "\""])?,
                None if is_type => node(self.graph.term(object), out)?,
                None => value(self.graph.term(object), key.coercion, out)?,
            }
        }
        out.write_all(if is_array { b"]" } else { b"" })
    }
}

fn node(term: Encoded<'_>, out: &mut impl Write) -> io::Result<()> {
    write_all(out, ["\"", term.iri().unwrap_or(term.0), "\""])
}

fn value(term: Encoded<'_>, coercion: Coercion, out: &mut impl Write) -> io::Result<()> {
    let Parts::Literal { quoted, suffix } = term.parts() else {
        return match coercion {
            Coercion::Node => node(term, out),
            _ => write_all(out, ["{\"id\": \"", term.iri().unwrap_or(term.0), "\"}"]),
        };
    };
    match (suffix, coercion) {
        (Suffix::None, Coercion::Text) | (Suffix::Datatype(XSD_G_YEAR), Coercion::Year) => {
            write_all(out, [quoted])
        }
        (Suffix::None, _) => write_all(out, ["{\"@value\": ", quoted, "}"]),
        (Suffix::Language(tag), _) => write_all(
            out,
            ["{\"@value\": ", quoted, ", \"@language\": \"", tag, "\"}"],
        ),
        (Suffix::Datatype(iri), _) => {
            write_all(out, ["{\"@value\": ", quoted, ", \"type\": \"", iri, "\"}"])
        }
    }
}
