//! Titles and names in the form in which they are compared.

mod terms;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(crate) use self::terms::{Class, Languages, Listing, standard_form};

/// Lower-case words with single spaces and no accents. "C++" and "F♯" keep their signs.
pub(crate) fn words(text: &str) -> String {
    if text.is_ascii() {
        return ascii_words(text);
    }
    // Only the diacritics of alphabets go. In other scripts, marks are vowels.
    let is_accent = |c: &char| matches!(c, '\u{300}'..='\u{36F}' | '\u{FE20}'..='\u{FE2F}' | 'ʹ' | 'ʺ' | 'ʻ' | 'ʼ');
    let mut plain = String::with_capacity(text.len());
    for c in text
        .nfd()
        .filter(|c| !is_accent(c))
        .flat_map(char::to_lowercase)
    {
        match c {
            'ø' => plain.push('o'),
            'ł' => plain.push('l'),
            'đ' | 'ð' => plain.push('d'),
            'ı' => plain.push('i'),
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'ß' => plain.push_str("ss"),
            _ => plain.push(c),
        }
    }
    accented_words(&plain)
}

/// As [`words`], with the accents.
pub(crate) fn accented_words(text: &str) -> String {
    if text.is_ascii() {
        return ascii_words(text);
    }
    let (mut words, mut is_apart) = (String::with_capacity(text.len()), false);
    for c in text.chars() {
        let is_kept = c.is_ascii_alphanumeric()
            || matches!(c, '+' | '#')
            || !c.is_ascii()
                && (c.is_alphanumeric() || matches!(c, '♯' | '♭') || is_combining_mark(c));
        if is_kept && std::mem::take(&mut is_apart) && !words.is_empty() {
            words.push(' ');
        }
        match (is_kept, c.is_ascii()) {
            (true, true) => words.push(c.to_ascii_lowercase()),
            (true, false) => words.extend(c.to_lowercase()),
            (false, _) => is_apart = true,
        }
    }
    words
}

/// Nearly all text is ASCII, and can be folded with no branch for each letter.
fn ascii_words(text: &str) -> String {
    let mut bytes = text.as_bytes().to_ascii_lowercase();
    for byte in &mut bytes {
        let is_kept = byte.is_ascii_alphanumeric() | matches!(byte, b'+' | b'#');
        *byte = if is_kept { *byte } else { b' ' };
    }
    let mut length = 0;
    let mut previous = b' ';
    for at in 0..bytes.len() {
        let byte = bytes[at];
        bytes[length] = byte;
        length += usize::from((byte != b' ') | (previous != b' '));
        previous = byte;
    }
    bytes.truncate(bytes[..length].trim_ascii_end().len());
    String::from_utf8(bytes).unwrap_or_default()
}

/// The words of a title, less its article in any language: an original title does not tell its own.
pub(crate) fn key(title: &str) -> String {
    // Some catalogues file "Les misérables" as "Misérables (Les)".
    let title = match title.rsplit_once('(') {
        Some((start, rest)) if Class::Article.has(&words(rest)) => start,
        _ => title,
    };
    let mut words = words(&title.replace('&', " and "));
    while let Some((first, _)) = words.split_once(' ')
        && Class::Article.has(first)
    {
        words.drain(..=first.len());
    }
    words
}

/// "Roman" or "a play", which is a subtitle wherever it stands.
pub(crate) fn names_genre(text: &str) -> bool {
    let is_genre = |word| Class::Genre.has(word) || Class::Drama.has(word);
    words(text).split(' ').all(is_genre)
}

/// Russian records have one such as "[16+]" among the subtitles.
pub(crate) fn is_age_rating(text: &str) -> bool {
    let age = text.trim_matches(['[', ']']).strip_suffix('+');
    age.is_some_and(|age| age.parse::<u8>().is_ok())
}

/// Whether a title names a kind of collection and not one work.
pub(crate) fn is_collective(title: &str) -> bool {
    if title.len() >= 40 {
        return false;
    }
    let key = key(title);
    let mut kind = &*key;
    // "Ausgewählte Gedichte", "Tutte le poesie" and "Oeuvres choisies".
    if let Some((first, rest)) = kind.split_once(' ')
        && Class::Choice.has(first)
    {
        let article = rest
            .split_once(' ')
            .filter(|(word, _)| Class::Article.has(word));
        kind = article.map_or(rest, |(_, noun)| noun);
    } else if let Some((rest, last)) = kind.rsplit_once(' ')
        && Class::Choice.has(last)
    {
        kind = rest;
    }
    Class::Collective.has(&key) || Class::Collective.has(kind)
}

/// Where the qualifier starts in a heading such as "Metropolis (Motion picture : 1927)".
pub(crate) fn film_qualifier(title: &str) -> Option<usize> {
    let start = title.rfind('(')?;
    let qualifier = words(&title[start..]);
    let is_film = Class::Film.terms().any(|cue| qualifier.starts_with(cue));
    is_film.then_some(start)
}

/// What the old, the new and the transliterated spellings of one of [`words`] have in common.
pub(crate) fn skeleton(word: &str) -> String {
    let mut letters = String::with_capacity(word.len());
    let mut previous = ' ';
    for letter in word.chars() {
        let letter = match letter {
            'v' | 'w' => 'u',
            'j' | 'y' => 'i',
            'k' => 'c',
            'z' => 's',
            other => other,
        };
        let is_umlaut = letter == 'e' && matches!(previous, 'a' | 'o');
        let is_doubled = letter == previous && letter.is_ascii_alphabetic();
        if (previous, letter) == ('p', 'h') {
            letters.pop();
            letters.push('f');
        } else if !is_umlaut && !is_doubled {
            letters.push(letter);
        }
        previous = letter;
    }
    for ending in ['s', 'e'] {
        if letters.len() > 3 && letters.ends_with(ending) {
            letters.pop();
        }
    }
    letters
}

/// The value of one of [`words`] that is a number: "12", "3rd", "xiv", "second".
pub(crate) fn number(word: &str) -> Option<u32> {
    let word = word.trim_start_matches('#');
    let suffix = word.trim_start_matches(|c: char| c.is_ascii_digit());
    if suffix.len() < word.len() {
        let is_ordinal = matches!(
            suffix,
            "" | "st" | "nd" | "rd" | "th" | "d" | "e" | "er" | "ere" | "eme"
        );
        return word[..word.len() - suffix.len()]
            .parse()
            .ok()
            .filter(|_| is_ordinal);
    }
    const UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    let units = word.trim_start_matches('x');
    let tens = word.len() - units.len();
    match UNITS.iter().position(|known| *known == units) {
        Some(units) if !word.is_empty() && tens < 4 => Some((tens * 10 + units) as u32),
        _ => Listing::of(word).number.map(u32::from),
    }
}

/// Whether one of [`words`] is this number. A lone letter is one only at the end: not in "Vojna i mir".
pub(crate) fn has_number(words: &str, wanted: u32) -> bool {
    let last = words.rsplit(' ').next().and_then(number);
    let is_letter = |word: &&str| matches!(word.as_bytes(), [b'a'..=b'z']);
    let mut others = words.split(' ').filter(|word| !is_letter(word));
    last == Some(wanted) || others.any(|word| number(word) == Some(wanted))
}

/// The number of a part, from two of [`words`] in a row: "vol 2", "part b", "second book".
pub(crate) fn part_number(first: &str, second: &str) -> Option<u32> {
    const LETTERS: u32 = 1_000_000;
    if Class::Part.has(first) {
        return number(second).or(match second.as_bytes() {
            [letter] if *letter != b's' && first.len() > 2 => Some(LETTERS + u32::from(*letter)),
            _ => None,
        });
    }
    let is_ordinal = Class::Ordinal.has(first)
        || !first.ends_with(|c: char| c.is_ascii_digit())
            && first.starts_with(|c: char| c.is_ascii_digit());
    number(first).filter(|_| is_ordinal && Class::Part.has(second))
}
