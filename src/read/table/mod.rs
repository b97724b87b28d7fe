//! Spreadsheets to rows of text.

mod delimited;
mod workbook;

pub(crate) use self::delimited::{delimiter, rows};
pub(crate) use self::workbook::{COMPOUND_FILE, sheets};

/// How far down a header is looked for, past titles and notes.
pub(crate) const HEADER_ROWS: usize = 20;

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: u64,
    /// Trimmed, and without the empty ones at the end.
    pub cells: Vec<String>,
}

impl Row {
    /// `None` if it is empty.
    fn new(line: u64, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Self> {
        let mut cells: Vec<String> = cells
            .into_iter()
            .map(|c| c.as_ref().trim().replace('\u{A0}', " "))
            .collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { line, cells })
    }
}
