//! Which works are the same. `docs/grouping.md` gives the rules in words.
//!
//! Each mention of a work is a node with a `filing`, which `teaching` may change. The `rules` then
//! join nodes, the surest rule first, and never against the cataloguer's `overrides`. Each join is
//! kept with its reason, from which `grouping` explains it.

mod collections;
mod filing;
mod grouping;
mod overrides;
mod review;
mod rules;
mod teaching;

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

pub(super) use self::collections::divide_collections;
use self::filing::Filing;
pub(crate) use self::grouping::Grouping;
pub(crate) use self::overrides::Overrides;
use self::rules::{Joiner, Reason};
use super::headings;
use super::keys::Keys;
use super::references::Link;
use crate::diagnostic::Diagnostics;
use crate::map::{
    Description, EXPRESSION, Evidence, Form, Given, MANIFESTATION, Slot, Sort, Standing, Titles,
    WORK,
};
use crate::model::{Attribute, Catalogue, Entity, EntityId, Kind, Relation, Relationship, title};
use crate::text::Digest;

/// One mention of a work, in a record or an entity file.
struct Node<'a> {
    place: Place,
    filing: Filing,
    is_uniform: bool,
    variants: &'a [CompactString],
    numbering: Option<&'a (CompactString, CompactString)>,
    numbers: Vec<&'a str>,
    /// Whether its title is enough to group by.
    is_distinctive: bool,
    /// Whether it has no main entry.
    is_anonymous: bool,
    /// The persons who made a film.
    makers: Vec<Digest>,
}

#[derive(Clone, Copy)]
enum Place {
    Record(usize, Slot),
    Declared(EntityId),
}

/// The outcome, for explaining it.
pub(super) struct Joined {
    nodes: Vec<(Place, Filing, bool)>,
    joins: Vec<(usize, usize, Reason)>,
    splits: Vec<(usize, usize)>,
    keys: Vec<Digest>,
}

pub(super) fn join(
    descriptions: &[Description],
    catalogue: &Catalogue,
    links: &[Link],
    overrides: &Overrides,
    keys: &mut Keys,
    diagnostics: &mut Diagnostics,
) -> Joined {
    let of_records = descriptions.par_iter().zip(&keys.of).enumerate();
    let mut nodes: Vec<Node<'_>> = of_records
        .flat_map_iter(|(at, (description, keys))| nodes(at, description, keys))
        .collect();
    nodes.extend(declared(catalogue, keys));
    teaching::refile(&mut nodes);

    let mut own = vec![None; descriptions.len()];
    for (at, node) in nodes.iter().enumerate() {
        if let Place::Record(record, WORK) = node.place {
            own[record] = Some(at);
        }
    }
    let decisions = overrides.resolve(descriptions, &own, diagnostics);
    let mut joiner = Joiner::new(&nodes, &decisions);
    joiner.by_identifier();
    joiner.by_title();
    joiner.by_link(
        links.iter().filter_map(|link| {
            Some((own[link.from]?, own[link.to]?, link.reference(descriptions)))
        }),
    );
    let place = |node: &Node<'_>| match node.place {
        Place::Record(record, slot) => (record, slot),
        Place::Declared(_) => (usize::MAX, WORK),
    };
    for (link, reference) in links
        .iter()
        .map(|link| (link, link.reference(descriptions)))
    {
        let named = reference
            .work
            .and_then(|slot| nodes.binary_search_by_key(&(link.from, slot), place).ok());
        if let Some((named, to)) = named.zip(own[link.to]) {
            joiner.join(to, named, Reason::Link(reference.field));
        }
    }
    joiner.by_issn(
        own.iter()
            .zip(descriptions)
            .filter_map(|(node, record)| Some(((*node)?, &*record.numbers))),
    );
    let Joiner {
        mut sets, joins, ..
    } = joiner;

    // A set's key is that of its best title, unless another set has it after a split.
    let alone = |node: &Node<'_>| match node.place {
        Place::Record(record, slot) if !node.is_distinctive => keys.get(record, slot),
        _ => node.filing.key(),
    };
    let own_keys: Vec<Digest> = nodes.par_iter().map(alone).collect();
    let roots: Vec<usize> = (0..nodes.len()).map(|at| sets.root(at)).collect();
    let leaves = |at: usize| decisions.splits.iter().any(|split| split.1 == at);
    let mut order: Vec<usize> = (0..nodes.len()).collect();
    order.par_sort_by_cached_key(|&at| {
        (
            leaves(at),
            !nodes[at].is_uniform,
            nodes[at].filing.standing,
            !nodes[at].filing.qualifier.is_empty(),
            own_keys[at],
        )
    });
    let (mut of_root, mut holders) = (vec![None; nodes.len()], HashMap::new());
    for at in order {
        let is_first = *holders.entry(own_keys[at]).or_insert(roots[at]) == roots[at];
        let key = *of_root[roots[at]].get_or_insert_with(|| match nodes[at].place {
            Place::Record(record, slot) if !is_first => keys.get(record, slot),
            _ => own_keys[at],
        });
        keys.add_alias(key, own_keys[at]);
    }
    let shared: Vec<Digest> = roots
        .iter()
        .zip(own_keys)
        .map(|(&root, own)| of_root[root].unwrap_or(own))
        .collect();
    let mut claims = Vec::new();
    for (node, &key) in nodes.iter().zip(&shared) {
        match node.place {
            Place::Record(record, slot) => keys.of[record][slot.index()] = key,
            Place::Declared(handle) => claims.push((key, handle)),
        }
    }
    keys.declare(claims);
    let nodes = nodes
        .into_iter()
        .map(|node| (node.place, node.filing, node.is_distinctive))
        .collect();
    Joined {
        nodes,
        joins,
        splits: decisions.splits,
        keys: shared,
    }
}

impl Joined {
    /// FRBR 5.3.1: a graphic novel or a dramatization that is filed with its source adapts it.
    pub fn adaptations(&self) -> Vec<(Digest, Relationship, Digest)> {
        let nodes = || {
            self.nodes
                .iter()
                .zip(&self.keys)
                .filter(|((_, filing, _), _)| filing.is_personal)
        };
        let as_text = |filing: &Filing| {
            Filing {
                form: Form::Text,
                ..filing.clone()
            }
            .with_title(&filing.title)
        };
        let adapted: Vec<_> = nodes()
            .filter(|(node, _)| matches!(node.1.form, Form::Comic | Form::Adaptation))
            .collect();
        let texts = nodes().filter(|(node, _)| {
            !adapted.is_empty() && node.1.form == Form::Text && node.1.qualifier.is_empty()
        });
        let texts: HashMap<Digest, Digest> =
            texts.map(|(node, &key)| (node.1.key(), key)).collect();
        let sources = adapted.iter().filter_map(|(node, key)| {
            Some((
                **key,
                Relationship::AdaptationOf,
                *texts.get(&as_text(&node.1))?,
            ))
        });
        sources.collect()
    }
}

fn nodes<'a>(
    at: usize,
    description: &'a Description,
    keys: &[Digest],
) -> impl Iterator<Item = Node<'a>> {
    let entity = |slot: Slot| &description.drafts[slot.index()].entity;
    (0..)
        .map(Slot)
        .zip(&description.drafts)
        .filter_map(move |(slot, draft)| {
            let titles = draft.titles()?;
            let expression = description.drafts.iter().find(
                |draft| matches!(&draft.evidence, Evidence::Realization(it) if it.work == slot),
            );
            let language = expression
                .and_then(|draft| draft.entity.first(Attribute::Language))
                .unwrap_or("");
            let creator = titles
                .creator
                .map(|slot| (entity(slot), keys[slot.index()]));
            let mut filing = Filing::new(titles, &draft.entity, creator, language);
            let numbers = draft.authority_numbers.iter().chain(
                expression
                    .into_iter()
                    .flat_map(|draft| &draft.authority_numbers),
            );
            let numbers = numbers
                .map(|number| &**number)
                .chain(draft.entity.values(Attribute::SameAs))
                .collect();

            let is_own = slot == WORK && description.sort == Sort::Bibliographic;
            let credits = description.links.iter().filter(|(from, relation, to)| {
                is_own
                    && [WORK, EXPRESSION, MANIFESTATION].contains(from)
                    && entity(*to).kind.is_agent()
                    && *relation != Relation::from(Relationship::Subject)
            });
            let makers = credits
                .clone()
                .filter(|link| filing.form == Form::Film && entity(link.2).kind == Kind::Person);
            let makers = makers.map(|link| keys[link.2.index()]).collect();
            let mut is_distinctive = !filing.title.is_empty();
            if filing.is_own_title()
                && filing.creator.is_none()
                && filing.standing != Standing::Referred
            {
                filing.creator = credits
                    .clone()
                    .next()
                    .map(|_| Digest::of_set(credits.map(|link| keys[link.2.index()])));
                is_distinctive &= filing.creator.is_some();
            }
            if filing.standing != Standing::Referred && title::is_collective(&filing.title) {
                // Only the same publisher's collection of that name is likely to have the same contents.
                let publisher = is_own
                    .then(|| entity(MANIFESTATION).first(Attribute::Publisher))
                    .flatten();
                is_distinctive &= publisher.is_some();
                filing.qualifier = format!(
                    "{} {} {language} 0",
                    filing.qualifier,
                    title::words(publisher.unwrap_or(""))
                )
                .into();
            }
            // Pictures share titles such as "Untitled" and "Portrait of a man".
            is_distinctive &= !(filing.form == Form::Image && filing.is_own_title());
            let is_uniform = titles.given.as_ref().is_some_and(|given| given.is_uniform);
            Some(Node {
                place: Place::Record(at, slot),
                filing,
                is_uniform,
                variants: &titles.variants,
                numbering: titles.numbering.as_ref(),
                numbers,
                is_distinctive,
                is_anonymous: creator.is_none(),
                makers,
            })
        })
}

/// A node for each title and creator of each work in an entity file.
fn declared(catalogue: &Catalogue, keys: &Keys) -> Vec<Node<'static>> {
    let agents: HashMap<EntityId, Digest> = keys
        .declared
        .iter()
        .map(|(&key, &handle)| (handle, key))
        .collect();
    let mut nodes = Vec::new();
    for (handle, work) in catalogue
        .entities()
        .filter(|(_, entity)| entity.kind == Kind::Work)
    {
        let creator = |agent| {
            (
                catalogue.entity(agent),
                agents
                    .get(&agent)
                    .copied()
                    .unwrap_or_else(|| headings::key(catalogue.entity(agent))),
            )
        };
        let mut creators: Vec<Option<(&Entity, Digest)>> = work
            .targets(Relationship::CreatedBy)
            .map(creator)
            .map(Some)
            .collect();
        if creators.is_empty() {
            creators.push(None);
        }
        let is_film = work
            .values(Attribute::Form)
            .any(|form| title::film_qualifier(&format!("({form}")).is_some());
        for name in work
            .values(Attribute::Title)
            .chain(work.values(Attribute::VariantTitle))
        {
            let given = Given {
                title: name.into(),
                source: "the entity file",
                is_uniform: true,
            };
            let titles = Titles {
                given: Some(given),
                form: if is_film { Form::Film } else { Form::Text },
                ..Titles::default()
            };
            nodes.extend(creators.iter().map(|&creator| Node {
                place: Place::Declared(handle),
                filing: Filing::new(&titles, work, creator, ""),
                is_uniform: true,
                variants: &[],
                numbering: None,
                numbers: Vec::new(),
                is_distinctive: true,
                is_anonymous: creator.is_none(),
                makers: Vec::new(),
            }));
        }
    }
    nodes
}
