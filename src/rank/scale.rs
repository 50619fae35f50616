//! A long number times a fraction of short ones, where the result is known to be whole.
//!
//! Ranking spends nearly all its time here. A general division must estimate and correct each limb
//! of its quotient. An exact one can work up from the lowest limb instead, as Tudor Jebelean showed
//! in "An algorithm for exact division" (1993), and so can share one pass with the multiplication.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

/// With fewer bits in the value the pass is not worth setting up, and with more bits in the
/// divisor, num-bigint's own division is the quicker.
const LEAST_VALUE_BITS: u64 = 1 << 10;
const MOST_DIVISOR_BITS: u64 = 1 << 14;

/// `value` · `above` / `below`, which must be a whole number.
pub(super) fn scaled(value: &BigUint, above: &BigUint, below: &BigUint) -> BigUint {
    if value.bits() < LEAST_VALUE_BITS || below.bits() > MOST_DIVISOR_BITS || above.bits() == 0 {
        return value * above / below;
    }
    // Only an odd number has an inverse modulo a power of two.
    let twos = below.trailing_zeros().unwrap_or(0);
    over_odd(value, above, &(below >> twos)) >> twos
}

/// Finds the q that makes `value` · `above` + q · `below` end in zeros, limb by limb from the
/// lowest. The quotient is −q.
fn over_odd(value: &BigUint, above: &BigUint, below: &BigUint) -> BigUint {
    let len = (value.bits() + above.bits() + 1 - below.bits()).div_ceil(64) as usize;
    // With the short numbers reversed and zeros before the long ones, the products that fall in
    // one limb are those of two slices.
    let [above, mut below] = [above, below].map(|n| n.iter_u64_digits().rev().collect::<Vec<_>>());
    let lowest = below.pop().expect("an odd number has a limb");
    let mut padded = Vec::with_capacity(above.len() + len + below.len());
    padded.resize(above.len() - 1, 0);
    padded.extend(value.iter_u64_digits());
    padded.resize(above.len() - 1 + len, 0);
    let mut q = vec![0; below.len() + len];
    let (cancel, mut sum) = (inverse(lowest).wrapping_neg(), Sum::default());
    for (at, value) in padded.windows(above.len()).enumerate() {
        sum.add_products(value, &above);
        sum.add_products(&q[at..at + below.len()], &below);
        let limb = (sum.low as u64).wrapping_mul(cancel);
        sum.add_products(&[limb], &[lowest]);
        sum.drop_limb();
        q[at + below.len()] = limb;
    }
    // −q is the complement of q, plus 1. num-bigint takes its limbs in halves.
    let halves = q[below.len()..].iter().map(|limb| [!limb as u32, (!limb >> 32) as u32]);
    BigUint::from_slice(halves.collect::<Vec<_>>().as_flattened()) + 1u8
}

/// The inverse of an odd number modulo 2⁶⁴. The number is its own in 3 bits, and each step of
/// Newton's method doubles those.
fn inverse(odd: u64) -> u64 {
    (0..5)
        .fold(odd, |inverse, _| inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse))))
}

/// A sum of products of limbs, in 192 bits.
#[derive(Default)]
struct Sum {
    low: u128,
    high: u64,
}

impl Sum {
    #[inline]
    fn add_products(&mut self, these: &[u64], those: &[u64]) {
        for (&this, &that) in these.iter().zip(those) {
            let carry;
            (self.low, carry) = self.low.overflowing_add(u128::from(this) * u128::from(that));
            self.high += u64::from(carry);
        }
    }

    #[inline]
    fn drop_limb(&mut self) {
        *self = Self { low: u128::from(self.high) << 64 | self.low >> 64, high: 0 };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_product_at_every_length() {
        let all_ones = |bits: u32| (BigUint::ONE << bits) - 1u8;
        let numbers: Vec<_> = [1, 2, 63, 64, 65, 128, 300, 1024, 2000, 17_000]
            .into_iter()
            .flat_map(|bits| {
                [all_ones(bits), all_ones(bits) + 1u8, BigUint::from(6u8).pow(bits / 2)]
            })
            .collect();
        for (at, factor) in numbers.iter().enumerate() {
            for (other, below) in numbers.iter().enumerate() {
                let above = &numbers[(7 * at + other) % numbers.len()];
                assert_eq!(scaled(&(factor * below), above, below), factor * above);
                assert_eq!(scaled(factor, &BigUint::ZERO, below), BigUint::ZERO);
                assert_eq!(scaled(factor, &(above * below), below), factor * above);
            }
        }
    }
}
