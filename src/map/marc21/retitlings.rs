//! The other titles under which a record says that its work has been published.

use compact_str::CompactString;

use super::originals::{cited_titles, is_title_note};
use super::{MANIFESTATION, Mapper};
use crate::map::punctuation::parts;
use crate::map::words;
use crate::model::title::{self, Class};

/// In bytes. "Originally published in Great Britain in 1997 by Bloomsbury under the title" fits.
const LONGEST_LABEL: usize = 100;

impl Mapper<'_> {
    /// The record does not say which title came first, so these name no work.
    pub(super) fn other_titles(&self) -> Vec<CompactString> {
        let mut titles = Vec::new();
        for field in self.record.all(["246"]) {
            let label = title::words(field.peek('i').unwrap_or(""));
            if tells_of_publication(&label) && leads_to_title(&label) {
                titles.push(parts(field.values("anp")).into());
            }
        }
        for (attribute, note) in self.drafts[MANIFESTATION.index()].entity.attributes.iter() {
            if is_title_note(attribute)
                && let Some(cited) = after_label(note)
                && let [title] = &cited_titles(cited)[..]
            {
                titles.push(title.into());
            }
        }
        titles
    }
}

/// What follows "Published in the U.S. as:" or "Déjà paru sous le titre".
fn after_label(note: &str) -> Option<&str> {
    let opening = &note[..note.floor_char_boundary(LONGEST_LABEL)];
    let first = opening.split([' ', ':']).next()?;
    let may_tell = words::is("published", first) || words::is("also", first);
    if !may_tell || !tells_of_publication(&title::words(opening)) {
        return None;
    }
    opening.match_indices([' ', ':']).find_map(|(at, _)| {
        let rest = note[at..].trim_start_matches([' ', ':', '\u{A0}']);
        let is_title = !rest.starts_with(char::is_lowercase);
        (is_title && leads_to_title(&title::words(&note[..at]))).then_some(rest)
    })
}

fn tells_of_publication(label: &str) -> bool {
    let mut rest = label.split(' ').skip_while(|word| words::has("also", word));
    rest.next()
        .is_some_and(|word| words::has("published", word))
}

/// "Published in part as" and "published in 1 v. under title" are said of another work.
fn leads_to_title(label: &str) -> bool {
    let mut ends = label.match_indices(' ').map(|(at, _)| &label[at + 1..]);
    ends.any(|end| words::has("titled", end))
        && !label
            .split(' ')
            .any(|word| Class::Part.has(word) || words::has("gathered", word))
}
