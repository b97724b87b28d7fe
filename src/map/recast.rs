//! A description from another format, recast for the MARC 21 mapper.

use std::sync::Arc;

use super::{Mapped, Sort, identity, marc21};
use crate::diagnostic::{Diagnostic, Location};
use crate::model::{Attribute, Kind};
use crate::read::marc::{DELIMITER, Record};
use crate::text::Digest;

#[derive(Default)]
pub(crate) struct Recast {
    /// Headings, titles and links, as MARC 21 has them.
    pub record: Record,
    /// Attributes of the record's own work, expression, manifestation or item.
    pub(super) statements: Vec<(Kind, Attribute, String)>,
    pub(super) copies: Vec<Copy>,
    pub(super) authority_file: Option<super::national::AuthorityFile>,
    /// How many of the copies are from other rows, and so are no part of the first one's identity.
    pub(super) added_copies: usize,
    pub diagnostics: Vec<Diagnostic>,
}

/// An item, as a local field gives it.
#[derive(Default)]
pub(super) struct Copy {
    pub location: String,
    pub call_number: String,
    pub barcode: String,
    pub note: String,
    pub statements: Vec<(Attribute, String)>,
}

impl Recast {
    /// `kind` is positions 6 and 7 of the leader.
    pub(super) fn set_type(&mut self, [kind, level]: [char; 2]) {
        self.record.leader = format!("00000n{kind}{level} a2200000   4500");
    }

    /// Adds a data field, unless it is empty. `source` is what messages are to call it.
    pub(super) fn field(
        &mut self,
        source: &str,
        tag: &str,
        indicators: &str,
        subfields: impl IntoIterator<Item = (char, impl AsRef<str>)>,
    ) {
        let mut content = indicators.to_owned();
        for (code, value) in subfields
            .into_iter()
            .filter(|(_, v)| !v.as_ref().trim().is_empty())
        {
            content.extend([DELIMITER, code]);
            content.extend(value.as_ref().split(DELIMITER));
        }
        if content.len() > indicators.len() {
            self.record.push_from(Some(source), tag, &content);
        }
    }

    pub(super) fn state(&mut self, kind: Kind, attribute: Attribute, value: impl Into<String>) {
        let mut value = value.into();
        // A cell may have lines, which are its own.
        if !value.contains('\n')
            && let std::borrow::Cow::Owned(plain) = super::marks::unmarked(&value)
        {
            value = plain;
        }
        self.statements.push((kind, attribute, value));
    }

    /// Maps a description that has no MARC record behind it.
    pub fn map(mut self, origin: Arc<Location>) -> Mapped {
        let mut description = identity::describe(&self.record, Sort::Bibliographic, origin);
        // The order of a table's columns is no part of a row's identity.
        let fields = self
            .record
            .fields()
            .map(|field| Digest::of_text([field.tag, field.content]));
        let statements = self
            .statements
            .iter()
            .map(|(_, key, value)| Digest::of_text([key.key(), value]));
        let copies = self.copies[..self.copies.len() - self.added_copies]
            .iter()
            .map(|it| Digest::of([&it.call_number, &it.barcode]));
        description.version.1 = Digest::of_set(fields.chain(statements).chain(copies)).0;
        if let super::RecordIdentity::Content(digest) = &mut description.identity {
            *digest = description.version.1;
        }
        super::mending::mend(&mut self.record);
        let diagnostics = marc21::map(&self.record, &self, &mut description)?;
        Ok((description, diagnostics))
    }
}
