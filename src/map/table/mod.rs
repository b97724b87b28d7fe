//! A row of a spreadsheet to a manifestation.

mod cells;
mod columns;
mod material;
mod names;
mod persons;
mod row;

pub(crate) use self::columns::Column;
use self::names::Order;
use self::row::{Cell, Mapper};
use super::coverage::{Coverage, Fate};
use super::local::{LocalRules, Target};
use super::published::Published;
use super::{Mapped, Recast};
use crate::diagnostic::Diagnostic;

use crate::model::{Attribute, Kind, value};
use crate::read::table::{HEADER_ROWS, Row};

/// A header that only one program's export has, and that program, which is the agency of its ids.
const EXPORTS: &[(&str, &str)] = &[
    ("Author l-f", "goodreads"),
    ("Primary Author", "librarything"),
    ("Abstract Note", "zotero"),
];

/// Of several columns with one of these meanings, the surest that has a value is used.
const SINGLE: &[&str] = &["title", "author", "id", "date", "pages"];

pub(crate) struct Header {
    /// Its place among the rows.
    pub at: usize,
    names: Vec<String>,
    columns: Vec<Option<(Column, usize)>>,
    /// How each column writes persons.
    orders: Vec<Order>,
    export: Option<&'static str>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Header {
    /// The row near the top that names a title column and most others.
    pub fn find(rows: &[Row], local: &LocalRules) -> Option<Self> {
        let headers = rows
            .iter()
            .take(HEADER_ROWS)
            .enumerate()
            .map(|(at, row)| Self {
                at,
                names: row.cells.clone(),
                orders: Vec::new(),
                columns: row
                    .cells
                    .iter()
                    .map(|name| Column::find(name, &local.columns))
                    .collect(),
                export: EXPORTS
                    .iter()
                    .find(|(name, _)| row.cells.iter().any(|cell| cell == name))
                    .map(|row| row.1),
                diagnostics: Vec::new(),
            });
        let titled = headers.filter(|header| {
            header
                .columns
                .iter()
                .flatten()
                .any(|c| c.0 == Column::Key("title"))
        });
        // A review file names titles too.
        let titled = titled.filter(|header| header.names.iter().all(|name| name != "other_record"));
        let mut header = titled
            .rev()
            .max_by_key(|header| header.columns.iter().flatten().count())?;
        if let Some(row) = rows[..header.at]
            .iter()
            .find(|row| row.cells.len() >= header.names.len().max(2))
        {
            let warning = Diagnostic::warning("full rows stand above the header, and are not read");
            header
                .diagnostics
                .push(warning.detail(format_args!("from line {}", row.line)));
        }
        let rows = &rows[header.at + 1..];
        if rows.is_empty() {
            header
                .diagnostics
                .push(Diagnostic::warning("the table has a header and no rows"));
        }
        header.adjust_to_export();
        header.name_links(rows);
        header.orders = (0..header.names.len())
            .map(|at| header.order(at, rows))
            .collect();
        let is_filled = |at: usize| {
            rows.iter()
                .any(|row| row.cells.get(at).is_some_and(|cell| !cells::is_blank(cell)))
        };
        let unused =
            (0..header.names.len()).filter(|&at| header.columns[at].is_none() && is_filled(at));
        let unused: Vec<String> = unused.map(|at| header.name(at)).collect();
        if !unused.is_empty() {
            let note =
                Diagnostic::note(format!("columns that are not used: {}", unused.join(", ")));
            header
                .diagnostics
                .push(note.help("map them under [columns] in wemi.toml"));
        }
        Some(header)
    }

    fn order(&self, at: usize, rows: &[Row]) -> Order {
        if !self.columns[at].is_some_and(|(column, _)| column.has_names()) {
            return Order::Unknown;
        }
        match (self.export, &*self.names[at]) {
            (Some("zotero"), _) => Order::SurnameFirstOrBody,
            (Some("librarything"), _) | (_, "Author l-f") => Order::SurnameFirst,
            (Some("goodreads"), _) => Order::Direct,
            _ => Order::of(
                rows.iter()
                    .filter_map(|row| row.cells.get(at))
                    .map(String::as_str),
            ),
        }
    }

    fn adjust_to_export(&mut self) {
        let is_calibre = self
            .names
            .iter()
            .any(|name| name == "author_sort" || name == "title_sort");
        for (name, column) in self
            .names
            .iter()
            .zip(&mut self.columns)
            .filter(|(_, c)| c.is_some_and(|c| c.1 > 0))
        {
            match (self.export, &**name) {
                // There these are the owner's own, or repeat other columns.
                (Some("zotero"), "Notes" | "Manual Tags") | (Some("librarything"), "Tags") => {
                    *column = Some((Column::WITHHELD, 0))
                }
                (_, "size") if is_calibre => {
                    *column = Some((
                        Column::Attribute(Target(
                            Kind::Manifestation,
                            Attribute::FileCharacteristics,
                        )),
                        1,
                    ));
                }
                (Some("zotero"), "Pages") => {
                    *column = Some((
                        Column::Attribute(Target(Kind::Manifestation, Attribute::Extent)),
                        1,
                    ))
                }
                _ => {}
            }
        }
    }

    /// Some exports give a linked cell as two, its text and its address, under one header.
    fn name_links(&mut self, rows: &[Row]) {
        let is_longer = |row: &Row| row.cells.len() == self.names.len() + 1;
        let is_link = |at: &usize| {
            rows.iter().all(|row| {
                row.cells
                    .get(*at)
                    .is_some_and(|cell| value::is_web_address(cell))
            })
        };
        let is_named = self
            .columns
            .iter()
            .flatten()
            .any(|column| column.0 == Column::Key("url"));
        if let Some(at) = (1..self.names.len())
            .find(is_link)
            .filter(|_| !is_named && rows.iter().any(is_longer))
        {
            let name = format!("link of {}", self.names[at - 1]);
            let warning =
                Diagnostic::warning("rows have a web address that the header does not name");
            self.diagnostics
                .push(warning.detail(format_args!("it was read as the {name}")));
            self.names.insert(at, name);
            self.columns.insert(
                at,
                Some((
                    Column::Attribute(Target(Kind::Manifestation, Attribute::SeeAlso)),
                    0,
                )),
            );
        }
    }

    fn name(&self, at: usize) -> String {
        self.names
            .get(at)
            .filter(|name| !name.is_empty())
            .cloned()
            .unwrap_or_else(|| format!("column {}", at + 1))
    }

    /// Whether a row is this header again, as where pages or files have been joined.
    pub fn is_repeated(&self, row: &Row) -> bool {
        row.cells == self.names
    }

    /// Counts what became of each cell.
    pub fn count<'r>(
        &self,
        rows: impl Iterator<Item = &'r Row>,
        mapped: &Mapped,
        coverage: &mut Coverage,
    ) {
        let published = mapped
            .as_ref()
            .ok()
            .map(|(description, slips)| Published::new(description, slips));
        for (at, cell) in rows.flat_map(|row| row.cells.iter().enumerate().take(self.names.len())) {
            let cell = cells::unguarded(cell);
            let is_published = |as_text| {
                let number = cells::whole_number(cell);
                published.as_ref().is_some_and(|it| {
                    it.has(&self.names[at], cell, as_text)
                        || number != cell && it.has(&self.names[at], &number, true)
                })
            };
            let fate = match self.columns[at].map(|(column, _)| column) {
                _ if cells::is_blank(cell) => continue,
                Some(Column::Key("withhold" | "ignore")) => Fate::Withheld,
                Some(Column::Key("notes") | Column::Attribute(Target(_, Attribute::Note)))
                    if is_published(true) =>
                {
                    Fate::Note
                }
                // A name is published in another order, or with its role apart.
                Some(Column::Key(key))
                    if is_published(SINGLE.contains(&key) && key != "author") =>
                {
                    Fate::Mapped
                }
                Some(Column::Attribute(Target(_, key)))
                    if is_published(key != Attribute::OriginalLanguage) =>
                {
                    Fate::Mapped
                }
                _ => Fate::Unmapped,
            };
            coverage.add_cell(&self.name(at), fate);
        }
    }

    /// The rows that describe each publication, by their places. Rows that differ only in the columns
    /// of a copy are together.
    pub fn publications(&self, rows: &[Row]) -> Vec<Vec<usize>> {
        let is_of_copy = |at: usize| {
            self.columns
                .get(at)
                .copied()
                .flatten()
                .is_some_and(|(column, _)| column.is_of_copy())
        };
        let has_copies = (0..self.columns.len()).any(is_of_copy);
        let mut publications: Vec<Vec<usize>> = Vec::new();
        let mut places = hashbrown::HashMap::new();
        for (at, row) in rows.iter().enumerate().skip(self.at + 1) {
            if self.is_repeated(row) {
                continue;
            }
            let mut place = publications.len();
            if has_copies && row.cells.len() <= self.names.len() {
                let cells = self
                    .filled(row)
                    .into_iter()
                    .filter(|cell| !cell.column.is_of_copy());
                let description: Vec<_> = cells.map(|cell| (cell.at, cell.text)).collect();
                // A title alone may be that of two books.
                if description.len() > 1 {
                    place = *places.entry(description).or_insert(place);
                }
            }
            match publications.get_mut(place) {
                Some(known) => known.push(at),
                None => publications.push(vec![at]),
            }
        }
        // Which row is first decides an IRI, so the order of the file must not.
        for publication in &mut publications {
            publication.sort_by_key(|&at| &rows[at].cells);
        }
        publications
    }

    fn filled<'a>(&'a self, row: &'a Row) -> Vec<Cell<'a>> {
        let mut filled = Vec::new();
        for (at, (text, &column)) in row.cells.iter().zip(&self.columns).enumerate() {
            let text = cells::unguarded(text);
            match column {
                None | Some((Column::Key("withhold" | "ignore"), _)) => {}
                Some((column, _))
                    if text.is_empty()
                        || cells::is_blank(text) && column != Column::Key("title") => {}
                Some((column, rank)) => {
                    filled.push(Cell {
                        at,
                        column,
                        rank,
                        header: &self.names[at],
                        order: self.orders[at],
                        text,
                    });
                }
            }
        }
        filled.sort_by_key(|cell| cell.rank);
        filled
    }

    /// `copies` are further rows for the same publication.
    pub fn recast(
        &self,
        row: &Row,
        copies: &[&Row],
        is_last: bool,
    ) -> Result<Recast, Box<Diagnostic>> {
        if row.cells.len() > self.names.len() {
            let detail = format!(
                "{} cells under {} headers",
                row.cells.len(),
                self.names.len()
            );
            let error = Diagnostic::error("row has more cells than the header").detail(detail);
            return Err(Box::new(error.help(
                "put quotation marks round a cell that has the delimiter in it",
            )));
        }
        let mapper = Mapper::new(self.filled(row), self.export);
        let is_total =
            is_last && cells::is_total(&row.cells[0]) && mapper.first("author").is_empty();
        if is_total
            || mapper.filled.len() < 2
                && mapper.first("title").is_empty()
                && mapper.first("isbn").is_empty()
        {
            let warning = Diagnostic::warning("row describes no publication, and is left out");
            return Err(Box::new(warning.detail(row.cells.join(" ").trim())));
        }
        let mut recast = mapper.map();
        let mut previous = row;
        for &copy in copies {
            if copy.cells != previous.cells {
                Mapper::new(self.filled(copy), self.export).add_copy_to(&mut recast);
            }
            previous = copy;
        }
        Ok(recast)
    }
}
