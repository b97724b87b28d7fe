//! A row of a spreadsheet to a manifestation.

mod cells;
mod columns;

pub(crate) use self::columns::Column;
use super::coverage::{Coverage, Fate};
use super::local::{LocalRules, Target};
use super::published::Published;
use super::recast::Copy;
use super::{Mapped, Recast};
use crate::diagnostic::Diagnostic;
use crate::model::language::Language;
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

    fn adjust_to_export(&mut self) {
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
    pub fn count(&self, row: &Row, mapped: &Mapped, coverage: &mut Coverage) {
        let published = mapped
            .as_ref()
            .ok()
            .map(|(description, slips)| Published::new(description, slips));
        for (at, cell) in row.cells.iter().enumerate().take(self.names.len()) {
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
                Some(Column::Key(key)) if is_published(SINGLE.contains(&key)) => Fate::Mapped,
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

    pub fn recast(&self, row: &Row, is_last: bool) -> Result<Recast, Box<Diagnostic>> {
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
        let mut filled: Vec<(Column, usize, String, &str)> = Vec::new();
        for (at, cell) in row
            .cells
            .iter()
            .map(|cell| cells::unguarded(cell))
            .enumerate()
        {
            let is_title = matches!(self.columns[at], Some((Column::Key("title"), _)));
            match self.columns[at] {
                _ if cell.is_empty() || cells::is_blank(cell) && !is_title => {}
                None | Some((Column::Key("withhold" | "ignore"), _)) => {}
                Some((column, rank)) => filled.push((column, rank, self.name(at), cell)),
            }
        }
        filled.sort_by_key(|cell| cell.1);
        let mut mapper = Mapper {
            filled,
            export: self.export,
            recast: Recast::default(),
        };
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
        mapper.map();
        Ok(mapper.recast)
    }
}

struct Mapper<'a> {
    /// The cells with their column, its rank and its header.
    filled: Vec<(Column, usize, String, &'a str)>,
    export: Option<&'static str>,
    recast: Recast,
}

impl<'a> Mapper<'a> {
    fn first(&self, key: &'static str) -> &'a str {
        self.filled
            .iter()
            .find(|cell| cell.0 == Column::Key(key))
            .map_or("", |cell| cell.3)
    }

    fn map(&mut self) {
        self.recast.set_type([
            'a',
            if self.first("host").is_empty() {
                'm'
            } else {
                'a'
            },
        ]);
        let mut seen = Vec::new();
        // The first author must be the first name.
        let mut filled = self.filled.clone();
        filled.sort_by_key(|cell| cell.0 != Column::Key("author"));
        for (column, _, header, cell) in filled {
            match column {
                Column::Key(key) if SINGLE.contains(&key) && seen.contains(&key) => {}
                Column::Key(key) => {
                    seen.push(key);
                    self.cell(key, &header, cell);
                }
                Column::Attribute(Target(kind, attribute)) => self.attribute(kind, attribute, cell),
            }
        }
        let (call_number, barcode) = (
            self.first("call_number"),
            cells::whole_number(self.first("barcode")),
        );
        if !(call_number.is_empty() && barcode.is_empty()) {
            self.recast.copies.push(Copy {
                call_number: call_number.into(),
                barcode,
                ..Copy::default()
            });
        }
    }

    fn attribute(&mut self, kind: Kind, attribute: Attribute, cell: &str) {
        match attribute {
            Attribute::SubjectTerm => {
                cells::list(cell).for_each(|term| self.recast.state(kind, attribute, term))
            }
            Attribute::OriginalLanguage => {
                languages(cell).for_each(|tag| self.recast.state(kind, attribute, tag))
            }
            Attribute::Date => self
                .recast
                .state(kind, attribute, cells::whole_number(cell)),
            _ => self.recast.state(kind, attribute, cell),
        }
    }

    fn cell(&mut self, key: &str, header: &str, cell: &str) {
        let mut state =
            |attribute, value: &str| self.recast.state(Kind::Manifestation, attribute, value);
        match key {
            "publisher" => state(Attribute::Publisher, cell),
            "place" => state(Attribute::Place, cell),
            "date"
                if cell
                    .parse::<f64>()
                    .is_ok_and(|number| number > 9999.0 && number < 1e5) =>
            {
                let warning = Diagnostic::warning(
                    "a date is a spreadsheet's count of days, so it is not published",
                );
                self.recast.diagnostics.push(
                    warning
                        .field(header)
                        .lost(cell)
                        .help("format the column as a date"),
                );
            }
            "date" => state(Attribute::Date, &cells::whole_number(cell)),
            "edition" => state(Attribute::Edition, cell),
            "notes" => state(Attribute::Note, cell),
            "host" => state(Attribute::NoteOnRelationship, &format!("In: {cell}")),
            // LibraryThing: "Free Press (2004), Edition: 15th, Paperback".
            "imprint" => state(
                Attribute::Publisher,
                cell.split_once(" (").map_or(cell, |(name, _)| name),
            ),
            "pages" => match cells::whole_number(cell) {
                count if count.bytes().all(|b| b.is_ascii_digit()) => {
                    state(Attribute::Extent, &format!("{count} pages"))
                }
                extent => state(Attribute::Extent, &extent),
            },
            "title" => self.title(header, cell),
            "series" => self.series(header, cell, self.first("series_number")),
            "author" | "coauthor" | "editor" | "translator" | "illustrator" => {
                self.names(key, header, cell)
            }
            "id" | "isbn" | "barcode" if cells::is_rounded(cell) => {
                let warning = Diagnostic::warning(
                    "a spreadsheet has rounded this number, so it is not published",
                );
                let help = "format the column as text, and enter or import the numbers again";
                self.recast
                    .diagnostics
                    .push(warning.field(header).lost(cell).help(help));
                self.filled.retain(|other| other.3 != cell);
            }
            "id" => {
                self.recast.record.push("001", &cells::whole_number(cell));
                self.export
                    .into_iter()
                    .for_each(|export| self.recast.record.push("003", export));
            }
            "isbn" => cells::isbns(cell)
                .into_iter()
                .for_each(|isbn| self.recast.field(header, "020", "  ", [('a', isbn)])),
            "issn" => cell
                .split([',', ';'])
                .for_each(|issn| self.recast.field(header, "022", "  ", [('a', issn)])),
            "language" => languages(cell).for_each(|tag| {
                self.recast
                    .state(Kind::Expression, Attribute::Language, tag)
            }),
            "original_title" => {
                self.recast
                    .field(header, "246", "1 ", [('i', "Original title"), ('a', cell)])
            }
            "dewey" => self.recast.field(header, "082", "  ", [('a', cell)]),
            "lc_class" => self.recast.field(header, "050", "  ", [('a', cell)]),
            "url" => self.recast.field(header, "856", "40", [('u', cell)]),
            "subject" => {
                for heading in cells::list(cell).map(|heading| heading.replace(" > ", "--")) {
                    let parts = heading
                        .split("--")
                        .zip(['a'].into_iter().chain(std::iter::repeat('x')));
                    self.recast
                        .field(header, "650", " 4", parts.map(|(part, code)| (code, part)));
                }
            }
            _ => {}
        }
    }

    fn title(&mut self, header: &str, mut title: &str) {
        // Goodreads: "The Subtle Knife (His Dark Materials, #2)".
        if let Some((own, series)) = title
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once(" ("))
            && let Some((series, number)) = series.split_once('#').filter(|_| self.export.is_some())
        {
            self.series(header, series.trim_end_matches([',', ' ']), number);
            title = own;
        }
        let (title, subtitle) = match self.first("subtitle") {
            "" => title.split_once(": ").unwrap_or((title, "")),
            subtitle => (title, subtitle),
        };
        self.recast
            .field(header, "245", "00", [('a', title), ('b', subtitle)]);
    }

    fn series(&mut self, header: &str, title: &str, number: &str) {
        let statement = if number.is_empty() {
            title.into()
        } else {
            format!("{title} ; {number}")
        };
        self.recast
            .state(Kind::Manifestation, Attribute::SeriesStatement, statement);
        self.recast
            .field(header, "830", " 0", [('a', title), ('v', number)]);
    }

    fn names(&mut self, key: &str, header: &str, cell: &str) {
        for (at, (name, dates)) in cells::names(cell).into_iter().enumerate() {
            // A further "author" of these programs may as well be a translator.
            let role = if key == "coauthor" { "" } else { key };
            let tag = if key == "author" && at == 0 {
                "100"
            } else {
                "700"
            };
            self.recast.field(
                header,
                tag,
                "1 ",
                [('a', &*name), ('d', dates), ('e', role)],
            );
        }
    }
}

fn languages(cell: &str) -> impl Iterator<Item = &str> {
    cells::list(cell)
        .flat_map(|part| part.split(','))
        .map(str::trim)
        .map(Language::tag_of)
}
