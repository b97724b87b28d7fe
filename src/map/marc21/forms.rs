//! What kind of work a record is about, and what tells works of that kind apart.

use super::titles::TitleStatement;
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::{Form, words};
use crate::model::Attribute;
use crate::model::title::Class;

impl Mapper<'_> {
    /// FRBR 3.2.1: a film, a graphic novel or a dramatization is a new work.
    pub(super) fn form(&self, statement: &TitleStatement) -> Form {
        let (work, manifestation) = (
            &self.drafts[WORK.index()].entity,
            &self.drafts[MANIFESTATION.index()].entity,
        );
        // A longer phrase is more likely about comics, and "a comic novel" is none.
        let is_comic = |text: &str| {
            let noun = text.split_once(' ').map_or(text, |(_article, noun)| noun);
            noun.eq_ignore_ascii_case("comic")
                || text.len() < 50 && Class::Comic.stands_in(without_topic(text))
        };
        match (self.record.leader_at(6), self.record.leader_at(7)) {
            ('g', _) => Form::Film,
            // A record with no type may still name its material in 245 $h.
            (' ', _)
                if manifestation
                    .values(Attribute::MaterialDesignation)
                    .any(|it| Class::Film.stands_in(it)) =>
            {
                Form::Film
            }
            (_, 's') => Form::Serial,
            ('c' | 'd' | 'j', _) => Form::Music,
            ('e' | 'f', _) => Form::Map,
            ('k' | 'r', _) => Form::Image,
            _ if work.values(Attribute::Form).any(is_comic) || is_comic(&statement.subtitle) => {
                Form::Comic
            }
            _ if manifestation
                .values(Attribute::StatementOfResponsibility)
                .any(|text| Class::Adapted.occurs_in(text)) =>
            {
                Form::Adaptation
            }
            _ if manifestation
                .values(Attribute::Note)
                .any(|note| note.len() < 200 && Class::Dramatized.occurs_in(note)) =>
            {
                Form::Adaptation
            }
            _ => Form::Text,
        }
    }

    pub(super) fn distinction(&self, form: Form) -> String {
        use Attribute::{
            BoundingBox, Coordinates, Key, MediumOfPerformance, MusicNumericDesignation,
        };
        let work = |attribute| self.first(WORK, attribute);
        match form {
            Form::Map => work(BoundingBox).or(work(Coordinates)).unwrap_or("").into(),
            Form::Music => {
                let medium = self.first(EXPRESSION, MediumOfPerformance);
                [medium, work(MusicNumericDesignation), work(Key)]
                    .into_iter()
                    .flatten()
                    .collect()
            }
            Form::Serial => self.fixed(7..11).unwrap_or("").into(),
            _ => String::new(),
        }
    }
}

/// "A history of comics" is a history.
fn without_topic(text: &str) -> &str {
    let is_leading = |&(at, _): &(usize, &str)| {
        let word = text[at + 1..].split(' ').next().unwrap_or("");
        words::is("about", word)
    };
    let end = text.match_indices(' ').find(is_leading);
    &text[..end.map_or(text.len(), |(at, _)| at)]
}
