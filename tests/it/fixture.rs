//! What the tests share: records written inline, a graph to ask, and the command.

use std::path::{Path, PathBuf};

use tempfile::TempDir;
use wemi::{Answer, Conversion, Converter, Format, Graph, Mapping, Store};

/// The path of real data that the repository does not hold.
pub fn real(path: &str) -> PathBuf {
    let root = std::env::var_os("WEMI_TEST_DATA").expect("WEMI_TEST_DATA names the real data");
    let path = Path::new(&root).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

pub fn in_repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// Records written a field a line (`245 10 $aTitle`, with `#` for a blank indicator) and divided
/// by blank lines, as ISO 2709. `LDR nam` sets positions 5 to 7 of the leader.
pub fn iso2709(text: &str) -> Vec<u8> {
    let lines: Vec<&str> = text.lines().map(str::trim_start).collect();
    let records = lines
        .split(|line| line.is_empty())
        .filter(|record| !record.is_empty());
    let record = |lines: &[&str]| {
        let (mut kind, mut directory, mut data) = ("nam", String::new(), String::new());
        for (tag, rest) in lines.iter().map(|line| (&line[..3], &line[4..])) {
            let content = match tag {
                "LDR" => {
                    kind = rest;
                    continue;
                }
                _ if tag < "010" => rest.replace('#', " "),
                _ => rest[..2].replace('#', " ") + &rest[3..].replace('$', "\u{1F}"),
            };
            directory += &format!(
                "{tag}{:04}{:05}",
                (content.len() + 1).min(9999),
                data.len().min(99999)
            );
            data += &format!("{content}\u{1E}");
        }
        let base = 25 + directory.len();
        let length = (base + data.len() + 1).min(99999);
        format!("{length:05}{kind} a22{base:05} i 4500{directory}\u{1E}{data}\u{1D}")
    };
    records.map(record).collect::<String>().into_bytes()
}

pub fn convert_with(mut converter: Converter, files: &[(&str, &[u8])]) -> Conversion {
    for (name, content) in files {
        converter.add_reader(name, *content).unwrap();
    }
    converter.finish()
}

pub fn convert(name: &str, content: impl AsRef<[u8]>) -> Conversion {
    convert_with(
        Converter::new(Mapping::default()),
        &[(name, content.as_ref())],
    )
}

/// The graph of input that has no errors.
#[track_caller]
pub fn graph(name: &str, content: impl AsRef<[u8]>) -> Graph {
    let conversion = convert(name, content);
    assert_eq!(
        conversion.diagnostics.errors(),
        0,
        "{}",
        conversion.diagnostics
    );
    conversion.graph
}

#[track_caller]
pub fn marc(text: &str) -> Graph {
    graph("test.mrc", iso2709(text))
}

/// Turtle with the usual prefixes and `ex:` declared on its first line.
pub fn with_prefixes(turtle: &str) -> String {
    let prefixes = [
        ("ex", "http://example.org/"),
        ("sh", "http://www.w3.org/ns/shacl#"),
        ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
        ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
        ("owl", "http://www.w3.org/2002/07/owl#"),
        ("xsd", "http://www.w3.org/2001/XMLSchema#"),
        ("dcterms", "http://purl.org/dc/terms/"),
        ("skos", "http://www.w3.org/2004/02/skos/core#"),
        ("schema", "http://schema.org/"),
        ("bf", "http://id.loc.gov/ontologies/bibframe/"),
        ("relators", "http://id.loc.gov/vocabulary/relators/"),
        ("issuance", "http://id.loc.gov/vocabulary/issuance/"),
        ("rdaco", "http://rdaregistry.info/termList/RDAContentType/"),
        ("rdact", "http://rdaregistry.info/termList/RDACarrierType/"),
        ("isbd", "http://iflastandards.info/ns/isbd/elements/"),
        ("frbrer", "http://iflastandards.info/ns/fr/frbr/frbrer/"),
        ("frad", "http://iflastandards.info/ns/fr/frad/"),
    ];
    prefixes
        .map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> . "))
        .concat()
        + turtle
}

#[track_caller]
pub fn turtle(text: &str) -> Graph {
    graph("test.ttl", with_prefixes(text))
}

pub fn written(graph: &Graph, format: Format) -> String {
    let mut bytes = Vec::new();
    graph.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The sorted values of `?v` in a pattern.
#[track_caller]
pub fn select(graph: &Graph, pattern: &str) -> Vec<String> {
    let answer = Store::load(graph)
        .unwrap()
        .query(&format!("SELECT ?v {{ {pattern} }}"))
        .unwrap();
    let Answer::Solutions(rows) = answer else {
        panic!("not a SELECT")
    };
    let mut values: Vec<String> = rows
        .map(|row| row.unwrap().text("v").unwrap().into())
        .collect();
    values.sort();
    values
}

/// The sorted values at the end of a property path.
#[track_caller]
pub fn values(graph: &Graph, path: &str) -> Vec<String> {
    select(graph, &format!("?s {path} ?v"))
}

/// Each result of a report, as in its JSON.
pub fn results(report: &wemi::Report) -> Vec<serde_json::Value> {
    let mut json = Vec::new();
    report.write(wemi::ReportFormat::Json, &mut json).unwrap();
    serde_json::from_value(
        serde_json::from_slice::<serde_json::Value>(&json).unwrap()["results"].take(),
    )
    .unwrap()
}

#[track_caller]
pub fn assert_has(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// An empty folder to run the command in.
pub struct Folder(TempDir);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, b"")
    }

    pub fn command(&self, arguments: &[&str]) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_wemi"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    pub fn run_with(&self, variables: &[(&str, &str)], arguments: &[&str]) -> Run {
        Run::of(
            self.command(arguments)
                .envs(variables.iter().copied())
                .output()
                .unwrap(),
        )
    }

    pub fn pipe(&self, arguments: &[&str], input: &[u8]) -> Run {
        let mut command = assert_cmd::Command::from_std(self.command(arguments));
        Run::of(command.write_stdin(input).output().unwrap())
    }
}

impl Run {
    pub fn of(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let (status, err) = (output.status, text(&output.stderr));
        let code = status
            .code()
            .unwrap_or_else(|| panic!("ended by {status}:\n{err}"));
        Self {
            code,
            out: text(&output.stdout),
            err,
        }
    }

    /// Checks the exit code, and that the messages have these parts.
    #[track_caller]
    pub fn ends(self, code: i32, parts: &[&str]) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        assert_has(&self.err, parts);
        self
    }
}
