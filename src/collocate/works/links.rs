//! What the links between records, their ISSNs and their parallel titles show about their works.

use hashbrown::{HashMap, HashSet};

use super::conflicts::Conflict;
use super::filing::Filing;
use super::joiner::{Joiner, Reason};
use super::nodes::{Place, find};
use super::profile::Profiles;
use crate::collocate::references::Link;
use crate::map::{Form, Standing, WORK};
use crate::model::{Kind, Relationship};
use crate::text::Digest;

/// More records than this that call one record their other form are the parts of a set.
const OTHER_FORMS: usize = 3;

pub(super) fn join(joiner: &mut Joiner<'_>, links: &[Link], profiles: &Profiles) {
    same_works(joiner, links, profiles);
    let nodes = joiner.nodes;
    let mut related = Vec::new();
    for link in links {
        let reference = &link.reference;
        let Some(to) = find(nodes, link.to, WORK) else {
            continue;
        };
        if let Some(named) = reference.work.and_then(|slot| find(nodes, link.from, slot)) {
            joiner.join(to, named, Reason::Link(reference.field));
        }
        if reference.level == Kind::Work && reference.relationship != Some(Relationship::RelatedTo)
        {
            related.extend(find(nodes, link.from, WORK).map(|from| [from, to]));
        }
    }
    by_issn(joiner);
    by_other_titles(joiner, profiles);
    related.extend(returned_links(joiner));
    // What succeeds, supplements or contains a work is another, however like it.
    for [a, b] in related {
        if joiner.sets.root(a) != joiner.sets.root(b) {
            joiner.sets.keep_apart(a, b);
        }
    }
}

/// Translations, editions and other forms, if their titles bear the link out.
fn same_works(joiner: &mut Joiner<'_>, links: &[Link], profiles: &Profiles) {
    let nodes = joiner.nodes;
    let is_other_form = |link: &Link| {
        let reference = &link.reference;
        reference.is_same_work && reference.level == Kind::Manifestation
    };
    let mut other_forms: HashMap<usize, usize> = HashMap::new();
    for link in links.iter().filter(|link| is_other_form(link)) {
        *other_forms.entry(link.to).or_default() += 1;
    }
    for link in links {
        let reference = &link.reference;
        let ends = find(nodes, link.from, WORK).zip(find(nodes, link.to, WORK));
        let Some((from, to)) = ends.filter(|_| reference.is_same_work) else {
            continue;
        };
        let (a, b) = (&nodes[from].filing, &nodes[to].filing);
        let pointing = if is_other_form(link) {
            other_forms[&link.to]
        } else {
            0
        };
        let are_parts = || {
            let both = profiles.of(from).zip(profiles.of(to));
            both.and_then(|(a, b)| Conflict::between(a, b, &profiles.lexicon))
                == Some(Conflict::Parts)
        };
        let is_set = pointing > OTHER_FORMS || pointing > 1 && are_parts();
        let is_translation = a.language != b.language && !is_other_form(link);
        let is_alike = (a.form == Form::Serial) == (b.form == Form::Serial)
            && (a.form == Form::Film) == (b.form == Form::Film);
        let least_overlap = if a.proper() == b.proper() { 0.5 } else { 0.8 };
        if is_alike && !is_set && (is_translation || overlap(a, b) >= least_overlap) {
            joiner.join(to, from, Reason::Link(reference.field));
        }
    }
}

/// The share of the shorter full title's words that the other has too.
fn overlap(a: &Filing, b: &Filing) -> f64 {
    let [a, b] = [a, b].map(|it| {
        let words = it
            .proper()
            .split(' ')
            .chain(it.qualifier.split_terminator(' '));
        words.collect::<HashSet<_>>()
    });
    a.intersection(&b).count() as f64 / a.len().min(b.len()).max(1) as f64
}

fn by_issn(joiner: &mut Joiner<'_>) {
    let nodes = joiner.nodes;
    let mut first = HashMap::new();
    for (at, node) in nodes.iter().enumerate() {
        for issn in &node.particulars().issns {
            // A new title is a new work, even where it has kept the ISSN.
            let known = *first.entry((issn, node.filing.proper())).or_insert(at);
            joiner.join(known, at, Reason::Issn);
        }
    }
}

/// An author's book in two languages or scripts is the one that has either title alone. So is a
/// book that has been published under two titles.
fn by_other_titles(joiner: &mut Joiner<'_>, profiles: &Profiles) {
    let nodes = joiner.nodes;
    let mut bearers: HashMap<Digest, Vec<(usize, Reason)>> = HashMap::new();
    for (at, node) in nodes.iter().enumerate() {
        for &key in &node.particulars().retitlings {
            bearers
                .entry(key)
                .or_default()
                .push((at, Reason::Retitling));
        }
        // A subtitle may show a volume, and the parallel title only its set.
        if node.filing.is_own_title() && node.filing.qualifier.is_empty() {
            for &key in &node.particulars().parallels {
                bearers
                    .entry(key)
                    .or_default()
                    .push((at, Reason::ParallelTitle));
            }
        }
    }
    for (at, node) in nodes.iter().enumerate() {
        if bearers.is_empty() || !node.filing.is_personal {
            continue;
        }
        for (bearer, reason) in bearers.remove(&node.filing.key()).unwrap_or_default() {
            if let Some((a, b)) = profiles.of(at).zip(profiles.of(bearer))
                && Conflict::between(a, b, &profiles.lexicon).is_none()
            {
                joiner.join(at, bearer, reason);
            }
        }
    }
}

/// Two records that name each other by title mean each other. Returns the pairs of their works.
fn returned_links(joiner: &mut Joiner<'_>) -> Vec<[usize; 2]> {
    let nodes = joiner.nodes;
    // By the title of a record and the title that it names: its own node, and that of the name.
    let mut naming: HashMap<[&str; 2], Vec<[usize; 2]>> = HashMap::new();
    let mut order = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        if let Place::Record(record, _) = node.place
            && node.filing.standing == Standing::Referred
            && node.filing.is_own_title()
            && let Some(own) = find(nodes, record, WORK)
            && nodes[own].filing.title != node.filing.title
        {
            let titles = [&*nodes[own].filing.title, &*node.filing.title];
            naming.entry(titles).or_default().push([own, at]);
            order.push((titles, own, at));
        }
    }
    // A number in the link may already have led to a record.
    let own_works = (0..nodes.len()).filter(|&at| nodes[at].is_own);
    let described: HashSet<usize> = own_works.map(|at| joiner.sets.root(at)).collect();
    let mut related = Vec::new();
    for ([own_title, named_title], own, named) in order {
        // Where different serials have the two titles, nothing says which is meant.
        if let Some(all @ [[other, _], ..]) =
            naming.get(&[named_title, own_title]).map(Vec::as_slice)
            && all.len() <= OTHER_FORMS
            && all
                .iter()
                .all(|[it, _]| joiner.sets.root(*it) == joiner.sets.root(*other))
            && !described.contains(&joiner.sets.root(named))
        {
            joiner.join(*other, named, Reason::ReturnedLink);
            related.push([own, *other]);
        }
    }
    related
}
