//! How many increasing trees have each width, height, shape and last branch.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::digits::Digits;
use super::numbering::Numbering;

/// Row n of a triangle with T(0, 0) = 1 and T(n, k) = a·T(n − 1, k) + b·T(n − 1, k − 1), where
/// `weights` gives (a, b) from (n, k).
fn triangle_row(n: usize, weights: impl Fn(usize, usize) -> (usize, usize)) -> Vec<BigUint> {
    let mut row = vec![BigUint::ONE];
    for n in 1..=n {
        row.push(BigUint::ZERO);
        for k in (1..=n).rev() {
            let (same, fewer) = weights(n, k);
            let from_fewer = &row[k - 1] * fewer;
            row[k] *= same;
            row[k] += from_fewer;
        }
        row[0] = BigUint::ZERO;
    }
    row
}

/// Eulerian numbers: node n goes under a leaf, or makes a new one.
pub(crate) fn by_width(n: usize) -> Vec<BigUint> {
    triangle_row(n, |n, k| (k, n + 1 - k))
}

/// Stirling cycle numbers: node n lengthens the leftmost branch only under its end.
pub(crate) fn by_branch(n: usize) -> Vec<BigUint> {
    triangle_row(n, |n, _| (n - 1, 1))
}

pub(crate) fn by_height(n: usize) -> Vec<BigUint> {
    weighted_by_height(n, 0)
}

/// `[height][width]`. With each leaf weighing 2^b, for a b that no count reaches, the counts by
/// width are the digits in base 2^b of the weighted count.
pub(crate) fn by_shape(n: usize) -> Vec<Vec<BigUint>> {
    let bits = Digits::Falling.count(n).bits() as usize;
    let mask = (BigUint::ONE << bits) - 1u8;
    let digits = |all: &BigUint| (0..=n).map(|width| (all >> (width * bits)) & &mask).collect();
    weighted_by_height(n, bits).iter().map(digits).collect()
}

/// For each height, the total weight of the trees of power n, where a leaf weighs 2^`leaf_bits`.
fn weighted_by_height(n: usize, leaf_bits: usize) -> Vec<BigUint> {
    // `lower[m]` weighs the trees of power m and height below the current one.
    let mut lower = vec![BigUint::ZERO; n + 1];
    lower[0] = BigUint::ONE;
    let mut exact = vec![lower[n].clone()];
    for height in 1..=n {
        // A bound at or above the power is no bound.
        let mut bounded = lower[..height].to_vec();
        for power in height..=n {
            // Node 1 hangs from the root, and takes k of the other power − 1 nodes with it.
            let mut total = &bounded[power - 1] << leaf_bits;
            let mut choices = BigUint::ONE;
            for k in 1..power {
                choices = choices * (power - k) / k;
                total += &lower[k] * &choices * &bounded[power - 1 - k];
            }
            bounded.push(total);
        }
        exact.push(&bounded[n] - &lower[n]);
        lower = bounded;
    }
    exact
}
