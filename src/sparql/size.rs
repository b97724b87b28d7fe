//! Limits on a query's form, since the parser and the evaluator recurse on it and the parser cannot
//! be interrupted.

use super::tokens::{Class, Token};
use crate::{Error, Result};

pub(super) const MAX_LENGTH: usize = 1 << 20;

/// How many characters the parser may have to read, counting those that it reads again.
const MAX_READING: usize = 4 << 20;

/// How many names, values and keywords a query may have for each part, outside `VALUES`.
const TERMS_A_PART: usize = 4;

/// How often the parser may try the arguments of each. It tries those of a function that has an
/// IRI, and what follows `!`, twice.
const TRIES: &[(&str, usize)] = &[
    ("regex", 2),
    ("substr", 2),
    ("replace", 2),
    ("count", 2),
    ("sum", 2),
    ("min", 2),
    ("max", 2),
    ("avg", 2),
    ("sample", 2),
    ("group_concat", 4),
];

#[derive(Clone, Copy)]
pub(crate) struct Size {
    /// How deep its brackets may be.
    pub nesting: usize,
    /// Operators, patterns and list members each deepen the algebra's tree.
    pub parts: usize,
}

/// An open bracket.
#[derive(Clone, Copy)]
struct Bracket {
    /// How many times the parser may read its content.
    tries: usize,
    /// The rows of `VALUES` are a flat list, however long.
    holds_values: bool,
}

impl Size {
    pub const LARGEST: Self = Self {
        nesting: 100,
        parts: 10_000,
    };

    pub(super) fn check(self, tokens: &[Token<'_>]) -> Result<()> {
        let mut current = Bracket {
            tries: 1,
            holds_values: false,
        };
        let mut outer = Vec::new();
        let mut parts = 0;
        let mut terms = 0;
        let mut reading = 0usize;
        let mut negations = 0;
        let mut awaits_values = false;
        for (at, token) in tokens.iter().enumerate() {
            let tries = current
                .tries
                .saturating_mul(2usize.saturating_pow(negations));
            reading = reading.saturating_add(tries.saturating_mul(characters_read(token)));
            match token.class {
                Class::Open => {
                    outer.push(current);
                    current.tries = tries.saturating_mul(tries_within(tokens, at));
                    current.holds_values |= token.text == "{" && std::mem::take(&mut awaits_values);
                    parts += usize::from(!current.holds_values);
                    negations = 0;
                }
                Class::Close => {
                    current = outer.pop().unwrap_or(current);
                    negations = 0;
                }
                Class::Operator => {
                    negations = match token.text {
                        "!" => negations + 1,
                        "=" | "&" | "|" | "," | "." | ";" => 0,
                        _ => negations,
                    };
                    parts += usize::from(!current.holds_values && !"<=>".contains(token.text));
                }
                _ if current.holds_values => {}
                _ => {
                    awaits_values |= token.is_keyword("values");
                    // To the parser, "true-1-1" is two subtractions.
                    let is_word = token.class == Class::Word;
                    terms += 1 + if is_word {
                        token.text.matches('-').count()
                    } else {
                        0
                    };
                }
            }
            if outer.len() > self.nesting || parts > self.parts || terms > self.parts * TERMS_A_PART
            {
                return Err(self.exceeded());
            }
        }
        if reading > MAX_READING {
            return Err(too_large(
                "it has a very long word, or nests functions too deeply; give their results names with BIND",
            ));
        }
        Ok(())
    }

    pub(super) fn exceeded(self) -> Error {
        too_large(format_args!(
            "the limits are brackets {} deep, and {} patterns and operators",
            self.nesting, self.parts
        ))
    }
}

pub(super) fn too_large(help: impl std::fmt::Display) -> Error {
    Error::usage("the query is too large").with_help(help)
}

/// A long word may be many keywords with no space between them. From each, the parser reads the rest
/// of it as a prefixed name first.
fn characters_read(token: &Token<'_>) -> usize {
    const LONG: usize = 64;
    let length = token.text.len() + 1;
    match token.prefix().unwrap_or(token.text).len() {
        start @ LONG.. if token.class == Class::Word => length.saturating_mul(start / 2),
        _ => length,
    }
}

/// How often the parser may try the content of the bracket that opens at this token.
fn tries_within(tokens: &[Token<'_>], at: usize) -> usize {
    if tokens.get(at + 1).is_some_and(|next| next.text == "|") {
        return 2;
    }
    let Some(before) = tokens[..at].last() else {
        return 1;
    };
    // The parser needs no space between two words, so one may end or start with a keyword.
    let name = before.text.to_ascii_lowercase();
    match (tokens[at].text, before.class) {
        ("(", Class::Iri) => 2,
        ("(", Class::Word) if name.contains(':') => 2,
        ("(", Class::Word) => {
            let known = TRIES.iter().find(|(function, _)| name.ends_with(function));
            known.map_or(1, |(_, tries)| *tries)
        }
        ("{", Class::Word) if name.contains("silent") => 2,
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sparql::tokens::tokens;

    #[test]
    fn keywords_that_are_run_together_count_as_often_as_they_are_read() {
        let is_allowed = |row: &str| {
            let query = format!("SELECT * {{ VALUES (?a) {{ ({row}) }} }}");
            Size::LARGEST.check(&tokens(&query)).is_ok()
        };
        assert!(!is_allowed(&"UNDEF".repeat(8000)));
        assert!(!is_allowed(&("true1".repeat(8000) + ":a")));
        assert!(is_allowed(&"UNDEF ".repeat(8000)));
        assert!(is_allowed(&format!("a:{}", "b".repeat(40_000))));
    }
}
