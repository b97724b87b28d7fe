//! Character sets. A record's bytes decide which it is in, since its leader is so often wrong.

pub(super) mod doubled;
mod iso2022;

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use super::marc::Record;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Charset {
    Marc8,
    Iso5426,
    Other(&'static Encoding),
}

#[derive(Default)]
pub(super) struct Decoded {
    pub text: String,
    /// How many characters came from beyond ASCII.
    beyond_ascii: usize,
    /// How many could not be decoded.
    faults: usize,
    /// How many marks stand on something that takes none.
    doubts: usize,
}

type Fields<'a> = [(&'a [u8], &'a [u8])];

impl Charset {
    pub fn find(name: &str) -> Option<Self> {
        match &*name.to_ascii_lowercase().replace(['-', '_', ' '], "") {
            "marc8" | "ansel" => Some(Self::Marc8),
            "iso5426" => Some(Self::Iso5426),
            _ => Encoding::for_label_no_replacement(name.as_bytes()).map(Self::Other),
        }
    }

    pub fn encoding(self) -> Option<&'static Encoding> {
        match self {
            Self::Other(encoding) => Some(encoding),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Marc8 => "MARC-8",
            Self::Iso5426 => "ISO 5426",
            Self::Other(encoding) => encoding.name(),
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Decoded {
        match self {
            Self::Marc8 => iso2022::decode(bytes, iso2022::ANSEL),
            Self::Iso5426 => iso2022::decode(bytes, iso2022::ISO_5426),
            Self::Other(encoding) => {
                let (text, has_faults) = encoding.decode_without_bom_handling(bytes);
                Decoded {
                    text: text.into(),
                    faults: has_faults.into(),
                    ..Decoded::default()
                }
            }
        }
    }
}

/// A record from a text file, which is in Unicode by custom whatever its leader says.
pub(super) fn text_record(leader: &[u8], fields: &Fields<'_>, given: Option<Charset>) -> Record {
    decode(leader, fields, given, false)
}

pub(super) fn record(leader: &[u8], fields: &Fields<'_>, given: Option<Charset>) -> Record {
    decode(leader, fields, given, true)
}

fn decode(leader: &[u8], fields: &Fields<'_>, given: Option<Charset>, has_claim: bool) -> Record {
    let says_unicode = leader.get(9) == Some(&b'a');
    // MARC-8 reaches other scripts by escape sequences and references, which are ASCII.
    let is_legacy = |content: &[u8]| match content.is_ascii() {
        true => {
            let has_reference =
                || memchr::memchr_iter(b'&', content).any(|at| content[at..].starts_with(b"&#x"));
            memchr::memchr(0x1B, content).is_some() || has_claim && !says_unicode && has_reference()
        }
        false => str::from_utf8(content).is_err(),
    };
    let legacy: Vec<&[u8]> = fields
        .iter()
        .map(|field| field.1)
        .filter(|c| is_legacy(c))
        .collect();
    let as_utf8 = |content| {
        str::from_utf8(content).map_or_else(|_| String::from_utf8_lossy(content), Into::into)
    };
    let mut record = assemble(leader, fields, as_utf8);
    let is_marc21 = || has_claim && !record.is_unimarc();
    if legacy.is_empty() {
        let is_ascii = || fields.iter().all(|(_, content)| content.is_ascii());
        if !says_unicode && given.is_none() && !is_ascii() && is_marc21() {
            record.warnings.push(
                Diagnostic::warning(
                    "leader says MARC-8, but the record is in UTF-8 and was read so",
                )
                .help("set leader position 09 to \"a\" in the export"),
            );
        }
        return record;
    }

    let own = if record.is_unimarc() {
        Charset::Iso5426
    } else {
        Charset::Marc8
    };
    let charset = given.unwrap_or_else(|| choose(own, &legacy.join(&0x1F)));
    let warning = match charset {
        _ if given.is_some() || charset == Charset::Other(UTF_8) => None,
        Charset::Other(encoding) => Some(guessed("record", encoding)),
        _ => (says_unicode && is_marc21()).then(|| {
            Diagnostic::warning("leader says UTF-8, but the record is in MARC-8 and was read so")
                .help("export it as UTF-8; if its letters are wrong, name its code page with --encoding")
        }),
    };
    let mut faults = 0;
    record = assemble(leader, fields, |content| match is_legacy(content) {
        true => {
            let decoded = charset.decode(content);
            faults += decoded.faults;
            decoded.text.into()
        }
        false => as_utf8(content),
    });
    record.warnings.extend(warning);
    if faults > 0 {
        let field = record
            .fields()
            .find(|field| field.content.contains('\u{FFFD}'));
        let summary = format!(
            "some bytes are not {}, and are shown as \u{FFFD}",
            charset.name()
        );
        let warning = Diagnostic::warning(summary).field(field.map_or("", |field| field.tag));
        record
            .warnings
            .push(warning.help("mend the field, or name the encoding with --encoding"));
    }
    record
}

fn assemble<'a>(
    leader: &[u8],
    fields: &Fields<'a>,
    mut decode: impl FnMut(&'a [u8]) -> Cow<'a, str>,
) -> Record {
    let mut record = Record::default();
    record.leader = String::from_utf8_lossy(leader).into_owned();
    record.reserve(
        fields.len(),
        fields.iter().map(|(_, content)| content.len()).sum(),
    );
    for (tag, content) in fields {
        record.push(str::from_utf8(tag).unwrap_or("???"), &decode(content));
    }
    record
}

/// The format's own character set, unless the bytes make little sense in it.
fn choose(own: Charset, bytes: &[u8]) -> Charset {
    let decoded = own.decode(bytes);
    let makes_sense = (decoded.faults + decoded.doubts) * 4 <= decoded.beyond_ascii;
    // In a Latin code page, this would be a small letter among capitals.
    let is_odd = |three: &[u8]| {
        three[1] >= 0xE0 && three[0].is_ascii_uppercase() && three[2].is_ascii_uppercase()
    };
    let has_odd_case = bytes.windows(3).any(is_odd);
    match () {
        () if bytes.contains(&0x1B) => own,
        () if is_mostly_utf8(bytes) => Charset::Other(UTF_8),
        () if makes_sense || decoded.faults == 0 && has_odd_case => own,
        () => Charset::Other(guess(bytes)),
    }
}

pub(super) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    // Text in a double-byte code page is often valid by chance.
    valid > invalid * 2
}

/// The code page that text which is not UTF-8 is most likely in.
pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    // A few letters are too little to tell by.
    if bytes.iter().filter(|byte| !byte.is_ascii()).count() < 6 {
        return encoding_rs::WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

pub(super) fn guessed(what: &str, encoding: &'static Encoding) -> Diagnostic {
    let name = encoding.name();
    Diagnostic::warning(format!(
        "{what} is not in UTF-8, and was read as {name}, which is a guess"
    ))
    .help(format!(
        "check its letters, and name the encoding, as in --encoding {name}"
    ))
}
