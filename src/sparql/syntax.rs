//! Parses SPARQL within limits, since the parser and the evaluator recurse on the query's form.

use hashbrown::HashMap;
use spargebra::algebra::GraphPattern;
use spargebra::{Query, SparqlParser};

use crate::{Base, Error, Result};

const MAX_LENGTH: usize = 1 << 20;
pub(crate) const MAX_NESTING: usize = 100;
/// Operators, patterns and list members each deepen the algebra's tree.
const MAX_PARTS: usize = 10_000;
/// How many characters the parser may have to read, counting those that it reads again.
const MAX_READING: usize = 4 << 20;
/// The parser tries the arguments of these twice, as it does what follows `!` or a function's IRI.
const READ_TWICE: [&str; 4] = ["regex", "substr", "replace", "group_concat"];

/// Enough for any query within the limits.
pub(crate) const STACK: usize = 64 << 20;

/// A parser that knows the prefixes of the dumps.
pub(crate) fn parser(base: &Base) -> Result<SparqlParser> {
    let parser = SparqlParser::new().with_base_iri(base.as_str());
    let parser = base.all_prefixes().fold(parser, |parser, (prefix, iri)| {
        parser?.with_prefix(prefix, iri)
    });
    parser.map_err(Error::usage)
}

pub(crate) fn parse(parser: SparqlParser, text: &str) -> Result<Query> {
    parse_within(parser, text, MAX_NESTING, MAX_PARTS)
}

pub(crate) fn parse_within(
    parser: SparqlParser,
    text: &str,
    nesting: usize,
    parts: usize,
) -> Result<Query> {
    check_size(text, nesting, parts)?;
    let mut query = with_stack(|| parser.parse_query(text))
        .map_err(|error| explain(text, &error.to_string()))?;
    if let Query::Select { pattern, .. } = &mut query {
        order_columns(pattern, text);
    }
    Ok(query)
}

/// The parser sorts the columns of `SELECT *` by name. A reader expects the order of the query.
fn order_columns(mut pattern: &mut GraphPattern, text: &str) {
    let is_variable = |token: &str| token == "?" || token == "$";
    if tokens(text)
        .take_while(|token| *token != "{")
        .any(is_variable)
    {
        return;
    }
    while let GraphPattern::Slice { inner, .. }
    | GraphPattern::Distinct { inner }
    | GraphPattern::Reduced { inner } = pattern
    {
        pattern = inner;
    }
    if let GraphPattern::Project { variables, .. } = pattern {
        let (mut places, mut at) = (HashMap::new(), 0);
        for token in tokens(text) {
            at += token.len();
            if is_variable(token) {
                let name = text[at..]
                    .split(|c: char| !c.is_alphanumeric() && c != '_')
                    .next();
                places.entry(name).or_insert(at);
            }
        }
        variables.sort_by_key(|variable| places.get(&Some(variable.as_str())).copied());
    }
}

pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK / 4 * 3, STACK, work)
}

fn check_size(text: &str, max_nesting: usize, max_parts: usize) -> Result<()> {
    let refuse =
        |help: &dyn std::fmt::Display| Err(Error::usage("the query is too large").with_help(help));
    if text.len() > MAX_LENGTH {
        return refuse(&"the limit is 1 MiB");
    }
    // For each open bracket, how many times its content is read.
    let (mut open, mut parts, mut reading) = (Vec::<usize>::new(), 0, 0usize);
    let (mut word, mut negations) = (String::new(), 0u32);
    for token in tokens(text) {
        let times = open
            .last()
            .copied()
            .unwrap_or(1)
            .saturating_mul(2usize.saturating_pow(negations));
        reading = reading.saturating_add(times.saturating_mul(token.len()));
        match token {
            "(" | "{" | "[" => {
                let is_call = word.contains(':')
                    || word.ends_with('>')
                    || READ_TWICE.iter().any(|name| word.ends_with(name));
                open.push(times.saturating_mul(1 + usize::from(token == "(" && is_call)));
            }
            ")" | "}" | "]" => drop(open.pop()),
            _ => {}
        }
        match token {
            "!" => negations += 1,
            "(" | "{" | "[" | ")" | "}" | "]" | "=" | "&" | "|" | "," => {
                (word, negations) = Default::default()
            }
            _ if token.trim().is_empty() || token.starts_with('#') => {}
            _ => word.extend(token.chars().map(|c| c.to_ascii_lowercase())),
        }
        parts += usize::from(token.len() == 1 && "({[.,;|&/+-*!^".contains(token));
        if open.len() > max_nesting || parts > max_parts {
            return refuse(&format_args!(
                "the limits are brackets {max_nesting} deep, and {max_parts} patterns and operators"
            ));
        }
    }
    if reading > MAX_READING {
        return refuse(&"it nests functions too deeply; give their results names with BIND");
    }
    Ok(())
}

/// Each string, comment, and IRI that has no bracket, and each character between them.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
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
        let token;
        (token, rest) = rest.split_at_checked(length).unwrap_or((rest, ""));
        Some(token)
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
    let expected = message
        .split_once("expected ")
        .map_or("", |(_, expected)| expected);
    let cause = match first_word {
        Some(_) => "it is an update, and data can only be queried".to_owned(),
        None if expected.contains("Prefix not found") => "a prefix is not declared".to_owned(),
        None if text.matches('{').count() > text.matches('}').count() => {
            "a \"{\" is never closed".to_owned()
        }
        None => format!("expected {}", crate::text::prose::shortened(expected, 120)),
    };
    let start = before.char_indices().rev().nth(50).map_or(0, |(at, _)| at);
    let near = crate::text::prose::shortened(source[start..].trim(), 80);
    Error::usage(format_args!(
        "the query is not valid SPARQL at line {line}, column {column}: {cause}"
    ))
    .with_help(format_args!("look near `{near}`"))
}
