//! Splits the carriers that have a field on each line.

use std::io::{BufRead, Read};

use super::{MAX_RECORD, Raw, too_large};
use crate::read::interrupted;

/// `starts_record` is given the record so far and the next line that is not blank.
pub(super) fn split(
    mut reader: impl BufRead,
    starts_record: fn(&[u8], &[u8]) -> bool,
    each: &mut dyn FnMut(Raw),
) {
    let (mut open, mut line): (Option<Raw>, _) = (None, Vec::new());
    for number in 1.. {
        line.clear();
        let read = reader
            .by_ref()
            .take(MAX_RECORD as u64)
            .read_until(b'\n', &mut line);
        if matches!(read, Ok(0)) {
            break;
        }
        let is_blank = line.trim_ascii().iter().all(|&byte| byte == 0x1A);
        if let Some(whole) = open.take_if(|raw| !is_blank && starts_record(&raw.bytes, &line)) {
            each(whole);
        }
        if is_blank && open.is_none() && read.is_ok() {
            continue;
        }
        let mut raw = open
            .take()
            .unwrap_or_else(|| Raw::new(Some(number), Vec::new()));
        raw.bytes.extend(&line);
        match read {
            Err(error) => return each(raw.refused(interrupted(&error))),
            Ok(_) if raw.bytes.len() >= MAX_RECORD => return each(raw.refused(too_large())),
            Ok(_) => open = Some(raw),
        }
    }
    open.into_iter().for_each(each);
}

/// The lines of a record that are not blank, less their line ends.
pub(super) fn of(record: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = record.split(|&byte| matches!(byte, b'\n' | b'\r' | 0x1A));
    lines.filter(|line| !line.trim_ascii().is_empty())
}

/// The bytes with each `from` replaced by `to`.
pub(super) fn replaced(bytes: &[u8], from: u8, to: u8) -> impl Iterator<Item = u8> {
    bytes
        .iter()
        .map(move |&byte| if byte == from { to } else { byte })
}

pub(super) fn is_control(tag: &[u8]) -> bool {
    tag.starts_with(b"00") || tag == b"LDR" || tag == b"FMT"
}
