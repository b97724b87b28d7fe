//! Which of the drafts that have one key gives their entity its name.

use std::cmp::Reverse;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::headings;
use crate::map::{Description, Draft, Evidence, Sort, Standing};
use crate::model::{Attribute, Kind};
use crate::text::Digest;

/// What one draft is to its entity.
#[derive(Clone, Copy, Default)]
pub(super) struct Use {
    /// The place of its key.
    pub entity: u32,
    /// It is of the best sort, in the commonest spelling.
    pub gives_name: bool,
    /// An earlier draft says just the same.
    pub is_repeat: bool,
}

/// The keys in order, and the use of every draft in turn.
pub(super) fn uses(descriptions: &[Description], keys: &[Vec<Digest>]) -> (Vec<Digest>, Vec<Use>) {
    let drafts = descriptions
        .iter()
        .zip(keys)
        .flat_map(|(description, keys)| {
            description
                .drafts
                .iter()
                .zip(keys)
                .map(|(draft, key)| (key, &**draft, description.sort))
        });
    let drafts: Vec<_> = drafts.collect();
    let rank = |(at, (key, draft, sort)): (usize, (&Digest, &Draft, Sort))| {
        let name = u64::from(rank(draft, sort)) << 56 | spelling(draft).0 as u64 >> 8;
        (
            [(key.0 >> 64) as u64, key.0 as u64],
            name,
            at as u32,
            xxh3_64(draft.entity.attributes.as_packed().as_bytes()),
        )
    };
    let mut ranked: Vec<_> = drafts.into_par_iter().enumerate().map(rank).collect();
    ranked.par_sort_unstable();
    let (mut sorted, mut uses) = (Vec::new(), vec![Use::default(); ranked.len()]);
    for group in ranked.chunk_by(|a, b| a.0 == b.0) {
        let entity = sorted.len() as u32;
        sorted.push(Digest(
            u128::from(group[0].0[0]) << 64 | u128::from(group[0].0[1]),
        ));
        let spellings = group.chunk_by(|a, b| a.1 == b.1);
        let best = spellings
            .max_by_key(|run| (run[0].1 >> 56, run.len(), Reverse(run[0].1)))
            .map(|run| run[0].2);
        for (place, &(_, name, at, content)) in group.iter().enumerate() {
            let is_repeat = group[..place]
                .last()
                .is_some_and(|it| (it.1, it.3) == (name, content));
            uses[at as usize] = Use {
                entity,
                gives_name: best == Some(at),
                is_repeat,
            };
        }
    }
    (sorted, uses)
}

fn rank(draft: &Draft, sort: Sort) -> u8 {
    let dates = || draft.entity.first(Attribute::Dates);
    match &draft.evidence {
        Evidence::Authority(_) => 9,
        Evidence::Titles(titles) => match (&titles.given, titles.standing) {
            (_, Standing::Own) if sort == Sort::Authority => 9,
            (Some(given), Standing::Own) if given.is_uniform => 4,
            (Some(given), _) => 2 + u8::from(given.is_uniform),
            (None, standing) => u8::from(standing != Standing::Referred),
        },
        Evidence::Realization(_) => u8::from(draft.entity.first(Attribute::Title).is_some()),
        // The fullest dates.
        _ => dates().map_or(0, |dates| 1 + u8::from(!dates.ends_with('-'))),
    }
}

fn spelling(draft: &Draft) -> Digest {
    let naming = draft
        .entity
        .attributes
        .iter()
        .filter(|(key, _)| is_naming(draft.entity.kind, *key));
    Digest::of(naming.flat_map(|(key, value)| [key.key(), value]))
}

/// Whether an attribute is one that merged drafts have in spellings of their own.
pub(super) fn is_naming(kind: Kind, attribute: Attribute) -> bool {
    match kind {
        Kind::Work => matches!(attribute, Attribute::Label | Attribute::Title),
        Kind::Expression => {
            matches!(
                attribute,
                Attribute::Title | Attribute::Language | Attribute::Scale
            )
        }
        Kind::Manifestation | Kind::Item => false,
        _ => {
            matches!(attribute, Attribute::Label | Attribute::PreferredLabel)
                || headings::attributes(kind).contains(&attribute)
        }
    }
}
