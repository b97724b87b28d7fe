//! Divides a query into tokens, and writes them out again so that the parser can read them in only
//! one way.
//!
//! The limits on a query are counted on its tokens. They would not hold if the parser could take a
//! bracket for part of a string, or a string for part of an IRI. So the parser never gets the
//! user's text. A wrong guess here can then cause a syntax error, but cannot hide anything.

use std::fmt::Write;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Class {
    Iri,
    String,
    Variable,
    /// A keyword, a prefixed name, a number or a language tag.
    Word,
    Open,
    Close,
    Operator,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    /// Where it starts in the query, in bytes.
    pub start: usize,
}

impl Token<'_> {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.class == Class::Word && self.text.eq_ignore_ascii_case(keyword)
    }

    /// The part before the colon of a prefixed name.
    pub fn prefix(&self) -> Option<&str> {
        let (prefix, _) = self.text.split_once(':')?;
        (self.class == Class::Word).then_some(prefix)
    }

    fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// What the lexer remembers of each open bracket, to tell less-than from the start of an IRI.
#[derive(Clone, Copy, Default)]
struct Level {
    is_expression: bool,
    /// After `SELECT`, `BY` or `HAVING`, every parenthesis holds an expression.
    is_in_clause: bool,
    /// After `FILTER` or `BIND`, the next one does.
    awaits_expression: bool,
}

struct Lexer<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    level: Level,
    outer: Vec<Level>,
}

/// The tokens of any text, less its comments and white space.
pub(crate) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut lexer = Lexer {
        text,
        tokens: Vec::new(),
        level: Level::default(),
        outer: Vec::new(),
    };
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        at += match first {
            ' ' | '\t' | '\r' | '\n' => 1,
            '#' => text[at..].find(['\r', '\n']).unwrap_or(text.len() - at),
            _ => lexer.read(at, first),
        };
    }
    lexer.tokens
}

impl Lexer<'_> {
    /// Returns the token's length.
    fn read(&mut self, start: usize, first: char) -> usize {
        let rest = &self.text[start..];
        let (class, length) = match first {
            '"' | '\'' => (Class::String, string_length(rest)),
            '<' if rest.starts_with("<<") && !self.expects_operator() => (Class::Open, 2),
            '>' if rest.starts_with(">>") => (Class::Close, 2),
            '<' => match iri_length(rest).filter(|_| !self.expects_operator()) {
                Some(length) => (Class::Iri, length),
                None => (Class::Operator, 1),
            },
            '(' | '[' | '{' => (Class::Open, 1),
            ')' | ']' | '}' => (Class::Close, 1),
            '?' | '$' if rest[1..].starts_with(is_name_part) => {
                let name = rest[1..].find(|c| !is_name_part(c));
                (
                    Class::Variable,
                    name.map_or(rest.len(), |length| length + 1),
                )
            }
            _ => match word_length(rest) {
                0 => (Class::Operator, first.len_utf8()),
                length => (Class::Word, length),
            },
        };
        let token = Token {
            class,
            text: &rest[..length],
            start,
        };
        self.follow(token);
        self.tokens.push(token);
        length
    }

    fn expects_operator(&self) -> bool {
        let ends_operand = |token: &Token<'_>| {
            !matches!(token.class, Class::Open | Class::Operator) && !token.is_keyword("distinct")
        };
        self.level.is_expression && self.tokens.last().is_some_and(ends_operand)
    }

    fn follow(&mut self, token: Token<'_>) {
        let level = &mut self.level;
        match token.class {
            Class::Open => {
                let is_expression = token.text == "("
                    && (level.is_expression || level.is_in_clause || level.awaits_expression);
                level.awaits_expression = false;
                self.outer.push(*level);
                *level = Level {
                    is_expression,
                    ..Level::default()
                };
            }
            Class::Close => *level = self.outer.pop().unwrap_or_default(),
            Class::Word if !token.text.contains(':') => match &*token.text.to_ascii_lowercase() {
                "select" | "by" | "having" => level.is_in_clause = true,
                "values" => level.is_in_clause = false,
                "filter" | "bind" => level.awaits_expression = true,
                _ => {}
            },
            _ => {}
        }
    }
}

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii()
}

/// Only a prefixed name or a language tag has hyphens, and only the first has inner full stops.
fn word_length(text: &str) -> usize {
    let (mut end, mut chars) = (0, text.char_indices());
    let is_number = text.starts_with(|c: char| c.is_ascii_digit());
    while let Some((at, c)) = chars.next() {
        end = match c {
            '\\' => chars
                .next()
                .map_or(at + 1, |(at, escaped)| at + escaped.len_utf8()),
            '-' if at > 0 && !is_number => at + 1,
            '.' if at > 0 && !is_number && text[..at].contains(':') => continue,
            '@' if at == 0 => 1,
            ':' | '%' => at + 1,
            _ if is_name_part(c) => at + c.len_utf8(),
            _ => break,
        };
    }
    end
}

fn iri_length(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(|c| c <= ' ' || "<>\"{}|^`".contains(c))?;
    text[end..].starts_with('>').then_some(end + 1)
}

fn quotes(text: &str) -> &str {
    let is_long = text.starts_with("'''") || text.starts_with("\"\"\"");
    &text[..if is_long { 3 } else { 1 }]
}

/// A string that is never closed runs to the end.
fn string_length(text: &str) -> usize {
    let (quotes, bytes) = (quotes(text).as_bytes(), text.as_bytes());
    let mut at = quotes.len();
    while at < bytes.len() {
        if bytes[at..].starts_with(quotes) {
            return at + quotes.len();
        }
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    text.len()
}

/// The text that the parser gets.
pub(super) struct Rewritten {
    pub text: String,
    /// Where each token starts in it, in bytes.
    pub starts: Vec<usize>,
}

pub(super) fn rewrite(tokens: &[Token<'_>]) -> Rewritten {
    let (mut text, mut starts) = (String::new(), Vec::with_capacity(tokens.len()));
    let mut previous: Option<&Token<'_>> = None;
    for token in tokens {
        // No IRI has a space in it, and no long string starts with one.
        let needs_space = previous.is_some_and(|previous| {
            let is_less_than = previous.text == "<" && token.text != "=";
            previous.end() < token.start || is_less_than || token.class == Class::String
        });
        if needs_space {
            text.push(' ');
        }
        starts.push(text.len());
        match token.class {
            Class::Iri => write_iri(token.text, &mut text),
            Class::String => write_string(token.text, &mut text),
            // Keywords may be in either case, but the parser knows these two only in one.
            _ if token.is_keyword("true") || token.is_keyword("false") => {
                text.push_str(&token.text.to_lowercase())
            }
            Class::Operator if token.text == "=" => text.push_str("= "),
            Class::Open if token.text == "(" => text.push_str("( "),
            _ => text.push_str(token.text),
        }
        previous = Some(token);
    }
    Rewritten { text, starts }
}

/// With its first character escaped, it cannot be read as less-than and an expression.
fn write_iri(iri: &str, out: &mut String) {
    let mut rest = iri[1..].chars();
    match rest.next() {
        None | Some('>' | '\\') => out.push_str(iri),
        Some(first) => drop(write!(out, "<\\U{:08X}{}", u32::from(first), rest.as_str())),
    }
}

/// A long string that the parser refuses would be read again as several short ones.
fn write_string(string: &str, out: &mut String) {
    let quotes = quotes(string);
    if quotes.len() == 1 {
        return out.push_str(string);
    }
    let closed = string[3..].strip_suffix(quotes);
    let mut chars = closed.unwrap_or(&string[3..]).chars();
    out.push('"');
    while let Some(c) = chars.next() {
        match c {
            '\\' => out.extend(['\\'].into_iter().chain(chars.next())),
            '"' => out.push_str("\\\""),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            _ => out.push(c),
        }
    }
    if closed.is_some() {
        out.push('"');
    }
}
