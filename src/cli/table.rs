//! Columns of text for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::text::prose::printable;

/// A longer cell is shown whole, but does not widen its column.
const MAX_WIDTH: usize = 60;

pub(super) fn write(
    header: &[String],
    rows: &[Vec<String>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let width = |column: usize| {
        let cells = rows.iter().map(|row| &row[column]).chain([&header[column]]);
        cells
            .map(|cell| cell.width().min(MAX_WIDTH))
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    let rule: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
    for row in [header, &rule]
        .into_iter()
        .chain(rows.iter().map(Vec::as_slice))
    {
        let padded = row.iter().zip(&widths).map(|(cell, width)| {
            format!(
                "{}{}  ",
                printable(cell),
                " ".repeat(width.saturating_sub(cell.width()))
            )
        });
        writeln!(out, "{}", padded.collect::<String>().trim_end())?;
    }
    Ok(())
}
