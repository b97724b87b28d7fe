//! RDF terms, kept as their canonical N-Triples text.
//!
//! Turtle and JSON read the same escapes, so the writers copy a term without looking inside it.

use std::borrow::Cow;
use std::fmt::Write;

use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, TermRef};

/// A term in its N-Triples form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoded<'a>(pub &'a str);

pub(crate) enum Parts<'a> {
    Iri(&'a str),
    Blank(&'a str),
    /// `quoted` is the escaped text with its quotation marks.
    Literal {
        quoted: &'a str,
        suffix: Suffix<'a>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Suffix<'a> {
    None,
    Language(&'a str),
    Datatype(&'a str),
}

impl<'a> Encoded<'a> {
    pub fn parts(self) -> Parts<'a> {
        if let Some(iri) = self.iri() {
            return Parts::Iri(iri);
        }
        let Some(end) = self.0.bytes().rposition(|byte| byte == b'"') else {
            return Parts::Blank(self.0.strip_prefix("_:").unwrap_or(self.0));
        };
        let (quoted, rest) = self.0.split_at(end + 1);
        let suffix = match (rest.strip_prefix('@'), rest.strip_prefix("^^")) {
            (Some(language), _) => Suffix::Language(language),
            (_, Some(datatype)) => Suffix::Datatype(Self(datatype).iri().unwrap_or(datatype)),
            _ => Suffix::None,
        };
        Parts::Literal { quoted, suffix }
    }

    pub fn iri(self) -> Option<&'a str> {
        self.0.strip_prefix('<')?.strip_suffix('>')
    }

    pub fn is_literal(self) -> bool {
        self.0.starts_with('"')
    }

    pub fn is_blank(self) -> bool {
        self.0.starts_with('_')
    }

    /// The lexical form of a literal, or the text of an IRI: SPARQL's `STR`.
    pub fn text(self) -> Option<Cow<'a, str>> {
        match self.parts() {
            Parts::Iri(iri) => Some(iri.into()),
            Parts::Blank(_) => None,
            Parts::Literal { quoted, .. } => Some(unescape(quoted.get(1..quoted.len() - 1)?)),
        }
    }

    pub fn language(self) -> Option<&'a str> {
        match self.parts() {
            Parts::Literal {
                suffix: Suffix::Language(language),
                ..
            } => Some(language),
            _ => None,
        }
    }

    pub fn datatype(self) -> Option<&'a str> {
        let Parts::Literal { suffix, .. } = self.parts() else {
            return None;
        };
        Some(match suffix {
            Suffix::None => xsd::STRING.as_str(),
            Suffix::Language(_) => rdf::LANG_STRING.as_str(),
            Suffix::Datatype(datatype) => datatype,
        })
    }

    pub fn to_term(self) -> Term {
        let text = || self.text().unwrap_or_default();
        match self.parts() {
            Parts::Iri(iri) => NamedNode::new_unchecked(iri).into(),
            Parts::Blank(label) => BlankNode::new_unchecked(label).into(),
            Parts::Literal {
                suffix: Suffix::None,
                ..
            } => Literal::new_simple_literal(text()).into(),
            Parts::Literal {
                suffix: Suffix::Language(tag),
                ..
            } => Literal::new_language_tagged_literal_unchecked(text(), tag).into(),
            Parts::Literal {
                suffix: Suffix::Datatype(datatype),
                ..
            } => Literal::new_typed_literal(text(), NamedNode::new_unchecked(datatype)).into(),
        }
    }

    /// For a term that is known not to be a literal.
    pub fn to_subject(self) -> NamedOrBlankNode {
        match self.parts() {
            Parts::Blank(label) => BlankNode::new_unchecked(label).into(),
            _ => self.to_predicate().into(),
        }
    }

    /// For a term that is known to be an IRI.
    pub fn to_predicate(self) -> NamedNode {
        NamedNode::new_unchecked(self.iri().unwrap_or_default())
    }
}

pub(crate) fn encode(term: TermRef<'_>, out: &mut String) {
    match term {
        TermRef::NamedNode(iri) => encode_iri(iri.as_str(), out),
        TermRef::BlankNode(node) => out.extend(["_:", node.as_str()]),
        TermRef::Literal(literal) => {
            let suffix = match literal.language() {
                Some(language) => Suffix::Language(language),
                None if literal.datatype() == xsd::STRING => Suffix::None,
                None => Suffix::Datatype(literal.datatype().as_str()),
            };
            encode_literal(literal.value(), suffix, out);
        }
    }
}

pub(crate) fn encode_iri(iri: &str, out: &mut String) {
    out.push('<');
    out.push_str(iri);
    out.push('>');
}

pub(crate) fn encode_literal(text: &str, suffix: Suffix<'_>, out: &mut String) {
    out.push('"');
    if needs_no_escape(text) {
        out.push_str(text);
    } else {
        text.chars().for_each(|c| escape(c, out));
    }
    out.push('"');
    match suffix {
        Suffix::None => {}
        Suffix::Language(language) => out.extend(["@", language]),
        Suffix::Datatype(datatype) => out.extend(["^^<", datatype, ">"]),
    }
}

pub(crate) fn needs_no_escape(text: &str) -> bool {
    // 0xEF starts U+FFFE and U+FFFF.
    text.bytes().fold(true, |plain, b| {
        plain & !matches!(b, ..0x20 | b'"' | b'\\' | 0x7F | 0xEF)
    })
}

const ESCAPES: [(char, char); 7] = [
    ('"', '"'),
    ('\\', '\\'),
    ('\n', 'n'),
    ('\r', 'r'),
    ('\t', 't'),
    ('\u{8}', 'b'),
    ('\u{C}', 'f'),
];

fn escape(c: char, out: &mut String) {
    if let Some((_, letter)) = ESCAPES.iter().find(|(plain, _)| *plain == c) {
        out.extend(['\\', *letter]);
    } else if c.is_ascii_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') {
        let _ = write!(out, "\\u{:04X}", u32::from(c));
    } else {
        out.push(c);
    }
}

fn unescape(escaped: &str) -> Cow<'_, str> {
    if !escaped.contains('\\') {
        return escaped.into();
    }
    let mut text = String::with_capacity(escaped.len());
    let mut chars = escaped.chars();
    while let Some(c) = chars.next() {
        text.extend(match if c == '\\' { chars.next() } else { None } {
            None => Some(c),
            Some('u') => {
                let digits = chars
                    .by_ref()
                    .take(4)
                    .filter_map(|digit| digit.to_digit(16));
                char::from_u32(digits.fold(0, |code, digit| code * 16 + digit))
            }
            Some(letter) => ESCAPES
                .iter()
                .find(|(_, known)| *known == letter)
                .map(|(c, _)| *c),
        });
    }
    text.into()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_literal_is_encoded_as_oxrdf_does_and_comes_back(text in r#"(?s)[\x00-\x7F\u{FFFD}-\u{FFFF}é"]*"#) {
            let term = Term::from(Literal::new_language_tagged_literal_unchecked(text, "sv"));
            let mut encoded = String::new();
            encode(term.as_ref(), &mut encoded);
            prop_assert_eq!(&encoded, &term.to_string());
            prop_assert_eq!(Encoded(&encoded).to_term(), term);
        }
    }
}
