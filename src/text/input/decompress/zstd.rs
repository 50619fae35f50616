//! One frame of zstd.

use std::io::{self, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::format::Declined;

/// The decoder holds as much text as the window has. `zstd -d` has the same limit.
const LONG_WINDOW: Declined = Declined(
    "this zstd file has a window of over 128 MiB; decompress it first, with zstd -dc --long=31",
);
const NEEDS_DICTIONARY: Declined =
    Declined("this zstd file needs its dictionary; decompress it first, with zstd -dc -D");

/// The byte after the magic. With any of these bits in it, the frame declares its text's size.
const DESCRIPTOR_AT: usize = 4;
const DECLARES_SIZE: u8 = 0b1110_0000;

pub(super) struct Zstd {
    decoder: FrameDecoder,
    has_begun: bool,
    declares_size: bool,
    size: u64,
}

impl Zstd {
    pub fn new(header: &[u8]) -> Self {
        let declares_size = header.get(DESCRIPTOR_AT).is_some_and(|bits| bits & DECLARES_SIZE != 0);
        Self { decoder: FrameDecoder::new(), has_begun: false, declares_size, size: 0 }
    }

    pub fn read(&mut self, source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
        if !std::mem::replace(&mut self.has_begun, true) {
            match self.decoder.init(&mut *source) {
                Ok(()) => {}
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => return skip(source, length.into()).map(|()| 0),
                Err(FrameDecoderError::WindowSizeTooBig { .. }) => return Err(LONG_WINDOW.into()),
                Err(FrameDecoderError::DictNotProvided { .. }) => {
                    return Err(NEEDS_DICTIONARY.into());
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        while self.decoder.can_collect() == 0 && !self.decoder.is_finished() {
            let one_block = BlockDecodingStrategy::UptoBlocks(1);
            self.decoder.decode_blocks(&mut *source, one_block).map_err(io::Error::other)?;
        }
        let len = self.decoder.read(buffer)?;
        self.size += len as u64;
        if len == 0 && !self.is_intact() {
            return Err(io::ErrorKind::InvalidData.into());
        }
        Ok(len)
    }

    /// The decoder reads the size and the checksum, but leaves both tests to its caller.
    fn is_intact(&self) -> bool {
        let stored = self.decoder.get_checksum_from_data();
        (stored.is_none() || stored == self.decoder.get_calculated_checksum())
            && (!self.declares_size || self.size == self.decoder.content_size())
    }
}

fn skip(source: &mut impl Read, len: u64) -> io::Result<()> {
    let skipped = io::copy(&mut source.take(len), &mut io::sink())?;
    (skipped == len).then_some(()).ok_or(io::ErrorKind::UnexpectedEof.into())
}
