//! The W3C's SPARQL 1.0 and 1.1 query tests, through `wemi query` and through the server.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::graph::CanonicalizationAlgorithm;
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{BlankNode, Graph, Literal, NamedNode, NamedOrBlankNodeRef, Term, Triple};
use oxigraph::sparql::results::{
    QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput,
};

use crate::fixture::{Folder, real};
use crate::http::Server;

/// Stands for the suite's folder in IRIs.
const HOME: &str = "http://suite.example/";
const MF: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const QT: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
const RS: &str = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#";

/// docs/sparql.md gives the reasons.
const FAILING: &[&str] = &[
    "sparql10/algebra/join-combo-2",
    "sparql10/graph/dawg-graph-02",
    "sparql10/graph/dawg-graph-05",
    "sparql10/graph/dawg-graph-07",
    "sparql10/graph/dawg-graph-08",
    "sparql10/graph/dawg-graph-09",
    "sparql10/graph/dawg-graph-10b",
    "sparql10/graph/dawg-graph-11",
    "sparql10/graph/graph-optional",
    "sparql10/graph/graph-variable-scope",
    "sparql10/open-world/date-2",
    "sparql11/aggregates/agg-empty-group-count-graph",
    "sparql11/bindings/graph",
    "sparql11/functions/bnode01",
    "sparql11/negation/graph-minus",
];

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn the_evaluation_tests_pass_through_the_command_and_the_server() {
    let mut failures = BTreeMap::new();
    let (mut plain, mut named) = (0, 0);
    for test in tests("QueryEvaluationTest") {
        let folder = Folder::new();
        let has_named_graphs = test.write_data(&folder);
        *(if has_named_graphs {
            &mut named
        } else {
            &mut plain
        }) += 1;
        let query = query_text(&test.query);
        folder.write("query.rq", &query);
        let is_graph = spargebra::SparqlParser::new()
            .parse_query(&query)
            .is_ok_and(|it| matches!(it, spargebra::Query::Construct { .. }));
        let (format, accept) = if is_graph {
            ("ntriples", "application/n-triples")
        } else {
            ("json", "application/sparql-results+json")
        };
        let is_ordered = query
            .rsplit('}')
            .next()
            .unwrap()
            .to_uppercase()
            .contains("ORDER BY");
        let expected = Outcome::expected(test.result.as_ref().unwrap(), is_graph);
        let command = folder.run(&["query", "data.nq", "--file", "query.rq", "--format", format]);
        let served = Server::start(&folder, &["data.nq"]).query(&query, accept);
        let passes = [&command.out, &served.text].map(|answer| {
            Outcome::read(answer, is_graph)
                .is_some_and(|it| it.matches(&expected, is_ordered, test.is_lax))
        });
        assert_eq!(passes[0], passes[1], "{}: {}", test.name, command.err);
        if !passes[0] {
            failures.insert(
                test.name,
                format!("named graphs: {has_named_graphs}; {:.200}", command.err),
            );
        }
    }
    println!("{plain} tests with a default graph alone, and {named} with named graphs");
    assert!(plain > 400 && named > 30);
    assert!(failures.keys().eq(FAILING), "{failures:#?}");
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn the_syntax_tests_pass_through_the_command_and_the_server() {
    let folder = Folder::new();
    folder.write("data.nt", "<a:s> <a:p> <a:o> .");
    let server = Server::start(&folder, &["data.nt"]);
    let mut wrong = BTreeSet::new();
    let mut count = 0;
    for kind in [
        "PositiveSyntaxTest",
        "PositiveSyntaxTest11",
        "NegativeSyntaxTest",
        "NegativeSyntaxTest11",
    ] {
        for test in tests(kind) {
            let query = query_text(&test.query);
            folder.write("query.rq", &query);
            let messages = [
                folder.run(&["query", "data.nt", "--file", "query.rq"]).err,
                server.query(&query, "*/*").text,
            ];
            if messages
                .iter()
                .any(|it| it.contains("not valid SPARQL") != kind.starts_with("Negative"))
            {
                wrong.insert(test.name);
            }
            count += 1;
        }
    }
    println!("{count} syntax tests");
    assert!(count > 250);
    assert_eq!(
        wrong,
        ["sparql10/syntax-sparql3/syn-bad-26".to_owned()].into()
    );
}

struct Test {
    name: String,
    query: Term,
    data: Vec<Term>,
    graphs: Vec<Term>,
    result: Option<Term>,
    /// A row may be repeated less often than it is expected.
    is_lax: bool,
}

fn tests(kind: &str) -> Vec<Test> {
    let root = real("suites/sparql-query");
    let mut tests = Vec::new();
    for folder in entries(&root).iter().flat_map(|version| entries(version)) {
        let group = folder.strip_prefix(&root).unwrap().display();
        if !folder.join("manifest.ttl").exists() {
            continue;
        }
        let manifest = read_graph(&iri(HOME, &format!("{group}/manifest.ttl")).into());
        for entry in all_objects(&manifest, rdf::FIRST.into()) {
            if objects(&manifest, &entry, rdf::TYPE.into()) != [iri(MF, kind).into()] {
                continue;
            }
            let action = objects(&manifest, &entry, iri(MF, "action")).remove(0);
            let part = |name| objects(&manifest, &action, iri(QT, name));
            tests.push(Test {
                name: format!(
                    "{group}/{}",
                    text(&entry).rsplit(['#', '/']).next().unwrap()
                ),
                query: part("query").pop().unwrap_or(action.clone()),
                data: part("data"),
                graphs: part("graphData"),
                result: objects(&manifest, &entry, iri(MF, "result")).pop(),
                is_lax: !objects(&manifest, &entry, iri(MF, "resultCardinality")).is_empty(),
            });
        }
    }
    tests
}

impl Test {
    /// Gives whether there are named graphs.
    fn write_data(&self, folder: &Folder) -> bool {
        let mut graphs = self.graphs.clone();
        let query = spargebra::SparqlParser::new().parse_query(&query_text(&self.query));
        if let Some(dataset) = query.as_ref().ok().and_then(|it| it.dataset()) {
            let names = dataset.default.iter().chain(dataset.named.iter().flatten());
            graphs.extend(names.cloned().map(Term::from));
        }
        graphs.sort_by_key(Term::to_string);
        graphs.dedup();
        let mut quads = String::new();
        let sources = self.data.iter().map(|it| (it, String::new()));
        for (file, name) in sources.chain(graphs.iter().map(|it| (it, it.to_string()))) {
            for triple in &read_graph(file) {
                quads += &format!("{triple} {name} .\n");
            }
        }
        folder.write("data.nq", quads + "# The end.\n");
        !graphs.is_empty()
    }
}

enum Outcome {
    Boolean(bool),
    Rows(Vec<BTreeMap<String, Term>>),
    Triples(Box<Graph>),
}

impl Outcome {
    fn read(answer: &str, is_graph: bool) -> Option<Self> {
        if !is_graph {
            return Self::results(answer.as_bytes(), QueryResultsFormat::Json);
        }
        let quads = RdfParser::from_format(RdfFormat::NTriples).for_slice(answer);
        quads
            .map(|quad| quad.ok().map(Triple::from))
            .collect::<Option<Graph>>()
            .map(|graph| Self::Triples(graph.into()))
    }

    fn results(bytes: &[u8], format: QueryResultsFormat) -> Option<Self> {
        match QueryResultsParser::from_format(format)
            .for_slice(bytes)
            .ok()?
        {
            SliceQueryResultsParserOutput::Boolean(answer) => Some(Self::Boolean(answer)),
            SliceQueryResultsParserOutput::Solutions(solutions) => {
                let mut rows = Vec::new();
                for solution in solutions {
                    rows.push(
                        solution
                            .ok()?
                            .iter()
                            .map(|(name, term)| (name.as_str().into(), term.clone()))
                            .collect(),
                    );
                }
                Some(Self::Rows(rows))
            }
        }
    }

    fn expected(file: &Term, is_graph: bool) -> Self {
        let path = path(file);
        if let Some(format) =
            QueryResultsFormat::from_extension(path.extension().unwrap().to_str().unwrap())
        {
            return Self::results(&fs::read(path).unwrap(), format).unwrap();
        }
        let graph = read_graph(file);
        if is_graph {
            return Self::Triples(graph.into());
        }
        if let Some(answer) = all_objects(&graph, iri(RS, "boolean")).pop() {
            return Self::Boolean(text(&answer) == "true");
        }
        let one = |node: &Term, name| objects(&graph, node, iri(RS, name)).pop();
        let mut solutions: Vec<Term> = all_objects(&graph, iri(RS, "solution"));
        solutions
            .sort_by_key(|it| one(it, "index").map(|index| text(&index).parse::<u32>().unwrap()));
        let binding = |node: Term| {
            (
                text(&one(&node, "variable").unwrap()),
                one(&node, "value").unwrap(),
            )
        };
        Self::Rows(
            solutions
                .iter()
                .map(|it| {
                    objects(&graph, it, iri(RS, "binding"))
                        .into_iter()
                        .map(binding)
                        .collect()
                })
                .collect(),
        )
    }

    fn matches(&self, other: &Self, is_ordered: bool, is_lax: bool) -> bool {
        self.canonical(is_ordered, is_lax) == other.canonical(is_ordered, is_lax)
    }

    /// As a graph, so that blank nodes are compared by how they are shared.
    fn canonical(&self, is_ordered: bool, is_lax: bool) -> Graph {
        let mut graph = Graph::new();
        match self {
            Self::Boolean(answer) => {
                graph.extend([Triple::new(rdf::NIL, rdf::VALUE, Literal::from(*answer))])
            }
            Self::Triples(triples) => graph.extend(triples.iter()),
            Self::Rows(rows) => {
                for (at, row) in rows
                    .iter()
                    .enumerate()
                    .filter(|(at, row)| !is_lax || !rows[..*at].contains(row))
                {
                    let node = BlankNode::default();
                    let place = Literal::from(if is_ordered { at as u64 } else { 0 });
                    graph.insert(&Triple::new(node.clone(), rdf::VALUE, place));
                    graph.extend(row.iter().map(|(name, term)| {
                        Triple::new(node.clone(), iri(HOME, name), by_value(term))
                    }));
                }
            }
        }
        graph.canonicalize(CanonicalizationAlgorithm::Unstable);
        graph
    }
}

/// The standard does not say whether a computed number is written `2.0` or `2`.
fn by_value(term: &Term) -> Term {
    match term {
        Term::Literal(literal)
            if [xsd::DECIMAL, xsd::FLOAT, xsd::DOUBLE].contains(&literal.datatype()) =>
        {
            let number = literal.value().parse::<f64>();
            number.map_or(term.clone(), |it| {
                Literal::new_typed_literal(it.to_string(), literal.datatype()).into()
            })
        }
        _ => term.clone(),
    }
}

fn all_objects(graph: &Graph, predicate: NamedNode) -> Vec<Term> {
    graph
        .triples_for_predicate(&predicate)
        .map(|it| it.object.into_owned())
        .collect()
}

fn objects(graph: &Graph, subject: &Term, predicate: NamedNode) -> Vec<Term> {
    let subject: NamedOrBlankNodeRef<'_> = match subject {
        Term::NamedNode(iri) => iri.into(),
        Term::BlankNode(node) => node.into(),
        _ => return Vec::new(),
    };
    graph
        .objects_for_subject_predicate(subject, &predicate)
        .map(Term::from)
        .collect()
}

fn iri(namespace: &str, name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{namespace}{name}"))
}

fn text(term: &Term) -> String {
    match term {
        Term::NamedNode(iri) => iri.as_str().into(),
        Term::Literal(literal) => literal.value().into(),
        other => other.to_string(),
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect()
}

fn path(file: &Term) -> PathBuf {
    real("suites/sparql-query").join(text(file).strip_prefix(HOME).unwrap())
}

fn query_text(file: &Term) -> String {
    format!("BASE {file} {}", fs::read_to_string(path(file)).unwrap())
}

fn read_graph(file: &Term) -> Graph {
    let path = path(file);
    let format = RdfFormat::from_extension(path.extension().unwrap().to_str().unwrap()).unwrap();
    let parser = RdfParser::from_format(format)
        .with_base_iri(text(file))
        .unwrap()
        .rename_blank_nodes();
    parser
        .for_slice(&fs::read(path).unwrap())
        .map(|quad| Triple::from(quad.unwrap()))
        .collect()
}
