//! A translation that names no original takes the one that other records with its title name.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use super::filing::{Basis, Filing};
use super::nodes::Node;
use crate::collocate::headings::extends;
use crate::map::{Form, Standing};
use crate::model::title;
use crate::text::Digest;

/// The share of records that must agree on an original title. Less may be two works of one title.
const AGREEMENT: f64 = 2.0 / 3.0;

/// An original title that records give for one title proper.
struct Original {
    title: CompactString,
    records: usize,
    first_node: u32,
}

#[derive(Default)]
struct Concordance {
    /// By creator, title proper and language.
    originals: HashMap<Digest, Vec<Original>>,
    /// How many records give each title as an original.
    times_given: HashMap<Digest, usize>,
    /// The titles that some record has as its own, or refers to.
    attested: HashSet<Digest>,
}

pub(super) fn by_original_titles(nodes: &mut [Node]) {
    let entries: Vec<Option<Digest>> = nodes.par_iter().map(|node| entry(&node.filing)).collect();
    let mut concordance = Concordance::default();
    for (at, (node, entry)) in nodes.iter().zip(&entries).enumerate() {
        concordance.add(at, &node.filing, *entry);
    }
    for (node, entry) in nodes.iter_mut().zip(entries) {
        if let Some(original) = entry.and_then(|entry| concordance.original_of(node, entry)) {
            node.filing
                .file_under(original.title.clone(), Basis::Taught(original.first_node));
        }
    }
}

/// Where the concordance has a title proper, if it can name one work.
fn entry(filing: &Filing) -> Option<Digest> {
    let is_telling = filing.is_personal
        && !filing.proper().is_empty()
        && filing.form != Form::Music
        && !title::is_collective(filing.proper());
    is_telling.then(|| {
        filing
            .with_title(filing.proper())
            .and(Digest::of([&filing.language]))
    })
}

impl Concordance {
    fn add(&mut self, at: usize, filing: &Filing, entry: Option<Digest>) {
        if filing.is_personal && (filing.is_own_title() || filing.standing == Standing::Referred) {
            self.attested.insert(filing.with_title(&filing.title));
        }
        if !matches!(filing.basis, Basis::Given(_)) {
            return;
        }
        *self.times_given.entry(filing.key()).or_default() += 1;
        let Some(mut entry) = entry.filter(|_| filing.qualifier.is_empty()) else {
            return;
        };
        // "Mexico (Gun laws)" is there to tell this one from others that are called "Mexico".
        if extends(&filing.title, filing.proper()) {
            entry = entry.and(Digest::of([filing.own_qualifier()]));
        }
        let originals = self.originals.entry(entry).or_default();
        match originals
            .iter_mut()
            .find(|it| filing.with_title(&it.title) == filing.key())
        {
            Some(original) => original.records += 1,
            None => originals.push(Original {
                title: filing.title.clone(),
                records: 1,
                first_node: at as u32,
            }),
        }
    }

    /// The title that the node should be filed under instead of its own.
    fn original_of(&self, node: &Node, entry: Digest) -> Option<&Original> {
        let filing = &node.filing;
        let qualified = entry.and(Digest::of([filing.own_qualifier()]));
        let originals = self
            .originals
            .get(&qualified)
            .or(self.originals.get(&entry))?;
        let all: usize = originals.iter().map(|it| it.records).sum();
        let usual = originals
            .iter()
            .find(|it| it.records as f64 >= all as f64 * AGREEMENT)?;
        // Of a work's two titles, each may be given as the original of the other.
        let times_given = |title: &str| self.times_given.get(&filing.with_title(title));
        if times_given(&filing.title) >= times_given(&usual.title) {
            return None;
        }
        let is_taken = if filing.is_own_title() {
            // A number there is most likely that of a volume.
            !filing.qualifier.contains(|c: char| c.is_ascii_digit())
        } else {
            // An original title that one record alone gives, against all the others, is a slip.
            !node.is_uniform
                && usual.records > 1
                && all == usual.records + 1
                && !self.attested.contains(&filing.key())
        };
        is_taken.then_some(usual)
    }
}
