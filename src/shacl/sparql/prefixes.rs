//! Parses a query of a shape with the right prefixes.
//!
//! SHACL gives a query only those that `sh:prefixes` leads to. Many shapes lean on the prefixes of
//! their file, so those count too, after the declared ones.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashSet;
use spargebra::{Query, SparqlParser};

use crate::graph::Id;
use crate::graph::term::Encoded;
use crate::shacl::source::{Checked, Source};
use crate::sparql;

/// The prefixes of several files, which a graph of them all cannot keep apart. A SPARQL query in
/// a shape often leans on those of its file.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourcePrefixes {
    /// The prefixes in force where each query stands, by the node that has it.
    at_query: BTreeMap<String, Vec<(String, String)>>,
    namespaces: BTreeMap<String, BTreeSet<String>>,
}

impl SourcePrefixes {
    pub fn note_query<'a>(
        &mut self,
        node: String,
        prefixes: impl Iterator<Item = (&'a str, &'a str)>,
    ) {
        let mut owned = Vec::new();
        for (prefix, namespace) in prefixes {
            self.note_binding(prefix, namespace);
            owned.push((prefix.to_owned(), namespace.to_owned()));
        }
        self.at_query.insert(node, owned);
    }

    pub fn note_binding(&mut self, prefix: &str, namespace: &str) {
        let known = self.namespaces.entry(prefix.to_owned()).or_default();
        known.insert(namespace.to_owned());
    }

    pub fn at_query(&self, node: Encoded<'_>) -> &[(String, String)] {
        self.at_query.get(node.0).map_or(&[], Vec::as_slice)
    }

    /// Whether the sources bind a prefix in more ways than one.
    pub fn is_ambiguous(&self, prefix: &str) -> bool {
        self.namespaces.get(prefix).is_some_and(|all| all.len() > 1)
    }
}

pub(super) fn parse(source: &Source<'_>, node: Id, text: &str) -> Checked<Query> {
    let declared = declared(source, node)?;
    let mut prefixes = BTreeMap::new();
    for (prefix, namespace) in source.graph.declared_prefixes() {
        if !source.files.is_ambiguous(prefix) {
            prefixes.insert(prefix.clone(), namespace.clone());
        }
    }
    prefixes.extend(declared.clone());
    let error = match parse_with(&prefixes, text) {
        Ok(query) => return Ok(query),
        Err(error) => error,
    };
    let mut ambiguous = Vec::new();
    for (prefix, namespace) in source.files.at_query(source.term(node)) {
        if !prefixes.contains_key(prefix) {
            prefixes.insert(prefix.clone(), namespace.clone());
            if text.contains(&format!("{prefix}:")) {
                ambiguous.push(format!("\"{prefix}:\""));
            }
        }
    }
    if ambiguous.is_empty() {
        return Err(error);
    }
    let query = parse_with(&prefixes, text)?;
    let text = format!(
        "the shapes bind the prefix {} in several ways; each query has that of its own file, \
         which other validators may not give it, so declare it with sh:prefixes",
        ambiguous.join(" and ")
    );
    source.note(node, text);
    Ok(query)
}

fn parse_with(prefixes: &BTreeMap<String, String>, text: &str) -> Checked<Query> {
    let mut parser = SparqlParser::new();
    for (prefix, namespace) in prefixes {
        parser = parser
            .with_prefix(prefix, namespace)
            .map_err(|error| format!("the namespace of \"{prefix}\": {error}"))?;
    }
    sparql::parse(parser, text).map_err(|error| error.to_string())
}

fn declared(source: &Source<'_>, node: Id) -> Checked<BTreeMap<String, String>> {
    let mut declared = BTreeMap::new();
    let mut pending = source.all(node, "sh:prefixes");
    let mut seen = HashSet::new();
    while let Some(ontology) = pending.pop() {
        if !seen.insert(ontology) {
            continue;
        }
        pending.extend(source.all(ontology, "owl:imports"));
        for declaration in source.all(ontology, "sh:declare") {
            let value = |property| {
                let text = source.term(source.required(declaration, property)?).text();
                text.map(String::from)
                    .ok_or(format!("{property} must be a literal"))
            };
            let prefix = value("sh:prefix")?;
            let namespace = value("sh:namespace")?;
            let earlier = declared.insert(prefix.clone(), namespace.clone());
            if earlier.is_some_and(|earlier| earlier != namespace) {
                return Err(format!(
                    "the prefix \"{prefix}\" is declared with two namespaces"
                ));
            }
        }
    }
    Ok(declared)
}
