//! The forms, media and keys that titles of music name, from `ontology/music-terms.tsv`.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::text::rows;

/// The value of each class and term.
static TERMS: LazyLock<HashMap<(&str, &str), &str>> = LazyLock::new(|| {
    let mut terms = HashMap::new();
    for [class, value, languages @ ..] in
        rows::<8>(include_str!("../../../ontology/music-terms.tsv"))
    {
        for term in languages.into_iter().flat_map(str::split_whitespace) {
            terms.insert((class, term), value);
        }
    }
    terms
});

pub(crate) fn find(class: &str, term: &str) -> Option<&'static str> {
    TERMS.get(&(class, term)).copied()
}

/// As [`find`], for a noun that may be in the plural.
pub(crate) fn noun(class: &str, word: &str) -> Option<&'static str> {
    find(class, word)
        .or_else(|| find(class, word.strip_suffix('s')?))
        .or_else(|| find(class, &format!("{}y", word.strip_suffix("ies")?)))
}
