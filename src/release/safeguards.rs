//! What keeps a build from undoing an earlier one by mistake.

use std::path::Path;

use super::Release;
use super::manifest::Manifest;
use crate::text::prose::{count, thousands};
use crate::{Base, Error, Registry, Result};

/// A build may lose one manifestation in this many without a word, and always fewer than [`FEW`].
const SHARE: usize = 5;
const FEW: usize = 10;

impl Release {
    /// The base of whatever is in a folder that is about to be built in.
    pub(crate) fn base_at(folder: &Path) -> Option<Base> {
        Base::new(&Manifest::read(folder).ok()?.base).ok()
    }

    /// Refuses what looks like an export that was cut short.
    pub(crate) fn check_withdrawals(registry: &Registry) -> Result<()> {
        let changes = registry.changes;
        if changes.vanished < FEW || changes.vanished * SHARE <= changes.manifestations {
            return Ok(());
        }
        Err(Error::data(format_args!(
            "nothing was published: {} of the {} published before are not in the sources",
            thousands(changes.vanished),
            count(changes.manifestations, "manifestation")
        ))
        .with_help(
            "check that the export is whole, and name it beside any update files; \
             --allow-withdrawals withdraws them",
        ))
    }
}
