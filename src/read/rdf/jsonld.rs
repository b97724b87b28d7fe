//! JSON-LD, with a word for all that its algorithms drop.
//!
//! The standard has a processor discard, in silence, a node with a bad IRI, a value with a bad
//! language tag, and a key that no context defines. Here the parser is lenient and lets them
//! through, so that each can be named.

use std::io::Read;

use hashbrown::HashSet;
use memchr::memmem;
use oxigraph::io::{JsonLdProfileSet, LoadedDocument, RdfFormat, RdfParser};

use super::loader::{LEFT_OUT, Loader, STOPPED, check};
use crate::diagnostic::Diagnostic;
use crate::read::context::Finder;
use crate::read::interrupted;
use crate::text::prose::nearest;

const KEYWORDS: &str = "base container context direction graph id import included index json \
    language list nest none prefix propagate protected reverse set type value version vocab";

impl Loader<'_> {
    pub(super) fn jsonld(&mut self, parser: RdfParser, mut reader: impl Read, finder: Finder) {
        // The parser holds a whole document anyway, since its context may come last.
        let mut text = Vec::new();
        if let Err(error) = reader.read_to_end(&mut text) {
            return self.report(None, interrupted(&error));
        }
        self.check_keywords(&text);

        let load = move |url: &str| {
            Ok(LoadedDocument {
                url: url.to_owned(),
                content: finder.find(url)?,
                format: RdfFormat::JsonLd {
                    profile: JsonLdProfileSet::empty(),
                },
            })
        };
        let mut quads = parser.lenient().for_slice(&text).with_document_loader(load);
        let mut reported = HashSet::new();
        for quad in &mut quads {
            let mut quad = match quad {
                Ok(quad) => quad,
                Err(error) => {
                    let cause = error.to_string();
                    let line = match error.location() {
                        Some(range) => Some(range.start.line + 1),
                        None if cause.contains("context") => line_of(&text, "@context"),
                        None => None,
                    };
                    self.refuse(line, &cause, STOPPED);
                    break;
                }
            };
            let Err(bad) = check(&mut quad) else {
                self.quad(&quad, None);
                continue;
            };
            if self.has_given_up() || !reported.insert(bad.text.clone()) {
                continue;
            }
            if bad.text != quad.predicate.as_str() || bad.text.contains(':') {
                self.refuse(line_of(&text, &bad.text), &bad.cause, LEFT_OUT);
            } else {
                let warning = Diagnostic::omission("no context defines this key")
                    .detail(&bad.text)
                    .help("its values are left out; define it, or map it to null if that is meant");
                let line = reported.len() < 1000;
                self.report(line.then(|| line_of(&text, &bad.text)).flatten(), warning);
            }
        }
        for (prefix, namespace) in quads.prefixes() {
            self.builder.declare_prefix(prefix, namespace);
        }
    }

    /// The parser passes over a key that only looks like a keyword, such as `@Type`.
    fn check_keywords(&mut self, text: &[u8]) {
        let mut reported = HashSet::new();
        for at in memmem::find_iter(text, b"\"@") {
            let rest = &text[at + 2..];
            let length = rest.iter().take_while(|b| b.is_ascii_alphabetic()).count();
            let after = rest[length..].strip_prefix(b"\"").unwrap_or_default();
            let word = str::from_utf8(&rest[..length]).unwrap_or_default();
            if word.is_empty() || !after.trim_ascii_start().starts_with(b":") {
                continue;
            }
            if reported.len() > 100 || !reported.insert(word) {
                continue;
            }
            let warning = if word == "direction" && !cfg!(feature = "rdf-12") {
                Diagnostic::omission("a base direction is RDF 1.2, and is left out")
                    .help("build wemi with the cargo feature rdf-12")
            } else if KEYWORDS.split(' ').any(|known| known == word) {
                continue;
            } else {
                let near = nearest(word, KEYWORDS.split(' '));
                Diagnostic::omission("this is not a keyword of JSON-LD, and is left out")
                    .detail(format_args!("@{word}"))
                    .help(near.map_or(String::new(), |near| format!("did you mean @{near}?")))
            };
            self.report(Some(line_at(text, at)), warning);
        }
    }
}

/// The first line with this string, or with the end of it that a context has not supplied.
fn line_of(text: &[u8], string: &str) -> Option<u64> {
    let tail = string.rsplit(['/', '#', ':']).next().unwrap_or(string);
    let spellings = [format!("\"{string}\""), format!("{tail}\"")];
    let found = spellings
        .iter()
        .filter(|spelling| spelling.len() > 1)
        .find_map(|spelling| memmem::find(text, spelling.as_bytes()))?;
    Some(line_at(text, found))
}

fn line_at(text: &[u8], offset: usize) -> u64 {
    memchr::memchr_iter(b'\n', &text[..offset]).count() as u64 + 1
}
