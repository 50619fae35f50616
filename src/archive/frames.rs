//! Reads an archive's blocks in order and checks their stored bytes. After damage it finds the next
//! intact block. Archives that are joined end to end are the *members* of one.

use std::io::Read;
use std::vec::Vec;

use super::layout::{
    self, Before, Head, INDEX_MARK, Index, MARK, MOST_HEAD_LEN, ModelKind, Place, Summary,
};
use super::level::Level;
use crate::base::format::{Format, START_LEN};
use crate::error::{ErrorKind, Result};

const CUT_SHORT: &str = "the file is cut short";

/// A block whose stored bytes are intact.
pub(super) struct Frame {
    pub head: Head,
    pub place: Place,
    /// What the members before its own hold.
    pub base: Before,
    pub streams: Vec<u8>,
}

#[derive(PartialEq)]
enum State {
    /// A member should begin, unless the file ends after another.
    Start,
    /// A block or the index should come next.
    InStep,
    Searching,
    Ended,
}

/// The member that is being read.
#[derive(Default)]
struct Member {
    /// What the members before it hold.
    base: Before,
    /// What it holds so far, which the next block's head must repeat.
    held: Before,
    /// `None` if its start was not seen.
    level: Option<Level>,
    /// `None` after damage.
    index: Option<Index>,
    /// Whether `held` is known to be all of it.
    is_complete: bool,
}

impl Member {
    fn next(&self) -> Self {
        Self { base: self.base.plus(self.held), is_complete: true, ..Self::default() }
    }
}

pub(super) struct Frames<R> {
    source: R,
    buffer: Vec<u8>,
    /// Where the unread bytes begin, in the buffer and in the file.
    start: usize,
    offset: u64,
    state: State,
    member: Member,
    /// Whether damage has hidden how many trees an earlier member had. Later trees are then
    /// numbered as if it ended with its last intact head.
    pub lost_count: bool,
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
            member: Member::default(),
            lost_count: false,
            reread: 0,
            summary: Summary::default(),
        }
    }

    /// Starts at a block, where `source` stands. The members before its own hold `base`.
    pub fn at(source: R, place: &Place, base: Before) -> Self {
        let held =
            Before { blocks: place.block - base.blocks, trees: place.trees.start - base.trees };
        let member = Member { base, held, ..Member::default() };
        Self { offset: place.offset, state: State::InStep, member, ..Self::new(source) }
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
            (self.member.index, self.state) =
                (None, if findable { State::Searching } else { State::Ended });
        }
        next
    }

    fn advance(&mut self) -> Result<Option<Frame>> {
        loop {
            let found = match self.state {
                State::Start => self.begin_member().map(|()| None),
                State::InStep => self.head(),
                State::Searching => self.search(),
                State::Ended => return Ok(None),
            };
            if let Some((head, len)) = found? {
                return self.frame(head, len).map(Some);
            }
        }
    }

    fn begin_member(&mut self) -> Result<()> {
        let offset = self.offset;
        let start = self.peek(START_LEN as u64)?;
        if start.is_empty() && offset > 0 {
            self.state = State::Ended;
            return Ok(());
        }
        let level = layout::check_start(start, offset)?;
        self.skip(START_LEN);
        if level == Level::Fast {
            self.summary.level = level;
        }
        self.lost_count |= offset > 0 && !self.member.is_complete;
        let (level, index) = (Some(level), Some(Index::default()));
        self.member = Member { level, index, is_complete: false, ..self.member.next() };
        self.state = State::InStep;
        Ok(())
    }

    /// The block whose intact head, of `len` bytes, comes next.
    fn frame(&mut self, head: Head, len: usize) -> Result<Frame> {
        let (base, total) = (self.member.base, head.streams_len());
        let place = base.plus(head.before()).place(self.offset, head.trees);
        self.member.held = head.before().plus(Before { blocks: 1, trees: head.trees });
        self.member.is_complete = false;
        self.skip(len);
        if head.model == ModelKind::Fast && self.member.level == Some(Level::Default) {
            // The start may be what is wrong, so the other blocks are not held to it.
            self.member.level = None;
            return Err(place.damaged("its model is not of this version"));
        }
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
        self.state = State::InStep;
        self.member.index.iter_mut().for_each(|index| index.add(len as u64 + total, head.trees));
        self.summary.add(&head);
        Ok(Frame { head, place, base, streams })
    }

    /// The head that should come next. `None` if the index comes.
    fn head(&mut self) -> Result<Option<(Head, usize)>> {
        let (offset, expected) = (self.offset, self.member.held);
        let place = self.member.base.plus(expected).place(offset, u64::MAX);
        let bytes = self.peek(MOST_HEAD_LEN as u64)?;
        match Head::parse(bytes) {
            Some((head, _)) if head.before() != expected => {
                return Err(place.damaged("it is missing or out of order"));
            }
            Some(found) => return Ok(Some(found)),
            None => {}
        }
        let (held, is_index) = (bytes.len(), bytes.starts_with(INDEX_MARK));
        let Some(index) = &self.member.index else {
            return if is_index {
                self.search()
            } else {
                Err(place.damaged("its head has changed"))
            };
        };
        let own = index.to_bytes()?;
        let found = self.peek(own.len() as u64)?;
        let wrong = found.iter().zip(&own).filter(|(found, own)| found != own).count();
        let is_whole = found.len() == own.len();
        // No block is missing before an index that is all but right.
        self.member.is_complete = is_whole && wrong <= 1;
        Err(match wrong {
            0 if is_whole => {
                self.skip(own.len());
                (self.member, self.state) = (self.member.next(), State::Start);
                return Ok(None);
            }
            0 if is_index => layout::damaged(offset, "the index is cut short"),
            0 => place.damaged(CUT_SHORT),
            _ if is_index || self.member.is_complete => {
                layout::damaged(offset, "the index or the end mark has changed")
            }
            _ if held < MOST_HEAD_LEN => place.damaged("its head is cut short or has changed"),
            _ => place.damaged("its head has changed"),
        })
    }

    /// The next intact head at any offset. `None` if the end or a member's start comes first.
    fn search(&mut self) -> Result<Option<(Head, usize)>> {
        loop {
            let bytes = self.peek(MOST_HEAD_LEN as u64)?;
            if bytes.is_empty() || layout::level_of(bytes).is_some() {
                self.state = if bytes.is_empty() { State::Ended } else { State::Start };
                return Ok(None);
            } else if let Some(found) = Head::parse(bytes) {
                return Ok(Some(found));
            }
            if self.buffer.len() - self.start < 2 * MOST_HEAD_LEN {
                self.peek(1 << 16)?;
            }
            let rest = &self.buffer[self.start + 1..];
            let found = memchr::memchr2(MARK, Format::Archive.magic()[0], rest);
            self.skip(1 + found.unwrap_or(rest.len()));
        }
    }
}
