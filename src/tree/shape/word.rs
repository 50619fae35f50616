//! A tree's preorder word, with the small index that makes it navigable.

use alloc::vec::Vec;

use crate::error::{ErrorKind, Result};
use crate::limits::MAX_NODES;
use crate::tree::bits::Bits;

/// Words shorter than this are scanned, and need no second allocation.
const INDEXED_FROM: usize = 256;

/// A d-ary tree in preorder: 1 for a node with d children, 0 for a leaf.
///
/// The *excess* at position p is d·(1s before p) − p. It starts at 0, falls by at most 1 a step,
/// and is negative only at the very end. Subtrees and parents are found by searching it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Word {
    bits: Bits,
    arity: usize,
    /// For each block of 64 positions, the 1s before it.
    ones: Vec<u32>,
    /// A heap-ordered tree of minima, whose leaves hold each block's least excess plus 1.
    lows: Vec<u32>,
}

impl Word {
    /// `bits` must be the word of one tree of this arity.
    pub fn new(bits: Bits, arity: usize) -> Self {
        let mut word = Self { bits, arity, ones: Vec::new(), lows: Vec::new() };
        if word.len() >= INDEXED_FROM {
            word.index();
        }
        word
    }

    fn index(&mut self) {
        let blocks = self.len() / 64 + 1;
        let leaves = blocks.next_power_of_two();
        self.lows = alloc::vec![u32::MAX; 2 * leaves];
        self.ones.reserve_exact(blocks);
        let (arity, mut ones) = (self.arity as i64, 0);
        for block in 0..blocks {
            self.ones.push(ones as u32);
            let mut limb = self.bits.window(64 * block);
            let start = 64 * block as i64;
            // The excess is least just before a 1, or at the block's last position.
            let last = (start + 63).min(self.len() as i64);
            let mut low = arity * (ones + i64::from((limb << 1).count_ones())) - last;
            while limb != 0 {
                low = low.min(arity * ones - start - i64::from(limb.trailing_zeros()));
                ones += 1;
                limb &= limb - 1;
            }
            self.lows[leaves + block] = (low + 1) as u32;
        }
        for at in (1..leaves).rev() {
            self.lows[at] = self.lows[2 * at].min(self.lows[2 * at + 1]);
        }
    }

    pub fn bits(&self) -> &Bits {
        &self.bits
    }

    pub fn arity(&self) -> usize {
        self.arity
    }

    pub fn len(&self) -> usize {
        self.bits.len()
    }

    /// The number of 1s.
    pub fn inner(&self) -> usize {
        (self.len() - 1) / self.arity
    }

    fn ones_before_block(&self, block: usize) -> usize {
        match self.ones.get(block) {
            Some(&ones) => ones as usize,
            None => self.bits.limbs()[..block].iter().map(|limb| limb.count_ones() as usize).sum(),
        }
    }

    pub fn ones_before(&self, at: usize) -> usize {
        let below = self.bits.window(at & !63) & ((1 << (at % 64)) - 1);
        self.ones_before_block(at / 64) + below.count_ones() as usize
    }

    /// The position of the 1 that has `rank` 1s before it, if there is one.
    pub fn nth_one(&self, rank: usize) -> Option<usize> {
        let first = self.ones.partition_point(|&ones| ones as usize <= rank).saturating_sub(1);
        let mut left = rank - self.ones_before_block(first);
        for (block, &limb) in self.bits.limbs().iter().enumerate().skip(first) {
            if left < limb.count_ones() as usize {
                let rest = (0..left).fold(limb, |limb, _| limb & (limb - 1));
                return Some(64 * block + rest.trailing_zeros() as usize);
            }
            left -= limb.count_ones() as usize;
        }
        None
    }

    pub fn excess(&self, at: usize) -> i64 {
        self.arity as i64 * self.ones_before(at) as i64 - at as i64
    }

    fn step(&self, at: usize) -> i64 {
        self.arity as i64 * i64::from(self.bits.get(at)) - 1
    }

    /// The first position after `at` whose excess is at most `target`, which is −1 or more.
    pub fn forward(&self, mut at: usize, target: i64) -> usize {
        let mut excess = self.excess(at);
        loop {
            excess += self.step(at);
            at += 1;
            if at.is_multiple_of(64)
                && let Some(block) = self.nearest_block(at / 64 - 1, target, 1)
            {
                at = 64 * block;
                excess = self.excess(at);
            }
            if excess <= target {
                return at;
            }
        }
    }

    /// The last position before `at` whose excess is at most `target`.
    pub fn backward(&self, mut at: usize, target: i64) -> Option<usize> {
        if at == 0 || target < 0 {
            return None;
        }
        let mut excess = self.excess(at);
        loop {
            if at.is_multiple_of(64)
                && let Some(block) = self.nearest_block(at / 64, target, 0)
            {
                at = 64 * (block + 1);
                excess = self.excess(at);
            }
            at -= 1;
            excess -= self.step(at);
            if excess <= target {
                return Some(at);
            }
        }
    }

    /// The nearest block after (`side` 1) or before (`side` 0) `block` that reaches `target`.
    /// There must be one. `None` means that the word has no index.
    fn nearest_block(&self, block: usize, target: i64, side: usize) -> Option<usize> {
        let leaves = Some(self.lows.len() / 2).filter(|&leaves| leaves > 0)?;
        let reaches = |at: usize| i64::from(self.lows[at]) <= target + 1;
        let mut at = leaves + block;
        while at % 2 == side || !reaches(at ^ 1) {
            at /= 2;
        }
        at ^= 1;
        while at < leaves {
            let near = 2 * at + (1 - side);
            at = if reaches(near) { near } else { near ^ 1 };
        }
        Some(at - leaves)
    }

    /// The position just past the subtree that starts at `at`.
    pub fn subtree_end(&self, at: usize) -> usize {
        self.forward(at, self.excess(at) - 1)
    }

    /// The position of the parent of the node at `at`.
    pub fn parent(&self, at: usize) -> Option<usize> {
        self.backward(at, self.excess(at))
    }
}

pub(crate) fn check_arity(arity: usize) -> Result<()> {
    if !(2..MAX_NODES).contains(&arity) {
        return Err(ErrorKind::InvalidArity { arity }.into());
    }
    Ok(())
}

pub(crate) fn check_same_arity(expected: usize, found: usize) -> Result<()> {
    if expected != found {
        return Err(ErrorKind::ArityMismatch { expected, found }.into());
    }
    Ok(())
}
