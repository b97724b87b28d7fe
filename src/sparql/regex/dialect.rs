//! Respells a regular expression of XPath for Rust's engines.
//!
//! Where XPath gives a meaning, that holds. What it would refuse and other validators take, such
//! as `\b`, `(?i)` and look-ahead, is passed on as it is.

use std::fmt::Write;

use crate::text::rows;

/// The blocks of Unicode's `Blocks.txt`, and three older names that XML Schema 1.0 has.
const BLOCKS: &str = include_str!("blocks.tsv");

/// XML's NameStartChar, and what NameChar adds.
const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}";
const NAME_REST: &str = r"\-.0-9\xB7\x{300}-\x{36F}\x{203F}\x{2040}";

/// How many subtractions may lie within each other.
const MAX_DEPTH: usize = 50;

/// How a repeat such as `{1,255}` is to be run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Repeats {
    /// As copies in an automaton.
    Unrolled,
    /// As a loop of the backtracking engine, whatever the count.
    Counted,
}

pub(super) fn respell(source: &str, flags: &str, repeats: Repeats) -> Result<String, String> {
    if let Some(flag) = flags.chars().find(|flag| !"smixq".contains(*flag)) {
        return Err(format!("\"{flag}\" is not one of the flags s, m, i, x, q"));
    }
    let mut out = String::new();
    for flag in ['i', 'm', 's'] {
        if flags.contains(flag) {
            let _ = write!(out, "(?{flag})");
        }
    }
    if flags.contains('q') {
        return Ok(out + &regex::escape(source));
    }
    let speller = Speller {
        rest: source,
        out,
        drops_spaces: flags.contains('x'),
        dot_is_all: flags.contains('s'),
        repeats,
        groups: 0,
        open: Vec::new(),
    };
    speller.pattern()
}

struct Speller<'a> {
    rest: &'a str,
    out: String,
    drops_spaces: bool,
    dot_is_all: bool,
    repeats: Repeats,
    /// How many capturing groups have begun.
    groups: usize,
    /// Where each unclosed group starts in `out`.
    open: Vec<usize>,
}

/// What an escape or a character in a class stands for.
enum Atom {
    Char(char),
    /// In Rust's dialect.
    Other(String),
}

impl Speller<'_> {
    fn pattern(mut self) -> Result<String, String> {
        // Where the atom that a repeat would apply to starts.
        let mut atom = self.out.len();
        while let Some(c) = self.next() {
            let mut start = self.out.len();
            match c {
                ' ' | '\t' | '\n' | '\r' if self.drops_spaces => continue,
                '\\' => self.escape_outside_class()?,
                '[' => {
                    let class = self.class(0)?;
                    self.out.push_str(&class);
                }
                '.' if !self.dot_is_all => self.out.push_str(r"[^\n\r]"),
                '(' => self.group(),
                ')' => {
                    start = self.open.pop().unwrap_or(start);
                    self.out.push(c);
                }
                '{' if self.repeats == Repeats::Counted => {
                    // A look-ahead that always holds keeps the atom from being unrolled.
                    self.out.insert_str(atom, "(?:");
                    self.out.push_str(r"(?!\b\B)){");
                }
                _ => self.out.push(c),
            }
            atom = start;
        }
        Ok(self.out)
    }

    fn group(&mut self) {
        self.open.push(self.out.len());
        self.out.push('(');
        let Some(after) = self.rest.strip_prefix('?') else {
            self.groups += 1;
            return;
        };
        let mut flags = after.chars().take_while(char::is_ascii_lowercase);
        self.dot_is_all |= flags.any(|flag| flag == 's');
    }

    fn escape_outside_class(&mut self) -> Result<(), String> {
        if let Some(mut number) = self.digit().filter(|&digit| digit > 0) {
            self.next();
            while let Some(next) = self.digit()
                && number * 10 + next <= self.groups
            {
                number = number * 10 + next;
                self.next();
            }
            if number > self.groups {
                return Err(format!("\\{number} refers to no earlier group"));
            }
            // A group that took no part in the match stands for the empty string.
            let _ = write!(self.out, r"(?:(?({number})\k<{number}>|))");
            return Ok(());
        }
        let is_category = self.rest.starts_with(['p', 'P']);
        match self.escape()? {
            Atom::Char(c) => push_literal(c, &mut self.out),
            // The flag `i` does not make `\p{Lu}` match small letters.
            Atom::Other(set) if is_category => self.out.extend(["(?-i:", &set, ")"]),
            Atom::Other(other) => self.out.push_str(&other),
        }
        Ok(())
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<Atom, String> {
        let c = self.next().ok_or("it ends in a backslash")?;
        Ok(Atom::Other(match c {
            'n' => return Ok(Atom::Char('\n')),
            'r' => return Ok(Atom::Char('\r')),
            't' => return Ok(Atom::Char('\t')),
            's' => r"[\x20\t\n\r]".into(),
            'S' => r"[^\x20\t\n\r]".into(),
            'w' => r"[\p{L}\p{M}\p{N}\p{S}]".into(),
            'W' => r"[^\p{L}\p{M}\p{N}\p{S}]".into(),
            'i' => format!("[{NAME_START}]"),
            'I' => format!("[^{NAME_START}]"),
            'c' => format!("[{NAME_START}{NAME_REST}]"),
            'C' => format!("[^{NAME_START}{NAME_REST}]"),
            'Z' => r"\z".into(),
            'p' | 'P' => self.property(c)?,
            'x' | 'u' | 'U' => return self.code_point(c).map(Atom::Char),
            _ if c.is_ascii_alphanumeric() => format!("\\{c}"),
            _ => return Ok(Atom::Char(c)),
        }))
    }

    fn property(&mut self, letter: char) -> Result<String, String> {
        let name = self.argument(1).ok_or("\\p lacks its {name}")?;
        let Some(block) = name.strip_prefix("Is") else {
            return Ok(format!("\\{letter}{{{name}}}"));
        };
        let not = if letter == 'P' { "^" } else { "" };
        Ok(match rows(BLOCKS).find(|[known, _, _]| *known == block) {
            Some([_, first, last]) => format!(r"[{not}\x{{{first}}}-\x{{{last}}}]"),
            // Java names scripts in this way.
            None => format!("\\{letter}{{{block}}}"),
        })
    }

    fn code_point(&mut self, letter: char) -> Result<char, String> {
        let length = match letter {
            'x' => 2,
            'u' => 4,
            _ => 8,
        };
        self.argument(length)
            .and_then(|digits| char::from_u32(u32::from_str_radix(&digits, 16).ok()?))
            .ok_or_else(|| format!("\\{letter} is not followed by the number of a character"))
    }

    /// What stands in braces, or else this many bytes.
    fn argument(&mut self, length: usize) -> Option<String> {
        let (argument, rest) = match self.rest.strip_prefix('{') {
            Some(inside) => inside.split_once('}')?,
            None => self.rest.split_at_checked(length)?,
        };
        self.rest = rest;
        Some(argument.to_owned())
    }

    /// What follows a `[`, up to its `]`.
    fn class(&mut self, depth: usize) -> Result<String, String> {
        const UNCLOSED: &str = "unclosed character class";
        let mut class = String::from(if self.eat("^") { "[^" } else { "[" });
        let empty = class.len();
        loop {
            if class.len() > empty && self.eat("]") {
                return Ok(class + "]");
            }
            if class.len() > empty && depth < MAX_DEPTH && self.eat("-[") {
                let subtracted = self.class(depth + 1)?;
                if !self.eat("]") {
                    return Err(UNCLOSED.into());
                }
                return Ok(format!("[{class}]--{subtracted}]"));
            }
            if self.rest.starts_with("[:")
                && let Some(end) = self.rest.find(":]")
            {
                let (posix, rest) = self.rest.split_at(end + 2);
                class.push_str(posix);
                self.rest = rest;
                continue;
            }
            let first = match self.member()?.ok_or(UNCLOSED)? {
                Atom::Char(first) => first,
                Atom::Other(set) => {
                    class.push_str(&set);
                    continue;
                }
            };
            push_literal(first, &mut class);
            if !self.rest.starts_with("-]") && !self.rest.starts_with("-[") && self.eat("-") {
                match self.member()?.ok_or(UNCLOSED)? {
                    Atom::Char(last) => {
                        class.push('-');
                        push_literal(last, &mut class);
                    }
                    Atom::Other(set) => class.extend([r"\-", &set]),
                }
            }
        }
    }

    fn member(&mut self) -> Result<Option<Atom>, String> {
        match self.next() {
            Some('\\') => self.escape().map(Some),
            other => Ok(other.map(Atom::Char)),
        }
    }

    fn digit(&self) -> Option<usize> {
        Some(self.rest.chars().next()?.to_digit(10)? as usize)
    }

    fn eat(&mut self, text: &str) -> bool {
        let after = self.rest.strip_prefix(text);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let c = chars.next()?;
        self.rest = chars.as_str();
        Some(c)
    }
}

fn push_literal(c: char, out: &mut String) {
    if c.is_alphanumeric() {
        out.push(c);
    } else {
        let _ = write!(out, r"\x{{{:X}}}", u32::from(c));
    }
}
