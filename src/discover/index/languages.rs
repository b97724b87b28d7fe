//! What a search knows of languages: articles, words that say little, and stems.

use std::sync::LazyLock;

use hashbrown::HashMap;
use tantivy::tokenizer::{Language as Snowball, RawTokenizer, Stemmer, TextAnalyzer};

use crate::model::language::Language;
use crate::model::title::words;

/// Each language has a bit, by its place here. One with no stemmer has endings in the table.
const KNOWN: [(&str, Option<Snowball>); 20] = [
    ("en", Some(Snowball::English)),
    ("ar", Some(Snowball::Arabic)),
    ("cs", None),
    ("da", Some(Snowball::Danish)),
    ("de", Some(Snowball::German)),
    ("el", Some(Snowball::Greek)),
    ("es", Some(Snowball::Spanish)),
    ("fi", Some(Snowball::Finnish)),
    ("fr", Some(Snowball::French)),
    ("hu", Some(Snowball::Hungarian)),
    ("it", Some(Snowball::Italian)),
    ("nl", Some(Snowball::Dutch)),
    ("no", Some(Snowball::Norwegian)),
    ("pl", None),
    ("pt", Some(Snowball::Portuguese)),
    ("ro", Some(Snowball::Romanian)),
    ("ru", Some(Snowball::Russian)),
    ("sv", Some(Snowball::Swedish)),
    ("ta", Some(Snowball::Tamil)),
    ("tr", Some(Snowball::Turkish)),
];

/// An ending is taken off only if this many letters stay.
const SHORTEST_STEM: usize = 3;

/// For each role, its words and their languages.
static WORDS: LazyLock<HashMap<&str, HashMap<String, Languages>>> = LazyLock::new(|| {
    let mut roles: HashMap<_, HashMap<_, Languages>> = HashMap::new();
    let table = include_str!("../../../ontology/search-words.tsv");
    for [language, role, listed] in crate::text::rows(table) {
        for word in listed.split(' ') {
            let languages = roles.entry(role).or_default().entry(words(word));
            languages.or_default().add(Languages::of(language));
        }
    }
    roles
});

/// A set of the known languages.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Languages(pub u32);

impl Languages {
    pub const ENGLISH: Self = Self(1);
    pub const ALL: Self = Self(u32::MAX);

    /// Empty for a language that is not known.
    pub fn of(language: &str) -> Self {
        let tag = match Language::tag_of(language) {
            "nb" | "nn" => "no",
            tag => tag,
        };
        let place = KNOWN.iter().position(|known| known.0 == tag);
        Self(place.map_or(0, |place| 1 << place))
    }

    /// Those in which a folded word has a role of `search-words.tsv`.
    pub fn in_which(word: &str, role: &str) -> Self {
        let found = WORDS.get(role).and_then(|words| words.get(word));
        found.copied().unwrap_or_default()
    }

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn stemmers(self) -> impl Iterator<Item = Stems> {
        let places = (0..KNOWN.len()).filter(move |place| self.meets(Self(1 << place)));
        places.map(|place| Stems {
            language: Self(1 << place),
            snowball: KNOWN[place].1.map(|language| {
                TextAnalyzer::builder(RawTokenizer::default())
                    .filter(Stemmer::new(language))
                    .build()
            }),
        })
    }
}

/// Gives the stems of one language's words.
pub(super) struct Stems {
    pub language: Languages,
    snowball: Option<TextAnalyzer>,
}

impl Stems {
    pub fn of(&mut self, word: &str) -> String {
        if let Some(analyzer) = &mut self.snowball {
            let mut tokens = analyzer.token_stream(word);
            return tokens.next().map_or(word, |stem| &stem.text).to_owned();
        }
        for (end, _) in word.char_indices().skip(SHORTEST_STEM) {
            if Languages::in_which(&word[end..], "ending").meets(self.language) {
                return word[..end].to_owned();
            }
        }
        word.to_owned()
    }
}
