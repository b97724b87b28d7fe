//! The other vocabularies.

use std::collections::{BTreeMap, BTreeSet};

use wemi::oxrdf::{NamedNode, Term, Triple};
use wemi::{Converter, Graph, Shapes, Vocabulary};

use crate::fixture::{
    Folder, assert_has, graph, in_repository, marc, real, results, select, values,
};

const LRM: &str = "http://iflastandards.info/ns/lrm/lrmer/";
const BOOK: &str =
    "001 1\n008 850101s1919    sw            000 1 swe d\n020 ## $a9137071106\n040 ## $aEX
100 1# $aKivi, Aleksis$eauthor\n240 10 $aSeitsemän veljestä$lSwedish\n245 10 $aSju bröder :$broman
260 ## $aStockholm :$bBonnier,$c1919\n650 #0 $aBrothers\n082 04 $a894\n700 1# $aLaurén, Per$4trl";

#[test]
fn lrm_has_nomens_and_time_spans_where_frbr_has_attributes() {
    let lrm = marc(BOOK).to_vocabulary(Vocabulary::Lrm);
    let at = |path: &str| {
        select(
            &lrm,
            &format!(
                "manifestation:1 {} ?v",
                path.replace('(', &format!("<{LRM}")).replace(')', ">")
            ),
        )
    };
    assert_eq!(at("(R13)/(E9A2)"), ["1", "9137071106", "Sju bröder"]);
    assert_eq!(at("(R35)/(E11A1)"), ["1919"]);
    assert_eq!(at("(R3i)/(R6)/rdfs:label"), ["Laurén, Per"]);
    assert_eq!(at("(R3i)/(R2i)/(R5)/(R13)/(E9A2)"), ["Kivi, Aleksis"]);
}

#[test]
fn a_bibframe_work_is_an_expression_with_what_its_work_has() {
    let bibframe = marc(BOOK).to_vocabulary(Vocabulary::Bibframe);
    let at = |path: &str| select(&bibframe, &format!("manifestation:1 {path} ?v"));
    assert_eq!(
        at("bf:title/(bf:mainTitle|bf:subtitle)"),
        ["Sju bröder", "roman"]
    );
    assert_eq!(
        at("bf:provisionActivity/(bf:agent|bf:place)/rdfs:label"),
        ["Bonnier", "Stockholm"]
    );
    assert_eq!(
        at("bf:instanceOf/bf:contribution/bf:role/rdfs:label"),
        ["author", "translator"]
    );
    assert_eq!(at("bf:instanceOf/bf:subject/rdfs:label"), ["Brothers"]);
    assert_eq!(
        at("bf:instanceOf/bf:classification/bf:classificationPortion"),
        ["894"]
    );
    assert_eq!(
        at("bf:instanceOf/bf:expressionOf/bf:title/bf:mainTitle"),
        ["Seitsemän veljestä"]
    );
    assert_eq!(at("bf:adminMetadata/bf:creationDate"), ["1985-01-01"]);
}

#[test]
fn the_command_writes_each_vocabulary_with_the_same_iris() {
    let (folder, sample) = (Folder::new(), in_repository("examples/catalogue"));
    for (name, class) in [
        ("frbr-core", "frbr:Work"),
        ("lrm", "lrmer:E2 ;  # Work"),
        ("bibframe", "bf:Hub"),
        ("schema", "schema:CreativeWork"),
    ] {
        let turtle = folder
            .run(&["convert", &sample, "--vocabulary", name])
            .ends(0, &[])
            .out;
        assert_has(&turtle, &[&format!("\nwork:kullervo\n    a {class}")]);
        assert!(!turtle.contains("frbrer") && !graph("a.ttl", &turtle).is_empty());
    }
    folder
        .run(&[
            "convert",
            &sample,
            "--vocabulary",
            "lrm",
            "--to",
            "entities",
        ])
        .ends(2, &["no other vocabulary"]);
}

fn read(paths: &[std::path::PathBuf]) -> Graph {
    let mut converter = Converter::default();
    paths
        .iter()
        .for_each(|path| converter.add_path(path).unwrap());
    converter.finish().graph
}

/// The terms of a namespace that `published` lacks, or that the data uses against its domain or
/// range. Each of those is a pattern that gives the allowed classes of `?p` as `?c`.
fn misuses(
    data: &Graph,
    namespace: &str,
    published: &Graph,
    [domain, range]: [&str; 2],
) -> BTreeSet<String> {
    let pairs = |pattern: &str| {
        let mut found: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for pair in select(
            published,
            &format!(
                "{pattern} FILTER(isIRI(?p) && isIRI(?c)) BIND(CONCAT('<', STR(?p), '> <', STR(?c), '>') AS ?v)"
            ),
        ) {
            let (term, class) = pair.split_once(' ').unwrap();
            found.entry(term.into()).or_default().insert(class.into());
        }
        found
    };
    let (domains, ranges, above) = (
        pairs(domain),
        pairs(range),
        pairs("?p a [] ; (rdfs:subClassOf|owl:equivalentClass|^owl:equivalentClass)* ?c"),
    );
    let known: BTreeSet<String> = published
        .triples()
        .flat_map(|it| [it.subject.to_string(), it.object.to_string()])
        .collect();
    let mut classes: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for triple in data
        .triples()
        .filter(|it| it.predicate.as_str().ends_with("#type"))
    {
        classes
            .entry(triple.subject.to_string())
            .or_default()
            .extend(
                above
                    .get(&triple.object.to_string())
                    .into_iter()
                    .flatten()
                    .cloned(),
            );
    }
    let is_literal_class = |class: &String| {
        ["#Literal>", "XMLSchema#", "/Text>"]
            .iter()
            .any(|it| class.contains(it))
    };
    let mut faults = BTreeSet::new();
    for Triple {
        subject,
        predicate,
        object,
    } in data.triples()
    {
        let terms = [predicate.to_string(), object.to_string()];
        faults.extend(
            terms
                .iter()
                .filter(|it| it[1..].starts_with(namespace) && !known.contains(*it))
                .map(|it| format!("unknown {it}")),
        );
        // What lies outside the catalogue has no class here.
        let fits = |node: &String, allowed: &BTreeSet<String>| {
            classes
                .get(node)
                .is_none_or(|own| !own.is_disjoint(allowed))
        };
        if domains
            .get(&terms[0])
            .is_some_and(|allowed| !fits(&subject.to_string(), allowed))
        {
            faults.insert(format!("domain of {predicate}"));
        }
        let is_in_range = |allowed: &BTreeSet<String>| match object {
            Term::Literal(_) => allowed.iter().any(is_literal_class),
            _ => allowed.iter().any(|it| it.contains("#Resource>")) || fits(&terms[1], allowed),
        };
        faults.extend(
            ranges
                .get(&terms[0])
                .filter(|it| !is_in_range(it))
                .map(|_| format!("range of {predicate}")),
        );
    }
    faults
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA, and schema.org as SHACL in WEMI_SCHEMA_ORG"]
fn every_term_is_published_and_is_used_within_its_domain_and_range() {
    let mut sources = ["records/libraries", "records/authorities"]
        .map(real)
        .to_vec();
    sources.push(in_repository("examples/catalogue").into());
    let sources = [read(&sources), crate::vocabulary::graph_of_every_term()];
    let union = "/(owl:unionOf/rdf:rest*/rdf:first)? ?c";
    let owl = [
        format!("?p rdfs:domain{union}"),
        format!("?p rdfs:range{union}"),
    ];
    let shacl = [
        "?c sh:property/sh:path ?p",
        "[] sh:path ?p ; (sh:or/rdf:rest*/rdf:first)?/(sh:class|sh:datatype) ?c",
    ]
    .map(String::from);
    for (vocabulary, namespace, file, patterns) in [
        (Vocabulary::Lrm, LRM, real("vocab/lrmer.ttl"), &owl),
        (
            Vocabulary::FrbrCore,
            "http://purl.org/vocab/frbr/core#",
            real("vocab/frbr-core.rdf"),
            &owl,
        ),
        (
            Vocabulary::Bibframe,
            "http://id.loc.gov/ontologies/bibframe/",
            real("vocab/bibframe.rdf"),
            &owl,
        ),
        (
            Vocabulary::Schema,
            "http://schema.org/",
            std::env::var_os("WEMI_SCHEMA_ORG").unwrap().into(),
            &shacl,
        ),
    ] {
        let (published, patterns) = (read(&[file]), patterns.each_ref().map(String::as_str));
        for source in &sources {
            assert_eq!(
                misuses(
                    &source.to_vocabulary(vocabulary),
                    namespace,
                    &published,
                    patterns
                ),
                BTreeSet::new(),
                "{vocabulary:?}"
            );
        }
        let made_up = graph("a.nt", format!("<a:b> <{namespace}none> <a:c> ."));
        assert_eq!(misuses(&made_up, namespace, &published, patterns).len(), 1);
        let table = std::fs::read_to_string(in_repository(&format!(
            "ontology/crosswalks/{}.tsv",
            ["frbr-core", "lrm", "bibframe", "schema"][vocabulary as usize]
        )))
        .unwrap();
        let known: BTreeSet<String> = published
            .triples()
            .flat_map(|it| [it.subject.to_string(), it.object.to_string()])
            .collect();
        let terms = table
            .split_whitespace()
            .filter_map(|word| word.split_once(':'))
            .filter(|it| ["lrmer", "frbr", "bf", "schema"].contains(&it.0));
        assert_eq!(
            terms
                .filter(|it| !known.contains(&format!("<{namespace}{}>", it.1)))
                .collect::<Vec<_>>(),
            []
        );
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA"]
fn bibframe_for_real_books_lacks_only_what_their_records_lack() {
    let source = read(&[real("records/catalogue/gpo-00.mrc.gz")]);
    let shapes = Shapes::open([real("suites/bibframe/shapes.ttl")]).unwrap();
    let bibframe = source.to_vocabulary(Vocabulary::Bibframe);
    assert!(select(&bibframe, "?v a bf:Monograph").len() > 5000);
    let violations = |graph: &Graph| {
        let text = |result: &serde_json::Value, key| result[key].as_str().unwrap().to_owned();
        let all = results(&shapes.validate(graph).unwrap());
        // A nested shape fails for any of its warnings too, some of which no graph can satisfy.
        let found = all
            .iter()
            .filter(|it| it["severity"] == "violation" && !text(it, "component").contains("Node"));
        found
            .map(|it| (text(it, "focus_node"), text(it, "path")))
            .collect::<Vec<_>>()
    };
    let mut plain = Vec::new();
    let packed = std::fs::File::open(real("records/catalogue/gpo-00.mrc.gz")).unwrap();
    std::io::copy(&mut flate2::read::MultiGzDecoder::new(packed), &mut plain).unwrap();
    let records = String::from_utf8_lossy(&plain);
    let numbers = select(
        &source,
        "?s frbrer:P2003?/dcterms:identifier ?n BIND(CONCAT(STR(?s), ' ', ?n) AS ?v)",
    );
    let numbers: BTreeMap<&str, &str> =
        numbers.iter().filter_map(|it| it.split_once(' ')).collect();
    for (focus, path) in violations(&bibframe) {
        let number = numbers[focus.split('#').next().unwrap()];
        let record = records
            .split('\x1D')
            .find(|it| it.split('\x1E').nth(1) == Some(number))
            .unwrap();
        let field = |tag: &str| {
            let tags = record.as_bytes()[24..record.find('\x1E').unwrap()].chunks(12);
            tags.zip(record.split('\x1E').skip(1))
                .find(|it| it.0.starts_with(tag.as_bytes()))
                .map(|it| it.1)
        };
        let fixed = field("008").unwrap();
        let is_lacking = match path.rsplit('/').next().unwrap() {
            "assigner" => {
                field("003").is_none()
                    && field("040").is_none_or(|it| {
                        !["\x1Fa", "\x1Fc", "\x1Fd"]
                            .iter()
                            .any(|code| it.contains(code))
                    })
            }
            "content" => field("336").unwrap().contains("zzz"),
            "creationDate" => !("01"..="12").contains(&&fixed[2..4]),
            "language" => !fixed[35..38].bytes().all(|b| b.is_ascii_lowercase()),
            _ => false,
        };
        assert!(is_lacking, "{focus} {path}");
    }

    // The shapes check an instance only if it has this class, which the carrier makes needless.
    let iri = |iri: &str| NamedNode::new(iri).unwrap();
    let books = select(&bibframe, "?v bf:issuance issuance:mono ; bf:carrier []");
    let typed = books.iter().map(|book| {
        Triple::new(
            iri(book),
            wemi::oxrdf::vocab::rdf::TYPE,
            iri("http://id.loc.gov/ontologies/bibframe/Print"),
        )
    });
    assert_eq!(
        violations(&bibframe.triples().chain(typed).collect()).len(),
        violations(&bibframe).len()
    );
    assert!(values(&bibframe, "bf:instanceOf").len() >= 10_000);
}
