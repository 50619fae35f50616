//! Searching a word's excess: through the nearest bits first, and then through the summaries.

use core::hint::select_unpredictable as select;
use core::iter;
use core::ops::{ControlFlow, Range};

use super::scan::{BACKWARD, FORWARD, Limb, Low, Piece, nth_one};
use super::summaries::{BLOCK_BITS, BLOCK_LIMBS, Entry, HALF_LIMBS, Summaries};

/// A word of parentheses with its summaries.
#[derive(Clone, Copy)]
pub(crate) struct Index<'a, L> {
    limbs: &'a [L],
    len: usize,
    summaries: Summaries<'a>,
}

impl<'a, L: Limb> Index<'a, L> {
    /// `len` is the word's length in bits, which is odd.
    #[inline]
    pub fn new(limbs: &'a [L], len: usize, entries: &'a [Entry]) -> Self {
        Self { limbs, len, summaries: Summaries::new(entries, len) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn limb(&self, index: usize) -> u64 {
        self.limbs.get(index).map_or(0, |limb| limb.value())
    }

    #[inline]
    pub fn bit(&self, at: usize) -> bool {
        self.limb(at / 64) >> (at % 64) & 1 == 1
    }

    /// The bits of a range, cut at each byte's end.
    fn pieces(&self, mut bits: Range<usize>) -> impl Iterator<Item = Piece> {
        iter::from_fn(move || {
            let (at, len) = (bits.start, bits.len().min(8 - bits.start % 8));
            bits.start += len;
            (len > 0).then(|| Piece::new(self.limb(at / 64) >> (at % 64), len))
        })
    }

    #[inline]
    fn ones_in(&self, limbs: Range<usize>) -> usize {
        limbs.map(|index| self.limb(index).count_ones() as usize).sum()
    }

    #[inline]
    fn ones_before_block(&self, block: usize) -> usize {
        (((BLOCK_BITS * block) as i64 + self.summaries.start(block)) / 2) as usize
    }

    /// The 1s before position `at`, in a word that is not damaged.
    #[inline]
    pub fn ones_before(&self, at: usize) -> usize {
        let block = at / BLOCK_BITS;
        let (first, ones) = match self.summaries.half_ones(block) {
            Some(ones) if at % BLOCK_BITS >= BLOCK_BITS / 2 => (HALF_LIMBS, ones),
            _ => (0, 0),
        };
        let in_limb = (self.limb(at / 64) & !(u64::MAX << (at % 64))).count_ones() as usize;
        let between = self.ones_in(BLOCK_LIMBS * block + first..at / 64);
        self.ones_before_block(block).wrapping_add(ones + between + in_limb)
    }

    /// The excess at position `at`. Even in a damaged word it is at most `at`.
    #[inline]
    pub fn excess_at(&self, at: usize) -> i64 {
        2 * self.ones_before(at).min(at) as i64 - at as i64
    }

    /// The block of the 1 that has `rank` 1s before it.
    #[inline]
    fn block_of_one(&self, rank: usize) -> usize {
        // That 1 stands at twice its rank less the excess there, and in most trees the excess
        // nearby is much the same.
        let last = (2 * rank / BLOCK_BITS).min(self.summaries.blocks() - 1);
        let place = (2 * rank as i64 - self.summaries.start(last)).max(0);
        let guess = (place as usize / BLOCK_BITS).min(last);
        let is_reached = |block| self.ones_before_block(block) <= rank;
        if is_reached(guess) & ((guess == last) | !is_reached(guess + 1)) {
            return guess;
        }
        let mut block = rank / BLOCK_BITS;
        let mut candidates = last + 1 - block;
        while candidates > 1 {
            let middle = block + candidates / 2;
            block = select(is_reached(middle), middle, block);
            candidates -= candidates / 2;
        }
        block
    }

    /// The position before the 1 that has `rank` 1s before it, if there is one.
    #[inline]
    pub fn nth_one(&self, rank: usize) -> Option<usize> {
        if rank >= self.len / 2 {
            return None;
        }
        let block = self.block_of_one(rank);
        let (mut index, mut left) =
            (BLOCK_LIMBS * block, rank.checked_sub(self.ones_before_block(block))?);
        // Halve the block three times, with no branch to mispredict.
        let mut pass = |limbs: usize, known_ones: Option<usize>| {
            let ones = known_ones.unwrap_or_else(|| self.ones_in(index..index + limbs));
            index += select(left >= ones, limbs, 0);
            left -= select(left >= ones, ones, 0);
        };
        pass(HALF_LIMBS, self.summaries.half_ones(block));
        pass(HALF_LIMBS / 2, None);
        pass(HALF_LIMBS / 4, None);
        Some(64 * index + nth_one(self.limb(index), left))
    }

    /// The first position after `at` whose excess is `target`, which is below the `excess` at `at`.
    #[inline]
    pub fn forward(&self, at: usize, excess: i64, target: i64) -> usize {
        let skipped = at % 64;
        let filled_with_ones = !(!self.limb(at / 64) >> skipped);
        match FORWARD.fall(filled_with_ones.to_le_bytes(), excess - target) {
            Ok(passed) => at + passed,
            Err(fall) => {
                self.forward_far(at / 64, fall - skipped as i64, target).unwrap_or(self.len)
            }
        }
    }

    /// Goes on after the limb `passed`, from where the excess has still to `fall` to `target`.
    #[inline(never)]
    fn forward_far(&self, passed: usize, fall: i64, target: i64) -> Option<usize> {
        let scan = |limbs: Range<usize>, mut fall| {
            for index in limbs {
                match FORWARD.fall(self.limb(index).to_le_bytes(), fall) {
                    Ok(passed) => return Some(64 * index + passed),
                    Err(rest) => fall = rest,
                }
            }
            None
        };
        let block = passed / BLOCK_LIMBS;
        if self.summaries.least(block) <= target
            && let Some(found) = scan(passed + 1..BLOCK_LIMBS * (block + 1), fall)
        {
            return Some(found);
        }
        let block = self.summaries.next_block(block, |low| low.excess <= target)?;
        scan(BLOCK_LIMBS * block..BLOCK_LIMBS * (block + 1), self.summaries.start(block) - target)
    }

    /// The last position before `at` whose excess is `target`, which is 0 or more and below the
    /// `excess` at `at`.
    #[inline]
    pub fn backward(&self, at: usize, excess: i64, target: i64) -> usize {
        let Some(last) = at.checked_sub(1) else { return 0 };
        let skipped = 63 - last % 64;
        match BACKWARD.fall((self.limb(last / 64) << skipped).to_be_bytes(), excess - target) {
            Ok(passed) => at - passed,
            Err(fall) => self.backward_far(last / 64, fall - skipped as i64, target).unwrap_or(0),
        }
    }

    /// Goes on before the limb `passed`, from where the excess has still to `fall` to `target`.
    #[inline(never)]
    fn backward_far(&self, passed: usize, fall: i64, target: i64) -> Option<usize> {
        let scan = |limbs: Range<usize>, mut fall| {
            for index in limbs.rev() {
                match BACKWARD.fall(self.limb(index).to_be_bytes(), fall) {
                    Ok(passed) => return Some(64 * (index + 1) - passed),
                    Err(rest) => fall = rest,
                }
            }
            None
        };
        let block = passed / BLOCK_LIMBS;
        if self.summaries.least(block) <= target
            && let Some(found) = scan(BLOCK_LIMBS * block..passed, fall)
        {
            return Some(found);
        }
        let after = self.summaries.previous_block(block, target)? + 1;
        match self.summaries.start(after) - target {
            ..=0 => Some(BLOCK_BITS * after),
            fall => scan(BLOCK_LIMBS * (after - 1)..BLOCK_LIMBS * after, fall),
        }
    }

    /// The least excess at the positions `from..=to`, given the `excess` at `from`.
    pub fn least(&self, from: usize, excess: i64, to: usize) -> i64 {
        let scan = |least: i64, bits: Range<usize>, mut excess: i64| {
            if self.summaries.least(bits.start / BLOCK_BITS) >= least {
                return least;
            }
            self.pieces(bits).fold(least, |least, piece| {
                let low = piece.low(excess);
                excess += piece.change();
                least.min(low.excess)
            })
        };
        let (first, last) = (from / BLOCK_BITS, to / BLOCK_BITS);
        if first == last {
            return scan(excess, from..to, excess);
        }
        let least = excess.min(self.summaries.least_in(first + 1..last));
        let least = scan(least, from..BLOCK_BITS * (first + 1), excess);
        scan(least, BLOCK_BITS * last..to, self.summaries.start(last))
    }

    /// The position after `at` where the excess comes back to that at `at`, having done so `skip`
    /// times before. If it falls lower first, the error is how often it came back.
    pub fn nth_return(&self, at: usize, excess: i64, skip: usize) -> Result<usize, usize> {
        let mut returns = Returns { level: excess, left: skip };
        let block = at / BLOCK_BITS;
        let mut outcome = self.scan_returns(at, excess, &mut returns);
        if outcome.is_continue()
            && let Some(block) = self.summaries.next_block(block, |low| !returns.pass(low))
        {
            let start = self.summaries.start(block);
            outcome = self.scan_returns(BLOCK_BITS * block, start, &mut returns);
        }
        outcome.break_value().flatten().ok_or(skip - returns.left)
    }

    /// Counts `returns` up to the end of a block. It breaks with the one wanted, or with `None`.
    fn scan_returns(
        &self,
        mut at: usize,
        mut excess: i64,
        returns: &mut Returns,
    ) -> ControlFlow<Option<usize>> {
        for piece in self.pieces(at..BLOCK_BITS * (at / BLOCK_BITS + 1)) {
            if returns.pass(piece.low(excess)) {
                (at, excess) = (at + piece.len, excess + piece.change());
                continue;
            }
            for bit in piece.bits() {
                (at, excess) = (at + 1, excess + bit.change());
                if !returns.pass(Low { excess, count: 1 }) {
                    break;
                }
            }
            return ControlFlow::Break((excess == returns.level).then_some(at));
        }
        ControlFlow::Continue(())
    }
}

/// A search that has `left` returns to `level` still to pass.
struct Returns {
    level: i64,
    left: usize,
}

impl Returns {
    /// Passes over a stretch, unless the search ends in it.
    #[inline]
    fn pass(&mut self, low: Low) -> bool {
        let count = select(low.excess == self.level, low.count as usize, 0);
        let passes = low.excess >= self.level && count <= self.left;
        if passes {
            self.left -= count;
        }
        passes
    }
}

/// The first number below `len` for which `is_before` fails, or else `len`.
pub(crate) fn partition_point(len: usize, is_before: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if is_before(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}
