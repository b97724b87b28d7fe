//! The words of the interface, from `words.tsv`.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::text::prose::thousands;

/// In the order of the table's columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub(crate) enum Locale {
    #[default]
    En,
    Sv,
    Cs,
}

static WORDS: LazyLock<HashMap<&str, Vec<&str>>> = LazyLock::new(|| {
    let rows = include_str!("words.tsv")
        .lines()
        .filter_map(|line| line.split_once('\t'));
    rows.map(|(key, cells)| (key, cells.split('\t').collect()))
        .collect()
});

impl Locale {
    pub const ALL: [Self; 3] = [Self::En, Self::Sv, Self::Cs];

    pub fn tag(self) -> &'static str {
        ["en", "sv", "cs"][self as usize]
    }

    /// The one for a tag such as `sv-FI`.
    pub fn find(tag: &str) -> Option<Self> {
        let language = tag.split('-').next()?;
        Self::ALL
            .into_iter()
            .find(|locale| locale.tag().eq_ignore_ascii_case(language))
    }

    pub fn word(self, key: &str) -> &str {
        WORDS
            .get(key)
            .and_then(|cells| cells.get(self as usize))
            .copied()
            .unwrap_or(key)
    }

    pub fn number(self, number: usize) -> String {
        thousands(number).replace(',', if self == Self::En { "," } else { "\u{A0}" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_that_a_page_uses_is_there_in_each_language() {
        assert!(
            WORDS
                .values()
                .all(|cells| cells.len() == 3 && !cells.contains(&""))
        );
        let templates = super::super::html::TEMPLATES.iter().map(|(_, text)| text);
        let used = templates.flat_map(|text| text.split(" t(\"").skip(1));
        let mut keys: Vec<String> = used
            .map(|rest| rest.split('"').next().unwrap().into())
            .collect();
        assert!(keys.len() > 30);
        keys.extend(
            crate::Kind::ALL
                .iter()
                .flat_map(|kind| [kind.key().into(), format!("{kind}.plural")]),
        );
        keys.retain(|key| !WORDS.contains_key(&**key));
        assert_eq!(keys, [""; 0]);
    }
}
