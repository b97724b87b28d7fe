//! Whether a name without dates stands for a person who has it with dates.
//!
//! One "Smith, Chris" may be the songwriter and the next a programmer, so each use is weighed by
//! itself: the `setting` of the name in its record against all those of the dated heading.

mod setting;

use std::io;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use self::setting::{Clue, Setting};
use super::keys::Keys;
use super::names::{Name, is_qualified_against};
use super::records::{Record, Records};
use super::weighing::{Feature, Features, Material, Weights};
use crate::map::Slot;
use crate::model::{Attribute, Entity, Kind};
use crate::text::Digest;

/// A person with this many records has shown what they write on.
const MANY_RECORDS: usize = 5;
/// So many years after their death, a new factual book under their name is likely another's.
const LONG_DEAD: u16 = 100;
/// A working life begins at this age, unless a record shows an earlier start, and what it leaves is
/// published for so many years after its end.
const WORKING_AGE: u16 = 30;
const JUST_AFTER: u16 = 10;
/// Someone with no date of death is taken to have lived no longer.
const LONGEST_LIFE: u16 = 100;
/// A name that more persons than this may have is left alone.
const MOST_CANDIDATES: usize = 12;

#[derive(Default)]
pub(super) struct Persons<'a> {
    pub dated: Vec<Person<'a>>,
    pub undated: Vec<Person<'a>>,
}

pub(super) struct Person<'a> {
    pub key: Digest,
    pub heading: &'a Entity,
}

/// What was decided for one use of a name and its likeliest candidate.
pub(crate) struct Verdict {
    /// The id of the record's manifestation.
    pub record: CompactString,
    pub name: String,
    pub person: String,
    pub person_key: Digest,
    pub features: Features,
    pub is_joined: bool,
}

/// A person in a record.
pub(crate) struct PersonMention {
    /// The id of the record's manifestation.
    pub record: CompactString,
    pub name: CompactString,
    pub key: Digest,
    pub is_dated: bool,
}

#[derive(Clone)]
struct Candidate<'a> {
    key: Digest,
    heading: &'a Entity,
    name: Name,
    is_spelt_alike: bool,
}

/// One heading in one record.
struct Use {
    record: usize,
    record_id: CompactString,
    slot: Slot,
    name: String,
    key: Digest,
    setting: Setting,
}

/// All the settings of one heading.
#[derive(Default)]
struct Career {
    records: usize,
    first_year: Option<u16>,
    clues: HashSet<Clue>,
    has_topics: bool,
    has_literature: bool,
}

struct Careers {
    by_key: HashMap<Digest, Career>,
    /// How many different names each clue stands with.
    names: HashMap<Clue, HashSet<CompactString>>,
}

/// Gives a use that weighs enough the key of its person.
pub(super) fn weigh(
    persons: &Persons<'_>,
    records: &Records,
    weights: &Weights,
    keys: &mut Keys,
) -> io::Result<Vec<Verdict>> {
    let candidates = persons.candidates();
    let mut surnames: HashMap<Digest, &CompactString> = HashMap::new();
    for (&key, candidates) in &candidates {
        for candidate in candidates {
            surnames.extend([key, candidate.key].map(|key| (key, &candidate.name.skeleton)));
        }
    }
    let uses = uses(records, keys, &surnames)?;
    let careers = Careers::new(&uses, &surnames);

    let mut verdicts = Vec::new();
    // For each name, the key that all its uses have got, unless they differ.
    let mut outcomes: HashMap<Digest, Option<Digest>> = HashMap::new();
    for used in &uses {
        let Some(candidates) = candidates.get(&used.key) else {
            continue;
        };
        let mut key = used.key;
        if let Some(best) = careers.best(used, candidates, weights) {
            if best.is_joined {
                key = best.candidate.key;
            }
            verdicts.push(Verdict {
                record: used.record_id.clone(),
                name: used.name.clone(),
                person: label(best.candidate.heading).into(),
                person_key: best.candidate.key,
                features: best.features,
                is_joined: best.is_joined,
            });
        }
        keys.set(used.record, used.slot, key);
        outcomes
            .entry(used.key)
            .or_insert(Some(key))
            .take_if(|known| *known != key);
    }
    for person in &persons.undated {
        if let Some(&Some(key)) = outcomes.get(&person.key) {
            keys.add_alias(key, person.key);
        }
    }
    Ok(verdicts)
}

pub(super) fn mentions(records: &Records, keys: &Keys) -> io::Result<Vec<PersonMention>> {
    records.gather(records.all(), |record, mentions| {
        for (slot, draft) in record.slots() {
            if draft.entity.kind == Kind::Person {
                mentions.push(PersonMention {
                    record: record.id(),
                    name: label(&draft.entity).into(),
                    key: keys.get(record.at, slot),
                    is_dated: draft.entity.first(Attribute::Dates).is_some(),
                });
            }
        }
    })
}

fn label(heading: &Entity) -> &str {
    heading
        .first(Attribute::Label)
        .or(heading.first(Attribute::Name))
        .unwrap_or("")
}

impl<'a> Persons<'a> {
    /// For each name without dates, the persons that it may stand for, each once.
    fn candidates(&self) -> HashMap<Digest, Vec<Candidate<'a>>> {
        let shelves_of = |name: &Name| {
            let initial = String::from_iter(name.forenames.chars().next());
            [
                Digest::of([&*name.skeleton, &initial]),
                Digest::of([name.in_any_order()]),
            ]
        };
        let mut shelves: HashMap<_, Vec<(&Person<'a>, Name)>> = HashMap::new();
        for person in &self.dated {
            let name = Name::of(person.heading);
            for shelf in shelves_of(&name) {
                shelves
                    .entry(shelf)
                    .or_default()
                    .push((person, name.clone()));
            }
        }
        let of_name = |undated: &Person<'_>| {
            let own = Name::of(undated.heading);
            let mut candidates = Vec::new();
            let shelved = shelves_of(&own).map(|shelf| shelves.get(&shelf));
            for (person, name) in shelved.into_iter().flatten().flatten() {
                if own.may_be(name) && !is_qualified_against(undated.heading, person.heading) {
                    let is_spelt_alike =
                        own.is_spelt_as(name) || own.is_fuller_form_in(person.heading);
                    candidates.push(Candidate {
                        key: person.key,
                        heading: person.heading,
                        name: name.clone(),
                        is_spelt_alike,
                    });
                }
            }
            candidates.sort_by_key(|it| (it.key, !it.is_spelt_alike));
            candidates.dedup_by_key(|it| it.key);
            if candidates.len() > MOST_CANDIDATES {
                candidates.retain(|it| it.is_spelt_alike);
            }
            (1..=MOST_CANDIDATES)
                .contains(&candidates.len())
                .then_some((undated.key, candidates))
        };
        let candidates: Vec<_> = self.undated.par_iter().filter_map(of_name).collect();
        candidates.into_iter().collect()
    }
}

fn uses(
    records: &Records,
    keys: &Keys,
    wanted: &HashMap<Digest, &CompactString>,
) -> io::Result<Vec<Use>> {
    let has_any = |&at: &usize| keys.of[at].iter().any(|key| wanted.contains_key(key));
    let find = |record: Record<'_>, uses: &mut Vec<Use>| {
        let keys = &keys.of[record.at];
        for ((slot, draft), &key) in record.slots().zip(keys) {
            if wanted.contains_key(&key) && draft.entity.kind == Kind::Person {
                uses.push(Use {
                    record: record.at,
                    record_id: record.id(),
                    slot,
                    name: label(&draft.entity).into(),
                    key,
                    setting: Setting::of(&record, keys, key),
                });
            }
        }
    };
    records.gather(records.all().filter(has_any), find)
}

struct Best<'c, 'a> {
    candidate: &'c Candidate<'a>,
    features: Features,
    is_joined: bool,
}

impl Careers {
    fn new(uses: &[Use], surnames: &HashMap<Digest, &CompactString>) -> Self {
        let mut careers = Self {
            by_key: HashMap::new(),
            names: HashMap::new(),
        };
        for Use { key, setting, .. } in uses {
            let career = careers.by_key.entry(*key).or_default();
            career.records += 1;
            career.first_year = career.first_year.into_iter().chain(setting.year).min();
            career.has_topics |= setting.has_topics;
            career.has_literature |= setting.is_literature;
            for &clue in &setting.clues {
                if career.clues.insert(clue) {
                    careers
                        .names
                        .entry(clue)
                        .or_default()
                        .insert(surnames[key].clone());
                }
            }
        }
        careers
    }

    /// A clue that stands with many names, such as "United States", points to no one.
    fn is_rare(&self, clue: Clue) -> bool {
        self.names[&clue].len() <= 2 + self.by_key.len() / 100
    }

    fn best<'c, 'a>(
        &self,
        used: &Use,
        candidates: &'c [Candidate<'a>],
        weights: &Weights,
    ) -> Option<Best<'c, 'a>> {
        let is_possible = |it: &&Candidate<'_>| {
            let life = &it.name.life;
            let is_child = used.setting.year.is_some_and(|year| life.is_child_in(year));
            let is_dead = life.died.is_some() && life.died < used.setting.alive_in;
            !(is_child || is_dead)
        };
        let namesakes = candidates
            .iter()
            .filter(is_possible)
            .filter(|it| it.is_spelt_alike)
            .count();
        let mut weighed = Vec::new();
        for candidate in candidates.iter().filter(is_possible) {
            let mut features = self.compare(&used.setting, candidate);
            features.add_if(
                Feature::SeveralNamesakes,
                namesakes > usize::from(candidate.is_spelt_alike),
            );
            weighed.push((weights.margin(features), candidate, features));
        }
        weighed.sort_by(|a, b| b.0.total_cmp(&a.0));
        let &(margin, candidate, features) = weighed.first()?;
        let has_rival = weighed
            .get(1)
            .is_some_and(|&(next, ..)| next >= 0.0 && margin - next < 3.0);
        Some(Best {
            candidate,
            features,
            is_joined: margin >= 0.0 && !has_rival,
        })
    }

    fn compare(&self, setting: &Setting, candidate: &Candidate<'_>) -> Features {
        let (blank, name) = (Career::default(), &candidate.name);
        let career = self.by_key.get(&candidate.key).unwrap_or(&blank);
        let mut features = Features::new(Material::Persons);
        let (mut words, mut shares_any_word) = (0, false);
        for &clue in setting
            .clues
            .iter()
            .filter(|clue| career.clues.contains(*clue))
        {
            shares_any_word |= matches!(clue, Clue::Word(_));
            match clue {
                _ if !self.is_rare(clue) => {}
                Clue::Title(_) => features.add(Feature::SameWork),
                Clue::Associate(_) => features.add(Feature::SameAssociate),
                Clue::Subject(_) => features.add(Feature::SameTopic),
                Clue::Word(_) => words += 1,
            }
        }
        features.add_if(Feature::SameVocabulary, words >= 2);
        features.add_if(Feature::DatedBeside, setting.has_with_dates(name));
        let shares_nothing = features.iter().next().is_none();
        let is_literature = setting.is_literature && career.has_literature;
        let died = name
            .life
            .died
            .or(name.life.born.map(|born| born.saturating_add(LONGEST_LIFE)));
        let is_after = |year: Option<u16>, years: u16| {
            year.zip(died)
                .is_some_and(|(year, died)| year > died.saturating_add(years))
        };

        let of_age = name.life.born.map(|born| born.saturating_add(WORKING_AGE));
        let start = of_age.into_iter().chain(career.first_year).min();
        let has_begun = setting
            .year
            .zip(start)
            .is_some_and(|(year, start)| year >= start);

        features.add(Feature::Namesake);
        features.add_if(
            Feature::Contemporary,
            has_begun && !is_after(setting.year, JUST_AFTER),
        );
        features.add_if(Feature::Literature, is_literature);
        features.add_if(
            Feature::FullName,
            candidate.is_spelt_alike
                && name.forenames.split(' ').filter(|it| it.len() > 1).count() > 1,
        );
        features.add_if(Feature::OtherInitials, !candidate.is_spelt_alike);
        features.add_if(
            Feature::LaterSubject,
            setting.is_credited && is_after(setting.period, 0),
        );
        if shares_nothing && !is_literature {
            features.add_if(Feature::UnlikeTheRest, career.records >= MANY_RECORDS);
            features.add_if(
                Feature::OtherTopics,
                setting.has_topics && career.has_topics && !shares_any_word,
            );
            let is_factual = setting.has_topics && !setting.is_literature && !setting.is_old_text;
            features.add_if(
                Feature::LongDead,
                setting.is_credited && is_factual && is_after(setting.year, LONG_DEAD),
            );
        }
        features
    }
}
