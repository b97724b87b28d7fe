//! What an expression gives.

use std::borrow::Cow;

use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{Literal, NamedNode, Term};
use spareval::QueryEvaluator;

use crate::graph::Id;
use crate::graph::term::Encoded;
use crate::sparql::terms::{Stored, Terms};

#[derive(Clone, Debug)]
pub(in crate::sparql) enum Value<'a> {
    Iri(Cow<'a, str>),
    Text(Text<'a>),
    Boolean(bool),
    /// Only an `xsd:integer` that is written in the canonical way.
    Integer(i64),
    Other(Box<Term>),
}

/// An `xsd:string` or an `rdf:langString`.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::sparql) struct Text<'a> {
    pub text: Cow<'a, str>,
    pub language: Option<Cow<'a, str>>,
}

impl<'a> Value<'a> {
    #[inline]
    pub fn of(terms: &Terms<'a>, id: Id) -> Option<Self> {
        Some(match terms.get(id)? {
            Stored::InGraph(encoded) => Self::decode(encoded),
            Stored::Made(text) => Value::decode(Encoded(&text)).into_owned(),
        })
    }

    fn decode(encoded: Encoded<'a>) -> Self {
        if let Some(iri) = encoded.iri() {
            return Self::Iri(iri.into());
        }
        if encoded.is_literal()
            && let Some(text) = encoded.text()
        {
            if encoded.0.ends_with('"') {
                return Self::plain(text);
            }
            if encoded.datatype() == Some(rdf::LANG_STRING.as_str()) {
                let language = encoded.language().map(Cow::from);
                return Self::Text(Text { text, language });
            }
            if encoded.datatype() == Some(xsd::INTEGER.as_str())
                && let Some(number) = canonical_integer(&text)
            {
                return Self::Integer(number);
            }
        }
        Self::Other(encoded.to_term().into())
    }

    pub fn plain(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(Text {
            text: text.into(),
            language: None,
        })
    }

    pub fn borrowed(&self) -> Value<'_> {
        match self {
            Self::Iri(iri) => Value::Iri(Cow::Borrowed(iri)),
            Self::Text(Text { text, language }) => Value::Text(Text {
                text: Cow::Borrowed(text),
                language: language.as_deref().map(Cow::Borrowed),
            }),
            other => other.clone(),
        }
    }

    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Iri(iri) => Value::Iri(iri.into_owned().into()),
            Self::Text(Text { text, language }) => Value::Text(Text {
                text: text.into_owned().into(),
                language: language.map(|tag| tag.into_owned().into()),
            }),
            Self::Boolean(value) => Value::Boolean(value),
            Self::Integer(number) => Value::Integer(number),
            Self::Other(term) => Value::Other(term),
        }
    }

    pub fn to_term(&self) -> Term {
        match self {
            Self::Iri(iri) => NamedNode::new_unchecked(&**iri).into(),
            Self::Text(Text {
                text,
                language: None,
            }) => Literal::new_simple_literal(&**text).into(),
            Self::Text(Text {
                text,
                language: Some(tag),
            }) => Literal::new_language_tagged_literal_unchecked(&**text, &**tag).into(),
            Self::Boolean(value) => Literal::from(*value).into(),
            Self::Integer(number) => Literal::from(*number).into(),
            Self::Other(term) => (**term).clone(),
        }
    }

    pub fn id(&self, terms: &Terms<'_>) -> Id {
        match self {
            Self::Integer(number) => terms.integer(*number),
            _ => terms.id(self.to_term().as_ref()),
        }
    }

    /// Its effective boolean value.
    #[inline]
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Boolean(value) => Some(*value),
            Self::Integer(number) => Some(*number != 0),
            _ => {
                let Term::Literal(literal) = self.to_term() else {
                    return None;
                };
                QueryEvaluator::new()
                    .evaluate_effective_boolean_value_expression(&literal.into(), [])
            }
        }
    }

    /// Whether `=` holds with no term but itself. It does between `1` and `1.0`.
    pub fn equals_only_itself(&self) -> bool {
        matches!(self, Self::Iri(_) | Self::Text(_))
    }

    /// Roughly, in bytes.
    pub fn size(&self) -> usize {
        match self {
            Self::Iri(text) | Self::Text(Text { text, .. }) => text.len(),
            Self::Other(term) => match &**term {
                Term::Literal(literal) => literal.value().len(),
                _ => 0,
            },
            Self::Boolean(_) | Self::Integer(_) => 0,
        }
    }
}

impl From<Term> for Value<'_> {
    fn from(term: Term) -> Self {
        match term {
            Term::NamedNode(iri) => Self::Iri(iri.into_string().into()),
            Term::Literal(literal) => match (literal.datatype(), literal.value()) {
                (xsd::STRING | rdf::LANG_STRING, text) => Self::Text(Text {
                    text: text.to_owned().into(),
                    language: literal.language().map(|tag| tag.to_owned().into()),
                }),
                (xsd::BOOLEAN, text @ ("true" | "false")) => Self::Boolean(text == "true"),
                (xsd::INTEGER, text) => match canonical_integer(text) {
                    Some(number) => Self::Integer(number),
                    None => Self::Other(Box::new(literal.into())),
                },
                _ => Self::Other(Box::new(literal.into())),
            },
            other => Self::Other(other.into()),
        }
    }
}

fn canonical_integer(text: &str) -> Option<i64> {
    let is_canonical = text == "0" || !text.trim_start_matches('-').starts_with(['0', '+']);
    text.parse().ok().filter(|_| is_canonical)
}
