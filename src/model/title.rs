//! Titles and names in the form in which they are compared.

use std::sync::LazyLock;

use hashbrown::HashSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// They are dropped whatever the title's language, which an original title does not tell.
const ARTICLES: &str = "\
    a an the der die das ein eine le la les l un une el los las una il lo gli o os as um uma \
    i al de het een den det en et ett";

/// Titles that many different collections share, as [`words`] gives them.
const COLLECTIVE: &str = "\
    works|selections|poems|plays|novels|essays|short stories|stories|prose works|correspondence|\
    speeches|songs|letters|laws etc|treaties etc|piano music|chamber music|vocal music|\
    orchestra music|instrumental music|organ music|choral music|collected works|complete works|\
    selected works|collected poems|complete poems|selected poems|collected stories|\
    selected stories|selected essays|werke|auswahl|gedichte|erzahlungen|gesammelte werke|\
    samtliche werke|oeuvres|oeuvres completes|choix|extraits|poesies|obras|obra selecta|\
    obras completas|obra completa|obras selectas|seleccion|antologia|cuentos|novelas|poesias|\
    opere|teokset|kootut teokset|valitut teokset|valikoima|runot|verk|samlade skrifter|\
    samlade verk|samlede verker|urval|utvalg|dikter|noveller|dilo|spisy|vybor|basne";

/// Lower-case words with single spaces and no accents. "C++" and "F♯" keep their signs.
pub(crate) fn words(text: &str) -> String {
    if text.is_ascii() {
        return accented_words(text);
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

/// The words of a title, less its article.
pub(crate) fn key(title: &str) -> String {
    static KNOWN: LazyLock<HashSet<&str>> = LazyLock::new(|| ARTICLES.split(' ').collect());
    // Some catalogues file "Les misérables" as "Misérables (Les)".
    let inverted = title
        .rsplit_once('(')
        .filter(|(_, rest)| KNOWN.contains(&*words(rest)));
    let mut words = words(
        &inverted
            .map_or(title, |(title, _)| title)
            .replace('&', " and "),
    );
    while let Some((first, _)) = words
        .split_once(' ')
        .filter(|(first, _)| KNOWN.contains(first))
    {
        words.drain(..=first.len());
    }
    words
}

/// Whether a title names a kind of collection and not one work.
pub(crate) fn is_collective(title: &str) -> bool {
    static KNOWN: LazyLock<HashSet<&str>> = LazyLock::new(|| COLLECTIVE.split('|').collect());
    title.len() < 30 && KNOWN.contains(&*key(title))
}

/// Where the qualifier starts in a heading such as "Metropolis (Motion picture : 1927)".
pub(crate) fn film_qualifier(title: &str) -> Option<usize> {
    let start = title.rfind('(')?;
    let qualifier = words(&title[start..]);
    let cues = [
        "motion picture",
        "film",
        "television program",
        "pelicula",
        "elokuva",
    ];
    cues.iter()
        .any(|cue| qualifier.starts_with(cue))
        .then_some(start)
}
