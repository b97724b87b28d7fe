//! The words of the interface in one language, from `interface.tsv` or a library's own file.

use std::sync::{Arc, LazyLock};

use hashbrown::HashMap;

use crate::model::language::Language;
use crate::text::prose::{nearest, thousands};
use crate::text::rows;
use crate::{Error, Result, Role};

/// In the order of the tables' columns.
const TAGS: [&str; 3] = ["en", "sv", "cs"];

/// Keys that start so name what the data has, and English needs no row for each.
const OPEN_KEYS: [&str; 4] = ["language.", "role.", "term.", "fact."];

static BUILT_IN: LazyLock<[Locale; 3]> = LazyLock::new(|| {
    std::array::from_fn(|column| {
        let tables = [
            include_str!("../../ontology/interface.tsv"),
            include_str!("../../ontology/interface-terms.tsv"),
            include_str!("../../ontology/interface-languages.tsv"),
        ];
        let mut words = HashMap::new();
        for [key, cells @ ..] in tables.into_iter().flat_map(rows::<4>) {
            if !cells[column].is_empty() {
                words.insert(key.into(), cells[column].into());
            }
        }
        Locale::new(TAGS[column], words)
    })
});

#[derive(Clone, PartialEq)]
pub(crate) struct Locale {
    tag: Arc<str>,
    words: Arc<HashMap<String, String>>,
}

impl Locale {
    fn new(tag: &str, words: HashMap<String, String>) -> Self {
        Self {
            tag: tag.into(),
            words: words.into(),
        }
    }

    pub fn built_in() -> &'static [Self] {
        &*BUILT_IN
    }

    pub fn english() -> &'static Self {
        &BUILT_IN[0]
    }

    /// Reads lines of a key, a tab and its text. What they lack is as built in, or else in English.
    pub fn parse(tag: &str, text: &str) -> Result<Self> {
        let built_in = Self::built_in().iter().find(|it| it.tag() == tag);
        let mut words = (*built_in.unwrap_or(Self::english()).words).clone();
        if built_in.is_none() {
            let name = Language::find(tag).map_or(tag, |known| known.name);
            words.insert("own name".into(), name.into());
        }
        for (number, line) in (1..).zip(text.trim_start_matches('\u{FEFF}').lines()) {
            if line.trim().is_empty() || line.starts_with('#') {
                continue;
            }
            let Some((key, word)) = line.split_once('\t') else {
                return Err(Error::usage(format_args!("line {number} has no tab"))
                    .with_help("write a key, a tab and its text"));
            };
            let known = &Self::english().words;
            if !known.contains_key(key) && !OPEN_KEYS.iter().any(|it| key.starts_with(it)) {
                let error =
                    Error::usage(format_args!("line {number}: no text has the key \"{key}\""));
                return Err(match nearest(key, known.keys()) {
                    Some(key) => error.with_help(format_args!("did you mean \"{key}\"?")),
                    None => error,
                });
            }
            if !word.trim().is_empty() {
                words.insert(key.into(), word.trim().into());
            }
        }
        Ok(Self::new(tag, words))
    }

    /// What [`Self::parse`] reads, for a translator to start from. It has every key that any
    /// built-in language has.
    pub fn to_table(&self) -> String {
        let all = Self::built_in().iter().flat_map(|it| it.words.keys());
        let mut keys: Vec<&String> = all.collect();
        keys.sort_by_key(|key| (OPEN_KEYS.iter().position(|it| key.starts_with(it)), *key));
        keys.dedup();
        let mut table = String::new();
        for key in keys {
            let word = match key.split_once('.') {
                Some(("language", tag)) => self.language(tag),
                Some(("role", code)) => Role::from_code(code).map_or("", |it| self.role(it)),
                Some(("term", term)) => self.term(term),
                _ => self.get(key).unwrap_or_default(),
            };
            table.extend([key, "\t", word, "\n"]);
        }
        table
    }

    /// The one for a tag such as `sv-FI`.
    pub fn find<'a>(locales: &'a [Self], tag: &str) -> Option<&'a Self> {
        let tagged = |tag: &str| locales.iter().find(|it| it.tag.eq_ignore_ascii_case(tag));
        tagged(tag).or_else(|| tagged(tag.split('-').next()?))
    }

    pub fn tag(&self) -> &str {
        &self.tag
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.words.get(key).map(String::as_str)
    }

    pub fn word<'a>(&'a self, key: &'a str) -> &'a str {
        self.get(key).unwrap_or(key)
    }

    /// The name of a language.
    pub fn language<'a>(&'a self, tag: &'a str) -> &'a str {
        Language::find(tag).map_or(tag, |known| {
            let own = self.get(&format!("language.{}", known.tag));
            own.unwrap_or(known.name)
        })
    }

    /// An English term of a code list, such as "spoken word".
    pub fn term<'a>(&'a self, term: &'a str) -> &'a str {
        self.get(&format!("term.{term}")).unwrap_or(term)
    }

    pub fn role(&self, role: Role) -> &str {
        let own = self.get(&format!("role.{}", role.code()));
        own.unwrap_or(role.term())
    }

    pub fn number(&self, number: usize) -> String {
        let is_english = self.tag.split('-').next() == Some("en");
        thousands(number).replace(',', if is_english { "," } else { "\u{A0}" })
    }

    /// "3 editions". The text has forms for one and for many, or for one, two to four, and many.
    pub fn count(&self, key: &str, number: usize) -> String {
        let forms: Vec<&str> = self.word(key).split('|').collect();
        let form = match (number, &forms[..]) {
            (1, [one, ..]) => one,
            (2..=4, [_, few, _]) => few,
            (_, [.., many]) => many,
            (_, []) => key,
        };
        form.replace("{}", &self.number(number))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::element::{Category, ELEMENTS};

    #[test]
    fn each_language_has_every_word_that_english_has() {
        for locale in Locale::built_in() {
            let keys = Locale::english().words.keys();
            let lacking: Vec<_> = keys.filter(|key| locale.get(key).is_none()).collect();
            assert!(lacking.is_empty(), "{}: {lacking:?}", locale.tag);
        }
    }

    #[test]
    fn every_relationship_has_a_heading_in_each_direction() {
        let mut keys = Vec::new();
        for element in ELEMENTS {
            if let Category::Relationship { inverse, .. } = element.category {
                keys.push(format!("to.{}", element.key));
                keys.extend(inverse.is_none().then(|| format!("from.{}", element.key)));
            }
        }
        keys.retain(|key| Locale::english().get(key).is_none());
        assert_eq!(keys, [""; 0]);
    }

    #[test]
    fn a_table_is_read_as_it_was_written() {
        let czech = Locale::parse("sk", &BUILT_IN[2].to_table()).unwrap();
        let counts = [1, 3, 1200].map(|number| czech.count("n works", number));
        assert_eq!(counts, ["1 dílo", "3 díla", "1\u{A0}200 děl"]);
        assert_eq!(czech.language("baq"), "baskičtina");
    }
}
