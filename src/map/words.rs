//! The short word lists of the mappers, from `ontology/words.tsv`.
//!
//! A list has a row for each language. All of them apply to every record, since the language of a
//! record is not that of each string in it.

use std::sync::{LazyLock, OnceLock};

use aho_corasick::AhoCorasick;
use hashbrown::{HashMap, HashSet};

use crate::model::title::words;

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
    static SEARCHES: LazyLock<HashMap<&str, OnceLock<Option<AhoCorasick>>>> =
        LazyLock::new(|| LISTS.keys().map(|list| (*list, OnceLock::new())).collect());
    let build = || {
        let patterns = entries(list)?
            .iter()
            .map(|it| format!(" {it} ").replace(" *", "").replace("* ", ""));
        AhoCorasick::new(patterns).ok()
    };
    debug_assert!(LISTS.contains_key(list), "words.tsv has no list {list}");
    let search = SEARCHES
        .get(list)
        .and_then(|search| search.get_or_init(build).as_ref());
    search.is_some_and(|search| search.is_match(&format!(" {} ", words(text))))
}

/// Whether the whole text is an entry of a list. Case, accents and punctuation do not count.
pub(crate) fn is(list: &str, text: &str) -> bool {
    text.len() < 40 && has(list, &words(text))
}
