//! Lets records share one copy of a heading that they spell alike, as most headings are.

use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashMap;

use crate::map::{Description, Draft, Evidence};
use crate::text::Digest;

/// By a digest of all that the draft says, which spares a look at the draft itself.
type Shard = Mutex<HashMap<Digest, Arc<Draft>>>;

/// In several tables, so that threads seldom wait for each other.
#[derive(Default)]
pub(super) struct Headings([Shard; 32]);

impl Headings {
    pub fn share(&self, description: &mut Description) {
        let is_heading = |draft: &&mut Arc<Draft>| matches!(draft.evidence, Evidence::Heading);
        for draft in description.drafts.iter_mut().filter(is_heading) {
            let own = [draft.entity.kind.key(), draft.entity.attributes.as_packed()];
            let numbers = draft.authority_numbers.iter().map(|number| &**number);
            let digest = Digest::of(own.into_iter().chain(numbers));
            let shard = &self.0[digest.0 as usize % self.0.len()];
            let mut table = shard.lock().unwrap_or_else(PoisonError::into_inner);
            *draft = table.entry(digest).or_insert_with(|| draft.clone()).clone();
        }
    }
}
