//! What is worked out once for a whole graph, so that no request has to pass over it.
//!
//! The works, agents and subjects that can be found are numbered. The `register` has what each is
//! ranked, filtered and sorted by, and `text` is a tantivy index of its words. A work has the
//! words of all its expressions and manifestations, so results come grouped by work.
//!
//! | step | file |
//! |---|---|
//! | Read the graph by what each property is good for | `reader`, `document` |
//! | Tables of numbers: entries, facets, orders of labels, the overview | `register`, `facets`, `order`, `overview` |
//! | Words, and their other forms | `tokens`, `text`, `lexicon`, `languages` |
//! | A search: parse it, match and score it, change it if it fails | `query`, `rank`, `forgive`, `answer` |
//!
//! A release has all of it in a `folder`, which is mapped from disk. Without one, it is made in
//! memory by the same code.

mod answer;
mod document;
mod facets;
mod folder;
mod forgive;
mod languages;
mod lexicon;
mod order;
mod overview;
mod query;
mod rank;
mod reader;
mod register;
mod table;
mod text;
mod tokens;

use std::path::Path;

pub(super) use self::answer::answer;
use self::folder::Folder;
pub(super) use self::order::{Filing, place_in_series};
pub(crate) use self::overview::{Overview, Tally};
pub(super) use self::reader::{Reader, Uses};
pub(super) use self::register::{Entry, Register};
pub(super) use self::text::Text;
pub(super) use self::tokens::identifier;
use crate::{Error, Graph, Result};

/// Writes the index of a graph in a new folder. The same graph gives an index that answers the same.
pub(crate) fn write_index(graph: &Graph, folder: &Path) -> Result<()> {
    std::fs::create_dir(folder)?;
    let uses = Uses::new(graph);
    let reader = Reader::new(graph, &uses);
    let register = Register::new(&reader);
    register.write(folder)?;
    Text::write(&reader, &register, folder)?;
    folder::seal(folder, graph)
}

pub(crate) fn is_whole_index(folder: &Path) -> bool {
    folder::check(folder).is_ok()
}

pub(super) fn open(folder: &Path, graph: &Graph) -> Result<(Register, Text)> {
    let folder = Folder::open(folder, graph)?;
    Ok((Register::open(&folder)?, Text::open(&folder)?))
}

fn failed(cause: impl std::fmt::Display) -> Error {
    std::io::Error::other(cause.to_string()).into()
}
