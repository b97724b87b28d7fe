//! An opened source: uncompressed, of a known format, and in UTF-8 if it is text.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::string::FromUtf8Error;
use std::sync::Arc;

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::charset::doubled;
use super::compression::{HEAD, Stream, Unpacked, peek};
use super::{InputFormat, charset, detect};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::{Error, ErrorKind, Result};

const MAX_WHOLE: u64 = 1 << 30;

pub(crate) struct Input<'a> {
    pub name: Arc<str>,
    pub path: Option<PathBuf>,
    pub format: InputFormat,
    pub reader: Box<dyn BufRead + 'a>,
}

impl<'a> Input<'a> {
    pub fn open(
        path: &Path,
        format: Option<InputFormat>,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self> {
        let file = File::open(path).map_err(Error::io("read", path))?;
        let name = path.display().to_string();
        let input = Self::new(
            &name,
            Self::unpack(&name, Box::new(file))?,
            format,
            encoding,
        )?;
        Ok(Self {
            path: Some(path.to_owned()),
            ..input
        })
    }

    pub fn unpack(name: &str, stream: Stream<'a>) -> Result<Unpacked<'a>> {
        Unpacked::new(stream).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidData => Error::data(error).about(name),
            _ => Error::io("read", name.as_ref())(error),
        })
    }

    pub fn new(
        name: &str,
        unpacked: Unpacked<'a>,
        format: Option<InputFormat>,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self> {
        let Unpacked {
            mut head,
            mut stream,
            ..
        } = unpacked;
        // ISO 2709 counts bytes and can change encoding between records, so its reader decodes.
        let format = format.or_else(|| detect::binary_format(&head, name));
        if !matches!(format, Some(InputFormat::Marc | InputFormat::Xlsx)) {
            let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
            let encoding = marked.or(encoding).or_else(|| evident_encoding(&head));
            let mut decoder = DecodeReaderBytesBuilder::new();
            // Bad UTF-8 is passed on for the parser to report, not replaced in silence.
            decoder
                .encoding(encoding.filter(|&e| e != UTF_8))
                .utf8_passthru(true)
                .strip_bom(true);
            (head, stream) =
                peek(Box::new(decoder.build(stream))).map_err(Error::io("read", name.as_ref()))?;
        }

        if head.trim_ascii().is_empty() && head.len() < HEAD {
            return Err(
                Error::new(ErrorKind::Format, format_args!("{name}: the file is empty"))
                    .with_help("check that the export ran to its end"),
            );
        }
        let format = format
            .map_or_else(|| detect::format(&head, name), Ok)
            .map_err(|e| e.about(name))?;
        let has_lines = match format {
            InputFormat::MarcMaker | InputFormat::Aleph => true,
            InputFormat::Csv | InputFormat::Isbd => !head.contains(&b'\n'),
            _ => false,
        };
        if has_lines
            && head
                .windows(2)
                .any(|pair| pair[0] == b'\r' && pair[1] != b'\n')
        {
            stream = Box::new(super::lines::LineFeeds::new(stream));
        }
        let reader = Box::new(BufReader::with_capacity(1 << 16, stream));
        Ok(Self {
            name: name.into(),
            path: None,
            format,
            reader,
        })
    }

    /// All of a file that cannot be read in parts.
    pub fn bytes(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match self
            .reader
            .by_ref()
            .take(MAX_WHOLE + 1)
            .read_to_end(&mut bytes)
        {
            Ok(length) if length as u64 <= MAX_WHOLE => Ok(bytes),
            Ok(_) => {
                Err(Error::data("the file is larger than 1 GiB").with_help("split it in parts"))
            }
            Err(error) => Err(Error::data(format_args!(
                "the file cannot be read whole: {error}"
            ))),
        }
        .map_err(|error| error.about(&self.name))
    }

    /// All of a text that has no way to declare its encoding.
    pub fn text(&mut self, diagnostics: &mut Diagnostics) -> Result<String> {
        let text = match String::from_utf8(self.bytes()?) {
            Ok(text) => text,
            Err(error) => return Ok(self.not_utf8(&error, diagnostics)),
        };
        let Some(mended) = doubled::mended_text(&text) else {
            return Ok(text);
        };
        diagnostics.push(&Location::in_file(&self.name), doubled::warning("file"));
        Ok(mended)
    }

    fn not_utf8(&self, error: &FromUtf8Error, diagnostics: &mut Diagnostics) -> String {
        let bytes = error.as_bytes();
        if charset::is_mostly_utf8(bytes) {
            let breaks = memchr::memchr_iter(b'\n', &bytes[..error.utf8_error().valid_up_to()]);
            let location = Location::at_line(&self.name, breaks.count() as u64 + 1);
            let warning =
                Diagnostic::warning("some bytes are not UTF-8, and are shown as \u{FFFD}");
            diagnostics.push(&location, warning);
            return String::from_utf8_lossy(bytes).into();
        }
        let encoding = charset::guess(bytes);
        diagnostics.push(
            &Location::in_file(&self.name),
            charset::guessed("file", encoding),
        );
        encoding.decode_without_bom_handling(bytes).0.into()
    }
}

/// The message for a stream that broke off.
pub(crate) fn interrupted(error: &io::Error) -> Diagnostic {
    Diagnostic::error("the file is truncated or damaged, and the rest of it cannot be read")
        .detail(error)
        .help("export or copy it again")
}

/// UTF-16 without a byte-order mark, or what an XML declaration names.
pub(crate) fn evident_encoding(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [1..=255, 0, 1..=255, 0, ..] => return Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => return Some(UTF_16BE),
        _ => {}
    }
    let declaration = head
        .trim_ascii_start()
        .strip_prefix(b"<?xml")?
        .split(|&b| b == b'>')
        .next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after.split(|&b| b == b'"' || b == b'\'').nth(1)?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label(label).filter(|&it| it.is_ascii_compatible() || it == ISO_2022_JP)
}
