//! One entity as RDF: in our vocabulary for programs, and in schema.org's for search engines.

use serde_json::{Map, Value, json};

use crate::discover::page::Page;
use crate::discover::{Link, Resource, Source};
use crate::graph::term::Suffix;
use crate::graph::{GraphBuilder, Id};
use crate::iri::namespace::{RDF_TYPE, RDFS_LABEL};
use crate::model::element::Element;
use crate::{Graph, Kind, Relationship as R, Result, Vocabulary};

/// How many subjects a description has of each property that leads to the entity.
const INCOMING: usize = 100;

/// How many entities a description has in full at each level above and below its own.
const PER_LEVEL: usize = 500;

const SCHEMA: &str = "http://schema.org/";

/// The entity's triples, those that lead to it, the way up to its work and that work's creators,
/// and the type and label of each entity that they name.
pub(super) fn graph(source: &dyn Source, entity: &Resource) -> Result<Graph> {
    let mut builder = around(source, entity)?;
    let upward = [R::EmbodimentOf, R::RealizationOf, R::CreatedBy].map(R::key);
    for mut above in levels(
        source,
        entity,
        &[R::ExemplarOf, R::EmbodimentOf, R::RealizationOf],
    )? {
        let is_upward = |element: &Element| upward.contains(&element.key);
        above
            .statements
            .retain(|(property, _)| property.element().is_some_and(is_upward));
        add(&mut builder, source, &above)?;
    }
    Ok(builder.finish(source.base().clone()))
}

/// All that the entity's page is made of: also what is above and below it, in full.
pub(super) fn nested_json_ld(source: &dyn Source, entity: &Resource) -> Result<String> {
    let mut builder = around(source, entity)?;
    let above = levels(
        source,
        entity,
        &[R::ExemplarOf, R::EmbodimentOf, R::RealizationOf],
    )?;
    let below = levels(
        source,
        entity,
        &[R::RealizedThrough, R::EmbodiedIn, R::ExemplifiedBy],
    )?;
    for resource in above.iter().chain(&below) {
        add(&mut builder, source, resource)?;
    }
    let graph = builder.finish(source.base().clone());
    let json = graph
        .iri(&entity.iri)
        .map(|root| graph.to_nested_json_ld(root));
    Ok(format!("{:#}\n", json.transpose()?.unwrap_or_default()))
}

fn around(source: &dyn Source, entity: &Resource) -> Result<GraphBuilder> {
    let mut builder = GraphBuilder::default();
    add(&mut builder, source, entity)?;
    let object = builder.iri(&entity.iri);
    for (property, _) in source.referring(&entity.iri)? {
        let predicate = builder.iri(&property);
        for link in source.referrers(&property, &entity.iri, 0..INCOMING)?.0 {
            if let Some(subject) = add_link(&mut builder, &link) {
                builder.insert(subject, predicate, object);
            }
        }
    }
    Ok(builder)
}

/// What a path of relationships leads to, from the step at which the entity stands.
fn levels(source: &dyn Source, entity: &Resource, path: &[R]) -> Result<Vec<Resource>> {
    let mut found: Vec<Resource> = Vec::new();
    for &step in path {
        let mut iris: Vec<&str> = found
            .iter()
            .chain([entity])
            .flat_map(|it| it.targets(step))
            .collect();
        iris.sort_unstable();
        iris.dedup();
        iris.truncate(PER_LEVEL);
        found.extend(source.resources(&iris)?);
    }
    Ok(found)
}

/// JSON-LD that is safe inside a `script` element.
pub(super) fn schema_org(source: &dyn Source, entity: &Resource, page: &Page) -> Result<String> {
    let mut builder = GraphBuilder::default();
    let above = source.resources(&page.ancestors.iter().map(|it| &*it.iri).collect::<Vec<_>>())?;
    for resource in above.iter().chain([entity]) {
        add(&mut builder, source, resource)?;
    }
    let graph = builder
        .finish(source.base().clone())
        .to_vocabulary(Vocabulary::Schema);
    let mut object = Map::from_iter([("@context".into(), json!("https://schema.org"))]);
    match graph.iri(&entity.iri).map(|id| nested(&graph, id, true)) {
        Some(Value::Object(members)) => object.extend(members),
        _ => object.extend([("@id".into(), json!(entity.iri))]),
    }
    Ok(Value::Object(object).to_string().replace('<', "\\u003c"))
}

fn nested(graph: &Graph, id: Id, is_top: bool) -> Value {
    let text = graph.term(id).text().unwrap_or_default();
    if graph.about(id).is_empty() {
        return json!(text);
    }
    let mut object = Map::from_iter([("@id".into(), json!(text))]);
    for triples in graph.about(id).chunk_by(|a, b| a[1] == b[1]) {
        let key = match graph.term(triples[0][1]).iri().unwrap_or("") {
            RDF_TYPE => "@type",
            property => property.strip_prefix(SCHEMA).unwrap_or(""),
        };
        let value = |triple: &[Id; 3]| match key {
            "@type" => json!(
                graph
                    .term(triple[2])
                    .iri()
                    .and_then(|it| it.strip_prefix(SCHEMA))
            ),
            _ => nested(graph, triple[2], false),
        };
        if is_top && !key.is_empty() || ["@type", "name"].contains(&key) {
            let values = if let [one] = triples {
                value(one)
            } else {
                triples.iter().map(value).collect()
            };
            object.insert(key.into(), values);
        }
    }
    object.into()
}

fn add(builder: &mut GraphBuilder, source: &dyn Source, entity: &Resource) -> Result<()> {
    for triple in entity.triples() {
        builder.insert_triple(triple.as_ref());
    }
    let named = entity
        .statements
        .iter()
        .filter_map(|(_, object)| match object {
            oxigraph::model::Term::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        });
    let own: Vec<&str> = named
        .filter(|iri| iri.starts_with(source.base().as_str()))
        .collect();
    for link in source.links(&own)? {
        add_link(builder, &link);
    }
    Ok(())
}

/// `None` for a blank node.
fn add_link(builder: &mut GraphBuilder, link: &Link) -> Option<Id> {
    let subject = (!link.iri.starts_with('_')).then(|| builder.iri(&link.iri))?;
    if let Some(kind) = link.kind.and_then(Kind::from_key) {
        let [is_a, class] = [RDF_TYPE, kind.iri()].map(|iri| builder.iri(iri));
        builder.insert(subject, is_a, class);
    }
    if link.label != link.iri {
        let (label, text) = (
            builder.iri(RDFS_LABEL),
            builder.literal(&link.label, Suffix::None),
        );
        builder.insert(subject, label, text);
    }
    Some(subject)
}
