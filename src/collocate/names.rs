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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

    /// Whether the names differ only in spelling, or in how many forenames they give and how fully.
    pub fn may_be(&self, other: &Self) -> bool {
        let agree = |(a, b): (&str, &str)| {
            let is_initial = a.chars().count() == 1 || b.chars().count() == 1;
            is_initial && a.chars().next() == b.chars().next() || skeleton(a) == skeleton(b)
        };
        self.skeleton == other.skeleton
            && self.qualifier == other.qualifier
            && self
                .forenames
                .split(' ')
                .zip(other.forenames.split(' '))
                .all(agree)
            && self.life.is_near(other.life)
    }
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
