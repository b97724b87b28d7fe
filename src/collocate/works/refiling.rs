//! What one record shows about another's title.
//!
//! Each work is filed under one title and no more, so that titles never form a chain.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use super::filing::{Basis, Filing, Genre};
use super::nodes::Node;
use super::numberings::{tell_numbers_apart, tell_volumes_apart};
use super::originals::by_original_titles;
use super::profile::digits;
use super::title_stories::tell_collections_from_stories;
use crate::map::{Form, Titles};
use crate::model::title::{self, Class, Languages, Listing};
use crate::model::{Attribute, Entity};
use crate::text::Digest;

pub(super) fn refile(nodes: &mut [Node]) {
    by_variants(nodes);
    by_original_titles(nodes);
    tell_plays_from_novels(nodes);
    tell_collections_from_stories(nodes);
    restore_first_words(nodes);
    tell_pieces_apart(nodes);
    tell_texts_from_music(nodes);
    tell_volumes_apart(nodes);
    tell_numbers_apart(nodes);
}

/// A title that one authority record alone has as a variant is filed under that record's.
fn by_variants(nodes: &mut [Node]) {
    let mut owners: HashMap<Digest, Option<usize>> = HashMap::new();
    for (at, node) in nodes.iter().enumerate() {
        let variants = &node.particulars().variants;
        if variants.is_empty() {
            continue;
        }
        let variants = variants.iter().map(|variant| title::key(variant));
        for title in variants.chain([node.filing.title.to_string()]) {
            if !title::is_collective(&title) {
                let owner = owners
                    .entry(node.filing.with_title(&title))
                    .or_insert(Some(at));
                owner.take_if(|known| nodes[*known].filing.title != node.filing.title);
            }
        }
    }
    if owners.is_empty() {
        return;
    }
    for at in 0..nodes.len() {
        let filing = &nodes[at].filing;
        if let Some(&Some(owner)) = owners.get(&filing.with_title(&filing.title))
            && (filing.creator.is_some() || !filing.is_own_title())
            && nodes[owner].filing.title != filing.title
        {
            let title = nodes[owner].filing.title.clone();
            nodes[at]
                .filing
                .file_under(title, Basis::Variant(owner as u32));
        }
    }
}

/// An author's own stage version of a novel has its title. Codes are unreliable, so the greater
/// number decides whether there is a novel, and a subtitle counts twice.
fn tell_plays_from_novels(nodes: &mut [Node]) {
    let mut lead_of_fiction: HashMap<Digest, isize> = HashMap::new();
    let shelved = |filing: &Filing| filing.with_title(&filing.title);
    for Node { filing, .. } in nodes.iter().filter(|node| node.filing.is_personal) {
        if let Some(genre) = filing.genre {
            *lead_of_fiction.entry(shelved(filing)).or_default() += match genre {
                Genre::Fiction => 1 + isize::from(filing.is_called_novel),
                Genre::Drama => -1,
            };
        }
    }
    for Node { filing, .. } in nodes.iter_mut().filter(|node| !node.is_uniform) {
        if filing.genre == Some(Genre::Drama)
            && filing.form == Form::Text
            && lead_of_fiction
                .get(&shelved(filing))
                .is_some_and(|&lead| lead > 0)
        {
            filing.form = Form::Adaptation;
        }
    }
}

/// A filing drops an article of any language, but "Die young" in English is not "The young".
fn restore_first_words(nodes: &mut [Node]) {
    let dropped_by = |node: &Node| {
        let word = node.particulars().first_word.as_ref();
        word.filter(|_| node.filing.is_own_title()).cloned()
    };
    let dropped: Vec<Option<FirstWord>> = nodes.par_iter().map(dropped_by).collect();
    let mut doubted: HashMap<Digest, Vec<usize>> = HashMap::new();
    for (at, word) in dropped.iter().enumerate() {
        if word.as_ref().is_some_and(|word| !word.is_article) {
            doubted.insert(nodes[at].filing.key(), Vec::new());
        }
    }
    if doubted.is_empty() {
        return;
    }
    for (at, node) in nodes.iter().enumerate().filter(|(_, it)| it.is_own) {
        if let Some(members) = doubted.get_mut(&node.filing.key()) {
            members.push(at);
        }
    }
    for members in doubted.values() {
        let words = || members.iter().filter_map(|&at| dropped[at].as_ref());
        let articles: HashSet<&str> = words()
            .filter(|it| it.is_article)
            .map(|it| &*it.text)
            .collect();
        let others: HashSet<&str> = words().map(|it| &*it.text).collect();
        let is_mixed = others.len() > 1 || words().count() < members.len();
        let has_uniform_title = members.iter().any(|&at| !nodes[at].filing.is_own_title());
        for &at in members.iter().filter(|_| is_mixed && !has_uniform_title) {
            if let Some(word) = dropped[at]
                .as_ref()
                .filter(|it| !articles.contains(&*it.text))
            {
                nodes[at].filing.restore_first_word(&word.text);
            }
        }
    }
}

/// The first word of a title proper, if a filing drops it.
#[derive(Clone, PartialEq)]
pub(super) struct FirstWord {
    text: CompactString,
    /// Whether it is an article in the record's language, or the record marks it as one.
    is_article: bool,
}

impl FirstWord {
    pub fn of(manifestation: &Entity, titles: &Titles, filing: &Filing) -> Option<Self> {
        let whole = manifestation.first(Attribute::Title)?;
        let text = title::words(whole.split([' ', '\'', '’']).next()?);
        let listing = Listing::of(&text);
        let is_marked = !whole.starts_with(&*titles.proper);
        listing.is(Class::Article).then(|| Self {
            text: text.into(),
            is_article: is_marked || listing.article_in.meets(Languages::of(&filing.language)),
        })
    }
}

/// "Sonatas, G minor" may be the uniform title of several sonatas, which their own titles number.
fn tell_pieces_apart(nodes: &mut [Node]) {
    let mut numbered = Vec::new();
    let mut numbers: HashMap<Digest, HashSet<CompactString>> = HashMap::new();
    for (at, Node { filing, .. }) in nodes.iter().enumerate() {
        if filing.form == Form::Music && !filing.is_own_title() && digits(&filing.title).is_empty()
        {
            let mut piece = super::music::Piece::default();
            piece.read(filing.proper());
            let in_catalogue = piece.numbers.first().map(|it| it.number.clone());
            let serial = piece.serial_number.map(|number| number.to_string().into());
            if let Some(number) = serial.or(in_catalogue).filter(|_| piece.form.is_some()) {
                numbers
                    .entry(filing.key())
                    .or_default()
                    .insert(number.clone());
                numbered.push((at, filing.key(), number));
            }
        }
    }
    for (at, key, number) in numbered {
        if numbers[&key].len() > 1 {
            nodes[at].filing.qualify(&format!("no {number}"));
        }
    }
}

/// A libretto or a book of poems may have the creator and title of an opera or an album. A novel
/// is left, since its reading is more likely to be miscoded as music.
fn tell_texts_from_music(nodes: &mut [Node]) {
    let mut music: HashMap<Digest, HashSet<Digest>> = HashMap::new();
    for Node { filing, .. } in nodes
        .iter()
        .filter(|it| it.is_own && it.filing.form == Form::Music)
    {
        if let Some(creator) = filing.creator.filter(|_| filing.is_personal) {
            music.entry(creator).or_default().insert(filing.key());
        }
    }
    for Node { filing, .. } in nodes.iter_mut().filter(|it| it.pages.is_some()) {
        let keys = filing.creator.and_then(|creator| music.get(&creator));
        if filing.form == Form::Text
            && filing.genre != Some(Genre::Fiction)
            && keys.is_some_and(|keys| keys.contains(&filing.key()))
        {
            filing.qualify("text");
        }
    }
}
