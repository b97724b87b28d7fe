//! The pairs of profiles that are worth comparing.
//!
//! Each profile gets a few keys, such as its author with a word of its title. Those that share a
//! key are a block, and only pairs within a block are candidates.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::lexicon::{Lexicon, Title, hash};
use super::music::Piece;
use super::profile::{Profile, Profiles};

/// In a block of up to this size, all pairs are candidates.
const SMALL_BLOCK: usize = 24;
/// In a larger one, each profile is paired with so many of the next in the order of their titles.
const NEIGHBOURS: usize = 4;
/// How many of the first words of a person's title are keys.
const FIRST_WORDS: usize = 6;

/// The blocks are sorted in so many shelves, and the profiles shelved so many at a time. To gather
/// them all in one list would take twice the memory.
const SHELVES: usize = 31;
const BATCH: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(4))]
struct Member {
    block: u64,
    /// Its place in the order of titles.
    rank: u32,
}

/// In order, and each once.
pub(super) fn pairs(profiles: &Profiles) -> Vec<[u32; 2]> {
    let order = by_title(profiles);
    let members = |rank: usize| {
        let blocks = blocks(&profiles.all[order[rank] as usize], &profiles.lexicon);
        blocks.into_iter().map(move |block| Member {
            block,
            rank: rank as u32,
        })
    };
    let mut shelves = vec![Vec::new(); SHELVES];
    for batch in crate::graph::ranges(order.len(), BATCH) {
        let batch: Vec<Member> = batch.into_par_iter().flat_map_iter(members).collect();
        for member in batch {
            shelves[member.block as usize % SHELVES].push(member);
        }
    }
    let mut pairs = Vec::new();
    for mut members in shelves {
        members.par_sort_unstable();
        members.dedup();
        let blocks = members.par_chunk_by(|a, b| a.block == b.block);
        pairs.par_extend(blocks.flat_map_iter(|block| within(block, &order, profiles)));
    }
    pairs.par_sort_unstable();
    pairs.dedup();
    pairs
}

fn within(block: &[Member], order: &[u32], profiles: &Profiles) -> Vec<[u32; 2]> {
    let reach = if block.len() <= SMALL_BLOCK {
        SMALL_BLOCK
    } else {
        NEIGHBOURS
    };
    let mut pairs = Vec::new();
    for (place, member) in block.iter().enumerate() {
        for other in block[place + 1..].iter().take(reach) {
            let (a, b) = (order[member.rank as usize], order[other.rank as usize]);
            if may_agree(&profiles.all[a as usize], &profiles.all[b as usize]) {
                pairs.push([a.min(b), a.max(b)]);
            }
        }
    }
    pairs
}

/// An order in which a title stands next to those that begin with it.
fn by_title(profiles: &Profiles) -> Vec<u32> {
    let key = |&at: &u32| {
        let profile = &profiles.all[at as usize];
        let mut words = [0u16; 16];
        if let Some(title) = profile.titles().next() {
            for (place, word) in profiles.lexicon.significant(title).enumerate() {
                let slot = &mut words[place.min(15)];
                *slot = slot.rotate_left(3) ^ (word.key as u16 | 1);
            }
        }
        (
            words,
            profile.year,
            profile.documents.first().map(|it| it.stem),
        )
    };
    let mut order: Vec<u32> = (0..profiles.all.len() as u32).collect();
    order.par_sort_by_cached_key(key);
    order
}

fn blocks(profile: &Profile, lexicon: &Lexicon) -> SmallVec<[u64; 16]> {
    let block = |first: u32, second: u32| u64::from(first) << 32 | u64::from(second);
    let surname = profile.name.as_ref().map(|name| hash(&name.skeleton));
    let mut blocks = SmallVec::new();
    for title in profile.titles() {
        let mut first = lexicon.significant(title).map(|word| word.key);
        let start = first.next().unwrap_or(0);
        // "Beowulf" is to meet "Beowulf : a new translation".
        let is_one_word = title.main_signature.count_ones() == 1;
        blocks.push(block(
            start,
            if is_one_word {
                0
            } else {
                first.next().unwrap_or(0)
            },
        ));
        let [rarest, next] = two_rarest(title, lexicon);
        blocks.push(block(rarest.min(next), rarest.max(next)));
        if let Some(surname) = surname {
            let words = lexicon.significant(title).take(FIRST_WORDS);
            blocks.extend(words.map(|word| block(surname, word.key)));
        }
    }
    if let Some(piece) = &profile.piece {
        for key in musical_keys(piece) {
            let composers = surname.into_iter().chain([profile.creator]);
            blocks.extend(composers.map(|composer| block(composer, hash(&key))));
        }
    }
    let numbers = profile
        .documents
        .iter()
        .map(|it| it.stem)
        .chain([profile.isbn]);
    blocks.extend(
        numbers
            .filter(|&number| number != 0)
            .map(|number| block(0, number)),
    );
    blocks
}

/// A word that no other title has leads to none.
fn two_rarest(title: &Title, lexicon: &Lexicon) -> [u32; 2] {
    let shared = lexicon
        .significant(title)
        .filter(|word| word.titles > 1 && word.number.is_none());
    let mut words: SmallVec<[(u32, u32); 32]> =
        shared.map(|word| (word.titles, word.key)).collect();
    words.sort_unstable();
    words.dedup();
    let first = lexicon.significant(title).next().map_or(0, |word| word.key);
    [0, 1].map(|at| words.get(at).map_or(first, |&(_, key)| key))
}

fn musical_keys(piece: &Piece) -> Vec<String> {
    let mut keys = Vec::new();
    for number in &piece.numbers {
        keys.push(format!("{} {}", number.catalogue, number.number));
    }
    if let Some(form) = piece.form {
        keys.push(format!("{form} for {:?}", piece.media));
        keys.extend(piece.serial_number.map(|number| format!("{form} {number}")));
        keys.extend(piece.key.map(|key| format!("{form} in {}", key.tonic)));
    }
    keys
}

/// A quick test, which lets through every pair that a full comparison could join.
fn may_agree(a: &Profile, b: &Profile) -> bool {
    let has_most_of = |one: &Title, other: &Title| {
        let shared = (one.main_signature & other.signature).count_ones();
        let shared_in_all = (one.signature & other.signature).count_ones();
        shared * 2 >= one.main_signature.count_ones()
            && (shared_in_all * 2 >= one.signature.count_ones()
                || one.main_signature == other.main_signature)
    };
    let is_near = |one: &Title| {
        b.titles()
            .any(|other| has_most_of(one, other) || has_most_of(other, one))
    };
    a.piece.is_some() && b.piece.is_some() || a.titles().any(is_near)
}
