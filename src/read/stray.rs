//! Tells the other files of a repository from its data, among those that a folder brings along.
//!
//! A file that is named by itself is never taken for a stray, and neither is one that may be a
//! faulty export: to skip that would be to pass it.

use std::sync::LazyLock;

use regex::Regex;

use crate::Kind;

/// Code and prose, which may quote data or look like it.
const NEVER_DATA: &str = "bat c cff cfg css go h ini ipynb java js kt lock markdown md mjs php ps1 \
    py r rb rq rs rst ru sarif sh shaclc shex sparql sql svg tex toml ts xsd xsl xslt";

pub(crate) fn is_code_or_prose(name: &str) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    NEVER_DATA
        .split(' ')
        .any(|known| known.eq_ignore_ascii_case(extension))
}

/// Whether the start of a JSON or YAML file shows no sign of entities, as in `package.json`.
pub(crate) fn is_other_tree(head: &[u8]) -> bool {
    static KEY: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r#"(?m)^[^#\n]*?([$@A-Za-z_][A-Za-z0-9_-]*)["']? *:"#).ok());
    static TYPE: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r#"type["']? *: *["']?([A-Za-z_ ]+)"#).ok());
    let (Some(key), Some(type_of)) = (&*KEY, &*TYPE) else {
        return false;
    };
    let text = String::from_utf8_lossy(head);
    let Some(first) = key.captures(&text) else {
        return false;
    };
    // A JSON Schema or an OpenAPI document has `type: object`, which is also one of our kinds.
    if text.contains("$schema") && first[1].starts_with('$') || &first[1] == "openapi" {
        return true;
    }
    let is_list = first[0].contains("- ") || text.trim_start().starts_with('[');
    let starts_as_entity = &first[1] == "id" || is_list && matches!(&first[1], "type" | "title");
    !starts_as_entity && !type_of.captures_iter(&text).any(|it| is_near_kind(&it[1]))
}

fn is_near_kind(word: &str) -> bool {
    let word = word.trim().to_lowercase();
    Kind::ALL
        .iter()
        .any(|kind| strsim::osa_distance(&word, kind.key()) <= 1)
}

/// Whether XML with no records or RDF is of a kind of its own, such as `catalog-v001.xml`, and
/// not what an export that failed leaves behind.
pub(super) fn is_other_xml(text: &str) -> bool {
    let mut tags = text.split('<').skip(1);
    let Some(root) = tags.find(|tag| !tag.starts_with(['?', '!'])) else {
        return false;
    };
    let name = root.split([' ', '\t', '\r', '\n', '>', '/']).next();
    let name = name.unwrap_or_default().to_lowercase();
    let failed = "html collection record oai-pmh response error exception fault rdf";
    !failed.split(' ').any(|word| name.contains(word))
}
