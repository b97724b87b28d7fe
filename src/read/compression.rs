//! Undoes gzip, bzip2, xz and zstd, within a limit on how far data may expand.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::rc::Rc;

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// How much of a file its format is told from.
pub(super) const HEAD: usize = 1 << 16;

/// How many times over a file may be compressed.
const MAX_LAYERS: usize = 3;

/// The most that xz may take for its dictionary, in KiB. Its highest preset takes a quarter.
const XZ_MEMORY: u32 = 256 << 10;

pub(crate) type Stream<'a> = Box<dyn Read + 'a>;

/// A stream with nothing compressed about it.
pub(crate) struct Unpacked<'a> {
    pub(super) head: Vec<u8>,
    /// All of it, the head too.
    pub(super) stream: Stream<'a>,
    pub(super) expansion: Expansion,
}

/// Counts a file's bytes, and all that comes out of them, through any layers and archives.
#[derive(Clone, Default)]
pub(super) struct Expansion {
    packed: Rc<Cell<u64>>,
}

/// How far compressed data may expand. MARCXML, the most repetitive, reaches some 40 times.
pub(super) fn expansion_limit(compressed: u64) -> u64 {
    compressed.saturating_mul(250).max(64 << 20)
}

impl<'a> Unpacked<'a> {
    pub fn new(stream: Stream<'a>) -> io::Result<Self> {
        let expansion = Expansion::default();
        let stream = Box::new(Counted {
            stream,
            count: expansion.packed.clone(),
            packed: None,
        });
        Self::within(stream, expansion, &Rc::default())
    }

    /// `expanded` counts what the streams of one archive have given together.
    pub(super) fn within(
        stream: Stream<'a>,
        expansion: Expansion,
        expanded: &Rc<Cell<u64>>,
    ) -> io::Result<Self> {
        let (mut head, mut stream) = peek(stream)?;
        for _ in 0..MAX_LAYERS {
            let (name, decoder): (_, Stream<'a>) = match head[..] {
                [0x1F, 0x8B, ..] => ("gzip", Box::new(flate2::read::MultiGzDecoder::new(stream))),
                [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => {
                    ("bzip2", Box::new(bzip2::read::MultiBzDecoder::new(stream)))
                }
                [0xFD, b'7', b'z', b'X', b'Z', ..] => (
                    "xz",
                    Box::new(lzma_rust2::XzReader::new_mem_limit(
                        BufReader::new(stream),
                        true,
                        XZ_MEMORY,
                    )),
                ),
                [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                    ("zstd", Box::new(Zstd::new(stream)))
                }
                _ => break,
            };
            (head, stream) = peek(expansion.limited(decoder, expanded)).map_err(|error| {
                io::Error::new(
                    io::ErrorKind::InvalidData,
                    format!("the {name} data is damaged: {error}"),
                )
            })?;
        }
        Ok(Self {
            head,
            stream,
            expansion,
        })
    }
}

impl Expansion {
    pub fn limited<'a>(&self, stream: Stream<'a>, expanded: &Rc<Cell<u64>>) -> Stream<'a> {
        Box::new(Counted {
            stream,
            count: expanded.clone(),
            packed: Some(self.packed.clone()),
        })
    }
}

struct Counted<'a> {
    stream: Stream<'a>,
    count: Rc<Cell<u64>>,
    /// The bytes that it has expanded from, if it has.
    packed: Option<Rc<Cell<u64>>>,
}

impl Read for Counted<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(out)?;
        self.count.set(self.count.get() + length as u64);
        match &self.packed {
            Some(packed) if self.count.get() > expansion_limit(packed.get()) => Err(
                io::Error::other("it expands to over 250 times its size; unpack it first"),
            ),
            _ => Ok(length),
        }
    }
}

/// Reads every frame, as parallel compressors write several, and checks each one's checksum.
struct Zstd<'a> {
    source: BufReader<Stream<'a>>,
    decoder: FrameDecoder,
    is_in_frame: bool,
}

impl<'a> Zstd<'a> {
    fn new(stream: Stream<'a>) -> Self {
        Self {
            source: BufReader::new(stream),
            decoder: FrameDecoder::new(),
            is_in_frame: false,
        }
    }

    fn start_frame(&mut self) -> io::Result<()> {
        match self.decoder.init(&mut self.source) {
            Ok(()) => self.is_in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                io::copy(
                    &mut self.source.by_ref().take(length.into()),
                    &mut io::sink(),
                )?;
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl Read for Zstd<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                if self.source.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.decoder.can_collect() > 0 {
                return self.decoder.read(out);
            } else if self.decoder.is_finished() {
                self.is_in_frame = false;
                let given = self.decoder.get_checksum_from_data();
                if given.is_some() && given != self.decoder.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum is wrong"));
                }
            } else {
                let one = BlockDecodingStrategy::UptoBlocks(1);
                self.decoder
                    .decode_blocks(&mut self.source, one)
                    .map_err(io::Error::other)?;
            }
        }
    }
}

/// The start of a stream, and the whole stream again. An error after the first byte is kept for
/// the reader, which can use what came before it.
pub(super) fn peek<'a>(mut stream: Stream<'a>) -> io::Result<(Vec<u8>, Stream<'a>)> {
    struct Failure(Option<io::Error>);
    impl Read for Failure {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            self.0.take().map_or(Ok(0), Err)
        }
    }

    let mut head = Vec::new();
    let rest: Stream<'a> = match stream.by_ref().take(HEAD as u64).read_to_end(&mut head) {
        Ok(_) => stream,
        Err(error) if head.is_empty() => return Err(error),
        Err(error) => Box::new(Failure(Some(error))),
    };
    Ok((head.clone(), Box::new(Cursor::new(head).chain(rest))))
}
