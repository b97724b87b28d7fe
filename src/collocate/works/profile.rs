//! What is compared of a work: the facts of one record that has it.
//!
//! Records with one filing and one title have one profile, so 40,000 editions cost no more than one.

use std::io;

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::clauses::{self, Author};
use super::filing::{Basis, Genre};
use super::lexicon::{Lexicon, Title, hash};
use super::music::Piece;
use super::nodes::{Node, Place};
use crate::collocate::keys::Keys;
use crate::collocate::names::Name;
use crate::collocate::records::{Record, Records};
use crate::map::{Form, MANIFESTATION, Slot, Sort, Standing, Titles, WORK};
use crate::model::isbn::isbn13;
use crate::model::title::{self, Languages, words};
use crate::model::{Attribute, Entity, Kind, Relation, Relationship};
use crate::text::Digest;

/// Before this year, a title is that of a title page and may take any length.
pub(super) const EARLY: u16 = 1930;
/// A number that more titles than this have is that of a class or a bound volume.
const TITLES_OF_A_NUMBER: usize = 3;

/// Most facts are hashes, and 0 stands for none.
#[derive(Default)]
pub(super) struct Profile {
    /// The first node that has it.
    pub node: usize,
    pub form: Form,
    pub standing: Standing,
    pub genre: Option<Genre>,
    pub is_aggregate: bool,
    pub is_collective: bool,
    /// The title proper, and the uniform or original title.
    pub own: Title,
    pub given: Option<Box<Title>>,
    /// The number and name of a part, where the record marks them.
    pub part: Option<Box<Title>>,
    pub part_of_given: Option<u32>,
    pub piece: Option<Box<Piece>>,
    pub creator: u32,
    /// The creator's, if that is a person.
    pub name: Option<Box<Name>>,
    pub other_agents: SmallVec<[u32; 4]>,
    pub subjects: SmallVec<[u32; 4]>,
    pub language: u32,
    pub year: Option<u16>,
    pub pages: Option<u16>,
    pub publisher: u32,
    pub isbn: u32,
    pub documents: SmallVec<[Document; 2]>,
    pub has_document_number: bool,
    pub is_of_run: bool,
    pub series: u32,
    pub number_in_series: u32,
    pub has_edition: bool,
    /// What a map covers.
    pub area: u32,
}

/// A report or document number.
#[derive(Clone, Copy)]
pub(super) struct Document {
    pub number: u32,
    /// Less what an edition or a translation adds to it, as in "C 55.2:L 62/2014/SPAN."
    pub stem: u32,
}

#[derive(Default)]
pub(super) struct Profiles {
    pub all: Vec<Profile>,
    /// For each node, the place of its profile.
    pub of_node: Vec<Option<u32>>,
    pub lexicon: Lexicon,
}

/// The nodes that have one profile.
struct Alike {
    first: usize,
    /// Where that one is.
    record: usize,
    slot: Slot,
    count: u32,
    has_one_numbering: bool,
}

/// A profile whose titles are not yet in the lexicon.
struct Prepared {
    profile: Profile,
    records: u32,
    languages: Languages,
    own: String,
    given: Option<String>,
    part: Option<String>,
}

impl Profiles {
    /// It takes the numberings from the nodes, since nothing needs them later.
    pub fn new(nodes: &mut [Node], records: &Records, keys: &Keys) -> io::Result<Self> {
        let mut profiles = Self::default();
        let groups = profiles.gather(nodes);
        for node in nodes.iter_mut() {
            node.numbering = None;
        }
        profiles.all.reserve_exact(groups.len());
        let by_record = groups.chunk_by(|a, b| a.record == b.record);
        let prepare = |record: Record<'_>, prepared: &mut Vec<Prepared>| {
            let later = &groups[groups.partition_point(|it| it.record < record.at)..];
            for alike in later.iter().take_while(|it| it.record == record.at) {
                let node = &nodes[alike.first];
                prepared.extend(Prepared::new(alike, node, &record, &keys.of[record.at]));
            }
        };
        let places = by_record.map(|groups| groups[0].record);
        records.pass(places, prepare, |prepared| profiles.add(prepared))?;
        profiles.lexicon.finish();
        profiles.forget_class_numbers();
        Ok(profiles)
    }

    pub fn of(&self, node: usize) -> Option<&Profile> {
        Some(&self.all[self.of_node[node]? as usize])
    }

    fn forget_class_numbers(&mut self) {
        let in_series = |it: &Profile| it.series.rotate_left(16) ^ it.number_in_series;
        let mut titles: HashMap<u32, SmallVec<[u64; TITLES_OF_A_NUMBER + 1]>> = HashMap::new();
        for profile in &self.all {
            let title = profile.titles().next().map_or(0, |title| title.signature);
            let numbers = profile.documents.iter().flat_map(|it| [it.number, it.stem]);
            for number in numbers.chain([in_series(profile)]) {
                let known = titles.entry(number).or_default();
                if known.len() <= TITLES_OF_A_NUMBER && !known.contains(&title) {
                    known.push(title);
                }
            }
        }
        let is_class = |number: u32| titles[&number].len() > TITLES_OF_A_NUMBER;
        for profile in &mut self.all {
            profile.has_document_number = !profile.documents.is_empty();
            profile.documents.retain(|it| !is_class(it.number));
            for document in profile.documents.iter_mut().filter(|it| is_class(it.stem)) {
                document.stem = document.number;
            }
            if is_class(in_series(profile)) {
                profile.number_in_series = 0;
            }
        }
    }

    fn gather(&mut self, nodes: &[Node]) -> Vec<Alike> {
        let digest = |(at, node): (usize, &Node)| {
            let filing = &node.filing;
            // A title in a link is no heading, and pictures share titles such as "Untitled".
            let is_unfit = filing.is_own_title()
                && (filing.standing == Standing::Referred || filing.form == Form::Image);
            let is_declared = matches!(node.place, Place::Declared(_));
            if is_unfit || is_declared || node.is_composition_alone() || filing.title.is_empty() {
                return None;
            }
            let pile = if node.is_distinctive {
                filing.key()
            } else {
                Digest(at as u128)
            };
            Some(
                pile.and(Digest(node.transcription.into()))
                    .and(Digest::of([&filing.language])),
            )
        };
        let digests: Vec<Option<Digest>> = nodes.par_iter().enumerate().map(digest).collect();
        let (mut groups, mut places) = (Vec::new(), HashMap::new());
        for (at, digest) in digests.into_iter().enumerate() {
            let place = digest.map(|digest| *places.entry(digest).or_insert(groups.len() as u32));
            self.of_node.push(place);
            let (Some(place), Place::Record(record, slot)) = (place, nodes[at].place) else {
                continue;
            };
            if place as usize == groups.len() {
                groups.push(Alike {
                    first: at,
                    record,
                    slot,
                    count: 0,
                    has_one_numbering: true,
                });
            }
            let group = &mut groups[place as usize];
            group.count += 1;
            group.has_one_numbering &= nodes[group.first].numbering == nodes[at].numbering;
        }
        groups
    }

    fn add(&mut self, prepared: Prepared) {
        let records = prepared.records;
        let mut add = |clauses: &str, languages| self.lexicon.add(clauses, languages, records);
        let profile = Profile {
            own: add(&prepared.own, prepared.languages),
            given: prepared
                .given
                .map(|given| Box::new(add(&given, Languages::ANY))),
            part: prepared
                .part
                .map(|part| Box::new(add(&part, prepared.languages))),
            ..prepared.profile
        };
        self.all.push(profile);
    }
}

impl Prepared {
    fn new(alike: &Alike, node: &Node, record: &Record<'_>, keys: &[Digest]) -> Option<Self> {
        let (filing, slot) = (&node.filing, alike.slot);
        let titles = record.drafts[slot.index()].titles()?;
        let mut profile = Profile {
            node: alike.first,
            form: filing.form,
            standing: filing.standing,
            genre: filing.genre,
            is_aggregate: filing.is_aggregate,
            is_of_run: filing.is_of_run,
            part_of_given: titles.part_of_given.or(filing.volume.map(u32::from)),
            pages: node.pages,
            language: known(&filing.language),
            area: if filing.form == Form::Map {
                known(&titles.distinction)
            } else {
                0
            },
            ..Profile::default()
        };
        profile.read_creator(titles, record, keys);
        if record.sort == Sort::Bibliographic && filing.standing != Standing::Referred {
            profile.read_publication(record, keys, slot);
        }
        let facts = musical_facts(record.entity(slot));
        let is_on_disc = filing.standing == Standing::Contained
            && record.drafts[WORK.index()]
                .titles()
                .is_some_and(|own| own.form == Form::Music);
        if filing.form == Form::Text
            && (is_on_disc || !facts.is_empty() && filing.standing != Standing::Own)
        {
            profile.form = Form::Music;
        }
        if let Some((series, number)) = titles
            .numbering
            .as_ref()
            .filter(|_| titles.is_in_series && alike.has_one_numbering)
        {
            profile.series = known(&title::key(series));
            profile.number_in_series = known(&digits(number));
        }
        profile.documents = titles
            .documents
            .split_terminator('\t')
            .take(4)
            .map(Document::new)
            .collect();

        let author = profile.name.as_ref().map(|name| Author {
            surname: name.last_word(),
            forenames: &name.forenames,
        });
        let is_old = profile.year.is_some_and(|year| year < EARLY) && profile.documents.is_empty();
        let clauses =
            |title: &str, subtitle: &str| clauses::of(title, subtitle, author.as_ref(), is_old);
        let mut own = clauses(&titles.proper, &titles.subtitle);
        let mut given = match (filing.basis, &titles.given) {
            (Basis::Given(_), Some(given)) => Some(clauses(&given.title, "")),
            (Basis::Taught(_) | Basis::Variant(_), _) => Some(clauses(&filing.title, "")),
            _ => None,
        };
        let part = (!titles.part.is_empty()).then(|| clauses(&titles.part, ""));
        let main = given
            .as_ref()
            .unwrap_or(&own)
            .split(clauses::SUBTITLE)
            .next();
        profile.is_collective = filing.is_eponymous || title::is_collective(main.unwrap_or(""));
        if profile.form == Form::Music {
            let mut piece = Piece::default();
            given = given.map(|given| piece.read(&given));
            own = if titles.proper.is_empty() {
                String::new()
            } else {
                piece.read(&own)
            };
            let is_named = piece.is_named;
            piece.read(&clauses(&facts, ""));
            piece.is_named = is_named;
            profile.piece = Some(Box::new(piece));
        }
        Some(Self {
            profile,
            records: alike.count,
            languages: Languages::of(&filing.language),
            own,
            given,
            part,
        })
    }
}

impl Profile {
    fn read_creator(&mut self, titles: &Titles, record: &Record<'_>, keys: &[Digest]) {
        if let Some(slot) = titles.creator {
            let draft = &record.drafts[slot.index()];
            self.creator = short(keys[slot.index()]);
            self.name =
                (draft.entity.kind == Kind::Person).then(|| Box::new(Name::of(&draft.entity)));
        }
    }

    fn read_publication(&mut self, record: &Record<'_>, keys: &[Digest], work: Slot) {
        let manifestation = &record.drafts[MANIFESTATION.index()].entity;
        let text = |attribute| manifestation.first(attribute).unwrap_or("");
        self.year = text(Attribute::Issued).parse().ok();
        if work != WORK {
            return;
        }

        self.publisher = known(&words(text(Attribute::Publisher)));
        let isbn = text(Attribute::Isbn);
        self.isbn = known(isbn13(isbn).as_deref().unwrap_or(isbn));
        self.has_edition = !text(Attribute::Edition).is_empty();
        for &(from, relation, to) in &record.links {
            let key = short(keys[to.index()]);
            if relation == Relation::from(Relationship::Subject) {
                let author = record.drafts[to.index()].titles().and_then(|it| it.creator);
                self.subjects.push(key);
                self.subjects
                    .extend(author.map(|author| short(keys[author.index()])));
            } else if from <= MANIFESTATION
                && key != self.creator
                && record.drafts[to.index()].entity.kind.is_agent()
            {
                self.other_agents.push(key);
            }
        }
    }

    /// Whether they have one ISBN, document number or number in a series.
    pub fn shares_number_with(&self, other: &Self) -> bool {
        let has = |own: &Document| other.documents.iter().any(|it| it.number == own.number);
        self.isbn != 0 && self.isbn == other.isbn
            || self.number_in_series != 0
                && self.series == other.series
                && self.number_in_series == other.number_in_series
            || self.documents.iter().any(has)
    }

    pub fn shares_stem_with(&self, other: &Self) -> bool {
        let has = |own: &Document| other.documents.iter().any(|it| it.stem == own.stem);
        self.documents.iter().any(has)
    }

    /// Those that have any words.
    pub fn titles(&self) -> impl Iterator<Item = &Title> {
        let titles = self.given.as_deref().into_iter().chain([&self.own]);
        titles.filter(|title| !title.words.is_empty())
    }
}

impl Document {
    fn new(number: &str) -> Self {
        let is_added = |end: &str| {
            let is_year = matches!(end.trim().parse(), Ok(900..=999 | 1800..=2099));
            is_year || !end.contains(|c: char| c.is_ascii_digit())
        };
        let mut stem = number;
        while let Some((start, end)) = stem.rsplit_once('/')
            && is_added(end)
        {
            stem = start;
        }
        let [number, stem] = [number, stem].map(|text| known(&words(text).replace(' ', "")));
        Self { number, stem }
    }
}

fn known(text: &str) -> u32 {
    if text.is_empty() { 0 } else { hash(text) | 1 }
}

fn short(key: Digest) -> u32 {
    key.0 as u32 | 1
}

/// The numbers in a designation, so that "no. 05" is "5".
pub(super) fn digits(designation: &str) -> CompactString {
    let mut numbers = CompactString::default();
    for word in words(designation).split(' ') {
        if let Some(start) = word.find(|c: char| c.is_ascii_digit()) {
            numbers.push_str(word[start..].trim_start_matches('0'));
            numbers.push(' ');
        } else if let Some(number) = title::number(word).filter(|_| word != "v") {
            numbers.push_str(&format!("{number} "));
        } else if word.len() == 1 && !numbers.is_empty() {
            numbers.push_str(word);
        }
    }
    numbers
}

/// The numbers and key that a record gives beside the title.
fn musical_facts(work: &Entity) -> String {
    let numbers = work.values(Attribute::MusicNumericDesignation);
    let facts: Vec<&str> = numbers.chain(work.values(Attribute::Key)).collect();
    facts.join(", ")
}
