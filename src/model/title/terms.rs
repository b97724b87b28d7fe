//! The words and phrases of `ontology/title-words.tsv`.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::text::rows;

/// What a term does in a title or a note.
///
/// Published ids are digests of titles less the terms of the first eight classes, so a term that is
/// added to one of those changes ids.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Class {
    Article,
    /// A title that many different collections share.
    Collective,
    /// It says that a collection has all, or some, of what its title names.
    Choice,
    /// A subtitle that has only these words names a genre, and tells no two works apart.
    Genre,
    Drama,
    AndOthers,
    /// It brings in an alternative title.
    Alternative,
    By,
    /// A preposition or conjunction that cataloguers and printers vary.
    Function,
    Selection,
    Honorific,
    /// It stands beside the number of a part.
    Part,
    Edition,
    /// A qualifier that names a carrier, and so no other work.
    Carrier,
    /// It is frequent in titles at large, however rare in a small catalogue.
    Common,
    /// It makes the title that of another work, which goes with the first.
    Companion,
    /// Alone at the end of a title, it names an addition to the work of that title.
    Supplement,
    /// A subject heading with it is that of an old text.
    Early,
    Film,
    Comic,
    Adapted,
    Dramatized,
    Abridged,
    Revised,
    /// It stands before an original title.
    Original,
    /// With only small or [`Self::Neutral`] words, it describes an edition or a genre.
    Descriptive,
    Neutral,
    /// It brings in what an edition adds: "with an introduction".
    With,
    Apparatus,
    /// It ends the name of a publisher's series.
    Imprint,
    /// As a whole subtitle, it shows that a book is fiction.
    Novel,
    /// An indefinite article.
    Indefinite,
    /// The first of its forms stands for the others.
    Alike,
    /// The terms of these two are in order from 1, with a hyphen for one that is left out.
    Cardinal,
    Ordinal,
}

const CLASSES: [(Class, &str); 35] = [
    (Class::Article, "article"),
    (Class::Collective, "collective"),
    (Class::Choice, "choice"),
    (Class::Genre, "genre"),
    (Class::Drama, "drama"),
    (Class::AndOthers, "and_others"),
    (Class::Alternative, "alternative"),
    (Class::By, "by"),
    (Class::Function, "function"),
    (Class::Selection, "selection"),
    (Class::Honorific, "honorific"),
    (Class::Part, "part"),
    (Class::Edition, "edition"),
    (Class::Carrier, "carrier"),
    (Class::Common, "common"),
    (Class::Companion, "companion"),
    (Class::Supplement, "supplement"),
    (Class::Early, "early"),
    (Class::Film, "film"),
    (Class::Comic, "comic"),
    (Class::Adapted, "adapted"),
    (Class::Dramatized, "dramatized"),
    (Class::Abridged, "abridged"),
    (Class::Revised, "revised"),
    (Class::Original, "original"),
    (Class::Descriptive, "descriptive"),
    (Class::Neutral, "neutral"),
    (Class::With, "with"),
    (Class::Apparatus, "apparatus"),
    (Class::Imprint, "imprint"),
    (Class::Novel, "novel"),
    (Class::Indefinite, "indefinite"),
    (Class::Alike, "alike"),
    (Class::Cardinal, "cardinal"),
    (Class::Ordinal, "ordinal"),
];

/// A set of the languages that have articles or function words in the table.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Languages(u64);

/// All that the table says of one term.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Listing {
    classes: u64,
    /// Those in which it is an article.
    pub article_in: Languages,
    /// Those in which it is an article or a function word.
    pub small_in: Languages,
    pub number: Option<u8>,
}

#[derive(Default)]
struct Table {
    listings: HashMap<&'static str, Listing>,
    /// By class.
    terms: Vec<Vec<&'static str>>,
    languages: HashMap<&'static str, Languages>,
    standard_forms: HashMap<&'static str, &'static str>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table {
        terms: vec![Vec::new(); CLASSES.len()],
        ..Table::default()
    };
    for [name, tags, terms] in rows(include_str!("../../../ontology/title-words.tsv")) {
        if let Some(&(class, _)) = CLASSES.iter().find(|(_, known)| *known == name) {
            table.add(class, tags, terms);
        }
    }
    table
});

impl Table {
    fn add(&mut self, class: Class, tags: &'static str, terms: &'static str) {
        let mut languages = Languages::default();
        if matches!(class, Class::Article | Class::Function) {
            for tag in tags.split(' ') {
                let next = Languages(1 << (self.languages.len() % 64));
                languages = languages.or(*self.languages.entry(tag).or_insert(next));
            }
        }
        for (place, forms) in (1..=u8::MAX).zip(terms.split('|')) {
            let mut forms = forms.split('/').filter(|term| *term != "-");
            let standard = (class == Class::Alike).then(|| forms.next()).flatten();
            for term in forms {
                self.standard_forms
                    .extend(standard.map(|standard| (term, standard)));
                self.terms[class as usize].push(term);
                let listing = self.listings.entry(term).or_default();
                listing.classes |= 1 << class as u32;
                listing.small_in = listing.small_in.or(languages);
                match class {
                    Class::Article => listing.article_in = listing.article_in.or(languages),
                    Class::Cardinal | Class::Ordinal => listing.number = Some(place),
                    _ => {}
                }
            }
        }
    }
}

/// "dr" for "doctor", and "40" for "forty". Most words are their own.
pub(crate) fn standard_form(word: &str) -> &str {
    TABLE.standard_forms.get(word).unwrap_or(&word)
}

impl Class {
    pub fn has(self, term: &str) -> bool {
        Listing::of(term).is(self)
    }

    pub fn terms(self) -> impl Iterator<Item = &'static str> {
        TABLE.terms[self as usize].iter().copied()
    }

    /// Whether one of its terms stands in the text as whole words.
    pub fn stands_in(self, text: &str) -> bool {
        let text = super::accented_words(text);
        let is_whole = |(at, term): (usize, &str)| {
            !text[..at].ends_with(char::is_alphanumeric)
                && !text[at + term.len()..].starts_with(char::is_alphanumeric)
        };
        self.terms()
            .any(|term| text.contains(term) && text.match_indices(term).any(is_whole))
    }

    /// Whether one of its terms stands anywhere in the text.
    pub fn occurs_in(self, text: &str) -> bool {
        let text = text.to_lowercase();
        self.terms().any(|term| text.contains(term))
    }
}

impl Listing {
    pub fn of(term: &str) -> Self {
        TABLE.listings.get(term).copied().unwrap_or_default()
    }

    /// Whether it has a [`standard_form`], or may be a part of a number in words.
    pub fn may_be_rewritten(self) -> bool {
        self.is(Class::Alike) || self.number.is_some()
    }

    pub fn is(self, class: Class) -> bool {
        self.classes & 1 << class as u32 != 0
    }
}

impl Languages {
    pub const ANY: Self = Self(u64::MAX);

    /// Any, for a tag that the table does not know.
    pub fn of(tag: &str) -> Self {
        TABLE.languages.get(tag).copied().unwrap_or(Self::ANY)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
