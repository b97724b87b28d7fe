//! What a work is about, and what kind of work it is.

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};
use serde::Serialize;

use super::{Link, Resource, Source};
use crate::model::title::words;
use crate::{Attribute as A, Relationship as R, Result};

/// Shorter words say too little of what a text is about.
const TELLING: usize = 5;

/// Each label is there once, and the most telling come first. One that is only a text has no IRI.
#[derive(Default, Serialize)]
pub(crate) struct Topics {
    pub genres: Vec<Link>,
    pub subjects: Vec<Link>,
    pub class_numbers: Vec<Link>,
}

impl Topics {
    pub fn of(source: &dyn Source, work: &Resource) -> Result<Self> {
        let mut topics = Self::default();
        let iris = work.targets(R::Subject);
        let outlines = source.outlines(&iris, &[A::Notation.key(), A::Term.key()])?;
        for (link, subject) in source.links(&iris)?.into_iter().zip(outlines) {
            if subject.is_class_number() || work.targets(R::Classification).contains(&&*link.iri) {
                topics.class_numbers.push(link);
            } else {
                topics.subjects.push(link);
            }
        }
        topics.subjects.extend(texts(work, A::SubjectTerm));
        topics.genres = source.links(&work.targets(R::HasGenre))?;
        topics.genres.extend(texts(work, A::Form));
        // A record's coded genres are English singulars, and its headings plurals.
        let labels: HashSet<String> = topics.genres.iter().map(|it| words(&it.label)).collect();
        topics
            .genres
            .retain(|it| !labels.contains(&(words(&it.label) + "s")));

        for links in [&mut topics.genres, &mut topics.subjects] {
            sort(links, source);

            *links = Link::distinct(std::mem::take(links));
        }
        topics.class_numbers.sort_by(|a, b| a.label.cmp(&b.label));
        topics.class_numbers.dedup_by(|a, b| a.label == b.label);
        Ok(topics)
    }

    /// Of a work's summaries, the one that has most words in common with the others and with these
    /// topics, and then the longest. One edition's may be about its binding or its preface.
    pub fn typical<'a>(&self, summaries: &[&'a str]) -> Option<&'a str> {
        if summaries.len() < 2 {
            return summaries.first().copied();
        }
        let telling = |text: &str| -> HashSet<String> {
            let all = words(text);
            all.split(' ')
                .filter(|it| it.len() >= TELLING)
                .map(String::from)
                .collect()
        };
        let labels = self
            .genres
            .iter()
            .chain(&self.subjects)
            .map(|it| &*it.label);
        let texts: Vec<_> = summaries
            .iter()
            .copied()
            .chain(labels)
            .map(telling)
            .collect();
        let is_shared = |word: &&String| texts.iter().filter(|it| it.contains(*word)).count() > 1;
        let scored = summaries.iter().zip(&texts);
        let best = scored
            .max_by_key(|(summary, own)| (own.iter().filter(is_shared).count(), summary.len()));
        best.map(|(summary, _)| *summary)
    }
}

/// First those that most of the headings start with, and of equals those that most works have. A
/// heading that only subdivides another comes last.
fn sort(links: &mut [Link], source: &dyn Source) {
    let main_term = |link: &Link| words(link.label.split("--").next().unwrap_or_default());
    let mut counts: HashMap<String, usize> = HashMap::new();
    for link in &*links {
        *counts.entry(main_term(link)).or_default() += 1;
    }
    let labels: HashSet<String> = links.iter().map(|link| words(&link.label)).collect();
    links.sort_by_cached_key(|link| {
        let (main, label) = (main_term(link), words(&link.label));
        let is_subdivision = main != label && labels.contains(&main);
        (
            is_subdivision,
            Reverse(counts[&main]),
            Reverse(source.uses(&link.iri)),
            label,
        )
    });
}

fn texts(work: &Resource, attribute: A) -> impl Iterator<Item = Link> {
    work.values(attribute).into_iter().map(|text| Link {
        iri: String::new(),
        label: text.into(),
        kind: None,
    })
}
