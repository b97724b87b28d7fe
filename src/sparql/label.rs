//! The function that queries call as `wemi:label`.

use oxigraph::model::{Literal, NamedNodeRef, Term};

use crate::iri::namespace::{expand, opaque_label};
use crate::model::element::Element;
use crate::model::language::Language;

pub(crate) const LABEL: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:x-wemi:label");

/// The name of a class, property, role, RDA term or language. A second argument is the language
/// that it is wanted in. Where there is no label in that, it is English.
pub(crate) fn label(arguments: &[Term]) -> Option<Term> {
    let (term, wanted) = match arguments {
        [term] => (term, "en"),
        [term, Term::Literal(language)] => (term, language.value()),
        _ => return None,
    };
    let label = match term {
        Term::Literal(tag) => Language::find(tag.value())?.name,
        Term::NamedNode(iri) => of_iri(iri.as_str(), wanted)?,
        _ => return None,
    };
    Some(Literal::new_simple_literal(label).into())
}

fn of_iri(iri: &str, wanted: &str) -> Option<&'static str> {
    if let Some(element) = Element::from_iri(iri) {
        let translated = element.labels().find(|(language, _)| *language == wanted);
        return Some(translated.map_or(element.label(), |(_, label)| label));
    }
    match iri.strip_prefix(&expand("languages:")) {
        Some(code) => Language::find(code).map(|language| language.name),
        None => opaque_label(iri),
    }
}
