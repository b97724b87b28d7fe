//! YAML to trees.

use hashbrown::HashMap;
use saphyr_parser::{Event, Parser, ScalarStyle, StrInput};

use super::tree::{Entry, MAX_DEPTH, Node, SyntaxError, Value};
use crate::diagnostic::Diagnostic;

/// Aliases may repeat up to this many bytes, or 100 times the file if that is more.
const ALIAS_ALLOWANCE: usize = 16 << 20;

/// Gives each document, or each member of a document that is a list, as soon as it is read.
pub(crate) fn read(text: &str, mut each: impl FnMut(Node)) -> Result<(), SyntaxError> {
    let mut reader = Reader {
        parser: Parser::new_from_str(text),
        anchors: HashMap::new(),
        allowance: ALIAS_ALLOWANCE.max(text.len().saturating_mul(100)),
    };
    loop {
        match reader.next()? {
            (Event::StreamEnd, _) => return Ok(()),
            (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
            (Event::SequenceStart(..) | Event::SequenceEnd, _) => {}
            (event, line) => each(reader.node(event, line, 0)?),
        }
    }
}

struct Reader<'a> {
    parser: Parser<'a, StrInput<'a>>,
    anchors: HashMap<usize, Node>,
    allowance: usize,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Result<(Event<'a>, u64), SyntaxError> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => Ok((event, span.start.line() as u64)),
            Some(Err(error)) => Err(invalid(error.marker().line() as u64, error.info())),
            None => Ok((Event::StreamEnd, 0)),
        }
    }

    fn node(&mut self, event: Event<'a>, line: u64, depth: usize) -> Result<Node, SyntaxError> {
        if depth > MAX_DEPTH {
            return Err(SyntaxError::too_deep(line));
        }
        let (value, anchor) = match event {
            Event::Scalar(text, ScalarStyle::Plain, anchor, _)
                if matches!(&*text, "" | "~" | "null") =>
            {
                (Value::Null, anchor)
            }
            Event::Scalar(text, _, anchor, _) => (Value::Text(text.into_owned()), anchor),
            Event::SequenceStart(anchor, _) => (Value::List(self.list(depth)?), anchor),
            Event::MappingStart(anchor, _) => (Value::Map(self.map(depth)?), anchor),
            Event::Alias(anchor) => return self.alias(anchor, line, depth),
            _ => return Err(invalid(line, "a value is missing")),
        };
        let node = Node { line, value };
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
        Ok(node)
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Node>, SyntaxError> {
        let mut nodes = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, _) => return Ok(nodes),
                (event, line) => nodes.push(self.node(event, line, depth + 1)?),
            }
        }
    }

    fn map(&mut self, depth: usize) -> Result<Vec<Entry>, SyntaxError> {
        let mut entries = Vec::new();
        loop {
            let (key, line) = match self.next()? {
                (Event::MappingEnd, _) => return Ok(entries),
                (Event::Scalar(key, ..), line) => (key.into_owned(), line),
                (_, line) => return Err(invalid(line, "a key must be a word")),
            };
            let (event, value_line) = self.next()?;
            entries.push(Entry {
                line,
                key,
                node: self.node(event, value_line, depth + 1)?,
            });
        }
    }

    fn alias(&mut self, anchor: usize, line: u64, depth: usize) -> Result<Node, SyntaxError> {
        let node = self
            .anchors
            .get(&anchor)
            .ok_or_else(|| invalid(line, "an alias is inside its own anchor"))?;
        let (size, height) = measure(node);
        if depth + height > MAX_DEPTH {
            return Err(SyntaxError::too_deep(line));
        }
        self.allowance = self.allowance.checked_sub(size).ok_or_else(|| {
            let diagnostic = Diagnostic::error("aliases expand to far more than the file holds");
            SyntaxError::new(
                line,
                diagnostic.help("give entities an `id` and refer to them by it"),
            )
        })?;
        Ok(node.clone())
    }
}

/// The bytes and the levels that a copy of the node takes.
fn measure(node: &Node) -> (usize, usize) {
    let add = |(size, height): (usize, usize), (more, below): (usize, usize)| {
        (size + more, height.max(below + 1))
    };
    let own = (size_of::<Entry>(), 0);
    match &node.value {
        Value::Null => own,
        Value::Text(text) => (own.0 + text.len(), 0),
        Value::List(nodes) => nodes.iter().map(measure).fold(own, add),
        Value::Map(entries) => entries
            .iter()
            .map(|entry| measure(&entry.node))
            .fold(own, add),
    }
}

fn invalid(line: u64, cause: &str) -> SyntaxError {
    let diagnostic = Diagnostic::error("the file is not valid YAML")
        .detail(cause)
        .help("check the indentation, and put quotes round a value that has \": \" in it or starts with a bracket");
    SyntaxError::new(line, diagnostic)
}
