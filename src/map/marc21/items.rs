//! Copies, from a bibliographic record or a holdings record.

use hashbrown::HashMap;

use super::{Mapper, number_key};
use crate::diagnostic::Diagnostic;
use crate::map::local::ItemRule;
use crate::map::punctuation::joined;
use crate::map::recast::Copy;
use crate::map::{Evidence, Recast, Slot};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

const LOCATION: ItemRule<&str> = ItemRule {
    location: "abce",
    call_number: "khijlm",
    barcode: "p",
    note: "3z",
};
const PIECE: ItemRule<&str> = ItemRule {
    location: "l",
    call_number: "",
    barcode: "p",
    note: "3z",
};

impl<'a> Mapper<'a> {
    pub(super) fn holdings(&mut self, beside: &Recast) -> Result<(), Box<Diagnostic>> {
        let number = self
            .record
            .control("004")
            .or_else(|| self.record.first("LKR")?.first('b'));
        let Some(number) = number.or_else(|| self.record.first("014")?.first('a')) else {
            let warning =
                "holdings record has no 004, so its items belong to nothing and are not published";
            self.diagnostics
                .push(Diagnostic::warning(warning).help("export it with its 004"));
            return Ok(());
        };
        let agency = self
            .record
            .control("003")
            .map(|agency| format!("({agency})"));
        let number = number_key(&format!(
            "{}{number}",
            agency
                .filter(|_| !number.starts_with('('))
                .unwrap_or_default()
        ));
        self.held = self.add(Kind::Manifestation, Evidence::Record(number));
        self.items(beside);
        self.state(beside);
        for field in self.record.fields() {
            self.apply_rules(field);
        }
        for field in self.record.all(["856"]) {
            for address in field.values("u") {
                let (item, iri) = (self.copy(None), self.web_address(field, 'u', address));
                self.set(item, Attribute::SeeAlso, &iri.unwrap_or_default());
            }
        }
        self.copy_if_none();
        Ok(())
    }

    fn copy_if_none(&mut self) {
        if self.copies.is_empty() {
            self.copy(None);
        }
    }

    /// An item for each 876, and for each 852 that has none.
    pub(super) fn items(&mut self, beside: &Recast) {
        let locations: Vec<Field<'a>> = self.record.all(["852"]).collect();
        let mut has_pieces = vec![false; locations.len()];
        let mut by_sign = HashMap::new();
        for (at, &location) in locations.iter().enumerate() {
            for sign in signs(location, 'b') {
                by_sign.entry(sign).or_insert(at);
            }
        }
        let mut passed: usize = 0;
        // In a record that is sorted by tag, every piece follows the last location.
        let mut in_turn = 0..;
        let fields = self.record.all(["852", "876", "877", "878"]);
        let is_sorted = fields.take(locations.len()).all(|field| field.tag == "852");
        for field in self.record.all(["852", "876", "877", "878"]) {
            if field.tag == "852" {
                passed += 1;
                continue;
            }
            let mut piece = PIECE.copy(field);
            // With nothing to tie them, a piece is in the location that it follows, or the next in turn.
            let turn = in_turn.next().filter(|&turn| is_sorted && turn < passed);
            let last = turn.unwrap_or(passed.saturating_sub(1));
            let is_another = |at: &usize| {
                locations[*at]
                    .peek('p')
                    .zip(field.peek('p'))
                    .is_some_and(|(own, other)| own != other)
            };
            let at = signs(field, 'l')
                .filter_map(|sign| by_sign.get(&sign).copied())
                .chain((last < locations.len()).then_some(last))
                .find(|at| !is_another(at));
            if let Some(at) = at {
                has_pieces[at] = true;
                let shelf = LOCATION.copy(locations[at]);
                piece.call_number = shelf.call_number;
                if piece.barcode.is_empty() && !field.has("a") {
                    piece.barcode = shelf.barcode;
                }
                piece.note = joined([&*shelf.note, &piece.note]);
                if piece.location.is_empty() {
                    piece.location = shelf.location;
                }
            }
            if piece.barcode.is_empty() {
                piece.barcode = joined(field.values("a"));
            }
            let item = self.describe_copy(at.and_then(|at| locations[at].peek('a')), &piece);
            self.set(
                item,
                Attribute::AccessRestrictions,
                &joined(field.values("h")),
            );
            self.set(
                item,
                Attribute::SourceOfAcquisition,
                &joined(field.values("e")),
            );
        }
        for (field, has_pieces) in locations.into_iter().zip(has_pieces) {
            if !has_pieces && field.has("abchijklmpz") {
                let item = self.describe_copy(field.peek('a'), &LOCATION.copy(field));
                self.set(item, Attribute::Condition, &joined(field.values("q")));
            }
        }
        for copy in &beside.copies {
            let item = self.describe_copy(None, copy);
            for (attribute, value) in &copy.statements {
                self.set_checked(item, *attribute, value);
            }
        }
    }

    /// The copy of an institution, or else the only one.
    pub(super) fn copy(&mut self, institution: Option<&'a str>) -> Slot {
        let known = match self.copies[..] {
            [(holder, only)] if institution.is_none() || holder.is_none() => {
                self.copies[0].0 = holder.or(institution);
                Some(only)
            }
            // What a holdings record says is about the holding that it starts with.
            [(_, first), ..] if self.held != super::MANIFESTATION => Some(first),
            _ => self
                .copies
                .iter()
                .find(|(holder, _)| *holder == institution)
                .map(|(_, item)| *item),
        };
        let item = known.unwrap_or_else(|| self.describe_copy(institution, &Copy::default()));
        if self.first(item, Attribute::Location).is_none() {
            self.set(item, Attribute::Location, &joined(institution));
        }
        item
    }

    fn describe_copy(&mut self, institution: Option<&'a str>, copy: &Copy) -> Slot {
        let known_by = match &*copy.barcode {
            "" => joined([institution.unwrap_or(""), &copy.location, &copy.call_number]),
            barcode => barcode.into(),
        };
        let item = self.add(Kind::Item, Evidence::Local(known_by.into()));
        self.link(item, Relationship::ExemplarOf, self.held);
        self.copies.push((institution, item));
        self.set(item, Attribute::Location, &copy.location);
        for number in [&copy.call_number, &copy.barcode] {
            self.set(
                item,
                Attribute::Identifier,
                number.trim_end_matches([',', ';', ' ']),
            );
        }
        // A digit or two is a local code, which means nothing to a reader.
        if copy.note.len() > 2 || copy.note.parse::<u8>().is_err() {
            self.set(item, Attribute::NoteOnCopy, &copy.note);
        }
        item
    }
}

/// What may tie an 876 to its 852, the surest first: barcode, link, copy number, part and shelf.
fn signs(field: Field<'_>, shelf: char) -> impl Iterator<Item = (char, &str)> {
    ['p', '8', 't', '3', shelf]
        .into_iter()
        .filter_map(move |code| {
            let value = field.peek(code)?;
            Some(match code {
                '8' => (code, value.split('.').next()?),
                _ if code == shelf => ('l', value),
                _ => (code, value),
            })
        })
}
