//! JSON and JSON Lines to trees.
//!
//! Values are taken as raw slices of the text: a slice's place gives its line, and a number keeps
//! its digits, so that the class number 823.910 does not become 823.91.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::tree::{Entry, MAX_DEPTH, Node, SyntaxError, Value};
use crate::diagnostic::Diagnostic;

/// Gives each top-level value, or each member of one that is an array.
pub(crate) fn read(text: &str, mut each: impl FnMut(Node)) -> Result<(), SyntaxError> {
    let reader = Reader {
        text,
        breaks: memchr::memchr_iter(b'\n', text.as_bytes()).collect(),
    };
    for raw in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let raw = raw.map_err(|error| invalid(error.line() as u64, &error))?;
        let members = if raw.get().starts_with('[') {
            reader.parse(raw)?
        } else {
            vec![raw]
        };
        for member in members {
            each(reader.node(member, 0)?);
        }
    }
    Ok(())
}

struct Reader<'a> {
    text: &'a str,
    breaks: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn node(&self, raw: &'a RawValue, depth: usize) -> Result<Node, SyntaxError> {
        let line = self.line(raw);
        let value = match raw.get().as_bytes() {
            _ if depth > MAX_DEPTH => return Err(SyntaxError::too_deep(line)),
            b"null" => Value::Null,
            [b'"', ..] => Value::Text(self.parse(raw)?),
            [b'[', ..] => {
                let members = self.parse::<Vec<&RawValue>>(raw)?.into_iter();
                Value::List(
                    members
                        .map(|raw| self.node(raw, depth + 1))
                        .collect::<Result<_, _>>()?,
                )
            }
            [b'{', ..] => {
                let entries = self
                    .parse::<Members<'_>>(raw)?
                    .0
                    .into_iter()
                    .map(|(key, raw)| {
                        Ok(Entry {
                            line: self.line(raw),
                            key,
                            node: self.node(raw, depth + 1)?,
                        })
                    });
                Value::Map(entries.collect::<Result<_, _>>()?)
            }
            _ => Value::Text(raw.get().to_owned()),
        };
        Ok(Node { line, value })
    }

    fn parse<T: Deserialize<'a>>(&self, raw: &'a RawValue) -> Result<T, SyntaxError> {
        serde_json::from_str(raw.get()).map_err(|error| invalid(self.line(raw), &error))
    }

    fn line(&self, raw: &RawValue) -> u64 {
        let offset = raw
            .get()
            .as_ptr()
            .addr()
            .saturating_sub(self.text.as_ptr().addr());
        self.breaks.partition_point(|&at| at < offset) as u64 + 1
    }
}

/// An object's members in order, with a repeated key kept.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

fn invalid(line: u64, error: &serde_json::Error) -> SyntaxError {
    let summary = if error.is_eof() {
        "the file is truncated: it ends inside a JSON value"
    } else {
        "the file is not valid JSON"
    };
    SyntaxError::new(line, Diagnostic::error(summary).detail(error))
}
