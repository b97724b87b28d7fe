//! RDF terms, kept as their canonical N-Triples text.
//!
//! Turtle and JSON read the same escapes, so the writers copy a term without looking inside it.

use std::borrow::Cow;
use std::fmt::Write;

use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, TermRef};

/// The name of the default graph, where each graph is to be taken by itself.
pub(crate) const DEFAULT_GRAPH: &str = "urn:wemi:default-graph";

/// A term in its N-Triples form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoded<'a>(pub &'a str);

pub(crate) enum Parts<'a> {
    Iri(&'a str),
    /// The label of a blank node, or all of a triple term: neither has an IRI or a text.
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
    /// With any base direction, as in `ar--rtl`.
    Language(&'a str),
    Datatype(&'a str),
}

impl<'a> Encoded<'a> {
    pub fn parts(self) -> Parts<'a> {
        if let Some(iri) = self.iri() {
            return Parts::Iri(iri);
        }
        let end = self.is_literal().then(|| self.0.rfind('"')).flatten();
        let Some(end) = end else {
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
        let iri = self.0.strip_prefix('<')?.strip_suffix('>')?;
        (!iri.starts_with('<')).then_some(iri)
    }

    /// Whether it is a triple term of RDF 1.2.
    pub fn is_triple(self) -> bool {
        self.0.starts_with("<<")
    }

    /// Whether it is a literal with a base direction, as RDF 1.2 has them.
    pub fn has_direction(self) -> bool {
        self.is_literal() && (self.0.ends_with("--ltr") || self.0.ends_with("--rtl"))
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
            } => language.split("--").next(),
            _ => None,
        }
    }

    pub fn datatype(self) -> Option<&'a str> {
        let Parts::Literal { suffix, .. } = self.parts() else {
            return None;
        };
        Some(match suffix {
            Suffix::None => xsd::STRING.as_str(),
            #[cfg(feature = "rdf-12")]
            Suffix::Language(_) if self.has_direction() => rdf::DIR_LANG_STRING.as_str(),
            Suffix::Language(_) => rdf::LANG_STRING.as_str(),
            Suffix::Datatype(datatype) => datatype,
        })
    }

    pub fn to_term(self) -> Term {
        #[cfg(feature = "rdf-12")]
        if let Some(term) = self.to_rdf_12_term() {
            return term;
        }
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

    #[cfg(feature = "rdf-12")]
    fn to_rdf_12_term(self) -> Option<Term> {
        use oxigraph::model::{BaseDirection, Triple};

        if self.has_direction() {
            let direction = if self.0.ends_with("ltr") {
                BaseDirection::Ltr
            } else {
                BaseDirection::Rtl
            };
            let literal = Literal::new_directional_language_tagged_literal_unchecked(
                self.text()?,
                self.language()?,
                direction,
            );
            return Some(literal.into());
        }
        let [subject, predicate, object] = self.triple()?;
        let object = stacker::maybe_grow(64 << 10, 1 << 20, || object.to_term());
        Some(Triple::new(subject.to_subject(), predicate.to_predicate(), object).into())
    }

    /// The subject, predicate and object of a triple term.
    pub fn triple(self) -> Option<[Self; 3]> {
        let inside = self.0.strip_prefix("<<( ")?.strip_suffix(" )>>")?;
        let (subject, rest) = inside.split_once(' ')?;
        let (predicate, object) = rest.split_once(' ')?;
        Some([subject, predicate, object].map(Self))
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
            #[cfg(feature = "rdf-12")]
            if let Some(direction) = literal.direction() {
                let _ = write!(out, "--{direction}");
            }
        }
        #[cfg(feature = "rdf-12")]
        TermRef::Triple(triple) => {
            let _ = write!(out, "<<( {} {} ", triple.subject, triple.predicate);
            encode(triple.object.as_ref(), out);
            out.push_str(" )>>");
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
        for c in text.chars() {
            escape(c, out);
        }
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
