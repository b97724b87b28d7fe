//! MARC in ISO 2709. Records are found by their terminators, since lengths are so often wrong.

use std::borrow::Cow;
use std::io::{BufRead, Read};

use encoding_rs::{Encoding, UTF_8};

use super::interrupted;
use super::marc::{Record, Unreadable};
use crate::diagnostic::Diagnostic;

const RECORD_END: u8 = 0x1D;
const FIELD_END: u8 = 0x1E;
const ESCAPE: u8 = 0x1B;
const LEADER: usize = 24;
const ENTRY: usize = 12;

/// The format stops at 99,999 bytes, but real records run past that.
const MAX_RECORD: u64 = 16 << 20;

/// The bytes of each record, less its terminator.
pub(crate) fn split(mut reader: impl BufRead) -> impl Iterator<Item = Result<Vec<u8>, Unreadable>> {
    let mut failed = false;
    std::iter::from_fn(move || {
        while !failed {
            let mut bytes = Vec::new();
            let read = reader.by_ref().take(MAX_RECORD).read_until(RECORD_END, &mut bytes);
            let is_whole = bytes.pop_if(|last| *last == RECORD_END).is_some();
            let is_padding =
                |b: &&u8| b.is_ascii_whitespace() || matches!(b, 0 | 0x1A | 0xEF | 0xBB | 0xBF);
            bytes.drain(..bytes.iter().take_while(is_padding).count());
            let diagnostic = match read {
                Ok(0) => return None,
                Ok(_) if bytes.is_empty() => continue,
                Ok(_) if is_whole => return Some(Ok(bytes)),
                Ok(length) if length as u64 == MAX_RECORD => {
                    failed = reader.skip_until(RECORD_END).is_err();
                    Diagnostic::error("record is larger than 16 MiB")
                        .help("check that this is ISO 2709")
                }
                Ok(_) => Diagnostic::error("the file is truncated: it ends inside a record")
                    .help("export or copy it again"),
                Err(error) => {
                    failed = true;
                    interrupted(&error)
                }
            };
            return Some(Err(unreadable(&bytes, diagnostic)));
        }
        None
    })
}

/// Parses one record. `encoding` is what the user says records are in.
pub(crate) fn parse(
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
) -> Result<Record, Unreadable> {
    let malformed = |cause: &str| {
        let diagnostic = Diagnostic::error("record is not well-formed ISO 2709").detail(cause);
        unreadable(bytes, diagnostic.help("export it again, or pass --lenient to go on without it"))
    };
    let (leader, entries, data) =
        sections(bytes).ok_or_else(|| malformed("it has no leader and directory"))?;
    let mut record = Record::default();
    record.leader = String::from_utf8_lossy(leader).into_owned();
    let contents = by_directory(entries, data)
        .or_else(|| {
            record.warnings.push(
                Diagnostic::warning(
                    "directory has wrong lengths; the fields were found by their terminators",
                )
                .help(
                    "nothing is lost; the exporting system may count characters in place of bytes",
                ),
            );
            by_terminators(entries, data)
        })
        .ok_or_else(|| malformed("its directory does not match its fields"))?;

    let encoding =
        choose_encoding(&mut record, data, encoding).map_err(|cause| unreadable(bytes, cause))?;
    for ([a, b, c, ..], content) in entries.iter().zip(contents) {
        let text: Cow<'_, str> = encoding.decode_without_bom_handling(content).0;
        record.push([*a, *b, *c], &text);
    }
    Ok(record)
}

type Entry = [u8; ENTRY];

fn sections(bytes: &[u8]) -> Option<(&[u8], &[Entry], &[u8])> {
    let end = memchr::memchr(FIELD_END, bytes)?;
    let (leader, directory) = bytes[..end].split_at_checked(LEADER)?;
    let (entries, rest) = directory.as_chunks();
    (rest.is_empty() && !entries.is_empty()).then_some((leader, entries, &bytes[end + 1..]))
}

/// The fields as the directory gives them, if they account for all the data.
fn by_directory<'a>(entries: &[Entry], data: &'a [u8]) -> Option<Vec<&'a [u8]>> {
    let number = |digits: &[u8]| str::from_utf8(digits).ok()?.parse::<usize>().ok();
    let field = |entry: &Entry| {
        let (length, start) = (number(&entry[3..7])?, number(&entry[7..])?);
        let content = data.get(start..start + length)?.strip_suffix(&[FIELD_END])?;
        (start == 0 || data[start - 1] == FIELD_END).then_some(content)
    };
    let fields: Vec<_> = entries.iter().map(field).collect::<Option<_>>()?;
    let covered: usize = fields.iter().map(|content| content.len() + 1).sum();
    data.get(covered..)?.trim_ascii().is_empty().then_some(fields)
}

fn by_terminators<'a>(entries: &[Entry], data: &'a [u8]) -> Option<Vec<&'a [u8]>> {
    let data = data.strip_suffix(&[FIELD_END]).unwrap_or(data);
    let fields: Vec<_> = data.split(|&byte| byte == FIELD_END).collect();
    (fields.len() == entries.len()).then_some(fields)
}

fn choose_encoding(
    record: &mut Record,
    data: &[u8],
    given: Option<&'static Encoding>,
) -> Result<&'static Encoding, Diagnostic> {
    let says_unicode = record.leader_at(9) == 'a';
    let is_utf8 = str::from_utf8(data).is_ok();
    match given {
        Some(encoding) if encoding != UTF_8 && !(is_utf8 && says_unicode) => return Ok(encoding),
        _ if is_utf8 && says_unicode => return Ok(UTF_8),
        _ => {}
    }
    // MARC-8 reaches other scripts by escape sequences, which are valid UTF-8 too.
    if !is_utf8 || given.is_none() && data.is_ascii() && data.contains(&ESCAPE) {
        return Err(Diagnostic::error("record is not in UTF-8").help(
            "export it as UTF-8, or convert MARC-8 with `yaz-marcdump -f marc8 -t utf8 -o marc -l 9=97`; \
             for a code page such as windows-1251, pass --encoding",
        ));
    }
    if given.is_none() && !data.is_ascii() {
        record.warnings.push(
            Diagnostic::warning("leader says MARC-8, but the record is in UTF-8 and was read so")
                .help("set leader position 09 to \"a\" in the export"),
        );
    }
    Ok(UTF_8)
}

fn unreadable(bytes: &[u8], diagnostic: Diagnostic) -> Unreadable {
    let id = sections(bytes).and_then(|(_, entries, data)| {
        let position = entries.iter().position(|entry| entry.starts_with(b"001"))?;
        let content = data.split_inclusive(|&byte| byte == FIELD_END).nth(position)?;
        Some(str::from_utf8(content.strip_suffix(&[FIELD_END])?).ok()?.trim().to_owned())
    });
    Unreadable { id, diagnostic: Box::new(diagnostic) }
}
