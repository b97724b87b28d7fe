//! Derives the committed files that repeat the element table or the MARC rules.
//!
//! The test fails when one is stale. `WEMI_REGENERATE=1 cargo test generate` rewrites them.

mod languages;
mod mappings;
mod owl;
mod reference;
mod schema;
mod shapes;

use std::path::Path;
use std::{env, fs};

use crate::Role;
use crate::model::element::ELEMENTS;
use crate::vocabulary::write::jsonld::{Key, context};

/// In a file that is only partly generated, the line after which that part starts has this in it.
const MARK: &str = "The rest is generated";

#[test]
fn generated_files_are_fresh() {
    let files = [
        ("ontology/wemi.owl.ttl", owl::ontology()),
        ("ontology/context.jsonld", json_ld_context()),
        (
            "ontology/entities.schema.json",
            pretty(&schema::entity_files()),
        ),
        ("shapes/model.ttl", shapes::structural()),
        ("shapes/quality.ttl", languages::known_codes()),
        ("docs/vocabulary.md", reference::vocabulary()),
        ("docs/marc21.md", mappings::marc21()),
        ("docs/authorities.md", mappings::authorities()),
        ("docs/unimarc.md", mappings::unimarc()),
        ("docs/tables.md", mappings::columns()),
    ];
    let mut stale = Vec::new();
    for (name, generated) in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        let committed = fs::read_to_string(&path)
            .unwrap_or_default()
            .replace("\r\n", "\n");
        let written = committed
            .find(MARK)
            .and_then(|mark| Some(mark + committed[mark..].find('\n')? + 1));
        let expected = format!("{}{generated}", &committed[..written.unwrap_or(0)]);
        if committed != expected && env::var_os("WEMI_REGENERATE").is_some() {
            fs::write(path, expected).unwrap();
        } else if committed != expected {
            stale.push(name);
        }
    }
    assert!(
        stale.is_empty(),
        "{stale:?} are stale: run `WEMI_REGENERATE=1 cargo test generate`"
    );
}

fn json_ld_context() -> String {
    let keys: Vec<Key> = ELEMENTS
        .iter()
        .map(Key::of_element)
        .chain(Role::all().map(Key::of_role))
        .collect();
    let terms = context(&keys)
        .into_iter()
        .map(|(name, definition)| format!("    \"{name}\": {definition}"));
    format!(
        "{{\n  \"@context\": {{\n{}\n  }}\n}}\n",
        terms.collect::<Vec<_>>().join(",\n")
    )
}

fn pretty(value: &serde_json::Value) -> String {
    format!("{value:#}\n")
}
