//! How the words of two titles agree.

use compact_str::CompactString;
use smallvec::SmallVec;

use super::lexicon::{Entry, Lexicon, Title, spelling_key};
use crate::collocate::weighing::{Feature, Features};
use crate::model::title::{Class, Languages, skeleton};

/// Shared words that are worth less than the first are common, and more than the others rare.
const COMMON_BITS: f32 = 7.0;
const SOME_BITS: f32 = 16.0;
const MANY_BITS: f32 = 32.0;
/// A word in a subtitle can tell two titles apart if it is worth this much.
const RARE_BITS: f32 = 4.0;

/// In a title of fewer words than this, a preposition tells: "Letters to Anna".
const FEW_WORDS: usize = 3;
/// Few words of this many letters are one letter from another, but for their endings.
const LONG_WORD: usize = 8;
/// And but for so many of their first letters, as "microeconomics" is.
const PREFIX: usize = 4;

/// A word that counts in a comparison.
#[derive(Clone, Copy)]
struct Term<'a> {
    entry: &'a Entry,
    /// That of the other title's word, if it is a slip for it.
    key: u32,
    is_main: bool,
    ends_clause: bool,
}

type Terms<'a> = SmallVec<[Term<'a>; 24]>;

pub(super) struct Wording {
    /// From `SameTitle` to `Overlap`, the closest first.
    pub level: Feature,
    shared_bits: f32,
    has_slip: bool,
    /// Whether what passes for a slip or a spelling may as well be another word.
    pub has_other_word: bool,
    pub have_own_words: bool,
    has_companion: bool,
    has_own_number: bool,
}

impl Wording {
    /// `None` if they have too little in common.
    pub fn of(a: &Title, b: &Title, lexicon: &Lexicon) -> Option<Self> {
        let languages = a.languages.or(b.languages);
        let mut one = terms(a, languages, lexicon);
        let mut other = terms(b, languages, lexicon);
        if one.is_empty() || other.is_empty() || is_plural(&one, &other) || is_plural(&other, &one)
        {
            return None;
        }
        join_compounds(&mut one, &other);
        join_compounds(&mut other, &one);
        let has_slip = mend_slips(&mut one, &other);
        let (short, long) = if one.len() <= other.len() {
            (&one, &other)
        } else {
            (&other, &one)
        };
        let mut level = level(short, long)?;
        if level == Feature::SameTitle && !spelt(a, lexicon).eq(spelt(b, lexicon)) {
            level = Feature::Respelled;
        }

        let is_rare = |term: &Term<'_>| {
            term.is_main || term.entry.bits >= RARE_BITS || term.entry.text.len() == 1
        };
        // What stands far into a subtitle that the other record lacks is no sign of another work.
        let mut telling = own(short, long).chain(own(long, short).take(4));
        let is_number = |term: &Term<'_>| {
            // "A comedy in three acts" numbers nothing.
            let is_count = !term.is_main && term.entry.listing.is(Class::Cardinal);
            !is_count && (a.numbers.contains(&term.key) || b.numbers.contains(&term.key))
        };
        Some(Self {
            level,
            shared_bits: shared_bits(short, long),
            has_slip,
            has_other_word: short.iter().zip(long).any(|(a, b)| {
                may_be_other_word(a, b)
                    && (short.len() < FEW_WORDS || !differ_by_final_s(a.entry, b.entry))
            }) || level == Feature::Respelled
                && short.len() < FEW_WORDS
                && has_other_preposition(a, b, lexicon),
            have_own_words: surplus(short, long).any(is_rare)
                && surplus(long, short).any(is_rare)
                && (own(short, long).any(is_rare) || own(long, short).any(is_rare)),
            has_companion: names_companion(telling.clone()),
            has_own_number: telling.any(is_number),
        })
    }

    pub fn add_to(&self, features: &mut Features) {
        features.add(self.level);
        features.add_if(Feature::Slip, self.has_slip);
        features.add_if(Feature::OwnWords, self.have_own_words);
        features.add_if(Feature::Companion, self.has_companion);
        features.add_if(Feature::NumberInOne, self.has_own_number);
        features.add_if(Feature::CommonWords, self.shared_bits < COMMON_BITS);
        features.add_if(
            Feature::SomeRareWords,
            (SOME_BITS..MANY_BITS).contains(&self.shared_bits),
        );
        features.add_if(Feature::ManyRareWords, self.shared_bits >= MANY_BITS);
    }
}

/// The words less the small ones. "A" is no article in "Vitamin A".
fn terms<'a>(title: &Title, languages: Languages, lexicon: &'a Lexicon) -> Terms<'a> {
    let mut terms = Terms::new();
    for &word in &title.words {
        let entry = lexicon.entry(word);
        let is_letter = word.ends_clause && matches!(&*entry.text, "a" | "i");
        if !entry.is_small_in(languages) || is_letter {
            terms.push(Term {
                entry,
                key: entry.key,
                is_main: word.is_main,
                ends_clause: word.ends_clause,
            });
        } else if let Some(last) = terms.last_mut() {
            // "Frankenstein or the modern Prometheus" has two titles.
            last.ends_clause |= word.ends_clause || entry.listing.is(Class::Alternative);
        }
    }
    terms
}

/// By a word such as "workbook", or two such as "study guide".
fn names_companion<'t, 'a: 't>(terms: impl Iterator<Item = &'t Term<'a>>) -> bool {
    let mut previous = "";
    for Term { entry, .. } in terms {
        let phrase = CompactString::from_iter([previous, " ", &entry.text]);
        if entry.listing.is(Class::Companion) || Class::Companion.has(&phrase) {
            return true;
        }
        previous = &entry.text;
    }
    false
}

/// The words as they are spelt, less articles.
fn spelt<'a>(title: &'a Title, lexicon: &'a Lexicon) -> impl Iterator<Item = &'a str> {
    let entries = title.words.iter().map(|&word| lexicon.entry(word));
    entries
        .filter(|entry| !entry.listing.is(Class::Article))
        .map(|entry| &*entry.text)
}

/// "Hunter" and "hunted", or "wine" and "vine", where neither is rare beside the other.
fn may_be_other_word(a: &Term<'_>, b: &Term<'_>) -> bool {
    let (one, other) = (a.entry, b.entry);
    if a.key != b.key || one.text == other.text || !a.is_main {
        return false;
    }
    if one.number.is_some() {
        let are =
            |a: &Entry, b: &Entry| a.listing.is(Class::Cardinal) && b.listing.is(Class::Ordinal);
        return are(one, other) || are(other, one);
    }
    let is_rare =
        |word: &Entry, usual: &Entry| word.titles <= 1 && word.records * 2 <= usual.records;
    let is_short = one.text.chars().count().min(other.text.chars().count()) < LONG_WORD;
    let is_inflected = one.text.chars().last() != other.text.chars().last();
    let start = |word: &Entry| {
        skeleton(&word.text)
            .chars()
            .take(PREFIX)
            .collect::<String>()
    };
    (is_short || is_inflected || start(one) != start(other))
        && !is_rare(one, other)
        && !is_rare(other, one)
        && !are_spellings(&one.text, &other.text)
}

/// "Die Leiden des jungen Werthers" is also printed without it.
fn differ_by_final_s(a: &Entry, b: &Entry) -> bool {
    a.text.trim_end_matches('s') == b.text.trim_end_matches('s')
}

/// "Räuber" and "Raeuber", or "colour" and "color". In a shorter word it may be chance: "four", "for".
fn are_spellings(a: &str, b: &str) -> bool {
    const SHORTEST: usize = 5;
    const ALIKE: [[&str; 2]; 9] = [
        ["ae", "a"],
        ["oe", "o"],
        ["ue", "u"],
        ["our", "or"],
        ["tre", "ter"],
        ["ph", "f"],
        ["aa", "a"],
        ["fv", "v"],
        ["hv", "v"],
    ];
    let is_respelt = |[one, other]: [&str; 2]| {
        a.contains(one) && a.replace(one, other) == b
            || b.contains(one) && b.replace(one, other) == a
    };
    // A quick test, since most pairs of words are nothing alike.
    let may_be = a.get(..2) == b.get(..2) || a.bytes().rev().take(3).eq(b.bytes().rev().take(3));
    may_be && a.len().min(b.len()) >= SHORTEST && ALIKE.into_iter().any(is_respelt)
}

fn has_other_preposition(a: &Title, b: &Title, lexicon: &Lexicon) -> bool {
    let is_function = |word| Class::Function.has(word);
    let mut pairs = spelt(a, lexicon).zip(spelt(b, lexicon));
    spelt(a, lexicon).count() == spelt(b, lexicon).count()
        && pairs.any(|(a, b)| a != b && is_function(a) && is_function(b))
}

/// In a title of one word, an ending is all the difference: "Aliens" is not "Alien".
fn is_plural(one: &[Term<'_>], other: &[Term<'_>]) -> bool {
    matches!((one, other), ([one], [other]) if one.entry.text.strip_suffix('s') == Some(&other.entry.text))
}

fn has(terms: &[Term<'_>], key: u32) -> bool {
    terms.iter().any(|term| term.key == key)
}

/// The terms of one title that the other lacks.
fn own<'t, 'a>(
    one: &'t [Term<'a>],
    other: &'t [Term<'a>],
) -> impl Iterator<Item = &'t Term<'a>> + Clone {
    one.iter().filter(|term| !has(other, term.key))
}

/// The terms that one title has more often, as "Orange, Orange County" beside "Vidor, Orange County".
fn surplus<'t, 'a>(
    one: &'t [Term<'a>],
    other: &'t [Term<'a>],
) -> impl Iterator<Item = &'t Term<'a>> {
    let count = |terms: &[Term<'_>], key| terms.iter().filter(|term| term.key == key).count();
    one.iter()
        .filter(move |term| count(one, term.key) > count(other, term.key))
}

fn bits(terms: &[Term<'_>]) -> f32 {
    terms.iter().map(|term| term.entry.bits).sum()
}

fn shared_bits(one: &[Term<'_>], other: &[Term<'_>]) -> f32 {
    let shared = one.iter().filter(|term| has(other, term.key));
    shared.map(|term| term.entry.bits).sum()
}

/// Makes one term of "hand book" where the other title has "handbook".
fn join_compounds<'a>(terms: &mut Terms<'a>, other: &[Term<'a>]) {
    let mut at = 0;
    while at + 1 < terms.len() {
        let (first, second) = (terms[at], terms[at + 1]);
        let length = first.entry.text.len() + second.entry.text.len();
        let may_be_whole = |term: &&Term<'_>| {
            term.entry.text.len().abs_diff(length) <= 1
                && term.entry.text.as_bytes().first() == first.entry.text.as_bytes().first()
                && !has(terms, term.key)
                && term.key == spelling_key(&format!("{}{}", first.entry.text, second.entry.text))
        };
        if second.entry.number.is_none()
            && let Some(whole) = other.iter().find(may_be_whole)
        {
            terms[at] = Term {
                is_main: first.is_main,
                ends_clause: second.ends_clause,
                ..*whole
            };
            terms.remove(at + 1);
        }
        at += 1;
    }
}

/// Gives a word the key of the other title's word that it is a slip for, or the reverse.
fn mend_slips(terms: &mut Terms<'_>, other: &[Term<'_>]) -> bool {
    let agreeing = terms.iter().filter(|term| has(other, term.key)).count();
    let mut has_slip = false;
    for at in 0..terms.len() {
        let term = terms[at];
        if has(other, term.key) {
            continue;
        }
        let near = &other[at.saturating_sub(2).min(other.len())..(at + 3).min(other.len())];
        let is_meant = |meant: &&Term<'_>| {
            is_slip(term.entry, meant.entry, agreeing) && !has(terms, meant.key)
        };
        if let Some(meant) = near.iter().find(is_meant) {
            terms[at].key = meant.key;
            has_slip = true;
        }
    }
    has_slip
}

/// A slip is rare beside its right spelling. "House" and "horse" are both words, so a changed
/// letter counts only in a long word, or among many words that agree.
fn is_slip(a: &Entry, b: &Entry, agreeing: usize) -> bool {
    let (rare, usual) = if a.records <= b.records {
        (a, b)
    } else {
        (b, a)
    };
    let lengths = [a, b].map(|entry| entry.text.chars().count());
    let length = lengths[0].min(lengths[1]);
    let is_word =
        |entry: &Entry| entry.number.is_none() && entry.text.chars().all(char::is_alphabetic);
    if length < 4 || lengths[0].abs_diff(lengths[1]) > 2 || !is_word(a) || !is_word(b) {
        return false;
    }
    let is_long_title = agreeing >= 3;
    let is_rare = rare.titles <= 1 || rare.titles * 3 <= usual.titles;
    let is_likely = if lengths[0] == lengths[1] {
        length >= 8
    } else {
        length >= 7 || length >= 5 && rare.records * 2 <= usual.records
    };
    // "Northern" is two letters from "southern", but a slip seldom touches the first.
    let begin_alike = a.text.chars().next() == b.text.chars().next();
    let most = if is_long_title && length >= 7 && begin_alike {
        2
    } else {
        1
    };
    (is_long_title || is_rare && is_likely) && strsim::osa_distance(&a.text, &b.text) <= most
        || are_spellings(&a.text, &b.text)
}

fn level(short: &[Term<'_>], long: &[Term<'_>]) -> Option<Feature> {
    let alike = short
        .iter()
        .zip(long)
        .take_while(|(a, b)| a.key == b.key)
        .count();
    let main = |terms: &[Term<'_>]| terms.iter().take_while(|term| term.is_main).count().max(1);
    if alike == short.len() {
        return Some(match () {
            () if alike == long.len() => Feature::SameTitle,
            () if alike >= main(long) => Feature::LongerSubtitle,
            () if long[alike - 1].ends_clause => Feature::BeginsToStop,
            () => Feature::Begins,
        });
    }
    let shared = shared_bits(short, long);
    if shared >= 0.8 * bits(short).max(bits(long)) {
        return Some(Feature::Reworded);
    }
    // Both may go on after one title, though only one record marks the rest as a subtitle.
    let ends_both = |at: &usize| short[*at].ends_clause && long[*at].ends_clause;
    let start = Some(main(short).min(main(long))).filter(|&main| main <= alike);
    if let Some(start) = start.or((0..alike).rfind(ends_both).map(|at| at + 1)) {
        let (one, other) = (&short[start..], &long[start..]);
        // "Cookery : simple recipes" is not "Cookery abroad : simple recipes".
        let have_subtitles = main(short) < short.len() && main(long) < long.len();
        let mains_differ = have_subtitles
            && own(short, long)
                .chain(own(long, short))
                .any(|term| term.is_main);
        let is_alike = !mains_differ && shared_bits(one, other) >= 0.6 * bits(one).min(bits(other));
        return Some(if is_alike {
            Feature::SubtitlesAlike
        } else {
            Feature::SubtitlesDiffer
        });
    }
    if own(short, long).next().is_none() {
        return Some(Feature::Contained);
    }
    (shared >= 0.6 * bits(short)).then_some(Feature::Overlap)
}
