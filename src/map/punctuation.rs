//! Takes ISBD's punctuation from between elements, and leaves what was transcribed.

use compact_str::CompactString;

use super::marks::unmarked;
use super::words;

/// ISBD's marks, and what other scripts write for them.
const MARKS: [char; 24] = [
    ' ', ',', ':', ';', '/', '=', '،', '؛', '，', '、', '：', '；', '／', '＝', '\u{A0}',
    '\u{3000}', '·', '\u{387}', '\u{37E}', '։', '՝', '፡', '፣', '፤',
];

/// The Library of Congress ends a heading so if it has not been checked. It is no part of the name.
const UNVERIFIED: &str = "[from old catalog]";

/// The values as one text, with single spaces and without control characters.
pub(crate) fn joined<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for value in values {
        text.reserve(value.len() + 1);
        append(value, " ", &mut text);
    }
    text
}

/// Adds a value after a separator, unless nothing stands before it.
fn append(value: &str, mut separator: &str, text: &mut String) {
    let mut push = |words: &str| {
        if !text.is_empty() {
            text.push_str(separator);
        }
        text.push_str(words);
        separator = " ";
    };
    let bytes = value.as_bytes();
    // Folds with no early exit are compiled to vector instructions.
    let is_printable = bytes.iter().fold(true, |all, byte| {
        all & matches!(byte, b' '..=b'~') & !matches!(byte, b'<' | b'#' | b'@' | b'*' | b'{' | b'^')
    });
    let has_gap = bytes
        .iter()
        .zip(bytes.iter().skip(1))
        .fold(false, |any, (&a, &b)| any | (a == b' ') & (b == b' '));
    if is_printable
        && !has_gap
        && bytes
            .first()
            .zip(bytes.last())
            .is_some_and(|(&a, &b)| a != b' ' && b != b' ')
    {
        return push(value);
    }
    for word in unmarked(value).split(' ') {
        if !word.is_empty() {
            push(word);
        }
    }
}

/// The same, with a mark between the values.
pub(crate) fn separated<'a>(values: impl IntoIterator<Item = &'a str>, separator: &str) -> String {
    let mut text = String::new();
    for value in values {
        let is_tight = !separator.contains(' ');
        if is_tight {
            text = trimmed(text, true);
        }
        let has_mark =
            !is_tight && (text.ends_with(separator.trim()) || text.ends_with([':', ';', ',']));
        append(value, if has_mark { " " } else { separator }, &mut text);
    }
    text
}

/// Subfields as one text. Where a record leaves out ISBD's punctuation, `marks` has what stands
/// before each code.
pub(crate) fn marked<'a>(
    subfields: impl Iterator<Item = (char, &'a str)>,
    marks: &[(&str, &str)],
) -> String {
    let mut text = String::new();
    let mut previous = ' ';
    for (code, value) in subfields {
        let mark = marks
            .iter()
            .find(|(codes, _)| codes.contains(code))
            .map_or(" ", |(_, mark)| mark);
        if previous == '3' && text.ends_with('.') {
            // That full stop has ended the field, where the name of the part stood last.
            text = trimmed(text, false);
        }
        // A designator or the name of a part introduces what follows it.
        let mark = if matches!(previous, 'i' | '3') && !text.ends_with('.') {
            ": "
        } else {
            mark
        };
        previous = code;
        // A mark that both subfields have is written once.
        let value = (text.chars().last().filter(|last| MARKS.contains(last)))
            .map_or(value, |mark| value.trim_start_matches(mark));
        let has_mark = text.ends_with(MARKS)
            || text.ends_with("--")
            || text.ends_with(['.', '?', '!', '-']) && matches!(mark, ". " | ", ")
            || value.starts_with(MARKS)
            || value.starts_with('(');
        append(value, if has_mark { " " } else { mark }, &mut text);
    }
    text
}

/// Whether a text ends in a mark that leads on, in any script.
pub(crate) fn ends_in_mark(text: &str) -> bool {
    text.ends_with(MARKS)
}

/// The values as one element of a description.
pub(crate) fn element<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    trimmed(joined(values), false)
}

/// The values as a note, less a mark that leads to a subfield which is not among them.
pub(crate) fn sentence<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = joined(values);
    let whole = text.trim_end_matches([',', ';', ' ']);
    let end = [" /", " =", " :"]
        .iter()
        .find_map(|mark| whole.strip_suffix(mark));
    text.truncate(end.unwrap_or(whole).len());
    text
}

/// As [`element`], for text that may end in an initial.
pub(crate) fn name<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    trimmed(joined(values), true)
}

/// As [`name`], for a person. "Li, Mo." is not from Missouri, and "Hill, Ed." no editor.
pub(crate) fn person<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = name(values);
    // American usage puts the comma before the dates within a nickname's quotation marks.
    if text.ends_with(",\"") {
        text.remove(text.len() - 2);
    }
    let last = text
        .strip_suffix('.')
        .and_then(|rest| rest.rsplit_once(", "));
    let is_whole = |word| words::is("region", word) || words::is("short_name", word);
    if last.is_some_and(|(_, word)| is_whole(word) && !word.contains('.')) {
        text.pop();
    }
    text
}

/// The parts of a title or name, with a full stop between them where the record has no mark.
pub(crate) fn parts<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for value in values {
        // A slash leads to a statement of responsibility, which is not among the parts.
        if text.ends_with(" /") {
            text.truncate(text.len() - 2);
        }
        let has_mark = text.ends_with(MARKS) || text.ends_with(['.', '?', '!', '-', '。']);
        append(value, if has_mark { " " } else { ". " }, &mut text);
    }
    trimmed(text, false)
}

/// Places ($a), publishers ($b) and a date ($c) with ISBD's marks between them.
pub(crate) fn publication<'a>(subfields: impl Iterator<Item = (char, &'a str)>) -> String {
    let mut text = String::new();
    for (code, value) in subfields {
        text += match code {
            _ if text.is_empty() => "",
            'a' => " ; ",
            'b' => " : ",
            _ => ", ",
        };
        text += &name([value]);
    }
    text
}

/// The text without the parentheses that enclose all of it.
pub(crate) fn unenclosed(text: &str) -> &str {
    let inner = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    inner.filter(|inner| !inner.contains('(')).unwrap_or(text)
}

/// How many more square brackets the text opens than it closes.
pub(crate) fn open_brackets(text: &str) -> isize {
    balance(text, b'[', b']')
}

/// The element with a closing parenthesis for each that a later element closes.
pub(crate) fn closed(mut element: String) -> String {
    for _ in 0..balance(&element, b'(', b')') {
        element.push(')');
    }
    element
}

/// An element that lies within brackets which span several, with a pair of its own.
pub(crate) fn bracketed(mut element: String, open_before: bool) -> String {
    if isize::from(open_before) + open_brackets(&element) > 0 {
        element.push(']');
    }
    if open_before {
        element.insert(0, '[');
    }
    element
}

fn trimmed(mut whole: String, keeps_initial: bool) -> String {
    if whole.ends_with([']', '.', ','])
        && let Some(at) = whole.rfind('[')
        && let Some(rest) = whole[at..].strip_prefix(UNVERIFIED)
    {
        whole = [&whole[..at], rest.trim_start_matches('.')].concat();
    }
    let mut start = whole.len() - whole.trim_start_matches(MARKS).len();
    let mut text = whole[start..].trim_end_matches(MARKS);
    // "Pub. Dep. :" needs no list, since a full stop that ends a field has no mark after it.
    let is_followed = whole[start + text.len()..].contains([':', ';', ',']);
    text = text
        .strip_suffix(" +")
        .or_else(|| text.strip_suffix(" --"))
        .or_else(|| Some(text.strip_suffix(" [")?.trim_end_matches(MARKS)))
        .unwrap_or(text);
    if let Some(rest) = text.strip_suffix('.') {
        let is_short = rest.rsplit_once(' ').is_some_and(|(_, word)| {
            (2..5).contains(&word.chars().count()) && word.chars().all(char::is_alphabetic)
        });
        // "il., faksim. ;" is a list of abbreviations.
        let is_listed = || {
            rest.rsplit_once("., ")
                .is_some_and(|(_, word)| word.chars().all(char::is_lowercase))
        };
        if !(is_followed && (is_short || is_listed()) || owns_full_stop(rest, keeps_initial)) {
            text = rest.trim_end_matches(MARKS);
        }
    } else if let Some(rest) = text.strip_suffix(['。', '．', '।', '۔', '።']) {
        text = rest.trim_end_matches(MARKS);
    }
    let mut end = start + text.len();
    // Parentheses round several elements belong to none of them.
    match balance(text, b'(', b')') {
        1.. => start += usize::from(text.starts_with('(')),
        0 => {}
        _ => end -= usize::from(text.ends_with(')')),
    }
    whole.truncate(end);
    whole.drain(..start);
    whole
}

/// Whether a full stop after this text belongs to its last word.
pub(crate) fn owns_full_stop(before: &str, keeps_initial: bool) -> bool {
    let word = before
        .rsplit([' ', '(', '[', '-', '\''])
        .next()
        .unwrap_or(before);
    let is_letters = |part: &str, most| {
        let letters = part
            .chars()
            .filter(|c| !unicode_normalization::char::is_combining_mark(*c));
        part.starts_with(char::is_alphabetic) && letters.count() <= most
    };
    match word.rsplit_once('.') {
        // "U.S.", "Ph.D.", and the marks of omission.
        Some((century, "")) if century.bytes().all(|byte| byte.is_ascii_digit()) => {
            century.len() == 2
        }
        Some((_, last)) => before.ends_with("..") || is_letters(last, 2),
        None if is_letters(word, 1) && word.starts_with(char::is_uppercase) => {
            let lead = &before[..before.len() - word.len()];
            // The "S." of "158 S." is for pages.
            let is_unit = word == "S"
                && lead
                    .trim_end_matches([' ', ']'])
                    .ends_with(char::is_numeric);
            keeps_initial || is_unit || lead.ends_with(".-")
        }
        // "s. d." and "n. p."
        None if is_letters(word, 1) && is_lone_letter(&before[..before.len() - word.len()]) => true,
        None if is_contraction(word) => true,
        None if word.trim_start_matches(|c: char| c.is_ascii_digit() || c == ']') == "p" => true,
        // Inches, after a number.
        None if word == "in" => before[..before.len() - 2]
            .trim_end()
            .ends_with(char::is_numeric),
        None if word.len() > 14 || !word.starts_with(char::is_alphabetic) => false,
        None => {
            let lower = CompactString::from_str_to_lowercase(word);
            // "Marianna, Ark." has an abbreviation, and "Noah's Ark." has none.
            let lead = before[..before.len() - word.len()].trim_end_matches(' ');
            let is_qualifier = lead.ends_with([',', '(', '[', '.']);
            words::has("abbreviation", &lower) || is_qualifier && words::has("region", &lower)
        }
    }
}

/// Whether the text ends in a small letter that stands alone with its full stop and a space.
fn is_lone_letter(text: &str) -> bool {
    let word = text
        .strip_suffix(". ")
        .and_then(|it| it.rsplit([' ', '[', '(']).next());
    word.is_some_and(|word| matches!(word.as_bytes(), [b'a'..=b'z']))
}

/// "Wm" or "Mfg". In Czech, l and r can be vowels.
fn is_contraction(word: &str) -> bool {
    let is_consonant = |byte: &u8| b"bcdfghjkmnpqstvwxz".contains(byte);
    match word.as_bytes() {
        [first, rest @ ..] if (1..4).contains(&rest.len()) && word != "Ng" => {
            first.is_ascii_uppercase()
                && is_consonant(&first.to_ascii_lowercase())
                && rest.iter().all(is_consonant)
        }
        _ => false,
    }
}

fn balance(text: &str, open: u8, close: u8) -> isize {
    memchr::memchr2_iter(open, close, text.as_bytes())
        .map(|at| if text.as_bytes()[at] == open { 1 } else { -1 })
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_between_elements_go_and_transcribed_ones_stay() {
        for (given, expected) in [
            ("Sju bröder /", "Sju bröder"),
            ("Helsinki :", "Helsinki"),
            ("1919.", "1919"),
            ("2nd ed.", "2nd ed."),
            ("Washington, D.C. :", "Washington, D.C."),
            ("World War I.", "World War I"),
            ("Amazon.com.", "Amazon.com"),
            ("And then ...", "And then ..."),
            ("Learning C++ /", "Learning C++"),
            ("24 cm. +", "24 cm"),
            ("158, [2] S.", "158, [2] S."),
            ("4 3/4 in.", "4 3/4 in."),
            ("The year we moved in.", "The year we moved in"),
            ("(3rd :", "3rd"),
            ("Marianna, Ark.", "Marianna, Ark."),
            ("Noah's Ark.", "Noah's Ark"),
            ("Norstedts Förl. ;", "Norstedts Förl."),
            ("Harbour Dep. :", "Harbour Dep."),
            ("2., überarb. und erw.", "2., überarb. und erw."),
            ("17..-18..", "17..-18.."),
            ("Acme Mfg.", "Acme Mfg."),
            ("Bayer A.-G.", "Bayer A.-G."),
            ("Ostrov Krk.", "Ostrov Krk"),
            ("Αθήνα ·", "Αθήνα"),
            ("Երևան ։", "Երևան"),
            ("አዲስ አበባ ፡", "አዲስ አበባ"),
            ("il., diagram. ;", "il., diagram."),
            ("ill., maps.", "ill., maps"),
            ("<<L'>>amour", "L'amour"),
            ("¬Die¬ Räuber", "Die Räuber"),
            ("˜Leœ cœur", "Le cœur"),
            ("ˆL'‰amour", "L'amour"),
            ("≠NSB≠La ≠NSE≠peste", "La peste"),
            ("Die @Räuber", "Die Räuber"),
            ("L'@amour", "L'amour"),
            ("Life @home", "Life @home"),
            ("The @ sign", "The @ sign"),
            ("a@example.org", "a@example.org"),
            ("\u{202B}دار الشروق؛\u{202C}", "دار الشروق"),
            ("岩波書店，", "岩波書店"),
            ("Oslo, Norway).", "Oslo, Norway"),
            ("\u{98}Der\u{9C}  Prozess", "Der Prozess"),
        ] {
            assert_eq!(element([given]), expected);
        }
    }

    #[test]
    fn a_name_keeps_its_last_initial() {
        assert_eq!(name(["Childs, Dara W.,"]), "Childs, Dara W.");
        assert_eq!(name(["Kivi, Aleksis."]), "Kivi, Aleksis");
    }
}
