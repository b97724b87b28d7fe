//! What a work is about, and what kind of work it is.

use serde::Serialize;

use super::{Link, Resource, Source};
use crate::model::title::words;
use crate::{Attribute as A, Relationship as R, Result};

/// Each label is there once. One that is only a text has no IRI.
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

        for links in [&mut topics.genres, &mut topics.subjects] {
            *links = Link::distinct(std::mem::take(links));
            links.sort_by_cached_key(|link| (link.iri.is_empty(), words(&link.label)));
        }
        topics.class_numbers.sort_by(|a, b| a.label.cmp(&b.label));
        topics.class_numbers.dedup_by(|a, b| a.label == b.label);
        Ok(topics)
    }
}

fn texts(work: &Resource, attribute: A) -> impl Iterator<Item = Link> {
    work.values(attribute).into_iter().map(|text| Link {
        iri: String::new(),
        label: text.into(),
        kind: None,
    })
}
