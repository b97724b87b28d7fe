//! The relationships between works that only their titles and creators show (FRBR 5.3.1).

use hashbrown::{HashMap, HashSet};

use super::filing::Filing;
use super::nodes::{Node, Place};
use super::profile::{Profile, Profiles};
use crate::map::{Form, Standing};
use crate::model::Relationship;
use crate::model::title::{self, Class};
use crate::text::Digest;

/// A film's title must be worth this much to lead to a book by itself.
const TELLING_BITS: f32 = 28.0;
/// An author with more works than this is not searched for the source of an adaptation.
const MOST_WORKS: usize = 2000;

type Related = (Digest, Relationship, Digest);

/// `shared` has the key of each node's work.
pub(super) fn relationships(
    nodes: &[Node],
    shared: &[Digest],
    profiles: &Profiles,
) -> Vec<Related> {
    let works = Works {
        nodes,
        shared,
        profiles,
    };
    let mut related = Vec::new();
    works.adaptations(&mut related);
    works.parts(&mut related);
    works.of_antecedents(&mut related);
    related
}

struct Works<'a> {
    nodes: &'a [Node],
    shared: &'a [Digest],
    profiles: &'a Profiles,
}

impl Works<'_> {
    fn filings(&self) -> impl Iterator<Item = (usize, &Filing)> {
        self.nodes.iter().map(|node| &node.filing).enumerate()
    }

    /// A graphic novel or a dramatization that is filed with its source adapts it. A film that has
    /// the long title of one author's book is related to it, though either may have come first.
    fn adaptations(&self, related: &mut Vec<Related>) {
        let mut filed_with_source: HashMap<Digest, Vec<usize>> = HashMap::new();
        let mut films: HashMap<&str, Vec<usize>> = HashMap::new();
        for (at, filing) in self.filings() {
            match filing.form {
                Form::Comic | Form::Adaptation if filing.is_personal => {
                    filed_with_source
                        .entry(filing.with_form_and_title(Form::Text, &filing.title))
                        .or_default()
                        .push(at);
                }
                Form::Film if self.profiles.of(at).is_some_and(|it| self.is_telling(it)) => {
                    let whole =
                        without_part(filing.proper()).map_or(filing.proper(), |(whole, _)| whole);
                    films.entry(whole).or_default().push(at);
                }
                _ => {}
            }
        }
        if filed_with_source.is_empty() && films.is_empty() {
            return;
        }
        for (at, filing) in self.filings() {
            if !filing.is_personal || filing.form != Form::Text || !filing.qualifier.is_empty() {
                continue;
            }
            for adaptation in filed_with_source.remove(&filing.key()).unwrap_or_default() {
                related.push((
                    self.shared[adaptation],
                    Relationship::AdaptationOf,
                    self.shared[at],
                ));
            }
            for film in films.remove(&*filing.title).unwrap_or_default() {
                related.push((self.shared[film], Relationship::RelatedTo, self.shared[at]));
            }
        }
    }

    /// "Symphony no. 5" does not continue no. 4. An entity file need not say that a work is music.
    fn may_number_piece(&self, at: usize) -> bool {
        let Node { filing, place, .. } = &self.nodes[at];
        let may_be_music = matches!(place, Place::Declared(_))
            || self.profiles.of(at).is_some_and(|it| it.piece.is_some());
        let mut words = filing.title.split(' ').chain(filing.qualifier.split(' '));
        let names_volume = |word| Class::Part.has(word) && !matches!(word, "no" | "nr" | "number");
        may_be_music && !words.any(names_volume)
    }

    fn is_telling(&self, profile: &Profile) -> bool {
        let words = self.profiles.lexicon.significant(&profile.own);
        words.map(|word| word.bits).sum::<f32>() >= TELLING_BITS
    }

    /// "Harbours. Part 2" is part of its author's "Harbours", and follows part 1. So is a selection.
    fn parts(&self, related: &mut Vec<Related>) {
        let mut parts: HashMap<Digest, Vec<(Option<u32>, Digest)>> = HashMap::new();
        for (at, filing) in self.filings().filter(|(_, it)| it.creator.is_some()) {
            let start: Vec<&str> = filing.qualifier.split_whitespace().take(2).collect();
            let found = match start[..] {
                [first, second] if title::part_number(first, second).is_some() => {
                    Some((&*filing.title, title::part_number(first, second)))
                }
                _ => without_part(&filing.title),
            };
            if let Some((whole, number)) = found
                && !(number.is_some() && self.may_number_piece(at))
            {
                parts
                    .entry(filing.with_title(whole))
                    .or_default()
                    .push((number, self.shared[at]));
            }
        }
        let mut found = Vec::new();
        for (at, filing) in self.filings().filter(|(_, it)| it.qualifier.is_empty()) {
            if let Some(parts) = parts.get(&filing.key()) {
                found.push((filing.key(), self.shared[at], parts));
            }
        }
        found.sort_unstable_by_key(|(filing, whole, _)| (*filing, *whole));
        found.dedup_by_key(|(filing, ..)| *filing);
        for (_, whole, parts) in found {
            related.extend(
                parts
                    .iter()
                    .map(|&(_, part)| (part, Relationship::PartOf, whole)),
            );
        }
        for parts in parts.values_mut() {
            parts.sort_unstable();
            parts.dedup();
            // Where several works have one number, the title is that of several sets.
            if parts.windows(2).any(|two| two[0].0 == two[1].0) {
                continue;
            }
            for two in parts.windows(2) {
                if let [(Some(earlier), first), (Some(later), second)] = *two
                    && earlier + 1 == later
                {
                    related.push((second, Relationship::SuccessorOf, first));
                }
            }
        }
    }

    /// A record that credits the author of its source derives from the one work of theirs whose
    /// title it echoes.
    fn of_antecedents(&self, related: &mut Vec<Related>) {
        let mut derived = Vec::new();
        for (at, node) in self.nodes.iter().enumerate() {
            for &author in &node.particulars().antecedents {
                derived.push((at, author));
            }
        }
        let mut by_author: HashMap<Digest, Vec<usize>> = derived
            .iter()
            .map(|&(_, author)| (author, Vec::new()))
            .collect();
        for (at, filing) in self
            .filings()
            .filter(|(_, it)| it.standing != Standing::Contained)
        {
            if let Some(works) = filing.creator.and_then(|author| by_author.get_mut(&author)) {
                works.push(at);
            }
        }
        for (at, author) in derived {
            let works = by_author[&author].iter().take(MOST_WORKS);
            let echoed = works.filter(|&&source| self.echoes(at, source));
            let sources: HashSet<Digest> = echoed.map(|&source| self.shared[source]).collect();
            let relationship = match self.nodes[at].filing.form {
                Form::Film | Form::Comic | Form::Adaptation => Relationship::AdaptationOf,
                _ => Relationship::DerivativeOf,
            };
            if sources.len() == 1 {
                related.extend(
                    sources
                        .into_iter()
                        .map(|source| (self.shared[at], relationship, source)),
                );
            }
        }
    }

    /// Whether a title has at least a third of what the source's is worth.
    fn echoes(&self, node: usize, source: usize) -> bool {
        let Some((one, source)) = self.profiles.of(node).zip(self.profiles.of(source)) else {
            return false;
        };
        let lexicon = &self.profiles.lexicon;
        let has = |key| {
            one.titles()
                .any(|title| lexicon.significant(title).any(|word| word.key == key))
        };
        source.titles().any(|title| {
            let (mut all, mut shared) = (0.0, 0.0);
            for &word in title.words.iter().filter(|word| word.is_main) {
                let entry = lexicon.entry(word);
                if !entry.is_small_in(title::Languages::ANY) {
                    all += entry.bits;
                    shared += if has(entry.key) { entry.bits } else { 0.0 };
                }
            }
            shared > 0.0 && shared * 3.0 >= all
        })
    }
}

/// The start of a filing title that goes on with a numbered part or "selections", and that number.
fn without_part(title: &str) -> Option<(&str, Option<u32>)> {
    for (at, _) in title.match_indices(' ') {
        let mut rest = title[at + 1..].split(' ');
        let (first, second) = (rest.next()?, rest.next());
        let number = second.and_then(|second| title::part_number(first, second));
        if number.is_some() || second.is_none() && Class::Selection.has(first) {
            return Some((&title[..at], number));
        }
    }
    None
}
