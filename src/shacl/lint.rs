//! Names what a shapes graph says to no effect. A check that is not run would pass for ever.

use hashbrown::HashSet;

use super::compile::Compiler;
use super::report::Remark;
use super::shape::{Shape, Target, Test, ValueTest};
use super::source::Source;
use super::terms::{self, Constant, Terms};
use crate::graph::{Graph, Id};
use crate::iri::namespace::{SH, expand};
use crate::text::prose::{count, nearest};

/// The properties that a shape may have.
const OF_SHAPES: &str = "\
    and class closed datatype deactivated declare defaultValue description disjoint equals \
    expression flags group hasValue ignoredProperties in languageIn lessThan lessThanOrEquals \
    maxCount maxExclusive maxInclusive maxLength message minCount minExclusive minInclusive \
    minLength name node nodeKind not optional or order path pattern prefixes property \
    qualifiedMaxCount qualifiedMinCount qualifiedValueShape qualifiedValueShapesDisjoint rule \
    severity sparql target targetClass targetNode targetObjectsOf targetSubjectsOf uniqueLang xone";

/// Those of paths, queries, components, rules, expressions, ontologies and reports.
const OF_OTHERS: &str = "\
    alternativePath annotationProperty annotationValue annotationVarName ask condition conforms \
    construct detail entailment filterShape focusNode intersection inversePath jsFunctionName \
    jsLibrary jsLibraryURL labelTemplate namespace nodeValidator nodes object oneOrMorePath \
    parameter predicate prefix propertyValidator result resultMessage resultPath resultSeverity \
    returnType select shapesGraph shapesGraphWellFormed sourceConstraint \
    sourceConstraintComponent sourceShape subject suggestedShapesGraph union update validator \
    value zeroOrMorePath zeroOrOnePath";

/// Those that SHACL defines and this validator does not run.
const NOT_RUN: &str = "js resultAnnotation";

/// The constraints of DASH, which TopBraid runs unasked.
const DASH: &str = "http://datashapes.org/dash#";
const OF_DASH: &str = "\
    closedByTypes coExistsWith hasValueIn hasValueWithClass nonRecursive reifiableBy rootClass \
    singleLine stem subSetOf symmetric uniqueValueForClass uriStart";

/// The classes and individuals, less the constraint components.
const VALUES: &str = "\
    AbstractResult BlankNode BlankNodeOrIRI BlankNodeOrLiteral Function IRI IRIOrLiteral Info \
    JSConstraint JSExecutable JSFunction JSLibrary JSRule JSTarget JSTargetType JSValidator \
    Literal NodeKind NodeShape Parameter Parameterizable PrefixDeclaration PropertyGroup \
    PropertyShape ResultAnnotation Rule Rules SPARQLAskExecutable SPARQLAskValidator \
    SPARQLConstraint SPARQLConstructExecutable SPARQLExecutable SPARQLFunction SPARQLRule \
    SPARQLSelectExecutable SPARQLSelectValidator SPARQLTarget SPARQLTargetType \
    SPARQLUpdateExecutable Severity Shape Target TargetType TripleRule ValidationReport \
    ValidationResult Validator Violation Warning this";

/// Each property that does nothing unless its shape also has one of the others.
const NEEDS: &[(&str, &[&str])] = &[
    ("sh:flags", &["sh:pattern"]),
    ("sh:ignoredProperties", &["sh:closed"]),
    ("sh:qualifiedMinCount", &["sh:qualifiedValueShape"]),
    ("sh:qualifiedMaxCount", &["sh:qualifiedValueShape"]),
    (
        "sh:qualifiedValueShape",
        &["sh:qualifiedMinCount", "sh:qualifiedMaxCount"],
    ),
];

fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

/// "; did you mean ...", if the name is a slip for one in the list.
fn advice(name: &str, list: &str) -> String {
    let distance = |near: &str| strsim::osa_distance(&name.to_lowercase(), &near.to_lowercase());
    nearest(name, list.split(' '))
        .filter(|near| distance(near) <= 2)
        .map_or(String::new(), |near| format!("; did you mean sh:{near}?"))
}

/// Notes each term, on any node, that only looks like one of SHACL.
pub(super) fn vocabulary(source: &Source<'_>) {
    let properties = format!("{OF_SHAPES} {OF_OTHERS}");
    let mut seen = HashSet::new();
    for &[subject, predicate, object] in source.graph.spo() {
        if seen.insert((predicate, true)) {
            if let Some(name) = source.shacl_name(predicate) {
                if is_in(NOT_RUN, name) {
                    source.note(
                        subject,
                        format!("sh:{name} is not supported, and is not run"),
                    );
                } else if !is_in(&properties, name) {
                    let advice = advice(name, &properties);
                    let fault = "is not a constraint of SHACL 1.0, and is not run";
                    source.note(subject, format!("sh:{name} {fault}{advice}"));
                }
            }
            note_namespace(source, subject, predicate);
        }
        // A copy of SHACL's own vocabulary describes more terms than these.
        if let Some(name) = source.shacl_name(object)
            && seen.insert((object, false))
            && !name.is_empty()
            && !name.ends_with("ConstraintComponent")
            && ![VALUES, &properties, NOT_RUN]
                .iter()
                .any(|list| is_in(list, name))
            && source.graph.about(object).is_empty()
        {
            let advice = advice(name, &format!("{VALUES} ConstraintComponent"));
            source.note(
                subject,
                format!("sh:{name} is not a term of SHACL 1.0{advice}"),
            );
        }
    }
}

fn note_namespace(source: &Source<'_>, subject: Id, predicate: Id) {
    let iri = source.term(predicate).iri().unwrap_or_default();
    if !iri.starts_with(SH) && iri.to_lowercase().contains("w3.org/ns/shacl") {
        let text = format!("<{iri}> is not run, since the namespace of SHACL is <{SH}>");
        source.note(subject, text);
    }
}

impl Compiler<'_> {
    /// Notes the properties of SHACL that do nothing on this shape.
    pub(super) fn lint_shape(&self, shape: Id) {
        let source = &self.source;
        let has = |property: &str| !source.all(shape, property).is_empty();
        // Components and functions have parameters, and are themselves shapes in some libraries.
        let is_more = has("sh:parameter") || has("sh:validator");
        for triple in source.graph.about(shape) {
            if let Some(name) = source.shacl_name(triple[1])
                && !is_more
                && is_in(OF_OTHERS, name)
            {
                let text = format!("sh:{name} does nothing on the shape {}", self.name(shape));
                source.note(shape, text);
            }
            let iri = source.term(triple[1]).iri().unwrap_or_default();
            if let Some(name) = iri.strip_prefix(DASH)
                && is_in(OF_DASH, name)
                && !self.components.iter().any(|it| it.has_parameter(triple[1]))
            {
                let remedy = "name a file that defines its component with --shapes too";
                source.note(shape, format!("dash:{name} is not run; {remedy}"));
            }
        }
        for (property, needed) in NEEDS {
            if has(property) && !needed.iter().any(|other| has(other)) {
                let (name, needed) = (self.name(shape), needed.join(" or "));
                source.note(
                    shape,
                    format!("{property} of {name} does nothing without {needed}"),
                );
            }
        }
    }

    /// Notes a shape that is referred to, and says nothing: every node conforms to it.
    pub(super) fn lint_reference(&self, property: &str, shape: Id) {
        let source = &self.source;
        let says_something = |&[_, predicate, object]: &[Id; 3]| {
            source.shacl_name(predicate).is_some()
                || source.shacl_name(object).is_some()
                || self.components.iter().any(|it| it.has_parameter(predicate))
        };
        if source.term(shape).is_blank() || source.graph.about(shape).iter().any(says_something) {
            return;
        }
        let referrer = source.graph.matching([None, None, Some(shape)]).next();
        let kind = if property == "sh:property" {
            "property shape"
        } else {
            "shape"
        };
        let text = format!(
            "the {kind} {} is not described, so {property} checks nothing by it",
            source.show(shape)
        );
        source.note(referrer.map_or(shape, |triple| triple[0]), text);
    }

    /// Notes the shapes and components that are written out, and that nothing would ever run.
    pub(super) fn lint_unreached(&self) {
        let source = &self.source;
        let is_used = |node| {
            let mut triples = source.graph.matching([None, None, Some(node)]);
            triples.any(|[_, predicate, _]| {
                let is_member = Some(predicate) == source.id("rdf:first");
                let name = source.shacl_name(predicate);
                is_member || name.is_some_and(|name| !["class", "targetClass"].contains(&name))
            })
        };
        for node in source.subjects_of("sh:property") {
            if !self.is_compiled(node) && source.shacl_name(node).is_none() && !is_used(node) {
                let fault = "has no target and is not a sh:NodeShape, so it is not run";
                source.note(node, format!("{} {fault}", self.name(node)));
            }
        }
        let components = source.instances("sh:ConstraintComponent");
        for property in ["sh:validator", "sh:nodeValidator", "sh:propertyValidator"] {
            for node in source.subjects_of(property) {
                if !components.contains(&node) && source.shacl_name(node).is_none() {
                    let fault = "is not a sh:ConstraintComponent, so its validator is not run";
                    source.note(node, format!("{} {fault}", self.name(node)));
                }
            }
        }
    }
}

pub(super) fn idle_rules(shapes: &Graph) -> Option<Remark> {
    let &[_, _, shape] = shapes
        .with_predicate(shapes.iri(&expand("sh:rule"))?)
        .first()?;
    let text = "sh:rule is not run unless it is asked for, with --rules";
    Some(Remark::warning(text, shapes.origin(shape).map(|it| &**it)))
}

/// SHACL looks for `rdfs:subClassOf` in the data alone, which surprises those who keep their class
/// tree with their shapes. This says where it matters.
pub(super) fn class_trees(shapes: &[Shape], terms: &Terms<'_>) -> Vec<Remark> {
    let Some(subclass_of) = terms.shapes.iri(&expand("rdfs:subClassOf")) else {
        return Vec::new();
    };
    let mut classes = Vec::new();
    for shape in shapes {
        for target in &shape.targets {
            if let Target::Class(class) = target {
                classes.push(*class);
            }
        }
        for constraint in &shape.constraints {
            if let Test::Each(ValueTest::Class(class)) = constraint.test {
                classes.push(class);
            }
        }
    }
    classes.sort_unstable();
    classes.dedup();
    let prefixes = terms.prefixes();
    let mut notes = Vec::new();
    for class in classes {
        if terms.shapes.subjects(subclass_of, class.0).len() == 0 {
            continue;
        }
        let mut missed = HashSet::new();
        for subclass in terms::subclasses(terms.shapes, class.0) {
            missed.extend(terms::instances(terms.data, terms.of(Constant(subclass))));
        }
        for instance in terms::instances(terms.data, terms.of(class)) {
            missed.remove(&instance);
        }
        if !missed.is_empty() {
            let text = format!(
                "rdfs:subClassOf in the shapes is not applied to the data, so {} misses {} of its \
                 subclasses; name that file with --ontology too",
                prefixes.abbreviate(terms.shapes.term(class.0)),
                count(missed.len(), "instance"),
            );
            notes.push(Remark::warning(
                text,
                terms.shapes.origin(class.0).map(|it| &**it),
            ));
        }
    }
    notes
}

impl Graph {
    /// Each ontology that `owl:imports` names and this graph does not describe, with its importer.
    pub(crate) fn missing_imports(&self) -> Vec<(&str, Id)> {
        let imports = self.iri(&expand("owl:imports"));
        let version = self.iri(&expand("owl:versionIRI"));
        let mut missing = Vec::new();
        for &[_, ontology, importer] in imports.map_or(&[][..], |it| self.with_predicate(it)) {
            let is_version = version.is_some_and(|it| self.subjects(it, ontology).len() > 0);
            if let Some(iri) = self.term(ontology).iri()
                && iri.trim_end_matches('#') != SH.trim_end_matches('#')
                && self.about(ontology).is_empty()
                && !is_version
            {
                missing.push((iri, importer));
            }
        }
        missing
    }
}

impl Remark {
    /// A warning for each import that is missing from a graph, and is not among those `read`.
    pub(crate) fn of_imports(graph: &Graph, read: &[String]) -> Vec<Self> {
        let mut notes = Vec::new();
        for (iri, importer) in graph.missing_imports() {
            if read.iter().all(|known| known != iri) {
                let remedy = "name a local copy too, or run with --fetch";
                let text = format!("owl:imports <{iri}> is not fetched; {remedy}");
                notes.push(Self::warning(text, graph.origin(importer).map(|it| &**it)));
            }
        }
        notes
    }
}
