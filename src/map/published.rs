//! Whether a value of a record is among what its entities say. That a rule has read it is not enough.

use hashbrown::HashSet;

use super::Description;
use crate::diagnostic::Diagnostic;
use crate::model::language::Language;
use crate::model::title::words;
use crate::model::{Relation, Role};

pub(crate) struct Published<'a> {
    /// Every word of every value.
    words: HashSet<String>,
    /// Every value, with nothing between its words.
    letters: String,
    roles: Vec<Role>,
    diagnostics: &'a [Diagnostic],
}

impl<'a> Published<'a> {
    pub fn new(description: &Description, diagnostics: &'a [Diagnostic]) -> Self {
        let mut published = Self {
            words: HashSet::new(),
            letters: String::new(),
            roles: Vec::new(),
            diagnostics,
        };
        for draft in &description.drafts {
            for (_, value) in draft.entity.attributes.iter() {
                published.add(value);
            }
            for number in &draft.authority_numbers {
                published.add(number);
            }
        }
        for (_, relation, _) in &description.links {
            if let Relation::Role(role) = relation {
                published.roles.push(*role);
            }
        }
        published
    }

    fn add(&mut self, value: &str) {
        let words = words(value);
        self.words.extend(words.split(' ').map(String::from));
        self.letters.extend(words.split(' ').chain([" "]));
    }

    /// A value that is not `as_text` is published as what it stands for, unless it is said to be lost.
    pub fn has(&self, field: &str, value: &str, as_text: bool) -> bool {
        if self
            .diagnostics
            .iter()
            .any(|message| message.loses(field, value))
        {
            return false;
        }
        if !as_text {
            return true;
        }
        // A record's number is published in an address, without its agency.
        let number = value
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(')'));
        let number = number.filter(|(agency, _)| ["OCoLC", "DLC"].contains(agency));
        let value = number.map_or(value, |(_, number)| {
            number.trim_start_matches(['o', 'c', 'm', 'n', '0'])
        });
        let words = words(&super::marks::unmarked(value));
        let is_role = || Role::find(value).is_some_and(|role| self.roles.contains(&role));
        let is_language = || {
            self.words
                .contains(Language::tag_of(value.trim_end_matches('.')))
        };
        words
            .split_terminator(' ')
            .all(|word| word == "+" || self.words.contains(word))
            || words.len() > 3 && self.letters.contains(&words.replace(' ', ""))
            || is_role()
            || is_language()
    }
}
