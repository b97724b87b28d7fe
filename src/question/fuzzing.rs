//! No text, however mangled, may make a query panic. `WEMI_FUZZ_SECONDS` lets it run on.

use std::time::{Duration, Instant};

use spareval::QueryResults;

use super::Asked;
use crate::sparql::random::Random;
use crate::sparql::{self, Budget, Explanation, Overrun, Size};
use crate::{Graph, Result};

const ROUNDS: u64 = 1500;
const SIZE: Size = Size {
    nesting: 32,
    parts: 2000,
};

/// What random queries do not have by themselves.
const PIECES: &str = r#"( ) { } [ ] < > << >> ' " ''' \ # . ; , ! ^ | / * + - ? ^^ @en a é 😀 \u0027 0 -1 1e999
    9223372036854775807 18446744073709551615 LIMIT OFFSET DISTINCT REDUCED ORDER~BY GROUP~BY HAVING
    DESCRIBE FROM~<a:g> GRAPH~?a LATERAL SERVICE~<a:s> EXISTS UNDEF VALUES~()~{()} RAND() NOW() UUID()
    BNODE() BNODE(?a) IRI(?a) xsd:integer(?a) xsd:date(?a,?b) <a:f>() YEAR(?a) ABS(?a) STRDT(?a,?b)
    STRLANG(?a,?b) REPLACE(?a,?b,?c) REGEX(?a,'(') REGEX(?a,?b,?c) SUBSTR(?a,-1,9223372036854775807)
    MIN(?a) SAMPLE(?a) COUNT(DISTINCT~*) ORDER~BY~RAND() ORDER~BY~?a~DESC(?b) !(<a:p>|^<a:q>) wemi:title
    wemi:creator_of wemi:Work wemi: wemi:label(?a) ''^^xsd:gYear 'é1'^^xsd:date '-1'^^xsd:gYear
    'NaN'^^xsd:double 'P99999999999Y'^^xsd:duration '9999-12-31T24:00:00-14:00'^^xsd:dateTime"#;

fn mangled(random: &mut Random) -> String {
    let pieces: Vec<&str> = PIECES.split_whitespace().collect();
    let query = random.query();
    let mut words: Vec<String> = query.split(' ').map(str::to_owned).collect();
    for _ in 0..=random.below(3) {
        let at = random.below(words.len());
        let piece = random.pick(&pieces).replace('~', " ");
        match random.below(8) {
            0 => words[at].clear(),
            1 => words[at] = words[random.below(words.len())].clone(),
            2 => words[at] = piece.repeat(1 << random.below(14)),
            3 => words.insert(at, piece),
            4 => words.push(piece),
            _ => {
                words[at] =
                    words[at].replacen(random.pick(&["?a", "?b", "'x'", "<a:p>"]), &piece, 1)
            }
        }
    }
    words.join(" ")
}

fn ask(graph: &Graph, text: &str) -> Result<usize> {
    let mut asked = Asked::new(text, graph.base(), Some(graph), SIZE)?;
    asked.warnings(graph);
    Ok(
        match sparql::explain(graph, asked.query, Some(&mut Explanation::default()))? {
            QueryResults::Boolean(_) => 1,
            QueryResults::Solutions(rows) => rows.count(),
            QueryResults::Graph(triples) => triples.count(),
        },
    )
}

#[test]
fn no_mangled_query_panics() {
    let seconds = std::env::var("WEMI_FUZZ_SECONDS").map_or(0, |it| it.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(seconds);
    let mut answered = 0;
    let mut longest = Duration::ZERO;
    let mut slowest_seed = 0;
    let mut seed = 0;
    while seed < ROUNDS || Instant::now() < end {
        let mut random = Random::new(seed);
        let graph = random.graph();
        let text = mangled(&mut random);
        let start = Instant::now();
        let budget = Budget {
            deadline: start + Duration::from_secs(1),
            memory: 64 << 20,
            ..Budget::unlimited()
        };
        let outcome = sparql::with_stack(|| budget.spend(|| ask(&graph, &text)));
        assert!(
            !matches!(outcome, Err(Overrun::Bug)),
            "seed {seed}: {text:.2000}"
        );
        answered += u64::from(matches!(outcome, Ok(Ok(_))));
        if start.elapsed() > longest {
            longest = start.elapsed();
            slowest_seed = seed;
        }
        seed += 1;
    }
    println!("{seed} queries, of which {answered} were answered");
    println!("With a deadline of 1 s, the longest took {longest:.2?}: seed {slowest_seed}");
    assert!(answered > seed / 10);
}
