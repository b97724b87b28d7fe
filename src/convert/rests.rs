//! Keeps the part of each record that grouping does not need: in memory while the budget lasts,
//! and then on disk.

use std::io::{self, Read};

use crate::map::Rest;
use crate::model::{Attributes, Entity, EntityId};
use crate::spill::{Budget, Tape};

pub(super) struct Rests {
    /// How many more bytes may be held.
    room: usize,
    tape: Tape,
}

impl Default for Rests {
    fn default() -> Self {
        Self::new(&Budget::default())
    }
}

impl Rests {
    pub fn new(budget: &Budget) -> Self {
        Self {
            room: budget.bytes,
            tape: Tape::new(budget.at_most(0)),
        }
    }

    /// What is on disk already stays where it is.
    pub fn limit(&mut self, budget: &Budget) {
        match self.tape.len() {
            0 => *self = Self::new(budget),
            _ => self.room = self.room.min(budget.bytes),
        }
    }

    pub fn keep(&mut self, rest: &mut Rest) {
        let packed = rest.held();
        if let Some(room) = self.room.checked_sub(packed.len()) {
            self.room = room;
            return;
        }
        let start = self.tape.len();
        self.tape.push(packed.as_bytes());
        *rest = Rest::Spilled(start..self.tape.len());
    }

    /// Completes a catalogue's entities from the `first` on. `owners` is in the order of the handles.
    pub fn restore(
        &self,
        owners: &[(EntityId, Rest)],
        first: usize,
        entities: &mut [Entity],
    ) -> io::Result<()> {
        let start = owners.partition_point(|(owner, _)| owner.index() < first);
        let mut read = String::new();
        for (owner, rest) in &owners[start..] {
            let Some(entity) = entities.get_mut(owner.index() - first) else {
                break;
            };
            let packed = match rest {
                Rest::Held(packed) => packed,
                Rest::Spilled(range) => {
                    read.clear();
                    self.tape.reader(range.clone()).read_to_string(&mut read)?;
                    &*read
                }
            };
            for (attribute, value) in Attributes::unpack(packed) {
                entity.push_normalized(attribute, value);
            }
        }
        Ok(())
    }
}
