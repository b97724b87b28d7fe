//! What one record shows about another's title.
//!
//! Each work is filed under one title and no more, so that titles never form a chain.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::filing::{Basis, Filing, Genre};
use super::nodes::Node;
use super::originals::by_original_titles;
use super::profile::digits;
use super::title_stories::tell_collections_from_stories;
use crate::map::{Form, Titles};
use crate::model::title::{self, Class, Languages, Listing};
use crate::model::{Attribute, Entity};
use crate::text::Digest;

/// One title under this many numbers is that of a run of reports or map sheets.
const RUN: usize = 3;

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

/// Some volumes have their number only beside their ISBN. One alone may be a book in a series.
fn tell_volumes_apart(nodes: &mut [Node]) {
    // The one volume that has a filing, or `None` for several.
    let mut sole: HashMap<Digest, Option<u8>> = HashMap::new();
    for Node { filing, .. } in nodes.iter() {
        if let Some(volume) = filing.volume {
            sole.entry(filing.key())
                .or_insert(Some(volume))
                .take_if(|known| *known != volume);
        }
    }
    for Node { filing, .. } in nodes {
        match filing.volume {
            Some(volume) if sole[&filing.key()].is_none() => {
                filing.qualify(&format!("part {volume}"))
            }
            _ => filing.volume = None,
        }
    }
}

/// The publications with one filing in one series.
#[derive(Default)]
struct Run {
    /// The first few that differ.
    numbers: SmallVec<[CompactString; RUN]>,
    size: usize,
    may_be_reissued: bool,
}

/// Different numbers in one series are different works. But a series may reissue a book under a new
/// number, so two are enough only if no record has an edition statement or stands outside the series.
fn tell_numbers_apart(nodes: &mut [Node]) {
    let key = |node: &Node| {
        let filing = &node.filing;
        let numbering = node
            .numbering
            .as_deref()
            .filter(|_| filing.is_own_title() && filing.genre.is_none());
        let key = filing.key();
        (
            key,
            numbering.map(|(series, _)| key.and(Digest::of([title::key(series)]))),
        )
    };
    let keys: Vec<(Digest, Option<Digest>)> = nodes.par_iter().map(key).collect();
    let mut sizes: HashMap<Digest, usize> = HashMap::new();
    for (node, (filing, _)) in nodes.iter().zip(&keys) {
        *sizes.entry(*filing).or_default() += usize::from(node.is_own);
    }
    let mut runs: HashMap<Digest, Run> = HashMap::new();
    for (node, (filing, run)) in nodes.iter().zip(&keys) {
        if let Some((run, (_, number))) = run
            .filter(|_| sizes[filing] > 1)
            .zip(node.numbering.as_deref())
        {
            runs.entry(run)
                .or_default()
                .add(node, title::words(number).into());
        }
    }
    for (node, (filing, run)) in nodes.iter_mut().zip(&keys) {
        if let Some((run, (_, number))) = run
            .and_then(|run| runs.get(&run))
            .zip(node.numbering.as_deref())
            && run.is_of_several_works(sizes[filing])
        {
            node.filing.qualify(&format!("no {}", title::words(number)));
            node.filing.is_of_run = true;
        }
    }
}

impl Run {
    fn add(&mut self, node: &Node, number: CompactString) {
        self.size += 1;
        // "Final report" says so little that any number tells.
        let is_common = |word| Class::Common.has(word) || Class::Function.has(word);
        let filing = &node.filing;
        let is_vague = filing.form == Form::Text
            && filing.qualifier.is_empty()
            && filing.title.split(' ').all(is_common);
        self.may_be_reissued |=
            !(node.is_in_series || is_vague) || !node.is_own || node.has_edition;
        if self.numbers.len() < RUN && !self.numbers.contains(&number) {
            self.numbers.push(number);
        }
    }

    /// `filed` publications have its filing.
    fn is_of_several_works(&self, filed: usize) -> bool {
        match &self.numbers[..] {
            [one, other] => {
                !self.may_be_reissued && self.size == filed && digits(one) != digits(other)
            }
            numbers => numbers.len() == RUN,
        }
    }
}
