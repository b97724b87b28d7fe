//! What forbids a join, whatever else agrees.

use super::lexicon::{Lexicon, Title, Word};
use super::music::{OPUS, Piece};
use super::profile::Profile;
use super::wording::Wording;
use crate::collocate::weighing::{Feature, Material};
use crate::map::{Form, Standing};
use crate::model::title::Class;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Conflict {
    Kinds,
    Aggregate,
    Creators,
    Parts,
    Supplement,
    Numbers,
    Series,
    Areas,
    UniformTitles,
    CatalogueNumbers,
    Keys,
    Media,
    /// Of other records of their works, or because a link or an override says so.
    Elsewhere,
}

impl Conflict {
    pub fn between(a: &Profile, b: &Profile, lexicon: &Lexicon) -> Option<Self> {
        let differ = |a: u32, b: u32| a != 0 && b != 0 && a != b;

        let material = super::comparison::material(a, b);
        let conflict = match () {
            () if kinds_differ(a, b) => Self::Kinds,
            () if a.is_aggregate != b.is_aggregate => Self::Aggregate,
            () if creators_differ(a, b) => Self::Creators,
            () if parts_differ(a, b, lexicon) => Self::Parts,
            () if supplements(a, b, lexicon) || supplements(b, a, lexicon) => Self::Supplement,
            () if material != Material::Early && numbers_differ(a, b) => Self::Numbers,
            () if are_told_by_number(a, b) => Self::Series,
            () if differ(a.area, b.area) => Self::Areas,
            () => match (&a.piece, &b.piece) {
                (Some(a), Some(b)) => return between_pieces(a, b),
                _ if uniform_titles_differ(a, b, lexicon) => Self::UniformTitles,
                _ => return None,
            },
        };
        Some(conflict)
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Kinds => "they are of different kinds, such as a novel and its film (FRBR 3.2.1)",
            Self::Aggregate => "one is a collection that has the other's title (FRBR 3.3)",
            Self::Creators => "their creators are different",
            Self::Parts => "they are different parts, or a part and its whole",
            Self::Supplement => "one is a supplement or correction to the other (FRBR 5.3.1)",
            Self::Numbers => "their titles have different numbers",
            Self::Series => "they have different numbers in one series",
            Self::Areas => "they cover different areas",
            Self::UniformTitles => "their uniform or original titles differ",
            Self::CatalogueNumbers => "their serial, opus or catalogue numbers differ",
            Self::Keys => "they are in different keys",
            Self::Media => "they are for different instruments",
            Self::Elsewhere => "other records of their works conflict, or a link tells them apart",
        }
    }
}

fn kinds_differ(a: &Profile, b: &Profile) -> bool {
    // A heading does not tell a serial or a song from a book.
    let is_described = a.standing != Standing::Referred && b.standing != Standing::Referred;
    let kind = |profile: &Profile| match profile.form {
        Form::Film | Form::Comic | Form::Adaptation => profile.form,
        Form::Serial | Form::Music if is_described => profile.form,
        _ => Form::Text,
    };
    kind(a) != kind(b)
}

fn creators_differ(a: &Profile, b: &Profile) -> bool {
    let (Some(one), Some(other)) = (&a.name, &b.name) else {
        return false;
    };
    // A study often has the title of the book that it is about, and an entry for its author.
    let credits = |a: &Profile, b: &Profile| {
        a.other_agents.contains(&b.creator) && !a.subjects.contains(&b.creator)
    };
    let is_credited = credits(a, b) || credits(b, a);
    // One name that is two persons has been told apart by dates, numbers or a qualifier.
    let are_namesakes =
        one.is_spelt_as(other) && !a.shares_stem_with(b) && !a.shares_number_with(b);
    a.creator != b.creator && !is_credited && (are_namesakes || !one.may_be(other))
}

fn parts_differ(a: &Profile, b: &Profile, lexicon: &Lexicon) -> bool {
    let lacks_part_of = |one: &Profile, other: &Profile| {
        let has = |key| {
            other
                .titles()
                .any(|title| lexicon.significant(title).any(|word| word.key == key))
        };
        let is_lacking = |part: &Title| {
            lexicon
                .significant(part)
                .any(|word| !has(word.key) && !word.listing.is(crate::model::title::Class::Part))
        };
        one.part.as_deref().is_some_and(is_lacking)
    };
    let (one, other) = (filed(a), filed(b));
    let part =
        |profile: &Profile, title: &Title| profile.part_of_given.or(title.parts.first().copied());
    let has_number = |title: &Title, number: u32| {
        let is_number = |&word: &Word| {
            let entry = lexicon.entry(word);
            entry.number == Some(number) && title.numbers.contains(&entry.key)
        };
        title.words.iter().any(is_number)
    };
    let numbers_differ = match (part(a, one), part(b, other)) {
        (Some(a), Some(b)) => a != b,
        (Some(number), None) => !has_number(other, number),
        (None, Some(number)) => !has_number(one, number),
        (None, None) => false,
    };
    numbers_differ || lacks_part_of(a, b) || lacks_part_of(b, a)
}

/// A new edition, a novel or a translation may come again in one series.
fn are_told_by_number(a: &Profile, b: &Profile) -> bool {
    if a.language != b.language || a.shares_number_with(b) || a.shares_stem_with(b) {
        return false;
    }
    let may_be_reissue = |it: &Profile| it.has_edition || it.genre.is_some();
    let are_in_one_series =
        a.series == b.series && a.number_in_series != 0 && b.number_in_series != 0;
    a.is_of_run || b.is_of_run || are_in_one_series && !may_be_reissue(a) && !may_be_reissue(b)
}

/// "Tides, supp. 1" is an addition to "Tides", and "Tides, with a supplement" an edition of it.
fn supplements(one: &Profile, other: &Profile, lexicon: &Lexicon) -> bool {
    let is_term = |word: &Word| lexicon.entry(*word).listing.is(Class::Supplement);
    let is_numbering = |word: &Word| {
        let entry = lexicon.entry(*word);
        !is_term(word) && (entry.number.is_some() || entry.listing.is(Class::Part))
    };
    let words = &one.own.words;
    let numbering = words.iter().rev().take_while(|it| is_numbering(it));
    let [.., before, last] = &words[..words.len() - numbering.count()] else {
        return false;
    };
    // A translation may say so in a word that we do not know.
    before.ends_clause
        && is_term(last)
        && one.language == other.language
        && !other.own.words.iter().any(is_term)
}

fn filed(profile: &Profile) -> &Title {
    profile.given.as_deref().unwrap_or(&profile.own)
}

/// Whether each title has a number that the other lacks, or both have theirs in another order.
fn numbers_differ(a: &Profile, b: &Profile) -> bool {
    let (one, other) = match a.language == b.language {
        true => (&a.own.numbers, &b.own.numbers),
        false => (&filed(a).numbers, &filed(b).numbers),
    };
    let lacks = |one: &[u32], other: &[u32]| {
        let count = |numbers: &[u32], number| numbers.iter().filter(|it| **it == number).count();
        one.iter()
            .any(|&number| count(one, number) > count(other, number))
    };
    lacks(one, other) && lacks(other, one)
}

fn uniform_titles_differ(a: &Profile, b: &Profile, lexicon: &Lexicon) -> bool {
    let (Some(one), Some(other)) = (&a.given, &b.given) else {
        return false;
    };
    let level = |one, other| Wording::of(one, other, lexicon).map(|wording| wording.level);
    let is_same = |one, other| level(one, other).is_some_and(|level| level <= Feature::Respelled);
    match level(one, other) {
        Some(
            Feature::SameTitle
            | Feature::Respelled
            | Feature::LongerSubtitle
            | Feature::BeginsToStop,
        ) => false,
        // One heading may add a qualifier where the other takes in the subtitle.
        Some(Feature::SubtitlesDiffer) => !is_same(one, &b.own) && !is_same(other, &a.own),
        _ => true,
    }
}

pub(super) fn between_pieces(a: &Piece, b: &Piece) -> Option<Conflict> {
    let differ = |a: Option<u32>, b: Option<u32>| a.zip(b).is_some_and(|(a, b)| a != b);
    let (mut is_identified, mut has_same_opus) = (false, false);
    for one in &a.numbers {
        for other in b.numbers.iter().filter(|it| it.catalogue == one.catalogue) {
            if one.number != other.number || differ(one.within, other.within) {
                return Some(Conflict::CatalogueNumbers);
            }
            has_same_opus |= one.catalogue == OPUS;
            is_identified |=
                one.within == other.within && (one.catalogue != OPUS || one.within.is_some());
        }
    }
    let keys_differ = a.key.zip(b.key).is_some_and(|(a, b)| {
        a.tonic != b.tonic || a.is_major.zip(b.is_major).is_some_and(|(a, b)| a != b)
    });
    let lacks = |a: &Piece, b: &Piece| a.media.iter().any(|medium| !b.media.contains(medium));
    match () {
        // Editions number a composer's symphonies differently, and arrangements change the key.
        () if is_identified => None,
        () if differ(a.serial_number, b.serial_number) => Some(Conflict::CatalogueNumbers),
        () if differ(a.count, b.count) && !has_same_opus => Some(Conflict::Numbers),
        () if keys_differ => Some(Conflict::Keys),
        () if !(has_same_opus || a.is_named && b.is_named) && lacks(a, b) && lacks(b, a) => {
            Some(Conflict::Media)
        }
        () => None,
    }
}
