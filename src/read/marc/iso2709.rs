//! MARC in ISO 2709. Records are found by their terminators, since lengths are so often wrong.

use std::io::{BufRead, Read};

use super::{MAX_RECORD, Parsed, Raw, Unreadable, malformed, too_large, truncated};
use crate::diagnostic::Diagnostic;
use crate::read::charset::{self, Charset};
use crate::read::interrupted;

const RECORD_END: u8 = 0x1D;
const FIELD_END: u8 = 0x1E;
const LEADER: usize = 24;
const ENTRY: usize = 12;

/// Each field's tag and content.
type Fields<'a> = Vec<(&'a [u8], &'a [u8])>;

pub(super) fn split(mut reader: impl BufRead, each: &mut dyn FnMut(Raw)) {
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let read = reader
            .by_ref()
            .take(MAX_RECORD as u64)
            .read_until(RECORD_END, &mut buffer);
        let is_padding = |b: &&u8| {
            b.is_ascii_whitespace() || matches!(**b, 0 | 0x1A | 0xEF | 0xBB | 0xBF | RECORD_END)
        };
        let raw = Raw::new(
            None,
            buffer[buffer.iter().take_while(is_padding).count()..].to_vec(),
        );
        let refused = |raw: Raw, diagnostic| {
            let unreadable = unreadable(&raw.bytes, diagnostic);
            raw.refused(unreadable)
        };
        match read {
            Ok(0) => return,
            Ok(_) if raw.bytes.is_empty() => {}
            Ok(_) if raw.bytes.ends_with(&[RECORD_END]) => each(raw),
            Ok(MAX_RECORD) => {
                each(refused(raw, too_large()));
                if reader.skip_until(RECORD_END).is_err() {
                    return;
                }
            }
            Ok(_) => each(refused(raw, truncated())),
            Err(error) => return each(refused(raw, interrupted(&error))),
        }
    }
}

pub(super) fn parse(bytes: &[u8], charset: Option<Charset>) -> Parsed {
    let refuse = |cause: &str| unreadable(bytes, malformed("ISO 2709", cause));
    let (head, data) = sections(bytes).ok_or_else(|| refuse("it has no leader and directory"))?;
    if let Some(fields) = by_directory(&head[LEADER..], data) {
        return Ok(charset::record(&head[..LEADER], &fields, charset));
    }
    let (leader, fields) = by_terminators(head, data)
        .ok_or_else(|| refuse("its directory does not match its fields"))?;
    let mut record = charset::record(leader, &fields, charset);
    record.warnings.push(
        Diagnostic::warning(
            "leader or directory has wrong lengths; the fields were found by their terminators",
        )
        .help("nothing is lost; the exporting system may count characters in place of bytes"),
    );
    Ok(record)
}

/// The leader with the directory, and the fields.
fn sections(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let bytes = bytes.strip_suffix(&[RECORD_END]).unwrap_or(bytes);
    let end = memchr::memchr(FIELD_END, bytes).filter(|&end| end > LEADER)?;
    Some((&bytes[..end], &bytes[end + 1..]))
}

/// The fields as the directory gives them, if they account for all the data.
fn by_directory<'a>(directory: &'a [u8], data: &'a [u8]) -> Option<Fields<'a>> {
    let number = |digits: &[u8]| {
        let digit = |byte: &u8| byte.is_ascii_digit().then(|| usize::from(byte - b'0'));
        digits
            .iter()
            .try_fold(0, |number, byte| Some(number * 10 + digit(byte)?))
    };
    let (entries, []) = directory.as_chunks::<ENTRY>() else {
        return None;
    };
    let (mut fields, mut covered) = (Vec::with_capacity(entries.len()), 0);
    for entry in entries {
        let (length, start) = (number(&entry[3..7])?, number(&entry[7..])?);
        let content = data
            .get(start..start + length)?
            .strip_suffix(&[FIELD_END])?;
        (start == 0 || data[start - 1] == FIELD_END).then_some(())?;
        fields.push((&entry[..3], content));
        covered += length;
    }
    data.get(covered..)?
        .trim_ascii()
        .is_empty()
        .then_some(fields)
}

/// The leader and the fields, taking only the tags from the directory.
fn by_terminators<'a>(head: &'a [u8], data: &'a [u8]) -> Option<(&'a [u8], Fields<'a>)> {
    let data = data.strip_suffix(&[FIELD_END]).unwrap_or(data);
    let contents: Vec<_> = data.split(|&byte| byte == FIELD_END).collect();
    // A leader may have lost or gained a blank or two.
    let leader = head.len().checked_sub(contents.len() * ENTRY)?;
    if leader.abs_diff(LEADER) <= 2 {
        let tags = head[leader..].chunks(ENTRY).map(|entry| &entry[..3]);
        let fields: Fields<'_> = tags.zip(contents.iter().copied()).collect();
        let is_tag = |tag: &[u8]| tag.iter().all(u8::is_ascii_alphanumeric);
        let starts_at_zero = head[leader + 7..leader + ENTRY] == *b"00000";
        if leader == LEADER || starts_at_zero && fields.iter().all(|(tag, _)| is_tag(tag)) {
            return Some((&head[..leader], fields));
        }
    }

    // Past 99,999 bytes, some systems let the numbers of an entry grow wider.
    let (mut directory, mut start, mut fields) = (&head[LEADER..], 0, Vec::new());
    for content in contents {
        let (tag, rest) = directory.split_at_checked(3)?;
        directory = rest.strip_prefix(format!("{:04}{start:05}", content.len() + 1).as_bytes())?;
        start += content.len() + 1;
        fields.push((tag, content));
    }
    directory.is_empty().then_some((&head[..LEADER], fields))
}

fn unreadable(bytes: &[u8], diagnostic: Diagnostic) -> Unreadable {
    let id = sections(bytes).and_then(|(head, data)| {
        let position = head[LEADER..]
            .chunks(ENTRY)
            .position(|entry| entry.starts_with(b"001"))?;
        let content = data
            .split_inclusive(|&byte| byte == FIELD_END)
            .nth(position)?;
        Some(
            str::from_utf8(content.strip_suffix(&[FIELD_END])?)
                .ok()?
                .trim()
                .to_owned(),
        )
    });
    Unreadable {
        id,
        diagnostic: Box::new(diagnostic),
    }
}
