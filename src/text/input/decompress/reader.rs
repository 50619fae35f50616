//! The text of a file that may be compressed.

use std::boxed::Box;
use std::io::{self, Read};
use std::{fmt, mem};

use super::format::{Damage, Declined, Format};
use super::member::Member;
use super::source::Source;

/// Reads the bytes inside gzip, xz, zstd or bzip2, which it tells by their start, and any other
/// bytes as they are.
///
/// A file may be several members end to end, with zeros after any, as a tape pads them. Anything else
/// after a member is an error, so that no text is lost in silence. A member's checksum is tested
/// at its end, so trust the text only once a read has given 0.
///
/// For damage, [`Error::from`](crate::Error::from) turns the `io::Error` into
/// [`Damaged`](crate::ErrorKind::Damaged). A file that asks for too much memory (an xz dictionary of
/// over 256 MiB, a zstd window of over 128 MiB) or for a zstd dictionary gives
/// [`io::ErrorKind::Unsupported`]. The source's own errors come back as they are. Nothing follows an
/// error.
///
/// ```
/// use treerank::NewickReader;
/// use treerank::text::Decompressor;
///
/// let zstd = b"\x28\xb5\x2f\xfd\x20\x06\x31\0\0(a,b);";
/// for file in [&zstd[..], b"(a,b);"] {
///     let tree = NewickReader::new(Decompressor::new(file)).next().unwrap()?;
///     assert_eq!(tree.to_string(), "(a,b);");
/// }
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct Decompressor<R: Read>(State<R>);

enum State<R: Read> {
    Unread(Source<R>),
    Plain(Source<R>),
    Between(Format, Source<R>),
    /// In the member that begins at this offset.
    Within(Format, u64, Box<Member<R>>),
    Ended,
    Failed,
}

impl<R: Read> Decompressor<R> {
    /// Nothing is read yet. The source needs no `BufReader`.
    pub fn new(source: R) -> Self {
        Self(State::Unread(Source::new(source)))
    }
}

impl<R: Read> Read for Decompressor<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            let read;
            (self.0, read) = mem::replace(&mut self.0, State::Failed).step(buffer)?;
            if let Some(len) = read {
                return Ok(len);
            }
        }
        Ok(0)
    }
}

impl<R: Read> State<R> {
    /// The next state, and the result of the read if it has one yet.
    fn step(self, buffer: &mut [u8]) -> io::Result<(Self, Option<usize>)> {
        Ok(match self {
            Self::Unread(mut source) => {
                match own_error(&mut source, |source| {
                    source.peek(Format::MAGIC_LEN).map(Format::of)
                })? {
                    Some(format) => (Self::Between(format, source), None),
                    None => (Self::Plain(source), None),
                }
            }
            Self::Plain(mut source) => {
                let len = own_error(&mut source, |source| source.read(buffer))?;
                (Self::Plain(source), Some(len))
            }
            Self::Between(format, source) => (Self::next_member(format, source)?, None),
            Self::Within(format, offset, mut member) => match member.read(buffer) {
                Ok(0) => (Self::Between(format, member.into_source()), None),
                Ok(len) => (Self::Within(format, offset, member), Some(len)),
                Err(error) => return Err(explain(error, format, offset, member.into_source())),
            },
            Self::Ended => (Self::Ended, Some(0)),
            Self::Failed => return Err(io::Error::other("an earlier read failed")),
        })
    }

    fn next_member(format: Format, mut source: Source<R>) -> io::Result<Self> {
        let header = own_error(&mut source, |source| {
            source.skip_zeros()?;
            let bytes = source.peek(Member::<R>::HEADER_LEN)?;
            Ok(bytes[..bytes.len().min(Member::<R>::HEADER_LEN)].to_vec())
        })?;
        match Format::of(&header) {
            _ if header.is_empty() => Ok(Self::Ended),
            Some(found) if found == format => {
                Ok(Self::Within(format, source.offset, Member::new(format, &header, source).into()))
            }
            _ => Err(format.damaged(source.offset, Damage::StrayBytes)),
        }
    }
}

/// What `read` gives, with the stream's own error in place of the one that stands for it.
fn own_error<R, T>(
    source: &mut Source<R>,
    read: impl FnOnce(&mut Source<R>) -> io::Result<T>,
) -> io::Result<T> {
    read(source).map_err(|error| source.failure.take().unwrap_or(error))
}

/// The true cause of a decoder's error in the member at `offset`.
fn explain<R>(error: io::Error, format: Format, offset: u64, source: Source<R>) -> io::Error {
    match source.failure {
        Some(failure) => failure,
        None if error.get_ref().is_some_and(|inner| inner.is::<Declined>()) => error,
        None if source.is_exhausted => format.damaged(offset, Damage::Cut),
        None => format.damaged(offset, Damage::Changed),
    }
}

impl<R: Read> fmt::Debug for Decompressor<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decompressor").finish_non_exhaustive()
    }
}
