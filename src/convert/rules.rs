//! A library's own rules, for a program. `docs/privacy.md` has the same for `wemi.toml`.

use super::Converter;
use crate::map::selector::Selector;
use crate::{Error, Result};

impl Converter {
    /// Publishes nothing of some MARC fields or subfields, such as `561`, `9XX` or `852 $x`. As with
    /// every rule, it holds for the records that are added after it.
    ///
    /// # Errors
    /// If that names no field, or one that identifies the record.
    pub fn withholding(mut self, fields: &str) -> Result<Self> {
        self.local.withhold.push(selector(fields)?);
        self.checked()
    }

    /// Publishes nothing of a record that has a field, or a value such as `949 $s = hidden`.
    ///
    /// # Errors
    /// If that names no field.
    pub fn suppressing(mut self, mark: &str) -> Result<Self> {
        self.local.suppress.push(selector(mark)?);
        self.checked()
    }

    /// Maps a local field to an attribute of the manifestation, such as `note`, or of another
    /// entity, such as `item.provenance`.
    ///
    /// # Errors
    /// If that names no data field, or the entity has no such attribute.
    pub fn with_field(mut self, field: &str, key: &str) -> Result<Self> {
        let target = key.to_owned().try_into().map_err(Error::usage)?;
        self.local.fields.insert(selector(field)?, target);
        self.checked()
    }

    fn checked(self) -> Result<Self> {
        self.local.check().map_err(Error::usage)?;
        Ok(self)
    }
}

fn selector(text: &str) -> Result<Selector> {
    Selector::try_from(text.to_owned()).map_err(Error::usage)
}
