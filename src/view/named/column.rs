//! Reading a column of texts, with at most one for each node (SPEC.md §15, "A column").
//!
//! A text is a *head*, which keeps the start of the text before it and adds some bytes, and then any
//! number of *tails*, which only add bytes. Both are *pieces*, and are named by codes of one width.
//! The nodes are cut into *buckets*, and a bucket's first text keeps nothing, so reading can start there.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use crate::view::layout::take;
use crate::view::packed::{Packed, byte_len, low_bits, width_for, window};

/// The most nodes in a bucket.
pub(super) const MOST_SPAN: u32 = 32;
pub(super) const MOST_PIECES: u32 = 1 << 16;
/// The most bytes in a piece, with a head's byte that says how much it keeps.
pub(super) const MOST_PIECE_LEN: usize = 16;

/// A column's fields in the header. They are all 0 if no node has a text.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct ColumnHeader {
    /// The nodes that have a text.
    pub count: u32,
    /// The nodes in each bucket.
    pub span: u32,
    pub heads: u32,
    /// The heads and the tails.
    pub pieces: u32,
    pub text_len: u32,
    pub codes: u32,
}

impl ColumnHeader {
    pub fn is_possible(&self, nodes: u32) -> bool {
        *self == Self::default()
            || (1..=nodes).contains(&self.count)
                && (1..=MOST_SPAN).contains(&self.span)
                && (1..=self.pieces).contains(&self.heads)
                && self.pieces <= MOST_PIECES
                && self.text_len <= self.pieces * MOST_PIECE_LEN as u32
                && self.codes >= self.count
    }

    pub fn buckets(&self, nodes: u32) -> u32 {
        if self.count == 0 { 0 } else { nodes.div_ceil(self.span) }
    }

    pub fn start_width(&self) -> u32 {
        width_for(self.codes.into())
    }

    /// At least one bit, so that the bytes bound the number of codes.
    pub fn code_width(&self) -> u32 {
        width_for(self.pieces.saturating_sub(1).into()).max(1)
    }

    pub fn bound_width(&self) -> u32 {
        width_for(self.text_len.into())
    }

    /// The bytes of the marks of presence, the starts, the codes, the bounds and the pieces' text.
    pub fn part_lens(&self, nodes: u32) -> [u64; 5] {
        [
            byte_len(nodes, u32::from(self.count > 0)),
            byte_len(self.buckets(nodes), self.start_width()),
            byte_len(self.codes, self.code_width()),
            byte_len(self.pieces + 1, self.bound_width()),
            self.text_len.into(),
        ]
    }
}

/// The byte by which a name's byte is compared: a blank equals an underscore.
#[inline(always)]
pub(super) fn folded(byte: u8) -> u8 {
    if byte == b' ' { b'_' } else { byte }
}

#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    pub header: ColumnHeader,
    pub nodes: usize,
    /// A bit for each node, which is 1 if it has a text.
    pub present: Packed<'a>,
    /// The codes before each bucket.
    pub starts: Packed<'a>,
    pub codes: Packed<'a>,
    /// Where each piece begins in `text`, and where the last one ends.
    pub bounds: Packed<'a>,
    pub text: &'a [u8],
    /// No text has more tails. It keeps damage from making a short text slow to read.
    most_tails: usize,
}

impl<'a> Column<'a> {
    /// Takes the column's parts from the front of `rest`.
    pub fn take(rest: &mut &'a [u8], header: ColumnHeader, nodes: u32, longest: usize) -> Self {
        let [present, starts, codes, bounds, text] =
            header.part_lens(nodes).map(|len| take(rest, len));
        Self {
            header,
            nodes: nodes as usize,
            present: Packed { bytes: present, width: 1 },
            starts: Packed { bytes: starts, width: header.start_width() },
            codes: Packed { bytes: codes, width: header.code_width() },
            bounds: Packed { bytes: bounds, width: header.bound_width() },
            text,
            most_tails: longest,
        }
    }

    #[inline]
    pub fn has_text(&self, node: usize) -> bool {
        self.present.get(node) == 1
    }

    /// A bit for each of these nodes of one bucket, which is 1 if it has a text.
    #[inline]
    fn presence(&self, nodes: Range<usize>) -> u64 {
        low_bits(window(self.present.bytes, nodes.start as u64), nodes.len() as u32)
    }

    #[inline]
    pub fn is_head(&self, code: u64) -> bool {
        code < self.header.heads.into()
    }

    /// The stored bytes of a piece. They are empty only if the column is damaged.
    #[inline(always)]
    pub fn piece(&self, code: u64) -> &'a [u8] {
        let [start, end] = self.bounds.two(code as usize);
        let piece = self.text.get(start as usize..end as usize);
        piece.filter(|piece| piece.len() <= MOST_PIECE_LEN).unwrap_or_default()
    }

    /// How much the head at code `at` keeps, and what it adds. It moves on by one.
    #[inline(always)]
    pub fn head(&self, at: &mut usize) -> (usize, &'a [u8]) {
        let piece = self.piece(self.codes.get(*at));
        *at = at.saturating_add(1);
        piece.split_first().map_or((0, &[]), |(&kept, added)| (kept.into(), added))
    }

    /// The code at `at`, if it is a tail's, and then it moves on by one.
    #[inline(always)]
    pub fn tail(&self, at: &mut usize) -> Option<u64> {
        let code = self.codes.get(*at);
        (!self.is_head(code) && *at < self.header.codes as usize).then(|| {
            *at += 1;
            code
        })
    }

    /// One node's text, which is empty if it has none.
    pub fn text_of(&self, node: usize) -> Vec<u8> {
        let mut reader = self.reader();
        reader.text_of(node);
        reader.text
    }

    pub fn reader(&self) -> Reader<'_, 'a> {
        Reader { column: self, next_node: 0, at: 0, text: Vec::new() }
    }

    /// The nodes of these buckets whose text equals `wanted` when both are [`folded`]. No text is
    /// put together. Buckets must come in rising order, and no code is read twice.
    #[inline]
    pub fn matches(
        &self,
        wanted: impl AsRef<[u8]>,
        mut buckets: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = usize> {
        // The bucket's first node, a bit for each of its texts that is left, and the next code.
        let (mut first, mut left, mut at) = (0, 0u64, 0);
        // How much of its start the last text has in common with `wanted`.
        let mut common = 0;
        iter::from_fn(move || {
            loop {
                while left == 0 {
                    let (bucket, span) = (buckets.next()?, self.header.span as usize);
                    first = bucket.saturating_mul(span).min(self.nodes);
                    left = self.presence(first..self.nodes.min(first + span));
                    (at, common) = (at.max(self.starts.get(bucket) as usize), 0);
                }
                let node = first + left.trailing_zeros() as usize;
                left &= left - 1;
                if self.next_is(wanted.as_ref(), &mut at, &mut common) {
                    return Some(node);
                }
            }
        })
    }

    /// Passes over the text at `at`, and tells whether it is `wanted`.
    #[inline(always)]
    fn next_is(&self, wanted: &[u8], at: &mut usize, common: &mut usize) -> bool {
        let (kept, mut added) = self.head(at);
        // A text that keeps more keeps the byte that differs too.
        if kept <= *common {
            *common = kept;
            loop {
                let pairs = added.iter().zip(&wanted[*common..]);
                let same = pairs.take_while(|&(&own, &other)| folded(own) == folded(other)).count();
                *common += same;
                if same < added.len() {
                    break;
                }
                match self.tail(at) {
                    Some(code) => added = self.piece(code),
                    None => return *common == wanted.len(),
                }
            }
        }
        while self.tail(at).is_some() {}
        false
    }
}

/// Reads the texts of nodes in rising order. It never goes back in the codes, so a whole pass takes
/// linear time even on damaged bytes.
pub(super) struct Reader<'c, 'a> {
    column: &'c Column<'a>,
    /// The node after the one whose text was read last.
    next_node: usize,
    /// The next code.
    at: usize,
    text: Vec<u8>,
}

impl Reader<'_, '_> {
    /// The text of a node, which is empty if it has none.
    pub fn text_of(&mut self, node: usize) -> &[u8] {
        /// Enough for most texts.
        const FIRST_ROOM: usize = 64;
        let column = self.column;
        if !column.has_text(node) {
            return &[];
        }
        let span = column.header.span as usize;
        let bucket = node / span;
        if self.next_node <= bucket * span {
            self.next_node = bucket * span;
            self.at = self.at.max(column.starts.get(bucket) as usize);
            self.text.clear();
            self.text.reserve(FIRST_ROOM);
        }
        for _ in 0..column.presence(self.next_node..node + 1).count_ones() {
            let (kept, added) = column.head(&mut self.at);
            self.text.truncate(kept);
            self.text.extend_from_slice(added);
            for code in iter::from_fn(|| column.tail(&mut self.at)).take(column.most_tails) {
                self.text.extend_from_slice(column.piece(code));
            }
        }
        self.next_node = self.next_node.max(node + 1);
        &self.text
    }
}
