//! The mentions of works in records and entity files.

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::filing::Filing;
use crate::collocate::headings;
use crate::collocate::keys::Keys;
use crate::map::{
    Description, Evidence, Form, Given, MANIFESTATION, Slot, Sort, Standing, Titles, WORK,
};
use crate::model::{Attribute, Catalogue, Entity, EntityId, Kind, Relation, Relationship, title};
use crate::text::Digest;

/// One mention of a work.
pub(super) struct Node<'a> {
    pub place: Place,
    pub filing: Filing,
    /// An entity file has none.
    pub titles: Option<&'a Titles>,
    /// The publication, if the work is the record's own.
    pub manifestation: Option<&'a Entity>,
    pub is_uniform: bool,
    pub numbers: Vec<&'a str>,
    /// Whether its filing is enough to group by.
    pub is_distinctive: bool,
}

/// Nodes are in the order of their places.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Record(usize, Slot),
    Declared(EntityId),
}

pub(super) fn all<'a>(
    descriptions: &'a [Description],
    catalogue: &Catalogue,
    keys: &Keys,
) -> Vec<Node<'a>> {
    let of_record = |(at, record): (usize, &'a Description)| {
        let slots = (0..record.drafts.len() as u32).map(Slot);
        slots.filter_map(move |slot| Node::new(at, record, slot, &keys.of[at]))
    };
    let mut nodes: Vec<Node<'_>> = descriptions
        .par_iter()
        .enumerate()
        .flat_map_iter(of_record)
        .collect();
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
    nodes
}

/// The node of a work in a record.
pub(super) fn find(nodes: &[Node<'_>], record: usize, slot: Slot) -> Option<usize> {
    nodes
        .binary_search_by_key(&Place::Record(record, slot), |node| node.place)
        .ok()
}

impl<'a> Node<'a> {
    fn new(at: usize, record: &'a Description, slot: Slot, keys: &[Digest]) -> Option<Self> {
        let draft = &record.drafts[slot.index()];
        let titles = draft.titles()?;
        let entity = |slot: Slot| &record.drafts[slot.index()].entity;
        let mut drafts = record.drafts.iter();
        let expression = drafts
            .find(|draft| matches!(&draft.evidence, Evidence::Realization(it) if it.work == slot));
        let language = expression.and_then(|draft| draft.entity.first(Attribute::Language));
        let creator = titles
            .creator
            .map(|slot| (entity(slot), keys[slot.index()]));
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
        let mut node = Self {
            place: Place::Record(at, slot),
            is_distinctive: !filing.title.is_empty(),
            filing,
            titles: Some(titles),
            manifestation: is_own.then(|| entity(MANIFESTATION)),
            is_uniform: titles.given.as_ref().is_some_and(|given| given.is_uniform),
            numbers: numbers
                .chain(draft.entity.values(Attribute::SameAs))
                .collect(),
        };
        if node.filing.standing != Standing::Referred {
            if node.filing.is_own_title() && creator.is_none() {
                node.filing.creator = is_own.then(|| all_agents(record, keys)).flatten();
                node.is_distinctive &= node.filing.creator.is_some();
            }
            if title::is_collective(&node.filing.title) {
                node.qualify_by_publisher();
            }
        }
        // Pictures share titles such as "Untitled" and "Portrait of a man".
        node.is_distinctive &= !(node.filing.form == Form::Image && node.filing.is_own_title());
        Some(node)
    }

    /// Only the same publisher's collection of that name is likely to have the same contents.
    fn qualify_by_publisher(&mut self) {
        let publisher = self
            .manifestation
            .and_then(|it| it.first(Attribute::Publisher));
        self.is_distinctive &= publisher.is_some();
        let publisher = title::words(publisher.unwrap_or(""));
        // Published ids are digests of this text, so its form must never change.
        self.filing.qualifier += &format!(" {publisher} {} 0", self.filing.language);
    }

    pub fn numbering(&self) -> Option<&'a (CompactString, CompactString)> {
        self.titles?.numbering.as_ref()
    }
}

/// One key for all the agents that a record credits, if there are any.
fn all_agents(record: &Description, keys: &[Digest]) -> Option<Digest> {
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
    nodes: &mut Vec<Node<'_>>,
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
                source: "the entity file",
                is_uniform: true,
            }),
            form: if is_film { Form::Film } else { Form::Text },
            ..Titles::default()
        };
        for &creator in &creators {
            nodes.push(Node {
                place: Place::Declared(handle),
                filing: Filing::new(&titles, work, creator, ""),
                titles: None,
                manifestation: None,
                is_uniform: true,
                numbers: Vec::new(),
                is_distinctive: true,
            });
        }
    }
}
