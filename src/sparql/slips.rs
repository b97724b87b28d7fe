//! Says what is probably wrong with a query that does not parse.
//!
//! The parser lists every token that it would take, which hides the cause. So small repairs are
//! tried around the place where it stopped, and the one that gets furthest is named.

use std::time::{Duration, Instant};

use spargebra::SparqlParser;

use super::tokens::{Class, Rewritten, Token};
use crate::Error;
use crate::text::prose::{nearest, shortened};

/// No further repair is tried after this.
const PATIENCE: Duration = Duration::from_millis(300);

/// What is most often left out, the likeliest first.
const MISSING: &[&str] = &[
    ".", ";", ")", "}", "]", "{", ",", "BY", "AS", "FILTER", "*", "&&",
];

const KEYWORDS: &str = "SELECT CONSTRUCT DESCRIBE ASK WHERE PREFIX DISTINCT OPTIONAL FILTER UNION \
    MINUS VALUES BIND EXISTS GROUP ORDER HAVING LIMIT OFFSET DESC COUNT SAMPLE GROUP_CONCAT REGEX \
    CONTAINS STRSTARTS STRENDS STRLEN SUBSTR LCASE UCASE CONCAT REPLACE BOUND COALESCE LANG";

/// What SQL and programming languages write for SPARQL's.
const FOREIGN: &[(&str, &str)] = &[
    ("and", "&&"),
    ("or", "||"),
    ("not", "!"),
    ("lower", "LCASE"),
    ("upper", "UCASE"),
    ("length", "STRLEN"),
    ("sort", "ORDER"),
];

pub(super) struct Failure<'a> {
    pub parser: &'a SparqlParser,
    pub text: &'a str,
    pub tokens: &'a [Token<'a>],
    pub rewritten: &'a Rewritten,
    pub message: &'a str,
}

/// A cause, and the number of the token that it is at.
struct Slip {
    at: usize,
    cause: String,
}

struct Repair {
    slip: Slip,
    /// How many tokens it takes away, and what it puts in their place.
    removed: usize,
    inserted: String,
}

impl Failure<'_> {
    pub fn error(&self) -> Error {
        let Some(offset) = offset(&self.rewritten.text, self.message) else {
            return Error::usage(format_args!(
                "the query is not valid SPARQL: {}",
                self.message
            ));
        };
        let stop = self
            .rewritten
            .starts
            .partition_point(|&start| start <= offset)
            .saturating_sub(1);
        let Slip { at, cause } = self
            .evident()
            .or_else(|| self.repaired(stop))
            .unwrap_or_else(|| self.reported(stop));
        let start = self
            .tokens
            .get(at)
            .map_or(self.text.trim_end().len(), |token| token.start);
        let (before, after) = self.text.split_at(start);
        let line = before.matches('\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let shown = before.char_indices().rev().nth(50).map_or(0, |(at, _)| at);
        let near = format!(
            "{}{}",
            &before[shown..],
            after.lines().next().unwrap_or_default()
        );
        Error::usage(format_args!(
            "the query is not valid SPARQL at line {line}, column {column}: {cause}"
        ))
        .with_help(format_args!("look near `{}`", shortened(near.trim(), 80)))
    }

    /// What is wrong whatever surrounds it.
    fn evident(&self) -> Option<Slip> {
        const UPDATES: [&str; 5] = ["insert", "delete", "drop", "clear", "load"];
        let checks_prefixes = self.message.contains("Prefix not found");
        let mut seen = hashbrown::HashSet::new();
        for (at, token) in self.tokens.iter().enumerate() {
            let is_declared = self.tokens[..at]
                .last()
                .is_some_and(|it| it.is_keyword("prefix"));
            let cause = match token.prefix() {
                _ if UPDATES.iter().any(|it| token.is_keyword(it)) => {
                    "it is an update, and data can only be queried".to_owned()
                }
                _ if token.class == Class::Word
                    && token.text.starts_with(['“', '”', '„', '‘', '’']) =>
                {
                    "quotation marks must be straight ones".to_owned()
                }
                _ if token.class == Class::String && !is_closed(token.text) => {
                    "a string is never closed".to_owned()
                }
                Some(prefix)
                    if checks_prefixes
                        && seen.insert(prefix)
                        && !is_declared
                        && !self.knows(prefix) =>
                {
                    match token.text {
                        "http:" | "https:" => "an IRI must stand between < and >".to_owned(),
                        _ => format!("a prefix is not declared: {}:", shortened(prefix, 40)),
                    }
                }
                _ => continue,
            };
            return Some(Slip { at, cause });
        }
        None
    }

    fn knows(&self, prefix: &str) -> bool {
        prefix == "_"
            || self
                .parser
                .clone()
                .parse_query(&format!("DESCRIBE {prefix}:"))
                .is_ok()
    }

    fn repaired(&self, stop: usize) -> Option<Slip> {
        let started = Instant::now();
        // A repair that only moves the error a little has mended nothing.
        let mut best = (self.place(stop + 5), None);
        for repair in self.repairs(stop) {
            if started.elapsed() > PATIENCE {
                break;
            }
            let (start, end) = (
                self.place(repair.slip.at),
                self.place(repair.slip.at + repair.removed),
            );
            let text = &self.rewritten.text;
            let repaired = format!("{} {} {}", &text[..start], repair.inserted, &text[end..]);
            let Err(error) = self.parser.clone().parse_query(&repaired) else {
                return Some(repair.slip);
            };
            let reached = offset(&repaired, &error.to_string()).unwrap_or(0);
            let reached = (reached + text.len()).saturating_sub(repaired.len());
            if reached > best.0 {
                best = (reached, Some(repair.slip));
            }
        }
        best.1
    }

    /// Where a token starts in the text that the parser gets.
    fn place(&self, at: usize) -> usize {
        self.rewritten
            .starts
            .get(at)
            .copied()
            .unwrap_or(self.rewritten.text.len())
    }

    fn repairs(&self, stop: usize) -> Vec<Repair> {
        // The parser may have read on for a few tokens, in search of a keyword.
        let places: Vec<usize> = (stop.saturating_sub(6)..=self.tokens.len().min(stop + 1))
            .rev()
            .collect();
        let shown = |at: usize| self.tokens.get(at).map(|token| shortened(token.text, 40));
        let mut repairs = Vec::new();
        let mut add = |at, removed, inserted: &str, cause| {
            repairs.push(Repair {
                slip: Slip { at, cause },
                removed,
                inserted: inserted.to_owned(),
            })
        };
        for &at in &places {
            for meant in self.tokens.get(at).into_iter().flat_map(respellings) {
                add(
                    at,
                    1,
                    &meant,
                    format!(
                        "`{}` should probably be `{}`",
                        shown(at).unwrap_or_default(),
                        shortened(&meant, 42)
                    ),
                );
            }
        }
        for missing in MISSING {
            let unclosed = if *missing == "}" {
                "a \"{\" is never closed: "
            } else {
                ""
            };
            for &at in &places {
                let place =
                    shown(at).map_or("at the end".to_owned(), |next| format!("before `{next}`"));
                add(
                    at,
                    0,
                    missing,
                    format!("{unclosed}`{missing}` is probably missing {place}"),
                );
            }
        }
        for &at in &places {
            add(
                at,
                0,
                "?x",
                "a pattern needs a subject, a predicate and an object".to_owned(),
            );
            if let Some(extra) = shown(at) {
                add(at, 1, "", format!("`{extra}` is probably too much"));
            }
        }
        repairs
    }

    /// Among the tokens that it expected, the parser has sentences for the rules that it checks.
    fn reported(&self, at: usize) -> Slip {
        let count = |bracket| {
            self.tokens
                .iter()
                .filter(|token| token.text == bracket)
                .count()
        };
        let expected = self
            .message
            .split_once("expected ")
            .map_or("", |(_, it)| it);
        let rule = expected
            .trim_start_matches("one of ")
            .split(", ")
            .find(|it| it.starts_with(char::is_alphabetic) && it.contains(' '));
        let cause = match (rule, self.tokens.get(at)) {
            (Some(rule), _) if rule.contains("unbound") => {
                "each variable of the SELECT must be in GROUP BY, or within an aggregate".to_owned()
            }
            (Some(rule), _) => shortened(rule, 120).into_owned(),
            _ if count("{") > count("}") => "a \"{\" is never closed".to_owned(),
            (None, Some(token)) => format!("`{}` cannot stand here", shortened(token.text, 40)),
            (None, None) => "it is empty".to_owned(),
        };
        Slip { at, cause }
    }
}

fn is_closed(string: &str) -> bool {
    let is_long = string.starts_with("'''") || string.starts_with("\"\"\"");
    string.len() > 1 && string.ends_with(&string[..1]) && (is_long || !string.contains('\n'))
}

/// What a bare word may have been meant for.
fn respellings(token: &Token<'_>) -> Vec<String> {
    let word = token.text;
    let is_bare =
        token.class == Class::Word && word.starts_with(char::is_alphabetic) && word.len() < 40;
    if !is_bare || word.contains([':', '\\']) || KEYWORDS.split(' ').any(|it| token.is_keyword(it))
    {
        return Vec::new();
    }
    let foreign = FOREIGN
        .iter()
        .find(|(foreign, _)| token.is_keyword(foreign))
        .map(|(_, ours)| *ours);
    let keyword = foreign.or_else(|| nearest(word, KEYWORDS.split(' ')));
    keyword
        .map(str::to_owned)
        .into_iter()
        .chain([format!("?{word}")])
        .collect()
}

/// The byte that the parser's message points at.
fn offset(text: &str, message: &str) -> Option<usize> {
    let mut numbers = message
        .strip_prefix("error at ")?
        .split(':')
        .map(str::parse::<usize>);
    let line = numbers.next()?.ok()?;
    let column = numbers.next()?.ok()?;
    let start: usize = text
        .split_inclusive('\n')
        .take(line.checked_sub(1)?)
        .map(str::len)
        .sum();
    let within = text[start..].char_indices().nth(column.checked_sub(1)?);
    Some(within.map_or(text.len(), |(at, _)| start + at))
}

#[cfg(test)]
mod tests {
    use crate::Base;
    use crate::sparql::{parse, parser};

    #[test]
    fn a_syntax_error_names_its_likely_cause() {
        for (query, cause) in [
            (
                "SELECT * { ?a ?b ?c\n?d ?e ?f }",
                "line 2, column 1: `.` is probably missing before `?d`",
            ),
            (
                "SELECT * { ?a a ?c rdfs:label ?d }",
                "`;` is probably missing before `rdfs:label`",
            ),
            (
                "SELECT * { ?a ?b ?c FILTER(STRLEN(?c) > 1 }",
                "`)` is probably missing before `}`",
            ),
            ("SELECT * { ?a ?b ?c", "`}` is probably missing at the end"),
            (
                "SELECT * { ?a ?b ?c } ORDER ?a",
                "`BY` is probably missing before `?a`",
            ),
            (
                "SELECT (COUNT(*) ?n) { ?a ?b ?c }",
                "`AS` is probably missing",
            ),
            (
                "SELECT * { ?a ?b ?c OPTINAL { ?a ?b ?d } }",
                "`OPTINAL` should probably be `OPTIONAL`",
            ),
            (
                "SELECT title { ?a ?b ?title }",
                "`title` should probably be `?title`",
            ),
            (
                "SELECT * { ?a ?b ?c FILTER(?a > 1 AND ?b < 2) }",
                "`AND` should probably be `&&`",
            ),
            ("SELECT ?a, ?b { ?a ?b ?c }", "`,` is probably too much"),
            ("SELECT * { ?a ?b }", "a subject, a predicate and an object"),
            (
                "SELECT * { ?a dc:title ?c }",
                "a prefix is not declared: dc:",
            ),
            ("SELECT * { ?a http://a/b ?c }", "between < and >"),
            ("SELECT * { ?a ?b “Emma” }", "straight"),
            ("SELECT * { ?a ?b \"Emma }", "never closed"),
            (
                "SELECT ?a (COUNT(*) AS ?n) { ?a ?b ?c }",
                "must be in GROUP BY",
            ),
        ] {
            let error = parse(parser(&Base::default()).unwrap(), query).unwrap_err();
            assert!(error.to_string().contains(cause), "{query}: {error}");
        }
    }
}
