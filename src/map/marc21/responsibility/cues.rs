//! The words by which statements name a function, from `ontology/credits.tsv`.

use std::sync::LazyLock;

use hashbrown::HashMap;

use super::{Material, Word};
use crate::model::Role;

const TABLE: &str = include_str!("../../../../ontology/credits.tsv");

/// How many words a `…` in a phrase may stand for.
const GAP: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// A function. It has no role if it is too slight or too vague to credit.
    Function(Option<Role>),
    /// It leads from a function to the names.
    By,
    /// It may stand between names, or within one.
    And,
}

impl Meaning {
    fn of(key: &str) -> Self {
        match key {
            "by" => Self::By,
            "and" => Self::And,
            code => Self::Function(Role::from_code(code)),
        }
    }
}

struct Cue {
    words: Vec<&'static str>,
    meaning: Meaning,
    material: &'static str,
}

/// By their first bytes. Longer phrases come first, and then those for one material.
static CUES: LazyLock<HashMap<&[u8], Vec<Cue>>> = LazyLock::new(|| {
    let mut cues: HashMap<_, Vec<Cue>> = HashMap::new();
    for [_, meaning, material, phrases] in crate::text::rows(TABLE) {
        let meaning = Meaning::of(meaning);
        for phrase in phrases.split('|').filter(|it| !it.starts_with('-')) {
            let words: Vec<&str> = phrase.split(' ').collect();
            cues.entry(start(words[0])).or_default().push(Cue {
                words,
                meaning,
                material,
            });
        }
    }
    for alike in cues.values_mut() {
        alike.sort_by_key(|cue| {
            (
                usize::MAX - cue.words.len(),
                cue.material.is_empty(),
                cue.material != "speech",
            )
        });
    }
    cues
});

/// The words that are cues only after a name, such as the Japanese "yaku".
static CLOSING: LazyLock<HashMap<&str, Meaning>> = LazyLock::new(|| {
    let mut closing = HashMap::new();
    for [_, meaning, _, phrases] in crate::text::rows(TABLE) {
        for word in phrases.split('|').filter_map(|it| it.strip_prefix('-')) {
            closing.insert(word, Meaning::of(meaning));
        }
    }
    closing
});

pub(super) fn closing(word: &str) -> Option<Meaning> {
    CLOSING.get(word).copied()
}

/// Where the cue starts in a word such as "朱生豪译". Chinese and Japanese put no space before it.
pub(super) fn attached(word: &str) -> Option<usize> {
    const SHORTEST_NAME: usize = 2;
    word.ends_with(super::is_unspaced).then_some(())?;
    let mut starts = word.char_indices().skip(SHORTEST_NAME).map(|(at, _)| at);
    starts.find(|&at| CLOSING.contains_key(&word[at..]))
}

fn start(word: &str) -> &[u8] {
    &word.as_bytes()[..word.len().min(3)]
}

/// What the phrase that these words start with means, and how many words it has.
pub(super) fn find(words: &[Word], material: Material) -> Option<(Meaning, usize)> {
    for cue in CUES.get(start(&words.first()?.text))? {
        if (cue.material.is_empty()
            || cue
                .material
                .split(' ')
                .any(|it| material.keys().contains(&it)))
            && let Some(length) = matched(&cue.words, words)
        {
            return Some((cue.meaning, length));
        }
    }
    None
}

fn matched(phrase: &[&str], words: &[Word]) -> Option<usize> {
    let Some((&wanted, rest)) = phrase.split_first() else {
        return Some(0);
    };
    if wanted == "…" {
        return (1..=GAP).find_map(|gap| {
            // "Translated from the French and edited by" names a second function.
            let skipped = words.get(..gap)?;
            let is_plain = !matches!(
                find(&skipped[gap - 1..], Material::Text),
                Some((Meaning::Function(_), _))
            );
            is_plain.then_some(gap + matched(rest, &words[gap..])?)
        });
    }
    let text = &words.first()?.text;
    let fits = match (wanted.strip_suffix('*'), wanted.strip_prefix('*')) {
        (Some(stem), _) => text.starts_with(stem),
        (_, Some(ending)) => text.ends_with(ending),
        _ => text == wanted,
    };
    if fits {
        Some(1 + matched(rest, &words[1..])?)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::title::words;

    #[test]
    fn every_row_has_a_known_meaning_and_folded_words() {
        for [_, meaning, _, phrases] in crate::text::rows(TABLE) {
            assert!(
                ["by", "and", "other"].contains(&meaning) || Role::from_code(meaning).is_some(),
                "{meaning}"
            );
            for word in phrases.split(['|', ' ']).filter(|word| *word != "…") {
                assert_eq!(words(word), word.trim_matches(['*', '-']));
            }
        }
    }
}
