//! The text that has arrived and is not yet read, and where in the input it stands.

use alloc::vec::Vec;

use memchr::{memchr2, memchr3, memrchr2};

use super::encoding::{BYTE_ORDER_MARK, Encoding, is_continuation, to_str};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::limits::{Limit, Limits};

/// Less text than this is read again whenever more arrives, which keeps a pipe responsive.
const SHORT: usize = 4096;

/// What a reader has to offer.
pub(crate) enum Next<T> {
    Item(T),
    /// More input is needed.
    More,
    End,
}

impl<T> Next<T> {
    pub fn and_then<U>(self, change: impl FnOnce(T) -> Result<U>) -> Result<Next<U>> {
        Ok(match self {
            Self::Item(item) => Next::Item(change(item)?),
            Self::More => Next::More,
            Self::End => Next::End,
        })
    }
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// The position after `text`. A line ends in LF, CR LF or CR, and `text` does not part a CR LF.
    pub(crate) fn after(mut self, mut text: &[u8]) -> Self {
        if let Some(last) = memrchr2(b'\n', b'\r', text) {
            let ends = memchr::memchr2_iter(b'\n', b'\r', &text[..=last]);
            self.line += ends.filter(|&at| !text[at..].starts_with(b"\r\n")).count() as u64;
            (self.column, text) = (1, &text[last + 1..]);
        }
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        let count = |chunk: &[u8]| chunk.iter().map(|&b| u8::from(!is_continuation(b))).sum::<u8>();
        self.column += text.chunks(128).map(|chunk| u64::from(count(chunk))).sum::<u64>();
        self
    }
}

/// Readers parse [`text`](Self::text) from its start, and try again when more has come.
pub(crate) struct Input {
    pub limits: Limits,
    encoding: Option<Encoding>,
    /// Bytes that wait for the rest of their character.
    raw: Vec<u8>,
    buffer: Vec<u8>,
    start: usize,
    ended: bool,
    position: Position,
    /// How much text was not enough, and whether a `;` or a line end has come since.
    wanting: Option<(usize, bool)>,
    /// Whether a line has been read, or a stream has had no byte at all.
    seen: bool,
    /// The doubts that are not yet taken, and the causes of all so far.
    pub doubts: Vec<Error>,
    doubted: Vec<&'static str>,
}

impl Input {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            encoding: None,
            raw: Vec::new(),
            buffer: Vec::new(),
            start: 0,
            ended: false,
            position: Position::START,
            wanting: None,
            seen: false,
            doubts: Vec::new(),
            doubted: Vec::new(),
        }
    }

    /// An input that is all there.
    pub fn whole(text: &str, limits: Limits) -> Self {
        Self { buffer: text.into(), ended: true, ..Self::new(limits) }
    }

    /// Adds bytes. None at all mark the end.
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    pub fn push(&mut self, bytes: &[u8]) {
        self.buffer.drain(..core::mem::take(&mut self.start));
        self.ended = bytes.is_empty();
        self.raw.extend_from_slice(bytes);
        self.seen |= self.raw.is_empty() && self.encoding.is_none();
        if self.raw.len() >= 2 || self.ended || self.encoding.is_some() {
            let encoding = *self.encoding.get_or_insert_with(|| Encoding::detect(&self.raw));
            let before = self.buffer.len();
            let used = encoding.convert(&self.raw, self.ended, &mut self.buffer);
            self.raw.drain(..used);
            if let Some((_, promising @ false)) = &mut self.wanting {
                let new = &self.buffer[before.saturating_sub(1)..];
                *promising = memchr3(b';', b'\n', b'\r', new).is_some();
            }
        }
    }

    #[cfg(feature = "archive")]
    pub fn encoding(&self) -> Encoding {
        self.encoding.unwrap_or(Encoding::Bytes)
    }

    /// A last CR is held back until it is known whether an LF follows.
    pub fn text(&self) -> &[u8] {
        let text = &self.buffer[self.start..];
        text.strip_suffix(b"\r").filter(|_| !self.ended).unwrap_or(text)
    }

    pub fn ended(&self) -> bool {
        self.ended
    }

    /// The position of the byte `at` of the text.
    pub fn position(&self, at: usize) -> Position {
        self.position.after(&self.text()[..at])
    }

    /// Moves past `len` bytes of the text, and returns them.
    pub fn take(&mut self, len: usize) -> &[u8] {
        self.position = self.position(len);
        self.start += len;
        &self.buffer[self.start - len..self.start]
    }

    /// Fails if `len` bytes from here are more than may be held.
    pub fn check_held(&self, len: usize) -> Result<()> {
        self.limits.check(Limit::BlockBytes, len as u64).map_err(|error| error.at(self.position))
    }

    /// Notes that the text is not enough.
    pub fn want_more<T>(&mut self) -> Result<Next<T>> {
        self.check_held(self.text().len())?;
        self.wanting = Some((self.text().len(), false));
        Ok(Next::More)
    }

    /// The same, for a reader whose item may end anywhere in a line.
    #[cfg(all(feature = "json", feature = "std"))]
    pub fn want_any_more<T>(&mut self) -> Result<Next<T>> {
        let more = self.want_more();
        self.wanting = Some((self.text().len(), true));
        more
    }

    /// Whether to try again. A long text must have doubled, so that all tries take linear time.
    pub fn is_ready(&mut self) -> bool {
        let len = self.text().len();
        let ready = self.wanting.is_none_or(|(wanting, promising)| {
            let worth = promising && (wanting < SHORT || len / 2 >= wanting);
            worth || self.ended || len > self.limits.get(Limit::BlockBytes)
        });
        self.wanting.take_if(|_| ready);
        ready
    }

    pub fn has_doubted(&self, cause: &str) -> bool {
        self.doubted.contains(&cause)
    }

    /// Notes that the text may not mean what it is read as, unless that cause is known.
    pub fn doubt(&mut self, doubt: Error) {
        if let ErrorKind::Syntax { cause } = *doubt.kind()
            && !self.has_doubted(cause)
        {
            self.doubted.push(cause);
            self.doubts.push(doubt);
        }
    }

    /// The next line.
    pub fn any_line(&mut self) -> Result<Next<Line>> {
        if !self.is_ready() {
            return Ok(Next::More);
        }
        let text = self.text();
        let len = match line_len(text) {
            Some(len) => len,
            None if !self.ended => return self.want_more(),
            None if text.is_empty() => return Ok(Next::End),
            None => text.len(),
        };
        self.check_held(len)?;
        let position = self.position;
        let line = self.take(len);
        let line = to_str(line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line));
        let text = line.trim_end_matches(|c: char| c.is_whitespace() || c == '\x1a');
        let ends_in_cell = text.ends_with([',', ';']) || line[text.len()..].starts_with('\t');
        Ok(Next::Item(Line { text: text.into(), position, ends_in_cell }))
    }

    /// The next line that is not empty or a remark.
    pub fn line(&mut self) -> Result<Next<Line>> {
        loop {
            match self.any_line()? {
                Next::Item(line) if line.is_empty() || line.is_remark() => {}
                next => return Ok(next),
            }
        }
    }

    /// What `read` makes of the next line. If the form writes some tree as an `empty` line, an
    /// input with no other lines is that tree.
    pub fn read_line<T>(
        &mut self,
        empty: bool,
        read: impl FnOnce(&Line, &Limits) -> Result<T>,
    ) -> Result<Next<T>> {
        let line = match self.line()? {
            Next::Item(line) => line,
            Next::More => return Ok(Next::More),
            Next::End if self.seen || !empty => return Ok(Next::End),
            Next::End => Line { text: "".into(), position: Position::START, ends_in_cell: false },
        };
        self.seen = true;
        read(&line, &self.limits).map(Next::Item).map_err(|error| error.at(line.position))
    }

    /// The one item that `next` finds in an input that is all there.
    pub fn only<T>(&mut self, mut next: impl FnMut(&mut Self) -> Result<Next<T>>) -> Result<T> {
        let Next::Item(item) = next(self)? else { return Err(ErrorKind::NoTree.into()) };
        let end = self.position;
        match next(self)? {
            Next::Item(_) => Err(Error::syntax("a second tree follows the first").at(end)),
            _ => Ok(item),
        }
    }
}

/// The length of the first line with its end, if it has one.
pub(crate) fn line_len(text: &[u8]) -> Option<usize> {
    memchr2(b'\n', b'\r', text).map(|at| at + 1 + usize::from(text[at..].starts_with(b"\r\n")))
}

/// A line without its trailing blanks.
pub(crate) struct Line {
    pub text: alloc::string::String,
    pub position: Position,
    /// Whether a separator ended it, as if an empty cell followed.
    pub ends_in_cell: bool,
}

impl Line {
    /// Whether it is blank, or an empty row as a spreadsheet leaves it.
    pub fn is_empty(&self) -> bool {
        self.text.bytes().all(|byte| byte == b',')
    }

    /// Whether it begins with `#` and a blank. A spreadsheet's `#DIV/0!` is no remark.
    pub fn is_remark(&self) -> bool {
        self.text.split_whitespace().next().is_some_and(|first| first.bytes().all(|b| b == b'#'))
    }

    /// The position of `word`, which is a part of this line's text.
    pub fn place(&self, word: &str) -> Position {
        let before = word.as_ptr() as usize - self.text.as_ptr() as usize;
        self.position.after(&self.text.as_bytes()[..before])
    }

    /// An error about `word`, which is a part of this line's text.
    pub fn blame(&self, word: &str, error: Error) -> Error {
        error.named(word).at(self.place(word))
    }
}
