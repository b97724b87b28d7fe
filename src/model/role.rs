//! The MARC relators, each placed at the level of the model that it belongs to.

use std::fmt;
use std::sync::LazyLock;

use hashbrown::HashMap;

use super::{Kind, Relationship};

/// A precise role of an agent, from the MARC Code List for Relators.
///
/// ```
/// let role = wemi::Role::find("translator").unwrap();
/// assert_eq!(role.code(), "trl");
/// assert_eq!(role.level(), wemi::Kind::Expression);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Role(u16);

struct Relator {
    code: &'static str,
    term: &'static str,
    level: Kind,
    responsible: bool,
    variants: &'static str,
    /// Such as `image=work`, with spaces between them.
    exceptions: &'static str,
}

static RELATORS: LazyLock<Vec<Relator>> = LazyLock::new(|| {
    crate::text::rows(include_str!("../../ontology/relators.tsv"))
        .map(
            |[code, term, level, responsible, variants, exceptions]| Relator {
                code,
                term,
                level: Kind::from_key(level).unwrap_or(Kind::Manifestation),
                responsible: responsible == "yes",
                variants,
                exceptions,
            },
        )
        .collect()
});

/// Terms and their variants. A variant such as "red." wins over a code spelled the same.
static BY_WORD: LazyLock<HashMap<String, Role>> = LazyLock::new(|| {
    let codes = Role::all().map(|role| (role.code(), role));
    let terms = Role::all().flat_map(|role| {
        let variants = role.relator().variants.split_terminator('|');
        variants.chain([role.term()]).map(move |word| (word, role))
    });
    codes
        .chain(terms)
        .map(|(word, role)| (key(word), role))
        .collect()
});

impl Role {
    /// The role with this term (`former owner`, `former_owner`), code (`fmo`) or usual
    /// abbreviation (`ed.`).
    pub fn find(word: &str) -> Option<Self> {
        BY_WORD.get(&key(word)).copied()
    }

    /// The three-letter code, which ends the role's IRI.
    pub fn code(self) -> &'static str {
        self.relator().code
    }

    /// Where the role usually belongs: work, expression, manifestation or item.
    pub fn level(self) -> Kind {
        self.relator().level
    }

    /// Where the role belongs in a circumstance that `relators.tsv` names, if not at its usual level.
    pub(crate) fn level_in(self, circumstance: &str) -> Option<Kind> {
        let mut exceptions = self.relator().exceptions.split(' ');
        let level = exceptions.find_map(|it| it.strip_prefix(circumstance)?.strip_prefix('='))?;
        Kind::from_key(level)
    }

    pub(crate) fn is_performing(self) -> bool {
        [
            "act", "cnd", "itr", "msd", "mus", "nrt", "prf", "sng", "spk", "stl", "vac", "voc",
        ]
        .contains(&self.code())
    }

    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    pub(super) fn at(index: usize) -> Option<Self> {
        (index < RELATORS.len()).then_some(Self(index as u16))
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..).take(RELATORS.len()).map(Self)
    }

    pub(crate) fn from_code(code: &str) -> Option<Self> {
        let index = RELATORS
            .binary_search_by_key(&code, |relator| relator.code)
            .ok()?;
        index.try_into().ok().map(Self)
    }

    pub(crate) fn term(self) -> &'static str {
        self.relator().term
    }

    /// The key in entity files.
    pub(crate) fn key(self) -> String {
        key(self.term())
    }

    /// The model's own relationship that this role implies on an entity of that kind.
    pub(crate) fn relationship(self, kind: Kind) -> Option<Relationship> {
        let responsibility = kind.responsibility()?;
        // Responsibility for a copy is ownership, which only the owners' roles imply.
        let applies =
            self.relator().responsible && (kind == Kind::Item) == (self.level() == Kind::Item);
        Some(if applies {
            responsibility
        } else {
            Relationship::AssociatedWith
        })
    }

    fn relator(self) -> &'static Relator {
        &RELATORS[usize::from(self.0)]
    }
}

fn key(word: &str) -> String {
    let words = word
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.term())
    }
}

impl fmt::Debug for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Role({})", self.code())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_role_is_found_by_its_own_code_and_key() {
        for role in Role::all() {
            assert_eq!(Role::from_code(role.code()), Some(role));
            assert_eq!(Role::find(&role.key()), Some(role));
        }
    }

    #[test]
    fn abbreviations_and_punctuation_are_understood() {
        let code = |word| Role::find(word).map(Role::code);
        assert_eq!(code("ed."), Some("edt"));
        assert_eq!(code("Former owner,"), Some("fmo"));
        assert_eq!(code("Übers."), Some("trl"));
        assert_eq!(code("wizard"), None);
    }
}
