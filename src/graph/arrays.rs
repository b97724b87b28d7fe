//! A graph's terms and triples in memory.

use std::sync::OnceLock;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::Id;
use super::terms::Terms;

/// What a planner needs to know of a predicate, and where its triples are in their order.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Predicate {
    pub id: Id,
    pub(super) start: u32,
    pub triples: u32,
    /// How many different ones it has.
    pub subjects: u32,
    pub objects: u32,
}

pub(super) struct Arrays {
    pub terms: Terms,
    pub spo: Vec<[Id; 3]>,
    /// Where the triples of each subject start in `spo`.
    pub starts: Vec<u32>,
    /// Writing a dump never needs it.
    by_predicate: OnceLock<ByPredicate>,
}

pub(super) struct ByPredicate {
    /// The triples as predicate, object, subject.
    pub pos: Vec<[Id; 3]>,
    pub predicates: Vec<Predicate>,
}

impl Arrays {
    pub fn new(terms: Terms, spo: Vec<[Id; 3]>) -> Self {
        let mut starts = Vec::with_capacity(terms.len() + 1);
        for (at, [subject, ..]) in (0..).zip(&spo) {
            starts.resize(subject.index() + 1, at);
        }
        starts.resize(terms.len() + 1, spo.len() as u32);
        Self {
            terms,
            spo,
            starts,
            by_predicate: OnceLock::new(),
        }
    }

    pub fn by_predicate(&self) -> &ByPredicate {
        self.by_predicate
            .get_or_init(|| ByPredicate::new(&self.spo))
    }
}

impl ByPredicate {
    /// Puts each triple straight among those of its predicate, so that only these need sorting.
    fn new(spo: &[[Id; 3]]) -> Self {
        let mut predicates = count(spo);
        let mut places: HashMap<Id, usize> = predicates
            .iter()
            .map(|it| (it.id, it.start as usize))
            .collect();
        let mut pos = vec![[Id::new(0); 3]; spo.len()];
        for run in runs(spo) {
            let place = places.entry(run[0][1]).or_default();
            for &[subject, predicate, object] in run {
                pos[*place] = [predicate, object, subject];
                *place += 1;
            }
        }
        for predicate in &mut predicates {
            let rows = &mut pos[predicate.range()];
            rows.par_sort_unstable_by_key(|&[_, object, subject]| Id::pair(object, subject));
            predicate.objects = rows.chunk_by(|a, b| a[1] == b[1]).count() as u32;
        }
        Self { pos, predicates }
    }
}

impl Predicate {
    pub(super) fn range(&self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.triples as usize
    }
}

/// The triples of each subject and predicate.
fn runs(spo: &[[Id; 3]]) -> impl Iterator<Item = &[[Id; 3]]> {
    spo.chunk_by(|a, b| a[0] == b[0] && a[1] == b[1])
}

/// Each predicate in order, with all but its number of objects.
fn count(spo: &[[Id; 3]]) -> Vec<Predicate> {
    let mut by_id: HashMap<Id, Predicate> = HashMap::new();
    for run in runs(spo) {
        let id = run[0][1];
        let predicate = by_id.entry(id).or_insert(Predicate {
            id,
            start: 0,
            triples: 0,
            subjects: 0,
            objects: 0,
        });
        predicate.triples += run.len() as u32;
        predicate.subjects += 1;
    }
    let mut predicates: Vec<Predicate> = by_id.into_values().collect();
    predicates.sort_unstable_by_key(|predicate| predicate.id);
    let mut start = 0;
    for predicate in &mut predicates {
        predicate.start = start;
        start += predicate.triples;
    }
    predicates
}
