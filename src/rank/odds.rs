//! The odds of a word's symbols, by which words are sampled and streamed.

use crate::tree::{Bits, Word};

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
