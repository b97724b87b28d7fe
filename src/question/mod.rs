//! From a query as a person writes it to standard SPARQL.
//!
//! `keys` puts IFLA's IRIs in place of the readable names with the prefix `wemi:`, and `search` puts
//! the hits of the search index in place of `wemi:search`. `advice` finds what would make an answer
//! empty without a word of why.

mod advice;
#[cfg(test)]
mod fuzzing;
mod keys;
#[cfg(feature = "search")]
mod search;

use spargebra::Query;
use spargebra::algebra::QueryDataset;

use self::keys::Expansion;
pub(crate) use self::keys::all_keys;
#[cfg(feature = "search")]
use crate::discover::{Question, Source};
use crate::sparql::{self, Size};
use crate::{Base, Error, Graph, Result};

pub(crate) struct Asked {
    expansion: Expansion,
    pub query: Query,
}

impl Asked {
    /// Without the graph, keys stand for the direction that a build writes.
    pub fn new(text: &str, base: &Base, graph: Option<&Graph>, size: Size) -> Result<Self> {
        let expansion = keys::expand(text, graph)?;
        match sparql::parse_within(sparql::parser(base)?, &expansion.text, size) {
            Ok(query) => Ok(Self { expansion, query }),
            Err(error) if expansion.text == text => Err(error),
            Err(error) => {
                // An error should point into what the user wrote.
                let parser = sparql::parser(base)?.with_prefix(keys::PREFIX, "urn:x-wemi:");
                sparql::parse_within(parser.map_err(Error::usage)?, text, size)?;
                Err(expansion.misplaced().unwrap_or(error))
            }
        }
    }

    /// The query as any store can read it, if it has keys.
    pub fn standard_form(&self, base: &Base) -> Option<String> {
        let text = &self.expansion.text;
        let prologue = sparql::prologue(text, base).replace("> ", ">\n");
        (!self.expansion.keys.is_empty()).then(|| prologue + text.trim())
    }

    /// Each has a cause, and may have a remedy.
    pub fn warnings(&mut self, graph: &Graph) -> Vec<Error> {
        advice::warnings(&mut self.query, &self.expansion, graph)
    }

    /// Asks the search index, if the query does.
    #[cfg(feature = "search")]
    pub fn search(&mut self, source: &dyn Source) -> Result<()> {
        if source.graph().is_none() {
            return self.needs_no_catalogue();
        }
        search::answer(&mut self.query, source)
    }

    pub fn searches(&self) -> bool {
        self.expansion.searches
    }

    pub fn needs_no_catalogue(&self) -> Result<()> {
        match self.expansion.searches || self.expansion.labels {
            true => Err(
                Error::usage("another store knows neither wemi:search nor wemi:label()")
                    .with_help("ask the release itself"),
            ),
            false => Ok(()),
        }
    }

    #[cfg(feature = "search")]
    pub fn question(&self, dataset: Option<QueryDataset>) -> Question<'_> {
        Question {
            text: &self.expansion.text,
            query: self.query.clone(),
            dataset,
        }
    }
}
