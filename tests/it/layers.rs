//! Imports in the source tree run one way.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use regex::Regex;

use crate::fixture::in_repository;

/// A module may use only those before it.
const LAYERS: &[&str] = &[
    "text",
    "error",
    "files",
    "spill",
    "progress",
    "diagnostic",
    "model",
    "iri",
    "graph",
    "sparql",
    "shacl",
    "read",
    "map",
    "collocate",
    "identify",
    "vocabulary",
    "convert",
    "discover",
    "question",
    "release",
    "assess",
    "diff",
    "remote",
    "pages",
    "serve",
    "toolkit",
    "cli",
    "generate",
];

fn rust_files(path: &Path, found: &mut Vec<PathBuf>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap() {
            rust_files(&entry.unwrap().path(), found);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        found.push(path.to_owned());
    }
}

/// The module of each name that the crate's root exports.
fn exports(root: &str) -> HashMap<&str, &str> {
    let export = Regex::new(r"pub use (\w+)::([^;]+);").unwrap();
    let mut homes = HashMap::new();
    for (_, [module, names]) in export.captures_iter(root).map(|found| found.extract()) {
        for name in names.split(|c: char| !c.is_alphanumeric()) {
            homes.insert(name, module);
        }
    }
    homes
}

/// The names that follow `crate::`, outside comments and unit tests.
fn imports(source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests").next().unwrap();
    let code = Regex::new(r"(?m)^\s*//.*").unwrap().replace_all(code, "");
    let path = Regex::new(r"\bcrate::(\w+|\{[^}]*\})").unwrap();
    let mut names = Vec::new();
    for found in path.captures_iter(&code) {
        let words = found[1].split(|c: char| !c.is_alphanumeric());
        names.extend(words.filter(|word| !word.is_empty()).map(String::from));
    }
    names
}

#[test]
fn no_module_uses_a_later_one() {
    let source = PathBuf::from(in_repository("src"));
    let root = std::fs::read_to_string(source.join("lib.rs")).unwrap();
    let homes = exports(&root);
    let place = |module: &str| LAYERS.iter().position(|layer| *layer == module);
    let mut files = Vec::new();
    rust_files(&source, &mut files);

    let mut backwards = Vec::new();
    for file in &files {
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap();
        let module = top.to_str().unwrap().trim_end_matches(".rs");
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let own = place(module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for name in imports(&std::fs::read_to_string(file).unwrap()) {
            let used = homes.get(&*name).copied().unwrap_or(&name);
            if place(used).is_some_and(|used| used > own) {
                backwards.push(format!("{} uses {name}", file.display()));
            }
        }
    }
    assert!(files.len() > 100);
    assert_eq!(backwards, [""; 0]);
}
