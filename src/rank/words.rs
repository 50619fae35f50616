//! The words of d-ary trees.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::forests::Forests;
use super::{Numbering, catalan, words_big};
use crate::tree::{Bits, Word};

/// Above this arity a table of forests costs more than it saves.
const MOST_TABLED: usize = 256;

/// The words of one arity, ordered by the first child's size, then its rank, and so on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Words {
    arity: usize,
    /// The counts that fit 128 bits. Binary words have constant tables instead.
    counts: Vec<u128>,
    forests: Option<Forests>,
}

pub(crate) static BINARY_WORDS: Words = Words { arity: 2, counts: Vec::new(), forests: None };

impl Words {
    pub fn new(arity: usize) -> Self {
        let mut words = Self { arity, ..BINARY_WORDS.clone() };
        if arity > 2 {
            words.counts = (0..).map_while(|n| words.count(n).try_into().ok()).collect();
            words.forests = (arity <= MOST_TABLED).then(|| Forests::new(arity, &words.counts));
        }
        words
    }

    pub fn arity(&self) -> usize {
        self.arity
    }

    /// Whether the tables rank trees of size `n`.
    pub(super) fn is_tabled(&self, n: usize) -> bool {
        self.arity <= MOST_TABLED && self.small_count(n).is_some()
    }

    #[inline]
    pub(super) fn tabled_rank(&self, bits: &Bits, start: usize, n: usize) -> u128 {
        match &self.forests {
            Some(forests) => forests.rank(bits, start, n),
            None => catalan::rank(bits, start, n),
        }
    }

    #[inline]
    pub(super) fn tabled_unrank(&self, bits: &mut Bits, start: usize, n: usize, rank: u128) {
        match &self.forests {
            Some(forests) => forests.unrank(bits, start, n, rank),
            None => catalan::unrank(bits, start, n, rank),
        }
    }
}

impl Numbering for Words {
    type Item = Word;

    #[cfg(feature = "rand")]
    fn sample<R: rand_core::Rng + ?Sized>(&self, n: usize, rng: &mut R) -> Word {
        let choose = |leaf, total| Some(super::sample::below(total, rng) >= leaf);
        Odds::new(self.arity, n).word(choose).expect("every choice is made")
    }

    #[inline]
    fn small_count(&self, n: usize) -> Option<u128> {
        if self.arity == 2 { &catalan::COUNTS[..] } else { &self.counts }.get(n).copied()
    }

    fn small_rank(&self, n: usize, word: &Word) -> u128 {
        if self.is_tabled(n) {
            return self.tabled_rank(word.bits(), 0, n);
        }
        words_big::low_bits(&self.rank(n, word))
    }

    fn small_unrank(&self, n: usize, rank: u128) -> Word {
        if !self.is_tabled(n) {
            return Word::new(words_big::unrank(self, n, rank.into(), self.count(n)), self.arity);
        }
        let mut bits = Bits::zeros(self.arity * n + 1);
        self.tabled_unrank(&mut bits, 0, n, rank);
        Word::new(bits, self.arity)
    }

    fn count(&self, n: usize) -> BigUint {
        words_big::count(self.arity, n)
    }

    fn rank(&self, _: usize, word: &Word) -> BigUint {
        words_big::rank(self, word.bits())
    }

    fn unrank(&self, n: usize, rank: BigUint) -> Option<Word> {
        let count = self.count(n);
        (rank < count).then(|| Word::new(words_big::unrank(self, n, rank, count), self.arity))
    }
}

/// The exact odds of a word's next symbol, over all the ways to finish it.
///
/// With m symbols left, k of them nodes, and s = m − dk subtrees to come, the ways number
/// s·binom(m, k)/m, and a share (s − 1)(m − k) of s(m − 1) begin with a leaf.
pub(crate) struct Odds {
    arity: u64,
    symbols: u64,
    nodes: u64,
}

impl Odds {
    pub fn new(arity: usize, n: usize) -> Self {
        Self { arity: arity as u64, symbols: arity as u64 * n as u64 + 1, nodes: n as u64 }
    }

    /// The leaf's share and the total, or `None` once only leaves are left.
    pub fn leaf_share(&self) -> Option<(u64, u64)> {
        let subtrees = self.symbols - self.arity * self.nodes;
        let leaves = self.symbols - self.nodes;
        (self.nodes > 0).then(|| ((subtrees - 1) * leaves, subtrees * (self.symbols - 1)))
    }

    pub fn advance(&mut self, node: bool) {
        self.symbols -= 1;
        self.nodes -= u64::from(node);
    }

    /// The word whose symbols `choose` picks from the leaf's share and the total.
    pub fn word(mut self, mut choose: impl FnMut(u64, u64) -> Option<bool>) -> Option<Word> {
        let mut bits = Bits::zeros(self.symbols as usize);
        while let Some((leaf, total)) = self.leaf_share() {
            let node = choose(leaf, total)?;
            bits.or(bits.len() - self.symbols as usize, node);
            self.advance(node);
        }
        Some(Word::new(bits, self.arity as usize))
    }
}
