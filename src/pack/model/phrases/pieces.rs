//! A dictionary's *pieces*: the strings that new labels are spelled in.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::parts::{FIRST_PIECE, STOP};
use crate::pack::model::stored::MOST_LISTED;

/// One table has room for all symbols of parts.
pub(in crate::pack) const MOST_PIECES: u32 = MOST_LISTED - FIRST_PIECE;
pub(in crate::pack) const LONGEST_PIECE: usize = u8::MAX as usize;

/// Prices count eighths of a bit.
pub(in crate::pack) const BIT: u32 = 8;
/// The price of a symbol for which a dictionary gives none.
const USUAL_PRICE: u8 = 8 * BIT as u8;

/// A piece that is no longer than this is copied in one move of this many bytes.
const MOVE: usize = 32;

/// The text of a symbol. Bytes and the stop have one too, so that no branch tells them from pieces.
#[derive(Clone, Copy, Default)]
pub(super) struct Piece {
    start: u32,
    len: u8,
    /// Its last byte, unless it is the stop.
    pub last: u8,
    /// Whether the label ends with it.
    pub ends: bool,
    /// Whether the symbol has a text at all, and is no copy or run.
    is_text: bool,
}

/// A string that begins some piece.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    /// Its number, if a longer string begins a piece too. If not, 0.
    node: u32,
    /// The symbols of the pieces that it is, or 0: the one that goes on, and the one that ends.
    pub symbols: [u16; 2],
}

#[derive(Clone)]
pub(in crate::pack) struct Pieces {
    /// By symbol.
    pieces: Vec<Piece>,
    /// Their bytes, and [`MOVE`] more.
    bytes: Vec<u8>,
    /// For an encoder: a trie, as the prefixes of one byte and the others by their parent and last byte.
    first: Vec<Prefix>,
    later: HashMap<u32, Prefix>,
    /// For an encoder: what each symbol of a part takes on average.
    pub prices: Vec<u8>,
}

impl Pieces {
    /// Each piece has from 1 to [`LONGEST_PIECE`] bytes. `prices` may stop short.
    pub fn new<'a>(list: impl Iterator<Item = (&'a [u8], bool)>, prices: &[u8]) -> Self {
        let first = alloc::vec![Prefix::default(); 256];
        let (pieces, bytes, later) = Default::default();
        let mut all = Self { pieces, bytes, first, later, prices: prices.into() };
        (0..=u8::MAX).for_each(|byte| all.push(&[byte], false));
        all.push(&[], true);
        debug_assert_eq!(all.symbols(), STOP + 1);
        all.pieces.resize(FIRST_PIECE as usize, Piece::default());
        let mut nodes = 0;
        for (text, ends) in list {
            let symbol = all.symbols() as u16;
            all.push(text, ends);
            let mut prefix = &mut all.first[usize::from(text[0])];
            for &byte in &text[1..] {
                if prefix.node == 0 {
                    nodes += 1;
                    prefix.node = nodes;
                }
                let edge = edge(*prefix, byte);
                prefix = all.later.entry(edge).or_default();
            }
            prefix.symbols[usize::from(ends)] = symbol;
        }
        all.bytes.extend([0; MOVE]);
        all.prices.resize(all.symbols() as usize, USUAL_PRICE);
        all
    }

    fn push(&mut self, text: &[u8], ends: bool) {
        let (start, last) = (self.bytes.len() as u32, text.last().copied().unwrap_or(0));
        self.pieces.push(Piece { start, len: text.len() as u8, last, ends, is_text: true });
        self.bytes.extend_from_slice(text);
    }

    pub fn len(&self) -> u32 {
        self.symbols() - FIRST_PIECE
    }

    /// The number of symbols that a part can be.
    pub fn symbols(&self) -> u32 {
        self.pieces.len() as u32
    }

    /// The bytes of a symbol that is no copy or run, and whether it ends its label.
    pub fn text(&self, symbol: u32) -> Option<(&[u8], bool)> {
        let Piece { start, len, ends, is_text, .. } = self.pieces[symbol as usize];
        is_text.then(|| (&self.bytes[start as usize..][..len.into()], ends))
    }

    /// The pieces' bytes, and whether each ends its label.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], bool)> {
        (FIRST_PIECE..self.symbols()).filter_map(|symbol| self.text(symbol))
    }

    /// Appends the bytes of a symbol, unless it is a copy or a run.
    #[inline(always)]
    pub(super) fn append(&self, symbol: u32, text: &mut Vec<u8>) -> Option<Piece> {
        let piece = Some(self.pieces[symbol as usize]).filter(|piece| piece.is_text)?;
        let (bytes, end) =
            (&self.bytes[piece.start as usize..], text.len() + usize::from(piece.len));
        match usize::from(piece.len) {
            ..=MOVE => text.extend_from_slice(&bytes[..MOVE]),
            len => text.extend_from_slice(&bytes[..len]),
        }
        text.truncate(end);
        Some(piece)
    }

    #[inline]
    pub(super) fn prefix(&self, byte: u8) -> Prefix {
        self.first[usize::from(byte)]
    }

    /// The prefix with one more byte, if that begins a piece.
    #[inline]
    pub(super) fn longer(&self, prefix: Prefix, byte: u8) -> Option<Prefix> {
        if prefix.node == 0 { None } else { self.later.get(&edge(prefix, byte)).copied() }
    }
}

#[inline]
fn edge(prefix: Prefix, byte: u8) -> u32 {
    prefix.node << u8::BITS | u32::from(byte)
}
