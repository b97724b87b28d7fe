//! Publications with one filing that only their numbers tell apart.

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::nodes::Node;
use super::profile::digits;
use crate::map::Form;
use crate::model::title::{self, Class};
use crate::text::Digest;

/// One title under this many numbers is that of a run of reports or map sheets.
const RUN: usize = 3;

/// Some volumes have their number only beside their ISBN. One alone may be a book in a series.
pub(super) fn tell_volumes_apart(nodes: &mut [Node]) {
    // The one volume that has a filing, or `None` for several.
    let mut sole: HashMap<Digest, Option<u8>> = HashMap::new();
    for Node { filing, .. } in nodes.iter() {
        if let Some(volume) = filing.volume {
            sole.entry(filing.key())
                .or_insert(Some(volume))
                .take_if(|known| *known != volume);
        }
    }
    for Node { filing, .. } in nodes {
        match filing.volume {
            Some(volume) if sole[&filing.key()].is_none() => {
                filing.qualify(&format!("part {volume}"))
            }
            _ => filing.volume = None,
        }
    }
}

/// The publications with one filing in one series.
#[derive(Default)]
struct Run {
    /// The first few that differ.
    numbers: SmallVec<[CompactString; RUN]>,
    size: usize,
    may_be_reissued: bool,
}

/// Different numbers in one series are different works. But a series may reissue a book under a new
/// number, so two are enough only if no record has an edition statement or stands outside the series.
pub(super) fn tell_numbers_apart(nodes: &mut [Node]) {
    let key = |node: &Node| {
        let filing = &node.filing;
        let numbering = node
            .numbering
            .as_deref()
            .filter(|_| filing.is_own_title() && filing.genre.is_none());
        let key = filing.key();
        (
            key,
            numbering.map(|(series, _)| key.and(Digest::of([title::key(series)]))),
        )
    };
    let keys: Vec<(Digest, Option<Digest>)> = nodes.par_iter().map(key).collect();
    let mut sizes: HashMap<Digest, usize> = HashMap::new();
    for (node, (filing, _)) in nodes.iter().zip(&keys) {
        *sizes.entry(*filing).or_default() += usize::from(node.is_own);
    }
    let mut runs: HashMap<Digest, Run> = HashMap::new();
    for (node, (filing, run)) in nodes.iter().zip(&keys) {
        if let Some((run, (_, number))) = run
            .filter(|_| sizes[filing] > 1)
            .zip(node.numbering.as_deref())
        {
            runs.entry(run)
                .or_default()
                .add(node, title::words(number).into());
        }
    }
    for (node, (filing, run)) in nodes.iter_mut().zip(&keys) {
        if let Some((run, (_, number))) = run
            .and_then(|run| runs.get(&run))
            .zip(node.numbering.as_deref())
            && run.is_of_several_works(sizes[filing])
        {
            node.filing.qualify(&format!("no {}", title::words(number)));
            node.filing.is_of_run = true;
        }
    }
}

impl Run {
    fn add(&mut self, node: &Node, number: CompactString) {
        self.size += 1;
        // "Final report" says so little that any number tells.
        let is_common = |word| Class::Common.has(word) || Class::Function.has(word);
        let filing = &node.filing;
        let is_vague = filing.form == Form::Text
            && filing.qualifier.is_empty()
            && filing.title.split(' ').all(is_common);
        self.may_be_reissued |=
            !(node.is_in_series || is_vague) || !node.is_own || node.has_edition;
        if self.numbers.len() < RUN && !self.numbers.contains(&number) {
            self.numbers.push(number);
        }
    }

    /// `filed` publications have its filing.
    fn is_of_several_works(&self, filed: usize) -> bool {
        match &self.numbers[..] {
            [one, other] => {
                !self.may_be_reissued && self.size == filed && digits(one) != digits(other)
            }
            numbers => numbers.len() == RUN,
        }
    }
}
