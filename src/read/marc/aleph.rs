//! Aleph sequential: `000000002 24510 L $$aTitle`, with the system number on every line.

use super::{Parsed, Unreadable, lines, malformed};
use crate::read::charset::{self, Charset};

pub(super) fn starts_record(record: &[u8], line: &[u8]) -> bool {
    let is_numbered = line
        .get(..9)
        .is_some_and(|number| number.iter().all(u8::is_ascii_digit));
    // Some exports give every record the number 000000000.
    let repeats = |tag: &[u8]| {
        line.get(10..13) == Some(tag) && lines::of(record).any(|seen| seen.get(10..13) == Some(tag))
    };
    is_numbered && (record.get(..9) != line.get(..9) || repeats(b"FMT") || repeats(b"LDR"))
}

pub(super) fn parse(bytes: &[u8], charset: Option<Charset>) -> Parsed {
    let number = bytes.get(..9).unwrap_or_default();
    let (mut leader, mut fields) = (Vec::new(), Vec::<(&[u8], Vec<u8>)>::new());
    for line in lines::of(bytes) {
        let Some(tag) = line.get(10..13).filter(|_| line.starts_with(number)) else {
            let cause = format!("\"{}\" is no field", String::from_utf8_lossy(line));
            let id = Some(String::from_utf8_lossy(number).into_owned());
            return Err(Unreadable {
                id,
                ..malformed("Aleph sequential", cause).into()
            });
        };
        let data = line.get(18..).unwrap_or_default();
        if tag == b"LDR" {
            leader.extend(lines::replaced(data, b'^', b' '));
        } else if lines::is_control(tag) {
            fields.push((tag, lines::replaced(data, b'^', b' ').collect()));
        } else {
            let mut content = line.get(13..15).unwrap_or(b"  ").to_vec();
            let mut from = 0;
            for at in memchr::memmem::find_iter(data, b"$$") {
                content.extend(&data[from..at]);
                content.push(0x1F);
                from = at + 2;
            }
            content.extend(&data[from..]);
            // Aleph cuts a long field in parts, and starts each later one with $$9^.
            let continued = content
                .get(2..)
                .and_then(|rest| rest.strip_prefix(b"\x1F9^"));
            match (continued, fields.last_mut().filter(|last| last.0 == tag)) {
                (Some([b'^', 0x1F, _, rest @ ..]), Some(last)) => {
                    last.1.extend([b" ", rest].concat())
                }
                (Some(rest), Some(last)) => last.1.extend(rest),
                _ => fields.push((tag, content)),
            }
        }
    }
    if fields.iter().all(|(tag, _)| *tag != b"001") && number.iter().any(|&digit| digit != b'0') {
        fields.insert(0, (b"001", number.to_vec()));
    }
    let fields: Vec<_> = fields
        .iter()
        .map(|(tag, content)| (*tag, &**content))
        .collect();
    Ok(charset::text_record(&leader, &fields, charset))
}
