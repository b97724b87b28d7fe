//! An opened source: uncompressed, of a known format, and in UTF-8 if it is text.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::{InputFormat, charset, detect};
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::{Error, ErrorKind, Result};

/// How much of a file its format is told from.
const HEAD: u64 = 1 << 16;

const MAX_WHOLE: u64 = 1 << 30;

type Stream<'a> = Box<dyn Read + 'a>;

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
        let input = Self::new(
            &path.display().to_string(),
            Box::new(file),
            format,
            encoding,
        )?;
        Ok(Self {
            path: Some(path.to_owned()),
            ..input
        })
    }

    pub fn new(
        name: &str,
        stream: Stream<'a>,
        format: Option<InputFormat>,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self> {
        let (mut head, mut stream) = peek(stream).map_err(Error::io("read", name.as_ref()))?;
        let damaged =
            |error| Error::data(format_args!("{name}: the gzip data is damaged: {error}"));
        if head.starts_with(&[0x1F, 0x8B]) {
            (head, stream) = peek(gunzip(stream)).map_err(damaged)?;
        }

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
            (head, stream) = peek(Box::new(decoder.build(stream))).map_err(damaged)?;
        }

        if head.trim_ascii().is_empty() && head.len() < HEAD as usize {
            return Err(
                Error::new(ErrorKind::Format, format_args!("{name}: the file is empty"))
                    .with_help("check that the export ran to its end"),
            );
        }
        let format = format
            .map_or_else(|| detect::format(&head, name), Ok)
            .map_err(|e| e.about(name))?;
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
        Ok(String::from_utf8(self.bytes()?).unwrap_or_else(|error| {
            if charset::is_mostly_utf8(error.as_bytes()) {
                let breaks = memchr::memchr_iter(
                    b'\n',
                    &error.as_bytes()[..error.utf8_error().valid_up_to()],
                );
                let warning =
                    Diagnostic::warning("some bytes are not UTF-8, and are shown as \u{FFFD}");
                diagnostics.push(
                    &Location::at_line(&self.name, breaks.count() as u64 + 1),
                    warning,
                );
                return String::from_utf8_lossy(error.as_bytes()).into();
            }
            let encoding = charset::guess(error.as_bytes());
            diagnostics.push(
                &Location::in_file(&self.name),
                charset::guessed("file", encoding),
            );
            encoding
                .decode_without_bom_handling(error.as_bytes())
                .0
                .into()
        }))
    }
}

/// How far compressed data may expand. MARCXML, the most repetitive, reaches some 40 times.
pub(super) fn expansion_limit(compressed: u64) -> u64 {
    compressed.saturating_mul(250).max(64 << 20)
}

fn gunzip(stream: Stream<'_>) -> Stream<'_> {
    /// Tells a function the length of each read.
    struct Watched<R, F>(R, F);
    impl<R: Read, F: FnMut(u64) -> io::Result<()>> Read for Watched<R, F> {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            let length = self.0.read(out)?;
            self.1(length as u64).map(|()| length)
        }
    }

    let (compressed, mut expanded) = (Rc::new(Cell::new(0)), 0);
    let counter = compressed.clone();
    let stream = Watched(stream, move |length| {
        counter.set(counter.get() + length);
        Ok(())
    });
    Box::new(Watched(MultiGzDecoder::new(stream), move |length| {
        expanded += length;
        match expanded > expansion_limit(compressed.get()) {
            true => Err(io::Error::other(
                "it expands to over 250 times its size; unpack it first",
            )),
            false => Ok(()),
        }
    }))
}

/// The message for a stream that broke off.
pub(crate) fn interrupted(error: &io::Error) -> Diagnostic {
    Diagnostic::error("the file is truncated or damaged, and the rest of it cannot be read")
        .detail(error)
        .help("export or copy it again")
}

/// The start of a stream, and the whole stream again. An error after the first byte is kept for
/// the reader, which can use what came before it.
fn peek<'a>(mut stream: Stream<'a>) -> io::Result<(Vec<u8>, Stream<'a>)> {
    struct Failure(Option<io::Error>);
    impl Read for Failure {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            self.0.take().map_or(Ok(0), Err)
        }
    }

    let mut head = Vec::new();
    let rest: Stream<'a> = match stream.by_ref().take(HEAD).read_to_end(&mut head) {
        Ok(_) => stream,
        Err(error) if head.is_empty() => return Err(error),
        Err(error) => Box::new(Failure(Some(error))),
    };
    Ok((head.clone(), Box::new(Cursor::new(head).chain(rest))))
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
    Encoding::for_label(label).filter(|encoding| encoding.is_ascii_compatible())
}
