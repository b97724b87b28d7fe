//! The MARC Code List for Languages, with the BCP 47 tag of each language.

use std::sync::LazyLock;

use hashbrown::HashMap;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Language {
    pub code: &'static str,
    pub tag: &'static str,
    pub name: &'static str,
}

static LANGUAGES: LazyLock<HashMap<String, Language>> = LazyLock::new(|| {
    let rows = || crate::text::rows(include_str!("../../ontology/languages.tsv"));
    let mut languages = HashMap::new();
    // Names go first, so that a code wins over a name spelled the same ("Ga").
    for [code, tag, name, _] in rows() {
        languages.insert(name.to_lowercase(), Language { code, tag, name });
    }
    for [code, tag, name, variants] in rows() {
        for word in variants.split_terminator('|').chain([code, tag]) {
            languages.insert(word.to_owned(), Language { code, tag, name });
        }
    }
    languages
});

/// The code for each name that the MARC list lacks, in lower case.
static OTHER_NAMES: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let rows = crate::text::rows(include_str!("../../ontology/language-names.tsv"));
    rows.flat_map(|[code, names]| names.split('|').map(move |name| (name, code)))
        .collect()
});

impl Language {
    /// The language with this MARC code, ISO 639 code, BCP 47 tag or name.
    pub fn find(word: &str) -> Option<Self> {
        if let Some(language) = LANGUAGES.get(word) {
            return Some(*language);
        }
        let word = word.to_lowercase();
        let primary = || {
            word.split_once('-')
                .and_then(|(primary, _)| LANGUAGES.get(primary))
        };
        let named = || LANGUAGES.get(*OTHER_NAMES.get(&*word)?);
        LANGUAGES
            .get(&word)
            .or_else(named)
            .or_else(primary)
            .copied()
    }

    /// Whether it is a BCP 47 tag in lower case, for a language of the list.
    pub fn is_tag(text: &str) -> bool {
        let mut subtags = text.split('-');
        let is_known = subtags
            .next()
            .is_some_and(|primary| LANGUAGES.get(primary).is_some_and(|it| it.tag == primary));
        is_known
            && subtags.all(|it| {
                (2..=8).contains(&it.len())
                    && it
                        .bytes()
                        .all(|b| b.is_ascii_lowercase() || b.is_ascii_digit())
            })
    }

    /// The tag of the language that a word stands for, or else the word.
    pub fn tag_of(word: &str) -> &str {
        Self::find(word).map_or(word, |known| known.tag)
    }

    pub fn iri(self) -> String {
        format!("http://id.loc.gov/vocabulary/languages/{}", self.code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_tags_and_names_lead_to_one_language() {
        for word in [
            "ger", "deu", "de", "de-AT", "German", "Deutsch", "saksa", "Německy",
        ] {
            assert_eq!(
                Language::find(word).map(|language| language.code),
                Some("ger"),
                "{word}"
            );
        }
        assert_eq!(
            Language::find("tib").map(|language| language.tag),
            Some("bo")
        );
        assert_eq!(
            Language::find("ga").map(|language| language.code),
            Some("gle")
        );
        assert!(Language::find("|||").is_none());
    }

    #[test]
    fn every_other_name_leads_to_its_own_language() {
        for [code, names] in crate::text::rows(include_str!("../../ontology/language-names.tsv")) {
            for name in names.split('|') {
                assert_eq!(
                    Language::find(name).map(|language| language.code),
                    Some(code),
                    "{name}"
                );
            }
        }
    }
}
