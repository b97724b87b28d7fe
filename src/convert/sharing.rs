//! Lets records share one copy of a heading that they spell alike, as most headings are.

use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashTable;

use crate::map::{Description, Draft, Evidence};

/// Each with the fingerprint of its attributes.
type Shard = Mutex<HashTable<(u64, Arc<Draft>)>>;

/// In several tables, so that threads seldom wait for each other.
#[derive(Default)]
pub(super) struct Headings([Shard; 32]);

impl Headings {
    pub fn share(&self, description: &mut Description) {
        let is_heading = |draft: &&mut Arc<Draft>| matches!(draft.evidence, Evidence::Heading);
        for draft in description.drafts.iter_mut().filter(is_heading) {
            let hash = draft.entity.attributes.fingerprint();
            let shard = &self.0[(hash >> 32) as usize % self.0.len()];
            let is_same = |(own, known): &(u64, Arc<Draft>)| {
                *own == hash
                    && (known.entity.kind, &known.entity.attributes, &known.authority_numbers)
                        == (draft.entity.kind, &draft.entity.attributes, &draft.authority_numbers)
            };
            let mut table = shard.lock().unwrap_or_else(PoisonError::into_inner);
            *draft = table
                .entry(hash, is_same, |it| it.0)
                .or_insert_with(|| (hash, draft.clone()))
                .get()
                .1
                .clone();
        }
    }
}
