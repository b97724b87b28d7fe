//! Streams a dump in SKOS, MADS/RDF or the GND ontology.
//!
//! A dump's triples may come in any order, so each question is a pass of its own, and a pass keeps
//! only its answers. Memory follows the catalogue's headings, and not the size of the dump.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use hashbrown::HashMap;
use oxigraph::io::RdfParser;
use oxigraph::model::{NamedOrBlankNode, Quad, Term};

use super::key;
use crate::iri::namespace::{OWL_DEPRECATED, RDF_TYPE};
use crate::model::value;
use crate::progress::Progress;
use crate::read::Input;
use crate::{Error, Result};

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const MADS: &str = "http://www.loc.gov/mads/rdf/v1#";
const GND: &str = "https://d-nb.info/standards/elementset/gnd#";

/// The files of one scheme.
pub(super) struct Dump<'a>(pub &'a [PathBuf]);

/// The concepts that have one label.
#[derive(Default)]
pub(super) struct Matches {
    preferred: BTreeSet<String>,
    variant: BTreeSet<String>,
}

#[derive(Default)]
pub(super) struct Concept {
    /// By language, which is empty for a label that has none.
    pub labels: BTreeMap<String, String>,
    pub broader: BTreeSet<String>,
    /// It is withdrawn, or is a subdivision, a scheme or a collection.
    is_unusable: bool,
}

enum Statement<'a> {
    Preferred { label: &'a str, language: &'a str },
    Variant(&'a str),
    Broader(&'a str),
    Unusable,
}

impl Matches {
    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.preferred
            .iter()
            .chain(&self.variant)
            .map(String::as_str)
    }

    /// A variant counts only where no concept prefers the label.
    pub fn best(&self, concepts: &HashMap<String, Concept>) -> Vec<&str> {
        for iris in [&self.preferred, &self.variant] {
            let usable: Vec<&str> = iris
                .iter()
                .map(String::as_str)
                .filter(|iri| concepts.contains_key(*iri))
                .collect();
            if !usable.is_empty() {
                return usable;
            }
        }
        Vec::new()
    }
}

impl Dump<'_> {
    /// The concepts that have a label with each of these keys.
    pub fn matches<'k>(
        &self,
        keys: impl Iterator<Item = &'k str>,
    ) -> Result<HashMap<&'k str, Matches>> {
        let mut matches: HashMap<_, _> = keys.map(|key| (key, Matches::default())).collect();
        self.read(|iri, statement| {
            let (label, is_preferred) = match statement {
                Statement::Preferred { label, .. } => (label, true),
                Statement::Variant(label) => (label, false),
                _ => return,
            };
            if let Some(found) = matches.get_mut(key(&value::composed(label)).as_str()) {
                let iris = if is_preferred {
                    &mut found.preferred
                } else {
                    &mut found.variant
                };
                iris.insert(iri.to_owned());
            }
        })?;
        Ok(matches)
    }

    /// Those of these concepts that the dump has and that can be used.
    pub fn concepts<'i>(
        &self,
        iris: impl Iterator<Item = &'i str>,
    ) -> Result<HashMap<String, Concept>> {
        let mut concepts: HashMap<_, _> = iris
            .map(|iri| (iri.to_owned(), Concept::default()))
            .collect();
        if concepts.is_empty() {
            return Ok(concepts);
        }
        self.read(|iri, statement| {
            let Some(concept) = concepts.get_mut(iri) else {
                return;
            };
            match statement {
                Statement::Preferred { label, language } => {
                    concept
                        .labels
                        .entry(language.into())
                        .or_insert_with(|| label.into());
                }
                Statement::Broader(above) => {
                    concept.broader.insert(above.into());
                }
                Statement::Unusable => concept.is_unusable = true,
                Statement::Variant(_) => {}
            }
        })?;
        concepts.retain(|_, concept| !concept.is_unusable && !concept.labels.is_empty());
        Ok(concepts)
    }

    fn read(&self, mut each: impl FnMut(&str, Statement<'_>)) -> Result<()> {
        let _progress = Progress::stage("Reading a scheme");
        for path in self.0 {
            let input = Input::open(path, None, None)?;
            let format = input
                .format
                .rdf()
                .ok_or_else(|| Error::data("the file is not RDF").about(path.display()))?;
            // Published dumps have a few faulty IRIs. Those that are used are checked below.
            let mut variants = Variants::default();
            for quad in RdfParser::from_format(format)
                .lenient()
                .for_reader(input.reader)
            {
                let quad = quad.map_err(|error| Error::data(error).about(path.display()))?;
                if let Some(Variant { concept, label }) = variants.add(&quad) {
                    each(&concept, Statement::Variant(&label));
                } else if let NamedOrBlankNode::NamedNode(subject) = &quad.subject
                    && let Some(statement) = statement(quad.predicate.as_str(), &quad.object)
                    && value::is_iri(subject.as_str())
                {
                    each(subject.as_str(), statement);
                }
            }
        }
        Ok(())
    }
}

/// MADS/RDF has a variant label on a node of its own. This keeps each such node until both its label
/// and its concept have come, which published dumps have close together.
#[derive(Default)]
struct Variants(HashMap<Term, Variant>);

#[derive(Default)]
struct Variant {
    concept: String,
    label: String,
}

impl Variants {
    /// Returns the variant that this statement makes whole.
    fn add(&mut self, quad: &Quad) -> Option<Variant> {
        let name = quad.predicate.as_str().strip_prefix(MADS)?;
        let node = match (name, &quad.subject, &quad.object) {
            ("hasVariant", NamedOrBlankNode::NamedNode(concept), node)
                if value::is_iri(concept.as_str()) =>
            {
                self.0.entry(node.clone()).or_default().concept = concept.as_str().into();
                node.clone()
            }
            ("variantLabel", node, Term::Literal(label)) => {
                self.0.entry(node.clone().into()).or_default().label = label.value().into();
                node.clone().into()
            }
            _ => return None,
        };
        let Variant { concept, label } = self.0.get(&node)?;
        if concept.is_empty() || label.is_empty() {
            return None;
        }
        self.0.remove(&node)
    }
}

fn local_name(iri: &str) -> Option<&str> {
    [SKOS, MADS, GND]
        .iter()
        .find_map(|namespace| iri.strip_prefix(namespace))
}

fn statement<'a>(predicate: &str, object: &'a Term) -> Option<Statement<'a>> {
    if let Term::Literal(literal) = object {
        let label = literal.value();
        if predicate == OWL_DEPRECATED {
            return matches!(label, "true" | "1").then_some(Statement::Unusable);
        }
        let name = local_name(predicate)?;
        if matches!(name, "prefLabel" | "authoritativeLabel") || name.starts_with("preferredName") {
            return Some(Statement::Preferred {
                label,
                language: literal.language().unwrap_or(""),
            });
        }
        return (name == "altLabel" || name.starts_with("variantName"))
            .then_some(Statement::Variant(label));
    }
    let Term::NamedNode(object) = object else {
        return None;
    };
    let object = object.as_str();
    if predicate == RDF_TYPE {
        let unusable = [
            "DeprecatedAuthority",
            "ConceptScheme",
            "Collection",
            "MADSScheme",
            "MADSCollection",
        ];
        return unusable
            .contains(&local_name(object)?)
            .then_some(Statement::Unusable);
    }
    match local_name(predicate)? {
        "isMemberOfMADSCollection" if object.ends_with("/collection_Subdivisions") => {
            Some(Statement::Unusable)
        }
        name if matches!(name, "broader" | "hasBroaderAuthority")
            || name.starts_with("broaderTerm") =>
        {
            Some(Statement::Broader(object))
        }
        _ => None,
    }
}
