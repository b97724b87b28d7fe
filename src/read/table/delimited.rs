//! CSV and TSV, with any of the usual delimiters.

use super::{HEADER_ROWS, Row};

const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// The delimiter that gives the first rows most cells, and the same number in most of them.
pub(crate) fn delimiter(text: &str) -> Option<u8> {
    if let Some([declared, b'\r' | b'\n', ..]) = text.strip_prefix("sep=").map(str::as_bytes) {
        return Some(*declared);
    }
    let score = |delimiter| {
        let records = reader(text, delimiter)
            .into_byte_records()
            .take(HEADER_ROWS * 3);
        let mut widths: Vec<usize> = records.flatten().map(|record| record.len()).collect();
        widths.sort_unstable();
        let runs = widths.chunk_by(|a, b| a == b).filter(|run| run[0] > 1);
        runs.map(|run| (run.len(), run[0])).max()
    };
    DELIMITERS
        .into_iter()
        .rev()
        .filter_map(|d| Some((score(d)?, d)))
        .max_by_key(|s| s.0)
        .map(|s| s.1)
}

/// The rows that are not empty, and the line of a quotation mark that is never closed.
pub(crate) fn rows(text: &str, delimiter: u8) -> (Vec<Row>, Option<u64>) {
    // Some systems write TSV with no quoting, where a cell may start with a quotation mark.
    let is_unquoted = |cell: &str| cell.starts_with('"') && !cell.trim_end().ends_with('"');
    let is_balanced = |line: &str| line.matches('"').count().is_multiple_of(2);
    let has_bare_quotes = |line: &str| is_balanced(line) && line.split('\t').any(is_unquoted);
    if delimiter == b'\t' && text.lines().any(has_bare_quotes) {
        let lines = (1..).zip(text.lines());
        return (
            lines
                .filter_map(|(at, line)| Row::new(at, line.split('\t')))
                .collect(),
            None,
        );
    }

    let (mut rows, mut line, mut counted) = (Vec::new(), 1, 0);
    for record in reader(text, delimiter).into_records().flatten() {
        // The reader's own position is that of the blank lines before a row.
        let start = record
            .position()
            .map_or(0, |position| position.byte() as usize);
        let start = text.len()
            - text
                .get(start..)
                .unwrap_or("")
                .trim_start_matches(['\r', '\n'])
                .len();
        line += text.get(counted..start).unwrap_or("").matches('\n').count() as u64;
        counted = start;
        let mut cells: Vec<&str> = record.iter().collect();
        // The header of a Markdown table, which some exports put above their CSV.
        if let [only] = cells[..]
            && only.starts_with('|')
        {
            cells = only
                .split('|')
                .skip(1)
                .map(|cell| cell.trim_matches([' ', '*']))
                .collect();
        }
        let is_rule = cells[0].starts_with("```")
            || cells
                .iter()
                .all(|cell| cell.chars().all(|c| "-:|` ".contains(c)));
        rows.extend(Row::new(line, cells).filter(|_| !is_rule));
    }
    let last = text.get(counted..).unwrap_or("").trim_end();
    let is_open = !is_balanced(last) && last.contains('\n');
    let unclosed = rows.pop_if(|_| is_open).map(|row| row.line);
    (rows, unclosed)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}
