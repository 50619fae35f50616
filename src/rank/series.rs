//! Sums of big terms, each of which is the one before it times a fraction of small factors.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::product::Ratio;
use super::scale::scaled;

/// Shorter terms, and fewer, are quicker worked out one by one.
const LEAST_BATCHED_BITS: u64 = 1 << 16;
const LEAST_BATCHED_STEPS: usize = 64;

/// The sum of the terms after `first`. Each of `steps` gives the next term, which is whole.
pub(super) fn sum_after(
    first: &BigUint,
    mut steps: impl ExactSizeIterator<Item = Ratio>,
) -> BigUint {
    let (mut term, mut sum) = (first.clone(), BigUint::ZERO);
    while steps.len() >= LEAST_BATCHED_STEPS && term.bits() >= LEAST_BATCHED_BITS {
        // A batch is about as long as the term, which is where fast multiplication does best.
        let (mut runs, mut bits) = (Vec::new(), 0);
        while bits < term.bits()
            && let Some(step) = steps.next()
        {
            let (last, below) = (step.above.value(), step.below.value());
            bits += below.bits();
            runs.push(Run { sum: last.clone(), last, below });
        }
        let run = Run::joined(&runs);
        sum += scaled(&term, &run.sum, &run.below);
        if steps.len() > 0 {
            term = scaled(&term, &run.last, &run.below);
        }
    }
    for step in steps {
        term = step.of(&term);
        sum += &term;
    }
    sum
}

/// Some terms in a row, as multiples of the term before them: the last is `last` / `below` of it,
/// and their sum is `sum` / `below`.
#[derive(Clone)]
struct Run {
    last: BigUint,
    sum: BigUint,
    below: BigUint,
}

impl Run {
    /// Joins halves of equal length, which is known as binary splitting.
    fn joined(runs: &[Self]) -> Self {
        if let [run] = runs {
            return run.clone();
        }
        let (early, late) = runs.split_at(runs.len() / 2);
        let (early, late) = (Self::joined(early), Self::joined(late));
        Self {
            sum: early.sum * &late.below + &early.last * late.sum,
            last: early.last * late.last,
            below: early.below * late.below,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_of_pascals_triangle_sums_to_a_power_of_two() {
        const ROW: u32 = 9000;
        let step = |k: u32| {
            let mut ratio = Ratio::default();
            ratio.above.times([u64::from(ROW - k)]);
            ratio.below.times([u64::from(k + 1)]);
            ratio
        };
        for first in [BigUint::ONE, BigUint::from(3u8).pow(LEAST_BATCHED_BITS as u32 * 2 / 3)] {
            assert_eq!(sum_after(&first, (0..ROW).map(step)), (&first << ROW) - &first);
        }
    }
}
