//! A compiled regular expression, on the fastest engine that can run it.

use std::fmt::Display;

use super::dialect::{Repeats, respell};
use crate::text::prose::shortened;
use crate::{Error, Result};

/// The size, in bytes, up to which oxigraph compiles a pattern.
const SMALL: usize = 1_000_000;
/// An automaton has a copy of `\w` for each turn of `\w{1,255}`, at some 50 kB a copy.
const LARGE: usize = 32 << 20;
/// The most steps back on one text.
const BACKTRACKS: usize = 1_000_000;
/// The longest text that a replacement may make.
const LONGEST: usize = 64 << 20;

/// A regular expression of XPath, with its flags.
pub(crate) struct Pattern {
    source: String,
    flags: String,
    engine: Engine,
}

enum Engine {
    /// Takes time in proportion to the text.
    Automaton { regex: regex::Regex, is_small: bool },
    /// For back-references, look-around and very long repeats. It gives up at [`BACKTRACKS`].
    Backtracking(fancy_regex::Regex),
}

impl Pattern {
    /// # Errors
    /// If the pattern or a flag is not valid. The message starts with "the pattern".
    pub fn new(source: &str, flags: &str) -> Result<Self> {
        Ok(Self {
            engine: Engine::new(source, flags).map_err(|cause| cannot_run(source, cause))?,
            source: source.to_owned(),
            flags: flags.to_owned(),
        })
    }

    /// Whether it matches some part of the text.
    ///
    /// # Errors
    /// If that takes too many steps to tell.
    pub fn is_match(&self, text: &str) -> Result<bool> {
        match &self.engine {
            Engine::Automaton { regex, .. } => Ok(regex.is_match(text)),
            Engine::Backtracking(regex) => regex.is_match(text).map_err(|_| self.too_slow(text)),
        }
    }

    /// XPath's `fn:replace`.
    pub(super) fn replace_all(&self, text: &str, replacement: &str) -> Result<String> {
        let mut replaced = String::new();
        let mut end = 0;
        let mut add = |groups: &[Option<std::ops::Range<usize>>]| {
            if let Some(Some(whole)) = groups.first() {
                replaced.push_str(text.get(end..whole.start).unwrap_or_default());
                end = whole.end;
            }
            if self.flags.contains('q') {
                replaced.push_str(replacement);
            } else {
                expand(replacement, text, groups, &mut replaced);
            }
            if replaced.len() > LONGEST {
                return Err(cannot_run(&self.source, "its replacement is too long"));
            }
            Ok(())
        };
        let mut groups = Vec::new();
        match &self.engine {
            Engine::Automaton { regex, .. } if !replacement.contains('$') => {
                for found in regex.find_iter(text) {
                    add(&[Some(found.range())])?;
                }
            }
            Engine::Automaton { regex, .. } => {
                for found in regex.captures_iter(text) {
                    groups.clear();
                    groups.extend(found.iter().map(|group| Some(group?.range())));
                    add(&groups)?;
                }
            }
            Engine::Backtracking(regex) => {
                for found in regex.captures_iter(text) {
                    let found = found.map_err(|_| self.too_slow(text))?;
                    groups.clear();
                    groups.extend(found.iter().map(|group| Some(group?.range())));
                    add(&groups)?;
                }
            }
        }
        replaced.push_str(&text[end..]);
        Ok(replaced)
    }

    pub(super) fn is(&self, source: &str, flags: &str) -> bool {
        self.source == source && self.flags == flags
    }

    /// The pattern in Rust's dialect, flags included, if oxigraph can compile that.
    pub(super) fn as_small_regex(&self) -> Option<&str> {
        match &self.engine {
            Engine::Automaton { regex, is_small } if *is_small => Some(regex.as_str()),
            _ => None,
        }
    }

    fn too_slow(&self, text: &str) -> Error {
        let text = shortened(text, 60);
        cannot_run(
            &self.source,
            format_args!("it takes too many steps on \"{text}\""),
        )
        .with_help("write it without a repeat inside a repeat")
    }
}

impl Engine {
    fn new(source: &str, flags: &str) -> Result<Self, String> {
        let respelled = respell(source, flags, Repeats::Unrolled)?;
        let mut syntax_error = None;
        for limit in [SMALL, LARGE] {
            let mut builder = regex::RegexBuilder::new(&respelled);
            builder.size_limit(limit).dfa_size_limit(limit.max(2 << 20));
            match builder.build() {
                Ok(regex) => {
                    let is_small = limit == SMALL;
                    return Ok(Self::Automaton { regex, is_small });
                }
                Err(regex::Error::Syntax(message)) => {
                    syntax_error = message.rsplit("error: ").next().map(str::to_owned);
                    break;
                }
                Err(_) => {}
            }
        }
        // The backtracking engine takes some slips for plain text, such as the brace of `a{2`.
        let needs_backtracking =
            |cause: &String| cause.contains("look-around") || cause.contains("escape sequence");
        if let Some(cause) = syntax_error.filter(|it| !needs_backtracking(it))
            && !respelled.contains(r"\k<")
        {
            return Err(cause);
        }
        fancy_regex::RegexBuilder::new(&respell(source, flags, Repeats::Counted)?)
            .backtrack_limit(BACKTRACKS)
            .build()
            .map(Self::Backtracking)
            .map_err(|error| error.to_string())
    }
}

/// Writes a replacement, in which `$1` is a group, and `\$` and `\\` are those signs.
fn expand(
    replacement: &str,
    text: &str,
    groups: &[Option<std::ops::Range<usize>>],
    out: &mut String,
) {
    let digit = |c: Option<&char>| Some(c?.to_digit(10)? as usize);
    let mut chars = replacement.chars().peekable();
    while let Some(c) = chars.next() {
        match (c, digit(chars.peek())) {
            ('$', Some(mut number)) => {
                chars.next();
                // `$12` is group 1 and a "2", unless there are twelve groups.
                while let Some(next) = digit(chars.peek())
                    && number * 10 + next < groups.len()
                {
                    number = number * 10 + next;
                    chars.next();
                }
                if let Some(Some(group)) = groups.get(number)
                    && out.len() <= LONGEST
                {
                    out.push_str(&text[group.clone()]);
                }
            }
            ('\\', _) => out.push(chars.next_if(|c| matches!(c, '$' | '\\')).unwrap_or(c)),
            _ => out.push(c),
        }
    }
}

fn cannot_run(source: &str, cause: impl Display) -> Error {
    let source = shortened(source, 200);
    Error::usage(format_args!(
        "the pattern \"{source}\" cannot be run: {cause}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_mean_what_xpath_says() {
        for (source, flags, matching, other) in [
            (r"^[\w ]{1,255}$", "", "Sju bröder", "Ahoy!"),
            (r"^\w{2,5000}$", "", "bröder", "b"),
            (r"^(\p{L}{1,900} ?){2}$", "", "Sju bröder", "a b c"),
            (r"^\w$", "", "+", "_"),
            (r"^\s$", "", "\t", "\u{A0}"),
            (r"^a.b$", "", "a-b", "a\rb"),
            (r"^a.b$", "s", "a\nb", "ab"),
            (r"^b$", "m", "a\nb\nc", "ab"),
            (r"^[a-z-[aeiou]]+$", "", "rhythm", "rhyme"),
            (r"^[^a-z-[0-9]]$", "", "A", "5"),
            (r"^([a-z-[aeiou]])\1$", "", "bb", "aa"),
            (r"^[+--]$", "", ",", "a"),
            (r"^[a&&b~~]$", "", "&", "c"),
            (r"^[\w-.]+$", "", "a-b.c", "a,b"),
            (r"^\i\c*$", "", "dc:title-1", "1a"),
            (r"^\p{IsBasicLatin}+$", "", "abc", "åbc"),
            (r"^[\P{IsCyrillic}]+$", "", "abc", "аб"),
            (r"^\p{IsLatin-1Supplement}$", "", "å", "a"),
            (r#"^(['"]).*\1$"#, "", "'a'", "'a\""),
            (r"^(a)?b\1$", "", "b", "ab"),
            (r"^(a)\10$", "", "aa0", "aa"),
            (r"^(a)\1$", "i", "aA", "ab"),
            (r"^\p{Lu}b$", "i", "AB", "ab"),
            (r"^a b[ ]#$", "x", "ab #", "a b #"),
            (r"a.b", "qi", "A.B", "a-b"),
            (r"^(?!000)\d{3}$", "", "001", "000"),
            (r"(?i)^\<a\/\>$", "", "<A/>", "a"),
        ] {
            let pattern = Pattern::new(source, flags).unwrap();
            assert!(pattern.is_match(matching).unwrap(), "{source} {matching}");
            assert!(!pattern.is_match(other).unwrap(), "{source} {other}");
        }
    }

    #[test]
    fn what_cannot_be_run_is_an_error() {
        for source in ["(", "[a", "a{2,1}", r"\p{IsElvish}", r"(a)\2", "\\", r"\y"] {
            assert!(Pattern::new(source, "").is_err(), "{source}");
        }
        assert!(Pattern::new("a", "g").is_err());
        let endless = Pattern::new(r"^(a|aa)+\1\1b$", "").unwrap();
        let text = format!("{}cb", "a".repeat(200));
        assert!(endless.is_match(&text).is_err());
    }

    #[test]
    fn replacements_follow_xpath() {
        for (source, flags, replacement, expected) in [
            ("(b)", "", "$1x$12", "abxb2c"),
            ("b", "", r"\$\\$0", r"a$\bc"),
            ("(x)|b", "", "[$1]", "a[]c"),
            ("b", "q", "$1", "a$1c"),
            ("(a)(?=b)", "", "$1$1", "aabc"),
        ] {
            let pattern = Pattern::new(source, flags).unwrap();
            assert_eq!(pattern.replace_all("abc", replacement).unwrap(), expected);
        }
    }
}
