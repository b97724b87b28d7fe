//! A person's name in the form in which two are compared.

use compact_str::CompactString;

use crate::model::title::{skeleton, words};
use crate::model::{Attribute, Entity};

/// Authorities may differ by so many years on when one person was born or died.
const DOUBT: u16 = 5;

#[derive(Clone, Debug)]
pub(super) struct Name {
    surname: CompactString,
    /// What the spellings of the surname have in common.
    pub skeleton: CompactString,
    pub forenames: CompactString,
    /// What follows in brackets, as in "Cranach, Lucas (Workshop)".
    qualifier: CompactString,
    pub life: Life,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Life {
    pub born: Option<u16>,
    pub died: Option<u16>,
}

impl Name {
    pub fn of(person: &Entity) -> Self {
        let name = person.values(Attribute::Name).min().unwrap_or("");
        let (name, qualifier) = name.split_once('(').unwrap_or((name, ""));
        let (surname, forenames) = name.split_once(',').unwrap_or((name, ""));
        let surname = words(surname);
        Self {
            skeleton: surname.split(' ').map(skeleton).collect(),
            surname: surname.into(),
            forenames: words(forenames).into(),
            qualifier: words(qualifier).into(),
            life: Life::of(person),
        }
    }

    /// The word by which a title is most likely to name the person.
    pub fn last_word(&self) -> &str {
        self.surname.rsplit(' ').next().unwrap_or("")
    }

    pub fn is_spelt_as(&self, other: &Self) -> bool {
        self.surname == other.surname && self.forenames == other.forenames
    }

    /// Whether a heading with initials spells them out in $q as this name's forenames.
    pub fn is_fuller_form_in(&self, heading: &Entity) -> bool {
        let fuller = heading.first(Attribute::OtherDesignation);
        fuller.is_some_and(|it| words(it) == self.forenames)
            && Self::of(heading).surname == self.surname
    }

    /// The same for "Du Maurier, Daphne", "Maurier, Daphne du" and "Daphne du Maurier".
    pub fn in_any_order(&self) -> String {
        let mut words: Vec<&str> = self
            .surname
            .split(' ')
            .chain(self.forenames.split_terminator(' '))
            .collect();
        words.sort_unstable();
        words.push(&self.qualifier);
        words.join(" ")
    }

    fn is_reordering_of(&self, other: &Self) -> bool {
        let length = |name: &Self| name.surname.len() + name.forenames.len();
        length(self).abs_diff(length(other)) <= 1 && self.in_any_order() == other.in_any_order()
    }

    /// What all transliterations of the surname have, unless that is too little to go by.
    pub fn sound(&self) -> Option<String> {
        const FEWEST: usize = 4;
        Some(consonants(&self.surname)).filter(|it| it.is_ascii() && it.len() >= FEWEST)
    }

    /// "Pëtr" is like "Peter" and "Leo" like "Lev", but "John" is not like "Jane".
    pub fn has_forename_like(&self, other: &Self) -> bool {
        let [a, b] =
            [self, other].map(|it| consonants(it.forenames.split(' ').next().unwrap_or("")));
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let begin_alike = self.forenames.chars().next() == other.forenames.chars().next();
        self.qualifier == other.qualifier
            && long.len() > 1
            && (short == long || begin_alike && long.starts_with(&short))
    }

    /// Whether the names differ only in spelling, in order, or in the fullness of their forenames.
    pub fn may_be(&self, other: &Self) -> bool {
        let agree = |(a, b): (&str, &str)| {
            let is_initial = a.chars().count() == 1 || b.chars().count() == 1;
            is_initial && a.chars().next() == b.chars().next() || skeleton(a) == skeleton(b)
        };
        let is_alike = self.skeleton == other.skeleton
            && self.qualifier == other.qualifier
            && self
                .forenames
                .split(' ')
                .zip(other.forenames.split(' '))
                .all(agree);
        self.life.is_near(other.life) && (is_alike || self.is_reordering_of(other))
    }
}

/// "Tchaikovsky", "Čajkovskij" and "Tschaikowski" all give "cvsc".
fn consonants(words: &str) -> String {
    let mut text = words.to_owned();
    for (letters, sound) in [
        ("tsch", "c"),
        ("tch", "c"),
        ("sch", "s"),
        ("ts", "c"),
        ("ph", "v"),
    ] {
        text = text.replace(letters, sound);
    }
    let mut consonants = String::new();
    for letter in text.chars().filter(|letter| !"aeiouyjh ".contains(*letter)) {
        let sound = match letter {
            'w' | 'f' => 'v',
            'k' | 'q' => 'c',
            'z' => 's',
            other => other,
        };
        if !consonants.ends_with(sound) {
            consonants.push(sound);
        }
    }
    consonants
}

impl Life {
    pub fn of(person: &Entity) -> Self {
        let dates = person.values(Attribute::Dates).min().unwrap_or("");
        let year = |text: &str| {
            let runs = text.split(|c: char| !c.is_ascii_digit());
            runs.max_by_key(|run| run.len())?.parse().ok()
        };
        let (born, died) = match dates.split_once(['-', '–']) {
            Some(both) => both,
            None if dates.starts_with("d.") || dates.starts_with("died") => ("", dates),
            None => (dates, ""),
        };
        Self {
            born: year(born),
            died: year(died),
        }
    }

    /// How many of the two years are known.
    pub fn years(self) -> usize {
        self.born.iter().chain(&self.died).count()
    }

    /// Whether the other has each year that this one has.
    pub fn is_within(self, other: Self) -> bool {
        (self.born.is_none() || self.born == other.born)
            && (self.died.is_none() || self.died == other.died)
    }

    /// Whether the person was too young in that year to be named in a publication.
    pub fn is_child_in(self, year: u16) -> bool {
        self.born.is_some_and(|born| year < born.saturating_add(10))
    }

    pub fn is_near(self, other: Self) -> bool {
        let is_near =
            |a: Option<u16>, b: Option<u16>| a.zip(b).is_none_or(|(a, b)| a.abs_diff(b) <= DOUBT);
        is_near(self.born, other.born) && is_near(self.died, other.died)
    }
}

/// "(Singer)" is there to tell a name without dates from the one with them.
pub(super) fn is_qualified_against(undated: &Entity, dated: &Entity) -> bool {
    [Attribute::Title, Attribute::OtherDesignation]
        .into_iter()
        .any(|attribute| {
            let [own, other] = [undated, dated].map(|person| person.first(attribute).map(words));
            own.is_some() && own != other
        })
}
