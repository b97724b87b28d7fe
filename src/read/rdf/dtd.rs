//! The entities that an XML document declares. No external one is ever read.

use hashbrown::HashMap;

/// How many entities may lie within each other.
const MAX_DEPTH: usize = 32;
/// The longest text that one entity may stand for.
const MAX_LENGTH: usize = 1 << 20;

/// Each entity's replacement text, or `None` if it is external.
type Table = HashMap<String, Option<String>>;

#[derive(Default)]
pub(super) struct Entities {
    general: Table,
    parameters: Table,
    /// How many bytes references have been replaced by, with one more for each reference.
    pub expanded: usize,
}

impl Entities {
    /// Reads a document type declaration from its `<!DOCTYPE`, and returns its length.
    pub fn declare(&mut self, text: &str) -> Result<usize, String> {
        const UNCLOSED: &str = "the DOCTYPE is not closed within 1 MiB";
        let start = unquoted(text, &['[', '>']).ok_or(UNCLOSED)?;
        let mut rest = &text[start..];
        if let Some(subset) = rest.strip_prefix('[') {
            rest = self.subset(subset, 0)?;
        }
        let end = rest.find('>').ok_or(UNCLOSED)?;
        Ok(text.len() - rest.len() + end + 1)
    }

    /// Reads declarations up to a `]` or the end, and returns what is left.
    fn subset<'a>(&mut self, mut rest: &'a str, depth: usize) -> Result<&'a str, String> {
        loop {
            rest = rest.trim_start();
            let end = |mark: &str| Some(rest.find(mark)? + mark.len());
            let length = match rest.as_bytes() {
                [] | [b']', ..] => return Ok(rest),
                [b'<', b'!', b'-', b'-', ..] => end("-->"),
                [b'<', b'?', ..] => end("?>"),
                [b'<', b'!', ..] => unquoted(rest, &['>']).map(|at| at + 1),
                [b'%', ..] => end(";"),
                _ => None,
            };
            let (markup, after) = rest.split_at(length.ok_or("the DTD is not well-formed")?);
            if let Some(declaration) = markup.strip_prefix("<!ENTITY") {
                self.entity(declaration)?;
            } else if markup.starts_with("<!ATTLIST") && markup.contains(['"', '\'']) {
                return Err("the DTD gives an attribute a default, which is not supported".into());
            } else if let Some(Some(text)) = markup
                .strip_prefix('%')
                .and_then(|name| self.parameters.get(name.trim_end_matches(';')).cloned())
            {
                self.expanded += text.len() + 1;
                if depth >= MAX_DEPTH || self.expanded > MAX_LENGTH {
                    return Err(too_large(markup));
                }
                self.subset(&text, depth + 1)?;
            }
            rest = after;
        }
    }

    fn entity(&mut self, declaration: &str) -> Result<(), String> {
        let declaration = declaration.trim_start();
        let (table, declaration) = match declaration.strip_prefix('%') {
            Some(rest) => (&mut self.parameters, rest.trim_start()),
            None => (&mut self.general, declaration),
        };
        let (name, rest) = declaration
            .split_once(char::is_whitespace)
            .ok_or("an entity is declared with no value")?;
        let rest = rest.trim_start();
        let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''));
        let value = quote.and_then(|quote| rest.split(quote).nth(1));
        // XML 4.2: the first declaration stands.
        table.entry_ref(name).or_insert(value.map(with_characters));
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.general.is_empty()
    }

    /// Copies text, with each declared entity replaced. `in_tag` says that its references are in
    /// the values of attributes, where a quotation mark in an entity must not end the value.
    pub fn expand(&mut self, text: &str, in_tag: bool, out: &mut String) -> Result<(), String> {
        let mut expansion = Expansion {
            entities: &self.general,
            in_tag,
            out,
            spent: 0,
        };
        expansion.copy(text, 0)?;
        self.expanded += expansion.spent;
        Ok(())
    }
}

struct Expansion<'a> {
    entities: &'a Table,
    in_tag: bool,
    out: &'a mut String,
    spent: usize,
}

impl Expansion<'_> {
    fn copy(&mut self, text: &str, depth: usize) -> Result<(), String> {
        let mut pieces = text.split('&');
        self.push(pieces.next().unwrap_or_default(), depth);
        for piece in pieces {
            let (name, after) = piece.split_once(';').unwrap_or(("", piece));
            let is_built_in = matches!(name, "lt" | "gt" | "amp" | "apos" | "quot");
            match self.entities.get(name).filter(|_| !is_built_in) {
                Some(Some(value)) => {
                    self.spent += value.len() + 1;
                    if depth >= MAX_DEPTH || self.spent > MAX_LENGTH {
                        return Err(too_large(&format!("&{name};")));
                    }
                    self.copy(value, depth + 1)?;
                    self.push(after, depth);
                }
                Some(None) => {
                    return Err(format!("&{name}; is an external entity, and is not read"));
                }
                None => {
                    self.out.push('&');
                    self.push(piece, depth);
                }
            }
        }
        Ok(())
    }

    fn push(&mut self, text: &str, depth: usize) {
        if self.in_tag && depth > 0 {
            let escaped = text.replace('"', "&quot;").replace('\'', "&apos;");
            self.out.push_str(&escaped);
        } else {
            self.out.push_str(text);
        }
    }
}

fn too_large(reference: &str) -> String {
    format!("the entity {reference} contains itself, or stands for more than 1 MiB")
}

/// XML 4.5: references to characters are replaced when an entity is declared.
fn with_characters(value: &str) -> String {
    let mut pieces = value.split("&#");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (digits, after) = piece.split_once(';').unwrap_or(("", piece));
        let code = match digits.strip_prefix('x') {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => digits.parse(),
        };
        match code.ok().and_then(char::from_u32) {
            Some(c) => text.extend([c].into_iter().chain(after.chars())),
            None => text.extend(["&#", piece]),
        }
    }
    text
}

/// Where the first of these marks stands outside quotation marks.
fn unquoted(text: &str, marks: &[char]) -> Option<usize> {
    let mut quote = None;
    for (at, c) in text.char_indices() {
        match quote {
            Some(open) if c == open => quote = None,
            Some(_) => {}
            None if marks.contains(&c) => return Some(at),
            None if matches!(c, '"' | '\'') => quote = Some(c),
            None => {}
        }
    }
    None
}
