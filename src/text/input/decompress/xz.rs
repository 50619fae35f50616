//! One stream of xz.

use std::io::{self, BufRead, Read};

use lzma_rust2::{Action, Status, XzReader, XzStream};

use super::format::Declined;
use super::source::Source;

/// The most memory that a header may ask for, in KiB. `xz -9` takes a quarter of it.
const MOST_MEMORY: u32 = 260 << 10;
const TOO_LARGE: Declined =
    Declined("this xz file has a dictionary of over 256 MiB; decompress it first, with xz -dc");

/// The first block's flags, whose low bits count the filters before the last. They follow the
/// stream's header and the block's size, which is 0 if there is no block.
const FLAGS_AT: usize = 13;
const FILTERS_BEFORE_LAST: u8 = 3;

#[expect(clippy::large_enum_variant, reason = "there is one at a time, in a box")]
pub(super) enum Xz<R: Read> {
    /// This decoder compares the blocks with the index, and so sees if they have changed places.
    Checked(XzStream, Source<R>),
    /// Only this one takes a chain of more than two filters.
    Chained(XzReader<Source<R>>),
}

impl<R: Read> Xz<R> {
    /// The bytes that [`new`](Self::new) looks at.
    pub const HEADER_LEN: usize = FLAGS_AT + 1;

    pub fn new(header: &[u8], source: Source<R>) -> Self {
        match header.get(FLAGS_AT - 1..=FLAGS_AT) {
            Some(&[1..=u8::MAX, flags]) if flags & FILTERS_BEFORE_LAST > 1 => {
                Self::Chained(XzReader::new_mem_limit(source, false, MOST_MEMORY))
            }
            _ => Self::Checked(XzStream::new_mem_limit(false, MOST_MEMORY), source),
        }
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = match self {
            Self::Checked(stream, source) => pull(stream, source, buffer),
            Self::Chained(reader) => reader.read(buffer),
        };
        read.map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => TOO_LARGE.into(),
            _ => error,
        })
    }

    pub fn into_source(self) -> Source<R> {
        match self {
            Self::Checked(_, source) => source,
            Self::Chained(reader) => reader.into_inner(),
        }
    }
}

fn pull(stream: &mut XzStream, source: &mut impl BufRead, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        let bytes = source.fill_buf()?;
        let action = if bytes.is_empty() { Action::Finish } else { Action::Run };
        let step = stream.process(bytes, buffer, action)?;
        source.consume(step.bytes_consumed);
        if step.bytes_produced > 0 || step.status == Status::StreamEnd {
            return Ok(step.bytes_produced);
        }
        if action == Action::Finish {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
}
