//! The index of a word whose arity is above 2, where one bit can raise the excess by any amount.

use alloc::vec::Vec;

use crate::tree::bits::Bits;

/// Words shorter than this are scanned, and need no second allocation.
const INDEXED_FROM: usize = 256;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct WideSummaries {
    /// For each block of 64 positions, the 1s before it.
    ones: Vec<u32>,
    /// A heap-ordered tree of minima, whose leaves hold each block's least excess plus 1.
    lows: Vec<u32>,
}

impl WideSummaries {
    pub fn new(bits: &Bits, arity: usize) -> Self {
        if bits.len() < INDEXED_FROM {
            return Self::default();
        }
        let blocks = bits.len() / 64 + 1;
        let leaves = blocks.next_power_of_two();
        let mut all =
            Self { ones: Vec::with_capacity(blocks), lows: alloc::vec![u32::MAX; 2 * leaves] };
        let (arity, mut ones) = (arity as i64, 0);
        for block in 0..blocks {
            all.ones.push(ones as u32);
            let mut limb = bits.window(64 * block);
            let start = 64 * block as i64;
            // The excess is least just before a 1, or at the block's last position.
            let last = (start + 63).min(bits.len() as i64);
            let mut low = arity * (ones + i64::from((limb << 1).count_ones())) - last;
            while limb != 0 {
                low = low.min(arity * ones - start - i64::from(limb.trailing_zeros()));
                ones += 1;
                limb &= limb - 1;
            }
            all.lows[leaves + block] = (low + 1) as u32;
        }
        for at in (1..leaves).rev() {
            all.lows[at] = all.lows[2 * at].min(all.lows[2 * at + 1]);
        }
        all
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

    /// The least excess in the blocks between `first` and `last`.
    fn least_between(&self, first: usize, last: usize) -> i64 {
        let leaves = self.lows.len() / 2;
        let (mut left, mut right, mut low) = (leaves + first, leaves + last, u32::MAX);
        while left / 2 != right / 2 {
            if left % 2 == 0 {
                low = low.min(self.lows[left + 1]);
            }
            if right % 2 == 1 {
                low = low.min(self.lows[right - 1]);
            }
            (left, right) = (left / 2, right / 2);
        }
        i64::from(low) - 1
    }
}

/// A word with its summaries. The methods are those of [`Word`](super::word::Word).
pub(super) struct WideIndex<'a> {
    pub bits: &'a Bits,
    pub arity: usize,
    pub summaries: &'a WideSummaries,
}

impl WideIndex<'_> {
    pub fn ones_before(&self, at: usize) -> usize {
        let before_block = match self.summaries.ones.get(at / 64) {
            Some(&ones) => ones,
            None => self.bits.limbs()[..at / 64].iter().map(|limb| limb.count_ones()).sum(),
        };
        let below = self.bits.window(at & !63) & ((1 << (at % 64)) - 1);
        (before_block + below.count_ones()) as usize
    }

    fn excess(&self, at: usize) -> i64 {
        self.arity as i64 * self.ones_before(at) as i64 - at as i64
    }

    fn step(&self, at: usize) -> i64 {
        self.arity as i64 * i64::from(self.bits.get(at)) - 1
    }

    pub fn forward(&self, mut at: usize, mut excess: i64, target: i64) -> usize {
        loop {
            excess += self.step(at);
            at += 1;
            if at.is_multiple_of(64)
                && let Some(block) = self.summaries.nearest_block(at / 64 - 1, target, 1)
            {
                at = 64 * block;
                excess = self.excess(at);
            }
            if excess <= target {
                return at;
            }
        }
    }

    pub fn backward(&self, mut at: usize, mut excess: i64, target: i64) -> usize {
        loop {
            if at.is_multiple_of(64)
                && let Some(block) = self.summaries.nearest_block(at / 64, target, 0)
            {
                at = 64 * (block + 1);
                excess = self.excess(at);
            }
            at -= 1;
            excess -= self.step(at);
            if excess <= target {
                return at;
            }
        }
    }

    pub fn least(&self, from: usize, to: usize) -> i64 {
        let scan = |from: usize, to: usize| {
            let mut excess = self.excess(from);
            (from..to).fold(excess, |least, at| {
                excess += self.step(at);
                least.min(excess)
            })
        };
        if from / 64 == to / 64 || self.summaries.lows.is_empty() {
            return scan(from, to);
        }
        let between = self.summaries.least_between(from / 64, to / 64);
        scan(from, from | 63).min(between).min(scan(to & !63, to))
    }
}
