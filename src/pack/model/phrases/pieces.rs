//! A dictionary's *pieces*: the strings that new labels are spelled in.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::parts::{FIRST_PIECE, Part};
use crate::pack::model::stored::MOST_LISTED;

/// One table has room for all symbols of parts.
pub(in crate::pack) const MOST_PIECES: u32 = MOST_LISTED - FIRST_PIECE;
pub(in crate::pack) const LONGEST_PIECE: usize = u8::MAX as usize;

/// Prices count eighths of a bit.
pub(in crate::pack) const BIT: u32 = 8;
/// The price of a symbol for which a dictionary gives none.
const USUAL_PRICE: u8 = 8 * BIT as u8;

/// A piece that is no longer than this is copied in one move of this many bytes.
const MOVE: usize = 16;

#[derive(Clone, Copy)]
struct Piece {
    start: u32,
    len: u8,
    /// Whether the label ends with it.
    ends: bool,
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
        let mut nodes = 0;
        for (text, ends) in list {
            let symbol = Part::Piece(all.len()).symbol() as u16;
            all.pieces.push(Piece { start: all.bytes.len() as u32, len: text.len() as u8, ends });
            all.bytes.extend_from_slice(text);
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

    pub fn len(&self) -> u32 {
        self.pieces.len() as u32
    }

    /// The number of symbols that a part can be.
    pub fn symbols(&self) -> u32 {
        FIRST_PIECE + self.len()
    }

    /// A piece's bytes, and whether it ends its label.
    pub fn get(&self, piece: u32) -> (&[u8], bool) {
        let Piece { start, len, ends } = self.pieces[piece as usize];
        (&self.bytes[start as usize..][..len.into()], ends)
    }

    /// Appends a piece, and returns whether it ends its label.
    #[inline(always)]
    pub(super) fn append(&self, piece: u32, text: &mut Vec<u8>) -> bool {
        let Piece { start, len, ends } = self.pieces[piece as usize];
        let (bytes, end) = (&self.bytes[start as usize..], text.len() + usize::from(len));
        match usize::from(len) {
            ..=MOVE => text.extend_from_slice(&bytes[..MOVE]),
            len => text.extend_from_slice(&bytes[..len]),
        }
        text.truncate(end);
        ends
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
