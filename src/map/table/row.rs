//! The cells of one row, recast for the MARC 21 mapper.

use super::names::{self, Order};
use super::{Column, SINGLE, cells};
use crate::diagnostic::Diagnostic;
use crate::map::Recast;
use crate::map::local::Target;
use crate::map::recast::Copy;
use crate::model::language::Language;
use crate::model::{Attribute, Kind, Role};

/// A cell that has a value and a meaning.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub at: usize,
    pub column: Column,
    pub rank: usize,
    pub header: &'a str,
    pub order: Order,
    pub text: &'a str,
}

pub(super) struct Mapper<'a> {
    pub filled: Vec<Cell<'a>>,
    export: Option<&'static str>,
    recast: Recast,
}

impl<'a> Mapper<'a> {
    pub fn new(filled: Vec<Cell<'a>>, export: Option<&'static str>) -> Self {
        Self {
            filled,
            export,
            recast: Recast::default(),
        }
    }

    pub fn first(&self, key: &'static str) -> &'a str {
        let found = self
            .filled
            .iter()
            .find(|cell| cell.column == Column::Key(key));
        found.map_or("", |cell| cell.text)
    }

    pub fn map(mut self) -> Recast {
        self.recast
            .set_type(super::material::type_of_record(&self.filled));
        let mut seen = Vec::new();
        // The first author must be the first name.
        let mut filled = self.filled.clone();
        filled.sort_by_key(|cell| cell.column != Column::Key("author"));
        for cell in filled {
            match cell.column {
                Column::Key(key) if SINGLE.contains(&key) && seen.contains(&key) => {}
                Column::Key(key) => {
                    seen.push(key);
                    self.cell(key, cell);
                }
                Column::Attribute(Target(kind, attribute)) => self.attribute(kind, attribute, cell),
            }
        }
        let copy = self.copy();
        if !(copy.call_number.is_empty() && copy.barcode.is_empty()) {
            self.recast.copies.push(copy);
        }
        self.recast
    }

    /// Adds this row's copy to the description that another row has given.
    pub fn add_copy_to(mut self, recast: &mut Recast) {
        let mut statements = Vec::new();
        for cell in self.filled.clone() {
            match cell.column {
                Column::Attribute(Target(Kind::Item, attribute)) => {
                    statements.push((attribute, of_copy(attribute, cell.text)))
                }
                Column::Key(key @ "barcode") => self.cell(key, cell),
                _ => {}
            }
        }
        recast.diagnostics.append(&mut self.recast.diagnostics);
        let copy = Copy {
            statements,
            ..self.copy()
        };
        if copy.call_number.is_empty() && copy.barcode.is_empty() && copy.statements.is_empty() {
            return;
        }
        // What the first row says of its copy goes to the first item.
        if recast.copies.is_empty() && recast.statements.iter().any(|it| it.0 == Kind::Item) {
            recast.copies.push(Copy::default());
            recast.added_copies += 1;
        }
        recast.copies.push(copy);
        recast.added_copies += 1;
    }

    fn copy(&self) -> Copy {
        Copy {
            call_number: self.first("call_number").into(),
            barcode: cells::whole_number(self.first("barcode")),
            ..Copy::default()
        }
    }

    fn attribute(&mut self, kind: Kind, attribute: Attribute, cell: Cell<'_>) {
        let text = cell.text;
        let is_count = text.len() > 3 && text.bytes().all(|byte| byte.is_ascii_digit());
        match attribute {
            Attribute::SubjectTerm => {
                for term in cells::list(text) {
                    self.recast.state(kind, attribute, term);
                }
            }
            Attribute::OriginalLanguage => {
                for tag in languages(text) {
                    self.recast.state(kind, attribute, tag);
                }
            }
            Attribute::Date => self
                .recast
                .state(kind, attribute, cells::whole_number(text)),
            Attribute::FileCharacteristics if is_count && cell.header == "size" => {
                self.recast.state(kind, attribute, format!("{text} bytes"));
            }
            Attribute::Dimensions if is_count => self.refuse(
                cell,
                "a size is a bare number, so it is not published as dimensions",
                "add its unit, or map the column to \"file_characteristics\" under [columns]",
            ),
            _ if is_volume(&cell) && self.number_in_series() == text => {}
            _ if is_volume(&cell) => self.recast.state(kind, Attribute::Numbering, text),
            _ if kind == Kind::Item => self.recast.state(kind, attribute, of_copy(attribute, text)),
            _ => self.recast.state(kind, attribute, text),
        }
    }

    fn refuse(&mut self, cell: Cell<'_>, summary: &'static str, help: &'static str) {
        let warning = Diagnostic::warning(summary)
            .field(cell.header)
            .lost(cell.text);
        self.recast.diagnostics.push(warning.help(help));
    }

    fn cell(&mut self, key: &str, cell: Cell<'_>) {
        let Cell { header, text, .. } = cell;
        let mut state =
            |attribute, value: &str| self.recast.state(Kind::Manifestation, attribute, value);
        match key {
            "publisher" => state(Attribute::Publisher, text),
            "place" => cells::list(text).for_each(|place| state(Attribute::Place, place)),
            "date"
                if text
                    .parse::<f64>()
                    .is_ok_and(|number| number > 9999.0 && number < 1e5) =>
            {
                self.refuse(
                    cell,
                    "a date is a spreadsheet's count of days, so it is not published",
                    "format the column as a date",
                )
            }
            // Calibre's stand-in for a date that is not known.
            "date" if text.starts_with("0101-01-01") => {}
            "date" => state(
                Attribute::Date,
                &cells::whole_number(cells::without_time(text)),
            ),
            "edition" => state(Attribute::Edition, text),
            "notes" => state(Attribute::Note, text),
            "host" => state(Attribute::NoteOnRelationship, &format!("In: {text}")),
            // LibraryThing: "Free Press (2004), Edition: 15th, Paperback".
            "imprint" => state(
                Attribute::Publisher,
                text.split_once(" (").map_or(text, |(name, _)| name),
            ),
            "pages" => match cells::whole_number(text) {
                count if count.bytes().all(|b| b.is_ascii_digit()) => {
                    state(Attribute::Extent, &format!("{count} pages"))
                }
                extent => state(Attribute::Extent, &extent),
            },
            "title" => self.title(header, text),
            "series" => self.series(header, text, self.number_in_series()),
            _ if cell.column.has_names() => self.names(key, cell),
            "id" | "isbn" | "barcode" if cells::is_rounded(text) => {
                self.refuse(
                    cell,
                    "a spreadsheet has rounded this number, so it is not published",
                    "format the column as text, and enter or import the numbers again",
                );
                self.filled.retain(|other| other.text != text);
            }
            "id" => {
                self.recast.record.push("001", &cells::whole_number(text));
                if let Some(export) = self.export {
                    self.recast.record.push("003", export);
                }
            }
            "isbn" => {
                for isbn in cells::isbns(text) {
                    self.recast.field(header, "020", "  ", [('a', isbn)]);
                }
            }
            "issn" => {
                for issn in text.split([',', ';']) {
                    self.recast.field(header, "022", "  ", [('a', issn)]);
                }
            }
            "language" => {
                for tag in languages(text) {
                    self.recast
                        .state(Kind::Expression, Attribute::Language, tag);
                }
            }
            "genre" => {
                for genre in cells::list(text) {
                    self.recast.field(header, "655", " 4", [('a', genre)]);
                }
            }
            "original_title" => {
                self.recast
                    .field(header, "246", "1 ", [('i', "Original title"), ('a', text)])
            }
            "dewey" => self.recast.field(header, "082", "  ", [('a', text)]),
            "lc_class" => self.recast.field(header, "050", "  ", [('a', text)]),
            "url" => self.recast.field(header, "856", "40", [('u', text)]),
            "subject" => {
                for heading in cells::list(text).map(|heading| heading.replace(" > ", "--")) {
                    let codes = ['a'].into_iter().chain(std::iter::repeat('x'));
                    self.recast
                        .field(header, "650", " 4", codes.zip(heading.split("--")));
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
            && let Some((series, number)) = series.split_once('#')
            && (self.export.is_some() || series.ends_with(", "))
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

    /// Beside a series, a volume is of that. The programs that we know have a column for each.
    fn number_in_series(&self) -> &'a str {
        let volume = self.filled.iter().find(|cell| is_volume(cell));
        match self.first("series_number") {
            "" if self.export.is_none() && !self.first("series").is_empty() => {
                volume.map_or("", |cell| cell.text)
            }
            number => number,
        }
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

    fn names(&mut self, key: &str, cell: Cell<'_>) {
        // A column of roles has one for each name, in their order.
        let roles = match key {
            "author" => self.first("author_role"),
            "coauthor" => self.first("coauthor_role"),
            _ => "",
        };
        let roles: Vec<&str> = roles.split(['|', ';']).map(str::trim).collect();
        let agents = names::agents(cell.text, cell.order, self.first("publisher"));
        for (at, agent) in agents.into_iter().enumerate() {
            let given = roles.get(if roles.len() == 1 && key == "author" {
                0
            } else {
                at
            });
            // A further "author" of these programs may as well be a translator.
            // And the "author" of a film or a disc may be anyone who made it.
            let is_vague = key == "coauthor"
                || key == "author" && "gj".contains(self.recast.record.leader_at(6));
            let usual = if is_vague { "" } else { key };
            let role = agent
                .role
                .map(Role::term)
                .or(given.copied().filter(|role| !role.is_empty()))
                .unwrap_or(usual);
            let is_creator = Role::find(role).is_none_or(|role| role.level() == Kind::Work);
            let has_main_entry = self.recast.record.all(["100", "110"]).next().is_some();
            let tag = match (
                matches!(key, "author" | "composer") && is_creator && !has_main_entry,
                agent.is_body,
            ) {
                (true, false) => "100",
                (true, true) => "110",
                (false, false) => "700",
                (false, true) => "710",
            };
            if agent.is_doubtful {
                let note = Diagnostic::note("a cell may hold one name or two, and was read as one");
                let note = note.field(cell.header).detail(&agent.name);
                self.recast
                    .diagnostics
                    .push(note.help("put a semicolon between two names"));
            }
            let subfields = [('a', &*agent.name), ('d', agent.dates), ('e', role)];
            self.recast.field(cell.header, tag, "1 ", subfields);
        }
    }
}

/// "Band" is a binding in Swedish, and a volume in German.
fn is_volume(cell: &Cell<'_>) -> bool {
    match cell.column {
        Column::Attribute(Target(_, Attribute::Numbering)) => true,
        Column::Attribute(Target(_, Attribute::NoteOnMaterial)) => cell.text.parse::<u16>().is_ok(),
        _ => false,
    }
}

/// A bare number would say nothing as a note.
fn of_copy(attribute: Attribute, text: &str) -> String {
    match attribute {
        Attribute::NoteOnCopy if text.parse::<u16>().is_ok() => format!("Copy {text}"),
        _ => text.into(),
    }
}

fn languages(cell: &str) -> impl Iterator<Item = &str> {
    cells::list(cell)
        .flat_map(|part| part.split(','))
        .map(str::trim)
        .map(Language::tag_of)
}
