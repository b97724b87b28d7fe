//! Which of the drafts that have one key gives their entity its name.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::headings;
use super::records::{Record, Records};
use crate::map::{Draft, Evidence, Slot, Sort, Standing};
use crate::model::{Attribute, Kind, title};
use crate::text::Digest;

/// What one draft is to its entity.
#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(2))]
pub(super) struct Use {
    /// The place of its key.
    pub entity: u32,
    /// It is of the best sort, in the commonest spelling.
    pub gives_name: bool,
    /// An earlier draft says just the same.
    pub is_repeat: bool,
}

/// A draft, in an order that brings together those of one entity, and of one name within it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked {
    key: Digest,
    rank: u8,
    spelling: u64,
    /// Its place among all drafts.
    place: u32,
    content: u64,
    is_work: bool,
}

pub(super) struct Uses {
    /// Each key once, in order.
    pub keys: Vec<Digest>,
    /// The use of every draft in turn.
    all: Vec<Use>,
    /// The place there of each record's first draft.
    starts: Vec<u32>,
}

/// The rank of an authority record's heading, which has the last word.
const AUTHORIZED: u8 = 9;
/// From this rank on, a work's name is a uniform or original title.
const GIVEN: u8 = 2;

impl Uses {
    pub fn new(records: &Records, keys: Vec<Vec<Digest>>) -> io::Result<Self> {
        let (mut starts, mut count) = (Vec::with_capacity(keys.len()), 0);
        for keys in &keys {
            starts.push(count as u32);
            count += keys.len();
        }
        let heading = |draft| Ranked::new(draft, Sort::Bibliographic);
        let headings: Vec<Ranked> = records.headings.par_iter().map(heading).collect();
        let find = |record: Record<'_>, found: &mut Vec<Ranked>| {
            for (slot, draft) in record.slots() {
                let key = keys[record.at][slot.index()];
                let ranked = match draft.heading() {
                    Some(heading) => headings[heading.number],
                    None => Ranked::new(draft, record.sort),
                };
                found.push(Ranked {
                    key,
                    place: starts[record.at] + slot.0,
                    ..ranked
                });
            }
        };
        let mut ranked = Vec::with_capacity(count);
        records.pass(records.all(), find, |it| ranked.push(it))?;
        drop((keys, headings));
        ranked.par_sort_unstable();

        let mut uses = Self {
            keys: Vec::new(),
            all: vec![Use::default(); count],
            starts,
        };
        for group in ranked.chunk_by(|a, b| a.key == b.key) {
            let namer = namer(group, |place| uses.title_at(place, records))?;
            uses.add(group, namer);
        }
        Ok(uses)
    }

    pub fn get(&self, record: usize, slot: Slot) -> Use {
        self.all[self.starts[record] as usize + slot.index()]
    }

    fn add(&mut self, group: &[Ranked], namer: Option<u32>) {
        let mut previous: Option<&Ranked> = None;
        for draft in group {
            self.all[draft.place as usize] = Use {
                entity: self.keys.len() as u32,
                gives_name: namer == Some(draft.place),
                is_repeat: previous
                    .is_some_and(|it| it.has_name_of(draft) && it.content == draft.content),
            };
            previous = Some(draft);
        }
        self.keys.push(group[0].key);
    }

    /// The key of a draft's title.
    fn title_at(&self, place: u32, records: &Records) -> io::Result<String> {
        let at = self.starts.partition_point(|&start| start <= place) - 1;
        let record = records.get(at)?;
        let work = record.entity(Slot(place - self.starts[at]));
        Ok(title::key(work.first(Attribute::Title).unwrap_or("")))
    }
}

impl Ranked {
    /// With no key or place yet.
    fn new(draft: &Draft, sort: Sort) -> Self {
        Self {
            key: Digest(0),
            rank: rank(draft, sort),
            spelling: spelling(draft).0 as u64 >> 8,
            place: 0,
            content: xxh3_64(draft.entity.attributes.as_packed().as_bytes()),
            is_work: draft.entity.kind == Kind::Work,
        }
    }

    fn has_name_of(&self, other: &Self) -> bool {
        self.rank == other.rank && self.spelling == other.spelling
    }
}

/// The place of the draft that names an entity: of the best rank, in the commonest spelling.
fn namer(group: &[Ranked], title: impl Fn(u32) -> io::Result<String>) -> io::Result<Option<u32>> {
    let merit = |run: &&[Ranked]| (run[0].rank, run.len(), Reverse(run[0].spelling));
    let runs = || group.chunk_by(Ranked::has_name_of);
    let Some(best) = runs().max_by_key(merit) else {
        return Ok(None);
    };
    if best.len() == group.len() || best[0].rank == AUTHORIZED || !best[0].is_work {
        return Ok(Some(best[0].place));
    }
    let of_runs: Vec<String> = runs()
        .map(|run| title(run[0].place))
        .collect::<io::Result<_>>()?;
    let mut titles: BTreeMap<&str, Tally> = BTreeMap::new();
    for (run, title) in runs().zip(&of_runs) {
        let tally = titles.entry(title).or_default();
        tally.drafts += run.len();
        tally.rank = tally.rank.max(run[0].rank);
    }
    let usual = usual_title(&titles);
    let runs = runs().zip(&of_runs);
    let usual = runs.filter_map(|(run, title)| (usual == Some(title)).then_some(run));
    Ok(usual.max_by_key(merit).map(|run| run[0].place))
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
fn usual_title<'a>(titles: &BTreeMap<&'a str, Tally>) -> Option<&'a str> {
    let merit = |(_, tally): &(&&str, &Tally)| (tally.rank.min(GIVEN), tally.drafts, tally.rank);
    let (best, _) = titles.iter().max_by_key(merit)?;
    let is_near = |(title, _): &(&&str, &Tally)| {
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
