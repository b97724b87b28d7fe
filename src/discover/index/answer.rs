//! A search from start to end: match, forgive, filter, count and sort.

use std::cmp::{Ordering, Reverse};

use super::languages::Languages;
use super::query::{self, Form, Term};
use super::rank::{EXACT, Match, Searcher, size_points};
use super::{Reader, Register, Text, tokens};
use crate::discover::search::{Found, Hit, Matching, Search, Sort};
use crate::discover::{Link, sorted_range};
use crate::graph::Id;
use crate::{Kind, Result};

/// For an identifier: more than for words in a title, and less than for a whole title such as "1984".
const IDENTIFIER: f32 = EXACT + 55.0;

pub(crate) fn answer(
    reader: &Reader<'_>,
    register: &Register,
    text: &Text,
    search: &Search,
    link: impl Fn(Id) -> Link,
) -> Result<Found> {
    let searcher = Searcher {
        reader,
        register,
        text,
        search,
    };
    let mut found = Found::default();
    let mut matches = searcher.find(&mut found)?;
    let Some(chosen) = register.facets.choose(reader, &search.filters) else {
        return Ok(found);
    };
    if !search.filters.is_empty() {
        matches.retain(|it| register.facets.admits(it.number, &chosen));
    }
    if search.counts_facets {
        let numbers = matches.iter().map(|it| it.number);
        found.facets = register.facets.count(reader, numbers, &chosen);
    }
    found.total = matches.len();
    for shown in searcher.page(&matches) {
        found.hits.push(Hit {
            link: link(shown.entry.id),
            score: shown.score,
        });
    }
    Ok(found)
}

impl Searcher<'_> {
    /// In the order of their numbers. A query is judged with no filter, so that one never changes it.
    fn find(&self, found: &mut Found) -> Result<Vec<Match>> {
        let Search { words, filters, .. } = self.search;
        if words.trim().is_empty() {
            let works = self.register.numbers_of(Kind::Work);
            return Ok(self.plainly(works.filter(|_| !filters.is_empty()), 0.0));
        }
        let numbered = self.text.having_key(tokens::identifier(words))?;
        let numbered = self.plainly(numbered, IDENTIFIER);
        found.is_identifier = !numbered.is_empty();
        if tokens::is_isbn(words) {
            return Ok(numbered);
        }

        let terms = self.terms(words)?;
        let mut matches = self.matches(&terms, 0)?;
        if found.is_identifier {
            matches.extend(numbered);
            matches.sort_by(|a, b| a.number.cmp(&b.number).then(by_score(a, b)));
            matches.dedup_by_key(|it| it.number);
        } else if self.search.matching == Matching::Forgiving {
            found.change = match matches.iter().min_by(|a, b| by_score(a, b)) {
                None => self.mend(&terms)?,
                Some(best) if !best.is_known_item => self.without_fillers(&terms)?,
                Some(_) => None,
            };
            match &found.change {
                Some(change) => matches = self.matches(&self.terms(&change.query)?, 0)?,
                None => found.suggestion = self.suggestion(&terms, matches.len())?,
            }
        }
        Ok(matches)
    }

    fn terms(&self, words: &str) -> Result<Vec<Term>> {
        let (lexicon, overview) = (&self.text.lexicon, &self.register.overview);
        let main = Languages(overview.main_language);
        let mut all = main;
        if self.search.kinds.is_empty() || self.search.kinds.contains(&Kind::Work) {
            all.add(Languages(overview.work_languages));
        }
        let mut terms = query::parse(words, lexicon);
        for term in &mut terms {
            term.inflect(lexicon, all, main)?;
        }
        if self.search.matching == Matching::Typing
            && let Some(last) = terms.last_mut().filter(|it| !it.words.contains(' '))
        {
            // A word that is being typed is as likely the start of another.
            last.forms.truncate(1);
            last.forms.insert(0, Form::new(String::new(), 0, 0));
            for word in lexicon.completions(&last.words)? {
                last.forms.push(Form::new(word.text, word.count, 0));
            }
        }
        Ok(terms)
    }

    /// Entries that are found by something else than words.
    fn plainly(&self, numbers: impl IntoIterator<Item = u32>, points: f32) -> Vec<Match> {
        let mut matches = Vec::new();
        for number in numbers {
            if let Some(entry) = self.wanted(number) {
                let mut found = Match::new(number, entry, 0);
                found.score = points + size_points(&entry);
                matches.push(found);
            }
        }
        matches
    }

    /// Those of the range that is asked for, in the order that is.
    fn page<'m>(&self, matches: &'m [Match]) -> Vec<&'m Match> {
        let range = self.search.range.clone();
        if let Sort::Title(language) = &self.search.sort {
            let order = self.register.order(self.reader, Kind::Work, language);
            let sorted = (0..order.len()).filter_map(|place| {
                let number = self.register.number(order.get(place)?)?;
                matches.get(matches.binary_search_by_key(&number, |it| it.number).ok()?)
            });
            return sorted.skip(range.start).take(range.len()).collect();
        }
        let compare = |a: &&Match, b: &&Match| {
            let (first, second) = (a.entry.year, b.entry.year);
            let by_year = match self.search.sort {
                Sort::Newest => Reverse(first).cmp(&Reverse(second)),
                Sort::Oldest => first.unwrap_or(u16::MAX).cmp(&second.unwrap_or(u16::MAX)),
                _ => Ordering::Equal,
            };
            by_year.then(by_score(a, b))
        };
        sorted_range(matches.iter().collect(), range, compare)
    }
}

/// The best first, and equals by their labels.
fn by_score(a: &Match, b: &Match) -> Ordering {
    b.score.total_cmp(&a.score).then(a.number.cmp(&b.number))
}
