//! Each rule of the other profiles passes one case and fails another, here and in pySHACL.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use wemi::{Graph, Shapes};

use crate::fixture::{Folder, graph, in_repository, real, select, turtle, values, with_prefixes};

/// A rule, data in which `ex:x` breaks it, and an edit that mends it: `old => new`, or else
/// properties to add to `ex:x`.
type Case = (&'static str, &'static str, &'static str);

const M: &str = "ex:x a frbrer:C1003 .";
const MAP: &str = "ex:x bf:content rdaco:1002 .";
const OLD_BOOK: &str = "ex:x dcterms:issued '1642'^^xsd:gYear ; frbrer:P3056 'Wald' ; frbrer:P2004 [ bf:content rdaco:1020 ] .";

const BASIC_RECORD: &[Case] = &[
    ("title", M, "frbrer:P3020 'T'"),
    ("place", M, "frbrer:P3057 'Åbo'"),
    ("publisher", M, "frbrer:P3056 'Wald'"),
    ("date", M, "bf:issuance issuance:serl"),
    ("carrier", M, "frbrer:P3024 '9 pages'"),
    ("dimensions", "ex:x bf:carrier rdact:1004 .", "1004 => 1049"),
    (
        "form-of-expression",
        "ex:x a frbrer:C1002 .",
        "frbrer:P3009 'text'",
    ),
    (
        "language",
        "ex:x a frbrer:C1002 ; bf:content rdaco:1020 .",
        "frbrer:P3011 'fi'",
    ),
    (
        "numbering",
        "ex:x bf:issuance issuance:serl .",
        "frbrer:P3079 'No. 1-'",
    ),
    (
        "frequency",
        "ex:x a frbrer:C1002 ; frbrer:P2003 [ bf:issuance issuance:serl ] .",
        "frbrer:P3066 'Annual'",
    ),
    ("scale", MAP, "frbrer:P3097 '1:500'"),
    ("coordinates", MAP, "frbrer:P2002 [ frbrer:P3062 'E 24°' ]"),
    (
        "type-of-score",
        "ex:x bf:content rdaco:1010 .",
        "frbrer:P3067 'score'",
    ),
    (
        "medium-of-performance",
        "ex:x bf:content rdaco:1011 .",
        "frbrer:P3068 'piano'",
    ),
    ("foliation", OLD_BOOK, "1642 => 1919"),
    ("collation", OLD_BOOK, "frbrer:P3077 'A-Z⁴'"),
    (
        "reduction-ratio",
        "ex:x bf:carrier rdact:1022 .",
        "frbrer:P3087 '24x'",
    ),
    (
        "presentation-format",
        "ex:x bf:carrier rdact:1034 .",
        "frbrer:P3090 '3D'",
    ),
    (
        "system-requirements",
        "ex:x bf:carrier rdact:1013 .",
        "frbrer:P3093 'A drive'",
    ),
    (
        "access-address",
        "ex:x bf:carrier rdact:1018 .",
        "frbrer:P3096 <http://example.org/>",
    ),
    ("title-heading", "ex:x a frbrer:C1001 .", "frbrer:P3001 'T'"),
    (
        "name-heading",
        "ex:x frbrer:P3021 'by Kivi' .",
        "frbrer:P2004 [ frbrer:P2002 [ frbrer:P2009 [] ] ]",
    ),
    (
        "series-heading",
        "ex:x frbrer:P3022 'Bulletin' .",
        "frbrer:P2004 [ frbrer:P2002 [ frbrer:P2058 [] ] ]",
    ),
    ("subject", "ex:x frbrer:P2001 [] .", "frbrer:P2029 []"),
];

const ISBD: &[Case] = &[
    ("title", M, "frbrer:P3020 'T'"),
    (
        "responsibility",
        "ex:x a frbrer:C1003 ; frbrer:P2004 [ frbrer:P2013 [] ] .",
        "frbrer:P3021 'edited by N'",
    ),
    ("place", M, "frbrer:P3057 '[S.l.]'"),
    ("publisher", M, "frbrer:P3056 '[s.n.]'"),
    ("date", M, "frbrer:P3055 '[196-]'"),
    ("extent", M, "frbrer:P3024 '9 s.'"),
];
const SERIES_TITLE: Case = (
    "series-title",
    "ex:x frbrer:P3022 '; 7' .",
    "'; => 'Bulletin ;",
);
const ILLUSTRATION: Case = (
    "illustration",
    "ex:x a frbrer:C1003 ; frbrer:P2004 [ relators:ill [] ] .",
    "isbd:P1023 'kuv.'",
);

const AUTHORITY: &[Case] = &[
    (
        "one-authorized-form",
        "ex:p frad:P2013 ex:n, ex:m . ex:x frad:P2010 ex:n ; frad:P3008 'authorized' ; frad:P2003 ex:rda .
         ex:y frad:P2010 ex:m ; frad:P3008 'Authorized form' ; frad:P2003 ex:rda .",
        "frad:P3011 'sv'",
    ),
    (
        "variant-collides",
        "ex:x frad:P3017 'Smith, J.' ; frad:P3008 'variant' . ex:y frad:P3017 'Smith, J.' ; frad:P3008 'authorized' .",
        "frad:P3018 '1901-'",
    ),
    ("based-on", "ex:x a frad:C1001 .", "frad:P2012 []"),
    ("governed-by", "ex:x a frad:C1001 .", "frad:P2003 []"),
    ("subordinate-cycle", "ex:x frad:P4015 ex:y . ex:y frad:P4015 ex:x .", "P4015 ex:x => P4015 ex:z"),
    ("part-cycle", "ex:x frbrer:P2058 ex:x .", "P2058 ex:x => P2058 ex:z"),
    ("ancestor-cycle", "ex:x frad:P4051 ex:y . ex:y frad:P4051 ex:x .", "P4051 ex:x => P4051 ex:z"),
    ("broader-cycle", "ex:x skos:broader ex:y . ex:y skos:broader ex:x .", "broader ex:x => broader ex:z"),
    ("sequence-cycle", "ex:x frad:P4017 ex:y . ex:y frad:P4017 ex:x .", "P4017 ex:x => P4017 ex:z"),
];

const QUALITY: &[Case] = &[
    (
        "isbn-length",
        "ex:x schema:isbn '0306' .",
        "0306 => 0306406152 (v. 2)",
    ),
    (
        "isbn-10",
        "ex:x schema:isbn '0-8044-2957-0' .",
        "-0' => -x'",
    ),
    (
        "isbn-13",
        "ex:x schema:isbn '9780306406158' .",
        "158 => 157",
    ),
    ("issn", "ex:x schema:issn '0340-0353' .", "0353 => 0352"),
    (
        "isni-or-orcid",
        "ex:x owl:sameAs <https://orcid.org/0000-0002-1825-0098> .",
        "0098 => 0097",
    ),
    (
        "isni-or-orcid",
        "ex:x rdf:value '0000 0002 1694 2330' ; frad:P3021 'ISNI' .",
        "2330 => 233X",
    ),
    (
        "language-code",
        "ex:x frbrer:P3011 'sw-FI', 'Swedish', 'xq' .",
        "xq => fin",
    ),
    (
        "death-before-birth",
        "ex:x frbrer:P3040 '1834-1772' .",
        "1772 => 1872",
    ),
    (
        "shared-isbn",
        "ex:x isbd:P1154 ex:isbn ; frbrer:P2004 [ frbrer:P2002 ex:v ] . ex:y isbd:P1154 ex:isbn ; frbrer:P2004 [ frbrer:P2002 ex:w ] .",
        "ex:v => ex:w",
    ),
    (
        "orphan-agent",
        "ex:x a frbrer:C1005 .",
        "C1005 => C1005 . [] frbrer:P2013 ex:x",
    ),
    (
        "orphan-subject",
        "ex:x a frbrer:C1007 .",
        "C1007 => C1007 . [] frbrer:P2023 ex:x",
    ),
    (
        "orphan-expression",
        "ex:x a frbrer:C1002 .",
        "frbrer:P2003 []",
    ),
    ("orphan-name", "ex:x a frad:C1006 .", "frad:P2014 []"),
];

fn profiles() -> [(&'static str, Vec<Case>); 6] {
    [
        ("basic-record", BASIC_RECORD.to_vec()),
        ("isbd-minimum", ISBD.to_vec()),
        (
            "isbd-intermediate",
            [ISBD, &[SERIES_TITLE, ILLUSTRATION]].concat(),
        ),
        (
            "isbd-national",
            [
                ISBD,
                &[SERIES_TITLE, ("dimensions", M, "bf:carrier rdact:1018")],
            ]
            .concat(),
        ),
        ("authority", AUTHORITY.to_vec()),
        ("quality", QUALITY.to_vec()),
    ]
}

fn mended(&(_, broken, edit): &Case) -> String {
    match edit.split_once(" => ") {
        Some((old, new)) => broken.replace(old, new),
        None => format!("{broken} ex:x {edit} ."),
    }
}

/// The focus node and shape of each result.
fn results(shapes: &Shapes, data: &Graph) -> BTreeSet<String> {
    let report = shapes.validate(data).unwrap();
    report
        .results()
        .map(|result| format!("{} {}", result.focus_node(), result.source_shape()))
        .collect()
}

#[test]
fn each_rule_fails_one_case_and_passes_another() {
    for (profile, cases) in profiles() {
        let shapes = Shapes::profile(profile).unwrap();
        let iri = |rule| format!("urn:wemi:shapes:{profile}:{rule}");
        for case in &cases {
            let result = format!("<http://example.org/x> <{}>", iri(case.0));
            assert!(
                results(&shapes, &turtle(case.1)).contains(&result),
                "{result} passes"
            );
            assert!(
                !results(&shapes, &turtle(&mended(case))).contains(&result),
                "{result} still fails"
            );
        }
        let source = graph(
            "a.ttl",
            fs::read(in_repository(&format!("shapes/{profile}.ttl"))).unwrap(),
        );
        let rules: BTreeSet<String> = select(&source, "?v sh:message ?message")
            .into_iter()
            .collect();
        assert_eq!(rules, cases.iter().map(|case| iri(case.0)).collect());
        assert!(
            values(&source, "sh:message")
                .iter()
                .all(|message| message.ends_with(')')),
            "each cites its clause"
        );
    }
}

#[test]
#[ignore = "needs pySHACL, which WEMI_PYSHACL names"]
fn pyshacl_gives_the_same_results_for_every_profile() {
    let cases = profiles()
        .into_iter()
        .flat_map(|(_, cases)| cases)
        .flat_map(|case| [case.1.to_owned(), mended(&case)]);
    let data: String = cases
        .enumerate()
        .map(|(n, data)| data.replace("ex:", &format!("ex:case{n}-")) + "\n")
        .collect();
    let folder = Folder::new();
    folder.write("data.ttl", with_prefixes(&data));
    for profile in profiles()
        .map(|(name, _)| name)
        .into_iter()
        .chain(["model"])
    {
        let mut pyshacl =
            Command::new(std::env::var_os("WEMI_PYSHACL").expect("WEMI_PYSHACL names the command"));
        pyshacl
            .args([
                "-f",
                "turtle",
                "-s",
                &in_repository(&format!("shapes/{profile}.ttl")),
            ])
            .arg(folder.path("data.ttl"));
        let report = graph("report.ttl", pyshacl.output().unwrap().stdout);
        let pattern = "[] sh:result [ sh:focusNode ?f ; sh:sourceShape ?s ] FILTER(isIRI(?f)) BIND(CONCAT('<', STR(?f), '> <', STR(?s), '>') AS ?v)";
        let mut ours = results(&Shapes::profile(profile).unwrap(), &turtle(&data));
        ours.retain(|result| result.starts_with('<'));
        assert!(!ours.is_empty());
        assert_eq!(
            ours,
            select(&report, pattern).into_iter().collect(),
            "{profile}"
        );
    }
}

#[test]
#[ignore = "needs the real data in WEMI_TEST_DATA, and pySHACL, which WEMI_PYSHACL names"]
fn dcat_ap_examples_get_the_verdicts_of_pyshacl() {
    let examples = fs::read_dir(real("suites/dcat-ap/html/examples"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let examples: Vec<_> = examples
        .filter(|path| path.extension().is_some_and(|extension| extension == "ttl"))
        .collect();
    assert!(examples.len() > 10);
    for shapes in ["html/shacl/shapes.ttl", "shacl/dcat-ap-SHACL.ttl"]
        .map(|name| real(&format!("suites/dcat-ap/{name}")))
    {
        for example in &examples {
            let arguments = [
                example.to_str().unwrap(),
                "--shacl",
                shapes.to_str().unwrap(),
            ];
            let mut pyshacl = Command::new(
                std::env::var_os("WEMI_PYSHACL").expect("WEMI_PYSHACL names the command"),
            );
            let theirs = pyshacl
                .args(arguments)
                .args(["-f", "turtle"])
                .output()
                .unwrap();
            let ours = Folder::new().run(&[
                "validate",
                arguments[0],
                "--shapes",
                arguments[2],
                "--format",
                "turtle",
                "--fail-on",
                "info",
            ]);
            // pySHACL passes over a constraint that it does not know, where we warn and so fail.
            let conforms = ours.out.contains("sh:conforms true");
            assert_eq!(
                conforms,
                theirs.status.success(),
                "{arguments:?}: {}",
                ours.err
            );
            assert_eq!(ours.code == 0, conforms && !ours.err.contains("warning:"));
            // Two of the examples are not Turtle.
            if !theirs.stdout.is_empty() && !ours.err.contains("not valid Turtle") {
                let components = |report: &[u8]| {
                    values(
                        &graph("a.ttl", report),
                        "sh:result/sh:sourceConstraintComponent",
                    )
                };
                assert_eq!(
                    components(ours.out.as_bytes()),
                    components(&theirs.stdout),
                    "{arguments:?}"
                );
            }
        }
    }
}
