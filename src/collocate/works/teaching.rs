//! What one record shows about another's title.
//!
//! Each work is filed under one title and no more, so that titles never form a chain.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::Node;
use super::filing::{Basis, Genre};
use crate::collocate::headings::extends;
use crate::map::{Form, Standing};
use crate::model::title;
use crate::text::Digest;

pub(super) fn refile(nodes: &mut [Node<'_>]) {
    by_variants(nodes);
    by_translations(nodes);
    tell_plays_from_novels(nodes);
    tell_numbers_apart(nodes);
}

fn by_variants(nodes: &mut [Node<'_>]) {
    let mut owners: HashMap<Digest, Option<usize>> = HashMap::new();
    for (at, node) in nodes
        .iter()
        .enumerate()
        .filter(|(_, node)| !node.variants.is_empty())
    {
        let titles = node
            .variants
            .iter()
            .map(|variant| title::key(variant))
            .chain([node.filing.title.to_string()]);
        for key in titles
            .filter(|title| !title::is_collective(title))
            .map(|title| node.filing.with_title(&title))
        {
            owners
                .entry(key)
                .or_insert(Some(at))
                .take_if(|known| nodes[*known].filing.title != node.filing.title);
        }
    }
    for at in 0..if owners.is_empty() { 0 } else { nodes.len() } {
        let filing = &nodes[at].filing;
        let owner = owners
            .get(&filing.with_title(&filing.title))
            .copied()
            .flatten();
        let is_sure = filing.creator.is_some() || !filing.is_own_title();
        if let Some(owner) =
            owner.filter(|&owner| is_sure && nodes[owner].filing.title != filing.title)
        {
            let title = nodes[owner].filing.title.clone();
            nodes[at].filing.file_under(title, Basis::Variant(owner));
        }
    }
}

/// A record with no original title takes the one that most records with its title proper give.
fn by_translations(nodes: &mut [Node<'_>]) {
    let lesson = |node: &Node<'_>| {
        let filing = &node.filing;
        let is_telling = filing.is_personal
            && !filing.proper.is_empty()
            && filing.form != Form::Music
            && !title::is_collective(&filing.proper);
        is_telling.then(|| {
            filing
                .with_title(&filing.proper)
                .and(Digest::of([&filing.language]))
        })
    };
    let lessons: Vec<Option<Digest>> = nodes.par_iter().map(lesson).collect();
    let mut votes: HashMap<Digest, Vec<(CompactString, usize, usize)>> = HashMap::new();
    for (at, (node, lesson)) in nodes.iter().zip(&lessons).enumerate() {
        let filing = &node.filing;
        if let Some(lesson) = lesson
            .filter(|_| matches!(filing.basis, Basis::Given(_)) && filing.qualifier.is_empty())
        {
            // "Mexico (Gun laws)" is there to tell this one from others that are called "Mexico".
            let is_qualified = extends(&filing.title, &filing.proper);
            let lesson = if is_qualified {
                lesson.and(Digest::of([&filing.own_qualifier]))
            } else {
                lesson
            };
            let votes = votes.entry(lesson).or_default();
            match votes
                .iter_mut()
                .find(|(title, ..)| node.filing.with_title(title) == node.filing.key())
            {
                Some((_, count, _)) => *count += 1,
                None => votes.push((node.filing.title.clone(), 1, at)),
            }
        }
    }
    let own = nodes
        .iter()
        .filter(|node| node.filing.is_personal)
        .filter(|node| node.filing.is_own_title() || node.filing.standing == Standing::Referred);
    let attested: HashSet<Digest> = own
        .map(|node| node.filing.with_title(&node.filing.title))
        .collect();

    let mut support: HashMap<Digest, usize> = HashMap::new();
    for node in nodes
        .iter()
        .filter(|node| matches!(node.filing.basis, Basis::Given(_)))
    {
        *support.entry(node.filing.key()).or_default() += 1;
    }

    for (node, lesson) in nodes.iter_mut().zip(lessons) {
        let find = |lesson: Digest| {
            votes
                .get(&lesson.and(Digest::of([&node.filing.own_qualifier])))
                .or(votes.get(&lesson))
        };
        let Some(votes) = lesson.and_then(find) else {
            continue;
        };
        let total: usize = votes.iter().map(|vote| vote.1).sum();
        let Some((title, count, teacher)) = votes.iter().find(|vote| vote.1 * 3 >= total * 2)
        else {
            continue;
        };
        // An original title that one record alone gives, against all the others, is a slip.
        let is_slip = !node.is_uniform
            && *count > 1
            && total == count + 1
            && node.filing.title != *title
            && !attested.contains(&node.filing.key());
        // Of a work's two titles, each may be given as the original of the other.
        let given = |title: &str| {
            support
                .get(&node.filing.with_title(title))
                .copied()
                .unwrap_or(0)
        };
        if given(&node.filing.title) >= given(title) {
            continue;
        }
        let is_part = node.filing.qualifier.contains(|c: char| c.is_ascii_digit());
        if (node.filing.is_own_title() && !is_part && node.filing.title != *title)
            || is_slip && !node.filing.is_own_title()
        {
            node.filing
                .file_under(title.clone(), Basis::Taught(*teacher));
        }
    }
}

/// An author's own stage version of a novel has its title. Codes are unreliable, so the greater
/// number decides whether there is a novel.
fn tell_plays_from_novels(nodes: &mut [Node<'_>]) {
    let mut balance: HashMap<Digest, isize> = HashMap::new();
    let shelved = |node: &Node<'_>| node.filing.with_title(&node.filing.title);
    for node in nodes
        .iter()
        .filter(|node| node.filing.is_personal && node.filing.genre.is_some())
    {
        *balance.entry(shelved(node)).or_default() += if node.filing.genre == Some(Genre::Fiction) {
            1
        } else {
            -1
        };
    }
    for node in nodes
        .iter_mut()
        .filter(|node| node.filing.genre == Some(Genre::Drama) && !node.is_uniform)
    {
        if node.filing.form == Form::Text
            && balance
                .get(&shelved(node))
                .is_some_and(|&balance| balance > 0)
        {
            node.filing.form = Form::Adaptation;
        }
    }
}

/// One title under several numbers of one series is that of a run of reports or map sheets.
fn tell_numbers_apart(nodes: &mut [Node<'_>]) {
    const RUN: usize = 3;
    let numbered = |node: &Node<'_>| {
        let (series, number) = node
            .numbering
            .filter(|_| node.filing.is_own_title() && node.filing.genre.is_none())?;
        Some((
            node.filing.key().and(Digest::of([title::key(series)])),
            title::words(number),
        ))
    };
    let numbers: Vec<_> = nodes.par_iter().map(numbered).collect();
    let mut runs: HashMap<Digest, SmallVec<[&str; RUN]>> = HashMap::new();
    for (run, number) in numbers.iter().flatten() {
        let known = runs.entry(*run).or_default();
        if known.len() < RUN && !known.contains(&&**number) {
            known.push(number);
        }
    }
    for (node, numbered) in nodes.iter_mut().zip(&numbers) {
        if let Some((_, number)) = numbered.as_ref().filter(|(run, _)| runs[run].len() == RUN) {
            node.filing.qualifier += &format!(" no {number}");
        }
    }
}
