//! Joins the works that no key or link has joined, by the weight of the evidence.
//!
//! The `candidates` are compared, and those with no conflict joined, the surest first. Two sets are
//! joined only if no two of their profiles conflict, so a vague title cannot bridge two works.

use hashbrown::HashMap;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::candidates;
use super::comparison::compare;
use super::conflicts::Conflict;
use super::joiner::{Joiner, Reason};
use super::profile::Profiles;
use super::wording::Wording;
use crate::collocate::weighing::{Feature, Features, Material, Weights};

/// A pair whose sum by the priors is lower is no match and no rival, and teaches a fitting nothing.
const HOPELESS: f32 = -7.0;
/// A rival may fit by this much less.
const NEARLY: f32 = 2.0;
/// How many of a profile's best partners can be rivals.
const RIVALS: usize = 8;
/// How many verdicts on rivals a thread keeps.
const REMEMBERED: usize = 1 << 16;
/// How many profiles of a set are checked for conflicts.
const WITNESSES: usize = 24;

/// How many candidates are compared at a time, since gathering their results copies them.
const BATCH: usize = 1 << 16;

/// What settles which of two rivals is meant.
const CONFIRMING: [Feature; 6] = [
    Feature::SameTitle,
    Feature::Respelled,
    Feature::Uniform,
    Feature::SameNumber,
    Feature::NearNumber,
    Feature::SamePages,
];

/// Two nodes that were compared.
pub(super) struct Pair {
    profiles: [u32; 2],
    pub nodes: [usize; 2],
    pub features: Features,
    /// Whether it weighed enough, but would have joined works that conflict.
    pub is_blocked: bool,
}

pub(super) fn join(joiner: &mut Joiner<'_>, profiles: &Profiles, weights: &Weights) -> Vec<Pair> {
    let roots: Vec<usize> = profiles
        .all
        .iter()
        .map(|it| joiner.sets.root(it.node))
        .collect();
    let compared = |pair: [u32; 2]| {
        let [a, b] = pair.map(|at| &profiles.all[at as usize]);
        let is_open = roots[pair[0] as usize] != roots[pair[1] as usize]
            && Conflict::between(a, b, &profiles.lexicon).is_none();
        let features = is_open.then(|| compare(a, b, &profiles.lexicon))??;
        let pair = Pair {
            profiles: pair,
            nodes: [a.node, b.node],
            features,
            is_blocked: false,
        };
        (weights.prior_sum(features) > HOPELESS).then_some(pair)
    };
    let mut pairs = Vec::new();
    for batch in candidates::pairs(profiles).chunks(BATCH) {
        pairs.par_extend(batch.par_iter().copied().filter_map(compared));
    }
    mark_rivals(&mut pairs, profiles, &roots, weights);
    pairs.par_sort_by_cached_key(|pair| (-100.0 * weights.margin(pair.features)) as i32);

    let mut members: HashMap<usize, SmallVec<[u32; 4]>> = HashMap::new();
    for (at, &root) in roots.iter().enumerate() {
        let known = members.entry(root).or_default();
        if known.len() < WITNESSES {
            known.push(at as u32);
        }
    }
    for pair in pairs
        .iter_mut()
        .take_while(|it| weights.margin(it.features) >= 0.0)
    {
        let [a, b] = pair.nodes.map(|node| joiner.sets.root(node));
        if a == b {
            continue;
        }
        pair.is_blocked = have_conflict(&members[&a], &members[&b], profiles)
            || !joiner.join(pair.nodes[0], pair.nodes[1], Reason::Weighed(pair.features));
        if !pair.is_blocked {
            let others = members.remove(&b).unwrap_or_default();
            let all = members.entry(a).or_default();
            all.extend(others);
            all.truncate(WITNESSES);
        }
    }
    pairs
}

fn have_conflict(one: &[u32], other: &[u32], profiles: &Profiles) -> bool {
    for &a in one {
        for &b in other {
            let [a, b] = [a, b].map(|at| &profiles.all[at as usize]);
            if Conflict::between(a, b, &profiles.lexicon).is_some() {
                return true;
            }
        }
    }
    false
}

/// A profile's pair with another.
struct Partner {
    of: u32,
    other: u32,
    sum: f32,
    pair: u32,
}

/// "Flood study" fits both "Flood study : Ada" and "Flood study : Bell", and so is likely neither.
fn mark_rivals(pairs: &mut [Pair], profiles: &Profiles, roots: &[usize], weights: &Weights) {
    let mut partners = Vec::with_capacity(pairs.len() * 2);
    for (at, pair) in pairs.iter().enumerate() {
        let ([a, b], sum) = (pair.profiles, weights.prior_sum(pair.features));
        partners.push(Partner {
            of: a,
            other: b,
            sum,
            pair: at as u32,
        });
        partners.push(Partner {
            of: b,
            other: a,
            sum,
            pair: at as u32,
        });
    }
    partners.par_sort_unstable_by(|a, b| {
        let by_sum = b.sum.total_cmp(&a.sum);
        a.of.cmp(&b.of).then(by_sum).then(a.pair.cmp(&b.pair))
    });
    // The editions of a work meet the same rivals, and most often stand near each other.
    let rivalled = |known: &mut HashMap<[u32; 2], bool>, partners: &[Partner]| {
        if known.len() > REMEMBERED {
            known.clear();
        }
        let mut found = Vec::new();
        for partner in partners {
            let is_rival = |rival: &Partner| {
                rival.sum >= partner.sum - NEARLY
                    && roots[rival.other as usize] != roots[partner.other as usize]
                    && *known
                        .entry([partner.other, rival.other])
                        .or_insert_with_key(|&[a, b]| are_at_odds(a, b, profiles))
            };
            if partners.iter().take(RIVALS).any(is_rival) {
                found.push(partner.pair);
            }
        }
        found
    };
    let groups = partners.par_chunk_by(|a, b| a.of == b.of);
    let found = groups.map_init(HashMap::new, rivalled).flatten_iter();
    for at in found.collect::<Vec<u32>>() {
        let features = &mut pairs[at as usize].features;
        features.add(Feature::Rival);
        // A modern subtitle stays the same from edition to edition, so two are two works.
        let is_modern = matches!(features.material, Material::Books | Material::Reports);
        let is_confirmed = features.has_any(&CONFIRMING);
        features.add_if(Feature::Unconfirmed, is_modern && !is_confirmed);
    }
}

/// Whether two profiles are plainly of different works.
fn are_at_odds(a: u32, b: u32, profiles: &Profiles) -> bool {
    let [a, b] = [a, b].map(|at| &profiles.all[at as usize]);
    if Conflict::between(a, b, &profiles.lexicon).is_some() {
        return true;
    }
    if super::comparison::material(a, b) == Material::Music {
        return false;
    }
    let agrees =
        |wording: Wording| !wording.have_own_words && wording.level != Feature::SubtitlesDiffer;
    !a.titles().any(|one| {
        b.titles()
            .any(|other| Wording::of(one, other, &profiles.lexicon).is_some_and(agrees))
    })
}
