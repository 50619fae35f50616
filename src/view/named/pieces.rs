//! An encoder's list of pieces, and the spelling of a text in the fewest of them.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::column::MOST_PIECE_LEN;

/// The most bytes that a head keeps.
pub(super) const MOST_KEPT: usize = u8::MAX as usize;

/// A head or a tail. Heads come first in their order, as in a column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Piece {
    is_tail: bool,
    bytes: [u8; MOST_PIECE_LEN],
    len: u8,
}

impl Piece {
    fn of_one_byte(is_tail: bool, byte: u8) -> Self {
        let mut bytes = [0; MOST_PIECE_LEN];
        bytes[0] = byte;
        Self { is_tail, bytes, len: 1 }
    }

    /// The head that keeps so many bytes, and adds none.
    pub fn head(kept: u8) -> Self {
        Self::of_one_byte(false, kept)
    }

    pub fn tail(byte: u8) -> Self {
        Self::of_one_byte(true, byte)
    }

    pub fn is_head(&self) -> bool {
        !self.is_tail
    }

    /// Its bytes in a column. A head's first says how much it keeps.
    pub fn stored(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }

    /// The bytes of a text that it stands for.
    pub fn covers(&self) -> usize {
        let len = usize::from(self.len);
        if self.is_tail { len } else { usize::from(self.bytes[0]) + len - 1 }
    }

    /// This piece and then a tail, unless that is too long.
    pub fn joined(mut self, tail: &Self) -> Option<Self> {
        let end = self.len + tail.len;
        self.bytes.get_mut(self.len.into()..end.into())?.copy_from_slice(tail.stored());
        Some(Self { len: end, ..self })
    }
}

/// A text, and how much of its start it may keep from the one before.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub text: &'a [u8],
    pub shared: usize,
}

/// The best way found to spell the rest of a text.
#[derive(Clone, Copy)]
struct Way {
    pieces: u32,
    first: u16,
}

const NO_WAY: Way = Way { pieces: u32::MAX, first: 0 };

/// Spells texts. Its pieces must include the head that keeps nothing, and each byte as a tail.
pub(super) struct Speller<'p> {
    pieces: &'p [Piece],
    /// A trie of the pieces. Its nodes for the first byte of a head, and then of a tail, come first.
    children: HashMap<u32, u32>,
    /// The piece that ends at each node of the trie.
    ending: Vec<Option<u16>>,
    /// For each place in a text, how to spell the rest in tails.
    ways: Vec<Way>,
}

impl<'p> Speller<'p> {
    const BYTES: u32 = 256;

    pub fn new(pieces: &'p [Piece]) -> Self {
        let (mut children, mut ending) = (HashMap::new(), vec![None; 2 * Self::BYTES as usize]);
        for (code, piece) in pieces.iter().enumerate() {
            let mut node = Self::top(piece.is_tail, piece.bytes[0]);
            for &byte in &piece.stored()[1..] {
                node = *children.entry(Self::edge(node, byte)).or_insert_with(|| {
                    ending.push(None);
                    ending.len() as u32 - 1
                });
            }
            ending[node as usize] = Some(code as u16);
        }
        Self { pieces, children, ending, ways: Vec::new() }
    }

    fn top(is_tail: bool, byte: u8) -> u32 {
        u32::from(is_tail) * Self::BYTES + u32::from(byte)
    }

    fn edge(node: u32, byte: u8) -> u32 {
        node * Self::BYTES + u32::from(byte)
    }

    /// The best of `best` and the ways through `node`, which stands for the text up to `at`.
    #[inline]
    fn improve(&self, mut best: Way, mut node: u32, text: &[u8], mut at: usize) -> Way {
        loop {
            if let Some(first) = self.ending[node as usize]
                && self.ways[at].pieces < best.pieces
            {
                best = Way { pieces: self.ways[at].pieces + 1, first };
            }
            match text.get(at).and_then(|&byte| self.children.get(&Self::edge(node, byte))) {
                Some(&child) => (node, at) = (child, at + 1),
                None => return best,
            }
        }
    }

    /// Appends the codes of a text. Among equally short spellings it keeps the most, and then takes
    /// the longest piece.
    pub fn spell(&mut self, Entry { text, shared }: Entry<'_>, codes: &mut Vec<u16>) {
        self.ways.clear();
        self.ways.resize(text.len() + 1, Way { pieces: 0, first: 0 });
        for (at, &byte) in text.iter().enumerate().rev() {
            self.ways[at] = self.improve(NO_WAY, Self::top(true, byte), text, at + 1);
        }
        let mut way = (0..=shared).fold(NO_WAY, |best, kept| {
            self.improve(best, Self::top(false, kept as u8), text, kept)
        });
        let mut at = 0;
        while way.pieces > 0 {
            codes.push(way.first);
            at += self.pieces[usize::from(way.first)].covers();
            way = self.ways[at];
        }
    }
}
