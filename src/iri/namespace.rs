//! Prefixes, and the IRIs of the vocabulary's terms.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::model::element::{Category, ELEMENTS, Element};
use crate::model::{Attribute, Kind, Relationship, Role, rda};

pub(crate) const RDF_TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
pub(crate) const RDFS_LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(crate) const XSD_G_YEAR: &str = "http://www.w3.org/2001/XMLSchema#gYear";
pub(crate) const XSD_BOOLEAN: &str = "http://www.w3.org/2001/XMLSchema#boolean";
pub(crate) const OWL_DEPRECATED: &str = "http://www.w3.org/2002/07/owl#deprecated";
pub(crate) const IS_REPLACED_BY: &str = "http://purl.org/dc/terms/isReplacedBy";
pub(crate) const RELATORS: &str = "http://id.loc.gov/vocabulary/relators/";
pub(crate) const LRM: &str = "http://iflastandards.info/ns/lrm/lrmer/";
pub(crate) const SH: &str = "http://www.w3.org/ns/shacl#";

/// Queries may use these without declaring them, so a prefix is never removed or changed.
pub(crate) const PREFIXES: &[(&str, &str)] = &[
    ("frbrer", "http://iflastandards.info/ns/fr/frbr/frbrer/"),
    ("frad", "http://iflastandards.info/ns/fr/frad/"),
    ("isbd", "http://iflastandards.info/ns/isbd/elements/"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("sh", SH),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("schema", "http://schema.org/"),
    ("bf", "http://id.loc.gov/ontologies/bibframe/"),
    ("relators", RELATORS),
    ("languages", "http://id.loc.gov/vocabulary/languages/"),
    ("issuance", "http://id.loc.gov/vocabulary/issuance/"),
    ("rdaco", "http://rdaregistry.info/termList/RDAContentType/"),
    ("rdamt", "http://rdaregistry.info/termList/RDAMediaType/"),
    ("rdact", "http://rdaregistry.info/termList/RDACarrierType/"),
];

/// The IRI for a name with one of our prefixes; any other name as it is.
pub(crate) fn expand(name: &str) -> String {
    let expanded = name.split_once(':').and_then(|(prefix, local)| {
        let (_, namespace) = PREFIXES.iter().find(|(known, _)| *known == prefix)?;
        Some(format!("{namespace}{local}"))
    });
    expanded.unwrap_or_else(|| name.to_owned())
}

static IRIS: LazyLock<Vec<String>> = LazyLock::new(|| {
    ELEMENTS
        .iter()
        .map(|element| expand(element.term))
        .collect()
});

static BY_IRI: LazyLock<HashMap<&str, &Element>> = LazyLock::new(|| {
    ELEMENTS
        .iter()
        .map(|element| (element.iri(), element))
        .collect()
});

impl Element {
    pub(crate) fn iri(&self) -> &'static str {
        &IRIS[self.index]
    }

    pub(crate) fn from_iri(iri: &str) -> Option<&'static Self> {
        BY_IRI.get(iri).copied()
    }
}

impl Role {
    /// The role's IRI at the Library of Congress.
    pub fn iri(self) -> String {
        format!("{RELATORS}{}", self.code())
    }

    pub(crate) fn from_iri(iri: &str) -> Option<Self> {
        Self::from_code(iri.strip_prefix(RELATORS)?)
    }
}

impl Kind {
    /// The IRI of the kind's class.
    pub fn iri(self) -> &'static str {
        self.elements().next().map_or("", Element::iri)
    }

    pub(crate) fn from_iri(class: &str) -> Option<Self> {
        Self::from_key(
            Element::from_iri(class)
                .filter(|it| matches!(it.category, Category::Class { .. }))?
                .key,
        )
    }
}

impl Attribute {
    /// The IRI that this attribute has on an entity of that kind.
    ///
    /// ```
    /// use wemi::{Attribute, Kind};
    ///
    /// let iri = Attribute::Title.iri(Kind::Manifestation);
    /// assert_eq!(iri, Some("http://iflastandards.info/ns/fr/frbr/frbrer/P3020"));
    /// assert_eq!(Attribute::Publisher.iri(Kind::Work), None);
    /// ```
    pub fn iri(self, kind: Kind) -> Option<&'static str> {
        self.element(kind).map(Element::iri)
    }
}

impl Relationship {
    /// The IRI that this relationship has between those kinds, if they settle it. Between two
    /// names it can also depend on what bears them.
    pub fn iri(self, from: Kind, to: Kind) -> Option<&'static str> {
        let mut fitting = self
            .elements()
            .filter(|row| row.domain.admits_kind(from) && row.range().admits_kind(to));
        fitting
            .next()
            .filter(|_| fitting.next().is_none())
            .map(Element::iri)
    }
}

/// What a person should read in place of an opaque class or property IRI.
pub(crate) fn opaque_label(iri: &str) -> Option<&'static str> {
    let element = iri
        .starts_with("http://iflastandards.info/")
        .then(|| Element::from_iri(iri))
        .flatten();
    let role = || Role::from_iri(iri).map(Role::term);
    element
        .map(Element::label)
        .or_else(role)
        .or_else(|| rda::term(iri))
        .or_else(|| lrm_label(iri))
}

/// The label of one of LRM's terms, which are opaque too.
fn lrm_label(iri: &str) -> Option<&'static str> {
    static LABELS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        let rows = crate::text::rows(include_str!("../../ontology/crosswalks/lrm-labels.tsv"));
        rows.filter_map(|[term, label]| Some((term.strip_prefix("lrmer:")?, label)))
            .collect()
    });
    LABELS.get(iri.strip_prefix(LRM)?).copied()
}
