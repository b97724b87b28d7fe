//! Lets sophia's parsers, writers and algorithms read a [`Graph`] where it lies.

use std::convert::Infallible;

use oxigraph::model::{Term, TermRef};
use sophia_api::graph::GResult;
use sophia_api::term::matcher::TermMatcher;
use sophia_api::term::{BnodeId, IriRef, LanguageTag, SimpleTerm, Term as SophiaTerm};
use sophia_api::triple::Triple;

use super::Graph;

/// With the feature `sophia`.
///
/// ```
/// use sophia_api::graph::Graph;
/// use sophia_api::ns::rdf;
/// use sophia_api::term::matcher::Any;
///
/// let mut converter = wemi::Converter::default();
/// converter.add_reader("works.yaml", "- {type: work, title: Emma}".as_bytes())?;
/// let graph = converter.finish().graph;
/// assert_eq!(Graph::triples_matching(&graph, Any, [rdf::type_], Any).count(), 1);
/// assert_eq!(Graph::triples_matching(&graph, Any, Any, ["Emma"]).count(), 2);
/// # Ok::<(), wemi::Error>(())
/// ```
impl sophia_api::graph::Graph for Graph {
    type Triple<'x> = [SimpleTerm<'x>; 3];
    type Error = Infallible;

    fn triples(&self) -> impl Iterator<Item = GResult<Self, Self::Triple<'_>>> + '_ {
        self.spo()
            .iter()
            .map(|ids| Ok(ids.map(|id| simple(self.term(id).to_term()))))
    }

    fn triples_matching<'s, 't, S, P, O>(
        &'s self,
        subject: S,
        predicate: P,
        object: O,
    ) -> impl Iterator<Item = GResult<Self, Self::Triple<'s>>> + 't
    where
        's: 't,
        S: TermMatcher + 't,
        P: TermMatcher + 't,
        O: TermMatcher + 't,
    {
        // The index is asked for the IRIs, and the matchers judge the rest.
        let iris = [iri(&subject), iri(&predicate), iri(&object)];
        let ids = iris.map(|iri| iri.map(|iri| self.iri(&iri)));
        let found = (!ids.contains(&Some(None))).then(|| self.matching(ids.map(Option::flatten)));
        let triples = found
            .into_iter()
            .flatten()
            .map(|ids| ids.map(|id| simple(self.term(id).to_term())));
        triples
            .filter(move |it| {
                it.matched_by(
                    subject.matcher_ref(),
                    predicate.matcher_ref(),
                    object.matcher_ref(),
                )
            })
            .map(Ok)
    }
}

fn iri(matcher: &impl TermMatcher) -> Option<String> {
    Some(matcher.constant()?.iri()?.as_str().to_owned())
}

fn simple(term: Term) -> SimpleTerm<'static> {
    let iri = |iri: &str| IriRef::new_unchecked(iri.to_owned().into());
    match term.as_ref() {
        TermRef::NamedNode(node) => SimpleTerm::Iri(iri(node.as_str())),
        TermRef::BlankNode(node) => {
            SimpleTerm::BlankNode(BnodeId::new_unchecked(node.as_str().to_owned().into()))
        }
        TermRef::Literal(literal) => {
            let text = literal.value().to_owned().into();
            match literal.language() {
                Some(tag) => SimpleTerm::LiteralLanguage(
                    text,
                    LanguageTag::new_unchecked(tag.to_owned().into()),
                    direction(literal),
                ),
                None => SimpleTerm::LiteralDatatype(text, iri(literal.datatype().as_str())),
            }
        }
        #[cfg(feature = "rdf-12")]
        TermRef::Triple(triple) => {
            let triple = triple.clone();
            SimpleTerm::Triple(
                [
                    triple.subject.into(),
                    triple.predicate.into(),
                    triple.object,
                ]
                .map(simple)
                .into(),
            )
        }
    }
}

fn direction(literal: oxigraph::model::LiteralRef<'_>) -> Option<sophia_api::term::BaseDirection> {
    use sophia_api::term::BaseDirection::{Ltr, Rtl};
    let written = literal.to_string();
    [("--ltr", Ltr), ("--rtl", Rtl)]
        .into_iter()
        .find(|(end, _)| written.ends_with(end))
        .map(|(_, it)| it)
}
