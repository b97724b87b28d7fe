//! `?entity wemi:search "words"`, and `?entity wemi:search ("words" ?score)`.

use oxigraph::model::vocab::rdf;
use oxigraph::model::{Literal, NamedNode, NamedNodeRef, Variable};
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::keys::SEARCH;
use crate::discover::{Hit, NAMED, Search, Source};
use crate::{Error, Kind, Result, sparql};

/// The most hits that one search may have, and the most searches of one query.
const HITS: usize = 200_000;
const SEARCHES: usize = 8;

/// Puts a table of its hits in the place of each search.
pub(super) fn answer(query: &mut Query, source: &dyn Source) -> Result<()> {
    let mut outcome = Ok(());
    let mut searches = 0;
    sparql::visit(sparql::pattern(query), &mut |pattern| {
        let GraphPattern::Bgp { patterns } = pattern else {
            return;
        };
        let found: Vec<_> = patterns
            .extract_if(.., |it| has_predicate(it, SEARCH))
            .collect();
        let calls: Vec<_> = found
            .into_iter()
            .map(|it| Call::take(it, patterns))
            .collect();
        for call in calls {
            searches += 1;
            let call = call.filter(|_| searches <= SEARCHES).ok_or_else(misused);
            match call.and_then(|call| call.hits(source)) {
                Ok(hits) => {
                    *pattern = GraphPattern::Join {
                        left: hits.into(),
                        right: std::mem::take(pattern).into(),
                    }
                }
                Err(error) => outcome = Err(error),
            }
        }
    });
    outcome
}

fn misused() -> Error {
    Error::usage(format_args!(
        "wemi:search needs a variable and a text, and a query may have it {SEARCHES} times"
    ))
    .with_help("write ?work wemi:search \"words\", or ?work wemi:search (\"words\" ?score)")
}

fn has_predicate(pattern: &TriplePattern, predicate: NamedNodeRef<'_>) -> bool {
    matches!(&pattern.predicate, NamedNodePattern::NamedNode(iri) if *iri == predicate)
}

struct Call {
    entity: Variable,
    words: String,
    score: Option<Variable>,
}

impl Call {
    /// The parser has made patterns of a list, which are taken from among the others.
    fn take(pattern: TriplePattern, others: &mut Vec<TriplePattern>) -> Option<Self> {
        let TermPattern::Variable(entity) = pattern.subject else {
            return None;
        };
        let mut arguments = Vec::new();
        let mut list = pattern.object;
        while let TermPattern::BlankNode(_) = list {
            let mut take = |predicate| {
                let at = others
                    .iter()
                    .position(|it| it.subject == list && has_predicate(it, predicate))?;
                Some(others.remove(at).object)
            };
            arguments.push(take(rdf::FIRST)?);
            list = take(rdf::REST)?;
        }
        let (words, score) = match (&arguments[..], &list) {
            ([], TermPattern::Literal(words)) | ([TermPattern::Literal(words)], _) => (words, None),
            ([TermPattern::Literal(words), TermPattern::Variable(score)], _)
                if *score != entity =>
            {
                (words, Some(score.clone()))
            }
            _ => return None,
        };
        Some(Self {
            entity,
            words: words.value().to_owned(),
            score,
        })
    }

    fn hits(self, source: &dyn Source) -> Result<GraphPattern> {
        let found = source.search(&Search {
            words: self.words,
            kinds: [&[Kind::Work][..], &NAMED].concat(),
            range: 0..HITS,
            ..Search::default()
        })?;
        if found.total > HITS {
            return Err(Error::usage("wemi:search finds too much").with_help("give it more words"));
        }
        let mut bindings = Vec::new();
        for Hit { link, score } in found.hits {
            let score = self.score.as_ref().map(|_| Literal::from(score).into());
            let row = [NamedNode::new_unchecked(link.iri).into()]
                .into_iter()
                .chain(score);
            bindings.push(row.map(Some).collect());
        }
        let variables = [self.entity].into_iter().chain(self.score).collect();
        Ok(GraphPattern::Values {
            variables,
            bindings,
        })
    }
}
