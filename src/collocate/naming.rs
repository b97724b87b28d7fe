//! Which of the drafts that have one key gives their entity its name.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::headings;
use crate::map::{Description, Draft, Evidence, Sort, Standing};
use crate::model::{Attribute, Kind, title};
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

/// A draft, in an order that brings together those of one entity, and of one name within it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Ranked {
    /// In two halves, which take less room.
    key: [u64; 2],
    rank: u8,
    spelling: u64,
    /// Its place among all drafts.
    place: u32,
    content: u64,
}

/// The rank of an authority record's heading, which has the last word.
const AUTHORIZED: u8 = 9;
/// From this rank on, a work's name is a uniform or original title.
const GIVEN: u8 = 2;

/// The keys in order, and the use of every draft in turn.
pub(super) fn uses(descriptions: &[Description], keys: &[Vec<Digest>]) -> (Vec<Digest>, Vec<Use>) {
    let mut drafts = Vec::with_capacity(keys.iter().map(Vec::len).sum());
    for (description, keys) in descriptions.iter().zip(keys) {
        for (draft, key) in description.drafts.iter().zip(keys) {
            drafts.push((&**draft, key, description.sort));
        }
    }
    let ranked = |(place, &(draft, key, sort)): (usize, &(&Draft, &Digest, Sort))| Ranked {
        key: [(key.0 >> 64) as u64, key.0 as u64],
        rank: rank(draft, sort),
        spelling: spelling(draft).0 as u64 >> 8,
        place: place as u32,
        content: xxh3_64(draft.entity.attributes.as_packed().as_bytes()),
    };
    let mut ranked: Vec<Ranked> = drafts.par_iter().enumerate().map(ranked).collect();
    ranked.par_sort_unstable();

    let (mut sorted, mut uses) = (Vec::new(), vec![Use::default(); ranked.len()]);
    for group in ranked.chunk_by(|a, b| a.key == b.key) {
        let namer = namer(group, |ranked| drafts[ranked.place as usize].0);
        let mut previous: Option<&Ranked> = None;
        for draft in group {
            uses[draft.place as usize] = Use {
                entity: sorted.len() as u32,
                gives_name: namer == Some(draft.place),
                is_repeat: previous
                    .is_some_and(|it| it.has_name_of(draft) && it.content == draft.content),
            };
            previous = Some(draft);
        }
        let [high, low] = group[0].key;
        sorted.push(Digest(u128::from(high) << 64 | u128::from(low)));
    }
    (sorted, uses)
}

impl Ranked {
    fn has_name_of(&self, other: &Self) -> bool {
        self.rank == other.rank && self.spelling == other.spelling
    }
}

/// The place of the draft that names an entity: of the best rank, in the commonest spelling.
fn namer<'a>(group: &[Ranked], draft: impl Fn(&Ranked) -> &'a Draft) -> Option<u32> {
    let merit = |run: &&[Ranked]| (run[0].rank, run.len(), Reverse(run[0].spelling));
    let runs = || group.chunk_by(Ranked::has_name_of);
    let best = runs().max_by_key(merit)?;
    if best.len() == group.len()
        || best[0].rank == AUTHORIZED
        || draft(&best[0]).entity.kind != Kind::Work
    {
        return Some(best[0].place);
    }
    let title =
        |run: &[Ranked]| title::key(draft(&run[0]).entity.first(Attribute::Title).unwrap_or(""));
    let mut titles: BTreeMap<String, Tally> = BTreeMap::new();
    for run in runs() {
        let tally = titles.entry(title(run)).or_default();
        tally.drafts += run.len();
        tally.rank = tally.rank.max(run[0].rank);
    }
    let usual = usual_title(&titles)?;
    let best = runs().filter(|run| title(run) == usual).max_by_key(merit)?;
    Some(best[0].place)
}

/// The drafts that call a work by one title.
#[derive(Default)]
struct Tally {
    drafts: usize,
    /// The best among them.
    rank: u8,
}

/// What most records call a work. Translations may outnumber the original, so a uniform or original
/// title goes first, unless it is a slip for a commoner one.
fn usual_title(titles: &BTreeMap<String, Tally>) -> Option<&str> {
    let merit = |(_, tally): &(&String, &Tally)| (tally.rank.min(GIVEN), tally.drafts, tally.rank);
    let (best, _) = titles.iter().max_by_key(merit)?;
    let is_near = |(title, _): &(&String, &Tally)| {
        title.len().abs_diff(best.len()) <= 2
            && strsim::osa_distance(title, best) <= 1 + best.len() / 20
    };
    let (usual, _) = titles
        .iter()
        .filter(is_near)
        .max_by_key(|(_, tally)| (tally.drafts, tally.rank))?;
    Some(usual)
}

fn rank(draft: &Draft, sort: Sort) -> u8 {
    let dates = || draft.entity.first(Attribute::Dates);
    match &draft.evidence {
        Evidence::Authority(_) => AUTHORIZED,
        Evidence::Titles(titles) => match (&titles.given, titles.standing) {
            (_, Standing::Own) if sort == Sort::Authority => AUTHORIZED,
            (Some(given), Standing::Own) if given.is_uniform => GIVEN + 2,
            (Some(given), _) => GIVEN + u8::from(given.is_uniform),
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
