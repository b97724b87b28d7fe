//! Standard output, or a file that is never left half written.

use std::io::{self, Write};
use std::path::Path;

use crate::files::{self, about, buffered};
use crate::{ErrorKind, Result};

/// Writes to the file, compressed if its name ends in `.gz`, or else to standard output.
pub(super) fn write(
    path: Option<&Path>,
    content: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        crate::progress::end();
        return match buffered(io::stdout().lock(), content) {
            // The reader has all that it wants, as in `wemi convert ... | head`.
            Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => Ok(()),
            result => result.map_err(|error| about(error, "the output")),
        };
    };
    files::write(path, content)
}
