//! The compressed bytes, buffered.

use std::boxed::Box;
use std::io::{self, BufRead, Read};

const BUFFER_LEN: usize = 1 << 16;

/// A buffered reader that can look ahead, and that remembers what befell the stream, since the
/// decoders blur a failure to read, a cut and bad data into one.
pub(super) struct Source<R> {
    stream: R,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// The bytes that have been consumed.
    pub offset: u64,
    /// A terminal that has told of its end would wait for more if it were asked again.
    ended: bool,
    /// Whether a byte past the end was asked for.
    pub is_exhausted: bool,
    /// The stream's own error. The caller got one that stands for it.
    pub failure: Option<io::Error>,
}

impl<R: Read> Source<R> {
    pub fn new(stream: R) -> Self {
        Self {
            stream,
            buffer: std::vec![0; BUFFER_LEN].into(),
            start: 0,
            end: 0,
            offset: 0,
            ended: false,
            is_exhausted: false,
            failure: None,
        }
    }

    /// The next bytes: at least `len` of them, or all that are left.
    pub fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        while self.end - self.start < len && !self.ended {
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= std::mem::take(&mut self.start);
            match self.stream.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(read) => self.end += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let kind = error.kind();
                    self.failure = Some(error);
                    return Err(kind.into());
                }
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }

    pub fn skip_zeros(&mut self) -> io::Result<()> {
        loop {
            match self.peek(1)?.iter().take_while(|&&byte| byte == 0).count() {
                0 => return Ok(()),
                zeros => self.consume(zeros),
            }
        }
    }
}

impl<R: Read> BufRead for Source<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.is_exhausted = self.peek(1)?.is_empty();
        Ok(&self.buffer[self.start..self.end])
    }

    fn consume(&mut self, len: usize) {
        self.start += len;
        self.offset += len as u64;
    }
}

impl<R: Read> Read for Source<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}
