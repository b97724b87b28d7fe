//! Which entries have the terms, and how likely each is to be what the reader means.

use smallvec::SmallVec;

use super::document::{Field, Fields};
use super::languages::Languages;
use super::query::Term;
use super::reader::Reader;
use super::register::{Entry, Register};
use super::text::Text;
use super::tokens;
use crate::discover::Search;
use crate::{Kind, Result};

/// For having every word as it was typed. No other points add up to it.
pub(super) const EXACT: f32 = 200.0;
/// For words that are a creator and a title, and nothing else.
const AUTHOR_AND_TITLE: f32 = 20.0;
/// For words that are a whole title or name, besides any that name its creator.
const WHOLE: f32 = 15.0;
/// For words that are all an author's name.
const AUTHOR: f32 = 15.0;
/// The most for how much of its label the words are.
const COVERAGE: f32 = 8.0;
/// Times the logarithm of its number of editions.
const SIZE: f32 = 3.0;
/// What another form of a word gets of the word's points.
const INFLECTED: f32 = 0.8;

/// The points for words in a field. An entry gets the mean of its terms' best.
fn points(field: Field) -> f32 {
    match field {
        Field::Title | Field::Author => 40.0,
        Field::OtherTitle => 28.0,
        Field::Body => 24.0,
        Field::Contributor | Field::Subject => 20.0,
        Field::Text => 8.0,
    }
}

/// One search of one index.
pub(super) struct Searcher<'a> {
    pub reader: &'a Reader<'a>,
    pub register: &'a Register,
    pub text: &'a Text,
    pub search: &'a Search,
}

pub(super) struct Match {
    pub number: u32,
    pub entry: Entry,
    /// One for each term.
    pub seen: SmallVec<[Seen; 8]>,
    /// How many terms it lacks that are not optional.
    missing: usize,
    pub score: f32,
    /// Whether the terms are its creator and title, or its whole title.
    pub is_known_item: bool,
}

/// Where an entry has a term.
#[derive(Clone, Copy, Default)]
pub(super) struct Seen {
    /// In the forms that cost least.
    pub fields: Fields,
    /// As it was typed.
    pub exact: Fields,
    /// The first of those forms.
    pub form: u8,
}

impl Match {
    pub fn new(number: u32, entry: Entry, terms: usize) -> Self {
        Self {
            number,
            entry,
            seen: smallvec::smallvec![Seen::default(); terms],
            missing: 0,
            score: 0.0,
            is_known_item: false,
        }
    }
}

impl Searcher<'_> {
    /// The entries that lack at most `may_lack` of the terms, in the order of their numbers.
    pub fn matches(&self, terms: &[Term], may_lack: usize) -> Result<Vec<Match>> {
        let mut rarest: Vec<usize> = (0..terms.len()).collect();
        rarest.sort_by_key(|&at| (terms[at].is_optional, terms[at].count()));
        // Whatever lacks so few has one of these.
        let mut numbers = Vec::new();
        for &at in rarest.iter().take(may_lack + 1) {
            self.add_having(&terms[at], &mut numbers)?;
        }
        numbers.sort_unstable();
        numbers.dedup();
        let mut matches = Vec::with_capacity(numbers.len());
        for number in numbers {
            matches.extend(
                self.wanted(number)
                    .map(|it| Match::new(number, it, terms.len())),
            );
        }
        for at in rarest {
            self.mark(&terms[at], at, &mut matches)?;
            matches.retain_mut(|found| {
                let is_missing = found.seen[at].fields.is_empty() && !terms[at].is_optional;
                found.missing += usize::from(is_missing);
                found.missing <= may_lack
            });
        }
        self.score(terms, &mut matches)?;
        Ok(matches)
    }

    /// The entry with this number, if it is of a kind that is looked for.
    pub fn wanted(&self, number: u32) -> Option<Entry> {
        let entry = self.register.entry(number)?;
        let kinds = &self.search.kinds;
        (kinds.is_empty() || kinds.contains(&entry.kind)).then_some(entry)
    }

    fn add_having(&self, term: &Term, numbers: &mut Vec<u32>) -> Result<()> {
        let kinds = self.search.kinds.iter();
        let ranges = kinds.map(|&kind| self.register.numbers_of(kind));
        let start = ranges.clone().map(|it| it.start).min().unwrap_or(0);
        let end = ranges.map(|it| it.end).max().unwrap_or(u32::MAX);
        for form in term.forms.iter().filter(|form| form.count > 0) {
            for field in Field::ALL.into_iter().filter(|&it| term.fields.has(it)) {
                for mut postings in self.text.having(&form.words, field)? {
                    let mut next = start;
                    while let Some(number) = postings.seek(next).filter(|&it| it < end) {
                        numbers.push(number);
                        next = number + 1;
                    }
                }
            }
        }
        Ok(())
    }

    /// Notes where each of the matches has the term at this place.
    fn mark(&self, term: &Term, at: usize, matches: &mut [Match]) -> Result<()> {
        if matches.is_empty() {
            return Ok(());
        }
        for (place, form) in (0..).zip(&term.forms).filter(|it| it.1.count > 0) {
            for field in Field::ALL.into_iter().filter(|&it| term.fields.has(it)) {
                let is_name = !self.search.by_name || Fields::TITLES.has(field);
                for mut postings in self.text.having(&form.words, field)? {
                    let mut rest = &mut *matches;
                    while let Some(number) = rest.first().and_then(|it| postings.seek(it.number)) {
                        let skipped = count_before(rest, number);
                        let is_match = rest.get(skipped).is_some_and(|it| it.number == number);
                        if is_match {
                            let Match { entry, seen, .. } = &mut rest[skipped];
                            let is_in_language = form.languages == Languages::ALL
                                || form.languages.meets(entry.languages);
                            if is_in_language && (is_name || entry.kind != Kind::Work) {
                                seen[at].add(term, place, field);
                            }
                        }
                        rest = &mut rest[skipped + usize::from(is_match)..];
                    }
                }
            }
        }
        Ok(())
    }

    fn score(&self, terms: &[Term], matches: &mut [Match]) -> Result<()> {
        let telling: Vec<bool> = terms
            .iter()
            .map(|term| !term.is_filler() && term.words.len() > 1)
            .collect();
        for found in matches.iter_mut() {
            found.add_points(terms, &telling);
        }
        // A creator's name stands before the title or after it.
        let mut whole = Vec::new();
        let count = if matches.is_empty() { 0 } else { terms.len() };
        let titles = (0..count)
            .map(|at| at..count)
            .chain((1..count).map(|at| 0..at));
        for title in titles {
            let words: Vec<&str> = terms[title.clone()].iter().map(|it| &*it.words).collect();
            for number in self.text.having_key(tokens::whole(&words.join(" ")))? {
                let Ok(at) = matches.binary_search_by_key(&number, |it| it.number) else {
                    continue;
                };
                let Match { entry, seen, .. } = &matches[at];
                let is_creator =
                    |it: usize| entry.kind == Kind::Work && seen[it].fields.meets(Fields::CREATORS);
                if (0..count).all(|it| title.contains(&it) || is_creator(it) || !telling[it]) {
                    whole.push(at);
                }
            }
        }
        whole.sort_unstable();
        whole.dedup();
        for at in whole {
            matches[at].score += WHOLE;
            matches[at].is_known_item = true;
        }
        Ok(())
    }
}

impl Seen {
    /// The forms come in the order of their costs.
    fn add(&mut self, term: &Term, form: u8, field: Field) {
        let cost = |form: u8| term.forms[usize::from(form)].cost;
        if self.fields.is_empty() {
            self.form = form;
        }
        if cost(form) == cost(self.form) {
            self.fields = self.fields.with(Fields::of(&[field]));
        }
        if form == 0 {
            self.exact = self.fields;
        }
    }

    fn points(self, kind: Kind) -> f32 {
        let mut best: f32 = 0.0;
        for field in Field::ALL.into_iter().filter(|&it| self.fields.has(it)) {
            // An agent or a subject has only its own names.
            let own = points(if kind == Kind::Work {
                field
            } else {
                Field::Title
            });
            best = best.max(if self.exact.has(field) {
                own
            } else {
                own * INFLECTED
            });
        }
        best
    }
}

impl Match {
    /// `telling` says of each term whether it is more than a filler or an initial.
    fn add_points(&mut self, terms: &[Term], telling: &[bool]) {
        let is_work = self.entry.kind == Kind::Work;
        let (mut sum, mut in_label) = (0.0, 0);
        let (mut is_exact, mut is_author, mut is_cited) = (true, is_work, is_work);
        let (mut has_creator, mut has_title) = (false, false);
        for (at, seen) in self.seen.iter().enumerate() {
            sum += seen.points(self.entry.kind);
            in_label += u32::from(!is_work || seen.fields.has(Field::Title));
            if terms[at].is_optional {
                continue;
            }
            let is_creator = seen.fields.meets(Fields::CREATORS);
            let is_title = seen.fields.meets(Fields::TITLES);
            is_exact &= !seen.exact.is_empty();
            is_author &= seen.fields.has(Field::Author);
            is_cited &= is_creator || is_title;
            has_creator |= seen.fields.has(Field::Author) || is_creator && !is_title && telling[at];
            has_title |= is_title && !is_creator && telling[at];
        }
        self.is_known_item = is_cited && has_creator && has_title;
        self.score = sum / terms.len() as f32
            + COVERAGE * (in_label as f32 / self.entry.length as f32).min(1.0)
            + size_points(&self.entry);
        let bonuses = [
            (is_exact, EXACT),
            (self.is_known_item, AUTHOR_AND_TITLE),
            (is_author, AUTHOR),
        ];
        for (is_due, bonus) in bonuses {
            self.score += if is_due { bonus } else { 0.0 };
        }
    }
}

pub(super) fn size_points(entry: &Entry) -> f32 {
    SIZE * (entry.size as f32).ln_1p()
}

/// How many have a lower number. It looks near the start first, where the end most often is.
fn count_before(matches: &[Match], number: u32) -> usize {
    let mut end = 1;
    while matches.get(end).is_some_and(|it| it.number < number) {
        end *= 2;
    }
    matches[..end.min(matches.len())].partition_point(|it| it.number < number)
}
