//! A collection and the story that it is named for are two works (FRBR 3.3).
//!
//! Only some editions of a collection list its contents. The others go with it or with the story by
//! their length.

use hashbrown::HashMap;

use super::nodes::Node;
use crate::map::{Form, Standing, Titles};
use crate::model::title::Class;
use crate::text::Digest;

/// In pages, for where no edition of the collection gives its own.
const SHORTEST_COLLECTION: u16 = 100;

/// With more editions to each that has a sign, it is a novel that one of them has added to.
const EDITIONS_TO_A_SIGN: usize = 3;

/// What shows that a book is such a collection, the surest last.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    /// "And other stories", which other editions often leave out.
    #[default]
    Title,
    /// It may also list the chapters of a book.
    ContentsNote,
    AnalyticalEntries,
}

/// What the editions show of one author's title.
#[derive(Default)]
struct Collection {
    sign: Sign,
    fewest_pages: Option<u16>,
    has_story_apart: bool,
    /// How many editions have a sign, and how many have the title.
    signed: usize,
    editions: usize,
}

pub(super) fn tell_collections_from_stories(nodes: &mut [Node]) {
    let mut collections: HashMap<Digest, Collection> = HashMap::new();
    for node in nodes.iter() {
        if let Some(sign) = node.title_story
            && let Some(title) = title(node)
        {
            let collection = collections.entry(title).or_default();
            collection.sign = collection.sign.max(sign);
            collection.signed += 1;
            collection.fewest_pages = collection.fewest_pages.into_iter().chain(node.pages).min();
        }
    }
    if collections.is_empty() {
        return;
    }
    let titles: Vec<Option<Digest>> = nodes.iter().map(title).collect();
    for (node, title) in nodes.iter().zip(&titles) {
        if let Some(collection) = title.and_then(|title| collections.get_mut(&title)) {
            collection.has_story_apart |= collection.is_story(node);
            collection.editions += usize::from(node.is_own);
        }
    }
    for (node, title) in nodes.iter_mut().zip(&titles) {
        if let Some(collection) = title.and_then(|title| collections.get(&title))
            && collection.has_story_apart
            && collection.signed * EDITIONS_TO_A_SIGN >= collection.editions
            && node.is_own
            && !collection.is_story(node)
        {
            node.filing.mark_as_aggregate();
        }
    }
}

fn title(node: &Node) -> Option<Digest> {
    let filing = &node.filing;
    (filing.is_personal && filing.form == Form::Text).then(|| filing.with_title(&filing.title))
}

impl Sign {
    pub fn of(titles: &Titles) -> Option<Self> {
        if titles.is_aggregate {
            Some(Self::AnalyticalEntries)
        } else if titles.lists_own_title {
            Some(Self::ContentsNote)
        } else {
            Class::AndOthers
                .stands_in(&titles.proper)
                .then_some(Self::Title)
        }
    }
}

impl Collection {
    fn is_story(&self, node: &Node) -> bool {
        if !node.is_own {
            return node.filing.standing == Standing::Contained;
        }
        match (node.pages, self.fewest_pages) {
            _ if node.title_story.is_some() => false,
            (Some(pages), Some(fewest)) => pages < fewest / 2,
            (Some(pages), None) => pages < SHORTEST_COLLECTION,
            (None, Some(_)) => self.sign == Sign::AnalyticalEntries,
            (None, None) => self.sign != Sign::Title,
        }
    }
}
