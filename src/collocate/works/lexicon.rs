//! The words of the catalogue's titles, and how much each tells.
//!
//! A word tells more the fewer titles have it: its worth is the binary logarithm of that rarity.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_64;

use super::clauses::{CLAUSE, SUBTITLE};
use crate::model::title::{self, Class, Languages, Listing};

/// A catalogue is taken to have this many more titles, so that a few records make no word common.
const UNSEEN_TITLES: usize = 500;
/// No word is worth more, so that sums mean the same in catalogues of any size.
const MOST_BITS: f32 = 10.0;
/// The worth of a number, a letter, or a word that is common in titles at large.
const FEW_BITS: f32 = 2.5;

#[derive(Default)]
pub(super) struct Lexicon {
    entries: Vec<Entry>,
    places: HashMap<CompactString, u32>,
    /// Of the different titles so far.
    digests: HashSet<u64>,
}

pub(super) struct Entry {
    pub text: CompactString,
    /// The same for all spellings of the word, and for all ways to write a number.
    pub key: u32,
    pub listing: Listing,
    pub number: Option<u32>,
    /// How many different titles have it, and how many records.
    pub titles: u32,
    pub records: u32,
    pub bits: f32,
}

#[derive(Clone, Copy)]
pub(super) struct Word {
    entry: u32,
    pub ends_clause: bool,
    pub is_main: bool,
}

/// A title with its subtitle.
#[derive(Default)]
pub(super) struct Title {
    pub words: Box<[Word]>,
    pub languages: Languages,
    /// The keys of its numbers, and those of them that number a part.
    pub numbers: SmallVec<[u32; 4]>,
    pub parts: SmallVec<[u32; 4]>,
    /// A bit for each word before the subtitle, and for each of all, less the small ones.
    pub main_signature: u64,
    pub signature: u64,
}

pub(super) fn hash(text: &str) -> u32 {
    xxh3_64(text.as_bytes()) as u32
}

/// The same for all spellings of a word.
pub(super) fn spelling_key(word: &str) -> u32 {
    let skeleton = title::skeleton(word);
    // "Frühling" and "Fruehling"
    match skeleton.contains("ue") {
        true => hash(&skeleton.replace("ue", "u")),
        false => hash(&skeleton),
    }
}

impl Lexicon {
    /// `clauses` is a title that so many records have, as [`super::clauses::of`] gives it.
    pub fn add(&mut self, clauses: &str, languages: Languages, records: u32) -> Title {
        let is_new = self.digests.insert(xxh3_64(clauses.as_bytes()));
        let (main, subtitle) = clauses.split_once(SUBTITLE).unwrap_or((clauses, ""));
        let mut words = SmallVec::<[Word; 32]>::new();
        for (text, is_main) in [(main, true), (subtitle, false)] {
            for clause in text.split(CLAUSE) {
                for word in clause.split_ascii_whitespace() {
                    let entry = self.place(word);
                    self.entries[entry as usize].titles += u32::from(is_new);
                    self.entries[entry as usize].records += records;
                    words.push(Word {
                        entry,
                        ends_clause: false,
                        is_main,
                    });
                }
                if let Some(last) = words.last_mut() {
                    last.ends_clause = true;
                }
            }
        }
        let mut title = Title {
            words: words.as_slice().into(),
            languages,
            ..Title::default()
        };
        for (at, &word) in words.iter().enumerate() {
            let entry = self.entry(word);
            if !entry.is_small_in(Languages::ANY) {
                title.signature |= 1 << (entry.key % 64);
                title.main_signature |= u64::from(word.is_main) << (entry.key % 64);
            }
            // A lone "I" or "V" is a number only where nothing follows it.
            let is_letter = entry.text.len() == 1 && entry.text.as_bytes()[0].is_ascii_alphabetic();
            if entry.number.is_some() && (!is_letter || word.ends_clause && at > 0) {
                title.numbers.push(entry.key);
            }
            if let Some(next) = words.get(at + 1).map(|&next| self.entry(next))
                && (entry.listing.is(Class::Part) || next.listing.is(Class::Part))
                && (!word.ends_clause || entry.listing.is(Class::Part) && next.number.is_some())
            {
                title
                    .parts
                    .extend(title::part_number(&entry.text, &next.text));
            }
        }
        title
    }

    fn place(&mut self, word: &str) -> u32 {
        if let Some(&place) = self.places.get(word) {
            return place;
        }
        let number = title::number(word);
        self.entries.push(Entry {
            text: word.into(),
            key: match number {
                Some(number) => hash(&number.to_string()),
                None if word.contains(|c: char| c.is_ascii_digit()) || word.len() < 3 => hash(word),
                None => spelling_key(word),
            },
            listing: Listing::of(word),
            number,
            titles: 0,
            records: 0,
            bits: 0.0,
        });
        let place = self.entries.len() as u32 - 1;
        self.places.insert(word.into(), place);
        place
    }

    /// Gives each word its worth, once all titles are added.
    pub fn finish(&mut self) {
        let all = (self.digests.len() + UNSEEN_TITLES) as f32;
        self.digests = HashSet::new();
        self.places = HashMap::new();
        let mut titles: HashMap<u32, u32> = HashMap::new();
        for entry in &self.entries {
            *titles.entry(entry.key).or_default() += entry.titles;
        }
        for entry in &mut self.entries {
            let classes = [
                Class::Common,
                Class::Genre,
                Class::Drama,
                Class::Collective,
                Class::Choice,
                Class::Part,
            ];
            let is_common = entry.number.is_some()
                || entry.text.len() < 3
                || classes.iter().any(|&class| entry.listing.is(class));
            let most = if is_common { FEW_BITS } else { MOST_BITS };
            entry.bits = (all / titles[&entry.key].max(1) as f32)
                .log2()
                .clamp(0.5, most);
        }
    }

    pub fn entry(&self, word: Word) -> &Entry {
        &self.entries[word.entry as usize]
    }

    /// The words of a title that are small in no language.
    pub fn significant<'a>(&'a self, title: &'a Title) -> impl Iterator<Item = &'a Entry> {
        let entries = title.words.iter().map(|&word| self.entry(word));
        entries.filter(|entry| !entry.is_small_in(Languages::ANY))
    }
}

impl Entry {
    pub fn is_small_in(&self, languages: Languages) -> bool {
        self.listing.small_in.meets(languages)
    }
}
