//! Entity files: a flat list, with every link by id.

use std::io::{self, Write};

use serde_json::{Map, Value};

use crate::model::{Catalogue, Entity, Link};

pub(super) fn json(catalogue: &Catalogue, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"[")?;
    for (at, object) in objects(catalogue).enumerate() {
        let text = serde_json::to_string_pretty(&object)?.replace('\n', "\n  ");
        write!(out, "{}\n  {text}", if at == 0 { "" } else { "," })?;
    }
    out.write_all(b"\n]\n")
}

pub(super) fn json_lines(catalogue: &Catalogue, out: &mut impl Write) -> io::Result<()> {
    objects(catalogue).try_for_each(|object| writeln!(out, "{}", Value::Object(object)))
}

pub(super) fn yaml(catalogue: &Catalogue, out: &mut impl Write) -> io::Result<()> {
    if catalogue.entities().len() == 0 {
        return writeln!(out, "[]");
    }
    for (at, object) in objects(catalogue).enumerate() {
        out.write_all(if at == 0 { b"- " } else { b"\n- " })?;
        for (at, (key, value)) in object.iter().enumerate() {
            write!(out, "{}{key}:", if at == 0 { "" } else { "  " })?;
            yaml_value(value, 4, out)?;
        }
    }
    Ok(())
}

fn objects(catalogue: &Catalogue) -> impl Iterator<Item = Map<String, Value>> {
    let mut entities: Vec<&Entity> = catalogue.entities().map(|(_, entity)| entity).collect();
    entities.sort_by_key(|entity| (entity.kind, &entity.id));
    entities.into_iter().map(|entity| object(catalogue, entity))
}

fn object(catalogue: &Catalogue, entity: &Entity) -> Map<String, Value> {
    let mut object = Map::new();
    append(&mut object, "type", entity.kind.key());
    append(&mut object, "id", &entity.id);
    for (attribute, value) in entity.attributes.iter() {
        append(&mut object, attribute.key(), value);
    }

    let (mut relationships, mut roles) = (Vec::new(), Vec::new());
    for (link, target) in entity.links() {
        let id = catalogue.entity(target).id();
        match link {
            Link::Element(element) => relationships.push((element.index, element.key, id)),
            Link::Role(role) => roles.push((role.key(), id)),
        }
    }
    relationships.sort_unstable();
    relationships.dedup();
    for (_, key, id) in relationships {
        append(&mut object, key, id);
    }
    if !roles.is_empty() {
        roles.sort_unstable();
        roles.dedup();
        let mut credits = Map::new();
        for (key, id) in roles {
            append(&mut credits, &key, id);
        }
        object.insert("roles".into(), credits.into());
    }
    object
}

/// Adds a value under a key, which becomes a list at the second.
fn append(object: &mut Map<String, Value>, key: &str, text: &str) {
    match object.entry(key).or_insert(Value::Null) {
        slot @ Value::Null => *slot = text.into(),
        Value::Array(values) => values.push(text.into()),
        slot => *slot = vec![slot.take(), text.into()].into(),
    }
}

fn yaml_value(value: &Value, indent: usize, out: &mut impl Write) -> io::Result<()> {
    match value {
        Value::Array(values) => {
            writeln!(out)?;
            values.iter().try_for_each(|value| {
                write!(out, "{:indent$}-", "")?;
                yaml_value(value, indent + 2, out)
            })
        }
        Value::Object(object) => {
            writeln!(out)?;
            object.iter().try_for_each(|(key, value)| {
                write!(out, "{:indent$}{key}:", "")?;
                yaml_value(value, indent + 2, out)
            })
        }
        Value::String(text) if is_plain(text) => writeln!(out, " {text}"),
        _ => {
            out.write_all(b" ")?;
            for c in value.to_string().chars() {
                if is_special(c) {
                    write!(out, "\\u{:04X}", u32::from(c))?
                } else {
                    write!(out, "{c}")?
                }
            }
            writeln!(out)
        }
    }
}

/// Whether every YAML reader, of version 1.1 too, takes this unquoted text as that same text.
fn is_plain(text: &str) -> bool {
    let keywords = ["null", "true", "false", "yes", "no", "on", "off", "y", "n"];
    text.starts_with(char::is_alphabetic)
        && !text.ends_with(':')
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(is_special)
        && !keywords
            .iter()
            .any(|keyword| keyword.eq_ignore_ascii_case(text))
}

/// Characters that YAML forbids or takes for a line break.
fn is_special(c: char) -> bool {
    c.is_control()
        || matches!(
            c,
            '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}'
        )
}
