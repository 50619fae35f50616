//! Reading an archive from start to end.

use std::io::{self, BufRead, Read, Write};
use std::vec::Vec;

use super::decode::decode;
use super::frames::Frames;
use super::layout::Summary;
use super::options::Options;
use super::pool::Pool;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::text::NewickReader;

/// Reads an archive's text through [`Read`], or its [`trees`](Self::trees).
///
/// Only text whose checksums hold is given out. An [`io::Error`] from here converts with `into` to
/// the [`Error`] that caused it, and every later read fails too.
pub struct Reader<R> {
    frames: Frames<R>,
    pool: Pool<Vec<u8>>,
    limits: Limits,
    text: io::Cursor<Vec<u8>>,
    failed: bool,
}

impl<R: Read> Reader<R> {
    /// A reader with the default options.
    pub fn new(source: R) -> Self {
        Self::with_options(source, Options::new())
    }

    /// A reader with other limits or more threads.
    pub fn with_options(source: R, options: Options) -> Self {
        let (frames, pool) = (Frames::new(source), Pool::new(options.threads));
        Self { frames, pool, limits: options.limits, text: io::Cursor::default(), failed: false }
    }

    /// The trees in order. A malformed one that was kept as text is an error, and the rest follow.
    pub fn trees(self) -> NewickReader<Self> {
        let limits = self.limits;
        NewickReader::with_limits(self, limits)
    }

    /// Reads to the end, checking the stored bytes but decoding nothing, and sums up the archive.
    /// After all the text has been read, it costs nothing.
    pub fn summary(mut self) -> Result<Summary> {
        self.check_usable()?;
        while self.pool.next().transpose()?.is_some() {}
        while self.frames.next()?.is_some() {}
        Ok(self.frames.summary)
    }

    /// Writes the text of every intact block that is still unread to `out`, with or without the
    /// index, and tells `damage` what is wrong with the rest. The summary counts what was intact.
    pub fn salvage(
        mut self,
        mut out: impl Write,
        mut damage: impl FnMut(Error),
    ) -> Result<Summary> {
        io::copy(&mut self.text, &mut out)?;
        let mut strange = None;
        while let Some(next) = self.next_text() {
            match next {
                Ok(text) => {
                    let cause = "the file's header has changed";
                    strange
                        .take()
                        .into_iter()
                        .for_each(|_| damage(super::layout::damaged(0, cause)));
                    out.write_all(&text)?;
                }
                Err(error) => match error.kind() {
                    ErrorKind::NotAnArchive => strange = Some(error),
                    ErrorKind::Damaged { .. } => damage(error),
                    _ => return Err(error),
                },
            }
        }
        out.flush()?;
        strange.map_or(Ok(self.frames.summary), Err)
    }

    fn next_text(&mut self) -> Option<Result<Vec<u8>>> {
        while !self.pool.is_full()
            && let Some(frame) = self.frames.next().transpose()
        {
            let (limits, failed) = (self.limits, frame.is_err());
            self.pool.start(move || Ok(decode(&frame?, &limits)?.into_original()));
            if failed {
                break;
            }
        }
        self.pool.next()
    }

    fn check_usable(&self) -> io::Result<()> {
        if self.failed {
            return Err(io::Error::other("an earlier read from this archive failed"));
        }
        Ok(())
    }
}

impl<R: Read> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.check_usable()?;
        while self.text.fill_buf()?.is_empty()
            && let Some(text) = self.next_text()
        {
            self.failed = text.is_err();
            self.text = io::Cursor::new(text?);
        }
        self.text.fill_buf()
    }

    fn consume(&mut self, len: usize) {
        self.text.consume(len);
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.text.read(buffer)
    }
}

impl<R> core::fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Reader").finish_non_exhaustive()
    }
}
