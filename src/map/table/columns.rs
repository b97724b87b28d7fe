//! What the columns of a table mean, from `ontology/columns.tsv` and the user's own names.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use hashbrown::HashMap;
use serde::Deserialize;

use crate::map::local::Target;
use crate::model::title::words;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Column {
    /// One of [`KEYS`], which need more than copying.
    Key(&'static str),
    Attribute(Target),
}

const KEYS: &str = "\
    title subtitle original_title author coauthor editor translator illustrator narrator composer \
    director performer \
    author_role coauthor_role genre isbn issn id publisher place date imprint edition pages language series series_number host subject dewey \
    lc_class url call_number barcode notes withhold ignore";

/// Each header with its column, and its rank among that column's headers.
static HEADERS: LazyLock<HashMap<String, (Column, usize)>> = LazyLock::new(|| {
    let mut known = HashMap::new();
    for [key, headers] in crate::text::rows(include_str!("../../../ontology/columns.tsv")) {
        for (rank, header) in headers.split('|').enumerate() {
            known.extend(
                Column::try_from(key.to_owned()).map(|column| (plain(header), (column, rank))),
            );
        }
    }
    known
});

impl Column {
    pub(super) const WITHHELD: Self = Self::Key("withhold");

    pub(super) fn has_names(self) -> bool {
        matches!(
            self,
            Self::Key(
                "author"
                    | "coauthor"
                    | "editor"
                    | "translator"
                    | "illustrator"
                    | "narrator"
                    | "composer"
                    | "director"
                    | "performer"
            )
        )
    }

    pub(super) fn is_of_copy(self) -> bool {
        matches!(
            self,
            Self::Key("call_number" | "barcode") | Self::Attribute(Target(crate::Kind::Item, _))
        )
    }

    /// The column with this header. A lower rank is a surer match.
    pub(super) fn find(header: &str, own: &BTreeMap<String, Self>) -> Option<(Self, usize)> {
        let own = own
            .iter()
            .find(|(name, _)| plain(name) == plain(header))
            .map(|(_, column)| (*column, 0));
        let is_private = || crate::map::words::occurs("private", header);
        // Koha's reports put the name of a table first.
        let bare = || {
            header
                .rsplit_once('.')
                .and_then(|(_, name)| HEADERS.get(&plain(name)))
        };
        let known = HEADERS
            .get(&plain(header))
            .or_else(bare)
            .map(|&(column, rank)| (column, rank + 1));
        own.or(known)
            .or_else(|| is_private().then_some((Self::WITHHELD, 0)))
    }
}

fn plain(header: &str) -> String {
    words(header).replace(' ', "")
}

impl<'de> Deserialize<'de> for Column {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

impl TryFrom<String> for Column {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match KEYS.split(' ').find(|key| *key == text) {
            Some(key) => Ok(Self::Key(key)),
            None => Target::try_from(text)
                .map(Self::Attribute)
                .map_err(|cause| {
                    format!(
                        "{cause}\nA column can also be one of: {}",
                        KEYS.replace(' ', ", ")
                    )
                }),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_row_of_the_table_names_a_column() {
        for [key, _] in crate::text::rows(include_str!("../../../ontology/columns.tsv")) {
            super::Column::try_from(key.to_owned()).unwrap();
        }
    }
}
