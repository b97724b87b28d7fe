//! The rules that join two headings.

use std::cmp::Reverse;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::{Node, Nodes, extends, key, name, source};
use crate::collocate::names::{Life, Name, is_qualified_against};
use crate::collocate::sets::Sets;
use crate::model::title::words;
use crate::model::{Attribute, Entity, Kind};
use crate::text::Digest;

/// How many persons of one surname and nearly one age are compared with each.
const NEIGHBOURS: usize = 16;

/// A heading's claim to an identifier. Of those to one, the first is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim<'a> {
    number: &'a str,
    kind: Kind,
    is_unauthorized: bool,
    uses: Reverse<usize>,
    key: Digest,
    node: usize,
}

pub(super) fn by_identifier(nodes: &[Node<'_>], sets: &mut Sets) {
    let mut claims = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        for &(number, uses) in &node.numbers {
            // Where a heading has several numbers from one file, the rarer ones are slips.
            let outdoes = |&(other, count): &(&str, usize)| {
                other != number && count >= uses && source(other) == source(number)
            };
            if node.is_authorized || !node.numbers.iter().any(outdoes) {
                claims.push(Claim {
                    number,
                    kind: node.entity.kind,
                    is_unauthorized: !node.is_authorized,
                    uses: Reverse(uses),
                    key: node.key,
                    node: at,
                });
            }
        }
    }
    claims.par_sort_unstable();
    for claims in claims.chunk_by(|a, b| a.number == b.number && a.kind == b.kind) {
        let holder = claims[0].node;
        for claim in &claims[1..] {
            if may_share(nodes[holder].entity, nodes[claim.node].entity, claim.number) {
                sets.join(holder, claim.node);
            }
        }
    }
}

/// Whether a number that stands with two headings can be meant for both.
fn may_share(a: &Entity, b: &Entity, number: &str) -> bool {
    let [one, other] = [a, b].map(name);
    let [born, other_born] = [a, b].map(|entity| Life {
        died: None,
        ..Life::of(entity)
    });
    // Systems that link by machine give a subordinate body or a subdivided heading the number of
    // what it starts with.
    let terms = [a, b].map(|entity| entity.values(Attribute::Term).min().unwrap_or(""));
    let is_subdivided = terms[0].split("--").next() == terms[1].split("--").next()
        && terms[0].matches("--").count() != terms[1].matches("--").count();
    let is_subordinate = a.kind != Kind::Person && extends(&one, &other);
    // Meetings of one name differ only in number, date and place.
    let is_meeting = a.kind == Kind::CorporateBody && one == other;
    // A number that names no file may be another catalogue's, for something else.
    let is_anchored =
        !source(number).is_empty() || one.split(' ').next() == other.split(' ').next();
    is_anchored && born.is_near(other_born) && !(is_subdivided || is_subordinate || is_meeting)
}

/// A heading that one authority record alone has as a variant is that record's.
pub(super) fn by_variant(nodes: &Nodes<'_>, sets: &mut Sets) {
    let mut owners: HashMap<usize, Option<usize>> = HashMap::new();
    for (at, node) in nodes.all.iter().enumerate() {
        for variant in &node.variants {
            if let Some(&used) = nodes.places.get(&key(variant)) {
                let owner = owners.entry(used).or_insert(Some(at));
                owner.take_if(|known| sets.root(*known) != sets.root(at));
            }
        }
    }
    for (used, owner) in owners {
        if let Some(owner) = owner
            && !nodes.all[used].is_authorized
            && !nodes.all[used].is_told_from(&nodes.all[owner])
        {
            sets.join(owner, used);
        }
    }
}

/// Persons with both dates are one if only the spelling of the name differs, or only one date, by
/// a few years.
pub(super) fn by_near_names_and_dates(nodes: &[Node<'_>], sets: &mut Sets) {
    let dated = |(at, node): (usize, &Node<'_>)| {
        let is_dated = node.entity.kind == Kind::Person && Life::of(node.entity).years() == 2;
        (is_dated && !node.is_declared).then(|| (Name::of(node.entity), at))
    };
    let mut names: Vec<(Name, usize)> = nodes.par_iter().enumerate().filter_map(dated).collect();
    names.par_sort_by(|(a, _), (b, _)| {
        a.skeleton
            .cmp(&b.skeleton)
            .then(a.life.born.cmp(&b.life.born))
    });
    for (place, (name, at)) in names.iter().enumerate() {
        for (other, to) in names[place + 1..].iter().take(NEIGHBOURS) {
            if name.skeleton != other.skeleton {
                break;
            }
            let shares_a_date =
                name.life.born == other.life.born || name.life.died == other.life.died;
            if (name.life == other.life || shares_a_date && name.is_spelt_as(other))
                && name.may_be(other)
                && nodes[*at].may_join(&nodes[*to])
            {
                sets.join(*at, *to);
            }
        }
    }
    by_transliteration(&names, nodes, sets);
    by_order(&names, nodes, sets);
}

/// One pair of dates under two transliterations of a name.
fn by_transliteration(names: &[(Name, usize)], nodes: &[Node<'_>], sets: &mut Sets) {
    let mut shelves: HashMap<_, Vec<(&Name, usize)>> = HashMap::new();
    for (name, at) in names {
        let Some(sound) = name.sound() else { continue };
        let shelf = shelves.entry((name.life, sound)).or_default();
        for &(other, to) in shelf.iter().rev().take(NEIGHBOURS) {
            if other.has_forename_like(name) && nodes[to].may_join(&nodes[*at]) {
                sets.join(to, *at);
            }
        }
        shelf.push((name, *at));
    }
}

/// One pair of dates under a name that is entered under different words of it.
fn by_order(names: &[(Name, usize)], nodes: &[Node<'_>], sets: &mut Sets) {
    let mut first = HashMap::new();
    for (name, at) in names {
        let known = *first.entry((name.life, name.in_any_order())).or_insert(*at);
        if nodes[known].may_join(&nodes[*at]) {
            sets.join(known, *at);
        }
    }
}

/// A person with dates is the one whose heading another record gives in that script.
pub(super) fn by_other_script(nodes: &[Node<'_>], sets: &mut Sets) {
    let mut owners: HashMap<String, Option<usize>> = HashMap::new();
    for (at, node) in nodes.iter().enumerate() {
        if let Some(label) = node.in_other_script {
            let owner = owners.entry(words(label)).or_insert(Some(at));
            owner.take_if(|known| sets.root(*known) != sets.root(at));
        }
    }
    for (at, node) in nodes.iter().enumerate() {
        if node.entity.kind == Kind::Person
            && let Some(label) = node
                .entity
                .first(Attribute::Label)
                .filter(|it| !it.is_ascii())
            && Life::of(node.entity).years() > 0
            && let Some(&Some(owner)) = owners.get(&words(label))
            && node.may_join(&nodes[owner])
        {
            sets.join(owner, at);
        }
    }
}

/// A person's heading or one of its variants.
struct Form<'a> {
    name: String,
    life: Life,
    entity: &'a Entity,
    node: usize,
    is_variant: bool,
}

/// A name with fewer dates joins one with more, where there is a single candidate.
pub(super) fn by_fuller_dates(nodes: &[Node<'_>], is_bare: &[bool], sets: &mut Sets) {
    let mut forms = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        if node.entity.kind == Kind::Person && !is_bare[at] {
            for (place, entity) in node.forms().enumerate() {
                forms.push(Form {
                    name: name(entity),
                    life: Life::of(entity),
                    entity,
                    node: at,
                    is_variant: place > 0,
                });
            }
        }
    }
    forms.par_sort_unstable_by(|a, b| {
        let by_dates = b.life.years().cmp(&a.life.years());
        a.name
            .cmp(&b.name)
            .then(by_dates)
            .then(nodes[a.node].key.cmp(&nodes[b.node].key))
    });
    for forms in forms.chunk_by(|a, b| a.name == b.name) {
        for form in forms.iter().filter(|form| !form.is_variant) {
            let fuller = forms
                .iter()
                .take_while(|it| it.life.years() > form.life.years());
            let mut candidates = fuller.filter(|it| form.life.is_within(it.life));
            if let Some(first) = candidates.next()
                && candidates.all(|other| sets.root(other.node) == sets.root(first.node))
                && !form.is_told_from(first, nodes)
            {
                sets.join(first.node, form.node);
            }
        }
    }
}

impl Form<'_> {
    fn is_told_from(&self, fuller: &Self, nodes: &[Node<'_>]) -> bool {
        let node = &nodes[self.node];
        let is_too_early = node
            .first_year
            .is_some_and(|year| fuller.life.is_child_in(year));
        self.life.years() == 0 && (is_too_early || is_qualified_against(self.entity, fuller.entity))
            || node.is_told_from(&nodes[fuller.node])
    }
}
