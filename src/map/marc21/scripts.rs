//! 880, which repeats a field in its original script.

use super::{MANIFESTATION, Mapper};
use crate::map::Slot;
use crate::map::punctuation::{element, name, parts};
use crate::model::Attribute;
use crate::read::marc::Field;

impl<'a> Mapper<'a> {
    /// Descriptive fields give a second value. No value is tagged with the record's language.
    pub(super) fn other_scripts(&mut self) {
        for field in self.record.all(["880"]) {
            let Some(tag) = field.first('6').and_then(|link| link.get(..3)) else {
                let text = element(field.values("abc"));
                self.set(MANIFESTATION, Attribute::Note, &text);
                continue;
            };
            if tag == "245" {
                let title = [parts(field.values("anp")), element(field.values("b"))];
                let title = title
                    .iter()
                    .filter(|part| !part.is_empty())
                    .map(String::as_str);
                self.set(
                    MANIFESTATION,
                    Attribute::ParallelTitle,
                    &title.collect::<Vec<_>>().join(" : "),
                );
            }
            self.apply_rules(field.with_tag(tag));
        }
    }

    /// Gives an entity the form that its heading has in another script.
    pub(super) fn label_in_other_script(&mut self, slot: Slot, field: Field<'_>, codes: &str) {
        if let Some(other) = self.in_other_script(field) {
            let other = if codes.contains('t') {
                other.split_at("t").1.unwrap_or(other)
            } else {
                other.split_at("t").0
            };
            self.set(slot, Attribute::VariantLabel, &name(other.values(codes)));
        }
    }

    fn in_other_script(&self, field: Field<'_>) -> Option<Field<'a>> {
        let occurrence = self.has_scripts.then(|| field.first('6'))??.get(3..6)?;
        let is_its = |link: &str| link.starts_with(field.tag) && link.get(3..6) == Some(occurrence);
        self.record
            .all(["880"])
            .find(|other| other.peek('6').is_some_and(is_its))
    }
}
