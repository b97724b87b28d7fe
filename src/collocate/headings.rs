//! Which agents and subjects are the same: by identifier, then through the variants in authority
//! records, then by name.

use std::cmp::Reverse;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use super::keys::Keys;
use super::sets::Sets;
use super::spellings::{Spelling, Spellings, separate_namesakes};
use crate::map::{Description, Draft, Evidence};
use crate::model::title::{accented_words, words};
use crate::model::{Attribute, Catalogue, Entity, Kind};
use crate::text::Digest;

/// All the uses of one heading.
struct Node<'a> {
    key: Digest,
    entity: &'a Entity,
    /// Each identifier with how often it is given.
    numbers: Vec<(&'a str, usize)>,
    /// The variants of its authority record, if it has one.
    variants: Vec<&'a Entity>,
    is_authorized: bool,
    /// The first year in which something was published with it.
    first_year: Option<u16>,
}

/// The attributes that make up the heading of an agent or subject.
pub(super) fn attributes(kind: Kind) -> &'static [Attribute] {
    use Attribute::{Date, Dates, Identifier, Name, Number, OtherDesignation, Place, Term, Title};
    match kind {
        Kind::Person => &[Name, Title, OtherDesignation, Dates],
        Kind::Family => &[Name, Dates, Place],
        Kind::CorporateBody => &[Name, Number, Date, Place, OtherDesignation],
        Kind::Concept | Kind::Object | Kind::Event | Kind::Place => &[Term],
        Kind::Agency => &[Name],
        Kind::Rules => &[Identifier],
        _ => &[],
    }
}

pub(super) fn join(descriptions: &[Description], catalogue: &Catalogue, keys: &mut Keys) {
    let size = descriptions
        .len()
        .div_ceil(rayon::current_num_threads())
        .max(1);
    let mut parts: Vec<Spellings<'_>> = descriptions.par_chunks(size).map(Spellings::of).collect();
    separate_namesakes(&mut parts);

    let (mut nodes, mut places) = (Vec::<Node<'_>>::new(), HashMap::new());
    let mut node = |nodes: &mut Vec<_>, key, entity| {
        let at = *places.entry(key).or_insert(nodes.len());
        if at == nodes.len() {
            nodes.push(Node {
                key,
                entity,
                numbers: Vec::new(),
                variants: Vec::new(),
                is_authorized: false,
                first_year: None,
            });
        }
        at
    };
    let mut of_spellings = Vec::new();
    for spelling in parts.iter().flat_map(|part| &part.all) {
        let at = node(&mut nodes, spelling.key, spelling.heading);
        nodes[at].count(spelling);
        of_spellings.push(at);
    }
    let is_heading = |(_, entity): &(_, &Entity)| {
        attributes(entity.kind)
            .first()
            .is_some_and(|&name| entity.first(name).is_some())
    };
    let declared: Vec<_> = catalogue
        .entities()
        .filter(is_heading)
        .map(|(handle, entity)| (node(&mut nodes, key(entity), entity), handle))
        .collect();

    let mut sets = Sets::new(nodes.len());
    by_identifier(&nodes, &mut sets);
    by_variant(&nodes, &places, &mut sets);
    by_name(&nodes, &mut sets);

    let rank = |node: &Node<'_>| {
        (
            !node.is_authorized,
            node.entity.first(Attribute::Dates).is_none(),
            node.key,
        )
    };
    let mut best: Vec<usize> = (0..nodes.len()).collect();
    for at in 0..nodes.len() {
        let root = sets.root(at);
        if root != at {
            best[root] = std::cmp::min_by_key(best[root], at, |&at| rank(&nodes[at]));
        }
    }
    let shared: Vec<Digest> = (0..nodes.len())
        .map(|at| nodes[best[sets.root(at)]].key)
        .collect();
    nodes
        .iter()
        .zip(&shared)
        .for_each(|(node, &key)| keys.add_alias(key, node.key));
    for (spelling, at) in parts
        .iter_mut()
        .flat_map(|part| &mut part.all)
        .zip(of_spellings)
    {
        spelling.key = shared[at];
    }
    keys.of
        .par_chunks_mut(size)
        .zip(&parts)
        .for_each(|(keys, part)| part.write_keys(keys));
    keys.declare(
        declared
            .into_iter()
            .map(|(at, handle)| (shared[at], handle)),
    );
}

/// Some systems give a name and title heading the number of the name alone. That is no work's.
pub(super) fn reclaim_numbers(descriptions: &mut [Description]) {
    let drafts = || {
        descriptions
            .par_iter()
            .flat_map_iter(|description| description.drafts.iter().map(|it| &**it))
    };
    let is_work = |draft: &Draft| matches!(draft.entity.kind, Kind::Work | Kind::Expression);
    let of_works: Vec<&str> = drafts()
        .filter(|draft| is_work(draft))
        .flat_map_iter(identifiers)
        .collect();
    let of_works: HashSet<&str> = of_works.into_iter().collect();
    let of_agents = drafts()
        .filter(|draft| draft.entity.kind.is_agent())
        .flat_map_iter(identifiers);
    let shared: Vec<String> = of_agents
        .filter(|number| of_works.contains(number))
        .map(String::from)
        .collect();
    let shared: HashSet<String> = shared.into_iter().collect();
    drop(of_works);
    let drafts = descriptions
        .par_iter_mut()
        .flat_map_iter(|description| &mut description.drafts);
    drafts
        .filter(|draft| is_work(draft) && identifiers(draft).any(|it| shared.contains(it)))
        .map(Arc::make_mut)
        .for_each(|draft| {
            draft
                .authority_numbers
                .retain(|number| !shared.contains(&**number));
            let is_link = |attribute| matches!(attribute, Attribute::SameAs | Attribute::SeeAlso);
            draft
                .entity
                .attributes
                .retain(|attribute, value| !(is_link(attribute) && shared.contains(value)));
        });
}

/// A heading, blind to case and punctuation.
pub(super) fn key(entity: &Entity) -> Digest {
    let least = |attribute| entity.values(attribute).min();
    let text = match (
        entity.kind,
        least(Attribute::Notation),
        least(Attribute::Dates),
    ) {
        // Punctuation is part of a class number.
        (_, Some(notation), _) => notation.to_owned(),
        // Name and dates identify a person, with or without titles and fuller forms.
        (Kind::Person, _, Some(dates)) if dates.contains(|c: char| c.is_ascii_digit()) => {
            // Published ids are digests of this text, so its form must never change.
            let [born, died] = life(entity).map(|year| match year {
                Some(year) => format!("Some({year})"),
                None => "None".to_owned(),
            });
            format!("{} [{born}, {died}]", name(entity))
        }
        (kind, ..) => {
            let parts = attributes(kind)
                .iter()
                .filter_map(|&attribute| least(attribute));
            match Attribute::Term.element(kind) {
                // In a subject's single word, an accent can be the whole difference: "får", "far".
                Some(_) => parts
                    .flat_map(|term| term.split("--"))
                    .map(accented_words)
                    .collect::<Vec<_>>()
                    .join("--"),
                None => parts.map(words).collect::<Vec<_>>().join(" "),
            }
        }
    };
    Digest::of([
        entity.kind.key(),
        &text,
        least(Attribute::Scheme).unwrap_or(""),
    ])
}

fn name(entity: &Entity) -> String {
    words(
        entity
            .values(entity.kind.naming_attribute())
            .min()
            .unwrap_or(""),
    )
}

/// The years of birth and death.
fn life(person: &Entity) -> [Option<u16>; 2] {
    let dates = person.values(Attribute::Dates).min().unwrap_or("");
    let year = |text: &str| {
        text.split(|c: char| !c.is_ascii_digit())
            .max_by_key(|run| run.len())?
            .parse()
            .ok()
    };
    match dates.split_once(['-', '–']) {
        Some((born, died)) => [year(born), year(died)],
        None if dates.starts_with("d.") || dates.starts_with("died") => [None, year(dates)],
        None => [year(dates), None],
    }
}

pub(super) fn identifiers(draft: &Draft) -> impl Iterator<Item = &str> {
    draft
        .authority_numbers
        .iter()
        .map(|number| &**number)
        .chain(draft.entity.values(Attribute::SameAs))
}

/// The file that a number belongs to. It is empty for a number that does not say.
pub(super) fn source(number: &str) -> &str {
    &number[..number.rfind([')', '/']).map_or(0, |end| end + 1)]
}

impl<'a> Node<'a> {
    fn count(
        &mut self,
        &Spelling {
            draft,
            uses,
            first_year,
            ..
        }: &Spelling<'a>,
    ) {
        for number in identifiers(draft) {
            match self.numbers.iter_mut().find(|(known, _)| *known == number) {
                Some((_, count)) => *count += uses,
                None => self.numbers.push((number, uses)),
            }
        }
        if let Evidence::Authority(headings) = &draft.evidence {
            self.is_authorized = true;
            self.variants.extend(headings.iter().skip(1));
        }
        self.first_year = self.first_year.into_iter().chain(first_year).min();
    }

    /// Whether one file gives the two different numbers.
    fn is_told_from(&self, other: &Self) -> bool {
        let shares =
            |(own, _): &(&str, usize)| other.numbers.iter().any(|(number, _)| number == own);
        let differs = |(own, _): &(&str, usize)| {
            other
                .numbers
                .iter()
                .any(|(number, _)| source(number) == source(own))
        };
        self.numbers.iter().any(differs) && !self.numbers.iter().any(shares)
    }
}

fn by_identifier(nodes: &[Node<'_>], sets: &mut Sets) {
    let mut claims = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        // Where a heading has several numbers from one file, the rarer ones are slips.
        let is_usual = |&&(number, count): &&(&str, usize)| {
            node.is_authorized
                || node.numbers.iter().all(|other| {
                    other.0 == number || other.1 < count || source(other.0) != source(number)
                })
        };
        let usual = node.numbers.iter().filter(is_usual);
        claims.extend(usual.map(|&(number, count)| {
            (
                number,
                node.entity.kind,
                !node.is_authorized,
                Reverse(count),
                node.key,
                at,
            )
        }));
    }
    claims.par_sort_unstable();
    for claims in claims.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (number, .., holder) = claims[0];
        for &(.., at) in &claims[1..] {
            let (a, b) = (nodes[holder].entity, nodes[at].entity);
            let (own, other) = (name(a), name(b));
            let born_apart = life(a)[0]
                .zip(life(b)[0])
                .is_some_and(|(a, b)| a.abs_diff(b) > 5);
            // Systems that link by machine give a subordinate body or a subdivided heading the
            // number of what it starts with.
            let terms = [a, b].map(|entity| entity.values(Attribute::Term).min().unwrap_or(""));
            let is_subdivided = terms[0].split("--").next() == terms[1].split("--").next()
                && terms[0].matches("--").count() != terms[1].matches("--").count();
            // Meetings of one name differ only in number, date and place.
            let is_meeting = a.kind == Kind::CorporateBody && own == other;
            let is_within =
                a.kind != Kind::Person && extends(&own, &other) || is_subdivided || is_meeting;
            let is_anchored =
                !source(number).is_empty() || own.split(' ').next() == other.split(' ').next();
            if is_anchored && !born_apart && !is_within {
                sets.join(holder, at);
            }
        }
    }
}

/// Whether one text is the other with more words after it.
pub(super) fn extends(a: &str, b: &str) -> bool {
    a.strip_prefix(b)
        .or_else(|| b.strip_prefix(a))
        .is_some_and(|rest| rest.starts_with(' '))
}

fn by_variant(nodes: &[Node<'_>], places: &HashMap<Digest, usize>, sets: &mut Sets) {
    let mut owners: HashMap<usize, Option<usize>> = HashMap::new();
    for (at, node) in nodes.iter().enumerate() {
        for &used in node
            .variants
            .iter()
            .filter_map(|variant| places.get(&key(variant)))
        {
            owners
                .entry(used)
                .or_insert(Some(at))
                .take_if(|known| sets.root(*known) != sets.root(at));
        }
    }
    for (used, owner) in owners
        .into_iter()
        .filter_map(|(used, owner)| Some((used, owner?)))
    {
        if !nodes[used].is_authorized && !nodes[used].is_told_from(&nodes[owner]) {
            sets.join(owner, used);
        }
    }
}

/// A name with fewer dates joins one with more, where there is a single candidate.
fn by_name(nodes: &[Node<'_>], sets: &mut Sets) {
    let persons = nodes
        .iter()
        .enumerate()
        .filter(|(_, node)| node.entity.kind == Kind::Person);
    let mut forms: Vec<_> = persons
        .flat_map(|(at, node)| {
            let variants = node
                .variants
                .iter()
                .map(move |&variant| (variant, at, false));
            [(node.entity, at, true)].into_iter().chain(variants)
        })
        .map(|(entity, at, is_used)| {
            (
                name(entity),
                Reverse(life(entity).iter().flatten().count()),
                nodes[at].key,
                at,
                entity,
                is_used,
            )
        })
        .collect();
    forms.par_sort_unstable_by(|a, b| (&a.0, a.1, a.2).cmp(&(&b.0, b.1, b.2)));
    for forms in forms.chunk_by(|a, b| a.0 == b.0) {
        for &(_, dates, _, at, entity, _) in forms.iter().filter(|form| form.5) {
            let (own, node) = (life(entity), &nodes[at]);
            let agrees = |other: &Entity| {
                own.iter()
                    .zip(life(other))
                    .all(|(own, other)| own.is_none() || *own == other)
            };
            let fuller = forms
                .iter()
                .take_while(|form| form.1 < dates)
                .filter(|form| agrees(form.4));
            let mut roots: Vec<usize> = fuller.clone().map(|form| sets.root(form.3)).collect();
            roots.dedup();
            let Some(&(.., to, other, _)) = fuller.take(1).next().filter(|_| roots.len() == 1)
            else {
                continue;
            };

            // "(Singer)" is there to tell this one from the one with dates.
            let qualifiers = |person: &Entity| {
                [Attribute::Title, Attribute::OtherDesignation]
                    .map(|key| person.first(key).map(words))
            };
            let is_qualified = own == [None; 2]
                && qualifiers(entity)
                    .iter()
                    .zip(qualifiers(other))
                    .any(|(own, other)| own.is_some() && *own != other);
            let is_too_early = node
                .first_year
                .zip(life(other)[0])
                .is_some_and(|(year, born)| own == [None; 2] && year < born.saturating_add(10));
            if !is_qualified && !is_too_early && !node.is_told_from(&nodes[to]) {
                sets.join(to, at);
            }
        }
    }
}
