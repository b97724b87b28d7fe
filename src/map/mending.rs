//! Puts back the subfields that a record has lost, where its punctuation still shows them.
//!
//! Each step takes the subfields of a field and gives them as they should have been, so that the
//! mapper need know only well-made fields.

use std::borrow::Cow;

use super::dates::{is_life, split_dates};
use super::decoder;
use super::marks::is_latin;
use super::punctuation::open_brackets;
use super::words;
use crate::model::language::Language;
use crate::model::title::{self, Class, Languages, Listing};
use crate::read::marc::{DELIMITER, Field, Record};

#[derive(Clone, PartialEq)]
struct Subfield<'a> {
    code: char,
    text: Cow<'a, str>,
}

pub(super) fn mend(record: &mut Record) {
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    record.rewrite(|record, field| {
        let has_any = |marks: &[&str]| marks.iter().any(|mark| field.content.contains(mark));
        match field.tag.as_bytes() {
            b"245" if has_any(&[" = ", " / ", " ; ", "["]) || field.has("de") => {
                title_statement(record, field)
            }
            b"880" if field.peek('6').is_some_and(|link| link.starts_with("245")) => {
                title_statement(record, field)
            }
            b"130" | b"240" if !field.has("l") && has_any(&[". ", " <", " ("]) => {
                mended(field, |subfields| language_of_version(record, subfields))
            }
            b"260" | b"264" if has_any(&[" ; ", " : "]) => mended(field, places),
            [b'1' | b'6' | b'7' | b'8', b'0' | b'1', b'0'] if has_any(&[" $"]) => {
                mended(field, typed_delimiters)
            }
            [b'1' | b'6' | b'7' | b'8', b'0', b'0']
                if !field.has("d") && field.peek('a').is_some_and(has_digit) =>
            {
                mended(field, dates)
            }
            _ => None,
        }
    });
}

/// Italy's SBN keeps its own marks in UNIMARC: "$aIl *Settecento", "$b, Italo$f <1923-1985>".
pub(super) fn mend_unimarc(record: &mut Record) {
    record.rewrite(|_, field| {
        let is_heading = field.tag.starts_with(['2', '4', '5', '6', '7']);
        let has_marks = field.content.contains(['*', '<']) || field.content.contains("\u{1F}b,");
        (is_heading && has_marks).then(|| mended(field, |it| without_sbn_marks(it)))?
    });
}

fn without_sbn_marks(subfields: &mut [Subfield<'_>]) {
    for Subfield { code, text } in subfields {
        let mut value = text.trim();
        if *code == 'b' {
            value = value.trim_start_matches([',', ' ']);
        }
        let enclosed = value.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
        value = enclosed
            .filter(|it| matches!(code, 'c' | 'f') && !it.contains('<'))
            .unwrap_or(value);
        let mut plain = String::new();
        for (at, letter) in value.char_indices() {
            let is_filing_mark = letter == '*'
                && (at == 0 || value[..at].ends_with([' ', '\'', '’']))
                && value[at + 1..].starts_with(char::is_alphanumeric);
            if !is_filing_mark {
                plain.push(letter);
            }
        }
        if plain != text.trim() {
            *text = plain.into();
        }
    }
}

/// The field's new content, if the steps change it.
fn mended<'a>(field: Field<'a>, steps: impl Fn(&mut Vec<Subfield<'a>>)) -> Option<String> {
    let found = || {
        field.subfields().map(|(code, text)| Subfield {
            code,
            text: text.into(),
        })
    };
    let mut subfields: Vec<Subfield<'a>> = found().collect();
    steps(&mut subfields);
    if subfields.iter().cloned().eq(found()) {
        return None;
    }
    let mut content = String::from_iter([field.indicator(1), field.indicator(2)]);
    for Subfield { code, text } in subfields {
        content.extend([DELIMITER, code]);
        content.push_str(&text);
    }
    Some(content)
}

/// Starts a new subfield after a mark, wherever `next` gives its code. `next` has the subfield's
/// own code and the text on each side of the mark.
fn divide(
    subfields: &mut Vec<Subfield<'_>>,
    mark: &str,
    next: impl Fn(char, &str, &str) -> Option<char>,
) {
    /// No field has lost more, and a very long one must not take quadratic time.
    const MOST: usize = 20;
    let (mut at, mut room) = (0, MOST);
    while let Some(Subfield { code, text }) = subfields.get(at).filter(|_| room > 0) {
        let found = text.match_indices(mark).take(MOST).find_map(|(start, _)| {
            let (before, after) = (&text[..start], &text[start + mark.len()..]);
            let is_enclosed = before.matches('(').count() > before.matches(')').count();
            let code = next(*code, before, after).filter(|_| !is_enclosed)?;
            Some((
                format!("{before}{}", mark.trim_end()),
                code,
                after.to_owned(),
            ))
        });
        if let Some((before, code, after)) = found {
            subfields[at].text = before.into();
            let text = after.into();
            subfields.insert(at + 1, Subfield { code, text });
            room -= 1;
        }
        at += 1;
    }
}

fn title_statement(record: &Record, field: Field<'_>) -> Option<String> {
    let ends_in = field.subfields().last().map(|(code, _)| code);
    mended(field, |subfields| {
        for Subfield { code, text } in subfields.iter_mut() {
            *code = match *code {
                // A part has a capital, and a statement of responsibility seldom does.
                'e' if !field.has("c") && !is_capital(text) && text.contains([',', ';']) => 'c',
                // The codes for the number and name of a part until 1979.
                'd' => 'n',
                'e' => 'p',
                same => same,
            };
        }
        divide(subfields, " / ", |code, _, after| {
            let is_last = Some(code) == ends_in && "abp".contains(code) && !field.has("c");
            (is_last && is_credit(record, after)).then_some('c')
        });
        divide(subfields, " = ", |code, before, after| {
            let is_parallel = match code {
                'a' | 'p' => is_parallel(record, before, after) || code == 'p' && is_capital(after),
                _ => code == 'b',
            };
            is_parallel.then_some('b')
        });
        divide(subfields, " ; ", |code, _, after| {
            (code == 'a' && is_subtitle(after)).then_some('b')
        });
        pair_brackets(subfields);
    })
}

/// After a semicolon, a further title has a capital, or a word that links it to the first.
fn is_subtitle(text: &str) -> bool {
    let words = title::words(text);
    let first = words.split(' ').next().unwrap_or("");
    let is_linked = Class::Alternative.has(first)
        || (words.match_indices(' ').take(3)).any(|(end, _)| words::has("linking", &words[..end]));
    title::names_genre(text)
        || text.starts_with(char::is_lowercase) && !is_linked && !text.contains(" ; ")
}

/// "by Eva Lind" or the main entry's name, and not the second half of "Input / output".
fn is_credit(record: &Record, text: &str) -> bool {
    let lead: Vec<&str> = text.split(' ').take(4).collect();
    let is_by_name = |two: &[&str]| Class::By.has(&title::words(two[0])) && is_capital(two[1]);
    let author = record.first("100").and_then(|field| field.peek('a'));
    let surname = author.and_then(|name| Some(title::words(name.split_once(',')?.0)));
    !is_capital(text.trim_start_matches('[')) && lead.windows(2).any(is_by_name)
        || surname.is_some_and(|surname| lead.iter().any(|word| title::words(word) == surname))
}

/// "Silence = Death" is one title, so something must show that the second half is another: an entry
/// for it, its script, or a word such as "of" that is foreign to the first.
fn is_parallel(record: &Record, before: &str, after: &str) -> bool {
    let after = after.split(" = ").next().unwrap_or(after);
    let key = title::key(after);
    let mut variants = record.all(["246", "740"]).filter_map(|it| it.peek('a'));
    let own = language(record).map_or_else(|| languages_in(before), |it| Languages::of(it.tag));
    let other = languages_in(after);
    variants.any(|variant| title::key(variant) == key)
        || is_latin(before)
            .zip(is_latin(after))
            .is_some_and(|(a, b)| a != b)
        || is_capital(after)
            && own != Languages::default()
            && other != Languages::default()
            && !own.meets(other)
}

fn language(record: &Record) -> Option<Language> {
    let listed = record.first("041").and_then(|field| field.peek('a'));
    let fixed = || record.first("008")?.content.get(35..38);
    Language::find(listed.or_else(fixed)?.get(..3)?)
}

/// "Emma. Svenska", "Emma (français)" or "Emma <dt.>", where that is the record's own language.
fn language_of_version(record: &Record, subfields: &mut Vec<Subfield<'_>>) {
    let Some(own) = language(record).filter(|_| "ati".contains(record.leader_at(6))) else {
        return;
    };
    let Some(at) = subfields.iter().rposition(|it| "ap".contains(it.code)) else {
        return;
    };
    let text = subfields[at].text.trim_end_matches(['.', ')', '>']);
    let split = [". ", " <", " ("]
        .iter()
        .filter_map(|mark| text.rsplit_once(mark));
    let Some((title, name)) = split.min_by_key(|(_, name)| name.len()) else {
        return;
    };
    // A word of three letters would be taken for a code.
    let code = decoder::term("german_language", name).or(Some(name).filter(|it| it.len() > 3));
    if code
        .and_then(Language::find)
        .is_some_and(|it| it.code == own.code)
    {
        subfields[at].text = title.to_owned().into();
        let text = own.code.into();
        subfields.insert(at + 1, Subfield { code: 'l', text });
    }
}

/// Those that its small words may be in.
fn languages_in(text: &str) -> Languages {
    let mut languages = Languages::default();
    for word in title::words(text).split(' ') {
        languages = languages.or(Listing::of(word).small_in);
    }
    languages
}

/// A script with no capitals counts too.
fn is_capital(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase())
}

/// "[Almanac : $b for 1472]" has one pair of brackets for two elements. Each gets its own.
fn pair_brackets(subfields: &mut [Subfield<'_>]) {
    if subfields
        .iter()
        .map(|it| open_brackets(&it.text))
        .sum::<isize>()
        != 0
    {
        return;
    }
    let mut is_open = false;
    let mut elements = subfields
        .iter_mut()
        .filter(|it| "abcnp".contains(it.code))
        .peekable();
    while let Some(Subfield { text, .. }) = elements.next() {
        if is_open {
            text.to_mut().insert(0, '[');
        }
        // The parts of a title proper are one element.
        let goes_on = |next: &&mut Subfield<'_>| "np".contains(next.code);
        let mut open = open_brackets(text);
        let mut last = text;
        while let Some(part) = elements.next_if(goes_on) {
            open += open_brackets(&part.text);
            last = &mut part.text;
        }
        is_open = open > 0 && elements.peek().is_some();
        if is_open {
            let end = last.trim_end_matches([' ', ':', '/', '=', ';', ',']).len();
            last.to_mut().insert(end, ']');
        }
    }
}

/// "London ; Boston" is two places, and "London : Faber" a place and a publisher.
fn places(subfields: &mut Vec<Subfield<'_>>) {
    let has_publisher = subfields.iter().any(|it| it.code == 'b');
    let is_word = |text: &str| text.contains(char::is_alphabetic);
    divide(subfields, " : ", |code, _, after| {
        (code == 'a' && !has_publisher && is_word(after)).then_some('b')
    });
    divide(subfields, " ; ", |code, _, after| {
        (code == 'a' && is_word(after)).then_some('a')
    });
}

/// "Lind, Eva, $d 1901-" as someone typed it, with a dollar sign for the delimiter.
fn typed_delimiters(subfields: &mut Vec<Subfield<'_>>) {
    let mut all = Vec::new();
    for Subfield { mut code, text } in subfields.drain(..) {
        let mut start = 0;
        for (at, _) in text.match_indices(" $") {
            if let [next @ b'a'..=b'z', b' ', ..] = text.as_bytes()[at + 2..] {
                let text = text[start..at].to_owned().into();
                all.push(Subfield { code, text });
                (code, start) = (next.into(), at + 3);
            }
        }
        let text = text[start..].to_owned().into();
        all.push(Subfield { code, text });
    }
    *subfields = all;
}

/// "Lind, Eva, 1901-1977, editor" or "Lind, Eva (1901-1977)", all in the name.
fn dates(subfields: &mut Vec<Subfield<'_>>) {
    for Subfield { code, text } in subfields.iter_mut() {
        if *code == 'a'
            && text.trim_end_matches(['.', ',']).ends_with(')')
            && let Some((name, dates)) = split_dates(text).filter(|(_, dates)| is_life(dates))
            && text.trim_end_matches(['.', ',']).len() == name.len() + dates.len() + " ()".len()
        {
            *text = format!("{name}, {dates}").into();
        }
    }
    divide(subfields, ", ", |code, _, after| match code {
        'a' => is_life(after.split(", ").next()?).then_some('d'),
        'd' => after.starts_with(char::is_lowercase).then_some('e'),
        _ => None,
    });
}
