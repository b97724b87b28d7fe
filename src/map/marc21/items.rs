//! The copies that a bibliographic record tells of.

use super::punctuation::joined;
use super::{MANIFESTATION, Mapper};
use crate::map::{Evidence, Slot};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

impl<'a> Mapper<'a> {
    /// An item for each 852. Its $x is a non-public note.
    pub(super) fn holdings(&mut self) {
        for field in
            self.record.all(["852"]).filter(|field| field.values("abchijklmpz").next().is_some())
        {
            let item = self.new_copy(field.first('a'));
            self.set(item, Attribute::Location, &joined(field.values("abc")));
            self.set(item, Attribute::Identifier, &joined(field.values("khijlm")));
            self.set(item, Attribute::Identifier, &joined(field.values("p")));
            self.set(item, Attribute::NoteOnCopy, &joined(field.values("z")));
        }
    }

    /// The copy that a field is about: that of the institution in $5, or else the only one.
    pub(super) fn copy(&mut self, field: Field<'a>) -> Slot {
        let institution = field.first('5');
        let known = match self.copies[..] {
            [(holder, only)] if institution.is_none() || holder.is_none() => {
                self.copies[0].0 = holder.or(institution);
                Some(only)
            }
            _ => {
                self.copies.iter().find(|(holder, _)| *holder == institution).map(|(_, item)| *item)
            }
        };
        let item = known.unwrap_or_else(|| self.new_copy(institution));
        if self.first(item, Attribute::Location).is_none() {
            self.set(item, Attribute::Location, &joined(institution));
        }
        item
    }

    fn new_copy(&mut self, institution: Option<&'a str>) -> Slot {
        let item = self.add(Kind::Item, Evidence::Local);
        self.link(item, Relationship::ExemplarOf, MANIFESTATION);
        self.copies.push((institution, item));
        item
    }
}
