//! What a search that fails was meant to be.
//!
//! Each word is let match those like it, and some may be lacking. The entry that needs the least
//! change tells what was meant, and the query is rewritten to the words that it has. So a
//! correction fits the rest of the query, and always finds something.

use super::document::{Document, Fields};
use super::query::{self, Form, Term};
use super::rank::{Match, Searcher};
use super::tokens;
use crate::Result;
use crate::discover::search::Change;

/// The costs of changes. A word that the catalogue has is less likely a slip.
const SLIP: u8 = 2;
const TWO_SLIPS: u8 = 3;
const SLIP_IN_KNOWN: u8 = 4;
const UNKNOWN_LEFT_OUT: u8 = 5;
const KNOWN_LEFT_OUT: u8 = 6;

/// How many letters a word needs for one slip and for two. Shorter ones are like too many others.
const FOR_ONE_SLIP: usize = 4;
const FOR_TWO_SLIPS: usize = 7;

/// How many letters the first of two words that have run together may have.
const LONGEST_HALF: usize = 24;

/// One word in this many may be a stray one, and two at most.
const WORDS_PER_STRAY: usize = 3;
const MOST_STRAY: usize = 2;

/// A word this rare may be a slip that a cataloguer made too, if one like it is ten times as common.
const RARE: u32 = 3;

impl Searcher<'_> {
    /// The nearest query that finds something.
    pub fn mend(&self, terms: &[Term]) -> Result<Option<Change>> {
        let mut terms = with_optional_fillers(terms);
        let required = || terms.iter().filter(|term| !term.is_optional);
        let unknown = required().filter(|term| term.count() == 0).count();
        let count = required().count();
        let may_lack = (count / WORDS_PER_STRAY).max(unknown.min(count / 2));

        let last = terms.len().saturating_sub(1);
        for (at, term) in terms.iter_mut().enumerate() {
            if term.is_word() && !term.is_optional {
                self.add_slips(term, at == last)?;
            }
            if !term.is_quoted && !term.words.contains(' ') {
                self.add_divisions(term);
            }
            term.forms.sort_by_key(|form| form.cost);
        }
        for may_lack in 0..=may_lack.min(MOST_STRAY) {
            let matches = self.matches(&terms, may_lack)?;
            if let Some(best) = cheapest(&terms, &matches) {
                return Ok(Some(self.rewritten(&terms, best)));
            }
            if may_lack == 0
                && let Some(change) = self.joined(&terms)?
            {
                return Ok(Some(change));
            }
        }
        Ok(None)
    }

    /// The query less words such as "book by", if the rest are a work's creator and title.
    pub fn without_fillers(&self, terms: &[Term]) -> Result<Option<Change>> {
        let terms = with_optional_fillers(terms);
        if !terms.iter().any(|term| term.is_optional) {
            return Ok(None);
        }
        let mut matches = self.matches(&terms, 0)?;
        matches.retain(|found| found.is_known_item && is_by_creator(&terms, found));
        let change = cheapest(&terms, &matches).map(|best| self.rewritten(&terms, best));
        Ok(change.filter(|change| !change.left_out.is_empty()))
    }

    /// A query that would find more than `found`, by a commoner spelling of a rare word.
    pub fn suggestion(&self, terms: &[Term], found: usize) -> Result<Option<String>> {
        for (at, term) in terms.iter().enumerate() {
            if !term.is_word() || term.count() > RARE || term.words.chars().count() <= FOR_ONE_SLIP
            {
                continue;
            }
            let neighbours = self.text.lexicon.neighbours(&term.words, 1)?;
            let Some(word) = neighbours
                .first()
                .filter(|it| it.count >= 10 * term.count())
            else {
                continue;
            };
            let mut other = terms.to_vec();
            other[at].forms = vec![Form::new(word.text.clone(), word.count, SLIP)];
            let matches = self.matches(&other, 0)?;
            if let Some(best) = cheapest(&other, &matches).filter(|_| matches.len() > found) {
                return Ok(Some(self.rewritten(&other, best).query));
            }
        }
        Ok(None)
    }

    fn add_slips(&self, term: &mut Term, is_last: bool) -> Result<()> {
        let lexicon = &self.text.lexicon;
        let is_known = term.forms.first().is_some_and(|own| own.count > 0);
        let length = term.words.chars().count();
        let mut alike = Vec::new();
        if length >= FOR_ONE_SLIP {
            let cost = if is_known { SLIP_IN_KNOWN } else { SLIP };
            alike.push((lexicon.neighbours(&term.words, 1)?, cost));
        }
        if is_last && length > 1 {
            let cost = if is_known { SLIP_IN_KNOWN } else { SLIP };
            alike.push((lexicon.completions(&term.words)?, cost));
        }
        if length >= FOR_TWO_SLIPS && !is_known {
            alike.push((lexicon.neighbours(&term.words, 2)?, TWO_SLIPS));
        }
        for (words, cost) in alike {
            for word in words {
                // An inflection that only another language has is still a slip.
                term.forms.push(Form::new(word.text, word.count, cost));
            }
        }
        Ok(())
    }

    /// A space may be what is left out: "covid19". A number is not divided.
    fn add_divisions(&self, term: &mut Term) {
        let lexicon = &self.text.lexicon;
        if lexicon.count(&term.words) > 0 {
            return;
        }
        for (at, _) in term.words.char_indices().skip(1).take(LONGEST_HALF) {
            let (first, second) = term.words.split_at(at);
            let count = lexicon.count(first).min(lexicon.count(second));
            if count > 0
                && !(first.ends_with(char::is_numeric) && second.starts_with(char::is_numeric))
            {
                term.forms
                    .push(Form::new(format!("{first} {second}"), count, TWO_SLIPS));
            }
        }
    }

    /// The query with two neighbours as one word: "spider man".
    fn joined(&self, terms: &[Term]) -> Result<Option<Change>> {
        for (at, pair) in terms.windows(2).enumerate() {
            let word = format!("{}{}", pair[0].words, pair[1].words);
            let count = self.text.lexicon.count(&word);
            if count == 0 || pair[0].is_quoted || !pair[1].is_free() {
                continue;
            }
            let mut other = terms.to_vec();
            other.remove(at + 1);
            other[at].forms = vec![Form::new(word, count, SLIP)];
            other[at].is_optional = false;
            if let Some(best) = cheapest(&other, &self.matches(&other, 0)?) {
                return Ok(Some(self.rewritten(&other, best)));
            }
        }
        Ok(None)
    }

    fn rewritten(&self, terms: &[Term], best: &Match) -> Change {
        let (mut kept, mut left_out) = (Vec::new(), Vec::new());
        for (term, seen) in terms.iter().zip(&best.seen) {
            let is_cited = seen.fields.meets(Fields::TITLES.with(Fields::CREATORS));
            if seen.fields.is_empty() || term.is_optional && !is_cited {
                left_out.push(term.typed.clone());
                continue;
            }
            let mut term = term.clone();
            let form = &term.forms[usize::from(seen.form)];
            if form.cost > 0 {
                term.typed = self.spelling(&form.words, best);
            }
            kept.push(term);
        }
        Change {
            query: query::written(&kept),
            left_out,
        }
    }

    /// A folded word with the accents that this entry gives it.
    fn spelling(&self, word: &str, found: &Match) -> String {
        let document = Document::of(self.reader, self.register, &found.entry);
        let texts = document.texts.iter().map(|(_, text)| text);
        let mut pieces = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric()));
        let spelt = pieces.find(|piece| tokens::joined(piece) == word);
        spelt.unwrap_or(word).to_lowercase()
    }
}

fn with_optional_fillers(terms: &[Term]) -> Vec<Term> {
    let says_more = !terms.iter().all(Term::is_filler);
    let mut terms = terms.to_vec();
    for term in &mut terms {
        term.is_optional = says_more && term.is_filler();
    }
    terms
}

fn is_by_creator(terms: &[Term], found: &Match) -> bool {
    let mut seen = terms.iter().zip(&found.seen);
    seen.any(|(term, seen)| !term.is_optional && seen.fields.meets(Fields::CREATORS))
}

/// Of those that need the least change, the best. A common word is more likely what was meant.
fn cheapest<'a>(terms: &[Term], matches: &'a [Match]) -> Option<&'a Match> {
    let mut best: Option<(u32, f32, &Match)> = None;
    'matches: for found in matches {
        let (mut cost, mut score) = (0, found.score);
        for (term, seen) in terms.iter().zip(&found.seen) {
            let form = &term.forms[usize::from(seen.form)];
            cost += u32::from(match seen.fields.is_empty() {
                false => form.cost,
                true if term.is_optional => 0,
                true if !term.is_free() => continue 'matches,
                true if form.count == 0 => UNKNOWN_LEFT_OUT,
                true => KNOWN_LEFT_OUT,
            });
            if form.cost > 0 {
                score += (form.count as f32).ln_1p();
            }
        }
        if best.is_none_or(|(least, most, _)| cost < least || cost == least && score > most) {
            best = Some((cost, score, found));
        }
    }
    best.map(|(.., found)| found)
}
