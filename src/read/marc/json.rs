//! MARC-in-JSON: an array of records, or one after another.

use std::io::BufRead;

use serde_json::Value;

use super::{DELIMITER, MAX_RECORD, Parsed, Raw, Record, malformed, too_large, truncated};
use crate::read::interrupted;

/// Finds where each outermost object ends, without parsing it.
#[derive(Default)]
struct Splitter {
    open: Option<Raw>,
    line: u64,
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
    /// Whether records have a line each, so that a broken one ends with its line.
    is_by_lines: Option<bool>,
}

pub(super) fn split(mut reader: impl BufRead, each: &mut dyn FnMut(Raw)) {
    let mut splitter = Splitter {
        line: 1,
        ..Splitter::default()
    };
    let end = loop {
        let bytes = match reader.fill_buf() {
            Ok([]) if splitter.open.is_none() => return,
            Ok([]) => break truncated(),
            Ok(bytes) => bytes,
            Err(error) => break interrupted(&error),
        };
        bytes
            .iter()
            .filter_map(|&byte| splitter.push(byte))
            .for_each(&mut *each);
        let length = bytes.len();
        reader.consume(length);
        if splitter
            .open
            .as_ref()
            .is_some_and(|raw| raw.bytes.len() > MAX_RECORD)
        {
            break too_large();
        }
    };
    each(
        splitter
            .open
            .unwrap_or_else(|| Raw::new(Some(splitter.line), Vec::new()))
            .refused(end),
    );
}

impl Splitter {
    fn push(&mut self, byte: u8) -> Option<Raw> {
        self.line += u64::from(byte == b'\n');
        if self.open.is_none() && (byte.is_ascii_whitespace() || b"[],\x1E".contains(&byte)) {
            if byte == b'[' {
                self.is_by_lines.get_or_insert(false);
            }
            return None;
        }
        let raw = self
            .open
            .get_or_insert_with(|| Raw::new(Some(self.line), Vec::new()));
        raw.bytes.push(byte);
        let is_end = match byte {
            b'\n' => {
                let is_by_lines = *self.is_by_lines.get_or_insert(raw.bytes.len() > 100);
                is_by_lines || self.depth == 0
            }
            _ if std::mem::take(&mut self.is_escaped) => false,
            b'"' => {
                self.is_in_string ^= true;
                false
            }
            _ if self.is_in_string => {
                self.is_escaped = byte == b'\\';
                false
            }
            b'{' | b'}' => {
                self.depth = if byte == b'{' {
                    self.depth + 1
                } else {
                    self.depth.saturating_sub(1)
                };
                self.depth == 0
            }
            _ => false,
        };
        if !is_end {
            return None;
        }
        if byte != b'\n' {
            raw.bytes.push(b'\n');
        }
        (self.depth, self.is_in_string, self.is_escaped) = (0, false, false);
        self.is_by_lines.get_or_insert(true);
        self.open.take()
    }
}

pub(super) fn parse(bytes: &[u8]) -> Parsed {
    let refuse = |cause: &dyn std::fmt::Display| malformed("MARC-in-JSON", cause);
    if str::from_utf8(bytes).is_err() {
        return Err(super::not_utf8().into());
    }
    let value: Value = serde_json::from_slice(bytes).map_err(|error| refuse(&error))?;
    let fields = value["fields"]
        .as_array()
        .ok_or_else(|| refuse(&"it has no \"fields\""))?;
    let mut record = Record::default();
    record.leader = text(&value["leader"]).unwrap_or_default();
    for field in fields {
        for (tag, field) in field
            .as_object()
            .ok_or_else(|| refuse(&"a field is no object"))?
        {
            let content = text(field).or_else(|| data_field(field));
            record.push(
                tag,
                &content.ok_or_else(|| refuse(&format_args!("{tag} is no field")))?,
            );
        }
    }
    Ok(record)
}

fn data_field(field: &Value) -> Option<String> {
    let indicator = |key| {
        text(&field[key])
            .and_then(|text| text.chars().next())
            .unwrap_or(' ')
    };
    let mut content = String::from_iter([indicator("ind1"), indicator("ind2")]);
    for subfield in field["subfields"].as_array()? {
        for (code, value) in subfield
            .as_object()?
            .iter()
            .filter(|(_, value)| !value.is_null())
        {
            content.extend([DELIMITER, code.chars().next()?]);
            content.push_str(&text(value)?);
        }
    }
    Some(content)
}

fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}
