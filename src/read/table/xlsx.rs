//! The sheets of an XLSX workbook, with each cell as the text that it stands for.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::Row;

const MAX_EXPANDED: u64 = 1 << 30;
const MAX_COLUMNS: usize = 1000;

/// The name and rows of each visible sheet, or why they cannot be read.
pub(crate) fn sheets(bytes: &[u8]) -> Result<Vec<(String, Vec<Row>)>, String> {
    check_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let visible = workbook.sheets_metadata().iter().filter(|sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
    });
    let names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    let mut sheets = Vec::new();
    for name in names {
        // Cell by cell, since one stray cell far away would make a range huge.
        let mut cells = workbook
            .worksheet_cells_reader(&name)
            .map_err(|e| e.to_string())?;
        let (mut rows, mut line, mut row) = (Vec::new(), 0, Vec::new());
        while let Some(cell) = cells.next_cell().map_err(|error| error.to_string())? {
            let (at, column) = (
                u64::from(cell.get_position().0) + 1,
                cell.get_position().1 as usize,
            );
            if at != line {
                rows.extend(Row::new(std::mem::replace(&mut line, at), row.drain(..)));
            }
            match text(cell.get_value()) {
                text if text.is_empty() => {}
                _ if column >= MAX_COLUMNS => return Err("it has over 1,000 columns".into()),
                text => {
                    row.resize(row.len().max(column + 1), String::new());
                    row[column] = text;
                }
            }
        }
        rows.extend(Row::new(line, row));
        sheets.push((name, rows));
    }
    Ok(sheets)
}

/// Unpacks every part once, since the sizes that an archive declares can be false.
fn check_size(bytes: &[u8]) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|e| e.to_string())?;
    let mut left = crate::read::input::expansion_limit(bytes.len() as u64).min(MAX_EXPANDED);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| error.to_string())?;
        let size =
            io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(|e| e.to_string())?;
        left = left
            .checked_sub(size)
            .ok_or("it expands to over 250 times its size, or 1 GiB")?;
    }
    Ok(())
}

fn text(cell: &DataRef<'_>) -> String {
    match cell {
        DataRef::Int(number) => number.to_string(),
        // This writes 9789510123454 in full.
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::DateTime(time) if (1.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        DataRef::DateTime(time) => time.as_f64().to_string(),
        DataRef::Error(_) | DataRef::Empty => String::new(),
    }
}
