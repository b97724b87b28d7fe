//! The path of each document, below the base.

use std::fmt;
use std::sync::Arc;

use super::portable::FileNames;
use crate::{Base, Format, Kind};

/// The forms that an entity's description has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Page,
    Rdf(Format),
    /// JSON-LD with the entity at its root.
    Nested,
}

pub(crate) const SUFFIXES: [(&str, Form); 6] = [
    ("html", Form::Page),
    ("ttl", Form::Rdf(Format::Turtle)),
    ("jsonld", Form::Rdf(Format::JsonLd)),
    ("nt", Form::Rdf(Format::NTriples)),
    ("rdf", Form::Rdf(Format::RdfXml)),
    ("json", Form::Nested),
];

/// Pages are numbered from 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Address {
    Home,
    Entity(Kind, String, Form),
    /// An entity, the key of one of its lists, and a page.
    List(Kind, String, String, usize),
    Browse(Kind, usize),
    Dumps,
    Vocabulary,
    Dataset(Format),
    /// The index, or one of its parts.
    Sitemap(Option<(Kind, usize)>),
    File(String),
}

impl Address {
    pub fn parse(path: &str) -> Option<Self> {
        let page = |name: &str, suffix| {
            name.strip_suffix(suffix)?
                .parse()
                .ok()
                .filter(|&page| page > 0)
        };
        let form = |suffix: &str| {
            SUFFIXES
                .iter()
                .find(|known| known.0 == suffix)
                .map(|it| it.1)
        };
        Some(match path.split('/').collect::<Vec<_>>()[..] {
            ["" | "index.html"] => Self::Home,
            ["dumps", "" | "index.html"] => Self::Dumps,
            ["vocabulary.html"] => Self::Vocabulary,
            ["sitemap.xml"] => Self::Sitemap(None),
            ["sitemap", kind, name] => {
                Self::Sitemap(Some((self::kind(kind)?, page(name, ".xml")?)))
            }
            ["browse", kind, name] => Self::Browse(self::kind(kind)?, page(name, ".html")?),
            ["list", kind, id, key, name] => Self::List(
                self::kind(kind)?,
                decoded(id)?,
                key.into(),
                page(name, ".html")?,
            ),
            [name] if name.starts_with("sitemap-") => {
                let (kind, name) = name.strip_prefix("sitemap-")?.rsplit_once('-')?;
                Self::Sitemap(Some((self::kind(kind)?, page(name, ".xml")?)))
            }
            [name] if name.starts_with("void.") => match form(name.strip_prefix("void.")?)? {
                Form::Rdf(format) => Self::Dataset(format),
                Form::Page | Form::Nested => return None,
            },
            [_] | ["assets", _] => Self::File(path.into()),
            [kind, name] => {
                let (id, suffix) = name.rsplit_once('.')?;
                Self::Entity(self::kind(kind)?, decoded(id)?, form(suffix)?)
            }
            _ => return None,
        })
    }

    /// The kind and id of the entity whose own IRI ends in this path.
    pub fn entity(path: &str) -> Option<(Kind, String)> {
        let (kind, id) = path.split_once('/').filter(|(_, id)| !id.contains('/'))?;
        Some((self::kind(kind)?, decoded(id)?))
    }

    /// The same form of another entity.
    pub fn of_entity(&self, kind: Kind, id: String) -> Self {
        match self {
            Self::Entity(.., format) => Self::Entity(kind, id, *format),
            _ => Self::Entity(kind, id, Form::Page),
        }
    }

    pub fn at_page(&self, page: usize) -> Self {
        let mut address = self.clone();
        if let Self::List(.., own) | Self::Browse(_, own) = &mut address {
            *own = page;
        }
        address
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let suffix = |format| {
            SUFFIXES
                .iter()
                .find(|known| known.1 == format)
                .map_or("", |it| it.0)
        };
        match self {
            Self::Home => write!(f, "index.html"),
            Self::Entity(kind, id, format) => {
                write!(f, "{}.{}", Base::path(*kind, id), suffix(*format))
            }
            Self::List(kind, id, key, page) => {
                write!(f, "list/{}/{key}/{page}.html", Base::path(*kind, id))
            }
            Self::Browse(kind, page) => write!(f, "browse/{}{page}.html", Base::path(*kind, "")),
            Self::Dumps => write!(f, "dumps/index.html"),
            Self::Vocabulary => write!(f, "vocabulary.html"),
            Self::Dataset(format) => write!(f, "void.{}", suffix(Form::Rdf(*format))),
            Self::Sitemap(None) => write!(f, "sitemap.xml"),
            Self::Sitemap(Some((kind, page))) => {
                // A sitemap may list only what lies in its own folder or below it.
                write!(f, "sitemap-{}-{page}.xml", kind.key().replace('_', "-"))
            }
            Self::File(name) => f.write_str(name),
        }
    }
}

/// Makes the links of one page.
#[derive(Clone)]
pub(crate) struct Links {
    pub base: Base,
    /// The way from the page up to the base, such as `../`.
    pub root: String,
    pub file_names: Arc<FileNames>,
}

impl Links {
    pub fn to(&self, address: &Address) -> String {
        let address = match address.clone() {
            Address::Entity(kind, id, format) => {
                Address::Entity(kind, self.file_names.of(kind, &id), format)
            }
            Address::List(kind, id, key, page) => {
                Address::List(kind, self.file_names.of(kind, &id), key, page)
            }
            other => other,
        };
        format!("{}{address}", self.root)
    }

    /// Where a link to an IRI leads: to our own page, elsewhere on the web, or nowhere.
    pub fn href(&self, iri: &str) -> Option<String> {
        match self.base.split(iri) {
            Some((kind, id)) => Some(self.to(&Address::Entity(kind, id, Form::Page))),
            None => crate::model::value::is_web_address(iri).then(|| iri.into()),
        }
    }
}

fn kind(segment: &str) -> Option<Kind> {
    Kind::from_key(&segment.replace('-', "_"))
}

fn decoded(id: &str) -> Option<String> {
    Some(
        percent_encoding::percent_decode_str(id)
            .decode_utf8()
            .ok()?
            .into_owned(),
    )
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn an_address_is_read_as_it_was_written(id in "[a./ä% ?#]{1,6}|a\\.html") {
            for address in [
                Address::Entity(Kind::CorporateBody, id.clone(), Form::Rdf(Format::Turtle)),
                Address::List(Kind::Work, id.clone(), "to.subject_work".into(), 2),
            ] {
                prop_assert_eq!(Address::parse(&address.to_string()), Some(address));
            }
        }
    }
}
