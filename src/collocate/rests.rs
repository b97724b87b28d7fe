//! The values that nothing reads until they become triples. They wait on a tape, so that the
//! catalogue holds little more than names and links.

use std::io;
use std::ops::Range;

use crate::model::{Attribute, Attributes, Catalogue, Entity, EntityId, Kind, label, value};
use crate::spill::{Budget, Tape};

/// What linking a work to an outside scheme goes by.
const FOR_LINKING: [Attribute; 3] = [
    Attribute::HeadingSource,
    Attribute::Scheme,
    Attribute::SeeAlso,
];

#[derive(Default)]
pub(crate) struct Rests {
    tape: Tape,
    /// In the order of their owners, once they are sorted.
    all: Vec<Rest>,
}

struct Rest {
    owner: u32,
    /// On the tape.
    start: u64,
    length: u32,
}

/// Takes them from a draft's entity. A value that does not suit its attribute stays, for the
/// catalogue to refuse.
pub(super) fn take_from(entity: &mut Entity) -> Attributes {
    let kind = entity.kind;
    let (mut kept, mut rest) = (Attributes::default(), Attributes::default());
    let is_linked = match kind {
        Kind::Work | Kind::Expression => true,
        Kind::Manifestation | Kind::Item | Kind::Identifier => false,
        _ => return rest,
    };
    for (attribute, text) in entity.attributes.iter() {
        let is_read =
            label::reads(kind, attribute) || is_linked && FOR_LINKING.contains(&attribute);
        match is_read || value::check(kind, attribute, text).is_err() {
            true => kept.push(attribute, text),
            false => rest.push(attribute, text),
        }
    }
    kept.compact();
    entity.attributes = kept;
    rest
}

impl Rests {
    pub(super) fn new(budget: Budget) -> Self {
        Self {
            tape: Tape::new(budget),
            all: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, owner: EntityId, values: &Attributes) {
        if !values.as_packed().is_empty() {
            let bytes = self.tape.push(values.as_packed().as_bytes());
            self.all.push(Rest {
                owner: owner.index() as u32,
                start: bytes.start,
                length: (bytes.end - bytes.start) as u32,
            });
        }
    }

    pub(super) fn sort(&mut self) {
        self.all.sort_unstable_by_key(|it| (it.owner, it.start));
    }

    /// Those of each of a run of the catalogue's entities. One value may be there several times.
    pub fn of(&self, entities: Range<usize>) -> io::Result<Vec<Attributes>> {
        let [start, end] = [entities.start, entities.end]
            .map(|place| self.all.partition_point(|it| (it.owner as usize) < place));
        // Most are next to each other on the tape, but for those of later editions.
        let mut rests: Vec<&Rest> = self.all[start..end].iter().collect();
        rests.sort_unstable_by_key(|it| it.start);
        let ranges: Vec<_> = rests
            .iter()
            .map(|it| it.start..it.start + u64::from(it.length))
            .collect();

        let mut values = vec![Attributes::default(); entities.len()];
        self.tape.read_each(&ranges, |at, bytes| {
            let packed = str::from_utf8(bytes).map_err(io::Error::other)?;
            values[rests[at].owner as usize - entities.start].append(packed);
            Ok(())
        })?;
        Ok(values)
    }

    /// Gives them all back to their entities.
    pub fn restore(self, catalogue: &mut Catalogue) -> io::Result<()> {
        let entities = catalogue.as_mut_slice();
        for (rest, entity) in self.of(0..entities.len())?.iter().zip(entities) {
            for (attribute, value) in rest.iter() {
                entity.push_normalized(attribute, value);
            }
        }
        Ok(())
    }
}
