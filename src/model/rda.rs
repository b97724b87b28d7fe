//! The RDA content, media and carrier types.

use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RdaList {
    Content,
    Media,
    Carrier,
}

#[derive(Debug)]
pub(crate) struct RdaType {
    list: &'static str,
    /// The MARC code, as in 336 $b.
    code: &'static str,
    pub term: &'static str,
    pub iri: String,
    /// In lower case, with a bar between them.
    translations: &'static str,
}

static TYPES: LazyLock<Vec<RdaType>> = LazyLock::new(|| {
    crate::text::rows(include_str!("../../ontology/rda-types.tsv"))
        .map(|[list, number, code, term, translations]| {
            let iri = format!("http://rdaregistry.info/termList/{list}/{number}");
            RdaType {
                list,
                code,
                term,
                iri,
                translations,
            }
        })
        .collect()
});

/// The English term of the type with this IRI.
pub(crate) fn term(iri: &str) -> Option<&'static str> {
    let is_rda = iri.starts_with("http://rdaregistry.info/");
    TYPES
        .iter()
        .take_while(|_| is_rda)
        .find(|known| known.iri == iri)
        .map(|known| known.term)
}

/// The media type that a carrier type implies. Its MARC code starts the carrier's.
pub(crate) fn media_of_carrier(iri: &str) -> Option<&'static str> {
    let carrier = TYPES.iter().find(|known| known.iri == iri)?;
    Some(
        &RdaList::Media
            .find(&carrier.code.get(..1)?.replace('m', "g"))?
            .iri,
    )
}

impl RdaList {
    /// The type with this term, MARC code or IRI.
    pub fn find(self, word: &str) -> Option<&'static RdaType> {
        let list = match self {
            Self::Content => "RDAContentType",
            Self::Media => "RDAMediaType",
            Self::Carrier => "RDACarrierType",
        };
        let types = || {
            TYPES
                .iter()
                .filter(|known| known.list == list && !word.is_empty())
        };
        let is_named = |known: &&RdaType| {
            known.code == word || known.term.eq_ignore_ascii_case(word) || known.iri == word
        };
        types().find(is_named).or_else(|| {
            let word = super::value::composed(word).to_lowercase();
            types().find(|known| known.translations.split('|').any(|it| it == word))
        })
    }
}
