//! Reads an archive's blocks in order and checks their stored bytes. After damage it finds the next
//! intact block.

use std::io::Read;
use std::vec::Vec;

use super::layout::{
    self, BLOCK_MARK, Head, INDEX_MARK, Index, MOST_HEAD_LEN, Place, START, Summary,
};
use crate::error::{ErrorKind, Result};

const CUT_SHORT: &str = "the file is cut short";

/// A block whose stored bytes are intact.
pub(super) struct Frame {
    pub head: Head,
    pub place: Place,
    pub streams: Vec<u8>,
}

#[derive(PartialEq)]
enum State {
    Start,
    /// A block or the index should come next.
    InStep,
    Searching,
    Ended,
}

pub(super) struct Frames<R> {
    source: R,
    buffer: Vec<u8>,
    /// Where the unread bytes begin, in the buffer and in the file.
    start: usize,
    offset: u64,
    state: State,
    /// The number and first tree of the block that should come next.
    expected: (u64, u64),
    /// `None` after damage.
    index: Option<Index>,
    /// The bytes of damaged blocks that have been searched again.
    reread: u64,
    pub summary: Summary,
}

impl<R: Read> Frames<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            start: 0,
            offset: 0,
            state: State::Start,
            expected: (0, 0),
            index: Some(Index::default()),
            reread: 0,
            summary: Summary::default(),
        }
    }

    /// Starts at a block, where `source` stands.
    pub fn at(source: R, place: &Place) -> Self {
        let expected = (place.block, place.trees.start);
        Self {
            offset: place.offset,
            state: State::InStep,
            expected,
            index: None,
            ..Self::new(source)
        }
    }

    /// The next `len` bytes, or as many as there are. Memory grows only as they arrive.
    fn peek(&mut self, len: u64) -> Result<&[u8]> {
        let held = (self.buffer.len() - self.start) as u64;
        if held < len {
            self.buffer.drain(..core::mem::take(&mut self.start));
            self.source.by_ref().take(len - held).read_to_end(&mut self.buffer)?;
        }
        let held = &self.buffer[self.start..];
        Ok(&held[..len.min(held.len() as u64) as usize])
    }

    fn skip(&mut self, len: usize) {
        self.start += len;
        self.offset += len as u64;
        self.summary.stored_bytes = self.offset;
    }

    /// The next intact block, or what is wrong before it. `None` at the end.
    pub fn next(&mut self) -> Result<Option<Frame>> {
        let next = self.advance();
        if let Err(error) = &next {
            let findable =
                matches!(error.kind(), ErrorKind::Damaged { .. } | ErrorKind::NotAnArchive);
            (self.index, self.state) =
                (None, if findable { State::Searching } else { State::Ended });
        }
        next
    }

    fn advance(&mut self) -> Result<Option<Frame>> {
        if self.state == State::Start {
            layout::check_start(self.peek(START.len() as u64)?)?;
            self.skip(START.len());
            self.state = State::InStep;
        }
        let found = match self.state {
            State::Searching => self.search()?,
            State::InStep => self.head()?,
            _ => None,
        };
        let Some((head, len)) = found else {
            self.state = State::Ended;
            return Ok(None);
        };
        self.skip(len);
        let (place, total) = (head.place(self.offset - len as u64), head.streams_len());
        let streams = self.peek(total)?;
        let held = streams.len();
        if held as u64 != total || crc32fast::hash(streams) != head.streams_crc {
            // Bytes may have been lost, so the next block can begin inside this one. Looking there
            // is rationed, so that all of it takes linear time.
            self.reread += held as u64;
            if self.reread > 4 * (self.offset + held as u64) {
                self.skip(held);
            }
            let cut = (held as u64) < total;
            return Err(place.damaged(if cut { CUT_SHORT } else { "its bytes have changed" }));
        }
        let streams = streams.to_vec();
        self.skip(held);
        (self.state, self.expected) = (State::InStep, (place.block + 1, place.trees.end));
        self.index.iter_mut().for_each(|index| index.add(len as u64 + total, head.trees));
        self.summary.add(&head);
        Ok(Some(Frame { head, place, streams }))
    }

    /// The head that should come next. `None` if the index comes, and then the end.
    fn head(&mut self) -> Result<Option<(Head, usize)>> {
        let (offset, (block, first)) = (self.offset, self.expected);
        let place = Place { offset, block, trees: first..u64::MAX };
        let bytes = self.peek(MOST_HEAD_LEN as u64)?;
        match Head::parse(bytes) {
            Some((head, _)) if (head.block, head.first_tree) != (block, first) => {
                return Err(place.damaged("it is missing or out of order"));
            }
            Some(found) => return Ok(Some(found)),
            None => {}
        }
        let (held, is_index) = (bytes.len(), bytes.starts_with(INDEX_MARK));
        let Some(index) = &self.index else {
            return if is_index {
                self.search()
            } else {
                Err(place.damaged("its head has changed"))
            };
        };
        let own = index.to_bytes()?;
        let found = self.peek(own.len() as u64 + 1)?;
        let wrong = found.iter().zip(&own).filter(|(found, own)| found != own).count();
        match (wrong, found.len().cmp(&own.len())) {
            (0, core::cmp::Ordering::Equal) => self.skip(own.len()),
            (0, core::cmp::Ordering::Greater) => {
                return Err(layout::damaged(
                    offset + own.len() as u64,
                    "bytes follow the end mark",
                ));
            }
            (0, _) if is_index => return Err(layout::damaged(offset, "the index is cut short")),
            (0, _) => return Err(place.damaged(CUT_SHORT)),
            _ if is_index || (wrong == 1 && found.len() == own.len()) => {
                return Err(layout::damaged(offset, "the index or the end mark has changed"));
            }
            _ if held < MOST_HEAD_LEN => {
                return Err(place.damaged("its head is cut short or has changed"));
            }
            _ => return Err(place.damaged("its head has changed")),
        }
        Ok(None)
    }

    /// The next intact head at any offset.
    fn search(&mut self) -> Result<Option<(Head, usize)>> {
        loop {
            let bytes = self.peek(MOST_HEAD_LEN as u64)?;
            if bytes.is_empty() {
                return Ok(None);
            } else if let Some(found) = Head::parse(bytes) {
                return Ok(Some(found));
            }
            if self.buffer.len() - self.start < 2 * MOST_HEAD_LEN {
                self.peek(1 << 16)?;
            }
            let rest = &self.buffer[self.start + 1..];
            self.skip(1 + memchr::memchr(BLOCK_MARK[0], rest).unwrap_or(rest.len()));
        }
    }
}
