//! The JSON Schema of entity files, for editors and for checks in CI.

use serde_json::{Map, Value, json};

use crate::{Attribute, Kind, Relationship, Role};

pub(super) fn entity_files() -> Value {
    let scalar = json!({ "type": ["string", "number", "boolean", "null"] });
    let mut definitions = Map::new();
    definitions.insert("text".into(), one_or_many(scalar));
    definitions.insert("id".into(), json!({ "type": ["string", "number"] }));
    definitions.insert("entity".into(), typed(Kind::ALL));
    let agents = link(
        &[Kind::Person, Kind::Family, Kind::CorporateBody],
        &mut definitions,
    );
    let roles: Vec<String> = Role::all()
        .flat_map(|role| [role.key(), role.code().into()])
        .collect();
    let roles = json!({ "type": "object", "propertyNames": { "pattern": format!("^({})$", roles.join("|")) }, "additionalProperties": agents });
    definitions.insert("roles".into(), roles);
    for &kind in Kind::ALL {
        let entity = entity(kind, &mut definitions);
        definitions.insert(kind.key().into(), entity);
    }
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A wemi entity file",
        "$comment": "Generated from elements.tsv.",
        "anyOf": one_or_many(reference("entity"))["anyOf"],
        "$defs": definitions,
    })
}

fn entity(kind: Kind, definitions: &mut Map<String, Value>) -> Value {
    let mut properties = Map::new();
    properties.insert("type".into(), json!({ "const": kind.key() }));
    properties.insert("id".into(), reference("id"));
    for element in Attribute::ALL
        .iter()
        .filter_map(|attribute| attribute.element(kind))
    {
        let description = format!("{} ({})", element.label(), element.term);
        properties.insert(
            element.key.into(),
            json!({ "$ref": "#/$defs/text", "description": description }),
        );
    }
    for relationship in Relationship::ALL {
        if let targets @ [_, ..] = &relationship.targets(kind)[..] {
            properties.insert(relationship.key().into(), link(targets, definitions));
        }
    }
    if kind.responsibility().is_some() {
        properties.insert("roles".into(), reference("roles"));
    }
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

/// Ids or nested entities of these kinds. A nested entity needs a `type` if there are several.
fn link(kinds: &[Kind], definitions: &mut Map<String, Value>) -> Value {
    let keys: Vec<&str> = kinds.iter().map(|kind| kind.key()).collect();
    let name = format!(
        "to-{}",
        if kinds == Kind::ALL {
            "any".into()
        } else {
            keys.join("-")
        }
    );
    let only_id = json!({ "type": "object", "required": ["id"], "maxProperties": 1 });
    let nested = if let [only] = keys[..] {
        reference(only)
    } else {
        typed(kinds)
    };
    definitions.insert(
        name.clone(),
        one_or_many(json!({ "anyOf": [reference("id"), only_id, nested] })),
    );
    reference(&name)
}

fn typed(kinds: &[Kind]) -> Value {
    let cases = kinds.iter().map(|kind| json!({ "if": { "properties": { "type": { "const": kind.key() } } }, "then": reference(kind.key()) }));
    let keys: Vec<&str> = kinds.iter().map(|kind| kind.key()).collect();
    json!({ "type": "object", "required": ["type"], "properties": { "type": { "enum": keys } }, "allOf": cases.collect::<Vec<_>>() })
}

fn one_or_many(schema: Value) -> Value {
    json!({ "anyOf": [schema, { "type": "array", "items": schema }] })
}

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/$defs/{name}") })
}
