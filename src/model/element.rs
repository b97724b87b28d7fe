//! The vocabulary: one [`Element`] for each row of `ontology/elements.tsv`.

use std::fmt;
use std::sync::LazyLock;

/// Defines an enum of readable keys, each standing for one or more rows of the table.
macro_rules! keys {
    ($(#[$doc:meta])* $name:ident: $($(#[$about:meta])* $variant:ident = $key:literal $rows:expr,)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$about])* $variant,)* }

        impl $name {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant,)*];

            /// The key that entity files use.
            pub const fn key(self) -> &'static str {
                match self { $(Self::$variant => $key,)* }
            }

            /// The variant with this key.
            pub fn from_key(key: &str) -> Option<Self> {
                match key { $($key => Some(Self::$variant),)* _ => None }
            }

            pub(crate) fn elements(self) -> impl Iterator<Item = &'static Element> + Clone {
                let rows: &[usize] = match self { $(Self::$variant => &$rows,)* };
                rows.iter().map(|&row| &ELEMENTS[row])
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.key())
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/elements.rs"));

/// A class or property with a published IRI.
#[derive(Debug)]
pub(crate) struct Element {
    pub index: usize,
    /// The IRI in prefixed form.
    pub term: &'static str,
    /// The key in entity files, which several elements may share.
    pub key: &'static str,
    /// The key in JSON-LD, which is unique.
    pub name: &'static str,
    /// Where FRBR or FRAD defines it; empty for a term from another vocabulary.
    pub section: &'static str,
    /// In the order of [`LABEL_LANGUAGES`]; empty where there is none.
    labels: [&'static str; 3],
    pub domain: Classes,
    pub category: Category,
}

const LABEL_LANGUAGES: [&str; 3] = ["en", "sv", "cs"];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Category {
    Class {
        parent: Classes,
    },
    Attribute {
        attribute: Attribute,
        value: ValueType,
    },
    Relationship {
        relationship: Relationship,
        range: Classes,
        inverse: Option<usize>,
        written: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueType {
    Text,
    Year,
    Iri,
    /// An IRI if it is a web address, else text.
    Address,
}

impl Element {
    pub fn label(&self) -> &'static str {
        self.labels[0]
    }

    /// Whether FRBR or FRAD defines it.
    #[cfg(test)]
    pub fn is_ifla(&self) -> bool {
        self.term.starts_with("fr")
    }

    /// Each label with its language tag.
    pub fn labels(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        LABEL_LANGUAGES
            .into_iter()
            .zip(self.labels)
            .filter(|(_, label)| !label.is_empty())
    }

    pub fn range(&self) -> Classes {
        match self.category {
            Category::Relationship { range, .. } => range,
            _ => Classes::ANY,
        }
    }

    /// "work → person" for a relationship, "work" for an attribute, and nothing for a class.
    pub fn signature(&self) -> String {
        match self.category {
            Category::Class { .. } => String::new(),
            Category::Attribute { .. } => self.domain.to_string(),
            Category::Relationship { range, .. } => format!("{} → {range}", self.domain),
        }
    }

    /// The same relationship read the other way. A symmetric one is its own inverse.
    pub fn inverse(&self) -> Option<&'static Self> {
        match self.category {
            Category::Relationship { inverse, .. } => inverse.map(|row| &ELEMENTS[row]),
            _ => None,
        }
    }

    /// Whether this direction of a relationship is written without being asked for.
    pub fn is_written(&self) -> bool {
        !matches!(self.category, Category::Relationship { written: false, .. })
    }
}

/// A set of classes, one bit a row. As a domain or range, the empty set admits every entity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Classes(u32);

impl Classes {
    pub const ANY: Self = Self(0);

    /// A class with its superclass.
    pub fn of(class: &Element) -> Self {
        match class.category {
            Category::Class { parent, .. } => Self(1 << class.index | parent.0),
            _ => Self::ANY,
        }
    }

    /// The class of the names that entities of a kind bear, where FRAD has one.
    pub fn name_of(bearer: Kind) -> Self {
        let name = match bearer {
            Kind::Person => "NameOfPerson",
            Kind::Family => "NameOfFamily",
            Kind::CorporateBody => "NameOfCorporateBody",
            Kind::Work => "NameOfWork",
            _ => return Self::ANY,
        };
        ELEMENTS
            .iter()
            .find(|class| class.name == name)
            .map_or(Self::ANY, Self::of)
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn admits(self, instance: Self) -> bool {
        self == Self::ANY || self.0 & instance.0 != 0
    }

    /// Whether an entity of this kind is, or can become, an instance of one of these classes.
    pub fn admits_kind(self, kind: Kind) -> bool {
        self.admits(kind.classes())
            || kind == Kind::Name
                && self
                    .iter()
                    .any(|class| kind.classes().admits(Self::of(class)))
    }

    pub fn iter(self) -> impl Iterator<Item = &'static Element> + Clone {
        let rows = (u32::BITS - self.0.leading_zeros()) as usize;
        ELEMENTS
            .iter()
            .take(rows)
            .filter(move |class| self.0 >> class.index & 1 == 1)
    }
}

impl fmt::Display for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::ANY {
            return f.write_str("any entity");
        }
        let labels: Vec<_> = self
            .iter()
            .map(|class| class.label().to_lowercase())
            .collect();
        f.write_str(&labels.join(" or "))
    }
}

impl Kind {
    /// Every class that an entity of this kind belongs to.
    pub(crate) fn classes(self) -> Classes {
        static CLASSES: LazyLock<Vec<Classes>> = LazyLock::new(|| {
            Kind::ALL
                .iter()
                .map(|kind| {
                    kind.elements()
                        .map(Classes::of)
                        .fold(Classes::ANY, Classes::with)
                })
                .collect()
        });
        CLASSES[self as usize]
    }

    /// The name in running text: "corporate body".
    pub(crate) fn noun(self) -> String {
        self.key().replace('_', " ")
    }

    /// The name with its article: "an item".
    pub(crate) fn a_noun(self) -> String {
        match self {
            Self::Rules => "a set of rules".into(),
            _ if self.key().starts_with(['a', 'e', 'i', 'o']) => format!("an {}", self.noun()),
            _ => format!("a {}", self.noun()),
        }
    }

    /// The attribute by which people know an entity of this kind.
    pub(crate) fn naming_attribute(self) -> Attribute {
        match self {
            Self::Work | Self::Expression | Self::Manifestation => Attribute::Title,
            Self::Person | Self::Family | Self::CorporateBody | Self::Agency => Attribute::Name,
            Self::Concept | Self::Object | Self::Event | Self::Place => Attribute::Term,
            Self::Item | Self::Rules => Attribute::Identifier,
            Self::Name => Attribute::NameString,
            Self::Identifier => Attribute::Value,
            Self::ControlledAccessPoint => Attribute::BaseAccessPoint,
        }
    }

    /// FRBR 5.2.2: how an agent is responsible for an entity of this kind.
    pub(crate) fn responsibility(self) -> Option<Relationship> {
        match self {
            Self::Work => Some(Relationship::CreatedBy),
            Self::Expression => Some(Relationship::RealizedBy),
            Self::Manifestation => Some(Relationship::ProducedBy),
            Self::Item => Some(Relationship::OwnedBy),
            _ => None,
        }
    }

    pub(crate) fn is_agent(self) -> bool {
        matches!(self, Self::Person | Self::Family | Self::CorporateBody)
    }
}

impl Attribute {
    /// The element that this attribute is on an entity of that kind.
    pub(crate) fn element(self, kind: Kind) -> Option<&'static Element> {
        let classes = kind.classes();
        self.elements()
            .find(|element| element.domain.admits(classes))
    }
}

impl Relationship {
    /// The same relationship read the other way.
    pub(crate) fn inverse(self) -> Option<Self> {
        self.elements()
            .find_map(|element| match element.inverse()?.category {
                Category::Relationship { relationship, .. } => Some(relationship),
                _ => None,
            })
    }

    /// Whether a catalogue keeps the link in this direction. Of a pair that is written both ways,
    /// it keeps the one that leads from the item towards the work.
    pub(crate) fn is_kept(self) -> bool {
        self.elements().all(Element::is_written)
            && !matches!(
                self,
                Self::RealizedThrough | Self::EmbodiedIn | Self::ExemplifiedBy
            )
    }

    /// The domain and range of each pair of classes that the relationship may link.
    pub(crate) fn signatures(self) -> Vec<(Classes, Classes)> {
        // "Has as subject (family)" has no inverse IRI, so only the kept direction lists them all.
        match self.inverse().filter(|_| !self.is_kept()) {
            Some(kept) => kept
                .elements()
                .map(|row| (row.range(), row.domain))
                .collect(),
            None => self
                .elements()
                .map(|row| (row.domain, row.range()))
                .collect(),
        }
    }

    /// The kinds that the relationship may lead to from an entity of that kind.
    pub(crate) fn targets(self, from: Kind) -> Vec<Kind> {
        let signatures = self.signatures();
        let leads_to = |to: Kind| {
            signatures
                .iter()
                .any(|(domain, range)| domain.admits_kind(from) && range.admits_kind(to))
        };
        Kind::ALL
            .iter()
            .copied()
            .filter(|&to| leads_to(to))
            .collect()
    }
}
