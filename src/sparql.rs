//! Parses SPARQL within limits, since the parser and the evaluator recurse on the query's form.

use spargebra::{Query, SparqlParser};

use crate::{Error, Result};

const MAX_LENGTH: usize = 1 << 20;
const MAX_NESTING: usize = 100;
/// Operators, patterns and list members each deepen the algebra's tree.
const MAX_PARTS: usize = 10_000;

pub(crate) fn parse(parser: SparqlParser, text: &str) -> Result<Query> {
    check_size(text)?;
    with_stack(|| parser.parse_query(text)).map_err(|error| explain(text, &error.to_string()))
}

/// Runs work on a query with a stack that is enough for any query within the limits.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(48 << 20, 64 << 20, work)
}

fn check_size(text: &str) -> Result<()> {
    let (mut depth, mut deepest, mut parts) = (0usize, 0, 0);
    for c in outside_strings(text) {
        match c {
            '(' | '{' | '[' => depth += 1,
            ')' | '}' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
        parts += usize::from("({[.,;|&/+-*!^".contains(c));
    }
    if text.len() > MAX_LENGTH || deepest > MAX_NESTING || parts > MAX_PARTS {
        return Err(Error::usage("the query is too large").with_help(format_args!(
            "the limits are 1 MiB, brackets {MAX_NESTING} deep, and {MAX_PARTS} patterns and operators"
        )));
    }
    Ok(())
}

/// The characters that are not in a string, a comment, or an IRI that has no bracket.
fn outside_strings(text: &str) -> impl Iterator<Item = char> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let c = rest.chars().next()?;
        let length = match c {
            '#' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '\\' => rest.chars().take(2).map(char::len_utf8).sum(),
            '<' => match rest[1..].find(|c: char| c.is_whitespace() || "<>\"{}|(".contains(c)) {
                Some(end) if rest[end + 1..].starts_with('>') => end + 2,
                _ => 1,
            },
            '"' | '\'' => {
                let is_long = rest.bytes().take(3).filter(|&b| char::from(b) == c).count() == 3;
                let quote = &rest[..if is_long { 3 } else { 1 }];
                let mut end = quote.len();
                while end < rest.len() && !rest.as_bytes()[end..].starts_with(quote.as_bytes()) {
                    end += if rest.as_bytes()[end] == b'\\' { 2 } else { 1 };
                }
                end + quote.len()
            }
            _ => c.len_utf8(),
        };
        rest = rest.get(length..).unwrap_or_default();
        Some(c)
    })
}

/// The parser lists every token that it would take, which hides the place and the likely cause.
fn explain(text: &str, message: &str) -> Error {
    let place = message.strip_prefix("error at ").and_then(|rest| {
        let mut numbers = rest.split(':').map(str::parse::<usize>);
        Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
    });
    let Some((line, column)) = place else {
        return Error::usage(format_args!("the query is not valid SPARQL: {message}"));
    };
    let source = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let before: String = source.chars().take(column.saturating_sub(1)).collect();
    let first_word = text.split_whitespace().find(|word| {
        ["INSERT", "DELETE", "DROP", "CLEAR", "LOAD"].contains(&&*word.to_uppercase())
    });
    let expected = message.split_once("expected ").map_or("", |(_, expected)| expected);
    let cause = match first_word {
        Some(_) => "it is an update, and data can only be queried".to_owned(),
        None if expected.contains("Prefix not found") => "a prefix is not declared".to_owned(),
        None if text.matches('{').count() > text.matches('}').count() => {
            "a \"{\" is never closed".to_owned()
        }
        None => format!("expected {}", crate::prose::shortened(expected, 120)),
    };
    let start = before.char_indices().rev().nth(50).map_or(0, |(at, _)| at);
    let near = crate::prose::shortened(source[start..].trim(), 80);
    Error::usage(format_args!(
        "the query is not valid SPARQL at line {line}, column {column}: {cause}"
    ))
    .with_help(format_args!("look near `{near}`"))
}
