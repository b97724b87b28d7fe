//! The sheets of an XLSX, XLS or ODS workbook, with each cell as the text that it stands for.

use std::io::{self, Cursor, Read};

use calamine::{Data, Ods, Reader, SheetVisible, Xls, Xlsx};

use super::Row;

const MAX_EXPANDED: u64 = 1 << 30;
const MAX_COLUMNS: usize = 1000;

/// How an XLS file starts, as other documents of its time do.
pub(crate) const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

type Sheets = Vec<(String, Vec<Row>)>;
type Source<'a> = Cursor<&'a [u8]>;

/// The name and rows of each visible sheet, or why they cannot be read.
pub(crate) fn sheets(bytes: &[u8]) -> Result<Sheets, String> {
    if bytes.starts_with(COMPOUND_FILE) {
        // The reader trusts the offsets in the file.
        let read = std::panic::catch_unwind(|| whole::<Xls<_>>(bytes));
        return read.unwrap_or_else(|_| Err("it is damaged".into()));
    }
    check_size(bytes)?;
    let start = &bytes[..bytes.len().min(200)];
    if memchr::memmem::find(start, b"mimetype").is_some() {
        return whole::<Ods<_>>(bytes);
    }
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let mut sheets = Vec::new();
    for name in visible(&workbook) {
        // Cell by cell, since one stray cell far away would make a range huge.
        let mut cells = workbook
            .worksheet_cells_reader(&name)
            .map_err(|error| error.to_string())?;
        let mut sheet = Sheet::default();
        while let Some(cell) = cells.next_cell().map_err(|error| error.to_string())? {
            let (row, column) = cell.get_position();
            sheet.add(
                row as usize,
                column as usize,
                &cell.get_value().clone().into(),
            )?;
        }
        sheets.push((name, sheet.finish()));
    }
    Ok(sheets)
}

/// For the formats whose reader gives a whole sheet at a time.
fn whole<'a, W>(bytes: &'a [u8]) -> Result<Sheets, String>
where
    W: Reader<Source<'a>, Error: ToString>,
{
    let mut workbook = W::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let mut sheets = Vec::new();
    for name in visible(&workbook) {
        let range = workbook
            .worksheet_range(&name)
            .map_err(|error| error.to_string())?;
        let (top, left) = range.start().unwrap_or_default();
        let mut sheet = Sheet::default();
        for (row, column, cell) in range.used_cells() {
            sheet.add(top as usize + row, left as usize + column, cell)?;
        }
        sheets.push((name, sheet.finish()));
    }
    Ok(sheets)
}

fn visible<'a>(workbook: &impl Reader<Source<'a>>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
    });
    sheets.map(|sheet| sheet.name.clone()).collect()
}

/// Gathers cells, which come row by row.
#[derive(Default)]
struct Sheet {
    rows: Vec<Row>,
    line: u64,
    cells: Vec<String>,
}

impl Sheet {
    fn add(&mut self, row: usize, column: usize, cell: &Data) -> Result<(), String> {
        let line = row as u64 + 1;
        if line != self.line {
            self.rows.extend(Row::new(self.line, self.cells.drain(..)));
            self.line = line;
        }
        let text = text(cell);
        if text.is_empty() {
            return Ok(());
        }
        if column >= MAX_COLUMNS {
            return Err("it has over 1,000 columns".into());
        }
        self.cells
            .resize(self.cells.len().max(column + 1), String::new());
        self.cells[column] = text;
        Ok(())
    }

    fn finish(mut self) -> Vec<Row> {
        self.rows.extend(Row::new(self.line, self.cells));
        self.rows
    }
}

/// Unpacks every part once, since the sizes that an archive declares can be false.
fn check_size(bytes: &[u8]) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|e| e.to_string())?;
    let mut left = crate::read::compression::expansion_limit(bytes.len() as u64).min(MAX_EXPANDED);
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

fn text(cell: &Data) -> String {
    match cell {
        Data::Int(number) => number.to_string(),
        // This writes 9789510123454 in full.
        Data::Float(number) => number.to_string(),
        Data::Bool(truth) => truth.to_string(),

        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text.clone(),
        Data::DateTime(time) if (1.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        Data::DateTime(time) => time.as_f64().to_string(),
        Data::Error(_) | Data::Empty => String::new(),
    }
}
