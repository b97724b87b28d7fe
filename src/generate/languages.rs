//! The rule of `shapes/quality.ttl` that lists the language codes.

use std::collections::{BTreeMap, BTreeSet};

use crate::text::rows;

pub(super) fn known_codes() -> String {
    let mut by_initial: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for [code, tag, _, variants] in rows(include_str!("../../ontology/languages.tsv")) {
        for code in variants.split_terminator('|').chain([code, tag]) {
            by_initial.entry(&code[..1]).or_default().insert(&code[1..]);
        }
    }
    let patterns = by_initial.iter().map(|(initial, rests)| {
        format!(
            "        [ sh:pattern \"^{initial}({})(-|$)\" ]\n",
            Vec::from_iter(rests.iter().copied()).join("|")
        )
    });
    format!(
        "\n# A value that looks like a code must be one. A language's name is left alone.\n\
         quality:language-code a sh:PropertyShape ;\n    sh:targetSubjectsOf frbrer:P3011 ;\n    sh:path frbrer:P3011 ;\n    \
         sh:or (\n        [ sh:not [ sh:pattern \"^[a-z]{{2,3}}(-|$)\" ] ]\n{}    ) ;\n    sh:severity sh:Warning ;\n    \
         sh:message \"The language code is not in the MARC list or ISO 639-1 (FRBR 4.3.4)\"@en .\n",
        patterns.collect::<String>()
    )
}
