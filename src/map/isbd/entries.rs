//! Divides a text into descriptions, and each description into its areas.

use super::patterns::{
    AREA_BREAK, BULLET, ISBN, LABEL, NAME, PART, PLACE, PUBLICATION, YEAR_ALONE, find, is,
};
use crate::map::punctuation::owns_full_stop;

pub(crate) struct Entry {
    pub line: u64,
    pub heading: Option<String>,
    /// The text between area marks, each part with the full stop that ended it.
    pub areas: Vec<String>,
    /// For a lower level of a multi-level description, the entry that it is part of.
    pub whole: Option<usize>,
    /// Paragraphs that stand after it and are no description.
    pub strays: Vec<String>,
}

/// Lines that the printer or typist has wrapped, joined again.
struct Sentence {
    line: u64,
    text: String,
    /// Whether a blank line comes before it.
    is_apart: bool,
    is_numbered: bool,
    is_heading: bool,
}

pub(crate) fn split(text: &str) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut sentences = sentences(text).into_iter().peekable();
    let (mut heading, mut top) = (None, None);
    while let Some(mut sentence) = sentences.next() {
        if sentence.is_heading
            && sentences
                .peek()
                .is_some_and(|next| !next.is_numbered && has_areas(&next.text))
        {
            heading = Some(sentence);
            continue;
        }
        let is_start = sentence.is_numbered || heading.is_some() || top.is_none();
        let is_part = top.is_some() && heading.is_none() && is_part(&sentence.text);
        // A title area can run over several sentences, and over a page break.
        if !is_part && (is_start || sentence.is_apart && sentence.text.contains(" / ")) {
            let goes_on = |text: &str, next: &Sentence| {
                !has_areas(text)
                    && !next.is_numbered
                    && !next.is_heading
                    && !is(&ISBN, &next.text)
                    && (!next.is_apart || sentence.is_numbered || !text.ends_with('.'))
            };
            while let Some(next) = sentences.next_if(|next| goes_on(&sentence.text, next)) {
                sentence.text = format!("{} {}", sentence.text, next.text);
            }
        }
        let is_labelled =
            is(&LABEL, &sentence.text) && !sentence.is_apart || is(&ISBN, &sentence.text);
        let has_statement =
            sentence.is_apart && sentence.text.contains(" / ") && !is(&LABEL, &sentence.text);
        let is_new =
            is_start || is_part || has_statement || !is_labelled && is_description(&sentence);
        match entries.last_mut() {
            Some(last)
                if !is_new
                    && sentence.is_apart
                    && !is_labelled
                    && !is(&LABEL, &sentence.text)
                    && last.areas.iter().any(|area| is(&ISBN, area)) =>
            {
                last.strays.push(sentence.text);
            }
            Some(last) if !is_new => last.areas.extend(areas(&sentence.text)),
            _ => {
                if !is_part {
                    top = Some(entries.len());
                }
                let heading = heading.take();
                entries.push(Entry {
                    line: heading.as_ref().unwrap_or(&sentence).line,
                    heading: heading.map(|heading| heading.text),
                    areas: areas(&sentence.text),
                    whole: top.filter(|_| is_part),
                    strays: Vec::new(),
                });
            }
        }
    }
    entries
}

fn sentences(text: &str) -> Vec<Sentence> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<String> = text
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    let (mut sentences, mut is_apart) = (Vec::<Sentence>::new(), true);
    for (at, whole) in lines.iter().enumerate() {
        if whole.is_empty() || whole.starts_with('#') || whole.chars().all(|c| "-=_*".contains(c)) {
            is_apart = true;
            continue;
        }
        let is_open = !is_apart
            && sentences
                .last()
                .is_some_and(|last| !last.is_heading && !ends(&last.text, whole));
        let bullet = find(&BULLET, whole).filter(|_| {
            !is_open
                || sentences.last().is_some_and(|last| {
                    has_areas(&last.text) && !last.text.ends_with([',', ':', ';', '–', '-'])
                })
        });
        let line = bullet.map_or(&**whole, |bullet| {
            &whole[bullet.end
                - whole[..bullet.end]
                    .chars()
                    .next_back()
                    .map_or(0, char::len_utf8)..]
        });
        let is_numbered = line.len() < whole.len();
        if let Some(last) = sentences.last_mut().filter(|_| is_open && !is_numbered) {
            // A hyphen at the end of a line may be the word's own, so it stays.
            let is_divided = last
                .text
                .strip_suffix('-')
                .is_some_and(|rest| rest.ends_with(char::is_alphabetic));
            last.text += if is_divided { "" } else { " " };
            last.text += line;
            continue;
        }
        // A line that ends long before the next does was ended on purpose.
        let next = lines.get(at + 1).map_or("", String::as_str);
        let is_short = line.len() + next.find(' ').unwrap_or(0) + 10 < next.len()
            && next.starts_with(|c: char| !c.is_lowercase());
        let has_marks = [" / ", " = ", " ; ", " : "]
            .iter()
            .any(|mark| format!("{} ", line.split('(').next().unwrap_or("")).contains(mark));
        let is_heading = !has_marks
            && !has_areas(line)
            && !is(&ISBN, line)
            && !next.starts_with(['/', ':', '=', ';', '–', '-'])
            && (is(&NAME, line) && !next.starts_with(char::is_lowercase)
                || (is_apart || is_numbered) && is_short);
        sentences.push(Sentence {
            line: at as u64 + 1,
            text: line.into(),
            is_apart,
            is_numbered,
            is_heading,
        });
        is_apart = false;
    }
    sentences
}

/// Whether the break before `next` is the end of a paragraph, and not a wrap.
fn ends(text: &str, next: &str) -> bool {
    if text.ends_with([',', ':', ';', '/', '=', '+', '–', '—']) || text.ends_with(" -") {
        return false;
    }
    if text.matches('(').count() > text.matches(')').count() && next.contains(')') {
        return false;
    }
    let last_area = areas(text).pop().unwrap_or_default();
    let starts = next.starts_with(|c: char| c.is_uppercase() || c.is_ascii_digit() || c == '(');
    let is_initial = |rest: &str| owns_full_stop(rest, true) && !owns_full_stop(rest, false);
    let has_stop = text.strip_suffix('.').is_some_and(|rest| !is_initial(rest));
    let is_closed = text.ends_with([')', ']'])
        || text.ends_with("cm")
        || is(&ISBN, &last_area)
        || text.ends_with(|c: char| c.is_ascii_digit()) && is(&PUBLICATION, &last_area);
    let is_next_area = !next.starts_with('(') || has_stop;
    is(&ISBN, next) && !last_area.starts_with('(')
        || starts
            && (has_stop
                || is_closed && has_areas(text) && is_next_area
                || is_closed && is(&ISBN, &last_area))
}

fn areas(text: &str) -> Vec<String> {
    let (mut areas, mut rest) = (Vec::new(), text);
    while let Some(mark) = find(&AREA_BREAK, rest) {
        areas.push(format!("{}.", rest[..mark.start].trim_end()));
        rest = &rest[mark.end..];
    }
    areas.push(rest.to_owned());
    areas.retain(|area| area.contains(char::is_alphanumeric));
    areas
}

fn has_areas(text: &str) -> bool {
    is(&AREA_BREAK, text)
}

/// Whether a title is followed by a publication area. A note may cite one, but under a label.
fn is_description(Sentence { text, is_apart, .. }: &Sentence) -> bool {
    let areas = areas(text);
    let is_cited =
        is(&LABEL, text) && areas.len() < 4 && !text.contains(" / ") && is_note_label(text);
    let is_imprint = |area: &String| is(&PUBLICATION, area) && (*is_apart || is(&PLACE, area));
    !is_cited && !text.starts_with('(') && areas.iter().skip(1).any(is_imprint)
}

fn is_note_label(text: &str) -> bool {
    text.split_once(": ")
        .is_some_and(|(label, _)| !label.contains(' '))
}

/// Appendix A: a lower level starts with its designation, or has a date with no imprint.
fn is_part(text: &str) -> bool {
    let areas = areas(text);
    let has_imprint = areas.iter().skip(1).any(|area| is(&PUBLICATION, area));
    is(&PART, text)
        || !has_imprint && areas.len() > 2 && !is(&LABEL, text) && is(&YEAR_ALONE, &areas[1])
}
