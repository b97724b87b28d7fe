//! Text that was converted to UTF-8 though it was UTF-8 already, so that "é" has become "Ã©".

use encoding_rs::WINDOWS_1252;

use crate::diagnostic::Diagnostic;
use crate::read::marc::Record;

/// The record as it was before, if that explains every letter in it that is not ASCII.
pub(in crate::read) fn mended_record(record: Record) -> Record {
    if !is_doubled(record.text()) {
        return record;
    }
    let mut mended = Record::default();
    for field in record.all_fields() {
        let content = undone(field.content);
        mended.push(field.tag, content.as_deref().unwrap_or(field.content));
    }
    (mended.leader, mended.warnings, mended.harvest) =
        (record.leader, record.warnings, record.harvest);
    mended.warnings.push(warning("record"));
    mended
}

/// As [`mended_record`], for a whole file.
pub(in crate::read) fn mended_text(text: &str) -> Option<String> {
    is_doubled(text).then(|| undone(text))?
}

pub(in crate::read) fn warning(what: &str) -> Diagnostic {
    Diagnostic::warning(format!(
        "{what} was converted to UTF-8 twice, which was undone"
    ))
    .help("check its letters, and the character set of the export")
}

fn is_doubled(text: &str) -> bool {
    // "CAFÉ" and a no-break space would pass for a phonetic letter, and "Fuß«" for one of N'Ko.
    let is_by_chance = |c: char| matches!(c, '\u{240}'..='\u{2AF}' | '\u{700}'..='\u{7FF}');
    if text.is_ascii() {
        return false;
    }
    let mut from_first = text.chars().skip_while(char::is_ascii);
    from_first.next().is_some_and(|c| ('Â'..='ô').contains(&c))
        && from_first.next().is_some_and(|c| !c.is_ascii())
        && undone(text).is_some_and(|text| !text.contains(is_by_chance))
}

/// The second conversion took each byte for a character of ISO 8859-1 or of Windows-1252.
fn undone(text: &str) -> Option<String> {
    let byte = |c: char| match u8::try_from(c) {
        Ok(byte) => Some(byte),
        Err(_) => match *WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4])).0 {
            [byte] => Some(byte),
            _ => None,
        },
    };
    String::from_utf8(text.chars().map(byte).collect::<Option<_>>()?).ok()
}
