//! Relationship designators, as in $i and $4, in the languages of the large authority files.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;

use crate::model::Relationship::{self, *};

/// Phrases, and how the record's entity is related to the one that the field names. The first
/// phrase that a designator contains decides, so the more precise come first.
const TABLE: &str = include_str!("../../ontology/designators.tsv");

/// GND's codes in $4.
const CODES: &[(&str, Relationship)] = &[
    ("nawi", PseudonymOf),
    ("pseu", HasPseudonym),
    ("affi", MemberOf),
    ("mitg", MemberOf),
    ("adue", SubordinateOf),
    ("vorg", SuccessorOf),
    ("nach", HasSuccessor),
    ("obal", Broader),
    ("obge", Broader),
    ("obin", Broader),
    ("obpa", Broader),
    ("vorl", DerivativeOf),
    ("aut1", CreatedBy),
    ("kom1", CreatedBy),
];

pub(super) fn find(designator: &str) -> Option<Relationship> {
    if designator.is_empty() {
        return None;
    }
    let designator = crate::model::value::normalize(designator).to_lowercase();
    let coded = CODES.iter().find(|(code, _)| *code == designator);
    static ALL: LazyLock<Vec<(&str, Relationship)>> = LazyLock::new(|| {
        let mut all = Vec::new();
        for [key, _, phrases] in crate::text::rows(TABLE) {
            if let Some(relationship) = Relationship::from_key(key) {
                all.extend(phrases.split('|').map(|phrase| (phrase, relationship)));
            }
        }
        all
    });
    static SEARCH: LazyLock<Option<AhoCorasick>> =
        LazyLock::new(|| AhoCorasick::new(ALL.iter().map(|it| it.0)).ok());
    let first = || {
        SEARCH
            .as_ref()?
            .find_overlapping_iter(&designator)
            .map(|it| it.pattern().as_usize())
            .min()
    };
    coded.or_else(|| ALL.get(first()?)).map(|(_, found)| *found)
}

/// FRBR 3.2.2: these lead from one expression of a work to another.
pub(super) fn is_within_work(relationship: Relationship) -> bool {
    let derivations = [TranslationOf, RevisionOf, AbridgementOf, ArrangementOf];
    derivations
        .iter()
        .any(|&known| known == relationship || known.inverse() == Some(relationship))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_row_of_the_table_names_a_relationship() {
        for [key] in crate::text::rows(super::TABLE) {
            assert!(crate::Relationship::from_key(key).is_some(), "{key}");
        }
    }
}
