//! The series that a publication belongs to.

use compact_str::CompactString;

use super::linking::issn_key;
use super::{MANIFESTATION, Mapper, WORK, number_key};
use crate::map::punctuation::{element, parts};
use crate::map::{Evidence, Given, Reference, Slot, Source, Standing, Titles, words};
use crate::model::{Attribute, Kind, Relationship, title};
use crate::read::marc::Field;

const ENTRIES: [&str; 5] = ["440", "800", "810", "811", "830"];

/// A series statement of another format, whose text has been stated already.
pub(in crate::map) const RECAST_STATEMENT: &str = "49X";

impl Mapper<'_> {
    pub(super) fn series(&mut self) {
        let mut has_entry = false;
        for field in self.record.all(ENTRIES) {
            if let Some(series) = self.referred_work(field) {
                self.place_in_series(field, series);
                has_entry = true;
            }
        }
        // Statements and entries do not pair by position, so one entry speaks for all statements.
        for field in self
            .record
            .all(["490", RECAST_STATEMENT])
            .filter(|_| !has_entry)
        {
            if let Some(series) = self.stated_series(field) {
                self.place_in_series(field, series);
            }
        }
    }

    fn stated_series(&mut self, field: Field<'_>) -> Option<Slot> {
        let transcribed = field.first('a')?;
        let end = [" / ", " = ", " ; ", " : "]
            .iter()
            .filter_map(|mark| transcribed.find(mark))
            .min();
        let name = parts([&transcribed[..end.unwrap_or(transcribed.len())]]);
        let key = title::key(&name);
        if !key.contains(char::is_alphabetic) {
            return None;
        }
        let mut titles = Titles {
            standing: Standing::Referred,
            ..Titles::default()
        };
        // Every other body issues a "Technical report".
        if key
            .split(' ')
            .all(|word| words::has("generic_series", word))
        {
            let issuer = transcribed.split_once(" / ").map(|(_, body)| body);
            let issuer = issuer.or(self.first(MANIFESTATION, Attribute::Publisher));
            titles.distinction = field
                .peek('x')
                .map(issn_key)
                .or(issuer.map(|it| title::words(it).into()))?;
            titles.proper = name.as_str().into();
        } else {
            titles.given = Some(Given {
                title: name.as_str().into(),
                source: Source::SeriesStatement,
                is_uniform: true,
            });
        }
        let series = self.add(Kind::Work, Evidence::Titles(Box::new(titles)));
        self.set(series, Attribute::Title, &name);
        Some(series)
    }

    fn place_in_series(&mut self, field: Field<'_>, series: Slot) {
        self.link(WORK, Relationship::PartOf, series);
        if let Some(number) = field.first('v') {
            let title = self.first(series, Attribute::Title).unwrap_or_default();
            let numbering = format!("{title} ; {}", element([number]));
            self.set(MANIFESTATION, Attribute::SeriesNumbering, &numbering);
        }
        let mut numbers: Vec<CompactString> = field.values("w").map(number_key).collect();
        numbers.extend(field.peek('x').map(issn_key));
        if !numbers.is_empty() {
            self.references.push(Reference {
                field: match ENTRIES.contains(&field.tag) {
                    true => field.tag.parse().unwrap_or(0),
                    false => 490,
                },
                numbers,
                level: Kind::Work,
                relationship: Some(Relationship::PartOf),
                is_same_work: false,
                work: Some(series),
            });
        }
    }
}
