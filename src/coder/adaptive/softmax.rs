//! Predicts one of up to 16 symbols from several contexts, in a single step (SPEC.md §6, "The
//! softmax"). Each context keeps a score for every symbol, a learned weighted sum of the scores
//! gives the odds, and both follow the gradient of the cost.
//!
//! Every loop is over 16 lanes of 16 bits, which the compiler turns into vector instructions.

use alloc::vec;
use alloc::vec::Vec;

use super::mixer::{check, keys};
use super::range::Coder;

const LANES: usize = 16;
const FIRST_ROWS: usize = 1 << 8;
const MOST_ROWS: usize = 1 << 16;
/// A context has one weight for each class of its count.
const CLASSES: usize = 6;
/// A weight of 1, and the greatest weight.
const UNIT: i32 = 1 << 20;
const MOST_WEIGHT: i32 = 8 * UNIT - 1;
/// Errors are in units of 2^−`ERROR_BITS`.
const ERROR_BITS: u32 = 14;

/// About 2^(15 − gap/256), and never 0.
static SHARES: [u16; 4096] = {
    let (mut shares, mut gap) = ([0; 4096], 0);
    while gap < shares.len() {
        shares[gap] = 1 + (((512 - gap % 256) * 64) >> (gap / 256)) as u16;
        gap += 1;
    }
    shares
};

/// How fast a row learns, by its count: fast at first, and then it settles.
static RATES: [i16; 256] = {
    let (mut rates, mut count) = ([0; 256], 0);
    while count < rates.len() {
        rates[count] = 2 * (384 + 24576 / (count + 4)) as i16;
        count += 1;
    }
    rates
};

/// What one context has learned.
#[derive(Clone, Copy, Default)]
struct Row {
    scores: [i16; LANES],
    check: u8,
    count: u8,
}

pub(crate) struct Softmax<const N: usize> {
    rows: Vec<Row>,
    claims: usize,
    /// The weights of each set, by context and class.
    sets: Vec<[[i32; CLASSES]; N]>,
}

fn high_half(a: i16, b: i16) -> i16 {
    ((i32::from(a) * i32::from(b)) >> 16) as i16
}

impl<const N: usize> Softmax<N> {
    pub fn new(sets: usize) -> Self {
        Self {
            rows: vec![Row::default(); FIRST_ROWS],
            claims: 0,
            sets: vec![[[UNIT; CLASSES]; N]; sets],
        }
    }

    /// Codes a symbol below `size` with the weights of `set`.
    #[inline]
    pub fn symbol<const K: usize>(
        &mut self,
        coder: &mut impl Coder,
        set: usize,
        contexts: [u64; K],
        size: usize,
        given: usize,
    ) -> usize {
        let (keys, weights, mask) = (keys(set, contexts), &mut self.sets[set], self.rows.len() - 1);
        let rows = &mut self.rows[..=mask];
        // All rows are asked of memory before any is looked at.
        let counts = keys.map(|key| {
            let row = &rows[key as usize & mask];
            row.count * u8::from(row.check == check(key))
        });
        let class = |count: u8| (count | 1).ilog2().min(CLASSES as u32 - 1) as usize;
        let mut sums = [0i16; LANES];
        let mut seen = [[0i16; LANES]; K];
        for at in 0..K {
            let (kept, weight) =
                (-i16::from(counts[at] > 0), (weights[at][class(counts[at])] >> 8) as i16);
            seen[at] = rows[keys[at] as usize & mask].scores.map(|score| score & kept);
            for lane in 0..LANES {
                sums[lane] = sums[lane].saturating_add(high_half(seen[at][lane], weight));
            }
        }
        let top = sums[..size].iter().fold(i16::MIN, |top, &sum| top.max(sum));
        let mut shares = [0; LANES];
        for (share, &sum) in shares.iter_mut().zip(&sums[..size]) {
            *share = SHARES[top.saturating_sub(sum).min(4095) as usize % 4096];
        }
        let total: u32 = shares.iter().map(|&share| u32::from(share)).sum();
        let symbol = coder.symbol(&shares, total, given);

        // 1 for the symbol, less each one's probability.
        let scale = ((1 << (ERROR_BITS + 16)) / total) as u16;
        let mut errors =
            shares.map(|share| -(((u32::from(share) * u32::from(scale)) >> 16) as i16));
        errors[symbol % LANES] += 1 << ERROR_BITS;
        for at in 0..K {
            let pairs = errors.iter().zip(&seen[at]);
            let gain: i32 = pairs.map(|(&error, &score)| i32::from(error) * i32::from(score)).sum();
            let weight = &mut weights[at][class(counts[at])];
            *weight = (*weight + (gain >> ERROR_BITS)).clamp(0, MOST_WEIGHT);
            let rate = RATES[usize::from(counts[at])];
            let scores = core::array::from_fn(|lane| {
                seen[at][lane].saturating_add(2 * high_half(errors[lane], rate) + 1)
            });
            let count = counts[at].saturating_add(1);
            rows[keys[at] as usize & mask] = Row { scores, check: check(keys[at]), count };
            self.claims += usize::from(count == 1);
        }
        if self.claims > mask / 4 && mask < MOST_ROWS - 1 {
            self.rows.extend_from_within(..);
        }
        symbol
    }
}
