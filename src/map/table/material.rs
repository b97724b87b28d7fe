//! What kind of publication a row describes.

use super::Column;
use super::row::Cell;
use crate::map::local::Target;
use crate::map::words;
use crate::model::{Attribute, Kind};

/// Each list of `words.tsv` that names a material, with positions 6 and 7 of its leader.
const MATERIALS: [(&str, [char; 2]); 5] = [
    ("video", ['g', 'm']),
    ("music_recording", ['j', 'm']),
    ("score", ['c', 'm']),
    ("map", ['e', 'm']),
    ("periodical", ['a', 's']),
];

/// Positions 6 and 7 of the leader. Most rows are books, and do not say so.
pub(super) fn type_of_record(cells: &[Cell<'_>]) -> [char; 2] {
    let has = |key| cells.iter().any(|cell| cell.column == Column::Key(key));
    let mut formats = cells.iter().filter(|cell| names_format(cell.column));
    let is_spoken = has("narrator")
        || formats
            .clone()
            .any(|it| words::occurs("audiobook", it.text));
    // Only the whole cell counts, since "Book with DVD" is a book.
    let named = formats.find_map(|cell| {
        MATERIALS
            .iter()
            .find(|(list, _)| words::is(list, cell.text))
    });
    let [kind, level] = match named {
        Some((_, film @ ['g', _])) => *film,
        _ if is_spoken => ['i', 'm'],
        Some((_, material)) => *material,
        None => ['a', 'm'],
    };
    [kind, if has("host") { 'a' } else { level }]
}

fn names_format(column: Column) -> bool {
    matches!(
        column,
        Column::Attribute(
            Target(Kind::Manifestation, Attribute::NoteOnMaterial)
                | Target(Kind::Work, Attribute::Form)
        )
    )
}
