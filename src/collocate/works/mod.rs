//! Which works are the same. `docs/grouping.md` says it in a cataloguer's words.
//!
//! Each mention of a work is one of the `nodes`, with a `filing` under one creator and title, which
//! `refiling`, `originals`, `title_stories` and `numberings` may change in the light of other
//! records. Then nodes are joined in two passes, and never against the cataloguer's `overrides`:
//!
//! 1. The `joiner` joins what is certain: one identifier, one filing, one of the `links`, or a
//!    heading of `compositions` that fits its record.
//! 2. The rest is `weighed`. Each node has a `profile`, whose titles are `clauses` of words in one
//!    `spelling` from one `lexicon`, or for `music` its form and numbers. Two `candidates` stay
//!    apart if they have one of the `conflicts`. Otherwise a `comparison`, mostly of their
//!    `wording`, gives the features, and those may show mere `siblings`.
//!
//! Each join is kept with its reason, for the `explanation` and the `review`. Before all this,
//! `collections` parts records from a uniform title that names more than they have. After it,
//! `derived` relates adaptations and parts to their sources.

mod candidates;
mod clauses;
mod collections;
mod comparison;
mod compositions;
mod conflicts;
mod derived;
mod explanation;
mod filing;
mod joiner;
mod lexicon;
mod links;
mod mentions;
mod music;
mod nodes;
mod numberings;
mod originals;
mod overrides;
mod profile;
mod refiling;
mod review;
mod siblings;
mod spelling;
mod title_stories;
mod weighed;
mod wording;

use std::io;

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

pub(super) use self::collections::divide_collections;
use self::joiner::Joiner;
pub(crate) use self::mentions::Grouping;
use self::mentions::Joined;
use self::nodes::{Node, Place};
pub(crate) use self::overrides::Overrides;
use self::profile::Profiles;
use super::Options;
use super::keys::Keys;
use super::records::Records;
use super::references::Link;
use super::sets::Sets;
use crate::diagnostic::Diagnostics;
use crate::model::{Catalogue, Relationship};
use crate::text::Digest;

pub(super) struct Outcome {
    pub relationships: Vec<(Digest, Relationship, Digest)>,
    /// The evidence, if the options ask for it.
    pub joined: Option<Joined>,
}

/// Gives each draft of a work its key.
pub(super) fn join(
    records: &Records,
    catalogue: &Catalogue,
    links: &[Link],
    options: &Options,
    keys: &mut Keys,
    diagnostics: &mut Diagnostics,
) -> io::Result<Outcome> {
    let mut nodes = nodes::all(records, catalogue, keys)?;
    refiling::refile(&mut nodes);
    let profiles = Profiles::new(&mut nodes, records, keys)?;
    let decisions = options.overrides.resolve(records, &nodes, diagnostics)?;

    let mut joiner = Joiner::new(&nodes, &decisions);
    joiner.by_identifier();
    joiner.by_filing();
    links::join(&mut joiner, links, &profiles);
    compositions::join_own_works(&mut joiner);
    joiner.keep_from_parts();
    let pairs = weighed::join(&mut joiner, &profiles, &options.weights);
    let pairs = options.grouping.is_some().then_some(pairs);
    let Joiner {
        mut sets,
        joins,
        leaving,
        ..
    } = joiner;

    let shared = shared_keys(&nodes, &mut sets, &leaving, keys);
    let relationships = derived::relationships(&nodes, &shared, &profiles);
    let mut claims = Vec::new();
    for (node, &key) in nodes.iter().zip(&shared) {
        match node.place {
            Place::Record(record, slot) => keys.set(record, slot, key),
            Place::Declared(handle) => claims.push((key, handle)),
        }
    }
    keys.declare(claims);
    let joined = pairs.map(|pairs| Joined {
        nodes: nodes
            .into_iter()
            .map(|node| (node.place, node.filing))
            .collect(),
        keys: shared,
        joins,
        splits: decisions.splits,
        pairs,
        profiles,
    });
    Ok(Outcome {
        relationships,
        joined,
    })
}

/// How well a node's key serves as that of its set. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    is_leaving: bool,
    is_transcribed: bool,
    standing: crate::map::Standing,
    is_qualified: bool,
    key: Digest,
    node: u32,
}

/// A set's key is that of its best title, unless another set has it after a split.
fn shared_keys(
    nodes: &[Node],
    sets: &mut Sets,
    leaving: &HashSet<usize>,
    keys: &mut Keys,
) -> Vec<Digest> {
    let alone = |node: &Node| match node.place {
        Place::Record(record, slot) if !node.is_distinctive => keys.get(record, slot),
        _ => node.filing.key(),
    };
    let claim = |(at, node): (usize, &Node)| Claim {
        is_leaving: leaving.contains(&at),
        is_transcribed: !node.is_uniform,
        standing: node.filing.standing,
        is_qualified: !node.filing.qualifier.is_empty(),
        key: alone(node),
        node: at as u32,
    };
    let mut claims: Vec<Claim> = nodes.par_iter().enumerate().map(claim).collect();
    claims.par_sort_unstable();
    // For each set, the node with the best claim. For each key, the set that has it.
    let mut first_of_set: Vec<Option<u32>> = vec![None; nodes.len()];
    let mut holders = HashMap::new();
    let mut shared = vec![Digest(0); nodes.len()];
    for Claim { key, node, .. } in claims {
        let (at, root) = (node as usize, sets.root(node as usize));
        let is_holder = *holders.entry(key).or_insert(root) == root;
        shared[at] = match (first_of_set[root], nodes[at].place) {
            (Some(first), _) => shared[first as usize],
            (None, Place::Record(record, slot)) if !is_holder => keys.get(record, slot),
            (None, _) => key,
        };
        first_of_set[root].get_or_insert(node);
        keys.add_alias(shared[at], key);
        if nodes[at].is_composition_alone() {
            let former = keys.former.entry(shared[at]).or_default();
            former.push(nodes[at].filing.key());
        }
    }
    shared
}
