//! What makes a site the library's own.

use std::path::Path;

use crate::Result;

/// `[site]` in `wemi.toml`.
#[derive(Clone, Default, serde::Deserialize, PartialEq)]
pub(crate) struct Appearance {}

impl Appearance {
    /// Checks the settings, whose paths are relative to this folder.
    pub fn resolve(&mut self, _folder: &Path) -> Result<()> {
        Ok(())
    }
}
