//! Scores a catalogue by the user tasks of FRBR and FRAD, as `wemi report` does.

use std::fmt;
use std::io::Write;

use serde::Serialize;

use crate::{Graph, Result};

/// How many entities are named for each missing element.
const EXAMPLES: usize = 20;

/// How well a catalogue supports each user task, and what would help most.
///
/// It is displayed as `wemi report` writes it, and serialized as `wemi report --format json` does.
///
/// ```
/// let mut converter = wemi::Converter::default();
/// converter.add_path("examples/catalogue")?;
/// let assessment = wemi::Assessment::of(&converter.finish().graph);
///
/// let json = serde_json::to_value(&assessment)?;
/// assert!(json["standards"][0]["tasks"][0]["score"].as_f64() > Some(50.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Serialize)]
pub struct Assessment(crate::assess::Assessment);

impl Assessment {
    /// Scores a graph.
    pub fn of(graph: &Graph) -> Self {
        Self(crate::assess::Assessment::of(graph, EXAMPLES))
    }

    /// Writes it as a web page that needs no other file.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_html(&self, mut writer: impl Write) -> Result<()> {
        Ok(self.0.write_html(&mut writer)?)
    }
}

impl fmt::Display for Assessment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Assessment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assessment").finish_non_exhaustive()
    }
}
