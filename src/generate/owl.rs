//! IFLA's terms as OWL, with our labels and the axioms that IFLA's own files lack.

use crate::iri::namespace::PREFIXES;
use crate::model::element::{Category, Classes, ELEMENTS, Element, ValueType};

pub(super) fn ontology() -> String {
    let mut text = String::from(
        "# Generated from elements.tsv. The terms and their English labels are IFLA's.\n\n",
    );
    let used = ["frbrer", "frad", "rdf", "rdfs", "owl", "dcterms"];
    for (prefix, namespace) in PREFIXES.iter().filter(|(prefix, _)| used.contains(prefix)) {
        text += &format!("@prefix {prefix}: <{namespace}> .\n");
    }
    text += "\n<urn:wemi:ontology> a owl:Ontology ;\n    rdfs:label \"FRBR and FRAD as wemi writes them\"@en .\n";
    for element in ELEMENTS.iter().filter(|element| element.is_ifla()) {
        text += &format!(
            "\n{} {} .\n",
            element.term,
            statements(element).join(" ;\n    ")
        );
    }
    let kinds: Vec<&str> = crate::Kind::ALL
        .iter()
        .filter_map(|kind| Some(kind.elements().next()?.term))
        .collect();
    text + &format!(
        "\n[] a owl:AllDisjointClasses ;\n    owl:members ( {} ) .\n",
        kinds.join(" ")
    )
}

fn statements(element: &Element) -> Vec<String> {
    let each = |property: &'static str, classes: Classes| {
        classes
            .iter()
            .map(move |class| format!("{property} {}", class.term))
    };
    let is_symmetric = element
        .inverse()
        .is_some_and(|inverse| inverse.index == element.index);
    let class = match element.category {
        Category::Class { .. } => "owl:Class",
        Category::Attribute {
            value: ValueType::Address,
            ..
        } => "rdf:Property",
        Category::Attribute { .. } => "owl:DatatypeProperty",
        Category::Relationship { .. } if is_symmetric => {
            "owl:ObjectProperty , owl:SymmetricProperty"
        }
        Category::Relationship { .. } => "owl:ObjectProperty",
    };
    let mut statements = vec![format!("a {class}")];
    statements.extend(
        element
            .labels()
            .map(|(language, label)| format!("rdfs:label \"{label}\"@{language}")),
    );
    if let Category::Class { parent } = element.category {
        statements.extend(each("rdfs:subClassOf", parent));
        let others = crate::Kind::from_key(element.key)
            .into_iter()
            .flat_map(crate::Kind::elements)
            .filter(|other| other.index != element.index);
        statements.extend(others.map(|other| format!("owl:equivalentClass {}", other.term)));
    }
    statements
        .extend(each("rdfs:domain", element.domain).chain(each("rdfs:range", element.range())));
    statements.extend(
        element
            .inverse()
            .filter(|_| !is_symmetric)
            .map(|inverse| format!("owl:inverseOf {}", inverse.term)),
    );
    statements.push(format!(
        "dcterms:bibliographicCitation \"{}\"",
        element.section
    ));
    statements
}
