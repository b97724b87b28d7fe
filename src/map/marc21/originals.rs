//! The original title of a translation or a retitled edition, wherever the record has it.

use super::{MANIFESTATION, Mapper};
use crate::map::punctuation::{element, owns_full_stop, parts};
use crate::map::{Given, Source, designator};
use crate::model::title::{self, Class};
use crate::model::{Attribute, Relationship};
use crate::read::marc::Field;

impl Mapper<'_> {
    /// Those from the surest place that has any. Several mean that it is an omnibus.
    pub(super) fn original_titles(&self) -> Vec<Given> {
        let record = self.record;
        let is_same_work = |field: &Field<'_>| {
            let found = field.peek('i').and_then(designator::find);
            found.is_some_and(|found| designator::is_within_work(found) && found.is_kept())
        };
        let entries = record
            .all(["700", "710", "711", "730"])
            .filter(is_same_work)
            .map(|field| parts(field.split_at("t").1.unwrap_or(field).values("atnp")));
        let linked = record.all(["765"]).map(|field| {
            element(
                field
                    .first('s')
                    .or(field.first('t'))
                    .and_then(|t| t.split(" / ").next()),
            )
        });
        let variants = record
            .all(["246"])
            .filter(|field| field.peek('i').is_some_and(is_cue));
        let variants = variants.flat_map(|field| {
            let titles = parts(field.values("anp"));
            titles.split(" ; ").map(String::from).collect::<Vec<_>>()
        });
        let versions = record.all(["534"]).map(|field| element(field.first('t')));
        let manifestation = &self.drafts[MANIFESTATION.index()].entity;
        let notes = manifestation
            .attributes
            .iter()
            .filter(|(attribute, _)| is_title_note(*attribute));
        let notes = notes.flat_map(|(_, note)| in_note(note));

        let places: [(_, &mut dyn Iterator<Item = String>); 5] = [
            (Source::AddedEntry, &mut { entries }),
            (Source::Field(765), &mut { linked }),
            (Source::Field(246), &mut { variants }),
            (Source::Field(534), &mut { versions }),
            (Source::Note, &mut { notes }),
        ];
        let mut found = Vec::new();
        for (source, titles) in places {
            for title in titles.filter(|title| !title.is_empty()) {
                if found
                    .iter()
                    .all(|known: &Given| !known.title.eq_ignore_ascii_case(&title))
                {
                    found.push(Given {
                        title: title.into(),
                        source,
                        is_uniform: false,
                    });
                }
            }
            if !found.is_empty() {
                break;
            }
        }
        found
    }

    /// 041 also says "translation" of a film with subtitles, or a recording with a translated libretto.
    pub(super) fn is_coded_as_translation(&self) -> bool {
        let is_performed = "gj".contains(self.record.leader_at(6));
        let is_of_main_text = |field: Field<'_>| {
            let mut own = field.subfields().filter(|(code, _)| "ad".contains(*code));
            let (Some((_, only)), None) = (own.next(), own.next()) else {
                return !(is_performed && field.has("bejg") && !field.has("h"));
            };
            let mut originals = field.subfields().filter(|(code, _)| *code == 'h');
            match field.has("h") {
                true => originals.any(|(_, original)| original != only) || !field.has("bejg"),
                false => !(is_performed && only.len() == 3 && field.has("bejg")),
            }
        };
        self.record
            .all(["041"])
            .any(|field| field.indicator(1) == '1' && is_of_main_text(field))
            && !self.translates_only_a_part()
    }

    /// 041 also says "translation" of a book that has another author's story in translation.
    pub(super) fn translates_only_a_part(&self) -> bool {
        let record = self.record;
        let Some(author) = record.first("100").and_then(|field| field.peek('a')) else {
            return false;
        };
        let is_of_other = |entry: Field<'_>| {
            entry.has("l") && entry.peek('a').map(title::words) != Some(title::words(author))
        };
        let mut parts = record
            .all(["700"])
            .filter(|it| it.indicator(2) == '2')
            .peekable();
        parts.peek().is_some() && parts.all(is_of_other) && !record.has("240") && !record.has("765")
    }

    /// By its codes, its link to an original, or its uniform title.
    pub(super) fn is_marked_as_translation(&self) -> bool {
        let record = self.record;
        // A classical text gets its language in the heading, whether it is translated or not.
        let is_classical = matches!(self.fixed(35..38), Some("grc" | "lat"));
        let has_language = record.all(["130", "240"]).any(|field| field.has("l")) && !is_classical;
        // Some catalogues add the language to every uniform title.
        let is_coded_as_original =
            (record.first("041")).is_some_and(|field| field.indicator(1) == '0' && !field.has("h"));
        self.is_coded_as_translation() || record.has("765") || has_language && !is_coded_as_original
    }

    /// A subtitle or a note that says no more than that it is abridged, as "Gekürzte Lesung" does.
    pub(super) fn abridgement(&self) -> Option<&str> {
        const LONGEST: usize = 30;
        let says_so = |text: &str| {
            let text = text.to_lowercase();
            let mut words = text
                .split(|c: char| !c.is_alphabetic())
                .filter(|it| !it.is_empty());
            let is_cue = |word: &str| Class::Abridged.terms().any(|cue| word.starts_with(cue));
            let is_filler = |word: &str| {
                let word = title::words(word);
                [Class::Descriptive, Class::Neutral, Class::Edition]
                    .iter()
                    .any(|it| it.has(&word))
            };
            words.clone().any(is_cue) && words.all(|word| is_cue(word) || is_filler(word))
        };
        let values = self.drafts[MANIFESTATION.index()].entity.attributes.iter();
        values
            .filter(|&(attribute, _)| {
                is_title_note(attribute) || attribute == Attribute::OtherTitleInformation
            })
            .map(|(_, text)| text.trim_end_matches('.'))
            .find(|text| text.len() <= LONGEST && says_so(text))
    }

    /// How this expression derives from an earlier one, as far as the record says.
    pub(super) fn derivation(&self) -> Option<Relationship> {
        let record = self.record;
        let uniform = record.all(["130", "240"]).next();
        let edition = self
            .first(MANIFESTATION, Attribute::Edition)
            .unwrap_or("")
            .to_lowercase();
        let says = |cues: Class| {
            let words = || edition.split(|c: char| !c.is_alphabetic());
            cues.terms().any(|cue| match cue.strip_suffix('.') {
                Some(whole) => words().any(|word| word == whole),
                None => words().any(|word| word.starts_with(cue)),
            })
        };
        let is_translation = self.is_marked_as_translation() || self.has_role("trl");
        // It is the pieces of an album that are arranged, and not the album.
        let is_arrangement = uniform.is_some_and(|field| field.has("o"))
            || "cd".contains(record.leader_at(6)) && self.has_role("arr") && !record.has("505");
        Some(match () {
            () if says(Class::Abridged) || self.abridgement().is_some() || self.has_role("abr") => {
                Relationship::AbridgementOf
            }
            () if is_translation => Relationship::TranslationOf,
            () if is_arrangement => Relationship::ArrangementOf,
            () if says(Class::Revised) => Relationship::RevisionOf,
            () => return None,
        })
    }
}

/// Whether such a note may name another title of the work.
pub(super) fn is_title_note(attribute: Attribute) -> bool {
    use Attribute::{Note, NoteOnEdition, NoteOnScope, NoteOnTitle};
    matches!(attribute, Note | NoteOnEdition | NoteOnScope | NoteOnTitle)
}

/// Whether an original title follows it, in a note or in the $i of a 246.
fn is_cue(label: &str) -> bool {
    let label = crate::model::value::composed(label.trim_end_matches([':', ' '])).to_lowercase();
    // One word may say it all, as in "Der Originaltitel lautet".
    label.split(' ').any(|word| Class::Original.has(word))
        || Class::Original.has(&label)
        || Class::Original.has(&format!("{label}."))
}

fn in_note(note: &str) -> Vec<String> {
    let cited = memchr::memchr_iter(b':', note.as_bytes())
        .filter(|&at| note[at..].starts_with(": "))
        .find_map(|colon| {
            // The cue starts the note, or one of its sentences.
            let before = &note[..colon];
            let starts = before.match_indices(". ").map(|(at, _)| at + 2).chain([0]);
            let mut labels = starts
                .filter(|start| colon - start < 40)
                .map(|start| &before[start..]);
            labels
                .any(|label| is_cue(label.trim_start_matches(['-', '–', ' ', '"'])))
                .then(|| &note[colon + 2..])
        });
    let cited = cited.or_else(|| {
        note.strip_prefix("Translation of ")
            .filter(|rest| rest.starts_with(char::is_uppercase))
    });
    cited.map(cited_titles).unwrap_or_default()
}

/// The titles that the rest of a note starts with.
pub(super) fn cited_titles(mut cited: &str) -> Vec<String> {
    let sentence = cited
        .match_indices(". ")
        .find(|(at, _)| !owns_full_stop(&cited[..*at], true));
    cited = &cited[..sentence.map_or(cited.len(), |(at, _)| at)];
    for end in [" / ", ". -", ". –", " (", " <", ", by "] {
        cited = cited.split(end).next().unwrap_or(cited);
    }
    // "Title, München : Publisher, 1971" goes on with the imprint.
    if let Some((start, imprint)) = cited.split_once(" : ")
        && imprint
            .trim_end_matches('.')
            .ends_with(|c: char| c.is_ascii_digit())
    {
        cited = start.rsplit_once(", ").map_or("", |(title, _)| title);
    }
    cited
        .split(" ; ")
        .map(|title| element([title.trim_matches(['"', '“', '”', '«', '»', ' ', '.'])]))
        .collect()
}
