//! The mentions of works in records and entity files.

use std::io;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use super::compositions::Composition;
use super::filing::Filing;
use super::refiling::FirstWord;
use super::title_stories::Sign;
use crate::collocate::headings;
use crate::collocate::keys::Keys;
use crate::collocate::records::{Record, Records};
use crate::map::{
    Evidence, Form, Given, MANIFESTATION, Slot, Sort, Source, Standing, Titles, WORK,
};
use crate::model::{Attribute, Catalogue, Entity, EntityId, Kind, Relation, Relationship, title};
use crate::text::Digest;

/// One mention of a work.
pub(super) struct Node {
    pub place: Place,
    pub filing: Filing,
    /// A hash of the title proper and the subtitle as they stand.
    pub transcription: u64,
    /// Whether it is a bibliographic record's own work.
    pub is_own: bool,
    /// Whether it is a part of its record's own work.
    pub is_part: bool,
    /// If it is a heading for music that has no composer.
    pub composition: Option<Composition>,
    pub is_uniform: bool,
    /// Whether its filing is enough to group by.
    pub is_distinctive: bool,
    pub is_in_series: bool,
    pub has_edition: bool,
    /// What shows that it is a collection named for one of its works.
    pub title_story: Option<Sign>,
    pub pages: Option<u16>,
    pub numbers: Box<[CompactString]>,
    /// As in [`Titles`].
    pub numbering: Option<Box<(CompactString, CompactString)>>,
    particulars: Option<Box<Particulars>>,
}

/// What few nodes have.
#[derive(Default, PartialEq)]
pub(super) struct Particulars {
    /// An authority record's variant titles.
    pub variants: Vec<CompactString>,
    pub issns: Vec<CompactString>,
    /// The keys of those who wrote its source.
    pub antecedents: Vec<Digest>,
    pub first_word: Option<FirstWord>,
    /// The keys that it would have under its parallel titles.
    pub parallels: Vec<Digest>,
    /// The same for the other titles that it has been published under.
    pub retitlings: Vec<Digest>,
}

static NO_PARTICULARS: Particulars = Particulars {
    variants: Vec::new(),
    issns: Vec::new(),
    antecedents: Vec::new(),
    first_word: None,
    parallels: Vec::new(),
    retitlings: Vec::new(),
};

/// Nodes are in the order of their places.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Record(usize, Slot),
    Declared(EntityId),
}

pub(super) fn all(records: &Records, catalogue: &Catalogue, keys: &Keys) -> io::Result<Vec<Node>> {
    let mut nodes = records.gather(records.all(), |record, nodes| {
        let mut parts = HashSet::new();
        for &(from, relation, to) in &record.links {
            if from == WORK && relation == Relationship::HasPart.into() {
                parts.insert(to.index());
            }
        }
        for (slot, _) in record.slots() {
            if let Some(mut node) = Node::new(&record, slot, &keys.of[record.at]) {
                node.is_part = parts.contains(&slot.index());
                nodes.push(node);
            }
        }
    })?;
    let agents = keys
        .declared
        .iter()
        .map(|(&key, &handle)| (handle, key))
        .collect();
    for (handle, work) in catalogue.entities() {
        if work.kind == Kind::Work {
            add_declared(&mut nodes, handle, catalogue, &agents);
        }
    }
    Ok(nodes)
}

/// The node of a work in a record.
pub(super) fn find(nodes: &[Node], record: usize, slot: Slot) -> Option<usize> {
    nodes
        .binary_search_by_key(&Place::Record(record, slot), |node| node.place)
        .ok()
}

impl Node {
    fn new(record: &Record<'_>, slot: Slot, keys: &[Digest]) -> Option<Self> {
        let draft = &record.drafts[slot.index()];
        let titles = draft.titles()?;
        let mut drafts = record.drafts.iter();
        let expression = drafts
            .find(|draft| matches!(&draft.evidence, Evidence::Realization(it) if it.work == slot));
        let language = expression.and_then(|draft| draft.entity.first(Attribute::Language));
        let creator = titles
            .creator
            .map(|slot| (record.entity(slot), keys[slot.index()]));
        let of_expression = expression
            .into_iter()
            .flat_map(|draft| &draft.authority_numbers);
        let numbers = draft
            .authority_numbers
            .iter()
            .chain(of_expression)
            .map(|number| &**number);
        let is_own = slot == WORK && record.sort == Sort::Bibliographic;
        let filing = Filing::new(titles, &draft.entity, creator, language.unwrap_or(""));
        let manifestation = is_own.then(|| record.entity(MANIFESTATION));
        let particulars = Particulars::of(record, slot, titles, &filing, keys);
        let title_story = (is_own && filing.is_personal)
            .then(|| Sign::of(titles))
            .flatten();
        let mut node = Self {
            place: Place::Record(record.at, slot),
            is_distinctive: !filing.title.is_empty(),
            filing,
            transcription: Digest::of([&titles.proper, &titles.subtitle]).0 as u64,
            is_own,
            is_part: false,
            composition: Composition::of(record, slot),
            is_uniform: titles.given.as_ref().is_some_and(|given| given.is_uniform),
            is_in_series: titles.is_in_series,
            has_edition: manifestation.is_some_and(|it| it.first(Attribute::Edition).is_some()),
            title_story,
            pages: manifestation.and_then(|it| pages(it.first(Attribute::Extent)?)),
            numbers: numbers
                .chain(draft.entity.values(Attribute::SameAs))
                .map(CompactString::from)
                .collect(),
            numbering: titles.numbering.clone().map(Box::new),
            particulars: (particulars != NO_PARTICULARS).then(|| Box::new(particulars)),
        };
        if node.filing.standing != Standing::Referred {
            if node.filing.is_own_title() && creator.is_none() {
                node.filing.creator = is_own.then(|| all_agents(record, keys)).flatten();
                node.is_distinctive &= node.filing.creator.is_some();
            }
            if node.filing.is_eponymous || title::is_collective(&node.filing.title) {
                node.qualify_by_publisher(manifestation);
            }
        }
        if node.is_composition_alone() {
            node.is_distinctive = false;
            node.is_uniform = false;
        }
        // Pictures share titles such as "Untitled" and "Portrait of a man".
        node.is_distinctive &= !(node.filing.form == Form::Image && node.filing.is_own_title());
        Some(node)
    }

    /// Only the same publisher's collection of that name is likely to have the same contents.
    fn qualify_by_publisher(&mut self, manifestation: Option<&Entity>) {
        let publisher = manifestation.and_then(|it| it.first(Attribute::Publisher));
        self.is_distinctive &= publisher.is_some();
        let publisher = title::words(publisher.unwrap_or(""));
        // Published ids are digests of this text, so its form must never change.
        let addition = format!("{publisher} {} 0", self.filing.language);
        self.filing.qualify(&addition);
    }

    /// Whether it is a heading of `compositions` that only its own record can explain.
    pub fn is_composition_alone(&self) -> bool {
        self.composition.is_some_and(|it| !it.has_catalogue_number)
    }

    pub fn particulars(&self) -> &Particulars {
        self.particulars.as_deref().unwrap_or(&NO_PARTICULARS)
    }
}

impl Particulars {
    fn of(
        record: &Record<'_>,
        slot: Slot,
        titles: &Titles,
        filing: &Filing,
        keys: &[Digest],
    ) -> Self {
        let mut particulars = Self {
            variants: titles.variants.clone(),
            ..Self::default()
        };
        if slot != WORK {
            return particulars;
        }
        for &(_, relation, author) in &record.links {
            if matches!(relation, Relation::Role(role) if role.code() == "ant") {
                particulars.antecedents.push(keys[author.index()]);
            }
        }
        if filing.form == Form::Serial {
            let is_issn = |it: &&CompactString| it.len() == 13 && it.starts_with("issn:");
            particulars.issns = record.numbers.iter().filter(is_issn).cloned().collect();
        }
        if record.sort == Sort::Bibliographic {
            let manifestation = record.entity(MANIFESTATION);
            particulars.first_word = FirstWord::of(manifestation, titles, filing);
            if filing.is_personal && filing.form == Form::Text && titles.part.is_empty() {
                let key = |title: &str| {
                    (!title::is_collective(title)).then(|| filing.with_title(&title::key(title)))
                };
                let parallels = manifestation.values(Attribute::ParallelTitle);
                particulars.parallels = parallels.filter_map(key).collect();
                particulars.retitlings =
                    titles.retitlings.iter().filter_map(|it| key(it)).collect();
            }
        }
        particulars
    }
}

/// The largest number in an extent, unless it is so small that it counts volumes or sheets.
fn pages(extent: &str) -> Option<u16> {
    let numbers = extent.split(|c: char| !c.is_ascii_digit());
    numbers
        .filter_map(|number| number.parse().ok())
        .max()
        .filter(|&pages| pages > 4)
}

/// One key for all the agents that a record credits, if there are any.
fn all_agents(record: &Record<'_>, keys: &[Digest]) -> Option<Digest> {
    let mut agents = Vec::new();
    for &(from, relation, to) in &record.links {
        let is_subject = relation == Relation::from(Relationship::Subject);
        if from <= MANIFESTATION && !is_subject && record.drafts[to.index()].entity.kind.is_agent()
        {
            agents.push(keys[to.index()]);
        }
    }
    (!agents.is_empty()).then(|| Digest::of_set(agents))
}

/// A node for each title and creator of a work in an entity file.
fn add_declared(
    nodes: &mut Vec<Node>,
    handle: EntityId,
    catalogue: &Catalogue,
    agents: &HashMap<EntityId, Digest>,
) {
    let work = catalogue.entity(handle);
    let mut creators = Vec::new();
    for agent in work.targets(Relationship::CreatedBy) {
        let entity = catalogue.entity(agent);
        let key = agents.get(&agent).copied();
        creators.push(Some((entity, key.unwrap_or_else(|| headings::key(entity)))));
    }
    if creators.is_empty() {
        creators.push(None);
    }
    let mut forms = work.values(Attribute::Form);
    let is_film = forms.any(|form| title::film_qualifier(&format!("({form}")).is_some());
    for name in work
        .values(Attribute::Title)
        .chain(work.values(Attribute::VariantTitle))
    {
        let titles = Titles {
            given: Some(Given {
                title: name.into(),
                source: Source::EntityFile,
                is_uniform: true,
            }),
            form: if is_film { Form::Film } else { Form::Text },
            ..Titles::default()
        };
        for &creator in &creators {
            nodes.push(Node {
                place: Place::Declared(handle),
                filing: Filing::new(&titles, work, creator, ""),
                transcription: 0,
                is_own: false,
                is_part: false,
                composition: None,
                is_uniform: true,
                is_distinctive: true,
                is_in_series: false,
                has_edition: false,
                title_story: None,
                pages: None,
                numbers: Box::default(),
                numbering: None,
                particulars: None,
            });
        }
    }
}
