//! 880, which repeats a field in its original script.

use hashbrown::HashMap;

use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::Slot;
use crate::map::marks::is_latin;
use crate::map::punctuation::{element, name, parts, separated};
use crate::model::Attribute;
use crate::read::marc::{Field, Record};

pub(super) fn index(record: &Record) -> HashMap<&str, Field<'_>> {
    let mut index = HashMap::new();
    for field in record.all(["880"]) {
        if let Some(link) = field.peek('6').and_then(|link| link.get(..6)) {
            index.entry(link).or_insert(field);
        }
    }
    index
}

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
                let proper = parts(field.values("anp"));
                self.set(EXPRESSION, Attribute::VariantTitle, &proper);
                // A translation's title is not the work's.
                if self.first(WORK, Attribute::Title) == self.first(MANIFESTATION, Attribute::Title)
                {
                    self.set(WORK, Attribute::VariantTitle, &proper);
                }
                // Each title in it goes with its own subtitle.
                let (mut titles, mut previous) = (vec![proper], "");
                for (code, text) in field.take("abhnp") {
                    let is_parallel = previous.ends_with('=') || text.starts_with('=');
                    match titles.last_mut() {
                        _ if code != 'b' => {}
                        Some(title) if !is_parallel => {
                            *title = separated([&**title, &element([text])], " : ")
                        }
                        _ => titles.push(element([text])),
                    }
                    previous = text;
                }
                for title in titles {
                    self.set(MANIFESTATION, Attribute::ParallelTitle, &title);
                }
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
            let label = name(other.values(codes));
            self.set(slot, Attribute::VariantLabel, &label);
            if self.kind(slot) == crate::model::Kind::Work {
                self.set(slot, Attribute::VariantTitle, &parts(other.values(codes)));
            }
        }
    }

    /// Some libraries use no 880, but repeat the main entry. Returns whether this heading is such.
    pub(super) fn add_if_other_script(&mut self, agent: Slot, heading: Field<'_>) -> bool {
        let own = self.first(agent, Attribute::Name).and_then(is_latin);
        let is_other = own
            .zip(heading.peek('a').and_then(is_latin))
            .is_some_and(|(a, b)| a != b);
        if is_other {
            self.set(
                agent,
                Attribute::VariantLabel,
                &name(heading.values("abcdq")),
            );
        }
        is_other
    }

    fn in_other_script(&self, field: Field<'_>) -> Option<Field<'a>> {
        let occurrence = field.first('6')?.get(3..6)?;
        let link = compact_str::format_compact!("{}{occurrence}", field.tag);
        self.scripts.get(link.as_str()).copied()
    }
}
