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
}

static TYPES: LazyLock<Vec<RdaType>> = LazyLock::new(|| {
    crate::text::rows(include_str!("../../ontology/rda-types.tsv"))
        .map(|[list, number, code, term]| {
            let iri = format!("http://rdaregistry.info/termList/{list}/{number}");
            RdaType {
                list,
                code,
                term,
                iri,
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
    /// The type with this English term or MARC code.
    pub fn find(self, word: &str) -> Option<&'static RdaType> {
        let list = match self {
            Self::Content => "RDAContentType",
            Self::Media => "RDAMediaType",
            Self::Carrier => "RDACarrierType",
        };
        TYPES.iter().find(|known| {
            let named = known.code == word || known.term.eq_ignore_ascii_case(word);
            named && known.list == list && !word.is_empty()
        })
    }
}
