//! Links headings to the concepts of published schemes.

use std::path::Path;

use crate::{Catalogue, Diagnostics, Result};

/// `schemes` in `wemi.toml`.
#[derive(Clone, Default, serde::Deserialize, PartialEq)]
pub(crate) struct Schemes {}

impl Schemes {
    /// Checks the settings, whose paths are relative to this folder.
    pub fn resolve(&mut self, _folder: &Path) -> Result<()> {
        Ok(())
    }

    pub fn link(&self, _catalogue: &mut Catalogue, _diagnostics: &mut Diagnostics) {}
}
