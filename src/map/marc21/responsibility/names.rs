//! Finds a heading among the names of a statement.

use std::ops::Range;

use compact_str::CompactString;

use super::{Mention, Statement, Word, folded, is_unspaced, split};
use crate::model::title::Class;
use crate::read::marc::Field;

/// A heading in the form in which statements are searched for it.
pub(in crate::map::marc21) struct Name {
    /// A person's last surname, or all of a body's name.
    words: Vec<CompactString>,
    forename: CompactString,
    /// Whether the title page has that forename, so that the surname with another is someone else.
    is_spelt_out: bool,
    /// Whether the surname with another forename is someone else.
    needs_forename: bool,
}

impl Name {
    pub fn of(heading: Field<'_>) -> Self {
        let is_person = heading.tag.ends_with("00") || heading.tag == "720";
        let unit = heading
            .subfields()
            .filter(|(code, _)| *code == 'b' && !is_person)
            .last();
        let name = unit
            .map(|(_, name)| name)
            .or(heading.peek('a'))
            .unwrap_or("");
        let name = name.split(" (").next().unwrap_or(name);
        if is_person && name.starts_with(is_unspaced) {
            return Self {
                words: vec![split(name).map(folded).collect()],
                forename: CompactString::default(),
                is_spelt_out: false,
                needs_forename: false,
            };
        }
        let (surname, forenames) = name
            .split_once([',', '،'])
            .filter(|_| is_person)
            .unwrap_or((name, ""));
        let mut words: Vec<CompactString> = split(surname).map(folded).collect();
        if is_person {
            words.drain(..words.len().saturating_sub(1));
        }
        Self {
            words,
            forename: split(forenames).next().map(folded).unwrap_or_default(),
            is_spelt_out: false,
            needs_forename: false,
        }
    }

    fn initial(&self) -> Option<char> {
        self.forename.chars().next()
    }

    /// The same, for where a relative must not be taken for it.
    pub fn with_forename(heading: Field<'_>) -> Self {
        Self {
            needs_forename: true,
            ..Self::of(heading)
        }
    }

    /// The same, to be told apart from the names of a record's other entries.
    pub fn among(heading: Field<'_>, entries: &[Self], title_page: &Statement) -> Self {
        let name = Self::of(heading);
        let is_namesake =
            |other: &Self| other.words == name.words && other.initial() != name.initial();
        Self {
            needs_forename: entries.iter().any(is_namesake),
            is_spelt_out: title_page
                .mentions
                .iter()
                .any(|it| title_page.spells_out(it, &name)),
            ..name
        }
    }
}

impl Statement {
    /// Where the statement names this agent, if it does.
    pub fn find(&self, name: &Name) -> Option<Mention> {
        let first = name.words.first()?;
        let is_exact = |at: usize| {
            self.words[at..]
                .iter()
                .map(|word| &word.text)
                .take(name.words.len())
                .eq(&name.words)
        };
        // Slavic and Finnic languages decline a surname: "perevod N. Liubimova".
        let stem = first.trim_end_matches(['a', 'i', 'y', 'а', 'и', 'я']);
        let is_declined = |at: usize| {
            let ending = self.words[at].text.strip_prefix(stem);
            name.words.len() == 1
                && stem.len() > 4
                && ending.is_some_and(|it| it.chars().count() <= 3)
        };
        self.find_where(name, is_exact)
            .or_else(|| self.find_where(name, is_declined))
    }

    fn find_where(&self, name: &Name, is_at: impl Fn(usize) -> bool) -> Option<Mention> {
        let mut found: Option<(bool, Mention)> = None;
        for mention in &self.mentions {
            let Some(at) = mention.words.clone().find(|&at| is_at(at)) else {
                continue;
            };
            // Relatives often share a book, so a forename decides between namesakes.
            let mut forenames = mention.words.clone().filter(|&other| other != at);
            let agrees =
                forenames.any(|other| self.words[other].text.chars().next() == name.initial());
            // "June, Ray" is not "June Allyson".
            if !agrees && name.initial().is_some() && at + 1 < mention.words.end {
                continue;
            }
            if name.is_spelt_out && self.has_other_forename(mention, name) {
                continue;
            }
            if !agrees && name.needs_forename && self.is_of_relative(mention, name) {
                continue;
            }
            match &mut found {
                Some((known, first)) if *known == agrees => {
                    if !agrees && first.roles != mention.roles {
                        return None;
                    }
                    first.roles.extend(mention.roles.iter().copied());
                }
                Some((true, _)) => {}
                _ => found = Some((agrees, mention.clone())),
            }
        }
        found.map(|(_, mention)| mention)
    }

    fn spells_out(&self, mention: &Mention, name: &Name) -> bool {
        match &self.words[mention.words.clone()] {
            [first, .., last] => {
                first.text.chars().count() > 1
                    && first.text == name.forename
                    && name.words.last() == Some(&last.text)
            }
            _ => false,
        }
    }

    fn has_other_forename(&self, mention: &Mention, name: &Name) -> bool {
        let words = &self.words[mention.words.clone()];
        matches!(words, [first, _] if first.text.chars().count() > 1)
            && words.iter().all(|word| word.text != name.forename)
    }

    /// Whether a mention has another's forename alone. "Louise and Aylmer Maude" names them both.
    fn is_of_relative(&self, mention: &Mention, name: &Name) -> bool {
        const REACH: usize = 3;
        let start = mention.words.start;
        let mut before = self.words[start.saturating_sub(REACH)..start].iter();
        let is_own = |word: &Word| {
            word.clause == mention.clause
                && word.is_capital
                && word.text.chars().next() == name.initial()
        };
        name.initial().is_some() && mention.words.len() > 1 && !before.any(is_own)
    }

    /// One word is a name there: "übersetzt von Schlegel".
    fn follows_by(&self, mention: &Mention) -> bool {
        let before = self.words[..mention.words.start].last();
        let after = self.words.get(mention.words.end);
        before.is_some_and(|word| Class::By.has(&word.text))
            && after.is_none_or(|word| word.clause != mention.clause)
    }

    /// The surname of each full name that a test picks.
    pub fn surnames(&self, is_wanted: impl Fn(&Mention) -> bool) -> Vec<&str> {
        let mut surnames = Vec::new();
        for (at, mention) in self.mentions.iter().enumerate() {
            // "Ludwig van Beethoven" is two runs, with a particle between them.
            let joins = |left: &Mention, right: &Mention| {
                let between = &self.words[left.words.end];
                right.words.start == left.words.end + 1
                    && !between.is_set_off
                    && crate::map::words::has("particle", &between.text)
            };
            let goes_on = self
                .mentions
                .get(at + 1)
                .is_some_and(|next| joins(mention, next));
            let is_full = mention.words.len() > 1
                || self.words[mention.words.start]
                    .text
                    .starts_with(is_unspaced)
                || at > 0 && joins(&self.mentions[at - 1], mention)
                || mention.has_function && self.follows_by(mention);
            if is_full && !goes_on && is_wanted(mention) {
                let Range { start, end } = mention.words;
                let at = if self.has_surname_first {
                    start
                } else {
                    end - 1
                };
                surnames.push(self.words[at].text.as_str());
            }
        }
        surnames
    }
}
