//! What a record says around a person's name.

use xxhash_rust::xxh3::xxh3_64;

use crate::collocate::names::Name;
use crate::collocate::performances::{FIRST_RECORDING, is_sound};
use crate::collocate::records::Record;
use crate::map::{EXPRESSION, Form, MANIFESTATION, Sort, WORK};
use crate::model::title::{self, Class, Languages, Listing};
use crate::model::{Attribute, Kind, Relation, Relationship};
use crate::text::Digest;

/// A hash of something that two records of one person may share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Clue {
    Title(u64),
    Associate(u64),
    Subject(u64),
    Word(u64),
}

#[derive(Default)]
pub(super) struct Setting {
    /// Each once.
    pub clues: Vec<Clue>,
    pub year: Option<u16>,
    /// The latest year at which a span of time in the title or a subject begins, or at which an
    /// author was born with whom or on whose text the person worked.
    pub period: Option<u16>,
    /// Whether the person had a hand in the publication, and is not only its subject.
    pub is_credited: bool,
    /// The person lived to this year or longer, since their role did not exist before it.
    pub alive_in: Option<u16>,
    pub has_topics: bool,
    /// Whether it is fiction, drama, poetry, music or film, whose subjects say little of its maker.
    pub is_literature: bool,
    pub is_old_text: bool,
    /// The words of the record's other names and subjects that have dates.
    dated: Vec<String>,
}

impl Setting {
    /// `keys` are those of the record's drafts, and `person` is one of them.
    pub fn of(record: &Record<'_>, keys: &[Digest], person: Digest) -> Self {
        let mut setting = Self::default();
        if record.sort != Sort::Bibliographic {
            return setting;
        }
        let entity = |index: usize| &record.drafts[index].entity;
        setting.year = entity(MANIFESTATION.index())
            .first(Attribute::Issued)
            .and_then(|year| year.parse().ok());
        let name = keys
            .iter()
            .position(|&key| key == person)
            .and_then(|at| entity(at).first(Attribute::Name));
        let name = title::words(name.unwrap_or(""));
        for (at, draft) in record.drafts.iter().enumerate() {
            if let Some(titles) = draft.titles()
                && (at == WORK.index()
                    || titles.creator.is_some_and(|it| keys[it.index()] == person))
            {
                setting.add_title(&titles.proper, &name);
                setting.add_title(
                    titles.given.as_ref().map_or("", |given| &given.title),
                    &name,
                );
                setting.add_words(&titles.subtitle, &name);
                setting.is_literature |=
                    matches!(titles.form, Form::Music | Form::Film | Form::Comic);
            }
        }
        for &(from, relation, to) in &record.links {
            let (key, target) = (keys[to.index()], entity(to.index()));
            let label = target
                .first(Attribute::Label)
                .or(target.first(target.kind.naming_attribute()));
            let is_subject = relation == Relation::from(Relationship::Subject);
            if key == person {
                setting.is_credited |= from <= MANIFESTATION && !is_subject;
                setting.alive_in = setting.alive_in.max(first_year_of(relation, record));
            } else if is_subject {
                setting.add_subject(label.unwrap_or(""), &name);
            } else if target.kind == Kind::Person {
                setting.clues.push(Clue::Associate(key.0 as u64));
                setting.dated.extend(label.map(title::words));
            }
        }
        setting.period = setting.period.max(birth_of_author(record, keys, person));
        let work = entity(WORK.index());
        for term in work.values(Attribute::SubjectTerm) {
            setting.add_subject(term, &name);
        }
        for form in work
            .values(Attribute::Form)
            .chain(work.values(Attribute::Genre))
        {
            setting.is_literature |= names_literature(&title::words(form));
        }
        setting.clues.sort_unstable();
        setting.clues.dedup();
        setting
    }

    fn add_title(&mut self, text: &str, name: &str) {
        let key = title::key(text);
        // A title that is the person's name is no less a namesake's.
        let is_name = key.split(' ').all(|word| name.contains(word));
        if !is_name && !Class::Collective.has(&key) {
            self.clues.push(Clue::Title(xxh3_64(key.as_bytes())));
        }
        self.add_words(text, name);
    }

    fn add_subject(&mut self, heading: &str, name: &str) {
        let words = title::words(heading);
        if words.starts_with(name) {
            self.dated.push(words);
            return;
        }
        let topic = title::words(heading.split("--").next().unwrap_or(heading));
        self.clues.push(Clue::Subject(xxh3_64(topic.as_bytes())));
        self.has_topics = true;
        self.is_old_text |= Class::Early.terms().any(|term| words.contains(term));
        self.is_literature |= heading
            .rsplit_once("--")
            .is_some_and(|(_, form)| names_literature(&title::words(form)));
        self.add_words(heading, name);
    }

    fn add_words(&mut self, text: &str, name: &str) {
        for word in title::words(text).split(' ') {
            let listing = Listing::of(word);
            let is_telling = word.len() > 3
                && !name.contains(word)
                && !listing.is(Class::Common)
                && !listing.small_in.meets(Languages::ANY)
                && title::number(word).is_none();
            if is_telling {
                self.clues
                    .push(Clue::Word(xxh3_64(title::skeleton(word).as_bytes())));
            }
        }
        for (at, _) in text.match_indices('-') {
            let year = text
                .get(at.saturating_sub(4)..at)
                .and_then(|year| year.parse().ok());
            self.period = self
                .period
                .max(year.filter(|year| (1000..2100).contains(year)));
        }
    }

    /// Whether another heading or subject term has the name with its year of birth.
    pub fn has_with_dates(&self, name: &Name) -> bool {
        let born = name.life.born.map(|year| year.to_string());
        born.is_some_and(|born| {
            self.dated
                .iter()
                .any(|words| words.contains(name.last_word()) && words.contains(&born))
        })
    }
}

/// The latest among the other authors of a text that the person wrote, translated or edited. A poet
/// may well be set to music, and a painter illustrate a book, long after their death.
fn birth_of_author(record: &Record<'_>, keys: &[Digest], person: Digest) -> Option<u16> {
    let has_role = |relation, codes: &[&str]| match relation {
        Relation::Role(role) => codes.contains(&role.code()),
        Relation::Relationship(relationship) => relationship == Relationship::CreatedBy,
    };
    let mut has_worked_on_text = false;
    let mut latest = None;
    for &(from, relation, to) in record.links.iter().filter(|link| link.0 <= EXPRESSION) {
        let agent = record.entity(to);
        if keys[to.index()] == person {
            has_worked_on_text |= has_role(relation, &["aut", "trl", "edt", "aui", "wac"]);
        } else if from == WORK && agent.kind == Kind::Person && has_role(relation, &["aut"]) {
            latest = latest.max(Name::of(agent).life.born);
        }
    }
    let is_text = record.drafts[WORK.index()].titles()?.form == Form::Text;
    latest.filter(|_| has_worked_on_text && is_text)
}

/// The year from which one can have had a role in this kind of publication.
fn first_year_of(relation: Relation, record: &Record<'_>) -> Option<u16> {
    const FIRST_PHOTOGRAPH: u16 = 1839;
    const FIRST_FILM: u16 = 1888;
    let role = match relation {
        Relation::Role(role) => role,
        Relation::Relationship(Relationship::CreatedBy) => return year_of_thesis(record),
        Relation::Relationship(_) => return None,
    };
    let is_recorded = record
        .entity(EXPRESSION)
        .values(Attribute::Form)
        .any(is_recorded);
    match role.code() {
        "aut" | "dis" => year_of_thesis(record),
        "pht" => Some(FIRST_PHOTOGRAPH),
        "aus" | "cng" | "flm" | "fmd" | "fmk" | "fmp" => Some(FIRST_FILM),
        "drt" | "pro" | "rce" if is_recorded => Some(FIRST_RECORDING),
        _ => (is_recorded && role.is_performing()).then_some(FIRST_RECORDING),
    }
}

/// A dissertation note ends in the year of the degree.
fn year_of_thesis(record: &Record<'_>) -> Option<u16> {
    let note = record.entity(WORK).first(Attribute::Context)?;
    let year = note.trim_end_matches('.').rsplit(' ').next()?;
    year.parse().ok().filter(|year| (1500..2100).contains(year))
}

fn is_recorded(form: &str) -> bool {
    is_sound(form) || form.ends_with("moving image")
}

fn names_literature(words: &str) -> bool {
    let last = words.rsplit(' ').next().unwrap_or("");
    Class::Genre.has(last) || Class::Drama.has(last) || matches!(last, "poetry" | "novels")
}
