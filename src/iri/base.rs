//! The IRIs of entities: `{base}{kind}/{id}`.

use std::fmt::{self, Write};
use std::str::FromStr;

use super::namespace::PREFIXES;
use crate::model::{Kind, value};
use crate::{Error, Result};

/// The start of every entity's IRI. The default is `http://localhost:7878/`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Base(String);

impl Base {
    /// Checks an IRI, and ends it with `/` unless it ends with `/`, `#` or `:`.
    ///
    /// # Errors
    /// If it is not an absolute IRI.
    pub fn new(iri: &str) -> Result<Self> {
        let end = if iri.ends_with(['/', '#', ':']) {
            ""
        } else {
            "/"
        };
        let base = Self(format!("{iri}{end}"));
        if value::is_iri(iri) && value::is_iri(&base.iri(Kind::Work, "1")) {
            return Ok(base);
        }
        Err(
            Error::usage(format_args!("the base \"{iri}\" is not an absolute IRI"))
                .with_help("give one such as https://data.example.org/"),
        )
    }

    /// The base as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The IRI of the entity with this kind and id.
    pub fn iri(&self, kind: Kind, id: &str) -> String {
        let mut iri = self.namespace(kind);
        Self::push_id(&mut iri, id);
        iri
    }

    /// What follows the base in an entity's IRI.
    pub(crate) fn path(kind: Kind, id: &str) -> String {
        Self(String::new()).iri(kind, id)
    }

    /// The base that a work's IRI has.
    pub(crate) fn of_work(iri: &str) -> Option<Self> {
        Self::new(iri.rsplit_once('/')?.0.strip_suffix(Kind::Work.key())?).ok()
    }

    /// The path that the base has on its web server.
    pub(crate) fn web_path(&self) -> &str {
        let rest = self.0.split_once("://").filter(|_| self.0.ends_with('/'));
        rest.and_then(|(_, rest)| rest.get(rest.find('/')?..))
            .unwrap_or("/")
    }

    fn push_id(iri: &mut String, id: &str) {
        // "." and ".." would be resolved away as path segments.
        let keep_dots = id.contains(|c| c != '.');
        for c in id.chars() {
            if c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '~') || c == '.' && keep_dots {
                iri.push(c);
            } else {
                for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                    let _ = write!(iri, "%{byte:02X}");
                }
            }
        }
    }

    /// The kind and id for which [`Self::iri`] gives this IRI.
    pub(crate) fn split(&self, iri: &str) -> Option<(Kind, String)> {
        let (segment, encoded) = iri.strip_prefix(&self.0)?.split_once('/')?;
        let kind = Kind::from_key(&segment.replace('-', "_"))?;
        let id = percent_encoding::percent_decode_str(encoded)
            .decode_utf8()
            .ok()?;
        (self.iri(kind, &id) == iri).then(|| (kind, id.into_owned()))
    }

    /// The prefixes of the vocabularies, and one for each kind, named by its key.
    pub(crate) fn all_prefixes(&self) -> impl Iterator<Item = (String, String)> {
        let vocabularies = PREFIXES
            .iter()
            .map(|&(prefix, iri)| (prefix.into(), iri.into()));
        vocabularies.chain(
            Kind::ALL
                .iter()
                .map(|&kind| (kind.key().into(), self.namespace(kind))),
        )
    }

    fn namespace(&self, kind: Kind) -> String {
        let mut namespace = String::with_capacity(self.0.len() + 48);
        namespace.push_str(&self.0);
        namespace.extend(kind.key().chars().map(|c| if c == '_' { '-' } else { c }));
        namespace.push('/');
        namespace
    }
}

impl Default for Base {
    fn default() -> Self {
        Self("http://localhost:7878/".into())
    }
}

impl FromStr for Base {
    type Err = Error;

    fn from_str(iri: &str) -> Result<Self> {
        Self::new(iri)
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
