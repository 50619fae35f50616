//! The decoder of one member, in any format.

use std::io::{self, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::format::Format;
use super::source::Source;
use super::xz::Xz;
use super::zstd::Zstd;

#[expect(clippy::large_enum_variant, reason = "there is one at a time, in a box")]
pub(super) enum Member<R: Read> {
    Gzip(GzDecoder<Source<R>>),
    Xz(Xz<R>),
    Zstd(Zstd, Source<R>),
    Bzip2(BzDecoder<Source<R>>),
}

impl<R: Read> Member<R> {
    /// The most bytes that any format looks at before it begins.
    pub const HEADER_LEN: usize = Xz::<R>::HEADER_LEN;

    /// The member at which `source` stands, and which begins with `header`.
    pub fn new(format: Format, header: &[u8], source: Source<R>) -> Self {
        match format {
            Format::Gzip => Self::Gzip(GzDecoder::new(source)),
            Format::Xz => Self::Xz(Xz::new(header, source)),
            Format::Zstd => Self::Zstd(Zstd::new(header), source),
            Format::Bzip2 => Self::Bzip2(BzDecoder::new(source)),
        }
    }

    /// Gives 0 at the member's end, once all its checks have passed. `buffer` is not empty.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Gzip(decoder) => decoder.read(buffer),
            Self::Xz(decoder) => decoder.read(buffer),
            Self::Zstd(decoder, source) => decoder.read(source, buffer),
            Self::Bzip2(decoder) => decoder.read(buffer),
        }
    }

    pub fn into_source(self) -> Source<R> {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_source(),
            Self::Zstd(_, source) => source,
            Self::Bzip2(decoder) => decoder.into_inner(),
        }
    }
}
