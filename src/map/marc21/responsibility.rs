//! The role of a person whose added entry has none, as the statement of responsibility gives it.
//!
//! Before RDA, most records named a translator's role only in 245 $c.

use crate::model::{Role, value};
use crate::read::marc::{Field, Record};

/// The starts of words that name a role, in the common cataloguing languages.
const CUES: &[(&str, &[&str])] = &[
    (
        "trl",
        &[
            "translat",
            "übers",
            "övers",
            "oversat",
            "oversett",
            "tradu",
            "suomenta",
            "kääntä",
            "přelož",
            "vertaald",
        ],
    ),
    (
        "edt",
        &[
            "edited",
            "editor",
            "hrsg",
            "herausg",
            "redigerad",
            "toimitta",
        ],
    ),
    ("ill", &["illustr", "ilustr", "kuvitta"]),
];

/// The words that may stand between joint authors' names.
const JOINING: &[&str] = &[
    "by", "and", "von", "und", "av", "och", "par", "et", "al", "ja", "a", "y", "por", "others",
];

pub(super) enum Credit {
    Role(Role),
    JointCreator,
}

pub(super) struct Statement<'a> {
    /// ISBD puts a semicolon between those with different functions.
    clauses: Vec<&'a str>,
    main_entry: Option<&'a str>,
}

impl<'a> Statement<'a> {
    pub fn of(record: &'a Record) -> Self {
        let text = record
            .first("245")
            .and_then(|field| field.peek('c'))
            .unwrap_or_default();
        Self {
            clauses: text.split(';').collect(),
            main_entry: record.first("100").and_then(surname),
        }
    }

    /// The last word of each name that follows a word for translating.
    pub fn translators(&self) -> Vec<&'a str> {
        let translator = Role::from_code("trl");
        let mut surnames = Vec::new();
        for clause in &self.clauses {
            let rest = words(clause)
                .skip_while(|word| role(word) != translator)
                .skip(1);
            let rest: Vec<&str> = rest.take_while(|word| role(word).is_none()).collect();
            // A single capitalized word is more likely a language.
            let is_name = |word: &&str| word.starts_with(char::is_uppercase);
            let names = rest
                .split(|word| !is_name(word))
                .filter(|name| name.len() > 1);
            surnames.extend(names.filter_map(|name| name.last()));
        }
        surnames
    }

    pub fn credit(&self, field: Field<'_>) -> Option<Credit> {
        let surname = surname(field).filter(|_| field.tag == "700")?;
        let mut naming = self.clauses.iter().filter(|clause| names(clause, surname));
        let clause = naming.next().filter(|_| naming.next().is_none())?;

        // Of "edited by A, translated by B", only the words nearest before a name are about it.
        let before = clause.split(surname).next()?;
        let mut lower_case = words(before)
            .rev()
            .filter(|word| !word.starts_with(char::is_uppercase));
        let mut roles = words(clause).filter_map(role);
        let has_main_entry = self.main_entry.is_some_and(|main| names(clause, main));
        match (roles.next(), roles.next()) {
            (Some(_), None) if !has_main_entry => words(clause).find_map(role).map(Credit::Role),
            (Some(_), _) => words(before).rev().find_map(role).map(Credit::Role),
            (None, _) => {
                let is_plain_list = lower_case.all(|word| JOINING.contains(&word));
                (has_main_entry && is_plain_list).then_some(Credit::JointCreator)
            }
        }
    }
}

fn role(word: &str) -> Option<Role> {
    let word = value::normalize(word).to_lowercase();
    let (code, _) = CUES
        .iter()
        .find(|(_, cues)| cues.iter().any(|cue| word.starts_with(cue)))?;
    Role::from_code(code)
}

fn surname(field: Field<'_>) -> Option<&str> {
    field
        .peek('a')?
        .split(',')
        .next()
        .map(str::trim)
        .filter(|name| name.len() > 1)
}

/// Whether the clause has the name as a whole word.
fn names(clause: &str, name: &str) -> bool {
    clause.match_indices(name).any(|(at, _)| {
        !clause[..at].ends_with(char::is_alphabetic)
            && !clause[at + name.len()..].starts_with(char::is_alphabetic)
    })
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let is_letter =
        |c: char| c.is_alphabetic() || unicode_normalization::char::is_combining_mark(c);
    text.split(move |c| !is_letter(c))
        .filter(|word| !word.is_empty())
}
