//! What the query editor completes: `sparql?terms`, and `sparql?entities=person&name=…`.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::request::Request;
use crate::discover::{Hit, Matching, Search};
use crate::graph::term::Encoded;
use crate::graph::{Graph, Prefixes};
use crate::iri::namespace::opaque_label;
use crate::model::element::Element;
use crate::pages::Site;
use crate::question::all_keys;
use crate::{Kind, Result};

const ENTITIES: usize = 10;

#[derive(Serialize)]
struct Completion {
    term: String,
    label: String,
    /// How many triples have it, if that is known.
    uses: Option<usize>,
}

pub(super) fn is_asked(request: &Request) -> bool {
    request.parameter("terms").is_some() || request.parameter("entities").is_some()
}

pub(super) fn json(site: &Site, request: &Request) -> Result<Vec<u8>> {
    let completions = match request.parameter("entities").map(Kind::from_key) {
        None => terms(site.source.graph()),
        Some(Some(kind)) => entities(site, kind, request.parameter("name").unwrap_or_default())?,
        Some(None) => Vec::new(),
    };
    Ok(serde_json::json!(completions).to_string().into())
}

/// The keys and the IRIs that they stand for, less those that the graph does not use.
fn terms(graph: Option<&Graph>) -> Vec<Completion> {
    let mut terms = BTreeMap::new();
    let mut add = |term: String, label: String, uses: Option<usize>| {
        if uses != Some(0) {
            terms.insert(term.clone(), Completion { term, label, uses });
        }
    };
    for key in all_keys(graph) {
        let uses = graph.map(|graph| key.count(graph));
        add(
            format!("wemi:{}", key.name),
            key.written(&BTreeSet::new()),
            uses,
        );
        for step in key.steps {
            let iri = step.iri();
            let label = Element::from_iri(&iri)
                .map(Element::label)
                .or_else(|| opaque_label(&iri));
            let uses = graph.map(|graph| step.count(graph));
            add(step.term, label.unwrap_or("label").to_owned(), uses);
        }
    }
    terms.into_values().collect()
}

fn entities(site: &Site, kind: Kind, name: &str) -> Result<Vec<Completion>> {
    let search = Search {
        words: name.into(),
        kinds: vec![kind],
        range: 0..ENTITIES,
        matching: Matching::Typing,
        ..Search::default()
    };
    let prefixes = Prefixes(site.source.base().all_prefixes().collect());
    let mut completions = Vec::new();
    for Hit { link, .. } in site.source.search(&search)?.hits {
        let term = prefixes.abbreviate(Encoded(&format!("<{}>", link.iri)));
        completions.push(Completion {
            term,
            label: link.label,
            uses: None,
        });
    }
    Ok(completions)
}
