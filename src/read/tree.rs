//! What YAML and JSON have in common. Every scalar is text, so `1984` and `no` stay as written.

use std::io::Read;

use super::interrupted;
use crate::diagnostic::Diagnostic;

/// Far deeper than work, expression, manifestation and item, and safe for the stack.
pub(super) const MAX_DEPTH: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub line: u64,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Null,
    Text(String),
    List(Vec<Node>),
    Map(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub line: u64,
    pub key: String,
    pub node: Node,
}

/// A fault after which a file cannot be read further.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub line: u64,
    pub diagnostic: Box<Diagnostic>,
}

impl SyntaxError {
    pub(super) fn new(line: u64, diagnostic: Diagnostic) -> Self {
        Self {
            line,
            diagnostic: Box::new(diagnostic),
        }
    }

    pub(super) fn too_deep(line: u64) -> Self {
        let summary = format!("values are nested more than {MAX_DEPTH} deep");
        Self::new(
            line,
            Diagnostic::error(summary).help("give entities an `id` and refer to them by it"),
        )
    }
}

impl Node {
    /// "Any value may be a list": the node itself, or its members, less nulls.
    pub fn members(&self) -> Vec<&Self> {
        match &self.value {
            Value::Null => Vec::new(),
            Value::List(nodes) => nodes.iter().flat_map(Self::members).collect(),
            _ => vec![self],
        }
    }
}

pub(crate) fn read_text(mut reader: impl Read) -> Result<String, SyntaxError> {
    let last_line = |bytes: &[u8]| memchr::memchr_iter(b'\n', bytes).count() as u64 + 1;
    let mut bytes = Vec::new();
    if let Err(error) = reader.read_to_end(&mut bytes) {
        return Err(SyntaxError::new(last_line(&bytes), interrupted(&error)));
    }
    String::from_utf8(bytes).map_err(|error| {
        let diagnostic = Diagnostic::error("the file is not in UTF-8")
            .help("save it as UTF-8, or name its encoding with --encoding, such as windows-1252");
        SyntaxError::new(
            last_line(&error.as_bytes()[..error.utf8_error().valid_up_to()]),
            diagnostic,
        )
    })
}
