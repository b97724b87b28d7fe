//! `--messages`: every message as a row, for mending the records one by one.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use super::output;
use crate::text::prose::harmless;
use crate::{Diagnostics, Message, Result};

const COLUMNS: [&str; 9] = [
    "level", "file", "line", "record", "id", "field", "value", "message", "help",
];

#[derive(Serialize)]
struct Row {
    level: &'static str,
    file: String,
    line: Option<u64>,
    record: Option<u64>,
    id: String,
    field: String,
    value: String,
    message: String,
    help: String,
}

impl Row {
    fn new(message: Message<'_>, cell: fn(&str) -> String) -> Self {
        let location = message.location;
        Self {
            level: message.severity.level(),
            file: cell(location.file()),
            line: location.line(),
            record: location.record(),
            id: cell(location.record_id().unwrap_or("")),
            field: cell(message.field),
            value: cell(message.value),
            message: cell(message.summary),
            help: cell(message.help),
        }
    }
}

/// JSON Lines if the name says so, and else CSV.
pub(super) fn write(path: &Path, diagnostics: &Diagnostics) -> Result<()> {
    let name = path.to_string_lossy().to_lowercase();
    let name = name.trim_end_matches(".gz");
    let is_json = [".jsonl", ".ndjson", ".json"]
        .iter()
        .any(|end| name.ends_with(end));
    let write = if is_json { json_lines } else { csv };
    output::write(Some(path), |out| Ok(write(diagnostics, out)?))
}

fn json_lines(diagnostics: &Diagnostics, out: &mut dyn Write) -> io::Result<()> {
    for message in diagnostics.messages() {
        serde_json::to_writer(&mut *out, &Row::new(message, str::to_owned))?;
        writeln!(out)?;
    }
    Ok(())
}

fn csv(diagnostics: &Diagnostics, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new()
        .has_headers(false)
        .from_writer(out);
    writer.write_record(COLUMNS)?;
    for message in diagnostics.messages() {
        writer.serialize(Row::new(message, harmless))?;
    }
    writer.flush()
}
