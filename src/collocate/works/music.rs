//! What the title of a piece of music says: its form, medium, numbers and key.
//!
//! "Streichquartett G-Dur op. 76 Nr. 1" and "String quartet in G major, op. 76, no. 1" share no
//! word but say the same. `ontology/music-terms.tsv` has the terms.

use std::sync::LazyLock;

use compact_str::{CompactString, format_compact};
use hashbrown::HashMap;

use super::clauses::{CLAUSE, SUBTITLE};
use crate::model::title::{self, Class, Languages, Listing};
use crate::text::rows;

#[derive(Debug, Default)]
pub(super) struct Piece {
    pub form: Option<&'static str>,
    /// Sorted.
    pub media: Vec<&'static str>,
    /// As in "Symphony no. 5".
    pub serial_number: Option<u32>,
    /// Any other number in the title, as in "Six bagatelles".
    pub count: Option<u32>,
    pub numbers: Vec<CatalogueNumber>,
    pub key: Option<Key>,
    /// Whether it has a name of its own, and not only a form.
    pub is_named: bool,
}

/// An opus number, or one in a thematic catalogue.
#[derive(Debug, PartialEq)]
pub(super) struct CatalogueNumber {
    pub catalogue: &'static str,
    pub number: CompactString,
    /// As the 1 in "op. 76, no. 1".
    pub within: Option<u32>,
}

pub(super) const OPUS: &str = "op";

#[derive(Clone, Copy, Debug)]
pub(super) struct Key {
    /// In semitones from C.
    pub tonic: u8,
    pub is_major: Option<bool>,
}

/// The value of each class and term.
static TERMS: LazyLock<HashMap<(&str, &str), &str>> = LazyLock::new(|| {
    let mut terms = HashMap::new();
    for [class, value, languages @ ..] in
        rows::<16>(include_str!("../../../ontology/music-terms.tsv"))
    {
        for term in languages.into_iter().flat_map(str::split_whitespace) {
            terms.insert((class, term), value);
        }
    }
    terms
});

fn find(class: &str, term: &str) -> Option<&'static str> {
    TERMS.get(&(class, term)).copied()
}

/// As [`find`], for a noun that may be in the plural.
fn noun(class: &str, word: &str) -> Option<&'static str> {
    find(class, word)
        .or_else(|| find(class, word.strip_suffix('s')?))
        .or_else(|| find(class, &format!("{}y", word.strip_suffix("ies")?)))
}

/// The medium and form in a word such as "Klavierkonzert".
fn compound(word: &str) -> Option<(&'static str, &'static str)> {
    word.char_indices().skip(4).find_map(|(at, _)| {
        let (start, end) = word.split_at(at);
        let form = find("form", end).or(find("ending", end))?;
        let medium = find("medium", start).or_else(|| find("medium", &format!("{start}e")))?;
        Some((medium, form))
    })
}

/// Reads the clauses of one title into a [`Piece`].
struct Reader<'a> {
    piece: &'a mut Piece,
    /// The words, with the marks between clauses as words of their own.
    words: Vec<&'a str>,
    /// Whether the names of instruments give the medium here. They do not in "Piano man".
    reads_media: bool,
}

impl Piece {
    /// Adds what a title says, and returns the rest of it. A title that is only a form has no rest.
    pub fn read(&mut self, clauses: &str) -> String {
        let spaced = spaced(clauses);
        let words: Vec<&str> = spaced.split_whitespace().collect();
        let is_form = |word: &&str| noun("form", word).is_some() || compound(word).is_some();
        let mut reader = Reader {
            reads_media: words.iter().any(is_form),
            piece: self,
            words,
        };
        let mut rest = String::new();
        let (mut at, mut is_main, mut is_named) = (0, true, false);
        while let Some(&word) = reader.words.get(at) {
            if let Some(length) = reader.fact(at) {
                at += length;
                continue;
            }
            let form = reader.form(word);
            let is_mark = word.starts_with([CLAUSE, SUBTITLE]);
            let is_small = Listing::of(word).small_in.meets(Languages::ANY);
            is_main &= !word.starts_with(SUBTITLE);
            is_named |=
                is_main && form.is_none() && !is_mark && !is_small && title::number(word).is_none();
            if is_main && !is_small {
                reader.piece.count = reader.piece.count.or(title::number(word));
            }
            rest.push_str(form.unwrap_or(word));
            rest.push(' ');
            at += 1;
        }
        self.media.sort_unstable();
        self.media.dedup();
        // "1999" and "21" are names too.
        is_named |= self.form.is_none() && self.numbers.is_empty();
        self.is_named |= is_named;
        if is_named { rest } else { String::new() }
    }
}

/// With spaces around each mark and sign, and within "k380".
fn spaced(clauses: &str) -> String {
    let mut text = String::with_capacity(clauses.len() + 8);
    let mut previous = ' ';
    for c in clauses.chars() {
        if matches!(c, CLAUSE | SUBTITLE | '♭' | '♯' | '#') {
            text.extend([' ', c, ' ']);
        } else if c.is_ascii_digit() && previous.is_alphabetic() {
            text.extend([' ', c]);
        } else {
            text.push(c);
        }
        previous = c;
    }
    text
}

impl<'a> Reader<'a> {
    fn word(&self, at: usize) -> &'a str {
        self.words.get(at).copied().unwrap_or("")
    }

    /// The place after any marks.
    fn past_marks(&self, mut at: usize) -> usize {
        while self.word(at).starts_with([CLAUSE, SUBTITLE]) {
            at += 1;
        }
        at
    }

    /// Takes what starts here if it is no part of a name, and says how many words that was.
    fn fact(&mut self, at: usize) -> Option<usize> {
        let word = self.word(at);
        self.reads_media |= at > 0 && find("for", word).is_some();
        let end = self
            .catalogue_number(at)
            .or_else(|| self.serial_number(at))
            .or_else(|| self.key(at));
        if let Some(end) = end {
            return Some(end - at);
        }
        let medium = noun("medium", word).filter(|_| self.reads_media);
        self.piece
            .media
            .extend(medium.into_iter().flat_map(str::split_whitespace));
        let is_year = word.len() == 4
            && word.parse::<u16>().is_ok()
            && self
                .word(at.wrapping_sub(1))
                .starts_with([CLAUSE, SUBTITLE]);
        let is_accompaniment = self.reads_media && noun("accompaniment", word).is_some();
        (medium.is_some() || is_accompaniment || is_year).then_some(1)
    }

    fn form(&mut self, word: &str) -> Option<&'static str> {
        let form = noun("form", word).or_else(|| {
            let (medium, form) = compound(word)?;
            self.piece.media.extend(medium.split(' '));
            Some(form)
        })?;
        self.piece.form.get_or_insert(form);
        Some(form)
    }

    fn catalogue_number(&mut self, at: usize) -> Option<usize> {
        let catalogue = find("catalogue", self.word(at))?;
        let mut end = if self.word(at).len() > 1 {
            self.past_marks(at + 1)
        } else {
            at + 1
        };
        let written = self.word(end);
        // "Hob. XVIIa:1" and "op. 48a" have a letter after the number.
        let number = match title::number(written).filter(|_| catalogue.len() > 2) {
            Some(number) => format_compact!("{number}"),
            None if written.starts_with(|c: char| c.is_ascii_digit()) => written.into(),
            None if catalogue.len() > 2
                && written.starts_with(['i', 'v', 'x'])
                && written.len() < 7 =>
            {
                written.into()
            }
            None => return None,
        };
        end += 1;
        let next = self.past_marks(end);
        let is_marked = find("number", self.word(next)).is_some();
        let place = if is_marked {
            next + 1
        } else if catalogue.len() > 2 {
            next
        } else {
            end
        };
        let is_numeral = Listing::of(self.word(place)).number.is_none();
        let within = title::number(self.word(place)).filter(|&number| is_numeral && number < 1200);
        if within.is_some() {
            end = place + 1;
        }
        if self
            .piece
            .numbers
            .iter()
            .all(|known| known.catalogue != catalogue)
        {
            self.piece.numbers.push(CatalogueNumber {
                catalogue,
                number,
                within,
            });
        }
        Some(end)
    }

    /// "no 5", "fifth symphony", "5e symphonie" or "Symphony V".
    fn serial_number(&mut self, at: usize) -> Option<usize> {
        let word = self.word(at);
        let is_form =
            |at: usize| noun("form", self.word(at)).is_some() || compound(self.word(at)).is_some();
        let (number, end) = if find("number", word).is_some() {
            // The Czech "č." has lost its accent, and "c. 1720" is a date.
            let number = title::number(self.word(at + 1));
            (number.filter(|&it| word != "c" || it < 1200)?, at + 2)
        } else {
            let number = title::number(word).filter(|&number| number < 1200)?;
            let is_ordinal = Class::Ordinal.has(word)
                || word.starts_with(|c: char| c.is_ascii_digit()) && word.parse::<u32>().is_err();
            let precedes_form = is_ordinal && (at + 1..at + 3).any(is_form);
            let follows_form =
                at > 0 && is_form(at - 1) && !Class::Cardinal.has(word) && self.ends_name(at + 1);
            (
                Some(number).filter(|_| precedes_form || follows_form)?,
                at + 1,
            )
        };
        self.piece.serial_number.get_or_insert(number);
        Some(end)
    }

    /// Whether a mark, a key or a catalogue number starts here, as after "Симфония № 5".
    fn ends_name(&self, at: usize) -> bool {
        let word = self.word(at);
        let is_fact = |class| find(class, word).is_some();
        word.starts_with(CLAUSE)
            || word.len() > 1 && ["in", "note", "catalogue"].into_iter().any(is_fact)
    }

    /// "in C", "e flat major", "si bemol majeur" or "fis moll".
    fn key(&mut self, at: usize) -> Option<usize> {
        let mut tonic: u8 = find("note", self.word(at))?.parse().ok()?;
        let mut end = at + 1;
        if let Some(step) = find("accidental", self.word(end)) {
            tonic = (tonic + step.parse::<u8>().ok()?) % 12;
            end += 1;
        }
        let german = find("german-mode", self.word(end));
        let mode = german.or(find("mode", self.word(end)));
        let follows_in = self.reads_media && find("in", self.word(at.wrapping_sub(1))).is_some();
        let is_last =
            self.word(end).starts_with(CLAUSE) || find("catalogue", self.word(end)).is_some();
        if mode.is_none() && end == at + 1 && !(follows_in && is_last) {
            return None;
        }
        // The German B is the English B flat.
        if german.is_some() && self.word(at) == "b" {
            tonic = 10;
        }
        let is_major = mode.map(|mode| mode == "major");
        self.piece.key.get_or_insert(Key { tonic, is_major });
        Some(end + usize::from(mode.is_some()))
    }
}
