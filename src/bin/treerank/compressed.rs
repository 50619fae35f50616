//! Reading gzip, xz, zstd and bzip2. A file may be several members end to end, and then zeros, as
//! a tape pads it. Anything else after a member is an error, so that no text is lost in silence.

use std::io::{self, BufRead, BufReader, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub const EXTENSIONS: [&str; 4] = ["gz", "xz", "zst", "bz2"];
/// The bytes that tell the formats from each other and from text.
pub const MAGIC_LEN: u64 = 10;

/// The most memory that a header may ask for, in KiB. `xz -9` takes a quarter of it.
const MOST_XZ_MEMORY: u32 = 260 << 10;

type Source = BufReader<Box<dyn Read>>;

#[derive(Clone, Copy)]
pub enum Format {
    Gzip,
    Xz,
    Zstd,
    Bzip2,
}

impl Format {
    /// The format of a file that begins with these bytes.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // A frame, or one that is to be skipped.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            // A name could begin so, and therefore the mark of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', mark @ ..] => {
                matches!(mark, b"1AY&SY" | b"\x17rE8P\x90").then_some(Self::Bzip2)
            }
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
        }
    }

    pub fn decompress(self, bytes: Box<dyn Read>) -> impl Read {
        Members { format: self, state: State::Between(BufReader::with_capacity(1 << 16, bytes)) }
    }

    /// Begins to read the member at which `source` stands.
    fn open(self, source: Source) -> io::Result<State> {
        Ok(State::Within(match self {
            Self::Gzip => Box::new(GzDecoder::new(source)),
            Self::Xz => Box::new(XzReader::new_mem_limit(source, true, MOST_XZ_MEMORY)),
            Self::Bzip2 => Box::new(BzDecoder::new(source)),
            Self::Zstd => return open_zstd(source),
        }))
    }
}

/// The decoder of one member.
trait Member: Read {
    /// Gives back the source after the member's end.
    fn close(self: Box<Self>) -> io::Result<Source>;
}

impl Member for GzDecoder<Source> {
    fn close(self: Box<Self>) -> io::Result<Source> {
        Ok(self.into_inner())
    }
}

impl Member for XzReader<Source> {
    fn close(self: Box<Self>) -> io::Result<Source> {
        Ok(self.into_inner())
    }
}

impl Member for BzDecoder<Source> {
    fn close(self: Box<Self>) -> io::Result<Source> {
        Ok(self.into_inner())
    }
}

struct ZstdFrame {
    decoder: FrameDecoder,
    source: Source,
}

impl Read for ZstdFrame {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoder.can_collect() == 0 && !self.decoder.is_finished() {
            let one_block = BlockDecodingStrategy::UptoBlocks(1);
            self.decoder.decode_blocks(&mut self.source, one_block).map_err(io::Error::other)?;
        }
        self.decoder.read(buffer)
    }
}

impl Member for ZstdFrame {
    /// The decoder works out the checksum, but leaves the test to its caller.
    fn close(self: Box<Self>) -> io::Result<Source> {
        match self.decoder.get_checksum_from_data() {
            stored @ Some(_) if stored != self.decoder.get_calculated_checksum() => {
                Err(io::Error::other("the text does not match its checksum"))
            }
            _ => Ok(self.source),
        }
    }
}

fn open_zstd(mut source: Source) -> io::Result<State> {
    let mut decoder = FrameDecoder::new();
    match decoder.init(&mut source) {
        Ok(()) => Ok(State::Within(Box::new(ZstdFrame { decoder, source }))),
        Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
            length,
            ..
        })) => {
            let skipped = io::copy(&mut source.by_ref().take(length.into()), &mut io::sink())?;
            let is_whole = skipped == u64::from(length);
            is_whole.then_some(State::Between(source)).ok_or(io::ErrorKind::UnexpectedEof.into())
        }
        Err(error) => Err(io::Error::other(error)),
    }
}

enum State {
    Between(Source),
    Within(Box<dyn Member>),
    Ended,
    Failed,
}

struct Members {
    format: Format,
    state: State,
}

impl Members {
    fn read_on(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.state = match std::mem::replace(&mut self.state, State::Failed) {
                State::Within(mut member) => match member.read(buffer)? {
                    0 if !buffer.is_empty() => State::Between(member.close()?),
                    len => {
                        self.state = State::Within(member);
                        return Ok(len);
                    }
                },
                State::Between(mut source) => match source.fill_buf()?.first() {
                    None | Some(0) => skip_padding(source).map(|()| State::Ended)?,
                    Some(_) => self.format.open(source)?,
                },
                State::Ended => {
                    self.state = State::Ended;
                    return Ok(0);
                }
                State::Failed => return Err(io::Error::other("an earlier read failed")),
            };
        }
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let name = self.format.name();
        self.read_on(buffer)
            .map_err(|error| io::Error::other(format!("cannot read it as {name}: {error}")))
    }
}

fn skip_padding(source: Source) -> io::Result<()> {
    match source.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()? {
        Some(_) => Err(io::Error::other("other bytes follow the zeros at its end")),
        None => Ok(()),
    }
}
