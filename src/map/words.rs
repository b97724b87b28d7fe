//! The short word lists of the mappers, from `ontology/words.tsv`.
//!
//! A list has a row for each language. All of them apply to every record, since the language of a
//! record is not that of each string in it.

use std::sync::LazyLock;

use hashbrown::{HashMap, HashSet};

const TABLE: &str = include_str!("../../ontology/words.tsv");

static LISTS: LazyLock<HashMap<&str, HashSet<&str>>> = LazyLock::new(|| {
    let mut lists: HashMap<_, HashSet<_>> = HashMap::new();
    for [list, _, words] in crate::text::rows(TABLE) {
        lists.entry(list).or_default().extend(words.split('|'));
    }
    lists
});

fn entries(list: &str) -> Option<&'static HashSet<&'static str>> {
    debug_assert!(LISTS.contains_key(list), "words.tsv has no list {list}");
    LISTS.get(list)
}

/// Whether a list has this word or phrase, which must be in lower case.
pub(crate) fn has(list: &str, word: &str) -> bool {
    entries(list).is_some_and(|entries| entries.contains(word))
}

/// Whether any entry of a list is in the text as whole words. One that ends in `*` is a stem, and one
/// that starts with `*` is an ending. Case and accents do not count.
pub(crate) fn occurs(list: &str, text: &str) -> bool {
    let text = crate::model::title::words(text);
    entries(list).into_iter().flatten().any(|entry| {
        text.match_indices(entry.trim_matches('*'))
            .any(|(at, found)| {
                let rest = &text[at + found.len()..];
                (entry.starts_with('*') || at == 0 || text[..at].ends_with(' '))
                    && (entry.ends_with('*') || rest.is_empty() || rest.starts_with(' '))
            })
    })
}
