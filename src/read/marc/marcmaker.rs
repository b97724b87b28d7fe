//! MARCMaker text (`.mrk`): `=245  10$aTitle`, with `\` for a blank and `{acute}` for a character.

use std::borrow::Cow;

use super::{Parsed, Record, lines, malformed};
use crate::read::charset::{self, Charset};

/// Each mnemonic, then its byte in MARC-8.
const MNEMONICS: &str = "\
    dollar 24 bsol 5C lcub 7B rcub 7D esc 1B joiner 8D nonjoin 8E Lstrok A1 Ostrok A2 Dstrok A3 \
    THORN A4 AElig A5 OElig A6 softsign A7 middot A8 flat A9 reg AA plusmn AB Ohorn AC Uhorn AD \
    mlrhring AE mllhring B0 lstrok B1 ostrok B2 dstrok B3 thorn B4 aelig B5 oelig B6 hardsign B7 \
    inodot B8 pound B9 eth BA ohorn BC uhorn BD deg C0 scriptl C1 phono C2 copy C3 sharp C4 \
    iquest C5 iexcl C6 szlig C7 euro C8 hooka E0 grave E1 acute E2 circ E3 tilde E4 macr E5 \
    breve E6 dot E7 uml E8 diaer E8 caron E9 ring EA llig EB rlig EC rcommaa ED dblac EE \
    candra EF cedil F0 ogon F1 dotb F2 dbldotb F3 ringb F4 dblunder F5 under F6 commab F7 \
    rcedil F8 breveb F9 ldbltil FA rdbltil FB commaa FE";

pub(super) fn starts_record(record: &[u8], line: &[u8]) -> bool {
    let follows_blank = record.ends_with(b"\n\n") || record.ends_with(b"\n\r\n");
    let has = |tag: &[u8]| lines::of(record).any(|seen| seen.starts_with(tag));
    // A record that has no leader starts with its number.
    line.starts_with(b"=LDR")
        || line.starts_with(b"=000")
        || line.starts_with(b"=001") && (follows_blank || has(b"=001") && has(b"=245"))
}

pub(super) fn parse(bytes: &[u8], charset: Option<Charset>) -> Parsed {
    let (mut leader, mut fields) = (Vec::new(), Vec::<(&[u8], Vec<u8>)>::new());
    for line in lines::of(bytes) {
        let tag = line.strip_prefix(b"=").and_then(|rest| rest.get(..3));
        let data = line.get(6..).unwrap_or_default();
        match (tag, fields.last_mut()) {
            (Some(b"LDR" | b"000"), _) => leader.extend(lines::replaced(data, b'\\', b' ')),
            (Some(tag), _) if lines::is_control(tag) => {
                fields.push((tag, lines::replaced(data, b'\\', b' ').collect()));
            }
            (Some(tag), _) => {
                let (indicators, rest) = data.split_at(memchr::memchr(b'$', data).unwrap_or(0));
                let indicators = lines::replaced(indicators, b'\\', b' ');
                fields.push((
                    tag,
                    indicators
                        .chain(lines::replaced(rest, b'$', 0x1F))
                        .collect(),
                ));
            }
            // A line without "=" goes on with the field above it.
            (None, Some((_, content))) => {
                content.push(b' ');
                content.extend(lines::replaced(line.trim_ascii(), b'$', 0x1F));
            }
            (None, None) => return Err(malformed("MARCMaker", "it starts with no field").into()),
        }
    }
    let fields: Vec<_> = fields
        .iter()
        .map(|(tag, content)| (*tag, &**content))
        .collect();
    let mut written = charset::text_record(&leader, &fields, charset);
    let mut record = Record::default();
    record.leader = std::mem::take(&mut written.leader);
    record.warnings = std::mem::take(&mut written.warnings);
    written
        .fields()
        .for_each(|field| record.push(field.tag, &expanded(field.content)));
    Ok(record)
}

/// A mnemonic is a byte of MARC-8, where a mark precedes its letter, so the text goes that way.
fn expanded(text: &str) -> Cow<'_, str> {
    if !text.contains('{') {
        return text.into();
    }
    let (mut bytes, mut chars) = (Vec::new(), text.chars());
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        let end = || rest.bytes().take(10).position(|byte| byte == b'}');
        let mnemonic = (c == '{').then(end).flatten();
        match mnemonic.and_then(|end| Some((byte_of(&rest[..end])?, &rest[end + 1..]))) {
            Some((byte, after)) => {
                bytes.push(byte);
                chars = after.chars();
            }
            None if c.is_ascii() => bytes.push(c as u8),
            None => bytes.extend(format!("&#x{:04X};", u32::from(c)).bytes()),
        }
    }
    Charset::Marc8.decode(&bytes).text.into()
}

fn byte_of(mnemonic: &str) -> Option<u8> {
    let words = || MNEMONICS.split(' ');
    let named = words()
        .zip(words().skip(1))
        .step_by(2)
        .find(|(name, _)| *name == mnemonic);
    let digits = named.map_or(mnemonic, |(_, digits)| digits);
    u8::from_str_radix(digits, 16)
        .ok()
        .filter(|&byte| digits.len() == 2 && byte > 0x1A)
}
